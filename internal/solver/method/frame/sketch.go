package frame

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// excerpt is a part of a model that is being copied into a sketch.
type excerpt struct {
	sketch.Body
	v               *steps.Values
	nodes, elements map[int]int // from the model's indexes to the sketch's
}

// excerpt copies a set of pieces, with the two-force members between its nodes, and with no support or load.
func (s *State) excerpt(v *steps.Values, pieces []bool) *excerpt {
	m := v.Model
	x := &excerpt{v: v, nodes: map[int]int{}, elements: map[int]int{}}
	x.Model = &model.Model{Kind: m.Kind, Params: m.Params, Substituted: m.Substituted, Convention: m.Convention}
	x.Dimensioned = true
	for _, n := range s.nodesOf(pieces) {
		x.node(n)
	}
	for i, e := range m.Elements {
		if pieces[s.piece(i)] || s.parts.twoForce[i] && pieces[e.Nodes[0]] && pieces[e.Nodes[1]] {
			e.Nodes = []int{x.node(e.Nodes[0]), x.node(e.Nodes[1])}
			x.elements[i], x.Model.Elements = len(x.Model.Elements), append(x.Model.Elements, e)
		}
	}
	return x
}

func (x *excerpt) node(n int) int {
	if _, copied := x.nodes[n]; !copied {
		x.nodes[n], x.Model.Nodes = len(x.Model.Nodes), append(x.Model.Nodes, x.v.Model.Nodes[n])
	}
	return x.nodes[n]
}

// ArrowOf returns the arrow of a load, in the model's own indexes.
func ArrowOf(v *steps.Values, l Load, label lang.Math) sketch.Force {
	return sketch.Force{
		Arrow:   sketch.Arrow{Node: l.Node, Direction: sketch.Point{X: v.Eval(l.Along.X), Y: v.Eval(l.Along.Y)}, Turn: l.Turn, Label: label},
		Element: l.Element, At: l.At, Holds: l.link,
	}
}

// put draws a load, by its name or else by its value.
func (x *excerpt) put(l Load) {
	if l.Size.Op == algebra.OpNeg {
		l = l.reversed()
		l.Size = neg(l.Size)
	}
	label := Rule(x.v, l.Size)
	if q := x.v.Graph.Get(l.Size.Name); q != nil && q.Symbol == "" {
		label = x.v.AmountOf(l.Size, q.Dim(0))
	}
	arrow := ArrowOf(x.v, l, label)
	if l.At == nil {
		arrow.Node = x.node(l.Node)
	}
	arrow.Element = x.elements[l.Element]
	x.Forces = append(x.Forces, arrow)
}

// drawBody draws a free body under its loads, and under its links in their positive directions.
func (s *State) drawBody(v *steps.Values, pieces []bool, actions []action) sketch.Body {
	x := s.excerpt(v, pieces)
	for _, l := range s.loadsOn(pieces) {
		x.put(l)
	}
	for _, act := range actions {
		if size := s.values[act.link]; !size.IsZero() {
			x.put(s.loadOf(act, size))
		}
	}
	return x.Body
}

// drawSection draws one side of a cut, with the named internal forces in their positive directions.
func (s *State) drawSection(v *steps.Values, c section, label string, names [3]quantity.Name) sketch.Body {
	x, e, length := s.excerpt(v, c.pieces), v.Model.Elements[c.Element], s.Axis(c.Element).Length
	kept, at := x.node(e.Nodes[c.Side]), c.at.At
	// A cut at the very end is drawn a little way along, and then has no dimensions.
	if distance := v.Eval([2]*node{at, sub(length, at)}[c.Side]); distance < 1e-9*v.Eval(length) {
		at, x.Dimensioned = mul(algebra.Frac(1+2*c.Side, 4), length), false
	}
	position, face := s.Position(Place{Element: c.Element, At: at}), len(x.Model.Nodes)
	x.Model.Nodes = append(x.Model.Nodes, model.Node{ID: label, X: position.X, Y: position.Y})
	e.Nodes, e.Hinges[1-c.Side] = []int{kept, face}, false
	if c.Side == 1 {
		slices.Reverse(e.Nodes)
	}
	x.elements[c.Element], x.Model.Elements = len(x.Model.Elements), append(x.Model.Elements, e)
	for _, l := range c.loads {
		if l.At != nil && l.Element == c.Element && c.Side == 1 {
			l.At = sub(l.At, at)
		}
		x.put(l)
	}
	tangent := s.Tangent(c.Element)
	shear := tangent.Normal().Times(s.Model.Convention.Shear(neg(one)))
	for i, l := range []Load{{Along: tangent}, {Along: shear}, {Turn: 1}} {
		if c.Side == 1 {
			l = l.reversed()
		}
		if l.Node = face; names[i].Kind != nil {
			x.Forces = append(x.Forces, ArrowOf(v, l, steps.For(names[i]).Symbol))
		}
	}
	return x.Body
}

