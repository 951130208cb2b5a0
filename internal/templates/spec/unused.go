package spec

import (
	"slices"
	"strings"
	"unicode"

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

// withUnprinted adds to the unprinted parameters of a blueprint those that the family names only in
// alternatives that were not drawn.
func withUnprinted(blueprint, family *value) *value {
	inFamily, inBlueprint := namesIn(family), namesIn(blueprint)
	listed := blueprint.Get("unprinted").List()
	for _, p := range blueprint.Get("params").Entries() {
		if inFamily[p.Key] && !inBlueprint[p.Key] {
			listed = append(slices.Clip(listed), &value{Kind: tomlfile.String, Key: "unprinted", Line: p.Line, Text: p.Key})
		}
	}
	if len(listed) == 0 {
		return blueprint
	}
	return blueprint.With(&value{Kind: tomlfile.Array, Key: "unprinted", Line: listed[0].Line, Items: listed})
}

// namesIn returns the words in the strings of a file, but for the parts that no sheet shows.
func namesIn(doc *value) map[string]bool {
	names := map[string]bool{}
	var visit func(v *value)
	visit = func(v *value) {
		if v.Is(tomlfile.String) {
			for _, word := range strings.FieldsFunc(v.Text, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit) && r != '_' }) {
				names[strings.TrimLeftFunc(word, unicode.IsDigit)] = true
			}
		}
		for _, item := range v.Items {
			visit(item)
		}
	}
	visit(doc.Without("title", "tags", "require", "gates", "expect"))
	return names
}
