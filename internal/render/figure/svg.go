package figure

import (
	"html"
	"math"
	"strconv"

	"github.com/gusset/gusset/internal/render/typeset"
)

// SVG returns the scene as one svg element, which serves both as a file and inside HTML. It
// has its natural size in points and a viewBox to scale by, and no id, style or script.
func (s *Scene) SVG() string {
	w := make(svgWriter, 0, 512+64*len(s.Paths)+128*(len(s.Circles)+len(s.Labels)))
	title := html.EscapeString(typeset.Clean(s.Title))
	w.text(`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="`, title, `" width="`)
	w.number(s.Width)
	w.text(`pt" height="`)
	w.number(s.Height)
	w.text(`pt" viewBox="0 0 `)
	w.point(Point{s.Width, s.Height})
	w.text(`"><title>`, title, "</title>\n", `<g fill="none" stroke-linejoin="round">`, "\n")
	for i, p := range s.Paths {
		// Consecutive lines of one style share an element.
		if i == 0 || p.Filled || p.Style != s.Paths[i-1].Style {
			w.text(`<path d="`)
		}
		w.path(p)
		if i+1 == len(s.Paths) || p.Filled || p.Style != s.Paths[i+1].Style {
			w.text(`"`)
			w.closeWith(p.Style)
		}
	}
	for _, c := range s.Circles {
		w.text("<circle")
		w.attribute("cx", c.Centre.X)
		w.attribute("cy", c.Centre.Y)
		w.attribute("r", c.Radius)
		w.closeWith(c.Style)
	}
	w.text("</g>\n", `<g fill="#000" font-family="'Liberation Serif','Times New Roman',Tinos,Times,serif" text-rendering="geometricPrecision">`, "\n")
	for _, l := range s.Labels {
		w.label(l.At, typeset.Measure(l.Math, l.Size, s.Language))
	}
	w.text("</g></svg>")
	return string(w)
}

type svgWriter []byte

func (w *svgWriter) text(parts ...string) {
	for _, part := range parts {
		*w = append(*w, part...)
	}
}

// number writes x to the hundredth.
func (w *svgWriter) number(x float64) {
	n := int64(math.Round(100 * orZero(x)))
	if n < 0 {
		*w, n = append(*w, '-'), -n
	}
	*w = strconv.AppendInt(*w, n/100, 10)
	if n%100 != 0 {
		*w = append(*w, '.', byte('0'+n/10%10))
	}
	if n%10 != 0 {
		*w = append(*w, byte('0'+n%10))
	}
}

func (w *svgWriter) point(p Point) {
	w.number(p.X)
	w.text(" ")
	w.number(p.Y)
}

func (w *svgWriter) attribute(name string, x float64) {
	w.text(" ", name, `="`)
	w.number(x)
	w.text(`"`)
}

func (w *svgWriter) shade(name string, g Grey) {
	const digits = "0123456789abcdef"
	high, low := digits[g>>4], digits[g&15]
	w.text(" ", name, `="#`)
	*w = append(*w, high, low, high, low, high, low, '"')
}

func (w *svgWriter) path(p Path) {
	command := "M"
	for _, point := range p.Points {
		w.text(command)
		w.point(point)
		command = "L"
	}
	if p.Closed {
		w.text("Z")
	}
}

// closeWith ends an element with the attributes of its style.
func (w *svgWriter) closeWith(s Style) {
	if s.Filled {
		w.shade("fill", s.Fill)
	}
	if s.Width > 0 {
		w.shade("stroke", s.Stroke)
		w.attribute("stroke-width", s.Width)
	}
	if s.Dash > 0 {
		w.attribute("stroke-dasharray", s.Dash)
	}
	w.text("/>\n")
}

func (w *svgWriter) label(at Point, box *typeset.Box) {
	for _, run := range box.Runs {
		w.run(at, run)
	}
	for _, rule := range box.Rules {
		w.text("<rect")
		w.attribute("x", at.X+rule.X)
		w.attribute("y", at.Y+rule.Y)
		w.attribute("width", rule.Width)
		w.attribute("height", rule.Height)
		w.text("/>")
	}
	for _, outline := range box.Outlines {
		w.text(`<path d="`)
		for i, segment := range outline {
			switch {
			case i == 0:
				w.text("M")
			case segment.Curved:
				w.text("C")
				for _, control := range [2]typeset.Point{segment.C1, segment.C2} {
					w.point(at.add(Point(control)))
					w.text(" ")
				}
			default:
				w.text("L")
			}
			w.point(at.add(Point(segment.To)))
		}
		w.text(`Z"/>`)
	}
	w.text("\n")
}

func (w *svgWriter) run(at Point, run typeset.Run) {
	w.text("<text")
	w.attribute("x", at.X+run.X)
	w.attribute("y", at.Y+run.Y)
	w.attribute("font-size", run.Size)
	if run.Face == typeset.Fallback {
		w.text(` font-family="'DejaVu Sans',sans-serif"`)
	}
	if run.Face&typeset.Italic != 0 {
		w.text(` font-style="italic"`)
	}
	if run.Face&typeset.Bold != 0 {
		w.text(` font-weight="bold"`)
	}
	if len(run.Text) > 1 {
		// A reader's font may be wider than the one that was measured.
		w.attribute("textLength", typeset.Width(run.Text, run.Face, run.Size))
		w.text(` lengthAdjust="spacingAndGlyphs"`)
	}
	w.text(">")
	for _, r := range html.EscapeString(run.Text) {
		if r == ' ' {
			r = '\u00a0' // SVG drops spaces at the ends of a text
		}
		w.text(string(r))
	}
	w.text("</text>")
}
