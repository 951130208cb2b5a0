package statics

import "slices"

const (
	// widestCut is the most bars that a section crosses.
	widestCut = 5
	// cutBudget bounds the search for sections, in branches tried.
	cutBudget = 200_000
)

// sections returns the connected parts of two nodes or more that a cut through at most
// widest bars sets free, the narrowest cuts and the smallest parts first. A space truss is not cut.
func (t *Truss) sections(widest int) []*body {
	if found, ok := t.parts[widest]; ok || t.InSpace() {
		return found
	}
	s := cutSearch{Truss: t, widest: widest, side: make([]side, len(t.Model.Nodes)), budget: cutBudget}
	for first := range s.side {
		s.side[first] = inside
		s.grow([]int{first}, s.crossing(first))
		s.side[first] = outside
	}
	slices.SortStableFunc(s.found, func(a, b *body) int {
		if len(a.cut) != len(b.cut) {
			return len(a.cut) - len(b.cut)
		}
		return len(a.nodes) - len(b.nodes)
	})
	t.parts[widest] = s.found
	return s.found
}

type side int8

const (
	open    side = 0
	inside  side = 1
	outside side = -1
)

type cutSearch struct {
	*Truss
	widest, budget int
	side           []side
	found          []*body
}

// grow puts a neighbour of the part on each side in turn, until all are placed.
func (s *cutSearch) grow(part []int, crossed int) {
	if s.budget--; crossed > s.widest || s.budget < 0 {
		return
	}
	for _, n := range part {
		for _, next := range s.neighbours[n] {
			if s.side[next] != open {
				continue
			}
			s.side[next] = outside
			s.grow(part, crossed+s.crossing(next))
			s.side[next] = inside
			s.grow(append(part, next), crossed+s.crossing(next))
			s.side[next] = open
			return
		}
	}
	if len(part) > 1 && len(part) < len(s.side) && s.isOneCut() {
		s.found = append(s.found, s.isolate(slices.Sorted(slices.Values(part))))
	}
}

// crossing counts the bars from a node to the other side.
func (s *cutSearch) crossing(node int) int {
	count := 0
	for _, next := range s.neighbours[node] {
		if s.side[next] == -s.side[node] {
			count++
		}
	}
	return count
}

// isOneCut reports whether what is left outside hangs together, by its bars or by the ground.
func (s *cutSearch) isOneCut() bool {
	var rest, reached []int
	for n, side := range s.side {
		if side != inside {
			rest = append(rest, n)
			if s.Model.SupportAt(n) != nil {
				reached = append(reached, n)
			}
		}
	}
	if len(reached) == 0 {
		reached = append(reached, rest[0])
	}
	for i := 0; i < len(reached); i++ {
		for _, next := range s.neighbours[reached[i]] {
			if s.side[next] != inside && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return len(reached) == len(rest)
}
