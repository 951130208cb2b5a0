package statics

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Member is how a bar, a spring or a restraint deforms. Its extension is measured so that its
// force works through it: a support that settles in the sense of its reaction has a negative one.
type Member struct {
	Length      *steps.Quantity // nil for a restraint
	Rigidity    *algebra.Node   // the EA of a bar, else nil
	Flexibility *steps.Quantity // L/EA or 1/k; nil for a rigid restraint
	Imposed     *algebra.Node   // the extension under no force: temperature, misfit, settlement

	change member.Law // N(x) - N(0), if its force varies along it
}

// Varies reports whether the force changes along the member.
func (m Member) Varies() bool { return m.change != nil }

// Deforms reports whether the member has an extension at all.
func (m Member) Deforms() bool { return m.Flexibility != nil || !m.Imposed.IsZero() }

// Extension returns that of the member, given its force at its first node.
func (m Member) Extension(force *algebra.Node) *algebra.Node {
	terms := []*algebra.Node{m.Imposed}
	if m.Flexibility != nil {
		terms = append(terms, algebra.Mul(force, m.Flexibility.Ref()))
	}
	if m.Varies() && m.Rigidity != nil {
		terms = append(terms, algebra.Div(m.change.Integral(), m.Rigidity))
	}
	return algebra.Add(terms...)
}

func (w *Work) addMembers() {
	flexibility := func(top, bottom *algebra.Node) *steps.Quantity {
		return w.HideIn(units.Stiffness.Pow(-1), algebra.Div(top, bottom))
	}
	for i, f := range w.Forces {
		m := Member{Imposed: algebra.Neg(f.Settlement)}
		if f.Stiffness != nil {
			m.Flexibility = flexibility(one, f.Stiffness)
		}
		if f.IsBar() {
			e := w.Model.Elements[i]
			m.Length = w.Graph.Find(quantity.MemberLength.Of(e.ID))
			if e.Type == model.Spring {
				m.Flexibility = flexibility(one, e.K)
			} else if !e.Inextensible {
				m.Rigidity = e.AxialRigidity()
				m.Flexibility = flexibility(m.Length.Ref(), m.Rigidity)
			}
			loads := loadsOn(w.Graph, i)
			resultant := loads.Resultant()
			m.Imposed, m.change = member.FreeExtension(w.Model, i, m.Length.Ref()), axialChange(w.Graph, loads)
			if m.Varies() {
				w.addCarried(i, resultant.Along)
			}
			w.addAcross(i, resultant)
		}
		w.Members = append(w.Members, m)
	}
	if nodal := len(w.Model.NodalLoads); len(w.Loads) > nodal+1 {
		w.Loads = append(w.Loads[:nodal:nodal], w.gathered(w.Loads[nodal:])...)
	}
}

// SharedRigidity returns the EA that every member has, or nil if they differ or one is a spring.
func (w *Work) SharedRigidity() *algebra.Node {
	first := w.Members[0].Rigidity
	if slices.ContainsFunc(w.Members, func(m Member) bool {
		return m.Flexibility != nil && (m.Rigidity == nil || !w.Vanishes(algebra.Sub(m.Rigidity, first)))
	}) {
		return nil
	}
	return first
}

// HasSprings reports whether an element or a support is a spring.
func (w *Work) HasSprings() bool {
	return slices.ContainsFunc(w.Members, func(m Member) bool { return m.Flexibility != nil && m.Rigidity == nil })
}

// Heading returns the head of a table's column of Labels.
func (w *Work) Heading() lang.Msg {
	if slices.ContainsFunc(w.Members, func(m Member) bool { return m.Deforms() && m.Rigidity == nil }) {
		return lang.M("statics.member")
	}
	return lang.M("statics.bar")
}

// law is the force of a bar as a function of x, stretch by stretch.
type law struct {
	force member.Law
	shown []*steps.Quantity // marks the step that writes it out
}

