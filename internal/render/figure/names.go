package figure

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// mostNamed is the number of nodes beyond which a crowded model names only its supports.
const mostNamed = 50

// nameNodes labels the selected nodes with their ids.
func (d *drawing) nameNodes(selected func(node int) bool) {
	for n, node := range d.m.Nodes {
		j, p := d.joints[n], d.nodes[n]
		if !selected(n) || d.scene.crowded && len(d.nodes) > mostNamed && d.m.SupportAt(n) == nil {
			continue
		}
		preferred := j.freest(d.outward(p, up))
		if d.straight {
			preferred = down
		}
		spots := spotsAround(p, jointRadius, preferred)
		if len(j.star) > 1 {
			for _, s := range spotsAround(p, 10, preferred) {
				spots = append(spots, spot{s.at, s.side, s.cost + 8})
			}
		}
		for i, s := range spots {
			if j.clearance(s.side, bySupport) < -10*degree {
				spots[i].cost += 6 // behind its support
			}
		}
		d.label(tag{math: nodeName(node.ID), size: smallSize, rank: nodeRank, anchor: p, spots: spots, subject: subject{aNode, p, p, 0}})
	}
}

// nameElements labels the selected elements with their ids in rings, except those whose ids
// only repeat their nodes'.
func (d *drawing) nameElements(selected func(element int) bool) {
	for i, e := range d.m.Elements {
		first, last := e.Ends()
		a, b := d.m.Nodes[first].ID, d.m.Nodes[last].ID
		// Among numbered elements, 12 may join nodes 1 and 2 by chance.
		repeats := slices.Contains([]string{a + b, b + a, a + "-" + b, b + "-" + a, a + "_" + b, b + "_" + a}, e.ID) &&
			(strings.Trim(e.ID, "0123456789") != "" || !slices.ContainsFunc(d.m.Elements, func(e model.Element) bool { return len(e.ID) == 1 }))
		if selected(i) && !d.scene.crowded && !repeats {
			t := d.memberTag(i, d.outerSide(i).neg())
			if d.m.Kind.IsTruss() {
				t = d.memberTag(i, d.outerSide(i))
			}
			t.math, t.size, t.rank, t.ringed = `\text{`+literal(e.ID)+`}`, tinySize-0.5, elementRank, true
			d.label(t)
		}
	}
}

// labelMember writes a label beside an element.
func (d *drawing) labelMember(element int, label lang.Math, r rank) {
	t := d.memberTag(element, d.outerSide(element))
	t.math, t.size, t.rank = label, smallSize, r
	d.label(t)
}

// memberTag returns a tag, yet to be worded, that keeps to one element and clear of the others.
func (d *drawing) memberTag(element int, side Point) tag {
	r := d.rods[element]
	if d.m.Kind == model.Axial {
		side = up.facing(side.times(d.outerSide(element).Y))
	}
	t := tag{anchor: r.a.towards(r.b, 0.5), spots: spotsBeside(r.a, r.b, r.half, side), subject: r.subject()}
	if d.m.Elements[element].Type == model.Bar3 {
		t.spots = spotsBeside(r.a, t.anchor, r.half, side)
	}
	t.stretch = r.b.sub(r.a).times(0.22)
	if !d.scene.crowded {
		t.doubt = func(centre Point, f footprint) float64 {
			own, other := t.subject.gap(centre, f), math.Inf(1)
			for i, o := range d.rods {
				if i != element {
					other = min(other, o.subject().gap(centre, f))
				}
			}
			cost := 1.2 * max(0, own+7-other)
			if slices.ContainsFunc(d.measured, func(strip []Point) bool { return encloses(strip, centre) }) {
				cost += 6 // it would seem to be the length of that part
			}
			return cost
		}
	}
	return t
}

func (r rod) subject() subject { return subject{aMember, r.a, r.b, r.half} }

// property is a constant of a member.
type property struct {
	name string // of the parameter that it defaults to
	key  string // of the message that says what it is
	dim  units.Dim
	of   func(model.Element) *algebra.Node
}

var properties = []property{
	{"E", "figure.modulus", units.Stress, func(e model.Element) *algebra.Node { return e.E }},
	{"A", "figure.section", units.Length.Pow(2), func(e model.Element) *algebra.Node { return e.A }},
	{"I", "figure.inertia", units.Length.Pow(4), func(e model.Element) *algebra.Node { return e.I }},
	{"EA", "figure.axial_rigidity", units.Force, func(e model.Element) *algebra.Node { return e.EA }},
	{"EI", "figure.bending_rigidity", units.Moment.Mul(units.Length), func(e model.Element) *algebra.Node { return e.EI }},
	{"expansion", "figure.expansion", units.Dim{Temperature: -1}, func(e model.Element) *algebra.Node { return e.Expansion }},
}

// wordProperty returns a property's value, after its name unless the value shows it, as 2A
// or A_1 do.
func (d *drawing) wordProperty(p property, value *algebra.Node) lang.Math {
	named := false
	value.EachSymbol(func(name string) { named = named || strings.HasPrefix(name, p.name) })
	if named {
		return d.words.value(value, p.dim)
	}
	return notation.Chain(notation.Symbol(p.name), d.words.value(value, p.dim))
}

// nameProperties labels each spring with its stiffness, and other members with whatever
// tells them apart. It returns captions for what most have in common, unless that is just
// the parameter of the same name.
func (d *drawing) nameProperties() (captions []lang.Math) {
	const few = 7 // so many members can each bear a label
	labels := make([][]lang.Math, len(d.rods))
	var common []lang.Math
	excepted := false
	for _, p := range properties {
		texts, counts := make([]lang.Math, len(d.rods)), map[lang.Math]int{}
		var usual lang.Math
		for i, e := range d.m.Elements {
			if value := p.of(e.Stated(false)); value != nil && e.Type != model.Spring {
				texts[i] = d.wordProperty(p, value)
				counts[texts[i]]++
				if counts[texts[i]] > counts[usual] {
					usual = texts[i]
				}
			}
		}
		plain := usual == "" || usual == notation.Symbol(p.name)
		each := len(d.rods) <= few && (len(counts) > 1 || d.m.Kind == model.Axial && p.name != "expansion" && len(usual) < 12)
		for i, text := range texts {
			if text != "" && (each || text != usual) {
				labels[i] = append(labels[i], text)
			}
		}
		if !each && (!plain || len(counts) > 1) {
			if !strings.Contains(string(usual), "=") {
				usual = d.words.phrase(lang.M(p.key, usual))
			}
			common, excepted = append(common, usual), excepted || len(counts) > 1
		}
	}
	for i, e := range d.m.Elements {
		if e.Type == model.Spring {
			labels[i] = []lang.Math{d.words.value(e.K, units.Stiffness)}
			if e.K != nil && e.K.Op != algebra.OpSym && d.m.Kind != model.Axial && len(labels[i][0]) > 4 {
				labels[i][0] = "k=" + labels[i][0]
			}
		}
		if len(labels[i]) > 0 {
			d.labelMember(i, d.words.list(labels[i]), valueRank)
		}
	}
	switch {
	case len(common) == 0:
		return nil
	case excepted:
		return []lang.Math{d.words.phrase(lang.M("figure.other_members", d.words.list(common)))}
	}
	return []lang.Math{d.words.phrase(lang.M("figure.all_members", d.words.list(common)))}
}
