// Package oscillator solves a system with one degree of freedom, by chaining relations from
// the quantities that are given to all that follow from them. A relation works in any
// direction, so a result may be given and a property of the system asked for.
//
// The relations (relations.go) all come from m·ü + c·u̇ + k·u = p(t), with ωn = √(k/m) and
// ξ = c/(2·m·ωn). Left free with ξ < 1, the mass swings at ωd = ωn·√(1 - ξ²) inside the envelope
// exp(-ξ·ωn·t). Driven by p0·sin(ωt), with β = ω/ωn, it settles to the amplitude Rd·p0/k, where
// Rd = 1/√((1 - β²)² + (2ξβ)²). A motion of the base acts as the force -m·üg.
package oscillator

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Applies returns the reason why m is not for this method, or nil.
func Applies(m *model.Model) error {
	if m.Kind != model.Oscillator {
		return lang.M("oscillator.not_oscillator")
	}
	return nil
}

// Build adds every quantity that follows from the givens. It fails on data that no
// oscillator has, and on an asked quantity that does not follow or does not exist.
func Build(g *steps.Graph, asked []string) error { return newChain(g, asked).build() }

func newChain(g *steps.Graph, asked []string) *chain {
	return &chain{graph: g, model: g.Model, asked: asked, facts: map[string]*fact{}, signs: map[*algebra.Node]int{}}
}

func (c *chain) build() error {
	for _, stage := range []func() error{c.addGivens, c.derive, c.checkLaws, c.checkAsked} {
		if err := stage(); err != nil {
			return err
		}
	}
	c.addOtherRoutes()
	c.addSteps()
	return nil
}

// chain is what is known so far.
type chain struct {
	graph *steps.Graph
	model *model.Model
	asked []string
	facts map[string]*fact
	signs map[*algebra.Node]int // of the conditions tested, each being a guard of the graph
}

// fact is a known quantity.
type fact struct {
	*steps.Quantity
	key     *quantity.Kind
	rule    *rule // nil if it is given
	assumed bool
}

func (c *chain) add(name string, formula *algebra.Node, slips []steps.Slip) *fact {
	key, _ := quantity.OscillatorKey(name)
	q := steps.For(key.Of(""))
	q.Symbol, q.Hidden = c.model.SymbolOf(key), c.clutters(name)
	if q.Measure == quantity.Other {
		q.Dims = append(q.Dims, key.Dim)
	}
	c.facts[name] = &fact{Quantity: c.graph.Add(q.Is(formula, slips...)), key: key}
	return c.facts[name]
}

// clutters reports whether a quantity would only clutter a list of all results: resonance where
// nothing drives the system, damping where it has none, peaks where it does not oscillate,
// the sag where nothing is weighed, gravity where it is not given.
func (c *chain) clutters(name string) bool {
	if c.asked != nil || c.model.Given(name) != nil {
		return false
	}
	if c.obstacleTo(name) != nil {
		return true
	}
	switch name {
	case "g":
		return true
	case "sag":
		return !slices.ContainsFunc([]string{"m", "W", "sag", "ag_ratio", "Vb_ratio"}, func(name string) bool { return c.model.Given(name) != nil })
	case "beta_r", "omega_r", "Rd_max":
		return !c.model.ForceDriven() && !c.model.BaseDriven()
	case "c", "omega_d", "fd", "Td", "delta", "u2", "cycles", "duration":
		return c.literalZero("xi")
	}
	return false
}

func (c *chain) addGivens() error {
	m := c.model
	if m.BaseDriven() && m.Given("p0") != nil {
		return lang.M("oscillator.two_drives")
	}
	c.add("g", c.gravity(), nil).assumed = m.Given("g") == nil
	for _, key := range quantity.OscillatorKeys {
		given := m.Given(key.Name)
		if given == nil {
			continue
		}
		if key.Name != "g" {
			c.add(key.Name, given, nil)
		}
		if f := c.facts[key.Name]; !c.inRange(f) {
			return lang.M(rangeMessages[key.Range], key.Name, c.graph.Nominal(given))
		}
	}
	return nil
}

// gravity returns g, as a symbol of its own where the model has none and a result may need it.
func (c *chain) gravity() *algebra.Node {
	m, g := c.model, c.model.Gravity()
	matters := func(name string) bool {
		return m.Given(name) != nil || c.asked == nil || slices.Contains(c.asked, name)
	}
	if m.Given("g") != nil || !math.IsNaN(m.Value("g")) || !slices.ContainsFunc([]string{"W", "sag", "ag_ratio", "Vb_ratio"}, matters) {
		return g
	}
	c.graph.Variable(model.Param{Name: "g", Unit: units.Must("m/s^2")}, g)
	return algebra.Sym("g")
}

