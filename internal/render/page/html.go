package page

import (
	_ "embed"
	"fmt"
	"html"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Stylesheet styles what HTML returns. It takes its colours from the text around it. Browsers
// stretch brackets only with a font made for mathematics, which a page can name in the CSS
// variable --math-font.
//
//go:embed page.css
var Stylesheet string

// HTML renders blocks as a fragment with MathML and inline SVG. It has classes, which
// Stylesheet styles, and no style attribute or script. A Header has the h1, and a Heading of
// level 1 is an h2.
func HTML(blocks []Block, l lang.Language) string {
	w := htmlWriter{language: l}
	w.blocks(blocks)
	return w.String()
}

// InlineHTML renders a line of text and mathematics.
func InlineHTML(text lang.Rich, l lang.Language) string {
	w := htmlWriter{language: l}
	w.rich(text)
	return w.String()
}

type htmlWriter struct {
	strings.Builder
	language lang.Language
}

func (w *htmlWriter) element(name, class string, content func()) {
	w.WriteString("<" + name)
	if class != "" {
		w.WriteString(` class="` + class + `"`)
	}
	w.WriteString(">")
	content()
	w.WriteString("</" + name + ">")
}

// optional writes an element that holds text, unless the text is empty.
func (w *htmlWriter) optional(name, class string, text lang.Rich) {
	if text.String() != "" {
		w.element(name, class, func() { w.rich(text) })
	}
}

func (w *htmlWriter) rich(text lang.Rich) {
	for _, span := range text {
		if span.Math {
			w.WriteString(typeset.MathML(lang.Math(span.Text), w.language))
			continue
		}
		escaped := strings.ReplaceAll(html.EscapeString(typeset.Clean(span.Text)), "\n", "<br>")
		if span.Bold {
			escaped = "<strong>" + escaped + "</strong>"
		}
		w.WriteString(escaped)
	}
}

func (w *htmlWriter) blocks(blocks []Block) {
	for _, b := range blocks {
		w.block(b)
		w.WriteByte('\n')
	}
}

func smallClass(small bool) string {
	if small {
		return "note"
	}
	return ""
}

func (w *htmlWriter) block(b Block) {
	switch b := b.(type) {
	case Header:
		w.header(b)
	case Heading:
		w.element(fmt.Sprint("h", min(max(b.Level, 1), 3)+1), "heading", func() { w.titled(b.Text, b.Aside) })
	case Item:
		w.element("h3", "question", func() {
			w.optional("strong", "label", lang.Plain(b.Label))
			w.WriteByte(' ')
			w.titled(b.Text, b.Aside)
		})
		w.optional("p", "note", b.Note)
	case Paragraph:
		w.optional("p", smallClass(b.Small), b.Text)
	case List:
		w.element("ul", smallClass(b.Small), func() {
			for _, item := range b.Items {
				w.optional("li", "", item)
			}
		})
	case Formula:
		w.element("div", "formula", func() {
			w.optional("strong", "label", lang.Plain(b.Label))
			w.WriteString(" " + typeset.DisplayMathML(b.Math, w.language) + " ")
			w.optional("span", "note", b.remark())
		})
	case Table:
		w.element("div", "table", func() { w.element("table", "", func() { w.table(b) }) })
	case Figure:
		if b.Scene != nil {
			w.element("figure", "figure", func() {
				w.WriteString(b.Scene.SVG())
				w.optional("figcaption", "note", b.Caption)
			})
		}
	case Figures:
		w.element("div", "figures", func() {
			for _, f := range b {
				w.block(f)
			}
		})
	case Beside:
		w.element("div", "figures", func() { w.blocks([]Block{b.Figure, b.Table}) })
	case Answers:
		w.element("ul", "answers", func() {
			for _, a := range b {
				w.element("li", "", func() { w.answer(a) })
			}
		})
	case Room:
		w.optional("p", "room note", lang.Plain(b.Caption))
	case Marked:
		w.element("section", "step", func() {
			w.optional("span", "mark", lang.Plain(b.Mark))
			w.blocks(b.Blocks)
		})
	case Panel:
		w.element("div", "panel", func() { w.blocks(b) })
	case Together:
		w.element("div", "together", func() { w.blocks(b) })
	case NewPage:
		w.element("div", "new-page", func() {})
	}
}

func (w *htmlWriter) titled(text, aside lang.Rich) {
	w.optional("span", "", text)
	w.WriteByte(' ')
	w.optional("span", "aside", aside)
}

func (w *htmlWriter) header(h Header) {
	w.element("header", "paper", func() {
		if runs, modules := qrRuns(h.QR); runs != nil {
			fmt.Fprintf(w, `<svg class="qr" role="img" aria-label="%s" viewBox="-4 -4 %d %[2]d">`, html.EscapeString(typeset.Clean(h.QR)), modules+8)
			fmt.Fprintf(w, `<rect x="-4" y="-4" width="%d" height="%[1]d" fill="#fff"/><path d="`, modules+8)
			for _, run := range runs {
				fmt.Fprintf(w, "M%d %dh%dv1h-%[3]dz", run.x, run.y, run.length)
			}
			w.WriteString(`"/></svg>`)
		}
		w.optional("p", "badge", lang.Plain(h.Badge))
		w.optional("p", "", lang.Plain(h.Institution))
		w.optional("h1", "", h.Title)
		w.optional("p", "subtitle", h.Subtitle)
		w.optional("p", "", lang.Plain(h.details()))
		if len(h.Fields) > 0 {
			w.element("dl", "", func() {
				for _, f := range h.Fields {
					w.element("div", "", func() {
						w.element("dt", "note", func() { w.rich(lang.Plain(f.Label)) })
						w.element("dd", "", func() { w.optional("bdi", "", lang.Plain(f.Value)) })
					})
				}
			})
		}
	})
}

func (w *htmlWriter) table(t Table) {
	rows := func(section, cell string, rows ...[]lang.Rich) {
		w.element(section, "", func() {
			for _, row := range rows {
				w.element("tr", "", func() {
					for j, text := range row {
						w.element(cell, [...]string{Left: "left", Right: "right"}[t.align(j)], func() {
							if m, ok := onlyMath(text); ok {
								w.WriteString(typeset.DisplayMathML(m, w.language))
							} else {
								w.rich(text)
							}
						})
					}
				})
			}
		})
	}
	w.optional("caption", "note", t.Caption)
	if t.Head != nil {
		rows("thead", "th", t.Head)
	}
	rows("tbody", "td", t.Rows...)
	if t.Foot != nil {
		rows("tfoot", "td", t.Foot)
	}
}

func (w *htmlWriter) answer(a Answer) {
	w.optional("strong", "label", lang.Plain(a.Label))
	if a.Name != "" {
		w.optional("span", "", (a.Name + "={}").Rich())
	}
	w.element("span", "blank", func() { w.optional("span", "note", lang.Plain(a.dimensions())) })
	w.optional("span", "", a.Unit.Rich())
}
