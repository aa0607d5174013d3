package problem_test

import (
	"fmt"
	"log"

	"github.com/jitsched/jitsched/problem"
)

// Describe an instance, and have a schedule that was made elsewhere checked against it.
func Example() {
	in := &problem.Instance{
		Machines: []problem.Machine{{ID: "lathe", Speed: new(2.0)}},
		Jobs: []problem.Job{
			{ID: "shaft", Processing: 8, Due: 4},
			{ID: "pin", Processing: 6, Due: 6, TardinessWeight: new(3.0)},
		},
		Setups: [][]float64{{0, 1}, {2, 0}},
	}
	plan, err := problem.ParseResult([]byte(`{"machines": [{"id": "lathe", "jobs": [
		{"id": "shaft", "start": 0, "end": 4},
		{"id": "pin", "start": 4, "end": 7}]}]}`))
	if err != nil {
		log.Fatal(err)
	}
	audit, err := problem.Check(in, plan)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", audit.Cost)
	for _, violation := range audit.Violations {
		fmt.Println(violation.Message)
	}
	// Output:
	// cost 3
	// job "pin" on machine "lathe" starts at 4, before its setup can end: the machine is free at 4 and the setup takes 1
}

// Every fault is reported at once.
func ExampleParseInstance() {
	_, err := problem.ParseInstance([]byte(`{
		"machines": [{"id": "M1", "sped": 2}],
		"jobs": [{"id": "J1", "processing": -6, "due": 29, "machines": ["M2"]}]}`))
	fmt.Println(err)
	// Output:
	// 3 faults:
	//   machine "M1": sped: unknown field; did you mean "speed"?
	//   job "J1": processing: may not be negative, but is -6
	//   job "J1": machines: there is no machine "M2"
}

func ExampleGenerate() {
	in, err := problem.Generate(problem.Class{Jobs: 40, Machines: 6, Tardiness: 0.2, Range: 0.6}, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, len(in.Jobs), *in.LearningRate)
	// Output: n40m6-t0.2-r0.6-s1 40 0.8
}