// law adds that of a bar whose force at its first node is given, unless it is already there.
func (w *Work) law(bar int, force *steps.Quantity) *law {
	if w.laws[force] != nil {
		return w.laws[force]
	}
	l := &law{}
	for _, p := range w.Members[bar].change {
		whole := p.Poly.Plus(member.Poly{force.Ref()})
		for i, c := range whole {
			if !c.IsZero() {
				q := w.Hidden(quantity.Force).Is(c)
				q.Dims = []units.Dim{units.Force.Div(units.Length.Pow(int8(i)))}
				whole[i] = w.Graph.Add(q).Ref()
			}
		}
		l.force = append(l.force, member.Stretch{From: w.Hide(quantity.Length, p.From).Ref(), To: w.Hide(quantity.Length, p.To).Ref(), Poly: whole})
	}
	l.shown = append(l.shown, w.Opening(lang.M("statics.law", w.Label(bar)), 1, func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("statics.varies", force.Symbol, w.Model.Nodes[w.Forces[bar].Node].ID, abscissa(v))}
		for _, p := range l.force {
			items = append(items, steps.Equation{Math: notation.F(`%s(%s) = %s\qquad (%s \le %s \le %s)`,
				force.Symbol, abscissa(v), v.Polynomial(p.Poly, units.Force), v.Number(p.From, units.Length), abscissa(v), v.Number(p.To, units.Length))})
		}
		return items
	}))
	w.laws[force] = l
	return l
}

func abscissa(v *steps.Values) lang.Math { return notation.Formula(v.Graph.Abscissa()) }

// Stretch returns what writes the elastic extension of a bar whose force varies, as an
// integral, and what must be shown before it.
func (w *Work) Stretch(bar int, force *steps.Quantity) (func(*steps.Values) lang.Math, []*steps.Quantity) {
	l := w.law(bar, force)
	return func(v *steps.Values) lang.Math { return l.integral(v, 1, w.Members[bar].Rigidity) }, l.shown
}

// integral writes that of a power of the force, over a divisor.
func (l *law) integral(v *steps.Values, power int, divisor *algebra.Node) lang.Math {
	var parts []lang.Math
	for _, p := range l.force {
		integrand := v.Polynomial(p.Poly, units.Force)
		if integrand == "0" {
			continue
		}
		if power > 1 {
			integrand = notation.F(`\left(%s\right)^{%d}`, integrand, power)
		}
		parts = append(parts, notation.F(`\int_{%s}^{%s} \frac{%s}{%s}\,\mathrm{d}%s`,
			v.Cell(p.From, units.Length), v.Cell(p.To, units.Length), integrand, v.PutIn(divisor, units.Force), abscissa(v)))
	}
	return notation.Join(" + ", parts...)
}

// Cell writes a quantity for a table.
func Cell(v *steps.Values, q *steps.Quantity) lang.Math { return v.Cell(q.Ref(), q.Dim(0)) }

// Head writes the head of a column of quantities, some of which may be nil.
func Head(v *steps.Values, symbol lang.Math, column []*steps.Quantity) lang.Math {
	var cells []*algebra.Node
	var dim units.Dim
	for _, q := range column {
		if q != nil {
			cells, dim = append(cells, q.Ref()), q.Dim(0)
		}
	}
	return v.Head(symbol, dim, cells...)
}

// ByRule writes the line of a result that a table or an integral has worked out, so that no numbers
// are left to put in.
func ByRule(v *steps.Values, q *steps.Quantity, rule lang.Math) lang.Math {
	line := steps.LineOf(q)
	line.Rule, line.Formula = rule, q.Ref()
	return v.Write(line)
}

// Force writes the force of the member for a table.
func (m Member) Force(v *steps.Values, force *steps.Quantity) lang.Math {
	if m.Varies() {
		return force.Symbol + "(" + abscissa(v) + ")"
	}
	return Cell(v, force)
}

