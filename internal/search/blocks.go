package search

const (
	// The cuts of a block move lie within this many positions of the job. Only in a packed instance
	// does a block often gain from a long way.
	packedBlockReach, blockReach = 64, 10
	// A block move may lengthen the setups by about this share of the usual one.
	setupSlack = 0.25
	// These loosen the limits on setups, now and then and for a new best, so that no good move stays hidden.
	wideLatitude, fullLatitude = 2.5, 10
)

// listBlocks lists exchanges of two neighbouring blocks, of any length, that cut the lane before
// position r. Such a move makes three cuts, and joins the job before each to the job after the
// next, cyclically. As in Lin and Kernighan's method, only short setups that keep the sum
// about level so far are followed up, which rules out most.
func (w *worker) listBlocks(l *lane, r int) {
	reach := blockReach
	if w.packed {
		reach = packedBlockReach
	}
	low, high := max(0, r-reach), min(len(l.jobs), r+reach)
	allowance := l.stops[r].setup + w.usualSetup*setupSlack*w.latitude
	w.spend((high - low) / 2)
	for second := low; second <= high; second++ {
		setup := l.join(r, second)
		if setup > smaller(allowance, w.shortSetup*w.latitude) || second == r {
			continue
		}
		left := allowance - setup + l.stops[second].setup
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
	most, closing := smaller(allowance, w.shortSetup*w.latitude), allowance+w.usualSetup*setupSlack*w.latitude*w.latitude
	for third := from; third < to; third++ {
		if setup := l.join(second, third); setup > most || setup+l.join(third, first)-l.stops[third].setup > closing {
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
	// After the last late job, time is free. Saving some costs nothing, and makes room for later gains.
	// The bias is just enough for such a move to count as a gain.
	if w.packed && a.price == 0 {
		if shiftRest < -noise*l.free(k) && l.staysOnTime(i, j, shiftA) && l.staysOnTime(j, k, shiftB) {
			w.moves = append(w.moves, move{a: segment{l, i, j}, b: segment{l, j, k}, bias: -3 * noise * l.cost})
		}
		return
	}
	// The shorter block moves further, so its tangent says least.
	if j-i < k-j {
		estimate = w.refine(w.refine(estimate, l, i, j, shiftA), l, j, k, shiftB)
	} else {
		estimate = w.refine(w.refine(estimate, l, j, k, shiftB), l, i, j, shiftA)
	}
	if estimate < w.limit {
		w.considerWithin(segment{l, i, j}, segment{l, j, k}, w.refine(estimate, l, k, len(l.jobs), shiftRest))
	}
}

// staysOnTime reports whether the jobs in [from, to), which cost nothing, still would after a shift.
func (l *lane) staysOnTime(from, to int, shift float64) bool {
	for r := from; r < to && shift > 0; r++ {
		if l.stops[r].hinge.at(shift) > 0 {
			return false
		}
	}
	return true
}
