package sectiontest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/solver/engine"
)

// pixels lists the centres of the squares of a grid that lie in the material.
func pixels(m *model.Model, side float64) (points [][2]float64) {
	for _, p := range m.Sections[0].Parts {
		if p.Hole {
			continue
		}
		holds := func(p model.Part) func(y, z float64) bool {
			y0, z0, depth, width, wall := m.Eval(p.Centre[0]), m.Eval(p.Centre[1]), m.Eval(p.Size[0]), m.Eval(p.Size[1]), m.Eval(p.Wall)
			return func(y, z float64) bool {
				if r := math.Hypot(y-y0, z-z0); p.Shape != model.Rectangle {
					return r < depth/2 && (wall == 0 || r > depth/2-wall)
				}
				return math.Abs(y-y0) < depth/2 && math.Abs(z-z0) < width/2
			}
		}
		inside, holes := holds(p), []func(y, z float64) bool{}
		for _, hole := range m.Sections[0].Parts {
			if hole.Hole {
				holes = append(holes, holds(hole))
			}
		}
		top, left, right := m.Eval(p.Edge(model.Up, 1)), m.Eval(p.Edge(model.Across, -1)), m.Eval(p.Edge(model.Across, 1))
		for y := m.Eval(p.Edge(model.Up, -1)) + side/2; y < top; y += side {
			for z := left + side/2; z < right; z += side {
				solid := inside(y, z)
				for _, hole := range holes {
					solid = solid && !hole(y, z)
				}
				if solid {
					points = append(points, [2]float64{y, z})
				}
			}
		}
	}
	return points
}

// Counting squares of half a millimetre gives the properties of any section, and trying every axis its weakest.
func TestPropertiesAgreeWithCountingSquares(t *testing.T) {
	const side = 0.0005
	for seed := range 60 {
		m := &model.Model{Kind: model.CrossSection, Sections: []*model.Section{modeltest.Section("S", seed)}}
		points := pixels(m, side)
		mean := func(of func(y, z float64) float64) (sum float64) {
			for _, p := range points {
				sum += of(p[0], p[1])
			}
			return sum / float64(len(points))
		}
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			low, high = min(low, p[0]-side/2), max(high, p[0]+side/2)
		}
		area := float64(len(points)) * side * side
		yG, zG := mean(func(y, _ float64) float64 { return y }), mean(func(_, z float64) float64 { return z })
		yy, zz := area*mean(func(y, _ float64) float64 { return (y - yG) * (y - yG) }), area*mean(func(_, z float64) float64 { return (z - zG) * (z - zG) })
		yz, weakest := area*mean(func(y, z float64) float64 { return (y - yG) * (z - zG) }), yy
		for angle := 0.0; angle < math.Pi; angle += math.Pi / 3600 {
			sin, cos := math.Sincos(angle)
			weakest = min(weakest, yy*cos*cos+2*yz*sin*cos+zz*sin*sin)
		}
		for name, want := range map[string]float64{"A.S": area, "yG.S": yG - low, "I.S": yy, "Iy.S": zz, "I_min.S": weakest, "W.S": yy / max(high-yG, yG-low)} {
			v, err := engine.RunNumeric(m, "", []string{name})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if got := v.Value(v.Graph.Get(name)); math.Abs(got/want-1) > 0.008 {
				t.Errorf("seed %d: %s is %g, and the squares give %g", seed, name, got, want)
			}
		}
		if faults := figure.Structure(m, lang.English).Collisions(); faults != nil {
			t.Errorf("seed %d: %v", seed, faults)
		}
	}
}

// byElements returns the least load at which a strut of cubic elements, with their geometric stiffness, has a
// bent state of equilibrium. Held lists which of v and θ are held at its foot, then at its head.
func byElements(rigidity, length float64, held [4]bool) float64 {
	const elements = 12
	n, l := 2*elements+2, length/elements
	elastic := [4][4]float64{{12, 6 * l, -12, 6 * l}, {6 * l, 4 * l * l, -6 * l, 2 * l * l}, {-12, -6 * l, 12, -6 * l}, {6 * l, 2 * l * l, -6 * l, 4 * l * l}}
	geometric := [4][4]float64{{36, 3 * l, -36, 3 * l}, {3 * l, 4 * l * l, -3 * l, -l * l}, {-36, -3 * l, 36, -3 * l}, {3 * l, -l * l, -3 * l, 4 * l * l}}
	stable := func(load float64) bool {
		k := mat.NewSymDense(n, nil)
		for e := range elements {
			for i := range 4 {
				for j := i; j < 4; j++ {
					k.SetSym(2*e+i, 2*e+j, k.At(2*e+i, 2*e+j)+rigidity/(l*l*l)*elastic[i][j]-load/(30*l)*geometric[i][j])
				}
			}
		}
		for i, dof := range []int{0, 1, n - 2, n - 1} {
			if held[i] {
				k.SetSym(dof, dof, 1e9*k.At(2, 2))
			}
		}
		return new(mat.Cholesky).Factorize(k)
	}
	low, high := 0.0, 50*rigidity/(length*length)
	for range 30 {
		if middle := (low + high) / 2; stable(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// The factor 0.7 stands for 0.6992, which costs 0.24 % of the load.
func TestCriticalLoadsAgreeWithFiniteElements(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 1))
	for i, held := range [][4]bool{{true, true, true, true}, {true, true, true}, {true, false, true}, {true, true}} {
		factor := []float64{0.5, 0.7, 1, 2}[i]
		for range 5 {
			b, h, length := 20+random.IntN(100), 20+random.IntN(100), 2+random.IntN(8)
			f := read(t, "euler-tube", `"tube", d = "220 mm", t = "8 mm"`, fmt.Sprintf(`"rectangle", b = "%d mm", h = "%d mm"`, b, h),
				"[0, 9]", fmt.Sprintf("[0, %d]", length), `section = "S"`, fmt.Sprintf("buckling = %g", factor))
			box := solved(t, f).Boxes[1]
			want := byElements(200e9*float64(max(b, h))*math.Pow(float64(min(b, h)), 3)/12e12, float64(length), held)
			if got := box.Values.Value(box.Quantity); math.Abs(got/want-1) > 0.003 {
				t.Errorf("%d × %d mm, %d m, factor %g: got %g, want %g", b, h, length, factor, got, want)
			}
		}
	}
}
