package moving

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/gerber"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// line is an influence line over the path.
type line struct {
	effect gerber.Effect
	span   int       // of its section
	sign   int       // takes the signs of package gerber to those of the model
	symbol lang.Math // of its effect
	dim    units.Dim // of an ordinate
	keys   []key     // from left to right
}

// key is a place where a line may bend or jump.
type key struct {
	gerber.Place
	joint    int // -1 at the section
	side     int // -1 and +1 for the two keys of a jump, and otherwise 0
	ordinate *steps.Quantity
}

// signOf returns what takes an internal force in a span to the signs of the model.
func (w *work) signOf(e *quantity.Effect, span int) int {
	if e.Static == quantity.MAt && w.beam.Backward(span) || e.Static == quantity.VAt && w.m.Convention.CounterShear {
		return -1
	}
	return 1
}

// section returns the section of a span at an abscissa. At an end it takes the name of the joint.
func (w *work) section(span int, id string, x *node) gerber.Place {
	for _, end := range []gerber.Place{w.beam.Joint(span), w.beam.Joint(span + 1)} {
		if w.g.Sign(sub(x, end.X)) == 0 {
			return gerber.Inside(span, end.ID, end.X)
		}
	}
	return gerber.Inside(span, id, x)
}

// lineOf returns the influence line of a reaction or at a point, which it adds if need be.
func (w *work) lineOf(name quantity.Name) (*line, error) {
	if l := w.lines[name]; l != nil {
		return l, nil
	}
	static := name.Effect.Static
	l := &line{sign: 1, symbol: steps.For(static.Of(name.ID)).Symbol, dim: name.Dim}
	l.effect.Turns = static.Measure == quantity.Moment
	if name.Owner == quantity.Node {
		joint := slices.IndexFunc(w.beam.Nodes, func(n int) bool { return w.m.Nodes[n].ID == name.ID })
		if joint >= 0 {
			l.effect.At = w.beam.Joint(joint)
		}
		if joint < 0 || w.m.SupportAt(w.beam.Nodes[joint]) == nil || len(w.beam.Owners(l.effect)) == 0 {
			return nil, lang.M("moving.no_reaction", static.Of(name.ID).String())
		}
	} else {
		p := w.m.PointNamed(name.ID)
		if p == nil {
			return nil, lang.M("moving.no_point", name.ID)
		}
		l.span = slices.Index(w.beam.Elements, p.Element)
		x := add(w.beam.Joint(l.span).X, p.At)
		if w.beam.Backward(l.span) {
			x = sub(w.beam.Joint(l.span+1).X, p.At)
		}
		l.effect.At, l.sign = w.section(l.span, p.ID, x), w.signOf(name.Effect, l.span)
	}

	mark := lang.Math("") // tells apart the ordinates of two lines that one question asks for
	for _, q := range w.m.Questions {
		lines := slices.DeleteFunc(quantity.ParseAll(q.Ask), func(n quantity.Name) bool { return n.Role != quantity.Moving || !n.InParts() })
		if len(lines) > 1 && slices.Contains(lines, name) {
			mark = "^{" + l.symbol + "}"
		}
	}
	parts := w.addOrdinates(l, func(number int) steps.Quantity {
		part := steps.For(name.WithPart(number))
		part.Symbol = notation.F(`\eta_{(%d)}%s`, number, mark)
		return part
	})
	w.g.Gather(steps.For(name), parts, w.stretches(l))
	w.g.Step(steps.Step{Title: lang.M("modes.check"), After: parts, Optional: true, Explain: func(v *steps.Values) []steps.Item { return w.checkLine(v, l) }})
	w.lines[name] = l
	return l, nil
}

// placeKeys puts a key at each joint of the path, and one or two at the section.
func (w *work) placeKeys(l *line) {
	at := l.effect.At
	for joint := w.first; joint <= w.last; joint++ {
		l.keys = append(l.keys, key{Place: w.beam.Joint(joint), joint: joint})
		if l.effect.IsReaction() || joint != l.span || joint == w.last {
			continue
		}
		afterStart, beforeEnd := at.ID != w.beam.Joint(joint).ID, at.ID != w.beam.Joint(joint+1).ID
		if afterStart && (beforeEnd || !l.effect.Turns) {
			l.keys = append(l.keys, key{Place: at.Beside(-1), joint: -1})
		}
		if beforeEnd && !l.effect.Turns {
			l.keys = append(l.keys, key{Place: at.Beside(+1), joint: -1})
		}
	}
	for i := 1; i < len(l.keys); i++ {
		if l.keys[i-1].ID == l.keys[i].ID {
			l.keys[i-1].side, l.keys[i].side = -1, +1
		}
	}
}

// outer reports whether a key is the outer side of a jump at an end of the path, where no stretch has it.
func (l *line) outer(i int) bool {
	return i == 0 && l.keys[i].side < 0 || i == len(l.keys)-1 && l.keys[i].side > 0
}

