// Package editor changes a family file by gestures and form fields, for someone who never sees it.
//
// The text of the file is the whole state. An [Action] changes only the entries that it is about, so
// whatever the editor does not understand is kept, with the comments. The browser sends gestures and
// shows what comes back; undoing is going back to an earlier text.
//
// The canvas shows the first of every range and alternative. An action that would make that structure
// unreadable is refused with the reason, so a draft can be drawn at every moment. It may still be a
// mechanism, or ask what cannot be answered: the previews then say so.
package editor

import (
	"errors"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

type value = tomlfile.Value

// fileName stands for the draft in messages.
const fileName = "family.toml"

// Draft is a family file that is being edited. It never changes.
type Draft struct {
	Text string
	// Fixed says that new parameters get one value and not a range, as a student wants.
	Fixed bool
	// Fault is why the structure cannot be drawn. Only a text that was typed has one.
	Fault error

	doc   *value       // nil if the text is not TOML
	model *model.Model // the structure alone; nil while it has no member
}

// Open reads a text.
func Open(text string, fixed bool) *Draft {
	d := &Draft{Text: text, Fixed: fixed}
	d.doc, d.Fault = tomlfile.Parse(fileName, []byte(text))
	if d.Fault != nil || len(d.doc.Get("elements").Entries()) == 0 && d.doc.Get("build") == nil && d.Kind() != model.Oscillator && d.Kind() != model.CrossSection {
		return d
	}
	// Mirroring and renumbering would show other ids than the file's.
	bare := d.doc.Without("vary", "questions", "expect", "quantities", "redundants", "text")
	if len(bare.Get("require").List()) > 0 && d.read(bare) == nil {
		return d
	}
	d.Fault = withoutPlace(d.read(bare.Without("require")))
	return d
}

func (d *Draft) read(doc *value) error {
	family, err := variant.ReadFamily(fileName, []byte(tomlfile.Write(doc, inline...)))
	if err == nil {
		d.model, err = family.Fixed(nil)
	}
	return err
}

// inline lists the tables that are written on one line.
var inline = []string{"title", "text", "tags"}

// withoutPlace drops the file and line from a fault, for someone who is not looking at the text.
func withoutPlace(err error) error {
	for {
		placed, ok := errors.AsType[lang.Msg](err)
		if !ok || placed.Key != "tomlfile.at" && placed.Key != "spec.in-file" || placed.Args[0] != fileName {
			return err
		}
		err = placed.Unwrap()[0]
	}
}

// Kind returns the kind of structure.
func (d *Draft) Kind() model.Kind { return model.Kind(textOf(d.doc.Get("kind"))) }

// InSpace reports whether the structure is one that the canvas, which is flat, cannot draw.
func (d *Draft) InSpace() bool { return strings.EqualFold(string(d.Kind()), string(model.SpaceTruss)) }

// Title returns the title in a language, or "".
func (d *Draft) Title(l lang.Language) string {
	return (&tomlfile.Reader{}).Text(d.doc.Get("title")).In(l)
}

// Nodes returns how many nodes the structure has.
func (d *Draft) Nodes() int {
	if d.model == nil {
		return 0
	}
	return len(d.model.Nodes)
}

// Family reads the whole draft, with its questions.
func (d *Draft) Family() (*spec.Family, error) {
	if d.Fault == nil && d.model == nil && d.Kind() != model.Course {
		return nil, lang.M("editor.empty")
	}
	return variant.ReadFamily(fileName, []byte(d.Text))
}

// Action is one step of the person who edits.
type Action struct {
	Do       string // a tool of the canvas, or "move", "set", "remove" or "ask"
	From, At Spot   // on the canvas
	Path     string // of a field, or the names that are asked
	Value    string
	Language lang.Language // of a text that is typed
}

// Apply returns the draft after an action, and the path of the node or element that it was about.
func (d *Draft) Apply(a Action) (next *Draft, selected string, err error) {
	if d.Fault != nil {
		return nil, "", lang.M("editor.mend_text")
	}
	section, _, _ := strings.Cut(a.Path, "/")
	if d.InSpace() && (a.Do == "move" || slices.Contains([]string{"nodes", "elements", "supports", "loads"}, section)) {
		return nil, "", lang.M("space.no_canvas")
	}
	e := &edit{Draft: d, doc: d.doc}
	switch a.Do {
	case "set":
		err = e.setField(a.Path, a.Value, a.Language)
	case "remove":
		e.remove(a.Path)
	case "ask":
		e.toggle(strings.Fields(a.Path))
	default:
		err = e.useTool(a)
	}
	if err != nil || e.doc == d.doc {
		return d, e.selected, err
	}
	e.dropUnusedParams()
	next = Open(tomlfile.Rewrite(d.Text, e.doc, inline...), d.Fixed)
	return next, e.selected, next.Fault
}

// edit is a draft with the changes of one action. The model stays that of before.
type edit struct {
	*Draft
	doc      *value
	selected string
}
