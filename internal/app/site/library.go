package site

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// ownPrefix starts the id of each of the teacher's own families.
const ownPrefix = "own/"

// library follows the site's folder, where commands and editors may change things at any time.
type library struct {
	dir  string
	bank practice.Catalogue

	latest atomic.Pointer[shelf]
	mu     sync.Mutex          // is held to read the folder
	read   map[string]readFile // by path
}

// shelf is what the folder held at one time. It is never changed.
type shelf struct {
	at       time.Time
	exams    []*hosted
	families practice.Catalogue // the bank's and the teacher's
	paths    map[string]string  // of the teacher's, by id, from the site's folder
	faults   []lang.Msg
}

// readFile is what a lock file or a TOML file gave, which may be nothing.
type readFile struct {
	revision revision
	exam     *hosted
	family   *practice.Family
	err      error
}

// revision changes when a file does. It is zero for a missing file.
type revision struct{ size, modified int64 }

func revisionOf(path string) revision {
	info, err := os.Stat(path)
	if err != nil {
		return revision{}
	}
	return revision{info.Size(), info.ModTime().UnixNano()}
}

// fresh returns what the folder holds now. Only files that have changed are read again.
func (l *library) fresh() *shelf {
	asked := time.Now()
	l.mu.Lock()
	defer l.mu.Unlock()
	if s := l.latest.Load(); s != nil && s.at.After(asked) {
		return s
	}
	return l.scan()
}

// recent is fresh for a request that must not wait, and may be a second behind.
func (l *library) recent() *shelf {
	s := l.latest.Load()
	if s == nil {
		return l.fresh()
	}
	if time.Since(s.at) > time.Second && l.mu.TryLock() {
		defer l.mu.Unlock()
		return l.scan()
	}
	return s
}

// retired matches the subfolders where "generate --replace" puts an earlier exam.
var retired = memo.Pattern(`^replaced-\d+$`)

// scan reads the folder and its direct subfolders.
func (l *library) scan() *shelf {
	s := &shelf{at: time.Now(), paths: map[string]string{}}
	earlier := l.read
	l.read = map[string]readFile{}
	var own []*practice.Family
	folders := []string{"."}
	for i := 0; i < len(folders); i++ {
		entries, _ := os.ReadDir(filepath.Join(l.dir, folders[i])) // a folder that cannot be listed holds nothing
		for _, entry := range entries {
			name, relative := entry.Name(), filepath.Join(folders[i], entry.Name())
			path := filepath.Join(l.dir, relative)
			switch {
			case strings.ContainsAny(name[:1], "._~") || name == exam.AdjustmentsFile:
			case name == exam.LockFile:
				s.addExam(l.load(path, earlier, readExam))
			case name == StoreFile && i > 0:
				s.faults = append(s.faults, lang.M("serve.other_store", path, filepath.Dir(path)))
			case strings.EqualFold(filepath.Ext(name), ".toml"):
				id := s.freeID(relative)
				if file := l.load(path, earlier, func(path string) readFile { return readFamily(id, path) }); file.err != nil {
					s.faults = append(s.faults, lang.M("serve.family_skipped", file.err))
				} else if file.family != nil && s.paths[file.family.ID] == "" {
					own, s.paths[file.family.ID] = append(own, file.family), relative
				}
			case i == 0 && (entry.IsDir() || entry.Type()&os.ModeSymlink != 0) && !retired().MatchString(name) &&
				!slices.Contains([]string{exam.SheetsDir, exam.CorrectionsDir, exam.MarkedDir}, name):
				folders = append(folders, name)
			}
		}
	}
	s.families = l.bank.With(own...)
	l.latest.Store(s)
	return s
}

// load reads a file unless it is unchanged. An exam whose lock file goes bad is served as it was.
func (l *library) load(path string, earlier map[string]readFile, read func(path string) readFile) readFile {
	file, known := earlier[path]
	if now := revisionOf(path); !known || now != file.revision {
		served := file.exam
		file = read(path)
		file.revision, file.exam = now, cmp.Or(file.exam, served)
	}
	l.read[path] = file
	return file
}

func readExam(path string) readFile {
	e, err := exam.Open(filepath.Dir(path))
	if err != nil {
		return readFile{err: err}
	}
	return readFile{exam: host(e)}
}

var asksQuestions = memo.Pattern(`\[\[\s*questions\s*\]\]|\bquestions\s*=\s*\[`)

// readFamily gives nothing for an exam file, a model with no question or another program's file.
func readFamily(id, path string) readFile {
	src, err := tomlfile.ReadFile(path)
	if err != nil {
		return readFile{err: err}
	}
	if !asksQuestions().Match(bytes.ReplaceAll(src, []byte{0}, nil)) { // the zeros are those of UTF-16
		return readFile{}
	}
	f, err := practice.NewFamily(id, path, src)
	if err == nil {
		err = f.Check()
	}
	if err != nil {
		return readFile{err: err}
	}
	return readFile{family: f}
}

func (s *shelf) addExam(file readFile) {
	if file.err != nil {
		s.faults = append(s.faults, lang.M("exam.text", file.err))
	}
	if file.exam == nil {
		return
	}
	if twin := s.exam(file.exam.id); twin != nil {
		s.faults = append(s.faults, lang.M("serve.same_exam", file.exam.Dir, twin.Dir))
		return
	}
	s.exams = append(s.exams, file.exam)
}

// freeID returns the id of the teacher's family in a file.
func (s *shelf) freeID(path string) string {
	id := ownPrefix + cmp.Or(slug(strings.TrimSuffix(path, filepath.Ext(path))), "family")
	for s.paths[id] != "" {
		id += "-"
	}
	return id
}

// slug returns a text's words in lower case between dashes, fit for an address or a file's name.
func slug(text string) string {
	const longest = 50 // characters
	runes := []rune(strings.Join(table.Words(text), "-"))
	return strings.Trim(string(runes[:min(len(runes), longest)]), "-")
}

func (s *shelf) exam(id string) *hosted {
	if i := slices.IndexFunc(s.exams, func(h *hosted) bool { return h.id == id }); i >= 0 {
		return s.exams[i]
	}
	return nil
}
