package main

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/lang"
)

func (a *app) practiceCommand() *cobra.Command {
	const mostExercises = 200
	var (
		seed, booklet, progress string
		count                   int
	)
	cmd := &cobra.Command{
		Use:               "practice",
		ValidArgsFunction: completeFamily,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("count") && (count < 1 || count > mostExercises) {
				return usageError{lang.M("practice.bad_count", mostExercises)}
			}
			if cmd.Flags().Changed("booklet") && booklet == "" {
				return usageError{lang.M("practice.no_booklet")}
			}
			families, err := practice.Select(args)
			if err != nil {
				return err
			}
			if booklet != "" {
				return a.writeBooklet(cmd, booklet, families, count, cmp.Or(seed, practice.NewSeed()))
			}
			keyboard, isFile := cmd.InOrStdin().(*os.File)
			drill := practice.Terminal{
				In: cmd.InOrStdin(), Out: cmd.OutOrStdout(), Echo: !isFile || !term.IsTerminal(int(keyboard.Fd())),
				Columns: columns(cmd.OutOrStdout()), Language: a.language, Families: families, Seed: seed, Count: count,
			}
			drill.Progress, drill.Keep = a.openProgress(cmd, progress)
			return drill.Run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&booklet, "booklet", "", "")
	flags.IntVar(&count, "count", 0, "")
	flags.StringVar(&seed, "seed", "", "")
	flags.StringVar(&progress, "progress", "", "")
	return cmd
}

func (a *app) writeBooklet(cmd *cobra.Command, path string, families practice.Catalogue, count int, seed string) error {
	const fewest, most = 5, 20
	count = cmp.Or(count, min(max(len(families), fewest), most))
	document, err := practice.Booklet(cmd.Context(), families, count, seed, a.language)
	if err != nil {
		return err
	}
	pdf, err := document.PDF()
	if err == nil {
		err = atomicfile.WriteFile(path, pdf)
	}
	if err == nil {
		a.say(cmd, "practice.booklet_written", path, count, seed)
	}
	return err
}

// openProgress returns the learner's progress and the way to keep it. The drill goes on without,
// and leaves a file that it cannot read as it is.
func (a *app) openProgress(cmd *cobra.Command, path string) (earlier practice.Progress, keep func(practice.Attempt)) {
	var err error
	if path == "" {
		path, err = os.UserConfigDir()
		path = filepath.Join(path, "gusset", "progress.json")
	}
	if err == nil {
		earlier, err = practice.LoadProgress(path)
	}
	warned := false
	return earlier, func(attempt practice.Attempt) {
		if err == nil {
			err = practice.AddAttempt(path, attempt)
		}
		if err != nil && !warned {
			warned = true
			a.warn(cmd, lang.M("practice.not_kept", err))
		}
	}
}
