package spec

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/customary"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Blueprint is one structure of a family with its questions. Only the values of its parameters
// are left to draw. It is safe for concurrent use.
type Blueprint struct {
	// Source is the blueprint as a model file, which ReadBlueprint reads back.
	Source string
	// Structure is equal for blueprints that differ only in what is said and asked.
	Structure string
	Require   []Condition

	file     string
	doc      *value
	declared map[string]*parameter
	symbols  []*parameter // those that stay symbols, in the order of the model's Params
	rules    []rule
	inlined  map[*value]*algebra.Node // the formulas that something was put into
	template *model.Model             // at its first values
	unfit    error                    // why no first values were found
}

// Values gives each parameter of a blueprint its value in SI.
type Values map[string]float64

// rule is something that the values of the parameters must respect.
type rule struct {
	at    *value
	fault lang.Msg
	holds func(m *model.Model) bool
}

// ReadBlueprint reads the Source of a blueprint. The methods are as for ReadFamily.
func ReadBlueprint(name, text string, methods ...string) (*Blueprint, error) {
	doc, err := tomlfile.Parse(name, []byte(text))
	if err != nil {
		return nil, err
	}
	faults := &tomlfile.Reader{File: name}
	faults.Format(doc, familyFormat)
	faults.Need(doc, "kind")
	if faults.Err() != nil {
		return nil, faults.Err()
	}
	return readBlueprint(faults, doc, methods)
}

func readBlueprint(faults *tomlfile.Reader, doc *value, methods []string) (*Blueprint, error) {
	r := readStructure(faults, doc)
	if r.Faults() == 0 {
		r.readExercise(doc, methods)
	}
	if r.Faults() > 0 {
		return nil, r.Err()
	}
	if !slices.ContainsFunc(r.symbols, func(p *parameter) bool { return p.unknown }) {
		r.doc = r.doc.Without("require") // only stand-ins still depend on it
	}
	r.Source = writeModel(r.doc)
	r.template.Blueprint, r.Structure = fingerprint(r.Source), structureKey(doc)
	return r.Blueprint, nil
}

func fingerprint(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:12])
}

func structureKey(doc *value) string {
	return fingerprint(tomlfile.Write(doc.Without("title", "text", "require", "redundants", "unprinted", "quantities", "roles", "questions")))
}

func writeModel(doc *value) string {
	doc = doc.Holding(slices.Clone(doc.Items))
	slices.SortStableFunc(doc.Items, func(a, b *value) int {
		return slices.Index(familyKeys, a.Key) - slices.Index(familyKeys, b.Key)
	})
	return tomlfile.Write(doc.Edit("format", func(v *value) *value { return v.Spelled(v.Text) }), "title", "text")
}

func (s *Blueprint) draws() bool {
	return slices.ContainsFunc(s.symbols, func(p *parameter) bool { return p.count > 1 })
}

// Widths returns how many values each parameter that is given one can take.
func (s *Blueprint) Widths() map[string]int {
	widths := map[string]int{}
	for _, p := range s.symbols {
		if p.count > 0 {
			widths[p.name] = p.count
		}
	}
	return widths
}

// Draw draws the values of the parameters.
func (s *Blueprint) Draw(pick Pick) Values {
	values, links := make(Values, len(s.symbols)), map[string]int{}
	for i, p := range s.symbols {
		index, linked := links[p.link]
		if !linked && p.count > 1 {
			index = pick(p.count)
		}
		if p.link != "" {
			links[p.link] = index
		}
		if p.count > 0 {
			values[p.name] = p.valueAt(index)
		} else if p.unknown {
			values[p.name] = s.template.Params[i].Value
		}
	}
	if s.shuffles() {
		values[shuffleValue] = float64(pick(shuffles))
	}
	return values
}

