package marking

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// trialFactor is the one at which a dial shows what it moves.
const trialFactor = 1.7

func (in *inquest) tryData(consider func(account))    { in.tryDials(true, 2, consider) }
func (in *inquest) tryResults(consider func(account)) { in.tryDials(false, 2, consider) }

// tryDials fits each datum, or each intermediate result, that bears on enough wrong answers.
//
// The student goes on from the answers that come before the first unexplained one, so these are
// pinned. That lets a datum be misread from some step on. Formulas are not pinned against a datum,
// since a value that is misconverted shows only when numbers are put in. Nor is an answer that is
// right only thanks to the tolerance: the cause may have moved it.
func (in *inquest) tryDials(data bool, least int, consider func(account)) {
	pinned := in.settled.before(in.unpaid.first()) | in.settled&in.wrong
	for box := range (pinned & in.right).each() {
		if e := in.answers[box]; data && e.answer.Symbolic() || !e.exact() {
			pinned &^= only(box)
		}
	}
	in.pin(pinned)
	reach, unaltered := in.reachOfCells(), make([]float64, len(in.program.Cells))
	for box := range (in.right | in.wrong).each() {
		for _, cell := range in.places[box].cells {
			unaltered[cell] = in.run.Worked(cell)
		}
	}
	for i := range in.dials {
		d := &in.dials[i]
		var reached boxSet
		for _, cell := range d.cells {
			reached |= boxSet(reach[cell])
		}
		if d.isDatum != data || (reached&in.unpaid).count() < least {
			continue
		}
		for _, at := range in.anchors(d, reached, unaltered, least) {
			a := in.fit(d, at, unaltered[in.places[at.box].cells[at.cell]])
			a = in.acrossGuards(a)
			if a.boxes.count() >= least {
				consider(in.extended(a))
				in.pin(pinned)
			}
			if in.unpaid&^a.boxes == 0 {
				break
			}
		}
		in.turn(d, 1)
	}
}

func (in *inquest) turn(d *dial, factor float64) {
	for _, cell := range d.cells {
		in.run.Scale(cell, factor)
	}
}

func (in *inquest) worked(box, cell int) float64 {
	return in.run.Worked(in.places[box].cells[cell])
}

// An anchor is a wrong value from which a factor is found.
type anchor struct {
	box, cell int
	tried     float64 // what it is at trialFactor
	shift     float64 // how far that is from its unaltered value, relatively
}

// anchors returns the wrong values that a dial moves most, which give its factor best. There are
// none if it moves too few, or if it would have spoiled as many later answers that are right.
func (in *inquest) anchors(d *dial, reached boxSet, unaltered []float64, least int) (found []anchor) {
	in.turn(d, trialFactor)
	farthest := func(box int) (best anchor) {
		e := in.answers[box]
		for i, cell := range in.places[box].cells {
			x := in.run.Worked(cell)
			shift := math.Abs(x-unaltered[cell]) / max(math.Abs(unaltered[cell]), math.Abs(e.answer.Cells[i].Value))
			if shift > best.shift && e.wrong() != e.right[i] && !(unaltered[cell] == 0 && e.vanishes(i, x)) {
				best = anchor{box, i, x, shift}
			}
		}
		return best
	}
	// turned is the least number of trial turns that a wrong answer takes, up to 1.
	turned := 1.0
	for box := range (reached & in.unpaid).each() {
		if at := farthest(box); at.shift > roundOff {
			found = append(found, at)
			from := unaltered[in.places[box].cells[at.cell]]
			// Sizes are compared, since an energy is the same under a reversed load.
			turned = min(turned, math.Abs((math.Abs(in.answers[box].answer.Cells[at.cell].Value)-math.Abs(from))/(at.tried-from)))
		}
	}
	spoiled := 0
	for box := range (reached & in.right &^ in.right.before(in.unpaid.first())).each() {
		if e := in.answers[box]; len(found) >= least+spoiled && !e.answer.Symbolic() && turned*farthest(box).shift > 5*e.tolerance {
			spoiled++
		}
	}
	if len(found) < least+spoiled {
		return nil
	}
	for i, at := range found {
		if in.answers[at.box].Quantity.What.Role == quantity.Extreme { // its formula may hold no longer
			found[i].shift *= roundOff
		}
	}
	slices.SortStableFunc(found, func(a, b anchor) int { return cmp.Compare(b.shift, a.shift) })
	return found[:min(len(found), 2)] // the first may be an error of its own, or have two solutions
}

