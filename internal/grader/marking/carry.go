package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// maxAlone is how many of the latest wrong answers are each tried as the only one used.
const maxAlone = 4

// earlier is an answer that later ones may rest on.
type earlier struct {
	*target
	answer      *answertext.Answer
	result      *Result    // nil if it is implied
	from        []*earlier // the wrong answers that it was carried from
	specialCase bool       // see carry
	afterError  bool       // its diagnosis compares it with what follows from an earlier error
	right       cellSet
	derived     bool     // it is right, or follows from those before it
	implied     bool     // it was not typed, but goes with a choice that was
	mirrors     []string // see images
	slip        string   // the diagnosis of the known slip that explains it
}

func (e *earlier) wrong() bool { return !e.right.all() }

// rounded reports whether some cell is right but not exact.
func (e *earlier) rounded() bool {
	for i, c := range e.answer.Cells {
		if e.right[i] && math.Abs(c.Value-e.key[i]) > roundOff*math.Abs(e.key[i]) {
			return true
		}
	}
	return false
}

// coincides reports whether the answer is a wrong formula that has the very value of the key.
func (e *earlier) coincides() bool {
	return e.wrong() && slices.EqualFunc(e.answer.Cells, e.key, func(c answertext.Cell, x float64) bool { return agree(c.Value, x) })
}

// isPlaceholder reports whether the answer leaves nothing to work out: zeros, or a matrix of zeros and ones.
func (e *earlier) isPlaceholder() bool {
	ones := e.wrong() && e.Quantity.Cols > 1 && e.answer.Factor == nil
	return !slices.ContainsFunc(e.answer.Cells, func(c answertext.Cell) bool {
		return c.Value != 0 && !(ones && !c.Symbolic && math.Abs(c.Written.Eval(nil)) == 1)
	})
}

// at returns the answer's cells at a point, where key is what they should be. Right cells are
// exact unless asTyped, and a number is taken to be off by the same factor everywhere.
func (e *earlier) at(point *steps.Values, key []float64, asTyped bool) []float64 {
	cells := make([]float64, len(key))
	for i, c := range e.answer.Cells {
		switch {
		case e.right[i] && !asTyped:
			cells[i] = key[i]
		case c.Symbolic:
			cells[i] = point.Eval(c.Expr)
		case !c.Fits && !(math.Abs(math.Log10(math.Abs(c.Value/e.key[i]))) < 1):
			cells[i] = math.NaN() // a wrong unit can be overlooked only if the size makes sense
		case e.key[i] != 0:
			cells[i] = c.Value * (key[i] / e.key[i])
		default:
			cells[i] = c.Value
		}
	}
	return cells
}

// A history is one account of what the student worked from.
type history struct {
	used          []*earlier
	asTyped       bool   // right answers were used as they were rounded
	mistake       string // a slip that was made before, and again
	byOtherRoutes bool   // quantities on the way were found by their other routes
	implied       []implication
}

// histories returns the accounts worth trying for a box, the likeliest first.
func (p *paper) histories(t *target) []history {
	var all, wrong, roots []*earlier
	var mistakes []string
	reach := t.reach()
	for _, e := range p.earlier {
		// The way in which a slip was made may only show in a later answer.
		for _, m := range t.Values.Graph.Mistakes() {
			if e.slip == steps.Diagnosis(m) && !slices.Contains(mistakes, m) {
				mistakes = append(mistakes, m)
			}
		}
		if q := t.Values.Graph.Get(e.Quantity.Name); !reach.quantities[q] || q == t.Quantity || len(q.Cells) != len(e.key) {
			continue
		}
		all = append(all, e)
		if e.wrong() {
			wrong = append(wrong, e)
			if !e.derived {
				roots = append(roots, e)
			}
		}
	}
	var list []history
	if slices.ContainsFunc(all, (*earlier).rounded) {
		list = append(list, history{used: all, asTyped: true})
	}
	if len(wrong) > 0 {
		list = append(list, history{used: all})
		if reach.withOtherRoutes != nil {
			list = append(list, history{used: all, byOtherRoutes: true})
		}
	}
	// A calculator keeps the digits that the student did not write down.
	if len(roots) > 0 && len(roots) < len(all) {
		list = append(list, history{used: roots})
	}
	if len(wrong) > 1 {
		for i := len(wrong) - 1; i >= max(len(wrong)-maxAlone, 0); i-- {
			list = append(list, history{used: wrong[i : i+1]})
		}
	}
	for _, m := range mistakes {
		list = append(list, history{mistake: m})
		if len(all) > 0 {
			list = append(list, history{used: all, mistake: m})
		}
	}
	for _, implied := range p.implications(t, all) {
		list = append(list, history{used: all, implied: implied})
		if reach.withOtherRoutes != nil && implied[0].name != t.Quantity.Name {
			list = append(list, history{used: all, implied: implied, byOtherRoutes: true})
		}
	}
	return list
}

