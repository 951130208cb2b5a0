package modeltest

import (
	"math/rand/v2"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// Section returns a random cross-section, whose edges are whole centimetres from its origin: a single shape,
// or a stack of plates that are shifted sideways, with perhaps a hole in one and a round bar on top.
func Section(id string, seed int) *model.Section {
	random := rand.New(rand.NewPCG(uint64(seed), 16))
	cm := func(x float64) *algebra.Node { return algebra.Frac(int(2*x), 200) }
	part := func(shape model.Shape, width, depth int, y, z float64) model.Part {
		p := model.Part{Shape: shape, Size: [2]*algebra.Node{cm(float64(depth)), cm(float64(width))}, Centre: [2]*algebra.Node{cm(y), cm(z)}}
		if shape == model.Tube {
			p.Wall = cm(1)
		}
		return p
	}
	round := []model.Shape{model.Circle, model.Tube}[random.IntN(2)]
	s, level := &model.Section{ID: id}, random.IntN(9)-4
	if d := 4 + 2*random.IntN(8); random.IntN(5) == 0 {
		s.Parts = []model.Part{part(round, d, d, float64(level), 0)}
		return s
	}
	shifted := random.IntN(2)
	for range 1 + random.IntN(4) {
		width, depth := 4+2*random.IntN(9), 1+random.IntN(12)
		y, z := float64(level)+float64(depth)/2, float64(shifted*(random.IntN(3)-1))
		s.Parts, level = append(s.Parts, part(model.Rectangle, width, depth, y, z)), level+depth
		if depth > 3 && random.IntN(3) == 0 {
			hole := part([]model.Shape{model.Rectangle, model.Circle}[random.IntN(2)], 2, 2, float64(level-2), z)
			hole.Hole = true
			s.Parts = append(s.Parts, hole)
		}
	}
	if random.IntN(5) == 0 {
		s.Parts = append(s.Parts, part(round, 6, 6, float64(level+3), 0))
	}
	return s
}
