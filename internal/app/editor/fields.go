package editor

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
)

// Group is the fields about one thing.
type Group struct {
	Title  lang.Msg
	Fields []Field
	Remove string // the path that removes the thing; empty if it cannot be
}

// Field shows one value of the file. In its text, | parts alternatives and ; parts the items of a list.
type Field struct {
	Key     string // which words its label
	Path    string
	Value   string
	Options []Option // nil for a text
	Tick    bool     // it is true or absent
	Locked  bool     // the value is too intricate for a field
}

// Label words the field.
func (f Field) Label() lang.Msg { return lang.M("editor.field_" + f.Key) }

// Option is one value that a field offers.
type Option struct {
	Value string
	Name  lang.Msg
}

func options(sort string, values ...string) (list []Option) {
	for _, v := range values {
		list = append(list, Option{v, lang.M("editor." + sort + "_" + cmp.Or(v, "usual"))})
	}
	return list
}

// show writes a value as a field does, if it can.
func show(v *value) (text string, ok bool) {
	var items []*value
	separator := " ; "
	switch {
	case v.Is(tomlfile.Array):
		items = v.Items
	case len(v.Entries()) == 1 && v.Get("choices") != nil:
		items, separator = v.Get("choices").List(), " | "
	default:
		return textOf(v), !v.Is(tomlfile.Table)
	}
	texts := make([]string, len(items))
	for i, item := range items {
		if texts[i], ok = show(item); !ok || item.Items != nil && (v.Is(tomlfile.Array) || item.Is(tomlfile.Table)) {
			return "", false
		}
	}
	return strings.Join(texts, separator), true
}

func (d *Draft) field(key, path string) Field {
	text, ok := show(get(d.doc, path))
	return Field{Key: key, Path: path, Value: text, Locked: !ok}
}

func (d *Draft) fields(parent string, keys ...string) (fields []Field) {
	for _, key := range keys {
		fields = append(fields, d.field(key, parent+"/"+key))
	}
	return fields
}

// choice is a field with options. A value that is none of them, such as an alternative, locks it.
func (d *Draft) choice(key, path, usual string, offered []Option) Field {
	f := d.field(key, path)
	f.Value, f.Options = cmp.Or(f.Value, usual), offered
	f.Locked = f.Locked || !slices.ContainsFunc(offered, func(o Option) bool { return o.Value == f.Value })
	return f
}

func (d *Draft) tick(key, path string) Field {
	f := d.field(key, path)
	f.Tick, f.Locked = true, f.Locked || strings.Contains(f.Value, "|")
	return f
}

// prose is a field for a text that may be in two languages.
func (d *Draft) prose(key, path string, l lang.Language) Field {
	v := get(d.doc, path)
	return Field{Key: key, Path: path, Value: (&tomlfile.Reader{}).Text(v).In(l), Locked: v.Get("choices") != nil}
}

// General returns the fields about the whole exercise.
func (d *Draft) General(l lang.Language) Group {
	g := Group{Title: lang.M("editor.general")}
	if !d.Fixed {
		g.Fields = append(g.Fields, d.prose("title", "title", l), d.prose("statement", "text", l))
	}
	if !d.Fixed && d.Kind() != model.Oscillator && d.Kind() != model.Course && d.Kind() != model.CrossSection {
		g.Fields = append(g.Fields, d.tick("mirror", "vary/mirror"))
	}
	if build := d.doc.Get("build"); build != nil {
		for _, key := range []string{"panels", "spans", "members", "length", "height"} {
			if build.Get(key) != nil || key == countOf[textOf(build.Get("shape"))] {
				g.Fields = append(g.Fields, d.field(key, "build/"+key))
			}
		}
	}
	return g
}

// countOf gives the key that sets the size of a built shape.
var countOf = map[string]string{
	"pratt": "panels", "howe": "panels", "warren": "panels", "roof": "panels", "cantilever": "panels", "continuous": "spans", "fan": "members",
}

// Selection returns the fields of a node or of an element, given by its path.
func (d *Draft) Selection(path string) []Group {
	if d.InSpace() {
		return nil
	}
	section, id, _ := strings.Cut(path, "/")
	if node := d.nodeNamed(id); section == "nodes" && node >= 0 {
		return d.nodeGroups(node)
	}
	if element := d.elementNamed(id); section == "elements" && element >= 0 {
		return []Group{d.elementGroup(element)}
	}
	return nil
}

