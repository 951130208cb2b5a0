package spec

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// maxEntries bounds the nodes, the elements and the loads of a model.
const maxEntries = 50_000

// reader reads a file with no alternatives left into a Blueprint.
type reader struct {
	*tomlfile.Reader
	*Blueprint
	nodes, elements, points, sections ids
	subject                           lang.Msg // what is being read, for the values whose key does not say

	// A first reading, made only if some parameter has no unit, gathers how each is used.
	inferring bool
	uses      []use
	inferred  map[string]units.Unit
}

// ids holds the ids of the nodes or the elements.
type ids struct {
	names []string
	index map[string]int
}

func newReader(faults *tomlfile.Reader, doc *value) *reader {
	return &reader{Reader: faults, Blueprint: &Blueprint{
		file: faults.File, doc: doc, declared: map[string]*parameter{}, inlined: map[*value]*algebra.Node{},
		template: &model.Model{Kind: readKind(faults, doc)},
	}}
}

// readStructure reads the parameters and all that they describe, and finds its first values.
func readStructure(faults *tomlfile.Reader, doc *value) *reader {
	return readSettled(faults, settlePounds(doc))
}

func readSettled(faults *tomlfile.Reader, doc *value) *reader {
	params := doc.Get("params")
	r := newReader(faults, doc)
	r.readParams(params)
	if r.Faults() == 0 && slices.ContainsFunc(params.Entries(), func(v *value) bool { return r.declared[v.Key].bare }) {
		trial := newReader(&tomlfile.Reader{}, doc)
		trial.inferring = true
		trial.readParams(params)
		trial.readBody(doc)
		r = newReader(faults, doc)
		r.inferred = trial.inferUnits()
		r.readParams(params)
	}
	if r.Faults() == 0 {
		r.readBody(doc)
	}
	if r.Faults() == 0 {
		r.findFirstValues()
	}
	return r
}

func (r *reader) readBody(doc *value) {
	m := r.template
	m.Convention = readConvention(r.Reader, doc.Get("convention"))
	foreign := []string{"oscillator"}
	if m.Kind == model.Oscillator || m.Kind == model.Course || m.Kind == model.CrossSection {
		foreign = []string{"nodes", "elements", "supports", "loads", "masses", "building", "moving", "points", "inextensible", "strength", "redundants"}
	}
	switch m.Kind {
	case model.Course:
		foreign = append(foreign, "oscillator", "quantities", "sections")
	case model.Oscillator:
		foreign = append(foreign, "sections")
	case model.CrossSection:
		foreign = append(foreign, "oscillator")
	}
	for _, key := range foreign {
		if v := doc.Get(key); v != nil {
			r.Fault(v, lang.M("spec.foreign-section", key, string(m.Kind)))
		}
	}
	if m.Kind == model.Course {
		r.Need(doc, "questions")
		return
	}
	if m.Kind == model.Oscillator {
		r.readGivens(r.Need(doc, "oscillator"))
		return
	}
	r.sections = r.readEntries(doc.Get("sections"), r.readSection)
	if m.Kind == model.CrossSection {
		r.Need(doc, "sections")
		return
	}
	r.nodes = r.readEntries(r.Need(doc, "nodes"), r.readNode)
	if len(m.Nodes) == 0 {
		return
	}
	if v := doc.Get("inextensible"); r.Bool(v) && m.Kind != model.Frame && m.Kind != model.Beam {
		r.Fault(v, lang.M("spec.inextensible-bars", string(m.Kind)))
	}
	r.elements = r.readEntries(r.Need(doc, "elements"), r.readElement)
	if r.Faults() > 0 {
		return
	}
	for _, v := range r.Table(doc.Get("supports")) {
		r.readSupport(v)
	}
	r.readLoads(doc.Get("loads"))
	r.readMasses(doc.Get("masses"), doc.Get("building"))
	r.readMoving(doc.Get("moving"))
	r.points = r.readEntries(doc.Get("points"), r.readPoint)
	r.readStrength(doc.Get("strength"))
}

