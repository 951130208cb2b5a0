package answertext

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Bounds on the ways to cut one text into cells, and on the readings of their common factor.
const maxLayouts, maxFactors = 4, 6

// maxBrackets is how many brackets may come after those that hold the cells.
const maxBrackets = 12

var (
	constructor = memo.Pattern(`(?i)\b(np\.array|array|matrix|matrice|mat|vector|vecteur|transpose)\s*([(\[])`)
	identity    = memo.Pattern(`(?i)(\b(eye|identity|identité|id)(\(\d\)|_?\d)?|\[I_?\d?\]|\bI_?\d?)\s*$`)
	unitSystem  = memo.Pattern(`\s*[(\[]?\s*\b(SI|(k?N|kip|lbf?)s? ?, ?([cm]?m|ft|in))\s*[)\]]?$`)
)

// readMatrix reads "factor [cells] factor", in the layout that has the box's size if one does.
func (b *Box) readMatrix(text string) (Answer, error) {
	if strings.ContainsAny(text, "cCmMvVyY") {
		text = constructor().ReplaceAllString(text, "$2")
	}
	box := b
	if strings.ContainsAny(text, "SN") || strings.Contains(text, "kip") || strings.Contains(text, "lb") {
		if system := unitSystem().FindStringSubmatch(text); system != nil {
			box, text = b.inSystem(system[2], system[3]), strings.TrimSuffix(text, system[0])
		}
	}
	sized, others := box.layouts(text)
	var firstErr error
	for _, l := range slices.Concat(sized, others) {
		answer, err := box.readLayout(l)
		firstErr = cmp.Or(firstErr, err)
		if err != nil {
			continue
		}
		// A lone zero stands for a whole vector of them.
		if len(answer.Cells) == 1 && answer.Cells[0].Value == 0 {
			return Answer{Rows: b.Rows, Cols: b.Cols, Cells: slices.Repeat(answer.Cells, len(b.Dims))}, nil
		}
		return answer, nil
	}
	return Answer{}, cmp.Or[error](firstErr, lang.M("reading.ragged"))
}

// inSystem returns the box with its bare numbers in units of force and of length, or in SI if they are empty.
func (b *Box) inSystem(force, length string) *Box {
	box := *b
	box.Unit, box.System = units.SI(b.Dims[0]), nil
	switch {
	case force == "kN" && length == "m":
		box.Unit.Name, box.Unit.Factor = "k"+box.Unit.Name, units.Must("kN").Factor
	case force == "lb":
		box.System = &model.Units{Force: "lbf", Length: length}
	case force != "" && (force != "N" || length != "m"):
		box.System = &model.Units{Force: force, Length: length}
	}
	return &box
}

// namedEntries returns "N1 = a; N2 = b" as "[a; b]", or "" if the text is not such a list.
func (b *Box) namedEntries(text string) string {
	if len(b.Dims) < 2 || strings.Count(text, "=") < len(b.Dims) {
		return ""
	}
	entries := splitTop(text, isListMark)
	for i, entry := range entries {
		sides := splitTop(entry, at("="))
		if len(sides) < 2 || len(entries) != len(b.Dims) {
			return ""
		}
		entries[i] = sides[len(sides)-1]
	}
	return "[" + strings.Join(entries, "&") + "]"
}

// terms cuts a text before each sign that adds or subtracts, outside brackets.
func terms(text string) (all []string) {
	depth, start := 0, 0
	for i := range len(text) {
		depth += nesting(text[i])
		if depth != 0 || text[i] != '+' && text[i] != '-' {
			continue
		}
		before := strings.TrimRight(text[start:i], " ")
		exponent := strings.HasSuffix(before, "10") || isDigit(before, len(before)-2) && before[len(before)-1]|0x20 == 'e'
		if before != "" && !strings.ContainsAny(before[len(before)-1:], "*/^") && !(exponent && isDigit(text, i+1)) {
			all, start = append(all, text[start:i]), i
		}
	}
	return append(all, text[start:])
}

