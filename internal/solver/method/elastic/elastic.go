// Package elastic finds the deflection of a straight beam by integrating its elastic line.
//
// On each stretch between loads, with x from the first node of its element,
//
//	EI·v″ = M(x) + EI·κ₀,   EI·v′ = ∫ … dx + C₁,   EI·v = ∬ … dx + C₁·x + C₂
//
// The constants follow from the conditions at the supports, and from the continuity of v and, except at
// a hinge, of v′. In an indeterminate beam M holds the redundants too, and the supports give as many
// more conditions. Of a symmetric beam only the left half is integrated; see symmetry.go.
package elastic

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// ByIntegration is the method.
var ByIntegration = &steps.Method{
	Name: "integration", Phrase: "elastic.by_integration", Applies: applies, Build: build,
	IsFor: isMotion, ByHand: isMotion, Omits: frame.Omits,
}

func isMotion(k *quantity.Kind) bool { return k.Moves() || k.Role == quantity.Deflection }

// mostPieces bounds the elements and loads of a beam, each of which brings two constants.
const mostPieces = 16

func applies(m *model.Model) error {
	if m.Kind != model.Beam {
		return lang.M("spans.not_beam")
	}
	if err := flexure.Applies(m); err != nil {
		return err
	}
	f, _ := frame.New(m)
	switch i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.Type != model.Bending }); {
	case i >= 0:
		return lang.M("spans.not_bending", m.Elements[i].ID)
	case f.Idle() != nil || !slices.ContainsFunc(m.Elements, func(e model.Element) bool { return !e.Rigid }):
		return lang.M("elastic.rigid")
	case len(m.Elements)+len(m.MemberLoads) > mostPieces:
		return lang.M("elastic.too_long", mostPieces)
	}
	return nil
}

// beam is the state of a solution. Its unknowns are the redundants, then two constants for each stretch.
type beam struct {
	*flexure.Solver
	states     []*frame.State // under the loads, then under a unit of each redundant
	stretches  [][]*stretch   // by element
	unknowns   []frame.Unknown
	found      []*steps.Quantity
	symmetry   *frame.Symmetry // nil unless it spares a stretch
	integrated int             // how many stretches are
}

// stretch is a part of the beam over which M is one polynomial.
type stretch struct {
	number   int // counted from 1 along the whole beam
	element  int
	from, to *node
	rigidity *node         // any EI will do for a rigid one
	moments  []member.Poly // the right side of EI·v″, by state
	first    int           // the index of its first constant among the unknowns
	spared   bool          // it is the image of another, and is not integrated
}

// lineDim is that of EI·v.
var lineDim = units.Moment.Mul(units.Length.Pow(2))

// dimOf returns that of EI times a derivative of v.
func dimOf(order int) units.Dim { return lineDim.Div(units.Length.Pow(int8(order))) }

func build(g *steps.Graph, asked []string) error {
	s, err := flexure.Start(g, asked, g.Model.Redundants)
	if err != nil {
		return err
	}
	b := &beam{Solver: s}
	opening := b.addStates()
	b.symmetry = b.usefulSymmetry()
	conditions := b.solve(b.addStretches(opening))
	real := b.states[0]
	if len(b.Redundants) > 0 {
		real = b.Superpose(lang.M("energy.final"), real, b.states[1:], b.found[:len(b.Redundants)])
	}
	b.addResults()
	b.addEnding(conditions)
	return b.Conclude(real)
}

// addStates adds the statics. It returns what stands for the choice of redundants, if there are any.
func (b *beam) addStates() *steps.Quantity {
	if len(b.Redundants) == 0 {
		b.states = []*frame.State{b.Solve(b.Released, frame.Case{Loaded: true})}
		return nil
	}
	labels, symbols := map[int]lang.Math{}, lang.List(nil)
	for j, force := range b.Redundants {
		b.unknowns = append(b.unknowns, frame.Unknown{Symbol: b.Unknown(j), Dim: b.Dim(j)})
		labels[force], symbols = b.Unknown(j), append(symbols, notation.Chain(b.Unknown(j), b.Meaning(j)))
	}
	opening := b.Opening(lang.M("energy.redundants"), 1, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("elastic.redundants", symbols), steps.Figure{Sketch: b.states[0].Draw(v, labels)}}
	})
	after := []*steps.Quantity{opening}
	b.states = []*frame.State{b.Solve(b.Released, frame.Case{Loaded: true, Mark: "^{0}", Title: lang.M("energy.base"), After: after})}
	for j, force := range b.Redundants {
		b.states = append(b.states, b.Solve(b.Released, frame.Case{
			Given: map[int]*node{force: b.One()}, Per: b.Dim(j), Mark: notation.F("^{(%d)}", j+1), Title: lang.M("energy.state", b.Unknown(j)), After: after,
		}))
	}
	return opening
}

