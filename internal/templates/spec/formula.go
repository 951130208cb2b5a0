package spec

import (
	"errors"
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

// What the values of a model measure.
var (
	pure             = units.Unit{}
	degree           = units.Must("deg")
	length           = units.SI(units.Length)
	area             = units.SI(units.Length.Pow(2))
	inertia          = units.SI(units.Length.Pow(4))
	force            = units.SI(units.Force)
	moment           = units.SI(units.Moment)
	rigidity         = units.SI(units.Moment.Mul(units.Length))
	perLength        = units.SI(units.Stiffness)
	stress           = units.SI(units.Stress)
	temperature      = units.SI(units.Dim{Temperature: 1})
	thermalExpansion = units.SI(units.Dim{Temperature: -1})
)

// describe words what a unit measures.
func describe(u units.Unit) lang.Msg {
	switch {
	case u.Dim != units.Dim{}:
		return lang.M("spec.measured-in", u.Dim.String())
	case u.Angle:
		return lang.M("spec.an-angle")
	}
	return lang.M("spec.a-number")
}

// anyPart reports whether n or anything inside it passes a test, looking inside a function
// call only if into says so.
func anyPart(n *algebra.Node, into bool, test func(*algebra.Node) bool) bool {
	return n != nil && (test(n) || (into || n.Op != algebra.OpCall || n.Name == "abs") &&
		slices.ContainsFunc(n.Args, func(arg *algebra.Node) bool { return anyPart(arg, into, test) }))
}

func usesSymbols(n *algebra.Node) bool {
	return anyPart(n, true, func(part *algebra.Node) bool { return part.Op == algebra.OpSym })
}

func usesPi(n *algebra.Node) bool {
	return anyPart(n, false, func(part *algebra.Node) bool { return part.Op == algebra.OpCall && part.Name == "pi" })
}

func hasAngleUnit(n *algebra.Node) bool {
	return anyPart(n, false, func(part *algebra.Node) bool { return part.Op == algebra.OpUnit && part.Unit.Angle })
}

func parts(n *algebra.Node) (count int) {
	anyPart(n, true, func(*algebra.Node) bool { count++; return count > 1<<16 })
	return count
}

// unitOf returns the unit that a formula of that dimension is written in, or else the SI one.
func unitOf(n *algebra.Node, dim units.Dim) units.Unit {
	unit := units.SI(dim)
	anyPart(n, dim != units.Dim{}, func(part *algebra.Node) bool {
		found := part.Op == algebra.OpUnit && part.Unit.Dim == dim
		if found {
			unit = *part.Unit
		}
		return found
	})
	return unit
}

// holdsAngle reports whether a formula with no dimension is an angle.
func (s *Blueprint) holdsAngle(n *algebra.Node) bool {
	return anyPart(n, false, func(part *algebra.Node) bool {
		switch part.Op {
		case algebra.OpUnit:
			return part.Unit.Angle
		case algebra.OpSym:
			return s.declared[part.Name] != nil && s.declared[part.Name].unit.Angle
		}
		return part.Op == algebra.OpCall && slices.Contains([]string{"asin", "acos", "atan", "atan2"}, part.Name)
	})
}

func (s *Blueprint) isDeclared(name string) bool { return s.declared[name] != nil }

func (s *Blueprint) dimOf(name string) units.Dim { return s.declared[name].unit.Dim }

// isAngle is the test that algebra.AsAngle wants.
func (s *Blueprint) isAngle(name string) bool {
	return s.declared[name].unit.Angle || s.dimOf(name) != units.Dim{}
}

// parse reads a formula over the parameters and the other symbols that also accepts.
func (s *Blueprint) parse(text string, also func(name string) bool) (*algebra.Node, error) {
	n, err := algebra.Parse(customary.Lengths(text), func(name string) bool { return s.isDeclared(name) || also != nil && also(name) })
	var unknown *algebra.UnknownSymbolError
	if err == nil && !strings.ContainsAny(text, "0123456789") {
		// A unit with no number, as in fy = "-N", is a symbol that nobody declared.
		anyPart(n, false, func(part *algebra.Node) bool {
			if part.Op == algebra.OpUnit && !part.Unit.Angle {
				err = &algebra.UnknownSymbolError{Name: part.Unit.Name}
			}
			return err != nil
		})
	}
	if errors.As(err, &unknown) {
		hint := tomlfile.Hint(unknown.Name, slices.Sorted(maps.Keys(s.declared)))
		return nil, lang.M("spec.unknown-symbol", unknown.Name, text, hint)
	} else if err != nil {
		return nil, lang.M("spec.in-formula", text, err)
	}
	return n, nil
}

// parseValue reads the value of a parameter. Here "2 m" is a length even where m is a mass,
// and so with the few other units that mechanics also uses as symbols.
func (s *Blueprint) parseValue(text, name string) (*algebra.Node, error) {
	if m, ok := readMeasure(text); ok {
		word := strings.TrimSpace(strings.TrimPrefix(text, m.number))
		if !s.isDeclared(word) || slices.Contains([]string{name, "m", "s", "t", "N", "K"}, word) {
			return m.node(), nil
		}
	}
	return s.parse(text, nil)
}

// substitute replaces the parameters that are not symbols of the model.
func (r *reader) substitute(v *value, n *algebra.Node) *algebra.Node {
	replaced := n.Replace(func(name string) *algebra.Node {
		if p := r.declared[name]; p != nil && !p.symbolic && (!r.inferring || p.count == 0) {
			return p.formula
		}
		return nil
	})
	if replaced != n && v != nil {
		r.inlined[v] = replaced
	}
	return replaced
}

// formula reads a value that measures the same as want. It is nil if v is absent or faulty.
func (r *reader) formula(v *value, want units.Unit) *algebra.Node {
	before := r.Faults()
	text := r.String(v)
	if v == nil || r.Faults() > before {
		return nil
	}
	n, err := r.parse(text, nil)
	if weights := customary.Weighed(text); weights != text && !r.isDeclared("lb") && (err != nil || r.measures(v.Key, text, n, want) != nil) {
		text = weights
		n, err = r.parse(text, nil)
	}
	if err == nil && r.inferring {
		r.uses = append(r.uses, use{r.substitute(nil, n), want})
		return n
	}
	if err == nil {
		err = r.measures(v.Key, text, n, want)
	}
	if m, ok := readMeasure(text); err != nil && ok && m.unit.Dim == want.Dim && m.unit.Angle == want.Angle {
		n, err = m.node(), nil // its unit is also the name of a parameter, which cannot be meant
	}
	if err != nil {
		r.Fault(v, err)
		return nil
	}
	if want.Angle {
		n = algebra.AsAngle(n, r.isAngle)
	}
	n = r.substitute(v, n)
	if n.Op != algebra.OpNum && n.Op != algebra.OpSym {
		r.rule(v, lang.M("spec.not-finite", text), func(m *model.Model) bool { return math.Abs(m.Eval(n)) < 1e100 })
	}
	return n
}

// measures checks the dimension of a formula.
func (r *reader) measures(key, text string, n *algebra.Node, want units.Unit) error {
	dim, bare, err := algebra.Dimension(n, r.dimOf)
	if err != nil {
		return lang.M("spec.in-formula", text, err)
	}
	found := units.SI(dim)
	found.Angle = dim == units.Dim{} && r.holdsAngle(n)
	if dim == want.Dim || bare && !found.Angle {
		return nil
	}
	var what any = key
	if r.subject.Key != "" && !slices.Contains(ownKeys, key) {
		what = r.subject
	}
	return lang.M("spec.wrong-dimension", what, describe(want), text, describe(found))
}

// ownKeys are the keys that say by themselves what a value is; under any other, the subject does.
var ownKeys = slices.Concat(elementKeys, supportKeys, nodalKeys, memberKeys, []string{"top", "bottom"})

// positive reads a formula whose value must be above zero.
func (r *reader) positive(v *value, want units.Unit, fault lang.Msg) *algebra.Node {
	n := r.formula(v, want)
	if n != nil {
		r.rule(v, fault, func(m *model.Model) bool { return m.Eval(n) > 0 })
	}
	return n
}

func (r *reader) rule(at *value, fault lang.Msg, holds func(m *model.Model) bool) {
	r.rules = append(r.rules, rule{at, fault, holds})
}
