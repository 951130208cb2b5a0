package modeltest

import (
	"fmt"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// Taught returns a beam for an even seed and a frame for an odd one, as courses set them: determinate or
// not, with hinges, overhangs, sloping, rigid and inextensible members, props and springs, every kind of
// load, a point on each bar and beam, and either sign of V. Rigid parts may leave some forces open, or be
// unable to follow a settlement.
func Taught(seed int) *model.Model {
	k := newMaker(seed, []model.Kind{model.Beam, model.Frame}[seed%2])
	if k.m.Kind == model.Beam {
		k.spans()
	} else {
		k.bent()
	}
	k.materials()
	k.load()
	k.curvedLoads()
	k.points()
	k.m.Convention.CounterShear = k.oneIn(3)
	return k.m
}

func pickOf[T any](k maker, among ...T) T { return among[k.IntN(len(among))] }

func (k maker) spans() {
	k.support(k.node(0, 0), pickOf(k, model.Pin, model.Fixed), 0)
	count := 1 + k.IntN(3)
	for i, x := 1, 0; i <= count; i++ {
		x += 1 + k.IntN(2)
		k.element(model.Bending, i-1, k.node(x, 0))
		if i == 1 || !k.oneIn(3) {
			k.support(i, pickOf(k, model.Roller, model.Roller, model.Roller, model.Fixed, model.Elastic), 0)
		}
		k.m.Elements[i-1].Hinges = [2]bool{k.oneIn(8), k.oneIn(8)}
	}
	if k.oneIn(4) {
		k.m.Nodes = append(k.m.Nodes, model.Node{ID: "top", X: k.m.Nodes[count].X, Y: Formula("L")})
		k.element(pickOf(k, model.Bar, model.Spring), count, count+1)
		k.support(count+1, model.Pin)
	}
}

// bent makes a portal, an L or a T, whose legs may slope.
func (k maker) bent() {
	k.node(0, 0)
	k.node(pickOf(k, 0, 0, 3), 4)
	k.node(6, 4)
	k.element(model.Bending, 0, 1)
	k.element(model.Bending, 1, 2)
	k.support(0, pickOf(k, model.Pin, model.Fixed))
	far := 2
	switch k.IntN(4) {
	case 0, 1:
		far = k.node(6, pickOf(k, 0, 1))
		k.element(model.Bending, 2, far)
	case 2:
		k.element(model.Bending, k.node(-3, 4), 1)
		k.support(3, pickOf(k, model.Pin, model.Roller), 0)
	}
	k.support(far, pickOf(k, model.Pin, model.Fixed, model.Roller, model.Roller), 0, 0, 45)
	k.m.Elements[1].Hinges = [2]bool{k.oneIn(6), k.oneIn(6)}
	if k.oneIn(4) {
		k.element(pickOf(k, model.Bar, model.Spring), 0, 2)
	}
}

func (k maker) materials() {
	inextensible := k.m.Kind == model.Frame && k.oneIn(2)
	for i := range k.m.Elements {
		e := &k.m.Elements[i]
		if e.Type == model.Spring {
			continue
		}
		if k.oneIn(2) {
			e.EA, e.EI, e.E, e.A, e.I = e.AxialRigidity(), Formula("%d*E*I", 1+k.IntN(2)), nil, nil, nil
		}
		e.Rigid, e.Depth = k.oneIn(7), Formula("L/5")
		stretches := e.Type == model.Bar || k.m.Kind == model.Frame
		e.Inextensible = stretches && (e.Rigid || inextensible && e.Type == model.Bending)
	}
}

// curvedLoads adds polynomial loads and gradients, and takes the heat off rigid members.
func (k maker) curvedLoads() {
	m := k.m
	m.MemberLoads = slices.DeleteFunc(m.MemberLoads, func(l model.MemberLoad) bool { return l.DT != nil && m.Elements[l.Element].Rigid })
	for i, e := range m.Elements {
		if e.Type == model.Bending && !e.Rigid && k.oneIn(5) {
			m.MemberLoads = append(m.MemberLoads, model.MemberLoad{Element: i, Gradient: &model.Gradient{Top: k.some("10"), Bottom: k.some("7")}})
		}
		if e.Type != model.Bending || !k.oneIn(4) {
			continue
		}
		curve := &model.Polynomial{}
		for power := range 3 + k.IntN(3) {
			term := algebra.Int(0)
			if power == 2 || k.oneIn(2) {
				term = algebra.Div(k.some("P/L"), algebra.Pow(m.Length(i), power))
			}
			curve.Terms, curve.Written = append(curve.Terms, term), algebra.Add(curve.Written, algebra.Mul(term, algebra.Pow(algebra.Sym("x"), power)))
		}
		l := model.MemberLoad{Element: i, Axes: pickOf(k, model.Global, model.Local, model.Projected), PolyY: curve}
		if k.oneIn(3) {
			l.From = Formula("L/2")
		}
		m.MemberLoads = append(m.MemberLoads, l)
	}
}

// points puts one on each member: anywhere, at an end, or where a point load may be.
func (k maker) points() {
	for i, e := range k.m.Elements {
		if e.Type == model.Spring {
			continue
		}
		p := model.Point{ID: fmt.Sprint("P", i+1), Element: i, At: algebra.Mul(algebra.Frac(k.IntN(12), 11), k.m.Length(i))}
		if k.oneIn(3) {
			p.At, p.Side = Formula("L/3"), pickOf(k, model.Before, model.After)
		}
		k.m.Points = append(k.m.Points, p)
	}
}
