package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

// listed is a line of the list.
type listed struct {
	ID      string   `json:"id"`
	Kind    string   `json:"kind"`
	Title   string   `json:"title"`
	Topic   string   `json:"topic,omitempty"`
	Methods []string `json:"methods,omitempty"`
	Level   int      `json:"level,omitempty"`
}

func (a *app) listCommand() *cobra.Command {
	var topic, method, kind string
	var level int
	var onlyExams, asJSON bool
	cmd := &cobra.Command{
		Use:  "list",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			word := strings.ToLower(strings.Join(args, ""))
			families, exams := []listed{}, []listed{}
			for _, entry := range banks.List() {
				h, err := spec.ReadHeading(entry.ID, entry.Source)
				if err != nil {
					return err
				}
				line := listed{entry.ID, string(h.Kind), h.Title.In(a.language), h.Tags.Topic, h.Tags.Methods, h.Tags.Level}
				switch {
				case topic != "" && topic != line.Topic, kind != "" && kind != line.Kind, level != 0 && level != line.Level,
					method != "" && !slices.Contains(line.Methods, method),
					!strings.Contains(strings.ToLower(line.ID+" "+line.Title), word):
				case entry.IsExam():
					line.Kind = "exam"
					exams = append(exams, line)
				case !onlyExams:
					families = append(families, line)
				}
			}
			switch {
			case asJSON && onlyExams:
				return writeJSON(cmd.OutOrStdout(), exams)
			case asJSON:
				return writeJSON(cmd.OutOrStdout(), families)
			case len(families)+len(exams) == 0:
				a.warn(cmd, lang.M("check.list-empty"))
			}
			return a.writeList(cmd.OutOrStdout(), families, exams)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&topic, "topic", "", "")
	flags.StringVar(&method, "method", "", "")
	flags.StringVar(&kind, "kind", "", "")
	flags.IntVar(&level, "level", 0, "")
	flags.BoolVar(&onlyExams, "exams", false, "")
	flags.BoolVar(&asJSON, "json", false, "")
	return cmd
}

func (a *app) writeList(w io.Writer, families, exams []listed) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(cells ...string) { fmt.Fprintln(table, strings.Join(cells, "\t")) }
	if len(families) > 0 {
		row(lang.M("check.list-head").In(a.language))
	}
	for _, f := range families {
		row(f.ID, f.Kind, strconv.Itoa(f.Level), strings.Join(f.Methods, ","), f.Title)
	}
	if len(families) > 0 && len(exams) > 0 {
		row("\n" + lang.M("check.list-exams").In(a.language))
	}
	for _, e := range exams {
		row(e.ID, e.Title)
	}
	return table.Flush()
}
