package jitsched_test

import (
	"fmt"
	"log"

	"github.com/jitsched/jitsched"
)

func ExampleReadInstance() {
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
