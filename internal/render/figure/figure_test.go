package figure

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/solver/algebra"
)

// texts returns the labels of a scene as plain text without spaces.
func texts(s *Scene) (all []string) {
	for _, l := range s.Labels {
		all = append(all, strings.Join(strings.Fields(s.wording(l)), ""))
	}
	return all
}

func occurrences(s *Scene, text string) int {
	return len(slices.DeleteFunc(texts(s), func(t string) bool { return t != text }))
}

func TestLabelsSayWhatAStudentNeeds(t *testing.T) {
	for name, want := range map[string]map[string]int{
		"truss-two-bar":             {"L": 3, "P": 1},
		"truss-cantilever-cable":    {"3P": 1, "2P": 1, "60°": 2, "L": 7, "AB": 0},
		"truss-fan-five":            {"30°": 4, "L": 5},
		"truss-fan-inclined-roller": {"30°": 3, "45°": 1, "L": 1, "F": 1},
		"truss-load-into-roller":    {"45°": 2},
		"truss-roof-two-cuts":       {"a": 6, "a/2": 3, "P": 3},
		"energy-three-bar":          {"α": 2, "L": 1},
		"energy-rhombus":            {"α": 3, "L": 4},
		"frame-gable":               {"6m": 2, "3.5m": 1, "5m": 1},
		"frame-three-member":        {"L/√2": 1, "3L/2": 1},
		"frame-inclined":            {"α": 1, "L": 2, "L/4": 1, "L/2": 2},
		"beam-clamped-triangular":   {"w": 1, "L/2": 2},
		"beam-overhang":             {"q": 1, "L": 1, "a": 1, "M": 1},
		"beam-point-load":           {"a": 1, "L": 1, "2P": 1},
		"beam-stacked":              {"5kN/m": 1, "12kN/m": 1, "8kN": 1, "0.4m": 1, "2.5m": 1, "2I": 1},
		"truss-strained":            {"ΔT=30K": 1, "2mmtooshort": 1, "α": 1, "30°": 1, "2A": 1, "k": 1},
		"truss-obtuse":              {"180°-3α": 1, "L": 2},
		"truss-pratt":               {"2A": 4, "Unlessmarked:areaA": 1, "0.75m": 1, "50°": 1},
		"truss-twins":               {"L+1m": 1, "strut": 1},
		"axial-stepped":             {"E,3A": 1, "E,A": 1, "L": 1, "a": 1, "2P": 1},
		"springs-parallel":          {"1m": 0},
	} {
		s := Structure(sampleNamed(t, name), lang.English)
		for text, count := range want {
			if got := occurrences(s, text); got != count {
				t.Errorf("%s shows %q %d times, want %d; it has %q", name, text, got, count, texts(s))
			}
		}
	}
	if s := Structure(sampleNamed(t, "frame-gable"), lang.French); occurrences(s, "3,5m") != 1 {
		t.Errorf("no decimal comma in %q", texts(s))
	}
}

// A load at a = L/2 is at mid-span only by chance, and an answer in symbols depends on a.
func TestCoincidenceKeepsBothDimensions(t *testing.T) {
	s := Structure(inline(t, "coincidence", `kind = "beam"
nodes = { 1 = [0, 0], 2 = ["h/2", 0], 3 = ["h", 0] }
elements = { 1 = [1, 2], 2 = [2, 3] }
supports = { 1 = "pin", 3 = "roller" }
loads = [{ element = 1, qy = "-q", to = "a" }]`).Model, lang.English)
	checkScene(t, "coincidence", s)
	if occurrences(s, "h/2") != 2 || occurrences(s, "a") != 1 {
		t.Errorf("labels are %q", texts(s))
	}
}

