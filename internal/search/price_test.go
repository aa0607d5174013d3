package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/internal/testkit"
	"github.com/jitsched/jitsched/internal/timing"
	"github.com/jitsched/jitsched/problem"
)

// randomWorker has a random plan of a random instance. Every fourth instance is packed, and every
// tenth has one lane with too many kinks to store them at each stop.
func randomWorker(t *testing.T, seed int) (*worker, *rand.Rand) {
	rng := testkit.Rand(seed)
	in := testkit.Instance(rng, 2+rng.IntN(24), 1+rng.IntN(4))
	if seed%10 == 1 {
		in = testkit.Instance(rng, 90, 1)
		for j := range in.Jobs {
			in.Jobs[j].Due, in.Jobs[j].DueFrom = 600, nil
		}
	}
	if seed%4 == 0 {
		in.LearningRate = nil
		for j := range in.Jobs {
			in.Jobs[j].EarlinessWeight, in.Jobs[j].Release = new(0.0), 0
		}
	}
	m := testkit.Model(t, in)
	w := newWorker(m, uint64(seed), 0)
	w.poll = func() bool { return false }
	w.begin(testkit.Sequences(rng, m), indices(len(m.Machines)))
	if seed%3 == 0 { // Near a local optimum, bounds are tight and ties common.
		w.sweep()
		w.keep()
	}
	return w, rng
}

func (p *plan) sequences() (s problem.Sequences) {
	for _, l := range p.lanes {
		s = append(s, slices.Clone(l.jobs))
	}
	return s
}

func rounding(cost float64) float64 { return 1e-9 * (1 + cost) }

func TestEveryListedMoveIsPricedAsTheEvaluatorDoes(t *testing.T) {
	neighbourhoods := map[string]func(*worker, *lane, int){
		"shift": (*worker).listShifts, "swap": (*worker).listSwaps, "cross and tails": (*worker).listCrossings,
	}
	for name, list := range neighbourhoods {
		t.Run(name, func(t *testing.T) {
			priced := 0
			for seed := range 300 {
				w, rng := randomWorker(t, seed)
				timer, job := timing.New(w.model), rng.IntN(len(w.jobs))
				before := timer.Total(w.sequences())
				for i := 0; ; i += 1 + rng.IntN(4) {
					// Rolling back replaces lanes, so the moves are listed afresh.
					l, r := w.find(job)
					w.moves, w.limit = w.moves[:0], infinity
					if list(w, l, r); i >= min(len(w.moves), 60) {
						break
					}
					m := &w.moves[rng.IntN(len(w.moves))]
					price := w.price(m, infinity)
					w.apply(m)
					change := timer.Total(w.sequences()) - before
					require.InDelta(t, change, price, rounding(before), "seed %d", seed)
					require.InDelta(t, before+change, w.cost, rounding(before), "seed %d", seed)
					if w.packed && m.a.lane == m.b.lane {
						require.LessOrEqual(t, m.estimate, change+rounding(before), "seed %d", seed)
					}
					w.rollBack()
					priced++
				}
			}
			assert.Greater(t, priced, 500)
		})
	}
}

func TestWalkBoundsTheChangeAtEveryDepth(t *testing.T) {
	for seed := range 1000 {
		w, rng := randomWorker(t, seed)
		timer := timing.New(w.model)
		l, from := w.find(rng.IntN(len(w.jobs)))
		to := min(len(l.jobs), from+rng.IntN(maxCrossing+1))
		var block []int
		for _, j := range rng.Perm(len(w.jobs))[:rng.IntN(min(len(w.jobs), maxCrossing)+1)] {
			if r := slices.Index(l.jobs, j); l.Eligible(j) && (r < 0 || (r >= from && r < to)) {
				block = append(block, j)
			}
		}
		change := timer.Cost(l.index, slices.Concat(l.jobs[:from], block, l.jobs[to:])) - timer.Cost(l.index, l.jobs)
		for depth := range 4 {
			require.LessOrEqual(t, w.walk(l, from, to, infinity, depth, block), change+rounding(l.cost), "seed %d", seed)
		}
		require.InDelta(t, change, w.walk(l, from, to, infinity, math.MaxInt, block), rounding(l.cost), "seed %d", seed)
		if w.packed {
			require.LessOrEqual(t, w.estimate(l, from, to, block), change+rounding(l.cost), "seed %d", seed)
		}
		// Strong duality: where nothing changes, the first bound is already tight.
		require.InDelta(t, 0, w.walk(l, from, from, infinity, 0), rounding(l.cost), "seed %d", seed)
	}
}

func TestIterationsKeepThePlanTrue(t *testing.T) {
	for seed := range 100 {
		w, _ := randomWorker(t, seed)
		timer := timing.New(w.model)
		for range 100 {
			w.iterate(0.3)
		}
		require.InDelta(t, timer.Total(w.sequences()), w.cost, rounding(w.cost), "seed %d", seed)
		require.InDelta(t, timer.Total(w.best.Sequences), w.best.Cost, rounding(w.cost), "seed %d", seed)
		for j := range w.jobs {
			l, r := w.find(j)
			require.Equal(t, j, l.jobs[r], "seed %d", seed)
			require.True(t, l.Eligible(j), "seed %d", seed)
		}
	}
}
