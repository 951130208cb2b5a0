package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// bending holds, by the hinges, the multiples of EI/L³ in a beam's matrix over v, φ, v, φ.
// Each rotation brings one more L.
var bending = map[[2]bool][4][4]int{
	{false, false}: {
		{12, 6, -12, 6},
		{6, 4, -6, 2},
		{-12, -6, 12, -6},
		{6, 2, -6, 4}},
	{true, false}: {
		{3, 0, -3, 3},
		{0, 0, 0, 0},
		{-3, 0, 3, -3},
		{3, 0, -3, 3}},
	{false, true}: {
		{3, 3, -3, 0},
		{3, 3, -3, 0},
		{-3, -3, 3, 0},
		{0, 0, 0, 0}},
}

// localStiffness returns one term of a member's matrix in its own axes.
func (e *element) localStiffness(row, column slot, hinges [2]bool) *node {
	switch {
	case (row.direction == alongX) != (column.direction == alongX):
		return nil
	case row.direction == alongX && e.Inextensible:
		return nil
	case e.Type == model.Bar3:
		shapes := e.shapes(alongX)
		return mul(e.AxialRigidity(), shapes[row.end].Derivative().Times(shapes[column.end].Derivative()).Integral(num(0), e.length))
	case row.direction == alongX && row.end == column.end:
		return e.axial.Ref()
	case row.direction == alongX:
		return neg(e.axial.Ref())
	}
	i, j := row.bendingIndex(), column.bendingIndex()
	multiple := bending[hinges][i][j]
	term := div(mul(num(max(multiple, -multiple)), e.BendingRigidity()), pow(e.length, 3-i%2-j%2))
	if multiple < 0 {
		return neg(term)
	}
	return term
}

// bendingIndex returns the place of a slot among v, φ, v, φ.
func (at slot) bendingIndex() int {
	if at.direction == aboutZ {
		return 2*at.end + 1
	}
	return 2 * at.end
}

// addElementMatrices adds each member's matrix in global axes, Tᵀ k T.
func (s *solution) addElementMatrices() {
	for _, e := range s.members {
		if e.local[0].direction == alongX && e.Type != model.Bar3 && !e.Inextensible {
			formula := e.K
			if e.Type != model.Spring {
				formula = div(e.AxialRigidity(), e.length)
			}
			e.axial = s.hidden("axial."+e.ID, notation.Sub("k", e.ID), quantity.Stiffness, formula)
		}
		e.matrix = e.localMatrix(e.Hinges)
		ke := stiffnessMatrix(steps.For(quantity.ElementMatrix.Of(e.ID)), slotDirections(e.rows), s.labels(e, e.rows, false), e.globalMatrix(e.matrix))
		if e.Hinges != [2]bool{} {
			ke.Slips = []steps.Slip{{Mistake: "hinge", Cells: e.globalMatrix(e.localMatrix([2]bool{}))}}
		}
		e.ke = s.g.Add(ke)
		if e.slopes != nil {
			offer(e.ke, e.integratedMatrix()...)
		}
	}
	var block *steps.Quantity
	if s.showsBlocks() {
		block = s.remark("element_matrices", "block", func(*steps.Values) []steps.Item {
			return []steps.Item{steps.Say("stiffness.block", s.joints[s.soleFreeNode()].id)}
		})
	}
	laws := map[model.ElementType]*steps.Quantity{}
	for _, e := range s.members {
		if e.Rigid && !s.asked.Has(quantity.ElementMatrix) { // it has no stiffness to show
			continue
		}
		like := e.Type
		if like == model.Spring && s.inclines() {
			like = model.Bar
		}
		if laws[like] == nil {
			laws[like] = s.remark("element_matrices", "law."+e.ID, func(*steps.Values) []steps.Item { return s.introduce(e) })
		}
		shown := s.shownMatrix(e)
		weight := map[model.ElementType]float64{model.Spring: 0.5, model.Bar: 1, model.Bar3: 3, model.Bending: 1.5}[e.Type]
		s.step("element_matrices", weight, list(e.ke), func(v *steps.Values) []steps.Item { return s.explainElement(v, e, shown) }, list(block, laws[like], e.b)...)
	}
}

func (e *element) localMatrix(hinges [2]bool) (cells []*node) {
	for _, row := range e.local {
		for _, column := range e.local {
			cells = append(cells, e.localStiffness(row, column, hinges))
		}
	}
	return cells
}

func (e *element) globalMatrix(local []*node) []*node {
	n := len(e.rows)
	cells := make([]*node, n*n)
	for i, row := range e.rows {
		for j, column := range e.rows[:i+1] {
			cells[i*n+j] = e.globalStiffness(local, row, column)
			cells[j*n+i] = cells[i*n+j]
		}
	}
	return cells
}

func (e *element) globalStiffness(local []*node, row, column slot) *node {
	terms := make([]*node, 0, 4)
	for a, p := range e.local {
		for b, q := range e.local {
			if p.end == row.end && q.end == column.end {
				terms = append(terms, mul(local[a*len(e.local)+b], e.turn(p, row), e.turn(q, column)))
			}
		}
	}
	return add(terms...)
}

// showsBlocks reports whether the correction keeps to the block of the only free node, as
// is done by hand.
func (s *solution) showsBlocks() bool {
	small := len(s.dofs) <= largestShown && !s.inclines() || s.m.Kind == model.Axial
	free := s.soleFreeNode()
	elsewhere := func(name quantity.Name) bool { // it takes terms outside the block
		return name.Role == quantity.Reaction && !s.inSpace() && name.ID != s.joints[free].id || name.Kind == quantity.K || name.Kind == quantity.ElementMatrix
	}
	return !small && free >= 0 && !slices.ContainsFunc(s.asked, elsewhere)
}

// shownMatrix returns the member's matrix, or the block of it that the correction needs.
func (s *solution) shownMatrix(e *element) *steps.Quantity {
	if s.inSpace() {
		return s.quarterOf(e)
	}
	end := slices.Index(e.Nodes, s.soleFreeNode())
	if !s.showsBlocks() || end < 0 {
		return e.ke
	}
	return s.blockOf(e, end)
}

// blockOf returns the rows and columns of a member's matrix that belong to one of its nodes.
func (s *solution) blockOf(e *element, end int) *steps.Quantity {
	var rows []slot
	var cells []*node
	for i, row := range e.rows {
		if row.end == end {
			rows = append(rows, row)
		}
		for j, column := range e.rows {
			if row.end == end && column.end == end {
				cells = append(cells, e.ke.At(i*len(e.rows)+j))
			}
		}
	}
	block := steps.Quantity{Name: "block." + e.ID, Symbol: e.ke.Symbol, Hidden: true}
	return s.g.Add(stiffnessMatrix(block, slotDirections(rows), s.labels(e, rows, false), cells))
}
