package exam

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// The second format adds [[no_carried_credit]]. A file takes it only when it needs that table, so that
// the others still open in the first release.
const firstAdjustmentsFormat, adjustmentsFormat = 1, 2

// adjustmentsFile is adjustments with the text that they were read from.
type adjustmentsFile struct {
	Adjustments
	text    string
	entries []adjustmentEntry
}

// adjustmentEntry is one table of the file.
type adjustmentEntry struct {
	line    int    // of its header
	written string // as Gusset would write it
}

func blankAdjustments(l lang.Language) string {
	return lang.M("adjust.file_header").In(l) + "format = " + strconv.Itoa(firstAdjustmentsFormat) + "\n"
}

func (e *Exam) parseAdjustments(name string, src []byte) (*adjustmentsFile, error) {
	root, err := tomlfile.Parse(name, src)
	if err != nil {
		return nil, err
	}
	r := &tomlfile.Reader{File: name}
	r.Format(root, adjustmentsFormat)
	if r.Faults() > 0 {
		return nil, r.Err()
	}
	r.Table(root, "format", "overrides", "voids", "tolerances", "no_carried_credit")
	file := &adjustmentsFile{text: tomlfile.Decode(src)}
	seen := map[[3]string]bool{}
	enter := func(v *tomlfile.Value, student, target, written string) {
		if key := [3]string{v.Key, student, target}; seen[key] {
			r.Fault(v, lang.M("adjust.twice"))
		} else {
			seen[key] = true
		}
		file.entries = append(file.entries, adjustmentEntry{v.Line, written})
	}
	question := func(v *tomlfile.Value) string {
		target, err := e.Question(r.String(v))
		if v != nil && err != nil {
			r.Fault(v, err)
		}
		return target
	}
	for _, v := range r.Tables(root.Get("overrides")) {
		o := e.readOverride(r, v)
		file.Overrides = append(file.Overrides, o)
		enter(v, o.Student, o.Box, o.toml())
	}
	for _, v := range r.Tables(root.Get("voids")) {
		r.Table(v, "question", "give", "comment")
		void := Void{question(r.Need(v, "question")), r.Bool(v.Get("give")), r.String(v.Get("comment"))}
		file.Voids = append(file.Voids, void)
		enter(v, "", void.Question, void.toml())
		if !slices.ContainsFunc(e.Boxes, func(label string) bool { v := file.voidOf(label); return v == nil || v.Give }) && r.Faults() == 0 {
			r.Fault(v, lang.M("adjust.all_void"))
		}
	}
	for _, v := range r.Tables(root.Get("tolerances")) {
		r.Table(v, "question", "tolerance")
		t := Tolerance{Question: question(v.Get("question"))}
		if value := r.Need(v, "tolerance"); value != nil {
			t.Tolerance = spec.ExamTolerance(r, value)
		}
		file.Tolerances = append(file.Tolerances, t)
		enter(v, "", t.Question, t.toml())
	}
	for _, v := range r.Tables(root.Get("no_carried_credit")) {
		r.Table(v, "student")
		written := r.Need(v, "student")
		if s := e.Find(r.String(written)); s != nil {
			file.Uncarried = append(file.Uncarried, s.ID)
			enter(v, s.ID, "uncarried", uncarriedTOML(s.ID))
		} else if written != nil {
			r.Fault(v, lang.M("adjust.unknown_student", r.String(written)))
		}
	}
	return file, r.Err()
}

func (e *Exam) readOverride(r *tomlfile.Reader, v *tomlfile.Value) Override {
	before := r.Faults()
	r.Table(v, "student", "box", "points", "answer", "comment")
	o := Override{Student: r.String(r.Need(v, "student")), Box: r.String(v.Get("box")), Comment: r.String(v.Get("comment"))}
	if points := v.Get("points"); points != nil {
		o.Points = new(r.Float(points))
	}
	if answer := v.Get("answer"); answer != nil {
		o.Answer = new(r.String(answer))
	}
	if r.Faults() == before {
		if err := e.checkOverride(&o); err != nil {
			r.Fault(v, err)
		}
	}
	return o
}

// pair writes a line of a table, unless its text is empty.
func pair(key, text string) string {
	if text == "" {
		return ""
	}
	return key + " = " + tomlfile.Quote(text) + "\n"
}

func (o Override) toml() string {
	text := "[[overrides]]\n" + pair("student", o.Student) + pair("box", o.Box)
	if o.Answer != nil {
		text += "answer = " + tomlfile.Quote(*o.Answer) + "\n"
	}
	if o.Points != nil {
		text += "points = " + strconv.FormatFloat(*o.Points, 'f', -1, 64) + "\n"
	}
	return text + pair("comment", o.Comment)
}

func (v Void) toml() string {
	text := "[[voids]]\n" + pair("question", v.Question)
	if v.Give {
		text += "give = true\n"
	}
	return text + pair("comment", v.Comment)
}

func (t Tolerance) toml() string {
	return "[[tolerances]]\n" + pair("question", t.Question) + pair("tolerance", lang.English.Number(100*t.Tolerance)+" %")
}

func uncarriedTOML(student string) string {
	return "[[no_carried_credit]]\n" + pair("student", student)
}

var firstFormatLine = memo.Pattern(`(?m)^(\s*format\s*=\s*)1\b`)

// rewritten returns the file's text changed to hold next: the tables that are gone are cut out, the
// new ones come last, and every other line stays as the teacher left it.
func (f *adjustmentsFile) rewritten(next *Adjustments, l lang.Language) string {
	var wanted []string
	for _, v := range next.Voids {
		wanted = append(wanted, v.toml())
	}
	for _, t := range next.Tolerances {
		wanted = append(wanted, t.toml())
	}
	for _, o := range next.Overrides {
		wanted = append(wanted, o.toml())
	}
	for _, student := range next.Uncarried {
		wanted = append(wanted, uncarriedTOML(student))
	}
	lines := slices.Collect(strings.Lines(f.text))
	starts := func(line int, prefix string) bool { return strings.HasPrefix(strings.TrimSpace(lines[line]), prefix) }
	entries := slices.SortedFunc(slices.Values(f.entries), func(a, b adjustmentEntry) int { return b.line - a.line })
	if slices.ContainsFunc(entries, func(e adjustmentEntry) bool { return !starts(e.line-1, "[[") }) {
		lines, entries = []string{blankAdjustments(l)}, nil // inline tables cannot be added to
	}
	end := len(lines)
	for _, entry := range entries {
		start := entry.line - 1
		if i := slices.Index(wanted, entry.written); i >= 0 {
			wanted = slices.Delete(wanted, i, i+1)
		} else {
			for starts(end-1, "#") || strings.TrimSpace(lines[end-1]) == "" {
				end-- // these belong to the next table
			}
			if start > 0 && lines[start-1] == "\n" {
				start--
			}
			clear(lines[start:end])
		}
		end = start
	}
	kept := strings.TrimRight(strings.Join(lines, ""), "\n") + "\n"
	if at := firstFormatLine().FindStringSubmatchIndex(kept); at != nil && len(next.Uncarried) > 0 {
		kept = kept[:at[3]] + strconv.Itoa(adjustmentsFormat) + kept[at[1]:]
	}
	return strings.Join(append([]string{kept}, wanted...), "\n")
}
