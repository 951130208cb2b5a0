package frame

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Case is one loading of an Assembly.
type Case struct {
	Loaded bool                  // the model's loads act
	Unit   *Load                 // a unit load that acts
	Given  map[int]*algebra.Node // the value of each released force; 0 where there is none
	// Per is the dimension of the unit load or the unit redundant that the forces are counted for.
	Per units.Dim
	// Mark follows the symbol of each force. The case that has none is the real one, and its
	// reactions and bar forces take their names.
	Mark lang.Math

	// Title heads all the equations. Without one, each free body has a heading and a figure.
	// With one, a figure is drawn only to show the forces in a joint.
	Title lang.Msg
	After []*steps.Quantity // what its first step follows
}

// State is the forces of an Assembly in one Case.
type State struct {
	*Work
	Case
	// Unstrained stands for the remark that there is no force at all, if that is so.
	Unstrained *steps.Quantity
	// sparesFigures says that cuts do without the forces in joints where they can, since those must be drawn.
	sparesFigures bool
	parts         *Assembly
	values        []*node // by link; nil for one that is zero
	found         []*steps.Quantity
	starts        map[int]member.PointLoad
	laws          map[int]member.Forces
}

func (w *Work) newState(a *Assembly, c Case) *State {
	return &State{
		Work: w, Case: c, sparesFigures: c.Mark != "", parts: a, values: make([]*node, len(a.links)), found: make([]*steps.Quantity, len(a.links)),
		starts: map[int]member.PointLoad{}, laws: map[int]member.Forces{},
	}
}

// UnitLoad returns a force of 1 in a direction or, if that is zero, a counter-clockwise couple of 1.
func (w *Work) UnitLoad(at Place, along Vector) *Load {
	l := &Load{Place: at, Size: w.One(), Along: along}
	if along == (Vector{}) {
		l.Turn = 1
	}
	return l
}

// One returns a 1 that a correction writes out.
func (w *Work) One() *algebra.Node { return w.Hide("1", units.Dim{}, one).Ref() }

// Solve finds the links of an assembly by its plan, and adds the steps that do so.
func (w *Work) Solve(a *Assembly, c Case) *State {
	if c.Unit != nil && a.bendsStrut(*c.Unit) {
		a = a.assemble(a.Released, false)
	}
	s := w.newState(a, c)
	if c.Loaded && c.Mark == "" && len(w.loads) == 0 && w.Degree() == 0 {
		s.addNoForces()
		return s
	}
	for i, l := range a.links {
		if l.given {
			s.values[i] = c.Given[l.force]
		}
		if l.given && !s.hiddenLink(i) {
			s.set(i, add(s.values[i]))
			s.Show(lang.M("frame.given"), 0.25, s.found[i], c.After...)
		}
	}
	var shown figures
	for _, m := range a.plan.grouped() {
		s.addMove(m, &shown)
	}
	return s
}

// addNoForces solves a determinate structure that only temperature, misfits and settlements act on.
func (s *State) addNoForces() {
	s.Unstrained = s.Opening(lang.M("frame.forces"), 0.25, func(*steps.Values) []steps.Item { return []steps.Item{steps.Say("frame.unstrained")} })
	for i := range s.parts.links {
		s.set(i, zero)
		if s.found[i] != nil {
			s.Show(lang.M("frame.forces"), 0.25, s.found[i], s.Unstrained)
		}
		s.values[i] = nil
	}
}

// bendsStrut reports whether a load would bend a beam that is taken as a two-force member.
func (a *Assembly) bendsStrut(l Load) bool {
	if l.At != nil {
		return a.twoForce[l.Element]
	}
	return l.Turn != 0 && slices.ContainsFunc(a.ends[l.Node], func(e End) bool { return a.Holds(e) && a.twoForce[e.Element] })
}

