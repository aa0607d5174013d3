package search

import (
	"math/rand/v2"

	"github.com/jitsched/jitsched/problem"
)

const (
	// fewestShared is the fewest jobs, and fewestInGroup the fewest machines for each thread, at
	// which threads gain more from sharing one schedule than from having one each.
	fewestShared  = 400
	fewestInGroup = 4
	// stepWork is the work between two deals of the machines, for each job.
	stepWork = 200
)

// groups returns the number of threads among which to share out the machines.
func (r *run) groups() int {
	if len(r.model.Jobs) < fewestShared {
		return 1
	}
	return max(1, min(r.options.Threads, len(r.model.Machines)/fewestInGroup))
}

// shareOut anneals one schedule. In each short step every thread has some machines to itself.
func (r *run) shareOut(groups int) error {
	r.hire(groups)
	rng := rand.New(rand.NewPCG(r.options.Seed, uint64(groups)))
	rounds := make([]round, groups)
	for length, full := r.roundLengths(); !r.over(); length = min(full, lengthGrowth*length) {
		current := r.best.Sequences.Clone()
		for thread, w := range r.workers {
			rounds[thread] = w.newRound(freshCooling, length/int64(groups))
		}
		for !r.over() && !r.cooled(rounds) {
			rng.Shuffle(len(r.machines), func(a, b int) { r.machines[a], r.machines[b] = r.machines[b], r.machines[a] })
			if err := r.step(current, rounds); err != nil {
				return err
			}
		}
	}
	return nil
}

// step deals out the machines and carries the rounds on. The groups do not bear on each other, so
// the best of each together make a schedule, whenever they were found.
func (r *run) step(current problem.Sequences, rounds []round) error {
	groups, best := len(r.workers), make(problem.Sequences, len(current))
	err := r.together(func(thread int, w *worker) {
		own := r.machines[thread*len(r.machines)/groups : (thread+1)*len(r.machines)/groups]
		w.begin(current, own)
		w.anneal(rounds[thread], w.work+int64(stepWork*len(w.jobs)))
		for _, k := range own {
			current[k], best[k] = append(current[k][:0], w.lanes[k].jobs...), w.best.Sequences[k]
		}
	})
	if err == nil {
		r.offer(best)
	}
	return err
}

func (r *run) cooled(rounds []round) bool {
	for thread, w := range r.workers {
		if w.progress(rounds[thread]) >= 1 {
			return true
		}
	}
	return false
}
