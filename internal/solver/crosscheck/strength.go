package crosscheck

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// isBar reports whether the strength criterion applies to an element. A rigid bar may have no section.
func isBar(e *model.Element) bool { return (e.Type == model.Bar || e.Type == model.Bar3) && e.A != nil }

// overMembers returns a value of the stresses of each bar, and of each beam that has a section. Their
// magnitudes are the scores by which the critical one is chosen, so checking them all settles the ties too.
func (s *structure) overMembers(of func(stresses span) float64) (values []float64) {
	for i := range s.members {
		if e := &s.members[i]; isBar(e.element) || e.element.Section != nil {
			values = append(values, of(s.stresses(e)))
		}
	}
	return values
}

func (s *structure) greatestStress(of func(span) float64) float64 {
	return slices.Max(append(s.overMembers(of), 0))
}

func tensile(s span) float64     { return s.greatest }
func compressive(s span) float64 { return -s.least }

func (s *structure) stressScale() (scale float64) {
	force := s.forceScale()
	for _, e := range s.model.Elements {
		if e.Section != nil {
			scale = max(scale, force/profileOf(s.model, e.Section).area)
		} else if isBar(&e) {
			scale = max(scale, force/s.model.Eval(e.A))
		}
	}
	return scale
}

func (s *structure) allowedStress() float64 {
	return s.model.Eval(s.model.Strength.Yield) / cmp.Or(s.model.Eval(s.model.Strength.Safety), 1)
}

func (s *structure) allowedCompression() float64 {
	limits := s.model.Strength
	return s.model.Eval(cmp.Or(limits.Compression, limits.Yield)) / cmp.Or(s.model.Eval(limits.Safety), 1)
}

// demand sets some stresses against the allowable ones. Of forces, it is the area that they call for.
func (s *structure) demand(of span) float64 {
	return max(tensile(of)/s.allowedStress(), compressive(of)/s.allowedCompression())
}

func (s *structure) utilisation() float64 { return s.greatestStress(s.demand) }

// limitOf tests a claim that the members reach the allowable stress when a parameter has some value,
// and exceed it when its magnitude grows (outward = 1) or shrinks (-1). It solves the model at the
// claim and just beyond, and returns where the secant through these has a utilisation of 1.
// The utilisation is convex in a load and in the inverse of an area, so only one limit is left that way.
func (s *structure) limitOf(param string, claim, outward float64) float64 {
	utilisationAt := func(value float64) float64 {
		solved, err := solveStructure(s.model.With(param, value))
		if err != nil {
			return math.NaN()
		}
		return solved.utilisation()
	}
	step := 1e-4 * outward * claim
	here, beyond := utilisationAt(claim), utilisationAt(claim+step)
	return only(beyond > here, claim+step*(1-here)/(beyond-here))
}

// leastArea tests A_min, which is the least value of the one area that the sections are made from,
// or else the least section that would do for all the bars. Equal sections may be read either way.
func (s subject) leastArea() Value {
	var params, sections []string
	for i := range s.model.Elements {
		if e := &s.model.Elements[i]; isBar(e) {
			sections = append(sections, e.A.String())
			e.A.EachSymbol(func(name string) { params = append(params, name) })
		}
	}
	params, sections = slices.Compact(params), slices.Compact(sections)
	oneArea := len(params) == 1 && slices.ContainsFunc(s.model.Params, func(p model.Param) bool {
		return p.Name == params[0] && p.Unit.Dim == units.Length.Pow(2)
	})
	claim, scale := s.claim(), s.forceScale()/s.allowedStress()
	var right []float64
	if !oneArea || len(sections) == 1 {
		right = append(right, s.commonSection(claim, scale))
	}
	if oneArea {
		right = append(right, s.limitOf(params[0], claim, -1))
	}
	return number(nearest(claim, right), scale)
}

// commonSection gives all the bars one area, and returns that which their forces then call for.
// An area that is only round-off on the given scale leaves the structure as it is.
func (s *structure) commonSection(area, scale float64) float64 {
	if positive(area) && area > 1e-9*scale {
		changed := *s.model
		changed.Elements = slices.Clone(changed.Elements)
		section := algebra.Float(area)
		for i := range changed.Elements {
			if e := &changed.Elements[i]; isBar(e) {
				e.A = section
			}
		}
		solved, err := solveStructure(&changed)
		if err != nil {
			return math.NaN()
		}
		s = solved
	}
	needed := 0.0
	for i := range s.members {
		if e := &s.members[i]; isBar(e.element) {
			needed = max(needed, s.demand(e.internalForces().axial))
		}
	}
	return needed
}
