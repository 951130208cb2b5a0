package typeset

import (
	"unicode/utf8"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// Measure sets a formula on one line, with fractions at full size. Results are cached.
func Measure(m lang.Math, size float64, l lang.Language) *Box {
	return measure(formula{m, l, style{size, displayed}})
}

// Inline is like Measure, with the smaller fractions that suit running text.
func Inline(m lang.Math, size float64, l lang.Language) *Box {
	return measure(formula{m, l, style{size, inline}})
}

type formula struct {
	source   lang.Math
	language lang.Language
	style    style
}

var measured = memo.Cache[formula, *Box]{
	Budget: 2 << 20,
	Weigh:  func(_ formula, b *Box) int { return 250 + 80*len(b.Runs) + 600*len(b.Outlines) },
}

func measure(f formula) *Box {
	return measured.Get(f, func() *Box { return set(alignRows(parse(f.source, f.language), f.style), f.style) })
}

// level says how deep in fractions and scripts an item is, which settles its size.
type level uint8

const (
	displayed level = iota
	inline
	inFraction // within a fraction of running text
	inScript
	inSecondScript
)

type style struct {
	base  float64
	level level
}

func (s style) em() float64 { return s.base * [...]float64{1, 1, 0.8, 0.7, 0.56}[s.level] }

// axis is the height on which fraction bars, operators and brackets are centred.
func (s style) axis() float64 { return 0.26 * s.em() }

func (s style) thickness() float64 { return 0.046 * s.em() }

func (s style) script() style {
	return style{s.base, min(max(s.level+1, inScript), inSecondScript)}
}

// setter draws a formula in one box. Each item is drawn at the origin and then moved.
type setter struct{ Box }

// mark is a place in the lists of a setter's box.
type mark struct{ runs, rules, outlines int }

// item is a stretch of what a setter has drawn.
type item struct {
	from, to             mark
	width, height, depth float64
	slant                float64 // the part of the width that a subscript may tuck under
}

func set(row []*node, st style) *Box {
	var s setter
	s.Runs = make([]Run, 0, len(row)+len(row)/2)
	all := s.row(row, st)
	s.Width, s.Height, s.Depth = all.width, all.height, all.depth
	return &s.Box
}

func (s *setter) here() mark { return mark{len(s.Runs), len(s.Rules), len(s.Outlines)} }

func (s *setter) begin() item { return item{from: s.here()} }

func (s *setter) end(it item) item {
	it.to = s.here()
	return it
}

// place moves a part by x, y and counts it in the height and depth of the whole.
func (s *setter) place(whole *item, part item, x, y float64) {
	whole.height, whole.depth = max(whole.height, part.height-y), max(whole.depth, part.depth+y)
	for i := part.from.runs; i < part.to.runs; i++ {
		s.Runs[i].X, s.Runs[i].Y = s.Runs[i].X+x, s.Runs[i].Y+y
	}
	for i := part.from.rules; i < part.to.rules; i++ {
		s.Rules[i].X, s.Rules[i].Y = s.Rules[i].X+x, s.Rules[i].Y+y
	}
	for _, o := range s.Outlines[part.from.outlines:part.to.outlines] {
		o.transform(1, 1, x, y)
	}
}

// append places a part at the right end of the whole.
func (s *setter) append(whole *item, part item) {
	s.place(whole, part, whole.width, 0)
	whole.width, whole.slant = whole.width+part.width, part.slant
}

func (s *setter) rule(whole *item, x, y, width, height float64) {
	s.Rules = append(s.Rules, Rule{x, y, width, height})
	whole.height, whole.depth = max(whole.height, -y), max(whole.depth, y+height)
}

func (s *setter) row(row []*node, st style) item {
	whole := s.begin()
	var previous *node
	for _, n := range row {
		if n.kind == spaceNode {
			whole.width += float64(n.width) / quad * st.em()
			continue
		}
		whole.width += gap(previous, n, st)
		s.append(&whole, s.node(n, st))
		previous = n
	}
	return s.end(whole)
}

// gap returns the space between two neighbours, after TeX's rules.
func gap(a, b *node, st style) float64 {
	if a == nil {
		return 0
	}
	eighteenths := 0.0
	switch {
	case a.class == function && b.class == ordinary && (b.nucleus().kind != fencedNode || b.nucleus().left == "|"),
		b.class == function && a.class != opening && a.class != binary && a.class != relation && !a.isSign():
		eighteenths = 3
	case st.level >= inScript, a.class == relation && b.class == relation, b.class == punctuation:
	case a.class == relation, b.class == relation:
		eighteenths = 5
	case a.text == "·" && a.class == binary, b.text == "·" && b.class == binary:
		eighteenths = 2
	case a.class == binary, b.class == binary:
		eighteenths = 4
	case a.class == punctuation:
		eighteenths = 3
	case a.class != opening && b.class != closing && (a.kind == matrixNode || b.kind == matrixNode):
		eighteenths = 2
	}
	return eighteenths / quad * st.em()
}

// nucleus returns the item that carries n's scripts, or n.
func (n *node) nucleus() *node {
	if n.kind == scriptsNode && n.body != nil {
		return n.body[0]
	}
	return n
}

func (n *node) isSign() bool {
	return n.kind == charNode && (n.text == "−" || n.text == "+" || n.text == "±" || n.text == "∓")
}

func (s *setter) node(n *node, st style) item {
	switch n.kind {
	case charNode:
		return s.char(n, st)
	case numberNode, nameNode, textNode:
		return s.text(n.text, n.face, st.em())
	case fractionNode:
		return s.fraction(n, st)
	case rootNode:
		return s.root(n, st)
	case scriptsNode:
		return s.scripts(n, st)
	case fencedNode:
		return s.fenced(s.row(n.body, st), n, st)
	case fenceNode:
		return s.delimiter(n.text, float64(n.width)/quad*st.em(), st)
	case accentNode:
		return s.accent(n, st)
	case boxedNode:
		return s.boxed(n, st)
	case matrixNode:
		return s.fenced(s.matrix(n, st), n, st)
	}
	return s.row(n.body, st)
}

func (s *setter) text(text string, face Face, size float64) item {
	it := s.begin()
	s.Width, s.Height, s.Depth = 0, 0, 0
	s.write(text, face, size)
	it.width, it.height, it.depth = s.Width, s.Height, s.Depth
	return s.end(it)
}

func (s *setter) char(n *node, st style) item {
	r, _ := utf8.DecodeRuneInString(n.text)
	face, g := n.face.covering(r)
	if g.id == 0 || r == nonJoiner {
		return s.text(n.text, n.face, st.em())
	}
	size, x, y := st.em(), 0.0, 0.0
	switch {
	case r == '∫':
		return s.integral(st)
	case n.class == function && st.level == displayed:
		size *= 1.45
	case face == Fallback:
		size *= 0.85 // it is drawn larger than the main faces
	}
	if n.class == function || n.isSign() || (n.class == binary || n.class == relation) && r != ':' || r == '⋯' {
		y = (g.height-g.depth)/2*size - st.axis()
	}
	it := s.begin()
	it.width, it.height, it.depth = g.advance*size, g.height*size-y, g.depth*size+y
	if face&Italic != 0 { // keep slanted letters clear of their neighbours
		x = max(0, 0.005-g.left) * size
		it.slant = (max(0, g.right-g.advance) + 0.012) * size
		it.width += x + it.slant
	}
	s.Runs = append(s.Runs, Run{x, y, size, face, n.text})
	return s.end(it)
}

func (s *setter) fraction(n *node, st style) item {
	whole, em, bar := s.begin(), st.em(), st.thickness()
	inner := style{st.base, min(st.level+1, inSecondScript)}
	above, below := s.row(n.body, inner), s.row(n.lower, inner)
	rise, drop, clear := 0.42*em, 0.42*em, 0.08*em
	if st.level == displayed {
		rise, drop, clear = 0.6*em, 0.64*em, 0.13*em
	}
	rise = max(rise, st.axis()+bar/2+clear+above.depth)
	drop = max(drop, below.height+clear+bar/2-st.axis())
	side, length := 0.1*em, max(above.width, below.width)+0.12*em
	whole.width = length + 2*side
	s.place(&whole, above, (whole.width-above.width)/2, -rise)
	s.place(&whole, below, (whole.width-below.width)/2, drop)
	s.rule(&whole, side, -st.axis()-bar/2, length, bar)
	return s.end(whole)
}

func (s *setter) scripts(n *node, st style) item {
	whole, em := s.begin(), st.em()
	base := s.row(n.body, st)
	s.append(&whole, base)
	lower, upper := s.row(n.lower, st.script()), s.row(n.upper, st.script())
	nucleus := n.nucleus()
	if st.level == displayed && (nucleus.text == "∑" || nucleus.text == "∏") {
		whole.width = max(base.width, lower.width, upper.width)
		s.place(&whole, base, (whole.width-base.width)/2, 0)
		s.place(&whole, lower, (whole.width-lower.width)/2, base.depth+0.14*em+lower.height)
		s.place(&whole, upper, (whole.width-upper.width)/2, -base.height-0.14*em-upper.depth)
		return s.end(whole)
	}
	rise, drop := max(0.38*em, upper.depth+0.12*em), max(0.18*em, lower.height-0.37*em)
	if nucleus.kind > textNode || nucleus.text == "∫" {
		rise, drop = max(rise, base.height-0.36*em), max(drop, base.depth-0.04*em)
	}
	if n.lower != nil && n.upper != nil {
		drop = max(drop, 0.25*em)
		if lack := 0.14*em - (rise - upper.depth + drop - lower.height); lack > 0 {
			rise, drop = rise+lack/2, drop+lack/2
		}
	}
	for range n.primes {
		prime := s.text("′", Regular, 1.1*em)
		s.place(&whole, prime, whole.width+0.02*em, 0)
		whole.width += prime.width
	}
	if n.upper != nil {
		s.place(&whole, upper, whole.width+0.02*em, -rise)
		whole.width += 0.02*em + upper.width
	}
	if n.lower != nil {
		s.place(&whole, lower, base.width-base.slant, drop)
		whole.width = max(whole.width, base.width-base.slant+lower.width)
	}
	whole.width, whole.slant = whole.width+0.04*em, 0
	return s.end(whole)
}

func (s *setter) accent(n *node, st style) item {
	whole, em := s.begin(), st.em()
	body := s.row(n.body, st)
	s.append(&whole, body)
	centre, bottom := body.width/2, body.height+0.09*em
	if body.slant > 0 {
		centre += 0.15*body.height - body.slant/2
	}
	mark, _ := accentMarks(n.text)
	if mark == "¯" {
		length := max(0.35*em, body.width-0.15*em)
		s.rule(&whole, centre-length/2, -bottom-st.thickness(), length, st.thickness())
		return s.end(whole)
	}
	if mark == "→" {
		em *= 0.55
	}
	r, _ := utf8.DecodeRuneInString(mark)
	_, g := Regular.covering(r)
	s.place(&whole, s.text(mark, Regular, em), centre-(g.left+g.right)/2*em, -bottom-g.depth*em)
	return s.end(whole)
}

func (s *setter) boxed(n *node, st style) item {
	whole, pad, line := s.begin(), 0.32*st.em(), st.thickness()
	body := s.row(n.body, st)
	s.place(&whole, body, pad, 0)
	whole.width = body.width + 2*pad
	top, bottom := -max(body.height, 0.68*st.em())-pad, body.depth+pad
	s.rule(&whole, 0, top, whole.width, line)
	s.rule(&whole, 0, bottom-line, whole.width, line)
	s.rule(&whole, 0, top, line, bottom-top)
	s.rule(&whole, whole.width-line, top, line, bottom-top)
	return s.end(whole)
}
