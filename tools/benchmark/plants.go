package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"time"

	"github.com/jitsched/jitsched/heuristics"
	"github.com/jitsched/jitsched/problem"
)

// printPlants prints the rows of the instances that have no reference cost.
func (b *searchBench) printPlants(ctx context.Context, out io.Writer) error {
	for _, plant := range []struct {
		name   string
		within float64
	}{{"plant1000", 3}, {"plant10000", 10}} {
		if b.match.MatchString(plant.name) {
			if err := b.printPlant(ctx, out, plant.name, plant.within); err != nil {
				return err
			}
		}
	}
	return nil
}

// printPlant compares the cost of a long run with its own best after a sixth of the time, and
// with that of a run whose limit is that sixth.
func (b *searchBench) printPlant(ctx context.Context, out io.Writer, name string, within float64) error {
	const threads, mostMegabytes = 2, 500
	short, long, began := b.scaled(10), b.scaled(60), time.Now()
	in, err := loadInstance(filepath.Join(b.data, "large"), "large", name)
	if err != nil {
		return err
	}
	var first time.Duration
	var onTheWay float64
	e := entry{name: name, instance: in}
	final, err := b.solve(ctx, e, heuristics.Options{Seed: b.seed, Threads: threads, TimeLimit: long, OnImprove: func(s problem.Solution) {
		if elapsed := time.Since(began); first == 0 {
			first, onTheWay = elapsed, s.Cost
		} else if elapsed <= short {
			onTheWay = s.Cost
		}
	}})
	if err != nil {
		return err
	}
	alone, err := b.solve(ctx, e, heuristics.Options{Seed: b.seed, Threads: threads, TimeLimit: short})
	if err != nil {
		return err
	}
	// Sys never falls, so it bounds the peak from above.
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	megabytes, gapOnTheWay, gapAlone := memory.Sys/1e6, percentAbove(onTheWay, final.Cost), percentAbove(alone.Cost, final.Cost)
	printLine(out, name, long, threads,
		fmt.Sprintf("a first schedule within 1 s; under %d MB; the cost at %v s within %v%% of the last", mostMegabytes, short.Seconds(), within),
		fmt.Sprintf("%.2f s; %d MB; %+.2f%% on the way to %.0f, and %+.2f%% in a run of its own",
			first.Seconds(), megabytes, gapOnTheWay, final.Cost, gapAlone),
		first <= time.Second && megabytes < mostMegabytes && max(gapOnTheWay, gapAlone) <= within)
	return nil
}
