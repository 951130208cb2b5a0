package export

import (
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
)

//go:embed preamble.tex
var preamble string

// latex writes the sheets and then the corrections, as one document or, in a folder, as two.
func (j *job) latex() error {
	var all []*texWriter
	for _, part := range []Part{Sheets, Corrections} {
		if j.Only != "" && j.Only != part {
			continue
		}
		papers, err := eachPaper(j, func(_ examCopy, p *sheet.Paper) (*texWriter, error) {
			if part == Sheets {
				return writeTeX(p.Sheet()), nil
			}
			return writeTeX(p.Correction()), nil
		})
		if err != nil {
			return err
		}
		all = append(all, papers...)
		if j.Folder {
			j.Files = append(j.Files, File{string(part) + ".tex", j.texDocument(papers)})
		}
	}
	if !j.Folder {
		j.Files = []File{{Content: j.texDocument(all)}}
		if j.Only == "" {
			j.note(lang.M("export.latex_both"))
		}
	}
	j.Summary = lang.M("export.papers_done", len(j.copies))
	return nil
}

func (j *job) texDocument(papers []*texWriter) []byte {
	var body strings.Builder
	drawn, packages := map[string]string{}, ""
	for _, w := range papers {
		body.WriteString(w.String())
		maps.Copy(drawn, w.drawn)
		if w.usesQR {
			packages = ",qrcode"
		}
		for _, note := range w.notes {
			j.note(note)
		}
	}
	columns := 10
	for row := range strings.SplitSeq(body.String(), `\\`) {
		columns = max(columns, strings.Count(row, "&")-strings.Count(row, `\&`)+1)
	}
	babel := "english"
	if j.Language == lang.French {
		babel = "french"
	}
	text := strings.NewReplacer(
		"<<paper>>", string(cmp.Or(papers[0].size, page.A4))+"paper", "<<language>>", babel,
		"<<packages>>", packages, "<<columns>>", strconv.Itoa(columns)).Replace(preamble)
	if len(drawn) > 0 {
		text += "\n% Words in letters that pdflatex lacks are drawn.\n\\newcommand{\\drawn}[1]{\\csname drawn#1\\endcsname}\n"
		for _, name := range slices.Sorted(maps.Keys(drawn)) {
			text += drawn[name]
		}
	}
	return []byte(text + "\n\\begin{document}\n" + body.String() + "\n\\end{document}\n")
}

// texWriter writes one paper with the commands of the preamble.
type texWriter struct {
	strings.Builder
	language lang.Language
	size     page.Size
	drawn    map[string]string // the definition of each \drawn, by its name
	usesQR   bool
	notes    []lang.Msg
}

func writeTeX(d *page.Document) *texWriter {
	w := &texWriter{language: d.Language, size: d.Size, drawn: map[string]string{}}
	w.WriteString("\n" + strings.Repeat("%", 80) + "\n")
	w.command("newpaper", w.text(shortened(d.Footer)))
	w.blocks(d.Blocks...)
	return w
}

// line writes one line of source, folded at its spaces.
func (w *texWriter) line(parts ...string) {
	const width = 110
	column := 0
	for i, word := range strings.FieldsFunc(strings.Join(parts, ""), func(r rune) bool { return r == ' ' }) {
		if i > 0 && column+len(word) >= width {
			w.WriteString("\n  ")
			column = 2
		} else if i > 0 {
			w.WriteByte(' ')
		}
		w.WriteString(word)
		column += len(word) + 1
	}
	w.WriteByte('\n')
}

