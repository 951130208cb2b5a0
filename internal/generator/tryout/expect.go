package tryout

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Comparison is how a model's [expect] fares against the solver.
type Comparison struct {
	Methods    []Agreement
	Mismatches []error
	Results    int      // that at least one method was compared on
	Skipped    []string // which the method that was asked for does not yield
}

// Agreement counts the results on which one method agrees.
type Agreement struct {
	Method  string
	Results int
}

// compare tests each expected result against every method that applies and yields it, or
// with the one named. A formula must be the solver's closed form exactly; a number must be its
// value to the digits that are written. A brief comparison stops once each result has met one method.
func compare(f *spec.Family, o Options, numeric bool) (*Comparison, error) {
	method := o.Method
	m, _ := f.Fixed(nil)
	var expected []string
	for _, e := range f.Expect {
		expected = append(expected, e.Quantity)
	}
	reference, err := engine.Reference(m, append(expected, engine.Asked(m)...))
	if err != nil {
		return nil, lang.M("spec.in-file", f.Name, err)
	}
	var methods []string
	if reference.Stands() {
		methods = engine.Methods(m)
	} else if m.Kind != model.Course {
		methods = engine.MethodNames()[:1] // a mechanism still has its matrices
	}
	if method != "" {
		methods = []string{method}
	}
	c := &Comparison{}
	compared := make([]bool, len(f.Expect))
	for _, name := range methods {
		if o.brief && c.Results == len(f.Expect) {
			break
		}
		lookup, err := solution(m, name, reference, numeric)
		if err != nil {
			return nil, lang.M("spec.in-file", f.Name, err)
		}
		agreement := Agreement{Method: name}
		for i, e := range f.Expect {
			got := lookup(e.Quantity)
			if got == nil {
				continue
			}
			if !compared[i] {
				compared[i], c.Results = true, c.Results+1
			}
			if err := got.compare(e); err != nil {
				c.Mismatches = append(c.Mismatches, tomlfile.At(f.Name, e.Line, lang.M("check.mismatch", e.Quantity, name, err)))
			} else {
				agreement.Results++
			}
		}
		if agreement.Results > 0 {
			c.Methods = append(c.Methods, agreement)
		}
	}
	for i, e := range f.Expect {
		if compared[i] {
			continue
		}
		yields := func(other string) bool {
			_, err := engine.RunNumeric(m, other, []string{e.Quantity})
			return err == nil
		}
		if method != "" && slices.ContainsFunc(engine.Methods(m), yields) {
			c.Skipped = append(c.Skipped, e.Quantity)
		} else {
			c.Mismatches = append(c.Mismatches, tomlfile.At(f.Name, e.Line, unknown(m, e.Quantity)))
		}
	}
	return c, nil
}

func unknown(m *model.Model, name string) error {
	if _, err := engine.RunNumeric(m, "", []string{name}); err != nil && !engine.Large(m) {
		return err
	}
	return lang.M("check.unknown", name)
}

func (c *Comparison) summary() lang.Msg {
	var methods []string
	for _, a := range c.Methods {
		methods = append(methods, a.Method+" "+strconv.Itoa(a.Results))
	}
	switch {
	case c.Skipped != nil:
		return lang.M("check.agree-in-part", c.Results, len(c.Skipped))
	case c.Results == 0:
		return lang.M("check.nothing-expected")
	}
	return lang.M("check.agree", c.Results, strings.Join(methods, ", "))
}

// result is a quantity as one method gives it.
type result struct {
	*steps.Quantity
	values *steps.Values // nil for a model that is too large for steps
	cells  []float64
	params []model.Param
}

