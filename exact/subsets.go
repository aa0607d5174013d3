package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/jitsched/jitsched/internal/curve"
	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/problem"
)

// MaxDynamicJobs is the most jobs that the dynamic program takes.
const MaxDynamicJobs = 20

// quickBySubsets reports whether the dynamic program should be done before HiGHS has even loaded.
func quickBySubsets(m *model.Model) bool {
	if len(m.Jobs) > MaxDynamicJobs {
		return false
	}
	work := 0
	for _, machine := range m.Machines {
		eligible := len(machine.Jobs)
		work += eligible*eligible<<eligible + 1<<len(m.Jobs)
	}
	return work <= 1<<21 || len(m.Jobs) <= 10
}

// jobSet has bit j set for job j.
type jobSet uint32

// proveBySubsets finds the best order of each set of jobs on each machine, and then the best way
// to share the jobs out. Whatever reaches the best known cost is dropped on the way.
func proveBySubsets(ctx context.Context, m *model.Model, best *record, memoryLimit int) error {
	all := jobSet(1)<<len(m.Jobs) - 1
	// least[set] is the least cost of the set on the machines so far; shares[k][set] is machine k's part of it.
	least := slices.Repeat([]float64{math.Inf(1)}, int(all)+1)
	least[0] = 0
	shares := make([][]jobSet, len(m.Machines))
	orders := make([]*orderTable, len(m.Machines))
	room := memoryLimit - (4*len(m.Machines)+8)*len(least)
	for k := range m.Machines {
		best.takeSuggestion()
		if k > 0 && m.Machines[k].Equal(&m.Machines[k-1]) {
			orders[k] = orders[k-1]
		} else {
			orders[k] = &orderTable{model: m, machine: &m.Machines[k], cutoff: best.cutoff()}
			if !orders[k].fill(ctx, &room) {
				return firstError(ctx.Err(), memoryError(memoryLimit))
			}
		}
		if shares[k] = share(ctx, least, orders[k].cost, required(m, k), best.cutoff()); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if least[all] < best.cutoff() {
		sequences := make(problem.Sequences, len(m.Machines))
		for k, left := len(m.Machines)-1, all; k >= 0; k-- {
			sequences[k] = orders[k].order(shares[k][left])
			left &^= shares[k][left]
		}
		best.offer(sequences)
	}
	best.raise(least[all])
	return nil
}

func firstError(first, second error) error {
	if first != nil {
		return first
	}
	return second
}

// required returns the jobs that no machine after k may run.
func required(m *model.Model, k int) (set jobSet) {
	for j, job := range m.Jobs {
		if slices.Max(job.Machines) <= k {
			set |= 1 << j
		}
	}
	return set
}

// share adds one machine, with these costs by set, to least. It returns the machine's part of each set.
func share(ctx context.Context, least []float64, alone map[jobSet]setOrder, required jobSet, cutoff float64) []jobSet {
	var usable jobSet
	cost := slices.Repeat([]float64{math.Inf(1)}, len(least))
	for set, order := range alone {
		cost[set], usable = order.cost, usable|set
	}
	parts := make([]jobSet, len(least))
	for set := jobSet(len(least) - 1); set > 0 && (set%256 != 0 || ctx.Err() == nil); set-- {
		if set&required != required {
			continue
		}
		for part := set & usable; part > 0; part = (part - 1) & set & usable {
			if total := cost[part] + least[set^part]; total < least[set] && total < cutoff {
				least[set], parts[set] = total, part
			}
		}
	}
	return parts
}

// orderTable finds the best order of each set of jobs on one machine. A set's size gives the next
// position, so orders compete if they have the same set and the same last job.
type orderTable struct {
	model   *model.Model
	machine *model.Machine
	cutoff  float64

	steps []orderStep
	cost  map[jobSet]setOrder
}

// orderStep is an order: its last job, and the index of the order before that.
type orderStep struct{ before, job int32 }

type setOrder struct {
	cost float64
	step int32
}

// partial is an order that may still be extended.
type partial struct {
	step orderStep
	cost curve.Curve
}

// fill works through the sets by size. It reports false if ctx ends or it needs more than room
// bytes, from which it takes what it keeps.
func (t *orderTable) fill(ctx context.Context, room *int) bool {
	const partialBytes, stepBytes = 200, 48
	t.cost = map[jobSet]setOrder{}
	sets := []jobSet{0}
	layer := map[jobSet][]partial{0: {{orderStep{model.None, model.None}, curve.Start(t.machine.Available)}}}
	for len(sets) > 0 {
		var nextSets []jobSet
		next, held := map[jobSet][]partial{}, 0
		for _, set := range sets {
			if ctx.Err() != nil || held*partialBytes > *room {
				return false
			}
			first := t.keep(set, layer[set])
			*room -= len(layer[set]) * stepBytes
			for _, j := range t.machine.Jobs {
				if set&(1<<j) != 0 {
					continue
				}
				grown, orders := set|1<<j, t.extend(layer[set], first, j, bits.OnesCount32(uint32(set)))
				if len(orders) == 0 {
					continue
				}
				if next[grown] == nil {
					nextSets = append(nextSets, grown)
				}
				next[grown], held = append(next[grown], orders...), held+len(orders)
			}
			delete(layer, set)
		}
		sets, layer = nextSets, next
	}
	return true
}

// keep stores the orders of a set, notes the best, and returns the index of the first.
func (t *orderTable) keep(set jobSet, orders []partial) (first int32) {
	first = int32(len(t.steps))
	best := setOrder{cost: math.Inf(1)}
	for _, order := range orders {
		if order.cost.Min() < best.cost {
			best = setOrder{order.cost.Min(), int32(len(t.steps))}
		}
		t.steps = append(t.steps, order.step)
	}
	t.cost[set] = best
	return first
}

// extend returns the orders of one set followed by job j that are the best at some end time.
func (t *orderTable) extend(orders []partial, first int32, j, position int) (best []partial) {
	job, duration := &t.model.Jobs[j], t.machine.Duration(j, position)
	allowed := curve.Span{From: job.Release + duration, To: math.Inf(1)}
	var cost curve.Curve
	for i, order := range orders {
		cost = order.cost.Extend(cost[:0], job, t.machine.Setup(int(order.step.job), j)+duration, allowed, 0)
		if cost.Min() >= t.cutoff || slices.ContainsFunc(best, func(rival partial) bool { return !beats(cost, rival.cost) }) {
			continue
		}
		best = slices.DeleteFunc(best, func(rival partial) bool { return !beats(rival.cost, cost) })
		best = append(best, partial{orderStep{first + int32(i), int32(j)}, slices.Clone(cost)})
	}
	return best
}

// beats reports whether a is cheaper than b at some time.
func beats(a, b curve.Curve) bool {
	_, somewhere := a.Below(b, a.Span(), 0)
	return somewhere
}

func (t *orderTable) order(set jobSet) (sequence []int) {
	for step := t.steps[t.cost[set].step]; step.job != model.None; step = t.steps[step.before] {
		sequence = append(sequence, int(step.job))
	}
	slices.Reverse(sequence)
	return sequence
}
