package search

import (
	"math/rand/v2"

	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/problem"
)

// worker is one thread's plan, random numbers and scratch space.
type worker struct {
	*plan
	rng *rand.Rand
	// poll is asked now and then whether the run is over.
	poll     func() bool
	nextPoll int
	over     bool

	iterations  int
	temperature float64
	// best is the cheapest plan since begin. stale lists the lanes that have changed since.
	best    problem.Solution
	stale   []int
	isStale []bool

	// For the descent: the jobs to look at, and the moves that may get below the limit.
	queue []int
	awake []bool
	moves []move
	limit float64

	// For ruin and recreate.
	loose   []int
	isLoose []bool
	cuts    []segment
	gaps    []gap
}

func newWorker(m *model.Model, seed uint64, thread int) *worker {
	return &worker{
		plan: newPlan(m), rng: rand.New(rand.NewPCG(seed, uint64(thread))),
		awake: make([]bool, len(m.Jobs)), isLoose: make([]bool, len(m.Jobs)), isStale: make([]bool, len(m.Machines)),
	}
}

// pollWork is the work between polls, a fraction of a millisecond.
const pollWork = 20_000

func (w *worker) interrupted() bool {
	if w.work >= w.nextPoll {
		w.pollNow()
	}
	return w.over
}

func (w *worker) pollNow() { w.nextPoll, w.over = w.work+pollWork, w.over || w.poll() }

// begin loads the sequences of some machines, and makes them the best so far.
func (w *worker) begin(sequences problem.Sequences, machines []int) {
	w.load(sequences, machines)
	w.best = problem.Solution{Sequences: make(problem.Sequences, len(w.lanes))}
	w.stale = append(w.stale[:0], machines...)
	clear(w.isStale)
	w.record()
}

// keep commits the plan, which must be complete, and records it if it is the best yet.
func (w *worker) keep() {
	for _, l := range w.saved {
		if !w.isStale[l.index] {
			w.isStale[l.index], w.stale = true, append(w.stale, l.index)
		}
	}
	if w.cost < w.best.Cost*(1-noise) {
		w.record()
	}
	w.commit()
}

func (w *worker) record() {
	for _, k := range w.stale {
		w.best.Sequences[k], w.isStale[k] = append(w.best.Sequences[k][:0], w.lanes[k].jobs...), false
	}
	// A fresh sum sheds the rounding that the running one has gathered.
	w.cost = 0
	for _, l := range w.lanes {
		if l != nil {
			w.cost += l.cost
		}
	}
	w.best.Cost, w.stale = w.cost, w.stale[:0]
}
