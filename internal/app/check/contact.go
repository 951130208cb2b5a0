package check

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
)

// A family takes one page of a contact sheet: so many figures, each within a size in points.
const (
	ContactFigures            = 12
	contactWidth, contactTall = 235, 150
)

// ContactSheet gathers the figures of the reports that kept some models.
func ContactSheet(reports []*tryout.Report, l lang.Language) *page.Document {
	doc := &page.Document{Title: lang.M("check.contact-sheet").In(l), Language: l}
	doc.Footer = doc.Title
	for _, r := range reports {
		if r.Models != nil {
			heading := page.Heading{Level: 1, Text: r.Title.Rich(l), Aside: lang.Plain(r.Name)}
			doc.Blocks = append(doc.Blocks, page.NewPage{}, heading, drawFigures(r.Models, l))
		}
	}
	return doc
}

// drawFigures draws the first of the models that look different, each over what it asks.
func drawFigures(models []*model.Model, l lang.Language) page.Figures {
	var figures page.Figures
	drawn := map[string]bool{}
	for _, m := range models {
		scene := figure.Structure(m, l)
		if drawn[scene.SVG()] {
			continue
		}
		drawn[scene.SVG()] = true
		var asked []string
		for _, q := range m.Questions {
			asked = append(asked, q.Ask...)
		}
		scene = shrunk(*scene, min(1, contactWidth/scene.Width, contactTall/scene.Height))
		figures = append(figures, page.Figure{Scene: scene, Caption: lang.Plain(strings.Join(asked, ", "))})
		if len(figures) == ContactFigures {
			break
		}
	}
	return figures
}

func shrunk(s figure.Scene, by float64) *figure.Scene {
	point := func(p *figure.Point) { p.X, p.Y = p.X*by, p.Y*by }
	style := func(s *figure.Style) { s.Width, s.Dash = s.Width*by, s.Dash*by }
	s.Width, s.Height = s.Width*by, s.Height*by
	s.Paths, s.Circles, s.Labels = slices.Clone(s.Paths), slices.Clone(s.Circles), slices.Clone(s.Labels)
	for i := range s.Paths {
		path := &s.Paths[i]
		path.Points = slices.Clone(path.Points)
		for j := range path.Points {
			point(&path.Points[j])
		}
		style(&path.Style)
	}
	for i := range s.Circles {
		point(&s.Circles[i].Centre)
		style(&s.Circles[i].Style)
		s.Circles[i].Radius *= by
	}
	for i := range s.Labels {
		point(&s.Labels[i].At)
		s.Labels[i].Size *= by
	}
	return &s
}
