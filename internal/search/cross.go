package search

// otherLanes returns the lanes, besides its own, that the job in position r may run in, or at most
// this many of them at random.
func (w *worker) otherLanes(l *lane, r, most int) []*lane {
	w.others = w.others[:0]
	for _, k := range w.jobs[l.jobs[r]].Machines {
		if other := w.lanes[k]; other != nil && other != l {
			w.others = append(w.others, other)
		}
	}
	if len(w.others) <= most {
		return w.others
	}
	for i := range most {
		pick := i + w.rng.IntN(len(w.others)-i)
		w.others[i], w.others[pick] = w.others[pick], w.others[i]
	}
	return w.others[:most]
}

// listCrossings lists the moves of the job in position r to another lane, into a gap or in exchange
// for a job, at any time from when it ends now to when it is due.
func (w *worker) listCrossings(l *lane, r int, other *lane) {
	const furthest = 30
	now, due, n := other.positionAt(l.stops[r].end), other.positionAt(w.jobs[l.jobs[r]].Due), len(other.jobs)
	for q := max(0, min(now, due)-1, now-furthest); q <= min(n, max(now, due)+1, now+furthest); q++ {
		for to := q; to <= min(n, q+1); to++ {
			w.considerCrossing(segment{l, r, r + 1}, segment{other, q, to})
		}
	}
}

// listBlockCrossings lists the exchanges of a block that begins at position r with a block of
// another lane that begins and ends at about the same times.
func (w *worker) listBlockCrossings(l *lane, r int, other *lane) {
	const longest = 3
	n, now := len(other.jobs), other.positionAt(l.stops[r].start)
	last := now
	for to := r + 1; to <= min(len(l.jobs), r+longest) && other.accepts(l.jobs[to-1:to]); to++ {
		for last < min(n, now+maxCrossing+2) && other.stops[last].end < l.stops[to-1].end {
			last++
		}
		for q := now; q <= min(n, now+1); q++ {
			for end := max(q, last); end <= min(n, last+1, q+maxCrossing); end++ {
				if to-r > 1 || end-q > 1 {
					w.considerCrossing(segment{l, r, to}, segment{other, q, end})
				}
			}
		}
	}
}

func (w *worker) considerCrossing(a, b segment) {
	if !a.lane.accepts(b.jobs()) {
		return
	}
	var estimate, estimateB float64
	if w.packed {
		estimateA, shiftA := w.tangent(a, b.jobs())
		tangentB, shiftB := w.tangent(b, a.jobs())
		estimateB = w.refine(estimateA+tangentB, b.lane, b.to, len(b.lane.jobs), shiftB) - estimateA
		estimate = w.refine(estimateA+estimateB, a.lane, a.to, len(a.lane.jobs), shiftA)
	} else {
		// Putting jobs in a's place seldom costs less than leaving it empty.
		estimateB = w.estimate(b, a.jobs())
		if estimate = estimateB - w.saving(a); estimate < w.limit && b.from < b.to {
			estimate = larger(estimate, estimateB+w.estimate(a, b.jobs()))
		}
	}
	if estimate < w.limit {
		w.moves = append(w.moves, move{a: a, b: b, estimate: estimate, estimateB: estimateB})
	}
}
