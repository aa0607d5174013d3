package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/jitsched/jitsched/problem"
)

// pool holds good schedules of different costs, best first.
type pool struct {
	members []problem.Solution
	// offers counts the schedules that it was offered, and idle those since its best last changed.
	offers, idle int
	// generation counts the pools before this one.
	generation int
}

func (p *pool) ready() bool   { return p.offers >= int(poolSize) && len(p.members) > 1 }
func (p *pool) stalled() bool { return p.idle >= int(stall) }

// add keeps the solution's sequences, unless it is the worst or has the cost of a member.
func (p *pool) add(s problem.Solution) {
	p.offers, p.idle = p.offers+1, p.idle+1
	if slices.ContainsFunc(p.members, func(member problem.Solution) bool { return math.Abs(member.Cost-s.Cost) <= noise*s.Cost }) {
		return
	}
	rank := 0
	for rank < len(p.members) && p.members[rank].Cost < s.Cost {
		rank++
	}
	if rank == 0 {
		p.idle = 0
	}
	p.members = slices.Insert(p.members, rank, s)
	p.members = p.members[:min(len(p.members), int(poolSize))]
}

func (p *pool) parents(rng *rand.Rand) (a, b problem.Sequences) {
	n := len(p.members)
	i := rng.IntN(n)
	return p.members[i].Sequences, p.members[(i+1+rng.IntN(n-1))%n].Sequences
}
