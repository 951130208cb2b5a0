package expansion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/model"
)

// layout is a structure with its nodes placed, in which roles are looked for.
type layout struct {
	*model.Model
	x, y, z []float64 // y is the vertical, whatever the axes of a space truss are called
	slack   float64   // lengths closer than this are equal
}

func layoutOf(m *model.Model) *layout {
	l, vertical := &layout{Model: m}, m.Vertical()
	for i := range m.Nodes {
		p := m.Place(i)
		if vertical == model.AlongZ {
			p.Y, p.Z = p.Z, p.Y
		}
		l.x, l.y, l.z, l.slack = append(l.x, p.X), append(l.y, p.Y), append(l.z, p.Z), max(l.slack, 1e-9*r3.Norm(p))
	}
	return l
}

const cutRole = "cut"

// planeRoles are those that mean nothing in space.
var planeRoles = []string{"top node", "bottom node", "left node", "right node", "middle node", "top chord", "bottom chord", "diagonal", cutRole}

var nodeRoles = map[string]func(l *layout, n int) bool{
	"node":           func(*layout, int) bool { return true },
	"free node":      (*layout).free,
	"supported node": func(l *layout, n int) bool { return !l.free(n) },
	"pin":            func(l *layout, n int) bool { return !l.free(n) && l.SupportAt(n).Type == model.Pin },
	"fixed support":  func(l *layout, n int) bool { return !l.free(n) && l.SupportAt(n).Type == model.Fixed },
	"roller": func(l *layout, n int) bool {
		return !l.free(n) && (l.SupportAt(n).Slides() || l.SupportAt(n).Type == model.Links)
	},
	"loaded node": func(l *layout, n int) bool {
		return slices.ContainsFunc(l.NodalLoads, func(load model.NodalLoad) bool { return load.Node == n })
	},
	"top node":     func(l *layout, n int) bool { return l.free(n) && l.open(l.x[n], l.y[n], 1) },
	"bottom node":  func(l *layout, n int) bool { return l.free(n) && l.open(l.x[n], l.y[n], -1) },
	"left node":    func(l *layout, n int) bool { return l.best(n, func(i int) float64 { return -l.x[i] }) },
	"right node":   func(l *layout, n int) bool { return l.best(n, func(i int) float64 { return l.x[i] }) },
	"highest node": func(l *layout, n int) bool { return l.best(n, func(i int) float64 { return l.y[i] }) },
	"middle node": func(l *layout, n int) bool {
		middle := (slices.Min(l.x) + slices.Max(l.x)) / 2
		return l.best(n, func(i int) float64 { return -math.Abs(l.x[i] - middle) })
	},
	"tip": func(l *layout, n int) bool { return l.free(n) && l.best(n, l.fromSupports) },
}

var elementRoles = map[string]func(l *layout, e int) bool{
	"element": func(*layout, int) bool { return true },
	"bar":     func(l *layout, e int) bool { return l.Elements[e].Type == model.Bar },
	"spring":  func(l *layout, e int) bool { return l.Elements[e].Type == model.Spring },
	"beam":    func(l *layout, e int) bool { return l.Elements[e].Type == model.Bending },
	"loaded element": func(l *layout, e int) bool {
		return slices.ContainsFunc(l.MemberLoads, func(load model.MemberLoad) bool { return load.Element == e })
	},
	"horizontal":   func(l *layout, e int) bool { return l.level(e, l.y) },
	"vertical":     func(l *layout, e int) bool { return l.upright(e) },
	"inclined":     (*layout).inclined,
	"top chord":    func(l *layout, e int) bool { return l.chord(e, 1) },
	"bottom chord": func(l *layout, e int) bool { return l.chord(e, -1) },
	"diagonal":     func(l *layout, e int) bool { return l.inclined(e) && !l.chord(e, 1) && !l.chord(e, -1) },
}

// holders returns all that have a built-in role, in file order.
func (l *layout) holders(role string) []group {
	var groups []group
	if has := nodeRoles[role]; has != nil {
		for n, node := range l.Nodes {
			if has(l, n) {
				groups = append(groups, group{[]string{node.ID}, true})
			}
		}
		return groups
	}
	if role == cutRole {
		return l.cuts()
	}
	for e, element := range l.Elements {
		if elementRoles[role](l, e) {
			groups = append(groups, group{ids: []string{element.ID}})
		}
	}
	if len(groups) == 0 && role == "diagonal" {
		return l.holders("inclined")
	}
	return groups
}

func (l *layout) free(n int) bool { return l.SupportAt(n) == nil }

// best reports whether no node scores above n.
func (l *layout) best(n int, score func(node int) float64) bool {
	own := score(n)
	for i := range l.Nodes {
		if score(i) > own+l.slack {
			return false
		}
	}
	return true
}

func (l *layout) fromSupports(n int) float64 {
	nearest := math.Inf(1)
	for _, s := range l.Supports {
		nearest = min(nearest, r3.Norm(r3.Sub(l.Place(n), l.Place(s.Node))))
	}
	return nearest
}

// level reports whether an element's ends share a coordinate.
func (l *layout) level(e int, coordinate []float64) bool {
	i, j := l.Elements[e].Ends()
	return math.Abs(coordinate[i]-coordinate[j]) <= l.slack
}

func (l *layout) upright(e int) bool  { return l.level(e, l.x) && l.level(e, l.z) }
func (l *layout) inclined(e int) bool { return !l.upright(e) && !l.level(e, l.y) }

// crossing returns the height at which an element that is not vertical passes x.
func (l *layout) crossing(e int, x float64) (y float64, crosses bool) {
	i, j := l.Elements[e].Ends()
	if l.level(e, l.x) || x < min(l.x[i], l.x[j])-l.slack || x > max(l.x[i], l.x[j])+l.slack {
		return 0, false
	}
	return l.y[i] + (l.y[j]-l.y[i])*(x-l.x[i])/(l.x[j]-l.x[i]), true
}

// open reports whether no element passes above a point (side 1) or below it (side -1).
func (l *layout) open(x, y, side float64) bool {
	for e := range l.Elements {
		if other, crosses := l.crossing(e, x); crosses && side*(other-y) > l.slack {
			return false
		}
	}
	return true
}

func (l *layout) chord(e int, side float64) bool {
	i, j := l.Elements[e].Ends()
	return !l.level(e, l.x) && l.open((l.x[i]+l.x[j])/2, (l.y[i]+l.y[j])/2, side)
}

// cuts returns the vertical sections through exactly three elements that do not meet at one node.
func (l *layout) cuts() []group {
	var groups []group
	xs := slices.Sorted(slices.Values(l.x))
	for k := 1; k < len(xs); k++ {
		var cut group
		meeting, concurrent := map[int]int{}, false
		for e, element := range l.Elements {
			if _, crosses := l.crossing(e, (xs[k-1]+xs[k])/2); crosses {
				cut.ids = append(cut.ids, element.ID)
				for _, n := range element.Nodes {
					meeting[n]++
					concurrent = concurrent || meeting[n] == 3
				}
			}
		}
		if xs[k]-xs[k-1] > 4*l.slack && len(cut.ids) == 3 && !concurrent {
			groups = append(groups, cut)
		}
	}
	return groups
}
