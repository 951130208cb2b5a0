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
func (p *paper) withdrawRepeats() (withdrawn bool) {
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
		return false
	}
	for _, e := range repeats {
		if r := e.result; r.Verdict == Carried || e.afterError {
			r.Verdict, r.Score, r.Diagnosis, r.Remark = Wrong, 0, "", lang.Msg{}
			withdrawn = true
			if diagnosis, _ := p.diagnose(e.target, e.answer, e.right); diagnosis != "" {
				p.diagnosed(r, diagnosis)
			}
		}
	}
	return withdrawn
}

// losesZero reports whether a box loses its points for a 0.
func (p *paper) losesZero() bool {
	return slices.ContainsFunc(p.earlier, func(e *earlier) bool { return !e.implied && e.result.Verdict == Wrong && e.isPlaceholder() })
}

// findForgottenLoad credits zeros and repeats after all, where leaving one datum out, or reversing it, gives
// every answer of the paper. Nothing is fitted then, so any answer that is not 0 shows some calculation.
func (p *paper) findForgottenLoad() {
	in := p.newInquest()
	if in == nil {
		return
	}
	var losing boxSet
	calculated := false
	for box := range (in.right | in.wrong).each() {
		e := in.answers[box]
		if in.wrong.has(box) && e.result.Verdict != Carried && e.result.Verdict != Correct {
			losing |= only(box)
		}
		calculated = calculated || len(e.key) == 1 && math.Abs(e.answer.Cells[0].Value) > zeroShare*e.scale(0)
	}
	in.unpaid = losing
	if losing.count() < 2 || !calculated || !in.prepare() {
		return
	}
	var accounts []account
	for i := range in.dials {
		d := &in.dials[i]
		if !d.isDatum {
			continue
		}
		for _, factor := range []float64{0, -1} {
			in.turn(d, factor)
			explained := true
			for box := range (in.right | in.wrong).each() {
				explained = explained && in.gives(box, func(cell int) float64 { return in.worked(box, cell) })
			}
			if explained {
				accounts = append(accounts, account{boxes: in.wrong, dial: d, factor: factor, plain: true})
			}
		}
		in.turn(d, 1)
	}
	if accounts != nil {
		in.charge(accounts)
	}
}
