package spec

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// maxAsked bounds the questions of a model, and the answer boxes of a question.
const maxAsked = 500

// readExercise reads what is said and asked about a structure that has been read.
func (r *reader) readExercise(doc *value, methods []string) {
	m := r.template
	m.Title, m.Text = r.Text(doc.Get("title")), r.Text(doc.Get("text"))
	m.Unprinted = r.Strings(doc.Get("unprinted"))
	for _, v := range doc.Get("redundants").List() {
		r.readRedundant(v)
	}
	for _, v := range r.Table(doc.Get("quantities")) {
		r.readDefined(v)
	}
	for _, v := range doc.Get("require").List() {
		r.readCondition(v)
	}
	questions := r.Tables(doc.Get("questions"))
	if len(questions) > maxAsked {
		r.Fault(doc.Get("questions"), lang.M("spec.too-many", "questions", maxAsked))
	}
	for _, v := range questions {
		m.Questions = append(m.Questions, r.readQuestion(v, methods))
	}
	if len(r.Require) > 0 && r.Faults() == 0 {
		r.findFirstValues()
	}
}

func (r *reader) readQuestion(v *value, methods []string) model.Question {
	if v.Get("options") != nil {
		return r.readChoiceQuestion(v)
	}
	if isHandQuestion(v) {
		return r.readHandQuestion(v)
	}
	if r.template.Kind == model.Course {
		r.Fault(v, lang.M("choice.course_asks"))
		return model.Question{}
	}
	r.Table(v, "ask", "options", "points", "form", "unit", "method", "tolerance", "text", "work", "mark")
	q := model.Question{
		Ask: r.Strings(r.Need(v, "ask")), Points: r.worth(v.Get("points")), Text: r.Text(v.Get("text")), Work: r.height(v.Get("work")),
		Form:      model.Form(r.OneOf(v.Get("form"), string(model.Symbolic), string(model.Numeric))),
		Method:    r.method(v.Get("method"), methods),
		Tolerance: r.Percent(v.Get("tolerance")),
	}
	if ask := v.Get("ask"); ask != nil && (len(q.Ask) == 0 || len(q.Ask) > maxAsked) {
		r.Fault(ask, lang.M("spec.ask-count", maxAsked))
	}
	// Two roles may fall on the same node or element, which is then asked for once.
	var distinct []string
	for _, name := range q.Ask[:min(len(q.Ask), maxAsked)] {
		if !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	q.Ask = distinct
	if tolerance := v.Get("tolerance"); tolerance != nil && (q.Tolerance <= 0 || q.Tolerance >= 0.5) {
		r.Fault(tolerance, lang.M("spec.tolerance"))
	}
	if written := v.Get("unit"); written != nil {
		unit, err := units.Parse(r.String(written))
		q.Unit = &unit
		if err != nil {
			r.Fault(written, err)
		}
	}
	return q
}

// method reads the name of a method, which must be among those known if any are.
func (r *reader) method(v *value, known []string) string {
	if len(known) == 0 {
		return strings.ToLower(r.String(v))
	}
	return r.OneOf(v, known...)
}

func (r *reader) readGivens(section *value) {
	var names []string
	for _, key := range quantity.OscillatorKeys {
		names = append(names, key.Name)
	}
	entries := r.Table(section, append(names, "frame")...)
	if section.Is(tomlfile.Table) && len(entries) == 0 {
		r.Fault(section, lang.M("spec.empty-section", section.Key))
	}
	if frame := section.Get("frame"); frame != nil {
		r.readStorey(frame, section.Get("k"))
	}
	for _, v := range entries {
		key, known := quantity.OscillatorKey(v.Key)
		if !known {
			continue
		}
		want := units.Must(key.Unit)
		if key.Unit == "rad" {
			want = degree
		}
		n := r.formula(v, want)
		if n == nil {
			continue
		}
		if written, ok := r.writtenUnit(n); ok && key.Dim == units.Time.Pow(-1) && confusesRates(key.Unit, written) {
			r.Fault(v, lang.M("spec.wrong-rate", v.Key, key.Unit, written.Name))
		}
		fault := lang.M("spec.given-positive", v.Key)
		if key.Range == quantity.NotNegative {
			fault = lang.M("spec.given-not-negative", v.Key)
		}
		r.rule(v, fault, func(m *model.Model) bool { return key.Range.Holds(m.Eval(n)) })
		r.template.Givens = append(r.template.Givens, model.Formula{Name: v.Key, Expr: n, Dim: key.Dim})
	}
}

// writtenUnit returns the unit of a formula that is only a parameter, or a number with its unit.
func (r *reader) writtenUnit(n *algebra.Node) (units.Unit, bool) {
	if n.Op == algebra.OpMul && len(n.Args) == 2 && n.Args[0].Op == algebra.OpNum && n.Args[1].Op == algebra.OpUnit {
		n = n.Args[1]
	}
	switch n.Op {
	case algebra.OpSym:
		return r.declared[n.Name].unit, true
	case algebra.OpUnit:
		return *n.Unit, true
	}
	return pure, false
}

// confusesRates reports whether a frequency stands where an angular frequency is wanted, or the
// reverse, which would be wrong by a factor of 2π.
func confusesRates(wanted string, written units.Unit) bool {
	angular := written.PiPower != 0 || strings.Contains(written.Name, "rad")
	if wanted == "Hz" {
		return angular
	}
	return !angular && written.Name != "1/s" && written.Name != "s^-1"
}

func (r *reader) readRedundant(v *value) {
	m, name := r.template, r.String(v)
	switch force := quantity.Parse(name); {
	case force.Kind == quantity.N:
		r.find(r.elements, "spec.unknown-element", v.Spelled(force.ID))
	case force.Owner == quantity.Point && force.Role == quantity.InternalForce:
		r.find(r.points, "spec.unknown-point", v.Spelled(force.ID))
	case force.Role == quantity.Reaction:
		if node := r.node(v.Spelled(force.ID)); node >= 0 && m.SupportAt(node) == nil {
			r.Fault(v, lang.M("spec.redundant-free", name, force.ID))
		}
	default:
		r.Fault(v, lang.M("spec.redundant-form", name))
	}
	m.Redundants = append(m.Redundants, name)
}

func (r *reader) readDefined(v *value) {
	written := v
	if v.Is(tomlfile.Table) {
		r.Table(v, "formula", "text")
		written = r.Need(v, "formula")
	}
	if !isName(v.Key) {
		r.Fault(v, lang.M("spec.bad-name", v.Key))
	} else if r.isDeclared(v.Key) {
		r.Fault(v, lang.M("spec.name-taken", v.Key))
	}
	if written == nil {
		return
	}
	n, dim, _ := r.overResults(written, r.String(written))
	if n != nil {
		r.template.Defined = append(r.template.Defined, model.Formula{Name: v.Key, Expr: r.substitute(written, n), Dim: dim, Text: r.Text(v.Get("text"))})
	}
}

// overResults reads a formula of parameters and of the solver's quantities. It is nil if faulty.
func (r *reader) overResults(v *value, text string) (n *algebra.Node, dim units.Dim, bare bool) {
	// The mass of an oscillator is spelled like the metre. It is the metre in a formula that holds
	// a number, as in "u_max < 0.1 m", and the mass in one that holds none, as in "k/m".
	isMetre := r.template.Kind == model.Oscillator && strings.ContainsAny(text, "0123456789") &&
		!slices.ContainsFunc(r.template.Defined, func(d model.Formula) bool { return d.Name == "m" })
	n, err := r.parse(text, func(name string) bool {
		_, isResult := r.resultDim(name)
		return isResult && !(name == "m" && isMetre)
	})
	if err == nil {
		dim, bare, err = algebra.Dimension(n, func(name string) units.Dim {
			if r.isDeclared(name) {
				return r.dimOf(name)
			}
			dim, _ := r.resultDim(name)
			return dim
		})
	}
	if err != nil {
		r.Fault(v, err)
		return nil, dim, false
	}
	return n, dim, bare
}

// resultDim returns the dimension of a scalar result of this structure. Whether some method yields
// it is only known when the structure is solved.
func (r *reader) resultDim(text string) (dim units.Dim, ok bool) {
	m := r.template
	if i := slices.IndexFunc(m.Defined, func(d model.Formula) bool { return d.Name == text }); i >= 0 {
		return m.Defined[i].Dim, true
	}
	if m.Kind == model.Oscillator {
		key, ok := quantity.OscillatorKey(text)
		return key.Dim, ok
	}
	name := quantity.Parse(text)
	switch {
	case name.Kind == quantity.Unlisted, name.Layout != quantity.Scalar, !r.hasOwner(name):
		return dim, false
	case name.Role == quantity.Strength && m.Strength == nil && (m.Sections == nil || name.Kind == quantity.LoadMax):
		return dim, false
	case name.Kind == quantity.LoadMax:
		if !r.isDeclared(m.Strength.Load) {
			return dim, false
		}
		return r.dimOf(m.Strength.Load), true
	}
	return name.ScalarDim(), true
}

// hasOwner reports whether the structure has the nodes, elements and points that a name speaks of.
func (r *reader) hasOwner(name quantity.Name) (has bool) {
	switch name.Owner {
	case quantity.Node:
		_, has = r.nodes.index[name.ID]
	case quantity.Element:
		_, has = r.elements.index[name.ID]
	case quantity.Point:
		_, has = r.points.index[name.ID]
	case quantity.Section:
		_, has = r.sections.index[name.ID]
	case quantity.LoadState:
		has = r.hasOwner(*name.Force) && (name.Load == nil || r.hasOwner(*name.Load))
	default:
		has = true
	}
	return has
}
