package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// noProperty is the fault of an element that lacks a datum of its stiffness.
type noProperty struct {
	element, key string
	unit         units.Unit
}

func (n noProperty) Msg() lang.Msg { return lang.M("spec.no-property", n.element, n.key, n.unit.Name) }
func (n noProperty) Error() string { return n.Msg().Error() }

// states reports whether a file has one of the keys, as a parameter or in an element.
func states(doc *value, keys ...string) bool {
	return hasAny(doc.Get("params"), keys...) || slices.ContainsFunc(doc.Get("elements").Entries(), func(e *value) bool { return hasAny(e, keys...) })
}

// readMaterial reads how a bar or a beam deforms.
func (r *reader) readMaterial(v *value, e *model.Element) {
	beam := e.Type == model.Bending
	stretches := !beam || r.template.Kind == model.Frame
	inextensible := v.Get("inextensible")
	if inextensible == nil && beam {
		inextensible = r.doc.Get("inextensible")
	}
	keepsLength := r.Bool(inextensible)
	e.Rigid = r.Bool(v.Get("rigid")) || keepsLength && !beam
	e.Inextensible = stretches && (keepsLength || e.Rigid)
	for _, own := range v.Entries() {
		if e.Rigid && slices.Contains([]string{"E", "I", "EA", "EI"}, own.Key) || own.Key == "EA" && e.Inextensible {
			r.Fault(own, lang.M("spec.rigid-property", own.Key, e.ID))
		}
	}
	r.assignSection(v, e)
	r.readBuckling(v, e)
	if stretches && !e.Inextensible {
		e.EA, e.A = r.readRigidity(v, e, "A", force)
	}
	if beam && !e.Rigid {
		e.EI, e.I = r.readRigidity(v, e, "I", rigidity)
	}
	if stretches && e.A == nil && (e.Section != nil || v.Get("A") != nil || !beam && !e.Rigid && (r.isDeclared("A") || r.doc.Get("strength") != nil)) {
		e.A = r.sectionProperty(v, e, "A") // for the stress alone
	}
}

// readRigidity reads EA or EI, given the key of the section. It is one datum if the element has that
// datum, or if there is a parameter of that name and E and the section are not both given. Otherwise
// it returns the section, and sets e.E.
func (r *reader) readRigidity(v *value, e *model.Element, sectionKey string, want units.Unit) (single, section *algebra.Node) {
	key := "E" + sectionKey
	given := func(key string) bool { return v.Get(key) != nil || r.isDeclared(key) }
	apart := given("E") && (given(sectionKey) || e.Section != nil)
	if !apart && !given(key) && !states(r.doc, "E", sectionKey, key) && states(r.doc, "EA", "EI") {
		r.supply(v, key, want)
	}
	switch {
	case v.Get(key) != nil && v.Get("E") != nil && v.Get(sectionKey) != nil:
		r.Fault(v.Get(key), lang.M("spec.rigidity-twice", e.ID, key, sectionKey))
	case v.Get(key) == nil && !apart && r.isDeclared(key) && (v.Get("E") != nil && !given("A") && !given("I") || sectionKey == "I" && v.Get("I") != nil):
		r.Fault(v, lang.M("spec.half-rigidity", e.ID, key, sectionKey))
	case v.Get(key) != nil, !apart && (r.isDeclared(key) || states(r.doc, key)):
		return r.property(v, key, want), nil
	}
	if e.E == nil {
		e.E = r.property(v, "E", stress)
	}
	return nil, r.sectionProperty(v, e, sectionKey)
}

// supply declares a rigidity of which the file says nothing, as a symbol with no value. Statics has
// no need of it, and a result that has need of it shows the symbol.
func (r *reader) supply(at *value, name string, unit units.Unit) {
	p := &parameter{name: name, at: at, symbolic: true, unknown: true, unit: unit, state: settled}
	r.declared[name], r.symbols = p, append(r.symbols, p)
	r.template.Params = append(r.template.Params, model.Param{Name: name, Unit: unit, Unknown: true})
}

// withUnknownMaterial declares what the members of a kind need as symbols with no value. It is for a
// file that states no material at all: one that states some has forgotten the rest.
func withUnknownMaterial(doc *value, kind model.Kind) *value {
	params := doc.Get("params")
	if params == nil {
		params = &value{Kind: tomlfile.Table, Key: "params", Line: doc.Line}
	}
	declare := func(name string, unit units.Unit) {
		params = params.With(params.Holding([]*value{params.Spelled(unit.Name).Named("unit")}).Named(name))
	}
	declare("E", stress)
	bare := func(e *value) bool { return e.Get("section") == nil }
	if sections := len(doc.Get("sections").Entries()); sections == 1 || sections > 1 && !slices.ContainsFunc(doc.Get("elements").Entries(), bare) {
		return doc.With(params)
	}
	if kind != model.Beam {
		declare("A", area)
	}
	if kind == model.Beam || kind == model.Frame {
		declare("I", inertia)
	}
	return doc.With(params)
}
