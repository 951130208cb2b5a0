package member

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Slant is how a member of a space truss lies. With Δ the vector from its first node to its last,
// its length is L = |Δ|, and its direction cosines are the components of Δ/L.
type Slant struct {
	Length  *steps.Quantity
	Cosines [3]*steps.Quantity
	// Direction holds the cosines as later formulas write them: by name, unless they are 0 or ±1.
	Direction [3]*algebra.Node
}

// AddSlant adds the length and the direction cosines of an element to a graph.
func AddSlant(g *steps.Graph, element int) Slant {
	m, id := g.Model, g.Model.Elements[element].ID
	var spans [3]*algebra.Node
	var slanting []model.Direction
	for d := range model.AboutZ {
		if span := m.Span(element, d); !alwaysZero(g, span) {
			spans[d], slanting = span, append(slanting, d)
		}
	}
	lengthWithout := func(forgotten model.Direction) *algebra.Node {
		var squares []*algebra.Node
		for _, d := range slanting {
			if d != forgotten {
				squares = append(squares, algebra.Pow(spans[d], 2))
			}
		}
		return algebra.Call("sqrt", algebra.Add(squares...))
	}
	s := Slant{}
	length := steps.For(quantity.MemberLength.Of(id)).Is(lengthWithout(model.AboutZ))
	if len(slanting) == 1 {
		d, sign := slanting[0], algebra.Int(1)
		if g.Sign(spans[d]) < 0 {
			sign = algebra.Neg(sign)
		}
		length, s.Direction[d] = length.Is(algebra.Mul(sign, spans[d])), sign
	} else {
		for _, d := range slanting { // the length is read off one view of the truss
			if d != model.AlongX {
				length.Slips = append(length.Slips, steps.Slipped("flat-length/"+d.Letter(), lengthWithout(d)))
			}
		}
	}
	s.Length = g.Add(length)
	for d, kind := range quantity.DirectionCosines {
		s.Direction[d] = algebra.Add(s.Direction[d])
		cosine := steps.For(kind.Of(id))
		if spans[d] == nil || len(slanting) == 1 {
			s.Cosines[d] = g.Add(cosine.Is(s.Direction[d]))
			continue
		}
		s.Cosines[d] = g.Add(cosine.Is(algebra.Div(spans[d], s.Length.Ref()),
			steps.Slipped("cosine-sign", algebra.Div(algebra.Call("abs", spans[d]), s.Length.Ref())),
			steps.Slipped("undivided", algebra.Div(spans[d], algebra.Float(m.Units().Of(units.Length).Size())))))
		s.Cosines[d].Also = [][]*algebra.Node{{algebra.Div(spans[d], lengthWithout(model.AboutZ))}}
		s.Direction[d] = s.Cosines[d].Ref()
	}
	return s
}

// alwaysZero reports whether a formula is zero by construction, and not by the chance of a draw: it
// is so for the model's values, and for others that bear no relation to them.
func alwaysZero(g *steps.Graph, formula *algebra.Node) bool {
	unrelated := func(name string) float64 {
		return math.Sqrt(math.Pi + float64(slices.IndexFunc(g.Model.Params, func(p model.Param) bool { return p.Name == name })))
	}
	return g.Model.Eval(formula) == 0 && formula.Eval(unrelated) == 0
}

// Quantities returns the length, then the cosines.
func (s Slant) Quantities() []*steps.Quantity {
	return append([]*steps.Quantity{s.Length}, s.Cosines[:]...)
}

// slopes counts the cosines that are not zero.
func (s Slant) slopes(v *steps.Values) (count int) {
	for _, c := range s.Cosines {
		if v.Value(c) != 0 {
			count++
		}
	}
	return count
}

// slantOf finds the quantities of AddSlant again.
func slantOf(g *steps.Graph, element int) (s Slant) {
	id := g.Model.Elements[element].ID
	s.Length = g.Find(quantity.MemberLength.Of(id))
	for d, kind := range quantity.DirectionCosines {
		s.Cosines[d] = g.Find(kind.Of(id))
	}
	return s
}

// ExplainSlants works out one of some elements as a model for the others: the first that a question
// is about, or else the one that slants most. It returns a table of them all, to which a method may add.
func ExplainSlants(v *steps.Values, elements []int) (items []steps.Item, table steps.Table) {
	m := v.Model
	interest := func(element int) int {
		s := slantOf(v.Graph, element)
		isAsked := func(q *steps.Quantity) bool {
			return slices.ContainsFunc(m.Questions, func(question model.Question) bool { return slices.Contains(question.Ask, q.Name) })
		}
		if slices.ContainsFunc(s.Quantities(), isAsked) {
			return len(s.Cosines) + 1
		}
		return s.slopes(v)
	}
	chosen := slices.MaxFunc(elements, func(a, b int) int { return interest(a) - interest(b) })
	worked := slantOf(v.Graph, chosen)
	var spans, lengths, squares []*algebra.Node
	for _, element := range elements {
		s := slantOf(v.Graph, element)
		first, last := m.Elements[element].Ends()
		row := []any{m.Elements[element].ID, m.Nodes[first].ID + " → " + m.Nodes[last].ID}
		for d := range model.AboutZ {
			spans, row = append(spans, m.Span(element, d)), append(row, v.Cell(m.Span(element, d), units.Length))
		}
		lengths, row = append(lengths, s.Length.Ref()), append(row, v.Cell(s.Length.Ref(), units.Length))
		for _, c := range s.Cosines {
			row = append(row, v.Cell(c.Ref(), units.Dim{}))
		}
		table.Rows = append(table.Rows, row)
	}
	table.Head = []any{lang.M("statics.bar"), lang.M("stiffness.nodes")}
	var cosines []lang.Math
	for d := range model.AboutZ {
		symbol := `\Delta ` + lang.Math(d.Letter())
		table.Head = append(table.Head, v.Head(symbol, units.Length, spans...))
		span := v.Let(symbol, m.Span(chosen, d), units.Length)
		if line := steps.LineOf(worked.Cosines[d]); v.Value(worked.Cosines[d]) != 0 {
			line.Formula = algebra.Div(span, worked.Length.Ref())
			squares, cosines = append(squares, algebra.Pow(span, 2)), append(cosines, v.Write(line))
		}
	}
	table.Head = append(table.Head, v.Head("L", units.Length, lengths...), lang.Math("c_x"), lang.Math("c_y"), lang.Math("c_z"))
	items = []steps.Item{steps.Say("space.cosines")}
	if len(squares) > 1 {
		length := steps.LineOf(worked.Length)
		length.Formula = algebra.Call("sqrt", algebra.Add(squares...))
		items = append(items, steps.Equation{Math: v.Write(length)}, steps.Row(cosines...))
	}
	return items, table
}
