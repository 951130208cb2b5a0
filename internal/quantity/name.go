package quantity

import (
	"slices"
	"strconv"
	"strings"
)

// Name is one quantity of one structure.
type Name struct {
	*Kind
	// ID is that of the node or element, or the numbers of the redundants: "1" or "1.2". For an
	// Unlisted name it is the whole text.
	ID string
	// Part numbers, from 1, a stretch of a Function or a key value of a Diagram: M(x).AB.2, diagram.V.3.
	// It is 0 for the whole.
	Part int

	// Force, in a LoadState, is the axial force or the reaction that is meant. Load is the
	// displacement along which the unit load acts; without one, ID numbers the state.
	Force, Load *Name
}

// Of returns the quantity of this kind for a node or an element. The id is empty for the structure.
func (k *Kind) Of(id string) Name { return Name{Kind: k, ID: id} }

// Parse reads the name of a quantity of a structure. It does not know which nodes and elements exist.
func Parse(text string) Name {
	if name, ok := parsePart(text); ok {
		return name
	}
	if kind := bySpelling[spelling{name: text}]; kind != nil {
		return kind.Whole()
	}
	if last := strings.LastIndexAny(text, ".@"); last >= 0 { // the name of a kind may hold a dot, as max.Ry does
		if kind := bySpelling[spelling{text[:last], text[last : last+1]}]; kind != nil {
			return kind.Of(text[last+1:])
		}
	}
	head := Stem(text)
	if head == text {
		return Unlisted.Of(text)
	}
	mark, id := text[len(head):len(head)+1], text[len(head)+1:]
	if kind := bySpelling[spelling{head, mark}]; kind != nil {
		return kind.Of(id)
	}
	if name, ok := parseState(head, id); ok && mark == "." {
		return name
	}
	return Unlisted.Of(text)
}

// parsePart reads a part of a function or of a diagram:
//
//	name = (function "." element | diagram | influence line) "." number
func parsePart(text string) (name Name, ok bool) {
	dot := strings.LastIndexByte(text, '.')
	if dots := strings.Count(text, "."); dots != 2 && dots != 3 {
		return name, false
	}
	name = Parse(text[:dot])
	name.Part, _ = strconv.Atoi(text[dot+1:])
	return name, name.InParts() && name.Part > 0 && name.String() == text
}

// InParts reports whether a quantity of this kind may take several boxes.
func (k *Kind) InParts() bool { return k.Layout == Function || k.Layout == Diagram }

// WithPart returns the name of a part of n, or that of the whole for 0.
func (n Name) WithPart(part int) Name {
	n.Part = part
	return n
}

// parseState reads a force in a load state:
//
//	state = "S" number | "S." displacement
//	name  = state "." (element | reaction)
func parseState(head, rest string) (name Name, ok bool) {
	number, isState := strings.CutPrefix(head, "S")
	switch _, err := strconv.ParseUint(number, 10, 16); {
	case !isState || rest == "":
		return name, false
	case number == "":
		parts := strings.SplitN(rest, ".", 3)
		if len(parts) < 3 {
			return name, false
		}
		load := Parse(parts[0] + "." + parts[1])
		name, rest = Name{Kind: UnderUnitLoad, Load: &load}, parts[2]
	case err != nil:
		return name, false
	case number == "0":
		name = UnderLoads.Of(number)
	default:
		name = UnderRedundant.Of(number)
	}
	force := N.Of(rest)
	if strings.Contains(rest, ".") {
		force = Parse(rest)
	}
	name.Force = &force
	return name, force.Kind != Unlisted && (name.Load == nil || name.Load.Moves())
}

// ParseAll parses a list of names. It keeps nil apart from an empty list.
func ParseAll(texts []string) Names {
	if texts == nil {
		return nil
	}
	names := make(Names, len(texts))
	for i, text := range texts {
		names[i] = Parse(text)
	}
	return names
}

// Stem returns what stands before the id in a text, whether or not that is a kind. It serves to
// suggest names in place of a mistyped one.
func Stem(text string) string {
	if end := strings.IndexAny(text, ".@"); end >= 0 {
		return text[:end]
	}
	return text
}

// String writes the name as Parse reads it.
func (n Name) String() string {
	switch {
	case n.Kind == Unlisted:
		return n.ID
	case n.Owner == LoadState:
		state, force := "S"+n.ID, n.Force.String()
		if n.Load != nil {
			state = "S." + n.Load.String()
		}
		if n.Force.Kind == N {
			force = n.Force.ID
		}
		return state + "." + force
	case n.Part > 0:
		return n.WithPart(0).String() + "." + strconv.Itoa(n.Part)
	case n.ID == "":
		return n.Kind.Name
	}
	return n.Kind.Name + n.mark() + n.ID
}

// Renamed returns the same quantity after the nodes and the elements have been given other ids.
func (n Name) Renamed(node, element func(id string) string) Name {
	switch n.Owner {
	case Node, Point: // a point that is named after a node lies on it
		n.ID = node(n.ID)
	case Element:
		n.ID = element(n.ID)
	}
	for _, part := range []**Name{&n.Force, &n.Load} {
		if *part != nil {
			*part = new((*part).Renamed(node, element))
		}
	}
	return n
}

// Names is a list of quantities, such as those that an exercise asks for.
type Names []Name

// Has reports whether one of the names is of one of the kinds.
func (names Names) Has(kinds ...*Kind) bool {
	return slices.ContainsFunc(names, func(n Name) bool { return slices.Contains(kinds, n.Kind) })
}

// HasRole reports whether one of the names plays one of the roles.
func (names Names) HasRole(roles ...Role) bool {
	return slices.ContainsFunc(names, func(n Name) bool { return slices.Contains(roles, n.Role) })
}
