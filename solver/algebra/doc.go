// Package algebra reads, writes and computes formulas exactly.
//
// A [Node] is a formula as it is written. A [Field] turns it into an [Expr], a value in
// lowest terms, and [Expr.Node] writes that value as a teacher would. Angles are in
// radians and units stand for their size in SI.
//
// # What is exact
//
// An Expr is a quotient of polynomials with whole coefficients in atoms: symbols, pi,
// square roots, sines and cosines, and opaque calls such as exp(x). A square root or a sine
// is a radical: its square is a polynomial in earlier atoms, and a radical is added only
// if the earlier ones cannot express it. Radicals appear to the first power at most and
// never in the denominator, so equal values have equal forms and zero is exactly zero.
//
// Angles that are multiples of 15° or 22.5° have exact sines. Any other numeric angle is
// brought between 0° and 45° and becomes an atom. No identity is known between two such
// atoms, such as sin(20°) and sin(40°), nor between opaque ones, such as exp(x) and
// exp(2*x): a result that holds both is right, but may not be the shortest.
//
// Where a denominator holds several radicals of symbols, two equal results may be written
// differently, each over what it was divided by; their difference is still exactly 0.
//
// # A worked example
//
// A bar runs from (0, 0) to (L, L), so its length is sqrt(2*L^2). L is positive and comes out of
// the root, which leaves r·L, where r is a radical with r² = 2. The cosine L/(r·L) loses the
// common factor L, found as a greatest common divisor of polynomials, and then r leaves the
// denominator: 1/r = r/r² = r/2. In the stiffness E·A·c²/length, r² becomes 2 again, and the
// result is sqrt(2)*E*A/(4*L). The example of the package runs this.
//
// # Signs
//
// Roots, absolute values, extrema and directions depend on signs, which the Field reads
// from the values that it was given. [Field.Holds] tells whether its results are valid
// at other values.
//
// # Size budget
//
// A result holds at most 600 terms, in at most 32 atoms to powers under 64, and one call
// does at most two million operations on terms. Beyond that it returns [ErrTooLarge].
// No clock is read, so the outcome is the same on every machine.
package algebra
