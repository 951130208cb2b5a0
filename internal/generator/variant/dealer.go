package variant

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/spec"
)

// How hard a dealer tries for each student. The larger numbers give way to the smaller once
// the family has shown that it has no more to offer, which keeps dealing linear.
const (
	comparedDraws           = 24     // solved, to find one that shares no answer with anyone
	twinDraws, fewTwins     = 150, 3 // solved, to find one that shares not all its answers with someone
	repeatDraws, fewRepeats = 600, 8 // not solved, to find one that nobody has
	patience                = 6      // students in a row, after whom a search is known to be in vain
)

// Dealer gives each student of a class a variant of one family. As far as the family allows,
// and in this order: no two have the same variant; no two have all their numeric answers
// within the tolerance of each other; no two have any. It is not safe for concurrent use.
type Dealer struct {
	// Progress, if set, is called after each student.
	Progress func()

	*Generator
	seed   string
	widths map[string]int

	holders    map[string]int // of each variant
	blueprints map[string]int
	refused    map[string]bool
	answers    answerIndex

	dealt, repeats, twins      int
	symbolicOnly               bool
	acceptedShared             int // shared answers, which is the fewest that a search last found
	repeatsInARow, twinsInARow int
}

// NewDealer prepares to deal a family. The seed is the exam's secret together with whatever
// tells this exercise from the exam's others; the tolerance is as for NewGenerator.
func NewDealer(f *spec.Family, seed string, tolerance float64) (*Dealer, error) {
	g, err := NewGenerator(f, tolerance)
	if err != nil {
		return nil, err
	}
	return &Dealer{
		Generator: g, seed: seed, widths: map[string]int{},
		holders: map[string]int{}, blueprints: map[string]int{}, refused: map[string]bool{},
	}, nil
}

// Keep tells the dealer of a variant that a student already has, so that late students get others.
func (d *Dealer) Keep(v *Variant) {
	m := v.Exercise.Model
	answers := numericAnswers(v.Exercise, d.tolerance)
	if _, twin := d.answers.shared(answers); d.holders[variantKey(m)] > 0 {
		d.repeats++
	} else if twin {
		d.twins++
	}
	d.dealt++
	d.holders[variantKey(m)]++
	d.blueprints[m.Blueprint]++
	d.answers.add(answers)
	d.symbolicOnly = len(answers) == 0 && slices.ContainsFunc(m.Questions, func(q model.Question) bool { return q.Form == model.Symbolic })
	maps.Copy(d.widths, v.blueprint.Widths())
}

func variantKey(m *model.Model) string {
	if m.Kind == model.Course { // beside a structure, another order of options does not make another exercise
		return m.Blueprint + strconv.FormatUint(m.Shuffle, 10)
	}
	return m.Blueprint + valuesKey(m, func(p model.Param) float64 { return p.Value })
}

// Deal returns a variant for each id. The result depends on the set of ids, not on their order.
func (d *Dealer) Deal(ctx context.Context, ids []string) (map[string]*Variant, error) {
	turn := make(map[string][32]byte, len(ids))
	for _, id := range ids {
		turn[id] = digest("turn", d.seed, id)
	}
	order := slices.SortedFunc(maps.Keys(turn), func(a, b string) int {
		first, second := turn[a], turn[b]
		return bytes.Compare(first[:], second[:])
	})
	variants := make(map[string]*Variant, len(order))
	for _, id := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v, err := d.next(stream("deal", d.seed, id))
		if err != nil {
			return nil, err
		}
		variants[id] = v
		d.Keep(v)
		if d.Progress != nil {
			d.Progress()
		}
	}
	return variants, nil
}

// offer is a screened draw that nobody has.
type offer struct {
	*candidate
	twin   bool // someone has all the same answers
	shared int  // answers that someone has; with no numeric answer, students who have its blueprint
}

func (o offer) rank() int {
	if o.twin {
		return math.MaxInt32
	}
	return o.shared
}

