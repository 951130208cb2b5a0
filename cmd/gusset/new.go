package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/starter"
)

func (a *app) newCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:               "new",
		ValidArgsFunction: completeFamily,
		RunE: func(cmd *cobra.Command, args []string) error {
			exam := len(args) > 0 && args[0] == "exam"
			if exam || len(args) > 0 && args[0] == "family" {
				args = args[1:]
			}
			var entries []banks.Entry
			var own []string
			for i, arg := range args {
				entry, inBank := banks.Get(arg)
				switch {
				case inBank:
					entries = append(entries, entry)
				case exam && exists(arg) && (i < len(args)-1 || out != ""):
					if _, err := openFamily(arg); err != nil {
						return err
					}
					entries, own = append(entries, banks.Entry{ID: arg}), append(own, arg)
				case filepath.Ext(arg) == "" && strings.Contains(arg, "/") && !filepath.IsAbs(arg):
					return banks.Unknown(arg)
				case out != "":
					return usageError{lang.M("starter.one-file")}
				case filepath.Ext(arg) == "":
					out = arg + ".toml"
				default:
					out = arg
				}
			}
			if exam && entries == nil {
				for _, id := range starter.FirstExam {
					entries = append(entries, banks.Entry{ID: id})
				}
			}
			var from []starter.Entry
			for _, entry := range entries {
				start := starter.Entry{ID: entry.ID, Source: entry.Source, IsExam: entry.IsExam()}
				if slices.Contains(own, entry.ID) {
					start.ID, start.IsExam = pathFrom(filepath.Dir(out), entry.ID), false
				}
				if exam && !start.IsExam {
					family, err := openFamily(entry.ID)
					if err == nil {
						start.Minutes, err = variant.FamilyMinutes(family)
					}
					if err != nil {
						return err
					}
				}
				from = append(from, start)
			}
			text, err := starter.From(from, exam, a.language)
			if err != nil {
				return err
			}
			if out != "" {
				if err := starter.Create(out, text); err != nil {
					return err
				}
				text = lang.M("starter.created", out).In(a.language) + "\n"
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), text)
			return err
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "", "")
	return cmd
}

// pathFrom returns the path of a family as an exam file in dir must give it.
func pathFrom(dir, family string) string {
	from, _ := filepath.Abs(dir)
	path, _ := filepath.Abs(family)
	if relative, err := filepath.Rel(from, path); err == nil {
		path = relative
	}
	path = filepath.ToSlash(path)
	if (banks.Entry{ID: path}).IsExam() {
		return "./" + path
	}
	return path
}
