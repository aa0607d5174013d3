package heuristics

import (
	"cmp"
	"math"
	"slices"

	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/internal/timing"
	"github.com/jitsched/jitsched/problem"
)

// Greedy takes the jobs by due date and puts each last on the machine that can end it soonest.
// It is a start for the other methods, and a baseline to measure them against.
func Greedy(in *problem.Instance) (problem.Solution, error) {
	m, err := model.Compile(in)
	if err != nil {
		return problem.Solution{}, err
	}
	order := make([]int, len(m.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(m.Jobs[i].Due, m.Jobs[j].Due) })
	sequences, free := make(problem.Sequences, len(m.Machines)), make([]float64, len(m.Machines))
	for _, j := range order {
		best, soonest := 0, math.Inf(1)
		for _, k := range m.Jobs[j].Machines {
			machine, r := &m.Machines[k], len(sequences[k])
			ready := machine.Available + machine.Setup(model.None, j)
			if r > 0 {
				ready = free[k] + machine.Setup(sequences[k][r-1], j)
			}
			if end := max(ready, m.Jobs[j].Release) + machine.Duration(j, r); end < soonest {
				best, soonest = k, end
			}
		}
		sequences[best], free[best] = append(sequences[best], j), soonest
	}
	return problem.Solution{Sequences: sequences, Cost: timing.New(m).Total(sequences)}, nil
}
