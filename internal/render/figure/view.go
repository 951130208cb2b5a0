package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// view is an orthographic projection: the directions, in the model, of the page's right and up.
type view struct{ right, up r3.Vec }

// frontView is that of a plane structure.
var frontView = view{r3.Vec{X: 1}, r3.Vec{Y: 1}}

// of returns where a position or a vector lies on the page.
func (v view) of(p r3.Vec) Point { return Point{r3.Dot(p, v.right), r3.Dot(p, v.up)} }

// sketched is of, for a vector of a sketch.
func (v view) sketched(p sketch.Point) Point { return v.of(r3.Vec(p)) }

// axis returns the direction on the page of an axis of the model.
func (v view) axis(d model.Direction) Point { return v.of(d.Unit()).unit() }

// nearness returns how far a position lies towards the reader.
func (v view) nearness(p r3.Vec) float64 { return r3.Dot(p, r3.Cross(v.right, v.up)) }

// groundAxes returns the two horizontal axes, which make a right-handed frame with the vertical.
func groundAxes(vertical model.Direction) (first, second model.Direction) {
	return (vertical + 1) % model.AboutZ, (vertical + 2) % model.AboutZ
}

// viewFrom looks down at an elevation, from a bearing that is measured from the first horizontal axis.
func viewFrom(vertical model.Direction, bearing, elevation float64) view {
	first, second := groundAxes(vertical)
	level := func(p Point) r3.Vec { return r3.Add(r3.Scale(p.X, first.Unit()), r3.Scale(p.Y, second.Unit())) }
	towards, tilt := heading(bearing), heading(elevation)
	return view{level(towards.normal()), r3.Sub(r3.Scale(tilt.X, vertical.Unit()), r3.Scale(tilt.Y, level(towards)))}
}

// viewOf returns the view in which a model is drawn. That of a space truss is the one, among some two
// hundred, that hides least. It leans towards the view of the textbooks, where the first horizontal
// axis comes out of the page to the left and the second runs to the right.
func viewOf(m *model.Model) view {
	if m.Kind != model.SpaceTruss {
		return frontView
	}
	const usualBearing, usualElevation, mostSearched = 30, 22, 60
	vertical := m.Vertical()
	best, lowest := viewFrom(vertical, usualBearing*degree, usualElevation*degree), math.Inf(1)
	if len(m.Elements) > mostSearched {
		return best
	}
	truss := newWireframe(m)
	for quarter, strangeness := range [...]float64{0, 0.5, 0.8, 0.3} {
		for bearing := 15.0; bearing <= 75; bearing += 5 {
			for _, elevation := range [...]float64{usualElevation, 15, 29, 36} {
				cost := strangeness + 0.004*math.Abs(bearing-usualBearing) + 0.012*math.Abs(elevation-usualElevation)
				if cost >= lowest {
					continue
				}
				v := viewFrom(vertical, (90*float64(quarter)+bearing)*degree, elevation*degree)
				if cost += truss.confusion(v); cost < lowest {
					best, lowest = v, cost
				}
			}
		}
	}
	return best
}

// wireframe is what a view must keep apart.
type wireframe struct {
	vertical r3.Vec
	nodes    []r3.Vec
	bars     [][2]int
	rays     [][]r3.Vec // by node: the directions of its bars, then of its loads and links
	arms     []int      // by node: how many of its rays are bars
}

func newWireframe(m *model.Model) wireframe {
	w := wireframe{vertical: m.Vertical().Unit(), rays: make([][]r3.Vec, len(m.Nodes)), arms: make([]int, len(m.Nodes))}
	for n := range m.Nodes {
		w.nodes = append(w.nodes, m.Place(n))
	}
	for i, e := range m.Elements {
		first, last := e.Ends()
		along := r3.Unit(m.Chord(i))
		w.bars = append(w.bars, [2]int{first, last})
		w.rays[first], w.rays[last] = append(w.rays[first], along), append(w.rays[last], r3.Scale(-1, along))
		w.arms[first]++
		w.arms[last]++
	}
	for _, d := range m.Kind.Axes() {
		for _, l := range m.NodalLoads {
			if !l.Component(d).IsZero() {
				w.rays[l.Node] = append(w.rays[l.Node], d.Unit())
			}
		}
		for _, s := range m.Supports {
			if s.Linked[d] || !s.Stiffness(d).IsZero() {
				w.rays[s.Node] = append(w.rays[s.Node], d.Unit())
			}
		}
	}
	return w
}

