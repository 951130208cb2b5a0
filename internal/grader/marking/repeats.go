package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

// sameNumber reports whether two answers are one number, or one formula, but for the sign. The
// number may stand beside different units.
func sameNumber(a, b *earlier) bool {
	if a == b || a.implied || b.implied || len(a.key) != 1 || len(b.key) != 1 {
		return false
	}
	x, y := math.Abs(a.answer.Cells[0].Value), math.Abs(b.answer.Cells[0].Value)
	return agree(x, y) || agree(x/a.Unit.Size(), y/b.Unit.Size())
}

// misfires counts the boxes in which an answer's number also stands, is wrong, and has another key.
// A number that fills many boxes is right in one of them by chance.
func (p *paper) misfires(e *earlier) (count int) {
	for _, f := range p.earlier {
		if sameNumber(e, f) && f.result.Verdict != Correct && f.result.Verdict != Carried && !agree(math.Abs(f.key[0]), math.Abs(e.key[0])) {
			count++
		}
	}
	return count
}

// withdrawRepeats takes the credit from answers that only repeat or negate another, unless the
// exercise shows some real calculation. Many equations of a truss say that two forces are equal or
// opposite, so "10, -10, 10…" would follow from itself in a third of the boxes.
func (p *paper) withdrawRepeats() {
	var repeats []*earlier
	calculated, varied := false, false
	for i, e := range p.earlier {
		if e.implied || !e.Measured() {
			continue
		}
		varied = varied || !agree(math.Abs(e.key[0]), math.Abs(p.earlier[0].key[0]))
		repeated := slices.ContainsFunc(p.earlier[:i], func(f *earlier) bool { return sameNumber(e, f) })
		switch verdict := e.result.Verdict; {
		case e.wrong() && (repeated || p.misfires(e) > 1):
			repeats = append(repeats, e)
		case e.isPlaceholder():
		case verdict == Carried || verdict == Partial && e.right.count() > 0 || verdict == Correct && p.misfires(e) == 0:
			calculated = true
		}
	}
	// Where every key has the same size, there is nothing else to show.
	if calculated || !varied {
		return
	}
	for _, e := range repeats {
		if r := e.result; r.Verdict == Carried || e.afterError {
			r.Verdict, r.Score, r.Diagnosis, r.Remark = Wrong, 0, "", lang.Msg{}
			if diagnosis, _ := p.diagnose(e.target, e.answer, e.right); diagnosis != "" {
				p.diagnosed(r, diagnosis)
			}
		}
	}
}
