package along

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A diagram asks for its value at both ends of each stretch, and at each peak between them. Values
// that a student knows to be equal before calculating share a box:
//
//   - the two sides of a place where the force does not jump, within a member, or at a node where just
//     two members follow each other (in line, for N and V);
//   - the two ends of a stretch on which no load makes N or V vary.

// key is a value of a diagram, before those that are equal have been merged.
type key struct {
	span      *span
	stretch   int
	at, value *algebra.Node
	peak      bool
	like      *key // an earlier one that has the same box
	quantity  *steps.Quantity
}

func (k *key) first() *key {
	for k.like != nil {
		k = k.like
	}
	return k
}

// addDiagrams adds the key values of those that are asked for, and then their figures, which thus stay together.
func (w *work) addDiagrams() {
	for _, f := range forces {
		if w.wanted(f.diagram.Whole()) {
			w.addDiagram(f)
		}
	}
	for _, f := range forces {
		whole := w.g.Find(f.diagram.Whole())
		if whole == nil {
			continue
		}
		laws := make([]member.Law, len(w.m.Elements))
		for _, s := range whole.Stretches {
			laws[s.Element] = append(laws[s.Element], member.Stretch{From: s.From, To: s.To, Poly: s.Poly})
		}
		w.step("diagrams", 0, nil, whole.Parts, func(v *steps.Values) []steps.Item {
			drawn, _ := figure(v, f, laws)
			return []steps.Item{drawn}
		})
	}
}

func (w *work) addDiagram(f force) {
	var spans []*span
	var sizes []*algebra.Node
	var after []*steps.Quantity
	for i, e := range w.m.Elements {
		if f.in(w.m, e) {
			s := w.span(i)
			spans, sizes, after = append(spans, s), append(sizes, w.scale(f, s)), append(after, w.write(f, s))
		}
	}
	if spans == nil {
		return
	}
	size := w.hide("size."+f.diagram.Name, "", f.at.Measure, algebra.Call("max", sizes...)).Ref()
	var keys []*key
	for _, s := range spans {
		keys = append(keys, w.keysOf(f, s, size)...)
	}
	w.mergeAtNodes(f, keys, size)

	var parts []*steps.Quantity
	var stretches []steps.Stretch
	for i, k := range keys {
		if i == 0 || k.span != keys[i-1].span || k.stretch != keys[i-1].stretch {
			s := w.law(f, k.span)[k.stretch]
			stretches = append(stretches, steps.Stretch{Element: k.span.index, From: s.From, To: s.To, Poly: s.Poly})
		}
		first := k.first()
		if first.quantity == nil {
			part := steps.For(f.diagram.Whole().WithPart(len(parts) + 1)).Is(first.value)
			part.Symbol = notation.F("%s_{(%d)}", f.letter(), len(parts)+1)
			first.quantity = w.g.Add(part)
			first.span.offer(first.quantity)
			parts = append(parts, first.quantity)
		}
		w.carry(first.quantity, f.along.Of(k.span.ID), k.stretch, k.at)
		last := &stretches[len(stretches)-1]
		last.Keys = append(last.Keys, steps.Key{At: k.at, Value: first.quantity})
	}
	w.g.Gather(steps.For(f.diagram.Whole()), parts, stretches)
	w.step("diagram_"+string(f.letter()), float64(len(parts))/2, parts, after, func(v *steps.Values) []steps.Item {
		return explainKeys(v, f, keys)
	})
}

// keysOf returns those of one member, in order.
func (w *work) keysOf(f force, s *span, size *algebra.Node) (keys []*key) {
	for i, stretch := range w.law(f, s) {
		var peaks []member.Peak
		w.g.Comparing(func() { peaks = member.Law{stretch}.Peaks(w.g) })
		for j, p := range peaks {
			k := &key{span: s, stretch: i, at: p.At, value: p.Value, peak: p.Stationary != nil}
			switch {
			case k.peak && (member.Equal(w.g, p.Value, peaks[j-1].Value, size) || member.Equal(w.g, p.Value, peaks[j+1].Value, size)):
				continue // a root that round-off has split or moved off an end
			case j == 0 && i > 0 && member.Equal(w.g, p.Value, keys[len(keys)-1].value, size):
				k.like = keys[len(keys)-1]
			case j == len(peaks)-1 && f.at != quantity.MAt && w.constant(stretch.Poly):
				k.like = keys[len(keys)-1]
			}
			keys = append(keys, k)
		}
	}
	return keys
}

