package typeset

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

// leastScale is how far a formula is shrunk before its fractions and brackets are taken apart so that
// they can be broken. A matrix is not shrunk, but continued below.
const leastScale = 0.85

// Piece is a part of a formula that is not broken.
type Piece struct {
	*Box
	Gap      float64 // the space before it, unless it starts a line
	cost     float64 // of starting a line with it
	relation bool    // it starts with one
}

// Pieces sets a formula for running text of that width, cut after its relations and signs.
func Pieces(m lang.Math, size float64, l lang.Language, width float64) []Piece {
	if whole := Inline(m, size, l); whole.Width < min(9*size, width) {
		return []Piece{{Box: whole}}
	}
	st := style{size, inline}
	pieces := cut(loosen(parse(m, l), st, width), st, func(before, n *node) float64 {
		if before.class == relation || before.class == binary && before.isSign() || before.class == punctuation {
			return 0
		}
		return never
	})
	for i, p := range pieces {
		if p.Width > width {
			p.scale(width / p.Width)
			pieces[i] = p
		}
	}
	return pieces
}

// Display sets a formula in lines no wider than width. It breaks before relations, then
// before signs, then between factors, and shrinks what is still too wide. The lines all have
// the width of the widest, with their indentation inside.
func Display(m lang.Math, size float64, l lang.Language, width float64) []*Box {
	st := style{size, displayed}
	row := alignRows(parse(m, l), st)
	whole := set(row, st)
	lines, widest := []*Box{whole}, whole.Width
	if widest > width {
		lines = fill(cut(loosen(row, st, width), st, breakCost), size, width)
		widest = slices.MaxFunc(lines, func(a, b *Box) int { return cmp.Compare(a.Width, b.Width) }).Width
	}
	for _, b := range lines {
		b.Width = widest
		if widest > width {
			b.scale(width / widest)
		}
	}
	return lines
}

const (
	never    = -1
	lineCost = 10
)

func breakCost(before, n *node) float64 {
	switch {
	case n.class == relation && before.class != relation:
		return 1
	case n.class == binary && n.isSign():
		return 7
	case n.class == binary, before.class == punctuation:
		return 12
	case before.class == relation && n.class != relation:
		return 20
	case n.kind == matrixNode && n.left == "": // the names of the rows stay beside their matrix
		return never
	case n.kind == matrixNode && !before.isSign():
		return 14
	case n.class == opening && before.class == closing, n.kind == fencedNode && before.kind == fencedNode:
		return 16
	}
	return never
}

// cut sets a row as pieces, which start wherever cost allows and at wide spaces.
func cut(row []*node, st style, cost func(before, n *node) float64) []Piece {
	var pieces []Piece
	var before *node
	var next Piece
	start, end, space, nesting := 0, 0, 0, 0
	for i, n := range row {
		if n.kind == spaceNode {
			space += n.width
			continue
		}
		if before != nil {
			c := cost(before, n)
			if space >= quad && before.class != relation {
				c = 0
			}
			if c != never {
				next.Box = set(row[start:end], st)
				pieces = append(pieces, next)
				next = Piece{Gap: gap(before, n, st) + float64(space)/quad*st.em(), cost: c + 6*float64(nesting), relation: n.class == relation}
				start = i
			}
		}
		if n.class == opening {
			nesting++
		} else if n.class == closing {
			nesting = max(0, nesting-1)
		}
		before, end, space = n, i+1, 0
	}
	next.Box = set(row[start:], st)
	return append(pieces, next)
}

// fill chooses the cheapest breaks. Lines after the first are indented, to the first relation
// if that comes early; a line that starts a new statement is not.
func fill(pieces []Piece, em, width float64) []*Box {
	hang := em
	if len(pieces) > 1 && pieces[1].relation && pieces[0].Width < width/5 {
		hang = pieces[0].Width + pieces[1].Gap
	}
	for _, p := range pieces {
		width = max(width, p.Width)
	}
	indent := func(i int) float64 {
		switch p := pieces[i]; {
		case i == 0, p.cost == 0 && !p.relation:
			return 0
		case p.relation:
			return min(hang, width-p.Width)
		default:
			return min(hang+em, width-p.Width)
		}
	}
	// best[i] is the least cost of the pieces from i on, whose first line ends before ends[i].
	best, ends := make([]float64, len(pieces)+1), make([]int, len(pieces))
	for i := len(pieces) - 1; i >= 0; i-- {
		best[i] = math.Inf(1)
		x := indent(i) - pieces[i].Gap
		for j := i; j < min(len(pieces), i+200); j++ {
			x += pieces[j].Gap + pieces[j].Width
			if x > width && j > i {
				break
			}
			slack := 1 - x/width
			if c := lineCost + pieces[i].cost + 2*slack*slack + best[j+1]; c <= best[i] {
				best[i], ends[i] = c, j+1
			}
		}
	}
	var lines []*Box
	for i := 0; i < len(pieces); i = ends[i] {
		b := &Box{Width: indent(i) - pieces[i].Gap}
		for _, p := range pieces[i:ends[i]] {
			b.Width += p.Gap
			b.add(p.Box)
		}
		lines = append(lines, b)
	}
	return lines
}

