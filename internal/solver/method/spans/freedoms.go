package spans

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
)

// freedom is a way in which a joint may move.
type freedom struct {
	joint     int
	direction model.Direction
}

// kinematics gives the motion of every joint in terms of a few unknowns. Each support, each member
// that keeps its length and each rigid one is an equation between the freedoms, and removes one.
// The translations that are left are the sways.
type kinematics struct {
	*layout
	all     []freedom
	motions map[freedom]linear // over all, and in the end over free
	free    []freedom
	// symmetry is set if it spares any unknowns, and spared lists them.
	symmetry *frame.Symmetry
	spared   []freedom
}

func (f freedom) name(m *model.Model) quantity.Name {
	return f.direction.Displacement().Of(m.Nodes[f.joint].ID)
}

// pinned reports whether the moment on an end is known beforehand: it has a hinge, or nothing else
// resists the rotation of its joint. That rotation is then no unknown.
func (l *layout) pinned(end frame.End) bool {
	n := l.NodeAt(end)
	return !l.Holds(end) || !l.Clamped(n) && len(l.holdersAt(n)) == 1 && l.spanAt(end).rigidity != nil
}

func newKinematics(l *layout, symmetry *frame.Symmetry) *kinematics {
	k := &kinematics{layout: l, motions: map[freedom]linear{}}
	// The rotations come first, as in the list of unknowns.
	for _, n := range l.joints {
		if holders := l.holdersAt(n); l.Clamped(n) || len(holders) > 0 && !l.pinned(holders[0]) {
			k.all = append(k.all, freedom{n, model.AboutZ})
		}
	}
	for _, n := range l.joints {
		for _, d := range l.Model.Kind.Translations() {
			k.all = append(k.all, freedom{n, d})
		}
	}
	for i, f := range k.all {
		k.motions[f] = frame.Variable(i)
	}
	k.free = slices.Clone(k.all)
	for _, force := range l.Forces {
		switch ends := l.Model.Elements[force.Element].Nodes; {
		case l.Yielding(force):
		case force.Role == frame.Restraint:
			k.tie(k.along(force).Minus(linear{force.Settlement}))
		case force.Role == frame.Tension && !l.Bends(force.Element):
			k.tie(k.extension([2]int(ends), l.Tangent(force.Element)).Minus(linear{k.growth(force.Element)}))
		}
	}
	for _, s := range l.spans {
		k.tieSpan(s)
	}
	if symmetry != nil {
		k.mirror(symmetry)
	}
	for f, motion := range k.motions {
		kept := linear{motion.Constant()}
		for _, unknown := range k.free {
			kept = append(kept, motion.Coefficient(slices.Index(k.all, unknown)))
		}
		k.motions[f] = kept
	}
	return k
}

// mirror ties each freedom to its image.
func (k *kinematics) mirror(symmetry *frame.Symmetry) {
	before := slices.Clone(k.free)
	for _, f := range k.all {
		k.tie(k.motions[f].Minus(k.motions[freedom{symmetry.Node(f.joint), f.direction}].Times(frame.Parity(f.direction))))
	}
	k.spared = slices.DeleteFunc(before, func(f freedom) bool { return slices.Contains(k.free, f) })
	if len(k.spared) > 0 {
		k.symmetry = symmetry
	}
}

func (k *kinematics) growth(element int) *node {
	return member.FreeExtension(k.Model, element, k.Axis(element).Length)
}

func (k *kinematics) tieSpan(s *span) {
	if k.Plane() {
		stretch := k.extension(s.joints, s.tangent)
		for _, entry := range s.entries {
			stretch = stretch.Minus(linear{k.growth(entry.Element)})
		}
		k.tie(stretch)
	}
	for side, end := range s.ends {
		if curvature := mul(sense(s.entries[0].Side), member.FreeCurvature(k.Model, s.entries[0].Element)); s.rigidity == nil && k.Holds(end) {
			k.tie(k.rotation(s.joints[side]).Minus(k.chord(s)).Plus(linear{mul(sense(side), div(mul(curvature, s.length), two))}))
		}
	}
}

// tie removes a freedom by an equation: a rotation if it can, or else the last translation. An
// equation that has none left only repeats others.
func (k *kinematics) tie(equation linear) {
	pivot := -1
	for i, f := range k.all {
		if !k.Negligible(equation.Coefficient(i)) && (pivot < 0 || k.all[pivot].direction != model.AboutZ || f.direction == model.AboutZ) {
			pivot = i
		}
	}
	if pivot < 0 {
		return
	}
	k.free = slices.DeleteFunc(k.free, func(f freedom) bool { return f == k.all[pivot] })
	for _, f := range k.all {
		motion := k.motions[f].Minus(equation.Times(div(k.motions[f].Coefficient(pivot), equation.Coefficient(pivot))))
		for i := range k.all {
			if i+1 < len(motion) && (i == pivot || k.Negligible(motion[i+1])) {
				motion[i+1] = nil
			}
		}
		if len(motion) > 0 && k.Vanishes(motion[0]) {
			motion[0] = nil
		}
		k.motions[f] = motion
	}
}

func (k *kinematics) rotation(joint int) linear { return k.motions[freedom{joint, model.AboutZ}] }

// translation returns that of a joint along a direction.
func (k *kinematics) translation(joint int, along frame.Vector) linear {
	return k.motions[freedom{joint, model.AlongX}].Times(along.X).Plus(k.motions[freedom{joint, model.AlongY}].Times(along.Y))
}

// along returns the motion of a restraint's joint in its direction.
func (k *kinematics) along(restraint frame.Force) linear {
	if restraint.Turns() {
		return k.rotation(restraint.Node)
	}
	return k.translation(restraint.Node, restraint.Along)
}

// extension returns how far the second of two joints moves from the first, along a direction.
func (k *kinematics) extension(joints [2]int, along frame.Vector) linear {
	return k.translation(joints[1], along).Minus(k.translation(joints[0], along))
}

// chord returns the counter-clockwise rotation of the line between the ends of a span.
func (k *kinematics) chord(s *span) linear {
	turn := k.extension(s.joints, s.tangent.Normal()).Times(div(one, s.length))
	for i, c := range turn {
		if k.Vanishes(c) {
			turn[i] = nil
		}
	}
	return turn
}

func isZero(l linear) bool { return member.Poly(l).Degree() < 0 }
