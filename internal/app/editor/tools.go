package editor

import (
	"slices"
	"strconv"
	"unicode"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Tools returns the tools of the canvas for the kind of structure.
func (d *Draft) Tools() []string {
	switch d.Kind() {
	case model.Truss:
		return []string{"select", "member", "pin", "roller", "force", "erase"}
	case model.Axial:
		return []string{"select", "member", "fixed", "force", "erase"}
	case model.Beam, model.Frame:
		return []string{"select", "member", "pin", "roller", "fixed", "hinge", "force", "couple", "spread", "point", "erase"}
	}
	return nil
}

func (e *edit) useTool(a Action) error {
	const farthest = 1000 // squares
	if !(a.At.distance(Spot{}) < farthest && a.From.distance(Spot{}) < farthest) || a.Do != "move" && !slices.Contains(e.Tools(), a.Do) {
		return lang.M("site.bad_form")
	}
	node := e.nodeAt(a.At)
	element, share := e.elementAt(a.At)
	if node >= 0 {
		e.selected = "nodes/" + e.model.Nodes[node].ID
	} else if element >= 0 {
		e.selected = "elements/" + e.model.Elements[element].ID
	}
	switch {
	case a.Do == "select":
	case a.Do == "member":
		return e.drawMember(a.From, a.At)
	case a.Do == "move":
		return e.moveNode(e.nodeAt(a.From), a.At)
	case node < 0 && element < 0:
		return lang.M("editor.nothing_here")
	case a.Do == "erase":
		e.erase(node, element)
	case a.Do == "force" || a.Do == "couple":
		return e.addLoad(a.Do, node, element, share)
	case a.Do == "spread" && element >= 0:
		e.add("loads", table("element", e.model.Elements[element].ID, "qy", "-"+e.declareFresh("qy", "q", "p", "w")))
	case a.Do == "point" && element >= 0:
		e.put("points/"+e.freeID("points", true), table("element", e.model.Elements[element].ID, "at", e.distanceAlong(element, share)))
	case node < 0:
		return e.splitThen(element, a)
	case a.Do == "hinge":
		e.toggleHinge(node)
	default:
		e.put("supports/"+e.model.Nodes[node].ID, scalar(a.Do))
	}
	return nil
}

// lettered reports whether new nodes are named A, B… and members AB, rather than numbered.
func (e *edit) lettered() bool {
	if nodes := e.structure().Nodes; len(nodes) > 0 {
		return unicode.IsLetter([]rune(nodes[0].ID)[0])
	}
	return e.Kind() == model.Beam || e.Kind() == model.Frame
}

// freeID returns the first id that a section lacks. Nodes and points do not share letters.
func (e *edit) freeID(section string, letter bool) string {
	for n := 1; ; n++ {
		id := strconv.Itoa(n)
		if letter && n <= 26 {
			id = string(rune('A' + n - 1))
		} else if letter {
			id = "N" + id
		}
		taken := get(e.doc, "nodes/"+id) != nil || get(e.doc, "points/"+id) != nil || e.nodeNamed(id) >= 0
		if section == "elements" {
			taken = get(e.doc, "elements/"+id) != nil || e.elementNamed(id) >= 0
		}
		if !taken {
			return id
		}
	}
}

// nodeFor returns the id of the node at a spot, which it adds if there is none.
func (e *edit) nodeFor(at Spot) string {
	for _, spot := range []Spot{at, e.snapped(at)} {
		if node := e.nodeAt(spot); node >= 0 {
			return e.model.Nodes[node].ID
		}
	}
	id := e.freeID("nodes", e.lettered())
	e.put("nodes/"+id, e.coordinates(e.snapped(at)))
	return id
}

func (e *edit) addElement(from, to string) (id string) {
	id = from + to
	if !e.lettered() || e.elementNamed(id) >= 0 || get(e.doc, "elements/"+id) != nil {
		id = e.freeID("elements", false)
	}
	e.put("elements/"+id, list(from, to))
	return id
}

func (e *edit) drawMember(from, to Spot) error {
	if e.Kind() == model.Beam && from.X > to.X { // so that its local y is upward
		from, to = to, from
	}
	start, end := e.nodeAt(from), e.nodeAt(to)
	if start >= 0 && start == end || (start < 0 || end < 0) && e.snapped(from) == e.snapped(to) {
		return nil
	}
	joins := func(m model.Element) bool { return slices.Contains(m.Nodes, start) && slices.Contains(m.Nodes, end) }
	if e.Kind() != model.Axial && slices.ContainsFunc(e.structure().Elements, joins) { // springs may be side by side
		return lang.M("editor.already_joined")
	}
	e.selected = "elements/" + e.addElement(e.nodeFor(from), e.nodeFor(to))
	return nil
}

func (e *edit) moveNode(node int, to Spot) error {
	if node < 0 {
		return nil
	} else if other := e.nodeAt(e.snapped(to)); other >= 0 && other != node {
		return lang.M("editor.place_taken")
	}
	e.selected = "nodes/" + e.model.Nodes[node].ID
	e.put(e.selected, e.coordinates(e.snapped(to)))
	return nil
}

// splitThen puts a node inside a member, for the support or the hinge that an action places there.
func (e *edit) splitThen(element int, a Action) error {
	m := e.model.Elements[element]
	written, at := get(e.doc, "elements/"+m.ID), e.snapped(a.At)
	first, last := m.Ends()
	from, to := e.spotOf(first), e.spotOf(last)
	carries := func(v *value) bool { return textOf(v.Get("element")) == m.ID }
	if !written.Is(tomlfile.Array) || from.distance(at)+at.distance(to) > from.distance(to)+1e-6 || e.nodeAt(at) >= 0 ||
		slices.ContainsFunc(slices.Concat(e.doc.Get("loads").List(), e.doc.Get("points").Entries()), carries) {
		return lang.M("editor.needs_node")
	}
	middle := e.nodeFor(at)
	e.put("elements/"+m.ID, nil)
	e.forget(quantity.Element, m.ID)
	e.addElement(e.model.Nodes[first].ID, middle)
	e.addElement(middle, e.model.Nodes[last].ID)
	halves := e.doc.Get("elements").Items
	e.reroute(m.ID, halves[len(halves)-2].Key, halves[len(halves)-1].Key)
	split := Open(tomlfile.Rewrite(e.Text, e.doc, inline...), e.Fixed)
	if split.Fault != nil {
		return split.Fault
	}
	e.Draft, e.doc, a.At = split, split.doc, at
	return e.useTool(a)
}

// toggleHinge lets the beams at a node turn freely, or joins them again. All but one are released,
// so that the node keeps a rotation.
func (e *edit) toggleHinge(node int) {
	var beams []model.Element
	hinged := false
	for _, m := range e.model.Elements {
		if end := slices.Index(m.Nodes, node); end >= 0 && m.Type == model.Bending {
			beams, hinged = append(beams, m), hinged || m.Hinges[end]
		}
	}
	for i, m := range beams {
		m.Hinges[slices.Index(m.Nodes, node)] = !hinged && i < max(len(beams)-1, 1)
		var ends []string
		for end, name := range []string{"start", "end"} {
			if m.Hinges[end] {
				ends = append(ends, name)
			}
		}
		if path := "elements/" + m.ID + "/hinges"; ends != nil {
			e.put(path, list(ends...))
		} else if get(e.doc, path) != nil {
			e.put(path, nil)
		}
	}
}

func (e *edit) addLoad(tool string, node, element int, share float64) error {
	var load *value
	switch {
	case node >= 0:
		load = table("node", e.model.Nodes[node].ID)
	case e.model.Elements[element].Type == model.Bending:
		load = table("element", e.model.Elements[element].ID, "at", e.distanceAlong(element, share))
	default:
		return lang.M("editor.needs_node")
	}
	switch {
	case tool == "couple":
		load = put(load, "mz", scalar(e.declareFresh("mz", "M0")))
	case e.Kind() == model.Axial:
		load = put(load, "fx", scalar(e.declareFresh("fx", "P", "Q")))
	default:
		load = put(load, "fy", scalar("-"+e.declareFresh("fy", "P", "Q")))
	}
	e.add("loads", load)
	return nil
}

// erase takes from a node its loads or else its support, and from elsewhere the member.
func (e *edit) erase(node, element int) {
	e.selected = ""
	if node >= 0 {
		id, before := e.model.Nodes[node].ID, e.doc
		e.filter("loads", func(load *value) bool { return textOf(load.Get("node")) != id })
		if e.doc == before && e.model.SupportAt(node) != nil {
			e.remove("supports/" + id)
		}
		return
	}
	m := e.model.Elements[element]
	e.filter("loads", func(load *value) bool { return textOf(load.Get("element")) != m.ID })
	for _, point := range e.doc.Get("points").Entries() {
		if textOf(point.Get("element")) == m.ID {
			e.remove("points/" + point.Key)
		}
	}
	e.reroute(m.ID)
	e.remove("elements/" + m.ID)
	e.forget(quantity.Element, m.ID)
	for _, n := range m.Nodes {
		if slices.ContainsFunc(e.model.Elements, func(other model.Element) bool { return other.ID != m.ID && slices.Contains(other.Nodes, n) }) {
			continue
		}
		id := e.model.Nodes[n].ID // it is left alone, and goes too
		e.filter("loads", func(load *value) bool { return textOf(load.Get("node")) != id })
		if e.model.SupportAt(n) != nil {
			e.remove("supports/" + id)
		}
		e.filter("masses", func(mass *value) bool { return mass.Key != id })
		e.remove("nodes/" + id)
		e.forget(quantity.Node, id)
	}
}

// reroute puts other elements, or none, in the place of one on the path of the moving loads.
func (e *edit) reroute(gone string, others ...string) {
	var path []string
	for _, id := range get(e.doc, "moving/path").List() {
		path = append(path, id.Text)
	}
	if i := slices.Index(path, gone); i >= 0 {
		e.put("moving/path", list(slices.Replace(path, i, i+1, others...)...))
	}
}
