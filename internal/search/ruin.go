package search

import "slices"

// rebuild is the state of a worker's ruin and recreate.
type rebuild struct {
	// loose lists the jobs that are out of the plan, and isLoose marks them.
	loose   []int
	isLoose []bool
	// cuts holds the first segment taken from each lane.
	cuts []segment
	gaps []gap
}

// ruin takes strings of jobs out of the plan and into w.loose. Each string after the first lies
// where a job already taken could go, so that there is something to exchange.
func (w *worker) ruin() {
	const mostJobs, longestString = 13, 6
	w.loose, w.cuts = w.loose[:0], w.cuts[:0]
	size := min(len(w.members), 2+w.rng.IntN(mostJobs-1))
	longest := 1 + w.rng.IntN(longestString)
	l, r := w.find(w.randomJob())
	for tries := 0; len(w.loose) < size && tries < 3*size; tries++ {
		if l != nil && len(l.jobs) > 0 {
			length := min(1+w.rng.IntN(longest), len(l.jobs), size-len(w.loose))
			from := min(max(0, r-w.rng.IntN(length+1)), len(l.jobs)-length)
			w.mark(segment{l, from, from + length})
		}
		l, r = w.relatedPlace(w.loose[w.rng.IntN(len(w.loose))])
	}
	for _, cut := range w.cuts {
		l := cut.lane
		w.save(l)
		l.jobs = l.jobs[:cut.from+len(slices.DeleteFunc(l.jobs[cut.from:], func(j int) bool { return w.isLoose[j] }))]
		w.update(l, cut.from)
	}
}

// mark makes a segment's jobs loose, and notes the first position to change in each lane.
func (w *worker) mark(s segment) {
	for _, j := range s.jobs() {
		if !w.isLoose[j] {
			w.isLoose[j], w.loose = true, append(w.loose, j)
		}
	}
	if i := slices.IndexFunc(w.cuts, func(cut segment) bool { return cut.lane == s.lane }); i >= 0 {
		w.cuts[i].from = min(w.cuts[i].from, s.from)
	} else {
		w.cuts = append(w.cuts, s)
	}
}

// relatedPlace draws a place where the job could go. The lane is nil if another thread has it.
func (w *worker) relatedPlace(j int) (*lane, int) {
	const anywhereShare, furthest = 0.3, 50
	home, r := w.find(j)
	l := w.randomLane(j)
	switch {
	case l == nil:
		return nil, 0
	case l == home && w.chance(anywhereShare):
		return l, r - furthest + w.rng.IntN(2*furthest)
	case w.chance(0.5):
		return l, l.positionAt(w.jobs[j].Due)
	}
	return l, l.positionAt(home.stops[r].end)
}
