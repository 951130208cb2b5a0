// Package steps holds a solution as a graph: quantities, each a formula of the parameters and of
// earlier quantities, and the steps of the correction that yield them.
//
// # The graph
//
// With p the parameters, a method writes a chain
//
//	q₁ = f₁(p),  q₂ = f₂(p, q₁),  …
//
// in which a link may also be a linear system, A(p, q…)·qᵢ = b(p, q…). A spring k under a load P
// gives u = P/k and then U = P·u/2. A [Graph] holds the formulas, and [Values] reads them for
// one variant in three ways:
//
//   - in floats, each quantity when it is first wanted: for P = 6 and k = 3, u = 2 and U = 6;
//   - in closed form ([Values.Exact]), by substitution in package algebra: U = P²/(2k);
//   - again ([Values.With]), with a student's answer in place of a quantity or with a known [Slip]
//     in place of its formula: whoever found u = 5 should go on to U = 15.
//
// The example of the package runs this.
//
// # One graph for many variants
//
// A graph is built on one variant and serves others, yet no result may depend on which came first.
// So a method never branches on a value directly. It calls [Graph.Sign] where the formulas rest on
// the outcome, as when it picks the higher of two moments, and [Graph.Decide] for any other choice.
// [Graph.Serves] runs these tests on the next variant, which gets a graph of its own if one differs.
// A step reads its numbers from the Values that it is given. Closed forms rest on signs too, as
// |a - b| does, so a graph keeps one set of them for each pattern of signs.
//
// # Round-off
//
// The force in a member is k·(u₂ - u₁). If k is 10ⁿ times the other stiffnesses, the two
// displacements share n digits, and the force loses as many. A variant whose stiffnesses differ
// by more than 10⁶ is therefore worked in numbers of 256 bits, and rounded at the end.
package steps
