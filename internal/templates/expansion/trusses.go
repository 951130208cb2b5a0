package expansion

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

const maxPanels = 40

// point is a place on the grid of a truss.
type point struct{ x, y int }

// lattice is a truss on a grid, before its nodes have numbers.
type lattice [][2]point

func (l *lattice) bar(x1, y1, x2, y2 int) { *l = append(*l, [2]point{{x1, y1}, {x2, y2}}) }

func leftToRight(a, b point) int { return cmp.Or(a.x-b.x, a.y-b.y) }

// placeLattice numbers a lattice from left to right and adds it to the site. It returns the number
// of each point.
func (s *construction) placeLattice(l lattice, place func(point) (x, y string)) map[point]int {
	var points []point
	for _, bar := range l {
		points = append(points, bar[0], bar[1])
	}
	slices.SortFunc(points, leftToRight)
	number := map[point]int{}
	for _, p := range slices.Compact(points) {
		number[p] = s.node(place(p))
	}
	for _, bar := range l {
		s.join(number[bar[0]], number[bar[1]])
	}
	slices.SortFunc(s.members, func(a, b member) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	return number
}

// grid places points at so many to a panel's length and to the height.
func (s *construction) grid(perLength, perHeight int) func(point) (string, string) {
	length, height := s.length(), s.height()
	return func(p point) (string, string) { return times(p.x, perLength, length), times(p.y, perHeight, height) }
}

// bridge builds a truss with parallel chords and sloping end posts, whose diagonals fall
// towards midspan (Pratt) or rise towards it (Howe).
func (s *construction) bridge(falling bool) {
	n := s.count("panels", 4, 2, maxPanels)
	s.span(n, 1, func(int) int { return 1 }, func() bool { return falling })
}

// roof builds a triangular truss whose ridge is at the height.
func (s *construction) roof() {
	n := s.count("panels", 4, 2, maxPanels)
	if n%2 == 1 {
		s.Fault(s.options.Get("panels"), lang.M("expansion.even-panels"))
		return
	}
	s.span(n, n/2, func(i int) int { return min(i, n-i) }, s.diagonalsFall())
}

// span builds n panels on two supports, with a post of height top(i) at each inner node.
func (s *construction) span(n, perHeight int, top func(i int) int, falling func() bool) {
	var l lattice
	l.bar(0, 0, 1, top(1))
	l.bar(n-1, top(n-1), n, 0)
	for i := range n {
		l.bar(i, 0, i+1, 0)
		if i > 0 {
			l.bar(i, 0, i, top(i))
		}
		if i == 0 || i == n-1 {
			continue
		}
		l.bar(i, top(i), i+1, top(i+1))
		if (2*i < n) == falling() {
			l.bar(i, top(i), i+1, 0)
		} else {
			l.bar(i, 0, i+1, top(i+1))
		}
	}
	number := s.placeLattice(l, s.grid(1, perHeight))
	s.addSupports([]int{0, number[point{n, 0}]}, pinThenRollers)
}

// diagonalsFall tells, panel by panel, whether the diagonal falls away from the supports.
func (s *construction) diagonalsFall() func() bool {
	way := s.OneOf(s.options.Get("diagonals"), "down", "up", "any")
	return func() bool { return way != "up" && (way != "any" || s.pick(2) == 0) }
}

func (s *construction) warren() {
	n := s.count("panels", 3, 1, maxPanels)
	var l lattice
	for x := 0; x < 2*n; x += 2 {
		l.bar(x, 0, x+2, 0)
		l.bar(x, 0, x+1, 1)
		l.bar(x+1, 1, x+2, 0)
		if x > 0 {
			l.bar(x-1, 1, x+1, 1)
		}
	}
	number := s.placeLattice(l, s.grid(2, 1))
	s.addSupports([]int{0, number[point{2 * n, 0}]}, pinThenRollers)
}

// cantilever builds a determinate truss pinned to a wall on its left, with its tip on the top chord.
func (s *construction) cantilever() {
	n, falling := s.count("panels", 2, 1, maxPanels), s.diagonalsFall()
	var l lattice
	l.bar(n-1, 1, n, 1)
	l.bar(n-1, 0, n, 1)
	for i := range n - 1 {
		l.bar(i, 0, i+1, 0)
		l.bar(i, 1, i+1, 1)
		l.bar(i+1, 0, i+1, 1)
		if falling() {
			l.bar(i, 1, i+1, 0)
		} else {
			l.bar(i, 0, i+1, 1)
		}
	}
	s.placeLattice(l, s.grid(1, 1))
	s.addSupports([]int{0, 1}, all("pin"))
}

// triangle is a triangle by one of its sides and the corner across from it.
type triangle struct{ a, b, across point }

// cell returns the corner of the grid's rectangle that a right triangle is half of.
func (t triangle) cell() point {
	return point{min(t.a.x, t.b.x, t.across.x), min(t.a.y, t.b.y, t.across.y)}
}

// triangles grows a simple truss: each new node is tied by two bars to an outer side. The
// triangles are halves of the grid's rectangles, or equilateral, and stand at most two high.
func (s *construction) triangles() {
	n := s.count("triangles", 3, 1, maxPanels)
	equilateral := s.OneOf(s.options.Get("grid"), "rectangles", "equilateral") == "equilateral"
	first, place := triangle{point{0, 0}, point{1, 0}, point{1, 1}}, s.grid(1, 1)
	if length := s.length(); equilateral {
		first.b.x = 2
		place = func(p point) (string, string) {
			return times(p.x, 2, length), times(p.y, 2, "sqrt(3)*"+grouped(length))
		}
	}
	l := lattice{{first.a, first.b}, {first.a, first.across}, {first.b, first.across}}
	outer := []triangle{{first.b, first.across, first.a}, {first.a, first.across, first.b}}
	taken := map[point]bool{first.a: true, first.b: true, first.across: true}
	entered := map[point]bool{first.cell(): true}
	for range n - 1 {
		var options []triangle
		for _, side := range outer {
			for _, p := range side.beyond(equilateral) {
				next := triangle{side.a, side.b, p}
				overlaps := !equilateral && entered[next.cell()] && next.cell() != side.cell()
				if !taken[p] && !overlaps && p.y >= 0 && p.y <= 2 {
					options = append(options, next)
				}
			}
		}
		if len(options) == 0 {
			break
		}
		t := options[s.pick(len(options))]
		taken[t.across], entered[t.cell()] = true, true
		l = append(l, [2]point{t.a, t.across}, [2]point{t.b, t.across})
		outer = slices.DeleteFunc(outer, func(side triangle) bool { return side.a == t.a && side.b == t.b })
		outer = append(outer, triangle{t.a, t.across, t.b}, triangle{t.b, t.across, t.a})
	}
	left, right, edge := first.a, first.b, 0
	for p := range taken {
		edge = min(edge, p.x)
		if p.y == 0 {
			left.x, right.x = min(left.x, p.x), max(right.x, p.x)
		}
	}
	number := s.placeLattice(l, func(p point) (string, string) { return place(point{p.x - edge, p.y}) })
	s.addSupports([]int{number[left], number[right]}, pinThenRollers)
}

// beyond returns the points that make a triangle on the other side of t's side.
func (t triangle) beyond(equilateral bool) []point {
	switch {
	case equilateral || t.a.x != t.b.x && t.a.y != t.b.y:
		return []point{{t.a.x + t.b.x - t.across.x, t.a.y + t.b.y - t.across.y}}
	case t.a.x == t.b.x:
		return []point{{2*t.a.x - t.across.x, t.a.y}, {2*t.a.x - t.across.x, t.b.y}}
	}
	return []point{{t.a.x, 2*t.a.y - t.across.y}, {t.b.x, 2*t.a.y - t.across.y}}
}
