// Package spans finds the moments at the ends of spans: by the three-moment equation for a continuous
// beam, and by slope-deflection for beams and frames.
//
// Both take the structure as it is taken by hand. An overhang is determinate, and only loads the
// joint that it hangs on. A span runs straight from joint to joint, past any node that only marks a
// load. Once the moments at its ends are known, statics gives the rest, and the unit load gives any
// displacement that the method has not found on its way.
package spans

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/solver/algebra"
)

// span is a straight run of beams of one section between two joints. It runs to the right, unless it is upright.
type span struct {
	ends     [2]frame.End
	joints   [2]int
	entries  []frame.End // the end by which it enters each of its elements
	length   *node
	tangent  frame.Vector
	rigidity *node // nil if it is rigid
}

// layout is a structure as joints and spans.
type layout struct {
	*frame.Frame
	spans  []*span
	joints []int
	// hungOn gives, for each element and then each node of an overhang, the node next nearer its root.
	elementHungOn, nodeHungOn map[int]int
}

func layOut(f *frame.Frame) *layout {
	l := &layout{Frame: f, elementHungOn: map[int]int{}, nodeHungOn: map[int]int{}}
	for pruned := true; pruned; {
		pruned = false
		for n := range f.Model.Nodes {
			if ends := l.endsAt(n); len(ends) == 1 && len(f.Restraints(n)) == 0 && f.Bends(ends[0].Element) {
				l.nodeHungOn[n] = f.NodeAt(across(ends[0]))
				l.elementHungOn[ends[0].Element], pruned = l.nodeHungOn[n], true
			}
		}
	}
	for n := range f.Model.Nodes {
		if _, hung := l.nodeHungOn[n]; !hung && !l.passes(n) {
			l.joints = append(l.joints, n)
		}
	}
	for _, n := range l.joints {
		for _, end := range l.endsAt(n) {
			if f.Bends(end.Element) && l.spanAt(end) == nil {
				l.spans = append(l.spans, l.follow(end))
			}
		}
	}
	return l
}

func across(e frame.End) frame.End { return frame.End{Element: e.Element, Side: 1 - e.Side} }

// endsAt returns the ends at a node, but for those of overhangs.
func (l *layout) endsAt(n int) []frame.End {
	return slices.DeleteFunc(slices.Clone(l.Ends(n)), func(e frame.End) bool {
		_, hung := l.elementHungOn[e.Element]
		return hung
	})
}

// holdersAt returns those of them that carry a moment.
func (l *layout) holdersAt(n int) []frame.End {
	return slices.DeleteFunc(l.endsAt(n), func(e frame.End) bool { return !l.Holds(e) })
}

// passes reports whether a span goes on through a node.
func (l *layout) passes(n int) bool {
	ends := l.endsAt(n)
	if len(ends) != 2 || len(l.holdersAt(n)) != 2 || len(l.Restraints(n)) > 0 || !l.InLine(ends[0], ends[1]) {
		return false
	}
	a, b := l.Model.Elements[ends[0].Element], l.Model.Elements[ends[1].Element]
	curvatures := [2]*node{member.FreeCurvature(l.Model, ends[0].Element), member.FreeCurvature(l.Model, ends[1].Element)}
	if ends[0].Side == ends[1].Side { // their tops are on opposite sides
		curvatures[1] = neg(curvatures[1])
	}
	return l.Same(a.BendingRigidity(), b.BendingRigidity()) && l.Same(curvatures[0], curvatures[1])
}

// follow returns the span that leaves a joint by an end.
func (l *layout) follow(start frame.End) *span {
	s := &span{rigidity: l.Model.Elements[start.Element].BendingRigidity(), tangent: l.Tangent(start.Element).Times(sense(start.Side))}
	for end := start; ; {
		s.entries, s.length = append(s.entries, end), add(s.length, l.Axis(end.Element).Length)
		last := across(end)
		if n := l.NodeAt(last); slices.Contains(l.joints, n) {
			s.ends, s.joints = [2]frame.End{start, last}, [2]int{l.NodeAt(start), n}
			break
		}
		ends := l.endsAt(l.NodeAt(last))
		end = ends[1-slices.Index(ends, last)]
	}
	if l.Sign(s.tangent.X) < 0 {
		return l.follow(s.ends[1])
	}
	return s
}

// sense is 1 for an element that is entered by its first end, and -1 for one that is not.
func sense(side int) *node { return [2]*node{one, neg(one)}[side] }

// spanAt returns the span that has an end, or nil.
func (l *layout) spanAt(end frame.End) *span {
	for _, s := range l.spans {
		if slices.Contains(s.ends[:], end) {
			return s
		}
	}
	return nil
}

// rootOf returns the node that a load acts on or hangs on. It is -1 for a load along a span.
func (l *layout) rootOf(load frame.Load) int {
	n, hung := load.Node, true
	if load.At != nil {
		n, hung = l.elementHungOn[load.Element]
	}
	for hung {
		next, further := l.nodeHungOn[n]
		if !further {
			return n
		}
		n = next
	}
	return -1
}

// subscript names a span from one of its sides to the other: AB, or BA.
func (l *layout) subscript(s *span, side int) lang.Math {
	first, second := l.Model.Nodes[s.joints[side]].ID, l.Model.Nodes[s.joints[1-side]].ID
	if len(first)+len(second) > 2 {
		return notation.ID(first) + "," + notation.ID(second)
	}
	return notation.ID(first) + notation.ID(second)
}

// Short names keep the formulas readable.
type (
	node   = algebra.Node
	linear = frame.Linear
)

var (
	zero, one, two = algebra.Int(0), algebra.Int(1), algebra.Int(2)
	add, mul       = algebra.Add, algebra.Mul
	sub, div, neg  = algebra.Sub, algebra.Div, algebra.Neg
	num, pow       = algebra.Int, algebra.Pow
)
