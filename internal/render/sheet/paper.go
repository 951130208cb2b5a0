// Package sheet decides what goes on a student's sheet and on its correction, as blocks of
// package page. A [Paper] gives whole documents; [Statement], [Step] and the methods of
// [Exercise] give their pieces, for the site, the exports and the terminal.
package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Paper is one student's exam. What is left empty is not printed.
type Paper struct {
	Language     lang.Language
	Size         page.Size
	Institution  string
	Title        lang.Rich
	Date         string
	Duration     string
	Instructions lang.Rich
	Student      Student
	Version      string  // the letter of a version that several students share
	Code         string  // opens the student's hand-in page
	Address      string  // of that page, for the QR code
	Tolerance    float64 // a fraction; 0 for 1 %
	Exercises    []Exercise

	PaperOnly bool   // nothing is handed in on line, so Code only opens the student's marks
	Spare     string // what a spare paper is called; its sheet then names no student
}

// Student is who a paper is for. On a sheet, what is empty becomes a line to write on.
type Student struct{ ID, Name, Group string }

// Sheet returns what the student is handed, with each further exercise on a new page unless
// it fits whole on the current one.
func (p *Paper) Sheet() *page.Document { return p.sheet(p.Rules()) }

// ScannedSheet is Sheet for a scanner. Its caller gives it its codes.
func (p *Paper) ScannedSheet() *page.Document {
	rules := p.Rules()
	if slices.ContainsFunc(p.Exercises, func(e Exercise) bool { return slices.ContainsFunc(e.Boxes, inCells) }) {
		rules = append(rules, page.Sample{Text: lang.M("paper.cells").Rich(p.Language), Number: "−" + p.Language.Number(2.58), Exponent: "−4"})
	}
	d := p.sheet(rules)
	d.Scanned = true
	return d
}

// inCells reports whether one number can answer a box.
func inCells(b engine.Box) bool {
	return b.Kind() == quantity.NumberAnswer && b.Quantity.What.Layout != quantity.Size || b.Kind() == quantity.FormulaAnswer && b.TakesNumbers()
}

func (p Paper) sheet(rules []page.Block) *page.Document {
	l := p.Language
	if p.Spare != "" {
		p.Student = Student{}
	}
	header := p.Header(nil)
	header.Fields = p.identity()
	if p.Code != "" {
		label := lang.M("sheet.code")
		if p.PaperOnly {
			label = lang.M("paper.code")
		}
		header.Fields = append(header.Fields, page.Field{Label: label.In(l), Value: p.Code})
	}
	if p.Spare != "" {
		header.Badge, p.Student.ID = joined(p.Spare, header.Badge), p.Spare
	}
	header.QR = p.Address
	blocks := []page.Block{header}
	if len(p.Instructions) > 0 {
		blocks = append(blocks, page.Paragraph{Text: p.Instructions})
	}
	blocks = append(blocks, page.Panel(rules))
	for i, e := range p.Exercises {
		exercise := slices.Concat([]page.Block{e.Heading(l)}, Statement(e.Model, l), e.Questions(l))
		if i > 0 {
			exercise = []page.Block{page.Together(exercise)}
		}
		blocks = append(blocks, exercise...)
	}
	return p.Document(blocks)
}

// Correction returns the worked correction, with the marks of each step in the margin.
func (p *Paper) Correction() *page.Document {
	l := p.Language
	// Nobody writes in its head, so the student takes a line and no frame.
	header := p.Header(lang.M("sheet.correction").Rich(l))
	if who := joined(p.Student.ID, p.Student.Name, p.Student.Group); who != "" {
		header.Subtitle = append(header.Subtitle, lang.Span{Text: "  ·  " + who})
	}
	header.Fields = nil
	blocks := []page.Block{header}
	for _, e := range p.Exercises {
		blocks = slices.Concat(blocks, []page.Block{e.Heading(l), page.Together(Statement(e.Model, l))}, e.Correction(l))
	}
	d := p.Document(blocks)
	d.Title = joined(d.Title, lang.M("sheet.correction").In(l))
	d.Margin = slices.ContainsFunc(p.Exercises, func(e Exercise) bool { return !e.Unmarked })
	return d
}

// Document puts blocks on the paper's pages, which name the student at their foot.
func (p *Paper) Document(blocks []page.Block) *page.Document {
	title := typeset.UnicodeRich(p.Title, p.Language)
	return &page.Document{
		Title: joined(title, p.Student.ID), Language: p.Language, Size: p.Size,
		Footer: joined(p.Student.ID, p.Student.Name, p.version(), title), Blocks: blocks,
	}
}

// Header returns the head of a document about this paper, with what is known of the student.
func (p *Paper) Header(subtitle lang.Rich) page.Header {
	h := page.Header{Institution: p.Institution, Title: p.Title, Subtitle: subtitle, Badge: p.version()}
	if p.Date != "" {
		h.Details = append(h.Details, p.Date)
	}
	if p.Duration != "" {
		h.Details = append(h.Details, lang.M("sheet.duration", p.Duration).In(p.Language))
	}
	total := 0.0
	for _, e := range p.Exercises {
		total += e.worth()
	}
	if total > 0 && len(p.Exercises) > 1 {
		h.Details = append(h.Details, lang.M("sheet.total", points(total, p.Language)).In(p.Language))
	}
	h.Fields = slices.DeleteFunc(p.identity(), func(f page.Field) bool { return f.Value == "" })
	return h
}

func (p *Paper) identity() []page.Field {
	return []page.Field{
		{Label: lang.M("sheet.name").In(p.Language), Value: p.Student.Name, Wide: true},
		{Label: lang.M("sheet.id").In(p.Language), Value: p.Student.ID},
		{Label: lang.M("sheet.group").In(p.Language), Value: p.Student.Group},
	}
}

func (p *Paper) version() string {
	if p.Version == "" {
		return ""
	}
	return lang.M("sheet.version", p.Version).In(p.Language)
}

// Rules returns the sign convention and the tolerance, as far as the exercises need them.
func (p *Paper) Rules() []page.Block {
	has := func(kinds ...model.Kind) bool {
		return slices.ContainsFunc(p.Exercises, func(e Exercise) bool { return slices.Contains(kinds, e.Model.Kind) })
	}
	var rules []lang.Msg
	switch {
	case has(model.Beam, model.Frame):
		rules = append(rules, lang.M("sheet.signs_moments"))
	case has(model.Truss):
		rules = append(rules, lang.M("sheet.signs_plane"))
	case has(model.Axial):
		rules = append(rules, lang.M("sheet.signs_axial"))
	}
	if has(model.SpaceTruss) {
		rules = append(rules, lang.M("space.signs"))
	}
	tolerance := p.Tolerance
	if tolerance == 0 {
		tolerance = 0.01
	}
	rules = append(rules, lang.M("sheet.tolerance", 100*tolerance))
	blocks := make([]page.Block, len(rules))
	for i, rule := range rules {
		blocks[i] = page.Paragraph{Text: rule.Rich(p.Language), Small: true}
	}
	return blocks
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), "  ·  ")
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

// points words a number of points. French keeps the singular below two.
func points(x float64, l lang.Language) lang.Msg {
	x = hundredths(x)
	if x == 1 || l == lang.French && x < 2 {
		return lang.M("sheet.point", x)
	}
	return lang.M("sheet.points", x)
}
