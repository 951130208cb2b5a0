package figure

import (
	"math"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

type namedSketch struct {
	name string
	sketch.Sketch
}

func sampled(from, to float64, steps int, f func(x float64) float64) (points []sketch.Point) {
	for i := range steps + 1 {
		x := from + (to-from)*float64(i)/float64(steps)
		points = append(points, sketch.Point{X: x, Y: f(x)})
	}
	return points
}

func force(node int, x, y float64, label lang.Math) sketch.Arrow {
	return sketch.Arrow{Node: node, Direction: sketch.Point{X: x, Y: y}, Label: label}
}

// sampleSketches returns at least one sketch of each type. Their numbers only have to look
// like results.
func sampleSketches(t testing.TB) []namedSketch {
	truss, beam, portal := sampleNamed(t, "truss-nine-bar"), sampleNamed(t, "beam-point-load"), sampleNamed(t, "frame-portal")
	roof, springs := sampleNamed(t, "truss-roof-two-cuts"), sampleNamed(t, "springs-parallel")
	move := func(f func(t float64) sketch.Point) (moves []sketch.Point) {
		for i := range 17 {
			moves = append(moves, f(float64(i)/16))
		}
		return moves
	}
	decay := func(x float64) float64 { return 0.02 * math.Exp(-0.8*x) }
	return []namedSketch{
		{"reactions", sketch.Loaded{Model: truss, Free: true, KeepLoads: true, Arrows: []sketch.Arrow{force(0, 1, 0, "R_{x1}"), force(0, 0, 1, "R_{y1}"), force(5, 0, 1, "R_{y6}")}}},
		{"released", sketch.Loaded{Model: sampleNamed(t, "energy-menabrea"), Released: []int{17}, Arrows: []sketch.Arrow{force(3, -1, 1, "1"), force(7, 1, -1, "1")}}},
		{"equivalent", sketch.Loaded{Model: beam, Arrows: []sketch.Arrow{
			force(0, 0, -1, `\frac{qL}{2}`), force(1, 0, -1, `\frac{qL}{2}`), {Node: 0, Turn: -1, Label: `\frac{qL^2}{12}`}, {Node: 1, Turn: 1, Label: `\frac{qL^2}{12}`},
		}}},
		{"deformed frame", sketch.Deformed{Model: portal, Moves: [][]sketch.Point{
			move(func(t float64) sketch.Point { return sketch.Point{X: t * (3 - t*t) / 2} }),
			move(func(t float64) sketch.Point { return sketch.Point{X: 1, Y: -8 * t * t * (1 - t) * (1 - t)} }),
			move(func(t float64) sketch.Point { return sketch.Point{X: 1 - t*t*(3-2*t)} }),
		}}},
		{"deformed springs", sketch.Deformed{Model: springs, Moves: [][]sketch.Point{{{}, {X: 3}}, {{X: 3}, {X: 2}}, {{X: 3}, {X: 2}}, {{X: 2}, {}}}}},
		{"bar forces", sketch.BarForces{Model: truss, Forces: []float64{-2, 2, 2, -2, 1, 1, 0, -1, 1},
			Labels: []lang.Math{`-\frac{2\sqrt{2}F}{3}`, `\frac{2F}{3}`, `\frac{2F}{3}`, `-\frac{2F}{3}`, `\frac{\sqrt{2}F}{3}`, `\frac{F}{3}`, "0", `-\frac{\sqrt{2}F}{3}`, `\frac{F}{3}`}}},
		{"shear", sketch.Diagram{Model: beam, Curves: [][]sketch.Point{{{Y: 16}, {X: 1.5, Y: 16}, {X: 1.5, Y: -7}, {X: 4, Y: -7}}},
			Notes: []sketch.Note{{At: sketch.Point{Y: 16}, Label: "16.3"}, {At: sketch.Point{X: 4, Y: -7}, Label: "-7"}}}},
		{"moment", sketch.Diagram{Model: portal, Flip: true, Curves: [][]sketch.Point{
			{{}, {X: 3, Y: -6}}, sampled(0, 4, 24, func(x float64) float64 { return -6 + 3.5*x*(4-x) }), {{Y: -6}, {X: 3, Y: 4}},
		}, Notes: []sketch.Note{
			{At: sketch.Point{X: 3, Y: -6}, Label: "-6"}, {Element: 1, At: sketch.Point{Y: -6}, Label: "-6"}, {Element: 1, At: sketch.Point{X: 2, Y: 8}, Label: "8"},
			{Element: 1, At: sketch.Point{X: 4, Y: -6}, Label: "-6"}, {Element: 2, At: sketch.Point{X: 3, Y: 4}, Label: "4"},
		}}},
		{"joint", sketch.Joint{Model: truss, Node: 2, Others: []sketch.Arrow{force(2, 0, -1, "F")},
			Bars: []sketch.Arrow{force(2, -1, 0, "N_2"), force(2, 0, 1, "N_3"), force(2, 1, 1, "N_5"), force(2, 1, 0, "N_6")}}},
		{"supported joint", sketch.Joint{Model: truss, Bars: []sketch.Arrow{force(0, 1, 1, "N_1"), force(0, 1, 0, "N_2")},
			Others: []sketch.Arrow{force(0, 1, 0, "R_{x1}"), force(0, 0, 1, "R_{y1}")}}},
		{"cut", sketch.Cut{Model: roof, Bars: []int{2, 8, 18}, Labels: []lang.Math{"N_{KJ}", "N_{CD}", "N_{CJ}"}, Kept: []int{0, 1, 2, 7, 8},
			Arrows: []sketch.Arrow{force(0, 0, 1, "R_{yA}")}, Centre: &sketch.Point{X: 12}, Name: "J"}},
		{"decay", sketch.Plot{XLabel: `t\,(\text{s})`, YLabel: `u\,(\text{m})`, Curves: []sketch.Curve{
			{Points: sampled(0, 3, 240, func(x float64) float64 { return decay(x) * math.Cos(9*x) })},
			{Points: sampled(0, 3, 40, decay), Dashed: true, Label: `Ce^{-\xi\omega_n t}`},
		}, Marks: []sketch.Mark{{At: sketch.Point{X: 0.698, Y: decay(0.698)}, Label: "u_1"}}}},
		{"histogram", sketch.Histogram{Width: 2, Counts: []int{0, 1, 3, 6, 14, 22, 17, 9, 4, 2}, XLabel: lang.Plain("Mark out of 20 {all}"), YLabel: lang.Plain("Students")}},
	}
}

func TestSketchesAreReadable(t *testing.T) {
	for _, s := range sampleSketches(t) {
		for _, l := range languages {
			checkScene(t, s.name, Draw(s.Sketch, l))
		}
	}
}
