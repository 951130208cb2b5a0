// Package tryout tells authors whether their files are right: it compares a model's [expect] with
// the solver, and draws many variants of a family to report on them.
//
// An expected result is compared with every method that yields it. A formula must equal the solver's
// closed form. A number must be within half a unit of its last written digit: 12.5 stands for 12.45
// to 12.55. A whole number must also be within 5 %.
package tryout

import (
	"context"
	"errors"
	"strings"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Options says how to check.
type Options struct {
	Method    string // for [expect]; empty for every one that applies
	Count     int    // of variants, for a family
	Seed      string
	Tolerance float64 // as for variant.NewGenerator
	Samples   int     // how many variants to keep in Report.Models besides the first of each blueprint; 0 keeps none at all

	// brief looks for the same faults at the least cost, and makes no survey.
	brief bool
}

// Report is the outcome for one file.
type Report struct {
	Name   string
	Title  lang.Text
	Faults []error // nil if the file passes
	// Refusal is the one of the faults that kept the file from being read, solved or drawn.
	Refusal    error
	Comparison *Comparison
	Survey     *Survey // nil for a model with nothing to draw
	Warning    error
	Unused     []error // a warning for each parameter that is printed and never used
	// Models holds the first variant of each blueprint, then some of the others.
	Models []*model.Model
}

// Unreadable is the report on a file that could not be read.
func Unreadable(name string, err error) *Report {
	return &Report{Name: name, Faults: []error{err}, Refusal: err}
}

// Family checks a model or a family.
func Family(ctx context.Context, f *spec.Family, o Options) *Report {
	r := &Report{Name: f.Name, Title: f.Title}
	var err error
	if len(f.Expect) > 0 || !f.Varies() {
		r.Comparison, err = o.compare(f)
	}
	if err == nil && r.Comparison != nil {
		r.Faults = r.Comparison.Mismatches
	}
	if err == nil {
		err = r.survey(ctx, f, o)
	}
	if err == nil && !o.brief {
		err = listResults(f)
	}
	if err != nil {
		r.Faults, r.Refusal = append(r.Faults, err), err
	}
	return r
}

// compare starts in numbers if it is to be brief, and takes closed forms only to word a fault.
func (o Options) compare(f *spec.Family) (*Comparison, error) {
	if o.brief && len(f.Expect) == 0 {
		return nil, nil
	}
	c, err := compare(f, o, o.brief)
	if o.brief && (err != nil || c.Mismatches != nil) {
		return compare(f, o, false)
	}
	return c, err
}

// listResults returns what would keep the solver from listing the results of a file.
func listResults(f *spec.Family) error {
	m, _, err := variant.ToSolve(f, nil)
	if err != nil {
		return err
	}
	if _, err := engine.List(m, engine.Options{Numeric: true}); err != nil {
		return lang.M("spec.in-file", f.Name, err)
	}
	return nil
}

// Objections returns the faults that Family finds, for whoever solves a file that has results all the same: it
// does not meet its [expect], no variant of it passes the gates, or it is too large for its questions.
func Objections(ctx context.Context, f *spec.Family) []error {
	return Family(ctx, f, Options{brief: true}).Faults
}

// Text words the report for a terminal, all but its Refusal and its warnings.
func (r *Report) Text(l lang.Language) string {
	var b strings.Builder
	verdict := lang.M("check.ok")
	if r.Faults != nil {
		verdict = lang.M("check.failed")
	}
	b.WriteString(verdict.In(l) + " " + r.Name)
	if r.Comparison != nil && r.Faults == nil {
		b.WriteString(lang.M("check.colon", r.Comparison.summary()).In(l))
	}
	b.WriteString("\n")
	if r.Comparison != nil && r.Comparison.Mismatches != nil {
		b.WriteString(lang.Explain(errors.Join(r.Comparison.Mismatches...), l) + "\n")
	}
	if r.Survey != nil {
		r.Survey.write(&b, l)
	}
	return b.String()
}
