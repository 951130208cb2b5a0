package engine

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Refuses reports whether verify stops a solution in which one quantity alone is wrong, each cell
// by 1 % of its scale. It is exported for the tests over the bank.
func Refuses(t *testing.T, v *steps.Values, q *steps.Quantity) bool {
	t.Helper()
	reference, err := Reference(v.Model, Asked(v.Model))
	if err != nil {
		t.Fatal(err)
	}
	right := newComparison(v, reference)
	if err := right.floats(q); err != nil {
		t.Errorf("the right value is refused: %v", err)
	}
	wrong := slices.Clone(v.Of(q))
	for i := range wrong {
		scale := right.scale(q, i)
		if q.Dim(i) == (units.Dim{}) {
			scale = max(scale, 1) // a pure number that is only round-off has no scale of its own
		}
		wrong[i] += 0.01 * scale
	}
	return newComparison(v.With("", steps.Given{q.Name: wrong}), reference).floats(q) != nil
}

// Every kind in the table must be met here, be accepted when right and be refused when wrong.
func TestEveryKindIsCheckedOrSaysWhyNot(t *testing.T) {
	refused := map[*quantity.Kind]bool{}
	eachRandom(t, 24, allKinds, func(t *testing.T, m *model.Model) {
		m.Strength = &model.Strength{Yield: algebra.Int(235e6), Safety: algebra.Frac(3, 2), Load: "P"}
		for _, method := range Methods(m) {
			v, err := RunNumeric(m, method, nil)
			if err != nil {
				t.Fatalf("%s: %v", method, err)
			}
			for _, q := range v.Graph.Quantities {
				if kind := quantity.Parse(q.Name).Kind; !q.Hidden && !refused[kind] {
					refused[kind] = Refuses(t, v, q)
				}
			}
		}
	})
	eachTaught(t, 12, func(t *testing.T, m *model.Model, _ *crosscheck.Result) {
		whole, _ := RunNumeric(m, "stiffness", nil)
		for _, v := range []*steps.Values{whole, determinedParts(t, m)} {
			for _, q := range v.Graph.Quantities {
				if kind := q.What.Kind; !q.Hidden && !refused[kind] {
					refused[kind] = Refuses(t, v, q)
				}
			}
		}
	})
	eachRandom(t, 24, allKinds, func(t *testing.T, m *model.Model) {
		m.Strength = &model.Strength{Yield: algebra.Int(235e6)}
		for _, name := range onRequest(m) {
			if v, err := RunNumeric(m, "stiffness", []string{name}); err == nil && !refused[quantity.Parse(name).Kind] {
				refused[quantity.Parse(name).Kind] = Refuses(t, v, v.Graph.Get(name))
			}
		}
	})
	for _, path := range []string{"../method/modes/testdata/cantilever.toml", "../method/moving/testdata/cantilever.toml"} {
		source, _ := os.ReadFile(path)
		f, err := spec.ReadFamily(path, source)
		if err != nil {
			t.Fatal(err)
		}
		m, _ := f.Fixed(nil)
		for _, offer := range Offers(m) {
			if name := offer.What.String(); !refused[offer.What.Kind] {
				v, err := RunNumeric(m, offer.Methods[0], []string{name})
				refused[offer.What.Kind] = err == nil && Refuses(t, v, v.Graph.Get(name))
			}
		}
	}
	for _, m := range overlappingRestraints() {
		v, err := RunNumeric(m, "menabrea", nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, q := range v.Graph.Quantities {
			if kind := quantity.Parse(q.Name).Kind; !q.Hidden && !refused[kind] {
				refused[kind] = Refuses(t, v, q)
			}
		}
	}
	for _, kind := range quantity.Kinds() {
		if ofSections(kind) {
			continue // see TestSectionsAgreeOnRandomModels
		}
		if kind.Owner != quantity.Oscillator && kind.Unchecked == "" && !refused[kind] {
			t.Errorf("no wrong %s was refused, and the table gives no reason", kind.Of("1"))
		}
	}
}

// overlappingRestraints returns a triangle whose pin, then whose inclined roller, also has springs.
func overlappingRestraints() (models []*model.Model) {
	n := algebra.Int
	for _, sprung := range []int{0, 1} {
		m := &model.Model{
			Kind:       model.Truss,
			Nodes:      []model.Node{{ID: "1", X: n(0), Y: n(0)}, {ID: "2", X: n(4), Y: n(0)}, {ID: "3", X: n(1), Y: n(2)}},
			Supports:   []model.Support{{Node: 0, Type: model.Pin}, {Node: 1, Type: model.Roller, Angle: algebra.Frac(1, 2)}},
			NodalLoads: []model.NodalLoad{{Node: 2, Fx: n(3), Fy: n(-7)}},
		}
		for i, id := range []string{"1", "2", "3"} {
			m.Elements = append(m.Elements, model.Element{ID: id, Type: model.Bar, Nodes: []int{i, (i + 1) % 3}, E: n(1000), A: n(2)})
		}
		m.Supports[sprung].Kx, m.Supports[sprung].Ky = n(300), n(500)
		models = append(models, m)
	}
	return models
}

func TestANameWithNoCheckStopsTheRun(t *testing.T) {
	m := modeltest.Truss(1)
	reference, err := crosscheck.Solve(m)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"novel.1", "N.999", "Mmax.1", "X.9", "delta.0.x", "sigma_max"} {
		g := steps.New(m, &steps.Method{Name: "novel"})
		q := g.Add(steps.Quantity{Name: name}.Is(algebra.Int(1)))
		if err := verify(g.Evaluate(m), []*steps.Quantity{q}, reference); err == nil || !strings.Contains(err.Error(), "no check for "+name) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

// Between two equal loads at the thirds of a span of 6, the moment is flat from 2 to 4.
func TestAnyPlaceOfAFlatPeakIsRight(t *testing.T) {
	n := algebra.Int
	m := &model.Model{
		Kind:        model.Beam,
		Nodes:       []model.Node{{ID: "1", X: n(0)}, {ID: "2", X: n(6)}},
		Elements:    []model.Element{{ID: "1", Type: model.Bending, Nodes: []int{0, 1}, E: n(1000), I: n(1)}},
		Supports:    []model.Support{{Node: 0, Type: model.Pin}, {Node: 1, Type: model.Roller}},
		MemberLoads: []model.MemberLoad{{At: n(2), Fy: n(-5)}, {At: n(4), Fy: n(-5)}},
	}
	reference, err := crosscheck.Solve(m)
	if err != nil {
		t.Fatal(err)
	}
	for place, right := range map[float64]bool{1.99: false, 2: true, 3.1: true, 4: true, 4.01: false} {
		g := steps.New(m, &steps.Method{Name: "any"})
		q := g.Add(steps.Named("xMmax.1").Is(algebra.Float(place)))
		if err := verify(g.Evaluate(m), []*steps.Quantity{q}, reference); (err == nil) != right {
			t.Errorf("xMmax = %g gives %v", place, err)
		}
	}
}
