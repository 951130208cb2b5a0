package steps

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// Graph is a solution by one method. Once built, it is safe for concurrent use.
type Graph struct {
	// Model is the variant that the graph was built on. Its formulas hold for every variant
	// of the blueprint, but not its values: Explain must take those from Values.Model.
	Model  *model.Model
	Method *Method
	// Numeric turns closed forms off.
	Numeric bool

	Quantities []*Quantity
	Steps      []*Step
	// Variables are symbols besides the parameters, such as the x of a shape function.
	// Values.Params gives their values.
	Variables []model.Param
	// Redundants names the forces that the method releases, in the order of their numbers.
	Redundants []string

	// Unknowns is how many the method solves for, if its own are Declared.
	Unknowns int
	// Assumed says what the solution takes for granted, which a sheet must then state.
	Assumed []lang.Msg

	standIns  []*algebra.Node // the value of each of Variables, as a formula of the parameters
	byName    map[string]*Quantity
	params    map[string]int
	places    map[string]place // of the parameters, and of the cells that formulas name
	mistakes  []string
	guards    []guard
	decisions []decision
	nominal   *Values
	closed    closedForms
	printing  data
}

// place is where the value of a symbol is: in a cell of a quantity, or else among the parameters.
type place struct {
	quantity *Quantity
	index    int
}

// guard is a sign that the graph's structure relies on.
type guard struct {
	formula  *algebra.Node
	sign     int
	compares bool // see Comparing
}

func (c guard) holds(v *Values) bool { return sign(v.Eval(c.formula)) == c.sign }

// Step is a part of the correction.
//
// A step is printed when one of its Yields is needed for a question, and After is then needed
// too. One that yields nothing is printed as soon as all of After have been or, if Closing,
// at the end. Steps print in the order in which they were added, and neighbours with the same
// Title share one heading.
type Step struct {
	Title   lang.Msg
	Yields  []*Quantity
	After   []*Quantity
	Closing bool
	// Shortcut marks a step that finds its Yields from After alone, and not as their formulas do.
	Shortcut bool
	// Optional marks a step, such as a check, that has nothing to say of some variants, and is then left out.
	Optional bool
	// Instead marks a remark that is left out where that step, a better one, is printed.
	Instead *Step
	// Weight is the step's share of the marks, 1 being an ordinary line of calculation.
	Weight float64
	// Explain writes the step out for one variant. If it is nil, each of Yields is derived.
	Explain func(v *Values) []Item
}

// New returns an empty graph for m.
func New(m *model.Model, method *Method) *Graph {
	g := &Graph{Model: m, Method: method, byName: map[string]*Quantity{}, params: make(map[string]int, len(m.Params)), places: map[string]place{}}
	for i, p := range m.Params {
		g.params[p.Name], g.places[p.Name] = i, place{index: i}
	}
	g.nominal = g.Evaluate(m)
	return g
}

// Variable declares a symbol that the model does not. Its value in each variant is that of a
// formula of the parameters.
func (g *Graph) Variable(p model.Param, value *algebra.Node) {
	if _, declared := g.params[p.Name]; !declared {
		g.params[p.Name] = len(g.Model.Params) + len(g.Variables)
		g.places[p.Name] = place{index: g.params[p.Name]}
		g.Variables, g.standIns = append(g.Variables, p), append(g.standIns, value)
		g.nominal.params = append(g.nominal.params, g.Model.Eval(value))
	}
}

