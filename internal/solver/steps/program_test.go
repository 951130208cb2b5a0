package steps

import (
	"math"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// Two springs k in series carry P at their end: u = (P/k, 2P/k), and U = P·u₂/2.
func TestProgram(t *testing.T) {
	g := New(&model.Model{Params: []model.Param{{Name: "k", Value: 3}, {Name: "P", Value: 6}}}, &Method{})
	k, load := algebra.Sym("k"), algebra.Sym("P")
	u := g.Solve(Quantity{Name: "u", Hidden: true},
		[]*algebra.Node{algebra.Mul(algebra.Int(2), k), algebra.Neg(k), algebra.Neg(k), k}, []*algebra.Node{algebra.Int(0), load})
	energy := g.Add(Quantity{Name: "energy", Hidden: true}.Is(algebra.Div(algebra.Mul(load, u.At(1)), algebra.Int(2))))

	p := NewProgram()
	result, end := p.Cell(g, energy, 0), p.Cell(g, u, 1)
	root := p.Formula(g, algebra.Call("sqrt", algebra.Mul(energy.Ref(), k)))
	p.Seal()
	const loadCell, stiffnessCell = 0, 1 // in the order in which the energy needs them
	run := p.Start(g.Model.Value)
	expect := func(what string, got, want float64) {
		t.Helper()
		if !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s is %g, not %g", what, got, want)
		}
	}
	expect("U", run.Worked(result), 12)
	expect("√(Uk)", run.Value(root), 6)
	run.Scale(stiffnessCell, 2)
	expect("U with 2k", run.Worked(result), 6)
	run.Pin(end, 5)
	expect("U from u₂ = 5", run.Worked(result), 15)
	expect("u₂ under its pin", run.Worked(end), 2)

	marks := make([]uint64, len(p.Cells))
	marks[result] = 1
	run.Reach(marks)
	if marks[loadCell] != 1 || marks[stiffnessCell] != 0 {
		t.Errorf("with u₂ pinned, P alone bears on U: got %v", marks)
	}
	run.Unpin()
	expect("U with no pin", run.Worked(result), 6)
}
