package spec

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/base/customary"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/expansion"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

const (
	maxParams      = 5000
	maxRangeValues = 1_000_000
)

// parameter is an entry of [params].
type parameter struct {
	name string
	at   *value
	link string
	// symbolic tells a symbol of the model from a name that is replaced before solving.
	symbolic bool

	// What is written: count texts, as a list or a range, or nothing for an unknown.
	count      int
	texts      []string
	from, step *big.Rat
	unitText   string
	unknown    bool

	unit    units.Unit
	bare    bool          // it was written without a unit
	values  []float64     // of texts
	formula *algebra.Node // what stands for it, or gives its value from other parameters
	state   settling
	implied bool // the file uses it without naming it in a formula
}

// settling is how far a parameter's definition has been followed.
type settling uint8

const (
	unsettled settling = iota
	beingSettled
	settled
)

// measure is a number with its unit, as written.
type measure struct {
	number string
	unit   units.Unit
}

var (
	measurePattern = memo.Pattern(`^([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)[\s\x{a0}\x{202f}]*([\pL°%/].*|1/\pL.*)?$`)
)

// maxNameLength bounds names and ids, which figures and tables must have room for.
const maxNameLength = 32

func isName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(first) && isWord(text, "_")
}

// isWord reports whether text is short, and made of letters and digits with any of the given
// marks after the first.
func isWord(text, marks string) bool {
	for i, r := range text {
		if !unicode.IsLetter(r) && (r < '0' || r > '9') && (i == 0 || !strings.ContainsRune(marks, r)) {
			return false
		}
	}
	return text != "" && utf8.RuneCountInString(text) <= maxNameLength
}

func readMeasure(text string) (measure, bool) {
	parts := measurePattern().FindStringSubmatch(customary.Lengths(text))
	if parts == nil {
		return measure{}, false
	}
	if strings.HasPrefix(parts[2], "/") {
		parts[2] = "1" + parts[2]
	}
	unit, err := units.Parse(parts[2])
	m := measure{parts[1], unit}
	return m, err == nil && !math.IsInf(m.value(), 0)
}

func (m measure) value() float64 {
	x, _ := strconv.ParseFloat(m.number, 64)
	return x * m.unit.Size()
}

func (m measure) node() *algebra.Node {
	x, _ := strconv.ParseFloat(m.number, 64)
	return inUnit(algebra.Float(x), m.unit)
}

func inUnit(n *algebra.Node, unit units.Unit) *algebra.Node {
	if unit.Name == "" {
		return n
	}
	return algebra.Mul(n, &algebra.Node{Op: algebra.OpUnit, Unit: &unit})
}

// declare reads the form of a parameter, but none of its formulas.
func declare(r *tomlfile.Reader, v *value) *parameter {
	p := &parameter{name: v.Key, at: v, symbolic: true}
	if !isName(v.Key) {
		r.Fault(v, lang.M("spec.bad-name", v.Key))
	}
	if v.Is(tomlfile.Array) {
		r.Fault(v, lang.M("spec.param-list", v.Key))
		return p
	}
	if !v.Is(tomlfile.Table) {
		p.count, p.texts = 1, []string{r.String(v)}
		return p
	}
	r.Table(v, "value", "from", "to", "step", "choices", "unit", "symbolic", "link")
	p.unitText, p.link = r.String(v.Get("unit")), r.String(v.Get("link"))
	var err error
	if p.unit, err = units.Parse(p.unitText); err != nil {
		r.Fault(v.Get("unit"), err)
	}
	if flag := v.Get("symbolic"); flag != nil {
		p.symbolic = r.Bool(flag)
	}
	single, choices := v.Get("value"), v.Get("choices")
	ranged := v.Get("from") != nil || v.Get("to") != nil || v.Get("step") != nil
	switch {
	case single != nil && choices != nil, ranged && (single != nil || choices != nil):
		r.Fault(v, lang.M("spec.param-forms", v.Key))
	case single != nil:
		p.count, p.texts = 1, []string{r.String(single)}
	case ranged:
		p.readRange(r)
	case choices == nil:
		p.unknown = true
		if !p.symbolic {
			r.Fault(v, lang.M("spec.unknown-constant", v.Key))
		}
	case len(choices.List()) == 0:
		r.Fault(choices, lang.M("expansion.no-choices"))
	case choices.DecimalCommas:
		r.Fault(choices, lang.M("expansion.decimal-commas"))
	default:
		p.count, p.texts = len(choices.List()), r.Strings(choices)
	}
	return p
}

