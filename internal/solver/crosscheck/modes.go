package crosscheck

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// vibration is the free vibration of a model's masses. It is found from the flexibility F between all
// their translations, held and tied ones included: the eigenvalues of √m·F·√m are 1/ω², or else 0.
type vibration struct {
	flexibility, stiffness, mass []float64 // over the independent translations
	omegas                       []float64
	shapes                       [][]float64
}

// modeChecks are those of the quantities of a vibration.
var modeChecks = []check{
	ofMatrix(quantity.MassMatrix, func(v *vibration) []float64 { return v.mass }),
	ofMatrix(quantity.FlexibilityMatrix, func(v *vibration) []float64 { return v.flexibility }),
	ofMatrix(quantity.StiffnessMatrix, func(v *vibration) []float64 { return v.stiffness }),
	ofMode(quantity.ModeOmega, func(omega float64, _ []float64) []float64 { return scalar(omega) }),
	ofMode(quantity.ModeFrequency, func(omega float64, _ []float64) []float64 { return scalar(omega / (2 * math.Pi)) }),
	ofMode(quantity.ModePeriod, func(omega float64, _ []float64) []float64 { return scalar(2 * math.Pi / omega) }),
	ofMode(quantity.ModeShape, func(_ float64, shape []float64) []float64 { return shape }),
}

func ofMatrix(kind *quantity.Kind, cells func(*vibration) []float64) check {
	return working(kind, func(s subject) Value {
		matrix := cells(s.vibration())
		return Value{Cells: matrix, Scale: largest(matrix)}
	})
}

func ofMode(kind *quantity.Kind, cells func(omega float64, shape []float64) []float64) check {
	return working(kind, func(s subject) Value {
		v := s.vibration()
		number, _ := strconv.Atoi(s.name.ID)
		if number < 1 || number > len(v.omegas) {
			return Value{}
		}
		found := cells(v.omegas[number-1], v.shapes[number-1])
		return Value{Cells: found, Scale: largest(found)}
	})
}

func (s subject) vibration() *vibration {
	if s.checker.vibration == nil {
		s.checker.vibration = &vibration{}
		if masses, flexibility := s.flexibilityAtMasses(); flexibility != nil {
			s.checker.vibration.solve(masses, flexibility)
		}
	}
	return s.checker.vibration
}

// flexibilityAtMasses pushes each mass along each axis in turn. The matrix is nil if there is no mass.
func (s subject) flexibilityAtMasses() (masses []float64, flexibility *mat.SymDense) {
	var pushes []model.NodalLoad
	var dofs []int
	for _, lump := range s.model.Masses {
		for direction, push := range []model.NodalLoad{alongX: {Fx: algebra.Int(1)}, alongY: {Fy: algebra.Int(1)}} {
			if d := s.nodes[lump.Node].dofs[direction]; d != absent {
				push.Node = lump.Node
				pushes, dofs, masses = append(pushes, push), append(dofs, d), append(masses, s.model.Eval(lump.Mass))
			}
		}
	}
	if pushes == nil {
		return nil, nil
	}
	flexibility, pushed := mat.NewSymDense(len(dofs), nil), s.model.Unloaded()
	for j := range pushes {
		pushed.NodalLoads = pushes[j : j+1]
		state, err := solveState(pushed, 0)
		if err != nil {
			return nil, nil
		}
		for i, d := range dofs {
			flexibility.SetSym(i, j, state.displacements[d])
		}
	}
	return masses, flexibility
}

// independent returns the translations that can still move once those before them are held. Holding
// one is a step of Gauss's elimination on F.
func independent(flexibility *mat.SymDense) (rows []int) {
	left, noise := mat.DenseCopyOf(flexibility), 1e-13*mat.Trace(flexibility)
	for i := range flexibility.SymmetricDim() {
		if pivot := left.At(i, i); pivot > noise {
			column := mat.VecDenseCopyOf(left.ColView(i))
			left.RankOne(left, -1/pivot, column, column)
			rows = append(rows, i)
		}
	}
	return rows
}

func (v *vibration) solve(masses []float64, flexibility *mat.SymDense) {
	rows, all := independent(flexibility), len(masses)
	n := len(rows)
	if n == 0 {
		return
	}
	own, columns, weighted := mat.NewDense(n, n, nil), mat.NewDense(all, n, nil), mat.NewSymDense(all, nil)
	own.Apply(func(i, j int, _ float64) float64 { return flexibility.At(rows[i], rows[j]) }, own)
	columns.Apply(func(i, j int, _ float64) float64 { return flexibility.At(i, rows[j]) }, columns)
	for i := range all {
		for j := range all {
			weighted.SetSym(i, j, math.Sqrt(masses[i]*masses[j])*flexibility.At(i, j))
		}
	}

	// All the translations follow from the independent ones as columns·K, which gives the mass of those.
	var stiffness, follow, mass mat.Dense
	var eigen mat.EigenSym
	if stiffness.Inverse(own) != nil || !eigen.Factorize(weighted, true) {
		return
	}
	follow.Mul(columns, &stiffness)
	mass.Product(follow.T(), mat.NewDiagDense(all, masses), &follow)
	v.flexibility, v.stiffness, v.mass = own.RawMatrix().Data, stiffness.RawMatrix().Data, mass.RawMatrix().Data

	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for mode, value := range slices.Backward(eigen.Values(nil)[all-n:]) {
		shape := make([]float64, n)
		for i, row := range rows {
			shape[i] = vectors.At(row, all-n+mode) / math.Sqrt(masses[row])
		}
		last := n - 1
		for math.Abs(shape[last]) < 3e-7*largest(shape) {
			shape[last], last = 0, last-1
		}
		floats.Scale(1/shape[last], shape)
		v.omegas, v.shapes = append(v.omegas, 1/math.Sqrt(value)), append(v.shapes, shape)
	}
}
