package search

// listTails lists the exchanges of the jobs from position r on with another lane's last jobs.
func (w *worker) listTails(l *lane, r int, other *lane) {
	a := segment{l, r, len(l.jobs)}
	if !other.accepts(a.jobs()) {
		return
	}
	now := other.positionAt(l.stops[r].start)
	for q := now; q <= min(len(other.jobs), now+1); q++ {
		if b := (segment{other, q, len(other.jobs)}); l.accepts(b.jobs()) {
			estimateA, estimateB := w.estimateTail(a, b), w.estimateTail(b, a)
			w.consider(move{a: a, b: b, estimate: estimateA + estimateB, estimateB: estimateB})
		}
	}
}

// estimateTail guesses the change in a lane's cost if its tail gives way to another, which keeps its pace.
func (w *worker) estimateTail(old, tail segment) float64 {
	w.work += 2
	l, cut, first := old.lane, &old.lane.stops[old.from], &tail.lane.stops[tail.from]
	estimate := cut.head.least - l.cost
	if tail.from < tail.to {
		ready := l.free(old.from) + l.Setup(l.previous(old.from), tail.lane.jobs[tail.from])
		estimate += larger(0, tail.lane.cost-first.before+first.price*(ready-first.start))
	}
	return estimate
}