// grouped returns the moves with those on one free body together, as far as their order allows.
func (p plan) grouped() (moves []move) {
	left := slices.Clone(p.moves)
	for len(left) > 0 {
		next := slices.IndexFunc(left, func(m move) bool {
			waits := func(other move) bool { return !slices.Equal(other.finds, m.finds) && m.uses(other) }
			return moves != nil && m.equations[0].body == moves[len(moves)-1].equations[0].body && !slices.ContainsFunc(left, waits)
		})
		next = max(next, 0)
		moves, left = append(moves, left[next]), slices.Delete(left, next, next+1)
	}
	return moves
}

func (m move) uses(other move) bool {
	return slices.ContainsFunc(m.equations, func(e *equation) bool {
		return slices.ContainsFunc(e.actions, func(a action) bool { return slices.Contains(other.finds, a.link) })
	})
}

// Dim returns the dimension of a force of this state, or of a couple.
func (s *State) Dim(couple bool) units.Dim {
	if couple {
		return units.Moment.Div(s.Per)
	}
	return units.Force.Div(s.Per)
}

// Name returns that of a reaction or of an axial force. It has none (ok is false) if it is a moment
// in a beam, or only a part of a reaction, as when a spring acts along a rigid restraint.
func (f *Frame) Name(force int) (name quantity.Name, ok bool) {
	own := f.Forces[force]
	if own.Role != Restraint {
		return quantity.N.Of(f.Model.Elements[own.Element].ID), own.Role == Tension
	}
	overlaps := func(i int) bool {
		other := f.Forces[i]
		return i != force && (other.Kind == own.Kind || !f.Vanishes(other.Along.Dot(own.Along)))
	}
	return own.Kind.Of(f.Model.Nodes[own.Node].ID), !slices.ContainsFunc(f.Restraints(own.Node), overlaps)
}

// Symbol returns that of a force.
func (f *Frame) Symbol(force int) lang.Math {
	own := f.Forces[force]
	name, named := f.Name(force)
	id := notation.ID(f.Model.Nodes[own.Node].ID)
	switch {
	case named:
		return steps.For(name).Symbol
	case own.Role == Moment:
		return notation.F("M_{%s}(%s)", notation.ID(f.Model.Elements[own.Element].ID), id)
	case own.Stiffness != nil:
		return notation.F("F_{%s,k%s}", id, lang.Math(own.Kind.Name[1:]))
	}
	return notation.F("F_{%s,%s}", id, lang.Math(own.Kind.Name[1:]))
}

// symbolOf returns that of a link in this state.
func (s *State) symbolOf(index int) lang.Math {
	l := s.parts.links[index]
	if l.force >= 0 {
		symbol := s.Symbol(l.force)
		if s.Mark != "" && symbol[len(symbol)-1] == ')' {
			return "M" + s.Mark + symbol[1:]
		}
		return symbol + s.Mark
	}
	axis := lang.Math("t")
	if l.along == Right {
		axis = "x"
	} else if l.along == Up {
		axis = "y"
	}
	if slices.ContainsFunc(s.parts.links, func(o link) bool { return o.force < 0 && o.nodes == l.nodes && o.pieces != l.pieces }) {
		axis += "," + notation.ID(s.Model.Elements[l.pieces[0]-s.piece(0)].ID)
	}
	return notation.F("F_{%s%s}%s", s.NodeID(l.nodes[0]), axis, s.Mark)
}

// set gives a link its formula. It makes no quantity of a zero that nobody can ask for.
func (s *State) set(index int, formula *node, slips ...steps.Slip) {
	l := s.parts.links[index]
	q := s.Hidden(s.symbolOf(index), s.Dim(l.turn != 0))
	if !s.hiddenLink(index) {
		name, _ := s.Name(l.force)
		q = steps.For(name)
	}
	if !q.Hidden || !formula.IsZero() {
		s.found[index] = s.Graph.Add(q.Is(add(formula), slips...))
		s.values[index] = s.found[index].Ref()
	}
}

// Value returns that of a restraint, of the tension in a bar, or of a released force.
func (s *State) Value(force int) *algebra.Node {
	if index, linked := s.parts.linkOf[force]; linked {
		return add(s.values[index])
	}
	return zero
}

// Quantity returns the result that holds the Value of a force, or nil.
func (s *State) Quantity(force int) *steps.Quantity {
	if index, linked := s.parts.linkOf[force]; linked {
		return s.found[index]
	}
	return nil
}

