package figure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Crossings lists the members that a support or an arrow runs through, away from their ends,
// and the arrows that run through one another.
func (s *Scene) Crossings() (faults []string) {
	const joint = 5 // points at each end of a member, where its support and its loads may touch it
	for _, m := range s.members {
		if m.gone {
			continue
		}
		along, length := m.b.sub(m.a).unit(), m.b.sub(m.a).length()
		inside := func(p Point) bool {
			x, half := p.sub(m.a).dot(along), m.half
			if half == coilReach && math.Abs(x-length/2) > min(0.31*length, 19) { // the straight lead of a spring
				half = 1
			}
			return x > joint && x < length-joint && math.Abs(p.sub(m.a).cross(along)) < half
		}
		enters := func(a, b Point, _ float64) bool {
			for t := 0.0; t <= b.sub(a).length(); t += 0.5 {
				if inside(a.step(b.sub(a).unit(), t)) {
					return true
				}
			}
			return false
		}
		for _, p := range s.parts {
			if slices.ContainsFunc(s.Paths[p.first:p.end], func(path Path) bool { return path.Stroke == black && path.anyEdge(enters) }) {
				faults = append(faults, "a support or an arrow crosses member "+m.id)
			}
		}
	}
	for i, n := range s.names {
		for _, other := range s.names[:i] {
			if n.sort == aForce && other.sort == aForce && n.crosses(other.subject) {
				faults = append(faults, fmt.Sprintf("the arrows %s and %s cross", s.wording(s.Labels[n.label]), s.wording(s.Labels[other.label])))
			}
		}
	}
	return faults
}

// Strays lists the labels without a leader that are nearer to another node, member, force, dimension or
// angle than to their own.
func (s *Scene) Strays() (faults []string) {
	var subjects []subject
	for _, n := range s.names {
		subjects = append(subjects, n.subject)
	}
	for _, m := range s.members {
		subjects = append(subjects, subject{aMember, m.a, m.b, m.half})
	}
	for _, n := range s.names {
		l := s.Labels[n.label]
		set := typeset.Measure(l.Math, l.Size, s.Language)
		centre := Point{l.At.X + set.Width/2, l.At.Y + (set.Depth-set.Height)/2}
		away := func(to subject) float64 { return distance(centre, to.a, to.b) - to.half }
		if !n.led && slices.ContainsFunc(subjects, func(other subject) bool { return other.sort == n.sort && away(other) < away(n.subject)-0.01 }) {
			faults = append(faults, fmt.Sprintf("the label %s is nearer to something else", s.wording(l)))
		}
	}
	return faults
}

// Steps lists the uniform loads that are drawn at two heights: with arrows of two lengths or, for a
// load on a horizontal projection, at two levels.
func (s *Scene) Steps() (faults []string) {
	for i, b := range s.bands {
		for _, other := range s.bands[:i] {
			if b.outline == nil || other.outline == nil || !b.uniform() || b.labels != other.labels {
				continue
			}
			height := func(b band) float64 { return b.outline[3].sub(b.outline[0]).length() }
			step := b.outline[0].sub(other.outline[0]).dot(b.direction)
			if math.Abs(height(b)-height(other)) > 0.01 || b.projected && other.projected && b.adjoins(other) && math.Abs(step) > 0.01 {
				faults = append(faults, fmt.Sprintf("the load %s has two heights", b.labels[0]))
			}
		}
	}
	return faults
}

func TestTheAuditSeesEachFault(t *testing.T) {
	bars := []member{{id: "1", a: Point{0, 50}, b: Point{100, 50}, half: 2}, {id: "2", a: Point{0, 80}, b: Point{100, 80}, half: 2}}
	for y, want := range map[float64]int{47: 0, 60: 1, 90: 2} {
		s := Scene{members: bars, parts: []part{{0, 1}}, Paths: []Path{{Points: []Point{{50, 20}, {50, y}}, Style: heavy}}}
		if got := s.Crossings(); len(got) != want {
			t.Errorf("an arrow down to %v: %q", y, got)
		}
	}
	for y, want := range map[float64]int{62: 0, 75: 1} {
		s := Scene{Language: lang.English, members: bars, Labels: []Label{{"A", 9, Point{50, y}}}, names: []naming{{subject: subject{aMember, bars[0].a, bars[0].b, 2}}}}
		if got := s.Strays(); len(got) != want {
			t.Errorf("a label at %v: %q", y, got)
		}
	}
	for _, sort := range []subjectSort{aMeasure, anAngle} {
		near, far := naming{subject: subject{sort, Point{0, 50}, Point{100, 50}, 0}}, naming{subject: subject{sort, Point{0, 80}, Point{100, 80}, 0}, label: 1}
		s := Scene{Language: lang.English, Labels: []Label{{"a", 9, Point{50, 75}}, {"b", 9, Point{20, 90}}}, names: []naming{near, far}}
		if got := s.Strays(); len(got) != 1 {
			t.Errorf("the label of one dimension or angle beside another: %q", got)
		}
	}
	for x, want := range map[float64]int{50: 1, 120: 0} {
		s := Scene{Labels: []Label{{Math: "P"}}, names: []naming{{subject: subject{aForce, Point{0, 0}, Point{100, 0}, 1}}, {subject: subject{aForce, Point{x, -9}, Point{x, 9}, 1}}}}
		if got := s.Crossings(); len(got) != want {
			t.Errorf("an arrow at %v: %q", x, got)
		}
	}
	snow := func(x, level float64) band {
		return band{ends: [2]Point{{x, 0}, {x + 50, 0}}, labels: [2]lang.Math{"q", "q"}, direction: up, projected: true,
			outline: []Point{{x, level}, {x + 50, level}, {x + 50, level + 15}, {x, level + 15}}}
	}
	for level, want := range map[float64]int{10: 0, 30: 1} {
		if got := (&Scene{bands: []band{snow(0, 10), snow(50, level)}}).Steps(); len(got) != want {
			t.Errorf("snow at the levels 10 and %v: %q", level, got)
		}
	}
}
