package typeset

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// Limits on a formula, far above real use. What is longer is cut short with an ellipsis, and
// what is nested deeper stays text.
const (
	maxSource = 1 << 18
	maxDepth  = 40
	maxCells  = 1 << 16 // in a formula's matrices, once their short rows are filled out
)

type kind uint8

const (
	charNode     kind = iota // text is one character
	numberNode               // text has the reader's decimal mark
	nameNode                 // text is a function's name
	textNode                 // text is literal
	spaceNode                // width
	groupNode                // body
	fractionNode             // body over lower
	rootNode                 // of body, with upper as its index
	scriptsNode              // body with lower, upper and primes
	fencedNode               // body between left and right
	accentNode               // body under the accent whose command is text
	boxedNode                // body
	matrixNode               // cells, of the environment named text, between left and right
	fenceNode                // text is a tall delimiter that line breaking parted from its partner
	sourceNode               // text is TeX that is ready to be written
)

// node is an item of a formula.
type node struct {
	kind               kind
	class              class
	face               Face
	primes             uint8
	width              int // in eighteenths of an em
	text               string
	body, lower, upper []*node
	left, right        string
	cells              [][][]*node // by row and column; all rows have the same length
	struts             []strut     // the least size of each row
}

// parser reads a formula. Every method consumes input or returns, and none can fail.
type parser struct {
	rest          string
	comma         bool // decimals have a comma
	depth, cells  int
	upright, bold bool
	// How many of each construct are open, which tells a closer from a stray one.
	groups, fences, matrices int
}

