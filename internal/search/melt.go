package search

// In a crowded plant, a move that delays a machine upsets all of its later jobs, so annealing
// freezes early. Melting goes through the schedule from its start with a zone that is hot at the
// front and cold at the back. The jobs ahead are left out, and a rent for time stands in for them.

const (
	// meltingShare is the part of a round that melts. In the rest, the whole schedule settles.
	meltingShare = 0.8
	// settlingWander is the part of that which is plain annealing.
	settlingWander = 0.5
)

var (
	// settling gives the temperatures of that annealing, in units of the stages' mean scale.
	settling = cooling{0.075, 0.025}
	// meltEnds are the shares of the budget by which rounds end. A better start gives better rents,
	// so a few rounds that grow do better than one.
	meltEnds = []float64{0.025, 0.06, 0.16, 0.4, 1}
)

// meltAgainAndAgain starts each round from the best schedule so far. A round shows nothing until it
// ends, so the first ones are short however long the budget is.
func (c *crew) meltAgainAndAgain() (err error) {
	var stages []stage
	_, full := c.roundLengths()
	length, ends := firstWorkPerJob*int64(len(c.model.Jobs)), meltEnds
	for !c.over() && err == nil {
		stages, err = c.meltRound(length, ends[0], stages)
		if c.workers[0].spent < meltEnds[0]/2 {
			length = min(full, lengthGrowth*length)
		} else if length = full; len(ends) > 1 {
			ends = ends[1:]
		}
	}
	return err
}

// meltRound ends after this much work, or when this share of the budget is spent. It takes the stages
// of the round before, and returns its own.
func (c *crew) meltRound(length int64, to float64, earlier []stage) ([]stage, error) {
	zones := make([]*zone, len(c.schedules))
	for team := range zones {
		zones[team] = newZone(c.run, c.best.Sequences, earlier)
	}
	stages, melting := zones[0].stages, int64(meltingShare*float64(length))
	c.plan(melting, func(r *round) { r.to = r.from + (to-r.from)*meltingShare })
	if err := c.melt(zones); err != nil {
		return nil, err
	}
	scale := meanScale(stages)
	c.plan(length-melting, func(r *round) {
		r.to, r.wandering, r.heats = to, settlingWander, cooling{scale * settling.first, scale * settling.last}
	})
	return stages, c.anneal()
}

// melt moves a zone for each team from one end of its schedule to the other.
func (c *crew) melt(zones []*zone) error {
	for i, s := range zones[0].stages {
		if !c.before(s.progress) {
			continue
		}
		for _, z := range zones {
			z.advanceTo(i)
		}
		for c.before(s.progress) {
			if err := c.deal(s.molten, func(w *worker, h hand) { w.melt(zones[h.team], h, s.progress) }); err != nil {
				return err
			}
		}
	}
	for team, z := range zones {
		c.schedules[team] = z.schedule()
		c.offer(c.schedules[team])
	}
	return nil
}

// melt anneals some lanes of a zone until the step ends, or the round has got this far.
func (w *worker) melt(z *zone, h hand, progress float64) {
	w.load(z.open, z.settings, h.machines)
	w.enrol(z.jobs)
	for until := w.work + h.work; len(w.members) > 0 && !w.interrupted() && w.work < until && w.progress(h.round) < progress; w.count() {
		w.repeat(func() {
			j := w.nextMember()
			w.stir(j, z.heats[j])
			w.commit()
		})
	}
	for _, k := range h.machines {
		z.open[k] = append(z.open[k][:0], w.lanes[k].jobs...)
	}
}
