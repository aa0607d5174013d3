package milp

import (
	"math"
	"slices"
)

// node is a slot that a schedule below the frame's ceiling may fill.
type node struct {
	slot
	// earliest bounds the job's end from below, and spent the cost of the jobs before it.
	earliest, spent float64
	in, out         []*arc
}

// arc joins two neighbouring positions of a machine.
type arc struct {
	from, to *node
	gap      float64
	column   int32
}

// network returns the nodes of every machine, position by position, joined by their arcs.
func (f *frame) network() (nodes []*node) {
	for k, machine := range f.model.Machines {
		var layer []*node
		for r := range machine.Jobs {
			var next []*node
			for _, j := range f.candidates(r, k) {
				if n := f.reach(slot{j, r, k}, layer); n != nil {
					next = append(next, n)
				}
			}
			layer, nodes = next, append(nodes, next...)
		}
	}
	return nodes
}

// candidates lists the jobs that eligibility and the pinned jobs allow in a position.
func (f *frame) candidates(r, k int) []int {
	jobs := f.model.Machines[k].Jobs
	switch {
	case f.pinned == nil:
		return jobs
	case r < len(f.pinned[k]):
		return f.pinned[k][r : r+1]
	}
	return slices.DeleteFunc(slices.Clone(jobs), func(j int) bool { return slices.Contains(f.pinned[k], j) })
}

// reach returns the node for s with its arcs from the position before, or nil if it is ruled out.
func (f *frame) reach(s slot, before []*node) *node {
	n := &node{slot: s, earliest: math.Inf(1), spent: math.Inf(1)}
	if s.position == 0 {
		n.earliest, n.spent = max(f.opening(s), f.released(s)), 0
	}
	for _, from := range before {
		gap := f.gap(from.job, s)
		end := max(from.earliest+gap, f.released(s))
		if from.job == s.job || !f.inTime(s.job, end) || from.spent+f.pairCost(from, s.job, gap) > f.ceiling {
			continue
		}
		a := &arc{from: from, to: n, gap: gap}
		n.in, from.out = append(n.in, a), append(from.out, a)
		n.earliest, n.spent = min(n.earliest, end), min(n.spent, from.spent+f.lateCost(from.job, from.earliest))
	}
	if !f.inTime(s.job, n.earliest) {
		return nil
	}
	return n
}

// inTime allows for rounding, because a schedule may reach the latest end exactly.
func (f *frame) inTime(j int, end float64) bool { return end <= f.latest[j]*(1+1e-12) }

func (f *frame) lateCost(j int, end float64) float64 {
	return f.jobs[j].Tardy * max(0, end-f.jobs[j].Due)
}

// pairCost is the least that a node's job and the next cost together. That cost is convex in the
// first one's end, so its minimum is at the earliest end or at a kink.
func (f *frame) pairCost(from *node, j int, gap float64) float64 {
	first, least := &f.jobs[from.job], math.Inf(1)
	for _, end := range []float64{from.earliest, first.DueFrom, f.jobs[j].Due - gap} {
		end = max(end, from.earliest)
		least = min(least, first.Cost(end)+f.lateCost(j, end+gap))
	}
	return least
}
