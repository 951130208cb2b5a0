package marking

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

// boxSet is a set of the boxes of an exercise, one bit each.
type boxSet uint64

const maxBoxes = 64

func only(box int) boxSet              { return 1 << box }
func (s boxSet) has(box int) bool      { return s&only(box) != 0 }
func (s boxSet) count() int            { return bits.OnesCount64(uint64(s)) }
func (s boxSet) first() int            { return bits.TrailingZeros64(uint64(s)) }
func (s boxSet) before(box int) boxSet { return s & (only(box) - 1) }

func (s boxSet) each() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := s; rest != 0 && yield(rest.first()); {
			rest &= rest - 1
		}
	}
}

// inquest is the search for the fewest causes that explain a paper's wrong answers. It starts from
// the marks that the boxes got one by one, and only ever raises them.
type inquest struct {
	*paper
	solution *steps.Values // of one of the boxes
	answers  []*earlier    // by box; nil where there is no value to explain
	right    boxSet
	wrong    boxSet      // those that a cause could explain
	unpaid   boxSet      // of these, the ones that lose points and have no cause yet
	settled  boxSet      // the right ones, and those that have their cause
	slacks   [][]float64 // by box and cell; see slackOf

	*working
	run      *steps.Run
	keys     []float64 // by cell of the program
	balances []*balance
}

// An account is a cause with the answers that it explains.
type account struct {
	boxes boxSet
	// against counts what speaks against it: wrong answers that it should explain and does not, and
	// right ones that it would have spoiled.
	against int
	// free is 1 where a value was fitted, or taken from an answer: one agreement then proves nothing.
	free int

	// searched marks one of the many that are tried for want of a likelier: see inquest.support.
	searched bool

	dial   *dial // nil unless a factor was fitted
	factor float64
	vague  bool // several round factors fit
	plain  bool // it holds from start to end, with nothing against it
}

// findCauses makes one box pay for each cause that explains several.
func (p *paper) findCauses() {
	const rounds = 3
	in := p.newInquest()
	if in == nil {
		return
	}
	paying, doubt := in.unpaid, 0
	for round := 0; round < rounds && in.unpaid.count() >= 2+doubt; round++ {
		best := in.bestAccounts(doubt)
		if best == nil {
			// The first error may be one of its own. Trying again gives chance another go, so
			// the next cause takes one more agreement.
			in.settle(in.withCarried(only(in.unpaid.first())))
			doubt = 1
			continue
		}
		paying &^= in.charge(best)
	}
	if paying.count() == 1 {
		in.nameLoneCause(paying.first())
	}
	if paying != 0 && p.wrongChoices != nil {
		in.explainChoice(p.wrongChoices[0], paying.first())
	}
}

// newInquest returns nil for a paper that has nothing to explain.
func (p *paper) newInquest() *inquest {
	in := &inquest{paper: p}
	if len(p.boxes) > maxBoxes || !slices.ContainsFunc(p.earlier, (*earlier).wrong) {
		return nil
	}
	in.answers, in.slacks = make([]*earlier, len(p.boxes)), make([][]float64, len(p.boxes))
	for _, e := range p.earlier {
		switch {
		case e.implied:
			continue
		case !e.wrong():
			in.right |= only(e.box)
		case e.explicable():
			in.wrong |= only(e.box)
			if !e.derived {
				in.unpaid |= only(e.box)
			}
			for _, c := range e.answer.Cells {
				in.slacks[e.box] = append(in.slacks[e.box], e.slackOf(c.Value))
			}
		}
		in.answers[e.box] = e
	}
	in.settled, in.solution = in.right, p.earlier[0].Values
	return in
}

// explicable reports whether a wrong answer would do if its value were explained: it has the
// form and the dimension that are asked for.
func (e *earlier) explicable() bool {
	symbolic := e.answer.Symbolic()
	inForm := symbolic && e.Form != model.Numeric || !symbolic && (e.Form != model.Symbolic && e.known() || e.Function()) || e.isPlaceholder() || e.derived
	return e.Measured() && inForm && !e.misfit() && (e.derived || !e.specialCase) && !e.result.answer.Contradicted &&
		!e.nearCells(e.answer, e.key, e.tolerance).all()
}

