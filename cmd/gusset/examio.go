package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// This file holds what the commands that work on an exam's folder share.

// tableFlags adds the flags that settle an ambiguous table.
func tableFlags(cmd *cobra.Command, o *table.Options) {
	flags := cmd.Flags()
	flags.StringVar(&o.Encoding, "encoding", "", "")
	flags.StringVar(&o.Separator, "separator", "", "")
	flags.StringVar(&o.Sheet, "sheet", "", "")
	flags.StringVar(&o.IDColumn, "id-column", "", "")
}

// printable keeps users' text from driving the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}

// legible is printable, with the middle cut out of any line that quotes pages of a file.
func legible(text string) string {
	const kept = 400 // characters at each end
	lines := strings.Split(printable(text), "\n")
	for i, line := range lines {
		if runes := []rune(line); len(runes) > 3*kept {
			lines[i] = string(runes[:kept]) + " … " + string(runes[len(runes)-kept:])
		}
	}
	return strings.Join(lines, "\n")
}

func (a *app) say(cmd *cobra.Command, key string, args ...any) {
	fmt.Fprintln(cmd.OutOrStdout(), printable(lang.M(key, args...).In(a.language)))
}

func (a *app) warnAll(cmd *cobra.Command, notes []lang.Msg) {
	for _, note := range notes {
		if note.Key == table.ColumnsNote {
			fmt.Fprintln(cmd.OutOrStdout(), legible(note.In(a.language)))
		} else {
			a.warn(cmd, lang.M("commands.warning", legible(note.In(a.language))))
		}
	}
}

// entry is a file of an exam's folder, with the message that says what it is for.
type entry struct{ name, key string }

func (a *app) listFiles(cmd *cobra.Command, dir string, files []entry) {
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 3, ' ', 0)
	fmt.Fprintln(w)
	for _, f := range files {
		fmt.Fprintf(w, "  %s\t%s\n", inFolder(dir, f.name), lang.M(f.key).In(a.language))
	}
	w.Flush()
}

// inFolder joins a path, and keeps the final slash of a subfolder.
func inFolder(dir, name string) string {
	if strings.HasSuffix(name, "/") {
		return filepath.Join(dir, name) + string(filepath.Separator)
	}
	return filepath.Join(dir, name)
}

// quoted writes a path as it must be typed.
func quoted(path string) string {
	if strings.ContainsAny(path, " '&();") {
		return `"` + path + `"`
	}
	return path
}

// progress is a progress bar on stderr. The zero progress shows nothing.
type progress struct{ bar *progressbar.ProgressBar }

// progressBar starts a bar if stderr is a terminal. It spins until the count is known.
func (a *app) progressBar(cmd *cobra.Command, key string) progress {
	stderr, ok := cmd.ErrOrStderr().(*os.File)
	if !ok || !term.IsTerminal(int(stderr.Fd())) {
		return progress{}
	}
	return progress{progressbar.NewOptions(-1,
		progressbar.OptionSetWriter(stderr), progressbar.OptionSetDescription(lang.M(key).In(a.language)),
		progressbar.OptionSetWidth(30), progressbar.OptionThrottle(80*time.Millisecond),
		progressbar.OptionSetPredictTime(false), progressbar.OptionClearOnFinish())}
}

func (p progress) set(done, total int) {
	if p.bar != nil {
		p.bar.ChangeMax(total + 1) // the tables are still to be written after the last student
		_ = p.bar.Set(done)
	}
}

func (p progress) clear() {
	if p.bar != nil {
		_ = p.bar.Finish()
		_ = p.bar.Clear()
	}
}
