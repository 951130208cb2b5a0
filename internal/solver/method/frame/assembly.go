package frame

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
)

// Assembly is a structure with some forces released, as rigid bodies and the links that hold them.
//
// Its pieces are the nodes, then the elements. An end of a beam is either welded to its node or
// tied to it by links. A two-force member is no piece of any body: it is a link between its nodes.
type Assembly struct {
	*Frame
	Released []int

	links    []link
	linkOf   map[int]int  // by force
	welded   map[End]bool // the ends that are one with their node
	twoForce []bool       // by element
	bodyOf   []int        // by piece; ground for a two-force member
	bodies   int
	plan     plan
}

// ground stands for the supports, which are no piece and no body.
const ground = -1

// link is an unknown that acts on one piece and, the other way, on another or on the ground.
type link struct {
	force  int    // in Forces, or -1 for what only passes through a joint
	given  bool   // it is released
	along  Vector // on the first piece, unless it is a couple
	turn   int    // for a couple: 1 if it is counter-clockwise on the first piece, or -1
	pieces [2]int
	nodes  [2]int // where it acts on each
}

func (f *Frame) piece(element int) int { return len(f.Model.Nodes) + element }

// Release returns the structure with the values of some forces given. The others must follow from
// equilibrium. Beams that have no load and a pin at each end are taken as two-force members.
func (f *Frame) Release(forces []int) *Assembly { return f.assemble(forces, true) }

func (f *Frame) assemble(released []int, struts bool) *Assembly {
	a := f.tie(released, struts)
	a.plan = a.makePlan()
	return a
}

// tie finds the bodies and the links.
func (f *Frame) tie(released []int, struts bool) *Assembly {
	a := &Assembly{Frame: f, Released: released, linkOf: map[int]int{}, welded: map[End]bool{}}
	for i := range f.Model.Elements {
		a.twoForce = append(a.twoForce, !f.Bends(i) || struts && a.isStrut(i))
	}
	for i, force := range f.Forces {
		switch {
		case force.Role == Restraint:
			l := link{force: i, along: force.Along, pieces: [2]int{force.Node, ground}, nodes: [2]int{force.Node, force.Node}}
			if force.Turns() {
				l.turn = 1
			}
			a.addLink(l)
		case force.Role == Tension && a.twoForce[force.Element]:
			ends := [2]int(f.Model.Elements[force.Element].Nodes)
			a.addLink(link{force: i, along: f.Tangent(force.Element), pieces: ends, nodes: ends})
		}
	}
	for n := range f.Model.Nodes {
		a.join(n)
	}
	a.bodyOf = slices.Repeat([]int{ground}, f.piece(len(f.Model.Elements)))
	for p := range a.bodyOf {
		if a.bodyOf[p] == ground && (p < f.piece(0) || !a.twoForce[p-f.piece(0)]) {
			for other, reached := range a.reach(p, ground, false) {
				if reached {
					a.bodyOf[other] = a.bodies
				}
			}
			a.bodies++
		}
	}
	return a
}

// equationCount returns that of the bodies. A bare pin has no equation of moments.
func (a *Assembly) equationCount() int {
	rigid := map[int]bool{}
	for _, body := range a.bodyOf[a.piece(0):] {
		if body != ground {
			rigid[body] = true
		}
	}
	return a.bodies*len(a.Model.Kind.Translations()) + len(rigid)
}

func (a *Assembly) releases(role Role, end End) bool {
	return slices.Contains(a.Released, a.Index(role, end))
}

// isStrut reports whether a beam has no load of its own and no couple on either end.
func (a *Assembly) isStrut(element int) bool {
	m := a.Model
	if !a.Plane() || slices.ContainsFunc(m.MemberLoads, func(l model.MemberLoad) bool { return l.Element == element && (l.At != nil || l.Spread()) }) {
		return false
	}
	for side, n := range m.Elements[element].Nodes {
		end := End{element, side}
		turned := a.Clamped(n) || a.releases(Moment, end) ||
			slices.ContainsFunc(a.ends[n], func(other End) bool { return other != end && a.Holds(other) }) ||
			slices.ContainsFunc(m.NodalLoads, func(l model.NodalLoad) bool { return l.Node == n && !l.Mz.IsZero() })
		if a.Holds(end) && turned {
			return false
		}
	}
	return true
}

func (a *Assembly) addLink(l link) {
	if l.force >= 0 {
		l.given, a.linkOf[l.force] = slices.Contains(a.Released, l.force), len(a.links)
	}
	a.links = append(a.links, l)
}

// join welds the beams at a node to it, or ties them by links. A pin that is welded to none is
// counted with the first beam that it holds, and so are the loads and the reactions on it.
func (a *Assembly) join(n int) {
	beams := slices.DeleteFunc(slices.Clone(a.ends[n]), func(e End) bool { return a.twoForce[e.Element] })
	pin := !slices.ContainsFunc(beams, a.Holds)
	for _, end := range beams {
		sleeve := end.Side == 0 && a.releases(Tension, end)
		if !sleeve && (pin || a.Holds(end) && !a.releases(Moment, end)) {
			a.welded[end], pin = true, false
			continue
		}
		tie := func(force int, along Vector, turn int) {
			a.addLink(link{force: force, along: along, turn: turn, pieces: [2]int{a.piece(end.Element), n}, nodes: [2]int{n, n}})
		}
		switch tangent := a.Tangent(end.Element); {
		case sleeve:
			tie(a.Index(Tension, end), tangent.Times(neg(one)), 0)
			tie(-1, tangent.Normal(), 0)
		case a.Plane():
			tie(-1, Right, 0)
			fallthrough
		default:
			tie(-1, Up, 0)
		}
		if a.Holds(end) { // a sagging moment turns a first end clockwise, and a last end the other way
			tie(a.Index(Moment, end), Vector{}, 2*end.Side-1)
		}
	}
}

// reach returns the pieces that are joined to one, without passing through an element that is cut.
// It goes through the welds and, if linked is set, through the links too.
func (a *Assembly) reach(from, cut int, linked bool) []bool {
	reached := make([]bool, a.piece(len(a.Model.Elements)))
	var visit func(p int)
	visit = func(p int) {
		if p == ground || reached[p] || cut != ground && p == a.piece(cut) {
			return
		}
		reached[p] = true
		if element := p - a.piece(0); element >= 0 {
			for side, n := range a.Model.Elements[element].Nodes {
				if a.welded[End{element, side}] {
					visit(n)
				}
			}
		} else {
			for _, end := range a.ends[p] {
				if a.welded[end] {
					visit(a.piece(end.Element))
				}
			}
		}
		for _, l := range a.links {
			if at := slices.Index(l.pieces[:], p); linked && at >= 0 {
				visit(l.pieces[1-at])
			}
		}
	}
	visit(from)
	return reached
}

// action is a link as it acts on a free body, which holds the piece on one of its two sides.
type action struct{ link, side int }

// actionsOn returns the links that leave a set of pieces.
func (a *Assembly) actionsOn(pieces []bool) (actions []action) {
	for i, l := range a.links {
		first, second := pieces[l.pieces[0]], l.pieces[1] != ground && pieces[l.pieces[1]]
		if first && !second {
			actions = append(actions, action{i, 0})
		} else if second && !first {
			actions = append(actions, action{i, 1})
		}
	}
	return actions
}
