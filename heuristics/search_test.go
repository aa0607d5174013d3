package heuristics_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/heuristics"
	"github.com/jitsched/jitsched/problem"
)

func threeJobs() *problem.Instance {
	return &problem.Instance{
		Machines: []problem.Machine{{ID: "M1"}},
		Jobs:     []problem.Job{{ID: "A", Processing: 5, Due: 4}, {ID: "B", Processing: 1, Due: 5}, {ID: "C", Processing: 1, Due: 3}},
	}
}

func ExampleSearch() {
	in, err := problem.Generate(problem.Class{Jobs: 8, Machines: 2, Tardiness: 0.2, Range: 0.6}, 1)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := heuristics.Search(context.Background(), in, heuristics.Options{Iterations: 200, Threads: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", solution.Cost)
	// Output: 64.14
}

func ExamplePolish() {
	solution, err := heuristics.Polish(context.Background(), threeJobs(), problem.Sequences{{1, 0, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Sequences, solution.Cost)
	// Output: [[2 0 1]] 6
}

func TestSearchAndPolishRefuseBadInput(t *testing.T) {
	twice := problem.Sequences{{0, 1, 1}}
	for want, options := range map[string]heuristics.Options{
		"the time limit may not be negative":       {TimeLimit: -time.Second},
		"iterations may not be negative":           {Iterations: -1},
		"threads must be from 1 to 1024":           {Threads: -1},
		"the target is NaN":                        {Target: math.NaN()},
		`start schedule 1: 2 faults:` + "\n  job ": {Starts: []problem.Sequences{twice}},
	} {
		_, err := heuristics.Search(t.Context(), threeJobs(), options)
		require.ErrorIs(t, err, problem.ErrInvalid, want)
		require.ErrorContains(t, err, want)
	}
	_, err := heuristics.Search(t.Context(), nil, heuristics.Options{})
	require.ErrorIs(t, err, problem.ErrInvalid)
	_, err = heuristics.Polish(t.Context(), threeJobs(), twice)
	assert.ErrorIs(t, err, problem.ErrInvalid)
}
