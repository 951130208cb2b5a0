package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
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
			if !isMain(m, r.Name) || r.Rows > largestListed {
				continue
			}
			if r.brief != nil {
				r.Show, abridged = r.brief, true
			}
		}
		kept = append(kept, r)
	}
	if l.Results = kept; abridged {
		l.Notes = append(l.Notes, lang.M("solve.abridged"))
	}
}

func isMain(m *model.Model, name string) bool {
	prefix, id, indexed := strings.Cut(name, ".")
	switch {
	case !indexed:
		return name != "K" && name != "F" && (name != "Nmax" || m.Kind != model.Beam)
	case prefix == "ut" || prefix == "Rn":
		return slices.ContainsFunc(m.Supports, func(s model.Support) bool {
			return m.Nodes[s.Node].ID == id && math.Abs(math.Sin(2*m.Eval(s.Angle))) > 1e-9
		})
	}
	working := []string{"L", "theta", "c", "s", "ke", "fe", "feq", "S", "dL", "delta", "U", "A_min"}
	return !slices.Contains(working, strings.TrimRight(prefix, "0123456789"))
}

// inFileOrder puts displacements in the order of their nodes, and axial forces in that of their
// elements, rather than in the order in which a method finds them.
func inFileOrder[T any](m *model.Model, list []T, nameOf func(T) string) {
	var motions, forces []string
	for _, n := range m.Nodes {
		motions = append(motions, "ux."+n.ID, "uy."+n.ID, "ut."+n.ID, "rz."+n.ID)
	}
	for _, e := range m.Elements {
		forces = append(forces, "N."+e.ID)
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
