package main

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

func (a *app) generateCommand() *cobra.Command {
	var (
		order        exam.Order
		dir, roster  string
		gift         exam.Gift
		count        int
		tableOptions table.Options
	)
	cmd := &cobra.Command{
		Use: "generate",
		RunE: func(cmd *cobra.Command, args []string) error {
			var err error
			var notes []lang.Msg
			if cmd.Flags().Changed("give") {
				order.Give = &gift
			}
			if cmd.Flags().Changed("count") {
				order.Class, err = exam.Numbered(count)
				if err != nil {
					return usageError{lang.M("exam.text", err)}
				}
			}
			order.Language = a.language
			_, unissued := os.Stat(filepath.Join(args[0], exam.LockFile))
			if unissued == nil {
				dir = cmp.Or(dir, args[0])
			}
			if dir == "" {
				return usageError{lang.M("commands.no_folder")}
			}
			load := exam.Load
			if unissued == nil {
				load = a.issuedSource
			}
			source, err := load(args[0])
			if err != nil {
				return err
			}
			a.language = cmp.Or(a.language, source.Spec.Language)
			if cmd.Flags().Changed("roster") {
				file, err := table.Load(roster)
				if err != nil {
					return err
				}
				order.Class, notes, err = table.ReadClass(file, tableOptions)
				if err != nil {
					return err
				}
			}
			bar := a.progressBar(cmd, "commands.generating")
			order.Progress = bar.set
			issued, err := exam.Generate(cmd.Context(), source, dir, order)
			bar.clear()
			if err != nil {
				return err
			}
			a.warnAll(cmd, append(notes, issued.Notes...))
			a.sayIssued(cmd, issued, order.NoPDF)
			switch {
			case order.Give != nil:
				a.say(cmd, "paper.given", gift.Spare, gift.To.ID, quoted(dir))
			case issued.Spec.HandIn.Scanned():
				a.say(cmd, "paper.next_scan", quoted(dir))
			default:
				a.say(cmd, "commands.next_grade", quoted(dir), quoted(inFolder(dir, exam.AnswersXLSX)))
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&dir, "out", "o", "", "")
	flags.StringVar(&roster, "roster", "", "")
	flags.IntVar(&count, "count", 0, "")
	flags.StringVar(&order.Seed, "seed", "", "")
	flags.BoolVar(&order.NoPDF, "no-pdf", false, "")
	flags.BoolVar(&order.Update, "update", false, "")
	flags.BoolVar(&order.Replace, "replace", false, "")
	flags.IntVar(&order.Spares, "spares", 0, "")
	flags.StringVar(&gift.Spare, "give", "", "")
	flags.StringVar(&gift.To.ID, "to", "", "")
	flags.StringVar(&gift.To.Name, "name", "", "")
	tableFlags(cmd, &tableOptions)
	_ = cmd.MarkFlagDirname("out")
	cmd.MarkFlagsRequiredTogether("give", "to")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if !cmd.Flags().Changed("spares") && !cmd.Flags().Changed("give") { // these also serve alone, on an issued exam
			cmd.MarkFlagsOneRequired("roster", "count")
		}
		return cobra.ExactArgs(1)(cmd, args)
	}
	cmd.MarkFlagsMutuallyExclusive("roster", "count")
	return cmd
}

// issuedSource returns the files that the exam of a folder was issued from, as they were then.
func (a *app) issuedSource(dir string) (*exam.Source, error) {
	e, err := a.openExam(dir)
	if err != nil {
		return nil, err
	}
	return e.Source()
}

func (a *app) sayIssued(cmd *cobra.Command, issued *exam.Issued, noPDF bool) {
	a.say(cmd, "commands.issued", issued.Title(), len(issued.Students), len(issued.Spec.Exercises), issued.Total)
	if issued.Added < len(issued.Students) {
		a.say(cmd, "commands.added", issued.Added)
	}
	var files []entry
	if !noPDF {
		files = []entry{
			{exam.SheetsFile, "commands.file_sheets"}, {exam.SheetsDir + "/", "commands.file_each"},
			{exam.CorrectionsFile, "commands.file_corrections"}, {exam.CorrectionsDir + "/", "commands.file_each"},
		}
	}
	if issued.Spec.HandIn.Scanned() {
		files = append(files, entry{exam.LayoutFile, "paper.file_layout"})
	}
	a.listFiles(cmd, issued.Dir, append(files,
		entry{exam.AnswersXLSX, "commands.file_answers"}, entry{exam.KeyFile, "commands.file_key"},
		entry{exam.CodesFile, "commands.file_codes"}, entry{exam.LockFile, "commands.file_lock"}))
}
