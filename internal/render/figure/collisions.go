package figure

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// What a reader can still make out.
const (
	shortestMember = 20 // points
	sharpestAngle  = 9 * degree
	nearestNode    = 4 // points, from a member that does not hold it
)

// member is an element as drawn.
type member struct {
	id   string
	ends [2]string // its nodes
	a, b Point
	half float64 // of its thickness
	gone bool    // it is cut or taken out, and its force may be drawn in its place
}

// Collisions lists what makes the scene hard to read: a label on another label, on a line or
// off the edge; a member too short to see; two members at too sharp an angle; a node on a
// member that does not hold it; or just that the model is too dense to label in full. It is
// empty for a good figure. It works from the geometry of the finished scene and shares
// nothing with the search that placed the labels.
func (s *Scene) Collisions() []lang.Msg {
	if s.crowded {
		return []lang.Msg{lang.M("figure.crowded")}
	}
	var faults []lang.Msg
	extents := make([]rect, len(s.Paths))
	for i, p := range s.Paths {
		extents[i] = boundsOf(p.Points...).grown(p.Width/2 + 1e-9)
	}
	boxes := make([]rect, len(s.Labels))
	for i, l := range s.Labels {
		set := typeset.Measure(l.Math, l.Size, s.Language)
		box := rect{Point{l.At.X, l.At.Y - set.Height}, Point{l.At.X + set.Width, l.At.Y + set.Depth}}
		boxes[i] = box
		if !(box.low.X >= 0 && box.low.Y >= 0 && box.high.X <= s.Width && box.high.Y <= s.Height) {
			faults = append(faults, lang.M("figure.label_outside", s.wording(l)))
		}
		for j, other := range boxes[:i] {
			if box.overlaps(other) {
				faults = append(faults, lang.M("figure.label_on_label", s.wording(s.Labels[j]), s.wording(l)))
			}
		}
		if s.drawnOver(box, extents) {
			faults = append(faults, lang.M("figure.label_on_line", s.wording(l)))
		}
	}
	return append(faults, s.memberFaults()...)
}

func (s *Scene) wording(l Label) string { return typeset.Unicode(l.Math, s.Language) }

// drawnOver reports whether any path meets a label's box, or the ring around it.
func (s *Scene) drawnOver(box rect, extents []rect) bool {
	var ring *Circle
	for i, c := range s.Circles {
		nearest, farthest := box.nearest(c.Centre).sub(c.Centre).length(), 0.0
		if nearest >= c.Radius+c.Width/2 {
			continue
		}
		for _, corner := range box.corners() {
			farthest = max(farthest, corner.sub(c.Centre).length())
		}
		if !c.ring || farthest > c.Radius {
			return true
		}
		ring = &s.Circles[i]
	}
	reach := box
	meets := box.touches
	if ring != nil {
		reach = around(ring.Centre, ring.Radius, ring.Radius)
		meets = func(a, b Point, half float64) bool { return distance(ring.Centre, a, b) < ring.Radius+half }
		for i, c := range s.Circles {
			if &s.Circles[i] != ring && c.Centre.sub(ring.Centre).length() < c.Radius+ring.Radius {
				return true
			}
		}
	}
	for i, p := range s.Paths {
		if !extents[i].overlaps(reach) {
			continue
		}
		if p.Filled && p.Fill < pale && (encloses(p.Points, box.centre()) || p.anyEdge(meets)) {
			return true
		}
		if p.Width > 0 && p.Stroke < pale && p.anyEdge(meets) {
			return true
		}
	}
	return false
}

func (p Path) anyEdge(meets func(a, b Point, half float64) bool) bool {
	for i := 1; i < len(p.Points); i++ {
		if meets(p.Points[i-1], p.Points[i], p.Width/2) {
			return true
		}
	}
	return p.Closed && meets(p.Points[len(p.Points)-1], p.Points[0], p.Width/2)
}

func (s *Scene) memberFaults() []lang.Msg {
	var faults []lang.Msg
	reported := map[[2]string]bool{}
	for i, m := range s.members {
		if m.b.sub(m.a).length() < shortestMember {
			faults = append(faults, lang.M("figure.short_member", m.id))
			continue
		}
		extent := boundsOf(m.a, m.b).grown(nearestNode)
		for j, other := range s.members {
			if i == j || !extent.overlaps(boundsOf(other.a, other.b).grown(1e-9)) {
				continue
			}
			if angle, joined := m.angleWith(other); joined {
				if i < j && angle < sharpestAngle {
					faults = append(faults, lang.M("figure.sharp_angle", m.id, other.id, math.Round(angle/degree)))
				}
				continue
			}
			for end, p := range [2]Point{other.a, other.b} {
				node := other.ends[end]
				if node != m.ends[0] && node != m.ends[1] && distance(p, m.a, m.b) < nearestNode && !reported[[2]string{node, m.id}] {
					reported[[2]string{node, m.id}] = true
					faults = append(faults, lang.M("figure.node_on_member", node, m.id))
				}
			}
		}
	}
	return faults
}

// angleWith returns the angle between two members, if they are drawn from the same node.
func (m member) angleWith(other member) (angle float64, joined bool) {
	mine, theirs := [2]Point{m.a, m.b}, [2]Point{other.a, other.b}
	for i, p := range mine {
		for j, q := range theirs {
			if m.ends[i] == other.ends[j] && p.near(q) {
				return math.Abs(turn(mine[1-i].sub(p), theirs[1-j].sub(q))), true
			}
		}
	}
	return 0, false
}
