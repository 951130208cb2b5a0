// Package rank tells which vectors depend on those before them, by Gram and Schmidt's method.
package rank

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// Basis is an orthonormal basis of the vectors added so far.
type Basis [][]float64

// Add takes v in, and reports whether it lies farther than a tolerance from the span of the others.
// It overwrites v.
func (b *Basis) Add(v []float64, tolerance float64) bool {
	for range 2 { // the second pass removes the round-off of the first
		for _, known := range *b {
			floats.AddScaled(v, -floats.Dot(v, known), known)
		}
	}
	rest := floats.Norm(v, 2)
	if !(rest > tolerance) {
		return false
	}
	floats.Scale(1/rest, v)
	*b = append(*b, v)
	return true
}

// Dependent returns the items whose vectors add nothing to those of the earlier ones.
func Dependent[T any](items []T, vector func(T) []float64, tolerance float64) (dependent []T) {
	var basis Basis
	for _, item := range items {
		if !basis.Add(vector(item), tolerance) {
			dependent = append(dependent, item)
		}
	}
	return dependent
}

// Apart reports whether a direction lies farther than a distance from the line or the plane of some
// others, which span no more than what stands out by a tolerance. All are of length 1.
func Apart(v r3.Vec, others []r3.Vec, tolerance, distance float64) bool {
	var basis Basis
	for _, o := range others {
		basis.Add([]float64{o.X, o.Y, o.Z}, tolerance)
	}
	return basis.Add([]float64{v.X, v.Y, v.Z}, distance)
}
