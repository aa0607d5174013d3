package search

import (
	"slices"

	"github.com/jitsched/jitsched/problem"
)

// cross begins from a child of two schedules. It has a's jobs in a random stretch of each machine,
// or on a random half of the machines, and b's elsewhere. Jobs that this leaves out are put back
// where they cost least.
func (w *worker) cross(a, b problem.Sequences) {
	machines := w.run.machines
	fromA, child := make([]bool, len(w.jobs)), make(problem.Sequences, len(a))
	size := 0.2 + 0.5*w.rng.Float64()
	start, byMachine := min(max(0, w.rng.Float64()*1.2-0.1-size/2), 1-size), len(a) > 2 && w.rng.IntN(2) == 0
	cut := func(jobs []int, share [2]float64) (before, within, after []int) {
		i, j := int(share[0]*float64(len(jobs))+0.5), int(share[1]*float64(len(jobs))+0.5)
		return jobs[:i], jobs[i:j], jobs[j:]
	}
	shares := make([][2]float64, len(a))
	for k := range a {
		if shares[k] = [2]float64{start, start + size}; byMachine {
			shares[k] = [2]float64{0, float64(w.rng.IntN(2))}
		}
		_, within, _ := cut(a[k], shares[k])
		for _, j := range within {
			fromA[j] = true
		}
	}
	rest := func(jobs []int) []int {
		return slices.DeleteFunc(slices.Clone(jobs), func(j int) bool { return fromA[j] })
	}
	w.loose = w.loose[:0]
	for k := range a {
		_, given, _ := cut(a[k], shares[k])
		before, displaced, after := cut(b[k], shares[k])
		child[k], w.loose = slices.Concat(rest(before), given, rest(after)), append(w.loose, rest(displaced)...)
	}
	w.load(child, machines)
	if !w.recreate() {
		w.begin(a, machines)
		return
	}
	for k, l := range w.lanes {
		child[k] = append(child[k][:0], l.jobs...)
	}
	w.begin(child, machines)
}
