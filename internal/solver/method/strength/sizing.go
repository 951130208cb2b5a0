package strength

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var two = algebra.Int(2)

func force(p place) *algebra.Node { return abs(algebra.Mul(p.stress, p.bar.A)) }

// measure returns a formula at each place of a variant, with some parameters multiplied by factors.
func (c *check) measure(v *steps.Values, of func(place) *algebra.Node, factors map[string]float64) []float64 {
	var values []float64
	for _, p := range v.Params() {
		if factor, scaled := factors[p.Name]; scaled {
			p.Value *= factor
		}
		values = append(values, p.Value)
	}
	if factors != nil {
		v = v.At(values)
	}
	measures := make([]float64, len(c.places))
	for i, p := range c.places {
		measures[i] = v.Eval(of(p))
	}
	return measures
}

// agree reports whether a equals k times b, to within round-off.
func agree(a []float64, k float64, b []float64) bool {
	size := max(slices.Max(a), -slices.Min(a))
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-k*y) <= roundOff*size })
}

// sections returns the parameters that the areas are made from, and whether the areas are equal.
func (c *check) sections() (params []string, equal bool) {
	equal = true
	for _, e := range c.bars {
		equal = equal && e.A.String() == c.bars[0].A.String()
		e.A.EachSymbol(func(name string) {
			if !slices.Contains(params, name) {
				params = append(params, name)
			}
		})
	}
	return params, equal
}

// forcesStay reports whether the forces stay as they are when the sections change: each in
// its own way or, if they are equal, all together.
func (c *check) forcesStay(together bool) bool {
	params, _ := c.sections()
	factors := map[string]float64{}
	for i, name := range params {
		factors[name] = 1.3 + 0.1*float64(i)
	}
	if !c.Decide(func(v *steps.Values) bool { return agree(c.measure(v, force, nil), 1, c.measure(v, force, factors)) }) {
		return false
	}
	if statics.Applies(c.Model) == nil {
		return true
	}
	t, err := statics.New(c.Model)
	if err != nil || !together {
		return false
	}
	imposed := slices.ContainsFunc(c.Model.MemberLoads, func(l model.MemberLoad) bool { return l.DT != nil || l.Misfit != nil })
	yields := slices.ContainsFunc(t.Forces, func(f statics.Force) bool { return f.Stiffness != nil || !f.Settlement.IsZero() })
	return !imposed && !yields && len(c.bars) == len(c.Model.Elements)
}

func (c *check) param(name string) model.Param {
	return c.Model.Params[slices.IndexFunc(c.Model.Params, func(p model.Param) bool { return p.Name == name })]
}

// addLeastArea adds the least value of the one area that the sections are multiples of or,
// failing that, the least section if all the bars had the same.
func (c *check) addLeastArea() error {
	params, equal := c.sections()
	scalable := len(params) == 1 && c.param(params[0]).Unit.Dim == units.Length.Pow(2)
	q := steps.For(quantity.LeastArea.Whole())
	if (equal || !scalable) && c.forcesStay(equal) {
		q = q.Is(algebra.Div(c.largest("", force), c.allowed.Ref()))
		if equal {
			q.Also = [][]*algebra.Node{{algebra.Div(algebra.Mul(c.bars[0].A, c.greatest.Ref()), c.allowed.Ref())}}
		}
		least := c.Add(q)
		peak := c.Add(steps.Quantity{Name: "#force", Symbol: `\left|N\right|_{\max}`, Measure: quantity.Force, Hidden: true}.Is(c.largest("", force)))
		c.Step(steps.Step{Title: lang.M("strength.least_area"), Yields: []*steps.Quantity{least}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
			line := steps.LineOf(least)
			line.Formula = algebra.Div(peak.Ref(), c.allowed.Ref())
			return []steps.Item{steps.Say("strength.one_section"), steps.Equation{Math: v.Write(line)}}
		}})
		return nil
	}
	if !scalable {
		return lang.M("strength.no_area")
	}
	q.Title = lang.M("strength.A_min_of", notation.Symbol(params[0]))
	return c.addLimit(q, lang.M("strength.least_area"), params[0], -1)
}

