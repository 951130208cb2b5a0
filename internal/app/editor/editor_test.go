package editor

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/crosscheck"
)

func play(t *testing.T, d *Draft, actions ...Action) *Draft {
	t.Helper()
	for _, a := range actions {
		next, _, err := d.Apply(a)
		if err != nil {
			t.Fatalf("%+v: %v\n%s", a, err, d.Text)
		}
		d = next
	}
	return d
}

func start(word string) *Draft { return Open(Start(word, false, lang.English), false) }
func member(x0, y0, x, y float64) Action {
	return Action{Do: "member", From: Spot{x0, y0}, At: Spot{x, y}}
}
func click(tool string, x, y float64) Action { return Action{Do: tool, At: Spot{x, y}} }
func set(path, text string) Action           { return Action{Do: "set", Path: path, Value: text} }

// holds compares results at the first values, in SI.
func holds(t *testing.T, d *Draft, want map[string]float64) {
	t.Helper()
	result, err := crosscheck.Solve(d.model)
	if err != nil {
		t.Fatalf("%v\n%s", err, d.Text)
	}
	for name, x := range want {
		if got, ok := result.Get(name); !ok || math.Abs(got[0]-x) > 1e-6*math.Abs(x) {
			t.Errorf("%s = %v, want %v\n%s", name, got, x, d.Text)
		}
	}
}

func triangle(t *testing.T) *Draft {
	return play(t, start("truss"), member(0, 0, 4, 0), member(4.1, 0, 2, 1.9), member(2, 2, 0, 0),
		click("pin", 0, 0), click("roller", 4, 0), click("force", 2, 2), set("supports/2/angle", "30"))
}

func TestDrawingATruss(t *testing.T) {
	// 10 kN at mid-span gives 5 kN upward at the roller, whose reaction leans by 30 degrees.
	d := triangle(t)
	holds(t, d, map[string]float64{"Ry.2": 5000, "Rx.1": 5000 * math.Tan(math.Pi/6)})
	// With the right half 6 m long and not 2 m, the roller takes a quarter of the load.
	d = play(t, d, set("elements/2/run", "b"), set("params/b/mode", "value"), set("params/b", "6 m"), set("loads/0/fy", "-12"))
	holds(t, d, map[string]float64{"Ry.2": 3000})
	if strings.Contains(d.Text, "\nP =") {
		t.Errorf("the name of the load has outlived its use:\n%s", d.Text)
	}
	d = play(t, d, set("supports/2/angle", "30 | 45"), set("supports/2/or", "pin"), set("supports/2/or", ""), Action{Do: "ask", Path: "N.1 N.3 Rn.2"})
	if err := d.Check(); err != nil || len(d.Questions(lang.English)) != 2 || d.Selection("nodes/2")[0].Fields[1].Value != "30 | 45" {
		t.Errorf("%v\n%s", err, d.Text)
	}
	if d = play(t, d, click("erase", 1, 1)); d.Canvas("").Mechanism == nil || strings.Contains(d.Text, "N.3") {
		t.Errorf("without a bar it is no mechanism, or the bar is still asked for:\n%s", d.Text)
	}
}

func TestDrawingAGerberBeam(t *testing.T) {
	// The span beyond the hinge is 4 m under 4 kN/m, and hands 8 kN to a cantilever of 2 m.
	d := play(t, start("beam"), member(0, 0, 6, 0.8), click("fixed", 0, 0), click("roller", 6, 0), click("hinge", 2, 0), click("spread", 4, 0), click("point", 4, 0))
	holds(t, d, map[string]float64{"Ry.B": 8000, "Mz.A": 16000, "M@D": 8000})
	var offered []string
	for _, topic := range d.Topics() {
		for _, choice := range topic.Choices {
			offered = append(offered, choice.Name)
		}
	}
	for name, want := range map[string]bool{"Ry.B": true, "M@D": true, "M(x).CB": true, "diagram.M": true, "uy.C": true, "uy.B": false, "Rx.A": false} {
		if slices.Contains(offered, name) != want {
			t.Errorf("%s is offered: %v", name, !want)
		}
	}
	for _, name := range offered { // nothing is offered that cannot be asked
		if _, err := play(t, d, Action{Do: "ask", Path: name}).Correction(lang.French); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	// Without the hinge it is a propped cantilever, with one redundant.
	if result, _ := crosscheck.Solve(play(t, d, click("hinge", 2, 0)).model); !slices.Equal(first(result.Get("degree")), []float64{1}) {
		t.Error("a second click has not removed the hinge")
	}
}

func first[T any](value T, _ bool) T { return value }

func TestAMechanismSwingsWithoutStraining(t *testing.T) {
	d := play(t, start("truss"), member(0, 0, 0, 3), member(0, 3, 4, 3), member(4, 3, 4, 0), click("pin", 0, 0), click("pin", 4, 0))
	top := d.Canvas("").Members[1]
	if sway := top.Start.X - top.From.X; math.Abs(sway) != 0.5 || math.Abs(top.End.X-top.To.X-sway) > 1e-9 || math.Abs(top.Start.Y-top.From.Y) > 1e-9 {
		t.Errorf("the top bar does not slide as a whole: %+v", top)
	}
}

func TestAFaultyChangeIsRefusedWithItsCause(t *testing.T) {
	for action, cause := range map[Action]string{
		set("loads/0/fy", "3 m"): "wrong dimension", set("loads/0/node", "9"): "9", set("params/a/from", "x y"): "number",
		click("pin", 9, 5): "no node", member(0, 0, 4, 0): "already joined", click("hinge", 0, 0): "",
	} {
		if _, _, err := triangle(t).Apply(action); err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), fileName) {
			t.Errorf("%+v: %v", action, err)
		}
	}
}

