package typeset

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// Dialect is a program that reads TeX.
type Dialect uint8

// The dialects. They differ in what may stand inside \text.
const (
	PDFLaTeX Dialect = iota
	MathJax
)

// Stretch is a part of a formula that a line may not be broken in.
type Stretch struct {
	TeX   string
	Width float64 // in ems, as displayed in this package's fonts
	Apart bool    // it starts with a relation, or after a wide space
}

// Write is LaTeX for this dialect.
func (d Dialect) Write(m lang.Math, l lang.Language) string { return d.row(parse(m, l)) }

// Stretches writes a displayed formula, cut wherever it may be broken.
func (d Dialect) Stretches(m lang.Math, l lang.Language) []Stretch {
	row := parse(m, l)
	var stretches []Stretch
	start, nesting, apart := 0, 0, false
	flush := func(end int) {
		width := set(slices.Clone(row[start:end]), style{1, displayed}).Width
		stretches, start = append(stretches, Stretch{d.row(row[start:end]), width, apart}), end
	}
	for i, n := range row {
		if i > 0 && nesting <= 0 && n.kind != spaceNode {
			before := row[i-1]
			wide := before.kind == spaceNode && before.width >= quad
			operand := before.class != relation && before.class != binary && before.class != punctuation && before.kind != spaceNode
			if wide || n.class == relation || operand && n.isSign() || before.kind == matrixNode && n.kind == matrixNode {
				flush(i)
				apart = wide || n.class == relation
			}
		}
		if n.class == opening {
			nesting++
		} else if n.class == closing {
			nesting--
		}
	}
	flush(len(row))
	return stretches
}

func (d Dialect) row(row []*node) string {
	if d == MathJax {
		row = forMathJax(row)
	}
	return latexRow(row)
}

// MathJax runs no command inside \text, and takes any character there.
var mathJaxText = strings.NewReplacer(`\`, "∖", "{", `\{`, "}", `\}`, "$", `\$`, "\n", " ")

func forMathJax(row []*node) []*node {
	row = slices.Clone(row)
	for i, original := range row {
		n := *original
		row[i] = &n
		r, _ := utf8.DecodeRuneInString(n.text)
		_, isSymbol := indexed().byChar[r]
		literal := "{" + mathJaxText.Replace(n.text) + "}"
		switch {
		case n.kind == textNode:
			n.kind, n.text = sourceNode, [...]string{Regular: `\text`, Italic: `\textit`, Bold: `\textbf`}[n.face]+literal
		case n.kind == charNode && !isSymbol && r != '−' && r != '°' && (r >= utf8.RuneSelf || strings.ContainsRune("^`\"", r)):
			n.kind, n.text = sourceNode, `\text`+literal
		}
		n.body, n.lower, n.upper, n.cells = forMathJax(n.body), forMathJax(n.lower), forMathJax(n.upper), slices.Clone(n.cells)
		for j, line := range n.cells {
			n.cells[j] = make([][]*node, len(line))
			for k, cell := range line {
				n.cells[j][k] = forMathJax(cell)
			}
		}
	}
	return row
}