// addLeastAreas adds the least section of each bar, where no force depends on the sections.
func (c *check) addLeastAreas() {
	if !c.forcesStay(false) {
		return
	}
	for _, e := range c.bars {
		q := steps.For(quantity.LeastAreaOf.Of(e.ID))
		formula := c.largest(e.ID, force)
		shown := notation.F(`\left|%s\right|`, quantity.N.SymbolWith(notation.ID(e.ID)))
		least := c.Add(q.Is(algebra.Div(formula, c.allowed.Ref())))
		c.Step(steps.Step{Title: lang.M("strength.least_areas"), Yields: []*steps.Quantity{least}, Weight: 0.5, Explain: func(v *steps.Values) []steps.Item {
			line := steps.LineOf(least)
			line.Formula = algebra.Div(v.Let(shown, formula, units.Force), c.allowed.Ref())
			return []steps.Item{steps.Equation{Math: v.Write(line)}}
		}})
	}
}

func (c *check) addGreatestLoad() error {
	name := c.Model.Strength.Load
	if name == "" {
		return lang.M("strength.no_load")
	}
	symbol, dim := notation.Symbol(name), c.param(name).Unit.Dim
	q := steps.For(quantity.LoadMax.Whole())
	q.Title, q.Dims = lang.M(q.What.Title, symbol), []units.Dim{dim}
	q.Symbol = symbol + `_{\max}`
	if strings.Contains(string(symbol), "_") {
		q.Symbol = `\left(` + symbol + `\right)_{\max}`
	}
	q.Measure = quantity.MeasureOf(dim, quantity.Force, quantity.Stiffness, quantity.Moment, quantity.Displacement)
	return c.addLimit(q, lang.M("strength.greatest_load"), name, 1)
}

// addLimit adds the value of a parameter at which the first bar reaches the allowable stress.
// The stresses must be affine in the parameter (power 1) or in its inverse (power -1).
func (c *check) addLimit(q steps.Quantity, title lang.Msg, name string, power int) error {
	stress := func(p place) *algebra.Node { return p.stress }
	at := func(v *steps.Values, times float64) []float64 {
		return c.measure(v, stress, map[string]float64{name: math.Pow(times, float64(power))})
	}
	affine := func(v *steps.Values) bool {
		outer := at(v, 3)
		for i, once := range at(v, 1) {
			outer[i] += once
		}
		return agree(outer, 2, at(v, 2))
	}
	symbol := notation.Symbol(name)
	if !c.Decide(affine) {
		return lang.M("strength.not_linear", q.Name, name)
	}
	if c.Decide(func(v *steps.Values) bool { return agree(at(v, 1), 1, at(v, 2)) }) {
		return lang.M("strength.no_effect", q.Name, name)
	}
	// scale returns the parameter for which its share of the stresses is multiplied by top/bottom.
	scale := func(top, bottom *algebra.Node) *algebra.Node {
		if power < 0 {
			top, bottom = bottom, top
		}
		return algebra.Div(algebra.Mul(algebra.Sym(name), top), bottom)
	}
	var stresses []*algebra.Node
	for _, p := range c.places {
		stresses = append(stresses, p.stress)
	}
	if c.Decide(func(v *steps.Values) bool { return c.proportional(v, name, power) }) {
		limit := c.Add(q.Is(scale(c.allowed.Ref(), c.greatest.Ref())))
		key := map[int]string{1: "strength.proportional", -1: "strength.inverse"}[power]
		c.Step(steps.Step{Title: title, Yields: []*steps.Quantity{limit}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Say(key, symbol), steps.Equation{Math: v.Line(limit)}}
		}})
		return nil
	}
	shares, err := c.split(q.Name, name, c.Again("#"+q.Name+"/", name, scale(two, algebra.Int(1)), stresses))
	if err != nil {
		return err
	}
	var factors []*algebra.Node
	for _, s := range shares {
		factors = append(factors, s.factor.Ref())
	}
	limit := c.Add(q.Is(scale(extreme("min", factors), algebra.Int(1))))
	c.Step(steps.Step{Title: title, Yields: []*steps.Quantity{limit}, Weight: 3, Explain: func(v *steps.Values) []steps.Item {
		table := steps.Table{Head: []any{lang.M("statics.bar"), lang.Math("a_i"), lang.Math("b_i"), lang.Math(`\lambda_i`)}}
		for _, s := range shares {
			table.Rows = append(table.Rows, []any{s.bar, v.Amount(s.fixed.Ref(), quantity.Stress), v.Amount(s.scaled.Ref(), quantity.Stress), statics.Cell(v, s.factor)})
		}
		key, formula := "strength.affine", symbol+`\,\min\lambda_i`
		if power < 0 {
			key, formula = "strength.affine_inverse", notation.F(`\frac{%s}{\min\lambda_i}`, symbol)
		}
		return []steps.Item{steps.Say(key, symbol), table, steps.Equation{Math: statics.ByRule(v, limit, formula)}}
	}})
	return nil
}

