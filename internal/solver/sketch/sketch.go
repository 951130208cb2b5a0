// Package sketch says what a correction wants drawn, in numbers, so that the methods need
// no drawing code and package figure needs no mechanics. Lengths are in the model's metres.
package sketch

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// Sketch is one of this package's types.
type Sketch interface{ sketch() }

// Point is a position, or a vector. Z is 0 but in a space truss.
type Point struct{ X, Y, Z float64 }

// Arrow is a labelled force on a node or, if Turn is not 0, a couple.
type Arrow struct {
	Node      int
	Direction Point // of any length
	Turn      int   // 1 counter-clockwise, -1 clockwise
	Label     lang.Math
}

// Loaded is a structure under the given arrows in place of its own loads: equivalent nodal
// loads, reactions, a unit load, a released structure.
type Loaded struct {
	Model     *model.Model
	Arrows    []Arrow
	KeepLoads bool  // also draw the model's own loads
	Free      bool  // leave the supports out
	Released  []int // elements drawn dashed, as taken out
}

// Deformed is the deflected shape over the structure at rest.
type Deformed struct {
	Model *model.Model
	Moves [][]Point // per element, the displacements of evenly spaced points from end to end
}

// BarForces shows each member's axial force, with tension told from compression.
type BarForces struct {
	Model  *model.Model
	Forces []float64
	Labels []lang.Math
}

// Diagram is an internal force drawn across each member.
type Diagram struct {
	Model  *model.Model
	Curves [][]Point // per element, (distance from its first node, value); a jump repeats X
	Flip   bool      // draw positive values on the side of local -y, as for moments
	Notes  []Note
	Small  bool // it is not what a question asks for
}

// Flips gives the Flip of a kind of diagram. A positive moment stretches the side of local -y.
func Flips(c model.Convention, diagram *quantity.Kind) bool {
	return diagram == quantity.DiagramM && !c.MomentOnCompression
}

// Note is a value written on a Diagram.
type Note struct {
	Element int
	At      Point // as in Curves
	Label   lang.Math
}

// Joint is the free body of one node.
type Joint struct {
	Model  *model.Model
	Node   int
	Bars   []Arrow // each points away from the node along its bar, as a tension
	Others []Arrow // loads and reactions
}

// Cut is a section through a truss.
type Cut struct {
	Model  *model.Model
	Bars   []int       // the elements cut
	Labels []lang.Math // their forces
	Kept   []int       // the nodes of the part in equilibrium
	Arrows []Arrow     // the reactions on that part; its loads come from Model
	Centre *Point      // of moments; nil for a projection
	Name   lang.Math   // of the centre
}

// Plot is a graph of functions.
type Plot struct {
	XLabel, YLabel lang.Math
	Curves         []Curve
	Marks          []Mark
	Small          bool // it only illustrates a result
}

// Curve is one line of a Plot.
type Curve struct {
	Points []Point
	Dashed bool
	Label  lang.Math
}

// Mark is a labelled point of a Plot.
type Mark struct {
	At    Point
	Label lang.Math
}

// Histogram counts values in bins of equal width.
type Histogram struct {
	From, Width    float64
	Counts         []int
	XLabel, YLabel lang.Rich
}

func (Loaded) sketch()    {}
func (Deformed) sketch()  {}
func (BarForces) sketch() {}
func (Diagram) sketch()   {}
func (Joint) sketch()     {}
func (Cut) sketch()       {}
func (Plot) sketch()      {}
func (Histogram) sketch() {}
