package spec

import (
	"bytes"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/units"
)

// Heading is what the top of a file says about it.
type Heading struct {
	Title lang.Text
	Kind  model.Kind // empty for an exam
	Tags  Tags
}

// Tags class a family in a bank.
type Tags struct {
	Topic   string
	Methods []string
	Level   int // from 1 (first steps) to 3; 0 if it is not given
}

// ReadHeading reads a family or an exam no further than its first section, which is quick.
func ReadHeading(name string, src []byte) (Heading, error) {
	top, _, _ := bytes.Cut(src, []byte("\n["))
	doc, err := tomlfile.Parse(name, top)
	if err != nil || bytes.Contains(src, []byte("\n[tags]")) || bytes.Contains(src, []byte("\n[title]")) {
		if doc, err = tomlfile.Parse(name, src); err != nil {
			return Heading{}, err
		}
	}
	r := &tomlfile.Reader{File: name}
	return readHeading(r, doc), r.Err()
}

func readHeading(r *tomlfile.Reader, doc *value) Heading {
	tags := doc.Get("tags")
	r.Table(tags, "topic", "method", "level")
	return Heading{
		Title: r.Text(doc.Get("title")),
		Kind:  readKind(r, doc),
		Tags:  Tags{r.String(tags.Get("topic")), r.Strings(tags.Get("method")), r.Int(tags.Get("level"), 1, 3)},
	}
}

func readKind(r *tomlfile.Reader, doc *value) model.Kind {
	return model.Kind(r.OneOf(doc.Get("kind"), string(model.Axial), string(model.Truss), string(model.SpaceTruss), string(model.Beam), string(model.Frame), string(model.Oscillator), string(model.CrossSection), string(model.Course)))
}

// Gates holds the limits of the tests that a variant must pass to be issued.
type Gates struct {
	Stress       float64 // the greatest, in Pa
	Displacement float64 // the greatest, as a share of the structure's size
	Steps        float64 // by how much their number may stray from the usual, as a share of it
	Size         float64 // the same for the size of the closed forms that a question asks for
	Unknowns     []int   // the numbers of them that are allowed; nil for the most usual one
	Skip         []string
}

// Skippable names the gates that a family may turn off.
var Skippable = []string{"conditioning", "displacement", "stress", "zero", "rounding", "figure", "work", "size"}

// maxUnknowns is three for each element of the largest model that is solved step by step.
const maxUnknowns = 3 * model.MaxElements

func readGates(r *tomlfile.Reader, v *value) Gates {
	gates := Gates{Stress: 500e6, Displacement: 0.02, Steps: 0.25, Size: 0.3}
	r.Table(v, "stress", "displacement", "steps", "size", "unknowns", "skip")
	if stress := v.Get("stress"); stress != nil {
		limit, ok := readMeasure(r.String(stress))
		limit.unit = limit.unit.For(units.Stress)
		gates.Stress = limit.value()
		if !ok || limit.unit.Dim != units.Stress || gates.Stress <= 0 {
			r.Fault(stress, lang.M("spec.stress-limit"))
		}
	}
	if share := v.Get("displacement"); share != nil {
		gates.Displacement = r.Percent(share)
	}
	if share := v.Get("steps"); share != nil {
		gates.Steps = r.Percent(share)
	}
	if share := v.Get("size"); share != nil {
		gates.Size = r.Percent(share)
	}
	for _, count := range v.Get("unknowns").List() {
		gates.Unknowns = append(gates.Unknowns, r.Int(count, 0, maxUnknowns))
	}
	for _, gate := range v.Get("skip").List() {
		gates.Skip = append(gates.Skip, r.OneOf(gate, Skippable...))
	}
	return gates
}
