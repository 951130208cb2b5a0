package typeset

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/gusset/gusset/internal/lang"
)

// Unicode writes a formula on one line of plain text, such as √2·PL/(EA).
func Unicode(m lang.Math, l lang.Language) string {
	return strings.TrimSpace(plainRow(parse(m, l), false))
}

// UnicodeRich writes text and mathematics as plain text.
func UnicodeRich(text lang.Rich, l lang.Language) string {
	var b strings.Builder
	for _, s := range text {
		if s.Math {
			b.WriteString(Unicode(lang.Math(s.Text), l))
		} else {
			b.WriteString(Clean(s.Text))
		}
	}
	return b.String()
}

// UnicodeLines writes a formula for a terminal, with its matrices as aligned rows. It is
// broken before relations and signs where it would pass that many columns.
func UnicodeLines(m lang.Math, l lang.Language, columns int) []string {
	row := parse(m, l)
	if len(row) == 1 && row[0].kind == boxedNode {
		row = row[0].body
	}
	var lines []string
	block := []string{""}
	for _, chunk := range plainChunks(row, columns) {
		if filled := Columns(block[0]); filled > 12 && filled+Columns(chunk[0]) > columns {
			lines, block = append(lines, block...), []string{"   "}
		}
		block = beside(block, chunk)
	}
	lines = append(lines, block...)
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return lines
}

