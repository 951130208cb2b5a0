package spans

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// BySlopeDeflection takes the rotations φ of the joints and the sways as unknowns. With ψ the rotation of
// its chord and Mᶠ its fixed-end moments, the counter-clockwise couple on one end of a span is
//
//	Mᵢⱼ = 2EI/L·(2φᵢ + φⱼ − 3ψ) + Mᶠᵢⱼ
//
// or, where the couple on the far end is known beforehand, 3EI/L·(φᵢ − ψ) + Mᶠᵢⱼ + (Mⱼᵢ − Mᶠⱼᵢ)/2.
// Each unknown has one equation, by virtual work with the spans moving as rigid chords:
//
//	Σ Mᵢⱼ·(δφᵢ − δψ) + Σ N·δΔL = the work of the loads
//
// For a rotation that is the balance of its joint, and for a sway that of the shear in a storey. Where
// there is symmetry, the sum is over one half.
var BySlopeDeflection = &steps.Method{
	Name: "slope-deflection", Phrase: "spans.by_slope_deflection", Applies: keepsLengths, Build: bySlopeDeflection,
	ByHand: func(k *quantity.Kind) bool { return frame.IsForce(k) || k == quantity.Rz }, Omits: flexure.OmitsMotions, Unknowns: steps.Declared,
}

func keepsLengths(m *model.Model) error {
	if err := flexure.Indeterminate(m); err != nil {
		return err
	}
	for _, e := range m.Elements {
		if m.Kind == model.Frame && e.Type == model.Bending && !e.Inextensible {
			return lang.M("spans.extensible", e.ID)
		}
	}
	return nil
}

// sway is the state of a solution.
type sway struct {
	*work
	moves    *kinematics
	unknowns []frame.Unknown
	efforts  []*effort
}

// effort is a couple on the end of a span, or the force of a bar or a spring.
type effort struct {
	frame.Unknown
	rule   func(*steps.Values) lang.Math
	value  linear
	strain linear // what it works through
	locked *node  // the part of value that the loads on its span give

	end   frame.End // of a couple
	force int       // of anything else; -1 for a couple
}

func bySlopeDeflection(g *steps.Graph, asked []string) error {
	w, err := start(g, asked)
	if err != nil {
		return err
	}
	s := &sway{work: w, moves: newKinematics(w.plan, w.Symmetry())}
	for _, f := range s.moves.free {
		name := f.name(w.Model)
		s.unknowns = append(s.unknowns, frame.Unknown{Symbol: steps.For(name).Symbol, Dim: name.Dim})
	}
	g.Unknowns = len(s.unknowns)
	opening := w.Opening(lang.M("spans.unknowns"), 1, s.explainUnknowns)
	for _, sp := range w.plan.spans {
		if sp.rigidity != nil {
			s.addCouples(sp, opening)
		}
	}
	s.addSprings()
	written := w.Opening(lang.M("spans.equations"), float64(len(s.efforts))/2, s.explainEfforts, append(s.grounds(), opening)...)
	found := s.solve(written)
	couples, given := map[frame.End]*node{}, map[int]*node{}
	for _, e := range s.efforts {
		value := s.evaluate(e, found, written)
		if e.force < 0 {
			couples[e.end] = value
		} else {
			given[e.force] = value
		}
	}
	for _, e := range s.efforts {
		if e.force < 0 && s.moves.symmetry != nil {
			couples[s.moves.symmetry.End(e.end)] = neg(couples[e.end])
		}
	}
	for _, f := range s.moves.all {
		if name := f.name(w.Model); g.Find(name) == nil {
			w.Show(lang.M("spans.motions"), 0.25, g.Add(steps.For(name).Is(w.At(s.moves.motions[f], name.Dim, found))), opening)
		}
	}
	return w.Conclude(w.balance(couples, given))
}

