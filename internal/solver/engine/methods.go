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

// method is a way to solve a model.
type method struct {
	name string
	// applies returns the reason why the method cannot solve a stable model, or nil.
	applies func(*model.Model) error
	// build adds the method's quantities and steps: at least those asked that it can yield,
	// and all that it can if asked is nil. It passes over names that it does not know.
	build func(g *steps.Graph, asked []string) error
}

// methods lists every method. A model's default is the first that applies.
var methods = []method{
	{"stiffness", stiffness.Applies, stiffness.Build},
	{"oscillator", oscillator.Applies, oscillator.Build},
	{"joints", statics.Applies, statics.Joints},
	{"sections", statics.Applies, statics.Sections},
	{"castigliano", energy.Applies, energy.Castigliano},
	{"unit-load", energy.Applies, energy.UnitLoad},
	{"menabrea", energy.MenabreaApplies, energy.UnitLoad},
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