// Whatever a position, a slope or a load depends on must be written somewhere.
func TestEverySymbolOfTheGeometryIsShown(t *testing.T) {
	for _, s := range append(samples(t), randomSamples(t, 20)...) {
		var formulas []*algebra.Node
		for _, e := range s.Elements {
			if first, last := e.Ends(); s.Kind != model.Axial || e.Type != model.Spring {
				formulas = append(formulas, s.Nodes[first].X, s.Nodes[first].Y, s.Nodes[last].X, s.Nodes[last].Y)
			}
		}
		for _, l := range s.MemberLoads {
			formulas = append(formulas, l.At, l.From, l.To, l.Fx, l.Fy, l.Mz, l.Qx[0], l.Qx[1], l.Qy[0], l.Qy[1], l.DT, l.Misfit)
		}
		for _, l := range s.NodalLoads {
			formulas = append(formulas, l.Fx, l.Fy, l.Mz)
		}
		for _, p := range s.Supports {
			formulas = append(formulas, p.Angle, p.Kx, p.Ky, p.Krz, p.Ux, p.Uy, p.Rz)
		}
		shown := strings.Join(texts(Structure(s.Model, lang.English)), " ")
		algebra.Add(formulas...).EachSymbol(func(name string) {
			if !strings.Contains(shown, typeset.Unicode(notation.Symbol(name), lang.English)) {
				t.Errorf("%s does not show %s: %s", s.name, name, shown)
			}
		})
	}
}

// heads returns the directions, with y upward, of a scene's arrowheads of one kind.
func heads(s *Scene, p pointer) (tips, directions []Point) {
	for _, path := range s.Paths {
		if path.Style == solid && len(path.Points) == 3 {
			axis := path.Points[0].sub(path.Points[1].towards(path.Points[2], 0.5))
			if math.Abs(axis.length()-p.length) < 1e-6 {
				tips, directions = append(tips, path.Points[0]), append(directions, Point{axis.X, -axis.Y}.unit())
			}
		}
	}
	return tips, directions
}

// rafter returns a 3-4-5 member that rises to the right from a wall, under one load.
func rafter(t *testing.T, load string) *Scene {
	return Structure(inline(t, load, `kind = "frame"
nodes = { 1 = [0, 0], 2 = [4, 3] }
elements = { 1 = [1, 2] }
supports = { 1 = "fixed" }
loads = [{ `+load+` }]`).Model, lang.English)
}

func TestArrowsPointTheTrueWay(t *testing.T) {
	for _, c := range []struct {
		load, label string
		want        Point
	}{
		{`node = 2, fy = "-2*P"`, "2P", down},
		{`node = 2, fy = "P"`, "P", up},
		{`node = 2, fx = "-P/2"`, "P/2", left},
		{`node = 2, fx = "P-3*P"`, "2P", left},
		{`node = 1, fy = "P"`, "P", up},
		{`node = 2, force = "P", angle = 120`, "60°", Point{-0.5, math.Sqrt(3) / 2}},
		{`node = 2, force = "-P", angle = 30`, "30°", Point{-math.Sqrt(3) / 2, -0.5}},
		{`node = 2, force = "P", angle = "270+alpha"`, "α", Point{math.Sin(35 * degree), -math.Cos(35 * degree)}},
		{`element = 1, at = 2, fy = "-P", axes = "local"`, "2m", Point{0.6, -0.8}},
		{`element = 1, at = 2, fx = "P", axes = "local"`, "P", Point{0.8, 0.6}},
		{`element = 1, qy = "-q"`, "q", down},
		{`element = 1, qy = [0, "2*q"]`, "2q", up},
		{`element = 1, qx = "-q", axes = "projected"`, "q", left},
		{`element = 1, qy = "q", axes = "local"`, "q", Point{-0.6, 0.8}},
		{`element = 1, qx = "-q", axes = "local"`, "q", Point{-0.8, -0.6}},
	} {
		s := rafter(t, c.load)
		checkScene(t, "rafter "+strings.Map(func(r rune) rune {
			if strings.ContainsRune(`"/*=,[] `, r) {
				return -1
			}
			return r
		}, c.load), s)
		_, directions := heads(s, forcePointer)
		if strings.Contains(c.load, ", q") {
			_, directions = heads(s, smallPointer)
			directions = directions[:len(directions)-2] // the axes come last
		}
		if len(directions) == 0 || slices.ContainsFunc(directions, func(d Point) bool { return !d.near(c.want) }) {
			t.Errorf("%s: arrows point %v, want %v", c.load, directions, c.want)
		}
		if occurrences(s, c.label) != 1 {
			t.Errorf("%s: no %s in %q", c.load, c.label, texts(s))
		}
	}
}

