package energy

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// chooseRedundants takes the teacher's redundants, and adds to them if they are too few.
func chooseRedundants(t *statics.Truss) ([]int, error) {
	names := t.Model.Redundants
	if len(names) > t.Degree() {
		return nil, lang.M("energy.too_many", len(names), t.Degree())
	}
	var chosen []int
	for _, name := range names {
		what := quantity.Parse(name)
		f := t.Find(what)
		if what.Kind == quantity.Rn && f < 0 {
			x, y := t.Find(quantity.Rx.Of(what.ID)), t.Find(quantity.Ry.Of(what.ID))
			if (x < 0) != (y < 0) { // a level or upright roller
				f = max(x, y)
			}
		}
		if f < 0 {
			var possible []string
			for i, force := range t.Forces {
				if t.Stands([]int{i}) {
					possible = append(possible, force.What.String())
				}
			}
			return nil, lang.M("energy.unknown_redundant", name, strings.Join(possible, ", "))
		}
		if slices.Contains(chosen, f) {
			return nil, lang.M("energy.twice", name)
		}
		chosen = append(chosen, f)
		if !t.Stands(chosen) {
			return nil, lang.M("energy.needed", lang.ListOf(names[:len(chosen)]))
		}
	}
	return t.Redundants(chosen), nil
}

// unknown writes a redundant, counted from 0.
func (s *solver) unknown(j int) lang.Math {
	if len(s.redundants) == 1 {
		return "X"
	}
	return steps.For(quantity.RedundantForce.Numbered(j + 1)).Symbol
}

// symbol writes the force that a redundant stands for.
func (s *solver) symbol(j int) lang.Math { return s.Named(s.redundants[j]).Symbol }

// withReleased adds the choice of redundants to the words for a loading, since a question
// about the released structure has no answer without it.
func (s *solver) withReleased(loading lang.Msg) lang.Msg {
	var released lang.List
	for j := range s.redundants {
		released = append(released, s.symbol(j))
	}
	if released == nil {
		return loading
	}
	return lang.M("energy.with_released", loading, released)
}

// mark tells the forces due to a unit redundant from the others.
func (s *solver) mark(j int) lang.Math {
	if len(s.redundants) == 1 {
		return "'"
	}
	return notation.F("^{(%d)}", j+1)
}

// releases sets every redundant to 0, but for the given one, if any, which is 1.
func (s *solver) releases(unit int) []statics.Release {
	releases := make([]statics.Release, len(s.redundants))
	for j, f := range s.redundants {
		releases[j] = statics.Release{Force: f, Value: zero}
		if j == unit {
			releases[j].Value = one
		}
	}
	return releases
}

// releasedSketch draws the structure without its redundants, under some arrows. The reactions
// that are left stand in for the supports if one of those is released.
func (s *solver) releasedSketch(v *steps.Values, forces []*steps.Quantity, arrows []sketch.Arrow) sketch.Loaded {
	drawn := sketch.Loaded{Model: v.Model, Arrows: arrows}
	for _, f := range s.redundants {
		if s.Forces[f].IsBar() {
			drawn.Released = append(drawn.Released, f)
		} else {
			drawn.Free = true
		}
	}
	for f, force := range s.Forces {
		if drawn.Free && !force.IsBar() && !slices.Contains(s.redundants, f) {
			drawn.Arrows = append(drawn.Arrows, s.Arrows(v, f, forces[f].Symbol)...)
		}
	}
	return drawn
}
