package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// handSized is the most unknowns that a student solves by hand, and so the most for which
// other routes are worth listing.
const handSized = 12

// addOtherRoutes lists the ways, besides the correction's, in which a student may get a result
// from their earlier ones, so that an error is carried whichever they take.
func (s *solution) addOtherRoutes() {
	if len(s.unknowns) > handSized {
		return
	}
	s.routesBySubstitution()
	s.routesAlongSlopes()
	if s.wantsReactions() {
		s.routesByOverallBalance()
	}
	if s.wants(quantity.N, quantity.EndForces) {
		s.routesByElementMatrix()
	}
	if s.wants(quantity.N) || s.wantsReactions() {
		s.routesByJoints()
	}
}

func offer(q *steps.Quantity, cells ...*node) { q.Also = append(q.Also, cells) }

// routesBySubstitution gets each unknown from the others, by any row of the reduced system.
func (s *solution) routesBySubstitution() {
	n := len(s.unknowns)
	if n < 2 || n > 4 {
		return
	}
	for row := range n {
		for own, u := range s.unknowns {
			rest := s.fr.At(row)
			for other, w := range s.unknowns {
				if other != own {
					rest = sub(rest, mul(s.kr.At(row*n+other), s.g.Find(w.name).Ref()))
				}
			}
			if pivot := s.kr.At(row*n + own); !s.g.IsZero(pivot) {
				offer(s.g.Find(u.name), div(rest, pivot))
			}
		}
	}
}

// routesAlongSlopes gets each displacement of an inclined roller from another.
func (s *solution) routesAlongSlopes() {
	for _, j := range s.joints {
		if !j.inclined() {
			continue
		}
		for i, d := range j.dofs[:alongZ] {
			along := div(sub(d.motion(), d.imposed), d.share)
			other := j.dofs[1-i]
			offer(s.g.Find(quantity.Ut.Of(j.id)), along)
			offer(other.displacement, add(mul(along, other.share), other.imposed))
		}
	}
}

// routesByOverallBalance gets each reaction from the others and the loads.
func (s *solution) routesByOverallBalance() {
	var centres []int
	for _, support := range s.m.Supports {
		centres = append(centres, support.Node)
	}
	shares := s.balances(centres...)
	for _, own := range s.dofs {
		for _, share := range shares {
			if own.support() == nil || s.g.IsZero(share(own)) {
				continue
			}
			var rest []*node
			for _, d := range s.dofs {
				rest = append(rest, mul(s.loadAt(d), share(d)))
				if d != own {
					rest = append(rest, mul(d.support(), share(d)))
				}
			}
			offer(own.reaction, neg(div(add(rest...), share(own))))
		}
	}
}

// routesByElementMatrix gets end forces from the member's matrix in global axes.
func (s *solution) routesByElementMatrix() {
	for _, e := range s.members {
		cells := make([]*node, len(e.local))
		for i, at := range e.local {
			terms := []*node{e.tieForce(at), neg(e.localLoad(at))}
			for r, row := range e.rows {
				for c, column := range e.rows {
					if turn, motion := e.turn(at, row), column.dof.motion(); !turn.IsZero() && !motion.IsZero() {
						terms = append(terms, mul(turn, e.ke.At(r*len(e.rows)+c), motion))
					}
				}
			}
			cells[i] = add(terms...)
		}
		if e.fe != nil {
			offer(e.fe, cells...)
		}
		if e.n != nil {
			offer(e.n, neg(cells[0]))
		}
	}
}

// routesByJoints gets an axial force or a reaction from the equilibrium of one node, where
// only springs and bars meet and they carry no load of their own.
func (s *solution) routesByJoints() {
	if len(s.m.MemberLoads) > 0 || slices.ContainsFunc(s.members, func(e *element) bool { return e.Type == model.Bending || e.Type == model.Bar3 }) {
		return
	}
	type pull struct {
		force *steps.Quantity
		share *node
	}
	pulls := make([][]pull, len(s.dofs))
	for _, e := range s.members {
		for _, row := range e.rows {
			share := mul(signed(1-2*row.end), e.turn(slot{end: row.end}, row))
			pulls[row.dof.index] = append(pulls[row.dof.index], pull{e.n, share})
		}
	}
	for i, d := range s.dofs {
		if d.support() != nil {
			pulls[i] = append(pulls[i], pull{d.reaction, num(1)})
		} else if s.joints[d.node].support != nil && !s.wantsReactions() {
			continue
		}
		for _, own := range pulls[i] {
			if s.g.IsZero(own.share) {
				continue
			}
			rest := []*node{s.loadAt(d)}
			for _, other := range pulls[i] {
				if other != own {
					rest = append(rest, mul(other.force.Ref(), other.share))
				}
			}
			offer(own.force, neg(div(add(rest...), own.share)))
		}
	}
}

// byStatics rewrites a formula of a beam's end forces with the reactions and loads on its left,
// which is how diagrams are drawn by hand. It returns nil where the model is not a plain beam.
func (s *solution) byStatics(e *element, formula *node) *node {
	if s.m.Kind != model.Beam || e.cos != num(1) || len(s.members) > handSized || !s.wantsReactions() ||
		slices.ContainsFunc(s.members, func(e *element) bool { return e.Type != model.Bending }) {
		return nil
	}
	start := e.Nodes[0]
	shear, couple := neg(e.localLoad(e.local[0])), neg(e.localLoad(e.local[1]))
	for _, d := range s.dofs {
		if s.g.Sign(sub(s.m.Nodes[d.node].X, s.m.Nodes[start].X)) <= 0 {
			force := add(d.support(), s.loadAt(d))
			couple = add(couple, mul(force, s.arm(d, start)))
			if d.direction == alongY {
				shear = add(shear, force)
			}
		}
	}
	replacements := map[string]*node{e.fe.At(0).Name: shear, e.fe.At(1).Name: couple}
	return formula.Replace(func(name string) *node { return replacements[name] })
}
