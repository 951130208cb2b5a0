package answertext

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var greek = map[string]string{
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η", "theta": "θ",
	"kappa": "k", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ",
	"phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ",
	"Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}

// otherSpellings are the ways in which students write a name, besides its Greek letter.
var otherSpellings = map[string]string{
	"dT": "ΔT DeltaT δT", "alpha": "alfa", "beta": "bêta béta", "theta": "teta téta thêta théta", "omega": "oméga", "zeta": "dzeta zêta",
}

// functionNames maps what students write to what the parser reads.
var functionNames = map[string]string{
	"sqrt": "sqrt", "racine": "sqrt", "rac": "sqrt", "root": "sqrt", "abs": "abs", "exp": "exp", "ln": "ln", "max": "max", "min": "min",
	"sin": "sin", "sinus": "sin", "cos": "cos", "cosinus": "cos", "tan": "tan", "tg": "tan", "tangente": "tan",
	"sind": "sin", "cosd": "cos", "tand": "tan", "sec": "sec", "csc": "csc", "cosec": "csc",
	"cot": "cot", "cotg": "cot", "cotan": "cot", "asin": "asin", "acos": "acos", "atan": "atan", "atan2": "atan2",
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctg": "atan", "pi": "pi", "π": "pi",
}

// Symbols is the vocabulary of an exercise. It is safe for concurrent use.
type Symbols struct {
	names     []string
	standing  []string        // see Stands
	noUnits   map[string]bool // the names and functions that no reading takes for a unit
	dims      map[string]units.Dim
	terms     [256][]term // by the first byte of the spelling in lower case, the longest first
	clash     bool        // some name is also that of a unit
	tonnes    bool        // the data are in tonnes-force, so that T is one too
	customary bool        // some are in US customary units
}

// A term is one spelling of a symbol, or else of a function or sign.
type term struct {
	spelling string
	symbol   *algebra.Node
	plain    string
}

// NewSymbols returns the vocabulary of the given parameters, whose values it does not keep, and
// of the names that were replaced before solving, which are read as what replaced them.
func NewSymbols(params []model.Param, substituted []model.Substitution) *Symbols {
	s := &Symbols{dims: map[string]units.Dim{}}
	for _, p := range params {
		s.declare(p.Name, p.Unit, algebra.Sym(p.Name))
		if Stands(p) {
			s.standing = append(s.standing, p.Name)
		}
	}
	for _, p := range substituted {
		s.declare(p.Name, p.Unit, p.Expr)
	}
	for spelling, plain := range functionNames {
		// In "asin" the a is a symbol wherever the exercise has one.
		if !s.declares(spelling) && !(s.declares("a") && spelling == "a"+plain[1:] && isTrig(plain[1:])) {
			s.add(term{spelling: spelling, plain: plain})
		}
	}
	if !s.declares("x") && !s.declares("X") {
		s.add(term{spelling: "x", plain: "·"})
	}
	s.noUnits = map[string]bool{}
	for _, word := range slices.AppendSeq(slices.Clone(s.names), maps.Keys(functionNames)) {
		_, asTyped := units.Parse(word)
		_, lowered := units.Parse(strings.ToLower(word))
		s.noUnits[word] = asTyped != nil && lowered != nil && recased[strings.ToLower(word)] == ""
	}
	for _, terms := range s.terms {
		slices.SortStableFunc(terms, func(a, b term) int {
			return cmp.Or(len(b.spelling)-len(a.spelling), strings.Compare(a.spelling, b.spelling))
		})
	}
	return s
}

func (s *Symbols) declare(name string, unit units.Unit, meaning *algebra.Node) {
	s.names, s.dims[name] = append(s.names, name), unit.Dim
	_, err := units.Parse(name)
	s.clash = s.clash || err == nil && name != "k"
	s.tonnes = s.tonnes || strings.HasPrefix(unit.Name, "tf")
	s.customary = s.customary || customaryUnit().MatchString(unit.Name)
	name = strings.ReplaceAll(clean(name), "_", "")
	spellings := append([]string{name}, strings.Fields(otherSpellings[name])...)
	for spelled, letter := range greek {
		if rest, ok := strings.CutPrefix(name, spelled); ok {
			spellings = append(spellings, letter+rest)
		} else if rest, ok := strings.CutPrefix(name, letter); ok && letter != "k" {
			spellings = append(spellings, spelled+rest)
		}
	}
	for _, spelling := range spellings {
		s.add(term{spelling: spelling, symbol: meaning})
	}
}

var customaryUnit = memo.Pattern(`^(?:kip|lb|ft|in|[kp](?:si|sf|lf))`)

func isTrig(name string) bool { return name == "sin" || name == "cos" || name == "tan" }

func (s *Symbols) add(t term) {
	if t.spelling != "" {
		s.terms[initial(t.spelling)] = append(s.terms[initial(t.spelling)], t)
	}
}

func initial(text string) byte {
	return byte(unicode.ToLower(firstRune(text)))
}

func (s *Symbols) declares(name string) bool {
	_, ok := s.dims[name]
	return ok
}

// hasI reports whether some name holds a capital I, which many typefaces draw as they do an l.
func (s *Symbols) hasI() bool {
	return slices.ContainsFunc(s.names, func(name string) bool { return strings.Contains(name, "I") })
}

func (s *Symbols) mayBeUnit(word string) bool { return !s.noUnits[word] }

func (s *Symbols) dim(name string) units.Dim { return s.dims[name] }

// A piece is a term found in a text.
type piece struct {
	*term
	end int
}

// split cuts the letters at text[start:] into terms, in any case if folded.
func (s *Symbols) split(text string, start int, folded bool) (pieces []piece, ok bool) {
	steps := 200 // no real word needs as many
	var from func(i int) bool
	from = func(i int) bool {
		if i > start && lettersEnd(text, i) == i {
			return !strings.HasPrefix(text[i:], "_")
		}
		terms := s.terms[initial(text[i:])]
		for pass := 0; pass == 0 || pass == 1 && folded; pass++ {
			for k := range terms {
				end := match(text, i, terms[k].spelling, pass == 1)
				if end < 0 || steps == 0 {
					continue
				}
				steps--
				pieces = append(pieces, piece{&terms[k], end})
				if from(end) {
					return true
				}
				pieces = pieces[:len(pieces)-1]
			}
		}
		return false
	}
	ok = from(start)
	return pieces, ok
}

// match returns where a spelling that starts at text[i] ends, or -1. Underscores do not count.
func match(text string, i int, spelling string, folded bool) int {
	for n, want := range spelling {
		if n > 0 && strings.HasPrefix(text[i:], "_") {
			i++
		}
		c, size := utf8.DecodeRuneInString(text[i:])
		if c != want && !(folded && unicode.ToLower(c) == unicode.ToLower(want)) {
			return -1
		}
		i += size
	}
	return i
}

// twin returns the symbol that differs from that of t only by its case, as A does from a.
func (s *Symbols) twin(t *term) *algebra.Node {
	for _, other := range s.terms[initial(t.spelling)] {
		if other.symbol != nil && other.symbol != t.symbol && strings.EqualFold(other.spelling, t.spelling) {
			return other.symbol
		}
	}
	return nil
}
