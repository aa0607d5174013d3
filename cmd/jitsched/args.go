package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// namedArgs is cobra.ExactArgs with errors that name what is missing. A last name that ends in
// "..." stands for one or more.
func namedArgs(names ...string) cobra.PositionalArgs {
	open := len(names) > 0 && strings.HasSuffix(names[len(names)-1], "...")
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s", strings.TrimSuffix(strings.Join(names[len(args):], " and "), "..."))
		case len(args) > len(names) && !open:
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// completeFlag makes the shell offer these values for a flag, and no file names.
func completeFlag[S ~string](cmd *cobra.Command, flag string, values ...S) {
	choices := make([]string, len(values))
	for i, value := range values {
		choices[i] = string(value)
	}
	// This fails only for a flag that does not exist or is completed twice.
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err)
	}
}
