package frame

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// flank is what a cut through an element leaves on one side: all that hangs on one of its ends.
type flank struct {
	End
	pieces  []bool // without the element itself
	actions []action
}

// flanks returns the ways to isolate one side of an element, the simplest first. A side stops at
// the nearest hinges, or else goes on through them to the supports.
func (s *State) flanks(element int) (flanks []flank) {
	a, nodes := s.parts, s.Model.Elements[element].Nodes
	for _, linked := range []bool{false, true} {
		for side, n := range nodes {
			f := flank{End: End{element, side}, pieces: make([]bool, len(a.bodyOf))}
			if linked || a.welded[f.End] {
				f.pieces = a.reach(n, element, linked)
			}
			if f.pieces[nodes[1-side]] && a.welded[End{element, 1 - side}] {
				continue
			}
			for i, l := range a.links {
				first := f.pieces[l.pieces[0]] || l.pieces[0] == s.piece(element) && l.nodes[0] == n
				if second := l.pieces[1] != ground && f.pieces[l.pieces[1]]; first && !second {
					f.actions = append(f.actions, action{i, 0})
				} else if second && !first {
					f.actions = append(f.actions, action{i, 1})
				}
			}
			flanks = append(flanks, f)
		}
	}
	cost := func(f flank) int {
		cost := 2 * len(s.loadsOn(f.pieces))
		for _, act := range f.actions {
			switch q := s.found[act.link]; {
			case s.values[act.link].IsZero() || q != nil && q.Cells[0].IsZero():
			case slices.Contains(s.asked, s.parts.links[act.link].force):
				cost += 3
			case s.parts.links[act.link].force < 0 && s.sparesFigures:
				cost += 30
			default:
				cost += 7
			}
		}
		return cost
	}
	slices.SortStableFunc(flanks, func(a, b flank) int { return cmp.Compare(cost(a), cost(b)) })
	return flanks
}

// FreeSide returns the end of an element from which its internal forces are most simply found.
func (s *State) FreeSide(element int) int {
	if s.parts.twoForce[element] {
		return 0
	}
	return s.flanks(element)[0].Side
}

// beyond returns the loads and the links on a flank, apart from those along the element itself.
func (s *State) beyond(f flank) (loads []Load) {
	for _, act := range f.actions {
		if size := s.values[act.link]; !size.IsZero() {
			loads = append(loads, s.loadOf(act, size))
		}
	}
	return append(loads, s.loadsOn(f.pieces)...)
}

// internal returns the terms of N, V and M at a cut, from the loads on one side of it. Seen from
// the first end, N = -Σ F·t, V = Σ F·n and M = -Σ moments; from the last, each sign is the other.
func (s *State) internal(at Place, side int, loads []Load) (terms [3][]*node) {
	tangent := s.Tangent(at.Element)
	terms = [3][]*node{s.projecting(tangent).terms(loads), s.projecting(tangent.Normal()).terms(loads), s.turning(s.Position(at)).terms(loads)}
	for i := range terms {
		if (i == 1) == (side == 1) {
			terms[i] = Opposite(terms[i])
		}
	}
	return terms
}

// along returns the loads on an element itself, as a member has them.
func (s *State) along(element int) member.Loads {
	axis := s.Axis(element)
	loads := member.Loads{Length: axis.Length}
	if s.Loaded {
		loads = member.LoadsOn(s.Graph, s.Model, element, axis)
	}
	if u, tangent := s.Unit, s.Tangent(element); u != nil && u.At != nil && u.Element == element {
		loads = loads.With(member.PointLoad{At: u.At, Along: u.Along.Dot(tangent), Across: tangent.Cross(u.Along), Couple: signed(u.Turn, one)})
	}
	return loads
}

// Start returns what the first node exerts on an element, in its axes.
func (s *State) Start(element int) member.PointLoad {
	start, known := s.starts[element]
	switch {
	case known:
		return start
	case s.parts.twoForce[element]:
		start = member.PointLoad{At: zero, Along: neg(s.Value(s.Index(Tension, End{element, 0})))}
	default:
		f := s.flanks(element)[0]
		terms := s.internal(Place{Element: element, At: zero}, f.Side, s.beyond(f))
		along, across, couple := neg(add(terms[0]...)), add(terms[1]...), neg(add(terms[2]...))
		if own := s.along(element).Resultant(); f.Side == 1 {
			along, across, couple = sub(along, own.Along), sub(across, own.Across), sub(couple, own.Couple)
		}
		start = member.PointLoad{At: zero, Along: s.Amount(s.Dim(false), along), Across: s.Amount(s.Dim(false), across), Couple: s.Amount(s.Dim(true), couple)}
	}
	s.starts[element] = start
	return start
}

// Laws returns N, V and M along an element.
func (s *State) Laws(element int) member.Forces {
	if _, known := s.laws[element]; !known {
		loads := s.along(element)
		if !s.Bends(element) {
			loads = loads.Axial()
		}
		s.laws[element] = loads.With(s.Start(element)).Forces(s.Graph)
	}
	return s.laws[element]
}