// solution solves a model, and returns the way to its results, which are nil where it has none.
func solution(m *model.Model, method string, reference *crosscheck.Result, numeric bool) (func(name string) *result, error) {
	if engine.Large(m) && slices.Contains(engine.Methods(m), method) {
		return func(name string) *result {
			q := steps.Named(name)
			if cells, ok := reference.Get(name); ok && len(cells) == 1 {
				return &result{&q, nil, cells, m.Params}
			}
			return nil
		}, nil
	}
	run := engine.Run
	if numeric {
		run = engine.RunNumeric
	}
	var whole *steps.Values
	var err error
	if reference.Stands() {
		whole, err = run(m, method, nil)
	}
	return func(name string) *result {
		v := whole
		// Some results are built only when asked for, and only then is one that rigid parts leave open refused.
		if what := quantity.Parse(name); v == nil {
			v, _ = run(m, method, []string{name, quantity.Stability.Name})
		} else if what.OnRequest || what.InParts() || m.Constrained() {
			v, _ = run(m, method, []string{name})
		}
		if v == nil { // the method does not yield it
			return nil
		}
		if q := v.Graph.Get(name); q != nil && !q.Hidden {
			return &result{q, v, v.Precise(q), v.Params()}
		}
		return nil
	}, err
}

// compareChoices wants one of the right names of a choice, and all those of a set in any order.
func (r *result) compareChoices(e spec.Expected) error {
	right := r.values.Chosen(r.Quantity)
	var written []string
	for _, cell := range e.Cells {
		written = append(written, cell.Text)
	}
	agrees := len(written) == 1 && slices.Contains(right, written[0])
	if r.Several {
		agrees = slices.Equal(slices.Sorted(slices.Values(written)), slices.Sorted(slices.Values(right)))
	}
	switch {
	case agrees:
		return nil
	case r.Several:
		return lang.M("check.differs", "["+joined(e)+"]", "["+strings.Join(right, ", ")+"]")
	}
	return lang.M("check.differs", joined(e), strings.Join(right, ", "))
}

var sizePattern = memo.Pattern(`^(\d+) *[x×] *(\d+)$`)

func (r *result) compare(e spec.Expected) error {
	if r.Choices != nil {
		return r.compareChoices(e)
	}
	if sides := sizePattern().FindStringSubmatch(joined(e)); sides != nil && r.What.Layout == quantity.Size {
		if n := strconv.Itoa(int(r.cells[0])); sides[1] != n || sides[2] != n {
			return lang.M("check.differs", sides[0], n+"×"+n)
		}
		return nil
	}
	if len(e.Cells) != len(r.cells) || e.Cols > 1 && r.Cols > 1 && e.Cols != r.Cols {
		return lang.M("check.size", max(e.Rows, 1), max(e.Cols, 1), max(r.Rows, 1), max(r.Cols, 1))
	}
	for i, cell := range e.Cells {
		err := r.compareCell(i, cell)
		switch {
		case err == nil:
		case r.Cols > 0:
			return lang.M("check.in-cell", i/r.Cols+1, i%r.Cols+1, err)
		case r.Rows > 0:
			return lang.M("check.in-row", i+1, err)
		default:
			return err
		}
	}
	return nil
}

func joined(e spec.Expected) string {
	var texts []string
	for _, cell := range e.Cells {
		texts = append(texts, cell.Text)
	}
	return strings.Join(texts, ", ")
}

func (r *result) param(name string) model.Param {
	if i := slices.IndexFunc(r.params, func(p model.Param) bool { return p.Name == name }); i >= 0 {
		return r.params[i]
	}
	return model.Param{Value: math.NaN()}
}

func (r *result) compareCell(i int, cell spec.Cell) error {
	if cell.Err != nil {
		return cell.Err
	}
	dim, bare, err := algebra.Dimension(cell.Expr, func(name string) units.Dim { return r.param(name).Unit.Dim })
	if err != nil {
		return err
	}
	if !bare && dim != r.Dim(i) {
		return lang.M("check.dimension", cell.Text, dim.String(), r.Dim(i).String(), r.spell(i, cell))
	}
	readings := []*algebra.Node{cell.Expr}
	if r.Measure == quantity.Angle || r.Measure == quantity.Rotation {
		// A bare angle may be in degrees, like those of the model, or in radians, like the results.
		readings = append(readings, algebra.AsAngle(cell.Expr, func(string) bool { return true }))
	}
	if slices.ContainsFunc(readings, func(n *algebra.Node) bool { return r.equals(i, n, cell.Text) }) {
		return nil
	}
	return lang.M("check.differs", cell.Text, r.spell(i, cell))
}

