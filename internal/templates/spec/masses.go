package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/units"
)

// readMasses reads [masses], and the key that says whether they stand for a building.
func (r *reader) readMasses(section, building *value) {
	m := r.template
	if section != nil && m.Kind == model.SpaceTruss {
		r.Fault(section, lang.M("modes.plane_only"))
		return
	}
	for _, v := range r.Table(section) {
		r.subject = lang.M("modes.mass_of", v.Key)
		node, mass := r.node(v.Spelled(v.Key)), r.positive(v, units.SI(units.Mass), lang.M("modes.not_positive", v.Key))
		if node >= 0 && mass != nil {
			m.Masses = append(m.Masses, model.Mass{Node: node, Mass: mass})
		}
	}
	r.subject = lang.Msg{}
	slices.SortFunc(m.Masses, func(a, b model.Mass) int { return a.Node - b.Node })

	m.NoBuilding = building != nil && !r.Bool(building)
	if building != nil && !m.NoBuilding && r.Faults() == 0 && m.Building() == nil {
		r.Fault(building, lang.M("modes.no_building"))
	}
}
