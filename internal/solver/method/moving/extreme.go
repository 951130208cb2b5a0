package moving

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// abscissa returns that of an axle.
func (w *work) abscissa(l *line, p position, axle int) *node {
	return add(l.keys[p.key].X, w.from(p.stance, axle))
}

// under returns the ordinate under an axle, from those at the keys on its two sides. Each length
// goes through write.
func (w *work) under(l *line, p position, axle int, write func(length *node) *node) *node {
	s, x := p.spots[axle], w.abscissa(l, p, axle)
	switch {
	case s.off(len(l.keys)):
		return zero
	case !s.past:
		return l.keys[s.key].ordinate.Ref()
	}
	a, b := l.keys[s.key], l.keys[s.key+1]
	share := func(k key, length *node) *node {
		if k.ordinate.Cells[0].IsZero() {
			return zero
		}
		return mul(k.ordinate.Ref(), div(write(length), write(sub(b.X, a.X))))
	}
	return add(share(a, sub(b.X, x)), share(b, sub(x, a.X)))
}

func asItIs(length *node) *node { return length }

// total returns ΣP·η in a position.
func (w *work) total(l *line, p position) (sum *node) {
	for i, axle := range w.axles {
		sum = add(sum, mul(axle.Load, w.under(l, p, i, asItIs)))
	}
	return sum
}

// addExtreme adds the highest (sense +1) or lowest effect of the vehicle on a line, plus that of the
// fixed loads if there is one.
func (w *work) addExtreme(name quantity.Name, sense int, l *line, fixed *steps.Quantity) {
	found := steps.Settle(w.g, func(v *steps.Values) survey { return l.polyline(v).survey(w.vehicle(v), sense) })
	base := zero
	if fixed != nil {
		base = fixed.Ref()
	}
	q := steps.For(name)
	title := lang.M("moving.worst", q.Symbol)
	var ordinates []*steps.Quantity
	for _, k := range l.keys {
		ordinates = append(ordinates, k.ordinate)
	}
	if found.worst == nil {
		result := w.g.Add(q.Is(base))
		w.g.Step(steps.Step{Title: title, Yields: []*steps.Quantity{result}, After: ordinates, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
			key := map[int]string{+1: "moving.never_positive", -1: "moving.never_negative"}[sense]
			return []steps.Item{steps.Say(key), steps.Equation{Math: v.WriteFor(steps.LineOf(result))}}
		}})
		return
	}

	worst := *found.worst
	w.bound(l, found)
	var under []*steps.Quantity
	var moving, weight *node
	for i, axle := range w.axles {
		y := w.hide(notation.F("y_{%d}", i+1), l.dim, w.under(l, worst, i, asItIs))
		under, weight = append(under, y), add(weight, axle.Load)
		if !worst.spots[i].off(len(l.keys)) {
			moving = add(moving, mul(axle.Load, y.Ref()))
		}
	}
	q = q.Is(add(base, moving))
	together := add(base, mul(weight, l.keys[found.peak].ordinate.Ref()))
	if len(w.axles) > 1 {
		q.Slips = append(q.Slips, steps.Slipped("axles-together", together))
	}
	if found.oneWay != nil {
		q.Slips = append(q.Slips, steps.Slipped("one-way", add(base, w.total(l, *found.oneWay))))
	}
	if fixed != nil {
		q.Slips = append(q.Slips, steps.Slipped("fixed-loads", moving))
	}
	// With a student's own ordinates, another position may be the worst.
	totals := make([]*node, len(found.shown))
	for i, p := range found.shown {
		totals[i] = w.total(l, p)
	}
	q.Also = [][]*node{{add(base, algebra.Call(map[int]string{+1: "max", -1: "min"}[sense], totals...))}}

	result, first := w.g.Add(q), !w.explained
	w.explained = true
	w.g.Step(steps.Step{Title: title, Yields: append(slices.Clip(under), result), After: ordinates, Weight: 2, Explain: func(v *steps.Values) []steps.Item {
		var items []steps.Item
		if first && len(w.axles) > 1 {
			items = append(items, steps.Say("moving.trials"))
		}
		items = append(append(items, w.explainTrials(v, l, found, result.Dim(0))...), w.drawPosition(v, l, worst, under))
		sum := steps.LineOf(result)
		sum.Formula = base
		for i, y := range under {
			if worst.spots[i].off(len(l.keys)) {
				continue
			}
			written := steps.LineOf(y)
			written.Formula = w.under(l, worst, i, func(length *node) *node { return v.Let("", length, units.Length) })
			items, sum.Formula = append(items, steps.Equation{Math: v.Write(written)}), add(sum.Formula, mul(w.named(v, i), y.Ref()))
		}
		return append(items, steps.Equation{Math: v.WriteFor(sum)})
	}})
	if len(w.axles) > 1 {
		w.checked, w.check = result, func(v *steps.Values) steps.Item {
			return steps.Say("moving.check_bound", result.Symbol, v.Amount(together, result.Measure))
		}
	}
}

