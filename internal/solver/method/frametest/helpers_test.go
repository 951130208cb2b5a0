package frametest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
)

// open reads a model of testdata, with pairs of old and new text replaced.
func open(t testing.TB, name string, edits ...string) (*spec.Family, *model.Model) {
	t.Helper()
	src, err := os.ReadFile(filepath.Join("testdata", name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	family, err := spec.ReadFamily(name+".toml", []byte(strings.NewReplacer(edits...).Replace(string(src))))
	if err != nil {
		t.Fatal(err)
	}
	m, err := family.Fixed(nil)
	if err != nil {
		t.Fatal(err)
	}
	return family, m
}

// unworded matches a catalogue key, an argument, a hidden name or TeX that has reached the reader.
var unworded = regexp.MustCompile(`(frame|flexure|spans|elastic|energy|quantity)\.[a-z0-9]|%[0-9!]|#|\bNaN\b|\?|\\[a-z]|= *=|= *$`)

// written returns the text of some items as a terminal shows it, with no figures.
func written(items []steps.Item, l lang.Language) string {
	var lines []string
	add := func(parts ...any) {
		var cells []string
		for _, part := range parts {
			cells = append(cells, typeset.UnicodeRich(lang.Word(part, l), l))
		}
		lines = append(lines, strings.TrimSpace(strings.Join(cells, " ")))
	}
	for _, item := range items {
		switch item := item.(type) {
		case steps.Text:
			add(item.Msg)
		case steps.Equation:
			add(item.Math, item.Note)
		case steps.Figure:
			add(item.Caption)
		case steps.Table:
			for _, row := range append(append([][]any{item.Head}, item.Rows...), item.Foot) {
				add(row...)
			}
		}
	}
	return strings.Join(lines, "\n")
}
