package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

type solveFlags struct {
	engine.Options
	settings         []string
	pdf              string
	steps, all, json bool
}

func (a *app) solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:               "solve",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFamily,
		RunE: func(cmd *cobra.Command, args []string) error {
			set, err := parseSettings(f.settings)
			if err != nil {
				return err
			}
			family, err := openFamily(args[0])
			if err != nil {
				return err
			}
			m, drawn, err := variant.ToSolve(family, set)
			if err != nil {
				return err
			}
			if drawn {
				a.warn(cmd, lang.M("solve.drawn"))
			}
			if err := a.solve(cmd, f, family, m); err != nil {
				return lang.M("cli.in_file", family.Name, err)
			}
			if len(set) > 0 { // other values make another model, which the file says nothing of
				return nil
			}
			for _, fault := range tryout.Objections(cmd.Context(), family) {
				a.warn(cmd, lang.M("check.warning", lang.M("solve.check_refuses", legible(lang.Explain(fault, a.language)))))
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.steps, "steps", false, "")
	flags.StringVar(&f.Method, "method", "", "")
	flags.StringVar(&f.pdf, "pdf", "", "")
	flags.StringArrayVar(&f.settings, "set", nil, "")
	flags.StringSliceVar(&f.Ask, "ask", nil, "")
	flags.BoolVar(&f.all, "all", false, "")
	flags.BoolVar(&f.Numeric, "numeric", false, "")
	flags.BoolVar(&f.json, "json", false, "")
	_ = cmd.RegisterFlagCompletionFunc("method", cobra.FixedCompletions(engine.MethodNames(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func (a *app) solve(cmd *cobra.Command, f solveFlags, family *spec.Family, m *model.Model) error {
	out := cmd.OutOrStdout()
	var expected []string
	for _, e := range family.Expect {
		expected = append(expected, e.Quantity)
	}
	if f.steps && !f.json || f.pdf != "" {
		ex, own, err := f.Worked(m, expected)
		if err != nil {
			return err
		}
		correction := sheet.Solution(sheet.Exercise{Exercise: ex, Unmarked: !own}, a.language)
		if f.pdf != "" {
			pdf, err := correction.PDF()
			if err != nil {
				return err
			}
			if err := atomicfile.WriteFile(f.pdf, pdf); err != nil {
				return err
			}
		}
		if f.steps && !f.json {
			_, err := io.WriteString(out, page.Text(correction.Blocks, a.language, columns(out)))
			return err
		}
	}
	listing, err := engine.List(m, f.Options)
	if err != nil {
		return err
	}
	if !f.json && !f.all && f.Ask == nil {
		listing.KeepMain(m, expected)
	}
	for _, note := range listing.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "gusset:", typeset.UnicodeRich(lang.Word(note, a.language), a.language))
	}
	if f.json {
		return writeJSON(out, listing)
	}
	_, err = fmt.Fprint(out, sheet.Listing(listing, a.language, columns(out)))
	return err
}
