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
}

// Table is a grid whose cells are whatever a lang.Msg takes as an argument; see lang.Word.
type Table struct {
	Head []any
	Rows [][]any
	Foot []any // a row of totals, if any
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
	v.inSymbols = v.Symbolic(subject...)
	defer func() { v.inSymbols = false }()
	if s.Explain != nil {
		return s.Explain(v)
	}
	items := make([]Item, len(s.Yields))
	for i, q := range s.Yields {
		items[i] = Equation{Math: v.Line(q)}
	}
	return items
}
