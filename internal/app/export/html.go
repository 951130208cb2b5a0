package export

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
)

const (
	pixelsPerPoint = 1.6 // on the page, where text is 16 pixels high and labels are 10 points
	sharpness      = 1.5 // pixels of the picture to one of the page
)

// pictures paints each distinct figure once. It is safe for concurrent use.
type pictures struct{ byName sync.Map }

func (p *pictures) of(scene *figure.Scene) (File, error) {
	sum := sha256.Sum256([]byte(scene.SVG()))
	name := fmt.Sprintf("figure-%x.png", sum[:8])
	paint, _ := p.byName.LoadOrStore(name, sync.OnceValues(func() ([]byte, error) { return scene.PNG(pixelsPerPoint * sharpness) }))
	content, err := paint.(func() ([]byte, error))()
	return File{name, content}, err
}

// quizHTML writes blocks for a learning platform, whose cleaner keeps no stylesheet, inline SVG
// or MathML: mathematics is for MathJax, and figures are PNG files.
type quizHTML struct {
	strings.Builder
	job    *job
	folder string // where the platform keeps the pictures
	files  []File
	err    error
}

// A brace could open a Cloze field and "@@" a file's address. MathJax sees through entities, so
// its delimiters are parted by an invisible word joiner.
var textEscaper = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "{", "&#123;", "}", "&#125;", "@", "&#64;",
	`\`, "&#92;\u2060", "$", "$\u2060", "\n", "<br>")

// With no literal colon, a formula cannot hold a Cloze field.
var mathEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", ":", "&#58;", "@", "&#64;")

func htmlText(text string) string { return textEscaper.Replace(typeset.Clean(text)) }

func htmlMath(tex string) string { return `\(` + mathEscaper.Replace(tex) + ` \)` }

func htmlRich(text lang.Rich, l lang.Language) string {
	var b strings.Builder
	for _, s := range text {
		switch {
		case s.Text == "":
		case s.Math:
			b.WriteString(htmlMath(typeset.MathJax.Write(lang.Math(s.Text), l)))
		case s.Bold:
			b.WriteString("<strong>" + htmlText(s.Text) + "</strong>")
		default:
			b.WriteString(htmlText(s.Text))
		}
	}
	return b.String()
}

func (w *quizHTML) rich(text lang.Rich) string { return htmlRich(text, w.job.Language) }

// around puts text between two pieces of markup, unless it is empty.
func around(before, text, after string) string {
	if text == "" {
		return ""
	}
	return before + text + after
}

func strongLabel(label string) string { return around("<strong>", htmlText(label), "</strong>&nbsp; ") }

func (w *quizHTML) line(parts ...string) { w.WriteString(around("", strings.Join(parts, ""), "\n")) }

func (w *quizHTML) aside(text lang.Rich) string {
	return around(" <small>(", w.rich(text), ")</small>")
}

func (w *quizHTML) blocks(blocks ...page.Block) {
	for _, b := range blocks {
		switch b := b.(type) {
		case page.Heading:
			w.line("<p><em>", w.rich(b.Text), "</em>", w.aside(b.Aside), "</p>")
		case page.Item:
			w.line(`<p style="margin-top:1.2em">`, strongLabel(b.Label), w.rich(b.Text), w.aside(b.Aside),
				around("<br><small>", w.rich(b.Note), "</small>"), "</p>")
		case page.Paragraph:
			if b.Small {
				w.line(around("<p><small>", w.rich(b.Text), "</small></p>"))
			} else {
				w.line(around("<p>", w.rich(b.Text), "</p>"))
			}
		case page.List:
			w.line("<ul>")
			for _, item := range b.Items {
				w.line("<li>", w.rich(item), "</li>")
			}
			w.line("</ul>")
		case page.Formula:
			w.line(`<p style="margin-left:1em;overflow-x:auto">`, strongLabel(b.Label),
				w.display(b.Math), w.aside(b.Note), "</p>")
		case page.Table:
			w.table(b)
		case page.Figure:
			w.figure(b)
		case page.Figures:
			for _, f := range b {
				w.figure(f)
			}
		case page.Beside:
			w.blocks(b.Figure, b.Table)
		case page.Marked:
			w.blocks(markInHeading(b)...)
		case page.Panel:
			w.line(`<div style="border-left:3px solid #888;padding-left:0.5em">`)
			w.blocks(b...)
			w.line("</div>")
		case page.Together:
			w.blocks(b...)
		}
	}
}

// markInHeading returns the blocks of a step, with its mark beside its title.
func markInHeading(step page.Marked) []page.Block {
	blocks := slices.Clone(step.Blocks)
	if len(blocks) > 0 {
		if h, ok := blocks[0].(page.Heading); ok && step.Mark != "" {
			h.Aside = lang.Plain(strings.ReplaceAll(step.Mark, "\n", " "))
			blocks[0] = h
		}
	}
	return blocks
}

// display writes a formula in pieces that fit a phone, since MathJax breaks no line by itself.
func (w *quizHTML) display(m lang.Math) string {
	const longest = 14 // ems
	var pieces []string
	tex, width := "", 0.0
	for _, s := range typeset.MathJax.Stretches(m, w.job.Language) {
		if tex != "" && width+s.Width > longest {
			pieces, tex, width = append(pieces, htmlMath(`\displaystyle`+tex)), "{}", 0
		}
		tex, width = tex+" "+s.TeX, width+s.Width
	}
	return strings.Join(append(pieces, htmlMath(`\displaystyle`+tex)), "<wbr>")
}

func (w *quizHTML) table(t page.Table) {
	row := func(cell, style string, texts []lang.Rich) {
		if texts == nil {
			return
		}
		w.WriteString("<tr" + around(` style="`, style, `"`) + ">")
		for _, text := range texts {
			w.WriteString("<" + cell + ` style="padding:3px 9px">` + w.rich(text) + "</" + cell + ">")
		}
		w.line("</tr>")
	}
	const rule = "1px solid #888"
	w.line(`<div style="overflow-x:auto"><table style="margin:0.8em 0;text-align:center;border-collapse:collapse;border-top:`, rule,
		";border-bottom:", rule, `">`, around(`<caption style="caption-side:top">`, w.rich(t.Caption), "</caption>"))
	row("th", "border-bottom:"+rule, t.Head)
	for _, cells := range t.Rows {
		row("td", "", cells)
	}
	row("td", "border-top:"+rule, t.Foot)
	w.line("</table></div>")
}

func (w *quizHTML) figure(f page.Figure) {
	if f.Scene == nil {
		return
	}
	file, err := w.job.pictures.of(f.Scene)
	if err != nil {
		w.err = err
	}
	if !slices.ContainsFunc(w.files, func(other File) bool { return other.Name == file.Name }) {
		w.files = append(w.files, file)
	}
	w.line(fmt.Sprintf(`<p><img src="%s%s" alt="%s" width="%.0f" style="max-width:100%%;height:auto">`,
		w.folder, file.Name, htmlText(f.Scene.Title), math.Ceil(f.Scene.Width*pixelsPerPoint)),
		around("<br><small>", w.rich(f.Caption), "</small>"), "</p>")
}
