package inspect

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// The equations of equilibrium of the nodes are A·x = loads, with a column of A for each unknown force
// of a member or a support. Every load can be balanced only if the columns span all the rows; a
// direction that they miss is, by virtual work, a motion that strains nothing. So the count
// h = unknowns - equations settles the matter only when it is negative, and the rank must do the rest.

// addStability adds the choice between mechanism, determinate and redundant.
func addStability(g *steps.Graph) {
	a := equilibriumOf(g.Model)
	moving, h := a.movingNodes(), len(a.columns)-len(a.nodeOf)
	g.Decide(func(v *steps.Values) bool {
		other := equilibriumOf(v.Model)
		return len(other.columns) == len(a.columns) && slices.Equal(other.movingNodes(), moving)
	})
	q := steps.For(quantity.Stability.Whole())
	q.Offer("mechanism", lang.M("choice.mechanism"), steps.Indicator(moving != nil))
	q.Offer("determinate", lang.M("choice.determinate"), steps.Indicator(moving == nil && h == 0))
	q.Offer("redundant", lang.M("choice.redundant"), steps.Indicator(moving == nil && h > 0))
	g.Step(steps.Step{Title: lang.M("inspect.stability"), Yields: []*steps.Quantity{g.Add(q)}, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
		reactions := len(a.columns) - a.memberForces
		items := []steps.Item{
			steps.Say("inspect.counts", a.memberForces, reactions, len(a.nodeOf)),
			steps.Equation{Math: notation.F("%d + %d - %d = %d", a.memberForces, reactions, len(a.nodeOf), h)},
		}
		switch {
		case moving == nil && h == 0:
			return append(items, steps.Say("inspect.determinate"))
		case moving == nil:
			return append(items, steps.Say("inspect.redundant", h))
		}
		why, verdict := "inspect.ill_placed", "inspect.moves_many"
		if h < 0 {
			why = "inspect.too_few"
		}
		if len(moving) == 1 {
			verdict = "inspect.moves_one"
		}
		return append(items, steps.Say(why), steps.Say(verdict, lang.ListOf(moving)))
	}})
}

// equilibrium is the matrix A, by columns. Moments are divided by the length of the longest member,
// so that all its terms are of the order of 1.
type equilibrium struct {
	model        *model.Model
	rows         [][model.Directions]int // of each node; -1 where it has no such equation
	nodeOf       []int                   // for each row, its node if it is a force and -1 if it is a moment
	columns      [][]float64
	memberForces int // the first columns; the others are reactions
}

// action is what an unknown of size 1 exerts on a node.
type action struct {
	node  int
	force components
}

type components [model.Directions]float64

func (a *equilibrium) add(actions ...action) {
	column := make([]float64, len(a.nodeOf))
	for _, at := range actions {
		for d, f := range at.force {
			if row := a.rows[at.node][d]; row >= 0 {
				column[row] += f
			}
		}
	}
	if norm(column) > 1e-12 { // a beam has no use for a horizontal reaction, nor a pin for a couple
		a.columns = append(a.columns, column)
	}
}

func equilibriumOf(m *model.Model) *equilibrium {
	a := &equilibrium{model: m}
	for node, rotates := range m.Rotating() {
		rows := [model.Directions]int{-1, -1, -1, -1}
		for _, d := range m.Kind.Translations() {
			rows[d], a.nodeOf = len(a.nodeOf), append(a.nodeOf, node)
		}
		if rotates {
			rows[model.AboutZ], a.nodeOf = len(a.nodeOf), append(a.nodeOf, -1)
		}
		a.rows = append(a.rows, rows)
	}
	var longest float64
	for i := range m.Elements {
		longest = max(longest, m.Eval(m.Length(i)))
	}
	for _, e := range m.Elements {
		a.addMember(e, longest)
	}
	a.memberForces = len(a.columns)
	for _, s := range m.Supports {
		a.addSupport(s)
	}
	return a
}

// addMember adds the tension of each stretch, and the moment at each rigid end with the shear that balances it.
func (a *equilibrium) addMember(e model.Element, unitLength float64) {
	m := a.model
	first, last := e.Ends()
	chord := r3.Sub(m.Place(last), m.Place(first))
	length := r3.Norm(chord)
	c, s, rise := chord.X/length, chord.Y/length, chord.Z/length
	if m.Kind == model.Axial {
		c, s = 1, 0
	} else if m.Kind == model.Beam && e.Type == model.Spring {
		c, s = 0, 1
	}
	for i := range len(e.Nodes) - 1 {
		a.add(action{e.Nodes[i], components{c, s, rise}}, action{e.Nodes[i+1], components{-c, -s, -rise}})
	}
	for end, node := range [2]int{first, last} {
		if shear := unitLength / length; e.Type == model.Bending && !e.Hinges[end] {
			a.add(action{first, components{-s * shear, c * shear, 0}}, action{last, components{s * shear, -c * shear, 0}}, action{node, components{model.AboutZ: 1}})
		}
	}
}

func (a *equilibrium) addSupport(s model.Support) {
	along := func(d model.Direction) {
		at := action{node: s.Node}
		at.force[d] = 1
		a.add(at)
	}
	if s.Slides() {
		sin, cos := math.Sincos(a.model.Eval(s.Angle))
		a.add(action{s.Node, components{-sin, cos, 0}})
	}
	for d := range model.Directions {
		if s.Holds(d) {
			along(d)
		}
		if a.model.Eval(s.Stiffness(d)) != 0 {
			along(d)
		}
	}
}

// movingNodes returns the ids of the nodes on which some force cannot be balanced, or nil if the
// structure stands. It makes the columns orthonormal, always taking the one of which most is left.
func (a *equilibrium) movingNodes() (ids []string) {
	const dependent = 1e-9
	left := make([][]float64, len(a.columns))
	for i, column := range a.columns {
		left[i] = slices.Clone(column)
	}
	balanced := make([]float64, len(a.nodeOf)) // the square of the part of a unit load that the columns span
	for len(left) > 0 {
		pivot := slices.MaxFunc(left, func(p, q []float64) int { return cmp.Compare(norm(p), norm(q)) })
		size := norm(pivot)
		if size < dependent {
			break
		}
		unit := make([]float64, len(pivot))
		for i, x := range pivot {
			unit[i] = x / size
			balanced[i] += unit[i] * unit[i]
		}
		for _, column := range left {
			share := dot(column, unit)
			for i := range column {
				column[i] -= share * unit[i]
			}
		}
	}
	for row, node := range a.nodeOf {
		if node >= 0 && balanced[row] < 1-dependent {
			ids = append(ids, a.model.Nodes[node].ID)
		}
	}
	return slices.Compact(ids)
}

func dot(p, q []float64) (sum float64) {
	for i := range p {
		sum += p[i] * q[i]
	}
	return sum
}

func norm(p []float64) float64 { return math.Sqrt(dot(p, p)) }
