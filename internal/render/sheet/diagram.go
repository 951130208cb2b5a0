package sheet

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Typed is what a student has written, for drawing their diagrams.
type Typed struct {
	Text     func(engine.Box) string // nil for a blank sheet
	Language lang.Language           // in which the texts are read
	// Marked reports whether the right diagram may be laid over that of some boxes. Nil stands for never.
	Marked func([]engine.Box) bool
}

// Diagrams returns the frame of each diagram that a question asks for, with what the student's values
// draw in it. Until it is Marked, nothing in a frame depends on the right values.
func (e Exercise) Diagrams(question int, typed Typed, l lang.Language) (blocks []page.Block) {
	boxes := e.boxesOf(question)
	var done []*steps.Quantity
	for _, b := range boxes {
		if whole := diagramOf(b); whole != nil && !slices.Contains(done, whole) {
			done, blocks = append(done, whole), append(blocks, diagram(partsAmong(boxes, whole), typed, l))
		}
	}
	return blocks
}

// diagramOf returns the diagram that a box is a value of, or nil.
func diagramOf(b engine.Box) *steps.Quantity {
	if b.Function() {
		return nil
	}
	return b.Quantity.Whole
}

func diagram(parts []engine.Box, typed Typed, l lang.Language) page.Figure {
	v, whole := parts[0].Values, parts[0].Quantity.Whole
	frame := sketch.Frame{Model: v.Model, Flip: sketch.Flips(v.Model.Convention, whole.What.Kind)}
	values := map[*steps.Quantity]float64{}
	for _, b := range parts {
		frame.Keys = append(frame.Keys, keysOf(v, b.Quantity)...)
		if typed.Text == nil {
			continue
		}
		if x, ok := marking.Value(b, typed.Text(b), typed.Language); ok {
			values[b.Quantity] = x
		}
	}
	marked := typed.Marked != nil && typed.Marked(parts)
	for _, s := range whole.Stretches {
		if !slices.Contains(frame.Elements, s.Element) {
			frame.Elements = append(frame.Elements, s.Element)
			if marked {
				frame.Right = append(frame.Right, sketch.Trace{Element: s.Element})
			}
		}
		frame.Drawn = append(frame.Drawn, studentsTraces(v, s, values)...)
		if marked { // one line for each element, with its jumps
			right := &frame.Right[len(frame.Right)-1]
			right.Points = append(right.Points, trace(v, s, func(_, x float64) float64 { return polynomialAt(v, s, 0, x) }).Points...)
		}
	}
	caption := lang.M("beams.frame_" + string(whole.Symbol))
	if whole.What.Kind == quantity.DiagramM && !frame.Flip {
		caption = lang.M("beams.frame_M_compressed")
	}
	if effect := whole.What.Effect; effect != nil {
		caption = lang.M("moving.line", steps.For(effect.Static.Of(whole.What.ID)).Symbol)
	}
	if marked {
		caption = lang.M("beams.overlaid", caption)
	}
	return page.Figure{Scene: figure.Draw(frame, l), Caption: caption.Rich(l)}
}

// keysOf returns the labels of one value. That of a peak does not tell where the peak is.
func keysOf(v *steps.Values, q *steps.Quantity) (keys []sketch.Key) {
	uses := q.Places()
	for i, u := range uses {
		from, to := v.Eval(u.From), v.Eval(u.To)
		share := float64(u.Key) / float64(len(u.Keys)-1)
		key := sketch.Key{Element: u.Element, X: from + share*(to-from), Label: notation.F("(%d)", q.What.Part), Loose: u.Peak()}
		switch {
		case u.Level() && u.Key == 0:
			keys = append(keys, sketch.Key{Element: u.Element, X: (from + to) / 2, Label: key.Label, Loose: true})
			key.Label = ""
		case i > 0 || slices.ContainsFunc(uses, steps.Place.Level):
			key.Label = ""
		case len(uses) == 1 && !u.Peak():
			key.Lean = 1 - 2*share
		}
		keys = append(keys, key)
	}
	return keys
}

// polynomialAt sums the terms of a stretch's polynomial from some power on.
func polynomialAt(v *steps.Values, s steps.Stretch, lowest int, x float64) (y float64) {
	for power := lowest; power < len(s.Poly); power++ {
		y += v.Eval(s.Poly[power]) * math.Pow(x, float64(power))
	}
	return y
}

// trace samples a function of the share of a stretch, and of the distance from the member's first node.
func trace(v *steps.Values, s steps.Stretch, f func(share, x float64) float64) sketch.Trace {
	const pieces = 24
	t, from, to := sketch.Trace{Element: s.Element}, v.Eval(s.From), v.Eval(s.To)
	for k := range pieces + 1 {
		share := float64(k) / pieces
		x := from + share*(to-from)
		t.Points = append(t.Points, sketch.Point{X: x, Y: f(share, x)})
	}
	return t
}

// studentsTraces draws one stretch from a student's values, as they would by hand. With no peak it is
// their chord, bent as the load bends it: the terms above the first power owe nothing to the reactions.
// A peak is the top of a parabola on each side. Until all its values are there, only the ordinates stand.
func studentsTraces(v *steps.Values, s steps.Stretch, values map[*steps.Quantity]float64) (traces []sketch.Trace) {
	from, to, last := v.Eval(s.From), v.Eval(s.To), len(s.Keys)-1
	var shares, heights []float64
	for i, key := range s.Keys {
		if y, typed := values[key.Value]; typed {
			share := float64(i) / float64(last)
			shares, heights = append(shares, share), append(heights, y)
			traces = append(traces, sketch.Trace{Element: s.Element, Points: []sketch.Point{{X: from + share*(to-from), Y: y}}})
		}
	}
	switch {
	case len(heights) <= last:
		return traces
	case last == 1:
		bend := func(x float64) float64 { return polynomialAt(v, s, 2, x) }
		return []sketch.Trace{trace(v, s, func(share, x float64) float64 {
			return (1-share)*(heights[0]-bend(from)) + share*(heights[1]-bend(to)) + bend(x)
		})}
	case last == 2 && (heights[1]-heights[0])*(heights[1]-heights[2]) > 0: // the two halves are then one parabola
		before, after := math.Sqrt(math.Abs(heights[1]-heights[0])), math.Sqrt(math.Abs(heights[1]-heights[2]))
		shares[1] = before / (before + after)
	}
	return []sketch.Trace{trace(v, s, func(share, _ float64) float64 {
		i := 0
		for i < last-1 && share > shares[i+1] {
			i++
		}
		t := (share - shares[i]) / (shares[i+1] - shares[i])
		switch i {
		case 0:
			t = 1 - (1-t)*(1-t)
		case last - 1:
			t *= t
		default:
			t = t * t * (3 - 2*t)
		}
		return heights[i] + t*(heights[i+1]-heights[i])
	})}
}
