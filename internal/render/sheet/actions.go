package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file words what holds a structure and what acts on it.

// supports returns a phrase for each sort of support. After a teacher's own text it returns none,
// unless one of them is more than the figure can show.
func (d description) supports() lang.List {
	var groups []alike
	var springs lang.List
	plain := true
	for _, s := range d.Supports {
		if s.Type != model.Elastic {
			what, shown := d.support(s)
			groups, plain = gather(groups, s.Node, what), plain && shown
		}
		for direction, key := range [model.Directions]string{model.AlongX: "sheet.spring_x", model.AlongY: "sheet.spring_y", model.AboutZ: "sheet.spring_rz"} {
			along := model.Direction(direction)
			if d.Kind == model.SpaceTruss {
				key = "space.spring_" + along.Letter()
			}
			if k := s.Stiffness(along); !k.IsZero() {
				springs = append(springs, lang.M(key, d.value(k, along.Reaction().Dim.Div(along.Displacement().Dim)), d.Nodes[s.Node].ID))
			}
		}
	}
	if d.brief && plain && springs == nil {
		return nil
	}
	var phrases lang.List
	for _, g := range groups {
		phrases = append(phrases, agreeing(len(g.indices), g.what.Key, append([]any{d.nodeIDs(g.indices)}, g.what.Args...)...))
	}
	return append(phrases, springs...)
}

// support returns the entry that words a rigid support, and whether the figure says as much.
func (d description) support(s model.Support) (what lang.Msg, shown bool) {
	key := "sheet." + string(s.Type)
	if s.Slides() {
		sin, cos := math.Sincos(d.Eval(s.Angle))
		constant := s.Angle == nil || symbolFree(s.Angle)
		switch {
		case constant && math.Abs(sin) < 1e-12:
			return lang.M(key, lang.M("sheet.horizontally")), true
		case constant && math.Abs(cos) < 1e-12:
			return lang.M(key, lang.M("sheet.vertically")), true
		}
		return lang.M(key, lang.M("sheet.on_slope", notation.Angle(s.Angle))), false
	}
	if s.Type == model.Links {
		key = "space.links"
		return lang.M(key, linkedAxes(s)), false
	}
	switch d.Kind {
	case model.Axial:
		key = "sheet.held"
	case model.SpaceTruss:
		key = "space.ball"
	case model.Truss:
		key = "sheet.pin"
	}
	return lang.M(key), true
}

func linkedAxes(s model.Support) (axes lang.List) {
	for _, along := range model.SpaceTruss.Axes() {
		if s.Holds(along) {
			axes = append(axes, lang.Math(along.Letter()))
		}
	}
	return axes
}

func (d description) settlements() []lang.Msg {
	var said []lang.Msg
	for _, s := range d.Supports {
		var moves []lang.Msg
		for _, along := range d.Kind.Axes() {
			moves = d.directed(moves, "sheet.displacement", s.Settlement(along), units.Length, d.axis(along))
		}
		if !s.Rz.IsZero() {
			size, sense := d.sense(s.Rz, aboutZ)
			moves = append(moves, lang.M("sheet.rotation", notation.Angle(size), sense))
		}
		if moves != nil {
			said = append(said, lang.M("sheet.settles", d.Nodes[s.Node].ID, lang.ListOf(moves)))
		}
	}
	return said
}

func symbolFree(n *algebra.Node) bool {
	free := true
	n.EachSymbol(func(string) { free = false })
	return free
}

// axis holds the words for a component: by its sign, and where that is not plain.
type axis struct{ positive, negative, signed lang.Msg }

var (
	alongX = axis{lang.M("sheet.rightward"), lang.M("sheet.leftward"), lang.M("sheet.along_x")}
	alongY = axis{lang.M("sheet.upward"), lang.M("sheet.downward"), lang.M("sheet.along_y")}
	aboutZ = axis{lang.M("sheet.anticlockwise"), lang.M("sheet.clockwise"), lang.M("sheet.about_z")}
)

// axis words a global one. In space it goes by its name, since the eye cannot tell left from far.
func (d description) axis(along model.Direction) axis {
	if letter := lang.Math(along.Letter()); d.Kind == model.SpaceTruss {
		return axis{lang.M("space.forward", letter), lang.M("space.backward", letter), lang.M("space.along", letter)}
	}
	return [...]axis{alongX, alongY}[along]
}

// localAxes words the axes of an element as a reader sees them: along it towards a node, and
// across it towards the nearest of up, down, left and right.
func (d description) localAxes(element int) (along, across axis) {
	first, last := d.Elements[element].Ends()
	x1, y1 := d.Position(first)
	x2, y2 := d.Position(last)
	// The normal is (y1 - y2, x2 - x1).
	nearest, component := alongY, x2-x1
	if math.Abs(y2-y1) > math.Abs(x2-x1) {
		nearest, component = alongX, y1-y2
	}
	across = nearest
	if component < 0 {
		across.positive, across.negative = nearest.negative, nearest.positive
	}
	if d.inclined(first, last) {
		across.positive, across.negative = lang.M("sheet.across", across.positive), lang.M("sheet.across", across.negative)
	}
	along.positive, along.negative = lang.M("sheet.towards", d.Nodes[last].ID), lang.M("sheet.towards", d.Nodes[first].ID)
	along.signed, across.signed = lang.M("sheet.if_positive", along.positive), lang.M("sheet.if_positive", across.positive)
	return along, across
}

