// Package search is the default heuristic: ruin and recreate, and a descent, under annealing.
package search

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"github.com/jitsched/jitsched/internal/guard"
	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/internal/timing"
	"github.com/jitsched/jitsched/problem"
)

// Options are those of heuristics.Options, which describes them. Starts must be feasible.
// With no TimeLimit, Iterations or deadline, a run goes on until its context ends.
type Options struct {
	Seed       uint64
	TimeLimit  time.Duration
	Iterations int
	Threads    int
	Starts     []problem.Sequences
	Target     float64
	OnImprove  func(problem.Solution)
}

// Run returns the best schedule that it finds. It has one however soon ctx ends.
func Run(ctx context.Context, m *model.Model, options Options) (best problem.Solution, err error) {
	defer guard.Recover(&err)
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	timer := timing.New(m)
	offer := func(s problem.Sequences) {
		if cost := timer.Total(s); best.Sequences == nil || cost < best.Cost {
			best = problem.Solution{Sequences: s.Clone(), Cost: cost}
			if options.OnImprove != nil {
				options.OnImprove(problem.Solution{Sequences: s.Clone(), Cost: cost})
			}
		}
	}
	for _, start := range options.Starts {
		offer(start)
	}
	offer(Greedy(m))
	target := options.Target*(1+1e-9) + 1e-9
	workers := make([]*worker, cmp.Or(options.Threads, runtime.GOMAXPROCS(0)))
	for i := range workers {
		workers[i] = newWorker(m, options.Seed, i)
		workers[i].poll = func() bool { return ctx.Err() != nil }
	}
	length := 100 * len(m.Jobs) * 100
	for best.Cost > target && ctx.Err() == nil && (options.Iterations == 0 || workers[0].iterations < options.Iterations) {
		var group sync.WaitGroup
		faults := make([]error, len(workers))
		for i, w := range workers {
			group.Go(func() {
				defer guard.Recover(&faults[i])
				w.begin(best.Sequences, indices(len(m.Machines)))
				w.sweep()
				w.keep()
				for from := w.work; w.work-from < length && !w.interrupted() && w.best.Cost > target &&
					(options.Iterations == 0 || w.iterations < options.Iterations); {
					w.iterate(cooling(hot, float64(w.work-from)/float64(length)))
				}
			})
		}
		group.Wait()
		if err := errors.Join(faults...); err != nil {
			return best, err
		}
		for _, w := range workers {
			offer(w.best.Sequences)
		}
		length += length / 2
	}
	return best, nil
}

// Descend improves feasible sequences until no move gains or ctx ends.
func Descend(ctx context.Context, m *model.Model, start problem.Sequences) (best problem.Solution, err error) {
	defer guard.Recover(&err)
	w := newWorker(m, 0, 0)
	w.poll = func() bool { return ctx.Err() != nil }
	w.begin(start, indices(len(m.Machines)))
	for w.sweep() {
		w.keep()
	}
	return w.best, nil
}
