package evaluator_test

import (
	"fmt"
	"log"

	"github.com/jitsched/jitsched/evaluator"
	"github.com/jitsched/jitsched/problem"
)

func Example() {
	e, err := evaluator.New(&problem.Instance{
		Machines: []problem.Machine{{ID: "lathe"}},
		Jobs: []problem.Job{
			{ID: "A", Processing: 4, Due: 10},
			{ID: "B", Processing: 3, Due: 11, TardinessWeight: new(5.0)},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := e.Evaluate(problem.Sequences{{0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	// It is cheaper for A to be early than for B to be late.
	for _, job := range result.Machines[0].Jobs {
		fmt.Println(job.ID, "runs from", job.Start, "to", job.End)
	}
	fmt.Println("cost", result.Cost)
	// Output:
	// A runs from 4 to 8
	// B runs from 8 to 11
	// cost 2
}