// next finds one student's variant.
func (d *Dealer) next(pick spec.Pick) (*Variant, error) {
	solvable, repeatable := twinDraws, repeatDraws
	if d.twinsInARow >= patience {
		solvable = fewTwins
	}
	if d.repeatsInARow >= patience {
		repeatable = fewRepeats
	}
	var offers []offer
	var repeats []*candidate
	var rejected Tally
	for draws, distinct := 0, false; draws < maxDraws && len(repeats) < repeatable; draws++ {
		if len(offers) >= solvable || distinct && len(offers) >= comparedDraws {
			if v, err := d.takeBest(offers, &rejected); v != nil || err != nil {
				return v, err
			}
			offers, distinct = nil, false
		}
		c, err := d.draw(pick)
		if rejected.add(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		key := variantKey(c.model)
		if d.holders[key] > 0 {
			repeats = append(repeats, c)
		}
		if d.holders[key] > 0 || d.refused[key] {
			continue
		}
		d.refused[key] = rejected.add(d.screen(c))
		if d.refused[key] {
			continue
		}
		o := d.offerOf(c)
		if o.rank() > d.acceptedShared {
			offers, distinct = append(offers, o), distinct || !o.twin
		} else if v, err := d.takeBest([]offer{o}, &rejected); v != nil || err != nil {
			return v, err
		}
	}
	if v, err := d.takeBest(offers, &rejected); v != nil || err != nil {
		return v, err
	}
	if len(repeats) == 0 {
		return nil, d.impossible(rejected)
	}
	d.repeatsInARow++
	rarest := slices.MinFunc(repeats, func(a, b *candidate) int { return d.holders[variantKey(a.model)] - d.holders[variantKey(b.model)] })
	ex, err := solve(rarest.blueprint, rarest.model)
	return &Variant{ex, rarest.blueprint, rarest.values}, err
}

func (d *Dealer) offerOf(c *candidate) offer {
	o := offer{candidate: c, shared: d.blueprints[c.model.Blueprint]}
	if answers := numericAnswers(c.exercise, d.tolerance); len(answers) > 0 {
		o.shared, o.twin = d.answers.shared(answers)
	}
	return o
}

// takeBest returns the best of the offers that passes the last gates, or nil.
func (d *Dealer) takeBest(offers []offer, rejected *Tally) (*Variant, error) {
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.rank(), b.rank()) })
	for _, o := range offers {
		v, err := d.admit(o.candidate)
		if rejected.add(err) {
			d.refused[variantKey(o.model)] = true
			continue
		}
		d.repeatsInARow = 0
		if o.twin {
			d.twinsInARow++
			return v, err
		}
		d.acceptedShared = max(d.acceptedShared, o.shared)
		if d.twinsInARow < patience {
			d.twinsInARow = 0
		}
		return v, err
	}
	return nil, nil
}

// Warning says where the family was too narrow for the class, and what to widen. It is nil
// if every student has a variant and answers of their own.
func (d *Dealer) Warning() error {
	name := d.family.Name
	advice := d.advice()
	var warnings []error
	if d.repeats > 0 && d.repeats == d.dealt-1 {
		warnings = append(warnings, lang.M("variant.all-alike", name, d.dealt, advice))
	} else if d.repeats > 0 {
		warnings = append(warnings, lang.M("variant.repeats", name, d.dealt-d.repeats, d.dealt, advice))
	}
	if d.twins > 0 {
		warnings = append(warnings, lang.M("variant.twins", name, d.twins, d.dealt, advice))
	}
	if d.symbolicOnly && d.repeats == 0 && len(d.blueprints) < d.dealt {
		warnings = append(warnings, lang.M("variant.same-formulas", name, len(d.blueprints), d.dealt))
	}
	return errors.Join(warnings...)
}

// advice names the parameters that are fixed or, if none is, those that have the fewest values.
func (d *Dealer) advice() lang.Msg {
	names := slices.SortedFunc(maps.Keys(d.widths), func(a, b string) int { return cmp.Or(d.widths[a]-d.widths[b], cmp.Compare(a, b)) })
	drawn := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return d.widths[name] == 1 })
	fixed := names[:len(names)-len(drawn)]
	few := func(names []string) lang.List { return lang.ListOf(names[:min(len(names), 5)]) }
	switch {
	case len(drawn) == 0:
		return lang.M("variant.add-ranges")
	case len(fixed) == 0:
		return lang.M("variant.widen", few(drawn))
	}
	return lang.M("variant.widen-or-free", few(drawn), few(fixed))
}
