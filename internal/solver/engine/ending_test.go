package engine_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
)

func solvedInNumbers(t *testing.T, family, method string, ask ...string) *engine.Exercise {
	t.Helper()
	name, source, err := banks.Open(family)
	if err != nil {
		t.Fatal(err)
	}
	f, err := spec.ReadFamily(name, source)
	if err != nil {
		t.Fatal(err)
	}
	m, err := f.Fixed(nil)
	if err != nil {
		t.Fatal(err)
	}
	ex, _, err := engine.Options{Method: method, Ask: ask, Numeric: true}.Worked(m, nil)
	if err != nil {
		t.Fatal(err)
	}
	return ex
}

func wordsOf(items []steps.Item) (text string) {
	for _, item := range items {
		switch item := item.(type) {
		case steps.Text:
			text += item.Rich(lang.English).String()
		case steps.Equation:
			text += string(item.Math)
		}
	}
	return strings.TrimSuffix(text, ".")
}

// Each check gives 0 on the right results, and something else once one of them is a tenth off.
func TestACheckSeesAWrongResult(t *testing.T) {
	for _, c := range []struct{ family, method, wrong, ask string }{
		{"bars/temperature", "stiffness", "ux.2", "sigma.1"},
		{"springs/chain", "stiffness", "ux.2", "Rx.1"},
		{"energy/redundant-bar", "menabrea", "delta.1.0", "N.13"},
		{"statics/strength-check", "joints", "N.5", "N.1 N.2 N.3 N.4 N.5 N.6"},
	} {
		v := solvedInNumbers(t, c.family, c.method, strings.Fields(c.ask)...).Boxes[0].Values
		check := v.Graph.Steps[slices.IndexFunc(v.Graph.Steps, func(s *steps.Step) bool { return strings.HasPrefix(s.Title.Error(), "Check") })]
		off := v.With("", steps.Given{c.wrong: {1.1 * v.Value(v.Graph.Get(c.wrong))}})
		if right, wrong := wordsOf(check.Items(v)), wordsOf(check.Items(off)); !strings.HasSuffix(right, "= 0") || strings.HasSuffix(wrong, "= 0") {
			t.Errorf("%s:\n%s\n%s", c.family, right, wrong)
		}
	}
}

// Two bars of fixed slopes share one load P, whatever their lengths and their modulus.
func TestARemarkEndsWhatHasNoCheck(t *testing.T) {
	work := solvedInNumbers(t, "truss/two-bar", "joints", "sigma.1").Correction()[0].Steps
	if got := wordsOf(work[len(work)-1].Items()); !strings.HasSuffix(got, "is proportional to P/A") {
		t.Error(got)
	}
}
