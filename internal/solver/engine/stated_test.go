package engine

import (
	"fmt"
	"testing"
)

// In exact proportion these would print as 1.88 and 0.62 or 0.63, as the rounding of 0.625 falls.
func TestARescaledRubricAddsUpAsPrinted(t *testing.T) {
	rubric := Part{stated: true, Steps: []Worked{{Weight: 1.5}, {Weight: 0.5}}}
	if got := fmt.Sprintf("%.3f", rubric.Marks(2.5)); got != "[1.880 0.620]" {
		t.Errorf("got %s", got)
	}
}
