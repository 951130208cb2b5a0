package expansion

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
)

// inLine reports whether a structure lies along x. Its mirror image is then renumbered, so that its
// ids still run from left to right.
func inLine(m *model.Model) bool { return m.Kind == model.Axial || m.Kind == model.Beam }

// turns reports whether the elements of the mirror image are turned end for end. A mirror alone would put
// local +y on the other face of a beam, and so change the sign of its bending moments.
func turns(m *model.Model) bool { return inLine(m) || m.Kind == model.Frame }

// mirrorImage swaps left and right in a file, whose structure is m. The image covers the same
// stretch of x as the original.
func mirrorImage(doc *value, m *model.Model) *value {
	l := layoutOf(m)
	left, right := m.Nodes[slices.Index(l.x, slices.Min(l.x))].X, m.Nodes[slices.Index(l.x, slices.Max(l.x))].X
	origin := algebra.Add(left, right)
	if slices.Min(l.x) < 0 {
		origin = nil // the structure is drawn around its origin
	}
	nodes := slices.Clone(doc.Get("nodes").Items)
	for i, node := range nodes {
		place := slices.Clone(node.List())
		place[0] = place[0].Spelled(collect(algebra.Sub(origin, m.Nodes[i].X)).String())
		nodes[i] = array(node, node.Key, place...)
	}
	doc = doc.With(doc.Get("nodes").Holding(nodes))
	if turns(m) {
		doc = doc.Edit("elements", func(elements *value) *value { return elements.Map(turnElement) })
	} else if m.Kind == model.Frame {
		doc = doc.Edit("elements", func(elements *value) *value {
			return elements.Map(func(e *value) *value { return invertSection(e, m) })
		})
	}
	return doc.Edit("supports", func(supports *value) *value {
		return supports.Map(func(s *value) *value { return negate(s, "ux", "rz").Edit("angle", mirrorSlope) })
	}).Edit("loads", func(loads *value) *value {
		return eachTable(loads, func(load *value) *value { return mirrorLoad(load, l, doc.Get("params")) })
	}).Edit("points", func(points *value) *value {
		return points.Map(func(point *value) *value {
			if !turns(m) {
				return point
			}
			return turnPlaces(point, l, doc.Get("params")).Edit("side", func(side *value) *value { return swapWords(side, "before", "after") })
		})
	})
}

// mirrorSlope leaves a vertical slope as it is, so that its displacement keeps its sign.
func mirrorSlope(angle *value) *value {
	if n, err := algebra.Parse(angle.Text, nil); err == nil && slices.Contains([]string{"90", "90 deg"}, strings.TrimPrefix(n.String(), "-")) {
		return angle
	}
	return opposite(angle)
}

func mirrorLoad(load *value, l *layout, params *value) *value {
	if axes := load.Get("axes"); axes != nil && strings.EqualFold(axes.Text, string(model.Local)) && !turns(l.Model) {
		return negate(load, "fy", "qy", "mz", "angle")
	}
	load = negate(load, "fx", "qx", "mz").Edit("angle", func(angle *value) *value {
		if degrees, err := strconv.ParseFloat(angle.Text, 64); err == nil {
			return angle.Spelled(strconv.FormatFloat(math.Remainder(180-degrees, 360), 'f', -1, 64))
		}
		return angle.Spelled("180 deg - " + grouped(angle.Text))
	})
	if !turns(l.Model) {
		return load
	}
	return turnPlaces(load, l, params)
}

// turnPlaces measures the distances of a load or a point from the other end of its element.
func turnPlaces(load *value, l *layout, params *value) *value {
	id := load.Get("element")
	if id == nil {
		return load
	}
	length := l.lengthOf(l.ElementNamed(strings.TrimSpace(id.Text)))
	intensity := func(q *value) *value {
		return eachString(reversed(q), func(s *value) string { return fromOtherEnd(s.Text, l.Abscissa(), length, params) })
	}
	turned := load.Without("from", "to").Edit("qx", intensity).Edit("qy", intensity)
	for _, swap := range [][2]string{{"at", "at"}, {"to", "from"}, {"from", "to"}} {
		distance := load.Get(swap[0])
		if distance == nil {
			continue
		}
		// A distance that cannot be read stays as it is, to be reported with the rest of the load.
		if n, err := algebra.Parse(distance.Text, func(name string) bool { return params.Get(name) != nil }); err == nil {
			distance = distance.Spelled(collect(algebra.Sub(length, n)).String())
		}
		turned = turned.With(distance.Named(swap[1]))
	}
	return turned
}

