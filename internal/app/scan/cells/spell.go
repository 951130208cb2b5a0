package cells

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/scan/network"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/base/memo"
)

// character holds the probability of each of network.Classes.
type character [len(network.Classes)]float32

func certain(class byte) (c character) {
	c[strings.IndexByte(network.Classes, class)] = 1
	return c
}

func (c character) of(class byte) float32 { return c[strings.IndexByte(network.Classes, class)] }

// leastOdds is how unlikely a rival reading may be and still be kept.
const leastOdds = 1e-4

var (
	number = memo.Pattern(`^(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)?$`)
	gap    = memo.Pattern(`[\d.] +[\d.]`) // where a faint character may have been lost
	tidier = strings.NewReplacer(string(network.Blank), "", string(network.Struck), "")
)

// spell makes a number of the characters of a row and of its power of ten.
func spell(mantissa, exponent []character) pile.Reading {
	const struck, mostRivals, remote = 0.5, 16, 0.02
	all := slices.Concat(mantissa, exponent)
	text := func(cells string) string {
		digits, power := tidier.Replace(cells[:len(mantissa)]), tidier.Replace(cells[len(mantissa):])
		if power != "" {
			return digits + "e" + power
		}
		return digits
	}
	spellings := likeliest(all)
	var numbers []pile.Rival
	for _, s := range spellings {
		t := text(s.Text)
		plain := strings.ReplaceAll(t, "+", "")
		if number().MatchString(t) && !slices.ContainsFunc(numbers, func(r pile.Rival) bool { return r.Text == plain }) {
			numbers = append(numbers, pile.Rival{Text: plain, Odds: s.Odds})
		}
	}

	var r pile.Reading
	if slices.ContainsFunc(all, func(c character) bool { return c.of(network.Struck) > struck }) {
		r.Doubts = append(r.Doubts, pile.Corrected)
	}
	if len(numbers) == 0 || numbers[0].Odds < remote {
		r.Doubts = append(r.Doubts, pile.Malformed)
	} else if gap().MatchString(spellings[0].Text[:len(mantissa)]) || unclear(all, struck) {
		r.Doubts = append(r.Doubts, pile.Unclear)
	}
	if len(numbers) == 0 {
		return r
	}
	r.Text = numbers[0].Text
	for _, rival := range numbers[1:min(len(numbers), 1+mostRivals)] {
		r.Rivals = append(r.Rivals, pile.Rival{Text: rival.Text, Odds: rival.Odds / numbers[0].Odds})
	}
	// People squeeze a decimal mark in between two cells, where it belongs to neither.
	if digits, _, _ := strings.Cut(r.Text, "e"); !strings.Contains(digits, ".") {
		for i := 1 + strings.Count(digits, "-"); i < len(digits); i++ {
			r.Rivals = append(r.Rivals, pile.Rival{Text: r.Text[:i] + "." + r.Text[i:], Odds: leastOdds})
		}
	}
	return r
}

// unclear reports whether the rivals of a row may lack what was written. They cover the hesitations of
// one cell, but not those of several. A cell that may be crossed out counts by itself.
func unclear(row []character, struck float32) bool {
	hesitant := 0
	for _, c := range row {
		if p := c.of(network.Struck); p > 0.1 && p <= struck {
			return true
		}
		if slices.Max(c[:]) < 0.6 {
			hesitant++
		}
	}
	return hesitant > 1
}

// frequency corrects the network's odds for a class. It learnt from rows in which all classes are about
// equally common, whereas on a sheet a blank, a minus or a decimal mark is commoner than any one digit.
func frequency(class byte) float32 {
	if class == network.Blank || class == '-' || class == '.' {
		return 4
	}
	return 1
}

// likeliest returns the best ways to give each cell a class, with their odds against the first.
// The cells are taken as independent, so the odds of a way are the product of those of its cells.
func likeliest(row []character) []pile.Rival {
	const most = 64
	ways := []pile.Rival{{Odds: 1}}
	for _, c := range row {
		var longer []pile.Rival
		for class := range c {
			c[class] *= frequency(network.Classes[class])
		}
		top := slices.Max(c[:])
		for _, way := range ways {
			for class, p := range c {
				if odds := way.Odds * p / top; odds >= leastOdds {
					longer = append(longer, pile.Rival{Text: way.Text + network.Classes[class:class+1], Odds: odds})
				}
			}
		}
		slices.SortStableFunc(longer, func(a, b pile.Rival) int { return cmp.Compare(b.Odds, a.Odds) })
		ways = longer[:min(len(longer), most)]
	}
	return ways
}