// Columns returns the number of terminal columns that s takes.
func Columns(s string) int {
	n := 0
	for _, r := range s {
		switch {
		case r < 0x300:
			n++
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// plainChunks writes a row as blocks of lines, between which it may be broken.
func plainChunks(row []*node, columns int) [][]string {
	chunks := [][]string{{""}}
	for i, text := range plainItems(row, false) {
		n := row[i]
		if n.class == relation || n.class == binary && n.isSign() || n.kind == spaceNode && n.width >= quad {
			chunks = append(chunks, []string{""})
		}
		block := []string{text}
		if n.kind == matrixNode && len(n.cells) > 1 {
			block = beside([]string{text[:len(text)-len(strings.TrimLeft(text, " "))]}, plainMatrix(n))
		} else if Columns(text) > columns/2 { // a long fraction or bracket breaks at its own signs
			parts := strings.Split(strings.NewReplacer(" + ", "\n + ", " - ", "\n - ").Replace(text), "\n")
			for _, part := range parts[:len(parts)-1] {
				chunks[len(chunks)-1] = beside(chunks[len(chunks)-1], []string{part})
				chunks = append(chunks, []string{""})
			}
			block = parts[len(parts)-1:]
		}
		chunks[len(chunks)-1] = beside(chunks[len(chunks)-1], block)
	}
	return chunks
}

// beside joins two blocks of lines, each of one width, centred on each other.
func beside(a, b []string) []string {
	out := make([]string, max(len(a), len(b)))
	for _, block := range [][]string{a, b} {
		top := (len(out)-1)/2 - (len(block)-1)/2
		for i := range out {
			if i >= top && i < top+len(block) {
				out[i] += block[i-top]
			} else {
				out[i] += strings.Repeat(" ", Columns(block[0]))
			}
		}
	}
	return out
}

func plainMatrix(n *node) []string {
	lines := make([]string, len(n.cells))
	for j := range n.cells[0] {
		texts, widest := make([]string, len(lines)), 0
		for i := range lines {
			texts[i] = plainRow(n.cells[i][j], false)
			widest = max(widest, Columns(texts[i]))
		}
		for i, text := range texts {
			if pad := strings.Repeat(" ", widest-Columns(text)); n.text == "cases" {
				lines[i] += " " + text + pad + " "
			} else {
				lines[i] += " " + pad + text + " "
			}
		}
	}
	for i := range lines {
		lines[i] = tallSign(n.left, i, len(lines)) + lines[i] + tallSign(n.right, i, len(lines))
	}
	return lines
}

// tallSign returns line i of a delimiter that is n lines high.
func tallSign(sign string, i, n int) string {
	parts := []rune(map[string]string{"[": "⎡⎢⎢⎣", "]": "⎤⎥⎥⎦", "(": "⎛⎜⎜⎝", ")": "⎞⎟⎟⎠", "{": "⎧⎪⎨⎩", "}": "⎫⎪⎬⎭"}[sign])
	switch {
	case len(parts) == 0:
		return sign
	case i == 0:
		return string(parts[0])
	case i == n-1:
		return string(parts[3])
	case i == (n-1)/2:
		return string(parts[2])
	}
	return string(parts[1])
}

func plainRow(row []*node, tight bool) string { return strings.Join(plainItems(row, tight), "") }

// plainItems writes each item of a row, with the spaces and dots that keep it apart from its
// neighbours. A tight row, such as a script, has no spaces around its operators.
func plainItems(row []*node, tight bool) []string {
	texts := make([]string, len(row))
	var before *node
	spaced := false
	for i, n := range row {
		if n.kind == spaceNode {
			if n.width >= quad {
				texts[i], before = "   ", nil
			}
			spaced = spaced || n.width > 0 && n.width < quad
			continue
		}
		text := plainNode(n)
		if n.kind == fractionNode && (before != nil && (before.class == function || before.text == "/") || factorFollows(row[i+1:])) {
			text = "(" + text + ")"
		}
		texts[i] = plainJoint(before, n, spaced, tight) + text
		before, spaced = n, false
	}
	return texts
}

// factorFollows reports whether a row starts with something that multiplies what precedes it.
func factorFollows(row []*node) bool {
	for _, n := range row {
		if n.kind != spaceNode {
			return n.isFactor() && n.kind != matrixNode
		}
		if n.width >= quad {
			break
		}
	}
	return false
}

func (n *node) isFactor() bool {
	n = n.nucleus()
	switch n.kind {
	case textNode:
		return false
	case charNode:
		r, _ := utf8.DecodeRuneInString(n.text)
		return unicode.IsLetter(r) || r == '∂' || n.class == opening || n.class == function
	}
	return true
}

func plainJoint(a, b *node, spaced, tight bool) string {
	isDot := func(n *node) bool { return n.class == binary && n.text == "·" }
	switch {
	case a == nil:
		return ""
	case isDot(a), isDot(b), b.class == punctuation && !spaced:
		return ""
	case a.class == relation, b.class == relation, a.class == binary, b.class == binary, a.class == punctuation:
		if tight {
			return ""
		}
		return " "
	case a.class == function && a.kind != scriptsNode && (b.class == opening || b.kind == fencedNode):
		return ""
	case a.class == function, a.kind == matrixNode && b.isFactor(), b.kind == matrixNode && a.isFactor():
		return " "
	case (a.isFactor() && a.class != opening || a.class == closing) && b.isFactor() && needsDot(a, b) && !(tight && a.kind == charNode && b.kind == numberNode):
		return "·"
	case spaced:
		return " "
	}
	return ""
}

// needsDot reports whether two factors would be misread if they touched.
func needsDot(a, b *node) bool {
	if a.kind == scriptsNode && b.class != opening {
		_, lowered := shifted(plainRow(a.lower, true), subscripts)
		_, raised := shifted(plainRow(a.upper, true), superscripts)
		if !lowered || !raised {
			return true
		}
	}
	return a.kind == rootNode || a.kind == fractionNode || b.kind == fractionNode || b.class == function ||
		b.nucleus().kind == numberNode && a.kind != numberNode
}

func plainNode(n *node) string {
	switch n.kind {
	case charNode:
		if n.text == "−" {
			return "-" // which can be pasted into a calculator
		}
	case groupNode, boxedNode:
		return plainRow(n.body, false)
	case fractionNode:
		above := plainRow(n.body, false)
		if slices.ContainsFunc(n.body, func(n *node) bool { return n.class == binary && n.isSign() || n.kind == fractionNode }) {
			above = "(" + above + ")"
		}
		return above + "/" + plainOperand(n.lower)
	case rootNode:
		index, _ := shifted(plainRow(n.upper, true), superscripts)
		return index + "√" + plainOperand(n.body)
	case scriptsNode:
		return plainScripts(n)
	case fencedNode:
		return n.left + plainRow(n.body, false) + n.right
	case accentNode:
		_, mark := accentMarks(n.text)
		return norm.NFC.String(plainRow(n.body, false) + mark)
	case matrixNode:
		lines := make([]string, len(n.cells))
		for i, line := range n.cells {
			cells := make([]string, len(line))
			for j, cell := range line {
				cells[j] = plainRow(cell, false)
			}
			lines[i] = strings.Join(cells, "  ")
		}
		return n.left + strings.Join(lines, "; ") + n.right
	}
	return n.text
}

// plainOperand writes a row in parentheses, unless it is a single item.
func plainOperand(row []*node) string {
	for len(row) == 1 && row[0].kind == groupNode {
		row = row[0].body
	}
	text := plainRow(row, false)
	if len(row) == 1 && row[0].kind != fractionNode || len(row) == 2 && row[0].text == "∂" {
		return text
	}
	return "(" + text + ")"
}

const (
	subscripts   = "0₀1₁2₂3₃4₄5₅6₆7₇8₈9₉"
	superscripts = "0⁰1¹2²3³4⁴5⁵6⁶7⁷8⁸9⁹-⁻+⁺(⁽)⁾nⁿeᵉTᵀ⊤ᵀ′′∗*"
)

// shifted writes text in the raised or lowered characters that follow its own in pairs. If
// one is lacking, it returns the text as it is.
func shifted(text, pairs string) (string, bool) {
	var b strings.Builder
	table := []rune(pairs)
	for _, r := range text {
		i := slices.Index(table, r)
		if i < 0 || i%2 == 1 {
			return text, false
		}
		b.WriteRune(table[i+1])
	}
	return b.String(), true
}

func plainScripts(n *node) string {
	base := plainRow(n.body, false)
	if k := n.nucleus().kind; k == fractionNode || k == rootNode {
		base = "(" + base + ")"
	}
	lower, lowered := shifted(plainRow(n.lower, true), subscripts)
	if !lowered {
		if strings.ContainsAny(lower, " +-=/") {
			lower = "(" + lower + ")"
		}
		lower = "_" + lower
	}
	upper, raised := shifted(plainRow(n.upper, true), superscripts)
	if !raised {
		if utf8.RuneCountInString(upper) > 1 && !(upper[0] == '(' && strings.IndexByte(upper, ')') == len(upper)-1) {
			upper = "(" + upper + ")"
		}
		upper = "^" + upper
	}
	return base + strings.Repeat("′", int(n.primes)) + lower + upper
}
