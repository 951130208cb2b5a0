package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// unbalanced returns what the members ask of a node beyond the given load: a row of K·U - F,
// less the share of an elastic restraint, which belongs to the reaction.
func (s *solution) unbalanced(d *dof, load *node) *node {
	if d == nil {
		return nil
	}
	var terms []*node
	for _, other := range s.dofs {
		if motion := other.motion(); !motion.IsZero() {
			terms = append(terms, mul(s.stiffnessAt(d, other), motion))
		}
	}
	return add(append(terms, s.ties.forceOn(d), neg(mul(d.spring, d.motion())), neg(load))...)
}

func (s *solution) loadAt(d *dof) *node {
	if d == nil || s.f.Cells[d.index].IsZero() {
		return nil
	}
	return s.f.At(d.index)
}

func nodalLoadAt(d *dof) *node {
	if d == nil {
		return nil
	}
	return d.nodal
}

// addReaction adds a reaction that is a function of the loads on its node. Leaving the
// equivalent loads out of these is a known mistake.
func (s *solution) addReaction(name quantity.Name, formula func(loadAt func(*dof) *node) *node) *steps.Quantity {
	q := steps.For(name).Is(formula(s.loadAt))
	if len(s.f.Uses()) > 0 {
		q.Slips = []steps.Slip{steps.Slipped("fixed-end", formula(nodalLoadAt))}
	}
	reaction := s.g.Add(q)
	s.step("reactions", 0.5, list(reaction), func(v *steps.Values) []steps.Item {
		if name.Kind == quantity.Rn {
			return s.explainNormalReaction(v, &s.joints[slices.IndexFunc(s.joints, func(j joint) bool { return j.id == name.ID })], reaction)
		}
		return []steps.Item{equation(s.lineOf(v, reaction))}
	}, s.reactionRule)
	return reaction
}

// addDerivedReaction adds a reaction that follows from one other result.
func (s *solution) addDerivedReaction(name quantity.Name, formula *node, after ...*steps.Quantity) *steps.Quantity {
	reaction := s.g.Add(steps.For(name).Is(formula))
	if formula.IsZero() {
		s.step("reactions", 0, list(reaction), nil)
	} else {
		s.step("reactions", 0.25, list(reaction), nil, after...)
	}
	return reaction
}

// wantsReactions reports whether any is asked for. If none is, they are left out of the graph.
func (s *solution) wantsReactions() bool { return s.wantsRole(quantity.Reaction) }

func (s *solution) addReactions() {
	if !s.wantsReactions() {
		return
	}
	wording := "reaction_rule"
	if len(s.f.Uses()) > 0 {
		wording = "reaction_rule_equivalent"
	}
	if s.inSpace() {
		wording = "reaction_rule_bars"
	}
	s.reactionRule = s.say("reactions", wording)
	for i := range s.joints {
		if j := &s.joints[i]; j.support != nil {
			s.addReactionsOf(j)
		}
	}
}

func (s *solution) addReactionsOf(j *joint) {
	x, y := j.dofs[alongX], j.dofs[alongY]
	normal := j.normal()
	var alongNormal *steps.Quantity
	if j.inclined() && x.spring == nil && y.spring == nil {
		alongNormal = s.addReaction(quantity.Rn.Of(j.id), func(loadAt func(*dof) *node) *node {
			return add(mul(normal[alongX], s.unbalanced(x, loadAt(x))), mul(normal[alongY], s.unbalanced(y, loadAt(y))))
		})
	}
	for _, d := range j.dofs {
		if d == nil {
			continue
		}
		name, onSlope := d.direction.Reaction().Of(j.id), j.inclined() && d.direction != aboutZ
		switch {
		case onSlope && alongNormal != nil:
			d.reaction = s.addDerivedReaction(name, mul(alongNormal.Ref(), normal[d.direction]))
			d.reaction.Also = [][]*node{{s.unbalanced(d, s.loadAt(d))}}
		case s.inSpace() && d.held():
			d.reaction = s.addReactionFromBars(name, d)
		case onSlope || d.held():
			d.reaction = s.addReaction(name, func(loadAt func(*dof) *node) *node { return s.unbalanced(d, loadAt(d)) })
		case d.spring != nil:
			d.reaction = s.addDerivedReaction(name, neg(mul(d.spring, sub(d.motion(), d.foot))))
		case d.direction != aboutZ:
			d.reaction = s.addDerivedReaction(name, num(0))
		}
	}
	if !j.slides() {
		return
	}
	projection := add(mul(normal[alongX], x.support()), mul(normal[alongY], y.support()))
	if alongNormal == nil {
		s.addDerivedReaction(quantity.Rn.Of(j.id), projection)
	} else {
		alongNormal.Also = [][]*node{{projection}, {div(x.support(), normal[alongX])}, {div(y.support(), normal[alongY])}}
	}
}

// support returns the reaction as it stands in a formula, or nil where there is none.
func (d *dof) support() *node {
	if d == nil || d.reaction == nil || d.reaction.Cells[0].IsZero() {
		return nil
	}
	return d.reaction.Ref()
}

// arm returns the moment about a node of a unit force along a degree of freedom.
func (s *solution) arm(d *dof, about int) *node {
	at, centre := s.m.Nodes[d.node], s.m.Nodes[about]
	switch {
	case d.direction == aboutZ:
		return num(1)
	case d.node == about:
		return nil
	case d.direction == alongX:
		return sub(centre.Y, at.Y)
	}
	return sub(at.X, centre.X)
}

// balances returns the equations of equilibrium of the whole structure, each as the share
// that it takes of the force along a degree of freedom. Moments are about the given nodes.
func (s *solution) balances(centres ...int) (shares []func(*dof) *node) {
	for _, d := range s.m.Kind.Translations() {
		shares = append(shares, func(along *dof) *node {
			if along.direction != d {
				return nil
			}
			return num(1)
		})
	}
	for _, centre := range centres {
		if s.inSpace() {
			shares = append(shares, s.momentsAbout(centre)...)
		} else if s.m.Kind != model.Axial {
			shares = append(shares, func(along *dof) *node { return s.arm(along, centre) })
		}
	}
	return shares
}
