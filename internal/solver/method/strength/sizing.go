package strength

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var two = algebra.Int(2)

func force(p place) *algebra.Node { return abs(algebra.Mul(p.stress, p.bar.A)) }

// scaled returns a variant with some parameters multiplied by factors.
func scaled(v *steps.Values, factors map[string]float64) *steps.Values {
	if factors == nil {
		return v
	}
	var values []float64
	for _, p := range v.Params() {
		values = append(values, p.Value*cmp.Or(factors[p.Name], 1))
	}
	return v.At(values)
}

// measure returns a formula at each place of a variant, with some parameters multiplied by factors.
func (c *check) measure(v *steps.Values, of func(place) *algebra.Node, factors map[string]float64) []float64 {
	v = scaled(v, factors)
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
			if e.Section == nil && !slices.Contains(params, name) {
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
	for _, s := range c.Model.Sections {
		s.EachLength(func(n *algebra.Node) { n.EachSymbol(func(name string) { params = append(params, name) }) })
	}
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
	if c.bends() {
		return lang.M("strength.bars_only")
	}
	params, equal := c.sections()
	scalable := len(params) == 1 && c.Model.Sections == nil && c.param(params[0]).Unit.Dim == units.Length.Pow(2)
	q := steps.For(quantity.LeastArea.Whole())
	if (equal || !scalable) && c.forcesStay(equal) {
		if c.separate() {
			c.addAreaForBoth(q, "", lang.M("strength.least_area"), 1.5)
			return nil
		}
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

// addAreaForBoth adds the area that keeps one bar, or all if id is empty, within two separate limits.
func (c *check) addAreaForBoth(q steps.Quantity, id string, title lang.Msg, weight float64) {
	var areas []*algebra.Node
	for i, limit := range []*steps.Quantity{c.allowed, c.allowedCompression} {
		greatest := c.largest(id, func(p place) *algebra.Node { return algebra.Mul(algebra.Int(section.Sides[i]), p.stress, p.bar.A) })
		force := c.hide([]lang.Math{"N_t", "N_c"}[i], quantity.Force, algebra.Call("max", greatest, algebra.Int(0)))
		areas = append(areas, algebra.Div(force.Ref(), limit.Ref()))
	}
	c.Step(steps.Step{Title: title, Yields: []*steps.Quantity{c.Add(q.Is(extreme("max", areas)))}, Weight: weight})
}

// addLeastAreas adds the least section of each bar, where no force depends on the sections.
func (c *check) addLeastAreas() {
	if c.bars == nil || !c.forcesStay(false) {
		return
	}
	for _, e := range c.bars {
		q := steps.For(quantity.LeastAreaOf.Of(e.ID))
		if c.separate() {
			c.addAreaForBoth(q, e.ID, lang.M("strength.least_areas"), 0.5)
			continue
		}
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
	q.Symbol = bound(name, `\max`)
	q.Measure = quantity.MeasureOf(dim, quantity.Force, quantity.Stiffness, quantity.Moment, quantity.Displacement)
	return c.addLimit(q, lang.M("strength.greatest_load"), name, 1)
}

// bound returns the symbol of the greatest or the least value of a parameter.
func bound(param string, which lang.Math) lang.Math {
	symbol := notation.Symbol(param)
	if strings.Contains(string(symbol), "_") {
		symbol = `\left(` + symbol + `\right)`
	}
	return symbol + "_{" + which + "}"
}

// affine decides whether the stresses at some places are affine in a parameter (power 1) or in its inverse (-1).
func (c *check) affine(places []place, name string, power int) bool {
	return c.Decide(func(v *steps.Values) bool {
		var middle, outer []float64
		at := func(times float64) *steps.Values {
			return scaled(v, map[string]float64{name: math.Pow(times, float64(power))})
		}
		twice, thrice := at(2), at(3)
		for _, p := range places {
			middle, outer = append(middle, twice.Eval(p.stress)), append(outer, v.Eval(p.stress)+thrice.Eval(p.stress))
		}
		return agree(outer, 2, middle)
	})
}

// addLimit adds the value of a parameter at which the first member reaches the allowable stress.
// The stresses must be affine in the parameter (power 1) or in its inverse (power -1).
func (c *check) addLimit(q steps.Quantity, title lang.Msg, name string, power int) error {
	symbol := notation.Symbol(name)
	if !c.bends() && !c.affine(c.places, name, power) {
		return lang.M("strength.not_linear", q.Name, name)
	}
	stress := func(p place) *algebra.Node { return p.stress }
	idle := func(v *steps.Values) bool {
		return agree(c.measure(v, stress, nil), 1, c.measure(v, stress, map[string]float64{name: math.Pow(2, float64(power))}))
	}
	if !c.bends() && c.Decide(idle) || c.bends() && c.unloaded() {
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
	if c.Decide(func(v *steps.Values) bool { return c.proportional(v, name, power) && c.endForcesGrow(v, name, 2) }) {
		q = q.Is(scale(c.allowed.Ref(), c.greatest.Ref()))
		if c.separate() || c.bends() { // the utilisation has no unit to convert
			if !c.separate() {
				q.Also = [][]*algebra.Node{q.Cells}
			}
			q = q.Is(scale(algebra.Int(1), c.Find(quantity.Utilisation.Whole()).Ref()))
		}
		limit := c.Add(q)
		key := map[int]string{1: "strength.proportional", -1: "strength.inverse"}[power]
		c.Step(steps.Step{Title: title, Yields: []*steps.Quantity{limit}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Say(key, symbol), steps.Equation{Math: v.Line(limit)}}
		}})
		return nil
	}
	var probes []probe
	for i, doubled := range c.Again("#"+q.Name+"/", name, scale(two, algebra.Int(1)), stresses) {
		probes = append(probes, probe{c.places[i], doubled})
	}
	if c.bends() {
		probes = c.followPeak(probes, name)
	}
	if probes == nil {
		return lang.M("strength.not_linear", q.Name, name)
	}
	shares, err := c.split(q.Name, name, probes)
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
		listed := shares
		if c.bends() {
			table.Head[0], listed = lang.M("sheet.element"), foremost(v, shares)
		}
		for _, s := range listed {
			var where any = s.bar.ID
			if s.at != nil {
				where = lang.M("strength.element_at", s.bar.ID, notation.Formula(c.Abscissa()), v.Amount(s.at, quantity.Length))
			}
			table.Rows = append(table.Rows, []any{where, v.Amount(s.fixed.Ref(), quantity.Stress), v.Amount(s.scaled.Ref(), quantity.Stress), statics.Cell(v, s.factor)})
		}
		key, formula := "strength.affine", symbol+`\,\min\lambda_i`
		if c.separate() || c.bends() {
			key = "strength.affine_fibres"
		}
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
		factors[name] *= 2
		if !agree(c.measure(v, stress, factors), math.Pow(2, float64(power)), once) {
			return false
		}
	}
	return true
}

// share splits the stress at a place as fixed + λ·scaled; factor is the λ that uses it fully.
type share struct {
	place
	fixed, scaled, factor *steps.Quantity
}

// foremost returns the few shares that come closest to setting the limit, without repeats.
func foremost(v *steps.Values, shares []share) []share {
	const few = 4
	shares = slices.SortedStableFunc(slices.Values(shares), func(a, b share) int { return cmp.Compare(v.Value(a.factor), v.Value(b.factor)) })
	shares = slices.CompactFunc(shares, func(a, b share) bool {
		return agree([]float64{v.Value(a.fixed), v.Value(a.scaled)}, 1, []float64{v.Value(b.fixed), v.Value(b.scaled)})
	})
	return shares[:min(len(shares), few)]
}

// split finds the share of each place whose stress depends on a parameter.
// It fails if no value keeps all of them within the limit.
func (c *check) split(asked, name string, probes []probe) ([]share, error) {
	hide := func(measure quantity.Measure, formula *algebra.Node) *steps.Quantity {
		return c.hide("", measure, formula)
	}
	var shares []share
	var factors, fixed, growing []*algebra.Node
	noise := algebra.Mul(algebra.Float(roundOff), c.greatest.Ref())
	for _, p := range probes {
		s := share{place: p.place, scaled: hide(quantity.Stress, algebra.Sub(p.doubled, p.stress))}
		s.fixed = hide(quantity.Stress, algebra.Sub(p.stress, s.scaled.Ref()))
		fixed, growing = append(fixed, s.fixed.Ref()), append(growing, s.scaled.Ref())
		if c.Sign(algebra.Sub(abs(s.scaled.Ref()), noise)) > 0 {
			bound := c.allowed.Ref()
			if c.Sign(s.scaled.Ref()) < 0 {
				bound = algebra.Neg(c.allowedCompression.Ref())
			}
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
		stress := algebra.Add(fixed[i], algebra.Mul(least, growing[i]))
		reached = append(reached, algebra.Div(stress, c.allowed.Ref()), algebra.Neg(algebra.Div(stress, c.allowedCompression.Ref())))
	}
	excess := algebra.Sub(extreme("max", reached), algebra.Float(1+roundOff))
	if c.Sign(least) <= 0 || c.Sign(excess) > 0 {
		return nil, lang.M("strength.no_value", asked, name)
	}
	return shares, nil
}
