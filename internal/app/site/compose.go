package site

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// composedFile is the exam file that the site leaves in the folder of an exam composed on it.
const composedFile = "exam.toml"

type previewView struct {
	Family                           *practice.Family
	Statement, Questions, Correction []page.Block
}

// previewFamily shows the teacher a fresh variant with its correction.
func (v *visit) previewFamily() error {
	f := v.library.fresh().families.Get(v.r.PathValue("family"))
	if f == nil {
		return errNotFound
	}
	d, err := f.Draw(practice.NewSeed())
	if err != nil {
		return err
	}
	l := v.language
	return v.render("preview", lang.M("exam.text", f.Name(l)), previewView{f, sheet.Statement(d.Model, l), d.Questions(l), d.Correction(l)})
}

type composeView struct {
	Topics  []practice.Topic
	Ready   []readyExam
	Credits []credit
	Form    url.Values
	Now     time.Time
}

// readyExam is an exam of the bank, to start from.
type readyExam struct {
	ID    string
	Title lang.Text
}

// credit is a kind of mistake for which the form can leave a share of the points.
type credit struct {
	Key   string
	Name  lang.Msg
	Usual int // per cent
}

var credits = []credit{
	{"carried", marking.Carried.Msg(), 100},
	{"sign", marking.Describe("sign"), 0},
	{"power-of-ten", marking.Describe("power-of-ten"), 0},
	{"rounding", marking.Describe("rounding"), 0},
}

// Chosen reports whether the form has a family ticked.
func (c composeView) Chosen(f *practice.Family) bool { return slices.Contains(c.Form["family"], f.ID) }

// Unfolded reports whether a topic's families are shown: the first topic's, until some are chosen.
func (c composeView) Unfolded(t practice.Topic) bool {
	return t.Tag == c.Topics[0].Tag && !c.Form.Has("family") || slices.ContainsFunc(t.Families, c.Chosen)
}

func (v *visit) composePage() error {
	form := v.r.PostForm
	if len(form) == 0 {
		form = url.Values{"language": {string(v.language)}, "total": {"20"}, "tolerance": {"1"}, "address": {v.publicAddress()}}
	}
	view := composeView{Topics: v.library.fresh().families.Topics(), Credits: credits, Form: form, Now: v.now.Local()}
	for _, entry := range banks.List() {
		if !entry.IsExam() {
			continue
		}
		ready, err := spec.ReadExam(entry.ID, entry.Source)
		if err != nil {
			return err
		}
		view.Ready = append(view.Ready, readyExam{entry.ID, ready.Title})
		if v.field("from") == entry.ID {
			fillFrom(form, ready, v.language)
		}
	}
	if v.r.Method == http.MethodPost {
		v.here = "/teacher/compose"
	}
	return v.render("compose", lang.M("teacher.compose"), view)
}

// fillFrom puts an exam in the form, with the first family of each pool.
func fillFrom(form url.Values, e *spec.Exam, l lang.Language) {
	number := func(field string, x float64) {
		if x != 0 {
			form.Set(field, l.Number(x))
		}
	}
	for field, text := range map[string]lang.Text{"title": e.Title, "duration": e.Duration, "instructions": e.Instructions} {
		form.Set(field, text.In(l))
	}
	number("total", e.Total)
	number("rounding", e.Rounding.Step)
	number("tolerance", 100*e.Tolerance)
	form.Set("credit.carried", l.Number(100*e.Carried))
	for _, c := range e.Credits {
		number("credit."+c.Diagnosis, 100*c.Share)
	}
	for i, exercise := range e.Exercises {
		id := exercise.Families[0]
		form.Add("family", id)
		number("place."+id, float64(i+1))
		number("points."+id, exercise.Points)
	}
}

// publicAddress is the site's address, unless only this machine could reach it there.
func (v *visit) publicAddress() string {
	u, err := url.Parse(v.address())
	if err != nil || u.Hostname() == "localhost" {
		return ""
	}
	if ip, err := netip.ParseAddr(u.Hostname()); err == nil && ip.IsLoopback() {
		return ""
	}
	return u.String()
}

// compose previews or issues the exam of the form, and shows the form again if it has a fault.
func (v *visit) compose() error {
	source, err := v.composedSource()
	if err == nil && v.r.PostForm.Has("preview") {
		err = v.previewExam(source)
	} else if err == nil {
		err = v.issue(source)
	}
	if _, worded := errors.AsType[lang.Msg](err); !worded {
		return err
	}
	// The teacher has not seen the exam file, so its lines mean nothing to them.
	if placed, ok := errors.AsType[lang.Msg](err); ok && placed.Key == "tomlfile.at" && placed.Args[0] == composedFile {
		err = placed.Unwrap()[0]
	}
	v.object(err)
	return v.composePage()
}