// addCouples adds the fixed-end moments of a span, and the couple on each end that has no hinge.
func (s *sway) addCouples(sp *span, opening *steps.Quantity) {
	symbol := func(side int) lang.Math { return notation.F("M_{%s}", s.plan.subscript(sp, side)) }
	blank := func(side int) steps.Quantity { return s.Hidden(symbol(side)+`^{\mathrm{F}}`, units.Moment) }
	fixed := s.addShares(lang.M("spans.fixed_ends"), sp, fixedEnds(sp.rigidity), blank, share{}, opening)
	chord, stiffness := s.moves.chord(sp), div(sp.rigidity, s.lengths[sp])
	known := func(side int) *node {
		if !s.Holds(sp.ends[side]) {
			return zero
		}
		return s.actions[sp.joints[side]].couple
	}
	for side, end := range sp.ends {
		if !s.Holds(end) || s.isImage(end) {
			continue
		}
		near, far := s.moves.rotation(sp.joints[side]), s.moves.rotation(sp.joints[1-side])
		e := &effort{Unknown: frame.Unknown{Symbol: symbol(side), Dim: units.Moment}, strain: near.Minus(chord), end: end, force: -1}
		factors, bracket := [4]int{2, 2, 1, -3}, near.Times(two).Plus(far).Minus(chord.Times(num(3)))
		e.locked = fixed[side]
		if s.plan.pinned(sp.ends[1-side]) {
			factors, bracket = [4]int{3, 1, 0, -1}, near.Minus(chord)
			e.locked = add(fixed[side], neg(div(fixed[1-side], two)), div(known(1-side), two))
		}
		e.value = bracket.Times(mul(num(factors[0]), stiffness)).Plus(linear{e.locked})
		e.rule = func(v *steps.Values) lang.Math {
			var terms []lang.Math
			symbols := []lang.Math{notation.F(`\phi_{%s}`, s.NodeID(sp.joints[side])), notation.F(`\phi_{%s}`, s.NodeID(sp.joints[1-side])), s.chordSymbol(sp)}
			for i, motion := range []linear{near, far, chord} {
				if !isZero(motion) {
					terms = append(terms, frame.Scaled(notation.F("%d", factors[i+1]), symbols[i]))
				}
			}
			elastic := lang.Math("0")
			if sum := frame.Sum(terms...); sum != "0" {
				if sum != symbols[0] {
					sum = `\left(` + sum + `\right)`
				}
				elastic = notation.F(`\frac{%d\,%s}{%s}%s`, factors[0], frame.RigiditySymbol(v, sp.rigidity), v.Formula(s.lengths[sp]), sum)
			}
			return frame.Sum(elastic, frame.Rule(v, e.locked))
		}
		if s.plan.pinned(end) {
			e.value, e.locked, e.rule = linear{known(side)}, nil, nil
		}
		s.efforts = append(s.efforts, e)
	}
}

// isImage reports whether symmetry gives the couple on an end from one that is already listed.
func (s *sway) isImage(end frame.End) bool {
	return s.moves.symmetry != nil && slices.ContainsFunc(s.efforts, func(e *effort) bool { return e.end == s.moves.symmetry.End(end) })
}

// share is how much of the loads, the bars and the springs counts in the equations.
func (s *sway) share() *node {
	if s.moves.symmetry != nil {
		return algebra.Frac(1, 2)
	}
	return one
}

func (s *sway) chordSymbol(sp *span) lang.Math {
	return notation.F(`\psi_{%s}`, s.plan.subscript(sp, 0))
}

// addSprings adds the forces of the bars, the springs and the elastic supports.
func (s *sway) addSprings() {
	for i, force := range s.Forces {
		if !s.Yielding(force) || force.Role != frame.Restraint && s.Bends(force.Element) {
			continue
		}
		e := &effort{Unknown: frame.Unknown{Symbol: s.Symbol(i), Dim: units.Force}, force: i}
		rule := lang.Math(`-k\,\Delta`)
		if force.Turns() {
			e.Dim = units.Moment
		}
		if force.Role == frame.Restraint {
			e.strain = s.moves.along(force).Times(neg(one))
			e.value = e.strain.Plus(linear{force.Settlement}).Times(force.Stiffness)
		} else {
			bar, axis := s.Model.Elements[force.Element], s.Axis(force.Element)
			stiffness := bar.K
			rule = `k\,\Delta L`
			if bar.Type != model.Spring {
				stiffness, rule = div(bar.AxialRigidity(), axis.Length), `\frac{EA}{L}\,\Delta L`
			}
			e.strain = s.moves.extension([2]int(bar.Nodes), s.Tangent(force.Element))
			carried := member.LoadsOn(s.Graph, s.Model, force.Element, axis).WorkAlong(member.Lagrange(zero, axis.Length)[0])
			e.value = e.strain.Minus(linear{s.moves.growth(force.Element)}).Times(stiffness).Plus(linear{carried})
		}
		e.rule, e.strain = func(*steps.Values) lang.Math { return rule }, e.strain.Times(s.share())
		s.efforts = append(s.efforts, e)
	}
}