func parse(m lang.Math, l lang.Language) []*node {
	source := string(m)
	if len(source) > maxSource {
		source = source[:maxSource] + "…"
	}
	p := parser{rest: Clean(source), comma: l == lang.French}
	return p.row()
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \n") }

func (p *parser) accept(prefix string) bool {
	p.skipSpace()
	rest, found := strings.CutPrefix(p.rest, prefix)
	p.rest = rest
	return found
}

// nextCommand returns the name of the command that comes next, or "".
func (p *parser) nextCommand() string {
	if len(p.rest) < 2 || p.rest[0] != '\\' {
		return ""
	}
	end := 1
	for end < len(p.rest) && isLetter(p.rest[end]) {
		end++
	}
	if end == 1 {
		_, size := utf8.DecodeRuneInString(p.rest[1:])
		end += size
	}
	return p.rest[1:end]
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

// atCloser reports whether the input ends, or goes on with the end of an open construct.
func (p *parser) atCloser() bool {
	p.skipSpace()
	if p.rest == "" {
		return true
	}
	command := p.nextCommand()
	return p.groups > 0 && p.rest[0] == '}' || p.fences > 0 && command == "right" ||
		p.matrices > 0 && (p.rest[0] == '&' || command == `\` || command == "end")
}

// row = { item scripts } .
func (p *parser) row() []*node {
	var row []*node
	for !p.atCloser() {
		var base *node
		if c := p.rest[0]; c != '^' && c != '_' {
			base = p.item()
			if base == nil {
				continue
			}
		}
		row = append(row, p.scripts(base)...)
	}
	markSigns(row)
	return row
}

// markSigns makes ordinary the binary operators that lack an operand, such as a leading minus.
func markSigns(row []*node) {
	var previous *node
	for _, n := range row {
		if n.kind == spaceNode {
			continue
		}
		if n.class == binary && (previous == nil || previous.class != ordinary && previous.class != closing) {
			n.class = ordinary
		}
		previous = n
	}
	if previous != nil && previous.class == binary {
		previous.class = ordinary
	}
}

// scripts = { "'" | "^" argument | "_" argument } . A raised circle becomes a degree sign.
func (p *parser) scripts(base *node) []*node {
	var s node
	for more := true; more; {
		switch {
		case s.primes < 9 && p.accept("'"):
			s.primes++
		case s.upper == nil && p.accept("^"):
			s.upper = p.argument()
		case s.lower == nil && p.accept("_"):
			s.lower = p.argument()
		default:
			more = false
		}
	}
	out := make([]*node, 0, 2)
	degree := len(s.upper) == 1 && s.upper[0].kind == charNode && s.upper[0].text == "∘"
	if degree {
		s.upper = nil
	}
	if s.primes > 0 || s.upper != nil || s.lower != nil {
		scripted := s
		scripted.kind = scriptsNode
		if base != nil {
			scripted.body, scripted.class = []*node{base}, base.class
		}
		base = &scripted
	}
	if base != nil {
		out = append(out, base)
	}
	if degree {
		out = append(out, &node{text: "°"})
	}
	return out
}

// argument = "{" row "}" | digit | item . It is nil if empty.
func (p *parser) argument() []*node {
	if p.atCloser() {
		return nil
	}
	if isDigit(p.rest[0]) {
		return []*node{p.number(1)}
	}
	switch n := p.item(); {
	case n == nil:
		return nil
	case n.kind == groupNode:
		return n.body
	default:
		return []*node{n}
	}
}

// item = number | "{" row "}" | command | character . It is nil for a command without effect.
func (p *parser) item() *node {
	p.depth++
	if p.depth > maxDepth {
		text := p.rest
		p.rest = ""
		return &node{kind: textNode, text: text}
	}
	defer func() { p.depth-- }()
	if command := p.nextCommand(); command != "" {
		p.rest = p.rest[1+len(command):]
		return p.command(command)
	}
	if isDigit(p.rest[0]) {
		return p.number(numberLength(p.rest, p.comma))
	}
	if p.accept("{") {
		p.groups++
		group := &node{kind: groupNode, body: p.row()}
		p.groups--
		p.accept("}")
		return group
	}
	r, size := utf8.DecodeRuneInString(p.rest)
	if rightToLeft(r) { // such letters join, so they stay together
		size = strings.IndexFunc(p.rest, func(r rune) bool { return !rightToLeft(r) })
		if size < 0 {
			size = len(p.rest)
		}
		return &node{kind: textNode, text: p.take(size)}
	}
	switch text := p.take(size); r {
	case '~', noBreak, narrowNoBreak:
		return &node{kind: spaceNode, width: spaceWidth(" ")}
	case '-':
		return p.char('−', "−")
	case '*':
		return p.char('∗', "∗")
	case '\'':
		return p.char('′', "′")
	default:
		return p.char(r, text)
	}
}

func (p *parser) take(size int) string {
	text := p.rest[:size]
	p.rest = p.rest[size:]
	return text
}

func numberLength(s string, comma bool) int {
	digits := func(from int) int {
		for from < len(s) && isDigit(s[from]) {
			from++
		}
		return from
	}
	end := digits(0)
	if end+1 < len(s) && (s[end] == '.' || comma && s[end] == ',') && isDigit(s[end+1]) {
		return digits(end + 1)
	}
	return end
}

func (p *parser) number(size int) *node {
	text := p.take(size)
	if p.comma {
		text = strings.Replace(text, ".", ",", 1)
	}
	return &node{kind: numberNode, text: text, face: p.weight()}
}

func (p *parser) weight() Face {
	if p.bold {
		return Bold
	}
	return Regular
}

// char returns a character; letters other than Greek capitals are italic.
func (p *parser) char(r rune, text string) *node {
	n := &node{text: text}
	if !unicode.IsLetter(r) {
		n.class = classOf(r)
		return n
	}
	n.face = p.weight()
	if !p.upright && (r < 'Α' || r > 'Ω') {
		n.face |= Italic
	}
	return n
}

func (p *parser) command(name string) *node {
	switch name {
	case "frac", "dfrac", "tfrac":
		return &node{kind: fractionNode, body: p.argument(), lower: p.argument()}
	case "sqrt":
		return &node{kind: rootNode, upper: p.rootIndex(), body: p.argument()}
	case "boxed":
		return &node{kind: boxedNode, body: p.argument()}
	case "left":
		return p.fenced()
	case "begin":
		return p.matrix()
	case "text", "textrm", "mbox":
		return &node{kind: textNode, text: p.literal(), face: p.weight()}
	case "textbf":
		return &node{kind: textNode, text: p.literal(), face: Bold}
	case "textit":
		return &node{kind: textNode, text: p.literal(), face: Italic}
	case "operatorname":
		return &node{kind: nameNode, class: function, text: p.literal()}
	case "mathrm":
		return p.styled(true, p.bold)
	case "mathbf":
		return p.styled(true, true)
	case "mathit":
		return p.styled(false, false)
	case "boldsymbol":
		return p.styled(false, true)
	case "displaystyle", "textstyle", "limits", "nolimits", "big", "Big", "bigl", "bigr", "Bigl", "Bigr":
		return nil
	case `\`:
		return &node{kind: spaceNode, width: spaceWidth("qquad")}
	}
	if s, ok := indexed().byCommand[name]; ok {
		n := p.char(s.char, string(s.char))
		n.class = s.class
		return n
	}
	if width := spaceWidth(name); width != 0 {
		return &node{kind: spaceNode, width: width}
	}
	if slices.Contains(functionNames, name) {
		return &node{kind: nameNode, class: function, text: name}
	}
	if mark, _ := accentMarks(name); mark != "" {
		return &node{kind: accentNode, text: name, body: p.argument()}
	}
	if strings.HasPrefix(p.rest, "{") {
		return &node{kind: textNode, text: `\` + name + "{" + p.literal() + "}"}
	}
	return &node{kind: textNode, text: `\` + name}
}

func (p *parser) styled(upright, bold bool) *node {
	upright, p.upright, bold, p.bold = p.upright, upright, p.bold, bold
	group := &node{kind: groupNode, body: p.argument()}
	p.upright, p.bold = upright, bold
	return group
}

// rootIndex = [ "[" letters and digits "]" ] .
func (p *parser) rootIndex() []*node {
	end := strings.IndexByte(p.rest[:min(len(p.rest), 5)], ']')
	if end < 2 || p.rest[0] != '[' {
		return nil
	}
	return []*node{{kind: textNode, text: p.take(end + 1)[1:end]}}
}

// literal = "{" text "}" , in which a backslash protects a character that is not a letter.
func (p *parser) literal() string {
	if !p.accept("{") {
		return ""
	}
	var text strings.Builder
	for open := 1; p.rest != ""; {
		if command := p.nextCommand(); command != "" {
			p.take(1 + len(command))
			switch s, known := indexed().byCommand[command]; {
			case known:
				text.WriteRune(s.char)
			case command == "textbackslash":
				text.WriteByte('\\')
			case spaceWidth(command) != 0:
				text.WriteByte(' ')
			case isLetter(command[0]):
				text.WriteString(`\` + command)
				continue
			default:
				text.WriteString(command)
			}
			p.rest = strings.TrimPrefix(p.rest, "{}")
			continue
		}
		c := p.take(1)
		if c == "{" {
			open++
		} else if c == "}" {
			open--
			if open == 0 {
				break
			}
		}
		text.WriteString(c)
	}
	return strings.ReplaceAll(text.String(), "\n", " ")
}
