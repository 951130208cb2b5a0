package statics

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/rank"
	"github.com/gusset/gusset/internal/model"

	"gonum.org/v1/gonum/spatial/r3"
)

// moveKind is how a move finds its forces.
type moveKind int

const (
	byInspection moveKind = iota // a joint shows at sight that bars carry nothing
	byWhole                      // an equation of the whole truss
	byJoint                      // the equations of one joint
	bySection                    // an equation of one side of a cut
	byPair                       // two equations, of any bodies, that share two unknowns
	bySystem                     // the equations of all the joints that are left
)

// move is one stage of a solution by statics. Unless it is coupled, each equation gives
// the force of the same rank from those found before.
type move struct {
	kind       moveKind
	equations  []*equation
	finds      []int
	coupled    bool
	deadlocked bool // no joint was left with two unknowns
	goesOn     bool // with the joint of the move before
}

// plan is an order in which statics finds the forces of a determinate truss.
type plan struct {
	*Truss
	loads []Load
	known []bool
	idle  []bool // known to be zero
	moves []move
}

func (t *Truss) newPlan(c Case) *plan {
	p := &plan{Truss: t, loads: c.Loads, known: make([]bool, len(t.Forces)), idle: make([]bool, len(t.Forces))}
	for _, r := range c.Released {
		p.known[r.Force], p.idle[r.Force] = true, r.Value.IsZero()
	}
	return p
}

func (p *plan) play(m move) {
	for _, f := range m.finds {
		p.known[f] = true
	}
	if m.kind == byWhole {
		e, found := m.equations[0], m.finds[0]
		p.idle[found] = !slices.ContainsFunc(p.loads, func(l Load) bool { return p.counts(l, e) }) &&
			!slices.ContainsFunc(e.actions, func(a action) bool { return a.force != found && !p.idle[a.force] })
	}
	p.moves = append(p.moves, m)
}

func (p *plan) done() bool { return !slices.Contains(p.known, false) }

func (p *plan) unknowns(actions []action) []int {
	var unknown []int
	for _, a := range actions {
		if !p.known[a.force] {
			unknown = append(unknown, a.force)
		}
	}
	return unknown
}

// gives returns the force that an equation gives by itself, if there is one.
func (p *plan) gives(e *equation) (force int, ok bool) {
	force = -1
	for _, a := range e.actions {
		if !p.known[a.force] {
			if force >= 0 {
				return 0, false
			}
			force = a.force
		}
	}
	return force, force >= 0 && p.yields(e, force)
}

// playOne plays the first of the equations that gives a force by itself.
func (p *plan) playOne(m move, equations []*equation) bool {
	for _, e := range equations {
		if f, ok := p.gives(e); ok {
			m.equations, m.finds = []*equation{e}, []int{f}
			p.play(m)
			return true
		}
	}
	return false
}

// findReactions takes what reactions it can from the whole truss: moments about a support
// first, as is the custom, then projections. It reports whether it found any.
func (p *plan) findReactions() bool {
	if p.InSpace() && len(p.whole.actions) > p.rigidMotions() { // its supports are reached by the joints
		return false
	}
	before := len(p.moves)
	var plain, moments, others []*equation
	for _, e := range p.equations(p.whole) {
		switch e.kind {
		case alongX, alongY, alongZ:
			plain = append(plain, e)
		case aboutNode, aboutAxis:
			moments = append(moments, e)
		default:
			others = append(others, e)
		}
	}
	slices.SortStableFunc(moments, func(a, b *equation) int { return p.heldAt(b.a) - p.heldAt(a.a) })
	slices.Reverse(plain)
	if len(p.unknowns(p.whole.actions)) > p.rigidMotions() {
		others = nil
	}
	if !slices.ContainsFunc(p.moves, func(m move) bool { return m.kind == byWhole }) {
		p.playOne(move{kind: byWhole}, moments)
	}
	for p.playOne(move{kind: byWhole}, slices.Concat(plain, moments, others)) {
	}
	return len(p.moves) > before
}

// heldAt counts the unknown reactions of a node.
func (p *plan) heldAt(node int) int {
	b := p.joints[node]
	return len(p.unknowns(b.actions[len(b.cut):]))
}

// inspect finds the bars that carry nothing: at a joint where all else lies on one line, or in
// space in one plane, nothing could balance them. Each one found may bare another.
func (p *plan) inspect() {
	for again := p.axes > 1; again; {
		again = false
		for _, joint := range p.joints {
			var idle []int
			for _, bar := range joint.cut {
				if !p.known[bar] && !p.loadedBetweenEnds(bar) && p.standsAlone(joint, bar) {
					idle = append(idle, bar)
				}
			}
			for _, bar := range idle {
				p.idle[bar] = true
			}
			if idle != nil {
				p.play(move{kind: byInspection, equations: []*equation{{body: joint}}, finds: idle})
				again = true
			}
		}
	}
}

// loadedBetweenEnds reports whether a force acts on a bar between its ends.
func (t *Truss) loadedBetweenEnds(bar int) bool {
	return slices.ContainsFunc(t.Model.MemberLoads, func(l model.MemberLoad) bool { return l.Element == bar && (l.At != nil || l.Spread()) })
}

// standsAlone reports whether all else that acts on a joint lies on one line or in one plane, off a bar.
func (p *plan) standsAlone(joint *body, bar int) bool {
	for _, l := range []*layout{p.actual, p.nearby} {
		var lines []r3.Vec
		for _, a := range joint.actions {
			if a.force != bar && !p.idle[a.force] {
				lines = append(lines, l.directions[a.force])
			}
		}
		for _, load := range p.loads {
			if force := l.vector(load.Force); load.Node == joint.nodes[0] && force != (r3.Vec{}) {
				lines = append(lines, unit(force))
			}
		}
		if !rank.Apart(l.directions[bar], lines, negligible, safePivot) {
			return false
		}
	}
	return true
}

