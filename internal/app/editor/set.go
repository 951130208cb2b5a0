package editor

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
)

// setField takes what was typed in a field. Most fields are one value of the file; the others are named here.
func (e *edit) setField(path, text string, l lang.Language) error {
	steps := strings.Split(path, "/")
	section, key, text := steps[0], steps[len(steps)-1], strings.TrimSpace(text)
	id := steps[min(1, len(steps)-1)]
	switch {
	case key == "title" && len(steps) == 1 || key == "text":
		e.setProse(path, text, l)
	case section == "params" && key == "mode" && len(steps) == 3:
		return e.setMode(id, text)
	case section == "elements" && (key == "run" || key == "rise"):
		return e.setExtent(id, slices.Index([]string{"run", "rise"}, key), text)
	case section == "nodes" && e.nodeNamed(id) >= 0:
		e.spellNode(e.nodeNamed(id))
		e.put(path, e.typed(cmp.Or(text, "0"), "length", nil))
	case section == "supports" && e.nodeNamed(id) >= 0 && len(steps) > 2:
		e.setSupport(id, path, key, text)
	case section == "params" && key == "choices":
		e.put(path, array(e.typed(strings.ReplaceAll(text, "|", ";"), "", nil).List()...))
	case section == "params" || section == "questions":
		e.put(path, e.typed(text, "", nil))
	case section == "build" && key == "height":
		e.put(path, e.typed(text, "length", nil))
	default:
		e.put(path, e.typed(text, key, sizeOf(get(e.doc, path))))
	}
	if section == "elements" && (key == "type" || key == "rigid") {
		e.suitElement("elements/"+id, text)
	}
	return nil
}

var decimalComma = memo.Pattern(`(\d),(\d)`)

// typed reads the text of a field: alternatives, a list, or one datum for a key. Nothing gives nil.
func (e *edit) typed(text, key string, size *proposal) *value {
	parts := func(separator string) (items []*value) {
		for part := range strings.SplitSeq(text, separator) {
			if item := e.typed(part, key, size); item != nil {
				items = append(items, item)
			}
		}
		return items
	}
	switch {
	case strings.Contains(text, "|"):
		return table().With(array(parts("|")...).Named("choices"))
	case strings.Contains(text, ";"):
		return array(parts(";")...)
	case strings.TrimSpace(text) == "":
		return nil
	}
	return scalar(e.datum(cleaned(text), key, size))
}

// cleaned takes a typed formula to the plain syntax of files. With parentheses a comma may part arguments.
func cleaned(text string) string {
	text = strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	if !strings.Contains(text, "(") {
		text = decimalComma().ReplaceAllString(text, "$1.$2")
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(x, 0) && !math.IsNaN(x) {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return text
}

// setProse changes a text. Of one in two languages, it changes that of the person who types.
func (e *edit) setProse(path, text string, l lang.Language) {
	if get(e.doc, path).Is(tomlfile.Table) && text != "" {
		path += "/" + string(cmp.Or(l, lang.English))
	}
	e.put(path, nil)
	if text != "" {
		e.doc = put(e.Draft.doc, path, &value{Kind: tomlfile.String, Text: text})
	}
}

func (e *edit) setSupport(id, path, key, text string) {
	own := "supports/" + id
	if s := e.model.SupportAt(e.nodeNamed(id)); s != nil && get(e.doc, own) == nil { // it is a built shape's
		e.put(own, scalar(string(s.Type)))
	}
	first := cmp.Or(get(e.doc, own+"/choices/0"), get(e.doc, own))
	switch {
	case key == "or" && text == "":
		e.put(own, first)
	case key == "or" && first != nil:
		e.put(own, table().With(array(first, scalar(text)).Named("choices")))
	case key == "type": // a slope or a stiffness belongs to the earlier type
		e.put(strings.TrimSuffix(path, "/type"), scalar(text))
	default:
		e.put(path, e.typed(text, key, sizeOf(get(e.doc, path))))
	}
	if text == "spring" {
		e.declare("k", "k")
	}
}

// suitElement drops the properties of an element that has become something else, and declares those that it now needs.
func (e *edit) suitElement(path, now string) {
	if now != "" {
		e.put(path, inFull(get(e.doc, path)).Without("E", "A", "I", "EA", "EI", "k"))
	}
	if now == "spring" || now == "bar" {
		e.put(path+"/hinges", nil)
	}
	if now == "spring" {
		e.declare("k", "k")
	} else if now == "bar" && !e.declared("A") {
		e.declare("EA", "EA")
	}
}

// spellNode writes the place of a node that only a built shape gives.
func (e *edit) spellNode(node int) {
	if n := e.model.Nodes[node]; get(e.doc, "nodes/"+n.ID) == nil {
		e.put("nodes/"+n.ID, list(e.simplified(n.X), e.simplified(n.Y)))
	}
}

// setExtent makes an element longer or shorter along an axis. All that lies at or beyond its far end
// moves with that end, so the rest of the structure keeps its proportions.
func (e *edit) setExtent(id string, axis int, text string) error {
	element := e.elementNamed(id)
	if element < 0 || text == "" {
		return nil
	} else if strings.ContainsAny(text, "|;") {
		return lang.M("editor.name_it_first")
	}
	m := e.model
	old, size := e.extent(m.Elements[element], axis)
	text = e.datum(cleaned(text), "length", new(around(sigfig.Round(size, 3), "m")))
	first, last := m.Elements[element].Ends()
	far := max(m.Eval(coordinate(m.Nodes[first], axis)), m.Eval(coordinate(m.Nodes[last], axis)))
	for node, n := range m.Nodes {
		if at := coordinate(n, axis); m.Eval(at) > far-1e-9*size {
			e.spellNode(node)
			moved := text
			if rest := e.simplified(algebra.Sub(at, old)); rest != "0" {
				moved = rest + " + " + text
			}
			e.put(fmt.Sprintf("nodes/%s/%d", n.ID, axis), scalar(moved))
		}
	}
	return nil
}