func (w *work) constant(p member.Poly) bool {
	return !slices.ContainsFunc(p[min(1, len(p)):], func(c *algebra.Node) bool { return w.g.Sign(c) != 0 })
}

// mergeAtNodes gives one box to the end of a member and the start of the next.
func (w *work) mergeAtNodes(f force, keys []*key, size *algebra.Node) {
	ending, starting := make([][]*key, len(w.m.Nodes)), make([][]*key, len(w.m.Nodes))
	for i, k := range keys {
		first, last := k.span.Ends()
		if i == 0 || keys[i-1].span != k.span {
			starting[first] = append(starting[first], k)
		}
		if i == len(keys)-1 || keys[i+1].span != k.span {
			ending[last] = append(ending[last], k)
		}
	}
	for node := range w.m.Nodes {
		if len(ending[node]) != 1 || len(starting[node]) != 1 {
			continue
		}
		end, start := ending[node][0], starting[node][0]
		a, b := end.span.Axis, start.span.Axis
		inLine := func() bool {
			return member.Equal(w.g, algebra.Mul(a.Cos, b.Sin), algebra.Mul(a.Sin, b.Cos), algebra.Int(1))
		}
		if (f.at == quantity.MAt || inLine()) && member.Equal(w.g, end.value, start.value, size) && end.first() != start.first() {
			start.first().like = end.first()
		}
	}
}

// explainKeys reads each value from its law.
func explainKeys(v *steps.Values, f force, keys []*key) (items []steps.Item) {
	var listed []*steps.Quantity
	for _, k := range keys {
		q := k.first().quantity
		if slices.Contains(listed, q) {
			continue
		}
		listed = append(listed, q)
		read := notation.F(`%s\left(%s\right)`, lawSymbol(f.along, k.span.ID, k.stretch, len(k.span.Forces.M)), v.Number(k.at, units.Length))
		line := steps.Equation{Math: notation.Chain(q.Symbol, read, v.Amount(q.Ref(), q.Measure))}
		if k.peak && f.at == quantity.MAt {
			line.Note = lang.M("along.no_shear")
		} else if k.peak {
			line.Note = lang.M("along.peak")
		}
		items = append(items, line)
	}
	return items
}

// Diagrams draws those of N, V and M that are not zero throughout, given the forces in each element.
// It leaves out any that a question has asked for, since its own step draws it.
func Diagrams(v *steps.Values, byElement []member.Forces) (items []steps.Item) {
	for _, f := range forces {
		laws := make([]member.Law, len(byElement))
		for i, e := range v.Model.Elements {
			if f.in(v.Model, e) || f.at == quantity.NAt && e.Type == model.Spring {
				laws[i] = f.of(byElement[i], v.Model.Convention)
			}
		}
		if drawn, loaded := figure(v, f, laws); loaded && v.Graph.Find(f.diagram.Whole()) == nil {
			items = append(items, drawn)
		}
	}
	return items
}

// figure draws one diagram in the model's convention, and reports whether it has any value.
func figure(v *steps.Values, f force, laws []member.Law) (drawn steps.Item, loaded bool) {
	dim := f.at.Dim
	// Where a formula may be the answer, the labels are formulas too, if every one of them is short.
	brief := !v.InSymbols() && !slices.ContainsFunc(v.Model.Questions, func(q model.Question) bool { return q.Form == model.Numeric })
	label := func(formula *algebra.Node, value float64) lang.Math {
		if formula == nil {
			brief = false
			return notation.Number(value / v.Working(dim).Size())
		}
		if !brief {
			return v.Cell(formula, dim)
		}
		closed := v.Brief(formula, dim)
		brief = closed != ""
		return notation.Chain(closed, v.Cell(formula, dim))
	}
	scale, tried := steps.LoadScale(v.Model, f.at.Measure, dim), brief
	drawing := member.Diagram(v, laws, scale, label)
	if tried && (!brief || len(drawing.Notes) > 3) {
		brief = false
		drawing = member.Diagram(v, laws, scale, label)
	}
	drawing.Flip = sketch.Flips(v.Model.Convention, f.diagram)
	caption := lang.M("along.caption_" + string(f.letter()))
	if f.at == quantity.MAt && !drawing.Flip {
		caption = lang.M("along.caption_M_compressed")
	}
	return steps.Figure{Sketch: drawing, Caption: v.Caption(caption, dim)}, len(drawing.Notes) > 0
}
