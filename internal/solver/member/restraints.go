package member

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// Restraint is one unknown of a support, which acts as the reaction of its Kind does.
type Restraint struct {
	Kind    *quantity.Kind
	X, Y, Z *algebra.Node // its direction, unless it is a couple
	// It is a spring if it has a Stiffness. Settlement is the motion of its foot in its own direction.
	Stiffness, Settlement *algebra.Node
}

// Restraints returns those of a support: the rigid ones, then the springs. A node has none in a
// direction in which it cannot move. The normal to a roller's slope is (nx, ny), written with a 0 if it is
// an axis, and resists tells whether a stiffness is other than 0.
func Restraints(s model.Support, moves []model.Direction, nx, ny *algebra.Node, resists func(*algebra.Node) bool) (restraints []Restraint) {
	along := func(d model.Direction, stiffness, settlement *algebra.Node) {
		r := map[model.Direction]Restraint{
			model.AlongX: {X: one, Y: zero, Z: zero}, model.AlongY: {X: zero, Y: one, Z: zero}, model.AlongZ: {X: zero, Y: zero, Z: one},
		}[d]
		r.Kind, r.Stiffness, r.Settlement = d.Reaction(), stiffness, settlement
		if slices.Contains(moves, d) {
			restraints = append(restraints, r)
		}
	}
	switch across := algebra.Add(algebra.Mul(s.Ux, nx), algebra.Mul(s.Uy, ny)); {
	case !s.Slides():
	case nx.IsZero():
		along(model.AlongY, nil, s.Uy)
	case ny.IsZero():
		along(model.AlongX, nil, s.Ux)
	case !slices.Contains(moves, model.AlongX): // a slope holds the one translation that there is
		along(model.AlongY, nil, algebra.Div(across, ny))
	case !slices.Contains(moves, model.AlongY):
		along(model.AlongX, nil, algebra.Div(across, nx))
	default:
		restraints = append(restraints, Restraint{Kind: quantity.Rn, X: nx, Y: ny, Settlement: across})
	}
	for _, d := range moves {
		if s.Holds(d) {
			along(d, nil, s.Settlement(d))
		}
	}
	for _, d := range moves {
		if resists(s.Stiffness(d)) {
			along(d, s.Stiffness(d), s.Settlement(d))
		}
	}
	return restraints
}
