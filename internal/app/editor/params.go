package editor

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// proposal is a sensible range for one sort of datum. With the others it keeps stresses and
// displacements within the gates for a structure a few metres across.
type proposal struct {
	from, to, step float64
	unit           string
}

var (
	lengths   = proposal{1, 2, 0.1, "m"}
	forces    = proposal{10, 80, 1, "kN"}
	intensity = proposal{4, 20, 0.5, "kN/m"}
	springs   = proposal{1000, 5000, 200, "kN/m"}
	sinking   = proposal{5, 25, 1, "mm"}
)

// proposals gives the range for the key of the field that a name was typed in.
var proposals = map[string]proposal{
	"length": lengths, "at": lengths, "from": lengths, "to": lengths,
	"fx": forces, "fy": forces, "force": forces, "qx": intensity, "qy": intensity, "mz": {10, 80, 1, "kN*m"},
	"k": springs, "kx": springs, "ky": springs, "ux": sinking, "uy": sinking, "misfit": {1, 5, 0.5, "mm"}, "dT": {10, 50, 5, "K"},
	"E": {210, 210, 0, "GPa"}, "A": {800, 2000, 100, "mm^2"}, "I": {8000, 20000, 1000, "cm^4"},
	"EA": {100_000, 400_000, 20_000, "kN"}, "EI": {40_000, 90_000, 5000, "kN*m^2"}, "angle": {30, 60, 15, "deg"},
}

func number(x float64) string { return strconv.FormatFloat(sigfig.Round(x, 6), 'f', -1, 64) }

// around returns a range that starts at a value, so that the canvas stays as it is.
func around(x float64, unit string) proposal {
	step := sigfig.Round(math.Abs(x)/10, 1)
	return proposal{x, x + 6*step, step, unit}
}

func (p proposal) entry(fixed bool) *value {
	if fixed || p.step == 0 {
		return scalar(strings.TrimSpace(number(p.from) + " " + p.unit))
	}
	entry := table("from", number(p.from), "to", number(p.to), "step", number(p.step), "unit", p.unit)
	if p.unit == "deg" { // its sine and cosine are then exact numbers in the correction
		entry = entry.With(scalar("false").Named("symbolic"))
	}
	return entry
}

func (e *edit) declared(name string) bool { return e.doc.Get("params").Get(name) != nil }

// declare gives a new name the range for a key. A name that exists stays as it is.
func (e *edit) declare(name, key string) {
	if !e.declared(name) {
		e.put("params/"+name, proposals[key].entry(e.Fixed))
	}
}

// declareFresh declares the first of some names that is free, or else the first with a number.
func (e *edit) declareFresh(key string, names ...string) string {
	for n := 2; ; n++ {
		if i := slices.IndexFunc(names, func(name string) bool { return !e.declared(name) }); i >= 0 {
			e.declare(names[i], key)
			return names[i]
		}
		names = append(names, names[0]+strconv.Itoa(n))
	}
}

var (
	// loneName matches a name, perhaps with a sign and a factor: -P, 2*b, q/2.
	loneName = memo.Pattern(`^-?(?:[\d.]+\*)?([A-Za-z][A-Za-z\d_]*)(?:/[\d.]+)?$`)
	measure  = memo.Pattern(`^(-?[\d.]+)(?: +(\S+))?$`)
	word     = memo.Pattern(`[A-Za-z][A-Za-z\d_]*`)
)

// datum reads what was typed in a field that takes a formula. A bare number gets the field's usual
// unit, and a new name gets a range: from the size that it replaces if that is known, or else the usual one.
func (e *edit) datum(text, key string, size *proposal) string {
	p, known := proposals[key]
	if _, err := strconv.ParseFloat(text, 64); err == nil && known && text != "0" && p.unit != "deg" {
		return text + " " + p.unit
	}
	if found := loneName().FindStringSubmatch(text); found != nil && known && !e.declared(found[1]) {
		e.put("params/"+found[1], cmp.Or(size, &p).entry(e.Fixed))
	}
	return text
}

