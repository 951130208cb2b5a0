// Package member is the mechanics of one straight member, which every method shares: its loads
// in its own axes, the internal forces along it, their extremes and integrals, and their sketches.
// It needs no solution of the structure, only the forces on the member's first end.
//
// Local x runs from the first node to the last, and local y is a quarter turn counter-clockwise
// from it. N is positive in tension, M is positive where it stretches the side of local -y, and
// V = dM/dx. A cut at x leaves the part before it in equilibrium under its forces (px, py) and
// counter-clockwise couples m, each at some distance a, and its spread loads (qx, qy):
//
//	N(x) = -Σ px - ∫ qx(a) da
//	V(x) =  Σ py + ∫ qy(a) da
//	M(x) =  Σ (py·(x - a) - m) + ∫ qy(a)·(x - a) da
//
// What the first node exerts on the member counts as a load at a = 0. Each force is thus a [Law]:
// one polynomial in x for each stretch between the places where a load acts, starts or stops.
//
// A method calls [LoadsOn], adds the end forces with [Loads.With], and cuts with [Loads.Forces].
// Everything is a formula. Where the order of two places or the sign of a value matters, it is
// asked of a [Signs], so that a graph knows which variants it serves.
package member
