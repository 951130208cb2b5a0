package quantity

// Answer is the kind of thing that a student writes in a box. The renderers, the exports and the
// grader switch on it, and never on what is asked.
type Answer uint8

// The kinds of answer.
const (
	NumberAnswer  Answer = iota // one number
	FormulaAnswer               // one formula; or its value, unless the question wants the symbolic form
	MatrixAnswer                // a vector or a matrix, of numbers or of formulas
	ChoiceAnswer                // one name among several
	SetAnswer                   // any number of names among several, perhaps none
	HandAnswer                  // a sketch, a proof or an explanation, which only a person can mark
)
