package search

import (
	"math"

	"github.com/jitsched/jitsched/internal/model"
)

const infinity = math.MaxFloat64

// pricer works out what changes to lanes would cost, without making them.
type pricer struct {
	jobs []model.Job
	traits
	curve curve
	// work counts steps of about equal time. It is a clock that reads the same in every run.
	work int
}

// traits say which shortcuts an instance allows.
type traits struct {
	learning, setups bool
	// packed is true if idle time never pays nor is forced, and durations are fixed.
	packed bool
}

// Each step of a walk counts as this many estimates.
const walkWork = 2

// walk returns the change in cost if the pieces replace the jobs in positions [from, to).
//
// It extends the stored curve of the jobs before, and at each job after the pieces bounds the
// rest from below by their tangent. It returns that bound once it reaches the limit, or after
// depth such jobs; otherwise the result is exact.
func (p *pricer) walk(l *lane, from, to int, limit float64, depth int, pieces ...[]int) float64 {
	c := &p.curve
	r := l.load(c, from)
	began, previous := r, l.previous(r)
	for ; r < from; r++ {
		previous = l.jobs[r]
		c.add(&p.jobs[previous], l.stops[r].setup, l.Duration(previous, r))
	}
	for _, piece := range pieces {
		for _, j := range piece {
			c.add(&p.jobs[j], l.Setup(previous, j), l.Duration(j, r))
			previous, r = j, r+1
		}
	}
	p.work += walkWork * (r - began + 2)
	for q := to; q < len(l.jobs); q, r = q+1, r+1 {
		j, s := l.jobs[q], &l.stops[q]
		setup := s.setup
		if q == to {
			setup = l.Setup(previous, j)
		}
		bound := c.leastWith(s.price, s.start-setup-c.packed) - s.before
		if p.learning {
			bound += l.drift(q, r-q)
		}
		if bound >= limit || q-to == depth {
			return bound
		}
		c.add(&p.jobs[j], setup, l.Duration(j, r))
		p.work += walkWork + len(c.kinks)/16
	}
	return c.least - l.cost
}

// estimate guesses, in a time that does not depend on the lane, the change in cost if a block of
// jobs replaces those in positions [from, to). The block stays next to one of its neighbours or
// between them, and the other jobs give way at their prices. The guess is a lower bound for a
// packed instance, and seldom too high otherwise.
func (p *pricer) estimate(l *lane, from, to int, block []int) float64 {
	p.work += 1 + len(block)
	first, next := &l.stops[from], &l.stops[to]
	free, previous := l.free(from), l.previous(from)
	// Each job's end if the block follows the jobs before at once, and the least shift from there.
	var ends [maxCrossing]float64
	end, floor := free, first.head.packed+first.head.floor-free
	for i, j := range block {
		end += l.Setup(previous, j)
		if forced := p.jobs[j].Release - end; forced > floor {
			floor = forced
		}
		end += l.Duration(j, from+i)
		ends[i], previous = end, j
	}
	fixed, room := first.before-next.before, infinity
	if to < len(l.jobs) {
		room = next.start - l.Setup(previous, l.jobs[to]) - end
		fixed -= next.price * room
		if p.learning {
			fixed += l.drift(to, from+len(block)-to)
		}
	}
	at := func(shift float64) float64 {
		total := -first.price * shift
		if relaxed := first.head.least - first.before; total < relaxed {
			total = relaxed
		}
		for i, j := range block {
			total += p.jobs[j].Cost(ends[i] + shift)
		}
		return fixed + total + next.price*shift
	}
	if p.packed {
		return at(0)
	}
	low, high := 0.0, room
	if room < 0 {
		low, high = room, 0
	}
	low, high = larger(low, floor), larger(high, floor)
	least := at(low)
	if high < infinity {
		least = smaller(least, at(high))
	}
	for i, j := range block {
		if due := p.jobs[j].DueFrom - ends[i]; due > low && due < high {
			least = smaller(least, at(due))
		}
		if due := p.jobs[j].Due - ends[i]; due > low && due < high && p.jobs[j].Due > p.jobs[j].DueFrom {
			least = smaller(least, at(due))
		}
	}
	return least
}

// excess returns by how much the cost of the jobs in [from, to), all shifted alike, exceeds their
// tangent. It stops once that is enough.
func (p *pricer) excess(l *lane, from, to int, shift, enough float64) (total float64) {
	r := from
	for ; r < to && total < enough; r++ {
		s, next := &l.stops[r], &l.stops[r+1]
		total += p.jobs[l.jobs[r]].Cost(s.end+shift) - (next.before - s.before) - (s.price-next.price)*shift
	}
	p.work += (r - from) / 2
	return total
}

// smaller and larger are min and max without the care for NaN, which is slow.
func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
