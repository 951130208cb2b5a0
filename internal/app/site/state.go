package site

import (
	"cmp"
	"math"
	"time"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// confirmation is a question that is put to the teacher before a step that students will feel.
type confirmation struct {
	Title, Help, Yes lang.Msg
	Warnings         []warning
	Action, Do       string // where the answer is posted, and its "do" field
	Back             string
}

// warning is a reason to think again, with the page that deals with it.
type warning struct {
	Text lang.Msg
	Path string
}

// confirmState says what closing or releasing would do to the class as it stands.
func (v *visit) confirmState(c *class) error {
	action, path := v.field("do"), c.Exam.Path()
	question := confirmation{
		Title: lang.M("state." + action + "_title"), Help: lang.M("state." + action + "_help"), Yes: lang.M("teacher." + action),
		Action: path + "/state", Do: action, Back: path,
	}
	warn := func(count int, key, page string) {
		if count > 0 {
			question.Warnings = append(question.Warnings, warning{lang.M(key, count), path + page})
		}
	}
	switch action {
	case "close":
		warn(c.Drafts, "state.unfinished", "")
		warn(c.Waiting(), "state.not_started", "")
		if left := c.Schedule.Closes.Sub(v.now); !c.Schedule.Closes.IsZero() {
			warn(int(math.Ceil(left.Minutes())), "state.minutes_left", "")
		}
	case "release":
		results, err := v.markClass(c.Exam, c.work)
		if err != nil {
			return err
		}
		warn(provisional(results), "review.provisional", "/review")
		warn(toReview(results), "state.to_review", "/marks")
		warn(len(c.Late()), "state.late_pending", "")
		warn(c.Waiting(), "state.absent", "")
	default:
		return errNotFound
	}
	return v.render("confirm", question.Title, question)
}

// setState opens, closes, reopens, releases or withdraws. Marks are released only once they are on file.
func (v *visit) setState(c *class) error {
	stop := func(s *store.Settings) {
		if !s.Stopped {
			s.Stopped, s.StoppedAt = true, v.now
		}
	}
	changes := map[string]func(*store.Settings){
		"open":    func(s *store.Settings) { s.Opened, s.Stopped = true, false },
		"close":   stop,
		"reopen":  func(s *store.Settings) { s.Opened, s.Stopped = true, false },
		"release": func(s *store.Settings) { s.Released = true },
		"withdraw": func(s *store.Settings) {
			s.Released = false
			stop(s)
		},
	}
	action := v.field("do")
	change := changes[action]
	if change == nil {
		return errBadForm
	}
	var marks []store.Mark
	if action == "release" {
		if c.Phase == open || c.Phase == upcoming && !c.Schedule.Unopened() {
			v.object(lang.M("teacher.close_first"))
			return v.classPage(c)
		}
		if err := v.grade(c.Exam); err != nil {
			return err
		}
	}
	if action == "release" || c.Phase == released && action != "withdraw" {
		var err error
		if marks, err = v.examMarks(v.r.Context(), v.course, c.Exam); err != nil {
			return err
		}
	}
	if err := v.store.TellExam(c.Exam.id, marks, change); err != nil {
		return err
	}
	return v.done(c.Exam.Path())
}

// localLayout is that of a datetime-local field.
const localLayout = "2006-01-02T15:04"

func localField(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(localLayout)
}

// zoneField returns the name of a zone that was chosen, or "" for the server's.
func zoneField(zone *time.Location) string {
	if zone == time.Local {
		return ""
	}
	return zone.String()
}

// times reads the form's opening and closing times, in its time zone or else in the given one. An
// empty time is zero. Times that fall to the server's zone are pointed out, since it may be far away.
func (v *visit) times(usual *time.Location) (opens, closes time.Time, zone *time.Location, err error) {
	zone = usual
	if name := v.field("timezone"); name != "" {
		if zone, err = time.LoadLocation(name); err != nil {
			return opens, closes, nil, lang.M("examfile.timezone", name)
		}
	}
	read := func(name string) (t time.Time) {
		if text := v.field(name); text != "" && err == nil {
			t, err = time.ParseInLocation(localLayout, text[:min(len(text), len(localLayout))], zone)
			if err != nil {
				err = lang.M("teacher.bad_time", text)
			}
		}
		return t
	}
	opens, closes = read("opens"), read("closes")
	if err == nil && !closes.IsZero() && !closes.After(opens) {
		err = lang.M("teacher.closes_early")
	}
	if err == nil && zone == time.Local && !cmp.Or(opens, closes).IsZero() {
		v.notify("warn", lang.M("state.server_zone", when(v.now.Local())))
	}
	return opens, closes, zone, err
}

func (v *visit) setTimes(c *class) error {
	opens, closes, zone, err := v.times(c.Schedule.Zone)
	if err != nil {
		v.object(err)
		return v.classPage(c)
	}
	err = v.store.ChangeSettings(c.Exam.id, func(s *store.Settings) {
		s.Opens, s.Closes, s.Zone, s.TimesOver = opens, closes, zoneField(zone), c.Exam.fileTimes()
		s.Opened = s.Opened || c.Phase == open // emptying the opening time does not shut out those who are writing
	})
	if err != nil {
		return err
	}
	if s := c.Schedule.settings; s.Stopped || s.Released {
		v.notify("warn", lang.M("teacher.still_closed"))
	}
	return v.done(c.Exam.Path())
}
