package typeset

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// LaTeX writes a formula anew from its tree, without the dollars around it, so that it holds
// only commands known here and its braces balance, whatever the source was. It needs amsmath,
// amssymb and the T1 encoding, and MaxMatrixCols as high as its widest matrix.
func LaTeX(m lang.Math, l lang.Language) string { return latexRow(parse(m, l)) }

// LaTeXText escapes literal text. A character that pdflatex cannot set becomes a question mark.
func LaTeXText(text string) string {
	var b strings.Builder
	for _, r := range Clean(text) {
		s, isSymbol := indexed().byChar[r]
		switch {
		case strings.ContainsRune(`#$%&_{}`, r):
			b.WriteString(`\` + string(r))
		case r == '\\':
			b.WriteString(`\textbackslash{}`)
		case r == '^':
			b.WriteString(`\textasciicircum{}`)
		case r == '~':
			b.WriteString(`\textasciitilde{}`)
		case strings.ContainsRune("[]<>`\"", r): // optional arguments, ligatures and shorthands
			b.WriteString("{" + string(r) + "}")
		case r == '\n':
			b.WriteByte(' ')
		case r == noBreak:
			b.WriteByte('~')
		case r == narrowNoBreak:
			b.WriteString(`\,`)
		case r == '−':
			b.WriteString(`\ensuremath{-}`)
		case r == '√':
			b.WriteString(`\ensuremath{\surd}`)
		case r == '′':
			b.WriteString(`\ensuremath{'}`)
		case r < 0x17F && !strings.ContainsRune("ĦħĸĿŀŉŦŧ", r), strings.ContainsRune("‘’“”–—…•€", r):
			b.WriteRune(r)
		case isSymbol:
			b.WriteString(`\ensuremath{\` + s.command + "}")
		default:
			b.WriteByte('?')
		}
	}
	return b.String()
}

func latexRow(row []*node) string {
	var b strings.Builder
	for i := 0; i < len(row); i++ {
		n := row[i]
		text := latexNode(n)
		if n.isUprightLetter() { // a unit reads better as one word
			for text = n.text; i+1 < len(row) && row[i+1].isUprightLetter(); i++ {
				text += row[i+1].text
			}
			text = `\mathrm{` + text + "}"
		}
		if b.Len() > 0 && (n.class == relation || n.class == binary || row[i-1].class == relation || row[i-1].class == binary ||
			text != "" && isLetter(text[0]) && endsInCommand(b.String())) {
			b.WriteByte(' ')
		}
		b.WriteString(text)
	}
	return b.String()
}

func (n *node) isUprightLetter() bool {
	return n.kind == charNode && n.face == Regular && isLetter(n.text[0])
}

func endsInCommand(s string) bool {
	i := len(s)
	for i > 0 && isLetter(s[i-1]) {
		i--
	}
	return 0 < i && i < len(s) && s[i-1] == '\\'
}

func braced(row []*node) string { return "{" + latexRow(row) + "}" }

func latexNode(n *node) string {
	switch n.kind {
	case sourceNode:
		return n.text
	case charNode:
		return latexChar(n)
	case numberNode:
		text := strings.Replace(n.text, ",", "{,}", 1)
		if n.face == Bold {
			return `\mathbf{` + text + "}"
		}
		return text
	case nameNode:
		if slices.Contains(functionNames, n.text) {
			return `\` + n.text
		}
		return `\operatorname{\text{` + LaTeXText(n.text) + "}}"
	case textNode:
		return [...]string{Regular: `\text{`, Italic: `\textit{`, Bold: `\textbf{`}[n.face] + LaTeXText(n.text) + "}"
	case spaceNode:
		for _, command := range []string{"!", ",", ":", ";", "quad"} {
			if spaceWidth(command) == n.width {
				return `\` + command
			}
		}
		return `\qquad`
	case fractionNode:
		return `\frac` + braced(n.body) + braced(n.lower)
	case rootNode:
		if n.upper != nil {
			return `\sqrt[` + braced(n.upper) + "]" + braced(n.body)
		}
		return `\sqrt` + braced(n.body)
	case scriptsNode:
		return latexScripts(n)
	case fencedNode:
		return `\left` + latexDelimiter(n.left) + latexRow(n.body) + `\right` + latexDelimiter(n.right)
	case accentNode:
		return `\` + n.text + braced(n.body)
	case boxedNode:
		return `\boxed` + braced(n.body)
	case matrixNode:
		return latexMatrix(n)
	}
	return braced(n.body)
}

func latexChar(n *node) string {
	r, _ := utf8.DecodeRuneInString(n.text)
	text := n.text
	switch s, isSymbol := indexed().byChar[r]; {
	case r == '−':
		return "-"
	case r == '°':
		return `{}^{\circ}`
	case r == '|':
	case isSymbol:
		text = `\` + s.command
	case r >= utf8.RuneSelf || strings.ContainsRune("^`\"", r):
		return `\text{` + LaTeXText(text) + "}"
	}
	switch {
	case n.face == Bold && r < utf8.RuneSelf:
		return `\mathbf{` + text + "}"
	case n.face&Bold != 0:
		return `\boldsymbol{` + text + "}"
	}
	return text
}

func latexScripts(n *node) string {
	text := latexRow(n.body)
	if nucleus := n.nucleus(); n.body == nil || nucleus.text == "°" || nucleus.kind == spaceNode {
		text = "{" + text + "}"
	}
	if n.lower != nil {
		text += "_" + braced(n.lower)
	}
	text += strings.Repeat("'", int(n.primes))
	if n.upper != nil {
		text += "^" + braced(n.upper)
	}
	return text
}

func latexDelimiter(sign string) string {
	switch sign {
	case "":
		return "."
	case "(", ")", "[", "]", "|":
		return sign
	}
	r, _ := utf8.DecodeRuneInString(sign)
	return `\` + indexed().byChar[r].command + " "
}

func latexMatrix(n *node) string {
	lines := make([]string, len(n.cells))
	for i, line := range n.cells {
		cells := make([]string, len(line))
		for j, cell := range line {
			cells[j] = latexRow(cell)
		}
		separator := " & "
		if n.text == "cases" && len(cells) > 2 { // it has only two columns
			separator = ` \quad `
		}
		lines[i] = strings.Join(cells, separator)
		if strings.HasPrefix(lines[i], "[") {
			lines[i] = "{}" + lines[i]
		}
	}
	return fmt.Sprintf(`\begin{%s} %s \end{%[1]s}`, n.text, strings.Join(lines, ` \\ `))
}
