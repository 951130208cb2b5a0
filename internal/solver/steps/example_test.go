package steps_test

import (
	"fmt"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// A spring k under a load P: its extension, then its energy.
func Example() {
	m := &model.Model{Params: []model.Param{{Name: "P", Value: 6}, {Name: "k", Value: 3}}}
	load, stiffness := algebra.Sym("P"), algebra.Sym("k")

	g := steps.New(m, &steps.Method{Name: "by hand"})
	u := g.Add(steps.Named("u").Is(algebra.Div(load, stiffness)))
	work := algebra.Mul(load, u.Ref())
	energy := g.Add(steps.Named("U").Is(algebra.Div(work, algebra.Int(2)), steps.Slipped("half", work)))

	v := g.Evaluate(m)
	exact, _ := v.Exact(energy)
	fmt.Println("right:", exact[0], "=", v.Value(energy))
	fmt.Println("from u = 5:", v.With("", steps.Given{"u": {5}}).Value(energy))
	fmt.Println("without the half:", v.With("half", nil).Value(energy))
	// Output:
	// right: P^2/(2*k) = 6
	// from u = 5: 15
	// without the half: 12
}
