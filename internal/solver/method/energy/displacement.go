package energy

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// motion is a displacement to be found.
type motion struct {
	steps.Quantity
	node      int
	direction statics.Vector
	words     lang.Msg // for the direction
}

// hasUnitForce reports whether a name is that of a force under the motion's unit load.
func (m motion) hasUnitForce(name quantity.Name) bool {
	return name.IsUnder(quantity.UnitLoadAlong(m.What))
}

// motionsOf lists the displacements of a node: along each axis, then along its roller's slope.
func (s *solver) motionsOf(node int) []motion {
	id := s.Model.Nodes[node].ID
	if s.InSpace() {
		var motions []motion
		for _, d := range s.Model.Kind.Translations() {
			motions = append(motions, motion{steps.For(d.Displacement().Of(id)), node, statics.Axes[d], lang.M("space.forward", lang.Math(d.Letter()))})
		}
		return motions
	}
	motions := []motion{{steps.For(quantity.Ux.Of(id)), node, statics.Right, lang.M("energy.rightward")}}
	if s.Plane() {
		motions = append(motions, motion{steps.For(quantity.Uy.Of(id)), node, statics.Up, lang.M("energy.upward")})
	}
	if support := s.Model.SupportAt(node); support != nil && support.Slides() {
		tangent, _ := s.Slope(*support)
		motions = append(motions, motion{steps.For(quantity.Ut.Of(id)), node, tangent, lang.M("energy.along_slope")})
	}
	return motions
}

// addMotions adds the displacements that are wanted, in the order in which they are asked.
func (s *solver) addMotions() {
	var motions []motion
	for node := range s.Model.Nodes {
		motions = append(motions, s.motionsOf(node)...)
	}
	for _, name := range s.Asked {
		if i := slices.IndexFunc(motions, func(m motion) bool { return name == m.What || m.hasUnitForce(name) }); i >= 0 {
			s.addMotion(motions[i])
		}
	}
	for _, m := range motions {
		if s.all {
			s.addMotion(m)
		}
	}
	for _, support := range s.Model.Supports {
		if motions := s.motionsOf(support.Node); s.inclined(motions[len(motions)-1]) && support.Ux.IsZero() && support.Uy.IsZero() {
			s.linkSlide(motions)
		}
	}
}

// addClosing ends the correction on a remark about the last displacement that is asked for or, if
// there is none, on a check that the redundants close their cuts.
func (s *solver) addClosing() {
	for _, name := range slices.Backward(s.Asked) {
		q := s.Graph.Find(name)
		if name.Role != quantity.Translation || q == nil {
			continue
		}
		if s.HasSprings() || !s.Model.AllKnown() || q.Cells[0].IsZero() {
			break
		}
		s.Graph.Step(steps.Step{Title: lang.M("steps.remark"), Closing: true, Explain: func(v *steps.Values) []steps.Item {
			const small = 100
			longest := 0.0
			for i := range v.Model.Elements {
				longest = max(longest, v.Eval(v.Model.Length(i)))
			}
			ratio := longest / math.Abs(v.Value(q))
			if ratio < small {
				return []steps.Item{steps.Say("energy.not_small", q.Symbol)}
			} else if ratio > 1e9 {
				return []steps.Item{steps.Say("energy.still", q.Symbol)}
			}
			return []steps.Item{steps.Say("energy.small", q.Symbol, notation.Digits(ratio, 2))}
		}})
		return
	}
	if s.firstState != nil {
		first := s.Graph.Find(quantity.RedundantForce.Numbered(1))
		s.Graph.Step(steps.Step{Title: lang.M("statics.check"), After: []*steps.Quantity{first}, Closing: true, Optional: true, Explain: s.checkClosure})
	}
}

func (s *solver) inclined(m motion) bool {
	return s.Plane() && !m.direction.X.IsZero() && !m.direction.Y.IsZero()
}

func (s *solver) addMotion(m motion) *steps.Quantity {
	id := s.Model.Nodes[m.node].ID
	settlement, held := s.Held(m.node, m.direction)
	switch {
	case s.Graph.Get(m.Name) != nil:
	case m.What.Kind == quantity.Ut && !s.inclined(m):
		var parts []*algebra.Node
		for _, axis := range s.motionsOf(m.node) {
			if share := axis.direction.Dot(m.direction); axis.Name != m.Name && !share.IsZero() {
				parts = append(parts, algebra.Mul(s.addMotion(axis).Ref(), share))
			}
		}
		s.addGiven(m.Is(algebra.Add(parts...)), steps.Say("energy.projected", id))
	case held:
		s.addGiven(m.Is(algebra.Add(settlement)), steps.Say("energy.held", id))
	default:
		s.displace(s, m)
	}
	return s.Graph.Get(m.Name)
}

// linkSlide lets a student go from any displacement of an inclined roller to the others.
func (s *solver) linkSlide(motions []motion) {
	share := func(m motion) *algebra.Node { return m.direction.Dot(motions[len(motions)-1].direction) }
	for _, to := range motions {
		for _, from := range motions {
			if q, p := s.Graph.Get(to.Name), s.Graph.Get(from.Name); q != nil && p != nil && q != p {
				q.Also = append(q.Also, []*algebra.Node{algebra.Div(algebra.Mul(p.Ref(), share(to)), share(from))})
			}
		}
	}
}

