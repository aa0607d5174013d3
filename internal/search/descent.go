package search

import "slices"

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
	for done := w.undone(); len(w.queue) > 0; {
		i, last := w.rng.IntN(len(w.queue)), len(w.queue)-1
		job := w.queue[i]
		w.queue[i], w.awake[job] = w.queue[last], false
		w.queue = w.queue[:last]
		if !done && !w.pinned[job] && !w.interrupted() && w.improve(job) {
			moved, done = true, w.undone()
		}
	}
	return moved
}

// sweep descends from every job and keeps the result. Each few jobs count as an iteration.
func (w *worker) sweep() (moved bool) {
	for jobs := range slices.Chunk(w.members, 8) {
		if w.interrupted() {
			return false
		}
		for _, job := range jobs {
			w.wakeJob(job)
		}
		moved = w.descend() || moved
		w.keep()
		w.count()
	}
	return moved
}

// improve makes the best move around a job, if any gains.
func (w *worker) improve(job int) bool {
	l, r := w.find(job)
	w.look(-noise * l.cost)
	w.listShifts(l, r)
	w.listSwaps(l, r)
	if w.setups {
		w.listBlocks(l, r)
	}
	for _, other := range w.otherLanes(l, r, w.breadth) {
		w.listCrossings(l, r, other)
		w.listBlockCrossings(l, r, other)
		w.listTails(l, r, other)
	}
	best := w.bestMove()
	if best != nil {
		w.perform(best)
	}
	return best != nil
}

// look starts a new list of moves, for those that may get below a limit.
func (w *worker) look(limit float64) {
	w.moves, w.limit = w.moves[:0], limit
	for i := range w.savings {
		w.savings[i] = infinity
	}
}

// perform applies a move and queues the jobs that get new neighbours.
func (w *worker) perform(m *move) {
	for _, s := range [...]segment{m.a, m.b} {
		w.wake(s.lane, s.from)
		w.wake(s.lane, s.to)
	}
	w.apply(m)
}

// near reports whether a move within positions [from, to) is priced whatever its estimate, which
// can miss a gain where idle time or learning matters.
func (w *worker) near(from, to int) bool { return to-from <= int(near) && !w.packed }

// considerWithin lists a move within a lane if it is near, or its estimate promises a gain.
func (w *worker) considerWithin(a, b segment, estimate float64, near bool) {
	if near {
		estimate = smaller(estimate, -4*noise*a.lane.cost)
	}
	if estimate < w.limit {
		w.moves = append(w.moves, move{a: a, b: b, estimate: estimate})
	}
}

// bestMove prices the listed moves, the most promising first, and returns the best that gains.
func (w *worker) bestMove() (best *move) {
	if len(w.pins) > 0 {
		w.moves = slices.DeleteFunc(w.moves, w.unpins)
	}
	first := 0
	for i := range w.moves {
		if w.moves[i].estimate+w.moves[i].bias < w.moves[first].estimate+w.moves[first].bias {
			first = i
		}
	}
	if first > 0 {
		w.moves[0], w.moves[first] = w.moves[first], w.moves[0]
	}
	least := 0.0
	for i := range w.moves {
		m := &w.moves[i]
		limit := least - m.bias - noise*(m.a.lane.cost+m.b.lane.cost)
		if m.estimate >= limit || w.interrupted() {
			continue
		}
		if change := w.price(m, limit); change < limit {
			best, least = m, change+m.bias
		}
	}
	return best
}

// saving returns about what taking a segment out of its lane saves. The segment begins at the job
// whose moves are being listed.
func (w *worker) saving(s segment) float64 {
	known := &w.savings[s.to-s.from]
	if *known == infinity {
		*known = -w.walk(s.lane, s.from, s.to, infinity, int(depth))
	}
	return *known
}

func (w *worker) unpins(m move) bool {
	a, b := m.a, m.b
	if a.lane == b.lane && a.to == b.from {
		if a.to-a.from < b.to-b.from {
			b = a
		} else {
			a = b
		}
	}
	for _, j := range w.pins {
		l, r := w.find(j)
		if (l == a.lane && r >= a.from && r < a.to && (a.lane == b.lane || a.to-a.from <= 2)) || (l == b.lane && r >= b.from && r < b.to && (a.lane == b.lane || b.to-b.from <= 2)) {
			return true
		}
	}
	return false
}
