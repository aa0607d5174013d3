package jitsched

import (
	"context"

	"github.com/jitsched/jitsched/heuristics"
	"github.com/jitsched/jitsched/problem"
)

// solveAndPolish runs the method and then, if asked, the descent, for which it keeps a tenth of the time.
func (r *run) solveAndPolish(ctx context.Context) (problem.Solution, error) {
	if !r.options.Polish {
		return r.solve(ctx)
	}
	methodCtx := ctx
	if r.options.TimeLimit > 0 {
		r.options.TimeLimit -= r.options.TimeLimit / 10
		var cancel context.CancelFunc
		methodCtx, cancel = context.WithDeadline(ctx, r.began.Add(r.options.TimeLimit))
		defer cancel()
	}
	solution, err := r.solve(methodCtx)
	if err != nil {
		return solution, err
	}
	polished, err := heuristics.Polish(ctx, r.instance, solution.Sequences)
	if err != nil {
		return solution, err
	}
	polished.LowerBound = solution.LowerBound
	r.improve(polished)
	return polished, nil
}
