package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// survey works out how to tell where each node is. Coordinates that are plain, with no root
// or sine, go in the chains of dimensions. Any other node is reached from one already known,
// along a member whose angle or length is plain. What is left goes in the chains as it is.
type survey struct {
	*drawing
	chains  [2]*chain
	known   []bool
	lengths []lang.Math // the label of each element whose length is shown
	angles  []bearing
}

// bearing is the angle of an element, to be marked at one of its nodes.
type bearing struct {
	element, node int
	label         angleLabel
	axis          Point
}

// mostSurveyed is the number of nodes beyond which members are too small to bear angles.
const mostSurveyed = 40

func (d *drawing) locateNodes(chains [2]*chain) {
	s := survey{drawing: d, chains: chains, known: make([]bool, len(d.nodes)), lengths: make([]lang.Math, len(d.rods))}
	for n, node := range d.m.Nodes {
		if len(d.nodes) > mostSurveyed || plain(node.X) && plain(node.Y) {
			s.enter(n, 0)
			s.enter(n, 1)
			s.known[n] = true
		}
	}
	if !slices.Contains(s.known, true) {
		s.enter(0, 0)
		s.enter(0, 1)
		s.known[0] = true
	}
	for slices.Contains(s.known, false) {
		if !s.reachAny() {
			s.enterAny()
		}
	}
	s.showLengths()
	s.showAngles()
}

func (s *survey) enter(node, axis int) {
	s.chains[axis].add(s.words, s.nodes[node], coordinate(s.m.Nodes[node], axis))
}

// chained reports whether a chain already gives one coordinate of a node.
func (s *survey) chained(node, axis int) bool {
	c := s.chains[axis]
	i := c.find(s.nodes[node])
	return i >= 0 && len(c.stations) > 1 && s.words.identical(c.stations[i].coordinate, coordinate(s.m.Nodes[node], axis))
}

// reachAny locates the nodes that the chains or a member from a known node give, and reports
// whether there was one.
func (s *survey) reachAny() (found bool) {
	for n := range s.nodes {
		if s.known[n] {
			continue
		}
		given := [2]bool{s.chained(n, 0), s.chained(n, 1)}
		s.known[n] = given[0] && given[1] || slices.ContainsFunc(s.joints[n].elements, func(e int) bool { return s.reach(n, e, given) })
		for axis := range given {
			if s.known[n] && given[axis] {
				s.enter(n, axis)
			}
		}
		found = found || s.known[n]
	}
	return found
}

// reach tries to locate a node along an element, given those of its coordinates that are known.
func (s *survey) reach(node, element int, given [2]bool) bool {
	from, last := s.m.Elements[element].Ends()
	if from == node {
		from = last
	} else if last != node {
		return false
	}
	if !s.known[from] {
		return false
	}
	dx, dy := s.offsets(element)
	if direction := s.rods[element].direction(); direction.upright() {
		if !s.words.identical(dx, nil) && !s.words.identical(dy, nil) {
			return false
		}
		if given[0] && math.Abs(direction.X) > 0.5 || given[1] && math.Abs(direction.Y) > 0.5 {
			return true
		}
		s.lengths[element] = s.plainLength(element)
		return s.lengths[element] != ""
	}
	label, axis, ok := s.words.slope(dx, dy)
	if !ok || !given[0] && !given[1] {
		length := s.plainLength(element)
		if length == "" || !ok && !given[0] && !given[1] {
			return false
		}
		s.lengths[element] = length
	}
	if ok {
		s.angles = append(s.angles, bearing{element, from, label, axis})
	}
	return true
}

func (d *drawing) offsets(element int) (dx, dy *algebra.Node) {
	first, last := d.m.Elements[element].Ends()
	a, b := d.m.Nodes[first], d.m.Nodes[last]
	return algebra.Sub(b.X, a.X), algebra.Sub(b.Y, a.Y)
}

// plainLength returns the length of an element, or nothing if it is not plain.
func (s *survey) plainLength(element int) lang.Math {
	dx, dy := s.offsets(element)
	length := s.words.simplify(algebra.Call("sqrt", algebra.Add(algebra.Pow(dx, 2), algebra.Pow(dy, 2))))
	if !plain(length) {
		return ""
	}
	return s.words.write(length, units.Length)
}

// enterAny adds to the chains one coordinate that they lack, a plain one if there is any.
func (s *survey) enterAny() {
	for _, plainOnly := range [...]bool{true, false} {
		for n, node := range s.m.Nodes {
			for axis, c := range s.chains {
				if !s.known[n] && c.find(s.nodes[n]) < 0 && (!plainOnly || plain(coordinate(node, axis))) {
					s.enter(n, axis)
					return
				}
			}
		}
	}
	n := slices.Index(s.known, false)
	s.enter(n, 0)
	s.enter(n, 1)
	s.known[n] = true
}

// showLengths labels the members whose length is needed, and inclined ones of equal length.
func (s *survey) showLengths() {
	needed := slices.Clone(s.lengths)
	for i, length := range needed {
		for j, r := range s.rods {
			if length != "" && s.lengths[j] == "" && !r.direction().upright() && math.Abs(r.span()-s.rods[i].span()) < 1e-6 && s.plainLength(j) == length {
				s.lengths[j] = length
			}
		}
	}
	for i, length := range s.lengths {
		if length != "" {
			s.labelMember(i, length, valueRank)
		}
	}
}

// showAngles marks each angle from its axis or, in a fan, from a neighbour that is nearer.
func (s *survey) showAngles() {
	type ray struct {
		node      int
		direction Point
	}
	var drawn []ray // members whose angles are numbers, and reference lines
	for len(s.angles) > 0 {
		var next int
		var best wedge
		var lined bool
		lowest := math.Inf(1)
		for i, b := range s.angles {
			out := s.leaving(b.element, b.node)
			try := func(from Point, present bool) {
				cost := math.Abs(turn(from, out))
				if !present {
					cost += 17 * degree
				}
				if s.joints[b.node].splits(from, out) {
					cost += math.Pi
				}
				if cost < lowest-1e-9 {
					next, best, lined, lowest = i, wedge{s.nodes[b.node], from, turn(from, out)}, present, cost
				}
			}
			axes := []Point{b.axis}
			if b.label.numeric {
				axes = append(axes, b.axis.normal())
			}
			for k, axis := range axes {
				axis = axis.facing(out)
				present := s.joints[b.node].clearance(axis, byMember) < 1e-4 || slices.Contains(drawn, ray{b.node, axis})
				if k == 0 || present || s.joints[b.node].splits(b.axis.facing(out), out) {
					try(axis, present)
				}
			}
			for _, r := range drawn {
				if b.label.numeric && r.node == b.node {
					try(r.direction, true)
				}
			}
		}
		b := s.angles[next]
		s.angles = slices.Delete(s.angles, next, next+1)
		limit := max(24, 0.62*s.rods[b.element].span())
		if b.label.numeric {
			b.label = degrees(math.Abs(best.sweep))
			drawn = append(drawn, ray{b.node, s.leaving(b.element, b.node)})
		}
		if lined {
			s.markAngle(best, b.label.math, limit)
		} else {
			s.markFromLine(best, b.label.math, limit)
			drawn = append(drawn, ray{b.node, best.from})
		}
	}
}

// leaving returns the direction in which an element leaves one of its nodes.
func (d *drawing) leaving(element, node int) Point {
	if first, _ := d.m.Elements[element].Ends(); first == node {
		return d.rods[element].direction()
	}
	return d.rods[element].direction().neg()
}