// loosen rewrites the items that are far too wide in forms that can be broken.
func loosen(row []*node, st style, width float64) []*node {
	var out []*node
	for _, n := range row {
		if n.kind < textNode || n.kind == spaceNode || n.kind == fenceNode {
			out = append(out, n)
			continue
		}
		whole := set([]*node{n}, st)
		if n.kind == matrixNode {
			out = append(out, splitColumns(n, whole.Width, max(width/2, width-5*st.em()))...) // which leaves room for the names of its rows
			continue
		}
		if whole.Width*leastScale <= width {
			out = append(out, n)
			continue
		}
		switch n.kind {
		case textNode:
			out = append(out, words(n)...)
		case groupNode, boxedNode:
			out = append(out, loosen(n.body, st, width)...)
		case fencedNode:
			out = append(out, unfenced(n.left, n.body, n.right, st, width)...)
		case fractionNode:
			out = append(out, loosenFraction(n, st, width)...)
		case rootNode:
			degree := n.upper
			if degree == nil {
				degree = []*node{{kind: numberNode, text: "2"}}
			}
			power := &node{kind: scriptsNode, upper: append([]*node{{kind: numberNode, text: "1/"}}, degree...)}
			out = append(out, onLast(power, unfenced("(", n.body, ")", st, width))...)
		case scriptsNode:
			out = append(out, onLast(n, loosen(n.body, st, width))...)
		default:
			out = append(out, n)
		}
	}
	return out
}

// words cuts text at its spaces, each of which becomes a place to break.
func words(n *node) []*node {
	var out []*node
	start := 0
	for i, c := range n.text {
		if c == ' ' {
			out = append(out, &node{kind: textNode, class: punctuation, face: n.face, text: n.text[start:i]})
			start = i + 1
		}
	}
	return append(out, &node{kind: textNode, face: n.face, text: n.text[start:]})
}

// onLast moves the scripts of n to the last item of a row.
func onLast(n *node, row []*node) []*node {
	if len(row) == 0 {
		return []*node{n}
	}
	last, moved := len(row)-1, *n
	moved.body, moved.class = []*node{row[last]}, row[last].class
	row[last] = &moved
	return row
}

func unfenced(left string, body []*node, right string, st style, width float64) []*node {
	inner := loosen(body, st, width)
	b := set(inner, st)
	reach := int(item{height: b.Height, depth: b.Depth}.reach(st) / st.em() * quad)
	return slices.Concat(
		[]*node{{kind: fenceNode, class: opening, text: left, width: reach}},
		inner,
		[]*node{{kind: fenceNode, class: closing, text: right, width: reach}})
}

// loosenFraction writes a/b as 1/b × [a] if b fits, or else as [a] ÷ [b].
func loosenFraction(n *node, st style, width float64) []*node {
	above := unfenced("[", n.body, "]", st, width)
	if set(n.lower, st).Width < width {
		return append([]*node{{kind: fractionNode, body: []*node{{kind: numberNode, text: "1"}}, lower: n.lower}, {class: binary, text: "×"}}, above...)
	}
	if len(n.body) == 1 && n.body[0].kind < textNode {
		above = n.body
	}
	return slices.Concat(above, []*node{{class: binary, text: "÷"}}, unfenced("[", n.lower, "]", st, width))
}

// splitColumns cuts a matrix into parts of about equal width, joined by dots.
func splitColumns(n *node, whole, limit float64) []*node {
	if whole <= limit {
		return []*node{n}
	}
	columns := len(n.cells[0])
	parts := min(columns, int(math.Ceil(whole/(0.8*limit))))
	dots := &node{text: "⋯"}
	var out []*node
	for k := range parts {
		part := &node{kind: matrixNode, text: n.text, struts: n.struts}
		for _, line := range n.cells {
			cells := slices.Clone(line[k*columns/parts : (k+1)*columns/parts])
			if k > 0 {
				cells = slices.Insert(cells, 0, []*node{dots})
			}
			if k < parts-1 {
				cells = append(cells, []*node{dots})
			}
			part.cells = append(part.cells, cells)
		}
		if k > 0 {
			out = append(out, &node{kind: spaceNode, width: quad})
		}
		out = append(out, part)
	}
	out[0].left, out[len(out)-1].right = n.left, n.right
	return out
}
