package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// direction is that of a degree of freedom, in global axes or in a member's own.
type direction = model.Direction

const alongX, alongY, alongZ, aboutZ = model.AlongX, model.AlongY, model.AlongZ, model.AboutZ

func forceDim(d direction) units.Dim  { return d.Reaction().Dim }
func motionDim(d direction) units.Dim { return d.Displacement().Dim }

// joint is a node with its degrees of freedom, nil where it has none.
type joint struct {
	id      string
	dofs    [model.Directions]*dof
	support *model.Support
	// cos and sin are those of the slope that it slides on. On an incline they refer to slope.
	cos, sin *node
	slope    []*steps.Quantity
}

func (j *joint) slides() bool   { return j.support != nil && j.support.Slides() }
func (j *joint) inclined() bool { return j.slope != nil }

// dof is a degree of freedom. Its displacement is share times an unknown, plus imposed.
type dof struct {
	index, node  int
	direction    direction
	label        lang.Math
	unknown      int
	share        *node // zero where it is held
	imposed      *node
	spring, foot *node // an elastic restraint, and the settlement under it
	nodal        *node // the load applied to the node itself
	tied         bool  // rigid members give it from the other unknowns, plus offset
	offset       *node
	still        bool // it is tied to nothing that moves

	displacement, reaction *steps.Quantity
}

func (d *dof) held() bool { return d.share.IsZero() }

// motion returns the displacement as it stands in a formula, which leaves out those that are zero.
func (d *dof) motion() *node {
	if d == nil || d.held() && d.imposed.IsZero() || d.still {
		return num(0)
	}
	return d.displacement.Ref()
}

// unknown is a row of the reduced system.
type unknown struct {
	name quantity.Name  // of the displacement that it is
	dofs []*dof         // those that move with it, its own first
	ties map[*dof]*node // for each that is tied, how much its own unknown moves with this one
}

// share returns the displacement of one of its degrees of freedom for a unit of the unknown.
func (u unknown) share(d *dof) *node {
	if d.tied {
		return mul(u.ties[d], d.share)
	}
	return d.share
}

// start returns the displacement while every unknown is zero.
func (d *dof) start() *node { return add(d.imposed, d.offset) }

func (s *solution) numberDofs() {
	m := s.m
	translations, rotates := m.Kind.Translations(), m.Rotating()
	s.joints = make([]joint, len(m.Nodes))
	for i := range s.joints {
		j := &s.joints[i]
		j.id, j.support = m.Nodes[i].ID, m.SupportAt(i)
		for d := range model.Directions {
			if slices.Contains(translations, d) || d == aboutZ && rotates[i] {
				label := steps.For(d.Displacement().Of(j.id)).Symbol
				j.dofs[d] = &dof{index: len(s.dofs), node: i, direction: d, label: label, share: num(1)}
				s.dofs = append(s.dofs, j.dofs[d])
			}
		}
		if j.support != nil {
			s.restrain(j)
		}
		s.numberUnknowns(j)
	}
	for _, l := range m.NodalLoads {
		for _, dof := range s.joints[l.Node].dofs {
			if dof != nil {
				dof.nodal = add(dof.nodal, l.Component(dof.direction))
			}
		}
	}
}

func (s *solution) restrain(j *joint) {
	support := j.support
	for _, dof := range j.dofs {
		if dof == nil {
			continue
		}
		d := dof.direction
		if support.Holds(d) {
			dof.share, dof.imposed = nil, support.Settlement(d)
		}
		if s.g.Sign(support.Stiffness(d)) != 0 {
			dof.spring, dof.foot = support.Stiffness(d), support.Settlement(d)
		}
	}
	if j.slides() {
		s.slide(j)
	}
}

