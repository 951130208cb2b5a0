package frametest

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// symbol matches a letter with a subscript and the mark of a state, or the moment at a support.
var symbol = regexp.MustCompile(`(\\[a-zA-Z]+|[A-Za-z])(\^\{(0|\(\d+\))\}|')?_\{(?:[^{}]|\{[^{}]*\})*\}(\^\{(0|\(\d+\)|\\mathrm\{F\})\}|')?|M\([A-Z](\^\{[-+]\})?\)`)

// evident matches what needs no definition: a sum, an integral and its constants, the deflection of a stretch,
// the labels of a vector of end forces, and what the statement gives: a length, a settlement, a temperature.
var evident = regexp.MustCompile(`^(\\sum|\\int|M_\{/|F_\{[xy]\}|C_\{\d+\}|v'?_\{\d+\}|f_|m_\{[A-Z]|L_|v_\{[A-Z]\}|\\alpha_\{T\}|T_\{[-+]y?\})`)

// reader goes through a correction, and keeps the symbols that it has been told the meaning of.
type reader struct {
	known, drawn map[string]bool
	used         []string // in the step at hand
}

// unmarked returns the symbol of a force without the mark of its state.
func unmarked(s string) string { return s[:strings.IndexByte(s, '}')+1] }

func (r *reader) learn(parts ...any) {
	for _, part := range parts {
		for _, s := range symbol.FindAllString(fmt.Sprint(lang.Word(part, lang.English)), -1) {
			r.known[s] = true
		}
	}
}

var (
	statementEnd = regexp.MustCompile(`\\quad\\Rightarrow\\quad |\\Rightarrow\\quad |,\\qquad |\]\\quad `)
	aloneInSum   = regexp.MustCompile(`^\\sum \S+ = -?(\S+) = 0$`)
)

// read takes prose, captions and the left side of an equals sign as definitions.
func (r *reader) read(item steps.Item) {
	switch item := item.(type) {
	case steps.Text:
		r.learn(item.Msg)
	case steps.Table:
		r.learn(item.Head...)
	case steps.Figure:
		r.learn(item.Caption)
		if body, ok := item.Sketch.(sketch.Body); ok {
			for _, f := range body.Forces {
				r.drawn[unmarked(string(f.Label))] = true
			}
		}
	case steps.Equation:
		r.learn(item.Note)
		for _, statement := range statementEnd.Split(string(item.Math), -1) {
			left, _, _ := strings.Cut(statement, " = ")
			if alone := aloneInSum.FindStringSubmatch(statement); alone != nil {
				left = alone[1]
			}
			if first := symbol.FindString(left); first != "" && slices.Contains([]string{"", "(x)"}, strings.TrimPrefix(strings.TrimPrefix(left, `\Delta `), first)) {
				r.known[first] = true
			}
			r.used = append(r.used, symbol.FindAllString(statement, -1)...)
		}
	}
}

// checkSymbols reads a correction as a student does: each symbol must have been defined, or be found in the
// step that uses it, and a force in a joint must have been drawn. Unless its results are all
// zero, it must end on a check or a remark.
func checkSymbols(t *testing.T, ex *engine.Exercise) {
	t.Helper()
	r := reader{known: map[string]bool{}, drawn: map[string]bool{}}
	inJoint, parts := regexp.MustCompile(`^F_\{[A-Z][xyt]`), ex.Correction()
	for _, part := range parts {
		for _, w := range part.Steps {
			r.used = nil
			r.learn(w.Title)
			for _, item := range w.Items() {
				r.read(item)
			}
			for _, s := range r.used {
				if !r.known[s] && !evident.MatchString(s) || inJoint.MatchString(s) && !r.drawn[unmarked(s)] {
					t.Errorf("%s is used but not defined under %q:\n%s", s, w.Title, written(w.Items(), lang.English))
					r.known[s], r.drawn[unmarked(s)] = true, true
				}
			}
		}
	}
	if last := parts[len(parts)-1]; !last.EndsOnALine() && slices.ContainsFunc(last.Boxes, func(b engine.Box) bool { return b.Quantity.Scalar() && b.Values.Precise(b.Quantity)[0] != 0 }) {
		t.Error("it ends on no check and no remark")
	}
}

// One or two results are asked for at a time, so that a correction shows no more than they need.
func TestEverySymbolIsDefinedBeforeItIsUsed(t *testing.T) {
	for seed := range 2 * *seeds {
		src, m, reference := random(t, seed/2, seed%2 == 1)
		source := rand.New(rand.NewPCG(uint64(seed), 5))
		for _, name := range slices.DeleteFunc(engine.Methods(m), func(name string) bool { return name == "stiffness" }) {
			names := owed(m, engine.MethodNamed(name), reference)
			beam := m.Elements[slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.Type == model.Bending })].ID
			others := []string{"M(x)." + beam, "V(x)." + beam, "diagram.M", "Mmax", names[source.IntN(len(names))], names[source.IntN(len(names))]}
			asked := slices.Compact([]string{names[source.IntN(len(names))], others[source.IntN(len(others))]})
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				ex, _, err := engine.Options{Method: name, Ask: asked, Numeric: true}.Worked(m, nil)
				if err != nil && m.Constrained() && strings.Contains(err.Error(), "rigid") {
					t.Skip("rigid parts leave the result open")
				} else if err != nil {
					t.Fatal(err)
				}
				if checkSymbols(t, ex); t.Failed() {
					t.Log(asked, "\n", src)
				}
			})
		}
	}
}
