package stiffness

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// The files explain_*.go write the steps out. They add nothing to the graph.

// The orders of the largest assembled and reduced matrices that are printed unasked.
const largestShown, largestReduced = 6, 20

// rowNames writes the degrees of freedom that stand beside a matrix.
func rowNames(q *steps.Quantity) lang.Math {
	if len(q.Labels) == 1 || len(q.Labels) > largestReduced {
		return ""
	}
	return `\;` + notation.Column(q.Labels...)
}

// matrixEquation writes "symbol = working = result" for a vector or a matrix, with its rows named.
func matrixEquation(v *steps.Values, q *steps.Quantity, working ...lang.Math) steps.Equation {
	grid := steps.GridOf(q)
	if len(q.Labels) == q.Rows {
		grid.Beside = rowNames(q)
	}
	return steps.Equation{Math: notation.Chain(slices.Concat([]lang.Math{q.Symbol}, working, []lang.Math{v.GridWithUnit(grid)})...), Of: q.Name}
}

// tabulates reports whether the geometry takes a table. A chain of members needs only their lengths.
func (s *solution) tabulates() bool {
	return s.inSpace() || s.inclines() && len(s.members) > 1 || s.asked.Has(quantity.MemberAngle, quantity.Cosine, quantity.Sine)
}

func (s *solution) explainConnectivity(v *steps.Values) (items []steps.Item) {
	if s.inSpace() {
		return s.explainSlants(v)
	}
	if !s.tabulates() {
		return s.explainLengths(v)
	}
	var lengths, stiffnesses []*node
	for _, e := range s.members {
		lengths = append(lengths, e.length)
		if e.axial != nil && s.m.Kind == model.Truss {
			stiffnesses = append(stiffnesses, e.axial.Ref())
		}
		items = append(items, s.explainDirection(v, e)...)
	}
	table := steps.Table{Head: []any{lang.M("stiffness.element"), lang.M("stiffness.nodes"), v.Head("L_e", units.Length, lengths...),
		lang.Math(`\theta`), lang.Math(`c = \cos\theta`), lang.Math(`s = \sin\theta`)}}
	if len(stiffnesses) == len(s.members) {
		table.Head = append(table.Head, v.Head(`k_e = EA/L_e`, units.Stiffness, stiffnesses...))
	}
	for i, e := range s.members {
		nodes := s.joints[e.Nodes[0]].id
		for _, n := range e.Nodes[1:] {
			nodes += " → " + s.joints[n].id
		}
		row := []any{e.ID, nodes, v.Cell(e.length, units.Length), v.Angle(e.table[1]), v.Cell(e.table[2].Ref(), units.Dim{}), v.Cell(e.table[3].Ref(), units.Dim{})}
		if len(stiffnesses) == len(s.members) {
			row = append(row, v.Cell(stiffnesses[i], units.Stiffness))
		}
		table.Rows = append(table.Rows, row)
	}
	return append(items, table)
}

func (s *solution) explainLengths(v *steps.Values) []steps.Item {
	var data []lang.Math
	for _, e := range s.members {
		if e.Type != model.Spring || s.asked.Has(quantity.MemberLength) {
			data = append(data, notation.Chain(e.table[0].Symbol, v.AmountOf(e.length, units.Length)))
		}
		if s.inclines() {
			data = append(data, notation.Chain("c", v.Number(e.cos, units.Dim{})), notation.Chain("s", v.Number(e.sin, units.Dim{})))
		}
	}
	if data == nil {
		return nil
	}
	return []steps.Item{steps.Say("stiffness.lengths", lang.ListOf(data))}
}

// explainDirection works out the row of an inclined member, if it is asked for.
func (s *solution) explainDirection(v *steps.Values, e *element) (items []steps.Item) {
	asked := slices.ContainsFunc(e.table[:], func(q *steps.Quantity) bool { return slices.Contains(s.asked, q.What) })
	if !asked || !s.inclines() || v.Eval(e.cos)*v.Eval(e.sin) == 0 {
		return nil
	}
	dx := v.Let(`\Delta x`, v.Model.Span(e.index, alongX), units.Length)
	dy := v.Let(`\Delta y`, v.Model.Span(e.index, alongY), units.Length)
	for i, formula := range []*node{call("sqrt", add(pow(dx, 2), pow(dy, 2))), nil, div(dx, e.length), div(dy, e.length)} {
		if formula != nil {
			line := steps.LineOf(e.table[i])
			line.Formula = formula
			items = append(items, equation(v.WriteFor(line)))
		}
	}
	return items
}

