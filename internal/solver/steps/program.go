package steps

import (
	"math"
	"slices"

	"github.com/gusset/gusset/solver/algebra"
)

// Program is the part of some graphs that given results rest on, as a flat list of operations on
// floats. [Values] walks formulas and looks up names; a search that solves one variant hundreds of
// times, each with one value altered, runs this instead. Graphs of one model share their parameters.
//
// A Program is built with Cell and Formula, and closed with Seal. It is then safe for concurrent use.
type Program struct {
	// Cells are the values that a Run can alter, each after all that it rests on.
	Cells []Cell

	code    []instruction
	initial []float64 // by register: the constants
	calls   []*algebra.Node
	systems []system

	// Until Seal, these keep anything from being worked out twice.
	cells     map[cellKey]int
	formulas  map[formulaKey]Register
	results   map[instruction]Register
	constants map[float64]Register
	solved    map[*Quantity]Register
}

// Register holds the result of one operation of a Program.
type Register int32

// Cell is a parameter, or one value of a quantity.
type Cell struct {
	Param    string // empty for a quantity
	Quantity *Quantity
	Index    int
	// Register holds the value that later formulas use.
	Register Register
}

type cellKey struct {
	param    string
	quantity *Quantity
	index    int
}

type formulaKey struct {
	graph   *Graph
	formula *algebra.Node
}

type opcode uint8

const (
	opInput opcode = iota // a constant, a parameter, or an unknown that opSolve writes
	opCell                // register a, altered as the run says for cell c
	opAdd
	opMul
	opDiv
	opNeg
	opCall  // function c of registers a and b
	opSolve // system c, into the registers that follow
)

type instruction struct {
	op   opcode
	a, b Register
	c    int32
}

// system holds the registers of a square matrix, row by row, then those of a right-hand side.
type system struct {
	size   int
	inputs []Register
}

// NewProgram returns an empty Program.
func NewProgram() *Program {
	p := &Program{
		cells: map[cellKey]int{}, formulas: map[formulaKey]Register{}, results: map[instruction]Register{},
		constants: map[float64]Register{}, solved: map[*Quantity]Register{},
	}
	p.constant(0) // register 0 stands for an operand that is not used
	return p
}

// Seal frees what only building needs.
func (p *Program) Seal() {
	p.cells, p.formulas, p.results, p.constants, p.solved = nil, nil, nil, nil, nil
}

func (p *Program) emit(i instruction) Register {
	p.code, p.initial = append(p.code, i), append(p.initial, 0)
	return Register(len(p.code) - 1)
}

func (p *Program) operation(op opcode, a, b Register) Register {
	i := instruction{op: op, a: a, b: b}
	if _, done := p.results[i]; !done {
		p.results[i] = p.emit(i)
	}
	return p.results[i]
}

func (p *Program) constant(x float64) Register {
	r, done := p.constants[x]
	if !done {
		r = p.emit(instruction{})
		p.constants[x], p.initial[r] = r, x
	}
	return r
}

// Cell adds a value of a quantity of g, and returns its place in Cells.
func (p *Program) Cell(g *Graph, q *Quantity, index int) int {
	return p.cell(cellKey{quantity: q, index: index}, func() Register {
		if q.matrix == nil {
			return p.Formula(g, q.Cells[index])
		}
		if _, done := p.solved[q]; !done {
			s := system{size: len(q.Cells)}
			for _, f := range slices.Concat(q.matrix, q.Cells) {
				s.inputs = append(s.inputs, p.Formula(g, f))
			}
			p.solved[q] = p.emit(instruction{op: opSolve, c: int32(len(p.systems))})
			p.systems = append(p.systems, s)
			for range s.size {
				p.emit(instruction{})
			}
		}
		return p.solved[q] + 1 + Register(index)
	})
}

func (p *Program) cell(key cellKey, source func() Register) int {
	if _, done := p.cells[key]; !done {
		from := source()
		p.cells[key] = len(p.Cells)
		p.Cells = append(p.Cells, Cell{key.param, key.quantity, key.index, p.emit(instruction{op: opCell, a: from, c: int32(len(p.Cells))})})
	}
	return p.cells[key]
}

// Formula adds a formula of the parameters and quantities of g.
func (p *Program) Formula(g *Graph, f *algebra.Node) Register {
	switch {
	case f == nil || len(f.Args) == 0 && f.Op != algebra.OpSym:
		return p.constant(f.Eval(nil))
	case f.Op == algebra.OpSym:
		if _, isParam := g.params[f.Name]; isParam {
			cell := p.cell(cellKey{param: f.Name}, func() Register { return p.emit(instruction{}) })
			return p.Cells[cell].Register
		}
		q, index := g.resolve(f.Name)
		if q == nil {
			return p.constant(math.Inf(1))
		}
		cell := p.Cell(g, q, index)
		return p.Cells[cell].Register
	}
	key := formulaKey{g, f}
	r, done := p.formulas[key]
	if !done {
		r = p.apply(g, f)
		p.formulas[key] = r
	}
	return r
}

// operands are the symbols by which a call reads its two registers.
var operands = []*algebra.Node{algebra.Sym("a"), algebra.Sym("b")}

