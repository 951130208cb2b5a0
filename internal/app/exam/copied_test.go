package exam

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/gusset/gusset/internal/grader/marking"
)

func TestOneDecisionWithdrawsACopiedPapersCarriedCredit(t *testing.T) {
	e := issue(t, sample(t), 12)
	in := Input{Answers: keyOf(t, e)}
	in.Answers["002"] = in.Answers["007"]
	first := must(e.Grade(t.Context(), in, quick))(t)
	if len(first.Report.Copies) != 1 {
		t.Fatalf("listed %v", first.Report.Copies)
	}
	c, carried := first.Report.Copies[0], 0.0
	for _, a := range first.Students[1].Answers {
		if a.Verdict == marking.Carried {
			carried += a.Points
		}
	}
	if carried == 0 || c.Withdrawn || c.WithCredit != first.Students[1].Score || c.WithoutCredit > c.WithCredit-carried+0.25 {
		t.Fatalf("%v points are carried, of %v: %+v", carried, first.Students[1].Score, c)
	}

	for _, credited := range []bool{false, true} {
		check(t, e.Adjust(t.Context(), func(a *Adjustments) { a.SetCarried("002", credited) }))
		results := must(e.Grade(t.Context(), in, quick))(t)
		want := slices.Repeat([]float64{20}, 12)
		want[1] = map[bool]float64{true: c.WithCredit, false: c.WithoutCredit}[credited]
		wantScores(t, results, want...)

		book := must(excelize.OpenFile(e.path(GradesXLSX)))(t)
		text := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
		row := []string{"002", "", "007", text(c.WithCredit), text(c.WithoutCredit), map[bool]string{true: "kept", false: "withdrawn"}[credited]}
		if rows := must(book.GetRows("Possible copying"))(t); len(rows) != 2 || !slices.Equal(rows[1], row) {
			t.Errorf("the workbook has %q, want %q", rows, row)
		}
		check(t, book.Close())
		if file := string(must(os.ReadFile(e.path(AdjustmentsFile)))(t)); !credited && !strings.Contains(file, "\nformat = 2\n") {
			t.Errorf("the first release would misread\n%s", file)
		}
	}
}

// The sample must never be changed.
func TestFrozenAdjustmentsOfTheSecondFormat(t *testing.T) {
	e := issue(t, sample(t), 2)
	text := must(os.ReadFile("testdata/adjustments-format-2.toml"))(t)
	if file := must(e.parseAdjustments("a.toml", text))(t); !slices.Equal(file.Uncarried, []string{"002"}) || len(file.Voids) != 1 {
		t.Errorf("got %+v", file.Adjustments)
	}
	for _, change := range [][2]string{{"format = 2", "format = 3"}, {`"002"`, `"nobody"`}, {`student = "002"`, ""}} {
		if _, err := e.parseAdjustments("a.toml", []byte(strings.Replace(string(text), change[0], change[1], 1))); err == nil {
			t.Errorf("%q was taken", change[1])
		}
	}
}
