package spec

import (
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// readConvention reads the [convention] of a family or of an exam.
func readConvention(r *tomlfile.Reader, v *value) model.Convention {
	r.Table(v, "shear", "moment", "up")
	return model.Convention{
		CounterShear:        r.OneOf(v.Get("shear"), "clockwise", "counter-clockwise") == "counter-clockwise",
		MomentOnCompression: r.OneOf(v.Get("moment"), "tension", "compression") == "compression",
		Up:                  map[string]model.Direction{"y": model.AlongY, "z": model.AlongZ}[r.OneOf(v.Get("up"), "y", "z")],
	}
}

// HasConvention reports whether the exam sets a convention for its families.
func (e *Exam) HasConvention() bool { return len(e.convention.Entries()) > 0 }

// SameConvention reports whether two exams set the same keys of the convention to the same values.
func (e *Exam) SameConvention(other *Exam) bool {
	r := &tomlfile.Reader{}
	same := func(key string) bool {
		return strings.EqualFold(r.String(e.convention.Get(key)), r.String(other.convention.Get(key)))
	}
	return same("shear") && same("moment") && same("up")
}

// Under returns the family with each key of an exam's convention in place of its own. The keys
// become part of its blueprints, so an issued exam keeps them.
func (f *Family) Under(e *Exam) (*Family, error) {
	if !e.HasConvention() {
		return f, nil
	}
	convention := e.convention
	if own := f.doc.Get("convention"); own != nil {
		convention = own.With(convention.Items...)
	}
	under := &Family{Heading: f.Heading, Name: f.Name, Source: f.Source, Gates: f.Gates, doc: f.doc.With(convention), methods: f.methods}
	return under, under.findFirst()
}
