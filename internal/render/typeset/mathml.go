package typeset

import (
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// MathML writes a formula for running text: one math element or, since browsers do not wrap
// them, several if it is long. It has no style attribute; what browsers do not draw by
// themselves has the class "bold", "boxed" or "cases".
func MathML(m lang.Math, l lang.Language) string { return stretches(parse(m, l), "", 8) }

// DisplayMathML is like MathML, with fractions at full size.
func DisplayMathML(m lang.Math, l lang.Language) string {
	return stretches(parse(m, l), ` displaystyle="true"`, 1)
}

// stretches starts a new math element at relations, signs, commas and wide spaces, once the
// last one has the least number of items.
func stretches(row []*node, attributes string, least int) string {
	var w mathWriter
	start, nesting := 0, 0
	flush := func(end int) {
		w.element("math", attributes, func() { w.items(row[start:end]) })
		start = end
	}
	for i, n := range row {
		if i-start >= least && nesting <= 0 {
			if before := row[i-1]; n.class == relation || n.class == binary && n.isSign() || before.class == punctuation || before.width >= quad {
				flush(i)
			}
		}
		if n.class == opening {
			nesting++
		} else if n.class == closing {
			nesting--
		}
	}
	flush(len(row))
	return w.String()
}

type mathWriter struct{ strings.Builder }

func (w *mathWriter) element(name, attributes string, content func()) {
	w.WriteString("<" + name + attributes + ">")
	content()
	w.WriteString("</" + name + ">")
}

func (w *mathWriter) leaf(name, attributes, text string) {
	w.element(name, attributes, func() { w.WriteString(html.EscapeString(text)) })
}

func (w *mathWriter) items(row []*node) {
	var before *node
	for _, n := range row {
		if n.kind != spaceNode {
			if before != nil && before.class != binary && before.class != relation && n.class != binary && n.class != relation &&
				(before.nucleus().kind == nameNode || n.nucleus().kind == nameNode) && gap(before, n, style{base: 1}) > 0 {
				w.node(&node{kind: spaceNode, width: 3})
			}
			before = n
		}
		w.node(n)
	}
}

// rows writes an element whose children are rows.
func (w *mathWriter) rows(name string, rows ...[]*node) {
	w.element(name, "", func() {
		for _, row := range rows {
			w.row(row)
		}
	})
}

func (w *mathWriter) row(row []*node) {
	if len(row) == 1 {
		w.node(row[0])
		return
	}
	w.element("mrow", "", func() { w.items(row) })
}

func (w *mathWriter) node(n *node) {
	weight := ""
	if n.face&Bold != 0 {
		weight = ` class="bold"`
	}
	switch n.kind {
	case charNode:
		w.char(n, weight)
	case numberNode:
		w.leaf("mn", weight, n.text)
	case nameNode:
		w.leaf("mi", ` mathvariant="normal"`, n.text)
	case textNode:
		w.leaf("mtext", weight, strings.ReplaceAll(n.text, " ", string(noBreak)))
	case spaceNode:
		w.leaf("mspace", fmt.Sprintf(` width="%.2fem"`, float64(max(n.width, 0))/quad), "")
	case groupNode:
		w.row(n.body)
	case fractionNode:
		w.rows("mfrac", n.body, n.lower)
	case rootNode:
		if n.upper != nil {
			w.rows("mroot", n.body, n.upper)
		} else {
			w.rows("msqrt", n.body)
		}
	case scriptsNode:
		w.scripts(n)
	case accentNode:
		mark, _ := accentMarks(n.text)
		w.element("mover", ` accent="true"`, func() { w.row(n.body); w.leaf("mo", "", mark) })
	case boxedNode:
		w.element("mrow", ` class="boxed"`, func() { w.items(n.body) })
	case fencedNode:
		w.fenced(n, func() { w.row(n.body) })
	case matrixNode:
		w.fenced(n, func() { w.table(n) })
	}
}

func (w *mathWriter) char(n *node, weight string) {
	r, _ := utf8.DecodeRuneInString(n.text)
	switch {
	case n.face&Italic != 0:
		w.leaf("mi", weight, n.text)
	case n.class == binary && n.isSign():
		w.leaf("mo", ` form="infix"`, n.text)
	case n.isSign():
		w.leaf("mo", ` form="prefix"`, n.text)
	case n.class == opening, n.class == closing:
		w.leaf("mo", ` stretchy="false"`, n.text)
	case n.class == ordinary, unicode.IsLetter(r):
		w.leaf("mi", ` mathvariant="normal"`+weight, n.text)
	default:
		w.leaf("mo", "", n.text)
	}
}

func (w *mathWriter) scripts(n *node) {
	base := n.body
	if n.primes > 0 { // the character is raised already
		base = append(slices.Clip(base), &node{text: strings.Repeat("′", int(n.primes))})
	}
	names := [3]string{"msub", "msup", "msubsup"}
	if text := n.nucleus().text; text == "∑" || text == "∏" {
		names = [3]string{"munder", "mover", "munderover"}
	}
	switch {
	case n.upper == nil && n.lower == nil:
		w.row(base)
	case n.upper == nil:
		w.rows(names[0], base, n.lower)
	case n.lower == nil:
		w.rows(names[1], base, n.upper)
	default:
		w.rows(names[2], base, n.lower, n.upper)
	}
}

func (w *mathWriter) fenced(n *node, content func()) {
	fixed := ` stretchy="false"` // a stretchy bracket is set wide even around a short formula
	if n.kind == matrixNode || slices.ContainsFunc(n.body, func(n *node) bool { return n.nucleus().kind > spaceNode && n.kind != rootNode }) {
		fixed = ""
	}
	w.element("mrow", "", func() {
		if n.left != "" {
			w.leaf("mo", ` form="prefix"`+fixed, n.left)
		}
		content()
		if n.right != "" {
			w.leaf("mo", ` form="postfix"`+fixed, n.right)
		}
	})
}

func (w *mathWriter) table(n *node) {
	attributes := ""
	if n.text == "cases" {
		attributes = ` class="cases" columnalign="left"`
	}
	w.element("mtable", attributes, func() {
		for _, line := range n.cells {
			w.element("mtr", "", func() {
				for _, cell := range line {
					w.rows("mtd", cell)
				}
			})
		}
	})
}
