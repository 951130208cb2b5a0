package energy

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
)

// term writes the general term of a sum of products, as a table shows it.
func (s *solver) term(factors lang.Math) lang.Math {
	if s.shared != nil {
		return factors + ` L_i`
	}
	if s.HasSprings() {
		return factors + ` f_i`
	}
	return notation.F(`%s L_i/(E_i A_i)`, factors)
}

// total writes the sum of a general term.
func (s *solver) total(v *steps.Values, term lang.Math) lang.Math {
	if s.shared != nil {
		return notation.F(`\frac{1}{%s}\,\Sigma\, %s`, v.Formula(s.shared), term)
	}
	return `\Sigma\, ` + term
}

// summed writes the line of a result that is the sum at the foot of a table.
func summed(v *steps.Values, q *steps.Quantity, rule lang.Math) lang.Math {
	line := steps.LineOf(q)
	line.Rule = rule
	return v.Write(line)
}

// column is one of a table with a row for each member.
type column struct {
	head lang.Math
	cell func(member int) lang.Math
	foot lang.Math
}

func quantities(v *steps.Values, head lang.Math, byMember []*steps.Quantity) column {
	return column{head: statics.Head(v, head, byMember), cell: func(i int) lang.Math { return statics.Cell(v, byMember[i]) }}
}

// loaded is a column of forces under the loads, which may vary along a bar.
func (s *solver) loaded(v *steps.Values, head lang.Math, forces []*steps.Quantity) column {
	return column{head: statics.Head(v, head, forces), cell: func(i int) lang.Math { return s.Members[i].Force(v, forces[i]) }}
}

func (p products) column(v *steps.Values, head lang.Math) column {
	c := quantities(v, head, p.terms)
	c.foot = statics.Cell(v, p.sum)
	return c
}

func (s *solver) flexibilities(v *steps.Values) column {
	shared := s.shared != nil
	return column{head: s.FlexibilityHead(v, shared), cell: func(i int) lang.Math { return s.Members[i].FlexibilityCell(v, shared) }}
}

// table lays columns out for the members that deform.
func (s *solver) table(columns ...column) steps.Table {
	return s.tableOf(func(i int) bool { return s.Members[i].Deforms() }, columns...)
}

func (s *solver) tableOf(listed func(member int) bool, columns ...column) steps.Table {
	t := steps.Table{Head: []any{s.Heading()}, Foot: []any{lang.M("energy.sum")}}
	for _, c := range columns {
		var foot any = c.foot
		if c.foot == "" {
			foot = ""
		}
		t.Head, t.Foot = append(t.Head, c.head), append(t.Foot, foot)
	}
	if !slices.ContainsFunc(columns, func(c column) bool { return c.foot != "" }) {
		t.Foot = nil
	}
	for i := range s.Members {
		if listed(i) {
			row := []any{s.Label(i)}
			for _, c := range columns {
				row = append(row, c.cell(i))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// legend says what a table's symbols mean, where the truss has more than elastic bars.
func (s *solver) legend() []steps.Item {
	var items []steps.Item
	if s.HasSprings() {
		items = append(items, steps.Say("energy.flexibility"))
	}
	if !s.elastic {
		items = append(items, steps.Say("energy.extension"))
	}
	return items
}

// rows is the weight of filling in a table.
func (s *solver) rows() float64 { return 1 + float64(len(s.Model.Elements))/4 }
