package crosscheck

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// The energy methods work on a truss whose redundants are released. Here every bar, spring and
// restraint is a link: a mode, rigid or not. The equilibrium of the nodes is Bᵀf = loads, f being
// the forces in the links. With one more row for each redundant, which sets its force, the system
// is square, and one LU factorisation gives every load state. The methods go joint by joint instead.

// link is a member or a restraint of a truss. A restraint's force is the opposite of its reaction.
type link struct {
	mode
	node  *node  // of a restraint
	along vector // the direction of a restraint
	// offset is what the tension at a bar's first node has more than its mean, which is the mode's force.
	offset float64
}

// links returns those of the members, in their order, then of the supports, with their true forces.
func (s *structure) links() (links []link) {
	for i := range s.members {
		e := &s.members[i]
		links = append(links, link{mode: e.modes[0], offset: e.equivalent[0].axial})
		if e.modes[0].rigid {
			links[i].stiffness = math.Inf(1)
		}
	}
	for i := range s.nodes {
		n := &s.nodes[i]
		var imposed, rigidPart vector // of the reaction
		var held []vector
		for direction, d := range n.dofs[:aboutZ] {
			if d == absent {
				continue
			}
			var axis vector
			axis[direction], imposed[direction], rigidPart[direction] = 1, s.dofs[d].imposed, s.reactions[d]
			for _, spring := range s.modes[s.firstRestraint:] {
				if spring.dofs[0] == d {
					links = append(links, link{mode: spring, node: n, along: axis})
					rigidPart[direction] += spring.force
				}
			}
			if s.dofs[d].share == 0 {
				held = append(held, axis)
			}
		}
		if n.slides() && s.model.Kind == model.Truss {
			held = []vector{{-n.sin, n.cos}}
		}
		for _, along := range held {
			restraint := mode{stiffness: math.Inf(1), rigid: true, rest: dot(along, imposed), force: -dot(along, rigidPart)}
			for direction, share := range along {
				restraint.add(n.dofs[direction], share)
			}
			links = append(links, link{mode: restraint, node: n, along: along})
		}
	}
	return links
}

// vector has a component for each translation.
type vector [aboutZ]float64

