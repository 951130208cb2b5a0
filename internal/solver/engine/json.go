package engine

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// MarshalJSON writes {"method": ..., "quantities": {name: result}}, the quantities in the
// order of the solution.
func (l *Listing) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	b.WriteString(`{"method":"` + l.Method + `","quantities":{`)
	for i, r := range l.Results {
		if i > 0 {
			b.WriteByte(',')
		}
		if err := encoder.Encode(r.Name); err != nil {
			return nil, err
		}
		b.WriteByte(':')
		if err := encoder.Encode(r.JSON()); err != nil {
			return nil, err
		}
	}
	b.WriteString("}}")
	return b.Bytes(), nil
}

// ResultJSON is a Result as JSON has it. A vector is an array, and a matrix an array of rows.
type ResultJSON struct {
	Exact   any      `json:"exact,omitempty"`
	Value   any      `json:"value"` // null where a symbol has no value
	Unit    string   `json:"unit"`
	Numeric bool     `json:"numeric,omitempty"` // there is no closed form
	Choice  []string `json:"choice,omitempty"`
	Places  []Place  `json:"places,omitempty"`
}

// Place is the stretch of a formula in x, or the first place of a value of a diagram, whose From and
// To are then equal. They are in metres from the element's first node, and null where a symbol has no value.
type Place struct {
	Element string   `json:"element"`
	From    *float64 `json:"from"`
	To      *float64 `json:"to"`
}

// listedPlaces returns a Place for each part of a function or a diagram, and none for another quantity.
func listedPlaces(v *steps.Values, q *steps.Quantity) (places []Place) {
	metres := func(x *algebra.Node) *float64 {
		if !v.KnownFormula(x) {
			return nil
		}
		return new(v.Eval(x) + 0)
	}
	for _, part := range q.Boxes() {
		if where := part.Places(); where != nil {
			p := where[0]
			if p.At != nil {
				p.From, p.To = p.At, p.At
			}
			places = append(places, Place{v.Model.Elements[p.Element].ID, metres(p.From), metres(p.To)})
		}
	}
	return places
}

// JSON returns r in the form that is encoded.
func (r Result) JSON() ResultJSON {
	if r.several {
		return ResultJSON{Exact: r.Choice, Choice: r.Choice}
	}
	if r.Choice != nil {
		return ResultJSON{Exact: r.Choice[0], Choice: r.Choice}
	}
	return ResultJSON{Exact: shaped(r, r.Exact), Value: shaped(r, r.Values), Unit: r.Unit, Numeric: r.Exact == nil, Places: r.Places}
}

func shaped[T any](r Result, cells []T) any {
	switch {
	case cells == nil:
		return nil
	case r.Cols > 0:
		return slices.Collect(slices.Chunk(cells, r.Cols))
	case r.Rows > 0:
		return cells
	}
	return cells[0]
}

// Result returns the right answer to a box.
func (b Box) Result() Result {
	if !b.Solved() {
		return Result{Name: b.Quantity.Name}
	}
	return resultOf(b.Values, b.Quantity)
}