// given returns the student's values at a point.
func (h history) given(point *steps.Values) steps.Given {
	given := make(steps.Given, len(h.used))
	for _, e := range h.used {
		q := point.Graph.Get(e.Quantity.Name)
		given[q.Name] = e.at(point, point.Of(q), h.asTyped)
		point.EachSample(q, func(name string, there *steps.Values) { given[name] = e.at(there, there.Of(q), h.asTyped) })
	}
	for _, i := range h.implied {
		if given[i.name] == nil {
			given[i.name] = i.cells(point)
		}
	}
	return given
}

// run evaluates the graph at a point as the student would have. The result serves until the next run.
func (h history) run(t *target, point *steps.Values) *steps.Values {
	runs := t.paper.runsOf(t.Values)
	if h.used == nil && h.implied == nil {
		return runs.with(point, h.mistake)
	}
	given := h.given(point)
	run := runs.passing(point, h.mistake, given)
	if !h.byOtherRoutes {
		return run
	}
	for _, q := range t.reach().withOtherRoutes {
		if given[q.Name] != nil || run.Changed(q) && differ(run.Of(q), point.Of(q)) {
			continue
		}
		for _, route := range q.Also {
			if cells := evalAll(run, route); differ(cells, point.Of(q)) {
				given[q.Name] = cells
				run.Redo(h.mistake, given)
				break
			}
		}
	}
	return run
}

func evalAll(v *steps.Values, formulas []*algebra.Node) []float64 {
	cells := make([]float64, len(formulas))
	for i, f := range formulas {
		cells[i] = v.Eval(f)
	}
	return cells
}

func differ(a, b []float64) bool {
	return !slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= roundOff*math.Abs(y) })
}

// expectations visits what a box should hold after a history, by its own formula (a nil
// route) and by each other route, where that is not the key.
func (h history) expectations(t *target, visit func(expected expectation, route []*algebra.Node) (more bool)) bool {
	own := h.run(t, t.Values)
	routes := t.Quantity.Also
	if !h.asTyped {
		routes = append(slices.Clip(routes), t.shortcuts()...)
	}
	var route []*algebra.Node
	var here []float64
	cellsOf := func(run *steps.Values) []float64 {
		if route == nil {
			return t.theKey(run)
		}
		return evalAll(run, route)
	}
	expected := func(point *steps.Values) []float64 {
		if point == t.Values {
			return here
		}
		return cellsOf(h.run(t, point))
	}
	coincides := slices.ContainsFunc(h.used, (*earlier).coincides)
	for r := -1; r < len(routes); r++ {
		if r >= 0 {
			route = routes[r]
		}
		here = cellsOf(own)
		if (coincides || differ(here, t.key)) && !visit(expected, route) {
			return false
		}
	}
	return true
}

// shortcuts returns the formulas for light damping that are accurate enough with the right values.
// Whoever uses one is not to blame if an earlier error makes it less so.
func (t *target) shortcuts() (routes [][]*algebra.Node) {
	for _, s := range t.Quantity.Slips {
		if d := steps.Diagnosis(s.Mistake); (d == "light-damping" || d == "damped-natural") && t.near(0, t.Values.Eval(s.Cells[0]), t.key[0], t.tolerance, 0) {
			routes = append(routes, s.Cells)
		}
	}
	return routes
}

// sources returns the answers of h that a route draws on, and not only by way of another of them.
func (h history) sources(t *target, route []*algebra.Node) (found []*earlier) {
	seen := map[*steps.Quantity]bool{}
	var visit func(q *steps.Quantity)
	visit = func(q *steps.Quantity) {
		if seen[q] {
			return
		}
		seen[q] = true
		for _, e := range slices.Backward(h.used) {
			if e.Quantity.Name == q.Name {
				found = append(found, e)
				return
			}
		}
		if i := slices.IndexFunc(h.implied, func(i implication) bool { return i.name == q.Name }); i >= 0 {
			found = append(found, h.implied[i].from)
			return
		}
		for _, used := range q.Uses() {
			visit(used)
		}
		if h.byOtherRoutes {
			t.eachQuantity(slices.Concat(q.Also...), visit)
		}
	}
	if route == nil {
		visit(t.Quantity)
	}
	t.eachQuantity(route, visit)
	return found
}

