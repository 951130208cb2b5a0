package variant

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// maxCondition is the condition number past which a structure is close to a mechanism.
const maxCondition = 1e6

// candidate is a draw on its way through the gates. They come in three stages, the cheapest
// first, so that a dealer pays for the last only on the draw that it takes: draw, screen, admit.
type candidate struct {
	blueprint *spec.Blueprint
	values    spec.Values
	model     *model.Model

	// Set by screen.
	exercise *engine.Exercise
	work     Work
	zeros    []string // the answers that are 0
}

// draw makes a valid structure that meets the conditions on its parameters.
func (g *Generator) draw(pick spec.Pick) (*candidate, error) {
	c := &candidate{}
	var err error
	c.blueprint, err = g.family.Blueprint(pick)
	if err == nil {
		c.values = c.blueprint.Draw(pick)
		c.model, err = c.blueprint.Model(c.values)
	}
	if errors.As(err, new(spec.Unfit)) {
		return nil, rejection{"valid", err}
	} else if err != nil {
		return nil, err
	}
	for _, condition := range c.blueprint.Require {
		if len(condition.Quantities) == 0 && !condition.Holds(c.model.Value) {
			return nil, unmet(condition)
		}
	}
	return c, nil
}

func unmet(c spec.Condition) error {
	return rejection{"require", lang.M("variant.unmet", c.Text, c.Line)}
}

// applies reports whether a gate is in force. A model with nothing to draw is the teacher's
// own choice, and only has to be solvable.
func (g *Generator) applies(gate string) bool {
	return g.family.Gated() && !slices.Contains(g.family.Gates.Skip, gate)
}

// screen solves a draw in floats and tests all that this shows.
func (g *Generator) screen(c *candidate) error {
	result, err := engine.Reference(c.model, engine.Asked(c.model))
	if err != nil {
		return rejection{"stable", err}
	}
	if g.applies("conditioning") && result.Condition() > maxCondition {
		return rejection{"conditioning", lang.M("variant.ill-conditioned", sigfig.Round(result.Condition(), 2))}
	}
	if err := g.checkMagnitudes(c.model, result); err != nil {
		return err
	}
	if err := g.meetsConditions(c, result); err != nil {
		return err
	}
	if c.exercise, err = engine.Pose(c.model); err != nil {
		return rejection{"question", locate(c.blueprint, err)}
	}
	for _, b := range c.exercise.Boxes {
		if b.Measured() && math.Abs(largest(b)) < 1e-9*b.Values.Scale(b.Quantity, 0) {
			c.zeros = append(c.zeros, b.Quantity.Name)
		}
	}
	c.work = WorkOf(c.exercise)
	return g.compareWithUsual(c)
}

// largest returns the answer of a box, or its largest cell.
func largest(b engine.Box) float64 {
	return slices.MaxFunc(b.Values.Of(b.Quantity), func(x, y float64) int { return cmp.Compare(math.Abs(x), math.Abs(y)) })
}

// checkMagnitudes tests that displacements are small and stresses within reach of a real material.
func (g *Generator) checkMagnitudes(m *model.Model, result *crosscheck.Result) error {
	if err := g.checkSections(m, result); err != nil {
		return err
	}
	if slices.ContainsFunc(m.Params, func(p model.Param) bool { return p.Unknown }) {
		return nil
	}
	scalar := func(kind *quantity.Kind, id string) float64 {
		if cells, ok := result.Get(kind.Of(id).String()); ok {
			return cells[0]
		}
		return 0
	}
	limits, solid := g.family.Gates, false
	for _, e := range m.Elements {
		solid = solid || e.Type != model.Spring // between springs, coordinates only place the drawing
		if stress := math.Abs(scalar(quantity.Sigma, e.ID)); stress > limits.Stress && g.applies("stress") {
			return rejection{"stress", lang.M("variant.stress", e.ID, sigfig.Round(stress/1e6, 3), limits.Stress/1e6)}
		}
	}
	if !solid || !g.applies("displacement") {
		return nil
	}
	size, moves := 0.0, make([]float64, len(m.Nodes))
	for _, d := range m.Kind.Axes() {
		low, high := math.Inf(1), math.Inf(-1)
		for i, n := range m.Nodes {
			at := m.Eval(n.Coordinate(d))
			low, high, moves[i] = min(low, at), max(high, at), math.Hypot(moves[i], scalar(d.Displacement(), n.ID))
		}
		size = max(size, high-low)
	}
	for i, n := range m.Nodes {
		if moved := moves[i]; moved > limits.Displacement*size {
			return rejection{"displacement", lang.M("variant.displacement", n.ID, sigfig.Round(moved*1e3, 3), limits.Displacement*100)}
		}
	}
	return nil
}