// composedSource reads the form as an exam file, written as if it were in the exam's folder.
func (v *visit) composedSource() (*exam.Source, error) {
	if v.field("title") == "" {
		return nil, lang.M("teacher.no_title")
	}
	var text strings.Builder
	var faults []error
	put := func(keys ...string) {
		for _, key := range keys {
			if value := v.field(key); value != "" {
				fmt.Fprintf(&text, "%s = %s\n", key, tomlfile.Quote(value))
			}
		}
	}
	putNumber := func(key, field, layout string) {
		x, err := v.number(field)
		faults = append(faults, err)
		if x != nil {
			fmt.Fprintf(&text, "%s = "+layout+"\n", key, strconv.FormatFloat(*x, 'f', -1, 64))
		}
	}
	s := v.library.fresh()
	families, err := v.chosenFamilies(s)
	faults = append(faults, err)

	text.WriteString("format = 1\n")
	if v.field("duration") == "" {
		fmt.Fprintf(&text, "duration = %s\n", tomlfile.Quote(estimatedDuration(families)))
	}
	put("title", "institution", "date", "duration", "instructions", "language", "paper", "hand_in")
	putNumber("total", "total", "%s")
	putNumber("rounding", "rounding", "%s")
	putNumber("tolerance", "tolerance", `"%s %%"`)
	putNumber("versions", "versions", "%s")
	text.WriteString("\n[credit]\n")
	for _, c := range credits {
		putNumber(c.Key, "credit."+c.Key, `"%s %%"`)
	}
	text.WriteString("\n[site]\n")
	put("address", "opens", "closes")
	_, _, err = v.times(time.Local)

	byReference := map[string]*practice.Family{}
	for _, f := range families {
		reference := f.ID
		if path := s.paths[f.ID]; path != "" {
			reference = "../" + filepath.ToSlash(path)
		}
		byReference[reference] = f
		fmt.Fprintf(&text, "\n[[exercises]]\nfamily = %s\n", tomlfile.Quote(reference))
		putNumber("points", "points."+f.ID, "%s")
	}
	if err := cmp.Or(append(faults, err)...); err != nil {
		return nil, err
	}
	return exam.Parse(composedFile, []byte(text.String()), func(reference string) (string, []byte, error) {
		return reference, []byte(byReference[reference].Source), nil
	})
}

// estimatedDuration returns the time to allow for an exam of some families.
func estimatedDuration(families practice.Catalogue) string {
	var sum float64
	for _, f := range families {
		minutes, _ := f.Minutes() // a family that cannot be drawn is reported when the exam is
		sum += minutes
	}
	return spec.TimeAllowed(sum)
}

// chosenFamilies returns the ticked families: those with a place in that order, then the others.
func (v *visit) chosenFamilies(s *shelf) (practice.Catalogue, error) {
	families := s.families.Keep(composeView{Form: v.r.PostForm}.Chosen)
	if len(families) == 0 {
		return nil, lang.M("teacher.no_exercise")
	}
	places := map[*practice.Family]float64{}
	for _, f := range families {
		place, err := v.number("place." + f.ID)
		if err != nil {
			return nil, err
		}
		places[f] = *cmp.Or(place, new(math.Inf(1)))
	}
	slices.SortStableFunc(families, func(a, b *practice.Family) int { return cmp.Compare(places[a], places[b]) })
	return families, nil
}

// previewExam sends a sample sheet followed by its correction.
func (v *visit) previewExam(source *exam.Source) error {
	issued, err := exam.Draw(v.r.Context(), source, exam.Order{Class: []table.Student{{ID: v.say(lang.M("teacher.sample_id"))}}})
	if err != nil {
		return err
	}
	p, err := issued.Paper(issued.Students[0])
	if err != nil {
		return err
	}
	document := issued.Sheet(issued.Students[0], p)
	document.Blocks = slices.Concat(document.Blocks, []page.Block{page.NewPage{}}, p.Correction().Blocks)
	document.Margin = !document.Scanned
	return v.pdf("preview.pdf", document)
}

func (v *visit) composedClass() ([]table.Student, []lang.Msg, error) {
	students, notes, err := v.classList()
	if missing, ok := err.(lang.Msg); ok && missing.Key == "teacher.no_class" && v.field("count") != "" {
		count, _ := strconv.Atoi(v.field("count")) // what is not a number is refused as 0 is
		students, err = exam.Numbered(count)
	}
	return students, notes, err
}

func (v *visit) issue(source *exam.Source) error {
	students, notes, err := v.composedClass()
	if err != nil {
		return err
	}
	dir, err := newFolder(v.options.Dir, "exam-"+cmp.Or(slug(v.field("title")), "new"))
	if err != nil {
		return err
	}
	var issued *exam.Issued
	err = atomicfile.WriteFile(filepath.Join(dir, composedFile), []byte(source.Text))
	if err == nil {
		spares, _ := strconv.Atoi(v.field("spares")) // an empty field asks for none
		issued, err = exam.Generate(v.r.Context(), source, dir, exam.Order{Class: students, Spares: spares})
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(dir))
	}
	v.notify("good", lang.M("teacher.issued", len(issued.Students)))
	v.passOn(notes, issued.Notes)
	return v.done(examPath(issued.ID()) + "/files")
}

// newFolder makes a subfolder of that name or, if it is taken, of that name with a number.
func newFolder(parent, name string) (string, error) {
	dir := filepath.Join(parent, name)
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o777); err == nil {
			return dir, nil
		} else if !errors.Is(err, fs.ErrExist) {
			return "", lang.M("folder.unwritable", dir, errors.Unwrap(err))
		}
		dir = filepath.Join(parent, fmt.Sprint(name, "-", n))
	}
}
