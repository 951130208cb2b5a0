package sketch

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// Frame is the blank in which a student draws a diagram, perhaps with what they have drawn and with
// the right diagram over it.
type Frame struct {
	Model        *model.Model
	Flip         bool  // as in a Diagram
	Elements     []int // those that it is drawn on
	Keys         []Key
	Drawn, Right []Trace
}

// Key names a value of a Frame, at a distance from the first node of an element.
type Key struct {
	Element int
	X       float64
	Label   lang.Math
	Lean    float64 // -1 or 1 for the value just before or just after X; 0 if there is only one
	Loose   bool    // X only stands for the stretch, over which the value is constant or has its peak
}

// Trace is a diagram over an element or a stretch of one, as in Diagram.Curves.
type Trace struct {
	Element int
	Points  []Point
}

// Signs is a slice of beam under positive internal forces.
type Signs struct {
	Convention model.Convention
	Abscissa   lang.Math
	Axial      bool // show N too
}

func (Frame) sketch() {}
func (Signs) sketch() {}
