package search

import (
	"cmp"
	"slices"

	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/problem"
)

// Greedy takes the jobs by due date and puts each last on the machine that can end it soonest.
func Greedy(m *model.Model) problem.Sequences {
	order := indices(len(m.Jobs))
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(m.Jobs[i].Due, m.Jobs[j].Due), i-j) })
	sequences, free := make(problem.Sequences, len(m.Machines)), make([]float64, len(m.Machines))
	for _, j := range order {
		best, soonest := 0, infinity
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
	return sequences
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
