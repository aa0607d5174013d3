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
	w := newWorker(newRun(t.Context(), m, Options{Seed: uint64(seed)}), 0)
	w.begin(testkit.Sequences(rng, m), indices(len(m.Machines)))
	if seed%3 == 0 && len(m.Jobs) < 50 { // Near a local optimum, bounds are tight and ties common.
		w.sweep(1)
		w.keep()
	}
	return w, rng
}

func rounding(cost float64) float64 { return 1e-9 * (1 + cost) }

func TestEveryListedMoveIsPricedAsTheEvaluatorDoes(t *testing.T) {
	toOthers := func(list func(*worker, *lane, int, *lane)) func(*worker, *lane, int) {
		return func(w *worker, l *lane, r int) {
			for _, other := range w.otherLanes(l, r, len(w.lanes)) {
				list(w, l, r, other)
			}
		}
	}
	neighbourhoods := map[string]func(*worker, *lane, int){
		"shift": (*worker).listShifts, "blocks": (*worker).listBlocks, "swap": (*worker).listSwaps,
		"crossings": toOthers((*worker).listCrossings), "block crossings": toOthers((*worker).listBlockCrossings), "tails": toOthers((*worker).listTails),
	}
	for name, list := range neighbourhoods {
		t.Run(name, func(t *testing.T) {
			priced := 0
			for seed := range 200 {
				w, rng := randomWorker(t, seed)
				timer, job := timing.New(w.model), rng.IntN(len(w.jobs))
				before := timer.Total(w.sequences())
				for i := 0; ; i += 1 + rng.IntN(4) {
					// Rolling back replaces lanes, so the moves are listed afresh.
					l, r := w.find(job)
					w.look(infinity)
					if list(w, l, r); i >= min(len(w.moves), 20) {
						break
					}
					m := &w.moves[rng.IntN(len(w.moves))]
					price := w.price(m, infinity)
					w.apply(m)
					change := timer.Total(w.sequences()) - before
					require.InDelta(t, change, price, rounding(before), "seed %d", seed)
					require.InDelta(t, before+change, w.cost, rounding(before), "seed %d", seed)
					if w.packed && name != "tails" {
						require.InDelta(t, change, m.estimate, rounding(before), "seed %d", seed)
					}
					w.rollBack()
					priced++
				}
			}
			assert.Greater(t, priced, 100)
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
			w.limit = infinity
			estimate, shift := w.tangent(segment{l, from, to}, block)
			require.InDelta(t, change, w.refine(estimate, l, to, len(l.jobs), shift), rounding(l.cost), "seed %d", seed)
		}
		// Strong duality: where nothing changes, the first bound is already tight.
		require.InDelta(t, 0, w.walk(l, from, from, infinity, 0), rounding(l.cost), "seed %d", seed)
	}
}

func TestIterationsKeepThePlanTrue(t *testing.T) {
	for seed := range 100 {
		w, _ := randomWorker(t, seed)
		timer := timing.New(w.model)
		for range 10 {
			w.iterate(w.rises.typical)
			for range 10 {
				w.wander(0.1)
			}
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