func (r *result) closed(i int) *algebra.Node {
	if r.values != nil {
		if forms, ok := r.values.Exact(r.Quantity); ok {
			return forms[i]
		}
	}
	return nil
}

func (r *result) equals(i int, expected *algebra.Node, text string) bool {
	const roundOff = 1e-9
	want, got := expected.Eval(func(name string) float64 { return r.param(name).Value }), r.cells[i]
	symbolic := false
	expected.EachSymbol(func(string) { symbolic = true })
	known := r.values == nil || r.values.Known(r.Quantity)
	if precision, literal := writtenPrecision(text); literal && !symbolic && known && want != 0 && r.Measure != quantity.Count {
		return math.Abs(got-want) <= (precision+roundOff)*math.Abs(want)
	}
	if closed := r.closed(i); closed != nil && (symbolic || !known) {
		values := map[string]float64{}
		for _, p := range r.params {
			values[p.Name] = p.Value
		}
		if difference, err := algebra.NewField(values).From(algebra.Sub(closed, expected), nil); err == nil {
			// Exact arithmetic knows no identity between sin(20 deg) and sin(40 deg).
			if difference.IsZero() || !hasFunction(difference.Node()) {
				return difference.IsZero()
			}
		}
	}
	scale := math.Abs(want)
	if want == 0 && r.values != nil {
		scale = r.values.Scale(r.Quantity, i)
	}
	return math.Abs(got-want) <= roundOff*scale && (!symbolic || r.equalsNearby(i, expected))
}

func hasFunction(n *algebra.Node) bool {
	return n.Op == algebra.OpCall && n.Name != "sqrt" && len(n.Args) > 0 || slices.ContainsFunc(n.Args, hasFunction)
}

// equalsNearby compares as functions where there is no closed form to compare: at other values
// of the parameters, close enough for every sign to stay.
func (r *result) equalsNearby(i int, expected *algebra.Node) bool {
	if r.values == nil {
		return true
	}
	moved := make([]float64, len(r.params))
	for j, p := range r.params {
		moved[j] = p.Value * (1 + 1e-3*math.Sin(float64(j+1)))
	}
	nearby := r.values.At(moved)
	return !r.values.Graph.Holds(nearby) || math.Abs(nearby.Of(r.Quantity)[i]-nearby.Eval(expected)) <= 1e-8*math.Abs(nearby.Eval(expected))
}

var literalPattern = memo.Pattern(`^[-+−]?(\d*)[.,]?(\d*)(?:[eE][-+]?\d+|\s*\*\s*10\^\(?-?\d+\)?)?\s*([\pL°%].*)?$`)

// writtenPrecision returns half the last digit of a number, as a share of the number. A whole
// number is also held to 5 %, so that 1 does not pass for 0.707.
func writtenPrecision(text string) (precision float64, literal bool) {
	parts := literalPattern().FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	digits, err := strconv.ParseFloat(parts[1]+parts[2], 64)
	precision = 0.5 / digits
	if parts[1] != "" && parts[2] == "" {
		precision = min(precision, 0.05)
	}
	return precision, err == nil
}

// spell writes the solver's result in the way that the expected one is written.
func (r *result) spell(i int, cell spec.Cell) string {
	var ways []string
	unit := units.SI(r.Dim(i))
	parts := literalPattern().FindStringSubmatch(cell.Text)
	if parts != nil {
		if written, err := units.Parse(parts[3]); err == nil && written.Dim == unit.Dim {
			unit = written
		}
	}
	if closed := r.closed(i); closed != nil {
		ways = append(ways, closed.String())
	}
	if r.values == nil || r.values.Known(r.Quantity) {
		ways = append(ways, strings.TrimSpace(strconv.FormatFloat(r.cells[i]/unit.Size(), 'g', 8, 64)+" "+unit.Name))
	}
	if len(ways) == 2 && len(ways[0]) > 200 {
		ways = ways[1:]
	}
	return strings.Join(slices.Compact(ways), " = ")
}
