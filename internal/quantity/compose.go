package quantity

import (
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// Whole returns the quantity of a kind that belongs to the whole structure.
func (k *Kind) Whole() Name { return k.Of("") }

// Numbered returns the quantity of a kind that belongs to redundants, or the load state of one.
func (k *Kind) Numbered(numbers ...int) Name {
	ids := make([]string, len(numbers))
	for i, number := range numbers {
		ids[i] = strconv.Itoa(number)
	}
	return k.Of(strings.Join(ids, "."))
}

// UnitLoadAlong returns the load state of a unit load along a displacement. Like any load state,
// it names a quantity once it is given a force with Under.
func UnitLoadAlong(displacement Name) Name { return Name{Kind: UnderUnitLoad, Load: &displacement} }

// Under returns the name of a force in a load state.
func (n Name) Under(state Name) Name {
	state.Force = &n
	return state
}

// IsUnder reports whether n is a force in a load state.
func (n Name) IsUnder(state Name) bool {
	return n.Kind == state.Kind && n.ID == state.ID && (n.Load == nil || *n.Load == *state.Load)
}

// SymbolWith returns the kind's symbol with an index in place of the id.
func (k *Kind) SymbolWith(index lang.Math) lang.Math {
	return lang.Math(strings.Replace(string(k.Symbol), "#", string(index), 1))
}
