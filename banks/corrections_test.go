package banks_test

import (
	"bytes"
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

var (
	correctionsDir  = flag.String("corrections", "", "write the corrections of TestCorrectionsAreShort, and their sheets, to this folder")
	correctionsSeed = flag.String("seed", "1", "the seed of their variants")
)

// firstFamilies are those of the first release, whose corrections then took 159 pages.
var firstFamilies = strings.Fields(`
	bars/quadratic bars/self-weight bars/stepped bars/temperature beams/clamped-triangular beams/continuous
	beams/diagrams beams/hinge beams/on-spring beams/propped beams/settlement dynamics/base-shear
	dynamics/decrement-test dynamics/free-damped dynamics/harmonic-force dynamics/isolator-design
	dynamics/natural-period energy/castigliano energy/fictitious-load energy/hanging-bar energy/redundant-bar
	energy/redundant-reaction energy/rhombus energy/strain-energy energy/three-bar energy/unit-load frames/freedoms
	frames/gable frames/one-joint frames/portal springs/chain springs/network springs/settlement statics/bridge-joints
	statics/cable-cantilever statics/ritter-bridge statics/ritter-warren statics/roof-two-cuts statics/sizing
	statics/strength-check statics/triangles statics/zero-force truss/assembly truss/bars-and-spring truss/equilateral
	truss/fan truss/inclined-roller truss/misfit truss/spring-on-slope truss/triangle-on-slope truss/two-bar`)

// The correction of one variant of each family, under the heading of an exam, takes at most four
// pages, and all of them at most 120. Its marks add up, box by box, to what the boxes are worth.
func TestCorrectionsAreShort(t *testing.T) {
	total := map[lang.Language]int{}
	for _, id := range firstFamilies {
		name, source, err := banks.Open(id)
		if err != nil {
			t.Fatal(err)
		}
		f, err := variant.ReadFamily(name, source)
		if err != nil {
			t.Fatal(err)
		}
		v, err := variant.Draw(f, *correctionsSeed)
		if err != nil {
			t.Fatal(err)
		}
		for _, l := range []lang.Language{lang.English, lang.French} {
			paper := sheet.Paper{Language: l, Title: lang.Plain("Exam"), Student: sheet.Student{ID: "001"}, Exercises: []sheet.Exercise{{Exercise: v.Exercise, Number: 1}}}
			pdf, err := paper.Correction().PDF()
			if err != nil {
				t.Fatal(err)
			}
			pages := bytes.Count(pdf, []byte("/Type /Page\n"))
			total[l] += pages
			if pages < 1 || pages > 4 {
				t.Errorf("%s takes %d pages in %s", id, pages, l)
			}
			if *correctionsDir != "" {
				stem := filepath.Join(*correctionsDir, strings.ReplaceAll(id, "/", "_")+"."+string(l))
				blank, err := paper.Sheet().PDF()
				if err := errors.Join(err, os.WriteFile(stem+".pdf", pdf, 0o644), os.WriteFile(stem+".sheet.pdf", blank, 0o644)); err != nil {
					t.Fatal(err)
				}
			}
		}
		for _, part := range v.Exercise.Correction() {
			earned := make([]float64, len(part.Boxes))
			for _, shares := range part.Shares(v.Exercise.Model.Questions[part.Question].Points) {
				for _, s := range shares {
					earned[s.Box] += s.Points
				}
			}
			for i, b := range part.Boxes {
				if math.Abs(earned[i]-b.Points) > 1e-9 {
					t.Errorf("%s: the steps of box %s earn %g points of %g", id, b.Label, earned[i], b.Points)
				}
			}
		}
	}
	for l, pages := range total {
		t.Logf("%d families take %d pages in %s", len(firstFamilies), pages, l)
		if pages > 120 {
			t.Errorf("that is over 120")
		}
	}
}

// Whatever is calculated ends on a check or a remark, of a line or two.
func TestCorrectionsEndOnALine(t *testing.T) {
	eachFamily(t, func(t *testing.T, dealer *variant.Dealer) {
		_, err := dealer.Sample("ending", 2, func(v *variant.Variant) error {
			parts := slices.DeleteFunc(v.Exercise.Correction(), func(p engine.Part) bool {
				q := v.Exercise.Model.Questions[p.Question]
				return q.Choice != nil || q.Hand != nil
			})
			if !slices.ContainsFunc(v.Exercise.Boxes, engine.Box.Measured) {
				return nil
			}
			last := parts[len(parts)-1]
			if !last.EndsOnALine() {
				t.Error("it ends on its answers or on a figure")
				return nil
			}
			ending := last.Steps[len(last.Steps)-1]
			text := page.Text(sheet.Step(ending, lang.English), lang.English, 1000)
			t.Log(strings.Join(strings.Fields(text), " "))
			if !strings.HasPrefix(text, "Check") && !strings.HasPrefix(text, "Remark") || len(ending.Items()) > 3 {
				t.Errorf("it ends on %s", text)
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	})
}