// digitsOf returns how many significant digits a value has in the box's unit, up to 6.
func (t *target) digitsOf(value float64) (digits int) {
	written := math.Abs(value / t.Unit.Size())
	mantissa := written / math.Pow(10, math.Floor(math.Log10(written)))
	for digits = 1; digits < 6 && math.Abs(mantissa-math.Round(mantissa)) > 1e-7; digits++ {
		mantissa *= 10
	}
	return digits
}

// exact reports whether an answer is the key to its last digit.
func (e *earlier) exact() bool {
	for i, c := range e.answer.Cells {
		lastDigit := math.Pow(10, math.Floor(math.Log10(math.Abs(c.Value/e.UnitAt(i).Size())))+1-float64(e.digitsOf(c.Value*e.Unit.Size()/e.UnitAt(i).Size())))
		if c.Value != 0 && math.Abs(c.Value-e.key[i]) > lastDigit*e.UnitAt(i).Size() {
			return false
		}
	}
	return true
}

// slackOf returns the relative gap within which a cause must give a value. Many causes are tried,
// so a number that is written to more digits than the tolerance needs is held to half of it.
func (t *target) slackOf(value float64) float64 {
	if t.digitsOf(value) <= 3 {
		return t.tolerance
	}
	return min(t.tolerance, max(t.tolerance/2, DefaultTolerance/2))
}

// prepare starts the program, which most papers never need. It reports whether the program gives
// the keys, as it does unless the variant is beyond floats.
func (in *inquest) prepare() bool {
	if in.working != nil {
		return in.run != nil
	}
	in.working = workingOf(in.solution, in.boxes)
	run := in.program.Start(func(name string) float64 {
		for _, b := range in.boxes {
			if x := b.Values.Symbol(name); !math.IsNaN(x) {
				return x
			}
		}
		return 1 // the factor of a local datum
	})
	for box := range (in.right | in.wrong).each() {
		e := in.answers[box]
		for i, cell := range in.places[box].cells {
			if !e.near(i, run.Worked(cell), e.key[i], e.tolerance/100, 0) {
				return false
			}
		}
	}
	in.run, in.keys = run, make([]float64, len(in.program.Cells))
	for cell := range in.keys {
		in.keys[cell] = run.Worked(cell)
	}
	return true
}

// gives reports whether the values that a cause leads to are the answer in a box.
func (in *inquest) gives(box int, value func(cell int) float64) bool {
	e := in.answers[box]
	for i, c := range e.answer.Cells {
		want := value(i)
		if e.right[i] {
			// The rounding of the answer and that of the fitted factor add up.
			if !e.near(i, c.Value, want, 1.5*e.tolerance, 0) {
				return false
			}
			continue
		}
		// An answer that is only just wrong is near to many things, so most of its error must be explained.
		if !e.near(i, c.Value, want, in.slacks[box][i], 0) || math.Abs(c.Value-want) > math.Abs(c.Value-e.key[i])/3 && !e.isAngle() {
			return false
		}
	}
	return true
}

// compare returns the account of a cause that gives each box one value.
func (in *inquest) compare(value func(box, cell int) float64) (a account) {
	start := in.unpaid.first()
	a.plain = true
	for box := range (in.right | in.wrong&^in.settled).each() {
		e := in.answers[box]
		cellOf := func(cell int) float64 { return value(box, cell) }
		switch agrees := in.gives(box, cellOf); {
		case agrees && e.wrong():
			a.boxes |= only(box)
		case agrees, e.derived && e.wrong():
		case e.wrong():
			a.plain = false
			for i, key := range e.key {
				if !e.near(i, cellOf(i), key, e.tolerance, 0) {
					a.against++
					break
				}
			}
		case e.answer.Symbolic(): // a value that is misconverted leaves a formula right
		case box > start:
			a.against, a.plain = a.against+1, false
		default: // the mistake was made after this box
			a.plain = false
		}
	}
	return a
}