// Model returns the blueprint with those values, which Draw gave. The error is an Unfit where they
// make no valid structure. It does not test Require.
func (s *Blueprint) Model(values Values) (*model.Model, error) {
	m := s.with(values)
	for _, p := range m.Params {
		if math.IsNaN(p.Value) || math.IsInf(p.Value, 0) {
			return nil, Unfit{tomlfile.At(s.file, s.declared[p.Name].at.Line, lang.M("spec.not-finite", p.Name))}
		}
	}
	for _, rule := range s.rules {
		if !rule.holds(m) {
			return nil, Unfit{tomlfile.At(s.file, rule.at.Line, rule.fault)}
		}
	}
	return m, nil
}

func (s *Blueprint) with(values Values) *model.Model {
	m := *s.template
	m.Params, m.Shuffle = slices.Clone(m.Params), uint64(max(values[shuffleValue], 0))
	for i, p := range s.symbols {
		x, ok := values[p.name]
		m.Params[i].Value = x
		if !ok {
			m.Params[i].Value = math.NaN()
		}
	}
	for i, p := range s.symbols {
		if p.formula != nil {
			m.Params[i].Value = m.Eval(p.formula)
		}
	}
	return &m
}

// InFile names the blueprint's file in an error.
func (s *Blueprint) InFile(err error) error { return lang.M("spec.in-file", s.file, err) }

// AtQuestion places an error on the line of a question, given by its index.
func (s *Blueprint) AtQuestion(question int, err error) error {
	q := s.doc.Get("questions").List()[question]
	return tomlfile.At(s.file, cmp.Or(q.Get("ask"), q.Get("rubric"), q).Line, err)
}

// TOML writes a model of the blueprint as a file with fixed values, in plain syntax.
func (s *Blueprint) TOML(m *model.Model) string {
	var inline func(v *value) *value
	inline = func(v *value) *value {
		if n := s.inlined[v]; n != nil {
			return v.Spelled(n.String())
		}
		return v.Map(inline)
	}
	params := s.doc.Get("params").Map(func(v *value) *value {
		switch p := s.declared[v.Key]; {
		case !p.symbolic && !p.implied && s.doc.Get("require") == nil:
			return nil
		case !p.symbolic || p.count == 0 || p.count == 1 && !v.Is(tomlfile.Table):
			return v
		default:
			return v.Spelled(p.spell(m.Value(p.name)))
		}
	})
	doc := inline(s.doc.Without("params"))
	if params != nil {
		doc = doc.With(params)
	}
	if s.shuffles() {
		doc = doc.With(withOptionsOf(m, doc.Get("questions")))
	}
	return writeModel(doc)
}

// withValues returns a family's file with the values of --set in place of its own.
func (s *Blueprint) withValues(doc *value, set map[string]string) (*value, error) {
	params := doc.Get("params")
	for _, name := range slices.Sorted(maps.Keys(set)) {
		p, text := s.declared[name], strings.TrimSpace(set[name])
		fault := func(cause error) error { return lang.M("spec.set", name, text, cause) }
		if p == nil {
			return nil, fault(lang.M("spec.unknown-param", name, tomlfile.Hint(name, slices.Sorted(maps.Keys(s.declared)))))
		}
		if m, ok := readMeasure(text); ok && m.unit.For(p.unit.Dim).Name != m.unit.Name {
			text = customary.Weighed(text)
		}
		n, err := s.parseValue(text, name)
		if err != nil {
			return nil, fault(err)
		}
		dim, bare, err := algebra.Dimension(n, s.dimOf)
		if err != nil {
			return nil, fault(err)
		}
		if !bare && (dim != p.unit.Dim || dim == units.Dim{} && hasAngleUnit(n) != p.unit.Angle) {
			return nil, fault(lang.M("spec.wrong-dimension", name, describe(p.unit), text, describe(unitOf(n, dim))))
		}
		if number, ok := readMeasure(text); ok && bare && p.unit.Angle {
			text = number.number + " deg"
		} else if ok && bare {
			text = strings.TrimSpace(number.number + " " + units.SI(p.unit.Dim).Name)
		}
		entry := p.at.Spelled(text)
		if !p.symbolic {
			entry = constant(entry)
		}
		params = params.With(entry)
	}
	return doc.With(params), nil
}
