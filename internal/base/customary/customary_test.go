package customary

import (
	"strings"
	"testing"
)

func TestLengths(t *testing.T) {
	for text, want := range map[string]string{
		`20'`: "20 ft", `0.5"`: "0.5 in", `3''`: "3 in", `9'-6"`: "9.5 ft", `9′ 10″`: "118 in", `-9'-10 1/2"`: "-9.875 ft", `9'-010"`: "118 in",
		`9 ft 10 in`: "118 in", `2 feet and 3 inches`: "2.25 ft", `1'-1/3"`: "(37/3) in", `L + 2'`: "L + 2 ft",
		`25'000`: `25'000`, `2 ft + 3 in`: "2 ft + 3 in", `1'-1/0"`: "1 ft-1/0 in",
	} {
		if got := Lengths(text); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestWeighed(t *testing.T) {
	for text, want := range map[string]string{
		"1500 lb/ft": "1500 lbf/ft", "2lbs": "2lbf", "in-lb": "in-lbf", "lbft": "lbfft", "ftlb": "ftlbf", "3 lbf": "3 lbf", "lb2 + bulb": "lb2 + bulb", "5 lbm": "5 lbm",
	} {
		if got := Weighed(text); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

// FuzzLengths checks that no text makes the rewriting fail, and that one with no digit is left alone.
func FuzzLengths(f *testing.F) {
	f.Add(`9'-10 1/2"`)
	f.Add("2 ft 3.5 in")
	f.Fuzz(func(t *testing.T, text string) {
		if got := Lengths(text); got != text && !strings.ContainsAny(text, "0123456789") {
			t.Fatalf("%q became %q", text, got)
		}
	})
}
