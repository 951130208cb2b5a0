package tomlfile

import (
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// Hint words what may have been meant by an unknown word: the nearest known one, or else
// the first few of them.
func Hint(word string, known []string) lang.Msg {
	const shown = 24
	nearest := Nearest(word, known)
	switch {
	case len(known) == 0:
		return lang.M("tomlfile.none-known")
	case distance(word, nearest) <= (len(word)+1)/3 && len(word) > 2, strings.EqualFold(word, nearest):
		return lang.M("tomlfile.nearest", nearest)
	case len(known) > shown:
		known = append(known[:shown:shown], "…")
	}
	return lang.M("tomlfile.known", nearest, strings.Join(known, ", "))
}

// Nearest returns the first of the known words that is most like word.
func Nearest(word string, known []string) (nearest string) {
	least := -1
	for _, candidate := range known {
		if d := distance(word, candidate); least < 0 || d < least {
			nearest, least = candidate, d
		}
	}
	return nearest
}

// distance counts the insertions, deletions, changes and swaps of letters between two words.
func distance(first, second string) int {
	const compared = 64 // bytes
	fold := func(word string) []rune { return []rune(strings.ToLower(word[:min(len(word), compared)])) }
	a, b := fold(first), fold(second)
	before, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		before, above, row = above, row, before
		row[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(above[j]+change, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], before[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
