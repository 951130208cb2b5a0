package exam

import (
	"fmt"
	"io"
	"testing"

	"github.com/gusset/gusset/internal/app/table"
)

// BenchmarkGenerate issues three exercises with all their PDFs.
func BenchmarkGenerate(b *testing.B) {
	for _, n := range []int{300, 3000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				must(Generate(b.Context(), sample(b), b.TempDir(), Order{Class: must(Numbered(n))(b), Seed: "1"}))(b)
			}
		})
	}
}

// BenchmarkGrade is grade --no-pdf, from the lock and a CSV file to the workbook, for 20 answers
// a student of which a third are wrong.
func BenchmarkGrade(b *testing.B) {
	for _, n := range []int{3000, 30000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			issued := issue(b, sample(b), n)
			c := must(issued.begin(b.Context()))(b)
			check(b, writeAll(c, map[string]func(io.Writer) error{AnswersCSV: issued.AnswerTable(slipped(b, issued, 1.0/3, 1)).CSV}))
			check(b, c.Commit(b.Context()))
			c.Close()
			for b.Loop() {
				e := must(Open(issued.Dir))(b)
				in := must(e.LoadAnswers([]string{e.path(AnswersCSV)}, table.Options{}))(b)
				b.ReportMetric(must(e.Grade(b.Context(), in, quick))(b).Report.Spread.Mean, "mean-mark")
			}
		})
	}
}
