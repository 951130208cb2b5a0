package site

import (
	"maps"
	"sync"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
)

func (s *site) collect(in exam.Input) (all *Collected, err error) {
	err = s.exam.Edit(s.t.Context(), func(ed *exam.Editor) error {
		all, err = Collect(ed, in)
		return err
	})
	return all, err
}

func TestTheSiteKeepsWhatACommandGradesWhileItWaits(t *testing.T) {
	s := examSite(t)
	teacher := s.teacher()
	s.visitor().handIn("001", s.right("001"))
	var download sync.WaitGroup
	check(t, s.exam.Edit(t.Context(), func(ed *exam.Editor) error {
		download.Go(func() { teacher.get(s.examPath() + "/files/grades.csv") })
		time.Sleep(500 * time.Millisecond) // for the site to reach the lock; the outcome must not depend on it
		_, err := ed.Grade(t.Context(), exam.Input{Answers: exam.Answers{"003": {"1.3a": "-P"}}}, exam.Output{NoPDF: true})
		return err
	}))
	download.Wait()
	graded, _, err := s.exam.PeekGraded()
	check(t, err)
	if graded.Answers["003"]["1.3a"] != "-P" || !maps.Equal(graded.Answers["001"], s.right("001")) {
		t.Errorf("the folder holds %v", graded.Answers)
	}
}

func TestAnImportKeepsOneThatOvertookIt(t *testing.T) {
	s := examSite(t)
	must(s.exam.Grade(t.Context(), exam.Input{Answers: exam.Answers{"003": {"1.3a": "old"}}}, exam.Output{NoPDF: true}))
	v := &visit{Server: s.Server, now: time.Now()}
	seenByBoth := must(v.classOf(host(s.exam)))
	check(t, v.layOver(seenByBoth, "003", map[string]string{"1.3a": "new"}))
	check(t, v.layOver(seenByBoth, "003", map[string]string{"1.1a": "1"}))
	if held := s.held("003"); !maps.Equal(held, map[string]string{"1.3a": "new", "1.1a": "1"}) {
		t.Errorf("the site holds %v", held)
	}
}

func TestTwoWindowsOnOneDrillKeepTheBestOfBoth(t *testing.T) {
	s := newSite(t, Options{})
	check(t, s.store.SaveAttempt("learner", &practice.Attempt{Family: "f", Seed: "1", Score: 1, Hints: []int{2, 0}, Corrected: true}))
	check(t, s.store.SaveAttempt("learner", &practice.Attempt{Family: "f", Seed: "1", Hints: []int{0, 1}}))
	if p := must(s.store.Progress("learner")); len(p) != 1 || p[0].Score != 1 || !p[0].Corrected || p[0].Hints[0] != 2 || p[0].Hints[1] != 1 {
		t.Errorf("the progress is %+v", p)
	}
}
