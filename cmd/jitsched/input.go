package main

import (
	"github.com/spf13/cobra"

	"github.com/jitsched/jitsched"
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
	return jitsched.ReadInstance(path, jitsched.ReadOptions{OnNotice: notifier(f.cmd)})
}

// result reads a result of the instance.
func (f *inputFlags) result(path string, in *problem.Instance) (*problem.Result, error) {
	return jitsched.ReadResult(path, in, jitsched.ReadOptions{OnNotice: notifier(f.cmd)})
}

// paths lists every file that instance(path) reads, so that no output replaces one.
func (f *inputFlags) paths(path string) []string { return []string{path} }
