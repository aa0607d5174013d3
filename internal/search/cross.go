package search

// listCrossings lists the moves that take the job in position r to another lane, to about when it
// ends now or is due: alone or in a block, for nothing or for a block of that lane.
func (w *worker) listCrossings(l *lane, r int) {
	job, end := &w.jobs[l.jobs[r]], l.stops[r].end
	var leaving [maxCrossing + 1]float64
	longest := min(int(crossLen), len(l.jobs)-r)
	for size := 1; size <= longest && len(job.Machines) > 1; size++ {
		leaving[size] = w.estimate(l, r, r+size, nil)
	}
	for _, k := range job.Machines {
		other := w.lanes[k]
		if other == nil || other == l {
			continue
		}
		now, due := other.positionAt(end), other.positionAt(job.Due)
		low, high := max(0, min(now, due)-1, now-int(crossReach)), min(len(other.jobs), max(now, due)+1, now+int(crossReach))
		for size := 1; size <= longest && other.Eligible(l.jobs[r+size-1]); size++ {
			for q := low; q <= high; q++ {
				w.considerCrossings(segment{l, r, r + size}, leaving[size], other, q)
			}
			low, high = max(0, now-1), min(len(other.jobs), now+1)
		}
		w.listTails(l, r, other)
	}
}

// considerCrossings looks at exchanging a with each short segment of the other lane that begins at q.
func (w *worker) considerCrossings(a segment, leaving float64, other *lane, q int) {
	for to := q; to <= min(len(other.jobs), q+int(crossLen)); to++ {
		b, estimateA := segment{other, q, to}, leaving
		if to > q {
			if !a.lane.Eligible(other.jobs[to-1]) {
				return
			}
			estimateA = w.estimate(a.lane, a.from, a.to, b.jobs())
		}
		estimateB := w.estimate(other, q, to, a.jobs())
		w.consider(move{a: a, b: b, estimate: estimateA + estimateB, estimateB: estimateB})
	}
}
