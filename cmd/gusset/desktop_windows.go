package main

import (
	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
	"golang.org/x/sys/windows"
)

func init() { cobra.MousetrapHelpText = "" } // or it would tell a teacher to open a terminal, and exit

// doubleClicked reports whether Explorer started the program.
func doubleClicked() bool { return mousetrap.StartedByExplorer() }

// documentsFolder returns the user's, which may have been moved or translated, or "".
func documentsFolder() string {
	path, _ := windows.KnownFolderPath(windows.FOLDERID_Documents, 0)
	return path
}
