package crosscheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// This file checks sections by cutting them into thin level strips and adding these up. It uses no
// formula for the area or the second moment of a shape, nor the parallel-axis theorem.

// blob is a rectangle or a disc, by its centre and its half sizes.
type blob struct {
	y, z, halfDepth, halfWidth float64
	round                      bool
	sign                       float64
}

// profile is a section in numbers.
type profile struct {
	blobs           []blob
	low, high, left float64
	area, yG, zG    float64 // the centroid is from the origin of the file
	yy, zz, yz      float64 // the second moments about it
}

func profileOf(m *model.Model, s *model.Section) *profile {
	p := &profile{low: math.Inf(1), high: math.Inf(-1), left: math.Inf(1)}
	for _, part := range s.Parts {
		b := blob{m.Eval(part.Centre[model.Up]), m.Eval(part.Centre[model.Across]), m.Eval(part.Size[model.Up]) / 2, m.Eval(part.Size[model.Across]) / 2, part.Shape != model.Rectangle, 1}
		if part.Hole {
			b.sign = -1
		}
		p.blobs = append(p.blobs, b)
		p.low, p.high, p.left = min(p.low, b.y-b.halfDepth), max(p.high, b.y+b.halfDepth), min(p.left, b.z-b.halfWidth)
		if wall := m.Eval(part.Wall); wall > 0 {
			p.blobs = append(p.blobs, blob{b.y, b.z, b.halfDepth - wall, b.halfWidth - wall, true, -b.sign})
		}
	}
	p.strips(p.low, func(y, z, _, area float64) { p.area, p.yG, p.zG = p.area+area, p.yG+area*y, p.zG+area*z })
	p.yG, p.zG = p.yG/p.area, p.zG/p.area
	p.strips(p.low, func(y, z, half, area float64) {
		y, z = y-p.yG, z-p.zG
		p.yy, p.yz = p.yy+area*y*y, p.yz+area*y*z
		p.zz += area * (math.Pow(z+half, 3) - math.Pow(z-half, 3)) / (6 * half)
	})
	return p
}

// strips visits those above a level, each with its centre, its half width and its signed area. They are at
// Gauss's points in the angle θ of y = centre + r·sin θ, in which a disc has a smooth outline.
func (p *profile) strips(above float64, visit func(y, z, half, area float64)) {
	var angles, weights [20]float64
	for _, b := range p.blobs {
		start := (above - b.y) / b.halfDepth
		if start >= 1 {
			continue
		}
		quad.Legendre{}.FixedLocations(angles[:], weights[:], math.Asin(max(start, -1)), math.Pi/2)
		for i, angle := range angles {
			sin, cos := math.Sincos(angle)
			half := b.halfWidth
			if b.round {
				half *= cos
			}
			visit(b.y+b.halfDepth*sin, b.z, half, b.sign*2*half*b.halfDepth*cos*weights[i])
		}
	}
}

func (p *profile) firstMoment(above float64) (moment float64) {
	p.strips(above, func(y, _, _, area float64) { moment += area * (y - p.yG) })
	return moment
}

func (p *profile) width(y float64) (width float64) {
	for _, b := range p.blobs {
		if rise := (y - b.y) / b.halfDepth; math.Abs(rise) < 1 && b.round {
			width += 2 * b.sign * b.halfWidth * math.Sqrt(1-rise*rise)
		} else if math.Abs(rise) < 1 {
			width += 2 * b.sign * b.halfWidth
		}
	}
	return width
}

// shearPerForce returns the greatest Q/(I·b), over levels all through the depth and on both sides of each edge.
func (p *profile) shearPerForce() (greatest float64) {
	depth := p.high - p.low
	levels := []float64{p.yG}
	for _, b := range p.blobs {
		levels = append(levels, b.y-b.halfDepth, b.y+b.halfDepth)
	}
	for k := 1.0; k < 40; k++ {
		levels = append(levels, p.low+depth*k/40)
	}
	for _, y := range levels {
		if y > p.low+1e-6*depth && y < p.high-1e-6*depth {
			greatest = max(greatest, p.firstMoment(y)/min(p.width(y-1e-10*depth), p.width(y+1e-10*depth)))
		}
	}
	return greatest / p.yy
}

// weakest returns the lesser eigenvalue of the matrix of second moments.
func (p *profile) weakest() float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(2, []float64{p.yy, p.yz, p.yz, p.zz}), false) {
		return math.NaN()
	}
	return slices.Min(eigen.Values(nil))
}

