package editor

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Figures returns the figure of the structure and, if it is stable and loaded, its deformed shape.
func (d *Draft) Figures(l lang.Language) []page.Block {
	if d.model == nil {
		return nil
	}
	figures := page.Figures{{Scene: figure.Structure(d.model, l)}}
	if deformed := engine.Deformed(d.model); deformed != nil {
		figures = append(figures, page.Figure{Scene: figure.Draw(*deformed, l), Caption: lang.M("editor.deformed").Rich(l)})
	}
	return []page.Block{figures}
}

// exercise solves the draft at its first values. With no question, it is asked for its usual results.
func (d *Draft) exercise() (sheet.Exercise, error) {
	family, err := d.Family()
	if err != nil {
		return sheet.Exercise{}, withoutPlace(err)
	}
	m, _, err := variant.ToSolve(family, nil)
	if err != nil {
		return sheet.Exercise{}, withoutPlace(err)
	}
	ex, own, err := engine.Options{}.Worked(m, nil)
	return sheet.Exercise{Exercise: ex, Unmarked: !own || d.Fixed}, err
}

// Sheet returns what a student would be given.
func (d *Draft) Sheet(l lang.Language) ([]page.Block, error) {
	e, err := d.exercise()
	if err != nil {
		return nil, err
	}
	blocks := append([]page.Block{e.Heading(l)}, sheet.Statement(e.Model, l)...)
	if d.doc.Get("questions") == nil {
		return append(blocks, page.Paragraph{Text: lang.M("editor.no_question").Rich(l)}), nil
	}
	return append(blocks, e.Questions(l)...), nil
}

// Correction returns the worked solution.
func (d *Draft) Correction(l lang.Language) ([]page.Block, error) {
	e, err := d.exercise()
	if err != nil {
		return nil, err
	}
	return e.Correction(l), nil
}

// Variants is a sample of what students would get.
type Variants struct {
	Each     [][]page.Block // the figure, the data and the first answers of one
	Draws    int            // those that were rejected included
	Rejected []variant.Reason
	Narrow   error // what to widen, if a class would share variants or answers
}

// Variants draws a dozen variants, and deals the family to a class to see whether it is wide enough.
func (d *Draft) Variants(ctx context.Context, l lang.Language) (*Variants, error) {
	const shown, answers, class = 12, 3, 60
	family, err := d.Family()
	if err != nil {
		return nil, withoutPlace(err)
	}
	family.Name = d.Title(l)
	dealer, err := variant.NewDealer(family, "editor", 0)
	if err != nil {
		return nil, withoutPlace(err)
	}
	sample := &Variants{}
	rejected, err := dealer.Sample("editor", shown, func(v *variant.Variant) error {
		m := v.Exercise.Model
		blocks := append([]page.Block{page.Figure{Scene: figure.Structure(m, l)}}, sheet.Data(m)...)
		for _, b := range v.Exercise.Solved()[:min(answers, len(v.Exercise.Solved()))] {
			blocks = append(blocks, page.Formula{Math: sheet.Key(b, l)})
		}
		sample.Each = append(sample.Each, blocks)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	sample.Draws, sample.Rejected = shown+rejected.Total(), rejected.Reasons()
	for i := range sample.Rejected {
		sample.Rejected[i].Example = withoutPlace(sample.Rejected[i].Example)
	}
	ids := make([]string, class)
	for i := range ids {
		ids[i] = strconv.Itoa(i)
	}
	if _, err := dealer.Deal(ctx, ids); err != nil {
		return nil, err
	}
	sample.Narrow = dealer.Warning()
	return sample, nil
}

// Advice says what to change for a gate. Where the generator's advice names keys of the file, it is put otherwise.
func (*Variants) Advice(r variant.Reason) lang.Msg {
	if slices.Contains([]string{"stress", "displacement", "work", "zero", "figure", "size"}, r.Gate) {
		return lang.M("editor.advice_" + r.Gate)
	}
	return r.Advice()
}

// Check returns why the draft could not be put in an exam, or nil.
func (d *Draft) Check() error {
	family, err := d.Family()
	if err == nil && d.doc.Get("questions") == nil {
		return lang.M("editor.no_question")
	}
	if err == nil {
		family.Name = cmp.Or(d.Title(lang.English), fileName)
		_, err = variant.NewGenerator(family, 0)
	}
	return withoutPlace(err)
}
