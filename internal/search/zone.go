package search

import (
	"cmp"
	"slices"

	"github.com/jitsched/jitsched/problem"
)

// A zone advances in stages, each of which takes in a batch of jobs: as many as there are machines.
const (
	// The last zoneDepth batches are molten, and the zoneMargin before them can still give way.
	zoneDepth, zoneMargin = 12, 6
	// rentGrace is how many steps before the front the rent begins. A rent for all time would pay
	// for emptying some lanes into the others.
	rentGrace = 5
)

// zoneHeats are the temperatures from the front of a zone to its back, in units of the scale there.
var zoneHeats = cooling{0.25, 0.06}

// zone is the part of a schedule that is being melted, between what has frozen and what lies ahead.
type zone struct {
	// plan times the old schedule, and later the open jobs.
	plan     *plan
	machines []int
	// ahead lists the jobs yet to come by their old ends, and homes holds their old places.
	ahead  []int
	homes  []place
	stages []stage
	paces  []float64

	// Each machine's sequence so far is its frozen jobs and then its open ones, whose settings these are.
	frozen, open problem.Sequences
	settings     []setting
	// jobs lists the molten jobs by their ends. heats and ends are by job.
	jobs        []int
	heats, ends []float64
}

// newZone stands before the start of a schedule. earlier holds the stages of the melt before, if any.
func newZone(r *run, schedule problem.Sequences, earlier []stage) *zone {
	jobs := len(r.model.Jobs)
	z := &zone{
		plan: newPlan(r.model, r.traits), machines: indices(len(schedule)), paces: paces(r.model),
		frozen: make(problem.Sequences, len(schedule)), open: make(problem.Sequences, len(schedule)),
		heats: make([]float64, jobs), ends: make([]float64, jobs),
	}
	z.plan.load(schedule, r.settings, z.machines)
	z.ahead, z.homes = z.byEnd(nil), slices.Clone(z.plan.places)
	z.stages = survey(z.plan, z.ahead, earlier)
	for _, s := range r.settings {
		s.Machine = new(*s.Machine) // Freezing changes it.
		z.settings = append(z.settings, s)
	}
	return z
}

// byEnd appends the plan's jobs, in the order in which they end.
func (z *zone) byEnd(jobs []int) []int {
	for _, l := range z.plan.lanes {
		jobs = append(jobs, l.jobs...)
		for r, j := range l.jobs {
			z.ends[j] = l.stops[r].end
		}
	}
	slices.SortStableFunc(jobs, func(i, j int) int { return cmp.Compare(z.ends[i], z.ends[j]) })
	return jobs
}

// advanceTo takes in the jobs up to a stage's front, sets the rents and heats, and freezes what falls behind.
func (z *zone) advanceTo(stage int) {
	s, batch := z.stages[stage], len(z.machines)
	front := (stage + 1) * batch
	z.admit(len(z.ahead) - max(0, len(z.homes)-front))
	for k := range z.settings {
		z.settings[k].rent = rent{price: s.price * z.paces[k], after: s.time - rentGrace*s.step}
	}
	z.plan.load(z.open, z.settings, z.machines)
	z.jobs = z.byEnd(z.jobs[:0])
	behind := len(z.jobs) - s.molten
	for _, j := range z.jobs[:max(0, behind-zoneMargin*batch)] {
		z.freeze(int(z.plan.places[j].machine))
	}
	z.jobs = z.jobs[behind:]
	last := max(0, front-len(z.homes)) // how far the last job is behind the front
	for i, j := range z.jobs {
		z.heats[j] = s.scale * zoneHeats.at(float64(last+len(z.jobs)-i)/float64(zoneDepth*batch))
	}
}

// admit appends some of the jobs ahead to their old machines.
func (z *zone) admit(count int) {
	for _, j := range z.ahead[:count] {
		k := z.homes[j].machine
		z.open[k] = append(z.open[k], j)
	}
	z.ahead = z.ahead[count:]
}

// freeze fixes the first open job of a machine, which is from then on available when that ends.
func (z *zone) freeze(k int) {
	job, s := z.open[k][0], &z.settings[k]
	z.frozen[k], z.open[k] = append(z.frozen[k], job), z.open[k][1:]
	s.lead, s.Available, s.Learning = job, z.ends[job], s.Learning[1:]
}

// schedule returns the whole of it, however far the zone has got.
func (z *zone) schedule() (whole problem.Sequences) {
	z.admit(len(z.ahead))
	for k := range z.open {
		whole = append(whole, slices.Concat(z.frozen[k], z.open[k]))
	}
	return whole
}
