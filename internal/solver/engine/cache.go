package engine

import (
	"slices"
	"strings"
	"sync"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
)

type graphKey struct {
	blueprint, method, asked string
	numeric                  bool
}

// graphSet holds the graphs of one request on one blueprint: one for each outcome of the
// decisions that depend on values.
type graphSet struct {
	mu     sync.Mutex
	graphs []*steps.Graph
}

// graphSets bounds the memory of a long-running site.
var graphSets = &memo.Cache[graphKey, *graphSet]{Budget: 1000, Weigh: func(graphKey, *graphSet) int { return 1 }}

// evaluate returns the values of m on the graph that serves it, which it builds if need be.
func evaluate(m *model.Model, r request) (*steps.Values, error) {
	set := new(graphSet)
	if m.Blueprint != "" {
		key := graphKey{m.Blueprint, r.method, strings.Join(r.asked, "\x00"), r.numeric}
		set = graphSets.Get(key, func() *graphSet { return set })
	}
	set.mu.Lock()
	known := set.graphs
	set.mu.Unlock()
	for _, g := range known {
		if v := g.Evaluate(m); g.Serves(v) {
			return v, nil
		}
	}
	g, err := build(m, r)
	if err != nil {
		return nil, err
	}
	set.mu.Lock()
	set.graphs = append(slices.Clip(set.graphs), g)
	set.mu.Unlock()
	return g.Evaluate(m), nil
}