func TestCouplesTurnTheTrueWay(t *testing.T) {
	for moment, want := range map[string]float64{"M": 1, "-M": -1} {
		s := rafter(t, `node = 2, mz = "`+moment+`"`)
		tips, directions := heads(s, forcePointer)
		arm := tips[0].sub(s.members[0].b)
		if got := (Point{arm.X, -arm.Y}).cross(directions[0]); got*want <= 0 {
			t.Errorf("mz = %s turns the wrong way", moment)
		}
	}
}

func TestParallelElementsAreApart(t *testing.T) {
	for _, name := range []string{"springs-parallel", "axial-bridge", "axial-fork", "axial-parallel-bars"} {
		members := Structure(sampleNamed(t, name), lang.English).members
		for i, m := range members {
			for _, o := range members[:i] {
				if m.a.X < o.b.X-1 && o.a.X < m.b.X-1 && math.Abs(m.a.Y-o.a.Y) < 30 {
					t.Errorf("%s: elements %s and %s hide each other", name, m.id, o.id)
				}
			}
		}
	}
}

func TestOscillators(t *testing.T) {
	for _, c := range []struct {
		givens              string
		damper, force, base bool
	}{
		{"m k", false, false, false},
		{"m k xi u0", true, false, false},
		{"m k xi p0 omega", true, true, false},
		{"m k c ug0 omega", true, false, true},
		{"W sag", false, false, false},
		{"W sag xi p0", true, true, false},
		{"W sag xi ug0", true, false, true},
	} {
		m := &model.Model{Kind: model.Oscillator}
		for name := range strings.FieldsSeq(c.givens) {
			m.Givens = append(m.Givens, model.Formula{Name: name, Expr: algebra.Int(1)})
		}
		s := Structure(m, lang.English)
		checkScene(t, "oscillator "+c.givens, s)
		shows := func(prefix string) bool {
			return slices.ContainsFunc(s.Labels, func(l Label) bool { return strings.HasPrefix(string(l.Math), prefix) })
		}
		if !shows("m") || !shows("k") || shows("c") != c.damper || shows("p(t)") != c.force || shows("u_g") != c.base {
			t.Errorf("given %s, the labels are %q", c.givens, texts(s))
		}
	}
}

func TestDrawingIsReproducibleAndConcurrent(t *testing.T) {
	all := samples(t)
	scenes := make([][]*Scene, 4)
	var group sync.WaitGroup
	for i := range scenes {
		group.Go(func() {
			for _, s := range all {
				scenes[i] = append(scenes[i], Structure(s.Model, lang.English))
			}
		})
	}
	group.Wait()
	for _, other := range scenes[1:] {
		if !reflect.DeepEqual(scenes[0], other) {
			t.Error("the same models gave different scenes")
		}
	}
}

// grid returns a braced truss of so many nodes across and up.
func grid(columns, rows int) *model.Model {
	length := algebra.Sym("L")
	m := &model.Model{Kind: model.Truss, Params: []model.Param{{Name: "L", Value: 2}, {Name: "P", Value: 1}}}
	join := func(first, last int) {
		m.Elements = append(m.Elements, model.Element{ID: fmt.Sprint(len(m.Elements) + 1), Type: model.Bar, Nodes: []int{first, last}})
	}
	for n := range columns * rows {
		i, j := n/rows, n%rows
		m.Nodes = append(m.Nodes, model.Node{ID: fmt.Sprint(n + 1), X: algebra.Mul(algebra.Int(i), length), Y: algebra.Mul(algebra.Int(j), length)})
		if i > 0 {
			join(n-rows, n)
		}
		if j > 0 {
			join(n-1, n)
		}
		if i > 0 && j > 0 {
			join(n-rows-1, n)
		}
	}
	m.Supports = []model.Support{{Node: 0, Type: model.Pin}, {Node: (columns - 1) * rows, Type: model.Roller}}
	m.NodalLoads = []model.NodalLoad{{Node: columns/2*rows + rows - 1, Fy: algebra.Neg(algebra.Sym("P"))}}
	return m
}

