package stiffness

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

func (s *solution) explainAssembly(v *steps.Values) []steps.Item {
	wording := "stiffness.assemble"
	if slices.ContainsFunc(s.dofs, func(d *dof) bool { return d.spring != nil }) {
		wording = "stiffness.assemble_springs"
	}
	return []steps.Item{steps.Say(wording), matrixEquation(v, s.k)}
}

// imposed writes what the supports hold, such as u₁ = v₁ = 0, and counts it.
func (s *solution) imposed(v *steps.Values) (conditions lang.List) {
	var zeros []lang.Math
	for _, d := range s.dofs {
		if d.held() && d.imposed.IsZero() {
			zeros = append(zeros, d.label)
		} else if d.held() {
			conditions = append(conditions, notation.Chain(d.label, v.Formula(d.imposed)))
		}
	}
	if zeros != nil {
		conditions = slices.Insert(conditions, 0, any(notation.Join(" = ", append(zeros, "0")...)))
	}
	return conditions
}

func (s *solution) explainBoundary(v *steps.Values) (items []steps.Item) {
	var free lang.List
	for _, u := range s.unknowns {
		free = append(free, steps.For(u.name).Symbol)
	}
	switch held := s.imposed(v); {
	case free == nil:
		return append([]steps.Item{steps.Say("stiffness.none_free", held)}, s.explainTies(v)...)
	case held == nil:
		items = append(items, steps.Say("stiffness.free", free))
	default:
		items = append(items, steps.Say("stiffness.held", held, free))
	}
	for i := range s.joints {
		if j := &s.joints[i]; j.inclined() {
			items = append(items, j.explainSlope(v))
		}
	}
	return append(items, s.explainTies(v)...)
}

func (j *joint) explainSlope(v *steps.Values) steps.Item {
	along := notation.Sub("u'", j.id)
	var motions lang.List
	for _, d := range j.dofs[:alongZ] {
		motion := along + `\,` + v.Formula(d.share)
		if !d.imposed.IsZero() {
			motion = notation.Sum(motion, v.Formula(d.imposed))
		}
		motions = append(motions, notation.Chain(d.label, motion))
	}
	return steps.Say("stiffness.slope", j.id, notation.Chain(notation.Sub(`\alpha`, j.id), notation.Angle(j.support.Angle)), along, motions)
}

func (s *solution) explainReduced(v *steps.Values) (items []steps.Item) {
	if s.mirror(v) != nil {
		return nil // the system is written out once it has been folded
	}
	if !s.showsK() && len(s.members) > 1 {
		items = append(items, steps.Say("stiffness.reduce_directly"))
	}
	for i := range s.joints {
		if j := &s.joints[i]; j.inclined() && !j.dofs[alongX].tied {
			items = append(items, s.explainProjection(v, j)...)
		}
	}
	if s.tangled(v) {
		return items
	}
	if s.kr.Rows > largestReduced && !s.asked.Has(quantity.Kr) {
		return append(items, steps.Say("stiffness.too_wide", s.kr.Rows))
	}
	return append(items, matrixEquation(v, s.kr))
}

func (s *solution) explainReducedLoads(v *steps.Values, settles bool) (items []steps.Item) {
	if s.mirror(v) != nil && !s.asked.Has(quantity.Fr) {
		return nil
	}
	if !settles {
		return []steps.Item{s.explainLoads(v, s.fr)}
	}
	items = append(items, steps.Say("stiffness.reduce_settled"))
	if s.ties.solved != nil || slices.ContainsFunc(s.dofs, func(d *dof) bool { return !d.foot.IsZero() }) {
		return append(items, s.explainLoads(v, s.fr))
	}
	// reduced projects a column of forces on the unknowns. It is empty where nothing is left.
	reduced := func(forceOn func(*dof) *node, per units.Dim) lang.Math {
		column := steps.Grid{Dim: func(i int) units.Dim { return s.fr.Dim(i).Div(per) }}
		for _, u := range s.unknowns {
			var cell *node
			for _, d := range u.dofs {
				cell = add(cell, mul(u.share(d), forceOn(d)))
			}
			column.Cells = append(column.Cells, cell)
		}
		if !slices.ContainsFunc(column.Cells, func(cell *node) bool { return v.ValueOf(cell) != 0 }) {
			return ""
		}
		return v.Grid(column)
	}
	shares := reduced(s.loadAt, units.Dim{})
	for _, d := range s.dofs {
		if d.imposed.IsZero() {
			continue
		}
		dim := motionDim(d.direction)
		if column := reduced(func(row *dof) *node { return s.stiffnessAt(row, d) }, dim); column != "" {
			shares += notation.F(` - %s\times %s`, enclosed(v.Number(d.imposed, dim)), enclosed(column))
		}
	}
	return append(items, matrixEquation(v, s.fr, shares))
}