func (r *reader) readEntries(section *value, read func(*value)) ids {
	entries := r.Table(section)
	found := ids{index: make(map[string]int, len(entries))}
	if len(entries) > maxEntries {
		r.Fault(section, lang.M("spec.too-many", section.Key, maxEntries))
		return found
	}
	if section.Is(tomlfile.Table) && len(entries) == 0 && section.Key != "points" {
		r.Fault(section, lang.M("spec.empty-section", section.Key))
	}
	for i, v := range entries {
		if !isWord(v.Key, "_'-") {
			r.Fault(v, lang.M("spec.bad-id", v.Key))
		}
		found.names, found.index[v.Key] = append(found.names, v.Key), i
		read(v)
		if r.Full() {
			break
		}
	}
	r.subject = lang.Msg{}
	return found
}

// find returns the index of the id that v names, or -1.
func (r *reader) find(among ids, unknown string, v *value) int {
	before := r.Faults()
	id := r.String(v)
	if i, ok := among.index[id]; ok {
		return i
	}
	if v != nil && r.Faults() == before && !r.Full() {
		r.Fault(v, lang.M(unknown, id, tomlfile.Hint(id, among.names)))
	}
	return -1
}

func (r *reader) node(v *value) int { return r.find(r.nodes, "spec.unknown-node", v) }

func (r *reader) readNode(v *value) {
	m, place := r.template, v.List()
	node := model.Node{ID: v.Key, X: algebra.Int(0), Y: algebra.Int(0)}
	r.subject = lang.M("spec.coordinate", v.Key)
	switch inLine := m.Kind == model.Axial || m.Kind == model.Beam; {
	case m.Kind == model.SpaceTruss && len(place) == 3:
		node.X, node.Y, node.Z = r.formula(place[0], length), r.formula(place[1], length), r.formula(place[2], length)
	case m.Kind == model.SpaceTruss:
		r.Fault(v, lang.M("space.node_form", v.Key))
	case len(place) == 2:
		node.X, node.Y = r.formula(place[0], length), r.formula(place[1], length)
	case len(place) == 1 && inLine && !v.Is(tomlfile.Table):
		node.X = r.formula(place[0], length)
	case len(place) > 2:
		r.Fault(v, lang.M("spec.node-too-long", v.Key))
	default:
		r.Fault(v, lang.M("spec.node-form", v.Key))
	}
	m.Nodes = append(m.Nodes, node)
}

var elementKeys = []string{"nodes", "type", "E", "A", "I", "EA", "EI", "k", "expansion", "depth", "hinges", "rigid", "inextensible", "section", "inverted", "buckling"}

// elementTypes lists those that each kind can hold, the default first.
var elementTypes = map[model.Kind][]model.ElementType{
	model.Axial:      {model.Spring, model.Bar, model.Bar3},
	model.Truss:      {model.Bar, model.Spring},
	model.SpaceTruss: {model.Bar, model.Spring},
	model.Beam:       {model.Bending, model.Spring, model.Bar},
	model.Frame:      {model.Bending, model.Bar, model.Spring},
}

