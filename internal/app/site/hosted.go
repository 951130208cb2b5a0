package site

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

// hosted is an exam that the site serves, as of one text of its lock file.
type hosted struct {
	*exam.Exam
	id         string
	extraTime  map[string]time.Duration // the exam file's, by student
	titles     []lang.Text              // of its families
	blueprints []string                 // of its families
	variants   func() map[string]bool   // the fingerprints of all that its students were given
	cache      gradingCache
	scansCache scansCache
	telling    sync.Mutex
}

func host(e *exam.Exam) *hosted {
	h := &hosted{Exam: e, id: e.ID(), extraTime: map[string]time.Duration{}}
	for _, extra := range slices.Backward(e.Spec.Site.ExtraTime) {
		if s := e.Find(extra.Student); s != nil {
			h.extraTime[s.ID] = extra.Time
		}
	}
	for _, family := range e.Families() {
		h.blueprints = append(h.blueprints, practice.Blueprint(family.Text))
		if heading, err := spec.ReadHeading(family.Name, []byte(family.Text)); err == nil && heading.Title != (lang.Text{}) {
			h.titles = append(h.titles, heading.Title)
		}
	}
	h.variants = sync.OnceValue(func() map[string]bool {
		given := map[string]bool{}
		for _, s := range e.Students {
			if p, err := e.Paper(s); err == nil { // a paper that cannot be read is given to nobody
				for _, exercise := range p.Exercises {
					given[practice.Fingerprint(exercise.Model)] = true
				}
			}
		}
		return given
	})
	return h
}

// Path returns the address of the teacher's pages on the exam, from the site's root.
func (h *hosted) Path() string { return examPath(h.id) }

func examPath(id string) string { return "/teacher/exams/" + id }

// uses reports whether the exam draws on a family, or on a copy of it that has kept its title or
// its structure.
func (h *hosted) uses(f *practice.Family) bool {
	return slices.Contains(h.titles, f.Title) || slices.Contains(h.blueprints, f.Blueprint()) ||
		slices.ContainsFunc(h.Families(), func(t exam.FamilyText) bool { return strings.TrimSuffix(t.Name, ".toml") == f.ID })
}

// phase is where an exam stands, for the class or for one student.
type phase string

const (
	upcoming phase = "upcoming"
	open     phase = "open"
	closed   phase = "closed"
	onPaper  phase = "paper" // a paper exam takes nothing on line, until and after its release
	released phase = "released"
)

// Msg words the phase.
func (p phase) Msg() lang.Msg { return lang.M("teacher.phase_" + string(p)) }

// schedule is an exam's times, as its file and the teacher's settings together make them.
type schedule struct {
	Opens, Closes time.Time // zero where there is none
	Zone          *time.Location
	settings      *store.Settings
	exam          *hosted
}

// fileTimes stands for the exam file's times. Times set on the site hold until it changes, so
// whichever were set last count.
func (h *hosted) fileTimes() string {
	return fmt.Sprint(h.Spec.Site.Opens.Unix(), h.Spec.Site.Closes.Unix())
}

func (s *Server) scheduleOf(h *hosted) (*schedule, error) {
	settings, err := s.store.Settings(h.id)
	if err != nil {
		return nil, err
	}
	c := &schedule{h.Spec.Site.Opens, h.Spec.Site.Closes, h.Spec.Site.Zone, settings, h}
	if named := cmp.Or(c.Closes, c.Opens); !named.IsZero() {
		c.Zone = named.Location()
	}
	if settings.TimesOver == h.fileTimes() {
		if chosen := zones.Get(settings.Zone, func() *time.Location { return loadZone(settings.Zone) }); chosen != nil {
			c.Zone = chosen
		}
		c.Opens, c.Closes = settings.Opens.In(c.Zone), settings.Closes.In(c.Zone)
	}
	return c, nil
}

// zones spares each save of an answer the reading of a zone's rules.
var zones = memo.Cache[string, *time.Location]{Budget: 100, Weigh: func(string, *time.Location) int { return 1 }}

// loadZone returns nil for an empty or unknown name.
func loadZone(name string) *time.Location {
	if zone, err := time.LoadLocation(name); name != "" && err == nil {
		return zone
	}
	return nil
}

// Unopened reports whether the exam waits for the teacher to open it. One that does not say how it
// is handed in is open from the start, as in the first release.
func (c *schedule) Unopened() bool {
	return c.exam.Spec.HandIn != "" && c.Opens.IsZero() && !c.settings.Opened
}

// ended returns when a closed exam stopped taking the answers of a student with that much extra
// time. It is zero if that is not known.
func (c *schedule) ended(extra time.Duration) (end time.Time) {
	if !c.Closes.IsZero() {
		end = c.Closes.Add(extra)
	}
	if at := c.settings.StoppedAt; c.settings.Stopped && (end.IsZero() || at.Before(end)) {
		end = at
	}
	return end
}

func (c *schedule) extraTime(student string) time.Duration {
	if minutes, set := c.settings.ExtraTime[student]; set {
		return time.Duration(minutes) * time.Minute
	}
	return c.exam.extraTime[student]
}

// phase returns where the exam stands for a student with that much extra time.
func (c *schedule) phase(now time.Time, extra time.Duration) phase {
	switch {
	case c.settings.Released:
		return released
	case c.exam.Spec.HandIn == spec.OnPaper:
		return onPaper
	case c.settings.Stopped || !c.Closes.IsZero() && !now.Before(c.Closes.Add(extra)):
		return closed
	case now.Before(c.Opens) || c.Unopened():
		return upcoming
	}
	return open
}

// classPhase is open for as long as the exam is open for anyone.
func (c *schedule) classPhase(now time.Time) phase {
	var longest time.Duration
	for student := range c.exam.extraTime {
		longest = max(longest, c.extraTime(student))
	}
	for student := range c.settings.ExtraTime {
		longest = max(longest, c.extraTime(student))
	}
	return c.phase(now, longest)
}
