package engine

import (
	"bytes"
	"encoding/json"
	"slices"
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
}

// JSON returns r in the form that is encoded.
func (r Result) JSON() ResultJSON {
	if r.Choice != nil {
		return ResultJSON{Exact: r.Choice[0], Choice: r.Choice}
	}
	return ResultJSON{Exact: shaped(r, r.Exact), Value: shaped(r, r.Values), Unit: r.Unit, Numeric: r.Exact == nil}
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
