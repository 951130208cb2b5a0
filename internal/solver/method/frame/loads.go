package frame

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Load is a force or a couple at one place: an applied one, a resultant, or a link.
type Load struct {
	Place
	Size  *algebra.Node // as a correction writes it
	Along Vector        // a direction, over the parameters; zero for a couple
	Turn  int           // 1 for a couple that is counter-clockwise, -1 for one that is not

	resultant *resultant // if it stands for a spread load
	link      bool       // it is no applied load
}

// reversed returns the opposite load, of the same Size.
func (l Load) reversed() Load {
	l.Along, l.Turn = l.Along.Times(neg(one)), -l.Turn
	return l
}

// spread is one component of a spread load.
type spread struct {
	element   int
	along     Vector
	from, to  *node
	intensity member.Poly // in the distance from the first node
	ends      [2]*node    // its values at from and to; nil unless it is linear
	// projection is the length that the intensity is counted over, for each unit of the member's.
	projection *node
}

// resultant is a spread load, or a simple part of one, as a single force.
type resultant struct {
	*spread
	size    *steps.Quantity
	wrongAt *node // where it is often put by mistake, if anywhere
	shape   string
	curve   member.Poly // the intensity, if it is integrated between bounds
	bounds  [2]*node
}

// addLoads lists the model's loads as single forces and couples.
func (w *Work) addLoads() {
	m := w.Model
	for _, l := range m.NodalLoads {
		at := Place{Node: l.Node}
		if l.Force.IsZero() {
			w.applyForce(at, Right, l.Fx)
			w.applyForce(at, Up, l.Fy)
		} else {
			along := w.heading(add(l.Angle))
			w.nameAngle(along)
			w.applyForce(at, along, l.Force)
		}
		w.applyCouple(at, l.Mz)
	}
	for _, l := range m.MemberLoads {
		if !w.Bends(l.Element) {
			continue
		}
		axes := [2]Vector{Right, Up}
		if l.Axes == model.Local {
			axes = [2]Vector{w.Tangent(l.Element), w.Tangent(l.Element).Normal()}
		}
		if at := (Place{Element: l.Element, At: l.At}); l.At != nil {
			w.applyForce(at, axes[0], l.Fx)
			w.applyForce(at, axes[1], l.Fy)
			w.applyCouple(at, l.Mz)
		}
		for axis, along := range axes {
			if s := w.spreadOf(l, axis, along); s != nil && w.acts(along) {
				for _, load := range w.resultantsOf(s, s.from, s.to) {
					w.loads = append(w.loads, load)
					w.Step(lang.M("frame.resultants"), 0.5, []*steps.Quantity{load.resultant.size}, func(v *steps.Values) []steps.Item {
						return []steps.Item{w.explainResultant(v, load)}
					})
				}
			}
		}
	}
	for i := range m.Elements {
		if !w.Bends(i) {
			w.handToNodes(i)
		}
	}
}

// Loads returns the model's loads, with resultants in place of the spread ones.
func (w *Work) Loads() []Load { return w.loads }

// Spread reports whether the load is the resultant of a spread one.
func (l Load) Spread() bool { return l.resultant != nil }

// acts reports whether a force in a direction counts in this kind of model.
func (w *Work) acts(along Vector) bool { return w.Plane() || !along.Y.IsZero() }

// Datum returns a given load as its sign and its size, which keeps its name if it has one.
func (w *Work) Datum(dim units.Dim, formula *algebra.Node, slips ...steps.Slip) (sign int, size *algebra.Node) {
	for sign = 1; formula.Op == algebra.OpNeg; {
		sign, formula = -sign, formula.Args[0]
	}
	if formula.Op == algebra.OpSym {
		return sign, w.Hide(notation.Formula(formula), dim, formula, slips...).Ref()
	}
	own := w.Sign(formula) | 1
	return sign * own, w.Amount(dim, signed(own, formula), slips...)
}

