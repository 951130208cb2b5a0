package site

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/editor"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
)

// The editor's page holds the text of a family. It sends that text with each gesture and gets back the
// next text and the canvas, then asks for the previews, which take longer. A teacher's text is also kept
// as a draft: see drafts.go. Students have the same page, to solve a structure of their own.

// closedSolver is on if students may not solve structures of their own.
const closedSolver = "solver closed"

// What a student may send, since anybody can: a structure of the size that is worked by hand.
const (
	studentText  = 8 << 10
	studentNodes = 16
)

type editorView struct {
	*editor.Draft
	Path     string // that the page posts to
	Start    string // the kind that a student has started from
	Tabs     []string
	Tab      string
	Selected string
	Language lang.Language

	Blocks   []page.Block
	Variants *editor.Variants
	Problem  string
}

// Word names a tool or a tab.
func (editorView) Word(sort, name string) lang.Msg { return lang.M("editor." + sort + "_" + name) }

// Kinds lists the structures that can be drawn.
func (editorView) Kinds() []model.Kind { return editor.Kinds }

// Heading words the role that starts at a topic, or is empty.
func (editorView) Heading(topics []editor.Topic, i int) lang.Msg {
	if i > 0 && roleHeading(topics[i-1].Role) == roleHeading(topics[i].Role) {
		return lang.Msg{}
	}
	return lang.M("editor.about_" + roleHeading(topics[i].Role))
}

// SortedTopics puts the usual questions first.
func (e editorView) SortedTopics() []editor.Topic {
	topics := e.Topics()
	order := []string{"reactions", "forces", "motions", "strength", "matrices", "other"}
	slices.SortStableFunc(topics, func(a, b editor.Topic) int {
		return slices.Index(order, roleHeading(a.Role)) - slices.Index(order, roleHeading(b.Role))
	})
	return topics
}

func roleHeading(role quantity.Role) string {
	switch role {
	case quantity.Reaction:
		return "reactions"
	case quantity.MemberForce, quantity.InternalForce, quantity.Extreme, quantity.Moving:
		return "forces"
	case quantity.Translation, quantity.Turn, quantity.Deflection:
		return "motions"
	case quantity.Strength, quantity.Property, quantity.SectionStress, quantity.Buckling:
		return "strength"
	case quantity.System, quantity.Geometry:
		return "matrices"
	}
	return "other"
}

func (v *visit) editorView(d *editor.Draft, path string) *editorView {
	view := &editorView{Draft: d, Path: path, Selected: v.field("selected"), Language: v.language}
	view.Tabs = []string{"data", "questions", "sheet", "correction", "variants", "text"}
	if d.Fixed {
		view.Tabs = []string{"data", "questions", "correction"}
	}
	view.Tab = view.Tabs[max(0, slices.Index(view.Tabs, v.field("tab")))]
	return view
}

// sentDraft reads the text of the form.
func (v *visit) sentDraft() (*editor.Draft, error) {
	text := strings.ReplaceAll(strings.ToValidUTF8(v.r.PostForm.Get("text"), "\uFFFD"), "\r\n", "\n")
	if !v.teacher && len(text) > studentText {
		return nil, refusal{http.StatusRequestEntityTooLarge, lang.M("editor.too_large", studentNodes)}
	}
	d := editor.Open(text, !v.teacher)
	if !v.teacher && d.Nodes() > studentNodes {
		return nil, refusal{http.StatusRequestEntityTooLarge, lang.M("editor.too_large", studentNodes)}
	}
	return d, nil
}

// editorReply holds the parts of the page that have changed, by the id of the element that shows each.
type editorReply struct {
	Text     string            `json:"text"`
	Selected string            `json:"selected"`
	Refusal  string            `json:"refusal"`
	Parts    map[string]string `json:"parts"`
}