func (r *reader) readElement(v *value) {
	m, ends := r.template, v
	if v.Is(tomlfile.Table) {
		r.Table(v, elementKeys...)
		ends = r.Need(v, "nodes")
	}
	e := model.Element{ID: v.Key, Type: elementTypes[m.Kind][0]}
	defer func() { m.Elements = append(m.Elements, e) }()
	if written := v.Get("type"); written != nil {
		e.Type = model.ElementType(r.OneOf(written, "spring", "bar", "bar3", "beam"))
		if e.Type == "" {
			return
		} else if !slices.Contains(elementTypes[m.Kind], e.Type) {
			r.Fault(written, lang.M("spec.foreign-element", string(e.Type), string(m.Kind)))
			return
		}
	}
	for _, end := range ends.List() {
		e.Nodes = append(e.Nodes, r.node(end))
	}
	wanted := 2
	if e.Type == model.Bar3 {
		wanted = 3
	}
	if ends != nil && len(e.Nodes) != wanted {
		r.Fault(ends, lang.M("spec.element-nodes", v.Key, wanted))
	}
	needs := map[model.ElementType][]string{
		model.Spring:  {"k"},
		model.Bar:     {"E", "A", "I", "EA", "EI", "expansion", "rigid", "inextensible", "section", "inverted", "buckling"},
		model.Bar3:    {"E", "A", "EA", "expansion", "section"},
		model.Bending: {"E", "A", "I", "EA", "EI", "expansion", "depth", "hinges", "rigid", "inextensible", "section", "inverted", "buckling"},
	}[e.Type]
	for _, own := range v.Entries() {
		if own.Key != "nodes" && own.Key != "type" && slices.Contains(elementKeys, own.Key) && !slices.Contains(needs, own.Key) {
			r.Fault(own, lang.M("spec.foreign-property", own.Key, v.Key, string(e.Type)))
			return
		}
	}
	if e.Type == model.Spring {
		e.K = r.property(v, "k", perLength)
	} else {
		r.readMaterial(v, &e)
	}
	for _, hinge := range v.Get("hinges").List() {
		end := r.OneOf(hinge, "start", "end")
		e.Hinges[0], e.Hinges[1] = e.Hinges[0] || end == "start", e.Hinges[1] || end == "end"
	}
	if len(e.Nodes) == wanted && !slices.Contains(e.Nodes, -1) {
		r.placeElement(v, e)
	}
}

// byDefault returns the entry of a table or, failing that, the parameter of the same name.
func (r *reader) byDefault(v *value, key string) *value {
	if own := v.Get(key); own != nil || !r.isDeclared(key) {
		return own
	}
	r.declared[key].implied = true
	return r.declared[key].at.Spelled(key)
}

func (r *reader) property(element *value, key string, want units.Unit) *algebra.Node {
	v := r.byDefault(element, key)
	if v == nil {
		r.Fault(element, noProperty{element.Key, key, want})
	}
	return r.positive(v, want, lang.M("spec.not-positive", key, element.Key))
}

// span returns the vector from one node to another; an axial model has only x.
func span(m *model.Model, from, to int) r3.Vec {
	p, q := m.Place(from), m.Place(to)
	snap := func(a, b float64) float64 {
		if math.Abs(b-a) <= slack*(math.Abs(a)+math.Abs(b)) {
			return 0
		}
		return b - a
	}
	if m.Kind == model.Axial {
		return r3.Vec{X: snap(p.X, q.X)}
	}
	return r3.Vec{X: snap(p.X, q.X), Y: snap(p.Y, q.Y), Z: snap(p.Z, q.Z)}
}

// slack is the relative difference under which two values count as equal.
const slack = 1e-11

// placeElement adds the rules on where an element's nodes are.
func (r *reader) placeElement(v *value, e model.Element) {
	first, last := e.Ends()
	ids := r.nodes.names
	r.rule(v, lang.M("spec.zero-length", e.ID, ids[first], ids[last]), func(m *model.Model) bool {
		return r3.Norm(span(m, first, last)) > 0
	})
	switch {
	case e.Type == model.Bar3:
		r.rule(v, lang.M("spec.middle-node", e.ID, ids[e.Nodes[1]]), func(m *model.Model) bool {
			return span(m, first, e.Nodes[1]).X*span(m, e.Nodes[1], last).X > 0
		})
	case r.template.Kind == model.Beam && e.Type == model.Bending:
		r.rule(v, lang.M("spec.sloping-beam", e.ID), func(m *model.Model) bool {
			return span(m, first, last).Y == 0
		})
	case r.template.Kind == model.Beam:
		r.rule(v, lang.M("spec.sloping-prop", e.ID), func(m *model.Model) bool {
			return span(m, first, last).X == 0
		})
	}
}
