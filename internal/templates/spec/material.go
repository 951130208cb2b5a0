package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/units"
)

// noProperty is the fault of an element that is given no E, A, I or k.
type noProperty struct {
	element, key string
	unit         units.Unit
}

func (n noProperty) Msg() lang.Msg { return lang.M("spec.no-property", n.element, n.key, n.unit.Name) }
func (n noProperty) Error() string { return n.Msg().Error() }

// statesMaterial reports whether a file has an E, an A or an I anywhere. One that has none is an
// exercise in statics; one that has some has forgotten the others.
func statesMaterial(doc *value) bool {
	return slices.ContainsFunc(append([]*value{doc.Get("params")}, doc.Get("elements").Entries()...), func(table *value) bool {
		return table.Get("E") != nil || table.Get("A") != nil || table.Get("I") != nil
	})
}

// withUnknownMaterial declares what the members of a kind need as symbols with no value.
func withUnknownMaterial(doc *value, kind model.Kind) *value {
	params := doc.Get("params")
	if params == nil {
		params = &value{Kind: tomlfile.Table, Key: "params", Line: doc.Line}
	}
	declare := func(name string, unit units.Unit) {
		params = params.With(params.Holding([]*value{params.Spelled(unit.Name).Named("unit")}).Named(name))
	}
	declare("E", stress)
	if kind != model.Beam {
		declare("A", area)
	}
	if kind == model.Beam || kind == model.Frame {
		declare("I", inertia)
	}
	return doc.With(params)
}
