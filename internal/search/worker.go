package search

import (
	"math/rand/v2"

	"github.com/jitsched/jitsched/problem"
)

// worker is one thread: its plan, the best that the plan has been, and its budget.
type worker struct {
	*plan
	descent
	rebuild
	run *run
	rng *rand.Rand
	// members lists the jobs to work on, from early to late.
	members []int
	// alone is true if the worker reports its own schedules. A crew reports them between steps.
	alone bool

	// rises sets the temperature of iterate. heat is that of wander, and turn counts its steps.
	rises gauge
	heat  float64
	turn  int

	// best is the cheapest plan since begin. stale lists the lanes that have changed since.
	best    problem.Solution
	stale   []int
	isStale []bool

	iterations int
	// spent is the share of the budget used.
	spent float64
	over  bool
	// These are readings of the work clock. reached is 0 until the worker reaches the target.
	nextPoll, nextReport, reached int64
}

func newWorker(r *run, thread int) *worker {
	jobs := len(r.model.Jobs)
	return &worker{
		plan: newPlan(r.model, r.traits), run: r, rng: rand.New(rand.NewPCG(r.options.Seed, uint64(thread))),
		descent: descent{awake: make([]bool, jobs), breadth: usualBreadth, latitude: 1},
		rebuild: rebuild{isLoose: make([]bool, jobs)}, isStale: make([]bool, len(r.machines)),
	}
}

func (w *worker) chance(p float64) bool { return w.rng.Float64() < p }
func (w *worker) randomJob() int        { return w.members[w.rng.IntN(len(w.members))] }

// randomLane draws one that the job may run in. It returns nil if another thread has that one.
func (w *worker) randomLane(job int) *lane {
	machines := w.jobs[job].Machines
	return w.lanes[machines[w.rng.IntN(len(machines))]]
}

const (
	// pollWork is the work between looks at the clock, a fraction of a millisecond.
	pollWork = 20_000
	// reportWork is the least work between reports, for each job, which keeps their cost small.
	reportWork = 500
)

// interrupted reports whether the worker must stop. It is cheap enough for inner loops.
func (w *worker) interrupted() bool {
	if w.work >= w.nextPoll {
		w.poll()
	}
	return w.over
}

func (w *worker) poll() {
	w.nextPoll, w.spent = w.work+pollWork, w.run.spent(w)
	w.over = w.over || w.spent >= 1 || w.work > w.run.finish.Load() || w.run.ctx.Err() != nil
	// Of the threads that reach the target only one counts, and the run reports that one.
	if w.work >= w.nextReport && w.alone && w.best.Cost > w.run.target {
		w.nextReport = w.work + reportWork*int64(len(w.jobs))
		w.run.report(w.best)
	}
}

// count ends an iteration.
func (w *worker) count() {
	if w.iterations++; w.run.options.Iterations > 0 {
		w.spent = w.run.spent(w)
		w.over = w.over || w.spent >= 1
	}
}

// begin loads the sequences of some machines, and makes them the best so far.
func (w *worker) begin(sequences problem.Sequences, machines []int) {
	w.load(sequences, w.run.settings, machines)
	w.enrol(w.run.byDue)
	w.best = problem.Solution{Sequences: make(problem.Sequences, len(w.lanes))}
	w.stale = append(w.stale[:0], machines...)
	clear(w.isStale)
	w.record()
}

// enrol makes those of the jobs that are in the plan its members.
func (w *worker) enrol(jobs []int) {
	w.members = w.members[:0]
	for _, j := range jobs {
		if l, r := w.find(j); l != nil && r < len(l.jobs) && l.jobs[r] == j {
			w.members = append(w.members, j)
		}
	}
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
	if w.cost <= w.run.target && w.alone && w.reached == 0 {
		w.reached, w.over = w.work, true
		w.run.reach(w.work)
	}
}