// sense splits a component into its size and its direction in words.
func (d description) sense(n *algebra.Node, a axis) (size *algebra.Node, direction lang.Msg) {
	if d.Eval(n) > 0 {
		return n, a.positive
	}
	size = opposite(n)
	if size != nil && d.Eval(size) > 0 {
		return size, a.negative
	}
	return n, a.signed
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
func (d description) directed(phrases []lang.Msg, key string, n *algebra.Node, dim units.Dim, a axis) []lang.Msg {
	if n.IsZero() {
		return phrases
	}
	size, direction := d.sense(n, a)
	return append(phrases, lang.M(key, d.value(size, dim), direction))
}

// nodalLoads returns a phrase for each force and couple, with all the nodes that bear the same.
func (d description) nodalLoads() lang.List {
	var groups []alike
	for _, load := range slices.SortedStableFunc(slices.Values(d.NodalLoads), func(a, b model.NodalLoad) int { return a.Node - b.Node }) {
		var parts []lang.Msg
		if load.Force != nil {
			parts = append(parts, lang.M("sheet.force_at_angle", d.value(load.Force, units.Force), notation.Angle(orZero(load.Angle))))
		} else {
			for _, along := range d.Kind.Axes() {
				parts = d.directed(parts, "sheet.force", load.Component(along), units.Force, d.axis(along))
			}
		}
		for _, part := range d.directed(parts, "sheet.couple", load.Mz, units.Moment, aboutZ) {
			groups = gather(groups, load.Node, part)
		}
	}
	var phrases lang.List
	for _, g := range groups {
		phrases = append(phrases, agreeing(len(g.indices), "sheet.on_node", g.what, d.nodeIDs(g.indices)))
	}
	return phrases
}

// memberLoads returns a phrase for each load along a member, with all the members that bear the same.
func (d description) memberLoads() lang.List {
	var groups []alike
	for _, load := range d.MemberLoads {
		for _, part := range d.memberLoad(load) {
			groups = gather(groups, load.Element, part)
		}
	}
	var phrases lang.List
	for _, g := range groups {
		phrases = append(phrases, lang.M(g.what.Key, append([]any{d.theElements(g.indices)}, g.what.Args...)...))
	}
	return phrases
}

// strains words the changes of temperature and the misfits.
func (d description) strains() []lang.Msg {
	var groups []alike
	for _, load := range d.MemberLoads {
		if !load.DT.IsZero() && load.Gradient == nil {
			groups = gather(groups, load.Element, lang.M("sheet.heated_one", d.value(load.DT, units.Dim{Temperature: 1})))
		}
		if !load.Misfit.IsZero() {
			size, sense := d.sense(load.Misfit, axis{lang.M("sheet.too_long"), lang.M("sheet.too_short"), lang.M("sheet.too_long")})
			groups = gather(groups, load.Element, lang.M("sheet.misfit_one", lang.M(sense.Key, d.value(size, units.Length))))
		}
	}
	var said []lang.Msg
	for _, g := range groups {
		said = append(said, agreeing(len(g.indices), strings.TrimSuffix(g.what.Key, "_one"), append([]any{d.elementIDs(g.indices)}, g.what.Args...)...))
	}
	return said
}

// memberLoad returns a phrase for each force, couple and distributed component of a load. Each
// lacks its first argument, the members that bear it.
func (d description) memberLoad(load model.MemberLoad) []lang.Msg {
	first, last := d.Elements[load.Element].Ends()
	start, end := d.Nodes[first].ID, d.Nodes[last].ID
	x, y := alongX, alongY
	if load.Axes == model.Local {
		x, y = d.localAxes(load.Element)
	}
	var phrases []lang.Msg
	if load.At != nil {
		point := d.directed(nil, "sheet.force", load.Fx, units.Force, x)
		point = d.directed(point, "sheet.force", load.Fy, units.Force, y)
		for _, part := range d.directed(point, "sheet.couple", load.Mz, units.Moment, aboutZ) {
			phrases = append(phrases, lang.M("sheet.at_distance", part, d.value(load.At, units.Length), start))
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
		curve     *model.Polynomial
		axis      axis
		projected string
	}{{load.Qx, load.PolyX, x, "sheet.per_height"}, {load.Qy, load.PolyY, y, "sheet.per_span"}} {
		if part.q[0].IsZero() && part.q[1].IsZero() && part.curve == nil {
			continue
		}
		var per lang.Msg
		if load.Axes == model.Projected {
			per = lang.M(part.projected)
		} else if load.Axes != model.Local && d.inclined(first, last) {
			per = lang.M("sheet.per_length")
		}
		var phrase lang.Msg
		if part.curve != nil {
			phrase = d.curved(load, part.curve, part.axis, from, to)
		} else {
			phrase = d.spread(part.q, part.axis, from, to, load.From.IsZero() && load.To == nil)
		}
		phrases = append(phrases, lang.M(phrase.Key, append([]any{per}, phrase.Args...)...))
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
		if direction.Key != "" && direction.Error() != sense.Error() {
			return lang.M("sheet.linear", a.signed, values[0], from, values[1], to)
		}
		direction, sizes[i] = sense, d.value(size, units.Stiffness)
	}
	return lang.M("sheet.linear", direction, sizes[0], from, sizes[1], to)
}
