package algebra

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

// The size budget.
const (
	maxTerms        = 600       // in a result
	maxWorkingTerms = 6000      // on the way to one
	maxWords        = 64        // 64-bit words in a number of a result
	maxWork         = 2_000_000 // operations on terms in one call
)

// sentinel is an error that errors.Is can recognise; it holds the key of its wording.
type sentinel string

func (s sentinel) Msg() lang.Msg { return lang.M(string(s)) }

func (s sentinel) Error() string { return s.Msg().Error() }

var (
	// ErrTooLarge says that a closed form outgrows the size budget.
	ErrTooLarge error = sentinel("exact.too_large")
	// errSingular says that a system of equations has no single solution.
	errSingular error = sentinel("exact.singular")

	errDivisionByZero error = sentinel("exact.division_by_zero")
)

// failure carries an error from deep in the arithmetic up to Field.attempt.
type failure struct{ err error }

func fail(err error) { panic(failure{err}) }

// atom is something that polynomials are written in.
type atom struct {
	node   *Node   // how it is written
	value  float64 // NaN if a symbol in it has no value
	self   poly    // the atom alone
	rank   atomRank
	square poly // the square of a radical

	function string // the function of an opaque atom or a cosine, whose sine is the next atom
	args     []Expr // its arguments
	cos, sin Expr   // of an atom that is an inverse trigonometric function
}

// condition is a sign that results rely on.
type condition struct {
	expr     Expr
	node     *Node
	negative bool // else positive or zero
}

// remembered is the result of a costly function.
type remembered struct {
	function    string
	arg, result Expr
}

// Field computes exactly with a set of symbols. It is not for concurrent use, except that
// Holds and Expr.Node only read it.
type Field struct {
	values     map[string]float64
	atoms      []atom
	radicals   atomSet // the atoms that have a square
	constants  atomSet // the radicals that are numbers
	primes     atomSet // the constants that are roots of primes
	conditions []condition
	results    []remembered
	work       int // what is left of the budget of this call
}

// NewField returns a Field in which the values, in SI, settle every sign. A symbol without
// a value is positive, and acute if it is an angle.
func NewField(values map[string]float64) *Field { return &Field{values: values} }

// attempt runs compute with a budget of work. If it fails, the Field is left as it was.
func (f *Field) attempt(work int, compute func()) (err error) {
	before := *f
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			*f, err = before, r.err
		default:
			panic(r)
		}
	}()
	f.work = work
	compute()
	return nil
}

func (f *Field) spend(work int) {
	f.work -= work
	if f.work < 0 {
		fail(ErrTooLarge)
	}
}

// addAtom adds an atom and returns its index.
func (f *Field) addAtom(a atom) int {
	i := len(f.atoms)
	if i == maxAtoms {
		fail(ErrTooLarge)
	}
	a.self, a.value = atomPoly(i), a.node.Eval(f.valueOf)
	f.atoms = append(f.atoms, a)
	if a.square != nil {
		f.radicals |= only(i)
		if under := a.square.atoms(); under&^f.constants == 0 {
			f.constants |= only(i)
			if under == 0 {
				f.primes |= only(i)
			}
		}
	}
	f.atoms[i].rank = f.rank(i)
	return i
}

func (f *Field) atom(i int) Expr { return f.polynomial(f.atoms[i].self) }

func (f *Field) valueOf(symbol string) float64 {
	if v, ok := f.values[symbol]; ok {
		return v
	}
	return math.NaN()
}

func (f *Field) symbol(n *Node) Expr {
	for i := range f.atoms {
		if known := f.atoms[i].node; known.Name == n.Name && known.Op == OpSym {
			return f.atom(i)
		}
	}
	return f.atom(f.addAtom(atom{node: n}))
}

// findCall returns the index of the atom that is this call, or -1.
func (f *Field) findCall(function string, args ...Expr) int {
	for i := range f.atoms {
		if a := &f.atoms[i]; a.function == function && slices.EqualFunc(a.args, args, Expr.equal) {
			return i
		}
	}
	return -1
}

// opaque returns the index of an atom for a call that cannot be simplified.
func (f *Field) opaque(function string, args ...Expr) int {
	if i := f.findCall(function, args...); i >= 0 {
		return i
	}
	node := Call(function)
	if function == "^" {
		node = &Node{Op: OpPow}
	}
	for _, arg := range args {
		node.Args = append(node.Args, arg.Node())
	}
	return f.addAtom(atom{node: node, function: function, args: args})
}

func (f *Field) pi() Expr { return f.atom(f.opaque("pi")) }

// remember returns compute(arg), computing it only once.
func (f *Field) remember(function string, arg Expr, compute func(Expr) Expr) Expr {
	for i := range f.results {
		if r := &f.results[i]; r.function == function && r.arg.equal(arg) {
			return r.result
		}
	}
	result := compute(arg)
	f.results = append(f.results, remembered{function, arg, result})
	return result
}

// expanded writes p term by term, for evaluation.
func (f *Field) expanded(p poly) *Node {
	terms := make([]*Node, len(p))
	for k, t := range p {
		factors := []*Node{t.coef.node()}
		for i := range t.mono.atoms().all() {
			factors = append(factors, Pow(f.atoms[i].node, t.mono.power(i)))
		}
		terms[k] = Mul(factors...)
	}
	return Add(terms...)
}

// unsimplified writes e as it is stored.
func (f *Field) unsimplified(e Expr) *Node {
	return Div(f.expanded(e.num), Mul(e.div.node(), f.expanded(e.den)))
}

// approximate returns the value of e at the values of the Field.
func (f *Field) approximate(e Expr) float64 {
	if e.IsZero() {
		return 0
	}
	return f.unsimplified(e).Eval(f.valueOf)
}

// negative reports whether e is negative at the values of the Field, and records that
// results now rely on it.
func (f *Field) negative(e Expr) bool {
	if p, _, ok := e.fraction(); ok {
		return p.sign() < 0
	}
	for _, c := range f.conditions {
		if c.expr.equal(e) {
			return c.negative
		}
	}
	node := f.unsimplified(e)
	value := node.Eval(f.valueOf)
	if math.IsNaN(value) { // a value is missing, or a conjugate vanishes at these values
		node = e.Node()
		value = node.Eval(f.valueOf)
		if math.IsNaN(value) {
			value = f.evidentSign(e.num) * f.evidentSign(e.den)
		}
	}
	if math.IsNaN(value) {
		fail(lang.M("exact.sign", node.String()))
	}
	if e.atoms()&^f.constants != 0 {
		f.conditions = append(f.conditions, condition{e, node, value < 0})
	}
	return value < 0
}

// evidentSign returns the sign that all the terms of p share, or NaN. An atom without a
// value is positive.
func (f *Field) evidentSign(p poly) float64 {
	shared := 0.0
	for _, t := range p {
		sign := float64(t.coef.sign())
		for i := range t.mono.atoms().all() {
			if f.atoms[i].value < 0 && t.mono.power(i)%2 != 0 {
				sign = -sign
			}
		}
		if shared == -sign {
			return math.NaN()
		}
		shared = sign
	}
	return shared
}

func (f *Field) abs(e Expr) Expr {
	if f.negative(e) {
		return e.neg()
	}
	return e
}

// Holds reports whether every sign that results have relied on so far is the same at these
// other values, so that the results are valid there too.
func (f *Field) Holds(value func(name string) float64) bool {
	for _, c := range f.conditions {
		if v := c.node.Eval(value); math.IsNaN(v) || v < 0 != c.negative {
			return false
		}
	}
	return true
}
