package engine

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// ofSections reports whether a kind needs what withSections adds to a model.
func ofSections(kind *quantity.Kind) bool {
	return kind.Role == quantity.Property || kind.Role == quantity.SectionStress || kind.Role == quantity.Buckling ||
		kind.Role == quantity.Strength && strings.HasPrefix(kind.Title, "strength.")
}

// withSections gives the members random sections, effective lengths and limits of stress. One model in three has
// a single rectangle of depth "depth", to be sized.
func withSections(m *model.Model, seed int) {
	m.Blueprint, m.Sections = "", []*model.Section{modeltest.Section("S", seed), modeltest.Section("T", seed+1000)}
	m.Strength = &model.Strength{Yield: algebra.Int(235e6), Safety: algebra.Frac(3, 2), Load: "P"}
	if seed%2 == 1 {
		m.Strength.Compression = algebra.Int(400e6)
	}
	if seed%3 == 0 {
		m.Params = append(slices.Clip(m.Params), model.Param{Name: "depth", Unit: units.Must("mm"), Value: 0.2})
		m.Sections = []*model.Section{{ID: "S", Parts: []model.Part{{Shape: model.Rectangle, Size: [2]*algebra.Node{algebra.Sym("depth"), algebra.Frac(1, 10)}}}}}
		m.Strength.Size = "depth"
	}
	m.Elements = slices.Clone(m.Elements)
	for i := range m.Elements {
		e := &m.Elements[i]
		if e.Type == model.Spring {
			continue
		}
		e.Section, e.Inverted, e.Buckling = m.Sections[i%len(m.Sections)], (i+seed)%4 == 0, algebra.Frac(5+(i+seed)%4*5, 10)
		if e.A != nil {
			e.A = e.Section.Ref(quantity.AreaOf)
		}
		if e.I != nil {
			e.I = e.Section.Ref(quantity.Inertia)
		}
		if m.Points == nil && e.Type == model.Bending {
			m.Points = []model.Point{{ID: "X", Element: i, At: algebra.Mul(algebra.Frac(37, 100), m.Length(i))}}
		}
	}
}

// Each run is compared with the floating-point solver, which integrates the sections strip by strip and
// walks along every fibre. A quantity may be refused for what the model lacks, but must never disagree, and
// each kind must be met, and be stopped when it is made wrong.
func TestSectionsAgreeOnRandomModels(t *testing.T) {
	refused, seed := map[*quantity.Kind]bool{}, 0
	eachRandom(t, 9, []string{"truss", "beam", "frame"}, func(t *testing.T, m *model.Model) {
		seed++
		withSections(m, seed)
		for _, kind := range quantity.Kinds() {
			names := namesOf(m, kind)
			if !ofSections(kind) && kind.Role != quantity.Strength || names == nil {
				continue
			}
			name, methods := names[seed%len(names)], Methods(m)
			v, err := RunNumeric(m, methods[seed%2*(len(methods)/2)], []string{name})
			if msg, _ := errors.AsType[lang.Msg](err); msg.Key == "solve.disagree" || msg.Key == "crosscheck.unchecked" {
				t.Errorf("%s: %v", name, err)
			}
			if err == nil && !refused[kind] {
				refused[kind] = Refuses(t, v, v.Graph.Get(name))
			}
		}
	})
	for _, kind := range quantity.Kinds() {
		if ofSections(kind) && !refused[kind] {
			t.Errorf("no wrong %s was refused", kind.Of("1"))
		}
	}
}
