package search

import (
	"math/rand/v2"

	"github.com/jitsched/jitsched/problem"
)

const (
	// Threads gain more from sharing one schedule than from having one each if there are this many
	// jobs, and each thread gets this many machines.
	fewestShared, fewestInGroup = 400, 4
	// stepWork is the work between two deals of the machines, for each job of a group.
	stepWork = 200
)

// groups returns the number of threads among which to share out the machines of a schedule.
// More than two gain only while a job has about two of its machines in each group.
func (r *run) groups() int {
	if len(r.model.Jobs) < fewestShared {
		return 1
	}
	choices := 0
	for _, job := range r.model.Jobs {
		choices += len(job.Machines)
	}
	return max(1, min(r.options.Threads, len(r.machines)/fewestInGroup, max(2, choices/len(r.model.Jobs)/2)))
}

// shareOut has teams of threads anneal a schedule each, from the best so far. In each short step
// every thread has a group of machines to itself.
func (r *run) shareOut(groups int) error {
	teams := r.options.Threads / groups
	r.hire(teams * groups)
	rng := rand.New(rand.NewPCG(r.options.Seed, uint64(len(r.workers))))
	rounds, current := make([]round, len(r.workers)), make([]problem.Sequences, teams)
	for length, full := r.roundLengths(); !r.over(); length = min(full, lengthGrowth*length) {
		for team := range current {
			current[team] = r.best.Sequences.Clone()
		}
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

// step deals out the machines and carries the rounds on. A team's groups do not bear on each other,
// so the best of each together make a schedule, whenever they were found.
func (r *run) step(current []problem.Sequences, rounds []round) error {
	groups, best := len(r.workers)/len(current), make([]problem.Sequences, len(current))
	for team := range best {
		best[team] = make(problem.Sequences, len(r.machines))
	}
	err := r.together(func(thread int, w *worker) {
		team, group := thread/groups, thread%groups
		own := r.machines[group*len(r.machines)/groups : (group+1)*len(r.machines)/groups]
		w.begin(current[team], own)
		w.anneal(rounds[thread], w.work+int64(stepWork*len(w.jobs)/groups))
		for _, k := range own {
			current[team][k], best[team][k] = append(current[team][k][:0], w.lanes[k].jobs...), w.best.Sequences[k]
		}
	})
	if err != nil {
		return err
	}
	for _, found := range best {
		r.offer(found)
	}
	return nil
}

func (r *run) cooled(rounds []round) bool {
	for thread, w := range r.workers {
		if w.progress(rounds[thread]) >= 1 {
			return true
		}
	}
	return false
}
