package search

// listSwaps lists the exchanges of the job in position r with others of its lane, but not its
// neighbours. It goes no further than where its own cost is twice what leaving saves.
func (w *worker) listSwaps(l *lane, r int) {
	job, most := &w.jobs[l.jobs[r]], 2*larger(0, w.saving(segment{l, r, r + 1}))
	for j := r + 2; j < min(len(l.jobs), r+reach) && job.Tardy*(l.stops[j].end-job.Due) <= most; j++ {
		w.considerSwap(l, r, j)
	}
	for i := r - 2; i >= max(0, r-reach) && job.Early*(job.DueFrom-l.stops[i].end) <= most; i-- {
		w.considerSwap(l, i, r)
	}
}

func (w *worker) considerSwap(l *lane, i, j int) {
	w.work += 2
	x, y := l.jobs[i], l.jobs[j]
	a, middle, b, rest := &l.stops[i], &l.stops[i+1], &l.stops[j], &l.stops[j+1]
	endY := a.start + l.Duration(y, i)
	shift, shiftRest := endY-a.end, 0.0
	endX := b.start + shift + l.Duration(x, j)
	if w.setups {
		beforeY := l.Setup(l.previous(i), y) - a.setup
		afterY := beforeY + l.Setup(y, l.jobs[i+1]) - middle.setup
		endY, shift, endX = endY+beforeY, shift+afterY, endX+afterY+l.Setup(l.jobs[j-1], x)-b.setup
		if j+1 < len(l.jobs) {
			shiftRest = l.Setup(x, l.jobs[j+1]) - rest.setup
		}
	}
	shiftRest += endX - b.end
	estimate := w.jobs[y].Cost(endY) + w.jobs[x].Cost(endX) - (middle.before - a.before) - (rest.before - b.before) +
		(middle.price-b.price)*shift + rest.price*shiftRest
	if estimate < w.limit {
		estimate = w.refine(w.refine(estimate, l, i+1, j, shift), l, j+1, len(l.jobs), shiftRest)
		w.considerWithin(segment{l, i, i + 1}, segment{l, j, j + 1}, estimate)
	}
}
