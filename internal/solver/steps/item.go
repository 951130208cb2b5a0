package steps

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// Item is a piece of a written-out step: a Text, an Equation, a Table or a Figure.
type Item interface{ item() }

// Text is a paragraph.
type Text struct{ lang.Msg }

// Say returns the paragraph of a catalogue entry.
func Say(key string, args ...any) Item { return Text{lang.M(key, args...)} }

// Equation is displayed mathematics, with an optional remark after it, such as "tension".
type Equation struct {
	Math lang.Math
	Note lang.Msg
	// Of names the vector or matrix that the equation ends on, if any. Where that is asked for, a
	// correction frames the equation as the answer instead of printing it twice.
	Of string
}

// Table is a grid whose cells are whatever a lang.Msg takes as an argument; see lang.Word.
type Table struct {
	Head []any
	Rows [][]any
	Foot []any // a row of totals, if any
	// Beside is a drawing that the rows refer to, if any.
	Beside *Figure
}

// asRow writes a table of one row as a line: each cell after the head of its column, where that is a
// symbol. A table that has none stays as it is.
func (t Table) asRow() Item {
	var equations []lang.Math
	for i, head := range t.Head {
		symbol, named := head.(lang.Math)
		if cell, ok := t.Rows[0][i].(lang.Math); ok && named {
			equations = append(equations, symbol+" = "+cell)
		}
	}
	if equations == nil {
		return t
	}
	return Row(equations...)
}

// Figure is a sketch with its caption. Neighbouring figures may be set side by side.
type Figure struct {
	Sketch  sketch.Sketch
	Caption lang.Msg
}

func (Text) item()     {}
func (Equation) item() {}
func (Table) item()    {}
func (Figure) item()   {}

// Items writes the step out for one variant.
func (s *Step) Items(v *Values) []Item {
	subject := s.Yields
	if len(subject) == 0 {
		subject = s.After
	}
	defer v.useSectionUnits(len(subject) > 0 && subject[0].AtSection)()
	v.inSymbols = v.Symbolic(subject...) || v.atSection && v.sectionInSymbols(subject[0])
	defer func() { v.inSymbols = false }()
	if s.Explain != nil {
		items := s.Explain(v)
		for i, item := range items {
			if table, ok := item.(Table); ok && len(table.Rows) == 1 {
				items[i] = table.asRow()
			}
		}
		return items
	}
	items := make([]Item, len(s.Yields))
	for i, q := range s.Yields {
		items[i] = Equation{Math: v.Line(q)}
	}
	return items
}
