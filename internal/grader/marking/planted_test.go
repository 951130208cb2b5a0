package marking

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
)

var variants = flag.Int("variants", 1, "the variants of each family on which causes are planted and answers guessed")

// A planted paper has one mistake. Its values, by box, come from the floating-point solver, or from
// the statics of this file. A box with none is left blank.
type planted struct {
	kind, story string
	values      [][]float64
	// formulas are for the boxes that want one, and are left blank if there are none. They are the
	// closed forms of the misread structure, which its values have checked.
	formulas []string
}

// solved returns what the floating-point solver gives for the boxes of ex on another model.
func solved(ex *engine.Exercise, m model.Model) [][]float64 {
	m.Blueprint = ""
	reference, err := crosscheck.Solve(&m)
	if err != nil {
		return nil
	}
	// The solver takes over a method's choices, such as its redundants, and tests its limits.
	claims := counterparts(&m, ex.Boxes)
	if claims == nil {
		return nil
	}
	values := make([][]float64, len(ex.Boxes))
	for i, b := range claims {
		v := b.Values
		if b.Quantity.Whole != nil { // the method chooses its stretches and key points, so its values stand
			values[i] = v.Of(b.Quantity)
			continue
		}
		want, err := reference.Checking(crosscheck.Solution{Redundants: v.Graph.Redundants, X: v.Symbol("x"), Claim: func(name string) []float64 {
			if q := v.Graph.Get(name); q != nil {
				return v.Of(q)
			}
			return nil
		}}).Expect(b.Quantity.Name)
		if err != nil || len(want.Cells) != len(b.Quantity.Cells) || !finite(want.Cells) {
			return nil
		}
		for cell, x := range want.Cells {
			if math.Abs(x) < 1e-9*v.Scale(b.Quantity, cell) {
				want.Cells[cell] = 0
			}
		}
		values[i] = want.Cells
	}
	return values
}

func wantsFormula(b engine.Box) bool {
	return b.Form == model.Symbolic || b.Function() || !b.Values.Known(b.Quantity)
}

func formulasOf(ex *engine.Exercise, m model.Model) (formulas []string) {
	if !slices.ContainsFunc(ex.Boxes, wantsFormula) {
		return nil
	}
	m.Blueprint = ""
	for _, b := range counterparts(&m, ex.Boxes) {
		formulas = append(formulas, Key(b))
	}
	return formulas
}

