package spec

import (
	"maps"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
)

// readStrength reads [strength]: one limit of stress, or one in tension and one in compression.
func (r *reader) readStrength(table *value) {
	r.Table(table, "yield", "tension", "compression", "safety", "load", "size")
	if !table.Is(tomlfile.Table) {
		return
	}
	limit := func(key string) *algebra.Node {
		return r.positive(r.Need(table, key), stress, lang.M("spec.given-positive", key))
	}
	s := &model.Strength{}
	switch apart := hasAny(table, "tension", "compression"); {
	case !apart:
		s.Yield = limit("yield")
	case table.Get("yield") != nil:
		r.Fault(table.Get("yield"), lang.M("strength.limits_twice"))
	default:
		s.Yield, s.Compression = limit("tension"), limit("compression")
	}
	s.Safety = r.positive(table.Get("safety"), pure, lang.M("spec.given-positive", "safety"))
	if s.Safety == nil {
		s.Safety = algebra.Int(1)
	}
	s.Load, s.Size = r.symbolNamed(table.Get("load")), r.symbolNamed(table.Get("size"))
	sizes := false
	for _, section := range r.template.Sections {
		section.EachLength(func(n *algebra.Node) { n.EachSymbol(func(name string) { sizes = sizes || name == s.Size }) })
	}
	if s.Size != "" && (!sizes || r.dimOf(s.Size) != length.Dim) {
		r.Fault(table.Get("size"), lang.M("strength.not_a_size", s.Size))
	}
	r.template.Strength = s
}

// symbolNamed reads the name of a parameter that stays a symbol. It is empty if v is absent or faulty.
func (r *reader) symbolNamed(v *value) string {
	name := r.String(v)
	switch p := r.declared[name]; {
	case name == "":
	case p == nil:
		r.Fault(v, lang.M("spec.unknown-param", name, tomlfile.Hint(name, slices.Sorted(maps.Keys(r.declared)))))
	case !p.symbolic:
		r.Fault(v, lang.M("spec.load-not-symbol", name))
	default:
		return name
	}
	return ""
}
