package statics

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

func (s *solution) nodeID(b *body) string { return s.Model.Nodes[b.nodes[0]].ID }

func (s *solution) title(m move) lang.Msg {
	switch {
	case s.Case.brief():
		return s.Case.Title
	case m.kind == byWhole, s.atSupport(m):
		return lang.M("statics.reactions")
	case m.kind == byInspection:
		return lang.M("statics.idle_bars")
	case m.kind == byJoint:
		return lang.M("statics.joint", s.nodeID(m.equations[0].body))
	case m.kind == bySection:
		var cut lang.List
		for _, bar := range m.equations[0].body.cut {
			cut = append(cut, s.Label(bar))
		}
		return lang.M("statics.section", cut)
	}
	return lang.M("statics.together")
}

// open returns the mark of the words that come before the first move of a kind.
func (s *solution) open(kind moveKind) *steps.Quantity {
	if s.Case.brief() {
		kind = byWhole
	}
	if s.opening[kind] == nil {
		switch {
		case s.Case.brief():
			s.opening[kind] = s.Opening(s.Case.Title, 0, func(v *steps.Values) []steps.Item {
				return append(s.Case.Intro(v), s.remarks()...)
			})
		case kind == byWhole:
			s.opening[kind] = s.Opening(lang.M("statics.reactions"), 0, func(v *steps.Values) []steps.Item {
				return append([]steps.Item{steps.Say(s.worded("whole")), s.FreeBody(v)}, s.remarks()...)
			})
		default:
			return s.degree
		}
	}
	return s.opening[kind]
}

// remarks say how the actions that are not forces on joints are dealt with.
func (s *solution) remarks() []steps.Item {
	var items []steps.Item
	for i, member := range s.Members {
		if member.Varies() && !s.Case.perUnit() {
			f := s.Forces[i]
			items = append(items, steps.Say("statics.carried", s.Label(i), s.forces[i].Symbol, s.Model.Nodes[f.Node].ID, s.Model.Nodes[f.far].ID))
		}
	}
	if !s.Case.perUnit() && slices.ContainsFunc(s.Members, func(m Member) bool { return !m.Imposed.IsZero() }) {
		items = append(items, steps.Say("statics.free_strain"))
	}
	return items
}

// FreeBody draws the whole truss under its loads, with reactions in place of its supports.
func (w *Work) FreeBody(v *steps.Values) steps.Item {
	drawn := sketch.Loaded{Model: v.Model, KeepLoads: true, Free: true}
	for _, a := range w.whole.actions {
		drawn.Arrows = append(drawn.Arrows, w.arrow(v, a, w.Named(a.force).Symbol))
	}
	return steps.Figure{Sketch: drawn}
}

func (s *solution) symbols(forces []int) lang.List {
	list := make(lang.List, len(forces))
	for i, f := range forces {
		list[i] = s.forces[f].Symbol
	}
	return list
}

func (s *solution) bodyName(b *body) lang.Msg {
	switch {
	case b == s.whole:
		return lang.M("statics.of_whole")
	case len(b.nodes) == 1:
		return lang.M("statics.of_joint", s.nodeID(b))
	}
	return lang.M("statics.of_part", s.nodeList(b))
}

func (s *solution) nodeList(b *body) lang.List {
	var ids lang.List
	for _, n := range b.nodes {
		ids = append(ids, s.Model.Nodes[n].ID)
	}
	return ids
}

// setOut returns the words and sketches that come before the equations of a move.
func (s *solution) setOut(v *steps.Values, m move) []steps.Item {
	first := m.equations[0]
	var items []steps.Item
	switch {
	case m.kind == bySystem:
		return []steps.Item{steps.Say(s.worded("complex"), len(m.finds))}
	case m.kind == byPair:
		items = append(items, steps.Say("statics.pair", s.symbols(m.finds)))
		for _, e := range m.equations {
			if e.body != s.whole && !s.Case.brief() {
				items = append(items, s.cutFigure(v, e))
			}
		}
	case m.kind == bySection:
		if m.deadlocked {
			items = append(items, steps.Say("statics.detour"))
		}
		again := s.cutAgain(v, m)
		items = append(items, steps.Text{Msg: s.sectionWords(m, again)})
		if !s.Case.brief() && (!again || first.kind == aboutMeet) {
			items = append(items, s.cutFigure(v, first))
		}
		return items
	case m.kind == byJoint && !s.Case.brief() && !m.goesOn && !s.atSupport(m):
		if i := slices.IndexFunc(s.plan.moves, func(m move) bool { return m.kind == byJoint }); s.plan.moves[i].finds[0] == m.finds[0] {
			items = append(items, steps.Say(s.worded("isolate")))
		}
		items = append(items, s.jointFigure(v, first.body))
	}
	for _, e := range m.equations {
		if e.kind == across || e.kind == aboutMeet {
			items = append(items, steps.Say("statics.choice", s.choice(e.sum)))
		}
		if e.kind == acrossBoth {
			items = append(items, s.explainNormal(v, e.sum)...)
		}
	}
	return items
}

// choice words a sum.
func (s *solution) choice(of sum) lang.Msg {
	switch of.kind {
	case alongX:
		return lang.M("statics.along", lang.Math("x"))
	case alongY:
		return lang.M("statics.along", lang.Math("y"))
	case across:
		return lang.M("statics.across", s.forces[of.a].Symbol)
	case aboutNode:
		return lang.M("statics.about_node", s.Model.Nodes[of.a].ID)
	}
	return lang.M("statics.about_meet", s.centreName(of), s.forces[of.a].Symbol, s.forces[of.b].Symbol)
}

