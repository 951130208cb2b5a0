package engine

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/method/energy"
	"github.com/gusset/gusset/internal/solver/method/oscillator"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/method/stiffness"
	"github.com/gusset/gusset/internal/solver/method/strength"
	"github.com/gusset/gusset/internal/solver/steps"
)

// methods lists every method. A model's default is the first that applies.
var methods = []*steps.Method{
	stiffness.Method, oscillator.Method,
	statics.ByJoints, statics.BySections,
	energy.ByCastigliano, energy.ByUnitLoad, energy.ByMenabrea,
}

// MethodNamed returns the method of that name, or nil.
func MethodNamed(name string) *steps.Method {
	for _, method := range methods {
		if method.Name == name {
			return method
		}
	}
	return nil
}

// extension derives further quantities from those of any method.
type extension struct {
	// needs returns the quantities that the method must yield for it, given those asked.
	needs func(m *model.Model, asked []string) []string
	build func(g *steps.Graph, asked []string) error
}

// extensions are built after the method, in this order.
var extensions = []extension{
	{strength.Needs, strength.Build},
	{definedNeeds, buildDefined},
}
