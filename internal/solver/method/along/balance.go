package along

import (
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Moment returns the working of M on a stretch; see balance.
func (m Member) Moment(v *steps.Values, stretch int) *algebra.Node {
	return m.balance(v, moment, stretch)
}

// balance returns a force at a cut as it is written by hand: one term for each load on one side of the
// cut, not multiplied out, as in M = R·x − P·(x − a) − q·x²/2.
func (m Member) balance(v *steps.Values, f force, stretch int) *algebra.Node {
	c := cut{v: v, force: f}
	loads := m.Forces.Sides[stretch][0]
	if m.Flank != nil {
		c.side, loads.Points = m.Flank.Side, loads.Points[1:] // Beyond stands for what the first node exerts
		if c.side == 1 {
			loads = m.Forces.Sides[stretch][1]
		}
		for _, p := range m.Flank.Beyond {
			c.addPoint(p, func(load *algebra.Node, _ units.Dim) *algebra.Node { return load })
		}
	}
	for _, p := range loads.Points {
		c.addPoint(p, c.datum)
	}
	for _, s := range loads.Spreads {
		c.addSpread(s)
	}
	return algebra.Add(c.terms...)
}

// cut is a force that is being summed over one side. Before the cut, N = -Σ px, V = Σ py and
// M = Σ (py·arm - m). After it, every term changes sign but py·arm, since the arm does too.
type cut struct {
	force
	v     *steps.Values
	side  int
	terms []*algebra.Node
}

func (c *cut) signed(formula *algebra.Node) *algebra.Node {
	if c.side == 1 {
		return algebra.Neg(formula)
	}
	return formula
}

// arm returns the distance from a place on this side to the cut.
func (c *cut) arm(from *algebra.Node) *algebra.Node {
	x, place := c.v.Graph.Abscissa(), c.v.Let("", from, units.Length)
	if c.side == 1 {
		return algebra.Sub(place, x)
	}
	return algebra.Sub(x, place)
}

// datum writes a load by its name if it is just that, and else as one value.
func (c *cut) datum(load *algebra.Node, dim units.Dim) *algebra.Node {
	if load.Op == algebra.OpSym || load.Op == algebra.OpNeg && load.Args[0].Op == algebra.OpSym {
		return load
	}
	return c.v.Let("", load, dim)
}

// acting returns the component of a load that counts, with the sign that it counts with.
func (c *cut) acting(along, across *algebra.Node) *algebra.Node {
	switch c.at {
	case quantity.NAt:
		return c.signed(algebra.Neg(algebra.Add(along)))
	case quantity.VAt:
		return c.signed(c.v.Model.Convention.Shear(algebra.Add(across)))
	}
	return algebra.Add(across)
}

func (c *cut) addPoint(p member.PointLoad, write func(*algebra.Node, units.Dim) *algebra.Node) {
	term := write(c.acting(p.Along, p.Across), units.Force)
	if c.at == quantity.MAt {
		c.terms = append(c.terms, write(c.signed(algebra.Neg(algebra.Add(p.Couple))), units.Moment))
		term = algebra.Mul(term, c.arm(p.At))
	}
	c.terms = append(c.terms, term)
}

// addSpread takes the intensity as Σ cₖ·tᵏ, with t measured towards the cut from the far end of the load.
// Over a length ℓ, the term k has the resultant cₖ·ℓᵏ⁺¹/(k + 1), which acts at ℓ/(k + 2) from the near end.
func (c *cut) addSpread(s member.SpreadLoad) {
	ends := [2]*algebra.Node{s.From, s.To}
	far, near := ends[c.side], ends[1-c.side]
	var intensity member.Poly
	for k := range max(len(s.Along), len(s.Across)) {
		intensity = append(intensity, c.acting(s.Along.Coefficient(k), s.Across.Coefficient(k)))
	}
	for k, coefficient := range intensity.Of(member.Poly{far, c.signed(algebra.Int(1))}) {
		length, lever, power, divisor := c.arm(far), algebra.Int(1), k+1, k+1
		if near != nil {
			length = c.v.Let("", algebra.Sub(s.To, s.From), units.Length)
		}
		if c.at == quantity.MAt && near == nil {
			power, divisor = k+2, (k+1)*(k+2)
		} else if c.at == quantity.MAt {
			lever = c.arm(algebra.Sub(near, algebra.Div(algebra.Sub(near, far), algebra.Int(k+2))))
		}
		if k > 0 && c.v.InSymbols() { // w/(6L), and no fraction over a fraction
			coefficient, divisor = algebra.Div(algebra.Add(coefficient), algebra.Int(divisor)), 1
		}
		size := c.datum(algebra.Add(coefficient), units.Force.Div(units.Length.Pow(int8(k+1))))
		c.terms = append(c.terms, algebra.Div(algebra.Mul(size, algebra.Pow(length, power), lever), algebra.Int(divisor)))
	}
}
