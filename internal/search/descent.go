package search

import "slices"

// descent is the state of a worker's local search.
type descent struct {
	// queue lists the jobs to look at, and awake marks them. The pinned jobs stay where they are.
	queue, pinned []int
	awake         []bool
	// breadth is the most other lanes to try for a job, and latitude widens the choice of block moves.
	breadth  int
	latitude float64

	// For the job being looked at: the moves that may get below the limit, the lanes that it may
	// go to, and what saving has worked out, by the length of the segment.
	moves   []move
	others  []*lane
	savings [maxCrossing + 1]float64
}

const usualBreadth = 12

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
// until none is left, time is up, or the plan is back at its last commit.
// It reports whether it made a move.
func (w *worker) descend() (moved bool) {
	for done := w.undone(); len(w.queue) > 0; {
		i, last := w.rng.IntN(len(w.queue)), len(w.queue)-1
		job := w.queue[i]
		w.queue[i], w.awake[job] = w.queue[last], false
		w.queue = w.queue[:last]
		if !done && !slices.Contains(w.pinned, job) && !w.interrupted() && w.improve(job) {
			moved, done = true, w.undone()
		}
	}
	return moved
}

// sweep descends from every job and keeps the result. Each few jobs count as an iteration.
func (w *worker) sweep(latitude float64) (moved bool) {
	w.latitude = latitude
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

// considerWithin lists a move within a lane if its estimate promises a gain. Where idle time or
// learning matters an estimate can miss one, so there two neighbours are tried in any case.
func (w *worker) considerWithin(a, b segment, estimate float64) {
	if w.alwaysTried(a.from, b.to) {
		estimate = smaller(estimate, -4*noise*a.lane.cost)
	}
	if estimate < w.limit {
		w.moves = append(w.moves, move{a: a, b: b, estimate: estimate})
	}
}

func (w *worker) alwaysTried(from, to int) bool { return to-from == 2 && !w.packed }

// bestMove prices the listed moves, the most promising first, and returns the best that gains.
func (w *worker) bestMove() (best *move) {
	if len(w.pinned) > 0 {
		w.moves = slices.DeleteFunc(w.moves, w.movesPinned)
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
		*known = -w.walk(s.lane, s.from, s.to, infinity, foresight)
	}
	return *known
}
