package frame

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Grounds returns the results that the internal forces of an element rest on.
func (s *State) Grounds(element int) (grounds []*steps.Quantity) {
	start := s.Start(element)
	add(start.Along, start.Across, start.Couple).EachSymbol(func(name string) {
		if q := s.Graph.Get(name); q != nil {
			grounds = append(grounds, q)
		}
	})
	return grounds
}

// Finish adds what is wanted along the members of the real state. Translation gives the motion of a
// node, and is nil for a method that finds none. The correction closes on the diagrams where extremes
// or the laws of the forces are asked for.
func (s *State) Finish(translation func(node int) (ux, uy *algebra.Node)) error {
	solved := along.Solved{Translation: translation, Member: func(element int) along.Member {
		return along.Member{Axis: s.Axis(element), Forces: s.Laws(element), After: s.Grounds(element)}
	}}
	if err := along.Add(s.Graph, s.Asked, solved); err != nil {
		return err
	}
	if s.Asked != nil && !s.Asked.HasRole(quantity.Extreme) && !s.Asked.Has(quantity.VAlong, quantity.MAlong) || s.Asked.Has(quantity.DiagramM) {
		return nil
	}
	laws := make([]member.Forces, len(s.Model.Elements))
	for i := range laws {
		laws[i] = s.Laws(i)
	}
	s.Graph.Step(steps.Step{Title: lang.M("frame.diagrams"), Closing: true, Explain: func(v *steps.Values) []steps.Item {
		items := along.Diagrams(v, laws)
		if len(items) == 0 {
			return []steps.Item{steps.Say("frame.no_diagram")}
		}
		for i, item := range items { // nobody has asked for them, so they stand side by side
			if figure, ok := item.(steps.Figure); ok {
				if diagram, ok := figure.Sketch.(sketch.Diagram); ok {
					diagram.Small = true
					figure.Sketch = diagram
					items[i] = figure
				}
			}
		}
		return items
	}})
	return nil
}
