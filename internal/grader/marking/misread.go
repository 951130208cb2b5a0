package marking

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// A localDatum is one property of one element or support, or one load.
type localDatum struct {
	factor  string   // the parameter that multiplies it in the freed model
	words   lang.Msg // as feedback names it
	isLoad  bool
	element string // the id of the one whose property it is
	// alike is the same for data that are written alike, such as the "2*A" of several bars.
	alike string
}

// freed returns m with each local datum multiplied by a parameter of its own, whose value is 1.
// Any method solves it as it solves m, and one of its data can then be altered alone.
func freed(m *model.Model) (*model.Model, []localDatum) {
	free := *m
	free.Blueprint, free.Params = "", slices.Clone(m.Params)
	free.Elements, free.Supports = slices.Clone(m.Elements), slices.Clone(m.Supports)
	free.NodalLoads, free.MemberLoads = slices.Clone(m.NodalLoads), slices.Clone(m.MemberLoads)
	var data []localDatum
	add := func(d localDatum, formulas ...**algebra.Node) {
		d.factor = "×" + strconv.Itoa(len(data))
		for _, f := range formulas {
			if !(*f).IsZero() {
				d.alike += (*f).String() + ";"
				*f = algebra.Mul(*f, algebra.Sym(d.factor))
			}
		}
		if d.alike != "" {
			data, free.Params = append(data, d), append(free.Params, model.Param{Name: d.factor, Value: 1})
		}
	}
	for i := range free.Elements {
		e := &free.Elements[i]
		property := func(symbol lang.Math, formula **algebra.Node) {
			add(localDatum{words: lang.M("marking.of_element", symbol, e.ID), element: e.ID}, formula)
		}
		property("E", &e.E)
		property("A", &e.A)
		property("I", &e.I)
		property("EA", &e.EA)
		property("EI", &e.EI)
		property("k", &e.K)
	}
	for i := range free.Supports {
		s := &free.Supports[i]
		id := m.Nodes[s.Node].ID
		for _, stiffness := range []**algebra.Node{&s.Kx, &s.Ky, &s.Kz, &s.Krz} {
			add(localDatum{words: lang.M("marking.spring_at", id)}, stiffness)
		}
		add(localDatum{words: lang.M("marking.settlement_at", id), isLoad: true}, &s.Ux, &s.Uy, &s.Uz, &s.Rz)
	}
	for i := range free.NodalLoads {
		l := &free.NodalLoads[i]
		for _, component := range []**algebra.Node{&l.Fx, &l.Fy, &l.Fz, &l.Mz, &l.Force} {
			add(localDatum{words: lang.M("marking.load_at", m.Nodes[l.Node].ID), isLoad: true}, component)
		}
	}
	for i := range free.MemberLoads {
		l := &free.MemberLoads[i]
		id := m.Elements[l.Element].ID
		parts := []**algebra.Node{&l.Fx, &l.Fy, &l.Mz, &l.Qx[0], &l.Qx[1], &l.Qy[0], &l.Qy[1], &l.DT, &l.Misfit}
		for _, curve := range []**model.Polynomial{&l.PolyX, &l.PolyY} {
			if *curve != nil {
				*curve = &model.Polynomial{Written: (*curve).Written, Terms: slices.Clone((*curve).Terms)}
				for term := range (*curve).Terms {
					parts = append(parts, &(*curve).Terms[term])
				}
			}
		}
		if l.Gradient != nil {
			l.Gradient = new(*l.Gradient)
			parts = append(parts, &l.Gradient.Top, &l.Gradient.Bottom)
		}
		add(localDatum{words: lang.M("marking.load_on", id), isLoad: true}, parts...)
	}
	return &free, data
}

// misreadings returns the structures that a student may have taken m for, where no factor turns the
// one into the other: a load that varies the other way round or is given in other axes, or no hinge.
func misreadings(m *model.Model) (others []*model.Model) {
	add := func(how string, change func(other *model.Model)) {
		other := *m
		other.Elements, other.MemberLoads = slices.Clone(m.Elements), slices.Clone(m.MemberLoads)
		if m.Blueprint != "" {
			other.Blueprint += " misread: " + how
		}
		change(&other)
		others = append(others, &other)
	}
	// A misreading of loads is made in each one that it applies to, and in all of them together.
	inLoads := func(how string, applies func(model.MemberLoad) bool, change func(*model.MemberLoad)) {
		var loads []int
		for i, l := range m.MemberLoads {
			if applies(l) {
				loads = append(loads, i)
				add(how+strconv.Itoa(i), func(other *model.Model) { change(&other.MemberLoads[i]) })
			}
		}
		if len(loads) > 1 {
			add(how, func(other *model.Model) {
				for _, i := range loads {
					change(&other.MemberLoads[i])
				}
			})
		}
	}
	inLoads("turned",
		func(l model.MemberLoad) bool {
			return m.Eval(l.Qx[0]) != m.Eval(l.Qx[1]) || m.Eval(l.Qy[0]) != m.Eval(l.Qy[1])
		},
		func(l *model.MemberLoad) { slices.Reverse(l.Qx[:]); slices.Reverse(l.Qy[:]) })
	for _, axes := range []model.Axes{model.Global, model.Local, model.Projected} {
		inLoads(string(axes),
			func(l model.MemberLoad) bool {
				return l.Spread() && l.Axes != axes && m.Kind == model.Frame && m.Eval(m.Span(l.Element, model.AlongY)) != 0
			},
			func(l *model.MemberLoad) { l.Axes = axes })
	}
	for i, e := range m.Elements {
		if e.Hinges != [2]bool{} {
			add("unhinged"+strconv.Itoa(i), func(other *model.Model) { other.Elements[i].Hinges = [2]bool{} })
		}
	}
	return others
}
