package solver

import (
	"slices"

	"github.com/gusset/gusset/internal/app/facade"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Exercise is a model with its questions solved, ready to be shown and marked.
type Exercise facade.Exercise

// Box is the place for one answer.
type Box struct {
	Label      string // the question's number, and a letter if it has several boxes: "1", "2a"
	Quantity   string // such as "uy.2"
	Form       string // "symbolic", "numeric", or empty for either
	Unit       string // that of a bare number
	Rows, Cols int    // as in Result
	Points     float64
}

// Pose solves the questions that a model asks.
func Pose(m *Model) (e *Exercise, err error) {
	defer facade.Guard(&err)
	model, err := (*facade.Model)(m).Get()
	if err != nil {
		return nil, err
	}
	ex, err := engine.New(model)
	if err != nil {
		return nil, err
	}
	return (*Exercise)(facade.OfExercise(ex)), nil
}

// Model returns the structure of the exercise, or nil if e is nil or zero.
func (e *Exercise) Model() (m *Model) {
	_ = (*facade.Exercise)(e).Use(func(ex *engine.Exercise) error {
		m = (*Model)(facade.OfModel(ex.Model))
		return nil
	})
	return m
}

// Boxes returns the answer boxes in order, or nil if e is nil or zero.
func (e *Exercise) Boxes() (boxes []Box) {
	_ = (*facade.Exercise)(e).Use(func(ex *engine.Exercise) error {
		for _, b := range ex.Boxes {
			q := b.Quantity
			boxes = append(boxes, Box{b.Label, q.Name, string(b.Form), b.Unit.Name, q.Rows, q.Cols, b.Points})
		}
		return nil
	})
	return boxes
}

// Statement returns the title, the description, the data and the questions, as plain text.
func (e *Exercise) Statement(language string) (string, error) {
	return e.write(language, func(ex sheet.Exercise, l lang.Language) string {
		return page.Text(slices.Concat([]page.Block{ex.Heading(l)}, sheet.Statement(ex.Model, l), ex.Questions(l)), l, 0)
	})
}

// Figure returns the drawing that goes with the statement, as SVG.
func (e *Exercise) Figure(language string) (string, error) {
	return e.write(language, func(ex sheet.Exercise, l lang.Language) string { return figure.Structure(ex.Model, l).SVG() })
}

// Correction returns the worked correction, as plain text.
func (e *Exercise) Correction(language string) (string, error) {
	return e.write(language, func(ex sheet.Exercise, l lang.Language) string { return page.Text(ex.Correction(l), l, 0) })
}

func (e *Exercise) write(language string, render func(sheet.Exercise, lang.Language) string) (text string, err error) {
	l, err := facade.Language(language)
	if err != nil {
		return "", err
	}
	err = (*facade.Exercise)(e).Use(func(ex *engine.Exercise) error {
		text = render(sheet.Exercise{Exercise: ex}, l)
		return nil
	})
	return text, err
}