// readSum reads formulas such as "EA/L [1 0; 0 0] + k [0 0; 0 1]".
func (b *Box) readSum(text string) (sum Answer, ok bool) {
	parts := terms(text)
	if len(b.Dims) == 1 || len(parts) < 2 || len(parts) > maxMembers ||
		slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(part, "[") }) {
		return Answer{}, false
	}
	sum = Answer{Rows: b.Rows, Cols: b.Cols, Cells: slices.Repeat([]Cell{{Fits: true}}, len(b.Dims))}
	for _, part := range parts {
		term, err := b.readMatrix(part)
		if err != nil || len(term.Cells) != len(sum.Cells) || !term.Symbolic() {
			return Answer{}, false
		}
		for i, c := range term.Cells {
			if s := &sum.Cells[i]; c.Value != 0 {
				s.Expr, s.Symbolic, s.Fits = algebra.Add(s.Expr, c.Expr), s.Symbolic || c.Symbolic, s.Fits && c.Fits
			}
		}
	}
	for i := range sum.Cells {
		s := &sum.Cells[i]
		s.Expr = algebra.Add(s.Expr)
		s.Written, s.Value = s.Expr, s.Expr.Eval(b.Value)
	}
	return sum, true
}

// A layout is one way to cut a text into cells.
type layout struct {
	before, after string
	rows          [][]string
}

func (b *Box) sized(rows [][]string) bool {
	if b.Cols == 0 {
		return (len(rows) == 1 || len(rows[0]) == 1) && len(rows)*len(rows[0]) == b.Rows
	}
	return len(rows) == b.Rows && len(rows[0]) == b.Cols
}

// findBody returns where the first bracket that holds several cells starts and ends.
func findBody(text string) (start, end int, ok bool) {
	for _, g := range groups(text) {
		if strings.ContainsAny(text[g[0]:g[1]], " ,;&") {
			return g[0], g[1], true
		}
	}
	return 0, 0, false
}

// groups returns the start and end of each outermost bracket.
func groups(text string) (all [][2]int) {
	for i := 0; i < len(text); i++ {
		if nesting(text[i]) == 1 {
			end := groupEnd(text, i)
			if end < 0 {
				break
			}
			all, i = append(all, [2]int{i, end}), end-1
		}
	}
	return all
}

// layouts returns the ways to cut a text into a grid: those of the box's size, and the others.
func (b *Box) layouts(text string) (sized, others []layout) {
	ragged := false
	try := func(start, end int, body string) {
		before, after := strings.TrimSpace(text[:start]), strings.TrimSpace(text[end:])
		before, diagonal := strings.CutSuffix(before, "diag")
		for _, mark := range []string{"^T", "^t", "'", "T"} {
			after = strings.TrimPrefix(after, mark)
		}
		// With one cell, the bracket of "P+A(E1-E2)" is only a part of it.
		if len(b.Dims) == 1 && (len(terms(before)) > 1 || len(terms(after)) > 1) {
			return
		}
		rows := b.grid(body, diagonal)
		switch {
		case rows == nil:
			ragged = true
		case b.sized(rows):
			sized = append(sized, layout{before, after, rows})
		case len(rows)*len(rows[0]) > 1 || end-start == len(text) && !ragged:
			others = append(others, layout{before, after, rows})
		}
	}
	all := groups(text)
	all = all[max(len(all)-b.Rows-maxBrackets, 0):]
	// Square brackets are likelier than round ones, and the factor comes first more often than last.
	for _, open := range "[(" {
		for i, g := range slices.Backward(all) {
			if rune(text[g[0]]) != open {
				continue
			}
			// Rows may each have their own brackets.
			if first := i - b.Rows + 1; b.Cols > 0 && first >= 0 && first < i && onlyGroups(text[all[first][0]:g[1]]) {
				try(all[first][0], g[1], text[all[first][0]:g[1]])
			}
			try(g[0], g[1], text[g[0]:g[1]])
		}
	}
	if len(sized) == 0 || len(b.Dims) == 1 {
		try(0, len(text), text)
	}
	if len(sized) == 0 && b.Rows > 0 && b.Rows == b.Cols {
		if at := identity().FindStringIndex(text); at != nil && (!b.Symbols.declares("I") || at[1]-at[0] > 1) {
			sized = append(sized, layout{before: text[:at[0]], rows: diagonalOf(slices.Repeat([]string{"1"}, b.Rows))})
		}
	}
	return sized[:min(len(sized), maxLayouts)], others[:min(len(others), maxLayouts)]
}

// onlyGroups reports whether nothing but separators lies outside the brackets of text.
func onlyGroups(text string) bool {
	depth := 0
	for i := range len(text) {
		if depth == 0 && nesting(text[i]) == 0 && !strings.Contains(" ,;\n\t", text[i:i+1]) {
			return false
		}
		depth += nesting(text[i])
	}
	return true
}

