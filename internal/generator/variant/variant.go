// Package variant draws the variants of a family, lets through only the fair ones, and deals
// them to a class.
//
// A draw is refused, and another is made, until one passes every gate. The structure must be valid,
// stable and well conditioned, meet the family's conditions, and have plausible stresses and
// displacements. Its work must be the family's usual work, as a fixed pilot sample shows it, and no
// answer may be zero by accident. Its closed forms must be of the usual size. Its figure must be legible, and each answer must stay within half
// its tolerance when every result on the way is rounded to four digits.
//
// All that is drawn follows from a seed: the same family and seed give the same variants on
// every machine. An issued variant is kept as a Stored, which no later change to the bank, the
// gates or the random stream can alter.
package variant

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Variant is one student's exercise. Like its Exercise, it is not safe for concurrent use.
type Variant struct {
	Exercise *engine.Exercise

	blueprint *spec.Blueprint
	values    spec.Values
}

// Draw returns the variant of a family for a seed. To draw several, use a Generator.
func Draw(f *spec.Family, seed string) (*Variant, error) {
	g, err := NewGenerator(f, 0)
	if err != nil {
		return nil, err
	}
	return g.Draw(seed)
}

// TOML writes the variant as a model file with fixed values.
func (v *Variant) TOML() string { return v.blueprint.TOML(v.Exercise.Model) }

// Stored is all that is needed to have a variant again.
type Stored struct {
	// Blueprint is the text of a model file. Many students have the same, so keep each text once.
	Blueprint string
	// Values gives the parameters in SI. JSON keeps them exactly.
	Values map[string]float64
	// FirstRelease is that of the model.
	FirstRelease bool
}

// Stored returns the form in which the variant is kept.
func (v *Variant) Stored() Stored {
	return Stored{v.blueprint.Source, v.values, v.Exercise.Model.FirstRelease}
}

// Restorer gives stored variants back, remembering the blueprints that it has read. The zero Restorer is ready,
// and it is safe for concurrent use.
type Restorer struct {
	setUp      sync.Once
	blueprints memo.Cache[string, func() (*spec.Blueprint, error)] // by their text
}

// restoredText is how many bytes of blueprints fill a generation of a Restorer's cache.
const restoredText = 16 << 20

// Restore returns a variant as it was issued: it draws nothing and passes no gate. The name
// serves in messages.
func (r *Restorer) Restore(name string, stored Stored) (*Variant, error) {
	r.setUp.Do(func() {
		r.blueprints.Budget = restoredText
		r.blueprints.Weigh = func(text string, _ func() (*spec.Blueprint, error)) int { return len(text) }
	})
	// The cache holds the reading, not its result, so that workers who meet a blueprint together read it once.
	read := r.blueprints.Get(stored.Blueprint, func() func() (*spec.Blueprint, error) {
		return sync.OnceValues(func() (*spec.Blueprint, error) {
			return spec.ReadBlueprint(name, stored.Blueprint, engine.MethodNames()...)
		})
	})
	blueprint, err := read()
	if err != nil {
		return nil, err
	}
	m, err := blueprint.Model(stored.Values)
	if err != nil {
		return nil, err
	}
	m.FirstRelease = stored.FirstRelease
	ex, err := engine.Pose(m)
	if err != nil {
		return nil, err
	}
	return &Variant{ex, blueprint, stored.Values}, nil
}

// digest hashes a list of words so that no other list gives the same bytes.
func digest(words ...string) [32]byte {
	var text []byte
	for _, word := range words {
		text = fmt.Appendf(text, "%d:%s", len(word), word)
	}
	return sha256.Sum256(text)
}

// stream returns the draws that follow from a list of words. ChaCha8 is fixed by its
// specification, and one student's draws tell nothing of the seed or of another's.
func stream(words ...string) spec.Pick {
	source := rand.NewChaCha8(digest(words...))
	return func(n int) int { return int(source.Uint64() % uint64(n)) }
}
