package spec

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/units"
)

// readStorey reads the frame of an [oscillator] table, which gives its stiffness. The table's own
// entry k, which should be nil, is a fault beside it.
func (r *reader) readStorey(v, k *value) {
	const mostColumns = 8
	r.Table(v, "columns", "height", "EI", "feet")
	if !v.Is(tomlfile.Table) {
		return
	}
	if k != nil {
		r.Fault(k, lang.M("spec.frame-and-k"))
	}
	s := &model.Storey{
		Columns: 2,
		Height:  r.positive(r.Need(v, "height"), units.Must("m"), lang.M("spec.given-positive", "height")),
		EI:      r.positive(r.Need(v, "EI"), units.Must("N*m^2"), lang.M("spec.given-positive", "EI")),
		Pinned:  r.OneOf(v.Get("feet"), "fixed", "pin") == "pin",
	}
	if columns := v.Get("columns"); columns != nil {
		s.Columns = r.Int(columns, 2, mostColumns)
	}
	if s.Height != nil && s.EI != nil {
		r.template.Storey = s
		r.template.Givens = append(r.template.Givens, model.Formula{Name: "k", Expr: s.Stiffness(), Dim: units.Stiffness})
	}
}
