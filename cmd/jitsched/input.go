package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/jitsched/jitsched/internal/invalid"
	"github.com/jitsched/jitsched/problem"
)

// inputFlags are the flags that say how a command reads its files.
type inputFlags struct {
	cmd *cobra.Command // Where notices go.
}

// register adds the flags to a command.
func (f *inputFlags) register(cmd *cobra.Command) { f.cmd = cmd }

// instance reads and validates the instance at path.
func (f *inputFlags) instance(path string) (*problem.Instance, error) {
	return parseFile(path, problem.ParseInstance)
}

// result reads a result of the instance.
func (f *inputFlags) result(path string, _ *problem.Instance) (*problem.Result, error) {
	return parseFile(path, problem.ParseResult)
}

// paths lists every file that instance(path) reads, so that no output replaces one.
func (f *inputFlags) paths(path string) []string { return []string{path} }

func parseFile[T any](path string, parse func([]byte) (*T, error)) (*T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, invalid.Errorf("%w", err)
	}
	parsed, err := parse(data)
	if err != nil {
		return nil, invalid.Errorf("%s: %w", path, err)
	}
	return parsed, nil
}
