package engine

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/elastic"
	"github.com/gusset/gusset/internal/solver/method/energy"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/method/inspect"
	"github.com/gusset/gusset/internal/solver/method/oscillator"
	"github.com/gusset/gusset/internal/solver/method/spans"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/method/stiffness"
	"github.com/gusset/gusset/internal/solver/method/strength"
	"github.com/gusset/gusset/internal/solver/steps"
)

// methods lists every method. A model's default is the first that applies.
var methods = []*steps.Method{
	stiffness.Method, oscillator.Method,
	statics.ByJoints, statics.BySections, frame.ByEquilibrium,
	withBending(energy.ByCastigliano, flexure.Applies, flexure.Castigliano),
	withBending(energy.ByUnitLoad, flexure.Applies, flexure.UnitLoad),
	withBending(energy.ByMenabrea, flexure.Indeterminate, flexure.UnitLoad),
	elastic.ByIntegration, spans.ByThreeMoments, spans.BySlopeDeflection,
}

// withBending returns a method for trusses with another way to work beams and frames.
func withBending(truss *steps.Method, applies func(*model.Model) error, build func(*steps.Graph, []string) error) *steps.Method {
	bends := func(m *model.Model) bool { return m.Kind == model.Beam || m.Kind == model.Frame }
	both := *truss
	both.Applies = func(m *model.Model) error {
		if bends(m) {
			return applies(m)
		}
		return truss.Applies(m)
	}
	both.Build = func(g *steps.Graph, asked []string) error {
		if bends(g.Model) {
			return build(g, asked)
		}
		return truss.Build(g, asked)
	}
	both.Omits = func(g *steps.Graph, q *steps.Quantity) bool {
		return truss.Omits(g, q) || bends(g.Model) && q.What.Kind != quantity.U && frame.Omits(g, q)
	}
	return &both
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
	{inspect.Needs, inspect.Build},
	{strength.Needs, strength.Build},
	{definedNeeds, buildDefined},
}
