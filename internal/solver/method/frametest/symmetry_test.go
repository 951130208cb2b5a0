package frametest

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// doubled returns a structure joined to its mirror image, about the vertical through its rightmost node.
func doubled(half *model.Model) *model.Model {
	m, minus := *half, func(n *algebra.Node) *algebra.Node { return algebra.Neg(algebra.Add(n)) }
	m.Blueprint += "doubled"
	axis := slices.MaxFunc(m.Nodes, func(a, b model.Node) int { return cmp.Compare(m.Eval(a.X), m.Eval(b.X)) }).X
	var nodes, elements []int // the image of each
	for i, n := range half.Nodes {
		nodes = append(nodes, i)
		if m.Eval(algebra.Sub(axis, n.X)) != 0 {
			nodes[i] = len(m.Nodes)
			m.Nodes = append(slices.Clip(m.Nodes), model.Node{ID: id(len(m.Nodes)), X: algebra.Sub(algebra.Add(axis, axis), n.X), Y: n.Y})
		}
	}
	for i, e := range half.Elements {
		elements = append(elements, i)
		if ends := []int{nodes[e.Nodes[0]], nodes[e.Nodes[1]]}; !slices.Equal(ends, e.Nodes) {
			elements[i], e.ID, e.Nodes = len(m.Elements), e.ID+"m", ends
			m.Elements = append(slices.Clip(m.Elements), e)
		}
	}
	m.Supports = slices.Clone(m.Supports)
	for i, s := range half.Supports {
		if nodes[s.Node] == s.Node {
			m.Supports[i].Angle = nil
			continue
		}
		s.Node, s.Angle = nodes[s.Node], minus(s.Angle)
		m.Supports = append(m.Supports, s)
	}
	for _, l := range half.NodalLoads {
		m.NodalLoads = append(slices.Clip(m.NodalLoads), model.NodalLoad{Node: nodes[l.Node], Fx: minus(l.Fx), Fy: l.Fy, Mz: minus(l.Mz)})
	}
	for _, l := range half.MemberLoads {
		l.Element, l.Mz = elements[l.Element], minus(l.Mz)
		if l.Axes == model.Local {
			l.Fy, l.Qy = minus(l.Fy), [2]*algebra.Node{minus(l.Qy[0]), minus(l.Qy[1])}
		} else {
			l.Fx, l.Qx = minus(l.Fx), [2]*algebra.Node{minus(l.Qx[0]), minus(l.Qx[1])}
		}
		if l.Gradient != nil {
			l.Gradient = &model.Gradient{Top: l.Gradient.Bottom, Bottom: l.Gradient.Top}
		}
		m.MemberLoads = append(slices.Clip(m.MemberLoads), l)
	}
	for _, p := range half.Points {
		p.ID, p.Element = p.ID+"m", elements[p.Element]
		m.Points = append(slices.Clip(m.Points), p)
	}
	return &m
}

// The engine holds every result, on both halves, to the floating-point solver.
func TestOneHalfOfASymmetricStructureIsSolved(t *testing.T) {
	halved := map[string]int{}
	for seed := range 2 * *seeds {
		src, half, _ := random(t, seed/2, seed%4 == 3)
		m := doubled(half)
		reference, err := crosscheck.Solve(m)
		if err != nil || len(m.Elements) > 6 {
			continue
		}
		for _, name := range []string{"integration", "three-moment", "slope-deflection"} {
			if !slices.Contains(engine.Methods(m), name) {
				continue
			}
			v, err := engine.RunNumeric(m, name, owed(m, engine.MethodNamed(name), reference))
			if err != nil {
				t.Errorf("seed %d, by %s: %v\nIts left half is\n%s", seed, name, err, src)
				continue
			}
			if slices.ContainsFunc(v.Graph.Steps, func(s *steps.Step) bool {
				opens := slices.Contains([]string{"elastic.integration", "spans.support_moments", "spans.unknowns"}, s.Title.Key)
				return opens && strings.Contains(written(s.Items(v), lang.English), "symmetric")
			}) {
				halved[name]++
			}
		}
	}
	if len(halved) < 3 {
		t.Errorf("symmetry was used only in %v", halved)
	}
	t.Log(halved)
}

// Equal values make no symmetry, since a closed form must hold for others too.
func TestSymmetryIsThatOfTheFormulas(t *testing.T) {
	for edit, want := range map[string]bool{`qy = "-w"`: true, `qy = ["-w", "-2*w"]`: false, `qy = "-w"` + "\n[[loads]]\nelement = \"AB\"\nqy = \"u - w\"": false} {
		_, m := open(t, "four-equal-spans", `qy = "-w"`, edit, `w = { unit = "kN/m" }`, "w = \"3 kN/m\"\nu = \"3 kN/m\"")
		w, err := frame.Start(steps.New(m, &steps.Method{}), nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := w.Symmetry() != nil; got != want {
			t.Errorf("with %s, symmetry is %v", edit, got)
		}
	}
}
