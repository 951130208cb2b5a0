package tryout

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/templates/spec"
)

// A family takes one page of a contact sheet: so many figures, each within a size in points.
const (
	contactFigures            = 12
	contactWidth, contactTall = 235, 150
)

// ContactSheet gathers the figures of some reports.
func ContactSheet(reports []*Report, l lang.Language) *page.Document {
	doc := &page.Document{Title: lang.M("check.contact-sheet").In(l), Language: l}
	doc.Footer = doc.Title
	for _, r := range reports {
		if r.Figures != nil {
			doc.Blocks = append(append(doc.Blocks, page.NewPage{}), r.Figures...)
		}
	}
	return doc
}

// drawFigures draws the first of the models that look different, each over what it asks.
func (r *Report) drawFigures(f *spec.Family, models []*model.Model, o Options) {
	if !o.Figures {
		return
	}
	var figures page.Figures
	drawn := map[string]bool{}
	for _, m := range models {
		scene := figure.Structure(m, o.Language)
		if drawn[scene.SVG()] {
			continue
		}
		drawn[scene.SVG()] = true
		var asked []string
		for _, q := range m.Questions {
			asked = append(asked, q.Ask...)
		}
		scene = shrunk(*scene, min(1, contactWidth/scene.Width, contactTall/scene.Height))
		if figures = append(figures, page.Figure{Scene: scene, Caption: lang.Plain(strings.Join(asked, ", "))}); len(figures) == contactFigures {
			break
		}
	}
	r.Figures = []page.Block{page.Heading{Level: 1, Text: f.Title.Rich(o.Language), Aside: lang.Plain(f.Name)}, figures}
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
