// Package solver solves a structure exactly, and poses its questions as an exercise.
//
// A [Model] comes from package templates, and an [Exercise] from [Pose] or from package generator.
// Values are in SI. The x axis points right and y up, moments and rotations are positive
// counter-clockwise, reactions act on the structure, and tension is positive.
//
// Here and in packages templates, generator and grader, a language is "en" or "fr" (empty for
// English), everything is safe for concurrent use, and no function panics.
package solver

import (
	"slices"

	"github.com/gusset/gusset/internal/app/facade"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Model is one structure, with a value for each of its parameters.
type Model facade.Model

// Options say how to solve. The zero Options give all that the default method yields.
type Options struct {
	Method  string   // such as "stiffness", "joints" or "castigliano"
	Ask     []string // the quantities wanted, such as "uy.2" or "Kr"
	Numeric bool     // work out no closed form
}

// Result is a solved quantity. Its cells run row by row.
type Result struct {
	Name string
	// Rows and Cols are 0 for a single value; only Cols is 0 for a vector.
	Rows, Cols int
	Exact      []string  // such as "sqrt(2)*P*L/(E*A)"; nil where there is no closed form
	Values     []float64 // nil where a symbol has no value
	Unit       string    // of Values; "SI" where the cells differ in dimension
	Choice     []string  // the right names, where the answer is a name such as a bar's
}

// Solve returns the results of a model by name. Each has been checked against an independent
// solution in floating point.
func Solve(m *Model, o Options) (results map[string]Result, err error) {
	defer facade.Guard(&err)
	model, err := (*facade.Model)(m).Get()
	if err != nil {
		return nil, err
	}
	listing, err := engine.List(model, engine.Options{Method: o.Method, Ask: append([]string(nil), o.Ask...), Numeric: o.Numeric})
	if err != nil {
		return nil, err
	}
	results = make(map[string]Result, len(listing.Results))
	for _, r := range listing.Results {
		results[r.Name] = Result{r.Name, r.Rows, r.Cols, r.Exact, slices.Clone(r.Values), r.Unit, slices.Clone(r.Choice)}
	}
	return results, nil
}

// Explain words an error of this module in a language; its Error method speaks English.
func Explain(err error, language string) string {
	if err == nil {
		return ""
	}
	l, _ := facade.Language(language)
	return lang.Explain(err, l)
}