// section is a cut at a place, with the loads on the side that is kept.
type section struct {
	flank
	at      Place
	loads   []Load
	partial []Load // the resultants that are made for it
}

// section cuts an element. A load at the very place is on the side of the first end if after is set.
func (s *State) section(f flank, at *node, after bool) section {
	c := section{flank: f, at: Place{Element: f.Element, At: at}, loads: s.beyond(f)}
	kept := func(place *node) bool {
		order := s.Graph.Sign(sub(place, at))
		return (order < 0 || order == 0 && after) == (f.Side == 0)
	}
	var clipped []*spread
	for _, l := range s.applied() {
		switch r := l.resultant; {
		case l.At == nil || l.Element != f.Element:
		case r == nil || s.Graph.Sign(sub(at, r.from)) <= 0 || s.Graph.Sign(sub(r.to, at)) <= 0:
			if r == nil && kept(l.At) || r != nil && kept(div(add(r.from, r.to), algebra.Int(2))) {
				c.loads = append(c.loads, l)
			}
		case !slices.Contains(clipped, r.spread):
			ends := [2]*node{r.from, r.to}
			ends[1-f.Side] = at
			clipped, c.partial = append(clipped, r.spread), append(c.partial, s.resultantsOf(r.spread, ends[0], ends[1])...)
		}
	}
	c.loads = append(c.loads, c.partial...)
	return c
}

// addCut finds the named internal forces at a place, in the order N, V, M; a zero name is passed
// over. The other side of the cut is another route to each.
func (s *State) addCut(title lang.Msg, label string, element int, at *node, after bool, names [3]quantity.Name) {
	if s.parts.twoForce[element] {
		return // its law says it all
	}
	var yields []*steps.Quantity
	var shown section
	for i, f := range s.flanks(element) {
		if i > 0 && s.Asked == nil {
			break
		}
		numbered := s.resultants
		c := s.section(f, at, after)
		if i > 0 { // it is not printed, and so leaves no gap in the numbers
			s.resultants = numbered
		}
		terms := s.internal(c.at, f.Side, c.loads)
		if s.Model.Convention.CounterShear {
			terms[1] = Opposite(terms[1])
		}
		for k, name := range names {
			switch {
			case name.Kind == nil:
			case i == 0:
				shown, yields = c, append(yields, s.Graph.Add(steps.For(name).Is(add(terms[k]...))))
			default:
				q := s.Graph.Find(name)
				q.Also = append(q.Also, []*node{add(terms[k]...)})
			}
		}
	}
	var partial []*steps.Quantity
	for _, l := range shown.partial {
		partial = append(partial, l.resultant.size)
	}
	opening := s.Opening(title, 0.5, func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Figure{Sketch: s.drawSection(v, shown, label, names)}}
		for _, l := range shown.partial {
			items = append(items, s.explainResultant(v, l))
		}
		return items
	}, partial...)
	for _, q := range yields {
		s.Show(title, 1, q, opening)
	}
}

// addCuts finds the internal forces that are wanted at the named points, and the axial force at
// the first node of a beam.
func (s *State) addCuts() {
	for _, p := range s.Model.Points {
		var names [3]quantity.Name
		for i, kind := range []*quantity.Kind{quantity.NAt, quantity.VAt, quantity.MAt} {
			if s.Wants(kind.Of(p.ID)) && s.Graph.Find(kind.Of(p.ID)) == nil && (i > 0 || s.Plane()) && (p.Side != "" || !s.jumps(p, i)) {
				names[i] = kind.Of(p.ID)
			}
		}
		if names != [3]quantity.Name{} {
			atEnd := s.Graph.Sign(sub(s.Axis(p.Element).Length, p.At)) <= 0
			after := s.Graph.Sign(p.At) == 0 || !atEnd && p.Side != model.Before
			s.addCut(lang.M("frame.cut_at", p.ID), p.ID, p.Element, add(p.At), after, names)
		}
	}
	for i, e := range s.Model.Elements {
		if name := quantity.N.Of(e.ID); s.Plane() && s.Graph.Find(name) == nil && (s.Wants(name) || s.Wants(quantity.Sigma.Of(e.ID))) {
			s.addCut(lang.M("frame.cut_in", e.ID, s.Model.Nodes[e.Nodes[0]].ID), "", i, zero, false, [3]quantity.Name{name})
		}
	}
}

// jumps reports whether N, V or M, by its index, has two values at a point.
func (s *State) jumps(p model.Point, index int) bool {
	return slices.ContainsFunc(s.along(p.Element).Points, func(l member.PointLoad) bool {
		return !s.Vanishes([...]*node{l.Along, l.Across, l.Couple}[index]) && s.Graph.Sign(sub(l.At, p.At)) == 0
	})
}

// FindLaws finds those of every element, which a sketch can then read.
func (s *State) FindLaws() {
	for i := range s.Model.Elements {
		s.Laws(i)
	}
}
