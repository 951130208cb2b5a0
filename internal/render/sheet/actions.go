package sheet

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file words what holds a structure and what acts on it.

func (d description) supports() []lang.Msg {
	var groups []alike
	var extras []lang.Msg
	for _, s := range d.Supports {
		id := d.Nodes[s.Node].ID
		if key, detail := d.support(s); key != "" {
			groups = gather(groups, id, key, detail...)
		}
		var springs, moves lang.List
		for _, k := range []struct {
			key     string
			formula *algebra.Node
			dim     units.Dim
		}{{"sheet.spring_x", s.Kx, units.Stiffness}, {"sheet.spring_y", s.Ky, units.Stiffness}, {"sheet.spring_rz", s.Krz, units.Moment}} {
			if !k.formula.IsZero() {
				springs = append(springs, lang.M(k.key, d.value(k.formula, k.dim)))
			}
		}
		moves = d.directed(moves, "sheet.displacement", s.Ux, units.Length, alongX)
		moves = d.directed(moves, "sheet.displacement", s.Uy, units.Length, alongY)
		if !s.Rz.IsZero() {
			size, sense := d.sense(s.Rz, aboutZ)
			moves = append(moves, lang.M("sheet.rotation", notation.Angle(size), sense))
		}
		if springs != nil {
			extras = append(extras, lang.M("sheet.restrained", id, springs))
		}
		if moves != nil {
			extras = append(extras, lang.M("sheet.settles", id, moves))
		}
	}
	var said []lang.Msg
	for _, g := range groups {
		said = append(said, g.sentence())
	}
	return append(said, extras...)
}

// support returns the entry that words a support, or "" if it needs no sentence.
func (d description) support(s model.Support) (key string, detail []any) {
	if s.Slides() {
		slope := lang.M("sheet.on_slope", notation.Angle(orZero(s.Angle)))
		sin, cos := math.Sincos(d.Eval(s.Angle))
		switch constant := s.Angle == nil || symbolFree(s.Angle); {
		case constant && d.brief && math.Abs(sin*cos) < 1e-12:
			return "", nil
		case constant && math.Abs(sin) < 1e-12:
			slope = lang.M("sheet.horizontally")
		case constant && math.Abs(cos) < 1e-12:
			slope = lang.M("sheet.vertically")
		}
		return "sheet." + string(s.Type), []any{slope}
	}
	switch {
	case d.brief, s.Type == model.Elastic:
		return "", nil
	case d.Kind == model.Axial:
		return "sheet.held", nil
	case d.Kind == model.Truss:
		return "sheet.pin", nil
	}
	return "sheet." + string(s.Type), nil
}

func symbolFree(n *algebra.Node) bool {
	free := true
	n.EachSymbol(func(string) { free = false })
	return free
}

// axis holds the entries for a component: by its sign, and where that is not plain.
type axis struct{ positive, negative, signed string }

var (
	alongX      = axis{"sheet.rightward", "sheet.leftward", "sheet.along_x"}
	alongY      = axis{"sheet.upward", "sheet.downward", "sheet.along_y"}
	aboutZ      = axis{"sheet.anticlockwise", "sheet.clockwise", "sheet.about_z"}
	alongLocalX = axis{"sheet.along_local_x", "sheet.against_local_x", "sheet.along_local_x"}
	alongLocalY = axis{"sheet.along_local_y", "sheet.against_local_y", "sheet.along_local_y"}
)

// sense splits a component into its size and its direction in words.
func (d description) sense(n *algebra.Node, a axis) (size *algebra.Node, direction lang.Msg) {
	if d.Eval(n) > 0 {
		return n, lang.M(a.positive)
	}
	size = opposite(n)
	if size != nil && d.Eval(size) > 0 {
		return size, lang.M(a.negative)
	}
	return n, lang.M(a.signed)
}

// opposite returns -n if n is written with a leading minus sign, or else nil.
func opposite(n *algebra.Node) *algebra.Node {
	switch n.Op {
	case algebra.OpNeg:
		return n.Args[0]
	case algebra.OpMul, algebra.OpDiv:
		if first := opposite(n.Args[0]); first != nil {
			return &algebra.Node{Op: n.Op, Args: append([]*algebra.Node{first}, n.Args[1:]...)}
		}
	}
	return nil
}

// directed adds the phrase for a component, unless it is zero.
func (d description) directed(phrases lang.List, key string, n *algebra.Node, dim units.Dim, a axis) lang.List {
	if n.IsZero() {
		return phrases
	}
	size, direction := d.sense(n, a)
	return append(phrases, lang.M(key, d.value(size, dim), direction))
}

func (d description) nodalLoads() []lang.Msg {
	if d.brief {
		return nil
	}
	var groups []alike
	for node, n := range d.Nodes {
		var loads lang.List
		for _, load := range d.NodalLoads {
			if load.Node != node {
				continue
			}
			if load.Force != nil {
				loads = append(loads, lang.M("sheet.force_at_angle", d.value(load.Force, units.Force), notation.Angle(orZero(load.Angle))))
			} else {
				loads = d.directed(loads, "sheet.force", load.Fx, units.Force, alongX)
				loads = d.directed(loads, "sheet.force", load.Fy, units.Force, alongY)
			}
			loads = d.directed(loads, "sheet.couple", load.Mz, units.Moment, aboutZ)
		}
		if loads != nil {
			groups = gather(groups, n.ID, "sheet.node_carries", loads...)
		}
	}
	var said []lang.Msg
	for _, g := range groups {
		said = append(said, g.sentence())
	}
	return said
}

