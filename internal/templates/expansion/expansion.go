// Package expansion turns the file of a family into the file of one structure. In this order, it
// draws between alternatives, builds named shapes, picks nodes and elements by role, mirrors and
// renumbers. All of it rewrites the file's tree, so the result is an ordinary model whose values
// still carry the lines that they came from.
//
// The mirror image takes x to left + right - x, where left and right are the least and the greatest x
// of the nodes, or to -x if some node has a negative x. Forces and displacements along x, moments and
// rotations change sign; those along y do not. Renumbering permutes the ids, and every load and
// question follows its node or element.
//
// The only source of chance is Drawing.Pick, so the same picks give the same file.
package expansion

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

type value = tomlfile.Value

// Drawing is the drawing of one blueprint. Its faults go to its Reader.
type Drawing struct {
	*tomlfile.Reader
	// Pick returns a number below n. Where it is always 0, the blueprint is the first of each
	// alternative, neither mirrored nor renumbered.
	Pick func(n int) int
	// Structure reads the nodes, elements, supports and loads of a file, or gives nil after a fault.
	Structure func(doc *value) *model.Model
	// Unfilled reports that a fault is only that nothing in this blueprint has some role.
	Unfilled bool

	links  map[string]link
	picked map[string][]group // those picked so far for each role
}

// link is a draw that several alternatives share.
type link struct{ index, among int }

// Choose draws one of n alternatives. Those that have the same link draw the same position.
func (d *Drawing) Choose(linkName *value, n int) int {
	name := d.String(linkName)
	if name == "" {
		return d.pick(n)
	}
	if d.links == nil {
		d.links = map[string]link{}
	}
	drawn, ok := d.links[name]
	if !ok {
		drawn = link{d.pick(n), n}
		d.links[name] = drawn
	}
	if drawn.among != n {
		d.Fault(linkName, lang.M("expansion.link-length", name, n, drawn.among))
		return 0
	}
	return drawn.index
}

// Linked reports whether an alternative with that link has been drawn.
func (d *Drawing) Linked(linkName *value) bool {
	_, ok := d.links[d.String(linkName)]
	return ok
}

func (d *Drawing) pick(n int) int {
	if n < 2 {
		return 0
	}
	return d.Pick(n)
}

// Alternatives replaces each { choices = [...] } outside [params] by one of its choices.
func (d *Drawing) Alternatives(doc *value) *value {
	return doc.Map(func(v *value) *value {
		if v.Key == "params" {
			return v
		}
		return d.alternative(v)
	})
}

func (d *Drawing) alternative(v *value) *value {
	if optional := v.Get("optional"); optional != nil {
		if d.Bool(optional) && d.Choose(v.Get("link"), 2) == 1 {
			return nil
		}
		v = v.Without("optional")
		if v.Get("choices") == nil {
			v = v.Without("link")
		}
	}
	choices := v.Get("choices")
	if choices == nil {
		return v.Map(d.alternative)
	}
	if !choices.Is(tomlfile.Array) || len(choices.Items) == 0 {
		d.Fault(choices, lang.M("expansion.no-choices"))
		return nil
	}
	if choices.DecimalCommas {
		d.Fault(choices, lang.M("expansion.decimal-commas"))
	}
	chosen := choices.Items[d.Choose(v.Get("link"), len(choices.Items))]
	if isNone(chosen) && v.Key != "supports" {
		return nil
	}
	chosen = d.alternative(chosen.Named(v.Key))
	if chosen == nil {
		return nil
	}
	shared := v.Without("choices", "link").Map(d.alternative)
	switch {
	case len(shared.Items) == 0:
		return chosen
	case !chosen.Is(tomlfile.Table):
		d.Fault(shared.Items[0], lang.M("expansion.beside-choices", shared.Items[0].Key))
		return chosen
	}
	return shared.With(chosen.Items...)
}

func isNone(v *value) bool { return v.Is(tomlfile.String) && v.Text == "none" }

// Resolve builds, fills roles, mirrors and renumbers a file whose alternatives are drawn.
func (d *Drawing) Resolve(doc *value) *value {
	vary := doc.Get("vary")
	d.Table(vary, "mirror", "renumber")
	mirror, renumber := d.Bool(vary.Get("mirror")), vary.Get("renumber")
	doc = d.build(doc.Without("vary"))
	if d.Faults() > 0 {
		return doc
	}
	doc = d.fillRoles(doc)
	var names renaming
	if (mirror || renumber != nil) && d.Faults() == 0 {
		if m := d.Structure(doc); m != nil && len(m.Nodes) == 0 {
			d.Fault(vary, lang.M("expansion.vary-oscillator"))
		} else if m != nil {
			mirrored := mirror && d.pick(2) == 1
			if mirrored {
				doc = mirrorImage(doc, m)
			}
			names = d.numbering(m, renumber, mirrored)
			doc = names.apply(doc)
		}
	}
	return d.wordRoles(doc, names)
}

func table(at *value, key string, entries ...*value) *value {
	return &value{Kind: tomlfile.Table, Key: key, Line: at.Line, Items: entries}
}

func array(at *value, key string, items ...*value) *value {
	return &value{Kind: tomlfile.Array, Key: key, Line: at.Line, Items: items}
}

// asTable writes an element or a support in its long form, with the short one under key.
func asTable(v *value, key string) *value {
	if v.Is(tomlfile.Table) {
		return v
	}
	return table(v, v.Key, v.Named(key))
}

// eachTable applies change to the tables of an array such as [[loads]], or to a lone one.
func eachTable(v *value, change func(*value) *value) *value {
	return array(v, v.Key, slices.Clone(v.List())...).Map(func(item *value) *value {
		if !item.Is(tomlfile.Table) {
			return item
		}
		return change(item)
	})
}

// eachAsked applies change to every list of quantities in the questions.
func eachAsked(questions *value, change func(*value) *value) *value {
	line := func(v *value) *value { return v.Edit("show", change) }
	return eachTable(questions, func(q *value) *value {
		return q.Edit("ask", change).Edit("rubric", func(rubric *value) *value { return eachTable(rubric, line) })
	})
}

// eachString applies change to every string in v.
func eachString(v *value, change func(s *value) string) *value {
	if !v.Is(tomlfile.String) {
		return v.Map(func(item *value) *value { return eachString(item, change) })
	}
	changed := *v
	changed.Text = change(v)
	return &changed
}
