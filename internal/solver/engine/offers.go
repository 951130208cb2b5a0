package engine

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Offer is a quantity that can be asked of a model.
type Offer struct {
	What    quantity.Name
	Symbol  lang.Math
	Title   lang.Msg
	Methods []string // those that yield it
}

// Offers lists what can be asked of a model, in the order of the table of quantities. It leaves out
// the steps of one method's working, and motions and reactions that are zero by construction.
func Offers(m *model.Model) (offers []Offer) {
	if Large(m) {
		return nil
	}
	if _, err := crosscheck.Solve(m); err != nil {
		return nil
	}
	idle := map[quantity.Name]bool{} // what one method knows to be zero, though another would work it out
	for _, method := range Methods(m) {
		for _, g := range offeringGraphs(m, method) {
			for _, q := range g.Quantities {
				what := q.What.WithPart(0)
				if (what.Moves() || what.Role == quantity.Reaction) && q.What.Part == 0 && q.Cells[0].IsZero() {
					idle[what] = true
				}
				if q.Hidden || what.Owner == quantity.LoadState || what.Owner == quantity.Redundant {
					continue
				}
				i := slices.IndexFunc(offers, func(o Offer) bool { return o.What == what })
				if i < 0 {
					whole := *q
					if q.What.Part > 0 {
						whole = steps.For(what)
					}
					i, offers = len(offers), append(offers, Offer{What: what, Symbol: whole.Symbol, Title: whole.Title})
				}
				if !slices.Contains(offers[i].Methods, method) {
					offers[i].Methods = append(offers[i].Methods, method)
				}
			}
		}
	}
	offers = slices.DeleteFunc(offers, func(o Offer) bool { return idle[o.What] })
	rank := func(o Offer) uint { return uint(slices.Index(quantity.Kinds(), o.What.Kind)) } // the teacher's own come last
	slices.SortStableFunc(offers, func(a, b Offer) int { return cmp.Compare(rank(a), rank(b)) })
	return offers
}

// offeringGraphs returns graphs that between them hold all that a method yields. Some quantities are
// built only when they are named, so these are named too.
func offeringGraphs(m *model.Model, method string) (graphs []*steps.Graph) {
	whole, err := build(m, request{method: method, numeric: true})
	if err != nil {
		return nil
	}
	var byKind [][]string
	for _, kind := range quantity.Kinds() {
		if !slices.ContainsFunc(whole.Quantities, func(q *steps.Quantity) bool { return q.What.Kind == kind }) && m.Kind != model.Oscillator {
			if names := namesOf(m, kind); names != nil {
				byKind = append(byKind, names)
			}
		}
	}
	// One kind that the model cannot give spoils a graph, so a list that fails is tried by halves.
	var try func(byKind [][]string)
	try = func(byKind [][]string) {
		if g, err := build(m, request{method, slices.Concat(byKind...), true}); err == nil {
			graphs = append(graphs, g)
		} else if len(byKind) > 1 {
			try(byKind[:len(byKind)/2])
			try(byKind[len(byKind)/2:])
		}
	}
	graphs = append(graphs, whole)
	if byKind != nil {
		try(byKind)
	}
	return graphs
}

// namesOf names a kind of quantity for each thing of a model that it can belong to.
func namesOf(m *model.Model, kind *quantity.Kind) (names []string) {
	if kind.Role == quantity.Vibration && m.Masses == nil || kind.Role == quantity.Moving && m.Moving == nil {
		return nil
	}
	add := func(id string) { names = append(names, kind.Of(id).String()) }
	switch kind.Owner {
	case quantity.Structure:
		add("")
	case quantity.Node:
		for _, n := range m.Nodes {
			add(n.ID)
		}
	case quantity.Element:
		for _, e := range m.Elements {
			add(e.ID)
		}
	case quantity.Section:
		for _, s := range m.Sections {
			add(s.ID)
		}
	case quantity.Point:
		for _, p := range m.Points {
			add(p.ID)
		}
	}
	return names
}

// Deformed returns the deformed shape of a structure, as the correction by its first method draws it.
// It is nil for a mechanism, and where nothing moves.
func Deformed(m *model.Model) *sketch.Deformed {
	if len(m.Nodes) == 0 {
		return nil
	}
	v, err := RunNumeric(m, methods[0].Name, nil)
	if err != nil {
		return nil
	}
	for _, step := range v.Graph.Steps {
		if !step.Closing {
			continue
		}
		for _, item := range step.Items(v) {
			drawn, _ := item.(steps.Figure)
			if deformed, ok := drawn.Sketch.(sketch.Deformed); ok && slices.ContainsFunc(slices.Concat(deformed.Moves...), func(p sketch.Point) bool { return p != sketch.Point{} }) {
				return &deformed
			}
		}
	}
	return nil
}
