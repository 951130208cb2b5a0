package statics

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// chord returns the vector from an element's first node to its last.
func chord(m *model.Model, element int) Vector {
	return Vector{X: m.Span(element, model.AlongX), Y: m.Span(element, model.AlongY), Z: m.Span(element, model.AlongZ)}
}

func loadsOn(g *steps.Graph, element int) member.Loads {
	return member.LoadsOn(g, g.Model, element, member.AxisOf(g.Model, element))
}

// axialChange returns N(x) - N(0) under the loads on a bar, or nil if its force is constant.
func axialChange(g *steps.Graph, loads member.Loads) member.Law {
	axial := loads.Axial()
	if axial.Empty() {
		return nil
	}
	return axial.Forces(g).N
}

// Extremes returns what is added to the force at an element's first node at each place where
// the force along it may be greatest. For a constant force that is a single zero.
func Extremes(g *steps.Graph, element int) []*algebra.Node {
	change := axialChange(g, loadsOn(g, element).With(atMiddleNode(g, element)...))
	if change == nil {
		return []*algebra.Node{zero}
	}
	var changes []*algebra.Node
	for _, s := range change {
		peaks := member.Law{s}.Peaks(g)
		last := len(peaks) - 1
		changes = append(changes, peaks[0].Value, peaks[last].Value) // a correction lists the ends first
		for _, inside := range peaks[1:last] {
			changes = append(changes, inside.Value)
		}
	}
	return changes
}