// addOrdinates adds those of a line, with their step, and returns the ones that part has numbered.
func (w *work) addOrdinates(l *line, part func(number int) steps.Quantity) (parts []*steps.Quantity) {
	w.placeKeys(l)
	// An ordinate beyond a hinge follows from the one at the hinge, so they are found going outward.
	order, numbers := make([]int, len(l.keys)), make([]int, len(l.keys))
	for i := range l.keys {
		order[i] = i
		if !l.outer(i) {
			parts = append(parts, nil)
			numbers[i] = len(parts)
		}
	}
	owner := w.beam.Owners(l.effect)[0]
	beyond := func(i int) int {
		if joint := l.keys[i].joint; joint >= 0 {
			return max(owner.First-joint, joint-owner.Last, 0)
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b int) int { return beyond(a) - beyond(b) })

	var found []*steps.Quantity
	for _, i := range order {
		k := &l.keys[i]
		if l.outer(i) {
			k.ordinate = w.hide("", l.dim, w.ordinate(l, *k, nil))
			continue
		}
		k.ordinate = w.g.Add(part(numbers[i]).Is(w.ordinate(l, *k, nil)))
		parts[numbers[i]-1], found = k.ordinate, append(found, k.ordinate)
	}
	w.g.Step(steps.Step{Title: lang.M("moving.line", l.symbol), Yields: found, Weight: 1 + float64(len(found))/4, Explain: func(v *steps.Values) []steps.Item {
		return w.explainLine(v, l, slices.DeleteFunc(slices.Clone(order), l.outer))
	}})
	return parts
}

// ordinate returns the formula at a key. If names is set, its distances are named for printing.
func (w *work) ordinate(l *line, k key, names *steps.Values) *node {
	atHinge := func(joint int) *node {
		if i := slices.IndexFunc(l.keys, func(k key) bool { return k.joint == joint }); i >= 0 && !l.outer(i) {
			return signed(l.sign, l.keys[i].ordinate.Ref())
		}
		return nil
	}
	return signed(l.sign, w.beam.Ordinate(l.effect, k.Place, gerber.Writing{Names: names, AtHinge: atHinge}))
}

// stretches lays a line out as a diagram is: by element, in the distance from its first node.
func (w *work) stretches(l *line) (stretches []steps.Stretch) {
	span := w.first - 1
	for i, left := range l.keys[:len(l.keys)-1] {
		if left.joint >= 0 {
			span = left.joint
		}
		if left.side < 0 {
			continue
		}
		from, to := left, l.keys[i+1]
		distance := func(k key) *node { return sub(k.X, w.beam.Joint(span).X) }
		place := len(stretches)
		if w.beam.Backward(span) {
			from, to = to, from
			distance = func(k key) *node { return sub(w.beam.Joint(span+1).X, k.X) }
			if place > 0 && stretches[place-1].Element == w.beam.Elements[span] {
				place--
			}
		}
		a, b := distance(from), distance(to)
		slope := div(sub(to.ordinate.Ref(), from.ordinate.Ref()), sub(b, a))
		stretches = slices.Insert(stretches, place, steps.Stretch{
			Element: w.beam.Elements[span], From: a, To: b, Poly: []*node{sub(from.ordinate.Ref(), mul(slope, a)), slope},
			Keys: []steps.Key{{At: a, Value: from.ordinate}, {At: b, Value: to.ordinate}},
		})
	}
	return stretches
}

// where words the place of a key.
func (k key) where() lang.Msg {
	return lang.M([]string{"moving.left_of", "moving.at", "moving.right_of"}[k.side+1], k.ID)
}

// mark writes the place of a key in brief.
func (k key) mark() lang.Math {
	return `\mathrm{` + notation.ID(k.ID) + "}" + []lang.Math{"^{-}", "", "^{+}"}[k.side+1]
}

// explainLine gives the rule and the line, then the ordinates at the keys in some order.
func (w *work) explainLine(v *steps.Values, l *line, order []int) []steps.Item {
	items := []steps.Item{w.rule(l)}
	if w.drawsLine(v, l) {
		drawn := w.drawLine(v, l)
		for i, k := range l.keys {
			if y := v.ValueOf(k.ordinate.Ref()); y != 0 && !l.outer(i) {
				drawn.Notes = append(drawn.Notes, sketch.Mark{At: sketch.Point{X: v.Eval(k.X), Y: y}, Label: v.Cell(k.ordinate.Ref(), l.dim)})
			}
		}
		items = append(items, steps.Figure{Sketch: drawn, Caption: caption(v, lang.M("moving.line", l.symbol), l.dim)})
	}
	var zeros []lang.Math
	var nowhere lang.List
	owners, carried := w.beam.Owners(l.effect), false
	for _, i := range order {
		k := l.keys[i]
		if k.ordinate.Cells[0].IsZero() {
			zeros, nowhere = append(zeros, k.ordinate.Symbol), append(nowhere, k.where())
			continue
		}
		if k.joint >= 0 && (k.joint < owners[0].First || k.joint > owners[len(owners)-1].Last) && !carried {
			items, carried = append(items, steps.Say("moving.carried")), true
		}
		written := steps.LineOf(k.ordinate)
		written.Formula = w.ordinate(l, k, v)
		items = append(items, steps.Equation{Math: v.WriteFor(written), Note: lang.M("moving.unit_force", k.where())})
	}
	if zeros != nil {
		items = append(items, steps.Equation{Math: notation.Chain(append(zeros, "0")...), Note: lang.M("moving.unit_force", nowhere)})
	}
	return items
}