// The element matrices as a textbook states them.
const (
	springLaw = `\begin{bmatrix} 1 & -1 \\ -1 & 1 \end{bmatrix}`
	trussLaw  = `\begin{bmatrix} c^2 & cs & -c^2 & -cs \\ cs & s^2 & -cs & -s^2 \\ -c^2 & -cs & c^2 & cs \\ -cs & -s^2 & cs & s^2 \end{bmatrix}`
	blockLaw  = `\begin{bmatrix} c^2 & cs \\ cs & s^2 \end{bmatrix}`
	beamLaw   = `[k_e] = \frac{EI}{L_e^3}\begin{bmatrix} 12 & 6L_e & -12 & 6L_e \\ 6L_e & 4L_e^2 & -6L_e & 2L_e^2 \\ -12 & -6L_e & 12 & -6L_e \\ 6L_e & 2L_e^2 & -6L_e & 4L_e^2 \end{bmatrix}`
	frameLaw  = `[k'_e] = \begin{bmatrix} EA/L_e & 0 & 0 & -EA/L_e & 0 & 0 \\
		0 & 12EI/L_e^3 & 6EI/L_e^2 & 0 & -12EI/L_e^3 & 6EI/L_e^2 \\
		0 & 6EI/L_e^2 & 4EI/L_e & 0 & -6EI/L_e^2 & 2EI/L_e \\
		-EA/L_e & 0 & 0 & EA/L_e & 0 & 0 \\
		0 & -12EI/L_e^3 & -6EI/L_e^2 & 0 & 12EI/L_e^3 & -6EI/L_e^2 \\
		0 & 6EI/L_e^2 & 2EI/L_e & 0 & -6EI/L_e^2 & 4EI/L_e \end{bmatrix}`
	integralLaw = `\int_{L_e} [B]^T EA\,[B]\,\mathrm{d}x`
)

// introduce states the matrix of a type of element.
func (s *solution) introduce(e *element) []steps.Item {
	switch {
	case e.Type == model.Bar3 || e.b != nil:
		return nil // its line has the integral
	case e.Type == model.Bending && s.m.Kind == model.Beam:
		return []steps.Item{equation(beamLaw)}
	case e.Type == model.Bending:
		return []steps.Item{steps.Say("stiffness.law_frame"), equation(frameLaw)}
	case s.inSpace():
		return s.introduceInSpace()
	case s.inclines() && s.showsBlocks():
		return []steps.Item{equation("[k_e] = k_e" + blockLaw)}
	case s.inclines():
		return []steps.Item{equation("[k_e] = k_e" + trussLaw)}
	}
	return nil // each matrix is the pattern itself
}

// explainElement writes the matrix of a member, or the block of it that is shown, after the law of
// its type if it is the first to be printed.
func (s *solution) explainElement(v *steps.Values, e *element, shown *steps.Quantity) (items []steps.Item) {
	if twin := s.mirrorImageOf(v, e); twin != nil {
		return []steps.Item{steps.Say("stiffness.mirrored", e.ID, twin.ID)}
	}
	for end, hinged := range e.Hinges {
		if hinged && e.BendingRigidity() != nil {
			items = append(items, s.explainHinge(e, end)...)
		}
	}
	switch {
	case e.Type == model.Bar3 || e.b != nil:
		return append(items, matrixEquation(v, shown, integralLaw))
	case e.Type == model.Bending && s.m.Kind == model.Beam && e.BendingRigidity() != nil:
		factor := div(e.BendingRigidity(), pow(e.length, 3))
		if e.Hinges[0] != e.Hinges[1] {
			factor = div(mul(num(3), e.BendingRigidity()), pow(e.length, 3))
		}
		return append(items, factored(v, shown, factor, !v.InSymbols() && v.KnownFormula(factor)))
	case e.Type == model.Bending:
		return append(append(items, s.explainTerms(v, e)...), matrixEquation(v, shown))
	case e.axial == nil:
		return append(items, matrixEquation(v, shown))
	}
	var line lang.Math
	if e.Type == model.Bar && !(s.tabulates() && s.m.Kind.IsTruss()) {
		line = v.Line(e.axial)
		if v.InSymbols() { // its value comes with the first line that needs it
			line = notation.Chain(e.axial.Symbol, v.Formula(e.axial.Cells[0]), v.Number(e.axial.Ref(), units.Stiffness))
		}
	}
	matrix := matrixEquation(v, shown)
	if !s.inclines() {
		matrix = factored(v, shown, e.axial.Ref(), false)
	}
	matrix.Math = notation.Join(`,\quad `, line, matrix.Math)
	return append(items, matrix)
}

