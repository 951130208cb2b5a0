package strength

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file sizes a section by one of its dimensions, s, under forces that do not depend on it.
//
// Most often every stress is proportional to a power s⁻ᵖ: p is 2 for the depth of a rectangle in bending and
// for the diameter of a tie, and 3 for the diameter of a shaft. The least s then has a closed form. Otherwise,
// as when N acts with M or a tube keeps its wall, it is the root of a polynomial, found by trial.

// addLeastModulus adds W_min, for beams that have one section and are in bending alone.
func (c *check) addLeastModulus() error {
	if c.Find(quantity.LeastModulus.Whole()) != nil {
		return nil
	}
	if !c.bendsOnly || c.separate() {
		return lang.M("strength.no_modulus")
	}
	moment := c.Find(quantity.GreatestM.Whole())
	q := steps.For(quantity.LeastModulus.Whole()).Is(algebra.Div(moment.Ref(), c.allowed.Ref()))
	q.AtSection = true
	least := c.Add(q)
	c.Step(steps.Step{Title: lang.M("strength.least_area"), Yields: []*steps.Quantity{least}, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
		return append(v.BringToSection(moment), steps.Equation{Math: v.Line(least)})
	}})
	return nil
}

func (c *check) addLeastSize() error {
	if err := c.findLeastSize(); err != nil {
		return err
	}
	least := c.Find(quantity.LeastSize.Whole())
	c.Step(steps.Step{Title: lang.M("strength.least_area"), After: []*steps.Quantity{least}, Explain: func(*steps.Values) []steps.Item {
		return []steps.Item{steps.Say("strength.round_up", least.Symbol)}
	}})
	return nil
}

func (c *check) findLeastSize() error {
	name := c.Model.Strength.Size
	if name == "" {
		return lang.M("strength.no_size")
	}
	q := steps.For(quantity.LeastSize.Whole())
	q.Title, q.Symbol, q.AtSection = lang.M(q.What.Title, notation.Symbol(name)), bound(name, `\min`), true
	if c.unloaded() {
		return lang.M("strength.no_effect", q.Name, name)
	}
	if !c.Decide(func(v *steps.Values) bool { return c.forcesIgnore(v, name) }) {
		return lang.M("strength.not_linear", q.Name, name)
	}
	for _, power := range []int{2, 3, 1} {
		if !c.Decide(func(v *steps.Values) bool { return c.proportional(v, name, -power) }) {
			continue
		}
		if c.bars == nil && c.addLeastModulus() == nil {
			c.sizeByModulus(q, name, power)
		} else {
			c.sizeByUtilisation(q, name, power)
		}
		return nil
	}
	return c.sizeByTrial(q, name)
}

// demands returns the forces that the stresses come from.
func (c *check) demands() (demands []section.Demand) {
	for _, p := range c.places {
		if isBar(p.bar) {
			demands = append(demands, section.Demand{Element: p.bar, N: algebra.Mul(p.stress, p.bar.A)})
		} else if c.moment != nil {
			return []section.Demand{{Element: p.bar, M: c.moment.Ref()}}
		}
	}
	for _, at := range c.cuts {
		d := section.Demand{Element: at.Element, M: at.M.Ref()}
		if at.N != nil {
			d.N = at.N.Ref()
		}
		demands = append(demands, d)
	}
	return demands
}

// unloaded decides whether the members carry nothing but round-off.
func (c *check) unloaded() bool {
	demands := c.demands()
	return c.Decide(func(v *steps.Values) bool {
		return !slices.ContainsFunc(demands, func(d section.Demand) bool { return !v.Negligible(v.Eval(d.N)) || !v.Negligible(v.Eval(d.M)) })
	})
}

// forcesIgnore reports whether the forces in the members stay as they are when a parameter changes.
func (c *check) forcesIgnore(v *steps.Values, name string) bool {
	doubled := scaled(v, map[string]float64{name: 2})
	var before, after []float64
	for _, d := range c.demands() {
		before, after = append(before, v.Eval(d.N)), append(after, doubled.Eval(d.N))
	}
	return agree(before, 1, after) && c.endForcesGrow(v, name, 1)
}

func root(n *algebra.Node, power int) *algebra.Node {
	switch power {
	case 1:
		return n
	case 2:
		return algebra.Call("sqrt", n)
	}
	return &algebra.Node{Op: algebra.OpPow, Args: []*algebra.Node{n, algebra.Frac(1, power)}}
}

