package search

// wander is one step of plain annealing: it makes at most one move around the next job, which may
// raise the cost. Where there is little time for each job, this reorganises a schedule much faster
// than iterate does. It steers its temperature so that this share of its looks at another lane end in a rise.
func (w *worker) wander(share float64) {
	const ownLaneShare, blockShare, breadth = 0.7, 0.35, 4
	if w.heat == 0 {
		w.heat = w.cost / float64(len(w.members))
	}
	w.turn++
	l, r := w.find(w.members[w.turn%len(w.members)])
	w.look(2 * w.heat)
	// A thread with some of the machines has fewer moves between lanes, and keeps the balance.
	if w.chance(ownLaneShare * float64(len(w.members)) / float64(len(w.jobs))) {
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
	w.biasMoves()
	surplus := -share * float64(len(others))
	if m := w.bestMove(); m != nil {
		w.apply(m)
		if m.a.lane != m.b.lane && w.change() > 0 {
			surplus++
		}
		w.keep()
	}
	gain := min(0.02, 2/float64(len(w.members)))
	w.heat = smaller(w.cost, w.heat*(1-gain*surplus))
}

// biasMoves allows each listed move its own random rise, and charges it for setups. In a crowded
// plant a shorter setup pays only once other moves have used the time that it frees; the toll,
// which fades with the temperature, gives the credit at once.
func (w *worker) biasMoves() {
	const toll = 2 // temperatures for the usual setup
	for i := range w.moves {
		m := &w.moves[i]
		m.bias = -w.heat * w.rng.ExpFloat64()
		if w.usualSetup > 0 {
			m.bias += toll * w.heat * m.setupChange() / w.usualSetup
		}
	}
}
