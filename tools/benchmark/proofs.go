package main

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/jitsched/jitsched"
	"github.com/jitsched/jitsched/problem"
)

// proofRow is a row of the proofs' table: the instances of a set that a pattern picks, and their time limit.
type proofRow struct {
	label, set, names string
	limit             time.Duration
}

const generatedSet = "generated"

var proofRows = []proofRow{
	{"paper72, 6 to 16 jobs", "paper72", `^num([0-3]\d|4[0-8])$`, time.Minute},
	{"paper72, 30 and 40 jobs", "paper72", `^num(49|[5-7]\d)$`, time.Minute},
	{"generated, 60 jobs on 8 machines", generatedSet, ``, 10 * time.Minute},
	{"large, n100m10", "large", `^n100m10$`, 5 * time.Minute},
	{"pessoa, 40 jobs", "pessoa", `^wt40-`, time.Minute},
	{"sourd, 50 jobs", "sourd", `^sks5`, time.Minute},
	{"perez-gonzalez", "perez-gonzalez", ``, time.Minute},
	{"orlib-cdd, 10 jobs", "orlib-cdd", `^sch10-`, time.Minute},
	{"orlib-wt, 40 jobs", "orlib-wt", `^wt40-`, time.Second},
	{"cicirello", "cicirello", ``, time.Second},
	{"pessoa, 100 jobs", "pessoa", `^wt100-`, time.Second},
	{"sourd, 90 jobs", "sourd", `^sks9`, time.Second},
}

// proofBench is one run of the proofs subcommand.
type proofBench struct {
	selection
	threads int
}

func newProofsCommand() *cobra.Command {
	bench := &proofBench{}
	command := bench.command("proofs", "Print what the exact method proves, and hold it against the known optima", proofSets(), bench.print)
	command.Flags().IntVar(&bench.threads, "threads", 2, "the cores for each proof")
	return command
}

func proofSets() (sets []string) {
	for _, row := range proofRows {
		sets = append(sets, row.set)
	}
	return slices.Compact(slices.Sorted(slices.Values(sets)))
}

func (b *proofBench) print(ctx context.Context, out io.Writer) error {
	fmt.Fprintln(out, "| instances | limit | proven | median time | longest proof | largest gap left |\n|---|---|---|---|---|---|")
	for _, row := range proofRows {
		if slices.Contains(b.sets, row.set) {
			if err := b.printRow(ctx, out, row); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *proofBench) printRow(ctx context.Context, out io.Writer, row proofRow) error {
	entries, err := b.load(row)
	if err != nil || len(entries) == 0 {
		return err
	}
	limit := time.Duration(float64(row.limit) * b.scale)
	var seconds []float64
	proven, longest, widest := 0, 0.0, 0.0
	for _, e := range entries {
		result, err := b.prove(ctx, e, limit)
		if err != nil {
			return err
		}
		if result.Status == problem.Optimal {
			proven, longest = proven+1, max(longest, result.Seconds)
		}
		seconds, widest = append(seconds, result.Seconds), max(widest, result.Gap())
	}
	slices.Sort(seconds)
	median := (seconds[(len(seconds)-1)/2] + seconds[len(seconds)/2]) / 2
	longestProof := "none"
	if proven > 0 {
		longestProof = fmt.Sprintf("%.2f s", longest)
	}
	fmt.Fprintf(out, "| %s | %v s | %d of %d | %.2f s | %s | %.2f%% |\n",
		row.label, limit.Seconds(), proven, len(entries), median, longestProof, 100*widest)
	return nil
}

func (b *proofBench) load(row proofRow) (entries []entry, err error) {
	if row.set != generatedSet {
		names := regexp.MustCompile(row.names)
		return loadSet(b.data, row.set, func(name string) bool { return names.MatchString(name) && b.match.MatchString(name) })
	}
	// The paper's first six classes hold its six pairs of due date factors.
	for _, class := range problem.PaperClasses()[:6] {
		class.Name, class.Jobs, class.Machines = "", 60, 8
		in, err := problem.Generate(class, 1)
		if err != nil {
			return nil, err
		}
		if b.match.MatchString(in.Name) {
			entries = append(entries, entry{name: in.Name, instance: in})
		}
	}
	return entries, nil
}

// prove runs the exact method, and fails if the result contradicts anything that is known.
func (b *proofBench) prove(ctx context.Context, e entry, limit time.Duration) (*problem.Result, error) {
	result, err := jitsched.Solve(ctx, e.instance, jitsched.Options{
		Method: jitsched.Exact, TimeLimit: limit, Seed: 1, Threads: b.threads,
		OnNotice: func(text string) { fmt.Fprintf(b.log, "%s: %s\n", e.name, text) },
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", e.name, err)
	}
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	fmt.Fprintf(b.log, "%s: %s, cost %.6f, bound %.6f in %.3f s\n", e.name, result.Status, result.Cost, result.LowerBound, result.Seconds)
	switch {
	case e.figures != nil && result.LowerBound > e.reference+referenceRounding:
		return nil, fmt.Errorf("%s: the bound %v is above the known cost, %v", e.name, result.LowerBound, e.reference)
	case result.Cost < e.figures["lower_bound"]-referenceRounding:
		return nil, fmt.Errorf("%s: the cost %v is below the known bound, %v", e.name, result.Cost, e.figures["lower_bound"])
	}
	return result, e.audit(result)
}
