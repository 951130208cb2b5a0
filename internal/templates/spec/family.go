// Package spec reads models, families and exams, and locates their faults.
//
// A Family has blueprints: one for each way of settling its alternatives, roles and the parameters
// that are put in before solving. A Blueprint with a value for each remaining parameter is a
// model.Model. A plain model is a family with one blueprint and nothing to draw.
//
// Every formula is checked for its dimension as it is read, and every fault is given with its file
// and line. What depends on the values, such as a length that must be positive, is kept as a rule
// and tested on each draw. Reading never solves: the dimension of a result comes from package
// quantity, and whether a question can be answered is found by package variant.
package spec

import (
	"errors"
	"math/rand/v2"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/expansion"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// familyFormat is the newest version of the format of models and families.
const familyFormat = 1

type value = tomlfile.Value

// Family is a model file. It is safe for concurrent use.
type Family struct {
	Heading
	Name   string // of the file, as messages give it
	Source string // the file's text, in UTF-8
	Gates  Gates
	Expect []Expected // for the model that Fixed returns

	doc        *value
	methods    []string
	first      *Blueprint
	firstPicks []int
	varies     bool

	mu         sync.Mutex
	blueprints *branch
	cached     int
	// structures keeps those that roles were looked for in, which many blueprints share.
	structures sync.Map
}

// Pick returns a number from 0 to n-1. It is how a family draws.
type Pick func(n int) int

// Unfit is the error of a draw that makes no valid structure, though another may.
type Unfit struct{ Err error }

func (u Unfit) Error() string { return u.Err.Error() }
func (u Unfit) Unwrap() error { return u.Err }

// ReadFamily reads a model or a family. The name serves in messages. The methods are the names
// that a question may give; without them, any name is let through for the solver to refuse.
func ReadFamily(name string, src []byte, methods ...string) (*Family, error) {
	doc, err := tomlfile.Parse(name, src)
	if err != nil {
		return nil, err
	}
	r := &tomlfile.Reader{File: name}
	r.Format(doc, familyFormat)
	if r.Err() != nil {
		return nil, r.Err()
	}
	if exercises := doc.Get("exercises"); exercises != nil && doc.Get("kind") == nil {
		return nil, tomlfile.At(name, exercises.Line, lang.M("spec.is-exam"))
	}
	r.Table(doc, familyKeys...)
	reportStrays(r, doc, "require", "redundants", "kind", "tags", "title")
	if r.Err() != nil {
		return nil, r.Err()
	}
	r.Need(doc, "kind")
	f := &Family{Heading: readHeading(r, doc), Name: name, Source: tomlfile.Decode(src), Gates: readGates(r, doc.Get("gates")), doc: doc, methods: methods}
	if r.Err() != nil {
		return nil, r.Err()
	}
	err = f.findFirst()
	if lacks, ok := errors.AsType[noProperty](err); ok && lacks.key != "k" && !statesMaterial(doc) {
		f = &Family{Heading: f.Heading, Name: name, Source: f.Source, Gates: f.Gates, doc: withUnknownMaterial(doc, f.Kind), methods: methods}
		err = f.findFirst()
	}
	if err != nil {
		return nil, err
	}
	f.Expect, err = f.first.expected(doc.Get("expect"))
	return f, err
}

// reportStrays finds the keys that belong at the top of a file but were written further down,
// where TOML makes them part of the last section.
func reportStrays(r *tomlfile.Reader, doc *value, keys ...string) {
	for _, section := range doc.Items {
		for _, table := range section.List() {
			for _, key := range keys {
				if stray := table.Get(key); stray != nil {
					r.Fault(stray, lang.M("spec.stray", key, section.Key))
				}
			}
		}
	}
}

// findFirst settles on the first of every alternative or, if that is unfit, on an early blueprint that is not.
func (f *Family) findFirst() error {
	const attempts = 40
	var firstErr error
	pick, seeded := Pick(func(int) int { return 0 }), searchPick()
	for range attempts {
		f.firstPicks = nil
		s, err := f.Blueprint(func(n int) int {
			f.firstPicks = append(f.firstPicks, pick(n))
			return f.firstPicks[len(f.firstPicks)-1]
		})
		if err == nil {
			err = s.unfit
		}
		if err == nil {
			f.first, f.varies = s, len(f.firstPicks) > 0 || s.draws()
			return nil
		}
		if !errors.As(err, new(Unfit)) || len(f.firstPicks) == 0 {
			return err
		}
		pick = seeded
		if firstErr == nil {
			firstErr = err
		}
	}
	return firstErr
}

// searchPick returns the same stream each time, for searches whose result must not change.
func searchPick() Pick {
	source := rand.NewPCG(1, 1)
	return func(n int) int { return int(source.Uint64() % uint64(n)) }
}

// Varies reports whether the family has anything to draw.
func (f *Family) Varies() bool { return f.varies }

// Fixed returns the model with the values of set, such as "P": "60 kN". A family gives the
// first value of each range and alternative, or an early one if those do not fit together.
func (f *Family) Fixed(set map[string]string) (*model.Model, error) {
	if len(set) == 0 {
		return f.first.template, nil
	}
	doc, err := f.first.withValues(f.doc, set)
	if err != nil {
		return nil, err
	}
	s, err := f.resolve(doc, replay(f.firstPicks, func(int) int { return 0 }))
	if err != nil {
		return nil, err
	}
	if s.unfit != nil {
		return nil, s.unfit
	}
	return s.template, nil
}

// First returns the blueprint of the model that Fixed gives.
func (f *Family) First() *Blueprint { return f.first }

// branch is a place in the tree of draws: either a further one, or a blueprint.
type branch struct {
	next      map[int]*branch
	among     int
	blueprint *Blueprint
	err       error
}

// maxCachedBlueprints bounds the memory of a family; its tree starts again past it.
const maxCachedBlueprints = 3000

// Blueprint draws a blueprint. Each is read once, and the same draws give the same *Blueprint.
// The error is an Unfit where only this draw is at fault.
func (f *Family) Blueprint(pick Pick) (*Blueprint, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.blueprints == nil || f.cached > maxCachedBlueprints {
		f.blueprints, f.cached = &branch{}, 0
		f.structures.Clear()
	}
	at := f.blueprints
	descend := func(n int) int {
		if at.next == nil {
			at.next, at.among = map[int]*branch{}, n
		}
		i := pick(n)
		if at.next[i] == nil {
			at.next[i] = &branch{}
		}
		at = at.next[i]
		return i
	}
	var path []int
	for at.next != nil {
		path = append(path, descend(at.among))
	}
	if at.blueprint == nil && at.err == nil {
		s, err := f.resolve(f.doc, replay(path, descend))
		at.blueprint, at.err = s, err
		f.cached++
	}
	return at.blueprint, at.err
}

// replay gives the picks that were made before, and then new ones.
func replay(picks []int, then Pick) Pick {
	return func(n int) int {
		if len(picks) == 0 {
			return then(n)
		}
		i := picks[0] % n
		picks = picks[1:]
		return i
	}
}

// resolve draws a blueprint from a file.
func (f *Family) resolve(doc *value, pick Pick) (*Blueprint, error) {
	faults := &tomlfile.Reader{File: f.Name}
	var unfit error
	d := &expansion.Drawing{Reader: faults, Pick: pick, Structure: func(partial *value) *model.Model {
		key := structureKey(partial)
		if m, known := f.structures.Load(key); known {
			return m.(*model.Model)
		}
		s := readStructure(faults, partial).Blueprint
		if faults.Faults() > 0 {
			return nil
		}
		unfit = s.unfit
		if unfit != nil {
			faults.Fault(partial, unfit)
			return nil
		}
		f.structures.Store(key, s.template)
		return s.template
	}}
	doc = drawConstants(d, d.Alternatives(doc.Without("expect", "gates", "tags")))
	if faults.Faults() == 0 {
		doc = d.Resolve(doc)
	}
	switch {
	case unfit != nil:
		return nil, unfit
	case d.Unfilled:
		return nil, Unfit{faults.Err()}
	case faults.Faults() > 0:
		return nil, faults.Err()
	}
	return readBlueprint(faults, doc, f.methods)
}
