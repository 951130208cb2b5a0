package sheet

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file words what the members of a structure are.

// property is a constant of a bar or a beam.
type property struct {
	// key is the entry for "Young's modulus E". With "_is", it is the sentence for several values.
	key     string
	dim     units.Dim
	of      func(model.Element) *algebra.Node
	matters relevance // from which on it is stated
}

var properties = []property{
	{"sheet.modulus", units.Stress, func(e model.Element) *algebra.Node { return e.E }, deformation},
	{"sheet.area", units.Length.Pow(2), func(e model.Element) *algebra.Node { return e.A }, stresses},
	{"sheet.inertia", units.Length.Pow(4), func(e model.Element) *algebra.Node { return e.I }, deformation},
	{"sheet.axial_rigidity", units.Force, func(e model.Element) *algebra.Node { return e.EA }, deformation},
	{"sheet.bending_rigidity", units.Moment.Mul(units.Length), func(e model.Element) *algebra.Node { return e.EI }, deformation},
	{"sheet.depth", units.Length, func(e model.Element) *algebra.Node { return e.Depth }, deformation},
	{"sheet.expansion", units.Dim{Temperature: -1}, func(e model.Element) *algebra.Node { return e.Expansion }, deformation},
}

// relevance is how much of the members' properties the questions depend on.
type relevance uint8

const (
	forcesOnly  relevance = iota // statics answers them all
	stresses                     // the sections count, but not the material
	deformation                  // everything counts
)

func (d description) relevance() relevance {
	if len(d.Questions) == 0 {
		return deformation
	}
	most := forcesOnly
	for _, q := range d.Questions {
		method := engine.MethodNamed(q.Method)
		for _, name := range quantity.ParseAll(d.restsOn(q.Ask, d.Defined)) {
			switch {
			case len(d.BuiltIn([]string{name.String()})) == 0:
				return deformation
			case name.Role == quantity.Counting, name.Role == quantity.Property, name.Role == quantity.Geometry && d.Kind == model.SpaceTruss:
			case (method == nil || !method.EquilibriumOnly) && (q.Method != "" || !d.staticsAlone()):
				return deformation
			case name.Kind == quantity.Sigma, name.Role == quantity.Strength, name.Role == quantity.SectionStress:
				most = stresses
			case !slices.Contains([]quantity.Role{quantity.MemberForce, quantity.Reaction, quantity.InternalForce, quantity.Extreme, quantity.Moving}, name.Role):
				return deformation
			}
		}
	}
	return most
}

// restsOn returns some names, with each quantity that the teacher defines replaced by the results in
// its formula. One that holds a property of the members stays.
func (d description) restsOn(names []string, defined []model.Formula) (results []string) {
	for _, name := range names {
		i := slices.IndexFunc(defined, func(f model.Formula) bool { return f.Name == name })
		if i < 0 {
			results = append(results, name)
			continue
		}
		defined[i].Expr.EachSymbol(func(symbol string) {
			switch {
			case !slices.ContainsFunc(d.Params, func(p model.Param) bool { return p.Name == symbol }):
				results = append(results, d.restsOn([]string{symbol}, defined[:i])...)
			case d.isProperty(symbol):
				results = append(results, name)
			}
		})
	}
	return results
}

// isProperty reports whether a parameter is in a property of some member.
func (d description) isProperty(param string) (found bool) {
	for _, e := range d.Elements {
		e.K.EachSymbol(func(name string) { found = found || name == param })
		for _, p := range properties {
			p.of(e).EachSymbol(func(name string) { found = found || name == param })
		}
	}
	return found
}

// members says first what all bars and beams share, then gives a sentence to each property in
// which they differ, and one to the springs.
func (d description) members(l lang.Language) []lang.Msg {
	byType := map[model.ElementType][]int{}
	var solid []int
	for i, e := range d.Elements {
		byType[e.Type] = append(byType[e.Type], i)
		if e.Type != model.Spring {
			solid = append(solid, i)
		}
	}
	var said, differences []lang.Msg
	if three := byType[model.Bar3]; three != nil {
		said = append(said, agreeing(len(three), "sheet.three_nodes", d.elementIDs(three)))
	}
	bars, beams := byType[model.Bar], byType[model.Bending]
	if bars != nil && beams != nil {
		said = append(said, agreeing(len(bars), "sheet.pin_ended", d.elementIDs(bars)))
	}
	var shared lang.List
	needed, buckles := d.relevance(), d.asked().HasRole(quantity.Buckling)
	for _, p := range properties {
		var groups []alike
		for _, e := range solid {
			if value := p.of(d.Elements[e].Stated(buckles)); value != nil && p.matters <= needed {
				groups = gather(groups, e, lang.M(p.key, d.value(value, p.dim)))
			}
		}
		if len(groups) == 1 && len(groups[0].indices) == len(solid) {
			if groups[0].what.Args[0] == notation.Symbol("depth") {
				groups[0].what = lang.M("sheet.depth_given")
			}
			shared = append(shared, groups[0].what)
		} else if groups != nil {
			differences = append(differences, lang.M(p.key+"_is", series(d.valuesFor(groups, len(solid)), l)))
		}
	}
	switch {
	case shared == nil:
	case beams == nil:
		said = append(said, agreeing(len(solid), "sheet.bars_have", shared))
	case d.Kind == model.Beam || len(solid) == 1:
		said = append(said, lang.M("sheet.beam_has", shared))
	case len(beams) == len(solid):
		said = append(said, lang.M("sheet.beams_have", shared))
	default:
		said = append(said, lang.M("sheet.members_have", shared))
	}
	if needed == deformation {
		differences = append(differences, d.springs(byType[model.Spring])...)
	}
	return append(said, differences...)
}

// valuesFor returns "2A for bar 1" for each group. If the groups hold all the members, the
// largest comes last as "the others".
func (d description) valuesFor(groups []alike, members int) lang.List {
	largest, total := 0, 0
	for i, g := range groups {
		total += len(g.indices)
		if len(g.indices) > len(groups[largest].indices) {
			largest = i
		}
	}
	var phrases, others lang.List
	for i, g := range groups {
		if i == largest && total == members && len(g.indices) > 2 {
			others = append(others, lang.M("sheet.for_others", g.what.Args[0]))
		} else {
			phrases = append(phrases, lang.M("sheet.value_for", g.what.Args[0], d.theElements(g.indices)))
		}
	}
	return append(phrases, others...)
}

func (d description) springs(springs []int) []lang.Msg {
	var values lang.List
	for _, e := range springs {
		values = append(values, d.value(d.Elements[e].K, units.Stiffness))
	}
	switch {
	case springs == nil:
		return nil
	case slices.ContainsFunc(values, func(k any) bool { return k != values[0] }):
		return []lang.Msg{lang.M("sheet.spring_each", d.elementIDs(springs), values)}
	}
	return []lang.Msg{agreeing(len(springs), "sheet.spring", d.elementIDs(springs), values[0])}
}

func (d description) hinges() []lang.Msg {
	var said []lang.Msg
	for _, e := range d.Elements {
		first, last := e.Ends()
		switch {
		case e.Type != model.Bending:
		case e.Hinges[0] && e.Hinges[1]:
			said = append(said, lang.M("sheet.hinged_both", e.ID))
		case e.Hinges[0]:
			said = append(said, lang.M("sheet.hinged", e.ID, d.Nodes[first].ID))
		case e.Hinges[1]:
			said = append(said, lang.M("sheet.hinged", e.ID, d.Nodes[last].ID))
		}
	}
	return said
}
