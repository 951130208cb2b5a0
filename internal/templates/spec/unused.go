package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Unused returns a warning for each parameter whose value a sheet prints, although neither the
// structure nor another parameter uses it in any of the given models of the family.
func (f *Family) Unused(models []*model.Model) (warnings []error) {
	used := map[string]bool{}
	for _, m := range append(slices.Clip(models), f.first.template) {
		for name := range m.Uses() {
			used[name] = true
		}
	}
	for _, p := range f.first.symbols {
		p.formula.EachSymbol(func(name string) { used[name] = true })
	}
	for _, p := range f.first.symbols {
		if p.unknown || used[p.name] {
			continue
		}
		warning := lang.M("spec.unused", p.name)
		if p.name == "EI" && used["I"] || p.name == "EA" && used["A"] {
			warning = lang.M("spec.unused-rigidity", p.name, p.name[1:])
		}
		warnings = append(warnings, tomlfile.At(f.Name, p.at.Line, warning))
	}
	return warnings
}
