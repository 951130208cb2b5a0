package frame

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/gusset/gusset/internal/base/rank"
)

// freeBody is a set of bodies, taken together.
type freeBody struct {
	pieces  []bool
	actions []action
	whole   bool
	burden  float64     // what its size and its loads add to the cost of each equation
	sums    []*equation // those worth writing
}

// sumKind is what an equation of equilibrium adds up.
type sumKind int

const (
	alongX    sumKind = iota
	alongY            // forces along an axis
	aboutNode         // moments about node a
	aboutMeet         // moments about the point where the lines of links a and b meet
)

// equation says that a sum is zero over a free body.
type equation struct {
	kind    sumKind
	a, b    int
	body    *freeBody
	actions []action // those that count in it
}

func (e *equation) turns() bool { return e.kind >= aboutNode }

// move finds as many links as it has equations, nearly always one.
type move struct {
	equations []*equation
	finds     []int
}

// plan is the order of the work.
type plan struct {
	moves  []move
	bodies []*freeBody // the whole structure is the first
}

// centre returns the point that moments are taken about.
func (a *Assembly) centre(e *equation) Vector {
	if e.kind == aboutNode {
		return a.Position(Place{Node: e.a})
	}
	first, second := a.links[e.a], a.links[e.b]
	p, q := a.Position(Place{Node: first.nodes[0]}), a.Position(Place{Node: second.nodes[0]})
	return p.Plus(first.along.Times(div(q.Minus(p).Cross(second.along), first.along.Cross(second.along))))
}

// share returns what a unit value of an action adds to a sum, in units of the structure's size.
func (a *Assembly) share(l *layout, e *equation, act action) float64 {
	link, sign := a.links[act.link], float64(1-2*act.side)
	force := r2.Scale(sign, l.vector(link.along))
	switch e.kind {
	case alongX:
		return force.X
	case alongY:
		return force.Y
	}
	return sign*float64(link.turn) + r2.Cross(r2.Sub(l.nodes[link.nodes[act.side]], l.vector(a.centre(e))), force)/l.size
}

// row returns the coefficients of some links in an equation.
func (a *Assembly) row(l *layout, e *equation, links []int) []float64 {
	row := make([]float64, len(links))
	for _, act := range e.actions {
		if i := slices.Index(links, act.link); i >= 0 {
			row[i] = a.share(l, e, act)
		}
	}
	return row
}

// solves reports whether equations can be solved for as many links.
func (a *Assembly) solves(l *layout, equations []*equation, links []int) bool {
	var known rank.Basis
	return !slices.ContainsFunc(equations, func(e *equation) bool { return !known.Add(a.row(l, e, links), safePivot) })
}

// fewBodies is the most for which every connected set of them is tried as a free body.
const fewBodies = 7

// freeBodies returns the whole structure, each body, and the sets of bodies worth trying: all that
// are connected or, in a large structure, what lies to one side of a body.
func (a *Assembly) freeBodies() (list []*freeBody) {
	seen := map[string]bool{}
	offer := func(has func(body int) bool) {
		b := &freeBody{pieces: make([]bool, len(a.bodyOf)), whole: len(list) == 0}
		for p, body := range a.bodyOf {
			b.pieces[p] = body != ground && has(body)
		}
		if key := fmt.Sprint(b.pieces); !seen[key] {
			seen[key], b.actions = true, a.actionsOn(b.pieces)
			list = append(list, b)
		}
	}
	offer(func(int) bool { return true })
	for body := range a.bodies {
		offer(func(other int) bool { return other == body })
	}
	for body := range a.bodies {
		for start := range a.bodies {
			if start != body && a.bodies > fewBodies && a.bodies < 3*fewBodies {
				side := a.joined(start, func(other int) bool { return other != body })
				offer(func(other int) bool { return side[other] })
			}
		}
	}
	for set := 1; a.bodies <= fewBodies && set < 1<<a.bodies; set++ {
		has := func(body int) bool { return set>>body&1 == 1 }
		first := 0
		for !has(first) {
			first++
		}
		connected := a.joined(first, has)
		offer(func(body int) bool { return connected[body] })
	}
	for _, b := range list {
		b.sums, b.burden = a.sumsOver(b), a.burdenOf(b)
	}
	return list
}

func (a *Assembly) burdenOf(b *freeBody) (burden float64) {
	count := func(piece int, weight float64) {
		if b.pieces[piece] {
			burden += weight
		}
	}
	for piece := range b.pieces {
		count(piece, 0.01)
	}
	for _, l := range a.Model.NodalLoads {
		count(l.Node, 0.3)
	}
	for _, l := range a.Model.MemberLoads {
		count(a.piece(l.Element), 0.3)
	}
	return burden
}

// joined returns the bodies that links join to one, among those that are allowed.
func (a *Assembly) joined(start int, allowed func(body int) bool) []bool {
	reached := make([]bool, a.bodies)
	reached[start] = true
	for grew := true; grew; {
		grew = false
		for _, l := range a.links {
			if l.pieces[1] == ground {
				continue
			}
			if p, q := a.bodyOf[l.pieces[0]], a.bodyOf[l.pieces[1]]; reached[p] != reached[q] && allowed(p) && allowed(q) {
				reached[p], reached[q], grew = true, true, true
			}
		}
	}
	return reached
}

