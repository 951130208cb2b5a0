package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// version is set by the release script.
var version string

// app is what every command shares.
type app struct {
	// language is that of --lang. It is empty if the flag was not given, which reads as English
	// but lets an exam keep its own.
	language lang.Language
	// started tells an error of the command's work from one of its usage.
	started bool
}

func init() { cobra.EnableCommandSorting = false } // help lists them in the order of a teacher's work

func (a *app) rootCommand() *cobra.Command {
	var code string
	root := &cobra.Command{
		Use:           "gusset",
		Version:       release(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) (err error) {
			if code != "" {
				a.language, err = lang.Parse(code)
				if err != nil {
					return err
				}
			}
			if err := cmd.ValidateRequiredFlags(); err != nil {
				return err
			}
			if err := cmd.ValidateFlagGroups(); err != nil {
				return err
			}
			if method := cmd.Flags().Lookup("method"); method != nil && method.Value.String() != "" {
				if name := method.Value.String(); !slices.Contains(engine.MethodNames(), name) {
					return lang.M("solve.unknown_method", name, strings.Join(engine.MethodNames(), ", "))
				}
			}
			a.started = true
			return nil
		},
	}
	root.PersistentFlags().StringVar(&code, "lang", "", "")
	_ = root.RegisterFlagCompletionFunc("lang", cobra.FixedCompletions([]string{"en", "fr"}, cobra.ShellCompDirectiveNoFileComp))
	root.SetHelpFunc(a.printHelp)
	root.SetHelpCommand(a.helpCommand())
	root.AddCommand(a.commands()...)
	return root
}

func release() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return version
}

// interruptible returns ctx, which Ctrl-C cancels so that a command can stop cleanly. A second
// Ctrl-C, or a command that takes no notice, ends the process.
func interruptible(ctx context.Context, stop func()) context.Context {
	const grace, interrupted = 6 * time.Second, 130
	context.AfterFunc(ctx, func() {
		stop()
		if cause := context.Cause(ctx); cause != context.Canceled {
			time.AfterFunc(grace, func() { os.Exit(interrupted) })
		}
	})
	return ctx
}

// writeJSON prints a result for --json.
func writeJSON(w io.Writer, result any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}
