// Package templates reads families: the TOML files that describe a structure, the ranges of its
// parameters and its questions. A plain model is a family with nothing to draw.
//
// An error names the file, the line and the cause. Package banks lists the built-in families.
package templates

import (
	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/facade"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/solver"
)

// Family is a family that has been read and found valid.
type Family facade.Family

// Open reads the file at a path or, if there is none, the built-in family of that id, such as
// "truss/two-bar".
func Open(pathOrID string) (f *Family, err error) {
	defer facade.Guard(&err)
	name, src, err := banks.Open(pathOrID)
	if err != nil {
		return nil, err
	}
	return Parse(name, src)
}

// Parse reads a family from memory. The name serves in errors.
func Parse(name string, src []byte) (f *Family, err error) {
	defer facade.Guard(&err)
	family, err := variant.ReadFamily(name, src)
	if err != nil {
		return nil, err
	}
	return (*Family)(facade.OfFamily(family)), nil
}

// Model returns the structure with the values of set, such as "P": "60 kN". Whatever set leaves
// open takes the first value of its range or alternatives.
func (f *Family) Model(set map[string]string) (m *solver.Model, err error) {
	defer facade.Guard(&err)
	family, err := (*facade.Family)(f).Get()
	if err != nil {
		return nil, err
	}
	model, err := family.Fixed(set)
	if err != nil {
		return nil, err
	}
	return (*solver.Model)(facade.OfModel(model)), nil
}