// withCarried adds the answers that were carried from those of a set alone.
func (in *inquest) withCarried(set boxSet) boxSet {
	for box := range (in.wrong &^ set).each() {
		e := in.answers[box]
		if e.derived && !slices.ContainsFunc(e.from, func(f *earlier) bool { return f.implied || !(set | in.settled).has(f.box) }) &&
			slices.ContainsFunc(e.from, func(f *earlier) bool { return set.has(f.box) }) {
			set |= only(box)
		}
	}
	return set
}

// pin makes the program go on from the answers in a set of boxes, and from no others.
func (in *inquest) pin(set boxSet) {
	in.run.Unpin()
	for _, boxes := range []boxSet{set & in.right, set & in.wrong} { // of two answers to a quantity, the wrong one counts
		for box := range boxes.each() {
			e := in.answers[box]
			for _, cell := range in.places[box].twins {
				i := in.program.Cells[cell].Index
				if e.right[i] {
					in.run.Pin(cell, e.key[i])
				} else {
					in.run.Pin(cell, e.answer.Cells[i].Value)
				}
			}
		}
	}
}

// reachOfCells returns, for each cell of the program, the answers that it bears on.
func (in *inquest) reachOfCells() []uint64 {
	reach := make([]uint64, len(in.program.Cells))
	for box := range (in.right | in.wrong).each() {
		for _, cell := range in.places[box].cells {
			reach[cell] |= uint64(only(box))
		}
	}
	in.run.Reach(reach)
	return reach
}

// byFormulas returns the open boxes that one of the graph's formulas gives, as the program stands.
func (in *inquest) byFormulas(known boxSet) (found boxSet) {
	for box := range (in.wrong &^ known &^ in.settled).each() {
		worked := in.places[box]
		if in.gives(box, func(cell int) float64 { return in.run.Worked(worked.cells[cell]) }) ||
			slices.ContainsFunc(worked.routes, func(route []steps.Register) bool {
				return in.gives(box, func(cell int) float64 { return in.run.Value(route[cell]) })
			}) {
			found |= only(box)
		}
	}
	return found
}

// consequences adds to a set of answers all that follow from them, in any order of the boxes, by
// any formula of the graph or any equation of equilibrium.
func (in *inquest) consequences(set boxSet) boxSet {
	for {
		set = in.withCarried(set)
		if in.unpaid&^set == 0 {
			return set
		}
		in.pin(set | in.settled)
		found := in.byFormulas(set) | in.byEquilibrium(set)
		if found == 0 {
			return set
		}
		set |= found
	}
}

// support returns by how many answers the agreement with an account exceeds what was fitted and
// what speaks against it. Answers that were carried anyway agree with anything. Zeros, and second
// answers to one quantity, count only beside other agreements.
func (in *inquest) support(a account) int {
	telling := 0
	for box := range a.boxes.each() {
		e, again := in.answers[box], false
		for other := range a.boxes.before(box).each() {
			again = again || in.answers[other].Quantity.Name == e.Quantity.Name && in.answers[other].answer.Symbolic() == e.answer.Symbolic()
		}
		if !again && !e.isPlaceholder() {
			telling++
		}
	}
	if telling <= a.free {
		return 0
	}
	support := (a.boxes & in.unpaid).count() - a.free - a.against
	// Among all the intermediate results and orders of work, one will often link two simple fractions.
	if support == 1 && a.searched && in.coarse(a.boxes&in.unpaid) {
		return 0
	}
	return support
}

// coarse reports whether some answers are all formulas, or numbers of one or two digits.
func (in *inquest) coarse(boxes boxSet) bool {
	for box := range boxes.each() {
		e := in.answers[box]
		if slices.ContainsFunc(e.answer.Cells, func(c answertext.Cell) bool { return !c.Symbolic && c.Value != 0 && e.digitsOf(c.Value) > 2 }) {
			return false
		}
	}
	return true
}

// bestAccounts returns those that explain the most answers that lose points, if that is two at least.
// The kinds of cause are tried from the simplest, until one explains them all.
func (in *inquest) bestAccounts(doubt int) (best []account) {
	most := 2
	consider := func(a account) {
		count := (a.boxes & in.unpaid).count()
		if count < most || in.support(a) <= doubt {
			return
		}
		if count > most {
			best, most = nil, count
		}
		best = append(best, a)
	}
	for _, try := range []func(func(account)){in.tryConventions, in.trySlips, in.tryMisreadings, in.tryEachAnswer, in.tryData, in.tryResults, in.tryUnboxedForces} {
		if !in.prepare() || best != nil && most == in.unpaid.count() {
			break
		}
		try(consider)
	}
	return best
}

