package jitsched_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/jitsched/jitsched"
	"github.com/jitsched/jitsched/problem"
)

func ExampleSolve() {
	in := &problem.Instance{
		Machines: []problem.Machine{{ID: "lathe"}, {ID: "old lathe", Speed: new(0.5)}},
		Jobs: []problem.Job{
			{ID: "shaft", Processing: 4, Due: 5},
			{ID: "flange", Processing: 3, Due: 5, TardinessWeight: new(4.0)},
			{ID: "pin", Processing: 2, Due: 6},
		},
	}
	result, err := jitsched.Solve(context.Background(), in, jitsched.Options{TimeLimit: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	// Output: optimal 4
}

func ExampleReadInstance() {
	in, err := jitsched.ReadInstance("testdata/pistons.xlsx", jitsched.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := jitsched.Solve(context.Background(), in, jitsched.Options{Method: jitsched.Exact})
	if err != nil {
		log.Fatal(err)
	}
	for _, placed := range result.Machines[0].Jobs {
		fmt.Printf("%s ends at %.2f, %.2f late\n", placed.ID, placed.End, placed.Tardiness)
	}
	// Output:
	// J1 ends at 18.00, 0.00 late
	// J3 ends at 30.00, 0.00 late
	// J5 ends at 42.64, 10.64 late
}

func ExampleReadInstance_csv() {
	in, err := jitsched.ReadInstance("testdata/pistons/jobs.csv", jitsched.ReadOptions{
		MachinesFile: "testdata/pistons/machines.csv",
		SetupsFile:   "testdata/pistons/setups.csv",
		LearningRate: 0.8,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(in.Jobs), "jobs on", len(in.Machines), "machines")
	// Output: 8 jobs on 3 machines
}
