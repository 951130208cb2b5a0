package sheet

import (
	"math"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/grader/cohort"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

func TestReportSaysWhatItIsGiven(t *testing.T) {
	signs := cohort.Item{Success: 0.625, Discrimination: math.NaN(), Mistakes: []cohort.Mistake{{Diagnosis: "sign", Count: 3}}}
	r := Report{
		Total: 20, Spread: cohort.Describe([]float64{8, 13}, 20), Absent: []Student{{ID: "003"}},
		Questions: []QuestionReport{{Label: "1.1a", Item: signs}, {Label: "1.2a", Voided: true, Item: signs}},
		Review:    []Review{{Student: Student{ID: "001", Name: "**Sample**"}, Box: "1.1a", Raw: "$x$"}},
		Copies:    []Copy{{Student: Student{ID: "002"}, Version: "B", Answers: make([]CopiedAnswer, 4)}},
	}
	for l, wanted := range map[lang.Language][]string{
		lang.English: {"10.5", "63 %", "1.2a (void)", "6 1.1a, 1.2a", "001 (**Sample**) 1.1a $x$", "002 has 4 wrong answers that are right for version B", "003"},
		lang.French:  {"10,5", "1.2a (annulée)", "justes pour le sujet B"},
	} {
		text := strings.Join(strings.Fields(page.Text(r.Blocks(l), l, 200)), " ")
		for _, want := range wanted {
			if !strings.Contains(text, want) || strings.Contains(text, "NaN") {
				t.Errorf("no %q, or a NaN, in: %s", want, text)
			}
		}
	}
}
