package expansion

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// springs builds a chain of springs, and adds the rest in parallel with one or two of its links.
func (s *construction) springs() {
	n := s.count("nodes", 4, 2, 20)
	count := s.count("springs", n-1, n-1, 3*(n-1))
	for i := range n {
		s.node(strconv.Itoa(i), "0")
		if i > 0 {
			s.join(i-1, i)
		}
	}
	s.addSupports([]int{0, n - 1}, all("fixed"))
	for range count - (n - 1) {
		var options []member
		for reach := 1; reach <= 2; reach++ {
			for from := 0; from+reach < n; from++ {
				if m := (member{from: from, to: from + reach}); s.fits(m) {
					options = append(options, m)
				}
			}
		}
		if len(options) == 0 {
			s.Fault(s.options.Get("springs"), lang.M("expansion.too-many-springs", count, n))
			return
		}
		s.members = append(s.members, options[s.pick(len(options))])
	}
	slices.SortStableFunc(s.members, func(a, b member) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	stiffness := s.options.Get("stiffness").List()
	for i := range s.members {
		switch own := "k" + strconv.Itoa(i+1); {
		case len(stiffness) > 0:
			s.members[i].stiffness = stiffness[i%len(stiffness)]
		case s.params.Get(own) != nil:
			s.members[i].stiffness = s.options.Spelled(own)
		default:
			s.members[i].stiffness = s.options.Spelled("k")
		}
	}
}

// fits reports whether a further spring would do some work and could be drawn: it must not
// join two walls, be the fourth of its kind or straddle one end of another.
func (s *construction) fits(m member) bool {
	alike := 0
	for _, old := range s.members {
		if old.from == m.from && old.to == m.to {
			alike++
		}
		if old.from < m.from && m.from < old.to && old.to < m.to || m.from < old.from && old.from < m.to && m.to < old.to {
			return false
		}
	}
	wallToWall := len(s.supports) == 2 && m.to-m.from == len(s.nodes)-1
	return alike < 3 && !wallToWall
}

// fan builds bars from one node to pins: all of one length, or reaching a line at the height.
func (s *construction) fan() { s.star([]float64{30, 45, 60, 90, 120, 135, 150}, "pin") }

// joint builds beams from one rigid joint to fixed supports.
func (s *construction) joint() { s.star([]float64{0, 90, 180, 225, 270, 315}, "fixed") }

func (s *construction) star(angles []float64, support string) {
	given := s.options.Get("angles")
	if given != nil {
		angles = nil
		for _, v := range given.List() {
			angles = append(angles, s.Float(v))
		}
	}
	if len(angles) < 2 {
		s.Fault(given, lang.M("expansion.two-angles"))
		return
	}
	n := s.count("members", min(3, len(angles)), 2, len(angles))
	centre := s.node("0", "0")
	var ends []int
	for _, angle := range s.spread(angles, n) {
		degrees := strconv.FormatFloat(angle, 'f', -1, 64) + " deg"
		var x, y string
		switch sine := math.Sin(angle * math.Pi / 180); {
		case s.options.Get("height") == nil:
			x, y = along(s.length(), "cos", degrees, angle), along(s.length(), "sin", degrees, angle-90)
		case math.Abs(sine) < 1e-9:
			s.Fault(given, lang.M("expansion.flat-ray", angle))
		default:
			y = times(int(math.Copysign(1, sine)), 1, s.height())
			x = "0"
			if math.Mod(angle, 90) != 0 {
				x = fmt.Sprintf("%s/tan(%s)", grouped(y), degrees)
			}
		}
		end := s.node(x, y)
		s.join(centre, end)
		ends = append(ends, end)
	}
	s.addSupports(ends, all(support))
}

// along writes a length times a cosine or sine that is 1 where phase is 0.
func along(length, function, degrees string, phase float64) string {
	if math.Mod(phase, 90) == 0 {
		return times(int(math.Round(math.Cos(phase*math.Pi/180))), 1, length)
	}
	return fmt.Sprintf("%s*%s(%s)", grouped(length), function, degrees)
}

// spread draws n of the angles, in their order, no two within 25 degrees while others remain.
func (s *construction) spread(angles []float64, n int) []float64 {
	left, chosen := slices.Clone(angles), []float64{}
	for len(chosen) < n && len(left) > 0 {
		apart := slices.DeleteFunc(slices.Clone(left), func(a float64) bool {
			return slices.ContainsFunc(chosen, func(b float64) bool { return math.Abs(math.Remainder(a-b, 360)) < 25 })
		})
		if len(apart) == 0 {
			apart = left
		}
		angle := apart[s.pick(len(apart))]
		chosen = append(chosen, angle)
		left = slices.DeleteFunc(left, func(a float64) bool { return a == angle })
	}
	slices.SortFunc(chosen, func(a, b float64) int { return slices.Index(angles, a) - slices.Index(angles, b) })
	return chosen
}

// continuous builds spans in line, of one length or of those listed.
func (s *construction) continuous() {
	lengths := s.Strings(s.options.Get("length"))
	usual := max(len(lengths), 2)
	if len(lengths) == 0 {
		lengths = []string{s.length()}
	}
	n := s.count("spans", usual, 1, maxPanels)
	nodes := []int{s.node("0", "0")}
	laid := map[string]int{}
	for i := range n {
		laid[lengths[i%len(lengths)]]++
		var terms []string
		for j, length := range lengths {
			if laid[length] > 0 && slices.Index(lengths, length) == j {
				terms = append(terms, times(laid[length], 1, length))
			}
		}
		nodes = append(nodes, s.node(strings.Join(terms, "+"), "0"))
		s.join(i, i+1)
	}
	s.addSupports(nodes, pinThenRollers)
}

// portal builds two columns and a girder, or two rafters that meet at the rise above the eaves.
func (s *construction) portal(gabled bool) {
	length, height := s.length(), s.height()
	s.node("0", "0")
	s.node("0", height)
	if gabled {
		s.node(times(1, 2, length), height+"+"+grouped(s.size("rise", "f")))
	}
	s.node(length, height)
	last := s.node(length, "0")
	for i := range last {
		s.join(i, i+1)
	}
	s.addSupports([]int{0, last}, all("fixed"))
}
