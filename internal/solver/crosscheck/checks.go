package crosscheck

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// check finds the value of one kind of quantity. It gives no cells where the model has no such quantity.
type check struct {
	kind *quantity.Kind
	// listed marks a result that needs no method: Result.Get and Result.Names give it, in this order.
	listed bool
	find   func(subject) Value
}

// subject is the quantity that a check is about, with the node or the member that it belongs to.
type subject struct {
	*structure
	name    quantity.Name
	node    *node
	member  *member // its own, or that of its point
	point   *model.Point
	profile *profile
	checker *Checker // nil for a listed kind
}

// checks has one entry for each kind of quantity of a structure.
var checks = slices.Concat(structureChecks, sectionChecks, bucklingChecks)

var structureChecks = []check{
	result(quantity.Freedoms, func(s subject) []float64 { return scalar(float64(len(s.dofs))) }),
	result(quantity.FreeFreedoms, func(s subject) []float64 { return scalar(float64(s.free())) }),
	result(quantity.Degree, func(s subject) []float64 { return scalar(float64(len(s.modes) - s.unknowns)) }),
	result(quantity.K, subject.fullMatrix),
	result(quantity.F, func(s subject) []float64 {
		return s.loadVector(s.modes[:s.firstRestraint], make([]float64, len(s.dofs)))
	}),
	result(quantity.Kr, subject.reducedMatrix),
	result(quantity.Fr, subject.reducedLoads),
	result(quantity.U, func(s subject) []float64 { return scalar(s.energy()) }),
	result(quantity.GreatestN, func(s subject) []float64 { return s.greatest(false, func(f internalForces) span { return f.axial }) }),
	result(quantity.GreatestM, func(s subject) []float64 { return s.greatest(true, func(f internalForces) span { return f.moment }) }),
	result(quantity.GreatestV, func(s subject) []float64 { return s.greatest(true, func(f internalForces) span { return f.shear }) }),

	result(quantity.Ux, displacement(alongX)),
	result(quantity.Uy, displacement(alongY)),
	result(quantity.Uz, displacement(alongZ)),
	result(quantity.Rz, displacement(aboutZ)),
	result(quantity.Ut, func(s subject) []float64 { return s.node.project(s.displacements, s.node.cos, s.node.sin) }),
	result(quantity.Rx, reaction(alongX)),
	result(quantity.Ry, reaction(alongY)),
	result(quantity.ReactionZ, reaction(alongZ)),
	result(quantity.Mz, reaction(aboutZ)),
	result(quantity.Rn, func(s subject) []float64 { return s.node.project(s.reactions, -s.node.sin, s.node.cos) }),

	result(quantity.MemberLength, func(s subject) []float64 { return scalar(s.member.length) }),
	result(quantity.MemberAngle, slant(false, func(e *member) float64 { return math.Atan2(e.sin+0, e.cos) })),
	result(quantity.Cosine, slant(false, func(e *member) float64 { return e.cos })),
	result(quantity.Sine, slant(false, func(e *member) float64 { return e.sin })),
	result(quantity.DirectionCosines[alongX], slant(true, func(e *member) float64 { return e.cos })),
	result(quantity.DirectionCosines[alongY], slant(true, func(e *member) float64 { return e.sin })),
	result(quantity.DirectionCosines[alongZ], slant(true, func(e *member) float64 { return e.rise })),
	result(quantity.ElementMatrix, func(s subject) []float64 { return s.memberMatrix(s.member) }),
	result(quantity.EndForces, func(s subject) []float64 { return s.endForces(s.member) }),
	result(quantity.N, func(s subject) []float64 { return scalar(s.member.tension()) }),
	result(quantity.Sigma, func(s subject) []float64 {
		if e := s.member.element; e.Type != model.Spring && e.A != nil {
			return scalar(s.member.tension() / s.model.Eval(e.A))
		}
		return nil
	}),
	result(quantity.Mmax, inBeam(func(f internalForces) float64 { return f.moment.greatest })),
	result(quantity.Mmin, inBeam(func(f internalForces) float64 { return f.moment.least })),
	result(quantity.Vmax, inBeam(func(f internalForces) float64 { return f.shear.magnitude() })),

	result(quantity.NAt, atPoint(axialForce)),
	result(quantity.VAt, atPoint(shearForce)),
	result(quantity.MAt, atPoint(bendingMoment)),
	result(quantity.UxAt, atPoint(translation(alongX))),
	result(quantity.UyAt, atPoint(translation(alongY))),
	result(quantity.RzAt, atPoint(slope)),
	working(quantity.NAlong, atPlaces(axialForce)),
	working(quantity.VAlong, atPlaces(shearForce)),
	working(quantity.MAlong, atPlaces(bendingMoment)),
	working(quantity.ElasticLine, atPlaces(deflection)),
	working(quantity.DiagramN, atPlaces(axialForce)),
	working(quantity.DiagramV, atPlaces(shearForce)),
	working(quantity.DiagramM, atPlaces(bendingMoment)),

	working(quantity.PlaceOfMmax, subject.placeOfHighestMoment),
	working(quantity.EquivalentLoads, func(s subject) Value { return Value{Cells: s.equivalentLoads(s.member)} }),
	working(quantity.ShapeFunctions, func(s subject) Value { return Value{Cells: s.shapesAt(s.checker.solution.X)} }),
	working(quantity.StrainMatrix, subject.shapeSlopes),
	working(quantity.MemberEnergy, func(s subject) Value { return number(s.member.internalForces().energy, 0) }),
	working(quantity.Extension, subject.extension),

	working(quantity.RigidX, subject.partOfReaction),
	working(quantity.RigidY, subject.partOfReaction),
	working(quantity.RigidN, subject.partOfReaction),
	working(quantity.SpringX, subject.partOfReaction),
	working(quantity.SpringY, subject.partOfReaction),
	working(quantity.UnderLoads, subject.forceInState),
	working(quantity.UnderRedundant, subject.forceInState),
	working(quantity.UnderUnitLoad, subject.forceInState),
	working(quantity.Gap, subject.gap),
	working(quantity.RedundantForce, subject.redundantForce),

	working(quantity.Restraints, subject.restraints),
	working(quantity.LocalMatrix, subject.localMatrix),
	working(quantity.RotationMatrix, func(s subject) Value { return Value{Cells: s.rotation(), Scale: 1} }),
	working(quantity.KWithout, func(s subject) Value { return s.without(func(rest *structure) []float64 { return rest.fullMatrix() }) }),
	working(quantity.SizeOfKWithout, func(s subject) Value {
		return s.without(func(rest *structure) []float64 { return scalar(float64(len(rest.dofs))) })
	}),
	working(quantity.SizeOfK, func(s subject) Value { return number(float64(len(s.dofs)), 0) }),
	working(quantity.SizeOfKr, func(s subject) Value { return number(float64(s.free()), 0) }),
	working(quantity.Stability, subject.stability),
	working(quantity.ZeroBars, subject.zeroBars),
	working(quantity.State, func(s subject) Value {
		return Value{Cells: []float64{s.member.tension(), -s.member.tension(), 0}, Scale: s.forceScale()}
	}),

	strength(quantity.Criterion, func(s subject) Value {
		return Value{Cells: []float64{1, s.utilisation()}, Scale: s.stressScale() / s.allowedStress()}
	}),
	stressed(quantity.Critical, func(s subject) Value { return Value{Cells: s.overMembers(span.magnitude), Scale: s.stressScale()} }),
	stressed(quantity.SigmaMax, func(s subject) Value { return number(s.greatestStress(span.magnitude), s.stressScale()) }),
	stressed(quantity.GreatestTension, func(s subject) Value { return number(s.greatestStress(tensile), s.stressScale()) }),
	stressed(quantity.GreatestCompression, func(s subject) Value { return number(s.greatestStress(compressive), s.stressScale()) }),
	strength(quantity.SigmaAllowed, func(s subject) Value { return number(s.allowedStress(), 0) }),
	strength(quantity.AllowedTension, func(s subject) Value { return number(s.allowedStress(), 0) }),
	strength(quantity.AllowedCompression, func(s subject) Value { return number(s.allowedCompression(), 0) }),
	strength(quantity.LeastModulus, func(s subject) Value {
		return number(s.greatest(true, func(f internalForces) span { return f.moment })[0]/s.allowedStress(), 0)
	}),
	strength(quantity.LeastSize, func(s subject) Value { return number(s.limitOf(s.model.Strength.Size, s.claim(), -1), 0) }),
	strength(quantity.Utilisation, func(s subject) Value { return number(s.utilisation(), s.stressScale()/s.allowedStress()) }),
	strength(quantity.LeastAreaOf, func(s subject) Value {
		return number(s.demand(s.member.internalForces().axial), s.forceScale()/s.allowedStress())
	}),
	strength(quantity.LeastArea, subject.leastArea),
	strength(quantity.LoadMax, func(s subject) Value { return number(s.limitOf(s.model.Strength.Load, s.claim(), +1), 0) }),
}