func (d description) memberLoads() []lang.Msg {
	var groups []alike
	var axes lang.List
	for i, e := range d.Elements {
		var loads lang.List
		local := false
		for _, load := range d.MemberLoads {
			if load.Element != i {
				continue
			}
			phrases := d.memberLoad(load)
			loads, local = append(loads, phrases...), local || phrases != nil && load.Axes == model.Local
			if !load.DT.IsZero() {
				groups = gather(groups, e.ID, "sheet.heated", lang.M("sheet.heating",
					d.value(load.DT, units.Dim{Temperature: 1}), d.value(e.Expansion, units.Dim{Temperature: -1})))
			}
			if !load.Misfit.IsZero() {
				size, sense := d.sense(load.Misfit, axis{"sheet.too_long", "sheet.too_short", "sheet.too_long"})
				groups = gather(groups, e.ID, "sheet.misfit", lang.M(sense.Key, d.value(size, units.Length)))
			}
		}
		if loads != nil {
			groups = gather(groups, e.ID, "sheet.element_carries", loads...)
		}
		if first, last := e.Ends(); local {
			axes = append(axes, lang.M("sheet.local_x", e.ID, d.Nodes[first].ID, d.Nodes[last].ID))
		}
	}
	var said []lang.Msg
	for _, g := range groups {
		said = append(said, g.sentence())
	}
	if axes != nil {
		said = append(said, lang.M("sheet.local_axes_of", axes))
	}
	return said
}

// memberLoad returns a phrase for each force, couple and distributed component of a load.
func (d description) memberLoad(load model.MemberLoad) lang.List {
	first, last := d.Elements[load.Element].Ends()
	start, end := d.Nodes[first].ID, d.Nodes[last].ID
	x, y := alongX, alongY
	if load.Axes == model.Local {
		x, y = alongLocalX, alongLocalY
	}
	var phrases lang.List
	if load.At != nil {
		point := d.directed(nil, "sheet.force", load.Fx, units.Force, x)
		point = d.directed(point, "sheet.force", load.Fy, units.Force, y)
		point = d.directed(point, "sheet.couple", load.Mz, units.Moment, aboutZ)
		if point != nil {
			phrases = append(phrases, lang.M("sheet.at_distance", point, d.value(load.At, units.Length), start))
		}
	}
	place := func(distance *algebra.Node, otherwise string) lang.Msg {
		if distance.IsZero() {
			return lang.M("sheet.at_node", otherwise)
		}
		return lang.M("sheet.from_node", d.value(distance, units.Length), start)
	}
	from, to := place(load.From, start), place(load.To, end)
	for _, part := range []struct {
		q         [2]*algebra.Node
		axis      axis
		projected string
	}{{load.Qx, x, "sheet.per_height"}, {load.Qy, y, "sheet.per_span"}} {
		if part.q[0].IsZero() && part.q[1].IsZero() {
			continue
		}
		phrase := d.spread(part.q, part.axis, from, to, load.From.IsZero() && load.To == nil)
		if load.Axes == model.Projected {
			phrase = lang.M(part.projected, phrase)
		} else if d.inclined(first, last) {
			phrase = lang.M("sheet.per_length", phrase)
		}
		phrases = append(phrases, phrase)
	}
	return phrases
}

func (d description) inclined(first, last int) bool {
	x1, y1 := d.Position(first)
	x2, y2 := d.Position(last)
	return d.plane() && min(math.Abs(x2-x1), math.Abs(y2-y1)) > 1e-9*math.Hypot(x2-x1, y2-y1)
}

func (d description) spread(q [2]*algebra.Node, a axis, from, to lang.Msg, whole bool) lang.Msg {
	values := [2]lang.Math{d.value(q[0], units.Stiffness), d.value(q[1], units.Stiffness)}
	if values[0] == values[1] {
		size, direction := d.sense(q[0], a)
		if whole {
			return lang.M("sheet.uniform", d.value(size, units.Stiffness), direction)
		}
		return lang.M("sheet.uniform_part", d.value(size, units.Stiffness), direction, from, to)
	}
	// Sizes and one direction serve where both ends agree; otherwise the values keep their signs.
	var direction lang.Msg
	sizes := values
	for i, n := range q {
		if n.IsZero() {
			continue
		}
		size, sense := d.sense(n, a)
		if direction.Key != "" && direction.Key != sense.Key {
			return lang.M("sheet.linear", lang.M(a.signed), values[0], from, values[1], to)
		}
		direction, sizes[i] = sense, d.value(size, units.Stiffness)
	}
	return lang.M("sheet.linear", direction, sizes[0], from, sizes[1], to)
}