func (w *Work) applyForce(at Place, along Vector, formula *node) {
	if !w.Vanishes(formula) && w.acts(along) {
		sign, size := w.Datum(units.Force, formula)
		w.loads = append(w.loads, Load{Place: at, Size: size, Along: along.Times(signed(sign, one))})
	}
}

func (w *Work) applyCouple(at Place, formula *node) {
	if !w.Vanishes(formula) {
		sign, size := w.Datum(units.Moment, formula, steps.Slipped("couple", zero))
		w.loads = append(w.loads, Load{Place: at, Size: size, Turn: sign})
	}
}

// handToNodes gives the loads across a bar to its nodes by the lever rule. Those along it go to
// its last node, since its force is its tension at the first.
func (w *Work) handToNodes(bar int) {
	loads, tangent := member.LoadsOn(w.Graph, w.Model, bar, w.Axis(bar)), w.Tangent(bar)
	if loads.Empty() {
		return
	}
	nodes := w.Model.Elements[bar].Nodes
	for side, share := range member.Lagrange(zero, loads.Length) {
		w.applyForce(Place{Node: nodes[side]}, tangent.Normal(), loads.WorkAcross(share))
	}
	w.applyForce(Place{Node: nodes[1]}, tangent, loads.Resultant().Along)
}

// spreadOf returns the component of a load along the first or the second of its axes, or nil.
func (w *Work) spreadOf(l model.MemberLoad, axis int, along Vector) *spread {
	s := &spread{element: l.Element, along: along, from: add(l.From), to: l.To, projection: one}
	if s.to == nil {
		s.to = w.Axis(l.Element).Length
	}
	ends, curve := [2][2]*node{l.Qx, l.Qy}[axis], [2]*model.Polynomial{l.PolyX, l.PolyY}[axis]
	if curve == nil && w.Vanishes(ends[0]) && w.Vanishes(ends[1]) || w.Sign(sub(s.to, s.from)) <= 0 {
		return nil
	}
	if tangent := w.Tangent(l.Element); l.Axes == model.Projected {
		s.projection = [2]*node{tangent.Y, tangent.X}[axis]
		s.projection = signed(w.Sign(s.projection), s.projection)
	}
	switch {
	case s.projection.IsZero():
		return nil
	case curve != nil:
		s.intensity = curve.Terms
	case w.Same(ends[0], ends[1]):
		s.ends, s.intensity = [2]*node{ends[0], ends[0]}, member.Poly{ends[0]}
	default:
		slope := div(sub(ends[1], ends[0]), sub(s.to, s.from))
		s.ends, s.intensity = [2]*node{add(ends[0]), add(ends[1])}, member.Poly{sub(ends[0], mul(slope, s.from)), slope}
	}
	return s
}

