package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
)

// element is a member with its place in the structure.
type element struct {
	model.Element
	index            int           // in the model
	length, cos, sin *node         // as later formulas write them
	slant            *member.Slant // in space, where it stands for cos and sin
	middle           *node         // the distance to the middle node of a three-node bar

	local []slot // the end forces that it carries
	rows  []slot // of its matrix in global axes

	loads         member.Loads
	freeExtension *node // from temperature and misfit
	freeCurvature *node // from a gradient of temperature
	ties          []*tie

	table      [4]*steps.Quantity // L, theta, c, s; in space, L and the direction cosines
	axial      *steps.Quantity    // EA/L, or k
	shape, b   *steps.Quantity
	heights    []*steps.Quantity // samples of shape
	slopes     []*steps.Quantity // samples of b
	matrix     []*node           // in local axes, over local
	ke, fe, n  *steps.Quantity
	loadSlots  []slot        // of its equivalent loads in local axes
	forces     member.Forces // see internalForces
	equivalent struct{ local, global *steps.Quantity }
}

func (e *element) axis() member.Axis { return member.Axis{Length: e.length, Cos: e.cos, Sin: e.sin} }

// slot is a direction at one of a member's nodes.
type slot struct {
	end       int // an index in Nodes
	direction direction
	dof       *dof // in global axes; nil at a hinge
}

// turn returns the share of a global displacement in a local one.
func (e *element) turn(local, global slot) *node {
	switch {
	case local.end != global.end:
		return nil
	case e.slant != nil: // a bar has no other local direction than its own
		return e.slant.Direction[global.direction]
	case local.direction == aboutZ || global.direction == aboutZ:
		if local.direction != global.direction {
			return nil
		}
		return num(1)
	case local.direction == global.direction:
		return e.cos
	case local.direction == alongX:
		return e.sin
	}
	return neg(e.sin)
}

func slotDirections(slots []slot) []direction {
	directions := make([]direction, len(slots))
	for i, s := range slots {
		directions[i] = s.direction
	}
	return directions
}

// labels names slots after the displacements of their nodes or, with prefixes, after forces.
func (s *solution) labels(e *element, slots []slot, forces bool) []lang.Math {
	labels := make([]lang.Math, len(slots))
	for i, at := range slots {
		id := s.joints[e.Nodes[at.end]].id
		switch {
		case !forces:
			labels[i] = steps.For(at.direction.Displacement().Of(id)).Symbol
		case at.direction == aboutZ:
			labels[i] = notation.Sub("m", id)
		default:
			labels[i] = notation.F("f_{%s%s}", notation.ID(id), lang.Math(at.direction.Letter()))
		}
	}
	return labels
}

// addGeometry makes the members and the connectivity table.
func (s *solution) addGeometry() {
	var yields []*steps.Quantity
	for i := range s.m.Elements {
		e := &element{Element: s.m.Elements[i], index: i}
		s.orient(e)
		s.findSlots(e)
		s.members, yields = append(s.members, e), append(yields, e.table[:]...)
	}
	if len(yields) == 0 {
		return
	}
	s.connectivity = yields[0]
	weight := 0.0 // lengths along one line are read off the figure
	if s.inclines() {
		weight = 0.5 + 0.25*float64(len(s.members))
	}
	heading := "connectivity"
	if !s.tabulates() { // the lengths then open the step that uses them
		heading = "element_matrices"
	}
	if !s.tabulates() && (s.asked.Has(quantity.MemberLength, quantity.EquivalentLoads, quantity.ShapeFunctions, quantity.StrainMatrix, quantity.F) || slices.ContainsFunc(s.members, func(e *element) bool { return e.Type == model.Bar3 })) {
		heading = "geometry"
	}
	s.step(heading, weight, yields, s.explainConnectivity)
}

func (s *solution) orient(e *element) {
	if s.inSpace() {
		slant := member.AddSlant(s.g, e.index)
		e.slant, e.length, e.table = &slant, slant.Length.Ref(), [4]*steps.Quantity(slant.Quantities())
		return
	}
	dx, dy := s.m.Span(e.index, alongX), s.m.Span(e.index, alongY)
	length := s.m.Length(e.index)
	cos, sin := div(dx, length), div(dy, length)
	forward := func(d *node) *node {
		if s.g.Sign(d) < 0 {
			return signed(-1)
		}
		return num(1)
	}
	if s.m.Kind == model.Beam && e.Type != model.Bending {
		cos, sin = num(0), forward(dy)
	} else if !s.inclines() {
		cos, sin = forward(dx), num(0)
	}

	var shortened, wrongCos, wrongSin []steps.Slip
	angle := call("atan2", dy, dx)
	if !s.inclines() {
		angle = call("atan2", sin, cos)
	} else {
		if !s.g.IsZero(dx) && !s.g.IsZero(dy) {
			shortened = []steps.Slip{steps.Slipped("length", call("abs", dx)), steps.Slipped("length/vertical", call("abs", dy))}
			wrongCos, wrongSin = []steps.Slip{steps.Slipped("sin-cos/inclined", sin)}, []steps.Slip{steps.Slipped("sin-cos/inclined", cos)}
		}
		misread := inDegrees(angle)
		wrongCos = append(wrongCos, steps.Slipped("sin-cos", sin), steps.Slipped("radians", call("cos", misread)))
		wrongSin = append(wrongSin, steps.Slipped("sin-cos", cos), steps.Slipped("radians", call("sin", misread)))
	}
	l := s.g.Add(steps.For(quantity.MemberLength.Of(e.ID)).Is(length, shortened...))
	theta := s.g.Add(steps.For(quantity.MemberAngle.Of(e.ID)).Is(angle))
	c := s.g.Add(steps.For(quantity.Cosine.Of(e.ID)).Is(cos, wrongCos...))
	sn := s.g.Add(steps.For(quantity.Sine.Of(e.ID)).Is(sin, wrongSin...))
	e.table = [4]*steps.Quantity{l, theta, c, sn}
	e.length, e.cos, e.sin = l.Ref(), cos, sin
	if s.inclines() {
		e.cos, e.sin = c.Ref(), sn.Ref()
		c.Also = [][]*node{{div(dx, e.length)}, {call("cos", theta.Ref())}}
		sn.Also = [][]*node{{div(dy, e.length)}, {call("sin", theta.Ref())}}
		theta.Also = [][]*node{{call("atan2", e.sin, e.cos)}}
	}
	if e.Type == model.Bar3 {
		from, middle := s.m.Nodes[e.Nodes[0]], s.m.Nodes[e.Nodes[1]]
		e.middle = add(mul(cos, sub(middle.X, from.X)), mul(sin, sub(middle.Y, from.Y)))
	}
}

func (s *solution) findSlots(e *element) {
	bends := e.Type == model.Bending
	carries := [model.Directions]bool{alongX: !bends || s.m.Kind == model.Frame, alongY: bends, aboutZ: bends}
	for end, n := range e.Nodes {
		for d, dof := range s.joints[n].dofs {
			at := slot{end: end, direction: direction(d)}
			if carries[d] {
				e.local = append(e.local, at)
			}
			if at.direction == aboutZ && !bends || at.direction != aboutZ && dof == nil {
				continue
			}
			if at.direction != aboutZ || !e.Hinges[end] {
				at.dof = dof
			}
			e.rows = append(e.rows, at)
		}
	}
}
