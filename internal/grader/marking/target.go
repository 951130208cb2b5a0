package marking

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

const (
	zeroShare = 1e-3 // of the scale of its kind: what a true zero takes
	roundOff  = 1e-9 // the relative size of what is only floating-point error
)

// target is a box with what its answers are compared with. Whatever is costly is worked out
// when it is first needed.
type target struct {
	engine.Box
	paper     *paper
	box       int // its place in the exercise
	key       []float64
	tolerance float64

	scales      []float64
	closed      []*algebra.Node
	closedKnown bool
	points      []*steps.Values
	reached     *reach
}

func (p *paper) target(box engine.Box) *target {
	if box.Function() && box.Form == model.Numeric {
		box.Form = "" // it is a formula in x all the same
	}
	return &target{
		Box: box, paper: p, key: box.Values.Of(box.Quantity),
		tolerance: cmp.Or(box.Tolerance, p.rules.Tolerance, DefaultTolerance),
	}
}

func (t *target) isAngle() bool { return t.Quantity.Measure == quantity.Angle }

// cellSet says something of each cell of an answer.
type cellSet []bool

func (s cellSet) all() bool { return !slices.Contains(s, false) }

func (s cellSet) or(other cellSet) cellSet {
	union := slices.Clone(s)
	for i, in := range other {
		union[i] = union[i] || in
	}
	return union
}

func (s cellSet) count() (n int) {
	for _, in := range s {
		if in {
			n++
		}
	}
	return n
}

// sized reports whether a has the box's rows and columns. A row may be written as a column.
func (t *target) sized(a *answertext.Answer) bool {
	q := t.Quantity
	return len(a.Cells) == len(t.key) && (q.Rows <= 1 || q.Cols <= 1 || a.Rows == q.Rows)
}

func (t *target) scale(cell int) float64 {
	if t.scales == nil {
		t.scales = make([]float64, len(t.key))
	}
	if t.scales[cell] == 0 {
		same := 0
		for t.Quantity.Dim(same) != t.Quantity.Dim(cell) {
			same++
		}
		if t.scales[same] == 0 {
			t.scales[same] = t.Values.Scale(t.Quantity, cell)
		}
		t.scales[cell] = t.scales[same]
	}
	return t.scales[cell]
}

func (t *target) vanishes(cell int, x float64) bool {
	return x == 0 || math.Abs(x) < roundOff*t.scale(cell)
}

// isZero reports whether a cell of the key is a true zero.
func (t *target) isZero(cell int) bool {
	return t.key[cell] == 0 || len(t.key) > 1 && t.vanishes(cell, t.key[cell])
}

// near reports whether got is want to within a tolerance of the larger of want and floor.
func (t *target) near(cell int, got, want, tolerance, floor float64) bool {
	gap := math.Abs(got - want)
	switch t.Quantity.Measure {
	case quantity.Count:
		return gap < roundOff
	case quantity.Angle:
		if math.Abs(got) <= 2*math.Pi*(1+tolerance) { // 315 degrees is -45
			gap = math.Abs(math.Remainder(got-want, 2*math.Pi))
		}
	}
	if gap <= tolerance*(1+roundOff)*max(math.Abs(want), math.Abs(floor)) {
		return !math.IsInf(want, 0)
	}
	// The scale is costly, and is of no use unless want could be round-off.
	mayBeZero := want == 0 || got == 0 || math.Abs(want) < 1e-3*math.Abs(got) || math.Abs(want) < 1e-10
	return mayBeZero && t.vanishes(cell, want) && gap < zeroShare*t.scale(cell)
}

// closedForm returns the key as formulas, or nil if it has none.
func (t *target) closedForm() []*algebra.Node {
	if !t.closedKnown {
		t.closed, _ = t.Values.Exact(t.Quantity)
		t.closedKnown = true
	}
	return t.closed
}

