package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Data returns the values of the parameters under their symbols, in tables that fit any page.
func Data(m *model.Model) []page.Block { return across(data(m, lang.English)) }

// data returns a symbol and a value for each parameter that has one. A name that was replaced
// before solving is in no formula, so it is listed only if the teacher's wording uses it.
func data(m *model.Model, l lang.Language) [][]lang.Rich {
	wording := m.Text.Rich(l)
	for _, q := range m.Questions {
		wording = append(wording, q.Text.Rich(l)...)
	}
	var rows [][]lang.Rich
	for _, p := range m.Params {
		if !p.Unknown && (!slices.Contains(m.Unprinted, p.Name) || m.Uses()[p.Name] || mentions(wording, p.Name, l)) {
			rows = append(rows, []lang.Rich{notation.Symbol(p.Name).Rich(), notation.Datum(p.Value, p.Unit).Rich()})
		}
	}
	for _, s := range m.Substituted {
		if !mentions(wording, s.Name, l) {
			continue
		}
		value := notation.Formula(s.Expr)
		if symbolFree(s.Expr) {
			value = notation.Datum(m.Eval(s.Expr), s.Unit)
		}
		rows = append(rows, []lang.Rich{notation.Symbol(s.Name).Rich(), value.Rich()})
	}
	return rows
}

// mentions reports whether a text has a name, as a word or in a formula.
func mentions(text lang.Rich, name string, l lang.Language) bool {
	symbol := typeset.Unicode(notation.Symbol(name), l)
	return slices.ContainsFunc(text, func(s lang.Span) bool {
		if s.Math {
			return strings.Contains(typeset.Unicode(lang.Math(s.Text), l), symbol)
		}
		words := strings.FieldsFunc(s.Text, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number) && r != '_' })
		return slices.Contains(words, name) || slices.Contains(words, symbol)
	})
}

func across(data [][]lang.Rich) []page.Block {
	const mostColumns = 7
	tables := (len(data) + mostColumns - 1) / mostColumns
	var blocks []page.Block
	for i := range tables {
		var symbols, values []lang.Rich
		for _, datum := range data[i*len(data)/tables : (i+1)*len(data)/tables] {
			symbols, values = append(symbols, datum[0]), append(values, datum[1])
		}
		blocks = append(blocks, page.Table{Head: symbols, Rows: [][]lang.Rich{values}})
	}
	return blocks
}
