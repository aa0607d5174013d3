package pricing

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/internal/curve"
	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/internal/testkit"
	"github.com/jitsched/jitsched/internal/timing"
)

// barred is Rules that forbid the arcs that it holds.
type barred map[[2]int]bool

func (barred) AllowsJob(int) bool            { return true }
func (b barred) AllowsArc(from, to int) bool { return !b[[2]int{from, to}] }

// trial is a random pricing problem, with the least value of each set of jobs found by trying every order.
type trial struct {
	network *Network
	request Request
	values  map[uint]float64
	least   float64
	scale   float64
}

func drawTrial(t *testing.T, rng *rand.Rand) trial {
	n, scale := 1+rng.IntN(7), []float64{1, 1, 0.001, 1e6}[rng.IntN(4)]
	in := testkit.Instance(rng, n, 1+rng.IntN(6)) // With many machines, the grid has a tail.
	testkit.Scale(in, scale)
	m, rules, memory := testkit.Model(t, in), barred{}, &Memory{}
	for range rng.IntN(2) * n {
		rules[[2]int{rng.IntN(n+1) - 1, rng.IntN(n+1) - 1}] = true
	}
	for range rng.IntN(20) {
		job := rng.Int32N(int32(n))
		memory.Forbid([]int32{job, rng.Int32N(int32(n)), rng.Int32N(int32(n)), job})
	}
	tr := trial{network: NewNetwork(m, 0, rules, memory), values: map[uint]float64{}, least: math.Inf(1), scale: scale}
	tr.request = Request{Width: 1 << 30, Resolution: float64(1 + rng.IntN(30)), Sequences: 1 << 20}
	for range n {
		tr.request.Prizes = append(tr.request.Prizes, scale*(30*rng.Float64()-5))
	}
	timer := timing.New(m)
	var visit func(sequence []int, last int, set uint, prize float64)
	visit = func(sequence []int, last int, set uint, prize float64) {
		if set != 0 && rules.AllowsArc(last, model.None) {
			value := timer.Cost(0, sequence) - prize
			if known, seen := tr.values[set]; !seen || value < known {
				tr.values[set], tr.least = value, min(tr.least, value)
			}
		}
		for _, j := range m.Machines[0].Jobs {
			if set&(1<<j) == 0 && rules.AllowsArc(last, j) {
				visit(append(sequence, j), j, set|1<<j, prize+tr.request.Prizes[j])
			}
		}
	}
	visit(nil, model.None, 0, 0)
	return tr
}

func (tr trial) value(s Sequence) (value float64, set uint) {
	value = s.Cost
	for _, j := range s.Jobs {
		value, set = value-tr.request.Prizes[j], set|1<<j
	}
	return value, set
}

func TestBoundHoldsAtEveryWidthAndIsReached(t *testing.T) {
	t.Parallel()
	for seed := range 2000 {
		rng := testkit.Rand(seed)
		tr := drawTrial(t, rng)
		pricer := &Pricer{MaxLabels: []int{3, 1 << 20, 1 << 20}[rng.IntN(3)]}
		tr.request.Width = []int{1, 3, 1 << 30}[rng.IntN(3)]
		outcome := pricer.Price(t.Context(), tr.network, tr.request)
		require.LessOrEqual(t, outcome.Bound, tr.least+1e-9*tr.scale, "seed %d", seed)
		if outcome.Complete && outcome.Bound < 0 {
			value, _ := tr.value(outcome.Sequences[0])
			require.LessOrEqual(t, value, outcome.Bound+1e-9*tr.scale, "seed %d", seed)
		}
	}
}

func TestEnumerationListsExactlyTheSetsBelowTheThreshold(t *testing.T) {
	t.Parallel()
	pricer, listed := &Pricer{MaxLabels: 1 << 20}, 0
	for seed := range 2000 {
		rng := testkit.Rand(seed)
		tr, label := drawTrial(t, rng), fmt.Sprint("seed ", seed)
		tr.request.Threshold = min(0, tr.least) + tr.scale*[]float64{1e-6, 3, 30}[rng.IntN(3)]*rng.Float64()
		sequences, done := pricer.Enumerate(t.Context(), tr.network, tr.request)
		require.True(t, done, label)
		for _, sequence := range sequences {
			value, set := tr.value(sequence)
			require.Len(t, slices.Compact(slices.Sorted(slices.Values(sequence.Jobs))), len(sequence.Jobs), label)
			require.InDelta(t, tr.values[set], value, 1e-9*tr.scale, label)
			require.Less(t, value, tr.request.Threshold+1e-9*tr.scale, label)
			delete(tr.values, set)
		}
		for set, value := range tr.values {
			require.GreaterOrEqual(t, value, tr.request.Threshold-1e-9*tr.scale, "%s: set %b is missing", label, set)
		}
		listed += len(sequences)
	}
	assert.Greater(t, listed, 2000)
}

func TestMemoryForbidsARepeatOnceTold(t *testing.T) {
	var memory Memory
	circle := []int32{70, 2, 130, 70}
	assert.True(t, memory.Allows(circle))
	assert.True(t, memory.Forbid(circle))
	assert.False(t, memory.Allows(circle))
	assert.False(t, memory.Forbid(circle))
	assert.True(t, memory.Allows([]int32{70, 2, 5, 70}), "job 5 forgets job 70")
}

// The grid covers the span, and would be useless if it began in 1970.
func TestSpanSkipsTheWaitForTheFirstDueDate(t *testing.T) {
	in := testkit.Instance(testkit.Rand(1), 5, 1)
	for j := range in.Jobs {
		in.Jobs[j].Due += 1.7e9
	}
	span := NewNetwork(testkit.Model(t, in), 0, barred{}, &Memory{}).span
	assert.Less(t, span.To-span.From, 1000.0)
}

// The beam mostly drops a lower label afterwards, so random trials would not notice if this were missed.
func TestLabelsDroppedFromAFullBatchCountInTheBound(t *testing.T) {
	p, waiting := &Pricer{request: Request{Width: 1}, dropped: math.Inf(1), scratch: curve.Start(0)}, &batch{ceiling: math.Inf(1)}
	for bound := 20.0; bound > 0; bound-- {
		p.wait(label{bound: bound}, curve.Span{}, waiting)
	}
	require.Less(t, len(waiting.labels), 20)
	assert.InDelta(t, len(waiting.labels)+1, p.dropped, 0) // The bounds are 1, 2, 3 and so on.
}
