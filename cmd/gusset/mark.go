package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
)

// markedAnswer is one entry of mark --json.
type markedAnswer struct {
	Quantity  string          `json:"quantity"`
	Raw       string          `json:"raw"`
	ReadAs    string          `json:"read_as"`
	Verdict   marking.Verdict `json:"verdict"`
	Score     float64         `json:"score"`
	Diagnosis string          `json:"diagnosis"`
	Feedback  string          `json:"feedback"`
}

func (a *app) markCommand() *cobra.Command {
	var settings []string
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "mark",
		Args:              cobra.MinimumNArgs(2),
		ValidArgsFunction: completeFamily,
		RunE: func(cmd *cobra.Command, args []string) error {
			set, err := parseSettings(settings)
			if err != nil {
				return err
			}
			marked, err := a.mark(args[0], set, args[1:])
			if err != nil {
				return err
			}
			if asJSON {
				return writeJSON(cmd.OutOrStdout(), map[string]any{"answers": marked})
			}
			return a.printMarks(cmd.OutOrStdout(), marked)
		},
	}
	cmd.Flags().StringArrayVar(&settings, "set", nil, "")
	cmd.Flags().BoolVar(&asJSON, "json", false, "")
	return cmd
}

func (a *app) mark(file string, set map[string]string, args []string) ([]markedAnswer, error) {
	quantities, answers := make([]string, len(args)), make([]string, len(args))
	for i, arg := range args {
		quantity, answer, ok := strings.Cut(arg, "=")
		quantities[i], answers[i] = strings.TrimSpace(quantity), answer
		if !ok || quantities[i] == "" {
			return nil, usageError{lang.M("marking.argument", arg)}
		}
	}
	family, err := openFamily(file)
	if err != nil {
		return nil, err
	}
	m, err := family.Fixed(set)
	if err != nil {
		return nil, err
	}
	quantities, answers, err = marking.Spread(m, quantities, answers)
	if err != nil {
		return nil, lang.M("cli.in_file", family.Name, err)
	}
	ex, err := marking.Ask(m, quantities)
	if err != nil {
		return nil, lang.M("cli.in_file", family.Name, err)
	}
	marked := make([]markedAnswer, len(quantities))
	for i, r := range marking.Mark(ex, answers, marking.Rules{Language: a.language}) {
		marked[i] = markedAnswer{quantities[i], answers[i], r.Reading.Text, r.Verdict, r.Score, r.Diagnosis, r.Feedback.In(a.language)}
	}
	return marked, nil
}

func (a *app) printMarks(w io.Writer, marked []markedAnswer) error {
	var text strings.Builder
	width, total := 0, 0.0
	for _, m := range marked {
		width, total = max(width, len(m.Quantity)), total+m.Score
	}
	for _, m := range marked {
		fmt.Fprintf(&text, "%-*s  %s\n", width, m.Quantity, m.Feedback)
	}
	_, err := fmt.Fprintln(w, text.String()+lang.M("marking.total", total, len(marked)).In(a.language))
	return err
}