func TestEveryStartCanBeEdited(t *testing.T) {
	for _, shape := range Shapes {
		d := start(shape.Name)
		if d.Fault != nil || d.Canvas("").Mechanism != nil || d.Nodes() < 3 {
			t.Fatalf("%s: %v\n%s", shape.Name, d.Fault, d.Text)
		}
		first, last := d.model.Elements[0].Ends()
		a, b := d.spotOf(first), d.spotOf(last)
		if less := play(t, d, click("force", b.X, b.Y), click("erase", (a.X+b.X)/2, (a.Y+b.Y)/2)); len(less.model.Elements) != len(d.model.Elements)-1 {
			t.Errorf("%s keeps its member:\n%s", shape.Name, less.Text)
		}
	}
}

func TestEveryBankFamilyKeepsItsVariantsAndComments(t *testing.T) {
	blueprints := func(d *Draft) (sources []string) {
		family, err := d.Family()
		if err != nil {
			t.Fatalf("%v\n%s", err, d.Text)
		}
		pick := rand.New(rand.NewPCG(1, 2)).IntN
		for range 5 {
			if blueprint, err := family.Blueprint(pick); err == nil {
				sources = append(sources, fmt.Sprint(blueprint.Source, blueprint.Draw(pick)))
			}
		}
		return sources
	}
	for _, entry := range banks.List() {
		if entry.IsExam() {
			continue
		}
		d := Open("# a \"comment\"\n"+string(entry.Source)+"# the end\n", false)
		if d.Fault != nil || len(d.Canvas("").Members) != len(d.structure().Elements) || d.model == nil && d.Kind() != model.Course {
			t.Errorf("%s: %v", entry.ID, d.Fault)
			continue
		}
		saved := play(t, d, set("title", "Another # title"), set("title", d.Title(lang.English)))
		if want := blueprints(d); want == nil || !slices.Equal(blueprints(saved), want) {
			t.Errorf("%s has other variants once it is saved:\n%s", entry.ID, saved.Text)
		}
		if sheet, err := saved.Sheet(lang.French); err != nil || len(sheet) == 0 || saved.Check() != nil {
			t.Errorf("%s has no sheet, or cannot be saved: %v, %v", entry.ID, err, saved.Check())
		}
		if d.model == nil {
			if _, err := saved.Variants(t.Context(), lang.French); err != nil {
				t.Errorf("%s: %v", entry.ID, err)
			}
		}
		if strings.Count(saved.Text, "#") != strings.Count(d.Text, "#") || !strings.HasPrefix(saved.Text, "# a ") {
			t.Errorf("%s has lost a comment:\n%s", entry.ID, saved.Text)
		}
	}
}

// FuzzActions holds that no action panics, and that one which is accepted leaves a readable draft.
func FuzzActions(f *testing.F) {
	f.Add("set", "loads/0/fy", "Q | -2*P", 0.0, 0.0)
	f.Add("remove", "supports/1", "", 1.0, 2.0)
	f.Add("set", "nodes/1/0/x", "1;2", 1.0, 2.0)
	f.Add("set", "", "", math.NaN(), 2.0)
	f.Add("set", "params//mode", "list", 0.0, 0.0)
	f.Add("ask", "N.1 uy.2 @", "", 0.0, 0.0)
	f.Fuzz(func(t *testing.T, do, path, text string, x, y float64) {
		for _, d := range []*Draft{start("truss"), start("portal"), triangle(t)} {
			if next, selected, err := d.Apply(Action{Do: do, Path: path, Value: text, At: Spot{x, y}}); err == nil {
				if next.Fault != nil {
					t.Fatal(next.Fault)
				}
				_, _, _, _ = next.Canvas(selected), next.Selection(selected), next.Loads(), next.Params()
			}
		}
	})
}
