package search

import (
	"cmp"
	"slices"
)

// gap is a place where a job could go, with the estimate of what that costs.
type gap struct {
	lane     *lane
	position int
	estimate float64
}

// recreate puts each loose job where it costs least, and queues it for the descent.
// It leaves the plan incomplete if time is up.
func (w *worker) recreate() (complete bool) {
	for _, j := range w.loose {
		w.isLoose[j] = false
	}
	w.orderLoose()
	for i := range w.loose {
		if w.interrupted() {
			return false
		}
		job := w.loose[i : i+1]
		best := w.bestGap(job)
		w.splice(best.lane, best.position, best.position, job)
	}
	for _, j := range w.loose {
		w.wakeJob(j)
	}
	return true
}

// orderLoose puts the jobs in random order, or first those due soonest, with fewest machines, or longest.
func (w *worker) orderLoose() {
	w.rng.Shuffle(len(w.loose), func(a, b int) { w.loose[a], w.loose[b] = w.loose[b], w.loose[a] })
	var key func(j int) float64
	switch w.rng.IntN(5) {
	case 0:
		key = func(j int) float64 { return w.jobs[j].Due }
	case 1:
		key = func(j int) float64 { return float64(len(w.jobs[j].Machines)) }
	case 2:
		key = func(j int) float64 { return -w.model.Machines[w.jobs[j].Machines[0]].Normal[j] }
	default:
		return
	}
	slices.SortStableFunc(w.loose, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
}

// bestGap returns the cheapest place for one job.
func (w *worker) bestGap(job []int) (best gap) {
	j := &w.jobs[job[0]]
	w.gaps = w.gaps[:0]
	// First the gap at the due date in each lane, which sets a limit for those further off.
	for _, k := range j.Machines {
		if l := w.lanes[k]; l != nil {
			r := l.positionAt(j.Due)
			w.listGap(l, r, job, infinity)
		}
	}
	centres := len(w.gaps)
	best = w.cheapest(w.gaps, job, gap{estimate: infinity})
	for _, centre := range w.gaps[:centres] {
		l := centre.lane
		for r := centre.position + 1; r <= min(len(l.jobs), centre.position+reach) && j.Cost(l.free(r)) <= larger(0, best.estimate); r++ {
			w.listGap(l, r, job, best.estimate)
		}
		for r := centre.position - 1; r >= max(0, centre.position-reach) && j.Cost(l.stops[r].end) <= larger(0, best.estimate); r-- {
			w.listGap(l, r, job, best.estimate)
		}
	}
	return w.cheapest(w.gaps[centres:], job, best)
}

func (w *worker) listGap(l *lane, r int, job []int, limit float64) {
	if estimate := w.estimate(segment{l, r, r}, job); estimate < limit {
		w.gaps = append(w.gaps, gap{l, r, estimate})
	}
}

// cheapest prices gaps, the most promising first, and returns the best of them and best.
// It overlooks a few at random, so that the same jobs need not give the same plan.
func (w *worker) cheapest(gaps []gap, job []int, best gap) gap {
	const blink = 0.02
	for i := range gaps {
		if gaps[i].estimate < gaps[0].estimate {
			gaps[0], gaps[i] = gaps[i], gaps[0]
		}
	}
	for _, g := range gaps {
		if g.estimate >= best.estimate || (best.lane != nil && (w.chance(blink) || w.interrupted())) {
			continue
		}
		limit := best.estimate - noise*g.lane.cost
		if g.estimate = w.walk(g.lane, g.position, g.position, limit, foresight, job); g.estimate < limit {
			best = g
		}
	}
	return best
}