func (b *Box) readLayout(l layout) (best Answer, err error) {
	factors, err := b.factors(l)
	if err != nil {
		return Answer{}, err
	}
	most := -1
	for _, factor := range factors {
		answer := Answer{Rows: len(l.rows), Cols: len(l.rows[0]), Factor: factor}
		if answer.Rows == 1 && b.Cols == 0 || answer.Cols == 1 && b.Cols == 0 {
			answer.Rows, answer.Cols = answer.Rows*answer.Cols, 0
		}
		fitting, err := b.readCells(&answer, l.rows)
		if err != nil {
			return Answer{}, err
		}
		if most == len(answer.Cells) && b.allRight(&answer) && (reading{Node: factor}).rivals(reading{Node: best.Factor}) {
			return answer, nil
		}
		if fitting > most {
			best, most = answer, fitting
		}
		if most == len(answer.Cells) && (b.Right == nil || !strings.Contains(l.before+l.after, "/") || b.allRight(&best)) {
			break
		}
	}
	return best, nil
}

func (b *Box) allRight(a *Answer) bool {
	for i, c := range a.Cells {
		if !b.isRight(i, c) {
			return false
		}
	}
	return true
}

// readCells fills in the cells of a, and returns how many have the right dimension.
func (b *Box) readCells(a *Answer, rows [][]string) (fitting int, err error) {
	texts := slices.Concat(rows...)
	a.Cells = make([]Cell, len(texts))
	for i, text := range texts {
		// Most cells repeat another, and are not read again.
		if same := slices.Index(texts, text); same < i && i < len(b.Dims) && b.Dims[same] == b.Dims[i] {
			a.Cells[i] = a.Cells[same]
		} else if err := b.readEntry(a, i, text); err != nil {
			return 0, err
		}
		if a.Cells[i].Fits {
			fitting++
		}
	}
	return fitting, nil
}

func (b *Box) readEntry(a *Answer, index int, text string) error {
	if _, value, named := strings.Cut(text, "="); named {
		text = value
	}
	c, unit, err := b.readCell(text, index, a.Factor)
	if err != nil {
		return err
	}
	// One unit for cells that differ in dimension names their system: kN is for kN*m too.
	if !c.Fits && !c.Symbolic && a.Factor != nil && !has(c.Written, algebra.OpUnit) {
		dim, _, _ := algebra.Dimension(a.Factor, b.Symbols.dim)
		c.Fits = slices.Contains(b.Dims, dim)
		if c.Fits && b.System != nil && index < len(b.Dims) { // and kip for kip*ft
			lengths := b.System.Of(b.Dims[index].Div(dim)).Size()
			c.Expr, c.Value = algebra.Mul(c.Expr, algebra.Float(lengths)), c.Value*lengths
		}
	}
	a.Cells[index] = c
	if unit != nil && c.Value != 0 {
		a.Unit, a.System = unit, b.System
	}
	return nil
}

// factors returns the readings of what stands before and after the cells; nil is a factor of 1.
func (b *Box) factors(l layout) ([]*algebra.Node, error) {
	before := strings.TrimRight(strings.TrimSuffix(strings.TrimRight(l.before, " "), "·"), "*. ")
	if before, times := strings.CutSuffix(before, "x"); times && !b.Symbols.declares("x") && !strings.HasSuffix(before, "ma") {
		l.before = before
		return b.factors(l)
	}
	after := strings.Trim(l.after, " "+tight)
	if before == "-" || before == "+" {
		before += "1"
	}
	if after != "" && (strings.ContainsAny(after[:1], "*/.") || strings.HasPrefix(after, "·") || after[0] == 'x' && !b.Symbols.declares("x")) {
		after = "1 " + after
	} else if strings.HasPrefix(after, "+") || strings.HasPrefix(after, "-") {
		return nil, lang.M("syntax.unexpected", after[:1])
	}
	factors := []*algebra.Node{nil}
	for _, text := range []string{before, after} {
		if text == "" {
			continue
		}
		var products []*algebra.Node
		var firstErr error
		for r, err := range b.readings(text) {
			n := r.Node
			firstErr = cmp.Or(firstErr, err)
			for _, f := range factors {
				if err == nil && f == nil {
					products = append(products, n)
				} else if err == nil {
					products = append(products, algebra.Mul(f, n))
					if has(f, algebra.OpSym) && n.Op == algebra.OpUnit { // the box's unit, copied after a formula
						products = append(products, f)
					}
				}
			}
			if len(products) >= maxFactors {
				break
			}
		}
		factors = products
		if products == nil {
			return nil, firstErr
		}
	}
	return factors, nil
}
