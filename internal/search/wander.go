package search

// wander is one step of plain annealing. Where there is little time for each job, this reorganises
// a schedule much faster than iterate does. It steers its temperature so that this share of its
// looks at another lane end in a rise.
func (w *worker) wander(share float64) {
	if w.heat == 0 {
		w.heat = w.cost / float64(len(w.members))
	}
	looks, rose := w.stir(w.nextMember(), w.heat)
	w.keep()
	surplus := -share * float64(looks)
	if rose {
		surplus++
	}
	gain := min(0.02, 2/float64(len(w.members)))
	w.heat = smaller(w.cost, w.heat*(1-gain*surplus))
}

func (w *worker) nextMember() int {
	w.turn++
	return w.members[w.turn%len(w.members)]
}

// repeat takes as many steps of plain annealing as count for an iteration.
func (w *worker) repeat(step func()) {
	for i := 0; i < wanderSteps*len(w.lanes)/w.machines && !w.interrupted(); i++ {
		step()
	}
}

// stir makes at most one move around a job, which may raise the cost. It returns how many other
// lanes it looked at, and whether a move between lanes raised the cost.
func (w *worker) stir(job int, heat float64) (looks int, rose bool) {
	const ownLaneShare, blockShare, breadth = 0.7, 0.35, 4
	l, r := w.find(job)
	w.look(2 * heat)
	// A thread with some of the machines has fewer moves between lanes, and keeps the balance.
	if w.chance(ownLaneShare * float64(w.machines) / float64(len(w.lanes))) {
		w.listShifts(l, r)
		w.listSwaps(l, r)
	}
	others := w.otherLanes(l, r, breadth)
	for _, other := range others {
		w.listCrossings(l, r, other)
		if w.chance(blockShare) {
			w.listBlockCrossings(l, r, other)
		}
	}
	w.biasMoves(heat)
	m := w.bestMove()
	if m == nil {
		return len(others), false
	}
	w.apply(m)
	return len(others), m.a.lane != m.b.lane && w.change() > 0
}

// biasMoves allows each listed move its own random rise, and charges it for setups. In a crowded
// plant a shorter setup pays only once other moves have used the time that it frees; the toll,
// which fades with the temperature, gives the credit at once.
func (w *worker) biasMoves(heat float64) {
	const toll = 2 // temperatures for the usual setup
	for i := range w.moves {
		m := &w.moves[i]
		m.bias = -heat * w.rng.ExpFloat64()
		if w.usualSetup > 0 {
			m.bias += toll * heat * m.setupChange() / w.usualSetup
		}
	}
}