func dot(a, b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// direction returns that in which a translation or a force of a node is positive.
func (n *node) direction(kind *quantity.Kind) vector {
	switch kind {
	case quantity.Ux, quantity.Rx, quantity.RigidX, quantity.SpringX:
		return vector{1, 0}
	case quantity.Uy, quantity.Ry, quantity.RigidY, quantity.SpringY:
		return vector{0, 1}
	case quantity.Uz, quantity.ReactionZ:
		return vector{0, 0, 1}
	case quantity.Ut:
		return vector{n.cos, n.sin}
	case quantity.Rn, quantity.RigidN:
		return vector{-n.sin, n.cos}
	}
	return vector{}
}

// namedForce is a link's force as a name means it: sign times that of the mode, plus its offset.
type namedForce struct {
	link int
	sign float64
}

// released is a truss without the redundants that a method has chosen.
type released struct {
	*structure
	links      []link
	redundants []namedForce
	factors    blas64.General // of the equilibrium, by LU
	pivots     []int
	solvable   bool // it is determinate and stands
}

// truss returns the released structure, or nil if the model is not made of bars and springs.
func (s subject) truss() *released {
	if s.checker.released != nil {
		return s.checker.released
	}
	notLink := func(e model.Element) bool { return e.Type != model.Bar && e.Type != model.Spring }
	if !s.model.Kind.IsTruss() && s.model.Kind != model.Axial || slices.ContainsFunc(s.model.Elements, notLink) {
		return nil
	}
	r := &released{structure: s.structure, links: s.links()}
	for _, name := range s.checker.solution.Redundants {
		force, ok := r.named(quantity.Parse(name))
		if !ok {
			return nil
		}
		r.redundants = append(r.redundants, force)
	}
	r.factor()
	s.checker.released = r
	return r
}

func (r *released) factor() {
	size := len(r.links)
	if size != len(r.dofs)+len(r.redundants) {
		return
	}
	r.factors, r.pivots = blas64.General{Rows: size, Cols: size, Stride: size, Data: make([]float64, size*size)}, make([]int, size)
	for column, l := range r.links {
		for i, d := range l.dofs[:l.n] {
			r.factors.Data[d*size+column] = l.weights[i]
		}
	}
	for j, x := range r.redundants {
		r.factors.Data[(len(r.dofs)+j)*size+x.link] = x.sign
	}
	r.solvable = lapack64.Getrf(r.factors, r.pivots)
}

// named finds the link of an axial force, a reaction or a part of one.
func (r *released) named(name quantity.Name) (force namedForce, ok bool) {
	if name.Kind == quantity.N {
		i, exists := r.memberNamed[name.ID]
		return namedForce{i, 1}, exists
	}
	i, exists := r.nodeNamed[name.ID]
	if !exists {
		return force, false
	}
	elastic := name.Kind == quantity.SpringX || name.Kind == quantity.SpringY
	// A node's rigid restraints come after its springs, and so prevail.
	for at, l := range r.links {
		cos := dot(l.along, r.nodes[i].direction(name.Kind))
		if l.node == &r.nodes[i] && math.Abs(cos) > 1-1e-12 && !(elastic && l.rigid) {
			force, ok = namedForce{at, -math.Copysign(1, cos)}, true
		}
	}
	return force, ok
}

func (r *released) trueForce(f namedForce) Value {
	return number(f.sign*r.links[f.link].force+r.links[f.link].offset, r.forceScale())
}

// balance returns the force in each link, given the loads by dof and then the redundants.
func (r *released) balance(right []float64) []float64 {
	lapack64.Getrs(blas.NoTrans, r.factors, blas64.General{Rows: len(right), Cols: 1, Stride: 1, Data: right}, r.pivots)
	return right
}

// state returns the forces under the model's loads (number 0) or under a unit value of one
// redundant. It is nil if there is no such state.
func (r *released) state(number int) []float64 {
	if !r.solvable || number < 0 || number > len(r.redundants) {
		return nil
	}
	right := make([]float64, len(r.links))
	if number > 0 {
		right[len(r.dofs)+number-1] = 1
		return r.balance(right)
	}
	copy(right, r.loads)
	for j, x := range r.redundants {
		right[len(r.dofs)+j] = -r.links[x.link].offset
	}
	return r.balance(right)
}

// underUnitLoad returns the forces under a unit load along a displacement, or nil.
func (r *released) underUnitLoad(motion quantity.Name) []float64 {
	i, exists := r.nodeNamed[motion.ID]
	if !r.solvable || !exists {
		return nil
	}
	right := make([]float64, len(r.links))
	for direction, share := range r.nodes[i].direction(motion.Kind) {
		if d := r.nodes[i].dofs[direction]; d != absent {
			right[d] = share
		}
	}
	return r.balance(right)
}

func (s subject) partOfReaction() Value {
	if r := s.truss(); r != nil {
		if force, ok := r.named(s.name); ok {
			return r.trueForce(force)
		}
	}
	return Value{}
}

// redundantForce takes X from the whole structure, solved by its stiffness, and not from the gaps.
func (s subject) redundantForce() Value {
	if s.model.Kind == model.Beam || s.model.Kind == model.Frame {
		return s.frameRedundant()
	}
	r, j := s.truss(), numbersOf(s.name)
	if r == nil || len(j) != 1 || j[0] < 1 || j[0] > len(r.redundants) {
		return Value{}
	}
	return r.trueForce(r.redundants[j[0]-1])
}

func (s subject) forceInState() Value {
	r := s.truss()
	if r == nil {
		return Value{}
	}
	var forces []float64
	if s.name.Load != nil {
		forces = r.underUnitLoad(*s.name.Load)
	} else {
		forces = r.state(numbersOf(s.name)[0])
	}
	force, ok := r.named(*s.name.Force)
	if forces == nil || !ok {
		return Value{}
	}
	x := force.sign * forces[force.link]
	if s.name.Kind == quantity.UnderLoads {
		x += r.links[force.link].offset
	}
	return number(x, largest(forces))
}

// gap returns delta.j.k, by virtual work: the forces of state j times the extensions of state k.
// Those of state 0 include temperature, misfit and settlement.
func (s subject) gap() Value {
	if s.model.Kind == model.Beam || s.model.Kind == model.Frame {
		return s.frameGap()
	}
	r, states := s.truss(), numbersOf(s.name)
	if r == nil || len(states) != 2 || states[0] < 1 {
		return Value{}
	}
	virtual, causing := r.state(states[0]), r.state(states[1])
	if virtual == nil || causing == nil {
		return Value{}
	}
	var work, greatestExtension float64
	for i, l := range r.links {
		extension := causing[i] / l.stiffness
		if states[1] == 0 {
			extension += l.rest
		}
		work += virtual[i] * extension
		greatestExtension = max(greatestExtension, math.Abs(extension))
	}
	return number(work, largest(virtual)*greatestExtension)
}

func largest(values []float64) (magnitude float64) {
	for _, x := range values {
		magnitude = max(magnitude, math.Abs(x))
	}
	return magnitude
}

// numbersOf returns the numbers of the redundants or the state in a name. What is no number is -1.
func numbersOf(name quantity.Name) (numbers []int) {
	for text := range strings.SplitSeq(name.ID, ".") {
		n, err := strconv.Atoi(text)
		if err != nil {
			n = -1
		}
		numbers = append(numbers, n)
	}
	return numbers
}
