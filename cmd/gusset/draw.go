package main

import (
	"crypto/rand"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
)

func (a *app) drawCommand() *cobra.Command {
	var seed string
	cmd := &cobra.Command{
		Use:               "draw",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFamily,
		RunE: func(cmd *cobra.Command, args []string) error {
			family, err := openFamily(args[0])
			if err != nil {
				return err
			}
			if seed == "" {
				seed = rand.Text()[:8]
				a.warn(cmd, lang.M("check.drawn", seed))
			}
			v, err := variant.Draw(family, seed)
			if err != nil {
				return err
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), v.TOML())
			return err
		},
	}
	cmd.Flags().StringVar(&seed, "seed", "", "")
	return cmd
}
