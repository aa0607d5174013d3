package search

import "math"

// iterate disturbs and repairs the plan once, and keeps the result by the annealing rule.
// It steers the temperature so that this share of the worse results is kept.
func (w *worker) iterate(share float64) {
	w.iterations++
	allowed := w.temperature * w.rng.ExpFloat64()
	complete := true
	switch x := w.rng.Float64(); {
	case x < pKick:
		for range 1 + w.rng.IntN(int(kicks)) {
			w.kick()
		}
		w.descend()
	case x < pKick+pDescend || w.temperature == 0:
		w.ruin()
		if complete = w.recreate(infinity); complete {
			for _, j := range w.loose {
				w.wakeJob(j)
			}
			w.descend()
		}
	default:
		w.ruin()
		complete = w.recreate(w.committed*(1+noise) + allowed)
	}
	rise := infinity
	if complete {
		rise = w.change()
	}
	if rise <= allowed {
		w.keep()
	} else {
		w.rollBack()
	}
	switch {
	case rise <= 0:
	case w.temperature == 0:
		if complete {
			w.temperature = rise * share
		}
	case rise <= allowed:
		w.temperature *= 1 - gain*(1-share)
	default:
		w.temperature *= 1 + gain*share
	}
}

// cooling returns the share of worse results to keep when this much of a round has passed.
func cooling(first, progress float64) float64 { return first * math.Pow(cold/first, progress) }