// drawsLine reports whether a line is asked for. Otherwise it is drawn only under the axles.
func (w *work) drawsLine(v *steps.Values, l *line) bool {
	whole := l.keys[len(l.keys)/2].ordinate.Whole
	return whole != nil && slices.ContainsFunc(v.Model.Questions, func(q model.Question) bool { return slices.Contains(q.Ask, whole.Name) })
}

// caption adds the unit of a figure's labels, if they have one.
func caption(v *steps.Values, words lang.Msg, dim units.Dim) lang.Msg {
	if dim == (units.Dim{}) {
		return words
	}
	return v.Caption(words, dim)
}

// rule says which equilibrium gives the ordinates.
func (w *work) rule(l *line) steps.Item {
	owners := w.beam.Owners(l.effect)
	left, right := owners[0].Bearings[0], owners[0].Bearings[1]
	a, b := w.beam.Joint(left.Joint).ID, w.beam.Joint(right.Joint).ID
	switch at := l.effect.At; {
	case len(owners) > 1:
		return steps.Say("moving.rule_shared", at.ID)
	case l.effect.IsReaction() && !l.effect.Turns && (left.Turns || right.Turns):
		return steps.Say("moving.rule_whole", at.ID)
	case l.effect.IsReaction() && at.ID == a:
		return steps.Say("moving.rule_reaction", l.symbol, b)
	case l.effect.IsReaction():
		return steps.Say("moving.rule_reaction", l.symbol, a)
	case l.span < left.Joint || l.span >= right.Joint:
		return steps.Say("moving.rule_overhang", at.ID)
	case l.effect.Turns:
		return steps.Say("moving.rule_moment", at.ID, a, b)
	default:
		return steps.Say("moving.rule_shear", at.ID, a, b)
	}
}

// checkLine states what Müller-Breslau's principle demands at the section: a jump of 1 for the shear
// force, a kink of 1 for the moment. It is left out where the path does not reach both sides.
func (w *work) checkLine(v *steps.Values, l *line) []steps.Item {
	i := slices.IndexFunc(l.keys, func(k key) bool { return k.ID == l.effect.At.ID })
	switch {
	case !w.drawsLine(v, l) || i < 0:
		return nil
	case l.effect.IsReaction():
		return []steps.Item{steps.Say("moving.check_reaction", l.effect.At.ID)}
	case l.keys[i].side < 0 && !l.outer(i) && !l.outer(i+1):
		jump := signed(l.sign, sub(l.keys[i+1].ordinate.Ref(), l.keys[i].ordinate.Ref()))
		return []steps.Item{steps.Say("moving.check_jump", l.effect.At.ID, v.Balance("", jump, l.dim))}
	case l.keys[i].joint < 0 && l.effect.Turns:
		before, at, after := l.keys[i-1], l.keys[i], l.keys[i+1]
		length := func(from, to key) *node {
			return v.Let(gerber.Length(from.Place, to.Place), sub(to.X, from.X), units.Length)
		}
		kink := add(div(sub(at.ordinate.Ref(), before.ordinate.Ref()), length(before, at)), div(sub(at.ordinate.Ref(), after.ordinate.Ref()), length(at, after)))
		return []steps.Item{steps.Say("moving.check_kink", at.ID, v.Balance("", signed(l.sign, kink), units.Dim{}))}
	}
	return nil
}

// drawLine returns the beam over a line, with no label yet.
func (w *work) drawLine(v *steps.Values, l *line) sketch.Train {
	drawn := sketch.Train{Model: v.Model}
	for i, k := range l.keys {
		if !l.outer(i) {
			drawn.Line = append(drawn.Line, sketch.Point{X: v.Eval(k.X), Y: v.ValueOf(k.ordinate.Ref())})
		}
	}
	if at := l.effect.At; !l.effect.IsReaction() && at.ID != w.beam.Joint(l.span).ID && at.ID != w.beam.Joint(l.span+1).ID {
		drawn.Sections = []sketch.Mark{{At: sketch.Point{X: v.Eval(at.X)}, Label: notation.ID(at.ID)}}
	}
	return drawn
}
