package engine

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/buckling"
	"github.com/gusset/gusset/internal/solver/method/elastic"
	"github.com/gusset/gusset/internal/solver/method/energy"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/method/inspect"
	"github.com/gusset/gusset/internal/solver/method/modes"
	"github.com/gusset/gusset/internal/solver/method/moving"
	"github.com/gusset/gusset/internal/solver/method/oscillator"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/method/spans"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/method/stiffness"
	"github.com/gusset/gusset/internal/solver/method/strength"
	"github.com/gusset/gusset/internal/solver/steps"
)

// methods lists every method. The first that applies to a model is the one that yields most.
var methods = []*steps.Method{
	stiffness.Method, oscillator.Method, section.Alone,
	statics.ByJoints, statics.BySections, frame.ByEquilibrium,
	withBending(energy.ByCastigliano, flexure.Applies, flexure.Castigliano),
	withBending(energy.ByUnitLoad, flexure.Applies, flexure.UnitLoad),
	withBending(energy.ByMenabrea, flexure.Indeterminate, flexure.UnitLoad),
	elastic.ByIntegration, spans.ByThreeMoments, spans.BySlopeDeflection,
}

// simplest lists the methods that a question may be given if it names none, each with what it suits.
// A truss is left to the stiffness method unless statics answers it.
var simplest = []struct {
	method string
	suits  func(need) bool
}{
	{"equilibrium", func(n need) bool { return n.bends && n.degree == 0 && n.forcesOnly() }},
	{"joints", func(n need) bool { return !n.bends && n.forcesOnly() }},
	{"menabrea", func(n need) bool { return n.gaps }},
	{"integration", func(n need) bool { return n.bends && n.line && n.degree <= 2 }},
	{"three-moment", func(n need) bool { return n.degree > 0 && n.forcesOnly() }},
	{"slope-deflection", func(n need) bool { return n.degree > 2 || n.degree > 0 && n.turns && !n.moves }},
	{"menabrea", func(n need) bool { return n.degree > 0 && n.degree <= 2 && n.forcesOnly() }},
	{"unit-load", func(n need) bool { return n.bends && n.degree <= 2 }},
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
	if truss.Redundants {
		both.ByHand = frame.IsForce
	} else {
		both.ByHand = func(k *quantity.Kind) bool { return truss.ByHand(k) || k.Role == quantity.Deflection }
		both.IsFor = func(k *quantity.Kind) bool { return truss.IsFor(k) || k.Role == quantity.Deflection }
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
	{section.Needs, section.Build},
	{strength.Needs, strength.Build},
	{buckling.Needs, buckling.Build},
	{func(*model.Model, []string) []string { return nil }, modes.Build},
	{moving.Needs, moving.Build},
	{definedNeeds, buildDefined},
}