// slide leaves a node one unknown, along its slope. A node that has a single translation
// keeps it if the slope runs that way, and is held otherwise.
func (s *solution) slide(j *joint) {
	angle := add(j.support.Angle)
	j.cos, j.sin = call("cos", angle), call("sin", angle)
	symbolic := false
	angle.EachSymbol(func(string) { symbolic = s.inclines() })
	switch {
	case !symbolic && s.g.Sign(j.cos)*s.g.Sign(j.sin) == 0:
		j.cos, j.sin = signed(s.g.Sign(j.cos)), signed(s.g.Sign(j.sin))
	case s.inclines():
		asRadians := inDegrees(angle)
		j.slope = list(
			s.hidden("slope-cos."+j.id, notation.F(`\cos %s`, notation.Sub(`\alpha`, j.id)), quantity.Other, j.cos,
				steps.Slipped("flat-roller", num(1)), steps.Slipped("sin-cos/slope", j.sin), steps.Slipped("radians", call("cos", asRadians))),
			s.hidden("slope-sin."+j.id, notation.F(`\sin %s`, notation.Sub(`\alpha`, j.id)), quantity.Other, j.sin,
				steps.Slipped("flat-roller", num(0)), steps.Slipped("sin-cos/slope", j.cos), steps.Slipped("radians", call("sin", asRadians))))
		j.cos, j.sin = j.slope[0].Ref(), j.slope[1].Ref()
	}
	tangent, normal := j.tangent(), j.normal()
	across := add(mul(normal[alongX], j.support.Ux), mul(normal[alongY], j.support.Uy))
	for d, dof := range j.dofs[:alongZ] {
		switch {
		case dof == nil:
		case s.inclines() || normal[d].IsZero():
			dof.share, dof.imposed = tangent[d], mul(across, normal[d])
		default:
			dof.share, dof.imposed = nil, div(across, normal[d])
		}
	}
}

func (j *joint) tangent() [2]*node { return [2]*node{j.cos, j.sin} }
func (j *joint) normal() [2]*node  { return [2]*node{neg(j.sin), j.cos} }

// inDegrees returns the number of degrees in an angle, which a calculator set to radians misreads.
func inDegrees(angle *node) *node { return mul(angle, degreesPerRadian) }

var degreesPerRadian = div(num(180), call("pi"))

func (s *solution) numberUnknowns(j *joint) {
	along := -1 // the unknown along the slope
	for _, dof := range j.dofs {
		switch {
		case dof == nil || dof.held():
			continue
		case dof.direction == aboutZ || dof.share == num(1):
			s.unknowns = append(s.unknowns, unknown{name: dof.direction.Displacement().Of(j.id)})
		case along < 0:
			along = len(s.unknowns)
			s.unknowns = append(s.unknowns, unknown{name: quantity.Ut.Of(j.id)})
		}
		dof.unknown = len(s.unknowns) - 1
		s.unknowns[dof.unknown].dofs = append(s.unknowns[dof.unknown].dofs, dof)
	}
}

// soleFreeNode returns the only node that moves, or -1.
func (s *solution) soleFreeNode() int {
	free := -1
	for _, d := range s.dofs {
		if !d.held() {
			if free >= 0 && free != d.node {
				return -1
			}
			free = d.node
		}
	}
	return free
}

func labelsOf(dofs []*dof) []lang.Math {
	labels := make([]lang.Math, len(dofs))
	for i, d := range dofs {
		labels[i] = d.label
	}
	return labels
}

func directionsOf(dofs []*dof) []direction {
	directions := make([]direction, len(dofs))
	for i, d := range dofs {
		directions[i] = d.direction
	}
	return directions
}

// forceVector returns q as a vector of forces in the given directions.
func forceVector(q steps.Quantity, directions []direction, labels []lang.Math, cells []*node) steps.Quantity {
	q.Measure, q.Rows, q.Cells, q.Labels = quantity.Force, len(cells), cells, labels
	for _, d := range directions {
		q.Dims = append(q.Dims, forceDim(d))
	}
	return q
}

// stiffnessMatrix returns q as a stiffness matrix over the given directions.
func stiffnessMatrix(q steps.Quantity, directions []direction, labels []lang.Math, cells []*node) steps.Quantity {
	q.Measure, q.Rows, q.Cols, q.Cells, q.Labels = quantity.Stiffness, len(directions), len(directions), cells, labels
	q.Dims = make([]units.Dim, 0, len(cells))
	for _, row := range directions {
		for _, column := range directions {
			q.Dims = append(q.Dims, forceDim(row).Div(motionDim(column)))
		}
	}
	return q
}
