package search

import "math"

// cooling gives the first and last value of something that falls geometrically.
type cooling struct{ first, last float64 }

func (c cooling) at(progress float64) float64 { return c.first * math.Pow(c.last/c.first, progress) }

var (
	// Temperatures of iterate, in typical rises: from a fresh start, from a child, and after wandering.
	freshCooling, childCooling, finalCooling = cooling{0.5, 0.05}, cooling{0.2, 0.05}, cooling{0.12, 0.04}
	// wanderCooling gives the share that wander aims at.
	wanderCooling = cooling{0.05, 0.005}
)

const (
	// wanderingShare is the part of a large instance's round that is spent wandering.
	wanderingShare = 0.85
	// wanderSteps among all machines take about as long as an iteration, and count as one.
	wanderSteps = 32
	// firstShare is the most of the budget that the first round takes, so that a run that is
	// broken off has soon cooled once.
	firstShare = 0.125
)

// round is one cooling. It is measured in work, but hurries if its share of the budget would end first.
type round struct {
	cooling
	// wandering is the share of the round that passes before its iterations.
	wandering float64
	// heats, if set, are the temperatures of that part, which else steers its own.
	heats         cooling
	began, length int64
	// from and to are shares of the budget.
	from, to float64
}

func (w *worker) newRound(c cooling, length int64) round {
	r := round{cooling: c, began: w.work, length: length, from: w.spent, to: 1}
	if w.spent < firstShare/2 {
		r.to = firstShare
	}
	if w.large {
		r.cooling, r.wandering = finalCooling, wanderingShare
	}
	return r
}

func (w *worker) progress(r round) float64 {
	if w.spent >= r.to {
		return 1
	}
	return larger(float64(w.work-r.began)/float64(r.length), (w.spent-r.from)/(r.to-r.from))
}

// anneal goes on until the round ends, or the work clock reads until.
func (w *worker) anneal(r round, until int64) {
	for !w.interrupted() && w.work < until && len(w.members) > 0 {
		switch progress := w.progress(r); {
		case progress >= 1:
			return
		case progress < r.wandering && r.heats.first > 0:
			heat := r.heats.at(progress / r.wandering)
			w.repeat(func() {
				w.stir(w.nextMember(), heat)
				w.keep()
			})
		case progress < r.wandering:
			share := wanderCooling.at(progress / r.wandering)
			w.repeat(func() { w.wander(share) })
		default:
			w.iterate(w.rises.typical * r.at((progress-r.wandering)/(1-r.wandering)))
		}
		w.count()
	}
}

// iterate disturbs the plan, descends, and keeps the result by the annealing rule.
func (w *worker) iterate(temperature float64) {
	const wideShare, kickShare = 0.03, 0.3
	if w.latitude = 1; w.chance(wideShare) {
		w.latitude = wideLatitude
	}
	if !w.large && w.chance(kickShare) {
		w.kickAndDescend()
	} else {
		w.ruin()
		if !w.recreate() {
			w.rollBack()
			return
		}
		w.descend()
	}
	rise := w.change()
	if rise > 0 {
		w.rises.observe(rise)
	}
	if rise <= temperature*w.rng.ExpFloat64() {
		w.keep()
	} else {
		w.rollBack()
	}
}

// gauge follows the lower quartile of the rises in cost that iterations bring, which sets the
// temperature whatever the units and the size of the instance.
type gauge struct {
	typical float64
	seen    int
}

func (g *gauge) observe(rise float64) {
	const quantile, leastStep = 0.25, 0.03
	g.seen++
	step := max(leastStep, 2/math.Sqrt(float64(g.seen)))
	switch {
	case g.typical == 0:
		g.typical = rise / 4
	case rise < g.typical:
		g.typical /= 1 + step*(1-quantile)
	default:
		g.typical *= 1 + step*quantile
	}
}