// Add puts a quantity in the graph. It panics if the name is taken or a formula names
// something unknown, which is a bug in the method.
//
// A parameter may have the name of a quantity (F, K, U, m). In formulas the name then means
// the parameter, and the quantity's Ref is spelled differently.
func (g *Graph) Add(q Quantity) *Quantity {
	if g.byName[q.Name] != nil {
		panic("steps: two quantities are named " + q.Name)
	}
	q.index = len(g.Quantities)
	_, q.shadowed = g.params[q.Name]
	if q.What.Kind == nil {
		q.What = quantity.Unlisted.Of(q.Name)
		if !q.Hidden {
			q.What = quantity.Parse(q.Name)
		}
	}
	q = q.In(g.Model.Kind)
	if _, height := g.params["h"]; height && q.What.Kind == quantity.Degree {
		q.Symbol = `h_{s}`
	}
	note := func(name string) {
		if _, isParam := g.params[name]; isParam {
			return
		}
		used, cell := g.resolve(name)
		if used == nil {
			panic(fmt.Sprintf("steps: %s uses the unknown %s", q.Name, name))
		}
		g.places[name] = (place{used, cell})
		if !slices.Contains(q.uses, used) {
			q.uses = append(q.uses, used)
		}
	}
	for _, cells := range [][]*algebra.Node{q.matrix, q.Cells} {
		for _, cell := range cells {
			cell.EachSymbol(note)
		}
	}
	for _, s := range q.Slips {
		if !slices.Contains(g.mistakes, s.Mistake) {
			g.mistakes = append(g.mistakes, s.Mistake)
		}
	}
	g.Quantities = append(g.Quantities, &q)
	g.byName[q.Name] = &q
	g.nominal.slots = append(g.nominal.slots, 0)
	return &q
}

// Solve adds q as the vector x for which matrix·x = right, matrix being given row by row.
func (g *Graph) Solve(q Quantity, matrix, right []*algebra.Node) *Quantity {
	q.Rows, q.Cells, q.matrix = len(right), right, matrix
	return g.Add(q)
}

// Step adds a step to the correction.
func (g *Graph) Step(s Step) *Step {
	g.Steps = append(g.Steps, &s)
	return &s
}

// Abscissa returns the symbol that a correction writes a distance along a member with: x, unless
// a parameter has that name.
func (g *Graph) Abscissa() *algebra.Node { return algebra.Sym(g.Model.Abscissa()) }

// Get returns the quantity of that name, or nil.
func (g *Graph) Get(name string) *Quantity { return g.byName[name] }

// Find is Get, for a name as a value.
func (g *Graph) Find(name quantity.Name) *Quantity { return g.byName[name.String()] }

// resolve finds the cell that a symbol stands for.
func (g *Graph) resolve(symbol string) (q *Quantity, cell int) {
	if open := strings.LastIndexByte(symbol, '['); open > 0 && symbol[len(symbol)-1] == ']' {
		if cell, err := strconv.Atoi(symbol[open+1 : len(symbol)-1]); err == nil && g.byName[symbol[:open]] != nil {
			return g.byName[symbol[:open]], cell
		}
	}
	return g.byName[symbol], 0
}

// Nominal returns the value of a formula for the variant that the graph is being built on.
// It is for the words of an error. A choice that shapes the graph goes through Sign or Decide.
func (g *Graph) Nominal(formula *algebra.Node) float64 { return g.nominal.Eval(formula) }

// Sign returns the sign of a formula (-1, 0 or 1) while the graph is being built, and
// records that the graph serves only the variants that give the same.
func (g *Graph) Sign(formula *algebra.Node) int {
	s := sign(g.Nominal(formula))
	if formula != nil && formula.Op != algebra.OpNum {
		g.guards = append(g.guards, guard{formula: formula, sign: s})
	}
	return s
}

func sign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// Holds reports whether the signs that the graph was built on are also those of v.
func (g *Graph) Holds(v *Values) bool {
	return !slices.ContainsFunc(g.guards, func(c guard) bool { return !c.holds(v) })
}

// Mistakes returns the Mistake of every Slip in the graph, once each.
func (g *Graph) Mistakes() []string { return g.mistakes }

// Needs returns the given quantities and all that they rest on, in the graph's order.
func (g *Graph) Needs(asked ...*Quantity) []*Quantity {
	needed := make([]bool, len(g.Quantities))
	for _, q := range asked {
		needed[q.index] = true
	}
	var list []*Quantity
	for _, q := range slices.Backward(g.Quantities) {
		if needed[q.index] {
			list = append(list, q)
			for _, used := range q.uses {
				needed[used.index] = true
			}
		}
	}
	slices.Reverse(list)
	return list
}
