package exam

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// Answers holds what was handed in: by student's id, then by box's label. A student with no entry
// is absent, and one with an empty entry handed in a blank paper.
type Answers map[string]map[string]string

// Input is what is graded.
type Input struct {
	Answers Answers
	Notes   []lang.Msg // on the files that the answers came from; the report repeats them
}

// Add lays later answers over those of in, box by box.
func (in *Input) Add(later Input) {
	if in.Answers == nil {
		in.Answers = Answers{}
	}
	for id, answers := range later.Answers {
		if in.Answers[id] == nil {
			in.Answers[id] = map[string]string{}
		}
		maps.Copy(in.Answers[id], answers)
	}
	in.Notes = append(in.Notes, later.Notes...)
}

// LoadAnswers is ReadAnswers for paths. A folder stands for the tables and text files under it, in
// the order of their names.
func (e *Exam) LoadAnswers(paths []string, o table.Options) (Input, error) {
	g := e.gather()
	for _, path := range paths {
		names, err := answerFiles(path, &g.notes)
		if err != nil {
			return Input{}, err
		}
		for _, name := range names {
			file, err := table.Load(name)
			if err == nil {
				err = g.read(file, o)
			}
			if msg, _ := errors.AsType[lang.Msg](err); name != path && slices.Contains(notAnswers, msg.Key) {
				g.notes.Add(msg)
				g.void = append(g.void, err)
			} else if err != nil {
				return Input{}, err
			}
		}
	}
	return g.finish()
}

// notAnswers are the faults of a file that holds no answers at all. In a folder of what a class
// handed in, one such file must not hold up the others.
var notAnswers = []string{"table.no-header", "table.not-a-table"}

func answerFiles(path string, notes *table.Notes) ([]string, error) {
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() {
		return []string{path}, nil
	}
	var names []string
	err = fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
		full := filepath.Join(path, name)
		switch {
		case err != nil:
			return lang.M("table.unopened", full, err)
		case entry.Name() == LockFile:
			return lang.M("exam.folder_is_exam", filepath.Dir(full))
		case name != "." && (strings.ContainsAny(entry.Name()[:1], ".~") || entry.Name() == "__MACOSX"):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.IsDir():
		case slices.Contains([]string{".csv", ".tsv", ".xlsx", ".ods", ".txt", ".text", ".md"}, strings.ToLower(filepath.Ext(name))):
			names = append(names, full)
		default:
			notes.Add(lang.M("exam.file_skipped", full))
		}
		return nil
	})
	if err == nil && names == nil {
		err = lang.M("exam.no_files", path)
	}
	return names, err
}

// ReadAnswers gathers answers from tables and text files. Where a student has several answers to
// a box, the last one that is not blank counts: the lower row, or the later file. A student whose
// boxes are all blank is absent. The notes list duplicates and unknown students.
func (e *Exam) ReadAnswers(files []table.File, o table.Options) (Input, error) {
	g := e.gather()
	for _, file := range files {
		if err := g.read(file, o); err != nil {
			return Input{}, err
		}
	}
	return g.finish()
}

type gathering struct {
	Input
	exam     *Exam
	places   map[string]table.Entry // of each student's latest entry
	answered map[string]bool        // boxes
	unknown  error                  // the first entry of nobody's
	void     []error                // for the files that hold no answers
	notes    table.Notes
}

func (e *Exam) gather() *gathering {
	return &gathering{Input: Input{Answers: Answers{}}, exam: e, places: map[string]table.Entry{}, answered: map[string]bool{}}
}

func (g *gathering) read(file table.File, o table.Options) error {
	entries, notes, err := table.ReadAnswers(file, g.exam.Boxes, g.exam.Language, o)
	for _, note := range notes {
		g.notes.Add(note)
		if note.Key == "table.empty" {
			g.void = append(g.void, note)
		}
	}
	said := map[[2]string]bool{} // a long table has many rows for one student
	for _, entry := range entries {
		if len(entry.Answers) == 0 {
			continue
		}
		s, note := g.exam.identify(entry)
		if key := [2]string{note.Key, calledBy(entry)}; note.Key != "" && (!said[key] || len(entry.Answers) > 1) {
			said[key] = true
			g.notes.Add(note)
			if s == nil && g.unknown == nil {
				g.unknown = note
			}
		}
		if s != nil {
			g.add(s, entry)
		}
	}
	return err
}

func (g *gathering) add(s *Student, entry table.Entry) {
	answers := g.Answers[s.ID]
	if answers == nil {
		answers = make(map[string]string, len(entry.Answers))
		g.Answers[s.ID] = answers
	}
	var replaced []string
	repeated := false
	for _, a := range entry.Answers {
		if !a.Points && g.exam.byHand(s, a.Box) { // a student's own file or form must not award points
			g.notes.Add(lang.M("hand.not_points_column", entry.File, entry.Line, a.Box, a.Box+table.PointsSuffix))
			continue
		}
		if old, ok := answers[a.Box]; ok && old != a.Text {
			replaced = append(replaced, a.Box)
		} else if ok {
			repeated = true
		}
		answers[a.Box], g.answered[a.Box] = a.Text, true
	}
	earlier := g.places[s.ID]
	switch {
	case replaced != nil:
		g.notes.Add(lang.M("exam.duplicate", entry.File, entry.Line, s.ID, earlier.File, earlier.Line, lang.ListOf(replaced)))
	case repeated:
		g.notes.Add(lang.M("exam.repeated", entry.File, entry.Line, s.ID, earlier.File, earlier.Line))
	}
	g.places[s.ID] = table.Entry{File: entry.File, Line: entry.Line}
}

