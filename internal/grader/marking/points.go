package marking

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// pointCount is how many points besides the student's own a formula is compared at.
const pointCount = 4

// A stage is one way to move the parameters. Later ones serve where the geometry leaves little
// room, or where the solution rests on two values being equal.
type stage struct {
	reach       float64
	inStep      func(units.Dim) bool // the parameters of such a dimension move as one
	keepsRatios bool                 // angles and ratios stay
}

var stages = []stage{
	{reach: 1},
	{reach: 0.5},
	{reach: 0.2},
	{reach: 1, keepsRatios: true, inStep: func(d units.Dim) bool { return d == units.Length }},
	{reach: 1, keepsRatios: true, inStep: func(units.Dim) bool { return true }},
}

// graphFacts is what the variants of one graph share.
type graphFacts struct {
	symbols  *answertext.Symbols
	index    map[string]int
	dims     map[string]units.Dim
	factors  [][]float64 // by trial, then by parameter
	reaching sync.Map    // from a quantity to its reach

	workings workings

	findMethods sync.Once
	methods     []*steps.Method // those that apply
}

var factsByGraph = memo.Cache[*steps.Graph, *graphFacts]{Budget: 1000, Weigh: func(*steps.Graph, *graphFacts) int { return 1 }}

func factsOf(v *steps.Values) *graphFacts {
	return factsByGraph.Get(v.Graph, func() *graphFacts { return newGraphFacts(v) })
}

func newGraphFacts(v *steps.Values) *graphFacts {
	params := v.Params()
	s := &graphFacts{symbols: answertext.NewSymbols(params, v.Model.Substituted), index: map[string]int{}, dims: map[string]units.Dim{}}
	for i, p := range params {
		s.index[p.Name], s.dims[p.Name] = i, p.Unit.Dim
	}
	s.factors = newFactors(params)
	return s
}

// newFactors draws what each parameter is multiplied by in each trial. Trials come in opposite pairs.
func newFactors(params []model.Param) (factors [][]float64) {
	random := rand.New(rand.NewPCG(1, 5))
	for _, st := range stages {
		logs := spread(len(params), random)
		for pair := range pointCount / 2 {
			up, down := make([]float64, len(params)), make([]float64, len(params))
			for i, p := range params {
				up[i] = math.Exp(st.reach * logs[i][pair])
				first := slices.IndexFunc(params, func(q model.Param) bool { return q.Unit.Dim == p.Unit.Dim })
				if st.keepsRatios && p.Unit.Dim == (units.Dim{}) {
					up[i] = 1
				} else if st.inStep != nil && st.inStep(p.Unit.Dim) {
					up[i] = up[first]
				}
				down[i] = 1 / up[i]
			}
			factors = append(factors, up, down)
		}
	}
	return factors
}

// spread draws the logarithms of each parameter's factors, unlike those of the others so that
// no two parameters can be swapped unseen.
func spread(count int, random *rand.Rand) (logs [][pointCount / 2]float64) {
	const least, most, apart, tries = 0.1, 0.6, 0.11, 100
	for range count {
		var next [pointCount / 2]float64
		alike := func(other [pointCount / 2]float64) bool {
			return slices.EqualFunc(next[:], other[:], func(x, y float64) bool { return math.Abs(x-y) < apart })
		}
		for try := 0; try == 0 || try < tries && slices.ContainsFunc(logs, alike); try++ {
			for i := range next {
				next[i] = math.Copysign(least+(most-least)*random.Float64(), random.Float64()-0.5)
			}
		}
		logs = append(logs, next)
	}
	return logs
}

// move returns the values of the parameters in one trial.
func (s *graphFacts) move(params []model.Param, trial int) []float64 {
	moved := make([]float64, len(params))
	for i, p := range params {
		moved[i] = p.Value * s.factors[trial][i]
	}
	return moved
}

// runs holds the evaluations of one graph that several boxes of a paper share.
type runs struct {
	own     *steps.Values
	trials  []*steps.Values // nil where the graph does not hold
	scratch *steps.Values   // see passing
	slipped map[slipAt]*steps.Values
	isKnown map[*steps.Quantity]bool
}

type slipAt struct {
	point   *steps.Values
	mistake string
}

func (p *paper) runsOf(v *steps.Values) *runs {
	for _, r := range p.runs {
		if r.own == v {
			return r
		}
	}
	p.runs = append(p.runs, &runs{own: v})
	return p.runs[len(p.runs)-1]
}

func (r *runs) known(q *steps.Quantity) bool {
	if len(r.own.Graph.Variables) == 0 && !slices.ContainsFunc(r.own.Model.Params, func(p model.Param) bool { return p.Unknown }) {
		return true
	}
	if _, ok := r.isKnown[q]; !ok {
		if r.isKnown == nil {
			r.isKnown = map[*steps.Quantity]bool{}
		}
		r.isKnown[q] = r.own.Known(q)
	}
	return r.isKnown[q]
}

// with returns the run at a point with a known mistake made.
func (r *runs) with(point *steps.Values, mistake string) *steps.Values {
	at := slipAt{point, mistake}
	if r.slipped[at] == nil {
		if r.slipped == nil {
			r.slipped = map[slipAt]*steps.Values{}
		}
		r.slipped[at] = point.With(mistake, nil)
	}
	return r.slipped[at]
}

// passing returns a run that serves only until the next one is asked for.
func (r *runs) passing(point *steps.Values, mistake string, given steps.Given) *steps.Values {
	switch {
	case point != r.own:
		return point.With(mistake, given)
	case r.scratch == nil:
		r.scratch = point.With(mistake, given)
	default:
		r.scratch.Redo(mistake, given)
	}
	return r.scratch
}

// otherPoints returns the right values at points around the student's own, where the graph and
// the signs that the closed form rests on still hold.
func (t *target) otherPoints() []*steps.Values {
	if t.points != nil {
		return t.points
	}
	t.points = []*steps.Values{}
	r, s := t.paper.runsOf(t.Values), factsOf(t.Values)
	for trial := 0; trial < len(s.factors) && len(t.points) < pointCount; trial++ {
		if trial == len(r.trials) {
			point := t.Values.At(s.move(t.Values.Params(), trial))
			if !t.Values.Graph.Holds(point) {
				point = nil
			}
			r.trials = append(r.trials, point)
		}
		if point := r.trials[trial]; point != nil && t.closedFormHolds(point) {
			t.points = append(t.points, point)
		}
	}
	return t.points
}

// changed returns the right values at a point with one parameter set to another value.
func changed(point *steps.Values, param int, value float64) *steps.Values {
	params := point.Params()
	values := make([]float64, len(params))
	for i, p := range params {
		values[i] = point.Symbol(p.Name)
	}
	values[param] = value
	return point.At(values)
}

func (t *target) closedFormHolds(point *steps.Values) bool {
	const slack = 1e-6
	closed := t.closedForm()
	for i, x := range point.Of(t.Quantity) {
		if math.IsNaN(x) || math.IsInf(x, 0) || closed != nil && !t.near(i, point.Eval(closed[i]), x, slack, t.key[i]) {
			return false
		}
	}
	return true
}
