package main

import (
	"fmt"
	"strings"
)

// searchRow is a row of the search's table: some instances of a set, a budget and a goal.
type searchRow struct {
	label, set string
	// names is a regular expression that picks the instances.
	names string
	// seconds is the budget. Zero stands for a tenth of the baseline's.
	seconds        float64
	threads, seeds int
	// stopEarly ends a run at the reference cost even if that is not the proven optimum.
	stopEarly bool
	goal      goal
}

var searchRows = []searchRow{
	{"paper72, num01 to num48", "paper72", `^num([0-3]\d|4[0-8])$`, 0.1, 1, 10, true, goal{reached: 100}},
	{"paper72, num49 to num72", "paper72", `^num(49|[5-7]\d)$`, 1, 1, 10, true, goal{reached: 90, meanGap: new(0.03)}},
	{"large, n100m4", "large", `^n100m4$`, 0, 1, 5, false, goal{belowMean: true}},
	{"large, n100m10", "large", `^n100m10$`, 0, 1, 5, false, goal{belowMean: true}},
	{"large, n200m10", "large", `^n200m10$`, 0, 1, 5, false, goal{belowMean: true}},
	{"large, n500m20", "large", `^n500m20$`, 0, 1, 5, false, goal{belowMean: true}},
	{"sourd, 50 and 90 jobs", "sourd", ``, 1, 2, 1, true, goal{reached: 95}},
	{"cicirello", "cicirello", ``, 10, 2, 1, true, goal{reached: 85, summedGap: new(0.1)}},
	{"pessoa, 40 jobs", "pessoa", `^wt40-`, 5, 2, 1, true, goal{reached: 100}},
	{"pessoa, 100 jobs", "pessoa", `^wt100-`, 5, 2, 1, true, goal{summedGap: new(0.02)}},
	{"orlib-wt", "orlib-wt", ``, 1, 1, 1, true, goal{reached: 98}},
	{"orlib-cdd, 10 and 100 jobs", "orlib-cdd", `^sch100?-`, 1, 1, 1, true, goal{reached: 98}},
	{"orlib-cdd, 1,000 jobs", "orlib-cdd", `^sch1000-`, 10, 1, 1, true, goal{reached: 98}},
	{"perez-gonzalez", "perez-gonzalez", ``, 1, 1, 1, true, goal{reached: 98}},
}

func (r searchRow) budget(e entry) float64 {
	if r.seconds == 0 {
		return e.figures["seconds"] / 10
	}
	return r.seconds
}

// tally sums up runs against their references.
type tally struct {
	runs, reached         int
	cost, reference, gaps float64
}

func (t *tally) add(cost, reference float64) {
	t.runs, t.cost, t.reference = t.runs+1, t.cost+cost, t.reference+reference
	if cost <= reference+referenceRounding {
		t.reached++
	} else {
		// Beating one reference makes up for missing no other.
		t.gaps += percentAbove(cost, reference)
	}
}

// percentAbove counts a reference under 1 as 1, since some are 0.
func percentAbove(cost, reference float64) float64 {
	return 100 * (cost - reference) / max(1, reference)
}

// goal is what a row must achieve. Figures are percentages, and each part is optional.
type goal struct {
	reached            int
	meanGap, summedGap *float64
	belowMean          bool
}

func (g goal) String() string {
	var parts []string
	if g.reached > 0 {
		parts = append(parts, fmt.Sprintf("the reference or better in %d%% of runs", g.reached))
	}
	if g.meanGap != nil {
		parts = append(parts, fmt.Sprintf("mean gap at most %v%%", *g.meanGap))
	}
	if g.summedGap != nil {
		parts = append(parts, fmt.Sprintf("summed cost within %v%%", *g.summedGap))
	}
	if g.belowMean {
		parts = append(parts, "mean cost at most the annealer's")
	}
	return strings.Join(parts, "; ")
}

func (g goal) judge(t tally) (measured string, met bool) {
	runs := float64(t.runs)
	if g.belowMean {
		return fmt.Sprintf("%.2f against %.2f", t.cost/runs, t.reference/runs), t.cost <= t.reference
	}
	measured, met = fmt.Sprintf("%d of %d runs", t.reached, t.runs), 100*t.reached >= g.reached*t.runs
	if g.meanGap != nil {
		measured += fmt.Sprintf("; mean gap %.4f%%", t.gaps/runs)
		met = met && t.gaps/runs <= *g.meanGap
	}
	if g.summedGap != nil {
		gap := percentAbove(t.cost, t.reference)
		measured += fmt.Sprintf("; summed cost %+.4f%%", gap)
		met = met && gap <= *g.summedGap
	}
	return measured, met
}