// bound records the comparisons that the formula of the worst position rests on: where each axle is,
// and that the other positions give less.
func (w *work) bound(l *line, found survey) {
	w.g.Comparing(func() {
		worst := *found.worst
		for axle, s := range worst.spots {
			for key := max(s.key, 0); key < len(l.keys) && (key == s.key || s.past && key == s.key+1); key++ {
				w.g.Sign(sub(w.abscissa(l, worst, axle), l.keys[key].X))
			}
		}
		most := w.total(l, worst)
		for _, p := range found.shown {
			margin := sub(most, w.total(l, p))
			if w.g.Decide(func(v *steps.Values) bool { return math.Abs(v.Eval(margin)) > 1e3*tie*math.Abs(v.Eval(most)) }) {
				w.g.Sign(margin)
			}
		}
	})
}

// order writes the numbers of the axles from left to right.
func (w *work) order(heading int) string {
	numbers := make([]string, len(w.axles))
	for i := range numbers {
		numbers[i] = strconv.Itoa(i + 1)
	}
	if heading < 0 {
		slices.Reverse(numbers)
	}
	return strings.Join(numbers, "–")
}

// explainTrials sets the positions that are worth trying side by side, and names the worst.
func (w *work) explainTrials(v *steps.Values, l *line, found survey, dim units.Dim) []steps.Item {
	worst := *found.worst
	if len(w.axles) == 1 {
		return []steps.Item{steps.Say("moving.one_axle", l.keys[worst.key].where())}
	}
	table := steps.Table{Head: []any{lang.M("moving.order"), lang.M("moving.axle")}}
	columns := make([][]*node, len(w.axles)+1)
	for _, p := range found.shown {
		row := []any{w.order(p.heading), lang.M("moving.axle_at", p.axle+1, l.keys[p.key].mark())}
		for i, s := range p.spots {
			y := w.under(l, p, i, asItIs)
			columns[i] = append(columns[i], y)
			if s.off(len(l.keys)) {
				row = append(row, lang.M("moving.off"))
			} else {
				row = append(row, v.Cell(y, l.dim))
			}
		}
		columns[len(w.axles)] = append(columns[len(w.axles)], w.total(l, p))
		table.Rows = append(table.Rows, append(row, v.Cell(w.total(l, p), dim)))
	}
	for i := range w.axles {
		table.Head = append(table.Head, v.Head(notation.F("y_{%d}", i+1), l.dim, columns[i]...))
	}
	table.Head = append(table.Head, v.Head(`\sum P_i y_i`, dim, columns[len(w.axles)]...))

	verdict := steps.Say("moving.governs", worst.axle+1, l.keys[worst.key].where(), w.order(worst.heading))
	if len(table.Rows) == 1 {
		return []steps.Item{verdict}
	}
	return []steps.Item{table, verdict}
}

// named returns the load of an axle for printing, as Pᵢ if it is only a number.
func (w *work) named(v *steps.Values, axle int) *node {
	load, symbolic := w.axles[axle].Load, false
	load.EachSymbol(func(string) { symbolic = true })
	if symbolic {
		return load
	}
	return v.Let(notation.F("P_{%d}", axle+1), load, units.Force)
}

// label writes the load of an axle in a figure: by its symbols, or else as a number with its unit.
func (w *work) label(v *steps.Values, axle int) lang.Math {
	if load := w.axles[axle].Load; w.named(v, axle) != load {
		return v.AmountOf(load, units.Force)
	}
	return v.Formula(w.axles[axle].Load)
}

func (w *work) drawPosition(v *steps.Values, l *line, p position, under []*steps.Quantity) steps.Item {
	drawn := w.drawLine(v, l)
	for i, s := range p.spots {
		if !s.off(len(l.keys)) {
			at := sketch.Point{X: v.Eval(w.abscissa(l, p, i)), Y: v.ValueOf(under[i].Ref())}
			drawn.Axles = append(drawn.Axles, sketch.Mark{At: at, Label: w.label(v, i)})
			drawn.Notes = append(drawn.Notes, sketch.Mark{At: at, Label: v.Cell(under[i].Ref(), l.dim)})
		}
	}
	return steps.Figure{Sketch: drawn, Caption: caption(v, lang.M("moving.line", l.symbol), l.dim)}
}