// factored writes a matrix as a stiffness times the pattern that a textbook gives it, and then
// multiplied out if that is wanted.
func factored(v *steps.Values, q *steps.Quantity, stiffness *node, multiplied bool) steps.Equation {
	cells := q.Refs()
	pattern := make([]lang.Math, len(cells))
	for i, cell := range cells {
		pattern[i] = v.Cell(div(cell, stiffness), q.Dim(i).Div(units.Stiffness))
	}
	front := v.Formula(v.Let("", stiffness, units.Stiffness))
	if strings.ContainsAny(string(front), "+-") {
		front = `\left(` + front + `\right)`
	}
	product := front + notation.Matrix(pattern, q.Cols) + rowNames(q)
	if multiplied {
		return matrixEquation(v, q, v.PutIn(stiffness, units.Stiffness)+notation.Matrix(pattern, q.Cols))
	}
	if !v.InSymbols() && q.Mixed() {
		product += v.System()
	} else if !v.InSymbols() && v.KnownFormula(stiffness) {
		product += `\;(` + notation.Unit(v.Working(units.Stiffness)) + ")"
	}
	return steps.Equation{Math: notation.Chain(q.Symbol, product), Of: q.Name}
}

// explainTerms gives the few numbers that the matrix of a frame's member is made of: once for all that
// have the same, where their matrices are printed together.
func (s *solution) explainTerms(v *steps.Values, e *element) []steps.Item {
	terms := s.termsOfMatrix(v, e)
	var alike lang.List
	for _, other := range s.members {
		together := !s.asked.Has(quantity.ElementMatrix) && other.Type == model.Bending && s.mirrorImageOf(v, other) == nil
		if other == e || together && slices.Equal(terms, s.termsOfMatrix(v, other)) {
			alike = append(alike, other.ID)
		}
	}
	switch {
	case terms == nil:
		return []steps.Item{steps.Say("stiffness.element_alone", e.ID)}
	case len(alike) == 1:
		return []steps.Item{steps.Say("stiffness.terms", e.ID, lang.ListOf(terms))}
	case alike[0] == e.ID:
		return []steps.Item{steps.Say("stiffness.terms_alike", alike, lang.ListOf(terms))}
	}
	return nil
}

func (s *solution) termsOfMatrix(v *steps.Values, e *element) (terms []lang.Math) {
	note := func(symbol lang.Math, formula *node, dim units.Dim) {
		terms = append(terms, notation.Chain(symbol, v.Cell(formula, dim)))
	}
	if e.axial != nil {
		note("EA/L_e", e.axial.Ref(), units.Stiffness)
	}
	if rigidity := e.BendingRigidity(); rigidity != nil && e.Hinges != [2]bool{true, true} {
		multiples := [3]int{12, 6, 4}
		if e.Hinges[0] || e.Hinges[1] {
			multiples = [3]int{3, 3, 3}
		}
		for i, over := range []string{"L_e^3", "L_e^2", "L_e"} {
			note(notation.F("%dEI/%s", multiples[i], over), div(mul(num(multiples[i]), rigidity), pow(e.length, 3-i)), units.Stiffness.Mul(units.Length.Pow(int8(i))))
		}
	}
	return terms
}

// explainHinge condenses a rotation out of a beam's matrix: the row of the hinge says that its
// moment is zero, which gives that rotation from the other three displacements.
func (s *solution) explainHinge(e *element, end int) []steps.Item {
	id := func(end int) string { return s.joints[e.Nodes[end]].id }
	if e.Hinges[1-end] {
		if end == 0 {
			return nil
		}
		return []steps.Item{steps.Say("stiffness.two_hinges", e.ID)}
	}
	across := lang.Math("v")
	if s.inclines() || e.cos != num(1) {
		across = "v'"
	}
	turns := [2]lang.Math{notation.Sub(`\phi`, id(0)), notation.Sub(`\phi`, id(1))}
	turns[end] = notation.F(`\phi^{*}_{%s}`, notation.ID(id(end)))
	factors, first, last, length := [2]int{2, 2}, notation.Sub(across, id(0)), notation.Sub(across, id(1)), e.table[0].Symbol
	factors[end] = 4
	return []steps.Item{
		steps.Say("stiffness.hinge", e.ID, id(end), turns[end]),
		equation(notation.F(`6%[1]s + %[4]d%[3]s%[5]s - 6%[2]s + %[6]d%[3]s%[7]s = 0 \quad\Rightarrow\quad %[8]s = \frac{3(%[2]s - %[1]s)}{2%[3]s} - \frac{%[9]s}{2}`,
			first, last, length, factors[0], turns[0], factors[1], turns[1], turns[end], turns[1-end])),
		steps.Say("stiffness.condensed"),
	}
}
