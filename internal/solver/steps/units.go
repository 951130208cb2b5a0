package steps

import (
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// data is what printing knows of a blueprint's data. It is worked out when first wanted.
type data struct {
	once            sync.Once
	system, section model.Units
	// dims gives the dimension of each constant of the model, which a bare number does not tell.
	dims map[*algebra.Node]units.Dim
	// rigidities are the pairs of parameters, such as E and I, that are multiplied once and for all.
	rigidities [][2]string
	units      sync.Map // unitKey → units.Unit
}

type unitKey struct {
	measure quantity.Measure
	dim     units.Dim
	section bool
}

func (g *Graph) data() *data {
	d := &g.printing
	d.once.Do(func() {
		d.system, d.section, d.dims = g.Model.Units(), g.Model.SectionUnits(), map[*algebra.Node]units.Dim{}
		g.Model.EachDatum(func(n *algebra.Node, dim units.Dim) {
			for n != nil && n.Op == algebra.OpNeg {
				n = n.Args[0]
			}
			if !n.IsZero() && !hasSymbol(n) && n != algebra.Int(1) && n != algebra.Int(2) {
				d.dims[n] = dim
			}
		})
		for _, e := range g.Model.Elements {
			for _, section := range []*algebra.Node{e.A, e.I} {
				pair := [2]string{g.soleParam(e.E, units.Stress), g.soleParam(section, units.Length.Pow(2), units.Length.Pow(4))}
				if e.Section != nil && section != nil {
					pair[1] = section.Name
				}
				if pair[0] != "" && pair[1] != "" && !slices.Contains(d.rigidities, pair) {
					d.rigidities = append(d.rigidities, pair)
				}
			}
		}
	})
	return d
}

// soleParam returns the parameter in a formula that has one of the dimensions, or "".
func (g *Graph) soleParam(formula *algebra.Node, dims ...units.Dim) (found string) {
	formula.EachSymbol(func(name string) {
		if i, ok := g.params[name]; ok && slices.Contains(dims, g.Model.Params[i].Unit.Dim) {
			found = name
		}
	})
	return found
}

// Units returns the units that the model is worked in.
func (v *Values) Units() model.Units {
	if v.atSection {
		return v.Graph.data().section
	}
	return v.Graph.data().system
}

// Working returns the working unit of a dimension, in which the numbers of a correction are.
func (v *Values) Working(dim units.Dim) units.Unit { return v.UnitOf(quantity.Other, dim) }

// UnitOf returns the unit that a result is stated in; see model.Units.For.
func (v *Values) UnitOf(measure quantity.Measure, dim units.Dim) units.Unit {
	d, key := v.Graph.data(), unitKey{measure, dim, measure.OfSection() || v.atSection && measure == quantity.Other}
	if u, ok := d.units.Load(key); ok {
		return u.(units.Unit)
	}
	u := d.system.For(measure, dim)
	if key.section {
		u = d.section.Of(dim)
	}
	d.units.Store(key, u)
	return u
}

// Unit returns the unit that q is stated in. For Mixed cells it is that of the first, and the others
// are in the same units of force and length.
func (v *Values) Unit(q *Quantity) units.Unit {
	switch {
	case len(q.Cells) == 0:
		return q.Measure.Usual()
	case q.Mixed():
		return v.Working(q.Dim(0))
	case v.Model.Kind == model.Oscillator && !v.Units().Customary():
		return v.metricUnit(q) // it is worked in N, but a building's stiffness is stated in kN/m
	}
	return v.UnitOf(q.Measure, q.Dim(0))
}

// BoxUnit returns the unit that a bare answer for q is read in.
func (v *Values) BoxUnit(q *Quantity) units.Unit {
	if v.Model.FirstRelease || q.Mixed() {
		return v.metricUnit(q)
	}
	return v.Unit(q)
}

// metricUnit returns the usual metric unit of q, but a force follows the model's loads. Exams have
// been issued with these units beside their boxes, so the rule must never change.
func (v *Values) metricUnit(q *Quantity) units.Unit {
	usual := q.Measure.Usual()
	if q.Dims != nil && len(q.Cells) > 0 && q.Dim(0) != usual.Dim {
		si := units.SI(q.Dim(0))
		if (q.Measure == quantity.Force || q.Measure == quantity.Stiffness) && len(si.Name) > 0 && si.Name[0] == 'N' {
			return units.Must("k" + si.Name)
		}
		return si
	}
	if q.Measure == quantity.Force && !q.Mixed() {
		for _, p := range v.Model.Params {
			if p.Unit.Dim == units.Force {
				return p.Unit
			}
		}
	}
	return usual
}

// UnitLabel writes u as the unit of q: for Mixed cells, the system that they are in.
func UnitLabel(q *Quantity, u units.Unit) lang.Math {
	switch {
	case !q.Mixed():
		return notation.Unit(u)
	case u.Size() == 1000:
		return `\text{kN, m}`
	}
	return `\text{SI}`
}

// System writes the working units in brackets, to follow numbers of several dimensions.
func (v *Values) System() lang.Math {
	return notation.F(`\;(\text{%s, %s})`, v.Units().Force, v.Units().Length)
}

// Conversion brings to the working units the data that some quantities rest on, and multiplies out
// their rigidities, but for what that of the earlier ones has done. It is empty if nothing is left.
func (v *Values) Conversion(earlier, quantities []*Quantity) []Item {
	if v.Graph.data().section == v.Graph.data().system {
		return v.conversion("steps.working_units", earlier, quantities)
	}
	only := func(list []*Quantity, atSection bool) []*Quantity {
		return slices.DeleteFunc(slices.Clone(list), func(q *Quantity) bool { return q.AtSection != atSection })
	}
	items := v.conversion("steps.working_units", only(earlier, false), only(quantities, false))
	defer v.useSectionUnits(true)()
	return append(items, v.conversion("section.working_units", only(earlier, true), only(quantities, true))...)
}

func (v *Values) conversion(opening string, earlier, quantities []*Quantity) []Item {
	done := v.converted(earlier)
	lines := slices.DeleteFunc(v.converted(quantities), func(line lang.Math) bool { return slices.Contains(done, line) })
	switch {
	case len(lines) == 0:
		return nil
	case len(done) > 0:
		return []Item{Row(lines...)}
	}
	return []Item{Say(opening, v.Units().Force, v.Units().Length), Row(lines...)}
}

func (v *Values) converted(quantities []*Quantity) []lang.Math {
	used := map[string]bool{}
	for _, q := range quantities {
		for _, cell := range slices.Concat(q.Cells, q.matrix) {
			cell.EachSymbol(func(name string) { used[name] = true })
		}
	}
	var converted, products []lang.Math
	valued := map[string]model.Param{}
	for _, p := range v.Model.Params {
		if p.Unknown || !used[p.Name] {
			continue
		}
		valued[p.Name] = p
		if working := v.Working(p.Unit.Dim); !p.Unit.Angle && !sameSize(p.Unit, working) {
			if p.Unit.PiPower == 1 && p.Unit.Dim == quantity.AngularFrequency.Dim() {
				working = quantity.AngularFrequency.Usual()
			}
			converted = append(converted, notation.Chain(notation.Symbol(p.Name), notation.Datum(p.Value, p.Unit), notation.WithUnit(v.datum(p), working)))
		}
	}
	for _, pair := range v.rigidities() {
		modulus, section := valued[pair[0]], valued[pair[1]]
		if modulus.Name != "" && section.Name != "" {
			product, _ := v.rigidity(pair)
			products = append(products, notation.Chain(notation.Symbol(modulus.Name)+" "+notation.Symbol(section.Name),
				v.datum(modulus)+`\times `+v.datum(section), notation.WithUnit(product, v.Working(modulus.Unit.Dim.Mul(section.Unit.Dim)))))
		}
	}
	return append(converted, products...)
}

// rigidity writes the product of two parameters in the working unit. All that follows rests on it,
// so it has a digit more than a result.
func (v *Values) rigidity(pair [2]string) (lang.Math, float64) {
	unit := v.Working(v.dimOf(pair[0]).Mul(v.dimOf(pair[1])))
	return notation.Rounded(v.Symbol(pair[0])*v.Symbol(pair[1])/unit.Size(), notation.Significant+1)
}

func sameSize(a, b units.Unit) bool {
	ratio := a.Size() / b.Size()
	return ratio > 1-1e-12 && ratio < 1+1e-12
}

// datum writes a parameter's value in the working unit.
func (v *Values) datum(p model.Param) lang.Math {
	if v.Model.Kind == model.Oscillator && !v.Units().Customary() && p.Unit.PiPower == 0 && p.Unit.Dim != units.Length.Pow(4) { // its data are results too, and are written as those are
		text, _ := notation.Rounded(p.Value/v.Working(p.Unit.Dim).Size(), 8)
		return text
	}
	return notation.Converted(p.Value/p.Unit.Size(), p.Unit.Size()/v.Working(p.Unit.Dim).Size())
}
