package spec

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var (
	nodalKeys  = []string{"node", "fx", "fy", "fz", "mz", "force", "angle"}
	memberKeys = []string{"element", "at", "fx", "fy", "fz", "mz", "force", "angle", "qx", "qy", "from", "to", "axes", "dT", "misfit"}
)

func (r *reader) readLoads(section *value) {
	loads := r.Tables(section)
	if len(loads) > maxEntries {
		r.Fault(section, lang.M("spec.too-many", section.Key, maxEntries))
		return
	}
	rotating := r.template.Rotating()
	for _, v := range loads {
		before := r.Faults()
		r.Table(v, append([]string{"node"}, memberKeys...)...)
		onNode := v.Get("node") != nil
		switch {
		case r.Faults() > before:
		case onNode == (v.Get("element") != nil):
			r.Fault(v, lang.M("spec.load-target"))
		case !hasAny(v, "fx", "fy", "fz", "mz", "force", "qx", "qy", "dT", "misfit"):
			r.Fault(v, lang.M("spec.empty-load"))
		case onNode:
			r.readNodalLoad(v, rotating)
		default:
			r.readMemberLoad(v)
		}
	}
}

func hasAny(v *value, keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return v.Get(key) != nil })
}

func (r *reader) readNodalLoad(v *value, rotating []bool) {
	for _, entry := range v.Items {
		if !slices.Contains(nodalKeys, entry.Key) {
			r.Fault(entry, lang.M("spec.member-key", entry.Key))
		}
	}
	m, node := r.template, r.node(v.Get("node"))
	if node < 0 {
		return
	}
	load := model.NodalLoad{Node: node, Fx: r.acting(v.Get("fx"), force), Fy: r.acting(v.Get("fy"), force), Fz: r.acting(v.Get("fz"), force), Mz: r.acting(v.Get("mz"), moment)}
	if load.Mz != nil && !rotating[node] {
		r.Fault(v.Get("mz"), lang.M("spec.no-rotation", m.Nodes[node].ID))
	}
	for _, load := range []model.NodalLoad{load, r.angled(v, node)} {
		if load.Fx != nil || load.Fy != nil || load.Fz != nil || load.Mz != nil {
			m.NodalLoads = append(m.NodalLoads, load)
		}
	}
}

// angled reads the part of a load that is a force at an angle.
func (r *reader) angled(v *value, node int) model.NodalLoad {
	if !hasAny(v, "force", "angle") {
		return model.NodalLoad{}
	}
	if r.template.Kind == model.SpaceTruss {
		r.Fault(v, lang.M("space.angle"))
		return model.NodalLoad{}
	}
	size, angle := r.acting(r.Need(v, "force"), force), r.formula(r.Need(v, "angle"), degree)
	if size == nil || angle == nil {
		return model.NodalLoad{}
	}
	component := func(function, key string) *algebra.Node {
		ratio := algebra.Call(function, angle)
		if !usesSymbols(angle) {
			if x := ratio.Eval(nil); x == 0 {
				return nil
			} else if math.Abs(x) == 1 {
				ratio = algebra.Float(x)
			}
		}
		if kind := r.template.Kind; slices.Contains(lacking[kind], key) {
			r.rule(v.Get("angle"), lang.M("spec.lacking-"+string(kind), key), func(m *model.Model) bool { return m.Eval(ratio) == 0 })
			return nil
		}
		return algebra.Mul(size, ratio)
	}
	return model.NodalLoad{Node: node, Fx: component("cos", "fx"), Fy: component("sin", "fy"), Force: size, Angle: angle}
}

func (r *reader) readMemberLoad(v *value) {
	m, index := r.template, r.find(r.elements, "spec.unknown-element", v.Get("element"))
	if index < 0 {
		return
	}
	if others := v.Without("element", "dT", "misfit").Items; m.Kind == model.SpaceTruss && len(others) > 0 {
		r.Fault(others[0], lang.M("space.member_load", others[0].Key))
		return
	}
	r.acting(v.Get("fz"), force) // only to refuse it
	e := &m.Elements[index]
	common := model.MemberLoad{Element: index, Axes: model.Global}
	if axes := v.Get("axes"); axes != nil {
		common.Axes = model.Axes(r.OneOf(axes, string(model.Global), string(model.Local), string(model.Projected)))
	}
	if e.Type == model.Spring && len(v.Without("element", "misfit").Items) > 0 {
		r.Fault(v, lang.M("spec.load-on-spring", e.ID))
		return
	}
	if hasAny(v, "at", "fx", "fy", "mz", "force", "angle") {
		r.readPointLoad(v, common)
	}
	if hasAny(v, "qx", "qy") {
		r.readSpreadLoad(v, common)
	} else if hasAny(v, "from", "to") {
		r.Fault(v, lang.M("spec.stretch-without-load"))
	}
	r.readStrain(v, common)
}

