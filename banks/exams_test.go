package banks_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
)

// Every exam is out of 20 without rescaling, has round points and time for its work, and prints in both languages with no warning.
func TestExams(t *testing.T) {
	class, err := exam.Numbered(2)
	if err != nil {
		t.Fatal(err)
	}
	exams := slices.DeleteFunc(banks.List(), func(e banks.Entry) bool { return !e.IsExam() })
	if len(exams) == 0 {
		t.Fatal("the bank has no exam")
	}
	for _, entry := range exams {
		for _, l := range []lang.Language{lang.English, lang.French} {
			t.Run(entry.ID+"/"+string(l), func(t *testing.T) {
				t.Parallel()
				source, err := exam.Parse(entry.ID, entry.Source, nil)
				if err != nil {
					t.Fatal(err)
				}
				dir := filepath.Join(t.TempDir(), "exam")
				issued, err := exam.Generate(t.Context(), source, dir, exam.Order{Class: class, Seed: "bank", Output: exam.Output{Language: l}})
				if err != nil {
					t.Fatal(err)
				}
				var points float64
				for _, exercise := range issued.Spec.Exercises {
					points += exercise.Points
				}
				if issued.Total != 20 || points != 20 || issued.Notes != nil {
					t.Errorf("%v points, out of %v, with the notes %v", points, issued.Total, issued.Notes)
				}
				paper, err := issued.Paper(issued.Students[0])
				if err != nil {
					t.Fatal(err)
				}
				var work float64
				for _, exercise := range paper.Exercises {
					work += variant.Minutes(exercise.Exercise)
					for _, q := range exercise.Model.Questions {
						if math.Mod(q.Points, 0.25) != 0 {
							t.Errorf("a question of exercise %d is worth %v", exercise.Number, q.Points)
						}
					}
				}
				sums := make([]float64, len(paper.Exercises))
				for _, b := range paper.Boxes {
					sums[b.Exercise] += b.Worth
					if math.Abs(math.Remainder(b.Worth, 0.05)) > 1e-9 {
						t.Errorf("box %s is worth %v", b.Label, b.Worth)
					}
				}
				for i, exercise := range paper.Exercises {
					if math.Abs(sums[i]-exercise.Worth) > 1e-9 {
						t.Errorf("the boxes of exercise %d are worth %v of %v", exercise.Number, sums[i], exercise.Worth)
					}
				}
				var hours, minutes float64
				fmt.Sscanf(issued.Spec.Duration.En, "%g h %g", &hours, &minutes)
				if allowed := 60*hours + minutes; work > 1.05*allowed || work < 0.6*allowed {
					t.Errorf("%s for %.0f minutes of work", issued.Spec.Duration.En, work)
				}
				for _, name := range []string{exam.SheetsFile, exam.CorrectionsFile, exam.KeyFile} {
					if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Size() == 0 {
						t.Errorf("%s is missing or empty: %v", name, err)
					}
				}
			})
		}
	}
}

func TestTheManualListsTheBank(t *testing.T) {
	manual, err := os.ReadFile("../docs/bank.md")
	if err != nil {
		t.Fatal(err)
	}
	var listed, ids []string
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\S+)`").FindAllSubmatch(manual, -1) {
		listed = append(listed, string(row[1]))
	}
	for _, entry := range banks.List() {
		ids = append(ids, entry.ID)
	}
	slices.Sort(listed)
	if slices.Sort(ids); !slices.Equal(listed, ids) {
		t.Errorf("docs/bank.md lists\n%q\nbut the bank has\n%q", listed, ids)
	}
}
