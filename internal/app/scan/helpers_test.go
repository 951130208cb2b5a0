package scan

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// issue generates an exam of testdata for students 001, 002 and so on.
func issue(t testing.TB, dir, file string, students int, seed string) *exam.Exam {
	t.Helper()
	source, err := exam.Load(filepath.Join("testdata", file))
	must(t, err)
	order := exam.Order{Seed: seed}
	for i := range students {
		order.Class = append(order.Class, table.Student{ID: fmt.Sprintf("%03d", i+1)})
	}
	_, err = exam.Generate(t.Context(), source, dir, order)
	must(t, err)
	e, err := exam.Open(dir)
	must(t, err)
	return e
}

// keyOf returns the right number for a box, in its unit.
func keyOf(b exam.Box) float64 { return b.Result().Values[0] / b.Unit.Size() }
