package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

// openFamily reads a model or a family, from a path or a bank id.
func openFamily(pathOrID string) (*spec.Family, error) {
	name, src, err := banks.Open(pathOrID)
	if err != nil {
		return nil, err
	}
	return variant.ReadFamily(name, src)
}

// completeFamily offers the bank's families besides the shell's own file names.
func completeFamily(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	var ids []string
	for _, entry := range banks.List() {
		if !entry.IsExam() && strings.HasPrefix(entry.ID, typed) {
			ids = append(ids, entry.ID)
		}
	}
	return ids, cobra.ShellCompDirectiveDefault
}

// parseSettings reads the values of --set.
func parseSettings(settings []string) (map[string]string, error) {
	set := map[string]string{}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, usageError{lang.M("cli.bad_setting", setting)}
		}
		set[strings.TrimSpace(name)] = strings.TrimSpace(value)
	}
	return set, nil
}

// columns returns the width that text written to w may take.
func columns(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width >= 40 {
			return min(width, 120)
		}
	}
	return 120
}

// warn tells the user something that is not the command's result.
func (a *app) warn(cmd *cobra.Command, msg lang.Msg) {
	fmt.Fprintln(cmd.ErrOrStderr(), "gusset:", msg.In(a.language))
}
