package algebra_test

import (
	"fmt"
	"log"

	"github.com/gusset/gusset/solver/algebra"
)

// The first cell of the stiffness matrix of a bar from (0, 0) to (L, L).
func Example() {
	values := map[string]float64{"E": 210e9, "A": 4e-4, "L": 2}
	field := algebra.NewField(values)
	for _, text := range []string{"sqrt(L^2+L^2)", "L/sqrt(L^2+L^2)", "E*A/sqrt(L^2+L^2)*(L/sqrt(L^2+L^2))^2"} {
		formula, err := algebra.Parse(text, func(name string) bool { return values[name] != 0 })
		if err != nil {
			log.Fatal(err)
		}
		exact, err := field.From(formula, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(exact.Node())
	}
	// Output:
	// sqrt(2)*L
	// sqrt(2)/2
	// sqrt(2)*E*A/(4*L)
}

// A bar and a spring in series, pulled at the end of the spring.
func ExampleField_Solve() {
	values := map[string]float64{"E": 210e9, "A": 4e-4, "L": 2, "k": 5e6, "P": 50e3}
	field := algebra.NewField(values)
	exact := func(text string) algebra.Expr {
		formula, err := algebra.Parse(text, func(name string) bool { return values[name] != 0 })
		if err != nil {
			log.Fatal(err)
		}
		e, err := field.From(formula, nil)
		if err != nil {
			log.Fatal(err)
		}
		return e
	}
	u, err := field.Solve([][]algebra.Expr{
		{exact("E*A/L+k"), exact("-k")},
		{exact("-k"), exact("k")},
	}, []algebra.Expr{exact("0"), exact("P")})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(u[0].Node())
	fmt.Println(u[1].Node())
	// Output:
	// P*L/(E*A)
	// P*(E*A+k*L)/(k*E*A)
}
