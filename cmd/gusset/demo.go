package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/exam/demo"
)

func (a *app) demoCommand() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:  "demo",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			bar := a.progressBar(cmd, "commands.generating")
			issued, results, err := demo.Run(cmd.Context(), dir, exam.Output{Language: a.language, Progress: bar.set})
			bar.clear()
			if err != nil {
				return err
			}
			a.warnAll(cmd, issued.Notes)
			a.say(cmd, "demo.inputs")
			a.listFiles(cmd, dir, []entry{{demo.ExamFile, "demo.file_exam"}, {demo.ClassFile, "demo.file_class"}, {demo.AnswersFile, "demo.file_answers"}})
			fmt.Fprintln(cmd.OutOrStdout())
			a.sayIssued(cmd, issued, false)
			fmt.Fprintln(cmd.OutOrStdout())
			a.sayGraded(cmd, issued.Exam, results, false)
			a.say(cmd, "demo.scanning")
			paper := inFolder(dir, demo.PaperDir)
			if _, err := demo.RunPaper(cmd.Context(), paper, exam.Output{Language: a.language}); err != nil {
				return err
			}
			a.listFiles(cmd, paper, []entry{{"simulated-001-page-1.jpg", "demo.file_scan"}, {exam.MarkedDir + "/001.pdf", "demo.file_scan_marked"}})
			a.say(cmd, "demo.next", quoted(inFolder(dir, demo.ExamFile)), quoted(inFolder(dir, demo.ClassFile)))
			return nil
		},
	}
	cmd.Flags().StringVarP(&dir, "out", "o", "gusset-demo", "")
	_ = cmd.MarkFlagDirname("out")
	return cmd
}
