package modes

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A body is what moves as one along x: a node of an axial model, or a rigid floor. It is known by its
// first node, or is the ground.
const ground = -1

// spring joins two bodies.
type spring struct {
	ends [2]int
	k    *node
}

// beyond returns the body that a spring ties another to, if it holds that other.
func (s spring) beyond(body int) (other int, holds bool) {
	end := slices.Index(s.ends[:], body)
	return s.ends[1-max(end, 0)], end >= 0 && s.ends[0] != s.ends[1]
}

// isSprings reports whether the structure is bodies that slide along x, joined by springs.
func (w *work) isSprings() bool {
	if w.m.Kind == model.Axial {
		return !slices.ContainsFunc(w.m.Elements, func(e model.Element) bool { return e.Type == model.Bar3 || e.Rigid }) &&
			!slices.ContainsFunc(w.m.Supports, model.Support.Slides)
	}
	return w.m.Kind == model.Frame && w.isShearFrame()
}

// bodies returns that of each node.
func (w *work) bodies() []int {
	body := make([]int, len(w.m.Nodes))
	for n := range body {
		body[n] = n
		if s := w.m.SupportAt(n); s != nil && s.Type != model.Elastic {
			body[n] = ground
		}
	}
	for _, e := range w.m.Elements {
		first, last := e.Ends()
		kept, merged := min(body[first], body[last]), max(body[first], body[last])
		for n := range body {
			if e.Rigid && body[n] == merged {
				body[n] = kept
			}
		}
	}
	return body
}

// isShearFrame reports whether a frame is level, rigid floors on upright columns that keep their
// length. A floor that stands on two of them can neither sink nor turn.
func (w *work) isShearFrame() bool {
	m, body := w.m, w.bodies()
	for _, s := range m.Supports {
		held := slices.DeleteFunc(slices.Clone(m.Elements), func(e model.Element) bool { return !slices.Contains(e.Nodes, s.Node) })
		if s.Type != model.Fixed && s.Type != model.Pin || s.Krz != nil || len(held) != 1 || held[0].Rigid {
			return false
		}
	}
	props := map[int][]int{} // by floor, the nodes that have a column under them
	for i, e := range m.Elements {
		across := model.AlongX
		if e.Rigid {
			across = model.AlongY
		}
		if e.Type != model.Bending || !e.Inextensible || !w.g.IsZero(m.Span(i, across)) || e.Rigid && e.Hinges != [2]bool{} {
			return false
		}
		if top := e.Nodes[(1+w.g.Sign(m.Span(i, model.AlongY)))/2]; !e.Rigid && !slices.Contains(props[body[top]], top) {
			props[body[top]] = append(props[body[top]], top)
		}
	}
	return !slices.ContainsFunc(body, func(floor int) bool { return floor != ground && len(props[floor]) < 2 })
}

func (w *work) bySprings() error {
	body := w.bodies()
	var moving []int // the body of each coordinate
	for _, lump := range w.m.Masses {
		if i := slices.Index(moving, body[lump.Node]); i >= 0 {
			w.coordinates[i].mass = add(w.coordinates[i].mass, lump.Mass)
		} else if body[lump.Node] != ground {
			moving, w.coordinates = append(moving, body[lump.Node]), append(w.coordinates, coordinate{lump.Node, model.AlongX, lump.Mass})
		}
	}
	if err := w.addMassMatrix(); err != nil {
		return err
	}

	springs := w.springs(body)
	for n := range body {
		if body[n] == n && !slices.Contains(moving, n) {
			springs = w.eliminate(springs, n)
		}
	}
	// assemble adds up the springs that pass a test on the diagonal, and gives the others a sign.
	assemble := func(counts func(i, other int) bool, coupling *node) func(i, j int) *node {
		return func(i, j int) (sum *node) {
			for _, s := range springs {
				switch other, holds := s.beyond(moving[i]); {
				case holds && i == j && counts(i, other):
					sum = add(sum, s.k)
				case holds && other == moving[j]:
					sum = add(sum, mul(coupling, s.k))
				}
			}
			return sum
		}
	}
	all, below := func(int, int) bool { return true }, func(i, other int) bool { return !slices.Contains(moving[i:], other) }
	var slips []steps.Slip
	if len(moving) > 1 {
		slips = []steps.Slip{steps.Slipped("coupling-sign", w.cells(assemble(all, one))...), steps.Slipped("next-spring", w.cells(assemble(below, neg(one)))...)}
	}
	w.addStiffnessMatrix(assemble(all, neg(one)), false, slips...)
	w.step("stiffness", 1.5, []*steps.Quantity{w.k}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("modes.assembly"), writeMatrix(v, w.k)}
	})
	return nil
}

// springs returns those of the supports and the members, and works out the ones that are not given.
func (w *work) springs(body []int) (springs []spring) {
	m := w.m
	if m.Kind == model.Frame {
		return w.storeys(body)
	}
	for _, s := range m.Supports {
		if s.Kx != nil {
			springs = append(springs, spring{[2]int{body[s.Node], ground}, s.Kx})
		}
	}
	for i, e := range m.Elements {
		k := e.K
		if e.Type == model.Bar {
			bar := w.hide(notation.F("k_{(%s)}", notation.ID(e.ID)), units.Stiffness, div(e.AxialRigidity(), w.length("L", i, model.AlongX)))
			w.step("bars", 0.5, []*steps.Quantity{bar}, nil)
			k = bar.Ref()
		}
		springs = append(springs, spring{[2]int{body[e.Nodes[0]], body[e.Nodes[1]]}, k})
	}
	return springs
}

