package search

// listTails lists the exchanges of the jobs from position r on with another lane's last jobs.
func (w *worker) listTails(l *lane, r int, other *lane) {
	a, now := segment{l, r, len(l.jobs)}, other.positionAt(l.stops[r].start)
	for q := now; q <= min(len(other.jobs), now+1); q++ {
		b := segment{other, q, len(other.jobs)}
		if !other.accepts(a.jobs()) || !l.accepts(b.jobs()) {
			continue
		}
		// Each tail is taken to keep its pace.
		w.work += 4
		shiftA, shiftB := a.shiftAfter(other, q), b.shiftAfter(l, r)
		cutA, cutB := &l.stops[r], &other.stops[q]
		estimate := cutA.head.least - cutA.before + cutB.head.least - cutB.before + cutA.price*shiftA + cutB.price*shiftB
		if w.packed {
			estimate = w.refine(w.refine(estimate, l, a.from, a.to, shiftA), other, b.from, b.to, shiftB)
		}
		if estimate < w.limit {
			w.moves = append(w.moves, move{a: a, b: b, estimate: estimate, estimateB: estimate - (cutA.head.least - l.cost)})
		}
	}
}

// shiftAfter returns how far a segment moves in time if it follows a lane's jobs before position r.
func (s segment) shiftAfter(l *lane, r int) float64 {
	if s.from == s.to {
		return 0
	}
	return l.free(r) + l.Setup(l.previous(r), s.lane.jobs[s.from]) - s.lane.stops[s.from].start
}
