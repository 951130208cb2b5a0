package figure

import (
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// readSVG checks that an SVG is well formed and inert, and returns its text.
func readSVG(t *testing.T, svg string) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !slices.Contains(strings.Fields("svg title g path circle rect text"), token.Name.Local) {
				t.Errorf("unexpected element %s", token.Name.Local)
			}
			for _, a := range token.Attr {
				if name := a.Name.Local; name == "style" || name == "id" || strings.HasPrefix(name, "on") {
					t.Errorf("unexpected attribute %s", name)
				}
			}
		}
	}
}

func TestSVGIsWellFormed(t *testing.T) {
	for _, s := range samples(t) {
		readSVG(t, Structure(s.Model, lang.French).SVG())
	}
	for _, s := range sampleSketches(t) {
		if text := readSVG(t, Draw(s.Sketch, lang.French).SVG()); strings.HasPrefix(text, "figure.") || text[0] == '\n' {
			t.Errorf("%s has no title: %q", s.name, text)
		}
	}
}

func TestIDsStayText(t *testing.T) {
	const id = `<b>&"}\x$%_^`
	m := *sampleNamed(t, "truss-two-bar")
	m.Nodes, m.Elements = slices.Clone(m.Nodes), slices.Clone(m.Elements)
	m.Nodes[1].ID, m.Elements[0].ID = id, id
	for _, s := range []*Scene{Structure(&m, lang.English), Draw(sketch.Joint{Model: &m, Node: 1}, lang.English)} {
		if text := readSVG(t, s.SVG()); strings.Count(text, id) != 2 {
			t.Errorf("the id is not twice in %q", text)
		}
	}
}

func TestSVGOfShapes(t *testing.T) {
	s := &Scene{Width: 30, Height: 20.5, Title: "A & B",
		Paths: []Path{
			{Points: []Point{{0, -0.05}, {1.234, 2}}, Style: Style{Width: 0.5, Dash: 2}},
			{Points: []Point{{3, 4}, {5, 6}}, Style: Style{Width: 0.5, Dash: 2}},
			{Points: []Point{{0, 0}, {1, 0}, {0, 1}}, Closed: true, Style: Style{Filled: true, Fill: 0xa5}},
		},
		Circles: []Circle{{Centre: Point{7, 8}, Radius: 2.4, Style: whiteFilled}},
	}
	for _, want := range []string{
		`width="30pt" height="20.5pt" viewBox="0 0 30 20.5"><title>A &amp; B</title>`,
		`<path d="M0 -0.05L1.23 2M3 4L5 6" stroke="#000000" stroke-width="0.5" stroke-dasharray="2"/>`,
		`<path d="M0 0L1 0L0 1Z" fill="#a5a5a5"/>`,
		`<circle cx="7" cy="8" r="2.4" fill="#ffffff" stroke="#000000" stroke-width="0.7"/>`,
	} {
		if !strings.Contains(s.SVG(), want) {
			t.Errorf("no %s in\n%s", want, s.SVG())
		}
	}
}
