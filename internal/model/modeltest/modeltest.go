// Package modeltest makes seeded random structures for the property tests of the methods. Some of
// them are mechanisms, which a test must pass over.
package modeltest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// maker builds seeded random structures on a grid of step L, with every feature of a kind.
type maker struct {
	*rand.Rand
	m *model.Model
}

func newMaker(seed int, kind model.Kind) maker {
	param := func(name string, value float64, unit string) model.Param {
		return model.Param{Name: name, Value: value, Unit: units.Must(unit)}
	}
	return maker{rand.New(rand.NewPCG(uint64(seed), 7)), &model.Model{Kind: kind, Params: []model.Param{
		param("L", 2, "m"), param("E", 2.1e11, "GPa"), param("A", 4e-3, "mm^2"), param("I", 8e-5, "cm^4"), param("P", 5e4, "kN"),
	}}}
}

// Formula reads one whose symbols are capital letters. It panics on a fault.
func Formula(format string, args ...any) *algebra.Node {
	n, err := algebra.Parse(fmt.Sprintf(format, args...), func(name string) bool { return len(name) == 1 && name < "a" })
	if err != nil {
		panic(err)
	}
	return n
}

func (k maker) oneIn(n int) bool { return k.IntN(n) == 0 }

// some returns a small multiple of a formula, of either sign.
func (k maker) some(of string) *algebra.Node {
	return Formula("%d*%s", []int{-3, -2, -1, 1, 2}[k.IntN(5)], of)
}

func (k maker) node(x, y int) int {
	k.m.Nodes = append(k.m.Nodes, model.Node{ID: fmt.Sprint(len(k.m.Nodes) + 1), X: Formula("%d*L", x), Y: Formula("%d*L", y)})
	return len(k.m.Nodes) - 1
}

func (k maker) element(kind model.ElementType, nodes ...int) {
	if k.oneIn(3) {
		slices.Reverse(nodes)
	}
	e := model.Element{ID: fmt.Sprint(len(k.m.Elements) + 1), Type: kind, Nodes: nodes, Expansion: Formula("1/100000")}
	if kind == model.Spring {
		e.K = Formula("E*A/(%d*L)", 1+k.IntN(3))
	} else {
		e.E, e.A, e.I = Formula("E"), Formula("%d*A", 1+k.IntN(2)), Formula("I")
	}
	k.m.Elements = append(k.m.Elements, e)
}

func (k maker) support(node int, kind model.SupportType, slopes ...int) {
	s := model.Support{Node: node, Type: kind}
	if s.Slides() {
		s.Angle = Formula("%d deg", slopes[k.IntN(len(slopes))])
	}
	if kind == model.Elastic || k.oneIn(6) {
		s.Kx, s.Ky, s.Krz = Formula("E*A/L"), Formula("E*I/L^3"), Formula("E*I/L")
	}
	if k.oneIn(4) {
		s.Ux, s.Uy, s.Rz = k.some("L/1000"), k.some("L/1000"), k.some("1/1000")
	}
	k.m.Supports = append(k.m.Supports, s)
}

// load puts forces on nodes and every kind of load on members.
func (k maker) load() {
	m, rotates := k.m, k.m.Rotating()
	x := func(of string) *algebra.Node {
		if m.Kind == model.Beam {
			return nil
		}
		return k.some(of)
	}
	y := func(of string) *algebra.Node {
		if m.Kind == model.Axial {
			return nil
		}
		return k.some(of)
	}
	for n := range m.Nodes {
		if n == 1 || k.oneIn(2) {
			l := model.NodalLoad{Node: n, Fx: x("P"), Fy: y("P")}
			if rotates[n] {
				l.Mz = k.some("P*L")
			}
			m.NodalLoads = append(m.NodalLoads, l)
		}
	}
	for i, e := range m.Elements {
		l := model.MemberLoad{Element: i, Axes: []model.Axes{model.Global, model.Local, model.Projected}[k.IntN(3)]}
		switch choice := k.IntN(7); {
		case e.Type == model.Spring || choice > 4:
			continue
		case choice == 0:
			l.At, l.Fx, l.Fy = Formula("L/3"), x("P"), y("P")
			if e.Type == model.Bending {
				l.Mz = k.some("P*L")
			}
		case choice == 1:
			qx, qy := x("P/L"), y("P/L")
			l.Qx, l.Qy = [2]*algebra.Node{qx, qx}, [2]*algebra.Node{qy, qy}
		case choice == 4:
			l.DT, l.Misfit = k.some("20"), k.some("L/1000")
		default:
			l.Qx, l.Qy = [2]*algebra.Node{x("P/L"), x("P/L")}, [2]*algebra.Node{y("P/L"), y("P/L")}
			if choice == 3 {
				l.From, l.To = Formula("L/4"), Formula("2*L/3")
			}
		}
		m.MemberLoads = append(m.MemberLoads, l)
	}
}