// derive applies the rules in rounds, so that each quantity comes by its shortest route.
func (c *chain) derive() error {
	for {
		if err := c.checkContradictions(); err != nil {
			return err
		}
		ready, assumed := c.inAskedOrder(c.ready(book().rules)), false
		if len(ready) == 0 {
			ready, assumed = c.ready(book().assumptions), true
			ready = ready[:min(len(ready), 1)]
		}
		if len(ready) == 0 && c.facts["beta"] == nil {
			ready, assumed = c.ready(book().bands), false
		}
		if len(ready) == 0 {
			return nil
		}
		for _, r := range ready {
			if c.facts[r.target] != nil {
				continue
			}
			f := c.add(r.target, c.bind(r.formula), c.slips(r))
			f.rule, f.assumed = r, assumed
			f.Hidden = f.Hidden || assumed && c.asked == nil
			if !c.inRange(f) {
				return lang.M("oscillator.impossible", f.Title, f.Name, c.sources(r.needs...))
			}
		}
	}
}

// inAskedOrder makes the working follow the questions. It holds an asked quantity back, if
// it can, until those asked before it are known, and puts first the rules that bring in
// the fewest quantities that the questions have not yet called for.
func (c *chain) inAskedOrder(ready []*rule) []*rule {
	next := slices.IndexFunc(c.asked, func(name string) bool { return c.facts[name] == nil })
	if next < 0 {
		return ready
	}
	due := slices.DeleteFunc(slices.Clone(ready), func(r *rule) bool { return slices.Index(c.asked, r.target) > next })
	if len(due) > 0 {
		ready = due
	}
	shown := c.restOn(c.asked[:next])
	detour := func(r *rule) (length int) {
		for name := range c.restOn(r.needs) {
			if f := c.facts[name]; !shown[name] && f.rule != nil && !f.assumed {
				length++
			}
		}
		return length
	}
	slices.SortStableFunc(ready, func(a, b *rule) int { return detour(a) - detour(b) })
	return ready
}

// ready returns the rules that can give a quantity not yet known.
func (c *chain) ready(rules []*rule) (ready []*rule) {
	for _, r := range rules {
		if c.facts[r.target] == nil && c.applies(r) {
			ready = append(ready, r)
		}
	}
	return ready
}

func (c *chain) applies(r *rule) bool { return c.knows(r.needs) && c.holds(r.conditions) }

func (c *chain) knows(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return c.facts[name] == nil })
}

// holds tests conditions on known quantities.
func (c *chain) holds(conditions []condition) bool {
	return !slices.ContainsFunc(conditions, func(test condition) bool { return !c.passes(test) })
}

func (c *chain) passes(test condition) bool {
	switch test.drive {
	case "base":
		return c.model.BaseDriven()
	case "force":
		return !c.model.BaseDriven()
	case "undamped":
		return !c.model.Damped()
	}
	sign, tested := c.signs[test.formula]
	if !tested {
		sign = c.graph.Sign(c.refer(test.formula))
		c.signs[test.formula] = sign
	}
	return slices.Contains(test.signs, sign)
}

// refer turns a rule's formula into one of the graph, where a parameter may have taken a name.
func (c *chain) refer(formula *algebra.Node) *algebra.Node {
	return formula.Replace(func(name string) *algebra.Node { return c.facts[name].Ref() })
}

// bind is refer without the terms that are zero in every variant.
func (c *chain) bind(formula *algebra.Node) *algebra.Node {
	return tidy(formula.Replace(func(name string) *algebra.Node {
		switch {
		case c.literalZero(name):
			return algebra.Int(0)
		case name == "omega_d" && c.literalZero("xi") && c.facts["omega_n"] != nil:
			name = "omega_n"
		case name == "cycles" && c.facts[name].assumed:
			return algebra.Int(1)
		}
		return c.facts[name].Ref()
	}))
}

func (c *chain) literalZero(name string) bool {
	return c.facts[name] != nil && c.facts[name].Cells[0].IsZero()
}

func (c *chain) slips(r *rule) (slips []steps.Slip) {
	for _, s := range r.slips {
		// A slip may speak of more than its rule does, and cannot be made without those values.
		if !slices.ContainsFunc(symbols(s.Cells[0]), func(name string) bool { return c.facts[name] == nil }) {
			slips = append(slips, steps.Slipped(s.Mistake, c.bind(s.Cells[0])))
		}
	}
	return slips
}

// addOtherRoutes lets an error be carried along any relation that a student may have used.
func (c *chain) addOtherRoutes() {
	for _, r := range slices.Concat(book().rules, book().phases) {
		if f := c.facts[r.target]; f != nil && f.rule != nil && f.rule != r && len(symbols(r.formula)) > 0 && c.applies(r) {
			f.Also = append(f.Also, []*algebra.Node{c.refer(r.formula)})
		}
	}
}