// applied returns the loads of the case, other than links.
func (s *State) applied() (loads []Load) {
	if s.Loaded {
		loads = s.loads
	}
	if s.Unit != nil {
		loads = append(slices.Clip(loads), *s.Unit)
	}
	return loads
}

// loadsOn returns the applied loads on a set of pieces.
func (s *State) loadsOn(pieces []bool) []Load {
	return slices.DeleteFunc(slices.Clone(s.applied()), func(l Load) bool {
		if l.At != nil {
			return !pieces[s.piece(l.Element)]
		}
		return !pieces[l.Node]
	})
}

// loadOf returns an action as a load of some size.
func (s *State) loadOf(act action, size *node) Load {
	l := s.parts.links[act.link]
	load := Load{Place: Place{Node: l.nodes[act.side]}, Size: size, Along: l.along, Turn: l.turn, link: true}
	if act.side == 1 {
		return load.reversed()
	}
	return load
}

func (s *State) gaugeOf(e *equation) gauge {
	if e.turns() {
		return s.turning(s.parts.centre(e))
	}
	return s.projecting([...]Vector{alongX: Right, alongY: Up}[e.kind])
}

// balance returns the terms of an equation, but for those of the links that are left out.
func (s *State) balance(e *equation, without ...int) []*node {
	var loads []Load
	for _, act := range e.actions {
		if !slices.Contains(without, act.link) {
			loads = append(loads, s.loadOf(act, s.values[act.link]))
		}
	}
	return s.gaugeOf(e).terms(append(loads, s.loadsOn(e.body.pieces)...))
}

// coefficient returns that of a link in an equation.
func (s *State) coefficient(e *equation, link int) *node {
	if i := slices.IndexFunc(e.actions, func(act action) bool { return act.link == link }); i >= 0 {
		return add(s.gaugeOf(e).terms([]Load{s.loadOf(e.actions[i], one)})...)
	}
	return zero
}

// addMove solves the equations of a move.
func (s *State) addMove(m move, shown *figures) {
	if first := m.equations[0]; len(m.finds) == 1 {
		coefficient := s.coefficient(first, m.finds[0])
		s.set(m.finds[0], Isolated(coefficient, s.balance(first, m.finds...)), s.unreversed(first, m.finds[0], coefficient)...)
	} else {
		s.solveTogether(m)
	}
	var yields []*steps.Quantity
	for _, link := range m.finds {
		if s.found[link] != nil {
			yields = append(yields, s.found[link])
		}
	}
	if yields == nil {
		return
	}
	title, after := s.Title, s.After
	if title.Key == "" || s.throughJoint(m) {
		title, after = s.showBodies(m, shown)
	}
	tagged := s.Title.Key != "" || len(shown.bodies) > 1 // where no heading tells which body an equation is of
	sums := make([]*node, len(m.equations))
	for i, e := range m.equations {
		sums[i] = add(s.balance(e)...)
	}
	weight := float64(len(yields))
	if s.Mark != "" {
		weight /= 2
	}
	s.Step(title, weight, yields, func(v *steps.Values) []steps.Item { return s.explainMove(v, m, sums, yields, tagged) }, after...)
}

// throughJoint reports whether a move has a force that passes through a joint, which only a figure defines.
func (s *State) throughJoint(m move) bool {
	return slices.ContainsFunc(m.equations, func(e *equation) bool {
		return slices.ContainsFunc(e.actions, func(act action) bool { return s.parts.links[act.link].force < 0 && s.found[act.link] != nil })
	})
}

// figures is the step that drew the latest free bodies.
type figures struct {
	bodies  []*freeBody
	title   lang.Msg
	opening *steps.Quantity
}

