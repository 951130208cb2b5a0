// Package marking marks typed answers against a solved exercise, as a teacher would.
//
// # One box
//
// The text is read into numbers or formulas (package answertext) and compared with the key. A
// number is right within a relative tolerance. A formula must agree with the key at the student's
// own data and at four other points, so that a formula which only has the right value is wrong.
//
// # Box by box
//
// The key of a box is a formula of earlier quantities (package steps). To learn whether a wrong
// answer follows from an earlier one, the graph is run again with the student's values in place of
// the right ones (carry.go). Take a bar with A = 100 mm², whose force is N = 10 kN:
//
//	box   typed     compared with                verdict
//	N     12 kN     10 kN                        wrong
//	σ     120 MPa   100 MPa, then 12 kN / A      carried: the mistake has already cost its box
//
// An answer that does not follow is compared with the graph run with each known slip made
// (steps.Slip), then with the key under a change of sign or of unit (diagnosis.go).
//
// # The whole paper
//
// Where several boxes still lose points, they may have one cause (causes.go). Each candidate gives a
// value to every box, and is set against all the answers at once. From the simplest:
//
//   - a sign or a unit changed for every result of a kind (conventions.go);
//   - a known slip, or another reading of the figure (misread.go);
//   - one wrong answer, from which the others follow in any order, by a formula of the graph or by
//     the equilibrium of a part of the structure (statics.go, equilibrium.go);
//   - a datum or an intermediate result, times a factor that is fitted (working.go, dials.go).
//
// None of this knows a method. A datum of one element gets a factor of its own in a copy of the
// model, which the method then solves like any other. Intermediate results are the quantities of the
// graph. Equilibrium is written on the errors of the forces, from which the loads drop out.
//
// A fitted factor can give any one answer, so that answer proves nothing. A cause counts if
//
//	answers that it explains − values that were fitted − answers that speak against it ≥ 1.
//
// The first of its boxes then pays, and the others are carried. This only ever raises a mark. A datum
// is named only if nothing simpler explains as much, and no other datum does.
//
// # Credit needs work
//
// Zeros that follow from zeros earn nothing. Nor does a number that is only repeated, unless the
// exercise shows some calculation (repeats.go).
//
// Nothing here is safe for concurrent use on one Exercise; different Exercises may be marked
// at the same time.
package marking
