package expansion

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// builder is a shape that [build] can name.
type builder struct {
	name  string
	kinds []string // that it suits
	keys  []string
	build func(*construction)
}

var (
	planar    = []string{"truss", "frame"}
	panelKeys = []string{"panels", "length", "height"}
)

var builders = []builder{
	{"springs", []string{"axial"}, []string{"nodes", "springs", "stiffness"}, (*construction).springs},
	{"fan", planar, []string{"members", "angles", "length", "height"}, (*construction).fan},
	{"pratt", planar, panelKeys, func(s *construction) { s.bridge(true) }},
	{"howe", planar, panelKeys, func(s *construction) { s.bridge(false) }},
	{"warren", planar, panelKeys, (*construction).warren},
	{"roof", planar, append(panelKeys, "diagonals"), (*construction).roof},
	{"cantilever", planar, append(panelKeys, "diagonals"), (*construction).cantilever},
	{"triangles", planar, []string{"triangles", "length", "height", "grid"}, (*construction).triangles},
	{"continuous", []string{"beam", "frame", "axial"}, []string{"spans", "length"}, (*construction).continuous},
	{"portal", []string{"frame"}, []string{"length", "height"}, func(s *construction) { s.portal(false) }},
	{"gable", []string{"frame"}, []string{"length", "height", "rise"}, func(s *construction) { s.portal(true) }},
	{"joint", []string{"frame"}, []string{"members", "angles", "length"}, (*construction).joint},
}

// construction is a shape being built.
type construction struct {
	*Drawing
	options, params *value
	kind            string
	nodes           [][2]string
	members         []member
	supports        []*value // keyed by the index of their node
}

type member struct {
	from, to  int
	stiffness *value // of a spring
}

// build replaces [build] by nodes, elements and supports, over which those of the file are laid.
func (d *Drawing) build(doc *value) *value {
	options := doc.Get("build")
	if options == nil {
		return doc
	}
	var names []string
	for _, b := range builders {
		names = append(names, b.name)
	}
	d.Table(options)
	i := slices.Index(names, d.OneOf(d.Need(options, "shape"), names...))
	if i < 0 {
		return doc
	}
	b := builders[i]
	d.Table(options, append([]string{"shape", "supports", "names"}, b.keys...)...)
	s := &construction{Drawing: d, options: options, params: doc.Get("params"), kind: strings.ToLower(d.String(doc.Get("kind")))}
	if !slices.Contains(b.kinds, s.kind) {
		d.Fault(options.Get("shape"), lang.M("expansion.wrong-kind", b.name, b.kinds[0]))
		return doc
	}
	b.build(s)
	for _, built := range s.tables() {
		own := doc.Get(built.Key)
		doc = doc.With(overlay(built, d.Table(own)))
	}
	return doc.Without("build")
}

// overlay lays entries over a table of nodes, elements or supports. An element given without
// nodes adds its keys to the one of the same id, and "none" takes an entry away.
func overlay(base *value, entries []*value) *value {
	for _, entry := range entries {
		old := base.Get(entry.Key)
		switch {
		case isNone(entry):
			base = base.Without(entry.Key)
		case base.Key == "elements" && old != nil && entry.Is(tomlfile.Table) && entry.Get("nodes") == nil:
			base = base.With(asTable(old, "nodes").With(entry.Items...))
		default:
			base = base.With(entry)
		}
	}
	return base
}

// tables returns the [nodes], [elements] and [supports] of what has been built.
func (s *construction) tables() []*value {
	at := s.options
	letters := s.OneOf(at.Get("names"), "numbers", "letters") == "letters" && len(s.nodes) <= 26
	id := func(node int) string {
		if letters {
			return string(rune('A' + node))
		}
		return strconv.Itoa(node + 1)
	}
	nodes, elements, supports := table(at, "nodes"), table(at, "elements"), table(at, "supports")
	for i, place := range s.nodes {
		nodes.Items = append(nodes.Items, array(at, id(i), at.Spelled(place[0]), at.Spelled(place[1])))
	}
	for i, m := range s.members {
		name := strconv.Itoa(i + 1)
		if letters && m.stiffness == nil {
			name = id(m.from) + id(m.to)
		}
		element := array(at, name, at.Spelled(id(m.from)), at.Spelled(id(m.to)))
		if m.stiffness != nil {
			element = asTable(element, "nodes").With(m.stiffness.Named("k"))
		}
		elements.Items = append(elements.Items, element)
	}
	for _, support := range s.supports {
		node, _ := strconv.Atoi(support.Key)
		supports.Items = append(supports.Items, support.Named(id(node)))
	}
	return []*value{nodes, elements, supports}
}

func (s *construction) node(x, y string) int {
	s.nodes = append(s.nodes, [2]string{x, y})
	return len(s.nodes) - 1
}

func (s *construction) join(from, to int) {
	s.members = append(s.members, member{from: min(from, to), to: max(from, to)})
}

// addSupports puts supports on nodes: those of the option "supports", or else the usual ones. A list
// of two is for the first and last nodes, and a single support is for them all.
func (s *construction) addSupports(nodes []int, usual func(i int) string) {
	option := s.options.Get("supports")
	given := option.List()
	if len(given) > 2 && len(given) != len(nodes) {
		s.Fault(option, lang.M("expansion.support-count", len(nodes)))
		return
	}
	for i, node := range nodes {
		support := s.options.Spelled(usual(i))
		switch {
		case len(given) == len(nodes):
			support = given[i]
		case len(given) == 1, len(given) == 2 && i == 0:
			support = given[0]
		case len(given) == 2 && i == len(nodes)-1:
			support = given[1]
		}
		if !isNone(support) {
			s.supports = append(s.supports, support.Named(strconv.Itoa(node)))
		}
	}
}

func all(support string) func(int) string { return func(int) string { return support } }

func pinThenRollers(i int) string {
	if i == 0 {
		return "pin"
	}
	return "roller"
}

// count returns a whole-number option.
func (s *construction) count(key string, usual, least, most int) int {
	if v := s.options.Get(key); v != nil {
		return max(s.Int(v, least, most), least)
	}
	return usual
}

// size returns a length option, or else the first of the usual parameters that is declared.
func (s *construction) size(key string, usual ...string) string {
	if v := s.options.Get(key); v != nil {
		return s.String(v)
	}
	for _, name := range usual {
		if s.params.Get(name) != nil {
			return name
		}
	}
	s.Need(s.options, key)
	return "0"
}

func (s *construction) length() string { return s.size("length", "L", "a") }

func (s *construction) height() string {
	if s.options.Get("height") == nil && s.params.Get("H") == nil && s.params.Get("h") == nil {
		return s.length()
	}
	return s.size("height", "H", "h")
}

// times writes p/q of a formula.
func times(p, q int, formula string) string {
	r := big.NewRat(int64(p), int64(q))
	switch {
	case p == 0:
		return "0"
	case p == q:
		return formula
	case p < 0:
		return "-" + grouped(times(-p, q, formula))
	}
	text := grouped(formula)
	if r.Num().Int64() != 1 {
		text = fmt.Sprintf("%s*%s", r.Num(), text)
	}
	if !r.IsInt() {
		text = fmt.Sprintf("%s/%s", text, r.Denom())
	}
	return text
}

// grouped puts a formula in brackets unless it can stand as a factor.
func grouped(formula string) string {
	if strings.ContainsAny(formula, "+- ") {
		return "(" + formula + ")"
	}
	return formula
}
