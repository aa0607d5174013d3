package search

import (
	"math/rand/v2"
	"slices"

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

// crew has teams of threads work on a schedule each. In each short step, every thread of a team has
// a group of the machines to itself.
type crew struct {
	*run
	groups int
	rng    *rand.Rand
	// schedules has an entry for each team, and rounds one for each thread.
	schedules []problem.Sequences
	rounds    []round
}

func newCrew(r *run, groups int) *crew {
	threads := len(r.workers)
	return &crew{
		run: r, groups: groups, rng: rand.New(rand.NewPCG(r.options.Seed, uint64(threads))),
		schedules: make([]problem.Sequences, threads/groups), rounds: make([]round, threads),
	}
}

// annealAgainAndAgain starts each round from the best schedule so far.
func (c *crew) annealAgainAndAgain() error {
	for length, full := c.roundLengths(); !c.over(); length = min(full, lengthGrowth*length) {
		c.startFrom(c.best.Sequences)
		c.plan(length, func(*round) {})
		if err := c.anneal(); err != nil {
			return err
		}
	}
	return nil
}

func (c *crew) startFrom(sequences problem.Sequences) {
	for team := range c.schedules {
		c.schedules[team] = sequences.Clone()
	}
}

// plan gives each thread its part of a usual round, with some changes.
func (c *crew) plan(length int64, change func(*round)) {
	for thread, w := range c.workers {
		c.rounds[thread] = w.newRound(freshCooling, max(1, length/int64(c.groups)))
		change(&c.rounds[thread])
	}
}

// over reports, between steps, whether the run has ended. It has once any thread's budget is spent.
func (c *crew) over() bool {
	return c.run.over() || slices.ContainsFunc(c.workers, (*worker).interrupted)
}

// before reports whether the run goes on, and no thread has got this far through its round.
func (c *crew) before(progress float64) bool {
	for thread, w := range c.workers {
		if w.progress(c.rounds[thread]) >= progress {
			return false
		}
	}
	return !c.over()
}

// hand is what a thread has for one step.
type hand struct {
	team     int
	machines []int
	round    round
	// work is how much the step should take, once the lanes are loaded.
	work int64
}

// deal shares out the machines anew, and has each thread take a step whose length suits this many jobs.
func (c *crew) deal(jobs int, step func(*worker, hand)) error {
	all := c.machines
	c.rng.Shuffle(len(all), func(a, b int) { all[a], all[b] = all[b], all[a] })
	return c.together(func(thread int, w *worker) {
		group := thread % c.groups
		own := all[group*len(all)/c.groups : (group+1)*len(all)/c.groups]
		step(w, hand{thread / c.groups, own, c.rounds[thread], int64(stepWork*jobs/c.groups) + 1})
	})
}

// anneal carries the rounds to their end. A team's groups do not bear on each other, so the best of
// each together make a schedule, whenever they were found.
func (c *crew) anneal() error {
	best := make([]problem.Sequences, len(c.schedules))
	for team := range best {
		best[team] = make(problem.Sequences, len(c.machines))
	}
	for c.before(1) {
		err := c.deal(len(c.model.Jobs), func(w *worker, h hand) {
			current := c.schedules[h.team]
			w.begin(current, h.machines)
			w.anneal(h.round, w.work+h.work)
			for _, k := range h.machines {
				current[k], best[h.team][k] = append(current[k][:0], w.lanes[k].jobs...), w.best.Sequences[k]
			}
		})
		if err != nil {
			return err
		}
		for _, found := range best {
			c.offer(found)
		}
	}
	return nil
}