// Axial returns a chain of springs and bars.
func Axial(seed int) *model.Model {
	k := newMaker(seed, model.Axial)
	last := k.node(0, 0)
	for x := 2; x <= 6; x += 2 {
		if k.oneIn(3) {
			middle, next := k.node(x-1, 0), k.node(x, 0)
			k.element(model.Bar3, last, middle, next)
			last = next
			continue
		}
		next := k.node(x, 0)
		for range 1 + k.IntN(2) {
			k.element([]model.ElementType{model.Spring, model.Bar}[k.IntN(2)], last, next)
		}
		last = next
	}
	k.support(0, model.Fixed)
	k.support(last, []model.SupportType{model.Fixed, model.Elastic, model.Roller}[k.IntN(3)], 0)
	k.load()
	return k.m
}

// Truss returns a strip of triangles.
func Truss(seed int) *model.Model {
	k := newMaker(seed, model.Truss)
	k.node(0, 0)
	for i := 1; i < 3+k.IntN(3); i++ {
		k.node(i, i%2*(1+k.IntN(2)))
		for back := 1; back <= min(i, 2); back++ {
			k.element([]model.ElementType{model.Spring, model.Bar, model.Bar, model.Bar}[k.IntN(4)], i-back, i)
		}
	}
	k.support(0, model.Pin)
	k.support(len(k.m.Nodes)-1, []model.SupportType{model.Pin, model.Roller, model.Roller, model.Elastic}[k.IntN(4)], 0, 30, -45, 180, -60)
	k.load()
	return k.m
}

// Beam returns a continuous beam, fixed at one end.
func Beam(seed int) *model.Model {
	k := newMaker(seed, model.Beam)
	k.support(k.node(0, 0), model.Fixed)
	for i, x := 1, 0; i < 2+k.IntN(3); i++ {
		x += 1 + k.IntN(2)
		k.element(model.Bending, i-1, k.node(x, 0))
		kind := []model.SupportType{model.Pin, model.Roller, model.Fixed, model.Elastic}[k.IntN(4)]
		k.support(i, kind, 0)
		k.m.Elements[i-1].Hinges = [2]bool{k.oneIn(4), k.oneIn(4)}
	}
	k.load()
	return k.m
}

// Frame returns two beams, fixed at one end, and perhaps a prop.
func Frame(seed int) *model.Model {
	k := newMaker(seed, model.Frame)
	k.node(0, 0)
	k.node(k.IntN(2), 1)
	k.node(3, 1+k.IntN(2))
	k.element(model.Bending, 0, 1)
	k.element(model.Bending, 1, 2)
	k.m.Elements[1].Hinges = [2]bool{k.oneIn(4), k.oneIn(4)}
	k.support(0, model.Fixed)
	k.support(2, []model.SupportType{model.Pin, model.Fixed, model.Roller, model.Guided}[k.IntN(4)], 0, 45, -30)
	if k.oneIn(3) {
		k.element([]model.ElementType{model.Spring, model.Bar}[k.IntN(2)], 1, k.node(2, 0))
		k.support(3, model.Pin)
	}
	k.load()
	return k.m
}

// SpaceTruss returns a truss in which each joint hangs on three or four earlier ones. It stands either on
// three pins, or on a triangle of bars held by six restraints.
func SpaceTruss(seed int) *model.Model {
	k := newMaker(seed, model.SpaceTruss)
	place := func(x, y, z int) { k.m.Nodes[k.node(x, y)].Z = Formula("%d*L", z) }
	bar := func(from, to int) {
		k.element([]model.ElementType{model.Spring, model.Bar, model.Bar, model.Bar, model.Bar}[k.IntN(5)], from, to)
	}
	place(0, 0, 0)
	place(3, k.IntN(2), 0)
	place(k.IntN(3), 3, -k.IntN(2))
	k.m.Supports = []model.Support{{Node: 0, Type: model.Pin}, {Node: 1, Type: model.Pin}, {Node: 2, Type: model.Pin}}
	if k.oneIn(2) {
		for n := range 3 {
			bar(n, (n+1)%3)
		}
		k.m.Supports[1] = model.Support{Node: 1, Type: model.Links, Linked: [3]bool{false, true, true}}
		k.m.Supports[2] = model.Support{Node: 2, Type: model.Links, Linked: [3]bool{false, false, true}}
		if k.oneIn(3) {
			k.m.Supports[2] = model.Support{Node: 2, Type: model.Elastic, Kz: Formula("E*A/L")}
		}
	}
	if k.oneIn(3) {
		k.m.Supports[k.IntN(3)].Uz = k.some("L/1000")
	}
	for n := range 1 + k.IntN(3) {
		place(k.IntN(4), k.IntN(4), 2*n+2)
		for _, other := range k.Perm(n + 3)[:min(n+3, 3+k.IntN(3)/2)] {
			bar(other, n+3)
		}
		load := model.NodalLoad{Node: n + 3, Fx: k.some("P"), Fy: k.some("P"), Fz: k.some("P")}
		if k.oneIn(3) {
			load.Fx, load.Fy = nil, nil
		}
		if n == 0 || !k.oneIn(3) {
			k.m.NodalLoads = append(k.m.NodalLoads, load)
		}
	}
	if i := k.IntN(len(k.m.Elements)); k.m.Elements[i].Type == model.Bar && k.oneIn(2) {
		k.m.MemberLoads = []model.MemberLoad{{Element: i, Axes: model.Global, DT: k.some("20"), Misfit: k.some("L/1000")}}
	}
	return k.m
}
