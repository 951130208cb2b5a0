package crosscheck

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// row is a mode's extension in terms of the unknowns, in their narrow order.
type row struct {
	columns     [6]int
	weights     [6]float64
	n           int
	first, last int
	stiffness   float64
}

func (r *row) add(column int, weight float64) {
	i := slices.Index(r.columns[:r.n], column)
	if i < 0 {
		i = r.n
		r.columns[i] = column
		r.n++
		r.first, r.last = min(r.first, column), max(r.last, column)
	}
	r.weights[i] += weight
}

// system is the reduced problem. Its unknowns are all lengths, rotations being times an arm.
type system struct {
	places []int // of each unknown among the columns
	rows   []row // by their first column
	size   int
	width  int // of the band, its diagonal included

	factor []float64 // the upper band U, with UᵀU the stiffness matrix
}

func (s *structure) newSystem() *system {
	sys := &system{places: s.narrowOrder(), rows: make([]row, 0, len(s.modes)), size: s.unknowns, width: 1}
	for i := range s.modes {
		m := &s.modes[i]
		r := row{first: sys.size, stiffness: m.stiffness}
		for j, d := range m.dofs[:m.n] {
			if dof := &s.dofs[d]; dof.share != 0 {
				r.add(sys.places[dof.unknown], m.weights[j]*dof.share/dof.arm)
			}
		}
		if r.n == 0 {
			continue
		}
		// Scale by the whole mode, so that what a support leaves of it may be negligible.
		var size float64
		for j, d := range m.dofs[:m.n] {
			size = max(size, math.Abs(m.weights[j]/s.dofs[d].arm))
		}
		for j := range r.weights[:r.n] {
			r.weights[j] /= size
		}
		r.stiffness *= size * size
		sys.width = max(sys.width, r.last-r.first+1)
		sys.rows = append(sys.rows, r)
	}
	slices.SortFunc(sys.rows, func(a, b row) int { return cmp.Compare(a.first, b.first) })
	return sys
}

// triangulate returns the band R of the QR factorisation of the rows, each times its scale,
// by Givens rotations. A column that depends on those before it, to within negligible, is
// left with an empty row. Unlike a Cholesky factorisation, this does not square the
// condition number, and so tells a slender structure from a mechanism.
func (sys *system) triangulate(scale func(*row) float64, negligible float64) []float64 {
	band := make([]float64, sys.size*sys.width)
	work := make([]float64, sys.size)
	reach := 0 // one past the last column met so far
	for i := range sys.rows {
		r := &sys.rows[i]
		reach = max(reach, r.last+1)
		times := scale(r)
		for j, column := range r.columns[:r.n] {
			work[column] = r.weights[j] * times
		}
		for j := r.first; j < reach; j++ {
			rest := work[j:reach]
			pivot := band[j*sys.width:][:len(rest)]
			if rest[0] == 0 || pivot[0] == 0 && math.Abs(rest[0]) <= negligible {
				rest[0] = 0
				continue
			}
			if pivot[0] == 0 {
				copy(pivot, rest)
				clear(rest)
				break
			}
			h := math.Sqrt(pivot[0]*pivot[0] + rest[0]*rest[0])
			c, s := pivot[0]/h, rest[0]/h
			for k, x := range rest {
				pivot[k], rest[k] = c*pivot[k]+s*x, c*x-s*pivot[k]
			}
			rest[0] = 0
		}
	}
	return band
}

// freeMotion returns a motion that extends no mode and moves all that can move, or nil.
func (sys *system) freeMotion() []float64 {
	band := sys.triangulate(func(*row) float64 { return 1 }, 1e-9)
	var motion []float64
	for j := sys.size - 1; j >= 0; j-- {
		r := band[j*sys.width:][:min(sys.width, sys.size-j)]
		switch {
		case r[0] == 0:
			if motion == nil {
				motion = make([]float64, sys.size)
			}
			motion[j] = 2 + math.Sin(float64(j+1)) // unrelated amounts, so that no two motions cancel
		case motion != nil:
			for k, x := range r[1:] {
				motion[j] -= x * motion[j+1+k] / r[0]
			}
		}
	}
	return motion
}

// stiffness returns the upper band of the stiffness matrix.
func (sys *system) stiffness() []float64 {
	band := make([]float64, sys.size*sys.width)
	for i := range sys.rows {
		r := &sys.rows[i]
		for a, p := range r.columns[:r.n] {
			for b, q := range r.columns[:r.n] {
				if p <= q {
					band[p*sys.width+q-p] += r.stiffness * r.weights[a] * r.weights[b]
				}
			}
		}
	}
	return band
}

func (sys *system) symmetric(band []float64) blas64.SymmetricBand {
	return blas64.SymmetricBand{Uplo: blas.Upper, N: sys.size, K: sys.width - 1, Stride: sys.width, Data: band}
}

// factorByCholesky reports whether round-off has left the matrix positive definite.
func (sys *system) factorByCholesky() bool {
	sys.factor = sys.stiffness()
	_, ok := lapack64.Pbtrf(sys.symmetric(sys.factor))
	return ok
}

// factorByRotations is slower, but never adds a small stiffness to a large one.
func (sys *system) factorByRotations() {
	sys.factor = sys.triangulate(func(r *row) float64 { return math.Sqrt(r.stiffness) }, 0)
}

// solve turns forces into displacements, in place.
func (sys *system) solve(x []float64) {
	u := blas64.TriangularBand{Uplo: blas.Upper, Diag: blas.NonUnit, N: sys.size, K: sys.width - 1, Stride: sys.width, Data: sys.factor}
	v := blas64.Vector{N: sys.size, Inc: 1, Data: x}
	blas64.Tbsv(blas.Trans, u, v)
	blas64.Tbsv(blas.NoTrans, u, v)
}

func (sys *system) condition() float64 {
	if sys.size == 0 {
		return 1
	}
	matrix, factor := sys.stiffness(), slices.Clone(sys.factor)
	scales, sums := make([]float64, sys.size), make([]float64, sys.size)
	for i := range scales {
		scales[i] = 1 / math.Sqrt(matrix[i*sys.width])
	}
	for i := range sys.size {
		for j := i; j < min(i+sys.width, sys.size); j++ {
			at := i*sys.width + j - i
			factor[at] *= scales[j]
			cell := math.Abs(matrix[at]) * scales[i] * scales[j]
			sums[i] += cell
			if j > i {
				sums[j] += cell
			}
		}
	}
	return 1 / lapack64.Pbcon(sys.symmetric(factor), slices.Max(sums), make([]float64, 3*sys.size), make([]int, sys.size))
}
