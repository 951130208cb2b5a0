package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
)

// lanePitch is the distance between elements of an axial model that run side by side.
const lanePitch = 50

// track is the stretch of a lane that an element of an axial model takes.
type track struct {
	element  int
	ends     [2]int
	from, to float64 // its drawn abscissas, in order
	row      float64 // the ordinate that the model gives it
	lane     float64
}

func (t track) overlaps(u track) bool { return t.from < u.to-0.01 && u.from < t.to-0.01 }

// spreadOverLanes sets apart the elements of an axial model that would hide each other. The
// model's ordinates only order the rows; each node goes midway between its elements.
func (l *layout) spreadOverLanes(m *model.Model) {
	holds := make([]int, len(m.Nodes))
	for _, e := range m.Elements {
		for _, n := range e.Nodes {
			holds[n]++
		}
	}
	tracks := make([]track, len(m.Elements))
	for i, e := range m.Elements {
		first, last := e.Ends()
		// An element between two rows follows its less busy end, or else the one off the axis.
		guide := first
		if c := cmp.Or(holds[first]-holds[last], cmp.Compare(math.Abs(l.world[last].Y), math.Abs(l.world[first].Y))); c > 0 {
			guide = last
		}
		a, b := l.rods[i].a.X, l.rods[i].b.X
		tracks[i] = track{element: i, ends: [2]int{first, last}, from: min(a, b), to: max(a, b), row: l.world[guide].Y}
	}
	slices.SortStableFunc(tracks, func(t, u track) int { return cmp.Or(cmp.Compare(t.row, u.row), cmp.Compare(t.from, u.from)) })

	level, previous := 0.0, []track(nil)
	for start, end := 0, 0; start < len(tracks); start = end {
		for end < len(tracks) && tracks[end].row == tracks[start].row {
			end++
		}
		row := tracks[start:end]
		half := l.fillRow(row)
		if start > 0 {
			level += half + 0.5
		}
		for i := range row {
			row[i].lane += level
		}
		// Rows that share no abscissa may interleave; others need a whole lane between them.
		lift := 0.0
		for _, t := range row {
			for _, u := range previous {
				if t.overlaps(u) {
					lift = max(lift, u.lane+1-t.lane)
				}
			}
		}
		for i := range row {
			row[i].lane += lift
		}
		level, previous = level+lift+half, tracks[:end]
	}

	pitch := min(lanePitch, 2*largestRoom.Y/(level+1))
	extents := slices.Repeat([]rect{nowhere}, len(m.Nodes))
	for _, t := range tracks {
		r := &l.rods[t.element]
		r.a.Y, r.b.Y = pitch*t.lane, pitch*t.lane
		for _, n := range m.Elements[t.element].Nodes {
			extents[n] = extents[n].union(boundsOf(r.a))
		}
	}
	for n, extent := range extents {
		if extent != nowhere {
			l.nodes[n].Y = extent.centre().Y
		}
	}
}

// fillRow gives lanes to the tracks of a row, which are in order of abscissa, centring each
// group of overlapping ones. It returns how far from the centre the outermost lane is.
func (l *layout) fillRow(row []track) (half float64) {
	for start, end := 0, 0; start < len(row); start = end {
		reach := row[start].to
		for end++; end < len(row) && row[end].from < reach-0.01; end++ {
			reach = max(reach, row[end].to)
		}
		group := row[start:end]
		slices.SortStableFunc(group, func(t, u track) int { return cmp.Compare(math.Round(t.to-t.from), math.Round(u.to-u.from)) })
		low, high := 0.0, 0.0
		for i := range group {
			group[i].lane = l.chooseLane(group[i], group[:i], low, high)
			low, high = min(low, group[i].lane), max(high, group[i].lane)
		}
		for i := range group {
			group[i].lane -= (low + high) / 2
		}
		half = max(half, (high-low)/2)
	}
	return half
}

// chooseLane returns the free lane, in or next to those in use, that crosses fewest cross-bars.
func (l *layout) chooseLane(t track, placed []track, low, high float64) float64 {
	best, lowest := 0.0, math.Inf(1)
	for lane := low - 1; lane <= high+1; lane++ {
		t.lane = lane
		cost := 0.01 * (lane - low)
		if lane < low || lane > high {
			cost += 0.5
		}
		for _, u := range placed {
			if u.lane == lane && (u.overlaps(t) || l.abutsStranger(t, u)) {
				cost = math.Inf(1)
				break
			}
			for _, v := range placed {
				cost += l.crossings(t, u, v) + l.crossings(u, v, t)
			}
		}
		if cost < lowest {
			best, lowest = lane, cost
		}
	}
	return best
}

// abutsStranger reports whether two tracks end at one abscissa on different nodes.
func (l *layout) abutsStranger(t, u track) bool {
	for _, a := range t.ends {
		for _, b := range u.ends {
			if a != b && l.nodes[a].near(l.nodes[b]) {
				return true
			}
		}
	}
	return false
}

// crossings returns how many of the cross-bars that join t to u pass through v.
func (l *layout) crossings(t, u, v track) (count float64) {
	if (t.lane-v.lane)*(u.lane-v.lane) >= 0 {
		return 0
	}
	for _, n := range t.ends {
		x := l.nodes[n].X
		if slices.Contains(u.ends[:], n) && !slices.Contains(v.ends[:], n) && v.from-0.01 < x && x < v.to+0.01 {
			count++
		}
	}
	return count
}
