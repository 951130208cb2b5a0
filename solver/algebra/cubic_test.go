package algebra

import (
	"errors"
	"testing"
)

// x³ − 6x² + 10x − 4 = (x − 2)(x² − 4x + 2), while x³ − 5x² + 6x − 1 has no rational root.
func TestACubicWithARationalRootIsExact(t *testing.T) {
	root := func(k int, c ...int) *Node {
		return Call("crossing", Int(k), Int(0), Int(9), Int(c[0]), Int(c[1]), Int(c[2]), Int(1))
	}
	for k, want := range []*Node{Sub(Int(2), Call("sqrt", Int(2))), Int(2), Add(Int(2), Call("sqrt", Int(2)))} {
		if gap, err := NewField(nil).From(Sub(root(k+1, -4, 10, -6), want), nil); err != nil || !gap.IsZero() {
			t.Errorf("root %d is not %s: %v", k+1, want, err)
		}
	}
	if _, err := NewField(nil).From(root(1, -1, 6, -5), nil); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
