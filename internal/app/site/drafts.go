package site

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/editor"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// draftsDir holds what a teacher has edited and not saved, as ordinary family files. The library does
// not read it. The draft of the family own/NAME is own-NAME.toml; the others have random names.
const draftsDir = "_drafts"

var draftName = memo.Pattern(`^[\pL\pN\pM-]{1,70}$`)

// draftPath returns the file of the address's draft.
func (v *visit) draftPath() (string, error) {
	name := v.r.PathValue("draft")
	if !draftName().MatchString(name) {
		return "", errNotFound
	}
	return filepath.Join(v.course.dir, draftsDir, name+".toml"), nil
}

// draftedFamily returns the id of the teacher's family that the address's draft is of, or "".
func (v *visit) draftedFamily() string {
	if name, own := strings.CutPrefix(v.r.PathValue("draft"), "own-"); own {
		return ownPrefix + name
	}
	return ""
}

func (v *visit) keepDraft(text string) error {
	path, err := v.draftPath()
	if err != nil {
		return err
	}
	return atomicfile.WriteFile(path, []byte(text))
}

// draft is one that waits to be finished.
type draft struct {
	Name, Title string
	At          time.Time
}

func (c *course) draftFiles() []string {
	dir := filepath.Join(c.dir, draftsDir)
	names, _ := fs.Glob(os.DirFS(dir), "*.toml") // the pattern is well formed
	for i, name := range names {
		names[i] = filepath.Join(dir, name)
	}
	return names
}

func (v *visit) drafts() (drafts []draft) {
	for _, path := range v.course.draftFiles() {
		name := strings.TrimSuffix(filepath.Base(path), ".toml")
		if src, err := tomlfile.ReadFile(path); err == nil && draftName().MatchString(name) {
			heading, _ := spec.ReadHeading(name, src) // one that cannot be read goes by its name
			drafts = append(drafts, draft{name, cmp.Or(heading.Title.In(v.language), name), time.Unix(0, revisionOf(path).modified)})
		}
	}
	slices.SortFunc(drafts, func(a, b draft) int { return b.At.Compare(a.At) })
	return drafts
}

// startPage offers what a new exercise can start from. Each link leads to a draft of a fresh name.
func (v *visit) startPage() error {
	var shapes []string
	for _, shape := range editor.Shapes {
		shapes = append(shapes, shape.Name)
	}
	return v.render("start", lang.M("editor.new"), struct {
		editorView
		Fresh  string
		Shapes []string
		Topics []practice.Topic
	}{Fresh: "/teacher/editor/" + practice.NewSeed(), Shapes: shapes, Topics: v.course.library.fresh().families.Topics()})
}

// editorPage opens a draft or, if there is none yet, what it starts from.
func (v *visit) editorPage() error {
	path, err := v.draftPath()
	if err != nil {
		return err
	}
	text := editor.Start(v.field("start"), false, v.language)
	if f := v.course.library.fresh().families.Get(cmp.Or(v.draftedFamily(), v.field("family"))); f != nil {
		text = f.Source
	}
	if src, err := tomlfile.ReadFile(path); err == nil {
		if v.r.URL.Query().Has("start") || v.r.URL.Query().Has("family") { // the same link again asks for another exercise
			return v.redirect("/teacher/editor/" + practice.NewSeed() + "?" + v.r.URL.RawQuery)
		}
		text = tomlfile.Decode(src)
	} else if revisionOf(path) != (revision{}) {
		return err
	} else if text == "" {
		return v.redirect("/teacher/editor")
	}
	return v.showEditor(editor.Open(text, false))
}

func (v *visit) showEditor(d *editor.Draft) error {
	path := "/teacher/editor/" + url.PathEscape(v.r.PathValue("draft"))
	if v.r.Method == http.MethodPost {
		v.here = path
	}
	return v.render("editor", lang.M("editor.title"), v.editorView(d, path))
}

// saveDraft makes a family of a draft, if it can be put in an exam. Otherwise it stays a draft.
func (v *visit) saveDraft() error {
	d, err := v.sentDraft()
	if err == nil {
		err = v.keepDraft(d.Text)
	}
	if err != nil {
		return err
	}
	if fault := d.Check(); fault != nil {
		v.object(lang.M("editor.not_saved", fault))
		return v.showEditor(d)
	}
	name, err := v.writeFamily(d)
	if err != nil {
		return err
	}
	draft, _ := v.draftPath() // keepDraft has checked it
	if err := os.Remove(draft); err != nil {
		return err
	}
	v.notify("good", lang.M("editor.saved", name))
	for id, path := range v.course.library.fresh().paths {
		if path == name && v.r.PostForm.Has("exam") {
			return v.done("/teacher/compose?with=" + url.QueryEscape(id))
		}
	}
	return v.done("/teacher")
}

// writeFamily returns the name of the file that it writes, from the site's folder. A new family never
// replaces a file. The text that an edited one had is kept beside the drafts.
func (v *visit) writeFamily(d *editor.Draft) (string, error) {
	if name := v.course.library.fresh().paths[v.draftedFamily()]; name != "" {
		path := filepath.Join(v.course.dir, name)
		earlier, err := os.ReadFile(path)
		if err == nil {
			err = atomicfile.WriteFile(filepath.Join(v.course.dir, draftsDir, v.r.PathValue("draft")+".earlier"), earlier)
		}
		if err == nil {
			err = atomicfile.WriteFile(path, []byte(d.Text))
		}
		return name, err
	}
	stem := "exercise-" + cmp.Or(slug(d.Title(v.language)), "new")
	for n, name := 2, stem+".toml"; ; n, name = n+1, fmt.Sprint(stem, "-", n, ".toml") {
		path := filepath.Join(v.course.dir, name)
		reserved, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
		if err == nil {
			return name, errors.Join(reserved.Close(), atomicfile.WriteFile(path, []byte(d.Text)))
		} else if !errors.Is(err, fs.ErrExist) {
			return "", lang.M("folder.unwritable", v.course.dir, errors.Unwrap(err))
		}
	}
}

// discardDraft takes a draft off the list. Its text stays in the folder, under another name.
func (v *visit) discardDraft() error {
	path, err := v.draftPath()
	if err != nil {
		return err
	}
	if err := os.Rename(path, strings.TrimSuffix(path, ".toml")+".discarded"); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return v.done("/teacher")
}
