package heuristics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jitsched/jitsched/heuristics"
	"github.com/jitsched/jitsched/problem"
)

func ExampleGA() {
	in := &problem.Instance{
		Machines: []problem.Machine{{ID: "M1"}},
		Jobs: []problem.Job{
			{ID: "A", Processing: 4, Due: 9}, {ID: "B", Processing: 3, Due: 3}, {ID: "C", Processing: 3, Due: 5},
		},
	}
	params := heuristics.GAParams{Population: 20, Mutation: new(0.3)}
	solution, err := heuristics.GA(context.Background(), in, heuristics.Options{Seed: 1}, params)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Sequences, solution.Cost)
	// Output: [[1 2 0]] 2
}
