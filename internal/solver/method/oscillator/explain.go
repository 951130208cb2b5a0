package oscillator

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// addSteps writes the data, then each quantity after those that it uses, then the plots.
func (c *chain) addSteps() {
	written := map[string]bool{}
	c.addData(written)
	var write func(name string)
	write = func(name string) {
		f := c.facts[name]
		if f == nil || written[name] {
			return
		}
		written[name] = true
		for _, used := range f.Uses() {
			write(used.Name)
		}
		c.graph.Step(steps.Step{Title: lang.M("oscillator.step_" + name), Yields: []*steps.Quantity{f.Quantity}, Weight: 1, Explain: c.explanation(f)})
	}
	for _, name := range c.asked {
		write(name)
	}
	for _, key := range quantity.OscillatorKeys {
		write(key.Name)
	}
	c.addPlots()
	c.addRemark()
}

// addRemark ends the correction on what its results mean.
func (c *chain) addRemark() {
	used := c.used()
	var remark func(v *steps.Values) steps.Item
	switch {
	case used["beta"] && c.valued("beta"):
		remark = func(v *steps.Values) steps.Item {
			key := "oscillator.remark_resonance"
			switch beta := v.Value(c.facts["beta"].Quantity); {
			case beta > math.Sqrt2:
				key = "oscillator.remark_isolated"
			case beta > 1+1e-9:
				key = "oscillator.remark_above"
			case beta < 1-1e-9:
				key = "oscillator.remark_below"
			}
			return steps.Say(key)
		}
	case used["omega_d"] && used["omega_n"] && c.valued("omega_d", "omega_n") && !c.literalZero("xi"):
		remark = func(v *steps.Values) steps.Item {
			drop := 1 - v.Value(c.facts["omega_d"].Quantity)/v.Value(c.facts["omega_n"].Quantity)
			return steps.Say("oscillator.remark_damping", notation.Digits(100*drop, 2))
		}
	case used["omega_n"]:
		remark = func(*steps.Values) steps.Item { return steps.Say("oscillator.remark_natural") }
	default:
		return
	}
	c.graph.Step(steps.Step{Title: lang.M("steps.remark"), Closing: true, Explain: func(v *steps.Values) []steps.Item { return []steps.Item{remark(v)} }})
}

// addData lists, for no marks, the assumptions and the givens that need no working out.
func (c *chain) addData(written map[string]bool) {
	var plain []*fact
	var assumed []steps.Step
	heading := lang.M("oscillator.data")
	for _, key := range quantity.OscillatorKeys {
		f := c.facts[key.Name]
		switch {
		case f == nil:
			continue
		case f.assumed && f.rule == nil:
			if c.used()[f.Name] && math.IsNaN(c.model.Value("g")) {
				c.graph.Assumed = append(c.graph.Assumed, lang.M("oscillator.assume_g", datum(c.graph.Evaluate(c.model), f)))
			}
			assumed = append(assumed, steps.Step{Title: heading, Yields: []*steps.Quantity{f.Quantity}, Explain: func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Say("oscillator.assume_g", datum(v, f))}
			}})
		case f.assumed:
			// The formulas are written without what is assumed, so none would call for this step.
			if c.used()[f.Name] {
				if f.Name != "xi" { // a statement already says whether there is a damper
					c.graph.Assumed = append(c.graph.Assumed, lang.M("oscillator."+f.rule.say))
				}
				assumed = append(assumed, steps.Step{Title: heading, Explain: func(*steps.Values) []steps.Item {
					return []steps.Item{steps.Say("oscillator." + f.rule.say)}
				}})
			}
		case f.rule == nil && (f.Cells[0].Op == algebra.OpSym || len(symbols(f.Cells[0])) == 0):
			if f.Cells[0].Name != f.Name { // a parameter of that name is in the table of data
				plain = append(plain, f)
			}
		default:
			continue
		}
		written[key.Name] = true
	}
	if len(plain) > 0 {
		c.graph.Step(steps.Step{Title: heading, Explain: func(v *steps.Values) []steps.Item {
			var data lang.List
			for _, f := range plain {
				data = append(data, datum(v, f))
			}
			return []steps.Item{steps.Say("oscillator.givens", data)}
		}})
	}
	for _, s := range assumed {
		c.graph.Step(s)
	}
}

// used returns what is asked and all that it rests on.
func (c *chain) used() map[string]bool {
	var known []string
	for _, key := range quantity.OscillatorKeys {
		if other := c.facts[key.Name]; other != nil && (slices.Contains(c.asked, key.Name) || c.asked == nil && !other.Hidden) {
			known = append(known, key.Name)
		}
	}
	return c.restOn(known)
}

// datum writes a given with its value in the working unit.
func datum(v *steps.Values, f *fact) lang.Math {
	given := f.Cells[0]
	var named lang.Math
	if given.Op == algebra.OpSym {
		named = v.Formula(given)
	}
	if !v.Known(f.Quantity) {
		return notation.Chain(f.Symbol, named)
	}
	unit := v.Working(f.Dim(0))
	if usual := f.Measure.Usual(); usual.Dim == unit.Dim && usual.Size() == unit.Size() {
		unit = usual // Hz or rad/s
	}
	return notation.Chain(f.Symbol, named, notation.WithUnit(notation.Digits(v.Value(f.Quantity)/unit.Size(), 6), unit))
}

// explanation returns the working of one quantity: why, the formula, the numbers, the result.
func (c *chain) explanation(f *fact) func(*steps.Values) []steps.Item {
	var law *algebra.Node
	var lawSymbol lang.Math
	if f.rule != nil && f.rule.turned != nil {
		law, lawSymbol = c.bind(f.rule.turned.formula), c.facts[f.rule.turned.target].Symbol
	}
	return func(v *steps.Values) (items []steps.Item) {
		if f.rule != nil && f.rule.say != "" {
			items = append(items, steps.Say("oscillator.why_"+f.rule.say))
		}
		if s := v.Model.Storey; s != nil && f.Name == "k" {
			items = append(items, steps.Say("oscillator.why_columns", s.Columns, s.ColumnFactor()))
		}
		working := steps.Equation{Math: v.Line(f.Quantity)}
		if law != nil && law.Op != algebra.OpSym {
			working.Math = notation.Chain(lawSymbol, v.Formula(law)) + ` \quad \Rightarrow \quad ` + working.Math
		}
		if f.Name == "xi" && v.Known(f.Quantity) {
			working.Note = regime(v.Value(f.Quantity))
		}
		return append(items, working)
	}
}

func regime(xi float64) lang.Msg {
	const roundOff = 1e-13
	switch {
	case xi == 0:
		return lang.M("oscillator.undamped")
	case xi < 1-roundOff:
		return lang.M("oscillator.underdamped")
	case xi <= 1+roundOff:
		return lang.M("oscillator.critical")
	}
	return lang.M("oscillator.overdamped")
}
