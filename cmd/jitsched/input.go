package main

import (
	"github.com/spf13/cobra"

	"github.com/jitsched/jitsched"
	"github.com/jitsched/jitsched/problem"
)

// inputFlags are the flags that say how a command reads its files.
type inputFlags struct {
	cmd     *cobra.Command // Where notices go.
	options jitsched.ReadOptions
}

// register adds the flags to a command.
func (f *inputFlags) register(cmd *cobra.Command) {
	f.cmd, f.options.OnNotice = cmd, notifier(cmd)
	cmd.Flags().StringVar(&f.options.Format, "format", "", "`NAME` of the instance's format")
	cmd.Flags().IntVar(&f.options.Machines, "machines", 0, "number of machines")
	cmd.Flags().IntVar(&f.options.Jobs, "jobs", 0, "number of jobs, for orlib-wt")
	cmd.Flags().Float64Var(&f.options.DueFraction, "due-fraction", 0, "common due date of orlib-cdd")
}

// instance reads and validates the instance at path.
func (f *inputFlags) instance(path string) (*problem.Instance, error) {
	return jitsched.ReadInstance(path, f.options)
}

// result reads a result of the instance.
func (f *inputFlags) result(path string, in *problem.Instance) (*problem.Result, error) {
	return jitsched.ReadResult(path, in, f.options)
}

// paths lists every file that instance(path) reads, so that no output replaces one.
func (f *inputFlags) paths(path string) []string { return []string{path} }
