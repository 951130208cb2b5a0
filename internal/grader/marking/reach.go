package marking

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// reach is what can bear on a quantity. It spares the runs of the graph that could change nothing.
type reach struct {
	mistakes        []string                 // the known slips on the way to it
	withOtherRoutes []*steps.Quantity        // those on the way that have other routes
	needs           []*steps.Quantity        // all that its own formula rests on
	quantities      map[*steps.Quantity]bool // all that any route draws on
}

func (t *target) reach() *reach {
	if t.reached == nil {
		t.reached = reachOf(t.Box)
	}
	return t.reached
}

func reachOf(box engine.Box) *reach {
	t := target{Box: box}
	s, g := factsOf(t.Values), t.Values.Graph
	if known, ok := s.reaching.Load(t.Quantity); ok {
		return known.(*reach)
	}
	r := &reach{needs: g.Needs(t.Quantity), quantities: map[*steps.Quantity]bool{}}
	var slips []steps.Slip
	drawnOn := []*steps.Quantity{t.Quantity}
	for _, q := range r.needs {
		slips = append(slips, q.Slips...)
		if q.Also != nil && q != t.Quantity {
			r.withOtherRoutes = append(r.withOtherRoutes, q)
		}
		t.eachQuantity(slices.Concat(q.Also...), func(used *steps.Quantity) { drawnOn = append(drawnOn, used) })
	}
	for _, q := range g.Needs(drawnOn...) {
		r.quantities[q] = true
	}
	r.mistakes = slices.DeleteFunc(slices.Clone(g.Mistakes()), func(m string) bool {
		return !slices.ContainsFunc(slips, func(s steps.Slip) bool { return s.Mistake == m })
	})
	s.reaching.Store(t.Quantity, r)
	return r
}

// eachQuantity visits the quantities that formulas name, repeats included.
func (t *target) eachQuantity(formulas []*algebra.Node, visit func(*steps.Quantity)) {
	params := factsOf(t.Values).index
	for _, f := range formulas {
		f.EachSymbol(func(symbol string) {
			name, _, isCell := strings.Cut(symbol, "[")
			if _, isParam := params[name]; isCell || !isParam {
				if q := t.Values.Graph.Get(name); q != nil {
					visit(q)
				}
			}
		})
	}
}
