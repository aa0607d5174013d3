package search

import "math"

// round is one cooling. It is measured in work, but hurries if its share of the budget would end first.
type round struct {
	// heat is the first temperature of its iterations, in typical rises.
	heat, last float64
	// wandering is the share of the round that passes before its iterations.
	wandering     float64
	began, length int64
	// from and to are shares of the budget.
	from, to float64
}

// newRound ends a long round early in the budget, so that a run that is broken off has cooled once.
func (w *worker) newRound(heat float64, length int64) round {
	r := round{heat: heat, last: cold, began: w.work, length: length, from: w.spent, to: 1}
	if w.spent < firstShare/2 {
		r.to = firstShare
	}
	if w.large {
		r.heat, r.last, r.wandering = largeHot, largeCold, wanderShare
	}
	return r
}

func (w *worker) progress(r round) float64 {
	return larger(float64(w.work-r.began)/float64(r.length), (w.spent-r.from)/(r.to-r.from))
}

// anneal goes on until the round ends, or the work clock reads until.
func (w *worker) anneal(r round, until int64) {
	for !w.interrupted() && w.work < until && len(w.members) > 0 {
		switch progress := w.progress(r); {
		case progress >= 1:
			return
		case progress < r.wandering:
			share := between(wanderHot, wanderCold, progress/r.wandering)
			for i := 0; i < wanderSteps && !w.interrupted(); i++ {
				w.wander(share)
			}
		default:
			w.iterate(w.rises.typical * between(r.heat, r.last, (progress-r.wandering)/(1-r.wandering)))
		}
		w.count()
	}
}

// wanderSteps take about as long as an iteration, and count as one.
const wanderSteps = 32

// between interpolates geometrically.
func between(first, last, progress float64) float64 { return first * math.Pow(last/first, progress) }

// iterate disturbs the plan, descends, and keeps the result by the annealing rule.
func (w *worker) iterate(temperature float64) {
	if w.rng.Float64() < pKick && !w.large {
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
