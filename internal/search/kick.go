package search

import "slices"

// kickAndDescend makes one or two random moves, whatever they cost, and descends from there. Half
// of the time the kicked jobs are pinned at first, so that the others must make way for them.
func (w *worker) kickAndDescend() {
	pin := w.chance(0.5)
	for range 1 + w.rng.IntN(2) {
		if job, moved := w.kick(); moved && pin {
			w.pinned = append(w.pinned, job)
		}
	}
	w.descend()
	for _, job := range w.pinned {
		w.wakeJob(job)
	}
	w.pinned = w.pinned[:0]
	w.descend()
}

// kick exchanges a job, or with setups a block that begins with it, for what stands at another place.
func (w *worker) kick() (job int, moved bool) {
	const longestBlock = 12
	job, other, q := w.drawKick()
	l, r := w.find(job)
	longest := 1
	if w.setups {
		longest = longestBlock
	}
	a := segment{l, r, min(len(l.jobs), r+1+w.rng.IntN(longest))}
	b := segment{other, q, min(len(other.jobs), q+w.rng.IntN(longest+1))}
	if l == other {
		if q < r {
			a, b = b, a
		}
		a.to = min(a.to, b.from)
	} else if !other.accepts(a.jobs()) || !l.accepts(b.jobs()) {
		return job, false
	}
	w.wake(other, q-1)
	w.wake(other, q+1)
	w.perform(&move{a: a, b: b})
	return job, true
}

// drawKick draws a late job and a place where it would be on time, or any job and any place.
func (w *worker) drawKick() (job int, to *lane, position int) {
	const lateShare, draws, furthest = 0.4, 6, 100
	wantLate := w.chance(lateShare)
	var end float64
	for range draws {
		job = w.randomJob()
		l, r := w.find(job)
		if to, end = l, l.stops[r].end; !wantLate || end > w.jobs[job].Due {
			break
		}
	}
	if other := w.randomLane(job); other != nil {
		to = other
	}
	if wantLate {
		return job, to, max(0, to.positionAt(w.jobs[job].Due)-w.rng.IntN(2))
	}
	span := 1 + w.rng.IntN(furthest)
	return job, to, min(max(0, to.positionAt(end)-span+w.rng.IntN(2*span+1)), len(to.jobs))
}

// movesPinned reports whether a move carries a pinned job off, rather than past a few others or
// along with a long stretch of its lane.
func (w *worker) movesPinned(m move) bool {
	a, b := m.a, m.b
	within := a.lane == b.lane
	if within && a.to == b.from { // Of two neighbours, it is the shorter that moves.
		if len(a.jobs()) < len(b.jobs()) {
			b = a
		} else {
			a = b
		}
	}
	carries := func(s segment, job int) bool { return (within || len(s.jobs()) <= 2) && slices.Contains(s.jobs(), job) }
	return slices.ContainsFunc(w.pinned, func(job int) bool { return carries(a, job) || carries(b, job) })
}
