package sketch

import "github.com/gusset/gusset/internal/lang"

// Mode is a mode shape over the structure at rest.
type Mode struct {
	Deformed
	Entries []Entry
}

// Entry is how a mass moves in a Mode, in the scale of its Moves.
type Entry struct {
	Node  int
	Move  Point
	Label lang.Math
}

func (Mode) sketch() {}
