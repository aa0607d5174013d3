package search

// blockReach is how many positions from a job the cuts of its block moves lie at most.
const blockReach = 64

// listBlocks lists exchanges of two neighbouring blocks, of any length, that cut the lane before
// position r. Such a move makes three cuts, and joins the job before each to the job after the
// next, cyclically. As in Lin and Kernighan's method, only joins that keep the sum of setups
// about level so far are followed up, which rules out most.
func (w *worker) listBlocks(l *lane, r int) {
	reach := blockReach
	if !w.packed {
		reach = int(looseReach)
	}
	low, high := max(0, r-reach), min(len(l.jobs), r+reach)
	allowance := l.stops[r].setup + w.usualSetup*slack
	w.spend((high - low) / 2)
	for second := low; second <= high; second++ {
		setup := l.join(r, second)
		if setup > smaller(allowance, w.shortSetup) || second == r {
			continue
		}
		left := smaller(allowance-setup+l.stops[second].setup, w.shortSetup)
		if second < r {
			w.listThirdCuts(l, r, second, second+1, r, left)
		} else {
			w.listThirdCuts(l, r, second, second+1, high+1, left)
			w.listThirdCuts(l, r, second, low, r, left)
		}
	}
}

func (w *worker) listThirdCuts(l *lane, first, second, from, to int, allowance float64) {
	w.spend((to - from) / 4)
	for third := from; third < to; third++ {
		if l.join(second, third) > allowance {
			continue
		}
		switch {
		case second < first:
			w.considerBlocks(l, second, third, first)
		case third < first:
			w.considerBlocks(l, third, first, second)
		default:
			w.considerBlocks(l, first, second, third)
		}
	}
}

// join returns the setup of the job after one gap if it follows the job before another.
func (l *lane) join(from, to int) float64 {
	if to == len(l.jobs) {
		return 0
	}
	return l.Setup(l.previous(from), l.jobs[to])
}

// considerBlocks looks at exchanging the segments [i, j) and [j, k).
func (w *worker) considerBlocks(l *lane, i, j, k int) {
	w.work += 2
	a, b, rest := &l.stops[i], &l.stops[j], &l.stops[k]
	shiftB := a.start - a.setup + l.join(i, j) - b.start
	shiftA := l.free(k) + shiftB + l.join(k, i) - a.start
	shiftRest := l.free(j) + shiftA + l.join(j, k) - l.free(k) - rest.setup
	estimate := (a.price-b.price)*shiftA + (b.price-rest.price)*shiftB + rest.price*shiftRest
	// The shorter block moves further, so its tangent says least.
	if j-i < k-j {
		estimate = w.refine(w.refine(estimate, l, i, j, shiftA), l, j, k, shiftB)
	} else {
		estimate = w.refine(w.refine(estimate, l, j, k, shiftB), l, i, j, shiftA)
	}
	if estimate < w.limit {
		w.considerWithin(segment{l, i, j}, segment{l, j, k}, w.refine(estimate, l, k, len(l.jobs), shiftRest), false)
	}
}
