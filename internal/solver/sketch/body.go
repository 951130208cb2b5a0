package sketch

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// Body is a beam or a frame, or a part of one, under some forces: a free body, one side of a cut,
// a released structure. Whatever supports and loads its Model has are drawn too.
type Body struct {
	Model       *model.Model
	Forces      []Force
	Cut         []int // elements drawn dashed, as cut or taken out
	Dimensioned bool
}

// Force is an Arrow on a node or, if At is set, on an element at that distance from its first node.
type Force struct {
	Arrow
	Element int
	At      *algebra.Node
	Holds   bool // it stands for a support or a neighbour, and is drawn where that was
	// Replaces says that it stands for the Element, which is Cut, at one of its nodes.
	Replaces bool
}

func (Body) sketch() {}