// sizeByModulus solves W = k·sᵖ = W_min.
func (c *check) sizeByModulus(q steps.Quantity, name string, power int) {
	modulus, needed := section.Of(c.Graph, c.places[0].bar.Section).Modulus(), c.Find(quantity.LeastModulus.Whole())
	raised, dim := algebra.Pow(algebra.Sym(name), power), units.Length.Pow(int8(3-power))
	factor := c.Add(steps.Quantity{Name: "#size.factor", Dims: []units.Dim{dim}, Hidden: true, AtSection: true}.Is(algebra.Div(modulus.Ref(), raised)))
	least := c.Add(q.Is(root(algebra.Div(needed.Ref(), factor.Ref()), power)))
	c.Step(steps.Step{Title: lang.M("strength.least_area"), Yields: []*steps.Quantity{least}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
		k := factor.Ref()
		if closed, ok := v.Simplify(k); ok && v.Short(closed, dim) {
			k = closed
		}
		line := steps.LineOf(least)
		line.Formula = root(algebra.Div(needed.Ref(), k), power)
		law := algebra.Mul(k, raised)
		if k.Op == algebra.OpDiv {
			law = algebra.Div(algebra.Mul(k.Args[0], raised), k.Args[1])
		}
		return []steps.Item{steps.Say("strength.modulus_grows", notation.Chain(modulus.Symbol, v.Formula(law)), needed.Symbol), steps.Equation{Math: v.Write(line)}}
	}})
}

// sizeByUtilisation solves η·(s/s_min)ᵖ = 1. The product η·sᵖ does not depend on s, which may have no value.
func (c *check) sizeByUtilisation(q steps.Quantity, name string, power int) {
	size, used := algebra.Sym(name), c.Find(quantity.Utilisation.Whole())
	least := c.Add(q.Is(root(algebra.Mul(used.Ref(), algebra.Pow(size, power)), power)))
	c.Step(steps.Step{Title: lang.M("strength.least_area"), Yields: []*steps.Quantity{least}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
		line := steps.LineOf(least)
		if v.Known(used) {
			line.Formula = algebra.Mul(size, root(used.Ref(), power))
		} else {
			line.Rule, line.Formula = v.Formula(line.Formula), root(v.Let("", algebra.Mul(used.Ref(), algebra.Pow(size, power)), units.Length.Pow(int8(power))), power)
		}
		return []steps.Item{steps.Say("strength.inverse", notation.Formula(algebra.Pow(size, power))), steps.Equation{Math: v.Write(line)}}
	}})
}

// sizeByTrial takes the greatest of the sizes at which some fibre reaches a limit.
func (c *check) sizeByTrial(q steps.Quantity, name string) error {
	var sizes []*algebra.Node
	var causes []section.Reach
	for _, d := range c.demands() {
		if d.Element.Section == nil {
			continue
		}
		for _, limit := range []*algebra.Node{c.allowed.Ref(), algebra.Neg(c.allowedCompression.Ref())} {
			reaches, err := section.Of(c.Graph, d.Element.Section).Reaches(d, name, limit)
			if err != nil {
				return err
			}
			for _, r := range reaches {
				if c.Sign(r.Size) > 0 { // it is NaN if the limit is never reached
					sizes, causes = append(sizes, r.Size), append(causes, r)
				}
			}
		}
	}
	if sizes == nil {
		return lang.M("strength.no_effect", q.Name, name)
	}
	least := c.Add(q.Is(extreme("max", sizes)))
	resized := func(v *steps.Values) *model.Model { return v.Model.With(name, v.Value(least)) }
	if !c.Decide(func(v *steps.Values) bool {
		there := c.Evaluate(resized(v))
		return !slices.ContainsFunc(c.Model.Sections, func(s *model.Section) bool { return !there.Model.Outline(s).Sound() }) &&
			math.Abs(there.Value(c.Find(quantity.Utilisation.Whole()))-1) < 1e-7
	}) {
		return lang.M("strength.no_size_fits", name)
	}
	c.Step(steps.Step{Title: lang.M("strength.least_area"), Yields: []*steps.Quantity{least}, Weight: 3, Explain: func(v *steps.Values) []steps.Item {
		cause := slices.MaxFunc(causes, func(a, b section.Reach) int { return int(math.Copysign(1, v.Eval(a.Size)-v.Eval(b.Size))) })
		items := []steps.Item{steps.Say("strength.by_trial", notation.Symbol(name), cause.Element.ID)}
		if !v.Known(least) {
			return items
		}
		return append(items, cause.Trials(v, name, v.Value(least)), steps.Equation{Math: notation.Chain(least.Symbol, v.Measure(least))})
	}})
	return nil
}
