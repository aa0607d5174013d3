package search

// wake queues the jobs on both sides of a gap for the descent.
func (w *worker) wake(l *lane, gap int) {
	for r := max(0, gap-1); r <= gap && r < len(l.jobs); r++ {
		w.wakeJob(l.jobs[r])
	}
}

func (w *worker) wakeJob(job int) {
	if !w.awake[job] {
		w.awake[job], w.queue = true, append(w.queue, job)
	}
}

// descend makes the best move around each queued job, and queues the jobs that a move disturbs,
// until none is left or time is up. It reports whether it made a move.
func (w *worker) descend() (moved bool) {
	for len(w.queue) > 0 {
		i, last := w.rng.IntN(len(w.queue)), len(w.queue)-1
		job := w.queue[i]
		w.queue[i], w.awake[job] = w.queue[last], false
		w.queue = w.queue[:last]
		if !w.interrupted() && w.improve(job) {
			moved = true
		}
	}
	return moved
}

// sweep descends from every job.
func (w *worker) sweep() (moved bool) {
	for _, job := range w.members {
		w.wakeJob(job)
	}
	return w.descend()
}

func (w *worker) improve(job int) bool {
	l, r := w.find(job)
	w.moves, w.limit = w.moves[:0], -noise*l.cost
	w.listShifts(l, r)
	w.listSwaps(l, r)
	w.listCrossings(l, r)
	best := w.bestMove()
	if best != nil {
		w.perform(best)
	}
	return best != nil
}

// perform applies a move and queues the jobs that get new neighbours.
func (w *worker) perform(m *move) {
	for _, s := range [...]segment{m.a, m.b} {
		w.wake(s.lane, s.from)
		w.wake(s.lane, s.to)
	}
	w.apply(m)
}

// consider lists a move if its estimate promises a gain.
func (w *worker) consider(m move) {
	if m.estimate < w.limit {
		w.moves = append(w.moves, m)
	}
}

// bestMove prices the listed moves, the most promising first, and returns the best that gains.
func (w *worker) bestMove() (best *move) {
	for i := range w.moves {
		if w.moves[i].estimate < w.moves[0].estimate {
			w.moves[0], w.moves[i] = w.moves[i], w.moves[0]
		}
	}
	limit := 0.0
	for i := range w.moves {
		m := &w.moves[i]
		needed := limit - noise*(m.a.lane.cost+m.b.lane.cost)
		if m.estimate >= needed || w.interrupted() {
			continue
		}
		if change := w.price(m, needed); change < needed {
			best, limit = m, change
		}
	}
	return best
}
