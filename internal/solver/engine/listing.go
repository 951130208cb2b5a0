package engine

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Options say how a model is to be solved outside an exam.
type Options struct {
	Method  string   // empty for the default
	Ask     []string // nil for all that the method yields
	Numeric bool     // no closed forms
}

// Listing is the results of a model.
type Listing struct {
	Method  string
	Results []Result
	// Notes are what a reader should know, such as why some results have no closed form.
	Notes []lang.Msg
}

// Result is one quantity of a Listing.
type Result struct {
	Name       string
	Rows, Cols int       // as in steps.Quantity
	Exact      []string  // each cell in plain syntax; nil where there is no closed form
	Values     []float64 // in SI; nil where a symbol has no value
	Unit       string    // of Values; "SI" where the cells differ in dimension
	Choice     []string  // the right names, for a quantity that is a choice
	Places     []Place   // of each cell of a function or a diagram
	// Show writes the closed form and the value in its usual unit.
	Show func() lang.Math

	what    quantity.Name
	several bool             // Choice is a set
	brief   func() lang.Math // the value alone, if the closed form is too long to read
}

// List solves m and returns its results. A Large model is solved in floating point only.
func List(m *model.Model, o Options) (*Listing, error) {
	if Large(m) && (o.Method == "" || o.Method == methods[0].Name) {
		return listLarge(m, o)
	}
	v, reference, err := runBoth(m, request{o.Method, o.Ask, o.Numeric})
	if err != nil && o.Ask == nil && (m.Kind == model.Course || o.Method == "" && admitsMechanism(Asked(m))) {
		return listUnsolved(m, o)
	}
	if err != nil {
		return nil, err
	}
	listing := &Listing{Method: v.Graph.Method.Name}
	quantities, open := determined(v, reference)
	if open != nil && o.Ask == nil {
		listing.Notes = append(listing.Notes, lang.M("solve.some_undetermined", open))
	}
	for _, q := range quantities {
		if q.Hidden || o.Ask != nil && !slices.Contains(o.Ask, q.Name) {
			continue
		}
		r := resultOf(v, q)
		if slices.ContainsFunc(r.Values, func(x float64) bool { return math.IsInf(x, 0) || math.IsNaN(x) }) {
			return nil, lang.M("solve.out_of_range", q.Name)
		}
		if refined, ok := reference.Get(q.Name); ok && r.Exact == nil && len(r.Values) == 1 && r.Values[0] != 0 {
			r.Values = refined
		}
		listing.Results = append(listing.Results, r)
	}
	if o.Ask == nil {
		listing.Results = withAskedInParts(listing.Results, m, o)
	}
	inFileOrder(m, listing.Results, func(r Result) string { return r.Name })
	if !o.Numeric && slices.ContainsFunc(listing.Results, func(r Result) bool { return r.Exact == nil && r.Choice == nil }) {
		listing.Notes = append(listing.Notes, lang.M("solve.some_numeric"))
	}
	if note := v.OneCase(); note.Key != "" {
		listing.Notes = append(listing.Notes, note)
	}
	return listing, nil
}

// withAskedInParts adds those results of the model's questions that are built only when asked for, such
// as functions and diagrams, as far as the method yields them.
func withAskedInParts(results []Result, m *model.Model, o Options) []Result {
	for _, q := range m.Questions {
		for _, name := range q.Ask {
			if what := quantity.Parse(name); !what.InParts() && !what.OnRequest || slices.ContainsFunc(results, func(r Result) bool { return r.Name == name }) {
				continue
			}
			if listing, err := List(m, Options{o.Method, []string{name}, o.Numeric}); err == nil {
				results = append(results, listing.Results...)
			}
		}
	}
	return results
}

func resultOf(v *steps.Values, q *steps.Quantity) Result {
	r := Result{Name: q.Name, what: q.What, Rows: q.Rows, Cols: q.Cols, Unit: siUnit(q), Show: func() lang.Math { return v.FullOutcome(q) }}
	if q.Choices != nil {
		return Result{Name: q.Name, what: q.What, Choice: v.Chosen(q), Show: r.Show, several: q.Several}
	}
	r.Places = listedPlaces(v, q)
	exact, _ := v.Exact(q)
	if v.Known(q) {
		r.Values = v.Precise(q)
		// A formula that overflows, or is 0/0 at these very values, would not give the value.
		if slices.ContainsFunc(exact, func(cell *algebra.Node) bool { return math.IsNaN(0 * v.Eval(cell)) }) {
			exact, r.Show = nil, func() lang.Math { return v.Measure(q) }
		}
	}
	for _, cell := range exact {
		r.Exact = append(r.Exact, plain(v, q, cell))
	}
	if exact != nil && v.Unwieldy(q) {
		r.brief = func() lang.Math { return v.Measure(q) }
	}
	return r
}

// plain writes a closed form in plain syntax, with a round angle in degrees.
func plain(v *steps.Values, q *steps.Quantity, cell *algebra.Node) string {
	if q.Measure == quantity.Angle && !cell.IsZero() {
		degrees, ok := v.Simplify(algebra.Div(algebra.Mul(algebra.Int(180), cell), algebra.Call("pi")))
		if ok && strings.Trim(degrees.String(), "-0123456789") == "" {
			return degrees.String() + " deg"
		}
	}
	return cell.String()
}

func siUnit(q *steps.Quantity) string {
	if q.Mixed() {
		return "SI"
	}
	return q.Measure.SI(q.Dim(0))
}

// listLarge lists the single values of a large model, and any others that are asked for by name.
func listLarge(m *model.Model, o Options) (*Listing, error) {
	if i := slices.IndexFunc(m.Params, func(p model.Param) bool { return p.Unknown }); i >= 0 {
		return nil, lang.M("solve.large_unknown", m.Params[i].Name, MaxNodes, MaxElements)
	}
	solved, err := crosscheck.Solve(m)
	if err != nil {
		return nil, err
	}
	listing := &Listing{Method: methods[0].Name}
	if !o.Numeric {
		listing.Notes = append(listing.Notes, lang.M("solve.large_numeric", MaxNodes, MaxElements))
	}
	names := o.Ask
	if names == nil {
		names = solved.Names()
	}
	v := steps.New(m, methods[0]).Evaluate(m)
	for _, name := range names {
		q := steps.Named(name)
		matrix := q.What.Layout == quantity.Matrix
		if matrix && o.Ask == nil {
			continue
		}
		values, ok := solved.Get(name)
		if !ok {
			return nil, lang.M("solve.large_no_quantity", name)
		}
		r := Result{Name: name, what: q.What, Values: values, Unit: siUnit(&q)}
		r.Show = func() lang.Math { return notation.Measure(values[0], v.Unit(&q)) }
		if len(values) > 1 {
			r.Rows, r.Unit = len(values), "SI"
			if matrix {
				r.Rows = int(math.Sqrt(float64(len(values))))
				r.Cols = r.Rows
			}
			r.Show = func() lang.Math { return showSI(values, max(r.Cols, 1)) }
			if o.Ask == nil && q.What.Kind == quantity.Fr {
				continue
			}
		}
		listing.Results = append(listing.Results, r)
	}
	return listing, nil
}

func showSI(values []float64, cols int) lang.Math {
	cells := make([]lang.Math, len(values))
	for i, x := range values {
		cells[i] = notation.Number(x)
	}
	return notation.Matrix(cells, cols) + `\;(\text{SI})`
}