// checkSections tests the stress, bending included, in the elements that have a section. One that hangs on a
// symbol with no value is let through.
func (g *Generator) checkSections(m *model.Model, result *crosscheck.Result) error {
	if m.Sections == nil || !g.applies("stress") {
		return nil
	}
	for i, e := range m.Elements {
		stress, limit := result.GreatestStress(i), g.family.Gates.Stress
		hangsOn := func(p model.Param) bool {
			if !p.Unknown {
				return false
			}
			other, err := crosscheck.Solve(m.With(p.Name, 1.01*p.Value))
			return err != nil || math.Abs(other.GreatestStress(i)/stress-1) > 1e-6
		}
		if stress > limit && !slices.ContainsFunc(m.Params, hangsOn) {
			return rejection{"stress", lang.M("variant.stress", e.ID, sigfig.Round(stress/1e6, 3), limit/1e6)}
		}
	}
	return nil
}

// meetsConditions tests the conditions that speak of results.
func (g *Generator) meetsConditions(c *candidate, result *crosscheck.Result) error {
	for _, condition := range c.blueprint.Require {
		known := map[string]float64{}
		for _, name := range condition.Quantities {
			x, err := resultNamed(c.model, name, result)
			if err != nil {
				return rejection{"question", tomlfile.At(g.family.Name, condition.Line, err)}
			}
			known[name] = x
		}
		if !condition.Holds(func(name string) float64 {
			if x, ok := known[name]; ok {
				return x
			}
			return c.model.Value(name)
		}) {
			return unmet(condition)
		}
	}
	return nil
}

// resultNamed returns a scalar from the floating-point path or else from the first method that yields it.
func resultNamed(m *model.Model, name string, result *crosscheck.Result) (x float64, err error) {
	if cells, ok := result.Get(name); ok {
		return cells[0], nil
	}
	for _, method := range engine.Methods(m) {
		var v *steps.Values
		v, err = engine.RunNumeric(m, method, []string{name})
		if err == nil {
			return v.Value(v.Graph.Get(name)), nil
		}
	}
	return 0, err
}

// compareWithUsual tests a draw against its siblings.
func (g *Generator) compareWithUsual(c *candidate) error {
	limits, work := g.family.Gates, c.work
	if limits.Unknowns != nil && !slices.Contains(limits.Unknowns, work.Unknowns) {
		return rejection{"work", lang.M("variant.unknowns-stated", work.Unknowns)}
	}
	switch usual := g.usual; {
	case usual == nil:
	case g.applies("work") && limits.Unknowns == nil && work.Unknowns != usual.Unknowns:
		return rejection{"work", lang.M("variant.unknowns", work.Unknowns, usual.Unknowns)}
	case work.Boxes != usual.Boxes || work.Points != usual.Points: // a class shares one table of answers
		return rejection{"work", lang.M("variant.boxes", work.Boxes, work.Points, usual.Boxes, usual.Points)}
	case g.applies("zero") && len(c.zeros) > usual.zeros:
		return rejection{"zero", lang.M("variant.zero", lang.ListOf(c.zeros))}
	case g.applies("work") && math.Abs(float64(work.Steps-usual.Steps)) > max(limits.Steps*float64(usual.Steps), 1):
		return rejection{"work", lang.M("variant.steps", work.Steps, usual.Steps)}
	}
	return nil
}

// admit passes a screened draw through the costly gates, and checks its exact answers against floats.
func (g *Generator) admit(c *candidate) (*Variant, error) {
	if g.usual != nil && g.usual.hardness != nil {
		if err := g.compareHardness(hardnessOf(c.exercise), *g.usual.hardness); err != nil {
			return nil, err
		}
	}
	if g.applies("rounding") {
		if err := g.survivesRounding(c.exercise); err != nil {
			return nil, err
		}
	}
	if g.applies("figure") {
		collisions := g.figures.Get(c.blueprint.Structure+figureKey(c.model), func() []lang.Msg { return figure.Structure(c.model, lang.English).Collisions() })
		if len(collisions) > 0 {
			return nil, rejection{"figure", collisions[0]}
		}
	}
	ex, err := solve(c.blueprint, c.model)
	if errors.As(err, new(*engine.QuestionError)) {
		return nil, rejection{"question", err}
	} else if err != nil {
		return nil, err
	}
	return &Variant{ex, c.blueprint, c.values}, nil
}

