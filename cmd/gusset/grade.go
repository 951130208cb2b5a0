package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// grading holds the flags that grade and adjust share.
type grading struct{ noPDF, json bool }

func (g *grading) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&g.noPDF, "no-pdf", false, "")
	cmd.Flags().BoolVar(&g.json, "json", false, "")
}

func (a *app) gradeCommand() *cobra.Command {
	var (
		flags        grading
		tableOptions table.Options
		add          bool
	)
	cmd := &cobra.Command{
		Use:  "grade",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			e, err := a.openExam(args[0])
			if err != nil {
				return err
			}
			more, err := e.LoadAnswers(args[1:], tableOptions)
			if err != nil {
				return err
			}
			a.warnAll(cmd, more.Notes)
			var results *exam.Results
			err = e.Edit(cmd.Context(), func(ed *exam.Editor) (err error) {
				var in exam.Input
				var graded bool
				if len(args) == 1 || add {
					in, graded, err = ed.Graded()
					if err != nil {
						return err
					}
				}
				in.Add(more)
				all := a.collect(cmd, ed, in)
				if !graded && len(args) == 1 && all.Papers() == 0 && !e.Scanned() {
					return usageError{lang.M("commands.not_graded", args[0])}
				}
				results, err = a.grade(cmd, ed, all, flags)
				return err
			})
			if err != nil {
				return err
			}
			return a.showResults(cmd, e, results, flags)
		},
	}
	flags.addFlags(cmd)
	cmd.Flags().BoolVar(&add, "add", false, "")
	tableFlags(cmd, &tableOptions)
	return cmd
}

// openExam opens an exam's folder, and takes its language unless --lang gave one.
func (a *app) openExam(dir string) (*exam.Exam, error) {
	e, err := exam.Open(dir)
	if err == nil {
		a.language = cmp.Or(a.language, e.Language)
	}
	return e, err
}

// collect adds what was handed in on the site, so that a command gives the same marks as the site.
func (a *app) collect(cmd *cobra.Command, ed *exam.Editor, in exam.Input) *site.Collected {
	all, err := site.Collect(ed, in)
	if err != nil {
		a.warnAll(cmd, []lang.Msg{lang.M("serve.not_collected", err)})
	} else if all.Papers() > 0 {
		a.warn(cmd, lang.M("serve.collected", all.Database, all.Papers()))
	}
	a.warnAll(cmd, all.Notes[len(in.Notes):])
	return all
}

func (a *app) grade(cmd *cobra.Command, ed *exam.Editor, in *site.Collected, flags grading) (*exam.Results, error) {
	if os.Getenv("GOMEMLIMIT")+os.Getenv("GOGC") == "" {
		// Marking makes much garbage, and keeps about 16 kB a student: collect seldom, within a bound.
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(400<<20 + 16<<10*int64(len(ed.Exam.Students)))
	}
	bar := a.progressBar(cmd, "commands.marking")
	results, err := ed.Grade(cmd.Context(), in.Input, exam.Output{Language: a.language, NoPDF: flags.noPDF, NoFeedback: !flags.json, Progress: bar.set})
	bar.clear()
	if err == nil {
		err = in.Graded()
	}
	if err != nil {
		return nil, err
	}
	a.warnAll(cmd, results.Report.Notes[len(in.Notes):])
	return results, nil
}

// showResults is called once the folder is free again, since a pager may take its time to read.
func (a *app) showResults(cmd *cobra.Command, e *exam.Exam, results *exam.Results, flags grading) error {
	if flags.json {
		a.listFindings(cmd.ErrOrStderr(), results)
		return results.WriteJSON(cmd.OutOrStdout())
	}
	a.sayGraded(cmd, e, results, flags.noPDF)
	return nil
}

func (a *app) sayGraded(cmd *cobra.Command, e *exam.Exam, results *exam.Results, noPDF bool) {
	s := results.Report.Spread
	if s.Count == 0 {
		a.say(cmd, "report.nobody")
	} else {
		a.say(cmd, "commands.graded", s.Count, len(e.Students), math.Round(100*s.Mean)/100, e.Total, s.Lowest, s.Highest)
	}
	a.listFindings(cmd.OutOrStdout(), results)
	files := []entry{{exam.GradesXLSX, "commands.file_grades"}, {exam.MoodleFile, "commands.file_moodle"}}
	if !noPDF {
		files = append(files, entry{exam.MarkedDir + "/", "commands.file_marked"}, entry{exam.ReportFile, "commands.file_report"})
	}
	a.listFiles(cmd, e.Dir, append(files, entry{exam.AdjustmentsFile, "commands.file_adjustments"}))
	fmt.Fprintf(cmd.OutOrStdout(), "\n%s\n", e.MoodleAdvice().In(a.language))
}

// listFindings prints what the teacher should look at.
func (a *app) listFindings(w io.Writer, results *exam.Results) {
	section := func(key string, most, count int, line func(i int) lang.Msg) {
		if count > 0 {
			fmt.Fprintf(w, "\n%s\n", lang.M(key, count).In(a.language))
		}
		for i := range min(count, most) {
			fmt.Fprintln(w, " ", printable(line(i).In(a.language)))
		}
		if count > most {
			fmt.Fprintln(w, " ", lang.M("report.more", count-most).In(a.language))
		}
	}
	const screenful = 40
	r := &results.Report
	section("commands.absent", screenful, len(r.Absent), func(i int) lang.Msg { return r.Absent[i].Msg() })
	section("commands.review", screenful, len(r.Review), func(i int) lang.Msg { return r.Review[i].Msg() })
	section("commands.copies", math.MaxInt, len(r.Copies), func(i int) lang.Msg { return r.Copies[i].Msg() })
	section("commands.changes", math.MaxInt, len(results.Changes), func(i int) lang.Msg { return results.Changes[i].Msg() })
}
