package page

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Text renders blocks for a terminal of that many columns (80 if 0). Figures are left out.
// Only matrices, tables and words that cannot be broken are ever wider.
func Text(blocks []Block, l lang.Language, columns int) string {
	if columns <= 0 {
		columns = 80
	}
	t := terminal{language: l, columns: max(columns, 30)}
	t.blocks(blocks)
	if len(t.lines) > 0 && t.lines[len(t.lines)-1] != "" {
		t.lines = append(t.lines, "")
	}
	return strings.Join(t.lines, "\n")
}

type terminal struct {
	language lang.Language
	columns  int
	lines    []string
}

func (t *terminal) plain(text lang.Rich) string { return typeset.UnicodeRich(text, t.language) }

func (t *terminal) line(s string) {
	t.lines = append(t.lines, strings.TrimRight(strings.NewReplacer("\u00a0", " ", "\u202f", " ").Replace(s), " "))
}

// skip leaves an empty line, unless one is there.
func (t *terminal) skip() {
	if len(t.lines) > 0 && t.lines[len(t.lines)-1] != "" {
		t.line("")
	}
}

// wrapped writes text after a prefix, which its further lines are indented by.
func (t *terminal) wrapped(prefix, text string) {
	if text == "" && prefix == "" {
		return
	}
	indent := strings.Repeat(" ", typeset.Columns(prefix))
	for paragraph := range strings.SplitSeq(text, "\n") {
		line, used := prefix, len(indent)
		for word := range strings.SplitSeq(paragraph, " ") {
			width := typeset.Columns(word)
			if used > len(indent) && used+width > t.columns {
				t.line(line)
				line, used = indent, len(indent)
			}
			line, used = line+word+" ", used+width+1
		}
		t.line(line)
		prefix = indent
	}
}

func (t *terminal) titled(text, aside lang.Rich) string {
	if len(aside) == 0 {
		return t.plain(text)
	}
	return t.plain(text) + " (" + t.plain(aside) + ")"
}

func (t *terminal) underline(stroke string) {
	if len(t.lines) > 0 {
		t.line(strings.Repeat(stroke, typeset.Columns(t.lines[len(t.lines)-1])))
	}
}

func (t *terminal) blocks(blocks []Block) {
	for _, b := range blocks {
		t.block(b)
	}
}

func (t *terminal) block(b Block) {
	switch b := b.(type) {
	case Header:
		for _, text := range []lang.Rich{lang.Plain(b.Institution), b.Title, b.Subtitle, lang.Plain(b.details()), lang.Plain(b.Badge), lang.Plain(b.QR)} {
			t.wrapped("", t.plain(text))
		}
		for _, f := range b.Fields {
			t.wrapped("", t.plain(lang.M("page.field", f.Label, f.Value).Rich(t.language)))
		}
		t.skip()
	case Heading:
		t.skip()
		t.wrapped("", t.titled(b.Text, b.Aside))
		if b.Level == 1 {
			t.underline("═")
		} else {
			t.underline("─")
		}
	case Item:
		t.skip()
		t.wrapped(typeset.Clean(b.Label)+". ", strings.TrimSpace(t.titled(b.Text, b.Aside)+"\n"+t.plain(b.Note)))
	case Paragraph:
		t.wrapped("", t.plain(b.Text))
	case List:
		for _, item := range b.Items {
			t.wrapped("  • ", t.plain(item))
		}
	case Formula:
		t.formula(b)
	case Table:
		t.table(b)
	case Beside:
		t.table(b.Table)
	case Answers:
		for _, a := range b {
			equals := " = "
			if a.Name == "" {
				equals = ""
			}
			t.wrapped("  "+typeset.Clean(a.Label)+"  ", t.plain(slices.Concat(a.Name.Rich(), lang.Plain(equals+strings.TrimSpace(a.dimensions()+" ______")+" "), a.Unit.Rich())))
		}
	case Room:
		t.wrapped("  ", typeset.Clean(b.Caption)+"  ______")
	case Marked:
		if b.Mark == "" && len(b.Blocks) > 1 && !slices.ContainsFunc(b.Blocks, hasText) {
			return
		}
		start := len(t.lines)
		t.blocks(b.Blocks)
		if i := slices.IndexFunc(t.lines[start:], func(s string) bool { return s != "" }); i >= 0 && b.Mark != "" {
			mark, line := "["+strings.ReplaceAll(typeset.Clean(strings.ReplaceAll(b.Mark, "\n", "  ")), "\u00a0", " ")+"]", &t.lines[start+i]
			*line += strings.Repeat(" ", max(2, t.columns-typeset.Columns(*line+mark))) + mark
		}
	case Panel:
		inner := terminal{language: t.language, columns: t.columns - 2}
		inner.blocks(b)
		t.skip()
		for i, line := range inner.lines {
			if line != "" || i < len(inner.lines)-1 {
				t.line("┃ " + line)
			}
		}
		t.skip()
	case Together:
		t.blocks(b)
	case NewPage:
		t.skip()
	}
}

// hasText reports whether a block gives a terminal something to put under a heading.
func hasText(b Block) bool {
	switch b.(type) {
	case Heading, Figure, Figures:
		return false
	}
	return true
}

func (t *terminal) formula(f Formula) {
	prefix := "    "
	if f.Label != "" {
		prefix = typeset.Clean(f.Label) + "  "
	}
	indent := strings.Repeat(" ", typeset.Columns(prefix))
	lines := typeset.UnicodeLines(f.Math, t.language, t.columns-len(indent))
	if note := t.plain(f.remark()); note != "" {
		if last := &lines[len(lines)-1]; len(indent)+typeset.Columns(*last+note)+3 <= t.columns {
			*last += "   " + note
		} else {
			lines = append(lines, note)
		}
	}
	tall := strings.ContainsAny(strings.Join(lines, ""), "⎡⎧⎛")
	if tall {
		t.skip()
	}
	for _, line := range lines {
		t.line(prefix + line)
		prefix = indent
	}
	if tall {
		t.skip()
	}
}

func (t *terminal) table(table Table) {
	rows := table.allRows()
	if rows == nil {
		return
	}
	texts, widths := make([][]string, len(rows)), make([]int, len(rows[0]))
	for i, row := range rows {
		for j, cell := range row {
			text := strings.ReplaceAll(t.plain(cell), "\n", " ")
			texts[i], widths[j] = append(texts[i], text), max(widths[j], typeset.Columns(text))
		}
	}
	rule := " "
	for _, width := range widths {
		rule += " " + strings.Repeat("─", width) + " "
	}
	t.skip()
	t.wrapped("", t.plain(table.Caption))
	for i, row := range texts {
		if i == 1 && table.Head != nil || i == len(rows)-1 && table.Foot != nil {
			t.line(rule)
		}
		line := " "
		for j, text := range row {
			spare := widths[j] - typeset.Columns(text)
			before := int(table.align(j).offset(0, float64(spare)))
			line += strings.Repeat(" ", before+1) + text + strings.Repeat(" ", spare-before+1)
		}
		t.line(line)
	}
	t.skip()
}