// Draw draws the released structure of the state under its loads, with some forces that are released
// shown by their labels.
func (s *State) Draw(v *steps.Values, labels map[int]lang.Math) sketch.Body {
	m := *v.Model
	m.Elements, m.Supports, m.Points = slices.Clone(m.Elements), nil, nil
	if !s.Loaded {
		m.NodalLoads, m.MemberLoads = nil, nil
	}
	drawn := sketch.Body{Model: &m}
	released := func(force int) bool { return slices.Contains(s.parts.Released, force) }
	for _, support := range v.Model.Supports {
		left, drawable := s.weaken(support, slices.DeleteFunc(s.Restraints(support.Node), released))
		if !s.Loaded {
			left.Ux, left.Uy, left.Rz = nil, nil, nil
		}
		if drawable {
			m.Supports = append(m.Supports, left)
		}
	}
	for _, force := range s.parts.Released {
		f, link := s.Forces[force], s.parts.linkOf[force]
		switch f.Role {
		case Moment:
			m.Elements[f.Element].Hinges[f.Side] = true
		case Tension:
			drawn.Cut = append(drawn.Cut, f.Element)
		}
		for side, piece := range s.parts.links[link].pieces {
			if label := labels[force]; label != "" && piece != ground {
				arrow := ArrowOf(v, s.besideNode(f, side, s.loadOf(action{link, side}, nil)), label)
				if f.Role == Tension && s.parts.twoForce[f.Element] {
					arrow.Element, arrow.Replaces = f.Element, true
				}
				drawn.Forces = append(drawn.Forces, arrow)
			}
		}
	}
	if s.Unit != nil {
		drawn.Forces = append(drawn.Forces, ArrowOf(v, *s.Unit, "1"))
	}
	return drawn
}

// besideNode moves each of a pair of released couples onto its own member, so that both can be seen.
func (s *State) besideNode(f Force, side int, l Load) Load {
	if f.Role != Moment {
		return l
	}
	end := f.End
	if side == 1 {
		i := slices.IndexFunc(s.ends[f.Node], func(e End) bool { return s.parts.welded[e] })
		if i < 0 {
			return l
		}
		end = s.ends[f.Node][i]
	}
	l.Element, l.At = end.Element, mul(algebra.Frac(1+4*end.Side, 6), s.Axis(end.Element).Length)
	return l
}

// weaken returns the support that has only some of the restraints of another, if any are left.
func (f *Frame) weaken(s model.Support, kept []int) (left model.Support, exists bool) {
	left = model.Support{Node: s.Node, Type: model.Elastic, Ux: s.Ux, Uy: s.Uy, Rz: s.Rz}
	var held []*quantity.Kind
	for _, i := range kept {
		switch force := f.Forces[i]; {
		case force.Stiffness == nil:
			held = append(held, force.Kind)
		case force.Kind == quantity.Rx:
			left.Kx = force.Stiffness
		case force.Kind == quantity.Ry:
			left.Ky = force.Stiffness
		default:
			left.Krz = force.Stiffness
		}
	}
	clamped, upright := slices.Contains(held, quantity.Mz), div(algebra.Call("pi"), algebra.Int(2))
	holdsX := slices.Contains(held, quantity.Rx) || !f.Plane() && !s.Slides()
	switch holdsY := slices.Contains(held, quantity.Ry); {
	case held == nil:
	case holdsX && holdsY:
		left.Type = map[bool]model.SupportType{false: model.Pin, true: model.Fixed}[clamped]
	default:
		left.Type, left.Angle = map[bool]model.SupportType{false: model.Roller, true: model.Guided}[clamped], s.Angle
		if !holdsY && !slices.Contains(held, quantity.Rn) {
			left.Angle = upright
		}
	}
	return left, len(kept) > 0
}

// MomentDiagram draws the moment in the members that it bends, unless it is zero throughout.
// The laws of its beams must have been found.
func (s *State) MomentDiagram(v *steps.Values, symbol lang.Math) []steps.Item {
	laws, dim := make([]member.Law, len(s.Model.Elements)), s.Dim(true)
	for i := range laws {
		if s.Model.Elements[i].BendingRigidity() != nil {
			laws[i] = s.laws[i].M
		}
	}
	drawn := member.Diagram(v, laws, 0, func(formula *node, value float64) lang.Math {
		if formula == nil {
			return notation.Number(value / v.Working(dim).Size())
		}
		return v.Number(formula, dim)
	})
	drawn.Flip, drawn.Small = sketch.Flips(v.Model.Convention, quantity.DiagramM), true
	caption := lang.M("frame.diagram_of", symbol)
	if unit := v.Working(dim); unit.Name != "" && !v.InSymbols() {
		caption = lang.M("frame.diagram_in", symbol, notation.Unit(unit))
	}
	if len(drawn.Notes) == 0 {
		return nil
	}
	return []steps.Item{steps.Figure{Sketch: drawn, Caption: caption}}
}
