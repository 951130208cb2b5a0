package crosscheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// Solution is what a method has found, with the choices on which the meaning of its results rests.
type Solution struct {
	// Claim returns the method's cells for a quantity, or nil. Where several values are right, or
	// where a value is tested by putting it back into the model, the check starts from these.
	Claim      func(name string) []float64
	Redundants []string // the forces that it released, in the order of their numbers
	X          float64  // the coordinate at which it evaluates shape functions
	// Places returns where a part of a function or of a diagram is claimed to hold, or nil.
	Places func(name string) []Place
}

// Place is a distance X from the first node of a member, in the polynomial that holds between two others.
// X need not lie between them.
type Place struct {
	Element     int
	From, To, X float64
}

// Value is what a quantity should be.
type Value struct {
	Cells []float64 // row by row; NaN where a claim fails its test and no right value is known
	Scale float64   // the size of the terms that went into it, against which a zero is judged; or 0
	// Undetermined, if set, lists the rigid or inextensible members whose forces the model leaves open,
	// and on which the quantity depends. Cells is then only one of its possible values.
	Undetermined lang.List
}

func number(x, scale float64) Value { return Value{Cells: scalar(x), Scale: scale} }

// Checker gives the right values of the quantities of one Solution. It is not safe for concurrent use.
type Checker struct {
	*Result
	solution      Solution
	released      *released  // built when first needed
	vibration     *vibration // likewise
	flexibilities *mat.Dense // likewise, for a beam or a frame
}

// Checking returns a Checker for a method's solution of the same model.
func (r *Result) Checking(solution Solution) *Checker { return &Checker{Result: r, solution: solution} }

// Expect returns the right value of a quantity. It has no cells if the table of quantities gives
// a reason not to check that kind. Any other quantity that cannot be checked is an error.
func (c *Checker) Expect(name string) (Value, error) {
	if i := slices.IndexFunc(c.model.Defined, func(d model.Formula) bool { return d.Name == name }); i >= 0 {
		return c.defined(c.model.Defined[i])
	}
	value := c.solved.expect(name, c)
	if value.Cells == nil && quantity.Parse(name).Unchecked == "" {
		return value, lang.M("crosscheck.unchecked", name)
	}
	return value, nil
}

// defined evaluates one of the teacher's own formulas on this solver's results.
func (c *Checker) defined(d model.Formula) (Value, error) {
	var failure error
	var undetermined lang.List
	x := d.Expr.Eval(func(name string) float64 {
		if param := c.model.Value(name); !math.IsNaN(param) {
			return param
		}
		value, err := c.Expect(name)
		switch {
		case err != nil:
			failure = err
			return math.NaN()
		case value.Cells == nil:
			return c.claim(name)
		case value.Undetermined != nil:
			undetermined = value.Undetermined
		}
		return value.Cells[0]
	})
	return Value{Cells: scalar(x), Undetermined: undetermined}, failure
}

// claim returns the method's value of a scalar, or NaN if it has none.
func (c *Checker) claim(name string) float64 {
	if cells := c.solution.Claim(name); len(cells) == 1 {
		return cells[0]
	}
	return math.NaN()
}

func (s subject) claim() float64 { return s.checker.claim(s.name.String()) }

// nearest returns the one of several right values that is closest to a claim, or NaN if there is none.
func nearest(claim float64, right []float64) float64 {
	best := math.NaN()
	for _, x := range right {
		if math.IsNaN(best) || math.Abs(x-claim) < math.Abs(best-claim) {
			best = x
		}
	}
	return best
}
