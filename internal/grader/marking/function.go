package marking

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Value returns what a text in a box of one value comes to, in SI, for drawing it. Unlike Reading.Values
// it is there where a symbol has no value, by that symbol's stand-in.
func Value(box engine.Box, text string, l lang.Language) (x float64, ok bool) {
	var r Result
	if err := (&paper{rules: Rules{Language: l}}).target(box).read(text, &r, nil); err != nil || len(r.answer.Cells) != 1 {
		return 0, false
	}
	x = r.answer.Cells[0].Value
	return x, math.Abs(x) < 1e100
}