// showBodies draws the free bodies of a move, unless they have just been drawn. It returns the heading
// of the move and what it follows.
func (s *State) showBodies(m move, shown *figures) (lang.Msg, []*steps.Quantity) {
	var bodies []*freeBody
	var names lang.List
	for _, e := range m.equations {
		if !slices.Contains(bodies, e.body) {
			bodies, names = append(bodies, e.body), append(names, s.describe(e.body))
		}
	}
	if slices.ContainsFunc(bodies, func(b *freeBody) bool { return !slices.Contains(shown.bodies, b) }) {
		title := s.Title
		if title.Key == "" {
			title = lang.M("frame.equilibrium_of", names)
		}
		*shown = figures{bodies, title, s.Opening(title, 0.5, func(v *steps.Values) (items []steps.Item) {
			for _, b := range bodies {
				items = append(items, steps.Figure{Sketch: s.drawBody(v, b.pieces, b.actions)})
			}
			return items
		}, s.After...)}
	}
	return shown.title, []*steps.Quantity{shown.opening}
}

// unreversed returns the slip of a student who carries a force through a hinge without turning it round.
func (s *State) unreversed(e *equation, unknown int, coefficient *node) []steps.Slip {
	wrong := *e
	wrong.actions = slices.Clone(e.actions)
	for i, act := range e.actions {
		if s.parts.links[act.link].force < 0 && act.link != unknown {
			wrong.actions[i].side = 1 - act.side
		}
	}
	if s.Mark != "" || slices.Equal(wrong.actions, e.actions) {
		return nil
	}
	return []steps.Slip{steps.Slipped("hinge-sign", Isolated(coefficient, s.balance(&wrong, unknown)))}
}

func (s *State) solveTogether(m move) {
	var matrix, right []*node
	for _, e := range m.equations {
		for _, link := range m.finds {
			matrix = append(matrix, s.coefficient(e, link))
		}
		right = append(right, neg(add(s.balance(e, m.finds...)...)))
	}
	if !slices.ContainsFunc(right, func(n *node) bool { return !n.IsZero() }) {
		for _, link := range m.finds {
			s.set(link, zero)
		}
		return
	}
	dims := make([]units.Dim, len(m.finds))
	for i, link := range m.finds {
		dims[i] = s.Dim(s.parts.links[link].turn != 0)
	}
	for i, x := range s.System(dims, matrix, right) {
		s.set(m.finds[i], x)
	}
}

// System returns the unknowns, of the given dimensions, for which matrix·x = right.
func (w *Work) System(dims []units.Dim, matrix, right []*algebra.Node) []*algebra.Node {
	vector := w.Hidden("", dims[0])
	vector.Dims = dims
	return w.Graph.Solve(vector, matrix, right).Refs()
}

// Superpose returns the real state as one state plus so much of each of some others. Its steps
// come under one title.
func (w *Work) Superpose(title lang.Msg, base *State, states []*State, amounts []*steps.Quantity) *State {
	s := w.newState(base.parts, Case{Loaded: true, Title: title})
	s.sparesFigures = true
	factors := make([]*node, len(amounts))
	for j, amount := range amounts {
		factors[j] = amount.Ref()
	}
	// The redundants come first, so that the rest follows from them under their own names.
	for _, given := range []bool{true, false} {
		for i, l := range s.parts.links {
			if l.given != given {
				continue
			}
			terms := []*node{base.values[i]}
			for j, state := range states {
				terms = append(terms, mul(factors[j], state.values[i]))
			}
			j := slices.IndexFunc(states, func(state *State) bool { return given && !state.values[i].IsZero() })
			if j >= 0 {
				terms = factors[j : j+1]
			}
			if given && j >= 0 && s.hiddenLink(i) {
				s.values[i] = factors[j]
				continue
			}
			s.set(i, add(terms...), steps.Slipped("released", add(base.values[i])))
			if s.found[i] != nil {
				s.Show(title, 0.5, s.found[i])
			}
			if j >= 0 {
				factors[j], amounts[j].Also = s.values[i], append(amounts[j].Also, []*node{s.values[i]})
			}
		}
	}
	return s
}

// hiddenLink reports whether a link has no name that can be asked for.
func (s *State) hiddenLink(index int) bool {
	force := s.parts.links[index].force
	if force < 0 || s.Mark != "" {
		return true
	}
	_, named := s.Name(force)
	return !named
}