// byJoints plans the method of joints, trying the nodes in the given order. Taking the reactions
// first leaves a joint over as a check; otherwise they wait until the joints need them.
func (p *plan) byJoints(order []int, reactionsFirst bool) {
	if reactionsFirst || p.axes > 1 && len(p.unknowns(p.whole.actions)) == p.rigidMotions() {
		p.findReactions()
	}
	p.inspect()
	for !p.done() {
		if !p.solveJoint(order) && !p.findReactions() && !p.breakDeadlock() {
			p.solveTogether()
		}
		if reactionsFirst {
			p.findReactions()
		}
	}
}

// solveJoint plays the first joint that its own equations settle, keeping for last those
// with an unknown reaction.
func (p *plan) solveJoint(order []int) bool {
	for _, held := range []bool{false, true} {
		for _, n := range order {
			if (p.heldAt(n) > 0) != held {
				continue
			}
			if moves := p.jointMoves(p.joints[n]); moves != nil {
				for _, m := range moves {
					p.play(m)
				}
				return true
			}
		}
	}
	return false
}

// jointMoves returns the moves that settle a joint, or nil if its equations do not. Each takes the
// fewest equations that can be solved by themselves: one if it can, else two together, else all three.
func (p *plan) jointMoves(joint *body) (moves []move) {
	unknown, equations := p.unknowns(joint.actions), p.equations(joint)
	if len(unknown) > p.axes {
		return nil
	}
	next := func() (m move, ok bool) {
		for _, axes := range [][]int{{0}, {1}, {2}, {0, 1}, {0, 2}, {1, 2}, {0, 1, 2}} {
			if axes[len(axes)-1] >= p.axes {
				continue
			}
			m = move{kind: byJoint, coupled: len(axes) > 1, goesOn: moves != nil}
			for _, axis := range axes {
				m.equations = append(m.equations, equations[axis])
			}
			for _, f := range unknown {
				if slices.ContainsFunc(m.equations, func(e *equation) bool { return e.holds(f) }) {
					m.finds = append(m.finds, f)
				}
			}
			if len(m.finds) == len(axes) && p.independent(m.equations, m.finds) {
				return m, true
			}
		}
		return m, false
	}
	for len(unknown) > 0 {
		m, ok := next()
		if !ok {
			return nil
		}
		unknown = slices.DeleteFunc(unknown, func(f int) bool { return slices.Contains(m.finds, f) })
		if last := len(moves) - 1; last >= 0 && !m.coupled && !moves[last].coupled {
			moves[last].equations, moves[last].finds = append(moves[last].equations, m.equations...), append(moves[last].finds, m.finds...)
		} else {
			moves = append(moves, m)
		}
	}
	return moves
}

// independent reports whether up to three equations can be solved for as many forces.
func (t *Truss) independent(equations []*equation, forces []int) bool {
	if len(forces) == 1 {
		return t.yields(equations[0], forces[0])
	}
	return t.decide(func(l *layout) bool {
		matrix := r3.Eye()
		for i, e := range equations {
			for j, f := range forces {
				matrix.Set(i, j, t.coefficient(l, e, f))
			}
		}
		return math.Abs(matrix.Det()) > safePivot
	})
}

// breakDeadlock gets past a stage where no joint has only two unknowns: by a joint where all the
// unknown bars but one are in line, or in one plane, or by a section.
func (p *plan) breakDeadlock() bool {
	for _, joint := range p.joints {
		if p.playOne(move{kind: byJoint}, p.equations(joint)) {
			return true
		}
	}
	// A reaction found now, as in a three-hinged arch, usually frees the joints for good.
	for _, wanted := range []func(f int) bool{func(f int) bool { return !p.Forces[f].IsBar() }, func(int) bool { return true }} {
		for _, part := range p.sections(widestCut) {
			for _, e := range p.equations(part) {
				if f, ok := p.gives(e); ok && wanted(f) {
					return p.playOne(move{kind: bySection, deadlocked: true}, []*equation{e})
				}
			}
		}
	}
	return false
}

// solveTogether is the last resort: two equations that share their two unknowns or, in a
// complex truss, the equations of all the joints that are left.
func (p *plan) solveTogether() {
	first := map[[2]int]*equation{}
	for _, b := range slices.Concat([]*body{p.whole}, p.sections(widestCut), p.joints) {
		for _, e := range p.equations(b) {
			pair := p.unknowns(e.actions)
			if len(pair) != 2 {
				continue
			}
			if other := first[[2]int(pair)]; other == nil {
				first[[2]int(pair)] = e
			} else if p.independent([]*equation{other, e}, pair) {
				p.play(move{kind: byPair, equations: []*equation{other, e}, finds: pair, coupled: true})
				return
			}
		}
	}
	m := move{kind: bySystem, finds: p.forcesWhere(func(f int) bool { return !p.known[f] }), coupled: true}
	var rows rank.Basis
	for _, joint := range p.joints {
		for _, e := range p.equations(joint)[:p.axes] {
			row := make([]float64, len(m.finds))
			for i, f := range m.finds {
				row[i] = p.coefficient(p.actual, e, f)
			}
			if rows.Add(row, safePivot) {
				m.equations = append(m.equations, e)
			}
		}
	}
	p.play(m)
}
