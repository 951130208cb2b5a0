// Package check opens the files that an author wants tried out, and draws the contact sheet: a
// page of figures for each family. An exam stands for its families, each tried once, at the
// exam's tolerance.
package check

import (
	"context"
	"slices"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/templates/spec"
)

// File checks a model or a family, or an exam and then each of its families.
func File(ctx context.Context, pathOrID string, o tryout.Options, each func(*tryout.Report)) {
	families, err := open(pathOrID, &o)
	if err != nil {
		each(tryout.Unreadable(pathOrID, err))
	}
	for _, f := range families {
		if ctx.Err() == nil {
			each(tryout.Family(ctx, f, o))
		}
	}
}

// open reads a family, or those of an exam, whose tolerance it puts in o.
func open(pathOrID string, o *tryout.Options) (families []*spec.Family, err error) {
	name, src, err := banks.Open(pathOrID)
	if err != nil {
		return nil, err
	}
	if !spec.IsExam(src) {
		f, err := variant.ReadFamily(name, src)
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