// readStrain reads the part of a load that is a change of temperature or a misfit.
func (r *reader) readStrain(v *value, load model.MemberLoad) {
	m, heat := r.template, v.Get("dT")
	e := &m.Elements[load.Element]
	needed := func(key string, want units.Unit) *value {
		datum := r.byDefault(r.doc.Get("elements").Items[load.Element], key)
		if datum == nil {
			r.Fault(heat, lang.M("spec.no-property", e.ID, key, want.Name))
		}
		return datum
	}
	load.Misfit = r.acting(v.Get("misfit"), length)
	if heat.Is(tomlfile.Table) {
		load.Gradient = r.readGradient(heat, *e)
	} else {
		load.DT = r.acting(heat, temperature)
	}
	switch {
	case m.Kind == model.Beam && e.Type == model.Bending:
		if load.DT != nil {
			r.Fault(heat, lang.M("spec.lacking-beam", "dT"))
		}
		if load.Misfit != nil {
			r.Fault(v.Get("misfit"), lang.M("spec.lacking-beam", "misfit"))
		}
	case load.Gradient != nil:
		load.DT = algebra.Div(algebra.Add(load.Gradient.Top, load.Gradient.Bottom), algebra.Int(2))
	}
	heated := load.DT != nil || load.Gradient != nil
	if heated && e.Rigid {
		r.Fault(heat, lang.M("spec.heated-rigid", e.ID))
		return
	}
	if heated && e.Expansion == nil {
		e.Expansion = r.formula(needed("expansion", thermalExpansion), thermalExpansion)
	}
	if load.Gradient != nil && e.Depth == nil && e.Section != nil && len(e.Section.Parts) == 1 {
		e.Depth = e.Section.Parts[0].Size[model.Up]
	}
	if load.Gradient != nil && e.Depth == nil {
		e.Depth = r.positive(needed("depth", length), length, lang.M("spec.given-positive", "depth"))
	}
	if heated || load.Misfit != nil {
		m.MemberLoads = append(m.MemberLoads, load)
	}
}

func (r *reader) readGradient(v *value, e model.Element) *model.Gradient {
	r.Table(v, "top", "bottom")
	if e.Type != model.Bending {
		r.Fault(v, lang.M("spec.gradient-on-bar", e.ID))
		return nil
	}
	return &model.Gradient{Top: r.formula(r.Need(v, "top"), temperature), Bottom: r.formula(r.Need(v, "bottom"), temperature)}
}

func (r *reader) readPointLoad(v *value, load model.MemberLoad) {
	m := r.template
	if v.Get("at") == nil || !hasAny(v, "fx", "fy", "mz", "force") {
		r.Fault(v, lang.M("spec.point-load"))
		return
	}
	angled := r.angled(v, 0)
	sum := func(a, b *algebra.Node) *algebra.Node {
		if a == nil && b == nil {
			return nil
		}
		return algebra.Add(a, b)
	}
	load.At, load.Mz = r.distance(v.Get("at"), load.Element), r.acting(v.Get("mz"), moment)
	load.Fx, load.Fy = sum(r.acting(v.Get("fx"), force), angled.Fx), sum(r.acting(v.Get("fy"), force), angled.Fy)
	if load.Axes == model.Projected {
		load.Axes = model.Global
	}
	if e := m.Elements[load.Element]; e.Type != model.Bending && load.Mz != nil {
		r.Fault(v.Get("mz"), lang.M("spec.moment-on-bar", e.ID))
	}
	if load.Fx != nil || load.Fy != nil || load.Mz != nil {
		m.MemberLoads = append(m.MemberLoads, load)
	}
}

func (r *reader) readSpreadLoad(v *value, load model.MemberLoad) {
	load.Qx, load.PolyX = r.readIntensity(v.Get("qx"))
	load.Qy, load.PolyY = r.readIntensity(v.Get("qy"))
	load.From, load.To = r.distance(v.Get("from"), load.Element), r.distance(v.Get("to"), load.Element)
	if load.From != nil || load.To != nil {
		r.rule(v, lang.M("spec.stretch-order"), func(m *model.Model) bool {
			to := m.Eval(load.To)
			if load.To == nil {
				to = elementLength(m, load.Element)
			}
			return m.Eval(load.From) < to*(1-slack)
		})
	}
	if load.Spread() {
		r.template.MemberLoads = append(r.template.MemberLoads, load)
	}
}

// readIntensity reads one value, two, or a polynomial in x.
func (r *reader) readIntensity(q *value) (ends [2]*algebra.Node, curve *model.Polynomial) {
	switch values := q.List(); {
	case q == nil:
	case len(values) == 1 && r.usesAbscissa(values[0]):
		curve = r.readPolynomial(values[0])
	case len(values) == 1 || len(values) == 2 && !slices.ContainsFunc(values, r.usesAbscissa):
		ends = [2]*algebra.Node{r.acting(values[0], perLength), r.acting(values[len(values)-1], perLength)}
	default:
		r.Fault(q, lang.M("spec.intensity", q.Key))
	}
	return ends, curve
}

func elementLength(m *model.Model, element int) float64 {
	first, last := m.Elements[element].Ends()
	return r3.Norm(span(m, first, last))
}

// distance reads a place along an element, which must lie on it.
func (r *reader) distance(v *value, element int) *algebra.Node {
	n := r.formula(v, length)
	if n != nil {
		r.rule(v, lang.M("spec.outside-member", v.Key, v.Text, r.elements.names[element]), func(m *model.Model) bool {
			return m.Eval(n) >= 0 && m.Eval(n) <= elementLength(m, element)*(1+slack)
		})
	}
	return n
}
