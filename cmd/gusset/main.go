// Command gusset generates, solves and marks exercises in structural mechanics.
//
// Each command has one file, which turns flags into a call to a package and its outcome into text. Results
// go to standard output and warnings to standard error. The exit code is 1 for bad input and 2 for bad usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/lang"
)

// Exit codes.
const (
	exitOK       = 0
	exitBadInput = 1
	exitBadUsage = 2
)

func main() {
	if len(os.Args) > 1 || !doubleClicked() {
		os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	var faults lastLine
	code := run([]string{"open"}, os.Stdin, os.Stdout, io.MultiWriter(&faults, os.Stderr))
	if code != exitOK {
		showFault(faults.String(), systemLanguage())
	}
	os.Exit(code)
}

// lastLine keeps the latest thing that was written to it.
type lastLine struct{ atomic.Value }

func (l *lastLine) Write(text []byte) (int, error) {
	l.Store(string(text))
	return len(text), nil
}

func (l *lastLine) String() string { return fmt.Sprint(l.Load()) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) (code int) {
	a := &app{language: askedLanguage(args)}
	defer func() {
		if bug := recover(); bug != nil {
			fmt.Fprintln(stderr, "gusset:", lang.M("cli.bug", fmt.Sprint(bug)).In(a.language))
			code = exitBadInput
		}
	}()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()

	root := a.rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if len(args) > 0 && strings.HasPrefix(args[0], cobra.ShellCompRequestCmd) {
		a.describe(root)
	}
	cmd, err := root.ExecuteContextC(interruptible(ctx, stop))
	if err == nil {
		return exitOK
	}
	if errors.Is(err, context.Canceled) {
		err = lang.M("cli.interrupted")
	}
	if !a.started {
		a.describe(root)
		err = wordUsage(cmd, err)
	}
	fmt.Fprintln(stderr, "gusset:", legible(lang.Explain(err, a.language)))
	if !a.started || errors.As(err, new(usageError)) {
		fmt.Fprintln(stderr, lang.M("cli.see_help", cmd.CommandPath()).In(a.language))
		return exitBadUsage
	}
	return exitBadInput
}
