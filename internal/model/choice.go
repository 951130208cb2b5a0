package model

import (
	"math/rand/v2"

	"github.com/gusset/gusset/internal/lang"
)

// Choice is a course question, the one kind whose family says what is right.
type Choice struct {
	Number   int // of the question in its file, from 1
	Options  []Option
	Several  bool // any number of them may be right
	Shuffled bool
	Why      lang.Text // explains the answer; it may be empty
}

// Option is one answer that a course question offers.
type Option struct {
	Text  lang.Text
	Right bool
}

// Order returns the indices of the options as a variant prints them, given its Model.Shuffle.
// Issued exams keep only that number, so this must not change.
func (c *Choice) Order(shuffle uint64) []int {
	order := make([]int, len(c.Options))
	for i := range order {
		order[i] = i
	}
	source := rand.NewPCG(shuffle, uint64(c.Number))
	for i := len(order) - 1; i > 0 && c.Shuffled && shuffle != 0; i-- {
		j := source.Uint64() % uint64(i+1)
		order[i], order[j] = order[j], order[i]
	}
	return order
}

// OptionLetter names the option that is printed in some place, from 0.
func OptionLetter(place int) string { return string(rune('A' + place)) }
