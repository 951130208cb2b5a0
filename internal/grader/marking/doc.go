// Package marking marks typed answers against a solved exercise, as a teacher would.
//
// # One box
//
// The text is read into numbers or formulas (package answertext) and compared with the key. A
// number is right within a relative tolerance. A formula must agree with the key at the student's
// own data and at four other points, so that a formula which only has the right value is wrong.
//
// # Carrying an error
//
// The key of a box is a formula of earlier quantities (package steps). To learn whether a wrong
// answer follows from an earlier one, the graph is run again with the student's values in place of
// the right ones. Take a bar with A = 100 mm², whose force is N = 10 kN and whose stress is
// σ = N/A = 100 MPa:
//
//	box   typed     compared with                verdict
//	N     12 kN     10 kN                        wrong
//	σ     120 MPa   100 MPa, then 12 kN / A      carried: the mistake has already cost its box
//
// Nobody knows which of their answers a student went on with, nor by which route. So several
// accounts are tried, the likeliest first: all the earlier answers, only those that were wrong in
// themselves, each wrong one alone, other equations (Quantity.Also), and other methods. An account
// counts only if it leaves something to calculate: zeros that follow from zeros earn nothing.
//
// # Naming a mistake
//
// A method declares the usual slips of each step (steps.Slip). An answer that is still unexplained
// is compared with the graph run with each slip made, then with the key under a change of sign,
// a power of ten, or another unit of angle or frequency.
//
// Nothing here is safe for concurrent use on one Exercise; different Exercises may be marked
// at the same time.
package marking
