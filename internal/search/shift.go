package search

// near is the span, in positions, of the moves within a lane that are priced whatever their
// estimate. Where idle time or learning matters, estimates can miss a gain.

// reach is how many positions a move within a lane goes at most.
const reach = 1000

// listShifts lists the moves of a block that begins at position r to elsewhere in its lane.
func (w *worker) listShifts(l *lane, r int) {
	longest := int(blockPlain)
	if w.setups {
		longest = int(blockSetup)
	}
	n := len(l.jobs)
	for to := r + 1; to <= min(n, r+longest); to++ {
		// A block goes no further than where its own cost would undo all that leaving saves.
		relief := l.relief(r, to)
		first, last := &w.jobs[l.jobs[r]], &w.jobs[l.jobs[to-1]]
		for end := to + 1; end <= min(n, to+reach); end++ {
			w.considerShift(l, r, to, end)
			if end-r >= int(near) && last.Tardy*(l.stops[end-1].end-last.Due) > relief {
				break
			}
		}
		for from := r - 1; from >= max(0, r-reach); from-- {
			w.considerShift(l, from, r, to)
			if to-from >= int(near) && first.Early*(first.DueFrom-l.stops[from].end) > relief {
				break
			}
		}
	}
}

// considerShift looks at exchanging the neighbouring segments [i, j) and [j, k).
func (w *worker) considerShift(l *lane, i, j, k int) {
	w.work++
	a, b, rest := &l.stops[i], &l.stops[j], &l.stops[k]
	shiftB := a.start - a.setup + l.Setup(l.previous(i), l.jobs[j]) - b.start
	shiftA := l.stops[k-1].end + shiftB + l.Setup(l.jobs[k-1], l.jobs[i]) - a.start
	estimate, shiftRest := (b.price-rest.price)*shiftB+(a.price-b.price)*shiftA, 0.0
	if k < len(l.jobs) {
		shiftRest = l.stops[j-1].end + shiftA + l.Setup(l.jobs[j-1], l.jobs[k]) - l.stops[k-1].end - rest.setup
		estimate += rest.price * shiftRest
	}
	if !w.packed && k-i <= int(near) {
		estimate = w.nearEstimate(l, i, k)
	} else {
		if estimate >= w.limit {
			return
		}
		if j-i <= k-j {
			estimate += w.excess(l, i, j, shiftA, -estimate)
			if w.packed {
				estimate += w.excess(l, j, k, shiftB, -estimate)
			}
		} else {
			estimate += w.excess(l, j, k, shiftB, -estimate)
			if w.packed {
				estimate += w.excess(l, i, j, shiftA, -estimate)
			}
		}
	}
	w.consider(move{a: segment{l, i, j}, b: segment{l, j, k}, estimate: estimate})
}

func (w *worker) nearEstimate(l *lane, i, k int) float64 { return 4 * w.limit }