// survivesRounding works the exercise as by hand, keeping four digits of every result on the way,
// and wants each answer within half its tolerance. A finer tolerance is met with more digits.
func (g *Generator) survivesRounding(ex *engine.Exercise) error {
	type working struct {
		values *steps.Values
		digits int
	}
	written := map[working]steps.Given{}
	for _, b := range ex.Boxes {
		if !b.Measured() || !b.TakesNumbers() {
			continue
		}
		tolerance, way := cmp.Or(b.Tolerance, g.tolerance), working{b.Values, 4}
		for finer := tolerance; finer < 0.005; finer *= 10 {
			way.digits++
		}
		if written[way] == nil {
			written[way] = steps.Given{}
		}
		given := written[way]
		for _, q := range b.Values.Graph.Needs(b.Quantity) {
			if given[q.Name] == nil {
				cells := slices.Clone(b.Values.With("", given).Of(q))
				for i, x := range cells {
					cells[i] = sigfig.Round(x, way.digits)
				}
				given[q.Name] = cells
			}
		}
		for i, exact := range b.Values.Of(b.Quantity) {
			byHand := given[b.Quantity.Name][i]
			if math.Abs(byHand-exact) > tolerance/2*math.Abs(exact) && math.Abs(exact) > 1e-9*b.Values.Scale(b.Quantity, i) {
				return rejection{"rounding", lang.M("variant.rounding", b.Quantity.Name, sigfig.Round(100*math.Abs(byHand/exact-1), 2))}
			}
		}
	}
	return nil
}

// figureKey is equal for the models of a structure that are drawn alike: lengths, angles and distributed loads
// set the outline of a figure, while other values only turn its arrows.
func figureKey(m *model.Model) string {
	placesNodes := map[string]bool{}
	note := func(name string) { placesNodes[name] = true }
	for _, n := range m.Nodes {
		n.X.EachSymbol(note)
		n.Y.EachSymbol(note)
		n.Z.EachSymbol(note)
	}
	// Formulas may combine the other parameters: a load P - Q turns, and a ratio of sections sets a thickness.
	var drawn []byte
	record := func(x float64) { drawn = binary.LittleEndian.AppendUint64(drawn, math.Float64bits(x)) }
	signs := func(formulas ...*algebra.Node) {
		for _, f := range formulas {
			record(float64(cmp.Compare(m.Eval(f), 0)))
		}
	}
	for _, l := range m.NodalLoads {
		signs(l.Fx, l.Fy, l.Fz, l.Mz, l.Force)
	}
	for _, l := range m.MemberLoads {
		signs(l.Fx, l.Fy, l.Mz, l.DT, l.Misfit)
		for _, q := range [...]*algebra.Node{l.Qx[0], l.Qx[1], l.Qy[0], l.Qy[1]} {
			record(m.Eval(q))
		}
		for _, curve := range []*model.Polynomial{l.PolyX, l.PolyY} {
			for i := 0; curve != nil && i < len(curve.Terms); i++ {
				record(m.Eval(curve.Terms[i]))
			}
		}
	}
	firstSection := map[model.ElementType]float64{}
	for _, e := range m.Elements {
		section := m.Eval(e.Stoutness())
		if section > 0 {
			firstSection[e.Type] = cmp.Or(firstSection[e.Type], section)
			record(section / firstSection[e.Type])
		}
	}
	return string(drawn) + valuesKey(m, func(p model.Param) float64 {
		if dim := p.Unit.Dim; placesNodes[p.Name] || dim == units.Length || dim == (units.Dim{}) || dim == units.Stiffness && len(m.MemberLoads) > 0 {
			return p.Value
		}
		return float64(cmp.Compare(p.Value, 0))
	})
}

func valuesKey(m *model.Model, value func(model.Param) float64) string {
	var key []byte
	for _, p := range m.Params {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value(p)))
	}
	return string(key)
}
