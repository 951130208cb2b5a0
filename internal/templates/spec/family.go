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
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"sync"

	"github.com/gusset/gusset/internal/base/memo"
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

	mu sync.Mutex // for what the branches hold
	// branches is the tree of draws, by the picks that lead to each place in it.
	branches memo.Cache[string, *branch]
	// structures keeps those that roles were looked for in, which many blueprints share.
	structures memo.Cache[string, *model.Model]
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
	reportStrays(r, doc, "require", "redundants", "unprinted", "kind", "tags", "title", "inextensible", "building")
	if r.Err() != nil {
		return nil, r.Err()
	}
	r.Need(doc, "kind")
	f := &Family{Heading: readHeading(r, doc), Name: name, Source: tomlfile.Decode(src), Gates: readGates(r, doc.Get("gates")), doc: doc, methods: methods}
	if r.Err() != nil {
		return nil, r.Err()
	}
	err = f.findFirst()
	if lacks, ok := errors.AsType[noProperty](err); ok && lacks.key != "k" && !states(doc, "E", "A", "I", "EA", "EI") {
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
	f.branches.Budget, f.branches.Weigh = cacheBudget, func(string, *branch) int { return 1 }
	f.structures.Budget, f.structures.Weigh = cacheBudget, func(string, *model.Model) int { return 1 }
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
func (f *Family) Varies() bool { return f.varies || f.first.shuffles() }

// Gated reports whether the family draws a structure or its values, which gates must then judge.
func (f *Family) Gated() bool { return f.varies && f.Kind != model.Course }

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
	among     int // how many ways the next draw can go; 0 if there is none, or none is known yet
	blueprint *Blueprint
	err       error
}

// cacheBudget is how many entries fill a generation of each of a family's caches.
const cacheBudget = 4000

// Blueprint draws a blueprint. The same draws give the same one, which is not read again while it is cached.
// The error is an Unfit where only this draw is at fault.
func (f *Family) Blueprint(pick Pick) (*Blueprint, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	var key []byte
	branchAtKey := func() *branch { return f.branches.Get(string(key), func() *branch { return &branch{} }) }
	at := branchAtKey()
	descend := func(n int) int {
		at.among = n
		i := pick(n)
		key = binary.AppendUvarint(key, uint64(i))
		at = branchAtKey()
		return i
	}
	var path []int
	for at.among > 0 {
		path = append(path, descend(at.among))
	}
	if at.blueprint == nil && at.err == nil {
		s, err := f.resolve(f.doc, replay(path, descend))
		at.blueprint, at.err = s, err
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
	read := func(partial *value) *model.Model {
		s := readStructure(faults, partial).Blueprint
		if faults.Faults() > 0 {
			return nil
		}
		unfit = s.unfit
		if unfit != nil {
			faults.Fault(partial, unfit)
			return nil
		}
		return s.template
	}
	d := &expansion.Drawing{Reader: faults, Pick: pick, Structure: func(partial *value) *model.Model {
		cached := true
		m := f.structures.Get(structureKey(partial), func() *model.Model {
			cached = false
			return read(partial)
		})
		if m == nil && cached { // a faulty structure is read again, for its faults
			return read(partial)
		}
		return m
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
	return readBlueprint(faults, withUnprinted(doc, f.doc), f.methods)
}
