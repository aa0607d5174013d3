package main

import (
	"os"

	"github.com/jitsched/jitsched/internal/atomicfile"
	"github.com/jitsched/jitsched/internal/invalid"
)

// checkOutput refuses, before any work is done, a path that cannot be written or that is one of
// the inputs under any name. Write the file with package atomicfile.
func checkOutput(path string, inputs ...string) error {
	if output, err := os.Stat(path); err == nil && output.Mode().IsRegular() {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, output) {
				return invalid.Errorf("cannot write %s: it would replace the input %s; choose another name", path, name)
			}
		}
	}
	if err := atomicfile.Check(path); err != nil {
		return invalid.Errorf("%w", err)
	}
	return nil
}
