package export

import (
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
)

// narrowing makes a label in Latin Modern about as wide as it was measured in Times.
const narrowing = 0.9

func (w *texWriter) figure(f page.Figure) {
	s := f.Scene
	if s == nil {
		return
	}
	w.line(`\captioned{\begin{tikzpicture}[figure]`)
	w.line(`\useasboundingbox (0,0) rectangle `, coordinate(s.Width, s.Height), ";")
	var route []string
	for i, p := range s.Paths {
		var points []string
		for _, point := range p.Points {
			points = append(points, coordinate(point.X, point.Y))
		}
		points = slices.Compact(points)
		if p.Closed {
			points = append(points, "cycle")
		}
		// Consecutive lines of one style share a command.
		route = append(route, strings.Join(points, " -- "))
		if p.Filled || i+1 == len(s.Paths) || s.Paths[i+1].Style != p.Style {
			w.line(pen(p.Style), strings.Join(route, " "), ";")
			route = nil
		}
	}
	for _, c := range s.Circles {
		w.line(pen(c.Style), coordinate(c.Centre.X, c.Centre.Y), " circle[radius=", short(c.Radius, 2), "pt];")
	}
	for _, l := range s.Labels {
		middle := l.At.X + typeset.Measure(l.Math, l.Size, s.Language).Width/2
		tex := typeset.LaTeX(l.Math, s.Language)
		if strings.Contains(tex, `\frac`) {
			tex = `\displaystyle ` + tex
		}
		w.line(`\node[tag=`, short(narrowing*l.Size, 1), "] at ", coordinate(middle, l.At.Y), " {", around("$", tex, "$"), "};")
	}
	w.line(`\end{tikzpicture}}{`, w.rich(f.Caption), "}")
}

func short(x float64, decimals int) string {
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Round(x*scale)/scale+0, 'f', -1, 64)
}

func coordinate(x, y float64) string { return "(" + short(x, 1) + "," + short(y, 1) + ")" }

func pen(s figure.Style) string {
	shade := func(g figure.Grey) string {
		switch percent := math.Round(100 - float64(g)/2.55); percent {
		case 0:
			return "white"
		case 100:
			return "black"
		default:
			return "black!" + short(percent, 0)
		}
	}
	var options []string
	if s.Width > 0 {
		options = append(options, "draw="+shade(s.Stroke), "line width="+short(s.Width, 2)+"pt")
	}
	if s.Dash > 0 {
		options = append(options, "dashes="+short(s.Dash, 2))
	}
	if s.Filled {
		options = append(options, "fill="+shade(s.Fill))
	}
	return `\path[` + strings.Join(options, ", ") + "] "
}

// text escapes literal text. Words that pdflatex has no letters for, such as an Arabic or a
// Vietnamese name, are drawn; neighbours are drawn together, to keep their direction.
func (w *texWriter) text(text string) string {
	const mostWords = 8 // in a drawing, which no line can break
	foreign := func(word string) bool { return strings.Count(typeset.LaTeXText(word), "?") > strings.Count(word, "?") }
	if !foreign(text) {
		return typeset.LaTeXText(text)
	}
	var parts []string
	for words := strings.Split(strings.ReplaceAll(typeset.Clean(text), "\n", " "), " "); len(words) > 0; {
		n := 0
		for n < min(len(words), mostWords) && foreign(words[n]) {
			n++
		}
		if n == 0 {
			parts = append(parts, typeset.LaTeXText(words[0]))
		} else {
			parts = append(parts, w.draw(strings.Join(words[:n], " ")))
		}
		words = words[max(n, 1):]
	}
	return strings.Join(parts, " ")
}

// draw defines words as a picture, in hundredths of an em, and returns the command that shows it.
func (w *texWriter) draw(words string) string {
	words = shortened(words) // TeX has a largest length
	sum := sha256.Sum256([]byte(words))
	name := fmt.Sprintf("%x", sum[:6])
	if w.drawn[name] == "" {
		box := typeset.Text(words, typeset.Regular, 100)
		if slices.ContainsFunc(box.Runs, func(r typeset.Run) bool { return strings.ContainsRune(r.Text, utf8.RuneError) }) {
			w.notes = append(w.notes, lang.M("export.latex_letters", words))
		}
		var d texWriter
		d.line(`\expandafter\def\csname drawn`, name, `\endcsname{\begin{tikzpicture}[letters]`)
		d.line(`\useasboundingbox `, coordinate(0, box.Depth), " rectangle ", coordinate(box.Width, -box.Height), ";")
		for _, shape := range box.Fills() {
			d.line(`\fill`, contoursTikZ(shape), ";")
		}
		d.line(`\end{tikzpicture}}`)
		w.drawn[name] = d.String()
	}
	return `\drawn{` + name + "}"
}

func contoursTikZ(shape []typeset.Outline) string {
	at := func(p typeset.Point) string { return coordinate(p.X, p.Y) }
	var b strings.Builder
	for _, outline := range shape {
		for i, s := range outline {
			if s.Curved {
				b.WriteString(" .. controls " + at(s.C1) + " and " + at(s.C2) + " ..")
			} else if i > 0 {
				b.WriteString(" --")
			}
			b.WriteString(" " + at(s.To))
		}
		b.WriteString(" -- cycle")
	}
	return b.String()
}
