package export

import (
	"bytes"
	"encoding/json"
	"strings"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

// jsonFormat is the version of the exported JSON. A field may be added without changing it.
const jsonFormat = 1

type setJSON struct {
	Format   int           `json:"format"`
	Title    string        `json:"title"`
	Language lang.Language `json:"language"`
	Variants []variantJSON `json:"variants"`
}

type variantJSON struct {
	ID        string         `json:"id"`
	Name      string         `json:"name,omitempty"`
	Version   string         `json:"version,omitempty"`
	Exercises []exerciseJSON `json:"exercises"`
}

type exerciseJSON struct {
	Title      string                   `json:"title"`
	Kind       model.Kind               `json:"kind"`
	Points     float64                  `json:"points"`
	Model      string                   `json:"model"`
	Parameters map[string]parameterJSON `json:"parameters"`
	Statement  []blockJSON              `json:"statement"`
	Questions  []questionJSON           `json:"questions"`
}

type parameterJSON struct {
	Value *float64 `json:"value"`
	Unit  string   `json:"unit"`
}

type questionJSON struct {
	Text    string       `json:"text"`
	Note    string       `json:"note,omitempty"`
	Points  float64      `json:"points"`
	Answers []answerJSON `json:"answers"`
	Steps   []stepJSON   `json:"steps,omitempty"`
}

type answerJSON struct {
	Box       string     `json:"box"`
	Quantity  string     `json:"quantity"`
	Form      model.Form `json:"form,omitempty"`
	Points    float64    `json:"points"`
	Tolerance float64    `json:"tolerance"`
	BoxUnit   string     `json:"box_unit"`
	Key       string     `json:"key"` // of a hand-marked box, its model answer
	Hand      bool       `json:"hand,omitempty"`
	engine.ResultJSON
	Choices  []choiceJSON  `json:"choices,omitempty"` // all that are offered
	Several  bool          `json:"several,omitempty"` // the answer is a set of them
	Mistakes []mistakeJSON `json:"mistakes,omitempty"`
}

type choiceJSON struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

type mistakeJSON struct {
	Diagnosis string `json:"diagnosis"`
	Answer    string `json:"answer"`
	Feedback  string `json:"feedback"`
}

type stepJSON struct {
	Title  string      `json:"title"`
	Points float64     `json:"points"`
	Blocks []blockJSON `json:"blocks"`
}

// blockJSON is a paragraph, a formula, a table or a figure. Text is that of a paragraph, or the
// remark or caption of the others.
type blockJSON struct {
	Type  string     `json:"type"`
	Text  string     `json:"text,omitempty"`
	LaTeX string     `json:"latex,omitempty"`
	Head  []string   `json:"head,omitempty"`
	Rows  [][]string `json:"rows,omitempty"`
	SVG   string     `json:"svg,omitempty"`
}

// json writes every variant with its answers and steps.
func (j *job) json() error {
	variants, err := eachPaper(j, func(c examCopy, p *sheet.Paper) (variantJSON, error) {
		v := variantJSON{ID: c.id, Name: p.Student.Name, Version: p.Version}
		files, err := c.toml()
		for i, file := range files {
			v.Exercises = append(v.Exercises, j.exerciseJSON(p.Exercises[i], file))
		}
		return v, err
	})
	if err != nil {
		return err
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err = encoder.Encode(setJSON{jsonFormat, j.Title, j.Language, variants})
	j.Files, j.Summary = []File{{Content: out.Bytes()}}, lang.M("export.papers_done", len(variants))
	return err
}

func (j *job) exerciseJSON(e sheet.Exercise, file string) exerciseJSON {
	const pointDigits = 10
	l := j.Language
	out := exerciseJSON{
		Title: typeset.UnicodeRich(e.Model.Title.Rich(l), l), Kind: e.Model.Kind, Points: sigfig.Round(worth(e), pointDigits), Model: file,
		Parameters: map[string]parameterJSON{}, Statement: j.blocksJSON(sheet.Statement(e.Model, l)...),
	}
	for _, p := range e.Model.Params {
		param := parameterJSON{Unit: units.SI(p.Unit.Dim).Name}
		if p.Unit.Angle && param.Unit == "" {
			param.Unit = "rad"
		}
		if !p.Unknown {
			param.Value = &p.Value
		}
		out.Parameters[p.Name] = param
	}
	for _, part := range e.Exercise.Correction() {
		q := questionJSON{Text: j.textJSON(e.Wording(part.Question, l))}
		if item, ok := e.Question(part.Question, l)[0].(page.Item); ok {
			q.Note = j.textJSON(item.Note)
		}
		for _, b := range part.Boxes {
			a := answerJSON{
				Box: e.Label(b), Quantity: b.Quantity.Name, Form: b.Form, Points: sigfig.Round(pointsOf(e, b), pointDigits),
				Tolerance: j.toleranceOf(b), BoxUnit: b.Unit.Name, Key: marking.Key(b), ResultJSON: b.Result().JSON(),
			}
			if hand := e.Model.Questions[part.Question].Hand; hand != nil {
				a.Hand, a.Key, a.ResultJSON = true, j.textJSON(hand.Answer.Rich(l)), engine.ResultJSON{}
			}
			for _, name := range b.Quantity.Choices {
				a.Choices = append(a.Choices, choiceJSON{name, j.textJSON(e.ChoiceText(b, name, l))})
			}
			a.Several = b.Quantity.Several
			for _, m := range marking.Mistakes(b, j.rules) {
				if m.Text != "" {
					a.Mistakes = append(a.Mistakes, mistakeJSON{m.Diagnosis, m.Text, j.textJSON(marking.Advice(m.Diagnosis).Rich(l))})
				}
			}
			q.Answers, q.Points = append(q.Answers, a), sigfig.Round(q.Points+pointsOf(e, b), pointDigits+2)
		}
		for i, mark := range part.Marks(q.Points) {
			if step := part.Steps[i]; j.Only != Sheets {
				q.Steps = append(q.Steps, stepJSON{j.textJSON(step.Title.Rich(l)), sigfig.Round(mark, pointDigits), j.blocksJSON(sheet.Step(step, l)...)})
			}
		}
		out.Questions = append(out.Questions, q)
	}
	return out
}

// textJSON writes plain text with its mathematics between \( and \).
func (j *job) textJSON(text lang.Rich) string {
	var b strings.Builder
	for _, s := range text {
		if s.Math {
			s.Text = around(`\(`, typeset.MathJax.Write(lang.Math(s.Text), j.Language), `\)`)
		}
		b.WriteString(s.Text)
	}
	return b.String()
}

func (j *job) blocksJSON(blocks ...page.Block) []blockJSON {
	out := []blockJSON{}
	row := func(cells []lang.Rich) (texts []string) {
		for _, cell := range cells {
			texts = append(texts, j.textJSON(cell))
		}
		return texts
	}
	drawn := func(scene *figure.Scene, caption lang.Rich) {
		out = append(out, blockJSON{Type: "figure", Text: j.textJSON(caption), SVG: scene.SVG()})
	}
	for _, b := range blocks {
		switch b := b.(type) {
		case page.Paragraph:
			out = append(out, blockJSON{Type: "text", Text: j.textJSON(b.Text)})
		case page.List:
			for _, item := range b.Items {
				out = append(out, blockJSON{Type: "text", Text: j.textJSON(item)})
			}
		case page.Formula:
			out = append(out, blockJSON{Type: "formula", Text: j.textJSON(b.Note), LaTeX: typeset.MathJax.Write(b.Math, j.Language)})
		case page.Table:
			table := blockJSON{Type: "table", Text: j.textJSON(b.Caption), Head: row(b.Head)}
			for _, cells := range b.Rows {
				table.Rows = append(table.Rows, row(cells))
			}
			if b.Foot != nil {
				table.Rows = append(table.Rows, row(b.Foot))
			}
			out = append(out, table)
		case page.Figure:
			drawn(b.Scene, b.Caption)
		case page.Figures:
			for _, f := range b {
				drawn(f.Scene, f.Caption)
			}
		case page.Beside:
			out = append(out, j.blocksJSON(b.Figure, b.Table)...)
		case page.Together:
			out = append(out, j.blocksJSON(b...)...)
		}
	}
	return out
}
