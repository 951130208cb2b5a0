package frame

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Member returns an element as package along takes it. Its grounds are the results that its working names.
func (s *State) Member(element int) along.Member {
	m := along.Member{Axis: s.Axis(element), Forces: s.Laws(element)}
	loads := []member.PointLoad{s.Start(element)}
	if !s.parts.twoForce[element] {
		m.Flank = s.flankOf(element)
		loads = append(loads, m.Flank.Beyond...)
	}
	m.Axial = []*steps.Quantity{}
	for _, l := range loads {
		m.After, m.Axial = append(m.After, s.Grounds(add(l.Across, l.Couple))...), append(m.Axial, s.Grounds(add(l.Along))...)
	}
	return m
}

// Grounds returns the results that a formula names.
func (w *Work) Grounds(formula *algebra.Node) (grounds []*steps.Quantity) {
	formula.EachSymbol(func(name string) {
		if q := w.Graph.Get(name); q != nil && math.IsNaN(w.Model.Value(name)) {
			grounds = append(grounds, q)
		}
	})
	return grounds
}

// flankOf returns the simplest side of a cut. A force that is off the line of the element is moved to its
// end, with its moment.
func (s *State) flankOf(element int) *along.Flank {
	f, tangent := s.flanks(element)[0], s.Tangent(element)
	flank, origin := &along.Flank{Side: f.Side}, s.Position(Place{Element: element, At: zero})
	for _, l := range s.beyond(f) {
		alone, offset := []Load{l}, s.Position(l.Place).Minus(origin)
		p := member.PointLoad{At: offset.Dot(tangent), Along: add(s.Components(alone, tangent)...), Across: add(s.Components(alone, tangent.Normal())...)}
		if l.Turn != 0 || !s.Vanishes(offset.Cross(tangent)) {
			p.At, p.Couple = signed(f.Side, s.Axis(element).Length), add(s.Moments(alone, s.NodeAt(f.End))...)
		}
		if s.Vanishes(p.At) {
			p.At = zero
		}
		flank.Beyond = append(flank.Beyond, p)
	}
	return flank
}

// Finish adds what is wanted along the members of the real state, and closes the correction. Translation
// gives the motion of a node, and is nil for a method that finds none.
func (s *State) Finish(translation func(node int) (ux, uy *algebra.Node)) error {
	if err := along.Add(s.Graph, s.Asked, along.Solved{Translation: translation, Member: s.Member}); err != nil {
		return err
	}
	if s.Asked.HasRole(quantity.Moving) {
		return nil // diagrams and a last word would be about the fixed loads alone
	}
	if s.Asked == nil || (s.Asked.HasRole(quantity.Extreme) || s.Asked.Has(quantity.VAlong, quantity.MAlong)) && !s.Asked.Has(quantity.DiagramM) {
		s.addDiagrams()
	}
	s.addLastWord()
	return nil
}

// addDiagrams draws those that nobody has asked for, side by side.
func (s *State) addDiagrams() {
	laws := make([]member.Forces, len(s.Model.Elements))
	for i := range laws {
		laws[i] = s.Laws(i)
	}
	s.Graph.Step(steps.Step{Title: lang.M("along.diagrams"), Closing: true, Optional: true, Explain: func(v *steps.Values) []steps.Item {
		items := along.Diagrams(v, laws)
		for i, item := range items {
			figure := item.(steps.Figure)
			diagram := figure.Sketch.(sketch.Diagram)
			diagram.Small = true
			items[i] = steps.Figure{Sketch: diagram, Caption: figure.Caption}
		}
		return items
	}})
}
