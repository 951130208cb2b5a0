package engine

import "math"

// Share is the part of one box's points that a step earns.
type Share struct {
	Box    int // an index in Part.Boxes
	Points float64
}

// Shares returns, for each step, what it earns of the boxes of a question that is worth so many points.
//
// A box is marked as a whole, so its points go to the steps that lead to it and to no other. They are
// shared by weight, in quarters of a point, each quarter going to the step that is furthest behind
// its due. The step that finds the answer is served first, and takes what is less than a quarter.
func (p Part) Shares(points float64) [][]Share {
	const grain = 0.25
	var scale float64
	for _, b := range p.Boxes {
		scale += b.Points
	}
	shares := make([][]Share, len(p.Steps))
	if p.stated {
		for i, mark := range p.statedMarks(points) {
			if mark > 0 {
				shares[i] = []Share{{0, mark}}
			}
		}
		return shares
	}
	for box, b := range p.Boxes {
		if b.Points == 0 {
			continue
		}
		worth, total, last := points*b.Points/scale, 0.0, 0
		for i, w := range p.Steps {
			if w.weights[box] > 0 {
				total, last = total+w.weights[box], i
			}
		}
		marks := make([]float64, len(p.Steps))
		grains := max(0, int(worth/grain+1e-9)-1)
		marks[last] = worth - grain*float64(grains)
		behind := func(i int) float64 { return worth*p.Steps[i].weights[box]/total - marks[i] }
		for range grains {
			next := last
			for i := range p.Steps {
				if behind(i) > behind(next)+1e-9 {
					next = i
				}
			}
			marks[next] += grain
		}
		for i, mark := range marks {
			if math.Abs(mark) > 1e-9 {
				shares[i] = append(shares[i], Share{box, mark})
			}
		}
	}
	return shares
}

// Marks returns the sum of the Shares of each step.
func (p Part) Marks(points float64) []float64 {
	marks := make([]float64, len(p.Steps))
	for i, shares := range p.Shares(points) {
		for _, s := range shares {
			marks[i] += s.Points
		}
	}
	return marks
}