// sumsOver lists the sums that leave some unknowns of a free body out: along each axis, about
// each node where one acts and, if there are only three, about the points where two meet.
func (a *Assembly) sumsOver(b *freeBody) (sums []*equation) {
	offer := func(kind sumKind, first, second int) {
		if slices.ContainsFunc(sums, func(e *equation) bool { return e.kind == kind && e.a == first && e.b == second }) {
			return
		}
		e := &equation{kind: kind, a: first, b: second, body: b}
		for _, act := range b.actions {
			if !a.vanishes(func(l *layout) float64 { return a.share(l, e, act) }) {
				e.actions = append(e.actions, act)
			}
		}
		sums = append(sums, e)
	}
	if a.Plane() {
		offer(alongX, 0, 0)
	}
	offer(alongY, 0, 0)
	unknown := slices.DeleteFunc(slices.Clone(b.actions), func(act action) bool { return a.links[act.link].given })
	for _, act := range unknown {
		offer(aboutNode, a.links[act.link].nodes[act.side], 0)
	}
	for i, second := range unknown {
		for _, first := range unknown[:i] {
			p, q := a.links[first.link], a.links[second.link]
			if len(unknown) != 3 || a.vanishes(func(l *layout) float64 { return r2.Cross(l.vector(p.along), l.vector(q.along)) }) ||
				a.decide(func(l *layout) bool { return math.Abs(r2.Cross(l.vector(p.along), l.vector(q.along))) < 1e-3 }) {
				continue
			}
			centre := a.centre(&equation{kind: aboutMeet, a: first.link, b: second.link})
			offer(a.nameCentre(centre, first.link, second.link))
		}
	}
	return sums
}

// nameCentre takes the point where two links meet for a node, if it is one.
func (a *Assembly) nameCentre(centre Vector, first, second int) (sumKind, int, int) {
	for n := range a.Model.Nodes {
		if a.vanishes(func(l *layout) float64 { return r2.Norm(r2.Sub(l.vector(centre), l.nodes[n])) / l.size }) {
			return aboutNode, n, 0
		}
	}
	return aboutMeet, first, second
}

// planner is the state of the search for a plan. Each unknown is given the move that leads to it
// most cheaply, counting a share of the moves that it rests on, and the cheapest is taken first.
type planner struct {
	*Assembly
	plan
	price   map[int]float64 // of the links that are found
	visited map[*freeBody]bool
	// throughJoint is the cost of a force that only passes through a joint. That of a real hinge is
	// worth finding, but not that of a joint that was opened to release a moment.
	throughJoint float64
}

func (a *Assembly) makePlan() plan {
	p := planner{Assembly: a, plan: plan{bodies: a.freeBodies()}, price: map[int]float64{}, visited: map[*freeBody]bool{}}
	p.throughJoint = 1
	for i, l := range a.links {
		if l.given {
			p.price[i], p.throughJoint = 0, 12
		}
	}
	for len(p.price) < len(a.links) {
		next, price := p.cheapest()
		if next.finds == nil {
			next = p.allAtOnce()
		}
		a.decide(func(l *layout) bool { return a.solves(l, next.equations, next.finds) })
		for _, link := range next.finds {
			p.price[link] = price
			if slices.Contains(a.asked, a.links[link].force) {
				p.price[link] = 0
			}
		}
		for _, e := range next.equations {
			p.visited[e.body] = true
		}
		p.moves = append(p.moves, next)
	}
	return p.plan
}

func (p *planner) unknowns(e *equation) (links []int) {
	for _, act := range e.actions {
		if _, found := p.price[act.link]; !found {
			links = append(links, act.link)
		}
	}
	return links
}

// cost measures the work of an equation: a new free body to draw, an awkward centre, the terms to
// write, and the risk of resting on earlier results.
func (p *planner) cost(e *equation) float64 {
	cost := [...]float64{alongX: 1, alongY: 1.5, aboutNode: 2, aboutMeet: 8}[e.kind]
	if !p.visited[e.body] && !e.body.whole {
		cost += 2
	}
	for _, act := range e.actions {
		cost += 0.3 + 0.7*p.price[act.link]
		if p.links[act.link].force < 0 {
			cost += p.throughJoint
		}
	}
	return cost + e.body.burden
}

// cheapest returns the best move with one unknown or, failing that, with two.
func (p *planner) cheapest() (best move, lowest float64) {
	lowest = math.Inf(1)
	try := func(finds []int, equations ...*equation) {
		cost := 0.0
		for _, e := range equations {
			cost += p.cost(e)
		}
		if cost >= lowest-1e-9 {
			return
		}
		// A pivot that happens to vanish in this variant is no reason to pass over it in another.
		if p.decide(func(l *layout) bool { return p.solves(l, equations, finds) }) {
			best, lowest = move{equations, finds}, cost
		}
	}
	pairs := map[[2]int][]*equation{}
	var order [][2]int
	for _, b := range p.plan.bodies {
		for _, e := range b.sums {
			switch links := p.unknowns(e); len(links) {
			case 1:
				try(links, e)
			case 2:
				if key := [2]int(links); len(pairs[key]) < 8 {
					pairs[key], order = append(pairs[key], e), append(order, key)
				}
			}
		}
	}
	if best.finds != nil {
		return best, lowest
	}
	for _, key := range order {
		for i, second := range pairs[key] {
			for _, first := range pairs[key][:i] {
				try(key[:], first, second)
			}
		}
		delete(pairs, key)
	}
	if best.finds == nil {
		lowest = 0
	}
	return best, lowest
}

// allAtOnce takes independent equations for all the unknowns that are left.
func (p *planner) allAtOnce() (all move) {
	for i := range p.links {
		if _, found := p.price[i]; !found {
			all.finds = append(all.finds, i)
		}
	}
	var known rank.Basis
	for _, b := range p.plan.bodies {
		for _, e := range b.sums {
			if len(known) < len(all.finds) && known.Add(p.row(p.actual, e, all.finds), safePivot) {
				all.equations = append(all.equations, e)
			}
		}
	}
	return all
}
