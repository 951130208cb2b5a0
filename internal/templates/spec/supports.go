package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var supportKeys = []string{"type", "angle", "kx", "ky", "krz", "ux", "uy", "rz"}

// lacking lists the keys of supports and loads that act where a kind has no degree of freedom.
var lacking = map[model.Kind][]string{
	model.Axial: {"ky", "krz", "uy", "rz", "fy", "mz", "qy"},
	model.Truss: {"krz", "rz", "mz"},
	model.Beam:  {"kx", "ux", "fx", "qx"},
}

// acting reads an entry of a support or a load, which the kind must have the freedom for.
func (r *reader) acting(v *value, want units.Unit) *algebra.Node {
	n := r.formula(v, want)
	if n.IsZero() {
		return nil
	}
	if kind := r.template.Kind; slices.Contains(lacking[kind], v.Key) {
		r.Fault(v, lang.M("spec.lacking-"+string(kind), v.Key))
		return nil
	}
	return n
}

func (r *reader) readSupport(v *value) {
	m, written := r.template, v.Named("type")
	if v.Is(tomlfile.Table) {
		r.Table(v, supportKeys...)
		written = v.Get("type")
	}
	s := model.Support{Node: r.node(v.Spelled(v.Key)), Type: model.Elastic}
	elastic := v.Get("kx") != nil || v.Get("ky") != nil || v.Get("krz") != nil
	if written != nil || !elastic {
		if written == nil {
			r.Need(v, "type")
		}
		s.Type = model.SupportType(r.OneOf(written, "pin", "fixed", "roller", "guided", "spring"))
	}
	if s.Node < 0 || s.Type == "" {
		return
	}
	if s.Type == model.Elastic && !elastic {
		v = r.usualSpring(v)
	}
	restraint := func(key string, want units.Unit) *algebra.Node {
		n := r.acting(v.Get(key), want)
		if n != nil {
			r.rule(v.Get(key), lang.M("spec.negative-restraint", key, v.Key), func(m *model.Model) bool { return m.Eval(n) > 0 })
		}
		return n
	}
	s.Kx, s.Ky, s.Krz = restraint("kx", perLength), restraint("ky", perLength), restraint("krz", moment)
	s.Ux, s.Uy, s.Rz = r.acting(v.Get("ux"), length), r.acting(v.Get("uy"), length), r.acting(v.Get("rz"), degree)
	s.Angle = r.acting(v.Get("angle"), degree)
	if s.Angle != nil && !s.Slides() {
		r.Fault(v.Get("angle"), lang.M("spec.angle-not-roller", v.Key))
	}
	if (s.Krz != nil || s.Rz != nil) && !m.Rotating()[s.Node] {
		r.Fault(v, lang.M("spec.no-rotation", v.Key))
	}
	for _, settlement := range []struct {
		key         string
		size, holds *algebra.Node
		held        bool
	}{
		{"ux", s.Ux, s.Kx, s.Type != model.Elastic},
		{"uy", s.Uy, s.Ky, s.Type != model.Elastic},
		{"rz", s.Rz, s.Krz, s.Type == model.Fixed || s.Type == model.Guided},
	} {
		if settlement.size != nil && settlement.holds == nil && !settlement.held {
			r.Fault(v.Get(settlement.key), lang.M("spec.free-settlement", settlement.key, v.Key))
		}
	}
	m.Supports = append(m.Supports, s)
}

// usualSpring gives a spring support that states no stiffness the parameters kx, ky and krz, or
// else k: along x in an axial model, and along y in the others.
func (r *reader) usualSpring(v *value) *value {
	spring := &value{Kind: tomlfile.Table, Key: v.Key, Line: v.Line}
	for _, key := range []string{"kx", "ky", "krz"} {
		if !slices.Contains(lacking[r.template.Kind], key) && r.isDeclared(key) {
			spring = spring.With(r.byDefault(nil, key))
		}
	}
	switch {
	case len(spring.Items) > 0:
	case !r.isDeclared("k"):
		r.Fault(v, lang.M("spec.no-restraint", v.Key))
	case r.template.Kind == model.Axial:
		spring = spring.With(r.byDefault(nil, "k").Named("kx"))
	default:
		spring = spring.With(r.byDefault(nil, "k").Named("ky"))
	}
	return spring.With(v.Entries()...)
}
