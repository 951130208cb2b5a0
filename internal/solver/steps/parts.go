package steps

import "github.com/gusset/gusset/solver/algebra"

// Stretch is a part of a member over which a function or a diagram is one polynomial.
type Stretch struct {
	Element  int
	From, To *algebra.Node   // distances from its first node
	Poly     []*algebra.Node // in that distance, lowest power first
	// Keys are the values that a diagram asks for here, in order: at the start, at each peak and at the
	// end. Two that are bound to be equal share a quantity. A function has none: its nth part is the
	// formula of its nth stretch.
	Keys []Key
}

// Key is a value of a diagram, at a distance from the member's first node.
type Key struct {
	At    *algebra.Node
	Value *Quantity
}

// Gather adds a function or a diagram, as the list of its parts.
func (g *Graph) Gather(whole Quantity, parts []*Quantity, stretches []Stretch) *Quantity {
	whole.Parts, whole.Stretches = parts, stretches
	for _, part := range parts {
		whole.Cells = append(whole.Cells, part.Ref())
	}
	if len(parts) > 1 {
		whole.Rows = len(parts)
	}
	added := g.Add(whole)
	for _, part := range parts {
		part.Whole = added
	}
	return added
}

// Boxes returns what has a box when q is asked for: its parts, or else itself.
func (q *Quantity) Boxes() []*Quantity {
	if q.Parts != nil {
		return q.Parts
	}
	return []*Quantity{q}
}

// Stretch returns the stretch of a part of a function, and nil for any other quantity.
func (q *Quantity) Stretch() *Stretch {
	if q.Whole == nil || q.Whole.Stretches[0].Keys != nil {
		return nil
	}
	return &q.Whole.Stretches[q.What.Part-1]
}

// Place is where a part holds: over a stretch for a function, and at one of its keys for a diagram.
type Place struct {
	Stretch
	Key int           // an index in Keys
	At  *algebra.Node // that key's; nil for a function
}

// Places returns those of a part in order, and nil for any other quantity.
func (q *Quantity) Places() (places []Place) {
	if q.Whole == nil {
		return nil
	}
	if s := q.Stretch(); s != nil {
		return []Place{{Stretch: *s}}
	}
	for _, s := range q.Whole.Stretches {
		for i, key := range s.Keys {
			if key.Value == q {
				places = append(places, Place{s, i, key.At})
			}
		}
	}
	return places
}

// Peak reports whether the key of a diagram is inside its stretch.
func (p Place) Peak() bool { return p.Key > 0 && p.Key < len(p.Keys)-1 }

// Level reports whether the value of a diagram holds over the whole stretch.
func (p Place) Level() bool { return p.Keys[0].Value == p.Keys[len(p.Keys)-1].Value }
