package quantity

import (
	"strings"

	"github.com/gusset/gusset/solver/units"
)

// ScalarDim returns the dimension of a scalar. It is that of its kind, except that delta.j.k is
// a gap per unit of redundant k unless k is 0. That of LoadMax is not known from its name.
func (n Name) ScalarDim() units.Dim {
	if n.Kind == Gap && !strings.HasSuffix(n.ID, ".0") {
		return Gap.Dim.Div(RedundantForce.Dim)
	}
	return n.Dim
}