func (w *texWriter) command(name string, arguments ...string) {
	w.line(`\`, name, "{", strings.Join(arguments, "}{"), "}")
}

func (w *texWriter) rich(text lang.Rich) string {
	var b strings.Builder
	for _, s := range text {
		switch {
		case s.Math:
			b.WriteString(around("$", typeset.LaTeX(lang.Math(s.Text), w.language), "$"))
		case s.Bold:
			b.WriteString(`\textbf{` + w.text(s.Text) + "}")
		default:
			b.WriteString(w.text(s.Text))
		}
	}
	return b.String()
}

func (w *texWriter) environment(name string, content func()) {
	w.command("begin", name)
	content()
	w.command("end", name)
}

func (w *texWriter) blocks(blocks ...page.Block) {
	for _, b := range blocks {
		switch b := b.(type) {
		case page.Header:
			w.header(b)
		case page.Heading:
			name := "step"
			if w.line(); b.Level == 1 {
				name = "exercise"
			}
			w.command(name, w.rich(b.Text), w.rich(b.Aside))
		case page.Item:
			w.line()
			w.command("question", w.text(b.Label), w.rich(b.Text), w.rich(b.Aside))
			if len(b.Note) > 0 {
				w.command("note", w.rich(b.Note))
			}
		case page.Paragraph:
			w.paragraph(b)
		case page.List:
			w.environment("itemize", func() {
				for _, item := range b.Items {
					w.line(`\item `, w.rich(item))
				}
			})
		case page.Formula:
			w.line(`\formula`, around("[{", w.text(b.Label), "}]"), "{", w.display(b.Math), "}", around("[{", w.rich(b.Note), "}]"))
		case page.Table:
			const mostRows = 24 // on a page, however tall their fractions
			for start := 0; start == 0 || start < len(b.Rows); start += mostRows {
				part := b
				part.Rows = b.Rows[start:min(start+mostRows, len(b.Rows))]
				if start+mostRows < len(b.Rows) {
					part.Foot = nil
				}
				w.environment("display", func() { w.table(part) })
			}
		case page.Figure:
			w.blocks(page.Figures{b})
		case page.Figures:
			w.environment("display", func() {
				for _, f := range b {
					w.figure(f)
				}
			})
		case page.Beside:
			w.environment("display", func() { w.figure(b.Figure); w.table(b.Table) })
		case page.Answers:
			w.environment("answers", func() {
				for _, a := range b {
					w.answer(a)
				}
			})
		case page.Room:
			w.command("room", w.text(b.Caption), fmt.Sprintf("%.0fmm", min(b.Height, 200)))
		case page.Marked:
			w.blocks(markInHeading(b)...)
		case page.Panel:
			w.environment("panel", func() { w.blocks(b...) })
		case page.Together:
			if slices.ContainsFunc(b, func(inner page.Block) bool { _, asks := inner.(page.Answers); return asks }) {
				w.command("keeproom", `0.55\textheight`) // a whole exercise
			}
			w.blocks(b...)
		case page.NewPage:
			w.line(`\clearpage`)
		}
	}
}

// plainAddress matches what the qrcode package takes with no escape.
var plainAddress = memo.Pattern(`^[A-Za-z0-9:/.-]{1,200}$`)

func (w *texWriter) header(h page.Header) {
	w.command("letterhead", w.text(h.Institution), w.rich(h.Title), w.rich(h.Subtitle), w.text(strings.Join(h.Details, " · ")), w.text(h.Badge))
	for _, f := range h.Fields {
		name := "field"
		if f.Wide {
			name += "[6cm]"
		}
		w.command(name, w.text(f.Label), w.text(f.Value))
	}
	if w.line(); plainAddress().MatchString(h.QR) {
		w.usesQR = true
		w.line(`\qrcode[height=18mm,padding]{`, h.QR, `}\quad`)
	}
	if h.QR != "" {
		w.command("note", w.text(h.QR))
	}
}

// paragraph writes a paragraph for each line of the text.
func (w *texWriter) paragraph(p page.Paragraph) {
	lines := []lang.Rich{nil}
	for _, span := range p.Text {
		pieces := []string{span.Text}
		if !span.Math {
			pieces = strings.Split(span.Text, "\n")
		}
		for i, piece := range pieces {
			span.Text = piece
			if i > 0 {
				lines = append(lines, nil)
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], span)
		}
	}
	for _, line := range lines {
		if p.Small {
			w.command("note", w.rich(line))
		} else {
			w.line(w.rich(line))
			w.line()
		}
	}
}

// display writes a formula, in which whatever might be wider than the page is free to shrink.
func (w *texWriter) display(m lang.Math) string {
	const safe = 28 // ems
	var parts []string
	for i, s := range typeset.PDFLaTeX.Stretches(m, w.language) {
		related := strings.HasPrefix(s.TeX, "=")
		if s.Width > safe {
			s.TeX = `\allowbreak\wide{{}` + s.TeX + "}"
		} else if i > 0 && !related && (s.Apart || strings.HasPrefix(s.TeX, `\begin`)) {
			s.TeX = `\allowbreak ` + s.TeX
		}
		parts = append(parts, s.TeX)
	}
	return strings.Join(parts, " ")
}

func (w *texWriter) table(t page.Table) {
	columns := len(t.Head)
	for _, row := range append(slices.Clip(t.Rows), t.Foot) {
		columns = max(columns, len(row))
	}
	layout := []byte(strings.Repeat("c", max(columns, 1)))
	for i, align := range t.Align[:min(len(t.Align), columns)] {
		layout[i] = "clr"[align]
	}
	row := func(cells []lang.Rich) {
		texts := make([]string, len(cells))
		for i, cell := range cells {
			texts[i] = w.rich(cell)
			if len(cell) == 1 && cell[0].Math && strings.Contains(texts[i], `\frac`) {
				texts[i] = `$\displaystyle ` + texts[i][1:]
			}
		}
		source, end := strings.Join(texts, " & "), ` \\`
		if strings.HasPrefix(source, "*") { // it would be read with the \\ before it
			source = "{}" + source
		}
		if strings.Contains(source, `\frac`) || strings.Contains(source, `\begin`) {
			end += `\addlinespace[4pt]`
		}
		w.line(source, end)
	}
	w.line(`\captioned{\begin{tabular}{`, string(layout), `}\toprule`)
	if t.Head != nil {
		row(t.Head)
		w.line(`\midrule`)
	}
	for _, cells := range t.Rows {
		row(cells)
	}
	if t.Foot != nil {
		w.line(`\midrule`)
		row(t.Foot)
	}
	w.line(`\bottomrule\end{tabular}}{`, w.rich(t.Caption), "}")
}

func (w *texWriter) answer(a page.Answer) {
	box, cell := `\numberbox`, 20
	if a.Formula || a.Kind == quantity.SetAnswer {
		box, cell = `\formulabox`, 28
	}
	if a.Rows > 0 {
		box = fmt.Sprintf(`\gridbox{%d}{%d}{%dmm}`, a.Rows, max(a.Cols, 1), cell)
	}
	if a.Ticks != nil {
		var options []string
		for _, option := range a.Ticks {
			options = append(options, `\mbox{\framebox[4mm]{\rule{0pt}{2mm}}~`+w.rich(lang.Word(option, w.language))+"}")
		}
		box = `\parbox{0.65\linewidth}{\raggedright ` + strings.Join(options, `\quad `) + "}"
	}
	var name lang.Rich
	if a.Name != "" {
		name = (a.Name + "={}").Rich()
	}
	w.command("answer", w.text(a.Label), w.rich(name), box, w.rich(a.Unit.Rich()))
}
