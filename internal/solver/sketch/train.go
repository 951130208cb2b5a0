package sketch

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// Train is a straight beam, with axles on it or an influence line under it, or both. Each X is an
// abscissa of the model.
type Train struct {
	Model    *model.Model
	Axles    []Mark  // downward forces; their Y is not used
	Line     []Point // from left to right; a jump repeats X
	Notes    []Mark  // ordinates of the line
	Sections []Mark  // those that the model does not name
	Measures []Measure
}

// Measure is a labelled distance between two abscissas.
type Measure struct {
	From, To float64
	Label    lang.Math
}

func (Train) sketch() {}
