package crosscheck

import (
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// The section of every member that a test does not give another.
const (
	young, area, inertia = 200.0, 3.0, 5.0
	ea, ei               = young * area, young * inertia
)

func num(x float64) *algebra.Node { return algebra.Num(new(big.Rat).SetFloat64(x)) }

// draft builds a model. Nodes and elements are named 1, 2, ... in the order they are added.
type draft struct{ model.Model }

func newDraft(kind model.Kind, xy ...float64) *draft {
	d := &draft{model.Model{Kind: kind}}
	for i := 0; i < len(xy); i += 2 {
		d.Nodes = append(d.Nodes, model.Node{ID: strconv.Itoa(i/2 + 1), X: num(xy[i]), Y: num(xy[i+1])})
	}
	return d
}

func (d *draft) join(kind model.ElementType, nodes ...int) *draft {
	for i := range nodes {
		nodes[i]--
	}
	d.Elements = append(d.Elements, model.Element{ID: strconv.Itoa(len(d.Elements) + 1), Type: kind, Nodes: nodes,
		E: num(young), A: num(area), I: num(inertia), Expansion: num(1e-3)})
	return d
}

func (d *draft) last() *model.Element { return &d.Elements[len(d.Elements)-1] }

func (d *draft) bar(i, j int) *draft  { return d.join(model.Bar, i, j) }
func (d *draft) beam(i, j int) *draft { return d.join(model.Bending, i, j) }

func (d *draft) spring(i, j int, k float64) *draft {
	d.join(model.Spring, i, j).last().K = num(k)
	return d
}

func (d *draft) hinged(start, end bool) *draft {
	d.last().Hinges = [2]bool{start, end}
	return d
}

func (d *draft) on(node int, kind model.SupportType) *draft {
	return d.held(node, model.Support{Type: kind})
}

func (d *draft) held(node int, s model.Support) *draft {
	s.Node = node - 1
	d.Supports = append(d.Supports, s)
	return d
}

func (d *draft) force(node int, fx, fy, mz float64) *draft {
	d.NodalLoads = append(d.NodalLoads, model.NodalLoad{Node: node - 1, Fx: num(fx), Fy: num(fy), Mz: num(mz)})
	return d
}

func (d *draft) load(element int, l model.MemberLoad) *draft {
	l.Element = element - 1
	d.MemberLoads = append(d.MemberLoads, l)
	return d
}

func linear(start, end float64) [2]*algebra.Node { return [2]*algebra.Node{num(start), num(end)} }

func uniform(qy float64) model.MemberLoad { return model.MemberLoad{Qy: linear(qy, qy)} }

func mustSolve(t testing.TB, m *model.Model) *Result {
	t.Helper()
	r, err := Solve(m)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// values are expected cells by quantity; nil means that the quantity must not exist.
type values map[string][]float64

func (want values) check(t *testing.T, r *Result, tolerance float64) {
	t.Helper()
	for name, cells := range want {
		got, ok := r.Get(name)
		same := ok == (cells != nil) && len(got) == len(cells)
		for i := 0; same && i < len(cells); i++ {
			same = math.Abs(got[i]-cells[i]) <= tolerance*math.Abs(cells[i]) || cells[i] == 0 && math.Abs(got[i]) < 1e-11
		}
		if !same {
			t.Errorf("%s = %v, want %v", name, got, cells)
		}
	}
}
