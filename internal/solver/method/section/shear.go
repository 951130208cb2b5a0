package section

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Q is greatest at the centroid and falls away from it. So over a band of constant width, Q/b is greatest
// at the centroid or at the band's nearer edge, and these are the only levels to try. A round part is cut
// through its centre or not at all: a section whose worst level is any other is refused.

// level is a height above the lowest fibre, at which the width is taken just above (side 1) or just below (-1).
type level struct {
	height  *node
	side    int
	neutral bool // it is the centroid's
}

func (p Properties) neutralAxis() level { return level{p.centroid(model.Up).Ref(), 1, true} }

// edge returns the height of a part's lower or upper edge above the lowest fibre.
func (p Properties) edge(part model.Part, side int) *node {
	return algebra.Sub(part.Edge(model.Up, side), p.Edge(model.Up, -1))
}

// compare orders two heights, which are equal if they differ by round-off.
func (p Properties) compare(a, b *node) int {
	if member.Equal(p.g, a, b, p.extent(model.Up)) {
		return 0
	}
	return p.g.Sign(algebra.Sub(a, b))
}

// worstLevel returns the one at which the shear stress is greatest.
func (p Properties) worstLevel() (level, error) {
	levels := []level{p.neutralAxis(), {p.neutralAxis().height, -1, true}}
	for _, part := range p.Parts {
		for _, side := range Sides {
			if edge := p.edge(part, side); part.Shape == model.Rectangle {
				levels = append(levels, level{edge, 1, false}, level{edge, -1, false})
			}
		}
	}
	worst := func(v *steps.Values) int { return worstOf(v, v.Model.Outline(p.Section), levels) }
	for i, l := range levels {
		if p.g.Decide(func(v *steps.Values) bool { return worst(v) == i }) {
			return l, nil
		}
	}
	return level{}, lang.M("section.no_shear", p.ID)
}

// worstOf returns the index of the level with the greatest Q/b, or -1 if some other has a greater one.
func worstOf(v *steps.Values, o model.Outline, levels []level) int {
	low, high := o.Bounds(model.Up)
	nudge := 10 * o.Slack()
	flow := func(y float64, side int) float64 {
		if y < low+nudge || y > high-nudge {
			return 0
		}
		return momentAbove(o, y) / max(o.Width(y+float64(side)*nudge), nudge)
	}
	worst, greatest := 0, 0.0
	for i, l := range levels {
		if f := flow(low+v.Eval(l.height), l.side); f > greatest*(1+1e-9) {
			worst, greatest = i, f
		}
	}
	for _, y := range slices.Concat(o.Levels(), o.Edges(model.Up)) {
		// Parts that are apart, or that touch at a point, pass no shear to each other.
		apart := y > low+nudge && y < high-nudge && min(o.Width(y-nudge), o.Width(y+nudge)) < 1e-3*o.Area()/(high-low)
		if apart || max(flow(y, 1), flow(y, -1)) > greatest*(1+1e-6) {
			return -1
		}
	}
	return worst
}

// momentAbove returns the first moment, about the centroid, of what lies above a level.
func momentAbove(o model.Outline, y float64) (moment float64) {
	centroid := o.Centroid(model.Up)
	for _, p := range o {
		r := p.Half[model.Up]
		u := max(-r, min(y-p.Centre[model.Up], r))
		area, own := 2*p.Half[model.Across]*(r-u), p.Half[model.Across]*(r*r-u*u)
		if chord := math.Sqrt(r*r - u*u); p.Round {
			area, own = r*r*math.Acos(u/r)-u*chord, 2*chord*chord*chord/3
		}
		moment += float64(p.Sign) * (own + area*(p.Centre[model.Up]-centroid))
	}
	return moment
}

// slice is what a part has on one side of a level: its first moment about the centroid, and how a
// correction writes that.
type slice struct {
	moment *node
	shown  func(*steps.Values) *node
}

// beyond returns the slices above (side 1) or below (-1) a level.
func (p Properties) beyond(l level, side int) (pieces []slice, err error) {
	centroid := p.centroid(model.Up).Ref()
	times := func(part model.Part, factors ...*node) slice { // the first is a width or an area, and the others lengths
		return slice{part.Signed(algebra.Mul(factors...)), func(v *steps.Values) *node {
			shown := []*node{factors[0]}
			for _, length := range factors[1:] {
				shown = append(shown, v.Let("", length, units.Length))
			}
			return part.Signed(algebra.Mul(shown...))
		}}
	}
	outward := func(a, b *node) *node { return algebra.Mul(signed(side), algebra.Sub(a, b)) }
	for i, part := range p.Parts {
		near, far := p.edge(part, -side), p.edge(part, side)
		centre := algebra.Div(algebra.Add(near, far), two)
		switch {
		case side*p.compare(far, l.height) <= 0:
		case side*p.compare(near, l.height) >= 0:
			pieces = append(pieces, times(part, part.Area(p.bore(i)), outward(centre, centroid)))
		case part.Shape == model.Rectangle:
			pieces = append(pieces, times(part, part.Size[model.Across], outward(far, l.height), outward(algebra.Div(algebra.Add(far, l.height), two), centroid)))
		case l.neutral && p.compare(centre, l.height) == 0: // half a disc has 2r³/3
			pieces = append(pieces, times(part, algebra.Div(algebra.Sub(algebra.Pow(part.Size[model.Up], 3), algebra.Pow(p.bore(i), 3)), algebra.Int(12))))
		default:
			return nil, lang.M("section.no_shear", p.ID)
		}
	}
	return pieces, nil
}

