package stiffness

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// The method is the same in space, with three translations at each node. A bar's T holds its direction
// cosines c, so its matrix is made of one block b = k·c·cᵀ. This file has what a hand solution does
// otherwise there: it prints that block in place of 36 terms, and takes the reactions from the bars.

func (s *solution) inSpace() bool { return s.m.Kind == model.SpaceTruss }

const spaceLaw = `k_e\begin{bmatrix} c_x^2 & c_x c_y & c_x c_z \\ c_x c_y & c_y^2 & c_y c_z \\ c_x c_z & c_y c_z & c_z^2 \end{bmatrix}`

func (s *solution) introduceInSpace() []steps.Item {
	return []steps.Item{equation(`[k_e] = \begin{bmatrix} b_e & -b_e \\ -b_e & b_e \end{bmatrix},\qquad [b_e] = ` + spaceLaw)}
}

// quarterOf returns the block b of a member, or its whole matrix if that is asked for.
func (s *solution) quarterOf(e *element) *steps.Quantity {
	if slices.Contains(s.asked, e.ke.What) {
		return e.ke
	}
	block := s.blockOf(e, 0)
	block.Symbol, block.Labels = notation.F("[b_{%s}]", notation.ID(e.ID)), nil
	return block
}

// tangled reports whether [Kr] is being worked in symbols from bars whose lengths are different roots
// of sums. Over one denominator its terms would fill the page, so it stays the sum of the blocks.
func (s *solution) tangled(v *steps.Values) bool {
	if !s.inSpace() || !v.InSymbols() || s.asked.Has(quantity.Kr) {
		return false
	}
	roots := map[string]bool{}
	for _, e := range s.members {
		if closed, ok := v.Simplify(e.length); ok && strings.Contains(closed.String(), "+") {
			roots[closed.String()] = true
		}
	}
	return len(roots) > 1
}

// explainSlants gives the direction cosines and the stiffness of each member.
func (s *solution) explainSlants(v *steps.Values) []steps.Item {
	var elements []int
	var stiffnesses []*node
	head := lang.Math("k_e = EA/L")
	for _, e := range s.members {
		elements = append(elements, e.index)
		if e.axial != nil {
			stiffnesses = append(stiffnesses, e.axial.Ref())
		}
		if e.Type == model.Spring {
			head = "k_e"
		}
	}
	items, table := member.ExplainSlants(v, elements)
	if stiffnesses == nil || !s.solves() && !s.wantsRole(quantity.System) {
		return append(items, table)
	}
	table.Head = append(table.Head, v.Head(head, units.Stiffness, stiffnesses...))
	for i, e := range s.members {
		cell := lang.Math(`\infty`)
		if e.axial != nil {
			cell = v.Cell(e.axial.Ref(), units.Stiffness)
		}
		table.Rows[i] = append(table.Rows[i], cell)
	}
	if i := slices.IndexFunc(s.members, func(e *element) bool { return e.axial != nil && e.Type == model.Bar }); i >= 0 && !v.InSymbols() {
		items = append(items, equation(v.Line(s.members[i].axial)))
	}
	return append(items, table)
}

// addReactionFromBars balances a node along a direction that its support holds. A bar in tension pulls
// its first node along its cosines, and its last against them. The row of K·U - F gives the same.
func (s *solution) addReactionFromBars(name quantity.Name, d *dof) *steps.Quantity {
	var terms []*node
	for _, e := range s.members {
		if row := e.rowOf(d); row >= 0 {
			terms = append(terms, mul(signed(e.outward(e.rows[row].end)), e.slant.Direction[d.direction], e.n.Ref()))
		}
	}
	reaction := s.addDerivedReaction(name, add(append(terms, neg(d.nodal))...), s.reactionRule)
	offer(reaction, s.unbalanced(d, s.loadAt(d)))
	return reaction
}

// momentsAbout returns the sums of moments about the three axes through a node, as balances does.
// About x that of a force F at r is y·Fz - z·Fy, and so on in turn.
func (s *solution) momentsAbout(centre int) (shares []func(*dof) *node) {
	for axis := range aboutZ {
		next, last := (axis+1)%aboutZ, (axis+2)%aboutZ
		shares = append(shares, func(force *dof) *node {
			at, origin := s.m.Nodes[force.node], s.m.Nodes[centre]
			switch force.direction {
			case last:
				return sub(at.Coordinate(next), origin.Coordinate(next))
			case next:
				return sub(origin.Coordinate(last), at.Coordinate(last))
			}
			return nil
		})
	}
	return shares
}
