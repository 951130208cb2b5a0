package site

import (
	"cmp"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// The composer's form shows an exam file. It starts from an empty one, from a ready exam, or from an
// exam that was issued. A field that the teacher leaves alone leaves its key alone, and so do keys
// that have no field: a title in two languages, a pool and a convention all survive an edit.

// composedFile is the exam file that the site leaves in the folder of an exam composed on it.
const composedFile = "exam.toml"

// origin is the exam file that a form starts from.
type origin struct {
	doc    *tomlfile.Value
	spec   *spec.Exam // nil for an empty one
	issued *hosted    // nil unless it is an exam of the site
	edited bool       // that exam is to change, rather than be copied
}

// originOf reads the form's "from", "copy" or "edit".
func (v *visit) originOf(s *shelf) (o origin, err error) {
	text := "format = 1\n"
	if id := cmp.Or(v.field("edit"), v.field("copy")); id != "" {
		o.issued, o.edited = s.exam(id), v.field("edit") != ""
		if o.issued == nil {
			return o, errNotFound
		}
		source, err := o.issued.Source()
		if err != nil {
			return o, err
		}
		text, o.spec = source.Text, source.Spec
	} else if ready, ok := banks.Get(v.field("from")); ok && ready.IsExam() {
		text = string(ready.Source)
		if o.spec, err = spec.ReadExam(ready.ID, ready.Source); err != nil {
			return o, err
		}
	}
	o.doc, err = tomlfile.Parse(composedFile, []byte(text))
	if err == nil && !o.edited { // a copy is sat at another time, by other people
		o.doc = o.doc.Edit("site", func(site *tomlfile.Value) *tomlfile.Value { return site.Without("opens", "closes", "extra_time") })
	}
	return o, err
}

// keptID stands in the form for an exercise of an issued exam, whose families are those of its lock.
func keptID(exercise int) string { return "#" + strconv.Itoa(exercise+1) }

// fields returns the form that shows the exam file as it is.
func (o origin) fields(l lang.Language) url.Values {
	form, e := url.Values{}, o.spec
	if e == nil {
		return form
	}
	number := func(field string, x float64) {
		if x != 0 {
			form.Set(field, l.Number(x))
		}
	}
	for field, text := range map[string]lang.Text{
		"title": e.Title, "institution": e.Institution, "date": e.Date, "duration": e.Duration, "instructions": e.Instructions,
	} {
		form.Set(field, strings.TrimSpace(text.In(l)))
	}
	form.Set("language", string(e.Language))
	form.Set("paper", e.Paper)
	form.Set("hand_in", string(e.HandIn))
	form.Set("address", e.Site.Address)
	form.Set("timezone", zoneField(e.Site.Zone))
	number("total", e.Total)
	number("rounding", e.Rounding.Step)
	number("tolerance", 100*e.Tolerance)
	number("versions", float64(e.Versions))
	form.Set("credit.carried", l.Number(100*e.Carried))
	for _, c := range e.Credits {
		number("credit."+c.Diagnosis, 100*c.Share)
	}
	if o.edited {
		form.Set("language", string(o.issued.Language))
		form.Set("opens", localField(e.Site.Opens.In(e.Site.Zone)))
		form.Set("closes", localField(e.Site.Closes.In(e.Site.Zone)))
	}
	for i, exercise := range e.Exercises {
		id := exercise.Families[0]
		if o.issued != nil {
			id = keptID(i)
		}
		form.Add("family", id)
		number("place."+id, float64(i+1))
		number("points."+id, exercise.Points)
	}
	return form
}

// examForm is a form on its way to being an exam file.
type examForm struct {
	*visit
	before url.Values // as the origin shows
	faults []error
}

// spelling is how a field is written in the file.
type spelling int

const (
	asText spelling = iota
	asNumber
	asPercent
)

// put returns a table with one key set from a field, if that has changed.
func (f *examForm) put(table *tomlfile.Value, key, field string, how spelling) *tomlfile.Value {
	entry := &tomlfile.Value{Kind: tomlfile.String, Key: key, Text: f.field(field)}
	switch {
	case entry.Text == f.before.Get(field) || !f.r.Form.Has(field):
		return table
	case entry.Text == "":
		return table.Without(key)
	case how == asText:
		return table.With(entry)
	}
	x, err := f.number(field)
	f.faults = append(f.faults, err)
	if x == nil {
		return table
	}
	entry.Text = strconv.FormatFloat(*x, 'f', -1, 64)
	if how == asPercent {
		entry.Text += " %"
	} else {
		entry.Kind = tomlfile.Number
	}
	if old := table.Get(key); old.Get("step") != nil { // a rounding keeps its direction
		entry = old.With(entry.Named("step"))
	}
	return table.With(entry)
}

func tableOf(doc *tomlfile.Value, key string) *tomlfile.Value {
	return cmp.Or(doc.Get(key), &tomlfile.Value{Kind: tomlfile.Table, Key: key})
}

// composedSource reads the form as an exam file, written as if it were in the exam's folder.
func (v *visit) composedSource(s *shelf, o origin) (*exam.Source, error) {
	if v.field("title") == "" {
		return nil, lang.M("teacher.no_title")
	}
	f := &examForm{visit: v, before: o.fields(v.language)}
	doc, credit, site := o.doc, tableOf(o.doc, "credit"), tableOf(o.doc, "site")
	for _, key := range []string{"title", "institution", "date", "duration", "instructions", "language", "paper", "hand_in"} {
		doc = f.put(doc, key, key, asText)
	}
	for _, key := range []string{"total", "rounding", "versions"} {
		doc = f.put(doc, key, key, asNumber)
	}
	doc = f.put(doc, "tolerance", "tolerance", asPercent)
	for _, c := range credits {
		credit = f.put(credit, c.Key, "credit."+c.Key, asPercent)
	}
	for _, key := range []string{"address", "opens", "closes", "timezone"} {
		site = f.put(site, key, key, asText)
	}
	if address := v.field("address"); spec.OnlyThisComputer(address) {
		f.faults = append(f.faults, lang.M("network.loopback", address))
	}
	_, _, _, err := v.times(time.Local)
	f.faults = append(f.faults, err)
	exercises, texts := f.exercises(s, o)
	if err := cmp.Or(f.faults...); err != nil {
		return nil, err
	}
	if o.issued == nil && doc.Get("duration") == nil {
		doc = doc.With(&tomlfile.Value{Kind: tomlfile.String, Key: "duration", Text: estimatedDuration(s.families.Keep(composeView{Form: v.r.PostForm}.Chosen))})
	}
	text := tomlfile.Write(doc.Without("exercises").With(credit, site, exercises), "title", "institution", "date", "duration", "instructions")
	return exam.Parse(composedFile, []byte(text), func(reference string) (string, []byte, error) {
		return reference, []byte(texts[reference]), nil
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

// exercises returns the ticked exercises, those with a place in that order and then the others, with
// the text of each family that they refer to.
func (f *examForm) exercises(s *shelf, o origin) (list *tomlfile.Value, texts map[string]string) {
	list, texts = &tomlfile.Value{Kind: tomlfile.Array, Key: "exercises"}, map[string]string{}
	places := map[*tomlfile.Value]float64{}
	add := func(id string, entry *tomlfile.Value) {
		if !slices.Contains(f.r.PostForm["family"], id) {
			return
		}
		if entry.Get("points") == nil {
			f.before.Del("points." + id) // it is a new entry, which has none yet
		}
		entry = f.put(entry, "points", "points."+id, asNumber)
		place, err := f.number("place." + id)
		list.Items, places[entry], f.faults = append(list.Items, entry), *cmp.Or(place, new(math.Inf(1))), append(f.faults, err)
	}
	if o.issued != nil {
		for i, entry := range o.doc.Get("exercises").List() {
			add(keptID(i), entry)
		}
		for _, family := range o.issued.Families() {
			texts[family.Name] = family.Text
		}
	}
	for _, family := range s.families {
		reference := family.ID
		if path := s.paths[family.ID]; path != "" {
			reference = "../" + filepath.ToSlash(path)
		}
		if slices.Contains(f.r.PostForm["family"], family.ID) {
			texts[reference] = family.Source // as it is today, even if the exam has an earlier text
		}
		add(family.ID, &tomlfile.Value{Kind: tomlfile.Table, Items: []*tomlfile.Value{{Kind: tomlfile.String, Key: "family", Text: reference}}})
	}
	if list.Items == nil {
		f.faults = append(f.faults, lang.M("teacher.no_exercise"))
	}
	slices.SortStableFunc(list.Items, func(a, b *tomlfile.Value) int { return cmp.Compare(places[a], places[b]) })
	return list, texts
}
