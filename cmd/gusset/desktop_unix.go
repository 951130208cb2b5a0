//go:build !windows

package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"

	"golang.org/x/term"
)

// doubleClicked reports whether a desktop started the program, rather than a terminal or a script in
// one. The application of macOS, which has no display variable, says so itself.
func doubleClicked() bool {
	onDesktop := os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != ""
	underTerminal := !slices.Contains([]string{"", "dumb", "linux"}, os.Getenv("TERM")) ||
		slices.ContainsFunc([]*os.File{os.Stdin, os.Stdout, os.Stderr}, func(f *os.File) bool { return term.IsTerminal(int(f.Fd())) })
	return onDesktop && !underTerminal || os.Getenv("GUSSET_DESKTOP") != ""
}

// documentsFolder returns the one that a Linux desktop names, which may be translated, or "".
func documentsFolder() string {
	named, _ := exec.Command("xdg-user-dir", "DOCUMENTS").Output()
	return strings.TrimSpace(string(named))
}
