package stiffness

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// mirror is the symmetry of a structure and its loads about a vertical axis. The image of a node has
// the same v, and the opposite u and φ. So only the unknowns of one half need be kept: each row of
// [Kr] for that half stays, and the column of each image is added to that of its original, with its sign.
type mirror struct {
	image []int     // of each node
	twin  []int     // of each unknown
	sign  []float64 // of each unknown: its twin is sign times it
	kept  []int     // the unknowns of the half
}

// mirror returns the symmetry of a variant, or nil if it has none or it would save no work. It is only
// a way to write the solution: the graph solves the whole system.
func (s *solution) mirror(v *steps.Values) *mirror {
	const fewest = 4
	n := len(s.unknowns)
	if n < fewest || s.kr == nil || s.ties.solved != nil || s.m.Kind == model.Axial || s.inSpace() || s.asked.Has(quantity.Kr, quantity.K) {
		return nil
	}
	m := &mirror{image: imagesOf(v.Model)}
	if m.image == nil {
		return nil
	}
	for i, u := range s.unknowns {
		d := u.dofs[0]
		image := s.joints[m.image[d.node]].dofs[d.direction]
		if len(u.dofs) > 1 || d.share != num(1) || image == nil || image.share != num(1) {
			return nil
		}
		sign := -1.0
		if d.direction == alongY {
			sign = 1
		}
		m.twin, m.sign = append(m.twin, image.unknown), append(m.sign, sign)
		if i < image.unknown || i == image.unknown && sign > 0 {
			m.kept = append(m.kept, i)
		}
	}
	matrix, loads := v.Of(s.kr), v.Of(s.fr)
	for i := range n {
		if math.Abs(loads[i]-m.sign[i]*loads[m.twin[i]]) > 1e-9*v.Scale(s.fr, i) {
			return nil
		}
		for j := range n {
			if math.Abs(matrix[i*n+j]-m.sign[i]*m.sign[j]*matrix[m.twin[i]*n+m.twin[j]]) > 1e-9*math.Sqrt(matrix[i*n+i]*matrix[j*n+j]) {
				return nil
			}
		}
	}
	if len(m.kept) == 0 {
		return nil
	}
	return m
}

// imagesOf returns the node that faces each across the vertical through the middle, or nil if one has none.
func imagesOf(m *model.Model) (images []int) {
	xs, ys := make([]float64, len(m.Nodes)), make([]float64, len(m.Nodes))
	for i := range m.Nodes {
		xs[i], ys[i] = m.Position(i)
	}
	left, right := slices.Min(xs), slices.Max(xs)
	for i := range xs {
		for j := range xs {
			if len(images) == i && math.Hypot(xs[i]+xs[j]-left-right, ys[i]-ys[j]) < 1e-9*(right-left) {
				images = append(images, j)
			}
		}
		if len(images) == i {
			return nil
		}
	}
	return images
}

// relations writes what the symmetry says of the unknowns that are not kept.
func (m *mirror) relations(unknowns []*steps.Quantity) (relations lang.List) {
	for i, q := range unknowns {
		switch twin := unknowns[m.twin[i]].Symbol; {
		case slices.Contains(m.kept, i):
		case m.twin[i] == i:
			relations = append(relations, q.Symbol+" = 0")
		case m.sign[i] < 0:
			relations = append(relations, q.Symbol+" = -"+twin)
		default:
			relations = append(relations, q.Symbol+" = "+twin)
		}
	}
	return relations
}

// fold returns the system of one half.
func (s *solution) fold(m *mirror, unknowns []*steps.Quantity) (half system) {
	n, size := len(unknowns), len(m.kept)
	for _, i := range m.kept {
		half.unknowns, half.loads.Cells = append(half.unknowns, unknowns[i]), append(half.loads.Cells, s.fr.At(i))
		for _, j := range m.kept {
			term := s.kr.At(i*n + j)
			if m.twin[j] != j {
				term = add(term, mul(signed(int(m.sign[j])), s.kr.At(i*n+m.twin[j])))
			}
			half.matrix.Cells = append(half.matrix.Cells, term)
		}
	}
	half.matrix.Cols = size
	half.matrix.Dim = func(cell int) units.Dim { return s.kr.Dim(m.kept[cell/size]*n + m.kept[cell%size]) }
	half.loads.Dim = func(cell int) units.Dim { return s.fr.Dim(m.kept[cell]) }
	return half
}

// mirrorImageOf returns the member whose image e is, if the symmetry spares the matrix of e: it meets
// no node whose unknowns are kept, and nothing is asked of it or of its nodes.
func (s *solution) mirrorImageOf(v *steps.Values, e *element) *element {
	m := s.mirror(v)
	if m == nil || s.asked == nil {
		return nil
	}
	atItsNode := func(name quantity.Name) bool {
		return name.Owner == quantity.Node && slices.ContainsFunc(e.Nodes, func(n int) bool { return s.joints[n].id == name.ID })
	}
	if slices.ContainsFunc(m.kept, func(i int) bool { return atItsNode(s.unknowns[i].name) }) || slices.ContainsFunc(s.asked, func(name quantity.Name) bool {
		return name.Role == quantity.Reaction && atItsNode(name) || name.Owner != quantity.Node && (name.ID == e.ID || name.ID == "" && name.Role == quantity.Extreme)
	}) {
		return nil
	}
	for _, other := range s.members {
		if other != e && !slices.ContainsFunc(e.Nodes, func(n int) bool { return !slices.Contains(other.Nodes, m.image[n]) }) {
			return other
		}
	}
	return nil
}
