package cells

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/scan/network"
	"github.com/gusset/gusset/internal/app/scan/pile"
)

func row(text string) (characters []character) {
	for _, class := range []byte(text) {
		characters = append(characters, certain(class))
	}
	return characters
}

func TestSpelling(t *testing.T) {
	for _, c := range []struct {
		cells, power, want string
		doubts             []pile.Doubt
	}{
		{"      ", "  ", "", nil},
		{" -12.5", "  ", "-12.5", nil},
		{"-   .5", " 3", "-.5e3", nil},
		{"+1.5  ", "-2", "1.5e-2", nil},
		{"1#2.5 ", "  ", "12.5", []pile.Doubt{pile.Corrected}},
		{"###   ", "  ", "", []pile.Doubt{pile.Corrected}},
		{"12 5  ", "  ", "125", []pile.Doubt{pile.Unclear}},
		{"1.2.5 ", "  ", "", []pile.Doubt{pile.Malformed}},
		{"      ", "3 ", "", []pile.Doubt{pile.Malformed}},
		{"1     ", ".5", "", []pile.Doubt{pile.Malformed}},
	} {
		if r := spell(row(c.cells), row(c.power)); r.Text != c.want || !slices.Equal(r.Doubts, c.doubts) {
			t.Errorf("%q %q: got %+v, want %q %v", c.cells, c.power, r, c.want, c.doubts)
		}
	}
}

func TestRivals(t *testing.T) {
	characters := row("-12")
	characters[1] = character{}
	characters[1][strings.IndexByte(network.Classes, '1')], characters[1][strings.IndexByte(network.Classes, '7')] = 0.8, 0.2
	want := []pile.Rival{{Text: "-72", Odds: 0.25}, {Text: "-1.2", Odds: leastOdds}}
	if r := spell(characters, nil); r.Text != "-12" || !slices.Equal(r.Rivals, want) {
		t.Errorf("got %+v, want the rivals %v", r, want)
	}
}