// sizeOf returns a range around a plain measure such as "-20 kN", or nil for any other value.
func sizeOf(v *value) *proposal {
	found := measure().FindStringSubmatch(textOf(v))
	if found == nil || found[2] == "" {
		return nil
	}
	x, _ := strconv.ParseFloat(found[1], 64)
	return new(around(math.Abs(x), found[2]))
}

// implied lists the parameters that a file may use without naming them.
var implied = strings.Fields("a L H h f E A I EA EI k kx ky krz expansion depth g")

// dropUnusedParams removes the parameters whose last mention the action has removed.
func (e *edit) dropUnusedParams() {
	mentions := func(doc *value) map[string]bool {
		found := map[string]bool{}
		var visit func(v *value)
		visit = func(v *value) {
			for _, name := range word().FindAllString(v.Text, -1) {
				found[name] = true
			}
			for _, item := range v.Items {
				visit(item)
			}
		}
		visit(doc.Without("title", "elements", "questions"))
		for _, element := range doc.Get("elements").Entries() {
			visit(inFull(element).Without("nodes"))
		}
		for _, question := range doc.Get("questions").List() {
			visit(question.Without("ask"))
		}
		return found
	}
	before, after := mentions(e.Draft.doc), mentions(e.doc)
	e.filter("params", func(p *value) bool { return after[p.Key] || !before[p.Key] || slices.Contains(implied, p.Key) })
}

// The ways to give a parameter its values.
const (
	byRange = "range"
	byList  = "list"
	byValue = "value"
	byName  = "symbol" // it has none
)

func modeOf(param *value) string {
	switch {
	case param.Get("from") != nil:
		return byRange
	case param.Get("choices") != nil:
		return byList
	case param.Is(tomlfile.Table) && param.Get("value") == nil:
		return byName
	}
	return byValue
}

// setMode gives a parameter its values in another way, starting from the value that the canvas shows.
func (e *edit) setMode(name, mode string) error {
	i := slices.IndexFunc(e.structure().Params, func(p model.Param) bool { return p.Name == name })
	old := get(e.doc, "params/"+name)
	p := sizeOf(old)
	if first := cmp.Or(old.Get("from"), get(old, "choices/0")); p == nil && first.Is(tomlfile.Number) {
		x, _ := strconv.ParseFloat(first.Text, 64)
		p = new(around(x, textOf(old.Get("unit"))))
	} else if p == nil && i >= 0 {
		param := e.model.Params[i]
		p = new(around(sigfig.Round(param.Value/param.Unit.Size(), 3), param.Unit.Name))
	}
	if p == nil {
		return lang.M("editor.is_formula", name)
	}
	entry := map[string]*value{
		byRange: p.entry(false), byValue: p.entry(true), byName: table("unit", p.unit),
		byList: table("unit", p.unit).With(list(number(p.from), number(p.to)).Named("choices")),
	}[mode]
	if entry != nil {
		e.put("params/"+name, entry)
	}
	return nil
}

// Params returns a group of fields for each parameter.
func (d *Draft) Params() (groups []Group) {
	for _, param := range d.doc.Get("params").Entries() {
		path, mode := "params/"+param.Key, modeOf(param)
		g := Group{Title: lang.M("editor.param", notation.Symbol(param.Key))}
		if !d.Fixed || mode != byRange {
			g.Fields = append(g.Fields, Field{Key: "mode", Path: path + "/mode", Value: mode, Options: options("mode", byRange, byList, byValue, byName)})
		}
		switch {
		case mode == byRange:
			g.Fields = append(g.Fields, d.fields(path, "from", "to", "step", "unit")...)
			g.Fields[len(g.Fields)-4].Key, g.Fields[len(g.Fields)-3].Key = "least", "greatest"
		case mode == byList:
			g.Fields = append(g.Fields, d.fields(path, "choices", "unit")...)
		case mode == byName:
			g.Fields = append(g.Fields, d.fields(path, "unit")...)
		case param.Is(tomlfile.Table):
			g.Fields = append(g.Fields, d.fields(path, "value")...)
		default:
			g.Fields = append(g.Fields, d.field("value", path))
		}
		groups = append(groups, g)
	}
	return groups
}
