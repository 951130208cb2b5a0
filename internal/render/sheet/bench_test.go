package sheet

import (
	"fmt"
	"io"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/templates/spec"
)

// BenchmarkStudent makes one student's sheet and correction of three exercises, each as its
// own PDF and bound with the others. With -benchtime 300x it is a class of 300.
func BenchmarkStudent(b *testing.B) {
	papers := make([]Paper, b.N)
	for number, id := range []string{"springs/network", "truss/two-bar", "truss/inclined-roller"} {
		name, src, err := banks.Open(id)
		if err != nil {
			b.Fatal(err)
		}
		family, err := spec.ReadFamily(name, src)
		if err != nil {
			b.Fatal(err)
		}
		generator, err := variant.NewGenerator(family, 0)
		if err != nil {
			b.Fatal(err)
		}
		for i := range papers {
			v, err := generator.Draw(fmt.Sprint(i))
			if err != nil {
				b.Fatal(err)
			}
			papers[i].Exercises = append(papers[i].Exercises, Exercise{Exercise: v.Exercise, Number: number + 1})
		}
	}
	sheets, corrections := page.NewBinder(io.Discard, ""), page.NewBinder(io.Discard, "")
	b.ReportAllocs()
	b.ResetTimer()
	for i, p := range papers {
		p.Language, p.Title, p.Student.ID = lang.French, lang.Plain("Examen"), fmt.Sprint(i)
		for binder, d := range map[*page.Binder]*page.Document{sheets: p.Sheet(), corrections: p.Correction()} {
			pdf, err := d.PDF()
			if err == nil {
				err = binder.Add(pdf, p.Student.ID)
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
