// Package report shows a result to people: as text, as an SVG chart and as an offline HTML page.
package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/jitsched/jitsched/internal/inert"
	"github.com/jitsched/jitsched/problem"
)

// Text writes a table for each machine, then the cost, bound and status.
func Text(w io.Writer, _ *problem.Instance, result *problem.Result) error {
	var text strings.Builder
	for _, plan := range result.Machines {
		fmt.Fprintln(&text, inert.Line(plan.ID))
		for _, job := range plan.Jobs {
			fmt.Fprintf(&text, "  %s %.2f %.2f\n", inert.Line(job.ID), job.Start, job.End)
		}
	}
	fmt.Fprintf(&text, "cost %v, lower bound %v, %s\n", result.Cost, result.LowerBound, result.Status)
	_, err := io.WriteString(w, text.String())
	return err
}