func (d *Draft) nodeGroups(node int) []Group {
	n := d.model.Nodes[node]
	place := Group{Title: lang.M("editor.node", n.ID), Fields: []Field{d.field("x", "nodes/"+n.ID+"/0"), d.field("y", "nodes/"+n.ID+"/1")}}
	for axis, formula := range []*algebra.Node{n.X, n.Y} {
		if written := get(d.doc, "nodes/"+n.ID); !written.Is(tomlfile.Array) {
			place.Fields[axis].Value, place.Fields[axis].Locked = d.simplified(formula), written != nil
		}
	}
	s := d.model.SupportAt(node)
	if s == nil {
		return []Group{place}
	}
	path, types := "supports/"+n.ID, []string{"pin", "roller", "fixed", "guided", "spring"}
	support := Group{Title: lang.M("editor.support", n.ID), Remove: path}
	other := d.choice("or", path+"/choices/1/type", "", options("support", append([]string{""}, types...)...))
	other.Path = path + "/or"
	if choices := get(d.doc, path+"/choices"); choices != nil {
		other.Locked, path = other.Locked || len(choices.Items) != 2, path+"/choices/0"
	}
	support.Fields = append(support.Fields, d.choice("type", path+"/type", string(s.Type), options("support", types...)))
	if s.Slides() {
		support.Fields = append(support.Fields, d.field("slope", path+"/angle"))
	}
	if s.Type == model.Elastic {
		support.Fields = append(support.Fields, d.fields(path, "kx", "ky")...)
	} else {
		support.Fields = append(support.Fields, d.fields(path, "uy")...)
	}
	if !d.Fixed {
		support.Fields = append(support.Fields, other)
	}
	return []Group{support, place}
}

func (d *Draft) elementGroup(element int) Group {
	e := d.model.Elements[element]
	path := "elements/" + e.ID
	g := Group{Title: lang.M("editor.element", e.ID)}
	for axis, key := range []string{"run", "rise"} {
		if extent, size := d.extent(e, axis); size > 0 {
			g.Fields = append(g.Fields, Field{Key: key, Path: path + "/" + key, Value: d.simplified(extent)})
		}
	}
	if get(d.doc, path+"/choices") != nil {
		return g
	}
	types := map[model.Kind][]string{model.Truss: {"bar", "spring"}, model.Axial: {"spring", "bar"}, model.Frame: {"beam", "bar", "spring"}}[d.Kind()]
	if types != nil {
		g.Fields = append(g.Fields, d.choice("type", path+"/type", string(e.Type), options("element", types...)))
	}
	switch {
	case e.Rigid:
	case e.Type == model.Spring:
		g.Fields = append(g.Fields, d.fields(path, "k")...)
	case e.Section != nil:
		g.Fields = append(g.Fields, d.fields(path, "E")...)
	case e.Type == model.Bending && e.EI != nil:
		g.Fields = append(g.Fields, d.fields(path, "EI")...)
	case e.Type == model.Bending:
		g.Fields = append(g.Fields, d.fields(path, "E", "I")...)
	case e.EA != nil:
		g.Fields = append(g.Fields, d.fields(path, "EA")...)
	default:
		g.Fields = append(g.Fields, d.fields(path, "E", "A")...)
	}
	if e.Type != model.Spring {
		g.Fields = append(g.Fields, d.tick("rigid", path+"/rigid"))
	}
	if !d.Fixed {
		g.Fields = append(g.Fields, d.tick("optional", path+"/optional"))
	}
	return g
}

// Loads returns a group for each load, then one for each named point.
func (d *Draft) Loads() (groups []Group) {
	for i, load := range d.doc.Get("loads").List() {
		path := "loads/" + strconv.Itoa(i)
		keys := []string{"element", "qx", "qy", "from", "to"}
		switch {
		case load.Get("force") != nil:
			keys = []string{"force", "angle"}
		case load.Get("mz") != nil && load.Get("fx") == nil && load.Get("fy") == nil:
			keys = []string{"mz"}
		case load.Get("node") != nil || load.Get("at") != nil:
			keys = []string{"fx", "fy"}
		case load.Get("dT") != nil || load.Get("misfit") != nil:
			keys = []string{"element", "dT", "misfit"}
		}
		if load.Get("at") != nil {
			keys = append([]string{"element", "at"}, keys...)
		} else if load.Get("node") != nil {
			keys = append([]string{"node"}, keys...)
		}
		keys = slices.DeleteFunc(keys, func(key string) bool { return d.Kind() == model.Beam && (key == "fx" || key == "qx") })
		g := Group{Title: lang.M("editor.load", i+1), Fields: d.fields(path, keys...), Remove: path}
		for f := range g.Fields {
			g.Fields[f].Locked = g.Fields[f].Locked || load.Get("choices") != nil && load.Get(keys[f]) == nil
		}
		groups = append(groups, g)
	}
	for _, point := range d.doc.Get("points").Entries() {
		path := "points/" + point.Key
		groups = append(groups, Group{Title: lang.M("editor.point", point.Key), Fields: d.fields(path, "element", "at"), Remove: path})
	}
	return groups
}
