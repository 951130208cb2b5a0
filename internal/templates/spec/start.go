package spec

import (
	"maps"
	"math"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/units"
)

// findFirstValues gives the blueprint its first values: the first of each range if they make a valid structure
// that meets the conditions, and else the first such draw of a fixed stream.
func (s *Blueprint) findFirstValues() {
	const attempts = 300
	pick, seeded := Pick(func(int) int { return 0 }), searchPick()
	var first *model.Model
	for attempt := 0; attempt == 0 || attempt < attempts && s.draws(); attempt++ {
		values := s.standIns(s.Draw(pick))
		m, err := s.Model(values)
		if attempt == 0 {
			first, s.unfit = s.with(values), err
		}
		met := err == nil && s.unmet(m) == 0
		if met || err == nil && s.unfit != nil {
			first, s.unfit = m, nil
		}
		pick = seeded
		if met {
			break
		}
	}
	s.template = first
}

// unmet counts the conditions on parameters alone that m fails.
func (s *Blueprint) unmet(m *model.Model) (count int) {
	for _, c := range s.Require {
		if len(c.Quantities) == 0 && !c.Holds(m.Value) {
			count++
		}
	}
	return count
}

// usualSizes gives stand-ins the proportions of a real structure, in SI.
var usualSizes = map[units.Dim]float64{
	units.Length: 2, area.Dim: 2e-3, inertia.Dim: 5e-5, rigidity.Dim: 1e7, units.Force: 1e4, units.Moment: 2e4,
	units.Stiffness: 1e5, units.Stress: 2e11, units.Stress.Div(units.Length): 8e4,
	units.Mass: 100, units.Mass.Div(units.Time): 500, units.Time.Pow(-1): 20, units.Time: 0.3,
	temperature.Dim: 30, thermalExpansion.Dim: 1e-5, {}: 0.3,
}

// standIns completes values with a stand-in for each symbol that has none. Stand-ins bear no
// simple ratio to each other, so that nothing cancels by chance. They are moved one at a time
// until the structure is valid, meets the conditions and has its nodes in file order.
func (s *Blueprint) standIns(values Values) Values {
	const moves, fineness = 600, 1 << 30
	var unknown []*parameter
	sizes, ofSections := maps.Clone(usualSizes), s.sectionStandIns(values)
	for _, p := range s.symbols {
		if p.unknown && p.formula == nil {
			unknown = append(unknown, p)
		} else if x := math.Abs(values[p.name]); x > 0 && ofSections[p.name] == 0 && p.unit.Dim != (units.Dim{}) && !s.template.IsAxialRigidity(p.name) {
			sizes[p.unit.Dim] = x
		}
	}
	if len(unknown) == 0 {
		return values
	}
	pick := searchPick()
	draw := func(p *parameter, reach float64) float64 {
		spread := 2*float64(pick(fineness))/fineness - 1
		if p.unit.Angle {
			return (32 + spread*min(10*reach, 30) + max(spread, 0)*5*(reach-1)) * math.Pi / 180
		}
		size, ok := sizes[p.unit.Dim]
		if !ok {
			size = 1
		}
		if p.unit.Dim == units.Force && s.template.IsAxialRigidity(p.name) {
			size = usualSizes[units.Stress] * usualSizes[area.Dim]
		}
		if own, ok := ofSections[p.name]; ok {
			size = own
		}
		return size * math.Pow(1.4, spread*reach)
	}
	for _, p := range unknown {
		values[p.name] = draw(p, 1)
	}
	faults := s.flaws(s.with(values))
	for move := 0; move < moves && faults > 0; move++ {
		p := unknown[pick(len(unknown))]
		old := values[p.name]
		values[p.name] = draw(p, 2+float64(move)/60)
		if now := s.flaws(s.with(values)); now < faults || now == faults && move%4 == 3 {
			faults = now
		} else {
			values[p.name] = old
		}
	}
	return values
}

// flaws weighs what is wrong with a choice of stand-ins. Nodes of a row that are out of file
// order, or nearly on top of each other, count least: the file may leave no choice.
func (s *Blueprint) flaws(m *model.Model) int {
	grave := s.unmet(m)
	for _, rule := range s.rules {
		if !rule.holds(m) {
			grave++
		}
	}
	slight := longVehicle(m)
	for i := 1; i < len(m.Nodes) && m.Kind != model.SpaceTruss; i++ {
		x0, y0 := m.Position(i - 1)
		x1, y1 := m.Position(i)
		if !usesSymbols(m.Nodes[i-1].X) || !usesSymbols(m.Nodes[i].X) || x0 == x1 {
			continue
		}
		if (y0 == y1 || m.Kind == model.Axial) && x1-x0 < 0.1*math.Abs(x0) {
			slight++
			if x1 < x0 {
				slight++
			}
		}
	}
	return grave*2*(len(m.Nodes)+1) + slight
}