// addStretches integrates each stretch, and returns what stands for those steps.
func (b *beam) addStretches(opening *steps.Quantity) (written []*steps.Quantity) {
	anyRigidity := b.Model.Elements[slices.IndexFunc(b.Model.Elements, func(e model.Element) bool { return !e.Rigid })].BendingRigidity()
	b.stretches = make([][]*stretch, len(b.Model.Elements))
	for i, e := range b.Model.Elements {
		after := []*steps.Quantity{opening}
		for _, state := range b.states {
			after = append(after, state.Member(i).After...)
		}
		if curvature := b.Curvature(i); curvature != nil {
			after = append(after, b.Graph.Get(curvature.Name))
		}
		solved := b.states[0].Member(i)
		for index, part := range solved.Forces.M {
			s := &stretch{element: i, from: part.From, to: part.To, rigidity: e.BendingRigidity(), first: len(b.unknowns), spared: b.spares(b.symmetry, i, part)}
			b.stretches[i] = append(b.stretches[i], s)
			if s.spared {
				continue
			}
			b.integrated++
			s.number = b.integrated
			s.moments = []member.Poly{part.Poly}
			for _, state := range b.states[1:] {
				s.moments = append(s.moments, state.Laws(i).M[0].Poly)
			}
			if e.Rigid {
				s.rigidity, s.moments = anyRigidity, make([]member.Poly, len(b.states))
			}
			s.moments[0] = s.moments[0].Plus(member.Poly{mul(s.rigidity, b.Curvature(i))})
			for order := 1; order >= 0; order-- {
				b.unknowns = append(b.unknowns, frame.Unknown{Symbol: notation.F("%s_{%d}", b.FreeLetter("C", "K", "Z"), 2*s.number-order), Dim: dimOf(order)})
			}
			written = append(written, b.Opening(lang.M("elastic.integration"), 2, func(v *steps.Values) []steps.Item {
				return b.explainStretch(v, s, v.Formula(solved.Moment(v, index)))
			}, after...))
		}
	}
	return written
}

// parts returns EI times a derivative of v, as one polynomial for the loads and one for each unknown.
func (s *stretch) parts(order int) []member.Poly {
	parts := make([]member.Poly, s.first+3)
	for i, moment := range s.moments {
		parts[i] = moment.Primitive(zero).Primitive(zero)
	}
	parts[s.first+1], parts[s.first+2] = member.Poly{nil, one}, member.Poly{one}
	for range order {
		for i, p := range parts {
			parts[i] = p.Derivative()
		}
	}
	return parts
}

// at returns v, or its derivative, at a place.
func (s *stretch) at(order int, x *node) (value frame.Linear) {
	for _, p := range s.parts(order) {
		value = append(value, algebra.Div(p.At(x), s.rigidity))
	}
	return value
}

// symbol writes v, or a derivative of it, on a stretch.
func (b *beam) symbol(s *stretch, order int) lang.Math {
	symbol := "v" + [...]lang.Math{"", "'", "''"}[order]
	if b.integrated == 1 {
		return symbol
	}
	return notation.F("%s_{%d}", symbol, s.number)
}

// explainStretch starts from the working of the moment under the loads, which names the forces that it rests on.
func (b *beam) explainStretch(v *steps.Values, s *stretch, working lang.Math) []steps.Item {
	e, x := b.Model.Elements[s.element], notation.Formula(b.Graph.Abscissa())
	items := []steps.Item{steps.Say("elastic.stretch", e.ID, v.AmountOf(s.from, units.Length), v.AmountOf(s.to, units.Length), x, b.Model.Nodes[e.Nodes[0]].ID)}
	if s.number == 1 && !v.InSymbols() {
		items[0] = steps.Say("elastic.in_units", items[0].(steps.Text).Msg, v.Units().Force, v.Units().Length)
	}
	if s.number == 1 && b.symmetry != nil {
		items = slices.Insert(items, 0, steps.Say("elastic.symmetric"))
	}
	for order := 2; order >= 0; order-- {
		parts := s.parts(order)
		terms := []lang.Math{v.Polynomial(parts[0], dimOf(order))}
		for i, p := range parts[1:] {
			if p.Degree() >= 0 {
				terms = append(terms, times(b.unknowns[i].Symbol, v.Polynomial(p, dimOf(order).Div(b.unknowns[i].Dim)), x))
			}
		}
		left := frame.RigiditySymbol(v, s.rigidity) + `\,` + b.symbol(s, order)
		if order == 2 && !e.Rigid {
			law := notation.F("M(%s)", x)
			if curvature := b.Curvature(s.element); curvature != nil {
				heat := frame.RigiditySymbol(v, s.rigidity) + `\,` + v.Formula(curvature)
				law, working = frame.Sum(law, heat), frame.Sum(working, heat)
			}
			left = notation.Chain(left, law, frame.Sum(append([]lang.Math{working}, terms[1:]...)...))
		}
		items = append(items, steps.Equation{Math: notation.Chain(left, frame.Sum(terms...))})
	}
	return items
}

// times writes an unknown before its polynomial.
func times(symbol, polynomial, x lang.Math) lang.Math {
	switch polynomial {
	case "0":
		return "0"
	case "1":
		return symbol
	case x:
		return symbol + `\,` + x
	}
	return symbol + `\left(` + polynomial + `\right)`
}

type node = algebra.Node

var (
	zero, one = algebra.Int(0), algebra.Int(1)
	mul       = algebra.Mul
)
