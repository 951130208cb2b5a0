package spans

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// explainUnknowns lists and draws the unknowns of slope-deflection, and gives the rotation of each chord.
func (s *sway) explainUnknowns(v *steps.Values) []steps.Item {
	bare := *v.Model
	bare.NodalLoads, bare.MemberLoads, bare.Points = nil, nil, nil
	drawn, words := sketch.Body{Model: &bare}, "spans.no_sway"
	var symbols lang.List
	for i, f := range s.moves.free {
		arrow := sketch.Arrow{Node: f.joint, Turn: 1, Label: s.unknowns[i].Symbol}
		if f.direction != model.AboutZ {
			arrow.Turn, arrow.Direction, words = 0, [...]sketch.Point{{X: 1}, {Y: 1}}[f.direction], "spans.sways"
		}
		symbols, drawn.Forces = append(symbols, arrow.Label), append(drawn.Forces, sketch.Force{Arrow: arrow})
	}
	items := []steps.Item{steps.Say(words, symbols)}
	if symbols == nil {
		items[0] = steps.Say("spans.no_unknown")
	}
	motion := func(f freedom) lang.Math {
		name := f.name(s.Model)
		return notation.Chain(steps.For(name).Symbol, s.moves.motions[f].Write(v, name.Dim, s.unknowns))
	}
	var images lang.List
	for _, f := range s.moves.spared {
		images = append(images, motion(f))
	}
	if images != nil {
		items = slices.Insert(items, 0, steps.Say("frame.symmetric", images))
	}
	var note lang.Msg
	var chords []lang.Math // and the rotations that are imposed, or tied to others
	for _, f := range s.moves.all {
		if f.direction == model.AboutZ && !isZero(s.moves.motions[f]) && !slices.Contains(s.moves.free, f) && !slices.Contains(s.moves.spared, f) {
			chords = append(chords, motion(f))
		}
	}
	for _, sp := range s.plan.spans {
		if chord := s.moves.chord(sp); !isZero(chord) {
			chords = append(chords, s.chordSymbol(sp)+" = "+chord.Write(v, units.Dim{}, s.unknowns))
			if words != "spans.sways" {
				note = lang.M("spans.chord")
			}
		}
	}
	if words == "spans.sways" || s.Plane() && symbols != nil {
		items = append(items, steps.Figure{Sketch: drawn})
	}
	if chords != nil {
		items = append(items, steps.Equation{Math: notation.Join(`,\qquad `, chords...), Note: note})
	}
	return items
}

// explainEfforts writes each couple and each force in the unknowns.
func (s *sway) explainEfforts(v *steps.Values) (items []steps.Item) {
	var known []lang.Math
	for _, e := range s.efforts {
		if e.rule == nil {
			known = append(known, e.Symbol+" = "+v.AmountOf(e.value.Constant(), e.Dim))
		} else {
			items = append(items, steps.Equation{Math: notation.Chain(e.Symbol, e.rule(v), e.value.Write(v, e.Dim, s.unknowns))})
		}
	}
	if known != nil {
		items = slices.Insert(items, 0, steps.Say("spans.pinned_ends", lang.ListOf(known)))
	}
	return items
}

// weights returns what each effort counts for in the equation of an unknown, and the dimension of that equation.
func (s *sway) weights(unknown int, loads linear) (weights linear, dim units.Dim) {
	weights = linear{neg(loads.Coefficient(unknown))}
	for _, e := range s.efforts {
		weight := e.strain.Coefficient(unknown)
		if e.rule == nil && e.value.Constant().IsZero() {
			weight = nil
		}
		weights = append(weights, weight)
	}
	return weights, units.Moment.Div(s.unknowns[unknown].Dim)
}

func (s *sway) effortNames() (names []frame.Unknown) {
	for _, e := range s.efforts {
		names = append(names, e.Unknown)
	}
	return names
}

// noteOn says which equation that of an unknown is.
func (s *sway) noteOn(unknown int) lang.Msg {
	if f := s.moves.free[unknown]; f.direction == model.AboutZ {
		return lang.M("spans.at_joint", s.Model.Nodes[f.joint].ID)
	}
	return lang.M("spans.for_sway", s.unknowns[unknown].Symbol)
}

// explainBalance writes each equation by the names of the efforts, then in the unknowns.
func (s *sway) explainBalance(v *steps.Values, loads linear, equations []linear) (items []steps.Item) {
	for i, f := range s.moves.free {
		if f.direction != model.AboutZ && (i == 0 || s.moves.free[i-1].direction == model.AboutZ) {
			items = append(items, steps.Say("spans.sway_rule"))
		}
		weights, dim := s.weights(i, loads)
		written := weights.Equation(v, dim, s.effortNames()) + `\quad\Rightarrow\quad ` + equations[i].Equation(v, dim, s.unknowns)
		items = append(items, steps.Equation{Math: written, Note: s.noteOn(i)})
	}
	return items
}

// check adds up the efforts that were found in the last equation that has two or more.
func (s *sway) check(v *steps.Values, loads linear, found []*steps.Quantity) []steps.Item {
	for i := range slices.Backward(found) {
		weights, dim := s.weights(i, loads)
		var terms []*node
		for k, e := range s.efforts {
			terms = append(terms, mul(weights.Coefficient(k), add(e.value.Terms(found)...)))
		}
		weights[0] = nil
		if balance := frame.Balance(v, weights.Write(v, dim, s.effortNames()), dim, terms...); balance != "" {
			return []steps.Item{steps.Equation{Math: balance, Note: s.noteOn(i)}}
		}
	}
	return nil
}
