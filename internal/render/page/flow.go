package page

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/render/typeset"
)

// blocks lays blocks out one under the other, except that formulas share a line where they fit, the
// title of a step shares that of a short opening, and a small sketch stands beside its working.
func (c column) blocks(blocks []Block) []slab {
	slabs := make([]slab, 0, 2*len(blocks))
	series := 0 // how many of the last slabs are formulas of one line
	for len(blocks) > 0 {
		next, taken := c.withSketch(blocks)
		if taken == 0 {
			next, taken = c.runIn(blocks)
		}
		if taken == 0 {
			next, taken = c.block(blocks[0]), 1
		}
		// In columns, an implication would seem to follow from the wrong formula.
		if f, ok := blocks[0].(Formula); ok && len(next) == 1 && !strings.Contains(string(f.Math), `\Rightarrow`) {
			slabs, series = append(slabs, next[0]), series+1
		} else {
			slabs, series = c.inColumns(slabs, series), 0
			step, _ := blocks[0].(Marked)
			if _, sumsUp := blocks[0].(Panel); (sumsUp || step.Closes) && len(slabs) > 0 {
				slabs[len(slabs)-1].keep = true
			}
			slabs = append(slabs, next...)
		}
		blocks = blocks[taken:]
	}
	return c.inColumns(slabs, series)
}

// runIn sets the title of a step and the sentence or the formula after it on one line, if they fit. It returns how
// many blocks that takes.
func (c column) runIn(blocks []Block) (line []slab, taken int) {
	const gap = 10
	h, isHeading := blocks[0].(Heading)
	if !isHeading || h.Level < 3 || h.Aside != nil || len(blocks) < 2 {
		return nil, 0
	}
	line = c.block(h)
	indent := line[0].width + gap
	var text []slab
	switch next := blocks[1].(type) {
	case Paragraph:
		if !next.Small && indent <= c.width/2 {
			text = c.narrowed(indent).paragraph(next)
		}
	case Formula: // only where it is all that the step has, and at one place so that such steps line up
		indent = max(indent-gap, c.width/4)
		if alone := c.block(next); len(blocks) == 2 && indent+alone[0].width <= c.width {
			text = alone
		}
	}
	if len(line) > 1 || len(text) != 1 {
		return nil, 0
	}
	both := slab{baseline: max(line[0].baseline, text[0].baseline), before: line[0].before, after: text[0].after, keep: text[0].keep}
	for i, s := range []slab{line[0], text[0]} {
		both.place(s.canvas, indent*float64(i), both.baseline-s.baseline, 1)
		both.height = max(both.height, both.baseline-s.baseline+s.height)
	}
	return []slab{both}, 2
}

// withSketch keeps figures on the page of the formulas that follow them. A small figure on its own
// stands on the right of those, and of the words that lead to it. It returns how many blocks that takes.
func (c column) withSketch(blocks []Block) (slabs []slab, taken int) {
	const gutter = 14
	at := slices.IndexFunc(blocks, func(b Block) bool {
		h, isHeading := b.(Heading)
		_, isParagraph := b.(Paragraph)
		return !isParagraph && !(isHeading && h.Level >= 3)
	})
	if at < 0 {
		return nil, 0
	}
	figures, isFigures := blocks[at].(Figures)
	if !isFigures {
		return nil, 0
	}
	end := at + 1
	for end < len(blocks) && isWorking(blocks[end]) {
		end++
	}
	lead, working := blocks[:at], blocks[at+1:end]
	if len(figures) == 1 && figures[0].Scene != nil && figures[0].Scene.Width <= 0.56*c.width && len(working) > 0 {
		right := c
		right.width = max(figures[0].Scene.Width, c.width/5)
		left, drawing := c.narrowed(right.width+gutter), right.figures(figures)[0]
		var stack []slab
		beside := 0
		for ; beside < len(working) && stackHeight(stack) < drawing.height-8 && left.holds(working[beside], c); beside++ {
			stack = left.blocks(slices.Concat(lead, working[:beside+1]))
		}
		if beside > 0 {
			both := slab{before: stack[0].before, after: 6, baseline: stack[0].baseline}
			both.height = max(both.stacked(stack, 0, 0), drawing.height)
			both.place(drawing.canvas, left.width+gutter, 0, 1)
			slabs, working = []slab{both}, working[beside:]
		}
	}
	if slabs == nil {
		slabs = append(c.blocks(lead), c.figures(figures)...)
	}
	if end == at+1 || hasTable(working) {
		return append(c.together(slabs), c.blocks(working)...), end
	}
	return c.together(append(slabs, c.blocks(working)...)), end
}

func isWorking(b Block) bool {
	switch b.(type) {
	case Formula, Paragraph, Table:
		return true
	}
	return false
}

func hasTable(blocks []Block) bool {
	return slices.ContainsFunc(blocks, func(b Block) bool { _, is := b.(Table); return is })
}

// holds reports whether a block can be set in c, which is a part of whole, without being shrunk or
// broken more than once.
func (c column) holds(b Block, whole column) bool {
	switch b := b.(type) {
	case Formula:
		if typeset.Measure(b.Math, bodyText.size, c.language).Width > c.width && strings.Contains(string(b.Math), `\begin`) {
			return false
		}
		return len(c.block(b)) <= len(whole.block(b))+1
	case Table:
		_, width := whole.columnWidths(b, b.allRows())
		return width <= c.width
	}
	return true
}

// stackHeight returns that of slabs one under the other.
func stackHeight(slabs []slab) (height float64) {
	for i, s := range slabs {
		if i > 0 {
			height += max(slabs[i-1].after, s.before)
		}
		height += s.height
	}
	return height
}

// sideBySide centres a drawing and a stack of slabs on each other, each at its own x.
func sideBySide(drawing slab, drawingX float64, stack []slab, stackX float64) []slab {
	var right canvas
	height := right.stacked(stack, 0, 0)
	both := slab{height: max(height, drawing.height), before: 7, after: 7, baseline: bodyText.size}
	both.place(drawing.canvas, drawingX, (both.height-drawing.height)/2, 1)
	both.place(right, stackX, (both.height-height)/2, 1)
	return []slab{both}
}

// inColumns sets the last n slabs side by side, row after row. Each starts at a column if it fits
// there, and otherwise just after the one before it.
func (c column) inColumns(slabs []slab, n int) []slab {
	if n < 2 {
		return slabs
	}
	series, widest := slices.Clone(slabs[len(slabs)-n:]), 0.0
	for _, s := range series {
		widest = max(widest, s.width)
	}
	pitch := c.width / float64(max(2, min(4, n, int(c.width/widest))))
	slabs = slabs[:len(slabs)-n]
	for len(series) > 0 {
		starts, end := []float64{0}, series[0].width
		for _, s := range series[1:] {
			start := pitch * math.Ceil(end/pitch)
			if start+s.width > c.width+1 {
				start = end + 6
			}
			if start+s.width > c.width+1 {
				break
			}
			starts, end = append(starts, start), start+s.width
		}
		cells := series[:len(starts)]
		var row slab
		for _, s := range cells {
			row.baseline, row.before, row.after, row.keep = max(row.baseline, s.baseline), max(row.before, s.before), s.after, s.keep
		}
		for j, s := range cells {
			row.place(s.canvas, starts[j], row.baseline-s.baseline, 1)
			row.height = max(row.height, row.baseline-s.baseline+s.height)
		}
		slabs, series = append(slabs, row), series[len(starts):]
	}
	return slabs
}
