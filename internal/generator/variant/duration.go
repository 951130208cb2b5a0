package variant

import (
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
)

// The pace of a prepared student with a calculator, in minutes. It is a rule of thumb: it was set so
// that three exercises of the usual size fill an exam of an hour and a half, and not by timing students.
const (
	minutesToRead    = 3.0  // the statement and the figure
	minutesAResult   = 0.35 // to recall its rule and write it down
	minutesAnAnswer  = 1.0  // to convert it, check it and copy it into its box
	minutesATerm     = 0.04 // for each symbol, number or sign of a formula
	mostMinutesAStep = 4.0  // a large matrix repeats a few values
)

// Minutes estimates how long an exercise takes, from the results that its answers rest on.
func Minutes(ex *engine.Exercise) float64 {
	minutes := minutesToRead + minutesAnAnswer*float64(len(ex.Boxes))
	for _, q := range workedResults(ex) {
		terms := 0
		for _, cell := range q.Cells {
			terms += sizeOf(cell)
		}
		minutes += min(minutesATerm*float64(terms), mostMinutesAStep)
		if !q.Hidden {
			minutes += minutesAResult
		}
	}
	return minutes
}

// workedResults returns the answers and all that they rest on, in no particular order.
func workedResults(ex *engine.Exercise) []*steps.Quantity {
	asked := map[*steps.Graph][]*steps.Quantity{}
	for _, b := range ex.Boxes {
		if b.Values != nil {
			asked[b.Values.Graph] = append(asked[b.Values.Graph], b.Quantity)
		}
	}
	var results []*steps.Quantity
	for graph, quantities := range asked {
		results = append(results, graph.Needs(quantities...)...)
	}
	return results
}

// FamilyMinutes estimates how long a family's exercise takes, as the mean of a few variants.
func FamilyMinutes(f *spec.Family) (float64, error) {
	const variants = 5
	g, err := NewGenerator(f, 0)
	if err != nil {
		return 0, err
	}
	var sum float64
	_, err = g.Sample("duration", variants, func(v *Variant) error {
		sum += Minutes(v.Exercise)
		return nil
	})
	return sum / variants, err
}
