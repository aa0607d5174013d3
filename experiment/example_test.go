package experiment_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/jitsched/jitsched/experiment"
	"github.com/jitsched/jitsched/problem"
)

// This runs GA, SA and PSO twice on each of the paper's first three classes.
func Example() {
	dir, err := os.MkdirTemp("", "study")
	check(err)
	defer os.RemoveAll(dir)

	plan := experiment.Plan{Runs: 2}
	for _, class := range problem.PaperClasses()[:3] {
		in, err := problem.Generate(class, 1)
		check(err)
		plan.Instances = append(plan.Instances, in)
	}
	check(experiment.Create(dir, plan))
	check(experiment.Run(context.Background(), dir, experiment.Shard{}, experiment.Options{}))

	summary, err := experiment.Report(filepath.Join(dir, "report"), experiment.Sources{Runs: []string{dir}})
	check(err)
	fmt.Println(strings.Split(summary, "\n\n")[1])
	// Output: The study has 18 runs of 3 methods on 3 instances, 0 with a proven optimum.
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