func (p *Program) apply(g *Graph, f *algebra.Node) Register {
	r := p.Formula(g, f.Args[0])
	call := func(args ...Register) Register {
		p.calls = append(p.calls, &algebra.Node{Op: f.Op, Name: f.Name, Args: operands[:len(args)]})
		return p.emit(instruction{op: opCall, a: args[0], b: args[len(args)-1], c: int32(len(p.calls) - 1)})
	}
	switch {
	case f.Op == algebra.OpNeg:
		return p.operation(opNeg, r, 0)
	case f.Op == algebra.OpCall && len(f.Args) == 1:
		return call(r)
	}
	for _, arg := range f.Args[1:] {
		switch next := p.Formula(g, arg); {
		case f.Op == algebra.OpAdd:
			r = p.operation(opAdd, r, next)
		case f.Op == algebra.OpMul:
			r = p.operation(opMul, r, next)
		case f.Op == algebra.OpDiv:
			r = p.operation(opDiv, r, next)
		case f.Op == algebra.OpPow && p.initial[next] == 2:
			r = p.operation(opMul, r, r)
		case f.Op == algebra.OpPow && p.initial[next] == 3:
			r = p.operation(opMul, r, p.operation(opMul, r, r))
		default:
			r = call(r, next)
		}
	}
	return r
}

// Run is a Program at work on one variant. It redoes only the operations that come after what was
// altered, and only as far as the value that is wanted. It is not safe for concurrent use.
type Run struct {
	program *Program
	values  []float64 // by register
	factors []float64 // by cell
	pins    []float64 // by cell; NaN for none
	stale   Register  // the first that is out of date
	scratch []float64
}

// Start returns a Run with nothing altered, given the value of each parameter.
func (p *Program) Start(param func(name string) float64) *Run {
	r := &Run{
		program: p, values: slices.Clone(p.initial),
		factors: slices.Repeat([]float64{1}, len(p.Cells)), pins: slices.Repeat([]float64{math.NaN()}, len(p.Cells)),
	}
	for _, c := range p.Cells {
		if c.Param != "" {
			r.values[p.code[c.Register].a] = param(c.Param)
		}
	}
	return r
}

// Scale makes a cell come out at a multiple of what its formula gives.
func (r *Run) Scale(cell int, factor float64) {
	r.factors[cell], r.stale = factor, min(r.stale, r.program.Cells[cell].Register)
}

// Pin makes later formulas use x for a cell, or again what the cell works out to if x is NaN.
func (r *Run) Pin(cell int, x float64) {
	if math.Float64bits(x) != math.Float64bits(r.pins[cell]) {
		r.pins[cell], r.stale = x, min(r.stale, r.program.Cells[cell].Register)
	}
}

// Unpin takes every pin away.
func (r *Run) Unpin() {
	for cell := range r.pins {
		r.Pin(cell, math.NaN())
	}
}

// Worked returns what a cell works out to, whether or not it is pinned.
func (r *Run) Worked(cell int) float64 {
	return r.factors[cell] * r.Value(r.program.code[r.program.Cells[cell].Register].a)
}

// Value returns that of a register.
func (r *Run) Value(wanted Register) float64 {
	const roundOff = 2e-14
	v, code := r.values, r.program.code
	at := r.stale
	for ; at <= wanted; at++ {
		switch i := code[at]; i.op {
		case opCell:
			v[at] = r.pins[i.c]
			if math.IsNaN(v[at]) {
				v[at] = v[i.a] * r.factors[i.c]
			}
		case opAdd:
			v[at] = v[i.a] + v[i.b]
			if math.Abs(v[at]) < roundOff*math.Abs(v[i.a]) {
				v[at] = 0
			}
		case opMul:
			v[at] = v[i.a] * v[i.b]
		case opDiv:
			v[at] = v[i.a] / v[i.b]
		case opNeg:
			v[at] = 0 - v[i.a]
		case opCall:
			v[at] = r.program.calls[i.c].Eval(func(name string) float64 {
				if name == operands[0].Name {
					return v[i.a]
				}
				return v[i.b]
			})
		case opSolve:
			s := r.program.systems[i.c]
			r.scratch = r.scratch[:0]
			for _, input := range s.inputs {
				r.scratch = append(r.scratch, v[input])
			}
			matrix, right := r.scratch[:s.size*s.size], r.scratch[s.size*s.size:]
			eliminate(matrix, right)
			copy(v[at+1:], right)
		}
	}
	r.stale = at
	return v[wanted]
}

// Reach takes a set of marks for each cell, as bits, and adds to it the marks of all the cells
// that it bears on. Nothing bears on a later cell by way of a pinned one.
func (r *Run) Reach(marks []uint64) {
	p := r.program
	reach := make([]uint64, len(p.code))
	for at, i := range slices.Backward(p.code) {
		switch i.op {
		case opCell:
			if math.IsNaN(r.pins[i.c]) {
				marks[i.c] |= reach[at]
			}
			reach[i.a] |= marks[i.c]
		case opSolve:
			s := p.systems[i.c]
			for _, unknown := range reach[at+1 : at+1+s.size] {
				reach[at] |= unknown
			}
			for _, input := range s.inputs {
				reach[input] |= reach[at]
			}
		default:
			reach[i.a] |= reach[at]
			reach[i.b] |= reach[at]
		}
	}
}
