package jitsched

import (
	"context"
	"sync"
	"time"

	"github.com/jitsched/jitsched/heuristics"
	"github.com/jitsched/jitsched/milp"
	"github.com/jitsched/jitsched/problem"
)

// run is one call of Solve.
type run struct {
	instance *problem.Instance
	options  Options
	began    time.Time

	// searches counts the turns that the search has had.
	searches uint64
	// onProven, if set, is called once the best cost meets the bound.
	onProven context.CancelFunc

	mutex sync.Mutex
	best  problem.Solution
}

func (r *run) solve(ctx context.Context) (problem.Solution, error) {
	if err := r.warmStart(ctx); err != nil {
		return problem.Solution{}, err
	}
	switch r.options.Method {
	case Search:
		return heuristics.Search(ctx, r.instance, r.heuristicOptions())
	case MILP:
		return milp.Solve(ctx, r.instance, r.milpOptions())
	case GA:
		return heuristics.GA(ctx, r.instance, r.heuristicOptions(), r.options.Params.GA)
	case SA:
		return heuristics.SA(ctx, r.instance, r.heuristicOptions(), r.options.Params.SA)
	case PSO:
		return heuristics.PSO(ctx, r.instance, r.heuristicOptions(), r.options.Params.PSO)
	case Exact:
		err := r.exact(ctx)
		return r.snapshot(), err
	}
	err := r.auto(ctx)
	return r.snapshot(), err
}

// heuristicOptions passes the run's options on, with the time that is left.
func (r *run) heuristicOptions() heuristics.Options {
	options := heuristics.Options{
		Seed: r.options.Seed, Iterations: r.options.Iterations, Threads: r.options.Threads, OnImprove: r.improve,
	}
	if r.options.TimeLimit > 0 {
		options.TimeLimit = r.timeLeft()
	}
	if r.options.Start != nil {
		options.Starts = []problem.Sequences{r.options.Start}
	}
	return options
}

// timeLeft is never 0, which would mean no limit.
func (r *run) timeLeft() time.Duration {
	return max(time.Nanosecond, r.options.TimeLimit-time.Since(r.began))
}

// improve merges what a solver found, which may be a bound alone, into the best so far, and reports it if it is news.
func (r *run) improve(found problem.Solution) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	better := found.Sequences != nil && (r.best.Sequences == nil || found.Cost < r.best.Cost)
	tighter := found.LowerBound > r.best.LowerBound
	if better {
		r.best.Sequences, r.best.Cost = found.Sequences, found.Cost
	}
	r.best.LowerBound = max(r.best.LowerBound, found.LowerBound)
	if r.best.Sequences == nil || (!better && !tighter) {
		return
	}
	r.best.LowerBound = min(r.best.LowerBound, r.best.Cost)
	if r.options.OnImprove != nil {
		progress := Progress{Solution: r.best, Elapsed: time.Since(r.began)}
		progress.Sequences = progress.Sequences.Clone()
		r.options.OnImprove(progress)
	}
	if r.onProven != nil && r.best.Status() == problem.Optimal {
		r.onProven()
	}
}

// snapshot returns the best so far. Its sequences are shared, and must not be changed.
func (r *run) snapshot() problem.Solution {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.best
}

func (r *run) notice(text string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.options.OnNotice != nil {
		r.options.OnNotice(text)
	}
}
