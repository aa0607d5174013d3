package search

// wander is one step of plain annealing: it makes at most one move around a random job, which may
// raise the cost. Where there is little time for each job, this reorganises a schedule much faster
// than iterate does. It steers the temperature so that this share of its looks at another lane end in a rise.
func (w *worker) wander(share float64) {
	if w.heat == 0 {
		w.heat = w.cost / float64(len(w.members))
	}
	w.turn++
	l, r := w.find(w.members[w.turn%len(w.members)])
	w.look(cutoff * w.heat)
	if w.rng.Float64() < pOwn {
		w.listShifts(l, r)
		w.listSwaps(l, r)
	}
	others := w.otherLanes(l, r, int(wanderLanes))
	for _, other := range others {
		w.listCrossings(l, r, other)
		if w.rng.Float64() < lean {
			w.listBlockCrossings(l, r, other)
		}
	}
	// In a crowded plant a shorter setup pays only once other moves have used the time that it
	// frees. A toll on setups, which fades with the temperature, gives the credit at once.
	for i := range w.moves {
		m := &w.moves[i]
		m.bias = -w.heat * w.rng.ExpFloat64()
		if w.usualSetup > 0 {
			m.bias += muAll * w.heat * m.setupChange() / w.usualSetup
		}
	}
	surplus := -share * float64(len(others))
	if m := w.bestMove(); m != nil {
		w.apply(m)
		if m.a.lane != m.b.lane && w.change() > 0 {
			surplus++
		}
		w.keep()
	}
	gain := min(0.02, wGain/float64(len(w.members)))
	w.heat *= 1 - gain*surplus
}
