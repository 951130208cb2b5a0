// Package generator draws variants of a family, and lets through only the fair ones: stable, of
// the usual amount of work, with a legible figure and answers that are neither zero nor at the
// mercy of rounding.
//
// The same family and seed give the same variants on every machine, but not in every version of
// this module. To mark a variant later, keep its TOML.
package generator

import (
	"context"

	"github.com/gusset/gusset/internal/app/facade"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/solver"
	"github.com/gusset/gusset/templates"
)

// Variant is one student's exercise.
type Variant struct {
	Exercise *solver.Exercise
	// TOML is the variant as a model file with fixed values, which templates.Parse reads back.
	TOML string
}

func publish(v *variant.Variant) Variant {
	return Variant{(*solver.Exercise)(facade.OfExercise(v.Exercise)), v.TOML()}
}

// Draw returns the variant of a family for a seed, which is any text.
func Draw(f *templates.Family, seed string) (v Variant, err error) {
	defer facade.Guard(&err)
	family, err := (*facade.Family)(f).Get()
	if err != nil {
		return Variant{}, err
	}
	drawn, err := variant.Draw(family, seed)
	if err != nil {
		return Variant{}, err
	}
	return publish(drawn), nil
}

// Class is the variants of a group of students.
type Class struct {
	Variants map[string]Variant // by id
	// Warning is nil unless the family was too narrow for everyone to have answers of their own.
	// It then says what to widen.
	Warning error
}

// Deal gives each id a variant, as different from the others as the family allows. The order of
// the ids does not matter.
func Deal(ctx context.Context, f *templates.Family, seed string, ids []string) (class Class, err error) {
	defer facade.Guard(&err)
	family, err := (*facade.Family)(f).Get()
	if err != nil {
		return Class{}, err
	}
	dealer, err := variant.NewDealer(family, seed, 0)
	if err != nil {
		return Class{}, err
	}
	dealt, err := dealer.Deal(ctx, ids)
	if err != nil {
		return Class{}, err
	}
	variants := make(map[string]Variant, len(dealt))
	for id, v := range dealt {
		variants[id] = publish(v)
	}
	return Class{variants, dealer.Warning()}, nil
}