// fit turns a dial until it gives the value at an anchor, and leaves it there. A round factor is
// preferred where it explains everything.
func (in *inquest) fit(d *dial, at anchor, unaltered float64) account {
	want := in.answers[at.box].answer.Cells[at.cell].Value
	valueAt := func(factor float64) float64 {
		in.turn(d, factor)
		return in.worked(at.box, at.cell)
	}
	try := func(factor float64) account {
		in.turn(d, factor)
		a := in.compare(in.worked)
		a.dial, a.factor, a.free = d, factor, 1
		return a
	}
	factor, solved := solve(valueAt, want, sample{1, unaltered}, sample{trialFactor, at.tried})
	var rounds []float64
	if solved {
		rounds = in.roundNear(d, factor)
	}
	// Another unit takes a result far away, where it may hardly depend on the factor any more.
	if ratio := math.Abs(want / unaltered); d.isDatum && (ratio > 5 || ratio < 0.2 || solved && math.Abs(factor) < 0.05) {
		rounds = append(rounds, 1e-3, 1e3, 1e-2, 1e2, 1e-1, 10, 1e-4, 1e4, 1e-6, 1e6)
	}
	var round account
	for _, x := range rounds {
		if round.dial != nil && x == round.factor || !in.answers[at.box].near(at.cell, want, valueAt(x), in.slacks[at.box][at.cell], 0) {
			continue
		}
		switch a := try(x); {
		case in.unpaid&^a.boxes != 0 || a.against > 0:
		case round.dial == nil:
			round = a
			round.searched = !d.isDatum && !slices.Contains([]float64{-1, 0, 0.5, 2}, x)
		default:
			round.vague = true
		}
	}
	if round.dial != nil {
		in.turn(d, round.factor)
		return round
	}
	if !solved {
		return account{}
	}
	a := try(factor)
	a.searched = true
	return a
}

// acrossGuards solves the model anew where a datum has left the range in which the graph holds:
// under a reversed load, the greatest moment is somewhere else.
func (in *inquest) acrossGuards(a account) account {
	if a.dial == nil || !a.dial.isDatum || a.boxes == 0 {
		return a
	}
	// That is costly, so it takes two agreements; or one, by a usual factor, and an extreme that is left over.
	factor := a.factor
	if a.against == 0 || a.boxes.count() < 2 {
		usual := []float64{0, -1, 0.5, 2}
		at := slices.IndexFunc(usual, func(x float64) bool { return math.Abs(a.factor-x) < 0.005 })
		isExtreme := func(box int) bool { return in.answers[box].Quantity.What.Role == quantity.Extreme }
		if at < 0 || !slices.ContainsFunc(slices.Collect((in.unpaid&^a.boxes).each()), isExtreme) {
			return a
		}
		factor = usual[at]
	}
	m := *in.graphs[0].Model
	m.Blueprint, m.Params = "", slices.Clone(m.Params)
	copy(m.Params, in.solution.Model.Params) // the factors of the local data come after these
	for _, cell := range a.dial.cells {
		at := slices.IndexFunc(m.Params, func(p model.Param) bool { return p.Name == in.program.Cells[cell].Param })
		if at < 0 {
			return a
		}
		m.Params[at].Value *= factor
	}
	if !slices.ContainsFunc(slices.Compact(slices.Clone(in.graphs)), func(g *steps.Graph) bool { return !g.Holds(g.Evaluate(&m)) }) {
		return a
	}
	if others := counterparts(&m, in.boxes); others != nil {
		if anew := in.compare(valuesOf(others)); anew.against < a.against || anew.against == 0 && anew.boxes.count() > a.boxes.count() {
			a.searched = a.searched && factor == a.factor
			a.boxes, a.against, a.plain, a.factor = anew.boxes, anew.against, anew.plain, factor
		}
	}
	return a
}

type sample struct{ x, y float64 }

