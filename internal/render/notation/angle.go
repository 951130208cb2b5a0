package notation

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
)

func degrees(radians float64) lang.Math { return Number(radians*180/math.Pi) + `^{\circ}` }

// angle writes the terms of n that hold no symbol in degrees.
func (w writer) angle(n *algebra.Node) piece {
	constant := true
	n.EachSymbol(func(string) { constant = false })
	switch {
	case constant:
		return number(degrees(n.Eval(nil)))
	case n.Op == algebra.OpAdd:
		return w.sum(n.Args, w.angle)
	}
	return w.write(n)
}
