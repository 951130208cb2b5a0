package statics

import (
	"math"
	"slices"
)

// bySections plans Ritter's method: each force comes from the equation that takes the least
// work, counting that of the forces which must be found before it. A cut through wanted bars
// alone is the one that the question has in mind, so it serves for them all, and from one side.
func (p *plan) bySections(wanted []int) {
	const reactionWork, meantCut, otherSide = 3, 8, 20
	work := make([]float64, len(p.Forces))
	parts := slices.Concat(p.sections(widestCut), p.joints)
	var kept []*body // the side of each cut that has given a wanted force
	for counted := 0; ; {
		p.findReactions()
		for ; counted < len(p.moves); counted++ {
			for _, f := range p.moves[counted].finds {
				work[f] += reactionWork
			}
		}
		if p.done() {
			return
		}
		var best *equation
		least := math.Inf(1)
		for _, part := range parts {
			meant := len(part.nodes) > 1 && !slices.ContainsFunc(part.cut, func(bar int) bool { return !slices.Contains(wanted, bar) })
			for _, e := range p.equations(part) {
				f, ok := p.gives(e)
				if !ok {
					continue
				}
				total := p.effort(e)
				if meant {
					total -= meantCut
				}
				if slices.Contains(wanted, f) && slices.ContainsFunc(kept, func(b *body) bool { return b != part && slices.Equal(b.cut, part.cut) }) {
					total += otherSide
				}
				for _, a := range e.actions {
					total += work[a.force]
				}
				if total < least {
					best, least = e, total
				}
			}
		}
		if best == nil {
			p.solveTogether()
			continue
		}
		f, _ := p.gives(best)
		work[f] = least
		if slices.Contains(wanted, f) {
			kept = append(kept, best.body)
		}
		p.playOne(move{kind: bySection}, []*equation{best})
	}
}

// effort scores an equation: narrow cuts, small parts and plain sums are the easiest, and a
// cut round a single joint, at which three bars meet, is no true section.
func (p *plan) effort(e *equation) float64 {
	effort := 10 + float64(2*len(e.body.cut)+awkwardness[e.kind]) + float64(len(e.body.nodes))/float64(len(p.joints))
	if len(e.body.nodes) == 1 && len(e.body.cut) > 2 {
		effort += 8
	}
	return effort
}

// needed marks the moves that the wanted forces rest on.
func (p *plan) needed(wanted []int) []bool {
	need := make([]bool, len(p.Forces))
	for _, f := range wanted {
		need[f] = true
	}
	used := make([]bool, len(p.moves))
	for i, m := range slices.Backward(p.moves) {
		used[i] = slices.ContainsFunc(m.finds, func(f int) bool { return need[f] })
		if used[i] {
			for _, e := range m.equations {
				for _, a := range e.actions {
					need[a.force] = true
				}
			}
		}
	}
	return used
}

// planJoints plans the method of joints. It takes the nodes in the order of the file, unless
// the wanted forces are reached sooner from another side.
func (t *Truss) planJoints(c Case, wanted []int) *plan {
	inFile := make([]int, len(t.joints))
	for n := range inFile {
		inFile[n] = n
	}
	orders := [][]int{inFile}
	if len(wanted) > 0 {
		orders = append(orders, t.outwardFrom(wanted))
	}
	var best *plan
	least := math.MaxInt
	for _, order := range orders {
		p := t.newPlan(c)
		p.byJoints(order, !c.brief())
		length := 0
		for i, used := range p.needed(wanted) {
			if used && p.moves[i].kind != byWhole {
				length++
			}
		}
		if length < least {
			best, least = p, length
		}
	}
	return best
}

// outwardFrom lists the nodes by their distance, in bars, from the given forces.
func (t *Truss) outwardFrom(forces []int) []int {
	var order []int
	reach := func(n int) {
		if !slices.Contains(order, n) {
			order = append(order, n)
		}
	}
	for _, f := range forces {
		reach(t.Forces[f].Node)
		if t.Forces[f].IsBar() {
			reach(t.Forces[f].far)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, next := range t.neighbours[order[i]] {
			reach(next)
		}
	}
	for n := range t.joints {
		reach(n)
	}
	return order
}
