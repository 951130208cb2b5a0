package model

import "github.com/gusset/gusset/internal/lang"

// Hand is what a hand-marked question says of its answer. The solver has no part in it.
type Hand struct {
	Space  float64     // the height of its frame, in metres
	Answer lang.Text   // a model answer; it may be empty
	Rubric []Criterion // their points add up to the question's; there may be none
}

// Criterion is one thing that earns points in a hand-marked answer.
type Criterion struct {
	Text   lang.Text
	Points float64
	Show   []string // the quantities whose values the marker sees with it
}
