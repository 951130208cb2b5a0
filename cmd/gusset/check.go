package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/check"
	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/lang"
)

func (a *app) checkCommand() *cobra.Command {
	const maxCount = 100_000
	var o tryout.Options
	var pdf string
	cmd := &cobra.Command{
		Use:               "check",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeFamily,
		RunE: func(cmd *cobra.Command, args []string) error {
			if o.Count < 1 || o.Count > maxCount {
				return usageError{lang.M("check.count", maxCount)}
			}
			if pdf != "" {
				o.Samples = check.ContactFigures
			}
			var reports []*tryout.Report
			failed := 0
			for _, arg := range args {
				check.File(cmd.Context(), arg, o, func(r *tryout.Report) {
					reports = append(reports, r)
					if cmd.Context().Err() != nil {
						return
					}
					fmt.Fprint(cmd.OutOrStdout(), r.Text(a.language))
					if r.Faults != nil {
						failed++
					}
					if r.Refusal != nil {
						fmt.Fprintln(cmd.ErrOrStderr(), "gusset:", legible(lang.Explain(r.Refusal, a.language)))
					}
					for _, unused := range r.Unused {
						a.warn(cmd, lang.M("check.warning", unused))
					}
					if r.Warning != nil {
						a.warn(cmd, lang.M("check.warning", r.Warning))
					}
				})
				if err := cmd.Context().Err(); err != nil {
					return err
				}
			}
			if sheet := check.ContactSheet(reports, a.language); sheet.Blocks != nil {
				file, err := sheet.PDF()
				if err == nil {
					err = atomicfile.WriteFile(pdf, file)
				}
				if err != nil {
					return err
				}
			}
			if failed > 0 {
				return lang.M("check.failures", failed, len(reports))
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&o.Method, "method", "", "")
	flags.IntVar(&o.Count, "count", 200, "")
	flags.StringVar(&o.Seed, "seed", "1", "")
	flags.StringVar(&pdf, "pdf", "", "")
	return cmd
}