// grounds returns the results that the efforts rest on.
func (s *sway) grounds() (grounds []*steps.Quantity) {
	for _, e := range s.efforts {
		grounds = append(grounds, s.Grounds(e.value.Constant())...)
	}
	return grounds
}

// loadWork returns the work of the loads for a unit of each unknown, with the spans as rigid chords.
func (s *sway) loadWork() (work linear) {
	for _, n := range s.plan.joints {
		work = work.Plus(s.moves.translation(n, s.actions[n].force)).Plus(s.moves.rotation(n).Times(s.actions[n].couple))
	}
	for _, sp := range s.plan.spans {
		r := s.loadsOn(sp).Resultant()
		force := sp.tangent.Times(r.Along).Plus(sp.tangent.Normal().Times(r.Across))
		work = work.Plus(s.moves.translation(sp.joints[0], force)).Plus(s.moves.chord(sp).Times(r.Couple))
	}
	return work.Times(s.share())
}

// solve writes the equation of each unknown, and finds them all.
func (s *sway) solve(written *steps.Quantity) (found []*steps.Quantity) {
	loads, equations := s.loadWork(), make([]linear, len(s.unknowns))
	for i := range equations {
		equations[i] = linear{neg(loads.Coefficient(i))}
		for _, e := range s.efforts {
			equations[i] = equations[i].Plus(e.value.Times(e.strain.Coefficient(i)))
		}
	}
	turning := slices.IndexFunc(s.moves.free, func(f freedom) bool { return f.direction != model.AboutZ })
	var braced []*node // the unknowns of a student who overlooks the sway
	if turning >= 0 {
		braced = append(s.Roots(s.unknowns[:turning], equations[:turning]), slices.Repeat([]*node{zero}, len(equations)-turning)...)
	}
	for i, root := range s.Roots(s.unknowns, equations) {
		q := steps.For(s.moves.free[i].name(s.Model)).Is(root)
		if braced != nil {
			q.Slips = []steps.Slip{steps.Slipped("sway", braced[i])}
		}
		found = append(found, s.Graph.Add(q))
	}
	for row, e := range equations { // one unknown from the others, by any equation
		for i, q := range found {
			if len(found) > 1 && len(found) <= 4 && !s.Graph.IsZero(e.Coefficient(i)) {
				rest := slices.Clone(e)
				rest[i+1] = nil
				q.Also = append(q.Also, []*node{neg(div(s.At(rest, units.Moment.Div(s.unknowns[row].Dim), found), e.Coefficient(i)))})
			}
		}
	}
	if found != nil {
		s.Step(lang.M("spans.balance"), 1+float64(len(found)), found, func(v *steps.Values) []steps.Item {
			return append(s.explainBalance(v, loads, equations), frame.Solved(v, found...))
		}, append(s.Grounds(add(loads...)), written)...)
	}
	s.CheckWith(found, func(v *steps.Values) []steps.Item { return s.check(v, loads, found) })
	return found
}

// evaluate puts the unknowns back into an effort, and returns its value.
func (s *sway) evaluate(e *effort, found []*steps.Quantity, written *steps.Quantity) *node {
	if e.rule == nil {
		return e.value.Constant()
	}
	formula := s.At(e.value, e.Dim, found)
	if e.force >= 0 {
		if _, named := s.Name(e.force); named {
			return formula // statics gives it its name and its line
		}
	}
	var slips []steps.Slip
	if !e.locked.IsZero() {
		slips = append(slips, steps.Slipped("fixed-end-moment", sub(formula, e.locked)))
	}
	q := s.Hide(e.Symbol, e.Dim, formula, slips...)
	s.Step(lang.M("spans.end_moments"), 0.5, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: frame.Numbers(v, q)}}
	}, written)
	return q.Ref()
}