// addGiven adds a displacement that takes no theorem.
func (s *solver) addGiven(q steps.Quantity, why steps.Item) {
	added := s.Graph.Add(q)
	s.Graph.Step(steps.Step{Title: lang.M("energy.displacement", q.Symbol), Yields: []*steps.Quantity{added}, Weight: 0.3, Explain: func(v *steps.Values) []steps.Item {
		return []steps.Item{why, steps.Equation{Math: v.Line(added)}}
	}})
}

// virtual writes the forces due to a unit load. The prime is taken where there are redundants.
func (s *solver) virtual() lang.Math {
	if len(s.redundants) > 0 {
		return `^{\mathrm{u}}`
	}
	return `'`
}

// unitForces finds the forces under a unit load in the direction of a motion.
func (s *solver) unitForces(m motion, title lang.Msg, intro steps.Item) (forces []*steps.Quantity) {
	load := s.UnitLoad(m.node, m.direction)
	forces = s.Solve(statics.Case{
		Loads: []statics.Load{load}, Released: s.releases(-1), State: quantity.UnitLoadAlong(m.What), Mark: s.virtual(),
		Under: s.withReleased(lang.M("energy.under_unit", s.Model.Nodes[m.node].ID, m.words)), Title: title, After: s.released,
		Intro: func(v *steps.Values) []steps.Item {
			items := []steps.Item{intro}
			if len(s.redundants) > 0 {
				items = append(items, steps.Say("energy.on_released"))
			}
			return append(items, steps.Figure{Sketch: s.releasedSketch(v, forces, load.Arrows(v))})
		},
	})
	return forces
}

// soleLoad returns the load in the direction of a motion, if nothing else strains the truss.
// The energy is then proportional to its square.
func (s *solver) soleLoad(m motion) *algebra.Node {
	var along []*algebra.Node
	var across statics.Vector
	for _, l := range s.Loads {
		if l.Node != m.node {
			return nil
		}
		along, across = append(along, l.Force.Dot(m.direction)), across.Plus(l.Force.Product(m.direction))
	}
	if load := algebra.Add(along...); s.elastic && s.Vanishes(across.X) && s.Vanishes(across.Y) && s.Vanishes(across.Z) && s.Graph.Sign(load) != 0 {
		return load
	}
	return nil
}

func (s *solver) fromEnergy(load *algebra.Node) *algebra.Node {
	return algebra.Div(algebra.Mul(two, s.Graph.Find(quantity.U.Whole()).Ref()), load)
}

// addWork adds a displacement as the work of unit forces, by whichever method it is explained.
func (s *solver) addWork(m motion, unit []*steps.Quantity, p products, slips ...steps.Slip) *steps.Quantity {
	q := m.Is(p.value, slips...)
	if load := s.soleLoad(m); load != nil {
		q.Also = append(q.Also, []*algebra.Node{s.fromEnergy(load)})
	}
	if s.shared != nil {
		var terms []*algebra.Node
		for i, extension := range s.extensions {
			if extension != nil {
				terms = append(terms, algebra.Mul(unit[i].Ref(), extension.Ref()))
			}
		}
		q.Also = append(q.Also, []*algebra.Node{algebra.Add(terms...)})
	}
	return s.Graph.Add(q)
}

// sense says which way a displacement goes.
func sense(v *steps.Values, m motion, q *steps.Quantity) lang.Msg {
	switch x := v.Precise(q)[0]; {
	case x == 0 || !v.Known(q):
		return lang.Msg{}
	case x > 0:
		return m.words
	case v.Model.Kind == model.SpaceTruss:
		return lang.M("space.backward", m.words.Args...)
	case m.direction == statics.Right:
		return lang.M("energy.leftward")
	case m.direction == statics.Up:
		return lang.M("energy.downward")
	}
	return lang.M("energy.against_slope")
}

func (s *solver) byUnitLoad(m motion) {
	id := s.Model.Nodes[m.node].ID
	unit := s.unitForces(m, lang.M("energy.unit_load", m.Symbol), steps.Say("energy.unit_intro", id, m.words))
	p := s.work(unit, s.forces, s.extensions)
	q := s.addWork(m, unit, p)
	s.Graph.Step(steps.Step{Title: lang.M("energy.displacement", m.Symbol), Yields: []*steps.Quantity{q}, Weight: 1 + s.rows(), Explain: func(v *steps.Values) []steps.Item {
		virtual := "S" + s.virtual() + "_i"
		term := s.term("S_i " + virtual)
		columns := []column{s.loaded(v, "S_i", s.forces), quantities(v, virtual, unit), s.flexibilities(v)}
		if !s.elastic {
			term = virtual + `\,\Delta L_i`
			columns[2] = quantities(v, `\Delta L_i`, s.extensions)
		}
		items := append([]steps.Item{steps.Say("energy.virtual_work", virtual)}, s.legend()...)
		return append(items, s.table(append(columns, p.column(v, term))...),
			steps.Equation{Math: summed(v, q, s.total(v, term)), Note: sense(v, m, q)})
	}})
}
