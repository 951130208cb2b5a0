package crosscheck

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// Moving loads are checked with no influence line: the axles are put on the beam as point loads, and
// the beam is solved again for each position.

// nudge is how far a load is put beside a place where its effect may jump, as a share of the path.
const nudge = 2e-10

// movingChecks are those of the influence lines, and of the extremes under a vehicle.
func movingChecks() (all []check) {
	for _, e := range quantity.Effects {
		all = append(all, working(e.Influence, subject.influenceLine), extreme(e.Max, +1), extreme(e.Min, -1))
		if e.MaxAnywhere != nil {
			all = append(all, extreme(e.MaxAnywhere, +1), extreme(e.MinAnywhere, -1))
		}
	}
	return all
}

// effectIn returns the reaction or the force at a point that s is about, in another state of the structure.
func (s subject) effectIn(state *structure) float64 {
	if state == nil {
		return math.NaN()
	}
	other := subject{structure: state, point: s.point}
	var cells []float64
	switch static := s.name.Effect.Static; static {
	case quantity.Ry, quantity.Mz:
		other.node = &state.nodes[s.nodeNamed[s.name.ID]]
		cells = reaction(map[*quantity.Kind]int{quantity.Ry: alongY, quantity.Mz: aboutZ}[static])(other)
	default:
		other.member = &state.members[s.point.Element]
		cells = atPoint(s.field())(other)
	}
	if cells == nil {
		return math.NaN()
	}
	return cells[0]
}

func (s subject) field() field {
	if s.name.Effect.Static == quantity.MAt {
		return bendingMoment
	}
	return shearForce
}

// influenceLine puts a unit force at each place of a part, or of each part of the whole. A part that
// stands for two places is set against the one that it fits worse.
func (s subject) influenceLine() (whole Value) {
	loaded := s.model.Unloaded()
	for part := max(s.name.Part, 1); s.name.Part == 0 || part == s.name.Part; part++ {
		name := s.name.WithPart(part).String()
		claim, worst, places := s.checker.claim(name), math.NaN(), s.checker.solution.Places(name)
		if places == nil {
			break
		}
		for _, place := range places {
			length := s.members[place.Element].length
			at := place.X + math.Copysign(nudge*length, place.From+place.To-2*place.X)
			loaded.MemberLoads = []model.MemberLoad{{Element: place.Element, At: algebra.Float(at), Fy: algebra.Int(-1)}}
			state, _ := solveState(loaded, 0)
			if y := s.effectIn(state); !(math.Abs(y-claim) <= math.Abs(worst-claim)) {
				worst = y
			}
			whole.Scale = max(whole.Scale, 1, length)
		}
		whole.Cells = append(whole.Cells, worst)
	}
	return whole
}

// run is a vehicle on its path, facing one way. Its position is the abscissa of its first axle.
type run struct {
	subject
	sense    float64
	from, to float64   // the ends of the path
	offsets  []float64 // with their signs
}

func extreme(kind *quantity.Kind, sense float64) check {
	return working(kind, func(s subject) Value {
		if len(s.model.Axles()) == 0 {
			return Value{}
		}
		r := run{subject: s, sense: sense, from: math.Inf(1), to: math.Inf(-1)}
		for _, element := range s.model.Moving.Path {
			for _, n := range s.model.Elements[element].Nodes {
				r.from, r.to = min(r.from, s.nodes[n].x), max(r.to, s.nodes[n].x)
			}
		}
		most, scale := math.Inf(-1), s.forceScale()
		for _, heading := range []float64{1, -1} {
			r.offsets = nil
			for _, axle := range s.model.Axles() {
				r.offsets, scale = append(r.offsets, heading*s.model.Eval(axle.Offset)), max(scale, s.model.Eval(axle.Load))
			}
			most = r.greatest(most)
		}
		if kind.Measure == quantity.Moment {
			scale *= r.to - r.from
		}
		return number(sense*most, scale)
	})
}

// abscissa returns that of a point of a member.
func (s *structure) abscissa(e *member, distance float64) float64 {
	return s.nodes[e.element.Nodes[0]].x + e.cos*distance
}

// solveAt solves the beam with the vehicle at a position. An axle that is off the path by less than
// reach is put on its end. The result is nil if the solver fails.
func (r run) solveAt(position, reach float64) *structure {
	loaded := *r.model
	loaded.NodalLoads, loaded.MemberLoads = slices.Clip(loaded.NodalLoads), slices.Clip(loaded.MemberLoads)
	for i, axle := range r.model.Axles() {
		x, force := position+r.offsets[i], algebra.Neg(axle.Load)
		if x < r.from-reach || x > r.to+reach {
			continue
		}
		x = min(max(x, r.from), r.to)
		if n := slices.IndexFunc(r.nodes, func(n node) bool { return n.x == x }); n >= 0 {
			loaded.NodalLoads = append(loaded.NodalLoads, model.NodalLoad{Node: n, Fy: force})
			continue
		}
		for _, element := range r.model.Moving.Path {
			if e := &r.members[element]; (x-r.abscissa(e, 0))*(r.abscissa(e, e.length)-x) > 0 {
				loaded.MemberLoads = append(loaded.MemberLoads, model.MemberLoad{Element: element, At: algebra.Float(math.Abs(x - r.abscissa(e, 0))), Fy: force})
				break
			}
		}
	}
	state, _ := solveState(&loaded, 0)
	return state
}

