package search

import (
	"math"

	"github.com/jitsched/jitsched/problem"
)

// evolve gives each thread one round of annealing after another. The first rounds of full length
// fill a pool, and later ones begin from a cross of two members. A pool that has stalled is
// started afresh, and larger.
func (r *run) evolve() error {
	length, full := r.roundLengths()
	for _, w := range r.workers {
		w.alone = true
	}
	var p pool
	for !r.over() {
		err := r.together(func(_ int, w *worker) {
			switch {
			case p.ready():
				w.cross(p.parents(w.rng))
				w.cool(childCooling, length/3)
			case len(p.members) == 0 && p.generation == 0:
				w.begin(r.best.Sequences, r.machines)
				w.cool(freshCooling, length)
			default:
				w.begin(randomSequences(r.model, w.rng), r.machines)
				w.cool(freshCooling, length)
			}
		})
		if err != nil {
			return err
		}
		for _, found := range r.results() {
			r.offer(found.Sequences)
			// After a round that was cut short, it is better to go on than to start again.
			if length >= full && r.workers[0].work >= full {
				p.add(r.member(found))
			}
		}
		if length < full {
			length = min(full, lengthGrowth*length)
		} else if p.stalled() {
			p = pool{generation: p.generation + 1}
		}
	}
	return nil
}

// cool runs one round on the whole plan, from a local optimum. An iteration looks only near its
// changes, so a result that comes close to the run's best is swept once more.
func (w *worker) cool(c cooling, length int64) {
	const closeToBest = 1.01
	w.sweep(1)
	w.anneal(w.newRound(c, length), math.MaxInt64)
	if w.interrupted() || w.best.Cost > closeToBest*w.run.best.Cost {
		return
	}
	w.begin(w.best.Sequences, w.run.machines)
	if w.best.Cost < w.run.best.Cost*(1-noise) {
		w.sweep(fullLatitude)
	} else {
		w.sweep(1)
	}
}

// results returns the threads' best schedules. If one has reached the target it returns that
// alone, since how far the others got is then a matter of chance.
func (r *run) results() (found []problem.Solution) {
	for _, w := range r.workers {
		if w.reached == r.finish.Load() {
			return []problem.Solution{w.best}
		}
		found = append(found, w.best)
	}
	return found
}

func (r *run) member(s problem.Solution) member {
	costs := make([]float64, len(r.model.Jobs))
	for k, sequence := range s.Sequences {
		for position, end := range r.timer.Ends(k, sequence, nil) {
			costs[sequence[position]] = r.model.Jobs[sequence[position]].Cost(end)
		}
	}
	return member{s, costs}
}

const firstWorkPerJob, lengthGrowth = 5000, 3

// roundLengths returns the work of the first round, and that beyond which a round gains less than
// a fresh one would. With no budget to fit, rounds start short and grow.
func (r *run) roundLengths() (first, full int64) {
	const workPerPair, largeWorkPerPair = 60, 5000
	n := int64(len(r.model.Jobs))
	if full = workPerPair * (n + 10) * (n + 10); r.traits.large {
		full = largeWorkPerPair * n * n
	}
	if r.options.Iterations > 0 || r.limit > 0 {
		return full, full
	}
	return min(full, firstWorkPerJob*n), full
}
