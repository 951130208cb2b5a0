package crosscheck

import (
	"cmp"
	"slices"
)

// narrowOrder returns each unknown's place in an order that keeps the band narrow: that of
// Cuthill and McKee, breadth first from a far end of each connected part.
func (s *structure) narrowOrder() []int {
	places := make([]int, s.unknowns)
	const small = 24 // too few unknowns for their order to matter
	if s.unknowns <= small {
		for i := range places {
			places[i] = i
		}
		return places
	}
	neighbours := s.neighbours()
	seen := make([]int, len(s.nodes)) // the last sweep that reached each node
	sweeps := 0
	sweep := func(start int) []int {
		sweeps++
		seen[start] = sweeps
		queue := []int{start}
		for i := 0; i < len(queue); i++ {
			for _, next := range neighbours[queue[i]] {
				if seen[next] != sweeps {
					seen[next] = sweeps
					queue = append(queue, next)
				}
			}
		}
		return queue
	}
	placed := 0
	for start := range s.nodes {
		if seen[start] != 0 {
			continue
		}
		part := sweep(start)
		for range 2 {
			part = sweep(part[len(part)-1])
		}
		for _, n := range part {
			previous := absent
			for _, d := range s.nodes[n].dofs {
				if d != absent && s.dofs[d].unknown != absent && s.dofs[d].unknown != previous {
					previous = s.dofs[d].unknown
					places[previous] = placed
					placed++
				}
			}
		}
	}
	return places
}

// neighbours lists the nodes whose unknowns a member ties to each node's, least connected first.
func (s *structure) neighbours() [][]int {
	moves := make([]bool, len(s.nodes))
	for _, d := range s.dofs {
		moves[d.node] = moves[d.node] || d.unknown != absent
	}
	neighbours := make([][]int, len(s.nodes))
	for _, e := range s.model.Elements {
		for _, a := range e.Nodes {
			for _, b := range e.Nodes {
				if a != b && moves[a] && moves[b] {
					neighbours[a] = append(neighbours[a], b)
				}
			}
		}
	}
	for _, list := range neighbours {
		slices.SortStableFunc(list, func(a, b int) int { return cmp.Compare(len(neighbours[a]), len(neighbours[b])) })
	}
	return neighbours
}
