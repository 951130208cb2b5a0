package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/model"
)

// The room that the members of a structure may take, in points.
var (
	usualRoom   = Point{300, 140}
	roomInSpace = Point{190, 135}
	largestRoom = Point{400, 250}
)

// widestScene is the width of a page's text, less the margins of a scene.
const widestScene = 465

// layout says where the nodes and elements of a model are drawn.
type layout struct {
	nodes []Point
	rods  []rod
	// straight is set for an axial model or a beam, whose abscissas go through stretch.
	straight bool
	stretch  ruler
	scale    float64 // points to the metre, for the other models
	world    []Point // the nodes as they are seen, in metres
	view     view
}

// rod is an element as drawn. An end that is not at its node is tied to it by a rigid link.
type rod struct {
	a, b   Point
	length float64 // in metres
	half   float64 // of its drawn thickness
}

func (r rod) direction() Point { return r.b.sub(r.a).unit() }
func (r rod) span() float64    { return r.b.sub(r.a).length() }

// newLayout lays a model out, zoom times larger than it would choose but no wider than
// widest. Extra points, in metres, are kept within that room too.
func newLayout(m *model.Model, seen view, zoom, widest float64, extra ...Point) *layout {
	l := &layout{view: seen, nodes: make([]Point, len(m.Nodes)), rods: make([]rod, len(m.Elements)), world: make([]Point, len(m.Nodes))}
	for i := range m.Nodes {
		p := m.Place(i)
		l.world[i] = seen.of(r3.Vec{X: orZero(p.X), Y: orZero(p.Y), Z: orZero(p.Z)})
	}
	level := !slices.ContainsFunc(l.world, func(p Point) bool { return p.Y != l.world[0].Y })
	l.straight = m.Kind == model.Axial || m.Kind == model.Beam && level
	for i, e := range m.Elements {
		first, last := e.Ends()
		run := l.world[last].sub(l.world[first])
		if l.straight {
			run.Y = 0
		}
		l.rods[i].length = run.length()
		if m.Kind == model.SpaceTruss {
			l.rods[i].length = r3.Norm(m.Chord(i))
		}
	}
	if l.straight {
		l.stretch = newRuler(m, l, zoom, widest)
	} else {
		l.scale = l.chooseScale(m, zoom, widest, boundsOf(l.world...).union(boundsOf(extra...)).size())
	}
	for i, p := range l.world {
		l.nodes[i] = l.project(p)
	}
	for i, e := range m.Elements {
		first, last := e.Ends()
		l.rods[i].a, l.rods[i].b = l.nodes[first], l.nodes[last]
	}
	if m.Kind == model.Axial {
		l.spreadOverLanes(m)
	} else {
		l.partTwins(m)
	}
	return l
}

// area returns the rectangle that the nodes and members take.
func (l *layout) area() rect {
	area := boundsOf(l.nodes...)
	for _, r := range l.rods {
		area = area.union(boundsOf(r.a, r.b))
	}
	return area
}

// project returns where a point of the model is drawn.
func (l *layout) project(p Point) Point {
	if l.straight {
		return Point{l.stretch.at(p.X), 0}
	}
	return p.sub(l.world[0]).times(l.scale)
}

// along returns the point of an element at a distance, in metres, from its first node.
func (l *layout) along(m *model.Model, element int, distance float64) Point {
	r := l.rods[element]
	if r.length == 0 {
		return r.a
	}
	t := clamp(orZero(distance/r.length), 0, 1)
	p := r.a.towards(r.b, t)
	if l.straight {
		first, last := m.Elements[element].Ends()
		p.X = l.stretch.at(l.world[first].towards(l.world[last], t).X)
	}
	return p
}

