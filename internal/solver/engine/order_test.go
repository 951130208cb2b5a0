package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
)

func generatorOf(t *testing.T, name string, source []byte) *variant.Generator {
	t.Helper()
	family, err := spec.ReadFamily(name, source)
	if err != nil {
		t.Fatal(err)
	}
	generator, err := variant.NewGenerator(family, 0)
	if err != nil {
		t.Fatal(err)
	}
	return generator
}

func variantsOf(t *testing.T, name string, source []byte, count int) (models []*model.Model) {
	t.Helper()
	generator := generatorOf(t, name, source)
	for seed := range count {
		v, err := generator.Draw(strconv.Itoa(seed))
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, v.Exercise.Model)
	}
	return models
}

// outcome lists what a student gets of a variant: the key, the correction, and the marks of the
// key and of papers with known mistakes. Models share graphs only within one named cache, and
// the empty name shares nothing.
func outcome(t *testing.T, m model.Model, cache string) (lines []string) {
	t.Helper()
	if cache == "" {
		m.Blueprint = ""
	} else {
		m.Blueprint += cache
	}
	ex, err := engine.New(&m)
	if err != nil {
		return []string{err.Error()}
	}
	note := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	var key, slipped []string
	for _, b := range ex.Boxes {
		key = append(key, marking.Key(b))
		note("%s = %s, %v", b.Quantity.Name, marking.Key(b), b.Values.Of(b.Quantity))
		note("slips %v, %d other routes", b.Values.Graph.Mistakes(), len(b.Quantity.Also))
		slipped = append(slipped, "1.1*("+marking.Key(b)+")")
	}
	for i, r := range marking.Mark(ex, key, marking.Rules{}) {
		if r.Verdict != marking.Correct {
			t.Errorf("the key %s of %s is %s", key[i], ex.Boxes[i].Quantity.Name, r.Verdict)
		}
	}
	for _, r := range marking.Mark(ex, slipped, marking.Rules{}) {
		note("%s %s", r.Verdict, r.Diagnosis)
	}
	for _, part := range ex.Correction() {
		for _, worked := range part.Steps {
			note("%s, weight %g", worked.Title.In(lang.English), worked.Weight)
			for _, item := range worked.Items() {
				switch item := item.(type) {
				case steps.Text:
					note("%s", item.In(lang.English))
				case steps.Equation:
					note("%v", item)
				case steps.Table:
					note("%v %v %v", item.Head, item.Rows, item.Foot)
				}
			}
		}
	}
	return lines
}

func sameInEveryOrder(t *testing.T, models []*model.Model) {
	var alone [][]string
	for _, m := range models {
		alone = append(alone, outcome(t, *m, ""))
	}
	order := rand.New(rand.NewPCG(11, 1)).Perm(len(models))
	for pass := range 2 {
		for _, i := range order {
			got, want := outcome(t, *models[i], fmt.Sprint(t.Name(), pass)), alone[i]
			if slices.Equal(got, want) {
				continue
			}
			line := 0
			for line < min(len(got), len(want))-1 && got[line] == want[line] {
				line++
			}
			t.Fatalf("variant %d in the order %v:\n%s\nbut alone:\n%s", i, order, got[line], want[line])
		}
		slices.Reverse(order)
	}
}

func TestNoResultOfTheBankDependsOnTheOrder(t *testing.T) {
	for _, entry := range slices.DeleteFunc(banks.List(), banks.Entry.IsExam) {
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			// Variants of other blueprints would share nothing, so take those of the commonest.
			byBlueprint := map[string][]*model.Model{}
			var most []*model.Model
			for _, m := range variantsOf(t, entry.ID, entry.Source, 8) {
				byBlueprint[m.Blueprint] = append(byBlueprint[m.Blueprint], m)
				if len(byBlueprint[m.Blueprint]) > len(most) {
					most = byBlueprint[m.Blueprint]
				}
			}
			sameInEveryOrder(t, most[:min(len(most), 3)])
		})
	}
}

// Each family has a parameter z, some of whose values call for other arithmetic or other steps.
func TestNoResultDependsOnAnOddVariantThatCameFirst(t *testing.T) {
	const bracket = `kind = "truss"
		params = { z = "%s", L = "2 m", E = "210 GPa", A = "400 mm^2", P = "30 kN", fy = "235 MPa" }
		nodes = { 1 = [0, 0], 2 = [%s], 3 = ["L", "L"] }
		elements = { 1 = [1, 3], 2 = [2, 3] }
		supports = { 1 = "pin", 2 = "pin" }
		loads = [{ node = 3, fy = "-P", fx = %s }]
		strength = { yield = "fy", load = "P" }
		questions = [{ ask = ["N.1", "N.2", "load_max"], method = "%s", form = "numeric" }]`
	for name, family := range map[string]struct {
		source string
		z      []float64
	}{
		"a stiff link": {`kind = "axial"
			params = { z = "1000 kN/m", k = "370 kN/m", P = "4.3 kN" }
			nodes = { 1 = [0, 0], 2 = [1, 0], 3 = [2, 0] }
			elements = { 1 = { nodes = [1, 2], k = "k" }, 2 = { nodes = [2, 3], k = "z" } }
			supports = { 1 = "fixed" }
			loads = [{ node = 3, fx = "P" }]
			questions = [{ ask = ["N.2"], form = "numeric" }]`, []float64{1e6, 1e20}},
		"the x of a shape function": {`kind = "axial"
			params = { z = "1 m", E = "210 GPa", A = "400 mm^2", P = "30 kN" }
			nodes = { 1 = [0, 0], 2 = ["z", 0] }
			elements = { 1 = { nodes = [1, 2], type = "bar" } }
			supports = { 1 = "fixed" }
			loads = [{ node = 2, fx = "P" }]
			questions = [{ ask = ["shape.1"] }]`, []float64{1, 500}},
		"a bar that may be level":   {fmt.Sprintf(bracket, "1 m", `0, "z"`, "0", "stiffness"), []float64{2, 3, 1}},
		"the same, joint by joint":  {fmt.Sprintf(bracket, "1 m", `0, "z"`, "0", "joints"), []float64{2, 3, 1}},
		"a load that may be absent": {fmt.Sprintf(bracket, "1 kN", `0, "L"`, `"z"`, "joints"), []float64{0, 9e3, -9e3}},
	} {
		t.Run(name, func(t *testing.T) {
			first := variantsOf(t, name, []byte("format = 1\ntitle = \"Odd\"\ngates = { skip = [\"figure\", \"zero\"] }\n"+strings.ReplaceAll(family.source, "\t", "")), 1)[0]
			var models []*model.Model
			for _, z := range family.z {
				m := *first
				m.Params = slices.Clone(m.Params)
				m.Params[slices.IndexFunc(m.Params, func(p model.Param) bool { return p.Name == "z" })].Value = z
				if _, err := engine.New(&m); err != nil {
					t.Fatal(err)
				}
				models = append(models, &m)
			}
			sameInEveryOrder(t, models)
		})
	}
}
