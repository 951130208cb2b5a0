// Package engine turns a model into results: it picks the method, shares one graph of steps
// between the variants of a blueprint, checks it against the floating-point path, and lays the
// questions out as answer boxes and a correction.
package engine

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/steps"
)

// MaxNodes and MaxElements bound a model that is solved step by step. Larger ones have
// numeric results only.
const (
	MaxNodes    = model.MaxNodes
	MaxElements = model.MaxElements
)

// Large reports whether m is past the size of a step-by-step solution.
func Large(m *model.Model) bool { return len(m.Nodes) > MaxNodes || len(m.Elements) > MaxElements }

// MethodNames returns the name of every method.
func MethodNames() []string {
	names := make([]string, len(methods))
	for i, how := range methods {
		names[i] = how.Name
	}
	return names
}

// Methods returns the methods that apply to a stable model, the most general first. A Large
// one has only that.
func Methods(m *model.Model) []string {
	if Large(m) {
		return []string{methods[0].Name}
	}
	var names []string
	for _, how := range methods {
		if how.Applies(m) == nil {
			names = append(names, how.Name)
		}
	}
	return names
}

func pick(m *model.Model, name string) (*steps.Method, error) {
	for _, how := range methods {
		if name != "" && name != how.Name {
			continue
		}
		reason := how.Applies(m)
		if reason == nil {
			return how, nil
		}
		if name != "" {
			return how, lang.M("solve.refused", name, reason, strings.Join(Methods(m), ", "))
		}
	}
	if m.Kind == model.Course {
		return &steps.Method{}, lang.M("choice.no_structure")
	}
	return &steps.Method{}, lang.M("solve.unknown_method", name, strings.Join(MethodNames(), ", "))
}

// Run solves m by a method (the default if it is empty) for the quantities asked (all that the
// method yields if nil), and checks the result against the floating-point path.
func Run(m *model.Model, method string, asked []string) (*steps.Values, error) {
	return run(m, request{method: method, asked: asked})
}

// RunNumeric is Run with no closed forms.
func RunNumeric(m *model.Model, method string, asked []string) (*steps.Values, error) {
	return run(m, request{method: method, asked: asked, numeric: true})
}

func run(m *model.Model, r request) (*steps.Values, error) {
	v, _, err := runBoth(m, r)
	return v, err
}

// runBoth returns the checked solution, and the floating-point one that it was checked against.
func runBoth(m *model.Model, r request) (*steps.Values, *crosscheck.Result, error) {
	reference, err := Reference(m, r.asked)
	if err != nil {
		return nil, nil, err
	}
	v, err := evaluate(m, r)
	if err != nil {
		return nil, nil, err
	}
	var wanted []*steps.Quantity
	if r.asked == nil {
		wanted, _ = determined(v, reference)
	} else {
		wanted = make([]*steps.Quantity, len(r.asked))
		for i, name := range r.asked {
			if wanted[i], err = Find(v.Graph, name); err != nil {
				return nil, nil, err
			}
		}
	}
	return v, reference, verify(v, wanted, reference)
}

// request is what a graph is built for, besides the blueprint.
type request struct {
	method  string
	asked   []string
	numeric bool
}

func build(m *model.Model, r request) (*steps.Graph, error) {
	if Large(m) {
		return nil, lang.M("solve.too_large", MaxNodes, MaxElements)
	}
	how, err := pick(m, r.method)
	if err != nil {
		return nil, err
	}
	asked := slices.Clone(r.asked)
	if asked != nil {
		for _, e := range slices.Backward(extensions) {
			asked = append(asked, e.needs(m, asked)...)
		}
	}
	g := steps.New(m, how)
	g.Numeric = r.numeric
	section.Prepare(g)
	if err := how.Build(g, asked); err != nil {
		return nil, err
	}
	for _, e := range extensions {
		if err := e.build(g, asked); err != nil {
			return nil, err
		}
	}
	return g, nil
}

// Find returns the quantity of that name, or an error that says what can be asked instead.
func Find(g *steps.Graph, name string) (*steps.Quantity, error) {
	if q := g.Get(name); q != nil && !q.Hidden {
		return q, nil
	}
	var others, offered []string
	for _, method := range Methods(g.Model) {
		r := request{method: method}
		if what := quantity.Parse(name); what.InParts() || what.OnRequest { // these are built only when asked for
			r.asked = []string{name}
		}
		whole, err := build(g.Model, r)
		if err != nil {
			continue
		}
		if q := whole.Get(name); q != nil && !q.Hidden {
			others = append(others, method)
		}
		if method == g.Method.Name {
			offered = namesLike(whole, name)
		}
	}
	if why := lacking(g.Model, quantity.Parse(name)); others == nil && why != nil {
		return nil, why
	}
	if others != nil {
		return nil, lang.M("solve.other_method", name, g.Method, strings.Join(others, ", "))
	}
	return nil, lang.M("solve.unknown_quantity", name, strings.Join(offered, ", "))
}

// lacking says why no method yields a quantity of a point or along a member, where the names that the
// model does have would not tell. It is nil for any other.
func lacking(m *model.Model, name quantity.Name) error {
	switch {
	case name.Owner == quantity.Point && m.PointNamed(name.ID) == nil:
		return lang.M("solve.no_point", name.String(), name.ID)
	case name.Layout == quantity.Function && m.ElementNamed(name.ID) < 0:
		return lang.M("solve.no_element", name.String(), name.ID)
	case name.Part == 0 && (name.InParts() || name.Owner == quantity.Point):
		return lang.M("solve.not_carried", name.String(), string(m.Kind))
	}
	return nil
}

// namesLike lists the quantities that start as name does or, if none does, one of each kind.
func namesLike(g *steps.Graph, name string) []string {
	var alike, samples []string
	var seen []*quantity.Kind
	for _, q := range g.Quantities {
		if q.Hidden {
			continue
		}
		if strings.EqualFold(quantity.Stem(q.Name), quantity.Stem(name)) {
			alike = append(alike, q.Name)
		}
		if kind := q.What.Kind; kind == quantity.Unlisted || !slices.Contains(seen, kind) {
			seen, samples = append(seen, kind), append(samples, q.Name)
		}
	}
	if alike != nil {
		return alike
	}
	return samples
}