// chooseScale gives members room for their labels, in a figure no larger than that needs.
func (l *layout) chooseScale(m *model.Model, zoom, widest float64, size Point) float64 {
	var lengths []float64
	for _, r := range l.rods {
		if r.length > 0 {
			lengths = append(lengths, r.length)
		}
	}
	fit := func(room Point) float64 { return min(room.X/size.X, room.Y/size.Y) }
	if len(lengths) == 0 {
		return orZero(fit(usualRoom))
	}
	slices.Sort(lengths)
	shortest, median := lengths[0], lengths[len(lengths)/2]
	least := Point{170, 95}
	if m.Kind != model.Truss {
		least = Point{230, 115}
	}
	if m.Kind == model.SpaceTruss { // its bars are foreshortened, and cross
		crowding := clamp(0.7+0.06*float64(len(l.rods)), 1, 1.4)
		return min(zoom*crowding*fit(roomInSpace), fit(Point{widest, largestRoom.Y}))
	}
	scale := min(max(fit(least), 56/shortest, 72/median), fit(usualRoom))
	scale = max(scale, min(max(44/shortest, 56/median), fit(Point{largestRoom.X, 185})))
	return min(zoom*scale, fit(Point{widest, largestRoom.Y}))
}

// partTwins draws elements that join the same two nodes side by side.
func (l *layout) partTwins(m *model.Model) {
	const pitch = 18
	twins := make(map[[2]int][]int, len(m.Elements))
	for i, e := range m.Elements {
		first, last := e.Ends()
		pair := [2]int{min(first, last), max(first, last)}
		twins[pair] = append(twins[pair], i)
	}
	for pair, elements := range twins {
		side := l.nodes[pair[1]].sub(l.nodes[pair[0]]).unit().normal()
		for k, e := range elements {
			shift := pitch * (float64(k) - float64(len(elements)-1)/2)
			l.rods[e].a, l.rods[e].b = l.rods[e].a.step(side, shift), l.rods[e].b.step(side, shift)
		}
	}
}

// ruler maps the abscissas of a straight model to the page, as points (metres, points) to
// interpolate between. It is to scale, except that no gap is too narrow for its labels.
type ruler []Point

func newRuler(m *model.Model, l *layout, zoom, widest float64) ruler {
	marks := make([]float64, 0, len(l.world)+2*len(m.MemberLoads))
	for _, p := range l.world {
		marks = append(marks, p.X)
	}
	for _, load := range m.MemberLoads {
		first, last := m.Elements[load.Element].Ends()
		for _, position := range positions(load) {
			marks = append(marks, l.world[first].X+math.Copysign(orZero(m.Eval(position)), l.world[last].X-l.world[first].X))
		}
	}
	slices.Sort(marks)
	total := marks[len(marks)-1] - marks[0]
	marks = slices.CompactFunc(marks, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*total })
	gaps := float64(len(marks) - 1)
	width, narrowest := clamp(150+45*gaps, 210, 330), 34.0
	if m.Kind == model.Axial {
		width, narrowest = clamp(70+60*gaps, 150, 340), 56
	}
	if m.Moving != nil { // an influence line must look straight where it is
		width, narrowest = max(width, 290), 0
	}
	width = min(zoom*max(width, 1.15*narrowest*gaps), widest)
	narrowest = min(zoom*narrowest, width/gaps)
	widthAt := func(scale float64) (sum float64) {
		for i := 1; i < len(marks); i++ {
			sum += max(narrowest, scale*(marks[i]-marks[i-1]))
		}
		return sum
	}
	scale := width / total
	for range 12 {
		scale *= width / widthAt(scale)
	}
	r := ruler{{marks[0], 0}}
	for i := 1; i < len(marks); i++ {
		r = append(r, Point{marks[i], r[i-1].Y + max(narrowest, scale*(marks[i]-marks[i-1]))})
	}
	return r
}

func (r ruler) at(x float64) float64 {
	i, _ := slices.BinarySearchFunc(r, x, func(p Point, x float64) int { return cmp.Compare(p.X, x) })
	if i == 0 || i == len(r) {
		return r[max(0, i-1)].Y
	}
	return r[i-1].towards(r[i], (x-r[i-1].X)/(r[i].X-r[i-1].X)).Y
}