// proportional reports whether every stress is proportional to a power of a parameter, also
// when the others move a little, as they do between variants.
func (c *check) proportional(v *steps.Values, name string, power int) bool {
	stress := func(p place) *algebra.Node { return p.stress }
	for _, shift := range []float64{0, 0.003} {
		factors := map[string]float64{}
		for i, p := range c.Model.Params {
			factors[p.Name] = 1 - shift*math.Sqrt(float64(i+1))
		}
		once := c.measure(v, stress, factors)
		factors[name] *= math.Pow(2, float64(power))
		if !agree(c.measure(v, stress, factors), 2, once) {
			return false
		}
	}
	return true
}

// share splits the stress at a place as fixed + λ·scaled; factor is the λ that uses it fully.
type share struct {
	bar                   string
	fixed, scaled, factor *steps.Quantity
}

// split finds the share of each place whose stress depends on a parameter, given the stresses
// when its part of them is doubled. It fails if no value keeps all of them within the limit.
func (c *check) split(asked, name string, doubled []*algebra.Node) ([]share, error) {
	hide := func(kind quantity.Measure, formula *algebra.Node) *steps.Quantity {
		return c.Add(steps.Quantity{Name: "#share" + strconv.Itoa(len(c.Quantities)), Measure: kind, Hidden: true}.Is(formula))
	}
	var shares []share
	var factors, fixed, scaled []*algebra.Node
	noise := algebra.Mul(algebra.Float(roundOff), c.greatest.Ref())
	for i, p := range c.places {
		s := share{bar: p.bar.ID, scaled: hide(quantity.Stress, algebra.Sub(doubled[i], p.stress))}
		s.fixed = hide(quantity.Stress, algebra.Sub(p.stress, s.scaled.Ref()))
		fixed, scaled = append(fixed, s.fixed.Ref()), append(scaled, s.scaled.Ref())
		if c.Sign(algebra.Sub(abs(s.scaled.Ref()), noise)) > 0 {
			bound := algebra.Mul(algebra.Int(c.Sign(s.scaled.Ref())), c.allowed.Ref())
			s.factor = hide(quantity.Other, algebra.Div(algebra.Sub(bound, s.fixed.Ref()), s.scaled.Ref()))
			shares, factors = append(shares, s), append(factors, s.factor.Ref())
		}
	}
	if factors == nil {
		return nil, lang.M("strength.no_effect", asked, name)
	}
	least := hide(quantity.Other, extreme("min", factors)).Ref()
	var reached []*algebra.Node
	for i := range fixed {
		reached = append(reached, abs(algebra.Add(fixed[i], algebra.Mul(least, scaled[i]))))
	}
	excess := algebra.Sub(extreme("max", reached), algebra.Mul(algebra.Float(1+roundOff), c.allowed.Ref()))
	if c.Sign(least) <= 0 || c.Sign(excess) > 0 {
		return nil, lang.M("strength.no_value", asked, name)
	}
	return shares, nil
}
