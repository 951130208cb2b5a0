package sheet

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file words the points, curved loads, gradients and rigid members of a statement.

func (d description) abscissa() lang.Math { return notation.Symbol(d.Abscissa()) }

func (d description) firstNode(element int) string { return d.Nodes[d.Elements[element].Nodes[0]].ID }

func (d description) points() (said []lang.Msg) {
	for _, p := range d.Points {
		if p.Side == "" && d.isItsNode(p) {
			continue
		}
		key := "beams.point"
		if p.Side != "" {
			key += "_" + string(p.Side)
		}
		said = append(said, lang.M(key, p.ID, d.Elements[p.Element].ID, d.value(p.At, units.Length), d.firstNode(p.Element)))
	}
	return said
}

// isItsNode reports whether a point is at the node whose name it has, so that it needs no words.
func (d description) isItsNode(p model.Point) bool {
	first, last := d.Elements[p.Element].Ends()
	share := d.Eval(p.At) / d.Eval(d.Length(p.Element))
	return d.Nodes[first].ID == p.ID && share == 0 || d.Nodes[last].ID == p.ID && math.Abs(share-1) < 1e-9
}

// curved words a load that is a polynomial, as spread words the others.
func (d description) curved(load model.MemberLoad, curve *model.Polynomial, a axis, from, to lang.Msg) lang.Msg {
	start, end := d.Extent(load)
	keeps := func(formula *algebra.Node) bool { // its sign is nowhere negative
		var least, greatest float64
		for k := range 33 {
			q := formula.Eval(func(name string) float64 {
				if name == d.Abscissa() {
					return start + (end-start)*float64(k)/32
				}
				return d.Value(name)
			})
			least, greatest = min(least, q), max(greatest, q)
		}
		return least >= -1e-9*greatest
	}
	size, direction := curve.Written, a.signed
	if keeps(size) {
		direction = a.positive
	} else if turned := opposite(size); turned != nil && keeps(turned) {
		size, direction = turned, a.negative
	}
	return lang.M("beams.curved", notation.Formula(size), direction, from, to, d.abscissa(), d.firstNode(load.Element))
}

func (d description) gradients() (said []lang.Msg) {
	for _, load := range d.MemberLoads {
		if load.Gradient == nil {
			continue
		}
		dx, dy := d.Eval(d.Span(load.Element, model.AlongX)), d.Eval(d.Span(load.Element, model.AlongY))
		// Local +y is (-dy, dx).
		faces, towards := []string{"beams.upper", "beams.lower"}, dx
		if math.Abs(dy) > math.Abs(dx) {
			faces, towards = []string{"beams.right", "beams.left"}, -dy
		}
		if towards < 0 {
			slices.Reverse(faces)
		}
		kelvin := units.Dim{Temperature: 1}
		said = append(said, lang.M("beams.gradient", d.Elements[load.Element].ID,
			d.value(load.Gradient.Top, kelvin), lang.M(faces[0]), d.value(load.Gradient.Bottom, kelvin), lang.M(faces[1])))
	}
	return said
}

// undeformable names the members that are rigid or, where that counts, inextensible.
func (d description) undeformable() (said []lang.Msg) {
	var rigid, inextensible []int
	stretching := false // some beam
	for i, e := range d.Elements {
		switch {
		case e.Rigid:
			rigid = append(rigid, i)
		case e.Inextensible:
			inextensible = append(inextensible, i)
		case e.Type == model.Bending:
			stretching = true
		}
	}
	if rigid != nil {
		said = append(said, agreeing(len(rigid), "beams.rigid", d.elementIDs(rigid)))
	}
	switch {
	case inextensible == nil || d.relevance() != deformation:
		return said
	case !stretching:
		return append(said, lang.M("beams.inextensible_all"))
	}
	return append(said, agreeing(len(inextensible), "beams.inextensible", d.elementIDs(inextensible)))
}

// staticsAlone reports whether the structure is determinate, and the file gives no value to a
// rigidity that a student might be meant to use.
func (d description) staticsAlone() bool {
	for _, e := range d.Elements {
		for _, rigidity := range []*algebra.Node{e.K, e.AxialRigidity(), e.BendingRigidity()} {
			valued := rigidity != nil
			rigidity.EachSymbol(func(name string) {
				valued = valued && !slices.ContainsFunc(d.Params, func(p model.Param) bool { return p.Name == name && p.Unknown })
			})
			if valued {
				return false
			}
		}
	}
	solved, err := crosscheck.Solve(d.Model)
	if err != nil {
		return false
	}
	degree, _ := solved.Get(quantity.Degree.Name)
	return slices.Equal(degree, []float64{0})
}
