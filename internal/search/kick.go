package search

func (w *worker) kickAndDescend() {
	w.pinning = w.rng.Float64() < pPin
	for range 1 + w.rng.IntN(int(kicks)) {
		w.kick()
	}
	w.descend()
	for _, j := range w.pins {
		w.pinned[j] = false
		w.wakeJob(j)
	}
	w.pins = w.pins[:0]
	w.descend()
}

// kick makes a random move, whatever it costs: an exchange of two short segments.
func (w *worker) kick() {
	job := w.members[w.rng.IntN(len(w.members))]
	toDue := w.rng.Float64() < pDue
	l, r := w.find(job)
	for tries := 0; toDue && tries < 5 && l.stops[r].end <= w.jobs[job].Due; tries++ {
		job = w.members[w.rng.IntN(len(w.members))]
		l, r = w.find(job)
	}
	machines := w.jobs[job].Machines
	other := w.lanes[machines[w.rng.IntN(len(machines))]]
	if other == nil {
		other = l
	}
	longest := 1
	if w.setups {
		longest = int(kickLen)
	}
	span := 1 + w.rng.IntN(int(kickSpan))
	q := min(max(0, other.positionAt(l.stops[r].end)-span+w.rng.IntN(2*span+1)), len(other.jobs))
	if toDue {
		q = max(0, other.positionAt(w.jobs[job].Due)-w.rng.IntN(2))
	}
	a := segment{l, r, min(len(l.jobs), r+1+w.rng.IntN(longest))}
	b := segment{other, q, min(len(other.jobs), q+w.rng.IntN(longest+1))}
	if l == other {
		if q < r {
			a, b = b, a
		}
		a.to = min(a.to, b.from)
	} else if !other.accepts(a.jobs()) || !l.accepts(b.jobs()) {
		return
	}
	if w.pinning {
		w.pins = append(w.pins, job)
		w.pinned[job] = true
	}
	for d := 1; d <= int(wakeRad); d++ {
		w.wake(other, q-d)
		w.wake(other, q+d)
	}
	w.perform(&move{a: a, b: b})
}
