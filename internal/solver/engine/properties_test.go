package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

var randomKinds = map[string]func(int) *model.Model{"axial": modeltest.Axial, "truss": modeltest.Truss, "beam": modeltest.Beam, "frame": modeltest.Frame, "space": modeltest.SpaceTruss}

// eachRandom runs check on seeded stable structures of the given kinds.
func eachRandom(t *testing.T, count int, kinds []string, check func(*testing.T, *model.Model)) {
	for _, kind := range kinds {
		stable, count := 0, count
		if kind == "space" { // each costs several plane ones
			count = max(count/4, 4)
		}
		for seed := range count {
			m := randomKinds[kind](seed)
			if _, err := crosscheck.Solve(m); errors.As(err, new(*crosscheck.MechanismError)) {
				continue
			}
			stable++
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) { check(t, m) })
		}
		if stable < count*2/3 {
			t.Errorf("only %d of %d %s models are stable", stable, count, kind)
		}
	}
}

var (
	planeKinds = []string{"axial", "truss", "beam", "frame"}
	allKinds   = append([]string{"space"}, planeKinds...)
)

func numerically(t *testing.T, m *model.Model) *steps.Values {
	t.Helper()
	v, err := RunNumeric(m, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func agree(t *testing.T, what string, got, want, scale float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-8*scale) {
		t.Errorf("%s = %g, want %g", what, got, want)
	}
}

func TestExactEqualsFloat(t *testing.T) {
	eachRandom(t, 16, allKinds, func(t *testing.T, m *model.Model) {
		reference, _ := crosscheck.Solve(m)
		asked := slices.DeleteFunc(reference.Names(), func(name string) bool { return !strings.ContainsAny(name[:1], "urR") })
		v, err := Run(m, "", asked)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range asked {
			q := v.Graph.Get(name)
			exact, closed := v.Exact(q)
			if !closed && m.Kind != model.Frame && !m.Kind.IsTruss() {
				t.Fatalf("%s has no closed form", name)
			}
			if want, _ := reference.Get(name); closed {
				agree(t, name, v.EvalWide(exact[0]), want[0], v.Scale(q, 0))
			}
		}
	})
}

// Every other route must lead to the right value when all before it is right, and every step
// must be worded in both languages.
func TestRoutesAndWording(t *testing.T) {
	eachRandom(t, 60, allKinds, func(t *testing.T, m *model.Model) { checkRoutesAndWording(t, numerically(t, m)) })
}

func checkRoutesAndWording(t *testing.T, v *steps.Values) {
	for _, q := range v.Graph.Quantities {
		for _, route := range q.Also {
			for i, cell := range route {
				agree(t, "another route to "+q.Name, v.Eval(cell), v.Of(q)[i], v.Scale(q, i))
			}
		}
	}
	for _, s := range v.Graph.Steps {
		for _, item := range s.Items(v) {
			if text, ok := item.(steps.Text); ok && (text.In(lang.French) == text.Key || text.In(lang.English) == text.Key) {
				t.Errorf("%s is not in the catalogues", text.Key)
			}
		}
	}
}

// The end forces of the members that meet at a node balance its loads and reactions.
func TestEveryNodeIsInEquilibrium(t *testing.T) {
	eachRandom(t, 40, planeKinds, func(t *testing.T, m *model.Model) {
		m.MemberLoads = slices.DeleteFunc(m.MemberLoads, func(l model.MemberLoad) bool {
			return m.Kind != model.Axial && m.Elements[l.Element].Type != model.Bending // fe has no room for these
		})
		v := numerically(t, m)
		value := func(name string) float64 {
			if q := v.Graph.Get(name); q != nil {
				return v.Value(q)
			}
			return 0
		}
		left := make([][3]float64, len(m.Nodes))
		for i, n := range m.Nodes {
			left[i] = [3]float64{value("Rx." + n.ID), value("Ry." + n.ID), value("Mz." + n.ID)}
		}
		for _, l := range m.NodalLoads {
			for d, load := range []*algebra.Node{l.Fx, l.Fy, l.Mz} {
				left[l.Node][d] += m.Eval(load)
			}
		}
		for _, e := range m.Elements {
			forces, c, s := v.Of(v.Graph.Get("fe."+e.ID)), value("c."+e.ID), value("s."+e.ID)
			each := len(forces) / len(e.Nodes)
			for end, n := range e.Nodes {
				var local [3]float64
				copy(local[1-each%2:], forces[end*each:(end+1)*each]) // a plain beam has no axial force
				left[n][0] -= c*local[0] - s*local[1]
				left[n][1] -= s*local[0] + c*local[1]
				left[n][2] -= local[2]
			}
		}
		for i, sums := range left {
			for d, sum := range sums {
				agree(t, fmt.Sprintf("sum %d at node %d", d, i+1), sum, 0, 100*m.Value("P"))
			}
		}
	})
}

// sameResults compares the displacements and reactions of m with those of a changed copy,
// whose results are turned back by the angle.
func sameResults(t *testing.T, m, changed *model.Model, angle float64) {
	t.Helper()
	before, after := numerically(t, m), numerically(t, changed)
	sin, cos := math.Sincos(angle)
	for _, q := range before.Graph.Quantities {
		prefix, id, _ := strings.Cut(q.Name, ".")
		got := func(prefix string) float64 { return after.Symbol(prefix + "." + id) }
		switch {
		case angle != 0 && (prefix == "ux" || prefix == "Rx"):
			agree(t, q.Name, cos*got(prefix)+sin*got(prefix[:1]+"y"), before.Value(q), before.Scale(q, 0))
		case angle != 0 && (prefix == "uy" || prefix == "Ry"):
			agree(t, q.Name, cos*got(prefix)-sin*got(prefix[:1]+"x"), before.Value(q), before.Scale(q, 0))
		case slices.Contains([]string{"ux", "uy", "rz", "ut", "Rx", "Ry", "Mz", "Rn", "U"}, prefix) || id == "" && strings.HasSuffix(prefix, "max"):
			agree(t, q.Name, after.Symbol(q.Name), before.Value(q), before.Scale(q, 0))
		}
	}
}

func copyOf(m *model.Model) *model.Model {
	c := *m
	c.Nodes, c.Elements, c.Supports = slices.Clone(m.Nodes), slices.Clone(m.Elements), slices.Clone(m.Supports)
	c.NodalLoads, c.MemberLoads = slices.Clone(m.NodalLoads), slices.Clone(m.MemberLoads)
	return &c
}

func lengthOf(m *model.Model, e model.Element) *algebra.Node {
	a, b := m.Nodes[e.Nodes[0]], m.Nodes[e.Nodes[1]]
	return algebra.Call("sqrt", algebra.Add(algebra.Pow(algebra.Sub(b.X, a.X), 2), algebra.Pow(algebra.Sub(b.Y, a.Y), 2)))
}

func TestReversingElementsChangesNothing(t *testing.T) {
	eachRandom(t, 30, []string{"beam", "frame"}, func(t *testing.T, m *model.Model) {
		r := copyOf(m)
		for i, e := range m.Elements {
			r.Elements[i].Nodes, r.Elements[i].Hinges = []int{e.Nodes[1], e.Nodes[0]}, [2]bool{e.Hinges[1], e.Hinges[0]}
		}
		for i, l := range m.MemberLoads {
			load, length := &r.MemberLoads[i], lengthOf(m, m.Elements[l.Element])
			flip := func(n *algebra.Node) *algebra.Node {
				if l.Axes == model.Local {
					return algebra.Neg(n)
				}
				return n
			}
			if l.At != nil {
				load.At, load.Fx, load.Fy = algebra.Sub(length, l.At), flip(l.Fx), flip(l.Fy)
			}
			if l.To != nil {
				load.From, load.To = algebra.Sub(length, l.To), algebra.Sub(length, l.From)
			}
			load.Qx, load.Qy = [2]*algebra.Node{flip(l.Qx[1]), flip(l.Qx[0])}, [2]*algebra.Node{flip(l.Qy[1]), flip(l.Qy[0])}
		}
		sameResults(t, m, r, 0)
	})
}

// The first element is cut at 5L/6 from its first node, which is past its point and partial loads.
func TestSplittingAnElementChangesNothing(t *testing.T) {
	eachRandom(t, 30, []string{"beam", "frame"}, func(t *testing.T, m *model.Model) {
		s, e := copyOf(m), m.Elements[0]
		share := algebra.Div(modeltest.Formula("5*L/6"), lengthOf(m, e))
		between := func(a, b *algebra.Node) *algebra.Node { return algebra.Add(a, algebra.Mul(share, algebra.Sub(b, a))) }
		from, to := m.Nodes[e.Nodes[0]], m.Nodes[e.Nodes[1]]
		s.Nodes = append(s.Nodes, model.Node{ID: "cut", X: between(from.X, to.X), Y: between(from.Y, to.Y)})
		rest := e
		rest.ID, rest.Nodes, rest.Hinges[0] = "rest", []int{len(m.Nodes), e.Nodes[1]}, false
		s.Elements[0].Nodes, s.Elements[0].Hinges[1] = []int{e.Nodes[0], len(m.Nodes)}, false
		s.Elements = append(s.Elements, rest)
		for i, l := range m.MemberLoads {
			if l.Element == 0 && l.At == nil && l.To == nil {
				first, second := &s.MemberLoads[i], l
				first.Qx[1], first.Qy[1] = between(l.Qx[0], l.Qx[1]), between(l.Qy[0], l.Qy[1])
				second.Element, second.Qx[0], second.Qy[0], second.Misfit = len(m.Elements), first.Qx[1], first.Qy[1], nil
				s.MemberLoads = append(s.MemberLoads, second)
			}
		}
		sameResults(t, m, s, 0)
	})
}

func TestResultsTurnWithTheModel(t *testing.T) {
	angle := modeltest.Formula("37 deg")
	cos, sin := algebra.Call("cos", angle), algebra.Call("sin", angle)
	turn := func(x, y **algebra.Node) {
		*x, *y = algebra.Sub(algebra.Mul(cos, *x), algebra.Mul(sin, *y)), algebra.Add(algebra.Mul(sin, *x), algebra.Mul(cos, *y))
	}
	eachRandom(t, 30, []string{"truss", "frame"}, func(t *testing.T, m *model.Model) {
		// Projected loads and unequal springs are tied to the global axes.
		m.MemberLoads = slices.DeleteFunc(m.MemberLoads, func(l model.MemberLoad) bool { return l.Axes == model.Projected })
		for i := range m.Supports {
			m.Supports[i].Ky = m.Supports[i].Kx
		}
		r := copyOf(m)
		for i := range r.Nodes {
			turn(&r.Nodes[i].X, &r.Nodes[i].Y)
		}
		for i := range r.Supports {
			r.Supports[i].Angle = algebra.Add(r.Supports[i].Angle, angle)
			turn(&r.Supports[i].Ux, &r.Supports[i].Uy)
		}
		for i := range r.NodalLoads {
			turn(&r.NodalLoads[i].Fx, &r.NodalLoads[i].Fy)
		}
		for i := range r.MemberLoads {
			if l := &r.MemberLoads[i]; l.Axes == model.Global {
				turn(&l.Fx, &l.Fy)
				turn(&l.Qx[0], &l.Qy[0])
				turn(&l.Qx[1], &l.Qy[1])
			}
		}
		sameResults(t, m, r, angle.Eval(nil))
	})
}

// A graph built for one quantity gives what the whole one does, and can be written out.
func TestEachQuantityCanBeAskedAlone(t *testing.T) {
	eachRandom(t, 6, allKinds, func(t *testing.T, m *model.Model) {
		whole, seen := numerically(t, m), map[string]bool{}
		for _, q := range slices.Backward(whole.Graph.Quantities) {
			prefix, _, _ := strings.Cut(q.Name, ".")
			if q.Hidden || seen[prefix] {
				continue
			}
			seen[prefix] = true
			ex, _, err := Options{Ask: []string{q.Name}, Numeric: true}.Worked(m, nil)
			if err != nil {
				t.Fatal(err)
			}
			box, part := ex.Boxes[0], ex.Correction()[0]
			for _, cells := range append(box.Quantity.Also, box.Quantity.Refs()) {
				for i, cell := range cells {
					agree(t, q.Name, box.Values.Eval(cell), whole.Of(q)[i], whole.Scale(q, i))
				}
			}
			var marks float64
			for i, share := range part.Marks(1.75) {
				if marks += share; share < 0 || len(part.Steps[i].Items()) == 0 {
					t.Errorf("%s: step %s is empty, or worth %g", q.Name, part.Steps[i].Title.Key, share)
				}
			}
			agree(t, "the marks of "+q.Name, marks, 1.75, 1)
		}
	})
}
