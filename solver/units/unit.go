// Package units reads units of measure as engineers write them, and names dimensions.
//
// A dimension is a list of exponents of the base quantities, which a product adds and a quotient
// subtracts. A unit is a dimension with its size in SI, kept exactly as a fraction times a power of
// pi: kN/mm² is 10⁹ Pa, and a degree is pi/180.
//
// Temperatures are differences, so a degree Celsius is a kelvin. The kilogram and the
// tonne are masses; their weights are kgf and tf. So is the pound, but [Unit.For] takes it for a force
// where one is wanted.
package units

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/customary"
)

// Size returns the size of the unit in SI.
func (u Unit) Size() float64 {
	size := math.Pow(math.Pi, float64(u.PiPower))
	if u.Factor == nil {
		return size
	}
	if p, q := u.Factor.Num(), u.Factor.Denom(); p.BitLen() <= 53 && q.BitLen() <= 53 {
		return size * (float64(p.Int64()) / float64(q.Int64()))
	}
	factor, _ := u.Factor.Float64()
	return size * factor
}

// For returns the unit as it is meant where it must measure d: lb/ft is lbf/ft for a load along a
// beam, and stays as it is for a mass per length. A unit with no pound is returned unchanged.
func (u Unit) For(d Dim) Unit {
	if name := customary.Weighed(u.Name); u.Dim != d && name != u.Name {
		if weight, err := Parse(name); err == nil && weight.Dim == d {
			return weight
		}
	}
	return u
}

// SI returns the SI unit of a dimension, named as an engineer would: N/m, Pa, N*m, m^4.
// That of a pure number has no name.
func SI(d Dim) Unit {
	if name, ok := siNames[d]; ok {
		return Unit{Name: name, Dim: d}
	}
	terms := []term{{"kg", int(d.Mass)}, {"m", int(d.Length)}, {"s", int(d.Time)}, {"K", int(d.Temperature)}}
	if d.Mass != 0 && int(d.Time) == -2*int(d.Mass) {
		terms = []term{{"N", int(d.Mass)}, {"m", int(d.Length) - int(d.Mass)}, {"K", int(d.Temperature)}}
	}
	return Unit{Name: spell(terms), Dim: d}
}

// String returns the name of the dimension's SI unit, or "1" for a pure number.
func (d Dim) String() string {
	if d == (Dim{}) {
		return "1"
	}
	return SI(d).Name
}

// A term is a simple unit to a power.
type term struct {
	name  string
	power int
}

// spell writes a product of terms in plain syntax.
func spell(terms []term) string {
	var above, below []string
	for _, t := range terms {
		text := t.name
		if size := max(t.power, -t.power); size > 1 {
			text += "^" + strconv.Itoa(size)
		}
		if t.power > 0 {
			above = append(above, text)
		} else if t.power < 0 {
			below = append(below, text)
		}
	}
	if len(above) == 0 && len(below) > 0 {
		above = []string{"1"}
	}
	return strings.Join(append([]string{strings.Join(above, "*")}, below...), "/")
}

// product multiplies terms out.
func product(terms []term) Unit {
	if len(terms) == 1 && terms[0].power == 1 {
		return named()[terms[0].name]
	}
	u := Unit{Name: spell(terms)}
	above, below := big.NewInt(1), big.NewInt(1)
	for _, t := range terms {
		simple := named()[t.name]
		u.Dim = u.Dim.Mul(simple.Dim.Pow(int8(t.power)))
		u.PiPower += simple.PiPower * t.power
		p, q := simple.Factor.Num(), simple.Factor.Denom()
		if t.power < 0 {
			p, q = q, p
		}
		for range max(t.power, -t.power) {
			above.Mul(above, p)
			below.Mul(below, q)
		}
	}
	u.Factor = new(big.Rat).SetFrac(above, below)
	return u
}
