package sheet

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

// oscillator words an oscillator, its motion and what is known of it.
func (d description) oscillator(l lang.Language) []lang.Msg {
	var said []lang.Msg
	if s := d.Storey; s != nil {
		feet := "sheet.storey_clamped"
		if s.Pinned {
			feet = "sheet.storey_pinned"
		}
		said = append(said, lang.M(feet, s.Columns, d.value(s.Height, units.Length), d.value(s.EI, units.Force.Mul(units.Length.Pow(2)))))
	}
	if !d.brief {
		system, motion := lang.M("sheet.undamped"), lang.M("sheet.free")
		if d.Damped() {
			system = lang.M("sheet.damped")
		}
		if d.BaseDriven() {
			motion = lang.M("sheet.base_driven")
		} else if d.ForceDriven() {
			motion = lang.M("sheet.force_driven")
		}
		said = append(said, system, motion)
	}
	var givens lang.List
	var definitions []lang.Msg
	for _, given := range d.Givens {
		key, _ := quantity.OscillatorKey(given.Name)
		if key.Name == "k" && d.Storey != nil { // it is for the student to find
			continue
		}
		if key.Definition != "" && !slices.ContainsFunc(definitions, func(m lang.Msg) bool { return m.Key == key.Definition }) {
			definitions = append(definitions, lang.M(key.Definition))
		}
		value := d.value(given.Expr, key.Dim)
		if key.Unit == "rad" {
			value = notation.Angle(given.Expr)
		} else if bare(given.Expr) && key.Unit != "" {
			value = notation.Datum(d.Eval(given.Expr), units.Must(key.Unit))
		}
		if !d.introduces(given, l) {
			givens = append(givens, named(lang.M(key.Title), notation.Chain(d.SymbolOf(key), value), l))
		}
	}
	if givens != nil {
		said = append(said, lang.M("sheet.given", givens))
	}
	return slices.Concat(said, definitions, engine.Assumptions(d.Model))
}

// introduces reports whether the teacher's text speaks of every symbol of a given. Its formula is
// then left out, since finding it may be the exercise.
func (d description) introduces(given model.Formula, l lang.Language) bool {
	text, all := d.Text.Rich(l), !symbolFree(given.Expr)
	given.Expr.EachSymbol(func(name string) { all = all && mentions(text, name, l) })
	asked := slices.ContainsFunc(d.Questions, func(q model.Question) bool { return slices.Contains(q.Ask, given.Name) })
	return all && (asked || len(given.Expr.Args) == 0)
}
