package problem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Class is a family of random instances, by the recipe in section 5 of the paper.
type Class struct {
	// Name is the instance's name. The default spells out the other fields and the seed.
	Name           string
	Jobs, Machines int
	// Tardiness is the priority factor t, from 0 to 1: a larger one moves due dates earlier.
	Tardiness float64
	// Range is the due date range factor R, from 0 to 2.
	Range float64
}

// maxGeneratedJobs keeps the setup matrix, which has jobs² entries, near 20 MB of JSON.
const maxGeneratedJobs = 2000

// PaperClasses returns the 72 classes of the paper's Table 12, named num01 to num72.
func PaperClasses() []Class {
	var classes []Class
	for _, size := range [][2]int{
		{6, 2}, {6, 4}, {8, 2}, {8, 4}, {14, 4}, {14, 5}, {16, 4}, {16, 5}, {30, 5}, {30, 6}, {40, 5}, {40, 6},
	} {
		for _, tardiness := range []float64{0.2, 0.4} {
			for _, dueRange := range []float64{0.6, 0.8, 1} {
				classes = append(classes, Class{fmt.Sprintf("num%02d", len(classes)+1), size[0], size[1], tardiness, dueRange})
			}
		}
	}
	return classes
}

// Generate draws one instance of a class. The same class and seed always give the same instance,
// and different classes draw independently from one seed.
func Generate(class Class, seed uint64) (*Instance, error) {
	if err := class.validate(); err != nil {
		return nil, err
	}
	stream := uint64(class.Jobs)<<48 ^ uint64(class.Machines)<<32 ^
		uint64(math.Round(class.Tardiness*1e4))<<16 ^ uint64(math.Round(class.Range*1e4))
	rng := rand.New(rand.NewPCG(seed, stream))
	// The inner conversion stops a fused multiply-add from changing the draw on some processors.
	uniform := func(low, high float64) float64 { return math.Round(100*(low+float64((high-low)*rng.Float64()))) / 100 }

	in := &Instance{Name: class.Name, LearningRate: new(0.8)}
	if in.Name == "" {
		in.Name = fmt.Sprintf("n%dm%d-t%v-r%v-s%d", class.Jobs, class.Machines, class.Tardiness, class.Range, seed)
	}
	speeds := []float64{1, 0.6, 0.8}
	for k := range class.Machines {
		in.Machines = append(in.Machines, Machine{ID: fmt.Sprint("M", k+1), Speed: new(speeds[rng.IntN(len(speeds))])})
	}
	total := 0.0
	for j := range class.Jobs {
		job := Job{ID: fmt.Sprint("J", j+1), Processing: float64(1 + rng.IntN(25))}
		for _, k := range slices.Sorted(slices.Values(rng.Perm(class.Machines)[:1+rng.IntN(class.Machines)])) {
			job.Machines = append(job.Machines, in.Machines[k].ID)
		}
		in.Jobs = append(in.Jobs, job)
		total += job.Processing
	}
	mean := total / float64(class.Jobs)
	minSetup, maxSetup := 0.2*mean, 0.4*mean
	makespan := (total + float64(class.Jobs)*(minSetup+maxSetup)/2) / float64(class.Machines)
	for i := range in.Jobs {
		in.Jobs[i].Due = uniform(makespan*(1-class.Tardiness-class.Range/2), makespan*(1-class.Tardiness+class.Range/2))
		in.Jobs[i].InitialSetup = uniform(minSetup, maxSetup)
		row := make([]float64, class.Jobs)
		for j := range row {
			if j != i {
				row[j] = uniform(minSetup, maxSetup)
			}
		}
		in.Setups = append(in.Setups, row)
	}
	return in, nil
}

func (c Class) validate() error {
	var faults faultList
	faults.number(place{}, "jobs", float64(c.Jobs), interval{1, maxGeneratedJobs})
	faults.number(place{}, "machines", float64(c.Machines), interval{1, MaxMachines})
	faults.number(place{}, "tardiness", c.Tardiness, interval{0, 1})
	faults.number(place{}, "range", c.Range, interval{0, 2})
	return faults.err()
}