// confusion rates what a view hides: bars seen end on, or nearly on top of each other; nodes near a
// bar that does not hold them; loads and links with no free side; and crossings.
func (w wireframe) confusion(v view) (cost float64) {
	lack := func(has, wants float64) float64 { return math.Pow(max(0, 1-has/wants), 2) }
	at := make([]Point, len(w.nodes))
	for n, p := range w.nodes {
		at[n] = v.of(p)
	}
	size := boundsOf(at...).size().length()
	for i, bar := range w.bars {
		a, b := at[bar[0]], at[bar[1]]
		cost += 8 * lack(b.sub(a).length(), 0.6*r3.Norm(r3.Sub(w.nodes[bar[1]], w.nodes[bar[0]])))
		for n, p := range at {
			if n != bar[0] && n != bar[1] {
				cost += 8 * lack(distance(p, a, b), 0.11*size)
			}
		}
		for _, other := range w.bars[:i] {
			if _, _, crosses := crossing(a, b, at[other[0]], at[other[1]]); crosses {
				cost += 0.25
			}
		}
	}
	for n, rays := range w.rays {
		var bars star
		for _, axis := range model.SpaceTruss.Axes() { // a node may seem to lie on an axis
			if off := r3.Norm(r3.Cross(w.nodes[n], axis.Unit())); off > 0 {
				cost += 1.5 * lack(math.Abs(at[n].cross(v.axis(axis))), min(0.07*size, 0.7*off))
			}
		}
		for i, ray := range rays {
			out := v.of(ray).unit()
			if i < w.arms[n] {
				cost += 8 * lack(bars.clearance(out, byMember), 22*degree)
				bars.take(out, 0, byMember)
				if r3.Norm(r3.Cross(ray, w.vertical)) > 1e-9 { // a leaning bar may seem upright, and hide the path to the ground
					cost += lack(math.Abs(out.X), 0.15)
				}
			} else {
				cost += 3 * lack(max(bars.clearance(out, byMember), bars.clearance(out.neg(), byMember)), 30*degree)
			}
		}
	}
	return cost
}

// crossing returns the fractions of the segments ab and cd at which they cross, away from their ends.
func crossing(a, b, c, d Point) (s, t float64, crosses bool) {
	ab, cd := b.sub(a), d.sub(c)
	s, t = c.sub(a).cross(cd)/ab.cross(cd), c.sub(a).cross(ab)/ab.cross(cd)
	return s, t, min(s, t) > 1e-6 && max(s, t) < 1-1e-6
}

// paintingOrder lists the elements so that, where two cross on the page, the nearer is painted last.
// Bars that each hide the next in a ring cannot all have their way.
func (d *drawing) paintingOrder() (order []int) {
	const mostSorted = 60
	waiting := make([]int, len(d.rods))
	for i := range waiting {
		waiting[i] = i
	}
	if d.view == frontView || len(waiting) > mostSorted {
		return waiting
	}
	nearness := func(element int, share float64) float64 {
		return d.view.nearness(r3.Add(d.m.Place(d.m.Elements[element].Nodes[0]), r3.Scale(share, d.m.Chord(element))))
	}
	hidesNone := func(i int) bool {
		return !slices.ContainsFunc(waiting, func(j int) bool {
			s, t, crosses := crossing(d.rods[i].a, d.rods[i].b, d.rods[j].a, d.rods[j].b)
			return crosses && nearness(i, s) > nearness(j, t)+1e-9
		})
	}
	for len(waiting) > 0 {
		next := max(0, slices.IndexFunc(waiting, hidesNone))
		order, waiting = append(order, waiting[next]), slices.Delete(waiting, next, next+1)
	}
	return order
}