// length returns that of an element that lies along an axis, under the symbol that a rule gives it.
func (w *work) length(symbol lang.Math, element int, along model.Direction) *node {
	span := w.m.Span(element, along)
	return w.hide(symbol, units.Length, mul(algebra.Int(w.g.Sign(span)), span)).Ref()
}

// storeys returns a spring for the columns between each two floors. A column that is clamped at both
// ends takes 12EI/h³ to sway by 1, and one that is pinned at an end 3EI/h³.
func (w *work) storeys(body []int) (springs []spring) {
	m := w.m
	type columns struct {
		count, factor    int
		rigidity, height *node
	}
	var storeys [][]columns
	for i, e := range m.Elements {
		clamped := 0
		for end, n := range e.Nodes {
			if s := m.SupportAt(n); !e.Hinges[end] && (s == nil || s.Type == model.Fixed) {
				clamped++
			}
		}
		if e.Rigid || clamped == 0 {
			continue
		}
		ends := [2]int{min(body[e.Nodes[0]], body[e.Nodes[1]]), max(body[e.Nodes[0]], body[e.Nodes[1]])}
		storey := slices.IndexFunc(springs, func(s spring) bool { return s.ends == ends })
		if storey < 0 {
			storey, springs, storeys = len(springs), append(springs, spring{ends: ends}), append(storeys, nil)
		}
		own := columns{1, map[int]int{1: 3, 2: 12}[clamped], e.BendingRigidity(), w.length("h", i, model.AlongY)}
		written := func(c columns) string { return c.rigidity.String() + "/" + w.g.Get(c.height.Name).Cells[0].String() }
		if alike := slices.IndexFunc(storeys[storey], func(c columns) bool { return c.factor == own.factor && written(c) == written(own) }); alike >= 0 {
			storeys[storey][alike].count++
		} else {
			storeys[storey] = append(storeys[storey], own)
		}
	}

	var yields []*steps.Quantity
	for i, storey := range storeys {
		sum := func(factor func(columns) int) (sum *node) {
			for _, c := range storey {
				sum = add(sum, mul(algebra.Int(c.count), div(mul(algebra.Int(factor(c)), c.rigidity), algebra.Pow(c.height, 3))))
			}
			return sum
		}
		k := w.hide(notation.F("k_{%d}", i+1), units.Stiffness, sum(func(c columns) int { return c.factor }),
			steps.Slipped("column-ends/clamped", sum(func(columns) int { return 12 })), steps.Slipped("column-ends/pinned", sum(func(columns) int { return 3 })))
		springs[i].k, yields = k.Ref(), append(yields, k)
	}
	w.step("storeys", float64(len(yields)), yields, func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("modes.columns")}
		for i, k := range yields {
			items = append(items, steps.Equation{Math: v.Line(k), Note: w.between(springs[i].ends)})
		}
		return items
	})
	return slices.Clone(springs)
}

// between words the two bodies of a spring.
func (w *work) between(ends [2]int) lang.Msg {
	if min(ends[0], ends[1]) == ground {
		return lang.M("modes.from_ground", w.m.Nodes[max(ends[0], ends[1])].ID)
	}
	return lang.M("modes.between", w.m.Nodes[ends[0]].ID, w.m.Nodes[ends[1]].ID)
}

// eliminate takes out a body that has no mass, and so is always in equilibrium. Each two of its springs
// become one, kᵢ·kⱼ/Σk: for two in all, that is the rule of springs in series.
func (w *work) eliminate(springs []spring, body int) (left []spring) {
	var arms []spring // from the body, with those in parallel as one
	var total *node
	for _, s := range springs {
		other, holds := s.beyond(body)
		if !holds {
			left = append(left, s)
			continue
		}
		total = add(total, s.k)
		if i := slices.IndexFunc(arms, func(arm spring) bool { return arm.ends[1] == other }); i >= 0 {
			arms[i].k = add(arms[i].k, s.k)
		} else {
			arms = append(arms, spring{[2]int{body, other}, s.k})
		}
	}
	for i, a := range arms {
		for _, b := range arms[:i] {
			ends := [2]int{b.ends[1], a.ends[1]}
			mark := notation.ID(w.m.Nodes[body].ID)
			if len(arms) > 2 {
				mark += notation.F(",%d", len(left)+1)
			}
			k := w.hide(notation.F(`k_{\mathrm{eq},%s}`, mark), units.Stiffness, div(mul(b.k, a.k), total), steps.Slipped("series", add(b.k, a.k)))
			left = append(left, spring{ends, k.Ref()})
			w.g.Step(steps.Step{Title: lang.M("modes.massless", w.m.Nodes[body].ID), Weight: 1, Yields: []*steps.Quantity{k}, Explain: func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Equation{Math: v.Line(k), Note: w.between(ends)}}
			}})
		}
	}
	return left
}
