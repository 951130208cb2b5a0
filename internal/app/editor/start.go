package editor

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Kinds lists the structures that can be drawn.
var Kinds = []model.Kind{model.Truss, model.Beam, model.Frame, model.Axial}

// Shapes lists the built shapes that a draft can start from, with the kind of each.
var Shapes = []struct {
	Name string
	Kind model.Kind
}{
	{"pratt", model.Truss}, {"howe", model.Truss}, {"warren", model.Truss}, {"roof", model.Truss}, {"cantilever", model.Truss},
	{"fan", model.Truss}, {"continuous", model.Beam}, {"portal", model.Frame}, {"gable", model.Frame}, {"springs", model.Axial},
}

// Start returns the text of a new draft: an empty one of a kind, or a built shape. It is "" for any other word.
// Its lengths are multiples of the parameter a, which is the pitch of the grid.
func Start(word string, fixed bool, l lang.Language) string {
	kind, shape := model.Kind(word), ""
	for _, s := range Shapes {
		if s.Name == word {
			kind, shape = s.Kind, word
		}
	}
	if !slices.Contains(Kinds, kind) {
		return ""
	}
	e := &edit{Draft: &Draft{Fixed: fixed}, doc: table("format", "1", "title", lang.M("editor.start_"+word).In(l), "kind", string(kind))}
	e.declare(pitchName, "length")
	switch kind {
	case model.Truss:
		e.declare("E", "E")
		e.declare("A", "A")
	case model.Axial:
		e.declare("k", "k")
	default:
		e.declare("EI", "EI")
	}
	if kind == model.Frame {
		e.put("inextensible", scalar("true"))
	}
	if shape != "" {
		e.put("build", table("shape", shape))
		sizes := map[string]*value{
			"springs": table(), "fan": table("length", "3*a"), "continuous": table("length", "4*a"),
			"portal": table("length", "6*a", "height", "4*a"), "gable": table("length", "8*a", "height", "3*a", "rise", "3*a"),
		}
		e.put("build", e.doc.Get("build").With(cmp.Or(sizes[shape], table("length", "2*a", "height", "2*a")).Items...))
	}
	return tomlfile.Write(e.doc, inline...)
}