// onlyPlaceholders reports whether the wrong sources, and all the others of their kind, are placeholders.
func onlyPlaceholders(sources []*earlier) bool {
	for _, e := range sources {
		if e.wrong() && slices.ContainsFunc(sources, func(f *earlier) bool { return f.Quantity.Measure == e.Quantity.Measure && !f.isPlaceholder() }) {
			return false
		}
	}
	return slices.ContainsFunc(sources, (*earlier).wrong)
}

// carry is what an answer owes to earlier ones.
type carry struct {
	cells    cellSet // those that follow from them; nil if none does
	rounding bool    // the earlier answers were right, and only rounded
	remark   lang.Msg
	from     []*earlier // the wrong ones
	// likeliest is the plainest history that has an error reach the box, if any has.
	likeliest *history
	// specialCase marks a formula that has the value of one that follows, and is another.
	specialCase bool
}

// carry finds the history that accounts for the most cells of an answer.
func (p *paper) carry(t *target, a *answertext.Answer, right cellSet) (best carry) {
	most, coincides := right.count(), false
	consider := func(met cellSet, c carry, misfitsFollow bool) {
		for i, cell := range a.Cells {
			met[i] = met[i] && (cell.Fits || cell.Symbolic && misfitsFollow)
			// Rounding is not what is wrong with a formula that has the right value.
			met[i] = met[i] && !(c.rounding && cell.Symbolic && !right[i] && t.near(i, cell.Value, t.key[i], t.tolerance, 0))
		}
		if count := met.or(right).count(); count > most {
			c.cells, c.likeliest = met, best.likeliest
			best, most = c, count
		}
	}
	// The value of the student's own formula for the same quantity.
	for _, e := range p.earlier {
		if e.Quantity.Name == t.Quantity.Name && (e.implied || e.answer.Symbolic() && !a.Symbolic()) && len(e.key) == len(t.key) && !e.isPlaceholder() {
			applied := func(point *steps.Values) []float64 { return e.at(point, t.theKey(point), true) }
			consider(t.meets(a, applied, t.tolerance), t.followsFrom([]*earlier{e}, ""), false)
		}
	}
	histories := p.histories(t)
	for i := 0; i < len(histories) && most < len(right); i++ {
		h := &histories[i]
		h.expectations(t, func(expected expectation, route []*algebra.Node) bool {
			if best.likeliest == nil && route == nil && !h.asTyped && h.mistake == "" && h.implied == nil {
				best.likeliest = h
			}
			met := t.meets(a, expected, t.tolerance)
			coincides = coincides || !met.all() && t.nearCells(a, expected(t.Values), roundOff).all()
			if met.or(right).count() <= most {
				return true
			}
			sources := h.sources(t, route)
			c := t.followsFrom(sources, h.mistake)
			if !c.rounding && (onlyPlaceholders(sources) || t.allVanish(expected(t.Values))) {
				return true
			}
			consider(met, c, slices.ContainsFunc(sources, (*earlier).misfit))
			return most < len(right)
		})
	}
	best.specialCase = coincides
	return best
}

func (e *earlier) misfit() bool {
	return slices.ContainsFunc(e.answer.Cells, func(c answertext.Cell) bool { return !c.Fits })
}

func (t *target) allVanish(cells []float64) bool {
	for i, x := range cells {
		if !t.vanishes(i, x) {
			return false
		}
	}
	return true
}

// followsFrom words what an answer follows from.
func (t *target) followsFrom(sources []*earlier, mistake string) carry {
	var labels []string
	var from []*earlier
	for _, e := range t.paper.earlier {
		if e.wrong() && slices.Contains(sources, e) || mistake != "" && e.slip == steps.Diagnosis(mistake) {
			labels, from = append(labels, e.Label), append(from, e)
		}
	}
	switch {
	case mistake != "":
		return carry{from: from, remark: lang.M("marking.same_slip", lang.ListOf(labels))}
	case labels != nil:
		return carry{from: from, remark: lang.M("marking.follows", lang.ListOf(labels))}
	}
	return carry{rounding: true, remark: lang.M("marking.rounded_before")}
}