func (p *parameter) readRange(r *tomlfile.Reader) {
	before := r.Faults()
	bound := func(v *value) *big.Rat {
		m, ok := readMeasure(r.String(v))
		if ok && p.unit.Name == "" {
			p.unit, p.unitText = m.unit, m.unit.Name
		}
		if v != nil && (!ok || m.unit.Name != "" && m.unit.Name != p.unit.Name) {
			r.Fault(v, lang.M("spec.range-number", v.Key))
		}
		x, _ := new(big.Rat).SetString(m.number)
		return x
	}
	from, to, step := bound(r.Need(p.at, "from")), bound(r.Need(p.at, "to")), bound(p.at.Get("step"))
	if r.Faults() > before {
		return
	}
	span := new(big.Rat).Sub(to, from)
	if step == nil {
		step = roundStep(span)
	}
	if span.Sign() < 0 || step.Sign() <= 0 {
		r.Fault(p.at, lang.M("spec.empty-range", p.name))
		return
	}
	steps, _ := span.Quo(span, step).Float64()
	if steps >= maxRangeValues {
		r.Fault(p.at, lang.M("spec.fine-range", p.name, maxRangeValues))
		return
	}
	p.count, p.from, p.step = int(steps)+1, from, step
}

// roundStep returns the largest step of 1, 2 or 5 times a power of ten that cuts a span in ten.
func roundStep(span *big.Rat) *big.Rat {
	size, _ := span.Float64()
	step := big.NewRat(1, 1)
	if size > 0 && !math.IsInf(size, 0) {
		leading, exponent, _ := strings.Cut(strconv.FormatFloat(size/10, 'e', 6, 64), "e")
		step.SetString(string("0122255555"[leading[0]-'0']) + "e" + exponent)
	}
	return step
}

// textAt returns one of the values as it would be written, without the unit of the table.
func (p *parameter) textAt(i int) string {
	if p.from == nil {
		return p.texts[i]
	}
	x := new(big.Rat).SetInt64(int64(i))
	rounded, _ := x.Add(p.from, x.Mul(x, p.step)).Float64()
	return algebra.Float(rounded).String()
}

func (p *parameter) valueAt(i int) float64 {
	if p.from == nil {
		return p.values[i]
	}
	return measure{p.textAt(i), p.unit}.value()
}

// spell writes one of the parameter's values, given in SI.
func (p *parameter) spell(x float64) string {
	if i := slices.Index(p.values, x); i >= 0 && p.unitText == "" && !p.bare {
		return p.texts[i]
	}
	rounded := sigfig.Round(x/p.unit.Size(), 15)
	return strings.TrimSpace(algebra.Float(rounded).String() + " " + p.unit.Name)
}

// constant writes a parameter that is replaced by its value before solving.
func constant(v *value) *value {
	return &value{Kind: tomlfile.Table, Key: v.Key, Line: v.Line, Items: []*value{
		v.Named("value"), {Kind: tomlfile.Bool, Key: "symbolic", Line: v.Line, Text: "false"},
	}}
}

// drawConstants draws the parameters that are part of a blueprint: those put in before solving,
// those whose choices are formulas, and those linked to anything else that the blueprint draws.
func drawConstants(d *expansion.Drawing, doc *value) *value {
	draw := func(wanted func(p *parameter) bool) func(*value) *value {
		return func(v *value) *value {
			if !v.Is(tomlfile.Table) {
				return v
			}
			p := declare(d.Reader, v)
			if p.count < 2 || !wanted(p) {
				return v
			}
			chosen := v.Spelled(p.textAt(d.Choose(v.Get("link"), p.count))).Named("value")
			fixed := v.Holding([]*value{chosen})
			if p.unitText != "" {
				fixed = fixed.With(v.Spelled(p.unitText).Named("unit"))
			}
			return fixed.With(v.Without("from", "to", "step", "choices", "link").Items...)
		}
	}
	return doc.Edit("params", func(params *value) *value {
		return params.Map(draw(func(p *parameter) bool {
			return !p.symbolic || slices.ContainsFunc(p.texts, func(text string) bool {
				_, plain := readMeasure(text)
				return !plain
			})
		})).Map(draw(func(p *parameter) bool { return d.Linked(p.at.Get("link")) }))
	})
}

