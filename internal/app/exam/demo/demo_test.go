package demo

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
)

func TestTheClassShowsWhatItPromises(t *testing.T) {
	dir := t.TempDir()
	for _, l := range []lang.Language{lang.English, lang.French} {
		_, results, err := Run(t.Context(), dir, exam.Output{Language: l, NoPDF: true})
		if err != nil {
			t.Fatal(err)
		}
		verdicts, diagnoses := map[marking.Verdict]bool{}, map[string]bool{}
		for _, s := range results.Students {
			for _, a := range s.Answers {
				verdicts[a.Verdict], diagnoses[a.Diagnosis] = true, true
			}
		}
		if len(verdicts) != 6 || len(diagnoses) < 5 || !diagnoses["sign"] || !diagnoses["power-of-ten"] {
			t.Errorf("%s: verdicts %v, diagnoses %v", l, verdicts, diagnoses)
		}
		r := results.Report
		if results.Students[0].Score != 20 || len(r.Absent) != 1 || len(r.Review) == 0 || len(r.Copies) != 1 || r.Copies[0].Source.ID != "001" {
			t.Errorf("%s: best %v, absent %v, review %v, copies %v", l, results.Students[0].Score, r.Absent, r.Review, r.Copies)
		}
	}
}

func TestTheScannedCopiesAreReadAndLabelled(t *testing.T) {
	dir := t.TempDir()
	results, err := RunPaper(t.Context(), dir, exam.Output{})
	if err != nil {
		t.Fatal(err)
	}
	first := results.Students[0].Answers
	if !slices.ContainsFunc(first, func(m exam.Mark) bool { return m.Scanned && m.Diagnosis == "sign" }) {
		t.Errorf("the first copy's wrong sign was not read: %+v", first)
	}
	e, err := exam.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	_, marked, err := e.MarkOne(e.Students[0], nil, "")
	if err != nil || len(marked.Scans) == 0 || !strings.Contains(marked.Scans[0].Title, "SIMULATED") {
		t.Errorf("the marked copy does not say that it is simulated: %v", err)
	}
}