// result checks a quantity that follows from the model alone.
func result(kind *quantity.Kind, cells func(subject) []float64) check {
	return check{kind, true, func(s subject) Value { return Value{Cells: cells(s)} }}
}

// working checks a quantity that only a method yields, and whose meaning may rest on its choices.
func working(kind *quantity.Kind, find func(subject) Value) check { return check{kind, false, find} }

// strength checks a quantity that needs the model's strength criterion.
func strength(kind *quantity.Kind, find func(subject) Value) check {
	return working(kind, func(s subject) Value {
		if s.model.Strength == nil {
			return Value{}
		}
		return find(s)
	})
}

// stressed checks a stress that needs a strength criterion or sections.
func stressed(kind *quantity.Kind, find func(subject) Value) check {
	return working(kind, func(s subject) Value {
		if s.model.Strength == nil && s.model.Sections == nil {
			return Value{}
		}
		return find(s)
	})
}

var checkOf = func() map[*quantity.Kind]check {
	byKind := map[*quantity.Kind]check{}
	for _, c := range slices.Concat(checks, modeChecks, movingChecks()) {
		byKind[c.kind] = c
	}
	return byKind
}()

// find returns the value of a quantity. Without a checker it has only the listed kinds.
func (s *structure) find(name quantity.Name, checker *Checker) Value {
	c, known := checkOf[name.Kind]
	if !known || !c.listed && checker == nil {
		return Value{}
	}
	about := subject{structure: s, name: name, checker: checker}
	switch name.Owner {
	case quantity.Node:
		i, exists := s.nodeNamed[name.ID]
		if !exists {
			return Value{}
		}
		about.node = &s.nodes[i]
	case quantity.Element:
		i, exists := s.memberNamed[name.ID]
		if !exists {
			return Value{}
		}
		about.member = &s.members[i]
	case quantity.Section:
		section := s.model.SectionNamed(name.ID)
		if section == nil {
			return Value{}
		}
		about.profile = profileOf(s.model, section)
	case quantity.Point:
		about.point = s.model.PointNamed(name.ID)
		if about.point == nil {
			return Value{}
		}
		about.member = &s.members[about.point.Element]
	}
	return c.find(about)
}

func (s *structure) get(name string) []float64 {
	if value := s.expect(name, nil); value.Undetermined == nil {
		return value.Cells
	}
	return nil
}

func (s *structure) expect(text string, checker *Checker) Value {
	name := quantity.Parse(text)
	value := s.find(name, checker)
	if s.open(value, func(twin *structure) Value { return twin.find(name, checker) }) {
		value.Undetermined = s.membersIn(s.tied.selfStress)
	}
	return value
}

func (s *structure) names() (names []string) {
	list := func(owner quantity.Owner, id string) {
		for _, c := range checks {
			// Every structure has its matrices, which are costly to build.
			if c.listed && c.kind.Owner == owner && (c.kind.Layout == quantity.Matrix || s.get(c.kind.Of(id).String()) != nil) {
				names = append(names, c.kind.Of(id).String())
			}
		}
	}
	list(quantity.Structure, "")
	for _, section := range s.model.Sections {
		list(quantity.Section, section.ID)
	}
	for _, n := range s.model.Nodes {
		list(quantity.Node, n.ID)
	}
	for _, e := range s.model.Elements {
		list(quantity.Element, e.ID)
	}
	for _, p := range s.model.Points {
		list(quantity.Point, p.ID)
	}
	return names
}
