// Package tryout tells authors whether their files are right: it compares a model's [expect] with
// the solver, and draws many variants of a family to report on them.
package tryout

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Options says how to check.
type Options struct {
	Method    string // for [expect]; empty for every one that applies
	Count     int    // of variants, for a family
	Seed      string
	Tolerance float64 // as for variant.NewGenerator
	Language  lang.Language
	Figures   bool // keep some for a contact sheet
}

// Report is the outcome for one file.
type Report struct {
	Name   string
	Faults []error // nil if the file passes
	// Refusal is the one of the faults that kept the file from being read, solved or drawn.
	Refusal    error
	Comparison *Comparison
	Survey     *Survey // nil for a model with nothing to draw
	Warning    error
	Figures    []page.Block
}

// File checks a model or a family, or an exam and then each of its families.
func File(ctx context.Context, pathOrID string, o Options, each func(*Report)) {
	families, err := open(pathOrID, &o)
	if err != nil {
		each(&Report{Name: pathOrID, Faults: []error{err}, Refusal: err})
	}
	for _, f := range families {
		if ctx.Err() == nil {
			each(family(ctx, f, o))
		}
	}
}

// open reads a family, or those of an exam, whose tolerance it puts in o.
func open(pathOrID string, o *Options) (families []*spec.Family, err error) {
	name, src, err := banks.Open(pathOrID)
	if err != nil {
		return nil, err
	}
	if !spec.IsExam(src) {
		f, err := spec.ReadFamily(name, src)
		if err != nil {
			return nil, err
		}
		return []*spec.Family{f}, nil
	}
	source, err := exam.Load(pathOrID)
	if err != nil {
		return nil, err
	}
	o.Tolerance = source.Spec.Tolerance
	for _, exercise := range source.Spec.Exercises {
		for _, written := range exercise.Families {
			if f := source.Families[written]; !slices.Contains(families, f) {
				families = append(families, f)
			}
		}
	}
	return families, nil
}

func family(ctx context.Context, f *spec.Family, o Options) *Report {
	r := &Report{Name: f.Name}
	var err error
	if len(f.Expect) > 0 || !f.Varies() {
		r.Comparison, err = compare(f, o.Method)
	}
	if err == nil && r.Comparison != nil {
		r.Faults = r.Comparison.Mismatches
	}
	if err == nil {
		err = r.survey(ctx, f, o)
	}
	if err != nil {
		r.Faults, r.Refusal = append(r.Faults, err), err
	}
	return r
}

// Text words the report for a terminal, all but its Refusal and its Warning.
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
