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
	// bias is added to the change when moves are compared.
	bias float64
}

// maxCrossing is the most jobs that go from one lane to another in a move, tails aside.
const maxCrossing = 6

// price returns the exact change in cost that a move makes, or a figure of at least limit if
// the move is unlikely to get below that.
func (p *pricer) price(m *move, limit float64) (total float64) {
	a, b := m.a, m.b
	if l := a.lane; l == b.lane {
		return p.walk(l, a.from, b.to, limit, math.MaxInt, b.jobs(), l.jobs[a.to:b.from], a.jobs())
	}
	// A glance at each lane rules most moves out, at a fraction of the cost of going to their ends.
	changeA := m.estimate - m.estimateB
	for _, depth := range [...]int{2, math.MaxInt} {
		changeB := p.walk(b.lane, b.from, b.to, limit-changeA, depth, a.jobs())
		if changeB >= limit-changeA {
			return limit
		}
		if changeA = p.walk(a.lane, a.from, a.to, limit-changeB, depth, b.jobs()); changeA >= limit-changeB {
			return limit
		}
		total = changeA + changeB
	}
	return total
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

// setupChange returns how much longer the setups at a move's cuts become.
func (m *move) setupChange() float64 {
	a, b := m.a, m.b
	if l := a.lane; l == b.lane && a.to == b.from {
		old := l.stops[a.from].setup + l.stops[b.from].setup + l.stops[b.to].setup
		return l.join(a.from, b.from) + l.join(b.to, a.from) + l.join(a.to, b.to) - old
	}
	return a.setupChange(b.jobs()) + b.setupChange(a.jobs())
}

// setupChange returns how much longer the setups at a segment's ends become if jobs replace it.
func (s segment) setupChange(jobs []int) (change float64) {
	l, previous := s.lane, s.lane.previous(s.from)
	if len(jobs) > 0 {
		change, previous = l.Setup(previous, jobs[0]), jobs[len(jobs)-1]
	}
	if s.from < s.to {
		change -= l.stops[s.from].setup
	}
	if s.to < len(l.jobs) {
		change += l.Setup(previous, l.jobs[s.to]) - l.stops[s.to].setup
	}
	return change
}
