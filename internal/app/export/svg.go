package export

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
)

// drawing is a figure with the name of its file.
type drawing struct {
	name string
	*figure.Scene
}

// svg writes the figure of each statement or, for the corrections, their diagrams.
func (j *job) svg() error {
	drawings, err := j.drawings()
	switch {
	case err != nil:
		return err
	case len(drawings) == 0:
		return lang.M("export.no_figure")
	case j.Folder || len(drawings) == 1:
		for _, d := range drawings {
			j.Files = append(j.Files, File{d.name + ".svg", []byte(d.SVG() + "\n")})
		}
	default:
		j.Files = []File{{Content: stacked(drawings)}}
		j.note(lang.M("export.svg_stacked"))
	}
	j.Summary = lang.M("export.svg_done", len(drawings))
	return nil
}

func (j *job) drawings() ([]drawing, error) {
	if j.fixed != nil && j.Only != Corrections {
		return []drawing{{j.copies[0].file, figure.Structure(j.fixed, j.Language)}}, nil
	}
	byPaper, err := eachPaper(j, func(c examCopy, p *sheet.Paper) (drawings []drawing, _ error) {
		for _, e := range p.Exercises {
			name := c.file
			if !j.lone {
				name += fmt.Sprint("-", e.Number)
			}
			if j.Only != Corrections {
				drawings = append(drawings, drawing{name, figure.Structure(e.Model, j.Language)})
				continue
			}
			for i, scene := range scenesIn(e.Correction(j.Language)) {
				drawings = append(drawings, drawing{fmt.Sprintf("%s-correction-%d", name, i+1), scene})
			}
		}
		return drawings, nil
	})
	return slices.Concat(byPaper...), err
}

func scenesIn(blocks []page.Block) (scenes []*figure.Scene) {
	for _, b := range blocks {
		switch b := b.(type) {
		case page.Marked:
			scenes = append(scenes, scenesIn(b.Blocks)...)
		case page.Figure:
			scenes = append(scenes, b.Scene)
		case page.Figures:
			for _, f := range b {
				scenes = append(scenes, f.Scene)
			}
		}
	}
	return scenes
}

// stacked puts drawings one under the other, each under its name.
func stacked(drawings []drawing) []byte {
	const heading, gap = 16, 14 // points
	var body strings.Builder
	var width, height float64
	for _, d := range drawings {
		fmt.Fprintf(&body, `<text y="%.2fpt" font-family="sans-serif" font-size="9pt">%s</text>`+"\n", height+heading-4, html.EscapeString(d.name))
		body.WriteString(strings.Replace(d.SVG(), "<svg ", fmt.Sprintf(`<svg y="%.2fpt" `, height+heading), 1) + "\n")
		width, height = max(width, d.Width), height+heading+d.Height+gap
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.2fpt" height="%.2fpt">`+"\n%s</svg>\n", width, height, body.String())
}