// firstMoment returns Q at a level. Both sides of it give the same, so it is taken on that with fewer parts.
func (p Properties) firstMoment(l level) (*steps.Quantity, error) {
	pieces, err := p.beyond(l, 1)
	if err != nil {
		return nil, err
	}
	where := lang.M("section.above")
	if below, _ := p.beyond(l, -1); len(below) < len(pieces) {
		pieces, where = below, lang.M("section.below")
	}
	work := func(q steps.Quantity) *steps.Quantity {
		var terms []*node
		for _, s := range pieces {
			terms = append(terms, s.moment)
		}
		moment := p.g.Add(q.Is(algebra.Add(terms...)))
		return p.step("first_moment", 1.5, moment, func(v *steps.Values) []steps.Item {
			var shown []*node
			for _, s := range pieces {
				shown = append(shown, s.shown(v))
			}
			said := steps.Say("section.moment_at_centroid", where)
			if !l.neutral {
				said = steps.Say("section.moment_at_level", where, v.Amount(l.height, quantity.SectionSize))
			}
			return []steps.Item{said, worked(v, moment, `\sum A_j\,\bar{y}_j`, algebra.Add(shown...))}
		})
	}
	if l.neutral {
		return p.named(quantity.FirstMoment, work), nil
	}
	return p.hidden("Q", `Q_{1,#}`, quantity.SectionModulus, work), nil
}

// width returns that of the material at a level.
func (p Properties) width(l level) *steps.Quantity {
	return p.hidden("width", `b_{0,#}`, quantity.SectionSize, func(q steps.Quantity) *steps.Quantity {
		var widths []*node
		for _, part := range p.Parts {
			if l.side*p.compare(p.edge(part, l.side), l.height) <= 0 || l.side*p.compare(p.edge(part, -l.side), l.height) > 0 {
				continue
			}
			width := part.Size[model.Across]
			if part.Shape == model.Tube {
				width = algebra.Mul(two, part.Wall)
			}
			widths = append(widths, part.Signed(width))
		}
		width := p.g.Add(q.Is(algebra.Add(widths...), steps.Slipped("shear-width", p.extent(model.Across))))
		return p.step("first_moment", 0.25, width, func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Equation{Math: v.Line(width), Note: lang.M("section.width_there")}}
		})
	})
}

// addShear adds q as the greatest shear stress that a shear force gives in the section.
func (p Properties) addShear(q steps.Quantity, shear *steps.Quantity, title lang.Msg) (*steps.Quantity, error) {
	l, err := p.worstLevel()
	if err != nil {
		return nil, err
	}
	moment, err := p.firstMoment(l)
	if err != nil {
		return nil, err
	}
	force := shear.Ref()
	if shear.What.Kind == quantity.VAt {
		force = algebra.Call("abs", force)
	}
	q = q.Is(algebra.Div(algebra.Mul(force, moment.Ref()), algebra.Mul(p.Inertia(model.Up).Ref(), p.width(l).Ref())),
		steps.Slipped("mean-shear", algebra.Div(force, p.Area().Ref())))
	q.AtSection = true
	tau := p.g.Add(q)
	overMean := algebra.Div(algebra.Mul(moment.Ref(), p.Area().Ref()), algebra.Mul(p.Inertia(model.Up).Ref(), p.width(l).Ref()))
	p.g.Step(steps.Step{Title: title, Yields: []*steps.Quantity{tau}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
		equation := steps.Equation{Math: v.Line(tau)}
		if v.Value(tau) != 0 && (v.KnownFormula(overMean) || p.Parts[0].Shape != model.Tube && !p.builtUp()) {
			equation.Note = lang.M("section.against_mean", notation.Digits(v.Eval(overMean), 3))
		}
		return append(v.BringToSection(shear), equation)
	}})
	return tau, nil
}

// addGreatestShear adds tau_max, from the greatest shear force if all the beams have one section.
func addGreatestShear(g *steps.Graph) error {
	name, title := quantity.TauMax.Whole(), lang.M("section.title_shear")
	beams := slices.DeleteFunc(slices.Clone(g.Model.Elements), func(e model.Element) bool { return e.Type != model.Bending })
	if i := slices.IndexFunc(beams, func(e model.Element) bool { return e.Section == nil }); i >= 0 {
		return lang.M("section.needed", name.String(), beams[i].ID)
	}
	greatest := g.Find(quantity.GreatestV.Whole())
	if greatest == nil {
		return lang.M("section.no_force", name.String(), quantity.GreatestV.Name, g.Method.Name)
	}
	if !slices.ContainsFunc(beams, func(e model.Element) bool { return e.Section != beams[0].Section }) {
		_, err := Of(g, beams[0].Section).addShear(steps.For(name), greatest, title)
		return err
	}
	var stresses []*node
	for _, e := range beams {
		own := steps.Quantity{Name: "#tau." + e.ID, Symbol: notation.Sub(`\tau`, e.ID), Measure: quantity.Stress, Hidden: true}
		tau, err := Of(g, e.Section).addShear(own, g.Find(quantity.Vmax.Of(e.ID)), title)
		if err != nil {
			return err
		}
		stresses = append(stresses, tau.Ref())
	}
	q := steps.For(name).Is(algebra.Call("max", stresses...))
	q.AtSection = true
	g.Step(steps.Step{Title: title, Yields: []*steps.Quantity{g.Add(q)}, Weight: 0.5})
	return nil
}
