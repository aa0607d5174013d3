package search

// reach is how many positions a move within a lane goes at most.
const reach = 1000

// listShifts lists the moves of the job in position r to elsewhere in its lane. It goes no further
// than where its own cost would undo all that leaving saves.
func (w *worker) listShifts(l *lane, r int) {
	n, x, here, after := len(l.jobs), l.jobs[r], &l.stops[r], &l.stops[r+1]
	job, duration, own, relief := &w.jobs[x], here.end-here.start, after.before-here.before, w.saving(segment{l, r, r + 1})
	closing := here.start - here.setup + l.join(r, r+1) - after.start // the shift of the later jobs as they close the gap
	passed := 0.0                                                     // the excess of the jobs passed, which all move alike
	for k := r + 2; k <= min(n, r+reach); k++ {
		w.work++
		last, rest := &l.stops[k-1], &l.stops[k]
		end := last.end + closing + l.Setup(l.jobs[k-1], x) + duration
		cost, shiftRest := job.Cost(end), end-last.end
		if k < n {
			shiftRest = end + l.Setup(x, l.jobs[k]) - last.end - rest.setup
		}
		passed += last.hinge.at(closing)
		estimate := cost - own + (after.price-rest.price)*closing + passed + rest.price*shiftRest
		if w.alwaysTried(r, k) || estimate < w.limit {
			w.considerWithin(segment{l, r, r + 1}, segment{l, r + 1, k}, w.refine(estimate, l, k, n, shiftRest))
		} else if cost > relief && end > job.Due {
			break
		}
	}
	for i := r - 1; i >= max(0, r-reach); i-- {
		w.work++
		first := &l.stops[i]
		end := first.start - first.setup + l.Setup(l.previous(i), x) + duration
		cost, shift := job.Cost(end), end+l.Setup(x, l.jobs[i])-first.start
		shiftRest := shift + closing + l.free(r) - here.start + here.setup
		estimate := cost - own + (first.price-here.price)*shift + after.price*shiftRest
		if w.alwaysTried(i, r+1) || estimate < w.limit {
			estimate = w.refine(w.refine(estimate, l, i, r, shift), l, r+1, n, shiftRest)
			w.considerWithin(segment{l, i, r}, segment{l, r, r + 1}, estimate)
		} else if cost > relief && end < job.DueFrom {
			break
		}
	}
}
