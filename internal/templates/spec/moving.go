package spec

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
)

// readMoving reads [moving].
func (r *reader) readMoving(section *value) {
	r.Table(section, "path", "axles")
	if !section.Is(tomlfile.Table) {
		return
	}
	if kind := r.template.Kind; kind != model.Beam {
		r.Fault(section, lang.M("moving.beams_only", string(kind)))
		return
	}
	moving := &model.Moving{Path: r.readPath(r.Need(section, "path"))}
	axles := r.Tables(section.Get("axles"))
	if len(axles) > model.MaxAxles {
		r.Fault(section.Get("axles"), lang.M("spec.too-many", "axles", model.MaxAxles))
		return
	}
	for _, v := range axles {
		moving.Axles = append(moving.Axles, r.readAxle(v, moving.Axles))
	}
	r.template.Moving = moving
}

// readPath reads a list of beams, which must form one unbroken run.
func (r *reader) readPath(v *value) (path []int) {
	m, ends := r.template, map[int]int{}
	for _, id := range v.List() {
		switch i := r.find(r.elements, "spec.unknown-element", id); {
		case i < 0:
			return nil
		case m.Elements[i].Type != model.Bending:
			r.Fault(id, lang.M("moving.path_not_beam", m.Elements[i].ID))
			return nil
		case !slices.Contains(path, i):
			path = append(path, i)
			for _, node := range m.Elements[i].Nodes {
				ends[node]++
			}
		}
	}
	if v != nil && len(ends) != len(path)+1 { // a run of n beams has n + 1 nodes, and two runs have more
		r.Fault(v, lang.M("moving.path_broken"))
	}
	return path
}

func (r *reader) readAxle(v *value, before []model.Axle) model.Axle {
	r.Table(v, "load", "offset")
	number := len(before) + 1
	axle := model.Axle{Load: r.positive(r.Need(v, "load"), force, lang.M("moving.load_not_positive", number)), Offset: algebra.Int(0)}
	if before == nil {
		if offset := r.formula(v.Get("offset"), length); offset != nil {
			r.rule(v.Get("offset"), lang.M("moving.first_offset"), func(m *model.Model) bool { return m.Eval(offset) == 0 })
		}
		return axle
	}
	if axle.Offset = r.formula(r.Need(v, "offset"), length); axle.Offset != nil {
		gap := algebra.Sub(axle.Offset, before[len(before)-1].Offset)
		r.rule(v.Get("offset"), lang.M("moving.offset_order", number, number-1), func(m *model.Model) bool { return m.Eval(gap) > 0 })
	}
	return axle
}

// longVehicle weighs by how much a vehicle whose length has no value exceeds a quarter of the shortest
// element on its path. Unless a file requires otherwise, a vehicle is meant to be short.
func longVehicle(m *model.Model) (flaws int) {
	axles := m.Axles()
	unvalued := func(n *algebra.Node) bool {
		return slices.ContainsFunc(m.Params, func(p model.Param) bool { return p.Unknown && n.Op == algebra.OpSym && p.Name == n.Name })
	}
	if len(axles) < 2 || !anyPart(axles[len(axles)-1].Offset, true, unvalued) {
		return 0
	}
	for _, element := range m.Moving.Path {
		excess := 4 * m.Eval(axles[len(axles)-1].Offset) / elementLength(m, element)
		if excess > 1 {
			flaws = max(flaws, int(min(math.Ceil(math.Log2(excess)), 8)))
		}
	}
	return flaws
}
