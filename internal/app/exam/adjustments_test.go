package exam

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestAdjustmentsSurviveAndChangesAreListed(t *testing.T) {
	e := issue(t, sample(t), 4)
	a := keyOf(t, e)
	right := a["003"]["1.4a"]
	a["001"]["1.4a"], a["002"]["1.4a"], a["003"]["1.4a"] = "", scaled(t, a["002"]["1.4a"], 1.04), "(("
	delete(a, "004")
	wantScores(t, must(e.Grade(t.Context(), Input{Answers: a}, quick))(t), 19, 19, 19, -1)
	key := contents(t, e.Dir)[LockFile]

	for _, step := range []struct {
		change  func(*Adjustments)
		changes string
	}{
		{func(a *Adjustments) {
			a.SetOverride(Override{"001", "1.4a", new(0.5), nil, "a \"good\" start\n[[voids]]"})
		}, "[001: 19 → 19.5 (1.4a)]"},
		{func(a *Adjustments) { a.SetTolerance(Tolerance{"1", 0.05}) }, "[002: 19 → 20 (1.4a)]"},
		{func(a *Adjustments) { a.SetOverride(Override{"003", "1.4a", nil, &right, ""}) }, "[003: 19 → 20 (1.4a)]"},
		{func(a *Adjustments) { a.SetOverride(Override{Student: "004", Points: new(12.0)}) }, "[004: absent → 12]"},
		{func(a *Adjustments) { a.SetTolerance(Tolerance{"1.4a", 0.02}) }, "[002: 20 → 19 (1.4a)]"},
		// 17.5 and 17 out of the 18 points that are left.
		{func(a *Adjustments) { a.SetVoid(Void{Question: "3.1"}) }, "[001: 19.5 → 19.44 (3.1a and 3.1b) 002: 19 → 18.89 (3.1a and 3.1b)]"},
		{func(a *Adjustments) { a.Unvoid("3") }, "[001: 19.44 → 19.5 (3.1a and 3.1b) 002: 18.89 → 19 (3.1a and 3.1b)]"},
		{func(a *Adjustments) { a.SetVoid(Void{Question: "1.4a", Give: true}) }, "[001: 19.5 → 20 (1.4a) 002: 19 → 20 (1.4a)]"},
		{func(*Adjustments) {}, "[]"},
	} {
		check(t, e.Adjust(t.Context(), step.change))
		in, _, err := e.PeekGraded()
		check(t, err)
		changes := []string{}
		for _, c := range must(e.Grade(t.Context(), in, quick))(t).Changes {
			changes = append(changes, c.Msg().Error())
		}
		if got := fmt.Sprint(changes); got != step.changes {
			t.Errorf("got %s, want %s", got, step.changes)
		}
	}
	if contents(t, e.Dir)[LockFile] != key {
		t.Error("the variants have changed")
	}
}

func TestTheTeachersOwnLinesAreKept(t *testing.T) {
	e := issue(t, sample(t), 2)
	const kept = "# after the appeal\n[[overrides]]\nstudent = 1 # by mail\nbox = 1.4\npoints = 1\n"
	check(t, os.WriteFile(e.path(AdjustmentsFile), []byte("\uFEFFformat = 1\r\n\r\n[[voids]]\r\nquestion = '2'\r\n\r\n"+kept), 0o666))
	check(t, e.Adjust(t.Context(), func(a *Adjustments) { a.Unvoid("2"); a.SetTolerance(Tolerance{"", 0.02}) }))
	if got := string(must(os.ReadFile(e.path(AdjustmentsFile)))(t)); got != "format = 1\n\n"+kept+"\n[[tolerances]]\ntolerance = \"2 %\"\n" {
		t.Errorf("got:\n%s", got)
	}
}

func TestFaultyAdjustmentsAreRefused(t *testing.T) {
	e := issue(t, sample(t), 2)
	for text, want := range map[string]string{
		"overrides = [{ student = '9', points = 1 }]":                          "unknown student",
		"overrides = [{ student = '1', box = '1.4a', points = 2 }]":            "range is 0 to 1",
		"overrides = [{ student = '1', box = '1.2', points = 1 }]":             "not a single box",
		"overrides = [{ student = '1', points = 1 }, { student = '001' }]":     "already adjusted",
		"voids = [{ question = '4' }]":                                         "no box, question or exercise",
		"voids = [{ question = '1' }, { question = '2' }, { question = '3' }]": "no question would be left",
		"tolerances = [{ tolerance = '0 %' }]":                                 "out of range",
	} {
		check(t, os.WriteFile(e.path(AdjustmentsFile), []byte("format = 1\n"+text), 0o666))
		if _, err := e.Grade(t.Context(), Input{}, quick); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), AdjustmentsFile+":2:") {
			t.Errorf("%s: got %v", text, err)
		}
	}
	check(t, os.Remove(e.path(AdjustmentsFile)))
	before := contents(t, e.Dir)
	wantKey(t, e.Adjust(t.Context(), func(a *Adjustments) { a.SetOverride(Override{Student: "001", Points: new(21.0)}) }), "adjust.out_of_range")
	wantKey(t, e.Adjust(t.Context(), func(a *Adjustments) { a.SetTolerance(Tolerance{"", 0.9}) }), "examfile.tolerance")
	wantContents(t, e.Dir, before)
}