// readParams reads [params] into the model. Those without a unit take the one that inferred gives.
func (r *reader) readParams(section *value) {
	entries := r.Table(section)
	if len(entries) > maxParams {
		r.Fault(section, lang.M("spec.too-many", section.Key, maxParams))
		return
	}
	links := map[string]int{}
	for _, v := range entries {
		p := declare(r.Reader, v)
		r.declared[v.Key] = p
		if count, linked := links[p.link]; linked && p.link != "" && count != p.count {
			r.Fault(v, lang.M("expansion.link-length", p.link, p.count, count))
		}
		links[p.link] = p.count
	}
	if r.Faults() > 0 {
		return
	}
	for _, v := range entries {
		p := r.declared[v.Key]
		r.settle(p)
		if p.symbolic {
			r.symbols = append(r.symbols, p)
			r.template.Params = append(r.template.Params, model.Param{Name: p.name, Unit: p.unit, Unknown: p.unknown})
		} else {
			r.template.Substituted = append(r.template.Substituted, model.Substitution{Name: p.name, Expr: p.formula, Unit: p.unit})
		}
	}
}

// settle works out a parameter's unit and values, after those of the parameters that it uses.
func (r *reader) settle(p *parameter) {
	if p.state == beingSettled {
		r.Fault(p.at, lang.M("spec.circular", p.name))
	}
	if p.state != unsettled {
		return
	}
	p.state = beingSettled
	defer func() { p.state = settled }()
	p.bare = p.unit.Name == "" && p.at.Get("unit") == nil
	for i, text := range p.texts {
		n := r.paramValue(p, text)
		if n == nil {
			return
		}
		dim, bare, err := algebra.Dimension(n, r.dimOf)
		switch unit := unitOf(n, dim); {
		case err != nil:
			r.Fault(p.at, err)
			return
		case p.unit.Name != "" && !bare && dim != p.unit.Dim:
			r.Fault(p.at, lang.M("spec.wrong-dimension", p.name, describe(p.unit), text, describe(unit)))
			return
		case p.unit.Name == "" && (!bare || r.holdsAngle(n)) && i == 0:
			p.unit, p.bare = unit, false
			if bare {
				p.unit = degree
			}
		}
		if usesSymbols(n) {
			r.derive(p, n, bare)
			return
		}
		if inferred, ok := r.inferred[p.name]; ok {
			p.unit = inferred
		}
		if bare && !r.holdsAngle(n) && !(p.unit.Angle && usesPi(n)) {
			n = inUnit(n, p.unit)
		}
		p.values = append(p.values, n.Eval(nil))
		if !p.symbolic {
			p.formula = n
		}
	}
	if inferred, ok := r.inferred[p.name]; ok {
		p.unit = inferred
	}
}

// paramValue reads one value of a parameter, and settles those that it names.
func (r *reader) paramValue(p *parameter, text string) *algebra.Node {
	before := r.Faults()
	n, err := r.parseValue(text, p.name)
	if err != nil {
		r.Fault(p.at, err)
	}
	n.EachSymbol(func(name string) { r.settle(r.declared[name]) })
	if r.Faults() > before || before > 0 && usesSymbols(n) {
		return nil
	}
	return n
}

// derive makes p a formula of other parameters. It is replaced by that formula unless the file
// says that it is symbolic.
func (r *reader) derive(p *parameter, n *algebra.Node, bare bool) {
	const maxParts = 2000
	if p.unit.Angle || bare && r.inferred[p.name].Angle {
		p.unit, n = degree, algebra.AsAngle(n, r.isAngle)
	}
	p.count, p.symbolic = 0, p.symbolic && p.at.Get("symbolic") != nil
	p.formula = n.Replace(func(name string) *algebra.Node {
		used := r.declared[name]
		if used.unit.Dim == p.unit.Dim && p.unitText == "" && used.unit.Angle == p.unit.Angle {
			p.unit = used.unit
		}
		if r.inferring && used.count > 0 {
			return nil
		}
		return used.formula
	})
	p.formula.EachSymbol(func(name string) { p.unknown = p.unknown || r.declared[name].unknown })
	if parts(p.formula) > maxParts {
		r.Fault(p.at, lang.M("spec.long-formula", p.name))
		p.formula = algebra.Int(1)
	}
}
