package facade

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite testdata/api.txt")

var public = []string{"banks", "generator", "grader", "solver", "solver/algebra", "solver/units", "templates"}

// TestAPI compares the public packages with what has been promised. A line may be added to the
// list; none may be changed or removed.
func TestAPI(t *testing.T) {
	const promised = "testdata/api.txt"
	var api []string
	for _, pkg := range public {
		files, _ := filepath.Glob(filepath.Join("../../..", pkg, "*.go"))
		for _, name := range files {
			if !strings.HasSuffix(name, "_test.go") {
				api = append(api, exportedBy(t, pkg, name)...)
			}
		}
	}
	slices.Sort(api)
	if *update {
		if err := os.WriteFile(promised, []byte(strings.Join(api, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(promised)
	if err != nil {
		t.Fatal(err)
	}
	listed := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range listed {
		if !slices.Contains(api, line) {
			t.Errorf("this breaks the library's users, as it is gone: %s", line)
		}
	}
	for _, line := range api {
		if !slices.Contains(listed, line) {
			t.Errorf("new; if it is to be kept for good, run this test with -update: %s", line)
		}
	}
}

// exportedBy lists a file's exported names with their types, none of which may be internal.
func exportedBy(t *testing.T, pkg, name string) (lines []string) {
	file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	add := func(format string, args ...any) {
		line := pkg + ": " + strings.TrimSpace(fmt.Sprintf(format, args...))
		for _, imported := range file.Imports {
			from := strings.Trim(imported.Path.Value, `"`)
			if strings.Contains(from, "/internal/") && strings.Contains(line, path.Base(from)+".") {
				t.Errorf("an internal type shows in %s", line)
			}
		}
		lines = append(lines, line)
	}
	for _, decl := range file.Decls {
		switch d := decl.(type) {
		case *ast.FuncDecl:
			receiver := typesOf(d.Recv)
			if d.Name.IsExported() && (d.Recv == nil || ast.IsExported(strings.Trim(receiver, "(*)"))) {
				add("func %s%s%s %s", receiver, d.Name, typesOf(d.Type.Params), typesOf(d.Type.Results))
			}
		case *ast.GenDecl:
			for position, spec := range d.Specs {
				switch s := spec.(type) {
				case *ast.ValueSpec:
					for _, name := range s.Names {
						if name.IsExported() {
							add("%s %s %s", d.Tok, name, valueOf(d.Tok, s, position))
						}
					}
				case *ast.TypeSpec:
					if s.Name.IsExported() {
						describe(s, add)
					}
				}
			}
		}
	}
	return lines
}

// valueOf writes the type of a variable, or the type and value of a constant.
func valueOf(kind token.Token, s *ast.ValueSpec, position int) (text string) {
	if s.Type != nil {
		text = types.ExprString(s.Type) + " "
	}
	switch {
	case kind == token.VAR:
		return text
	case s.Values == nil:
		return fmt.Sprint("= ", position)
	}
	return text + "= " + types.ExprString(s.Values[0])
}

func describe(s *ast.TypeSpec, add func(string, ...any)) {
	fields, isStruct := s.Type.(*ast.StructType)
	switch underlying := types.ExprString(s.Type); {
	case isStruct:
		add("type %s struct", s.Name)
		for _, field := range fields.Fields.List {
			if field.Names == nil {
				add("type %s embeds %s", s.Name, types.ExprString(field.Type))
			}
			for _, name := range field.Names {
				if name.IsExported() {
					add("field %s.%s %s", s.Name, name, types.ExprString(field.Type))
				}
			}
		}
	case strings.HasPrefix(underlying, "facade.") && !s.Assign.IsValid():
		add("type %s struct", s.Name)
	default:
		add("type %s %s", s.Name, underlying)
	}
}

// typesOf writes a list of parameters without their names.
func typesOf(list *ast.FieldList) string {
	if list == nil {
		return ""
	}
	var all []string
	for _, field := range list.List {
		all = append(all, slices.Repeat([]string{types.ExprString(field.Type)}, max(len(field.Names), 1))...)
	}
	return "(" + strings.Join(all, ", ") + ")"
}
