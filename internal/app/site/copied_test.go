package site

import (
	"path/filepath"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
)

func TestOneButtonWithdrawsCarriedCredit(t *testing.T) {
	s := newSite(t, Options{})
	s.generate("final", "format = 1\ntitle = 'Sample'\nexercises = [{ family = 'statics/ritter-bridge' }, { family = 'truss/two-bar' }, { family = 'energy/castigliano' }]\n", must(exam.Numbered(12)))
	in := must(s.exam.LoadAnswers([]string{filepath.Join(s.exam.Dir, exam.KeyFile)}, table.Options{}))
	in.Answers["002"] = in.Answers["007"]
	must(s.exam.Grade(t.Context(), in, exam.Output{NoPDF: true}))

	teacher, path := s.teacher(), s.examPath()
	teacher.get(path+"/marks").has(`id="copies"`, "Mark with carried credit", `value="withdraw"`)
	teacher.post(path+"/carried", "student", "002", "do", "withdraw").is(200).has("Give it back", "is withdrawn").lacks(`value="withdraw"`)
	if a := must(s.exam.Adjustments()); len(a.Uncarried) != 1 || a.Uncarried[0] != "002" {
		t.Errorf("the adjustments are %+v", a)
	}
	teacher.post(path+"/carried", "student", "002", "do", "restore").is(200).has(`value="withdraw"`)
}