// cutAgain reports whether the same question has just cut the same part free, for another force.
func (s *solution) cutAgain(v *steps.Values, m move) bool {
	for _, earlier := range s.plan.moves {
		if earlier.finds[0] == m.finds[0] {
			break
		}
		if earlier.kind == bySection && earlier.equations[0].body == m.equations[0].body && slices.ContainsFunc(v.Model.Questions, func(q model.Question) bool {
			return slices.Contains(q.Ask, s.forces[m.finds[0]].Name) && slices.Contains(q.Ask, s.forces[earlier.finds[0]].Name)
		}) {
			return true
		}
	}
	return false
}

func (s *solution) sectionWords(m move, again bool) lang.Msg {
	e := m.equations[0]
	var cut lang.List
	var dropped, known []int
	for _, bar := range e.body.cut {
		cut = append(cut, s.Label(bar))
		switch {
		case s.plan.idle[bar] || bar == m.finds[0]:
		case slices.ContainsFunc(e.actions, func(a action) bool { return a.force == bar }):
			known = append(known, bar)
		default:
			dropped = append(dropped, bar)
		}
	}
	kept := lang.M("statics.kept_part", s.nodeList(e.body))
	if len(e.body.nodes) == 1 {
		kept = lang.M("statics.kept_joint", s.nodeID(e.body))
	}
	where := lang.M("statics.cut", cut, kept)
	if len(cut) == 1 {
		where = lang.M("statics.cut_one", cut, kept)
	}
	if again {
		where = lang.M("statics.same_part", s.forces[m.finds[0]].Symbol)
	}
	how := lang.M("statics.choice", s.choice(e.sum))
	if dropped != nil {
		how = lang.M("statics.choice_drops", s.choice(e.sum), s.symbols(dropped))
	}
	if known != nil {
		return lang.M("statics.second_cut", where, how, s.symbols(known))
	}
	return lang.M("statics.first_cut", where, how)
}

func (s *solution) centreName(of sum) lang.Math {
	if of.kind == aboutNode {
		return notation.ID(s.Model.Nodes[of.a].ID)
	}
	name := lang.Math("O")
	if slices.ContainsFunc(s.Model.Nodes, func(n model.Node) bool { return strings.HasPrefix(n.ID, "O") }) {
		name = `\Omega`
	}
	if number := s.centres[of]; number > 0 {
		return notation.F("%s_{%d}", name, number)
	}
	return name
}

func (s *solution) sumSymbol(of sum) lang.Math {
	if of.kind == aboutAxis {
		return notation.F(`\Sigma M_{%s%s}`, notation.ID(s.Model.Nodes[of.a].ID), model.Direction(of.b).Letter())
	}
	if of.isMoment() {
		return notation.F(`\Sigma M_{%s}`, s.centreName(of))
	}
	return notation.F(`\Sigma F_{%s}`, [...]string{alongX: "x", alongY: "y", alongZ: "z", across: "n", acrossBoth: "n"}[of.kind])
}

func (s *solution) explainInspection(m move) []steps.Item {
	joint := m.equations[0].body
	var zeros []lang.Math
	for _, f := range m.finds {
		zeros = append(zeros, s.forces[f].Symbol)
	}
	key := s.worded("idle_alone")
	if len(m.finds) > 1 {
		key = s.worded("idle_pair")
	}
	if s.Case.brief() {
		return []steps.Item{steps.Equation{Math: notation.Chain(append(zeros, "0")...), Note: lang.M("statics.by_inspection", s.nodeID(joint))}}
	}
	return []steps.Item{steps.Say(key, s.nodeID(joint), s.Label(m.finds[0]), notation.Chain(append(zeros, "0")...))}
}

func (s *solution) jointFigure(v *steps.Values, joint *body) steps.Item {
	drawn := sketch.Joint{Model: v.Model, Node: joint.nodes[0]}
	for _, a := range joint.actions {
		label := s.forces[a.force].Symbol
		if s.plan.idle[a.force] {
			label += " = 0"
		}
		if s.Forces[a.force].IsBar() {
			drawn.Bars = append(drawn.Bars, s.arrow(v, a, label))
		} else {
			drawn.Others = append(drawn.Others, s.arrow(v, a, label))
		}
	}
	for _, load := range s.Case.Loads {
		if load.Node == drawn.Node {
			drawn.Others = append(drawn.Others, load.Arrows(v)...)
		}
	}
	return steps.Figure{Sketch: drawn}
}

func (s *solution) cutFigure(v *steps.Values, e *equation) steps.Item {
	drawn := sketch.Cut{Model: v.Model, Bars: e.body.cut, Kept: e.body.nodes}
	for _, a := range e.body.actions {
		if label := s.forces[a.force].Symbol; s.Forces[a.force].IsBar() {
			drawn.Labels = append(drawn.Labels, label)
		} else {
			drawn.Arrows = append(drawn.Arrows, s.arrow(v, a, label))
		}
	}
	if e.isMoment() {
		centre := point(v, s.pivot(e.sum))
		drawn.Centre, drawn.Name = &centre, s.centreName(e.sum)
	}
	return steps.Figure{Sketch: drawn}
}
