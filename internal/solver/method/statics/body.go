package statics

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"gonum.org/v1/gonum/spatial/r3"
)

// body is a part of the truss taken as a free body: a joint, one side of a cut, or the whole.
type body struct {
	nodes     []int
	actions   []action // the cut bars, then the reactions
	cut       []int
	equations []*equation // those worth writing, the most natural first; see Truss.equations
}

// action is a force on a node of a body.
type action struct {
	force, node int
	reversed    bool // the node is the last of a bar, which pulls it the other way
}

func (t *Truss) isolate(nodes []int) *body {
	b := &body{nodes: nodes}
	for i, f := range t.Forces {
		first, last := slices.Contains(nodes, f.Node), f.IsBar() && slices.Contains(nodes, f.far)
		switch {
		case first == last:
			continue
		case first:
			b.actions = append(b.actions, action{i, f.Node, false})
		default:
			b.actions = append(b.actions, action{i, f.far, true})
		}
		if f.IsBar() {
			b.cut = append(b.cut, i)
		}
	}
	return b
}

// sumKind is what an equilibrium equation adds up.
type sumKind int

const (
	alongX sumKind = iota
	alongY         // forces along an axis
	alongZ
	across     // forces along the normal to force a
	acrossBoth // in space, forces along the normal to forces a and b
	aboutNode  // moments about node a
	aboutMeet  // moments about the point where the lines of forces a and b meet
	aboutAxis  // in space, moments about the line through node a that is parallel to axis b
)

type sum struct {
	kind sumKind
	a, b int
}

func (s sum) isMoment() bool { return s.kind >= aboutNode }

// equation says that a sum is zero over a body.
type equation struct {
	sum
	body    *body
	actions []action // those that count in it
}

func (e *equation) holds(force int) bool {
	return slices.ContainsFunc(e.actions, func(a action) bool { return a.force == force })
}

func (t *Truss) equation(b *body, s sum) *equation {
	e := &equation{sum: s, body: b}
	for _, a := range b.actions {
		if !t.vanishes(func(l *layout) float64 { return t.share(l, s, a) }) {
			e.actions = append(e.actions, a)
		}
	}
	return e
}

// centre returns the point that moments are taken about.
func (t *Truss) centre(l *layout, s sum) r3.Vec {
	if s.kind == aboutNode {
		return l.positions[s.a]
	}
	p, q := l.positions[t.Forces[s.a].Node], l.positions[t.Forces[s.b].Node]
	u, v := l.directions[s.a], l.directions[s.b]
	return r3.Add(p, r3.Scale(cross(r3.Sub(q, p), v)/cross(u, v), u))
}

// effect returns what a force on a node adds to a sum, moments being over the truss's size.
func (t *Truss) effect(l *layout, s sum, node int, force r3.Vec) float64 {
	switch s.kind {
	case alongX:
		return force.X
	case alongY:
		return force.Y
	case alongZ:
		return force.Z
	case across:
		return cross(l.directions[s.a], force)
	case acrossBoth:
		return r3.Dot(r3.Cross(l.directions[s.a], l.directions[s.b]), force)
	case aboutAxis:
		return r3.Dot(r3.Cross(r3.Sub(l.positions[node], l.positions[s.a]), force), model.Direction(s.b).Unit()) / l.size
	}
	return cross(r3.Sub(l.positions[node], t.centre(l, s)), force) / l.size
}

// share returns what a unit value of an action adds to a sum.
func (t *Truss) share(l *layout, s sum, a action) float64 {
	if a.reversed {
		return -t.effect(l, s, a.node, l.directions[a.force])
	}
	return t.effect(l, s, a.node, l.directions[a.force])
}

// counts reports whether a load has a part in an equation.
func (t *Truss) counts(load Load, e *equation) bool {
	return slices.Contains(e.body.nodes, load.Node) &&
		!t.vanishes(func(l *layout) float64 { return t.effect(l, e.sum, load.Node, unit(l.vector(load.Force))) })
}

// coefficient returns that of a force in an equation.
func (t *Truss) coefficient(l *layout, e *equation, force int) float64 {
	for _, a := range e.actions {
		if a.force == force {
			return t.share(l, e.sum, a)
		}
	}
	return 0
}

// yields reports whether an equation can be solved for a force.
func (t *Truss) yields(e *equation, force int) bool {
	i := slices.IndexFunc(e.actions, func(a action) bool { return a.force == force })
	if i < 0 {
		return false
	}
	// Many bodies share a pivot. Each is decided once, since every variant replays the decisions.
	p := pivot{e.sum, e.actions[i]}
	safe, decided := t.pivots[p]
	if !decided {
		safe = t.decide(func(l *layout) bool { return math.Abs(t.share(l, p.sum, p.action)) > safePivot })
		t.pivots[p] = safe
	}
	return safe
}

// pivot is the term that an equation is divided by.
type pivot struct {
	sum    sum
	action action
}

// equations lists the sums over a body that leave some of its forces out: moments about
// the points where two of them meet, and projections across each.
func (t *Truss) equations(b *body) []*equation {
	if b.equations != nil {
		return b.equations
	}
	sums := []sum{{kind: alongX}, {kind: alongY}, {kind: alongZ}}[:t.axes]
	if t.InSpace() {
		sums = append(sums, t.sumsInSpace(b)...)
	}
	add := func(s sum) {
		if !slices.Contains(sums, s) {
			sums = append(sums, s)
		}
	}
	for i, a := range b.actions {
		if !t.Plane() {
			break
		}
		if t.inclined(a.force) && !slices.ContainsFunc(b.actions[:i], func(c action) bool { return t.parallel(a.force, c.force) }) {
			add(sum{kind: across, a: a.force})
		}
		if len(b.nodes) == 1 {
			continue
		}
		if !t.Forces[a.force].IsBar() {
			add(sum{kind: aboutNode, a: a.node})
		}
		for _, c := range b.actions[:i] {
			if s, ok := t.meet(c.force, a.force); ok {
				add(s)
			}
		}
	}
	slices.SortStableFunc(sums, func(a, b sum) int { return awkwardness[a.kind] - awkwardness[b.kind] })
	for _, s := range sums {
		b.equations = append(b.equations, t.equation(b, s))
	}
	return b.equations
}

// awkwardness ranks the sums by the work that they ask of a student.
var awkwardness = [...]int{alongX: 0, alongY: 0, alongZ: 0, aboutNode: 1, aboutAxis: 1, aboutMeet: 3, across: 4, acrossBoth: 4}

func (t *Truss) inclined(force int) bool {
	return !t.vanishes(func(l *layout) float64 { return obliquity(l.directions[force]) })
}

// obliquity is zero for a vector along an axis.
func obliquity(v r3.Vec) float64 { return math.Abs(v.X*v.Y) + math.Abs(v.Y*v.Z) + math.Abs(v.Z*v.X) }

// meet returns the sum of moments about the point where two forces meet, if they do.
func (t *Truss) meet(a, b int) (sum, bool) {
	parallel, decided := t.parallels[[2]int{a, b}]
	if !decided {
		parallel = t.decide(func(l *layout) bool { return sine(l.directions[a], l.directions[b]) < safePivot })
		t.parallels[[2]int{a, b}] = parallel
	}
	if parallel {
		return sum{}, false
	}
	s := sum{aboutMeet, a, b}
	here, near := t.centre(t.actual, s), t.centre(t.nearby, s)
	for n := range t.Model.Nodes {
		if distance(here, t.actual.positions[n])+distance(near, t.nearby.positions[n]) < negligible*t.actual.size {
			return sum{kind: aboutNode, a: n}, true
		}
	}
	return s, true
}
