package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/jitsched/jitsched/schema"
)

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "schema instance|result",
		Short:     "Print the JSON Schema of the instance or the result file",
		Example:   "  jitsched schema instance > instance.schema.json",
		ValidArgs: []string{"instance", "result"},
		Args:      cobra.MatchAll(namedArgs("instance or result"), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			text := schema.Instance()
			if args[0] == "result" {
				text = schema.Result()
			}
			_, err := io.WriteString(cmd.OutOrStdout(), text)
			return err
		},
	}
}