func TestLargeModelsFitThePage(t *testing.T) {
	checkScene(t, "grid 11x2", Structure(grid(11, 2), lang.English))
	checkScene(t, "grid 2x7", Structure(grid(2, 7), lang.English))
	for _, size := range [][2]int{{50, 20}, {500, 2}, {21, 2}} {
		s := Structure(grid(size[0], size[1]), lang.English)
		save(t, fmt.Sprintf("grid %dx%d", size[0], size[1]), s)
		if got := keys(s.Collisions()); !slices.Equal(got, []string{"crowded"}) {
			t.Errorf("%v: left-out labels are reported as %q", size, got)
		}
		if want := fmt.Sprint(size[0]-1, "×L"); s.Width > 470 || s.Height > 340 || size[0] > 21 && occurrences(s, want) != 1 {
			t.Errorf("%v: %v × %v pt, with labels %q", size, s.Width, s.Height, texts(s))
		}
	}
}

func TestDegenerateInputGivesAFiniteScene(t *testing.T) {
	nan := math.NaN()
	beam := sampleNamed(t, "beam-point-load")
	collapsed, unknown := *sampleNamed(t, "frame-portal"), *sampleNamed(t, "axial-stepped")
	collapsed.Params = slices.Clone(collapsed.Params)
	for i := range collapsed.Params {
		collapsed.Params[i].Value = 0
	}
	unknown.Params = nil
	scenes := []*Scene{Structure(&collapsed, ""), Structure(&unknown, ""), Structure(&model.Model{Kind: model.Truss}, ""), Structure(grid(1, 1), "")}
	for _, s := range []sketch.Sketch{
		nil, sketch.Plot{}, sketch.Histogram{}, sketch.Histogram{Counts: []int{0, 0}, From: nan},
		sketch.Plot{Curves: []sketch.Curve{{Points: []sketch.Point{{X: 1, Y: 2}, {X: 1, Y: math.Inf(1)}, {X: 1, Y: 2}}, Label: "f"}}},
		sketch.Deformed{Model: beam, Moves: [][]sketch.Point{{{}, {}}}}, sketch.Deformed{Model: beam, Moves: [][]sketch.Point{{{Y: nan}, {Y: 1}}}},
		sketch.Diagram{Model: beam, Curves: [][]sketch.Point{{{}, {X: 4}}}, Notes: []sketch.Note{{Label: "0"}}}, sketch.Diagram{Model: beam, Curves: [][]sketch.Point{nil}},
		sketch.BarForces{Model: beam}, sketch.Cut{Model: beam}, sketch.Joint{Model: beam}, sketch.Loaded{Model: beam, Arrows: []sketch.Arrow{{}}},
	} {
		scenes = append(scenes, Draw(s, ""))
	}
	for i, s := range scenes {
		page := rect{high: Point{s.Width, s.Height}}
		inside := s.Width > 0 && s.Width < 600 && s.Height > 0 && s.Height < 600
		for _, path := range s.Paths {
			inside = inside && len(path.Points) > 1 && !slices.ContainsFunc(path.Points, func(p Point) bool { return page.nearest(p) != p })
		}
		if !inside {
			t.Errorf("scene %d, of %v × %v pt, has a path that cannot be drawn", i, s.Width, s.Height)
		}
	}
}

func BenchmarkStructure(b *testing.B) {
	all := samples(b)
	for i := 0; b.Loop(); i++ {
		Structure(all[i%len(all)].Model, lang.English)
	}
}

func BenchmarkDraw(b *testing.B) {
	all := sampleSketches(b)
	for i := 0; b.Loop(); i++ {
		Draw(all[i%len(all)].Sketch, lang.English)
	}
}

func BenchmarkCollisions(b *testing.B) {
	s := Structure(sampleNamed(b, "truss-nine-bar"), lang.English)
	for b.Loop() {
		s.Collisions()
	}
}

func BenchmarkSVG(b *testing.B) {
	s := Structure(sampleNamed(b, "truss-nine-bar"), lang.English)
	for b.Loop() {
		s.SVG()
	}
}

func BenchmarkThousandNodes(b *testing.B) {
	m := grid(50, 20)
	for b.Loop() {
		Structure(m, lang.English)
	}
}
