// Package internal_test holds the test of the layers that docs/architecture.md describes.
package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gusset/gusset/"

// layers lists folders from the lowest. A package may import those of its own folder and those of
// lower layers. The folders of one layer do not import each other: so reading a family file cannot
// run the solver, and the floating-point check cannot borrow the mechanics that it checks.
var layers = [][]string{
	{"internal/base"},
	{"internal/lang"},
	{"solver/units", "internal/templates/tomlfile"},
	{"solver/algebra", "internal/quantity"},
	{"internal/model", "banks"},
	{"internal/render/notation", "internal/render/typeset", "internal/solver/sketch"},
	{"internal/templates", "internal/solver/crosscheck", "internal/solver/steps", "internal/render/figure"},
	{"internal/solver/member"},
	{"internal/solver/method"},
	{"internal/solver/engine"},
	{"internal/generator"},
	{"internal/grader"},
	{"internal/render/page"},
	{"internal/render/sheet"},
	{"internal/app"},
	{"solver"},
	{"templates"},
	{"generator", "grader"},
	{"cmd"},
}

// apart lists what a folder may not import although it lies lower.
var apart = map[string][]string{
	"internal/solver/member": {"internal/templates", "internal/solver/crosscheck", "internal/render/figure"},
	"internal/solver/method": {"internal/templates", "internal/solver/crosscheck", "internal/render/figure"},
	"internal/solver/engine": {"internal/templates", "internal/render/figure"},
}

// place returns the folder of the list that a package is in, and its layer.
func place(pkg string) (folder string, layer int) {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if layer := slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, pkg) }); layer >= 0 {
			return pkg, layer
		}
	}
	return "", -1
}

func TestLayers(t *testing.T) {
	imports := 0
	err := filepath.WalkDir("..", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		file = strings.TrimPrefix(filepath.ToSlash(file), "../")
		folder, layer := place(path.Dir(file))
		if layer < 0 {
			t.Errorf("%s is in no layer", file)
		}
		for _, spec := range parsed.Imports {
			imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if !ours {
				continue
			}
			imports++
			if other, below := place(imported); other != folder && (below >= layer || slices.Contains(apart[folder], other)) {
				t.Errorf("%s must not import %s", file, imported)
			}
		}
		return nil
	})
	if err != nil || imports < 500 {
		t.Fatalf("saw %d imports: %v", imports, err)
	}
}
