package main

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/lang"
)

// adjustment holds the flags of adjust.
type adjustment struct {
	student, box, points, answer, comment, void, tolerance string
	give, undo, noCarried                                  bool
	given                                                  func(flag string) bool
}

func (a *app) adjustCommand() *cobra.Command {
	var flags grading
	var adj adjustment
	cmd := &cobra.Command{
		Use:  "adjust",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			adj.given = cmd.Flags().Changed
			e, err := a.openExam(args[0])
			if err != nil {
				return err
			}
			change, err := adj.change(e)
			if err != nil {
				return err
			}
			if change == nil {
				return a.listAdjustments(cmd, e)
			}
			var results *exam.Results
			err = e.Edit(cmd.Context(), func(ed *exam.Editor) error {
				var before, after []lang.Msg
				err := ed.Adjust(cmd.Context(), func(all *exam.Adjustments) {
					before = all.Describe()
					change(all)
					after = all.Describe()
				})
				if err != nil {
					return err
				}
				if adj.undo && len(after) == len(before) {
					return lang.M("commands.nothing_to_undo", quoted(args[0]))
				}
				in, graded, err := ed.Graded()
				if err != nil {
					return err
				}
				all := a.collect(cmd, ed, in)
				if !graded && all.Papers() == 0 && !e.Scanned() {
					return nil
				}
				if !flags.json {
					a.sayNew(cmd, "commands.recorded", after, before)
					if adj.undo {
						a.sayNew(cmd, "commands.undone", before, after)
					}
				}
				results, err = a.grade(cmd, ed, all, flags)
				return err
			})
			if err != nil {
				return err
			}
			if results == nil { // there is nothing to grade yet
				return a.listAdjustments(cmd, e)
			}
			return a.showResults(cmd, e, results, flags)
		},
	}
	f := cmd.Flags()
	f.StringVar(&adj.student, "student", "", "")
	f.StringVar(&adj.box, "box", "", "")
	f.StringVar(&adj.points, "points", "", "")
	f.StringVar(&adj.answer, "answer", "", "")
	f.StringVar(&adj.comment, "comment", "", "")
	f.StringVar(&adj.void, "void", "", "")
	f.BoolVar(&adj.give, "give", false, "")
	f.StringVar(&adj.tolerance, "tolerance", "", "")
	f.BoolVar(&adj.noCarried, "no-carried-credit", false, "")
	f.BoolVar(&adj.undo, "undo", false, "")
	flags.addFlags(cmd)
	cmd.MarkFlagsMutuallyExclusive("student", "void", "tolerance")
	return cmd
}

// sayNew prints the adjustments of one list that the other lacks.
func (a *app) sayNew(cmd *cobra.Command, key string, list, other []lang.Msg) {
	for _, line := range list {
		if !slices.ContainsFunc(other, func(old lang.Msg) bool { return reflect.DeepEqual(old, line) }) {
			a.say(cmd, key, line)
		}
	}
}

// only refuses any flag of an adjustment but those named.
func (adj adjustment) only(allowed string) error {
	for flag := range strings.FieldsSeq("box points answer comment give undo no-carried-credit") {
		if adj.given(flag) && !strings.Contains(allowed, flag) {
			return usageError{lang.M("commands.stray_flag", "--"+flag)}
		}
	}
	return nil
}

// change returns what the flags ask for, or nil if they ask for nothing.
func (adj adjustment) change(e *exam.Exam) (change func(*exam.Adjustments), err error) {
	if adj.given("box") {
		adj.box, err = e.Question(adj.box)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case adj.given("student"):
		return adj.override(e)
	case adj.given("void"):
		question, err := e.Question(adj.void)
		if err != nil {
			return nil, err
		}
		if adj.undo {
			return func(all *exam.Adjustments) { all.Unvoid(question) }, adj.only("undo give comment")
		}
		return func(all *exam.Adjustments) {
			all.SetVoid(exam.Void{Question: question, Give: adj.give, Comment: adj.comment})
		}, adj.only("give comment")
	case adj.given("tolerance"):
		percent, err := decimal("--tolerance", strings.TrimSuffix(adj.tolerance, "%"))
		if err != nil {
			return nil, err
		}
		if adj.undo {
			percent = 0
		} else if percent <= 0 || percent < 0.1 && !strings.HasSuffix(adj.tolerance, "%") {
			return nil, usageError{lang.M("commands.percent", adj.tolerance)}
		}
		return func(all *exam.Adjustments) {
			all.SetTolerance(exam.Tolerance{Question: adj.box, Tolerance: percent / 100})
		}, adj.only("box undo")
	}
	return nil, adj.only("")
}

func (adj adjustment) override(e *exam.Exam) (func(*exam.Adjustments), error) {
	s := e.Find(adj.student)
	if s == nil {
		return nil, lang.M("adjust.unknown_student", adj.student)
	}
	if adj.given("no-carried-credit") {
		return func(all *exam.Adjustments) { all.SetCarried(s.ID, adj.undo || !adj.noCarried) }, adj.only("no-carried-credit undo")
	}
	if !adj.undo && !adj.given("points") && !adj.given("answer") && !adj.given("comment") {
		return nil, usageError{lang.M("commands.no_change")}
	}
	points, err := decimal("--points", adj.points)
	if err != nil && adj.given("points") {
		return nil, err
	}
	return func(all *exam.Adjustments) {
		o := all.Override(s.ID, adj.box)
		if adj.given("answer") {
			o.Answer, o.Points = &adj.answer, nil
		}
		if adj.given("points") {
			o.Points = &points
		}
		if adj.given("comment") {
			o.Comment = adj.comment
		}
		if adj.undo {
			o = exam.Override{Student: s.ID, Box: adj.box}
		}
		all.SetOverride(o)
	}, adj.only("box points answer comment undo")
}

// decimal reads a flag's number, with either decimal mark.
func decimal(flag, text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil {
		return 0, usageError{lang.M("commands.not_a_number", flag, text)}
	}
	return x, nil
}

func (a *app) listAdjustments(cmd *cobra.Command, e *exam.Exam) error {
	all, err := e.Adjustments()
	if err != nil {
		return err
	}
	lines := all.Describe()
	if lines == nil {
		a.say(cmd, "commands.no_adjustments")
	}
	for _, line := range lines {
		fmt.Fprintln(cmd.OutOrStdout(), printable(line.In(a.language)))
	}
	return nil
}
