package typeset

import "strings"

// fenced = "\left" delimiter row "\right" delimiter .
func (p *parser) fenced() *node {
	n := &node{kind: fencedNode, left: p.delimiter()}
	p.fences++
	n.body = p.row()
	p.fences--
	if p.nextCommand() == "right" {
		p.accept(`\right`)
		n.right = p.delimiter()
	}
	return n
}

// delimiter = "(" | ")" | "[" | "]" | "\{" | "\}" | "|" | "." . The last stands for none.
func (p *parser) delimiter() string {
	if p.accept(".") || p.rest == "" {
		return ""
	}
	if strings.Contains("()[]|", p.rest[:1]) {
		return p.take(1)
	}
	command := p.nextCommand()
	if s := indexed().byCommand[command]; strings.ContainsRune("{}|‖⟨⟩", s.char) {
		p.take(1 + len(command))
		return string(s.char)
	}
	return ""
}

// matrix = "\begin{" name "}" row { ( "&" | "\\" ) row } "\end{" name "}" .
func (p *parser) matrix() *node {
	name := p.literal()
	left, right, known := environmentFences(name)
	if !known {
		return &node{kind: textNode, text: `\begin{` + name + "}"}
	}
	n := &node{kind: matrixNode, text: name, left: left, right: right}
	p.matrices++
	var line [][]*node
	columns := 1
	for more := true; more; {
		line = append(line, p.row())
		if p.accept("&") {
			continue
		}
		more = p.accept(`\\`)
		if trailing := !more && len(line) == 1 && line[0] == nil && n.cells != nil; !trailing {
			n.cells, columns = append(n.cells, line), max(columns, len(line))
		}
		line = nil
	}
	p.matrices--
	if p.nextCommand() == "end" {
		p.accept(`\end`)
		p.literal()
	}
	p.cells += columns * len(n.cells)
	if p.cells > maxCells {
		return &node{text: "…"}
	}
	for i, line := range n.cells {
		n.cells[i] = append(line, make([][]*node, columns-len(line))...)
	}
	return n
}
