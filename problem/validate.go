package problem

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Limits on an instance, set above real use so that memory and rounding stay under control.
const (
	MaxJobs     = 100_000
	MaxMachines = 5_000
	// MaxJobMachinePairs bounds jobs × machines, the size of the solvers' duration table.
	MaxJobMachinePairs = 25_000_000
	// MaxFamilies bounds the families in use with Changeovers.
	MaxFamilies = 2_000
)

// interval is the range that a kind of number must lie in.
type interval struct{ low, high float64 }

var (
	anyTime       = interval{-1e13, 1e13}
	timeSpan      = interval{0, 1e13}
	weightRange   = interval{0, 1e9}
	speedRange    = interval{1e-9, 1e9}
	learningRange = interval{0.01, 10}
)

func (r interval) holds(value float64) bool { return value >= r.low && value <= r.high }

// Validate returns a *ValidationError that lists every fault of the instance, or nil.
func (in *Instance) Validate() error {
	var faults faultList
	in.validate(&faults)
	return faults.err()
}

func (in *Instance) validate(faults *faultList) {
	if in == nil {
		faults.add(place{}, "", "the instance is nil")
		return
	}
	if !faults.size(len(in.Jobs), len(in.Machines)) {
		return
	}
	faults.optional(place{}, "learning_rate", in.LearningRate, learningRange)
	if in.Calendar != nil && in.Calendar.Unit.Duration() == 0 {
		faults.add(place{}, "unit", "%q is not one of seconds, minutes, hours, days", in.Calendar.Unit)
	}
	machines := make(map[string]int, len(in.Machines))
	for k, machine := range in.Machines {
		at := in.machinePlace(k)
		faults.id(at, "machine", k, machines)
		faults.optional(at, "speed", machine.Speed, speedRange)
		faults.number(at, "available_from", machine.AvailableFrom, timeSpan)
		in.validateMatrix(at, machine.Setups, faults)
	}
	jobs := make(map[string]int, len(in.Jobs))
	for j := range in.Jobs {
		faults.id(in.jobPlace(j), "job", j, jobs)
		in.Jobs[j].validate(in.jobPlace(j), machines, faults)
	}
	in.validateMatrix(place{}, in.Setups, faults)
	in.validateChangeovers(faults)
}

func (j *Job) validate(at place, machines map[string]int, faults *faultList) {
	faults.number(at, "processing", j.Processing, timeSpan)
	faults.number(at, "due", j.Due, anyTime)
	faults.optional(at, "due_from", j.DueFrom, anyTime)
	if from, to := j.Window(); from > to {
		faults.add(at, "due_from", "%v is after due, %v", from, to)
	}
	faults.number(at, "release", j.Release, anyTime)
	faults.optional(at, "earliness_weight", j.EarlinessWeight, weightRange)
	faults.optional(at, "tardiness_weight", j.TardinessWeight, weightRange)
	faults.number(at, "initial_setup", j.InitialSetup, timeSpan)
	if j.Machines != nil && len(j.Machines) == 0 {
		faults.add(at, "machines", "is empty, so the job has no eligible machine; leave it out to allow all")
	}
	for _, id := range j.Machines {
		if _, known := machines[id]; !known {
			faults.add(at, "machines", "there is no machine %.80q", id)
		}
	}
	for _, id := range sortedKeys(j.ProcessingOn) {
		if _, known := machines[id]; !known {
			faults.add(at, "processing_on", "there is no machine %.80q", id)
		} else if time := j.ProcessingOn[id]; !timeSpan.holds(time) {
			faults.number(at, fmt.Sprintf("processing_on %.80q", id), time, timeSpan)
		}
	}
}

func (in *Instance) validateMatrix(at place, matrix [][]float64, faults *faultList) {
	n := len(in.Jobs)
	if matrix != nil && len(matrix) != n {
		faults.add(at, "setups", "has %d rows for %d jobs", len(matrix), n)
		return
	}
	for i, row := range matrix {
		if len(row) != n {
			faults.add(at, "setups", "row %d (job %.80q) has %d entries for %d jobs", i+1, in.Jobs[i].ID, len(row), n)
			continue
		}
		for j, time := range row {
			if !timeSpan.holds(time) {
				faults.number(at, fmt.Sprintf("setups from %.80q to %.80q", in.Jobs[i].ID, in.Jobs[j].ID), time, timeSpan)
			}
		}
	}
}

func (in *Instance) validateChangeovers(faults *faultList) {
	if in.Setups != nil && len(in.Changeovers) > 0 {
		faults.add(place{}, "changeovers", "cannot be given together with setups")
	}
	for _, from := range sortedKeys(in.Changeovers) {
		for _, to := range sortedKeys(in.Changeovers[from]) {
			if time := in.Changeovers[from][to]; from == "" || to == "" {
				faults.add(place{}, "changeovers", "a family's name is empty")
			} else if !timeSpan.holds(time) {
				faults.number(place{}, fmt.Sprintf("changeovers from %.80q to %.80q", from, to), time, timeSpan)
			}
		}
	}
	if in.Setups != nil || !slices.ContainsFunc(in.Machines, func(m Machine) bool { return m.Setups == nil }) {
		return // Matrices cover every machine, so families are only labels.
	}
	inUse := map[string]bool{}
	for j := range in.Jobs {
		inUse[in.Jobs[j].Family] = true
	}
	delete(inUse, "")
	if len(inUse) > MaxFamilies {
		faults.add(place{}, "changeovers", "%d families are in use; the limit is %d", len(inUse), MaxFamilies)
		return
	}
	families := sortedKeys(inUse)
	for _, from := range families {
		for _, to := range families {
			if _, given := in.Changeovers[from][to]; !given && from != to {
				faults.add(place{}, "changeovers", "no time is given from family %.80q to %.80q", from, to)
			}
		}
	}
}

// size reports whether an instance of this size is within the limits.
func (l *faultList) size(jobs, machines int) bool {
	switch {
	case jobs > MaxJobs:
		l.add(place{}, "jobs", "there are %d; the limit is %d", jobs, MaxJobs)
	case machines > MaxMachines:
		l.add(place{}, "machines", "there are %d; the limit is %d", machines, MaxMachines)
	case jobs*machines > MaxJobMachinePairs:
		l.add(place{}, "", "%d jobs × %d machines is above the limit of %d pairs", jobs, machines, MaxJobMachinePairs)
	case jobs > 0 && machines == 0:
		l.add(place{}, "machines", "there are none, so no job has an eligible machine")
		return true
	default:
		return true
	}
	return false
}

func (l *faultList) id(at place, kind string, index int, seen map[string]int) {
	if first, taken := seen[at.id]; at.id == "" {
		l.add(at, "id", "is missing or empty")
	} else if taken {
		l.add(at, "id", "is a duplicate: %ss number %d and %d both have it", kind, first+1, index+1)
	} else {
		seen[at.id] = index
	}
}

func (l *faultList) optional(at place, field string, value *float64, allowed interval) {
	if value != nil {
		l.number(at, field, *value, allowed)
	}
}

func (l *faultList) number(at place, field string, value float64, allowed interval) {
	switch {
	case allowed.holds(value):
	case math.IsNaN(value):
		l.add(at, field, "is NaN, not a number")
	case math.IsInf(value, 0):
		l.add(at, field, "is infinite")
	case value <= 0 && allowed.low > 0:
		l.add(at, field, "must be positive, but is %v", value)
	case value < 0 && allowed.low == 0:
		l.add(at, field, "may not be negative, but is %v", value)
	default:
		l.add(at, field, "%v is outside the limits, %v to %v", value, allowed.low, allowed.high)
	}
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
