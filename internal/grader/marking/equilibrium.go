package marking

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gusset/gusset/internal/quantity"
)

// A balance is the equilibrium of a structure under one set of loads: the real ones, or those of a
// state such as a unit load.
//
// Both the key and a student who writes an equation rightly satisfy Σ cᵢ·Fᵢ + loads = 0. So the
// errors eᵢ of the student's forces satisfy Σ cᵢ·eᵢ = 0, whatever the loads are, and whichever
// method found the key.
type balance struct {
	*statics
	state quantity.Name
	boxes []gauge // the answers that give one of its forces
	cells []gauge // the cells of the program that do
	given []int   // the forces that the state sets, such as a released redundant
	// unboxed marks the forces that no answer gives.
	unboxed []bool
}

// A gauge is a box or a cell whose value is a multiple of a force.
type gauge struct {
	at, force int
	multiple  float64
	key       float64
}

// stateOf splits a name into a load state, which is the zero Name for the real loads, and a force.
func stateOf(what quantity.Name) (state, force quantity.Name) {
	if what.Force == nil {
		return state, what
	}
	return what, *what.Force
}

func (b *balance) holds(what quantity.Name) bool {
	return what.Force == nil && b.state.Kind == nil || what.Force != nil && b.state.Kind != nil && what.IsUnder(b.state)
}

// findBalances returns one for each state in which a force is wrong.
func (in *inquest) findBalances() []*balance {
	if in.balances != nil {
		return in.balances
	}
	in.balances = []*balance{}
	var s *statics
	for box := range in.wrong.each() {
		what := in.answers[box].Quantity.What
		state, force := stateOf(what)
		if force.Role != quantity.MemberForce && force.Role != quantity.Reaction && force.Role != quantity.InternalForce ||
			slices.ContainsFunc(in.balances, func(b *balance) bool { return b.holds(what) }) {
			continue
		}
		if s == nil {
			s = newStatics(in.answers[box].Values.Model, in.parts)
		}
		in.balances = append(in.balances, in.newBalance(s, state, in.answers[box]))
	}
	return in.balances
}

func (in *inquest) newBalance(s *statics, state quantity.Name, example *earlier) *balance {
	b := &balance{statics: s, state: state, unboxed: slices.Repeat([]bool{true}, len(s.forces))}
	measure := func(what quantity.Name) (g gauge, ok bool) {
		if b.holds(what) {
			_, force := stateOf(what)
			g.force, g.multiple = s.find(force)
		}
		return g, g.multiple != 0
	}
	for box := range (in.right | in.wrong).each() {
		if g, ok := measure(in.answers[box].Quantity.What); ok {
			g.at, g.key = box, in.answers[box].key[0]
			b.boxes, b.unboxed[g.force] = append(b.boxes, g), false
		}
	}
	for at, c := range in.program.Cells {
		if c.Quantity == nil {
			continue
		}
		if g, ok := measure(c.Quantity.What); ok && b.unboxed[g.force] {
			g.at, g.key = at, in.keys[at]
			b.cells = append(b.cells, g)
		}
	}
	for _, q := range example.Values.Graph.Quantities {
		if g, ok := measure(q.What); ok && b.unboxed[g.force] && len(q.Uses()) == 0 && !isSymbolic(q.Cells[0]) {
			b.given = append(b.given, g.force)
		}
	}
	return b
}

// errorsIn returns the error of each force according to some answers, and NaN for the others.
func (in *inquest) errorsIn(b *balance, known boxSet) []float64 {
	errors := slices.Repeat([]float64{math.NaN()}, len(b.forces))
	for _, force := range b.given {
		errors[force] = 0
	}
	for _, g := range b.boxes {
		if in.right.has(g.at) && math.IsNaN(errors[g.force]) {
			errors[g.force] = 0
		} else if (known & in.wrong).has(g.at) {
			errors[g.force] = (in.answers[g.at].answer.Cells[0].Value - g.key) / g.multiple
		}
	}
	return errors
}

// solve returns the only force of an equation that is not known, with its error, and whether the
// others are all right. The force is -1 if there is none or several. Those of takenAsRight are known.
func (e equation) solve(errors []float64, takenAsRight []bool) (force int, err float64, allRight bool) {
	force, allRight = -1, true
	var own, sum float64
	for _, t := range e {
		switch x := errors[t.force]; {
		case !math.IsNaN(x):
			sum, allRight = sum+t.factor*x, allRight && x == 0
		case takenAsRight != nil && takenAsRight[t.force]:
		case force >= 0:
			return -1, 0, false
		default:
			force, own = t.force, t.factor
		}
	}
	return force, -sum / own, allRight
}

// matching returns the open boxes that give a force with that error.
func (in *inquest) matching(b *balance, known boxSet, force int, err float64) (found boxSet) {
	for _, g := range b.boxes {
		if g.force != force || !(in.wrong &^ known).has(g.at) {
			continue
		}
		want := g.key + g.multiple*err
		if math.Abs(want) < zeroShare*math.Abs(g.key) { // what is left of rounded terms that cancel
			want = 0
		}
		if in.gives(g.at, func(int) float64 { return want }) {
			found |= only(g.at)
		}
	}
	return found
}