// sectionChecks has an entry for each property of a section, and each stress in one.
var sectionChecks = []check{
	property(quantity.AreaOf, func(p *profile) float64 { return p.area }),
	property(quantity.CentroidY, func(p *profile) float64 { return p.yG - p.low }),
	property(quantity.CentroidZ, func(p *profile) float64 { return p.zG - p.left }),
	property(quantity.Inertia, func(p *profile) float64 { return p.yy }),
	property(quantity.InertiaY, func(p *profile) float64 { return p.zz }),
	property(quantity.LeastInertia, (*profile).weakest),
	property(quantity.Gyration, func(p *profile) float64 { return math.Sqrt(p.weakest() / p.area) }),
	property(quantity.Modulus, func(p *profile) float64 { return p.yy / max(p.high-p.yG, p.yG-p.low) }),
	working(quantity.FirstMoment, func(s subject) Value { return number(s.profile.firstMoment(s.profile.yG), 0) }),
	working(quantity.ProductInertia, func(s subject) Value { return number(s.profile.yz, s.profile.yy) }),

	working(quantity.SigmaTop, func(s subject) Value { return s.stressAtPoint(fibreStress(true)) }),
	working(quantity.SigmaBottom, func(s subject) Value { return s.stressAtPoint(fibreStress(false)) }),
	working(quantity.Tau, func(s subject) Value {
		tau := s.stressAtPoint(shearForce)
		if tau.Cells != nil {
			tau.Cells[0] = math.Abs(tau.Cells[0]) * profileOf(s.model, s.member.element.Section).shearPerForce()
		}
		return tau
	}),
	working(quantity.TauMax, func(s subject) Value {
		var greatest float64
		for i := range s.members {
			if e := &s.members[i]; e.element.Type == model.Bending && e.element.Section != nil {
				greatest = max(greatest, e.internalForces().shear.magnitude()*profileOf(s.model, e.element.Section).shearPerForce())
			}
		}
		return number(greatest, s.stressScale())
	}),
}

func property(kind *quantity.Kind, of func(*profile) float64) check {
	return result(kind, func(s subject) []float64 { return scalar(of(s.profile)) })
}

// stressAtPoint evaluates a field at a point of a member that has a section.
func (s subject) stressAtPoint(of field) Value {
	if s.member.element.Section == nil {
		return Value{}
	}
	return Value{Cells: atPoint(of)(s), Scale: s.stressScale()}
}

// fibreStress is the normal stress along the top or the bottom fibre.
func fibreStress(top bool) field {
	return func(s *structure, e *member, along piece) (poly, bool) {
		return profileOf(s.model, e.element.Section).stress(e, top, along.axial, along.moment), true
	}
}

// stress returns N/A − M·y/I, where y is the fibre's place along local y.
func (p *profile) stress(e *member, top bool, axial, moment poly) (stress poly) {
	y := p.low - p.yG
	if top {
		y = p.high - p.yG
	}
	if e.element.Inverted {
		y = -y
	}
	stress.add(axial, 1/p.area)
	if e.element.Type == model.Bending {
		stress.add(moment, -y/p.yy)
	}
	return stress
}

// stresses returns the least and the greatest normal stress anywhere in a bar, or in a beam that has a section.
func (s *structure) stresses(e *member) span {
	if e.element.Section == nil {
		force, area := e.internalForces().axial, s.model.Eval(e.element.A)
		return span{force.least / area, force.greatest / area}
	}
	p, found := profileOf(s.model, e.element.Section), emptySpan
	e.walk(func(_, length float64, axial, moment poly) {
		found.cover(p.stress(e, true, axial, moment), length)
		found.cover(p.stress(e, false, axial, moment), length)
	})
	return found
}

// GreatestStress returns the greatest magnitude of the normal stress in an element that has a section.
func (r *Result) GreatestStress(element int) float64 {
	s, ok := r.solved.(*structure)
	if !ok || s.members[element].element.Section == nil {
		return 0
	}
	return s.stresses(&s.members[element]).magnitude()
}

// sectionsAlone is a model that has sections and no structure.
type sectionsAlone struct{ *structure }

func (sectionsAlone) condition() float64 { return 1 }

func (a sectionsAlone) get(name string) []float64 { return a.expect(name, nil).Cells }

func (a sectionsAlone) names() (names []string) {
	for _, s := range a.model.Sections {
		for _, c := range sectionChecks {
			if c.listed {
				names = append(names, c.kind.Of(s.ID).String())
			}
		}
	}
	return names
}

func (a sectionsAlone) expect(text string, checker *Checker) Value {
	if name := quantity.Parse(text); name.Owner == quantity.Section {
		return a.find(name, checker)
	}
	return Value{}
}