// lengthOf writes the length of an element as plainly as it can: a slope of 3a by 4a is 5a long.
func (l *layout) lengthOf(element int) *algebra.Node {
	var runs []*algebra.Node
	for _, d := range []model.Direction{model.AlongX, model.AlongY} {
		if run := l.Span(element, d); l.Eval(run) < 0 {
			runs = append(runs, collect(algebra.Neg(run)))
		} else if l.Eval(run) > 0 {
			runs = append(runs, collect(run))
		}
	}
	if len(runs) < 2 {
		return algebra.Add(runs...)
	}
	a, unit := splitNumber(runs[0])
	b, other := splitNumber(runs[1])
	if unit.String() != other.String() {
		return l.simplest(algebra.Call("sqrt", algebra.Add(algebra.Pow(runs[0], 2), algebra.Pow(runs[1], 2))))
	}
	square := a.Add(a.Mul(a, a), b.Mul(b, b))
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(square.Num()), new(big.Int).Sqrt(square.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(square) == 0 {
		return algebra.Mul(algebra.Num(root), unit)
	}
	return algebra.Mul(algebra.Call("sqrt", algebra.Num(square)), unit)
}

// simplest returns the closed form of a length if that has no root left, as when its ends are placed by
// a cosine and a sine. Otherwise it returns the length as it is.
func (l *layout) simplest(length *algebra.Node) *algebra.Node {
	values := map[string]float64{}
	for _, p := range l.Params {
		values[p.Name] = p.Value
	}
	exact, err := algebra.NewField(values).From(length, func(string) (algebra.Expr, bool) { return algebra.Expr{}, false })
	if err != nil || !strings.Contains(length.String(), "cos") || strings.Contains(exact.Node().String(), "sqrt") {
		return length
	}
	return exact.Node()
}

// fromOtherEnd puts length - x for x in an intensity.
func fromOtherEnd(text, x string, length *algebra.Node, params *value) string {
	n, err := algebra.Parse(text, func(name string) bool { return name == x || params.Get(name) != nil })
	turned := n.Replace(func(name string) *algebra.Node {
		if name != x || params.Get(x) != nil {
			return nil
		}
		return algebra.Sub(collect(length), algebra.Sym(x))
	})
	if err != nil || turned == n {
		return text
	}
	return turned.String()
}

// invertSection keeps the top of a section on the same face of its member, whose local +y is now on the other.
func invertSection(e *value, m *model.Model) *value {
	element := m.Elements[m.ElementNamed(e.Key)]
	if element.Section == nil {
		return e
	}
	inverted := &value{Kind: tomlfile.Bool, Key: "inverted", Line: e.Line, Text: strconv.FormatBool(!element.Inverted)}
	return asTable(e, "nodes").With(inverted)
}

func turnElement(e *value) *value {
	return reversed(e).Edit("nodes", reversed).Edit("hinges", func(hinges *value) *value { return swapWords(hinges, "start", "end") })
}

func swapWords(v *value, a, b string) *value {
	return eachString(v, func(s *value) string { return strings.NewReplacer(a, b, b, a).Replace(strings.ToLower(s.Text)) })
}

func reversed(v *value) *value {
	if !v.Is(tomlfile.Array) {
		return v
	}
	items := slices.Clone(v.Items)
	slices.Reverse(items)
	return v.Holding(items)
}

// negate changes the sign of those entries of a table.
func negate(v *value, keys ...string) *value {
	for _, key := range keys {
		v = v.Edit(key, opposite)
	}
	return v
}

func opposite(v *value) *value {
	text := strings.TrimSpace(v.Text)
	switch rest, negative := strings.CutPrefix(text, "-"); {
	case v.Is(tomlfile.Array):
		return v.Map(opposite)
	case text == "0":
		return v
	case strings.ContainsAny(rest, "+-−"):
		return v.Spelled("-(" + text + ")")
	case negative:
		return v.Spelled(rest)
	}
	return v.Spelled("-" + text)
}

// collect adds up the like terms of a sum, and leaves the terms themselves as they are written.
func collect(sum *algebra.Node) *algebra.Node {
	var terms []*algebra.Node
	factors := map[string]*big.Rat{}
	var add func(n *algebra.Node, factor *big.Rat)
	add = func(n *algebra.Node, factor *big.Rat) {
		number, rest := splitNumber(n)
		factor = number.Mul(number, factor)
		if rest.Op == algebra.OpAdd {
			for _, term := range rest.Args {
				add(term, factor)
			}
		} else if old := factors[rest.String()]; old != nil {
			old.Add(old, factor)
		} else {
			terms, factors[rest.String()] = append(terms, rest), factor
		}
	}
	add(sum, big.NewRat(1, 1))
	var positive, negative []*algebra.Node
	for _, term := range terms {
		factor := factors[term.String()]
		above, below := new(big.Rat).SetInt(factor.Num()), new(big.Rat).SetInt(factor.Denom())
		scaled := algebra.Div(algebra.Mul(algebra.Num(above.Abs(above)), term), algebra.Num(below))
		if size, _ := factor.Float64(); term.Op == algebra.OpNum || term.Op == algebra.OpUnit {
			scaled = algebra.Mul(algebra.Float(math.Abs(size)), term)
		}
		if factor.Sign() > 0 {
			positive = append(positive, scaled)
		} else {
			negative = append(negative, algebra.Neg(scaled))
		}
	}
	return algebra.Add(append(positive, negative...)...)
}

// splitNumber writes n as a rational number times the rest.
func splitNumber(n *algebra.Node) (*big.Rat, *algebra.Node) {
	number := big.NewRat(1, 1)
	switch n.Op {
	case algebra.OpNum:
		return number.Set(n.Rat), algebra.Int(1)
	case algebra.OpNeg:
		number, rest := splitNumber(n.Args[0])
		return number.Neg(number), rest
	case algebra.OpMul:
		var others []*algebra.Node
		for _, arg := range n.Args {
			factor, rest := splitNumber(arg)
			number, others = number.Mul(number, factor), append(others, rest)
		}
		return number, algebra.Mul(others...)
	case algebra.OpDiv:
		above, top := splitNumber(n.Args[0])
		if below, bottom := splitNumber(n.Args[1]); below.Sign() != 0 {
			return above.Quo(above, below), algebra.Div(top, bottom)
		}
	}
	return number, n
}
