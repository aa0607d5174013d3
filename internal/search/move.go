package search

import "math"

// segment is the positions [from, to) of a lane. An empty one is a gap between jobs.
type segment struct {
	lane     *lane
	from, to int
}

func (s segment) jobs() []int { return s.lane.jobs[s.from:s.to] }

// move exchanges two segments. In one lane, a comes before b.
type move struct {
	a, b segment
	// estimate is the guessed change in cost, and estimateB the part of it in b's lane.
	estimate, estimateB float64
}

// maxCrossing is the most jobs that go from one lane to another in a move, tails aside.
const maxCrossing = 3

// price returns the exact change in cost that a move makes, or a figure of at least limit if
// the move is unlikely to get below that.
func (p *pricer) price(m *move, limit float64) float64 {
	a, b := m.a, m.b
	if l := a.lane; l == b.lane {
		return p.walk(l, a.from, b.to, limit, math.MaxInt, b.jobs(), l.jobs[a.to:b.from], a.jobs())
	}
	changeA := p.walk(a.lane, a.from, a.to, limit-m.estimateB, math.MaxInt, b.jobs())
	if changeA >= limit-m.estimateB {
		return limit
	}
	changeB := p.walk(b.lane, b.from, b.to, limit-changeA, math.MaxInt, a.jobs())
	if changeB >= limit-changeA {
		return limit
	}
	return changeA + changeB
}

func (p *plan) apply(m *move) {
	a, b := m.a, m.b
	if l := a.lane; l == b.lane {
		p.buffer = append(append(append(p.buffer[:0], b.jobs()...), l.jobs[a.to:b.from]...), a.jobs()...)
		p.splice(l, a.from, b.to, p.buffer)
		return
	}
	p.buffer = append(p.buffer[:0], a.jobs()...)
	p.splice(a.lane, a.from, a.to, b.jobs())
	p.splice(b.lane, b.from, b.to, p.buffer)
}

// accepts reports whether all the jobs may run in the lane.
func (l *lane) accepts(jobs []int) bool {
	for _, j := range jobs {
		if !l.Eligible(j) {
			return false
		}
	}
	return true
}