// solve finds where f is want, from two samples.
//
// A result is linear in a load, a power of a length or a modulus, and (a + bx)/(c + dx) in the
// stiffness of one bar. The first step takes f as a power, and the others as such a fraction through
// the last three samples, which is exact in these cases and converges fast in the rest.
func solve(f func(float64) float64, want float64, a, b sample) (x float64, ok bool) {
	const (
		steps     = 12
		precision = 1e-5
		largest   = 1e13
	)
	x = a.x + (want-a.y)*(b.x-a.x)/(b.y-a.y)
	if power := math.Log(b.y/a.y) / math.Log(b.x/a.x); want/a.y > 0 && math.Abs(power) > 0.2 && !math.IsInf(power, 0) {
		x = a.x * math.Pow(want/a.y, 1/power)
	}
	for range steps {
		if !(math.Abs(x) < largest) {
			return x, false
		}
		c := sample{x, f(x)}
		if math.Abs(c.y-want) <= precision*cmp.Or(math.Abs(want), math.Abs(a.y)) {
			return x, true
		}
		if math.IsNaN(c.y) || math.IsInf(c.y, 0) { // past a square root or a pole: go back towards the last sample
			x = b.x + (x-b.x)/2
			if c.x < 0 && b.x > 0 {
				x = b.x / 10
			}
			continue
		}
		// Such a fraction keeps the cross-ratio of any four points.
		ratio := (want - c.y) * (b.y - a.y) / ((want - a.y) * (b.y - c.y)) * (b.x - c.x) / (b.x - a.x)
		x = (c.x - ratio*a.x) / (1 - ratio)
		a, b = b, c
	}
	return x, false
}

// usualFactors are those by which a datum is misread, but for the powers of ten.
var usualFactors = []float64{2, 3, 4, 1.5, 4.0 / 3, math.Sqrt2, 2 * math.Pi, 9.81}

// roundNear returns the factors of likely misreadings that are close to a fitted one:
// a datum reversed, left out, in another unit, or without its coefficient.
func (in *inquest) roundNear(d *dial, factor float64) (rounds []float64) {
	const reach = 0.02
	size := math.Abs(factor)
	add := func(round float64) {
		if math.Abs(round/size-1) < reach {
			rounds = append(rounds, math.Copysign(round, factor))
		}
	}
	add(math.Pow(10, math.Round(math.Log10(size))))
	for _, usual := range usualFactors {
		add(usual)
		add(1 / usual)
	}
	if d.param != notParam { // it is forgotten in a product
		p := in.solution.Model.Params[d.param]
		add(math.Abs(p.Unit.Size() / p.Value))
	}
	slices.SortStableFunc(rounds, func(a, b float64) int { return cmp.Compare(math.Abs(a-factor), math.Abs(b-factor)) })
	rounds = rounds[:min(len(rounds), 1)]
	if size < reach {
		rounds = append(rounds, 0)
	}
	return rounds
}

// nameLoneCause looks for the datum behind a matrix that is the only box to pay. Its cells are
// evidence enough, which one number is not.
func (in *inquest) nameLoneCause(box int) {
	e := in.answers[box]
	in.settled, in.unpaid = in.right, only(box)
	if e.result.Diagnosis != "" || len(e.right)-e.right.count() < 2 || e.isPlaceholder() || !in.prepare() {
		return
	}
	var accounts []account
	in.tryDials(true, 1, func(a account) {
		if in.wrong&^a.boxes == 0 && !a.searched {
			accounts = append(accounts, a)
		}
	})
	in.name(e, accounts)
}

// name tells the student which datum gives their results. The factor must be a round one, or rest
// on three answers. A parameter comes before one of its uses, and of several data none is named.
func (in *inquest) name(payer *earlier, accounts []account) {
	var params, others []account
	for _, a := range accounts {
		if a.dial == nil {
			return // something simpler explains as much
		}
		switch likely := !a.searched || in.support(a) >= 2 && a.factor > 0; {
		case !a.dial.isDatum || !a.plain || !likely:
		case a.dial.param != notParam:
			params = append(params, a)
		default:
			others = append(others, a)
		}
	}
	named := params
	if named == nil {
		named = others
	}
	if named == nil {
		return
	}
	r, a := payer.result, named[0]
	// What is said of the box alone stays true, and an exam may give credit to it.
	if r.Diagnosis != sign && r.Diagnosis != powerOfTen && in.rules.Credit[r.Diagnosis] == 0 {
		in.diagnosed(r, datum)
	}
	switch {
	case len(named) > 1 && a.dial.element != "" && !slices.ContainsFunc(named, func(b account) bool { return b.dial.element != a.dial.element }):
		r.Remark = lang.M("marking.datum_in_element", a.dial.element)
	case len(named) > 1 || a.dial.datum.Key == "" || a.vague:
	case a.factor == 0:
		r.Remark = lang.M("marking.datum_omitted", a.dial.datum)
	case a.factor == -1:
		r.Remark = lang.M("marking.datum_reversed", a.dial.datum)
	default:
		r.Remark = lang.M("marking.datum_scaled", a.dial.datum, notation.Digits(sigfig.Round(a.factor, 3), 3))
	}
}
