package editor

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// A path leads to a value of the file by keys and indices, as in "supports/B/angle" or "loads/0/fy".

func textOf(v *value) string {
	if v == nil {
		return ""
	}
	return v.Text
}

// scalar returns a number, a boolean or a string, whichever a text spells.
func scalar(text string) *value {
	v := &value{Kind: tomlfile.String, Text: text}
	if x, err := strconv.ParseFloat(text, 64); err == nil && strconv.FormatFloat(x, 'f', -1, 64) == text && !math.IsInf(x, 0) && !math.IsNaN(x) {
		v.Kind = tomlfile.Number
	} else if text == "true" || text == "false" {
		v.Kind = tomlfile.Bool
	}
	return v
}

func array(items ...*value) *value { return &value{Kind: tomlfile.Array, Items: items} }

func list(texts ...string) *value {
	items := make([]*value, len(texts))
	for i, text := range texts {
		items[i] = scalar(text)
	}
	return array(items...)
}

// table returns a table of scalars, from keys and texts in turn.
func table(pairs ...string) *value {
	t := &value{Kind: tomlfile.Table}
	for pair := range slices.Chunk(pairs, 2) {
		t.Items = append(t.Items, scalar(pair[1]).Named(pair[0]))
	}
	return t
}

// inFull returns the table that a short form stands for: "pin" for a support, [1, 2] for an element.
func inFull(v *value) *value {
	full := &value{Kind: tomlfile.Table}
	switch {
	case v == nil:
		return full
	case v.Kind == tomlfile.Table:
		return v
	case v.Kind == tomlfile.Array:
		full.Items = []*value{v.Named("nodes")}
	default:
		full.Items = []*value{v.Named("type")}
	}
	full.Key, full.Line = v.Key, v.Line
	return full
}

// get returns the value at a path, or nil.
func get(v *value, path string) *value {
	for step := range strings.SplitSeq(path, "/") {
		if i, err := strconv.Atoi(step); err != nil || !v.Is(tomlfile.Array) {
			v = inFull(v).Get(step)
		} else if i >= 0 && i < len(v.Items) {
			v = v.Items[i]
		} else {
			return nil
		}
	}
	return v
}

// put returns v with another value at a path, or with none there. An index past the end appends.
func put(v *value, path string, entry *value) *value {
	step, rest, deeper := strings.Cut(path, "/")
	old := get(v, step)
	if deeper && (old != nil || entry != nil) {
		entry = put(old, rest, entry)
	}
	if entry != nil && old != nil { // it keeps its comments
		entry = entry.Named(old.Key)
		entry.Line = old.Line
	}
	i, err := strconv.Atoi(step)
	switch {
	case err == nil && v.Is(tomlfile.Array) && old != nil:
		return v.Holding(slices.DeleteFunc(slices.Replace(slices.Clone(v.Items), i, i+1, entry), func(item *value) bool { return item == nil }))
	case entry == nil:
		return inFull(v).Without(step)
	case err == nil && v.Is(tomlfile.Array):
		return v.Holding(append(slices.Clip(v.Items), entry))
	}
	return inFull(v).With(entry.Named(step))
}

func (e *edit) put(path string, entry *value) { e.doc = put(e.doc, path, entry) }

// add appends a table to a list of them, such as the loads.
func (e *edit) add(key string, entry *value) {
	e.put(key, array(append(slices.Clip(e.doc.Get(key).List()), entry)...))
}

// filter keeps the items of a section that pass a test, and drops a section that is left empty.
func (e *edit) filter(key string, keep func(*value) bool) {
	section := e.doc.Get(key)
	if section == nil || !slices.ContainsFunc(section.Items, func(v *value) bool { return !keep(v) }) {
		return
	}
	e.put(key, nil)
	if kept := slices.DeleteFunc(slices.Clone(section.Items), func(v *value) bool { return !keep(v) }); len(kept) > 0 {
		e.put(key, section.Holding(kept))
	}
}

// remove takes an entry out. A part of a built shape has to be named as absent.
func (e *edit) remove(path string) {
	section, id, _ := strings.Cut(path, "/")
	doomed := get(e.doc, path)
	if e.doc.Get("build") != nil && slices.Contains([]string{"nodes", "elements", "supports"}, section) {
		e.put(path, nil)
		if without := Open(tomlfile.Write(e.doc, inline...), e.Fixed); doomed == nil || without.has(section, id) {
			e.put(path, scalar("none"))
		}
		return
	}
	e.filter(section, func(v *value) bool { return v != doomed })
	if section == "points" {
		e.forget(quantity.Point, id)
	}
}

// has reports whether the structure has a node, an element or a support.
func (d *Draft) has(section, id string) bool {
	if d.model == nil {
		return true // not known
	}
	node := d.nodeNamed(id)
	return section == "elements" && d.elementNamed(id) >= 0 || node >= 0 && (section == "nodes" || section == "supports" && d.model.SupportAt(node) != nil)
}

func (d *Draft) nodeNamed(id string) int {
	return slices.IndexFunc(d.structure().Nodes, func(n model.Node) bool { return n.ID == id })
}

func (d *Draft) elementNamed(id string) int {
	return slices.IndexFunc(d.structure().Elements, func(e model.Element) bool { return e.ID == id })
}

// structure returns the model, which is empty while nothing is drawn.
func (d *Draft) structure() *model.Model { return cmp.Or(d.model, &model.Model{}) }