func (g *gathering) finish() (Input, error) {
	if len(g.Answers) == 0 && g.unknown != nil {
		return Input{}, lang.M("exam.all_unknown", g.unknown)
	}
	if len(g.Answers) == 0 && g.void != nil { // grading nothing would wipe out the earlier marks
		return Input{}, g.void[0]
	}
	g.Notes = g.notes.List()
	// A missing column would otherwise pass for a question that nobody answered.
	const crowd = 3
	if silent := slices.DeleteFunc(slices.Clone(g.exam.Boxes), func(label string) bool { return g.answered[label] || g.exam.handBoxes()[label] != nil }); len(g.Answers) >= crowd && len(silent) > 0 {
		g.Notes = append(g.Notes, lang.M("exam.nobody_answered", lang.ListOf(silent)))
	}
	return g.Input, nil
}

func calledBy(entry table.Entry) string {
	return cmp.Or(entry.Who.ID, entry.Who.Email, entry.Who.Name, entry.Code)
}

// identify finds whose entry it is, with a note if that is in any doubt. A hand-in code and an
// address, which a form takes from the student's account, are trusted above a typed id.
func (e *Exam) identify(entry table.Entry) (*Student, lang.Msg) {
	who, r := entry.Who, e.register()
	say := func(key string, args ...any) lang.Msg {
		return lang.M(key, append([]any{entry.File, entry.Line}, args...)...)
	}
	byID, loose := r.find(who.ID)
	byID = cmp.Or(byID, e.ByCode(who.ID))
	proven := e.ByCode(entry.Code)
	if proven == nil && who.Email != "" {
		proven = e.Find(who.Email)
	}
	s, called := cmp.Or(proven, byID), who.ID
	if s == nil {
		called = who.Name
		s, loose = r.find(called)
		login, _, isAddress := strings.Cut(cmp.Or(who.Email, who.ID), "@")
		if owner := cmp.Or(r.exact[login], r.loose[looseID(login)]); owner != nil {
			s, loose = owner, false
		} else if s == nil && isAddress && who.Name == "" { // an address that spells a name may be a namesake's
			s, _ = r.named(login)
			called, loose = cmp.Or(who.Email, who.ID), true
		}
	}
	if s == nil && entry.NamedAfterFile {
		s, loose = e.ownerOf(entry.File)
		if s != nil && !loose {
			return s, lang.Msg{}
		}
		called = who.ID
	}
	if byID != nil && proven == nil && who.Name != "" && who.Name != byID.Name {
		if named, _ := r.named(who.Name); named != nil && named != byID {
			return byID, say("exam.other_name", byID.onPaper().Msg(), named.onPaper().Msg())
		} else if byID.Name != "" && !table.NameOf(who.Name).SharesAWord(table.NameOf(byID.Name)) {
			return byID, say("exam.stranger_name", byID.onPaper().Msg(), who.Name)
		}
	}
	switch {
	case s == nil && calledBy(entry) == "":
		return nil, say("exam.no_student")
	case s == nil:
		if near := r.names[table.NameOf(cmp.Or(who.Name, who.ID)).Loose]; len(near) == 1 {
			return nil, say("exam.near_name", cmp.Or(who.Name, who.ID), near[0].onPaper().Msg())
		}
		return nil, say("exam.unknown_student", calledBy(entry))
	case loose && proven == nil:
		return s, say("exam.loose_name", called, s.onPaper().Msg())
	case who.ID != "" && s != byID && !strings.Contains(who.ID, "@"):
		return s, say("exam.other_id", who.ID, s.onPaper().Msg())
	}
	return s, lang.Msg{}
}

// ownerOf returns the only student whose id or name is part of a file's name or of its folder's, as
// in "007_final.txt" or "Ada Sample/answers.txt". An id must be whole, and too long to be a count.
func (e *Exam) ownerOf(path string) (owner *Student, loose bool) {
	const shortest = 3
	r := e.register()
	for _, name := range []string{strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), filepath.Base(filepath.Dir(path))} {
		words := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune("_-. ()", r) })
		for i := range words {
			for j := i + 1; j <= len(words); j++ {
				var s *Student
				var isLoose bool
				if j > i+1 {
					s, isLoose = r.named(strings.Join(words[i:j], " "))
				} else if len(words[i]) >= shortest {
					s = r.exact[words[i]]
				}
				if s != nil && owner != nil && s != owner {
					return nil, false
				}
				if s != nil {
					owner, loose = s, isLoose && (owner == nil || loose)
				}
			}
		}
		owner = cmp.Or(owner, r.exact[name], r.email[strings.ToLower(name)])
		if owner != nil {
			return owner, loose
		}
	}
	return nil, false
}
