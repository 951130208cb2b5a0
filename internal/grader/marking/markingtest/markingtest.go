// Package markingtest marks a short paper, for the tests of the methods.
package markingtest

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Outcomes marks answers written as "name=text name=text", as if one question had asked for them by a
// method. For each it gives the diagnosis of a wrong answer, or else the verdict.
func Outcomes(t testing.TB, m *model.Model, method, answers string) string {
	t.Helper()
	var names, texts, outcomes []string
	for answer := range strings.FieldsSeq(answers) {
		name, text, _ := strings.Cut(answer, "=")
		names, texts = append(names, name), append(texts, text)
	}
	ex, err := engine.New(engine.Asking(m, method, names))
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range marking.Mark(ex, texts, marking.Rules{}) {
		if r.Verdict == marking.Wrong && r.Diagnosis != "" {
			outcomes = append(outcomes, r.Diagnosis)
		} else {
			outcomes = append(outcomes, string(r.Verdict))
		}
	}
	return strings.Join(outcomes, " ")
}