// addEnergy adds the strain energy of each member and their total.
func (w *Work) addEnergy(forces []*steps.Quantity) {
	title := lang.M("statics.energy")
	for i, m := range w.Members {
		if m.Varies() {
			w.law(i, forces[i]) // so that none comes between the energies
		}
	}
	parts := make([]*steps.Quantity, len(forces))
	var refs []*algebra.Node
	for i, m := range w.Members {
		if m.Flexibility != nil {
			parts[i] = w.addMemberEnergy(i, forces[i], title)
			refs = append(refs, parts[i].Ref())
		}
	}
	total := w.Graph.Add(steps.For(quantity.U.Whole()).Is(algebra.Add(refs...)))
	shared := w.SharedRigidity() != nil
	explain := func(v *steps.Values) []steps.Item {
		sum := steps.Equation{Math: ByRule(v, total, `\Sigma U_i`)}
		if len(refs) == 1 && w.Members[0].Varies() {
			return []steps.Item{steps.Equation{Math: notation.Chain(total.Symbol, v.Formula(refs[0]))}}
		}
		if !slices.ContainsFunc(w.Members, func(m Member) bool { return m.Flexibility != nil && !m.Varies() }) {
			return []steps.Item{steps.Equation{Math: v.Line(total)}}
		}
		table := steps.Table{Head: []any{w.Heading(), Head(v, "N_i", forces[:len(w.Model.Elements)]), w.FlexibilityHead(v, shared), Head(v, "U_i", parts)}}
		for i, q := range parts {
			if q != nil {
				table.Rows = append(table.Rows, []any{w.Label(i), w.Members[i].Force(v, forces[i]), w.Members[i].FlexibilityCell(v, shared), Cell(v, q)})
			}
		}
		key := "statics.energy_bars"
		if w.HasSprings() {
			key = "statics.energy_springs"
		}
		return []steps.Item{steps.Say(key), table, sum}
	}
	w.Graph.Step(steps.Step{Title: title, Yields: []*steps.Quantity{total}, Weight: 1 + float64(len(refs))/4, Explain: explain})
}

// FlexibilityHead heads the column of lengths or, unless EA is shared, of flexibilities.
func (w *Work) FlexibilityHead(v *steps.Values, shared bool) lang.Math {
	var lengths, flexibilities []*steps.Quantity
	for _, m := range w.Members {
		lengths, flexibilities = append(lengths, m.Length), append(flexibilities, m.Flexibility)
	}
	switch {
	case shared:
		return Head(v, "L_i", lengths)
	case w.HasSprings():
		return Head(v, "f_i", flexibilities)
	}
	return Head(v, `L_i/(E_i A_i)`, flexibilities)
}

// FlexibilityCell fills the column of FlexibilityHead.
func (m Member) FlexibilityCell(v *steps.Values, shared bool) lang.Math {
	switch {
	case m.Flexibility == nil:
		return "0"
	case shared:
		return Cell(v, m.Length)
	}
	return Cell(v, m.Flexibility)
}

func (w *Work) addMemberEnergy(index int, force *steps.Quantity, title lang.Msg) *steps.Quantity {
	m, two := w.Members[index], algebra.Int(2)
	q := w.Hidden(quantity.Energy)
	if w.Forces[index].IsBar() {
		q = steps.For(quantity.MemberEnergy.Of(w.Model.Elements[index].ID))
	}
	twice := algebra.Mul(algebra.Pow(force.Ref(), 2), m.Flexibility.Ref())
	if !m.Varies() {
		added := w.Graph.Add(q.Is(algebra.Div(twice, two), steps.Slipped("half", twice)))
		if w.Asks(q.What) {
			shown := algebra.Div(algebra.Pow(force.Ref(), 2), algebra.Mul(two, w.Model.Elements[index].K))
			if m.Rigidity != nil {
				shown = algebra.Div(algebra.Mul(algebra.Pow(force.Ref(), 2), m.Length.Ref()), algebra.Mul(two, m.Rigidity))
			}
			w.Graph.Step(steps.Step{Title: title, Yields: []*steps.Quantity{added}, Weight: 0.5, Explain: func(v *steps.Values) []steps.Item {
				line := steps.LineOf(added)
				line.Formula = shown
				return []steps.Item{steps.Equation{Math: v.Write(line)}}
			}})
		}
		return added
	}
	l := w.law(index, force)
	energy := l.force.Energy(w.Graph, m.Rigidity)
	added := w.Graph.Add(q.Is(energy, steps.Slipped("half", algebra.Mul(two, energy)), steps.Slipped("constant-force", algebra.Div(twice, two))))
	w.Graph.Step(steps.Step{Title: title, Yields: []*steps.Quantity{added}, After: l.shown, Weight: 2, Explain: func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: ByRule(v, added, l.integral(v, 2, algebra.Mul(two, m.Rigidity)))}}
	}})
	return added
}