// resultantsOf returns those of the part of a load between two places. A trapezium is a rectangle
// and a triangle. Any other curve is integrated, power by power if its total happens to be zero.
func (w *Work) resultantsOf(s *spread, from, to *node) (loads []Load) {
	length := sub(to, from)
	if s.intensity.Degree() > 1 {
		pieces := []member.Poly{s.intensity}
		if w.Sign(s.intensity.Integral(from, to)) == 0 {
			pieces = nil
			for power, c := range s.intensity {
				pieces = append(pieces, append(make(member.Poly, power), c))
			}
		}
		for _, q := range pieces {
			total := q.Integral(from, to)
			if sign := w.Sign(total); sign != 0 {
				centre := div(q.Times(member.Poly{nil, one}).Integral(from, to), total)
				r := &resultant{spread: s, shape: "curve", wrongAt: add(from, div(length, algebra.Int(2)))}
				r.curve, r.bounds = q.Times(member.Poly{signed(sign, one)}), [2]*node{from, to}
				loads = append(loads, w.addResultant(r, sign, centre, w.Amount(units.Force, signed(sign, mul(total, s.projection)))))
			}
		}
		return loads
	}
	heights := [2]*node{s.intensity.At(from), s.intensity.At(to)}
	for side, place := range [2]*node{from, to} {
		if s.ends[side] != nil && place == [2]*node{s.from, s.to}[side] {
			heights[side] = s.ends[side]
		}
	}
	var slips []steps.Slip
	if tangent := w.Tangent(s.element); tangent.Inclined() && s.projection == one {
		slips = append(slips, steps.Slipped("length", mul(length, abs(tangent.X))))
	} else if tangent.Inclined() {
		slips = append(slips, steps.Slipped("projection", length))
	}
	base := w.Amount(units.Length, mul(length, s.projection), slips...)
	unitLength := units.Must(w.Model.Units().Length)
	part := func(shape string, height, share, wrongShare *node) {
		if w.Vanishes(height) {
			return
		}
		sign, size := w.Datum(units.Stiffness, height)
		area := mul(size, base)
		slips := []steps.Slip{steps.Slipped("intensity", mul(size, &node{Op: algebra.OpUnit, Unit: &unitLength}))}
		r := &resultant{spread: s, shape: shape}
		if wrongShare != nil {
			area, slips = div(area, algebra.Int(2)), append(slips, steps.Slipped("triangle", area))
			r.wrongAt = add(from, mul(wrongShare, length))
		}
		loads = append(loads, w.addResultant(r, sign, add(from, mul(share, length)), area, slips...))
	}
	low := 0
	if w.Sign(sub(abs(heights[0]), abs(heights[1]))) > 0 {
		low = 1
	}
	part("rectangle", heights[low], algebra.Frac(1, 2), nil)
	rise := heights[1-low]
	if !w.Vanishes(heights[low]) {
		rise = sub(rise, heights[low])
	}
	part("triangle", rise, algebra.Frac(2-low, 3), algebra.Frac(1+low, 3))
	return loads
}

func (w *Work) addResultant(r *resultant, sign int, at, size *node, slips ...steps.Slip) Load {
	w.resultants++
	r.size = w.Hide(notation.F("%s_{%d}", w.FreeLetter("Q", "W", "G", "S"), w.resultants), units.Force, size, slips...)
	return Load{Place: Place{Element: r.element, At: at}, Size: r.size.Ref(), Along: r.along.Times(signed(sign, one)), resultant: r}
}

// FreeLetter returns the first of the letters that starts the name of no parameter, or else the last.
func (w *Work) FreeLetter(letters ...string) lang.Math {
	for _, letter := range letters {
		if !slices.ContainsFunc(w.Model.Params, func(p model.Param) bool { return strings.HasPrefix(p.Name, letter) }) {
			return lang.Math(letter)
		}
	}
	return lang.Math(letters[len(letters)-1])
}

// explainResultant works out the size of a resultant, and says where it acts.
func (w *Work) explainResultant(v *steps.Values, l Load) steps.Item {
	r, e := l.resultant, w.Model.Elements[l.Element]
	line := Line(v, r.size)
	if r.curve != nil {
		rule := notation.F(`\int_{%s}^{%s} %s\,\mathrm{d}%s`, v.Number(r.bounds[0], units.Length), v.Number(r.bounds[1], units.Length),
			Factor(v.Polynomial(r.curve, units.Stiffness)), notation.Formula(w.Graph.Abscissa()))
		if r.projection != one {
			rule = Scaled(v.Number(r.projection, units.Dim{}), rule)
		}
		line = notation.Chain(r.size.Symbol, rule, v.AmountOf(r.size.Ref(), units.Force))
	}
	note := lang.M("frame.at_"+r.shape, e.ID, v.AmountOf(l.At, units.Length), w.Model.Nodes[e.Nodes[0]].ID)
	if r.projection != one {
		note = lang.M("frame.projected", note)
	}
	return steps.Equation{Math: line, Note: note}
}