// between returns the most that the force reaches between two abscissas, times the sense.
func (r run) between(state *structure, from, to float64) float64 {
	if state == nil {
		return math.NaN()
	}
	most := math.Inf(-1)
	for i := range state.members {
		e := &state.members[i]
		e.walk(func(start, length float64, _, moment poly) {
			a, b := (from-state.abscissa(e, start))*e.cos, (to-state.abscissa(e, start))*e.cos
			a, b = max(min(a, b), 0), min(max(a, b), length)
			if force, _ := r.field()(state, e, piece{moment: moment}); a <= b {
				values := emptySpan
				values.cover(force.from(a), b-a)
				most = max(most, r.sense*values.least, r.sense*values.greatest)
			}
		})
	}
	return most
}

// greatest returns the most that the quantity reaches, times the sense, or else a value reached already.
// It tries every position in which an axle is at a node, at a fixed load or at the point.
func (r run) greatest(most float64) float64 {
	var places, stops []float64
	for i := range r.members {
		e := &r.members[i]
		e.walk(func(start, length float64, _, _ poly) {
			places = append(places, r.abscissa(e, start), r.abscissa(e, start+length))
		})
	}
	if r.point != nil {
		places = append(places, r.abscissa(r.member, r.model.Eval(r.point.At)))
	}
	for _, x := range places {
		for _, offset := range r.offsets {
			stops = append(stops, x-offset)
		}
	}
	step := nudge * (r.to - r.from)
	slices.Sort(stops)
	stops = slices.CompactFunc(stops, func(a, b float64) bool { return math.Abs(a-b) < step/4 })

	for _, stop := range stops {
		reaches := []float64{0}
		if slices.ContainsFunc(r.offsets, func(o float64) bool { return min(math.Abs(stop+o-r.from), math.Abs(stop+o-r.to)) < step }) {
			reaches = append(reaches, 2*step)
		}
		for _, reach := range reaches {
			for _, position := range []float64{stop - step, stop + step} {
				if state := r.solveAt(position, reach); r.name.Owner == quantity.Structure {
					most = max(most, r.between(state, math.Inf(-1), math.Inf(1)))
				} else {
					most = max(most, r.sense*r.effectIn(state))
				}
			}
		}
	}
	for i := 1; i < len(stops) && r.name.Owner == quantity.Structure; i++ {
		most = r.underAxles(stops[i-1]+step, stops[i]-step, most)
	}
	return most
}

// underAxles follows the force under each axle between two positions, where it is smooth. It samples
// them, and climbs wherever the samples bend enough to hide a summit above most.
func (r run) underAxles(from, to, most float64) float64 {
	const samples = 5
	width, near := (to-from)/(samples-1), nudge*(r.to-r.from)/8
	var states [samples]*structure
	for k := range states {
		states[k] = r.solveAt(from+float64(k)*width, 0)
	}
	for _, offset := range r.offsets {
		if middle := (from+to)/2 + offset; middle < r.from || middle > r.to {
			continue
		}
		under := func(state *structure, position float64) float64 {
			return r.between(state, position+offset-near, position+offset+near)
		}
		var values [samples]float64
		for k, state := range states {
			values[k] = under(state, from+float64(k)*width)
		}
		most = max(most, slices.Max(values[:]))
		for k := 1; k < samples-1; k++ {
			bulge := 2*values[k] - values[k-1] - values[k+1]
			if bulge > 1e-8*math.Abs(most) && slices.Max(values[k-1:k+2])+bulge > most {
				at := func(position float64) float64 { return under(r.solveAt(position, 0), position) }
				most = max(most, climb(at, from+float64(k-1)*width, from+float64(k+1)*width, [3]float64(values[k-1:k+2])))
			}
		}
	}
	return most
}

// climb returns the greatest value of a smooth function, given those at the ends and the middle of an
// interval. It moves to the top of the parabola through three points, and draws them closer together.
func climb(f func(float64) float64, from, to float64, y [3]float64) float64 {
	most, centre, width := slices.Max(y[:]), (from+to)/2, (to-from)/2
	for range 4 {
		bulge := 2*y[1] - y[0] - y[2]
		if !(bulge > 0) {
			break
		}
		top := min(max(centre+width*(y[2]-y[0])/(2*bulge), from), to)
		width /= 8
		centre = min(max(top, from+width), to-width)
		y = [3]float64{f(centre - width), f(centre), f(centre + width)}
		most = max(most, slices.Max(y[:]))
	}
	return most
}