// byEquilibrium returns the open boxes that one equation gives from the known answers. Forces that
// have no box are taken as right.
func (in *inquest) byEquilibrium(set boxSet) (found boxSet) {
	known := set | in.settled
	for _, b := range in.findBalances() {
		open := func(g gauge) bool { return (in.wrong &^ known).has(g.at) }
		if !slices.ContainsFunc(b.boxes, open) || !slices.ContainsFunc(b.boxes, func(g gauge) bool { return set.has(g.at) }) {
			continue
		}
		errors := in.errorsIn(b, known)
		for _, e := range b.equations() {
			if force, err, allRight := e.solve(errors, b.unboxed); force >= 0 && !allRight {
				found |= in.matching(b, known, force, err)
			}
		}
	}
	return found
}

// tryUnboxedForces looks for an order of work in which the forces that have no box take an error
// from one answer to the others: both reactions are wrong, say, and the joints are worked from both
// ends. The orders are too many to list, so a fixed sample of them is tried.
func (in *inquest) tryUnboxedForces(consider func(account)) {
	const (
		orders   = 150
		patience = 4 // the orders in a row that may bring nothing new, for each force with no box
		mostOpen = 4 // more answers than this that nothing else explains are not one mistake
	)
	for _, b := range in.findBalances() {
		// An equation can be solved for any of its forces, so it matters little which comes first.
		root := slices.IndexFunc(b.boxes, func(g gauge) bool { return in.unpaid.has(g.at) && !in.answers[g.at].isPlaceholder() })
		unboxed := cellSet(b.unboxed).count() - len(b.given)
		if root < 0 || unboxed == 0 || !in.couldReach(b, in.unpaid&^only(b.boxes[root].at)) {
			continue
		}
		start := in.consequences(only(b.boxes[root].at))
		if (in.unpaid &^ start).count() > mostOpen {
			continue
		}
		random := rand.New(rand.NewPCG(1, 2))
		var seen [][]float64
		for order, idle := 0, 0; order < orders && idle < patience*unboxed; order, idle = order+1, idle+1 {
			errors, boxes := in.workThrough(b, start, random)
			if slices.ContainsFunc(seen, func(other []float64) bool { return sameErrors(errors, other) }) {
				continue
			}
			seen, idle = append(seen, errors), 0
			boxes = in.goOnFrom(b, errors, boxes)
			consider(account{boxes: boxes, free: 1, against: 2 * (in.unpaid &^ boxes).count(), searched: true})
			if in.unpaid&^boxes == 0 {
				return
			}
		}
	}
}

// couldReach reports whether the forces of a balance bear on most of some boxes.
func (in *inquest) couldReach(b *balance, boxes boxSet) bool {
	in.run.Unpin()
	reach := in.reachOfCells()
	var reached boxSet
	for _, g := range b.cells {
		reached |= boxSet(reach[g.at])
	}
	for _, g := range b.boxes {
		reached |= only(g.at)
	}
	return (boxes & reached).count() > (boxes &^ reached).count()
}

func sameErrors(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) <= 1e-3*math.Abs(y) || math.IsNaN(x) && math.IsNaN(y) })
}

// workThrough finds the forces one equation at a time, in a random order. A force that has a box
// is found only by an equation that gives the answer in it.
func (in *inquest) workThrough(b *balance, set boxSet, random *rand.Rand) (errors []float64, boxes boxSet) {
	// A student seldom leaves a wrong force aside, or takes a cut where a joint will do.
	const usingWrong, usingJoint = 6, 4
	errors = in.errorsIn(b, set|in.settled)
	equations := b.equations()
	spent := make([]bool, len(equations))
	for {
		next, nextError, total := -1, 0.0, 0
		for i, e := range equations {
			if spent[i] {
				continue
			}
			force, err, allRight := e.solve(errors, nil)
			if force < 0 {
				continue
			}
			if !b.unboxed[force] {
				spent[i] = true
				if found := in.matching(b, set|in.settled, force, err); found != 0 {
					set, next, nextError = set|found, force, err
					break
				}
				continue
			}
			weight := 1
			if !allRight {
				weight *= usingWrong
			}
			if i < b.simple {
				weight *= usingJoint
			}
			total += weight
			if random.IntN(total) < weight {
				next, nextError = force, err
			}
		}
		if next < 0 {
			return errors, set
		}
		errors[next] = nextError
	}
}

// goOnFrom adds the answers that the graph gives from a whole set of forces.
func (in *inquest) goOnFrom(b *balance, errors []float64, set boxSet) boxSet {
	for set = in.withCarried(set); in.unpaid&^set != 0; {
		in.pin(set | in.settled)
		for _, g := range b.cells {
			in.run.Pin(g.at, g.key+g.multiple*errors[g.force])
		}
		found := in.byFormulas(set)
		if found == 0 {
			break
		}
		set = in.withCarried(set | found)
	}
	return set
}