// extended returns an account with the consequences of its answers, if these could make it count.
func (in *inquest) extended(a account) account {
	if a.boxes&in.unpaid == 0 || a.boxes.count() <= a.free {
		return a
	}
	all := in.consequences(a.boxes)
	a.against = max(a.against-(all&^a.boxes&in.unpaid).count(), 0)
	a.boxes = all
	return a
}

// tryEachAnswer takes each wrong answer as the one that the student started from.
func (in *inquest) tryEachAnswer(consider func(account)) {
	for box := range (in.wrong &^ in.settled).each() {
		if !in.answers[box].isPlaceholder() {
			boxes := in.consequences(only(box))
			consider(account{boxes: boxes, free: 1, against: (in.unpaid &^ boxes).count() / 2})
		}
	}
}

// trySlips makes each known mistake all through, and in each element alone.
func (in *inquest) trySlips(consider func(account)) {
	first := in.answers[in.unpaid.first()]
	try := func(run func(*steps.Values) *steps.Values) {
		cells := run(first.Values).Of(first.Quantity)
		if !in.gives(first.box, func(cell int) float64 { return cells[cell] }) {
			return
		}
		slipped := slices.Clone(in.boxes)
		for i := range slipped {
			slipped[i].Values = run(slipped[i].Values)
		}
		consider(in.extended(in.compare(valuesOf(slipped))))
	}
	for _, mistake := range first.reach().mistakes {
		try(func(v *steps.Values) *steps.Values { return in.runsOf(v).with(v, mistake) })
		local, slipped := map[string]steps.Given{}, in.runsOf(first.Values).with(first.Values, mistake)
		for _, q := range first.reach().needs {
			if q.What.Owner == quantity.Element && slices.ContainsFunc(q.Slips, func(s steps.Slip) bool { return s.Mistake == mistake }) {
				if local[q.What.ID] == nil {
					local[q.What.ID] = steps.Given{}
				}
				local[q.What.ID][q.Name] = slipped.Of(q)
			}
		}
		for _, e := range in.solution.Model.Elements {
			if len(local) > 1 && local[e.ID] != nil {
				try(func(v *steps.Values) *steps.Values { return v.With("", local[e.ID]) })
			}
		}
	}
}

// tryMisreadings solves each of the structures that the student may have had in mind.
func (in *inquest) tryMisreadings(consider func(account)) {
	for _, m := range misreadings(in.solution.Model) {
		if others := counterparts(m, in.boxes); others != nil {
			consider(in.extended(in.compare(valuesOf(others))))
		}
	}
}

func valuesOf(boxes []engine.Box) func(box, cell int) float64 {
	return func(box, cell int) float64 { return boxes[box].Values.Of(boxes[box].Quantity)[cell] }
}

func (in *inquest) settle(set boxSet) { in.settled, in.unpaid = in.settled|set, in.unpaid&^set }

// credit carries an answer from the box that pays for it, unless its diagnosis earns more.
func (in *inquest) credit(e *earlier, payer string) {
	verdict, score := in.score(e.target, e.right, carry{cells: slices.Repeat(cellSet{true}, len(e.right))})
	if r := e.result; score >= r.Score {
		r.Verdict, r.Score, r.Diagnosis, r.Remark = verdict, score, "", lang.M("marking.same_cause", payer)
	}
}

// charge lets the first box of a cause pay for it, and credits the others, which it returns.
func (in *inquest) charge(equallyGood []account) (credited boxSet) {
	a := equallyGood[0]
	payer := in.answers[(a.boxes & in.unpaid).first()]
	credited = a.boxes & in.unpaid &^ only(payer.box)
	for box := range credited.each() {
		in.credit(in.answers[box], payer.Label)
	}
	in.name(payer, equallyGood)
	in.settle(a.boxes)
	return credited
}