func pickFrom[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func multiplied(f *algebra.Node, factor float64) *algebra.Node {
	return algebra.Mul(algebra.Float(factor), f)
}

// plantData misreads each parameter, a property of each element and support, and each load.
func plantData(ex *engine.Exercise, random *rand.Rand) (papers []planted) {
	plant := func(kind, story string, change func(m *model.Model)) {
		m := *ex.Model
		m.Params, m.Elements, m.Supports = slices.Clone(m.Params), slices.Clone(m.Elements), slices.Clone(m.Supports)
		m.NodalLoads, m.MemberLoads = slices.Clone(m.NodalLoads), slices.Clone(m.MemberLoads)
		change(&m)
		papers = append(papers, planted{kind, story, solved(ex, m), formulasOf(ex, m)})
	}
	scale := func(factor float64, formulas ...**algebra.Node) {
		for _, f := range formulas {
			if !(*f).IsZero() {
				*f = multiplied(*f, factor)
			}
		}
	}
	beta := slices.IndexFunc(ex.Boxes, func(b engine.Box) bool { return b.Quantity.Name == "beta" })
	for i, p := range ex.Model.Params {
		factor := pickFrom(random, 0.5, 2, 100, 1e-3, 0.6+0.3*random.Float64())
		if p.Unit.Angle || p.Unit.Dim == quantity.Length.Dim() {
			factor = pickFrom(random, 0.5, 0.8, 1.25)
		}
		plant("datum", fmt.Sprintf("%s times %.3g", p.Name, factor), func(m *model.Model) { m.Params[i].Value *= factor })
		if beta >= 0 && p.Unit.Dim == quantity.Frequency.Dim() {
			across := math.Pow(ex.Boxes[beta].Values.Value(ex.Boxes[beta].Quantity), -1.5-random.Float64())
			plant("other side of resonance", p.Name, func(m *model.Model) { m.Params[i].Value *= across })
		}
	}
	for i, e := range ex.Model.Elements {
		factor := pickFrom(random, 0.5, 2, 3, 100)
		plant("datum of one element", fmt.Sprintf("%s times %g", e.ID, factor), func(m *model.Model) {
			if e := &m.Elements[i]; e.Type == model.Bending {
				scale(factor, &e.I, &e.EI)
			} else {
				scale(factor, &e.A, &e.EA, &e.K)
			}
		})
	}
	for i := range ex.Model.Supports {
		plant("one load or support", fmt.Sprint("springs of support ", i), func(m *model.Model) { s := &m.Supports[i]; scale(10, &s.Kx, &s.Ky, &s.Krz) })
		plant("one load or support", fmt.Sprint("settlement ", i), func(m *model.Model) { s := &m.Supports[i]; scale(-1, &s.Ux, &s.Uy, &s.Rz) })
	}
	factors := []float64{-1, pickFrom(random, 0.5, 2, 1e3)}
	if len(ex.Model.NodalLoads)+len(ex.Model.MemberLoads) > 1 { // with no load at all, nothing is left to mark
		factors = append(factors, 0)
	}
	for _, factor := range factors {
		for i := range ex.Model.NodalLoads {
			plant("one load or support", fmt.Sprintf("nodal load %d times %g", i, factor), func(m *model.Model) {
				l := &m.NodalLoads[i]
				scale(factor, &l.Fx, &l.Fy, &l.Mz, &l.Force)
			})
		}
		for i := range ex.Model.MemberLoads {
			plant("one load or support", fmt.Sprintf("member load %d times %g", i, factor), func(m *model.Model) {
				l := &m.MemberLoads[i]
				scale(factor, &l.Fx, &l.Fy, &l.Mz, &l.Qx[0], &l.Qx[1], &l.Qy[0], &l.Qy[1], &l.DT, &l.Misfit)
			})
		}
	}
	return papers
}

// plantConventions reverses every result of one sort.
func plantConventions(ex *engine.Exercise) (papers []planted) {
	for _, convention := range []struct {
		story    string
		reverses func(*quantity.Kind) bool
	}{
		{"compression positive", func(k *quantity.Kind) bool { return k.Axis == quantity.AlongMember }},
		{"downward positive", func(k *quantity.Kind) bool { return k.Axis == quantity.AlongY }},
		{"clockwise positive", func(k *quantity.Kind) bool { return k.Axis == quantity.AboutZ }},
		{"forces on the supports", func(k *quantity.Kind) bool { return k.Role == quantity.Reaction }},
		{"hogging positive", func(k *quantity.Kind) bool { return k.States&quantity.BendingSign != 0 && k.Role != quantity.Extreme }},
	} {
		values := solved(ex, *ex.Model)
		for i := range values {
			if convention.reverses(ex.Boxes[i].Quantity.What.Kind) {
				values[i] = scaled(values[i], -1)
			}
		}
		papers = append(papers, planted{"convention", convention.story, values, nil})
	}
	return papers
}

// plantUnboxed spoils results that are left without an answer. A wrong term of the load vector is a
// stray force on a free node, for all that follows it. An oscillator's frequency is its mass.
func plantUnboxed(ex *engine.Exercise, random *rand.Rand) (papers []planted) {
	m := *ex.Model
	factor := pickFrom(random, 0.5, 1.5, 1.1+random.Float64())
	blank := func(q *quantity.Kind) bool { return q.Role == quantity.System || q.Name == "omega_n" || q.Name == "m" }
	plant := func(story string, m model.Model) {
		values := solved(ex, m)
		for i := range values {
			if blank(ex.Boxes[i].Quantity.What.Kind) {
				values[i] = nil
			}
		}
		papers = append(papers, planted{"result with no box", story, values, nil})
	}
	if i := slices.IndexFunc(m.Givens, func(g model.Formula) bool { return g.Name == "m" || g.Name == "k" }); i >= 0 {
		m.Givens = slices.Clone(m.Givens)
		m.Givens[i].Expr = multiplied(m.Givens[i].Expr, factor)
		plant("the oscillator's "+m.Givens[i].Name, m)
	}
	v := ex.Boxes[0].Values
	loads := v.Graph.Find(quantity.F.Whole())
	if loads == nil || m.Kind == model.Oscillator {
		return papers
	}
	rotating, cell := m.Rotating(), 0
	for node := range m.Nodes {
		directions := m.Kind.Translations()
		if rotating[node] {
			directions = append(directions, model.AboutZ)
		}
		for _, d := range directions {
			if term := v.Of(loads)[cell]; term != 0 && m.SupportAt(node) == nil {
				stray := [model.Directions]*algebra.Node{}
				stray[d] = algebra.Float(math.Round(term * (factor - 1)))
				other := m
				other.NodalLoads = append(slices.Clip(m.NodalLoads), model.NodalLoad{Node: node, Fx: stray[model.AlongX], Fy: stray[model.AlongY], Mz: stray[model.AboutZ]})
				plant(fmt.Sprint("term ", cell, " of the loads"), other)
			}
			cell++
		}
	}
	return papers
}

// A pull is a force of 1 on a joint.
type pull struct {
	name   string
	dx, dy float64
}

// plantInJoints works a determinate truss on three reactions as a student might: the reactions, then
// any joint that has at most two unknowns. One force is wrong, and the rest are found from it.
// Only the forces are answered.
func plantInJoints(ex *engine.Exercise, random *rand.Rand) (papers []planted) {
	m := ex.Model
	reference, err := crosscheck.Solve(m)
	if err != nil || m.Kind != model.Truss || len(m.MemberLoads) > 0 || len(m.Elements)+3 != 2*len(m.Nodes) {
		return nil
	}
	right := func(name string) float64 { cells, _ := reference.Get(name); return cells[0] }
	pulls := make([][]pull, len(m.Nodes))
	var upward, names []string
	for _, s := range m.Supports {
		id := m.Nodes[s.Node].ID
		pulls[s.Node] = []pull{{"Rx." + id, 1, 0}, {"Ry." + id, 0, 1}}
		if s.Type == model.Pin || m.Eval(s.Angle) == 0 {
			upward = append(upward, "Ry."+id)
		}
	}
	if degree, _ := reference.Get("degree"); degree[0] != 0 {
		return nil
	}
	for i, e := range m.Elements {
		first, last := e.Ends()
		c, s := m.Eval(m.Span(i, model.AlongX))/m.Eval(m.Length(i)), m.Eval(m.Span(i, model.AlongY))/m.Eval(m.Length(i))
		pulls[first], pulls[last] = append(pulls[first], pull{"N." + e.ID, c, s}), append(pulls[last], pull{"N." + e.ID, -c, -s})
		names = append(names, "N."+e.ID)
	}
	for trial := range 6 {
		spoiled, factor := pickFrom(random, names...), pickFrom(random, -1, 0.5, 1.1+random.Float64())
		forces := map[string]float64{}
		for _, s := range m.Supports {
			for _, p := range pulls[s.Node][:2] {
				forces[p.name] = right(p.name)
			}
		}
		kind := "any order of joints"
		if trial%2 == 0 && len(upward) == 2 { // a wrong moment equation, then the sum of the forces
			kind, spoiled = "wrong reactions", upward[0]
			shift := (factor - 1) * forces[spoiled]
			forces[spoiled], forces[upward[1]] = forces[spoiled]+shift, forces[upward[1]]-shift
		}
		for range m.Nodes {
			for _, node := range random.Perm(len(m.Nodes)) {
				solveJoint(m, node, pulls[node], forces, spoiled, factor)
			}
		}
		values := make([][]float64, len(ex.Boxes))
		for i, b := range ex.Boxes {
			if x, found := forces[b.Quantity.Name]; found {
				values[i] = []float64{math.Round(x*1e3) / 1e3}
			}
		}
		papers = append(papers, planted{kind, fmt.Sprintf("%s times %.3g", spoiled, factor), values, nil})
	}
	return papers
}

// solveJoint finds the one or two forces that a joint lacks. Of two, the second comes from the first
// by a sum along x or y, as it is written, so that a spoiled force passes its error on.
func solveJoint(m *model.Model, node int, pulls []pull, forces map[string]float64, spoiled string, factor float64) {
	var x, y float64
	var unknown []pull
	for _, l := range m.NodalLoads {
		if l.Node == node {
			x, y = x+m.Eval(l.Fx), y+m.Eval(l.Fy)
		}
	}
	for _, p := range pulls {
		if f, known := forces[p.name]; known {
			x, y = x+f*p.dx, y+f*p.dy
		} else {
			unknown = append(unknown, p)
		}
	}
	find := func(p pull, f float64) {
		if p.name == spoiled {
			f *= factor
		}
		forces[p.name], x, y = f, x+f*p.dx, y+f*p.dy
	}
	if len(unknown) == 2 {
		a, b := unknown[0], unknown[1]
		if math.Abs(a.dx*a.dy) < math.Abs(b.dx*b.dy) {
			a, b = b, a
		}
		across := a.dx*b.dy - a.dy*b.dx
		if math.Abs(across) < 1e-9 {
			return
		}
		find(a, (y*b.dx-x*b.dy)/across)
		unknown = []pull{b}
	}
	if len(unknown) == 1 {
		if p := unknown[0]; math.Abs(p.dx) > math.Abs(p.dy) {
			find(p, -x/p.dx)
		} else {
			find(p, -y/p.dy)
		}
	}
}

// written returns the answers of a planted paper, to four digits.
func (p planted) written(ex *engine.Exercise) []string {
	answers := make([]string, len(ex.Boxes))
	for i, values := range p.values {
		switch b := ex.Boxes[i]; {
		case values == nil:
		case wantsFormula(b):
			if p.formulas != nil {
				answers[i] = p.formulas[i]
			}
		case b.Kind() == quantity.SetAnswer:
			var chosen []string
			for j, choice := range b.Quantity.Choices {
				if values[j] > 0.5 {
					chosen = append(chosen, choice)
				}
			}
			answers[i] = cmp.Or(strings.Join(chosen, ", "), "none")
		case b.Quantity.Choices != nil:
			answers[i] = b.Quantity.Choices[slices.Index(values, slices.Max(values))]
		default:
			answers[i] = typed(b, values, 4)
		}
	}
	return answers
}

type tally struct{ some, of float64 }

func (t *tally) add(some, of float64) { t.some, t.of = t.some+some, t.of+of }
func (t *tally) count(is bool) {
	t.of++
	if is {
		t.some++
	}
}
func (t tally) share() float64 { return t.some / t.of }
func (t tally) String() string { return fmt.Sprintf("%.1f %% of %.0f", 100*t.share(), t.of) }

// Run with -v -variants 3 for the figures of docs/marking.md.
func TestAPlantedCauseCostsOneBox(t *testing.T) {
	var all tally
	byKind := map[string]*tally{}
	for _, entry := range families() {
		random := rand.New(rand.NewPCG(12, uint64(len(entry.ID))))
		for _, ex := range draw(t, entry, *variants) {
			for _, p := range slices.Concat(plantData(ex, random), plantConventions(ex), plantUnboxed(ex, random), plantInJoints(ex, random)) {
				answers := p.written(ex)
				var wrong, lost int
				var report strings.Builder
				for i, r := range Mark(ex, answers, Rules{}) {
					if answers[i] != "" && r.Verdict != Correct {
						wrong++
					}
					if answers[i] != "" && r.Score < 1 {
						lost++
					}
					fmt.Fprintf(&report, " %s=%s (%s) %s;", ex.Boxes[i].Quantity.Name, answers[i], Key(ex.Boxes[i]), r.Verdict)
				}
				if wrong < 2 { // it could not cost more
					continue
				}
				if byKind[p.kind] == nil {
					byKind[p.kind] = &tally{}
				}
				all.count(lost == 1)
				byKind[p.kind].count(lost == 1)
				if lost != 1 && strings.HasSuffix(p.story, "times 0") {
					t.Errorf("%s, %s: a forgotten load costs %d boxes:%s", entry.ID, p.story, lost, &report)
				} else if lost != 1 {
					t.Logf("%s, %s, %s: %d lost:%s", entry.ID, p.kind, p.story, lost, &report)
				}
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		t.Logf("%s: %s", kind, byKind[kind])
	}
	t.Logf("all: %s", all)
	if !(all.share() >= 0.95) {
		t.Errorf("only %s cost one box", all)
	}
}