// keyDimension returns the dimension of the key's own formula, if it has one.
func (t *target) keyDimension(cell int) (dim units.Dim, ok bool) {
	closed := t.closedForm()
	if closed == nil || !isSymbolic(closed[cell]) {
		return t.Quantity.Dim(cell), true
	}
	dims := factsOf(t.Values).dims
	dim, _, err := algebra.Dimension(closed[cell], func(name string) units.Dim { return dims[name] })
	return dim, err == nil
}

func isSymbolic(n *algebra.Node) (found bool) {
	n.EachSymbol(func(string) { found = true })
	return found
}

// asFunction reports whether a cell must be right at other values of the parameters too.
func (t *target) asFunction(c answertext.Cell) bool {
	return c.Symbolic || t.Form == model.Symbolic || !t.known()
}

func (t *target) known() bool { return t.paper.runsOf(t.Values).known(t.Quantity) }

// An expectation gives the cells that an answer should have at a point, given the right values there.
type expectation func(right *steps.Values) []float64

func (t *target) theKey(right *steps.Values) []float64 { return right.Of(t.Quantity) }

// rightCells returns the cells of a that are right on their own.
func (t *target) rightCells(a *answertext.Answer) cellSet {
	if t.Function() {
		return cellSet{a.Cells[0].Fits && t.tracks(a.Cells[0], t.theKey, t.tolerance)}
	}
	t.holdData(a)
	right := t.nearCells(a, t.key, t.tolerance)
	for i, c := range a.Cells {
		right[i] = right[i] && c.Fits
	}
	if t.toProbe(a, right) && !t.followsClosedForm(a, right) {
		t.probe(a, right, t.theKey, t.key, t.tolerance)
	}
	t.probeExtremes(a, right)
	return right
}

// meets returns the cells of a that are as expected, whatever their dimension.
func (t *target) meets(a *answertext.Answer, expected expectation, tolerance float64) cellSet {
	if t.Function() {
		return cellSet{t.tracks(a.Cells[0], expected, tolerance)}
	}
	own := expected(t.Values)
	met := t.nearCells(a, own, tolerance)
	telling := met.all()
	for i := range met {
		telling = telling || met[i] && own[i] != 0
	}
	if telling && t.toProbe(a, met) {
		t.probe(a, met, expected, own, tolerance)
	}
	return met
}

func (t *target) nearCells(a *answertext.Answer, want []float64, tolerance float64) cellSet {
	near := make(cellSet, len(want))
	for i, c := range a.Cells {
		near[i] = t.near(i, c.Value, want[i], tolerance, 0)
	}
	return near
}

func (t *target) toProbe(a *answertext.Answer, cells cellSet) bool {
	for i, c := range a.Cells {
		if cells[i] && t.asFunction(c) {
			return true
		}
	}
	return false
}

// probe takes out of cells those that are not as expected at the other points. The tolerance
// is never less than at the student's own, so that decimals do no harm where terms cancel.
func (t *target) probe(a *answertext.Answer, cells cellSet, expected expectation, own []float64, tolerance float64) {
	for _, point := range t.otherPoints() {
		want := expected(point)
		for i, c := range a.Cells {
			if cells[i] && t.asFunction(c) {
				cells[i] = t.near(i, point.Eval(c.Expr), want[i], tolerance, own[i])
			}
		}
	}
}

// followsClosedForm is the quick way to pass a right formula: one that agrees with the closed
// form needs neither the graph nor a check that the points are valid.
func (t *target) followsClosedForm(a *answertext.Answer, cells cellSet) bool {
	closed := t.closedForm()
	if closed == nil {
		return false
	}
	s, params := factsOf(t.Values), t.Values.Params()
	for trial := range pointCount {
		moved := s.move(params, trial)
		value := func(name string) float64 {
			if i, ok := s.index[name]; ok {
				return moved[i]
			}
			return math.NaN()
		}
		for i, c := range a.Cells {
			if cells[i] && t.asFunction(c) && !t.near(i, c.Expr.Eval(value), closed[i].Eval(value), t.tolerance, t.key[i]) {
				return false
			}
		}
	}
	return true
}
