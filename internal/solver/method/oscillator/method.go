package oscillator

import "github.com/gusset/gusset/internal/solver/steps"

// Method solves an oscillator. There is no other, so a sheet does not name it.
var Method = &steps.Method{Name: "oscillator", Applies: Applies, Build: Build}
