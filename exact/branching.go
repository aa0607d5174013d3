package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/jitsched/jitsched/internal/model"
)

// question is a yes-or-no question about a schedule: does the job run on a machine of group
// `other` or, for an arc, straight before job `other`? Once a mix answers every such question
// clearly, each job has one group and one successor, and the mix is a schedule.
type question struct {
	arc        bool
	job, other int
}

// decision is the answer that a branch takes.
type decision struct {
	question
	yes bool
}

func (d decision) allowsJob(group, job int) bool {
	return d.arc || job != d.job || (group == d.other) == d.yes
}

func (d decision) allowsArc(from, to int) bool {
	switch {
	case !d.arc:
		return true
	case d.yes:
		return (from == d.job) == (to == d.other)
	}
	return from != d.job || to != d.other
}

func (d decision) bars(c *column) bool {
	previous := model.None
	for _, j := range c.Jobs {
		if !d.allowsJob(c.group, int(j)) || !d.allowsArc(previous, int(j)) {
			return true
		}
		previous = int(j)
	}
	return !d.allowsArc(previous, model.None)
}

// rules are a node's decisions as they bear on one group.
type rules struct {
	decisions []decision
	group     int
}

func (r rules) AllowsJob(job int) bool {
	return !slices.ContainsFunc(r.decisions, func(d decision) bool { return !d.allowsJob(r.group, job) })
}

func (r rules) AllowsArc(from, to int) bool {
	return !slices.ContainsFunc(r.decisions, func(d decision) bool { return !d.allowsArc(from, to) })
}

// openQuestions returns the questions that a mix leaves open, the most open first, and as many
// about groups as about arcs.
func openQuestions(columns []*column, shares []float64, limit int) (open []question) {
	yes := map[question]float64{}
	var asked []question
	count := func(q question, share float64) {
		if _, known := yes[q]; !known {
			asked = append(asked, q)
		}
		yes[q] += share
	}
	for i, c := range columns {
		for r := 0; r < len(c.Jobs) && shares[i] > 0; r++ {
			count(question{job: int(c.Jobs[r]), other: c.group}, shares[i])
			if r > 0 {
				count(question{arc: true, job: int(c.Jobs[r-1]), other: int(c.Jobs[r])}, shares[i])
			}
		}
	}
	doubt := func(q question) float64 { return min(yes[q], 1-yes[q]) }
	slices.SortStableFunc(asked, func(a, b question) int { return cmp.Compare(doubt(b), doubt(a)) })
	taken := map[bool]int{}
	for _, q := range asked {
		if doubt(q) > integrality && taken[q.arc] < limit/2 {
			open = append(open, q)
			taken[q.arc]++
		}
	}
	return open
}

// chooseQuestion returns the question whose two answers raise the master's objective most (strong branching).
func (t *tree) chooseQuestion(ctx context.Context, open []question, objective float64) (question, error) {
	gap := max(t.best.Cost-objective, rounding*t.best.Cost)
	chosen, bestScore := open[0], math.Inf(-1)
	for _, q := range open {
		score := 1.0
		for _, yes := range []bool{false, true} {
			raised, err := t.master.objectiveWithout(ctx, decision{q, yes}.bars)
			if err != nil {
				return q, err
			}
			score *= max(1e-4, min(1, (raised-objective)/gap))
		}
		if score > bestScore {
			chosen, bestScore = q, score
		}
		if score == 1 {
			break // Both branches look closed.
		}
	}
	return chosen, nil
}
