package oscillator

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

var rangeMessages = map[quantity.Range]string{
	quantity.Positive:    "oscillator.positive",
	quantity.NotNegative: "oscillator.not_negative",
	quantity.AnySign:     "oscillator.finite",
}

// inRange reports whether a quantity has a value that it can take, and keeps the graph
// from serving a variant in which it has not.
func (c *chain) inRange(f *fact) bool {
	if f.key.Range != quantity.AnySign {
		c.graph.Sign(f.Ref())
	}
	value := c.graph.Nominal(f.Ref())
	if value == 0 { // the sign of NaN is 0 too
		c.graph.Sign(algebra.Add(f.Ref(), algebra.Int(1)))
	}
	return f.key.Range.Holds(value) && !math.IsInf(value, 0)
}

// state reports whether the conditions of an obstacle are known to hold.
func (c *chain) state(conditions []condition) bool {
	return c.knows(conditionSymbols(conditions)) && c.holds(conditions)
}

// checkContradictions refuses impossible data, and a quantity given where none exists.
func (c *chain) checkContradictions() error {
	for _, o := range book().obstacles {
		if len(o.names) == 0 && c.state(o.conditions) {
			return lang.M(o.message, c.sources(conditionSymbols(o.conditions)...))
		}
	}
	for _, given := range c.model.Givens {
		if err := c.obstacleTo(given.Name); err != nil {
			return err
		}
	}
	return nil
}

// obstacleTo returns the reason why the system has no such quantity, or nil.
func (c *chain) obstacleTo(name string) error {
	for _, o := range book().obstacles {
		if slices.Contains(o.names, name) && c.state(o.conditions) {
			return lang.M("oscillator.none", name, lang.M(o.message, c.graph.Nominal(c.facts["xi"].Ref())))
		}
	}
	return nil
}

// checkLaws refuses givens that settle one quantity twice, with different values. Even a
// small gap would give students different answers by different routes.
func (c *chain) checkLaws() error {
	for _, r := range book().rules {
		f := c.facts[r.target]
		if !r.law || f == nil || f.rule == r || !c.applies(r) {
			continue
		}
		other := c.refer(r.formula)
		slack := algebra.Add(algebra.Mul(algebra.Frac(1, 1e8), algebra.Call("abs", f.Ref())), algebra.Frac(1, 1e15))
		if c.graph.Sign(algebra.Sub(slack, algebra.Call("abs", algebra.Sub(other, f.Ref())))) <= 0 {
			return lang.M("oscillator.inconsistent", c.sources(append(symbols(r.formula), f.Name)...),
				f.Name, c.graph.Nominal(f.Ref()), c.graph.Nominal(other), strings.TrimRight(" "+f.key.Unit, " "))
		}
	}
	return nil
}

// restOn returns some quantities and all that they were derived from.
func (c *chain) restOn(names []string) map[string]bool {
	reached := map[string]bool{}
	for queue := slices.Clone(names); len(queue) > 0; queue = queue[1:] {
		f := c.facts[queue[0]]
		if !reached[f.Name] && f.rule != nil && !f.assumed {
			queue = append(queue, f.rule.needs...)
		}
		reached[f.Name] = true
	}
	return reached
}

// sources lists the givens and assumptions that some quantities rest on.
func (c *chain) sources(names ...string) lang.List {
	reached := c.restOn(names)
	var list lang.List
	for _, key := range quantity.OscillatorKeys {
		switch f := c.facts[key.Name]; {
		case !reached[key.Name]:
		case f.assumed:
			list = append(list, lang.M("oscillator.assumed", f.Name, c.graph.Nominal(f.Ref())))
		case f.rule == nil:
			list = append(list, f.Name)
		}
	}
	return list
}

// checkAsked says why an asked quantity is not known, and what would make it so.
func (c *chain) checkAsked() error {
	for _, name := range c.asked {
		_, isKey := quantity.OscillatorKey(name)
		own := slices.ContainsFunc(c.model.Defined, func(d model.Formula) bool { return d.Name == name })
		// A teacher who asks for the damping has left out a datum, not the damper.
		if xi := c.facts["xi"]; !own && xi != nil && xi.assumed && slices.Contains([]string{"xi", "c", "delta"}, name) {
			return lang.M("oscillator.no_damping", name)
		}
		if !isKey || own || c.facts[name] != nil {
			continue
		}
		if err := c.obstacleTo(name); err != nil {
			return err
		}
		if c.facts["beta_low"] != nil && c.wouldFollow(name, "beta") {
			return lang.M("oscillator.two_roots", name, c.graph.Nominal(c.facts["beta_low"].Ref()), c.graph.Nominal(c.facts["beta_high"].Ref()))
		}
		var remedies []string
		for _, key := range quantity.OscillatorKeys {
			if key.Name != name && c.facts[key.Name] == nil && c.wouldFollow(name, key.Name) {
				remedies = append(remedies, key.Name)
			}
		}
		if remedies == nil {
			return lang.M("oscillator.underdetermined", name)
		}
		return lang.M("oscillator.give_one", name, strings.Join(remedies[:min(len(remedies), 6)], ", "))
	}
	return nil
}

// wouldFollow reports whether name could be derived, for some value, if extra were given too.
func (c *chain) wouldFollow(name, extra string) bool {
	gained := map[string]bool{extra: true}
	unknown := func(name string) bool { return c.facts[name] == nil && !gained[name] }
	fails := func(test condition) bool { return c.knows(symbols(test.formula)) && !c.passes(test) }
	rules := slices.Concat(book().rules, book().assumptions)
	for grew := true; grew; {
		grew = false
		for _, r := range rules {
			if unknown(r.target) && !slices.ContainsFunc(r.needs, unknown) && !slices.ContainsFunc(r.conditions, fails) {
				gained[r.target], grew = true, true
			}
		}
	}
	return gained[name]
}

// valued reports whether the quantities are known and rest on no symbol without a value.
func (c *chain) valued(names ...string) bool {
	if !c.knows(names) {
		return false
	}
	v := c.graph.Evaluate(c.model)
	return !slices.ContainsFunc(names, func(name string) bool { return !v.Known(c.facts[name].Quantity) })
}
