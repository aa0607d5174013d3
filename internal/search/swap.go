package search

// listSwaps lists the exchanges of the job in position r with others of its lane, but not its neighbours.
func (w *worker) listSwaps(l *lane, r int) {
	job, relief := &w.jobs[l.jobs[r]], l.relief(r, r+1)
	for j := r + 2; j < min(len(l.jobs), r+reach); j++ {
		w.considerSwap(l, r, j)
		if j-r >= int(near) && job.Tardy*(l.stops[j].end-job.Due) > 2*relief {
			break
		}
	}
	for i := r - 2; i >= max(0, r-reach); i-- {
		w.considerSwap(l, i, r)
		if r-i >= int(near) && job.Early*(job.DueFrom-l.stops[i].end) > 2*relief {
			break
		}
	}
}

func (w *worker) considerSwap(l *lane, i, j int) {
	w.work += 2
	x, y := l.jobs[i], l.jobs[j]
	a, middle, b, rest := &l.stops[i], &l.stops[i+1], &l.stops[j], &l.stops[j+1]
	endY := a.start - a.setup + l.Setup(l.previous(i), y) + l.Duration(y, i)
	shift := endY + l.Setup(y, l.jobs[i+1]) - a.end - middle.setup
	endX := b.start - b.setup + shift + l.Setup(l.jobs[j-1], x) + l.Duration(x, j)
	estimate := w.jobs[y].Cost(endY) + w.jobs[x].Cost(endX) - (middle.before - a.before) - (rest.before - b.before) +
		(middle.price-b.price)*shift
	if j+1 < len(l.jobs) {
		estimate += rest.price * (endX + l.Setup(x, l.jobs[j+1]) - b.end - rest.setup)
	}
	if w.packed && estimate < w.limit {
		estimate += w.excess(l, i+1, j, shift, -estimate)
	} else if !w.packed && j-i < int(near) {
		estimate = w.nearEstimate(l, i, j+1)
	}
	w.consider(move{a: segment{l, i, i + 1}, b: segment{l, j, j + 1}, estimate: estimate})
}
