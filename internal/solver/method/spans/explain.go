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
	var chords []lang.Math
	for _, sp := range s.plan.spans {
		if chord := s.moves.chord(sp); !isZero(chord) {
			chords = append(chords, s.chordSymbol(sp)+" = "+chord.Write(v, units.Dim{}, s.unknowns))
		}
	}
	if words == "spans.sways" || s.Plane() && symbols != nil {
		items = append(items, steps.Figure{Sketch: drawn})
	}
	if chords != nil {
		items = append(items, steps.Row(chords...))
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

// explainBalance writes each equation by the names of the efforts, then in the unknowns.
func (s *sway) explainBalance(v *steps.Values, loads linear, equations []linear) (items []steps.Item) {
	names, told := make([]frame.Unknown, len(s.efforts)), false
	for i, f := range s.moves.free {
		weights := linear{neg(loads.Coefficient(i))}
		for k, e := range s.efforts {
			names[k], weights = e.Unknown, append(weights, e.strain.Coefficient(i))
			if e.rule == nil && e.value.Constant().IsZero() {
				weights[k+1] = nil
			}
		}
		note, dim := lang.M("spans.at_joint", s.Model.Nodes[f.joint].ID), units.Moment.Div(s.unknowns[i].Dim)
		if f.direction != model.AboutZ {
			note = lang.M("spans.for_sway", s.unknowns[i].Symbol)
			if !told {
				items, told = append(items, steps.Say("spans.sway_rule")), true
			}
		}
		items = append(items, steps.Equation{Math: weights.Equation(v, dim, names) + `\quad\Rightarrow\quad ` + equations[i].Equation(v, dim, s.unknowns), Note: note})
	}
	return items
}
