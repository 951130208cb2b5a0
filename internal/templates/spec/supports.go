package spec

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var supportKeys = []string{"type", "angle", "restrain", "kx", "ky", "kz", "krz", "ux", "uy", "uz", "rz"}

// lacking lists the keys of supports and loads that act where a kind has no degree of freedom.
var lacking = map[model.Kind][]string{
	model.Axial:      {"ky", "krz", "uy", "rz", "fy", "mz", "qy"},
	model.Truss:      {"krz", "rz", "mz"},
	model.SpaceTruss: {"krz", "rz", "mz"},
	model.Beam:       {"kx", "ux", "fx", "qx"},
}

// acting reads an entry of a support or a load, which the kind must have the freedom for.
func (r *reader) acting(v *value, want units.Unit) *algebra.Node {
	n := r.formula(v, want)
	if n.IsZero() {
		return nil
	}
	switch kind := r.template.Kind; {
	case kind != model.SpaceTruss && slices.Contains([]string{"fz", "kz", "uz"}, v.Key):
		r.Fault(v, lang.M("space.only", v.Key))
	case slices.Contains(lacking[kind], v.Key):
		r.Fault(v, lang.M("spec.lacking-"+string(kind), v.Key))
	default:
		return n
	}
	return nil
}

func (r *reader) readSupport(v *value) {
	m, written := r.template, v.Named("type")
	if v.Is(tomlfile.Table) {
		r.Table(v, supportKeys...)
		written = v.Get("type")
	}
	s := model.Support{Node: r.node(v.Spelled(v.Key)), Type: model.Elastic}
	elastic := hasAny(v, "kx", "ky", "kz", "krz")
	switch {
	case v.Get("restrain") != nil:
		r.readLinks(v, &s)
	case m.Kind == model.SpaceTruss && !isBall(written) && (!elastic || written != nil && written.Text != "spring"):
		r.Fault(v, lang.M("space.support_form", v.Key))
		return
	case written != nil || !elastic:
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
	s.Kz, s.Uz = restraint("kz", perLength), r.acting(v.Get("uz"), length)
	s.Angle = r.acting(v.Get("angle"), degree)
	if s.Angle != nil && !s.Slides() {
		r.Fault(v.Get("angle"), lang.M("spec.angle-not-roller", v.Key))
	}
	if (s.Krz != nil || s.Rz != nil) && !m.Rotating()[s.Node] {
		r.Fault(v, lang.M("spec.no-rotation", v.Key))
	}
	for d := range model.Directions {
		held, sprung := s.Holds(d) || s.Slides() && d != model.AboutZ, s.Stiffness(d) != nil
		if key := d.Displacement().Name; s.Settlement(d) != nil && !sprung && !held {
			r.Fault(v.Get(key), lang.M("spec.free-settlement", key, v.Key))
		}
		if key := "k" + d.Letter(); m.Kind == model.SpaceTruss && sprung && held {
			r.Fault(v.Get(key), lang.M("space.held_spring", key, v.Key))
		}
	}
	m.Supports = append(m.Supports, s)
}

// isBall reports whether a type of support holds a node of a space truss in every direction.
func isBall(written *value) bool {
	return written != nil && (strings.EqualFold(written.Text, "pin") || strings.EqualFold(written.Text, "fixed"))
}

// readLinks reads the axes along which a support holds a node of a space truss. All three make a pin.
func (r *reader) readLinks(v *value, s *model.Support) {
	held := v.Get("restrain")
	switch {
	case r.template.Kind != model.SpaceTruss:
		r.Fault(held, lang.M("space.only", held.Key))
	case len(held.List()) == 0 || v.Get("type") != nil:
		r.Fault(held, lang.M("space.restrain_form"))
	}
	s.Type = model.Links
	for _, item := range held.List() {
		name := r.OneOf(item, "ux", "uy", "uz")
		for d := range model.AboutZ {
			s.Linked[d] = s.Linked[d] || name == d.Displacement().Name
		}
	}
	if !slices.Contains(s.Linked[:], false) {
		*s = model.Support{Node: s.Node, Type: model.Pin}
	}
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