// enclosed puts a factor in parentheses if it is negative or a sum.
func enclosed(factor lang.Math) lang.Math {
	if factor[0] == '-' || !strings.Contains(string(factor), `\begin`) && (strings.Contains(string(factor), " + ") || strings.Contains(string(factor), " - ")) {
		return `\left(` + factor + `\right)`
	}
	return factor
}

// explainProjection shows the stiffness of an inclined roller's node along its slope.
func (s *solution) explainProjection(v *steps.Values, j *joint) []steps.Item {
	block := steps.Grid{Cols: 2, Dim: func(int) units.Dim { return units.Stiffness }}
	for _, p := range j.dofs[:alongZ] {
		for _, q := range j.dofs[:alongZ] {
			block.Cells = append(block.Cells, s.stiffnessAt(p, q))
		}
	}
	slope := []lang.Math{v.Cell(j.cos, units.Dim{}), v.Cell(j.sin, units.Dim{})}
	diagonal := s.kr.At(j.dofs[alongX].unknown * (len(s.unknowns) + 1))
	return []steps.Item{
		steps.Say("stiffness.project", j.id),
		equation(notation.Chain(notation.Matrix(slope, 2)+`\,`+v.Grid(block)+notation.Vector(slope...), v.AmountOf(diagonal, units.Stiffness))),
	}
}

// system is a set of equations as it is printed.
type system struct {
	unknowns []*steps.Quantity
	matrix   steps.Grid
	loads    steps.Grid
}

func (s *solution) explainSolution(v *steps.Values, solved []*steps.Quantity) (items []steps.Item) {
	const widest = 6
	shown := system{solved, steps.GridOf(s.kr), steps.GridOf(s.fr)}
	if m := s.mirror(v); m != nil {
		shown, items = s.fold(m, solved), []steps.Item{steps.Say("stiffness.symmetric", m.relations(solved))}
	}
	if _, closed := v.Exact(solved[0]); !closed && v.InSymbols() && !v.Graph.Numeric {
		items = append(items, steps.Say("stiffness.numeric_only"))
	}
	if len(shown.unknowns) == 1 {
		line := steps.LineOf(shown.unknowns[0])
		line.Formula = div(v.Let("F_r", shown.loads.Cells[0], shown.loads.Dim(0)), v.Let("K_r", shown.matrix.Cells[0], shown.matrix.Dim(0)))
		for i, q := range list(s.kr, s.fr) { // what was found in symbols has its data put in
			if closed, ok := v.Exact(q); ok && len(closed) == 1 && v.Symbolic(q) && !v.InSymbols() && v.Known(q) {
				items = append(items, equation(v.Write(steps.Line{Symbol: [...]lang.Math{"K_r", "F_r"}[i], Formula: closed[0], Dim: q.Dim(0), Stated: true})))
			}
		}
		return append(items, equation(v.Write(line)))
	}
	var names []lang.Math
	motions := steps.Grid{Dim: func(i int) units.Dim { return shown.unknowns[i].Dim(0) }}
	for _, q := range shown.unknowns {
		names, motions.Cells = append(names, q.Symbol), append(motions.Cells, q.Ref())
	}
	unknowns, result := notation.Vector(names...), v.GridWithUnit(motions)
	equations := lang.Math(`[K_r]\{U_r\} = \{F_r\}`)
	// A matrix that has just been printed in the same form is not printed again.
	again := len(names) <= 3 || len(names) < len(solved) || len(names) <= widest && v.Symbolic(s.kr) != v.InSymbols()
	if again && !s.tangled(v) {
		equations = notation.Chain(v.Grid(shown.matrix)+unknowns, v.Grid(shown.loads))
		if v.Symbolic(s.kr) && !v.InSymbols() {
			items = append(items, steps.Say("stiffness.put_in"))
		}
	}
	return append(items, equation(equations+` \quad\Rightarrow\quad `+notation.Chain(unknowns, result)))
}
