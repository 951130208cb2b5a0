package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// largestListed is the order of the largest reduced system that is listed unasked.
const largestListed = 12

// KeepMain drops what is only on the way to the end results or repeats one, and closed forms
// that are too long to read. It spares the results that the model asks for or that are of interest.
func (l *Listing) KeepMain(m *model.Model, interest []string) {
	for _, q := range m.Questions {
		interest = append(slices.Clip(interest), q.Ask...)
	}
	var kept []Result
	abridged := false
	for _, r := range l.Results {
		if !slices.Contains(interest, r.Name) {
			if !isMain(m, r.what) || r.Rows > largestListed {
				continue
			}
			if r.brief != nil {
				r.Show, abridged = r.brief, true
			}
		}
		kept = append(kept, r)
	}
	l.Results = kept
	if abridged {
		l.Notes = append(l.Notes, lang.M("solve.abridged"))
	}
}

func isMain(m *model.Model, name quantity.Name) bool {
	switch {
	case name.Kind == quantity.GreatestN:
		return m.Kind != model.Beam
	case name.Axis == quantity.AlongSlope || name.Axis == quantity.AcrossSlope:
		// On a level or upright slope it repeats a component along x or y.
		return slices.ContainsFunc(m.Supports, func(s model.Support) bool {
			return m.Nodes[s.Node].ID == name.ID && math.Abs(math.Sin(2*m.Eval(s.Angle))) > 1e-9
		})
	}
	return name.Prominence != quantity.Working
}

// inFileOrder puts displacements in the order of their nodes, and axial forces in that of their
// elements, rather than in the order in which a method finds them.
func inFileOrder[T any](m *model.Model, list []T, nameOf func(T) string) {
	var motions, forces []string
	for _, n := range m.Nodes {
		for _, kind := range quantity.Kinds() {
			if kind.Moves() {
				motions = append(motions, kind.Of(n.ID).String())
			}
		}
	}
	for _, e := range m.Elements {
		forces = append(forces, quantity.N.Of(e.ID).String())
	}
	for _, order := range [][]string{motions, forces} {
		rank := func(item T) int { return slices.Index(order, nameOf(item)) }
		sorted := slices.DeleteFunc(slices.Clone(list), func(item T) bool { return rank(item) < 0 })
		slices.SortFunc(sorted, func(a, b T) int { return cmp.Compare(rank(a), rank(b)) })
		for i, item := range list {
			if rank(item) >= 0 {
				list[i], sorted = sorted[0], sorted[1:]
			}
		}
	}
}
