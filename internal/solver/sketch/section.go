package sketch

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// Parts is a dimensioned cross-section with its parts numbered, its centroid and the axes through it.
type Parts struct {
	Model   *model.Model
	Section *model.Section
}

// Stresses is the normal stress over the depth of a section. Its arrays hold the top fibre, then the bottom one.
type Stresses struct {
	Model   *model.Model
	Section *model.Section
	Values  [2]float64
	Labels  [2]lang.Math
}

// Strut is the buckled shape of a strut whose ends give it one of the Euler factors.
type Strut struct{ Factor float64 }

// EulerFactors are the effective-length factors of the four usual struts: fixed at both ends, fixed and
// pinned, pinned at both ends, fixed and free.
var EulerFactors = []float64{0.5, 0.7, 1, 2}

func (Parts) sketch()    {}
func (Stresses) sketch() {}
func (Strut) sketch()    {}
