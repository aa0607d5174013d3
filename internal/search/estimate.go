package search

import "math"

// estimate guesses, in a time that does not depend on the lane, the change in cost if a block of
// jobs replaces a segment. The block stays next to one of its neighbours or between them, and the
// other jobs give way at their prices. The guess is a lower bound for a packed instance, and
// seldom too high otherwise.
func (p *pricer) estimate(s segment, block []int) float64 {
	if p.packed {
		change, _ := p.tangent(s, block)
		return change
	}
	p.spend(2 + 2*len(block))
	l := s.lane
	first, next, end, previous := &l.stops[s.from], &l.stops[s.to], l.free(s.from), l.previous(s.from)
	// Each job's end if the block follows the jobs before at once, and the least shift from there.
	var ends [maxCrossing]float64
	floor := first.head.packed + first.head.floor - end
	for i, j := range block {
		end += l.Setup(previous, j)
		floor = larger(floor, p.jobs[j].Release-end)
		end += l.Duration(j, s.from+i)
		ends[i], previous = end, j
	}
	fixed, room := first.before-next.before, infinity
	if s.to < len(l.jobs) {
		room = next.start - l.Setup(previous, l.jobs[s.to]) - end
		fixed -= next.price * room
		if p.learning {
			fixed += l.drift(s.to, s.from+len(block)-s.to)
		}
	} else {
		fixed -= next.price * (next.start - end)
	}
	// The block would have its middle job on time, unless the prices outweigh it.
	low, high := larger(smaller(0, room), floor), larger(larger(0, room), floor)
	middle, slope := &p.jobs[block[len(block)/2]], (next.price-first.price)/float64(len(block))
	shift := middle.Due - ends[len(block)/2]
	switch {
	case slope >= middle.Early:
		shift = low
	case slope > 0:
		shift = middle.DueFrom - ends[len(block)/2]
	case -slope > middle.Tardy && high < infinity:
		shift = high
	}
	shift = smaller(larger(shift, low), high)
	change := fixed + (next.price-first.price)*shift
	for i, j := range block {
		change += p.jobs[j].Cost(ends[i] + shift)
	}
	return change
}

// tangent is estimate for a packed instance. It also returns how far the later jobs shift.
func (p *pricer) tangent(s segment, block []int) (change, shift float64) {
	p.spend(1 + len(block)/2)
	l := s.lane
	end, previous, next := l.free(s.from), l.previous(s.from), &l.stops[s.to]
	for _, j := range block {
		if p.setups {
			end += l.Setup(previous, j)
		}
		end += l.Normal[j] * l.Learning[0]
		change, previous = change+p.jobs[j].Cost(end), j
	}
	if shift = end - next.start; p.setups && s.to < len(l.jobs) {
		shift += l.Setup(previous, l.jobs[s.to])
	}
	return change + l.stops[s.from].before - next.before + next.price*shift, shift
}

// refine adds to an estimate by how much the cost of the jobs in [from, to), all shifted alike,
// exceeds their tangent. It stops at the limit. For a packed instance this makes estimates exact,
// unless the stretch is too long to go through.
func (p *pricer) refine(estimate float64, l *lane, from, to int, shift float64) float64 {
	const longest = 128
	limit := p.limit
	if shift == 0 || estimate >= limit {
		return estimate
	}
	stops, seen := l.stops[from:min(to, from+longest)], 0
	for ; seen < len(stops) && estimate < limit; seen++ {
		estimate += stops[seen].hinge.at(shift)
	}
	p.spend(1 + seen/8)
	return estimate
}

// hinge is the function max(0, slope * (shift - from)).
type hinge struct{ from, slope float64 }

func (h hinge) at(shift float64) float64 {
	value := h.slope * (shift - h.from)
	return (value + math.Abs(value)) / 2 // A branch here would be hard to predict.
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