func (v *visit) sendParts(view *editorView, refused error, names ...string) error {
	reply := editorReply{Text: view.Text, Selected: view.Selected, Parts: map[string]string{}}
	if refused != nil {
		reply.Refusal = sentence(lang.Explain(refused, v.language))
	}
	for _, name := range names {
		var text strings.Builder
		if err := v.pages[v.language].ExecuteTemplate(&text, "editor-"+name, view); err != nil {
			return err
		}
		reply.Parts[name] = text.String()
	}
	return v.json(reply)
}

// act applies the form's action to its text, if it has one.
func (v *visit) act() error {
	d, err := v.sentDraft()
	if err != nil {
		return err
	}
	spot := func(x, y string) (s editor.Spot) {
		s.X, _ = strconv.ParseFloat(v.field(x), 64) // a gesture that has no place is at the origin
		s.Y, _ = strconv.ParseFloat(v.field(y), 64)
		return s
	}
	view := v.editorView(d, "")
	var refused error
	if do := v.field("do"); do != "" {
		action := editor.Action{Do: do, From: spot("x0", "y0"), At: spot("x", "y"), Path: v.field("path"), Value: v.field("value"), Language: v.language}
		next, selected, err := d.Apply(action)
		if err == nil && d.Fixed && next.Nodes() > studentNodes {
			err = lang.M("editor.too_large", studentNodes)
		}
		refused = err
		if err == nil {
			view.Draft = next
		}
		if v.r.PostForm.Has("x") {
			view.Selected = selected
		}
	}
	if v.teacher && (view.Text != d.Text || v.field("keep") != "") {
		if err := v.keepDraft(view.Text); err != nil {
			return err
		}
	}
	return v.sendParts(view, refused, "drawing", "inspector")
}

// preview sends the figures and the open tab.
func (v *visit) preview() error {
	d, err := v.sentDraft()
	if err != nil {
		return err
	}
	view := v.editorView(d, "")
	switch view.Tab {
	case "sheet":
		view.Blocks, err = d.Sheet(v.language)
	case "correction":
		view.Blocks, err = d.Correction(v.language)
	case "variants":
		view.Variants, err = d.Variants(v.r.Context(), v.language)
	case "text":
		_, err = d.Family()
	}
	if err != nil {
		view.Problem = sentence(lang.Explain(err, v.language))
	}
	return v.sendParts(view, nil, "figures", "panel")
}

// solverClosed returns why students may not solve a structure of their own now, or nil. While an exam
// or a homework is open they could draw its exercises.
func (v *visit) solverClosed() error {
	off, err := v.store.Switch(closedSolver)
	if err != nil || off {
		return cmp.Or[error](err, refusal{http.StatusForbidden, lang.M("editor.solver_off")})
	}
	e, err := v.siteEmbargo()
	if err == nil && slices.Contains(slices.Collect(maps.Values(e.exams)), open) {
		return refusal{http.StatusForbidden, lang.M("editor.solver_exam")}
	}
	if slices.ContainsFunc(e.homework, func(h *homework) bool { return h.Phase == open && !h.Solver }) {
		return refusal{http.StatusForbidden, lang.M("homework.solver_off")}
	}
	return err
}

// solving lets a student use the editor, one at a time for each worker.
func solving(h handler) handler {
	return func(v *visit) error {
		if err := cmp.Or(v.solverClosed(), v.readForm(maxForm)); err != nil {
			return err
		}
		giveBack, err := v.takeTurn()
		if err != nil {
			return err
		}
		defer giveBack()
		return h(v)
	}
}

func (v *visit) solverPage() error {
	start := cmp.Or(v.field("start"), string(model.Truss))
	text := editor.Start(start, true, v.language)
	if text == "" {
		return errNotFound
	}
	view := v.editorView(editor.Open(text, true), "/solve")
	view.Start = start
	return v.render("editor", lang.M("editor.solve"), view)
}

func (v *visit) setSolver() error {
	if err := v.store.SetSwitch(closedSolver, v.field("solver") == "off"); err != nil {
		return err
	}
	return v.done("/teacher")
}
