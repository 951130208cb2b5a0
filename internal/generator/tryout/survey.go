package tryout

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/solver/units"
)

// Survey describes a sample of a family's variants.
type Survey struct {
	Variants        int
	Refused         variant.Tally
	Unknowns, Steps Range
	Points          float64
	Minutes         float64   // of one variant, estimated
	Answers         []Answers // by box

	blueprints map[string]bool
}

// Range is the least and the greatest of some values.
type Range struct {
	Least, Most float64
	seen        bool
}

func (r *Range) add(x float64) {
	if !r.seen {
		*r = Range{x, x, true}
	}
	r.Least, r.Most = min(r.Least, x), max(r.Most, x)
}

// Answers describes what one box takes across the variants.
type Answers struct {
	Label      string
	Quantities []string
	Unit       units.Unit
	Values     Range // in SI; empty where the answer is a formula or a name
	Smallest   Range // of their sizes
	IsName     bool
	ByHand     bool

	chosen []string // the right names, or the size, in each variant
}

// survey draws a family's variants, or solves the questions of a model that has only one.
func (r *Report) survey(ctx context.Context, f *spec.Family, o Options) error {
	if !f.Varies() {
		m, err := f.Fixed(nil)
		r.keep([]*model.Model{m}, o)
		r.Unused = f.Unused(nil)
		if len(m.Questions) > 0 {
			_, err = variant.SolveFixed(f)
		}
		return err
	}
	dealer, err := variant.NewDealer(f, o.Seed, o.Tolerance)
	if err != nil || o.brief {
		return err
	}
	s := &Survey{blueprints: map[string]bool{}}
	var firsts, repeats []*model.Model // of each blueprint
	s.Refused, err = dealer.Sample(o.Seed, o.Count, func(v *variant.Variant) error {
		if m := v.Exercise.Model; !s.blueprints[m.Blueprint] {
			firsts = append(firsts, m)
		} else if len(repeats) < o.Samples {
			repeats = append(repeats, m)
		}
		s.add(v.Exercise)
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	r.Survey, r.Unused = s, f.Unused(firsts)
	r.keep(append(firsts, repeats...), o)

	class := make([]string, o.Count)
	for i := range class {
		class[i] = strconv.Itoa(i)
	}
	if _, err := dealer.Deal(ctx, class); err != nil {
		return err
	}
	r.Warning = dealer.Warning()
	for _, a := range s.Answers {
		const enough = 10 // variants, for one answer to be no chance
		if len(a.chosen) >= enough && !slices.ContainsFunc(a.chosen, func(name string) bool { return name != a.chosen[0] }) {
			r.Warning = errors.Join(r.Warning, lang.M("choice.always_same", f.Name, a.Label, a.chosen[0], len(a.chosen)))
		}
	}
	if len(s.Answers) == 0 {
		r.Warning = lang.M("check.no-questions", f.Name)
	}
	return nil
}

func (r *Report) keep(models []*model.Model, o Options) {
	if o.Samples > 0 {
		r.Models = models
	}
}

func (s *Survey) add(ex *engine.Exercise) {
	work := variant.WorkOf(ex)
	s.Variants, s.Points, s.blueprints[ex.Model.Blueprint] = s.Variants+1, work.Points, true
	s.Minutes += (variant.Minutes(ex) - s.Minutes) / float64(s.Variants)
	s.Unknowns.add(float64(work.Unknowns))
	s.Steps.add(float64(work.Steps))
	for i, b := range ex.Boxes {
		if i == len(s.Answers) {
			s.Answers = append(s.Answers, Answers{Label: b.Label, Unit: b.Unit})
		}
		a := &s.Answers[i]
		if !slices.Contains(a.Quantities, b.Quantity.Name) {
			a.Quantities = append(a.Quantities, b.Quantity.Name)
		}
		a.IsName = b.Quantity.Choices != nil
		if a.IsName && b.Quantity.What.Kind != quantity.Stated {
			a.chosen = append(a.chosen, strings.Join(b.Values.Chosen(b.Quantity), ", "))
		}
		if b.Quantity.What.Layout == quantity.Size {
			a.chosen = append(a.chosen, fmt.Sprintf("%[1]g×%[1]g", b.Values.Value(b.Quantity)))
		}
		a.ByHand = b.Kind() == quantity.HandAnswer
		if !b.Calculated() || b.Form == model.Symbolic && b.Measured() || !b.Values.Known(b.Quantity) {
			continue
		}
		for _, x := range b.Values.Precise(b.Quantity) {
			a.Values.add(x)
			a.Smallest.add(math.Abs(x))
		}
	}
}

func (s *Survey) write(b *strings.Builder, l lang.Language) {
	line := func(key string, args ...any) { b.WriteString("  " + lang.M(key, args...).In(l) + "\n") }
	draws := s.Variants + s.Refused.Total()
	line("check.accepted", s.Variants, draws, math.Round(100*float64(s.Variants)/float64(draws)), len(s.blueprints))
	for _, reason := range s.Refused.Reasons() {
		line("check.refused", reason.Gate, reason.Count, reason.Example)
	}
	line("check.work", s.Unknowns.words(1), s.Steps.words(1), s.Points)
	line("check.minutes", max(5, 5*math.Round(s.Minutes/5)))
	table := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	for _, a := range s.Answers {
		slices.Sort(a.Quantities)
		names := strings.Join(a.Quantities[:min(len(a.Quantities), 4)], " ")
		if len(a.Quantities) > 4 {
			names += " …"
		}
		fmt.Fprintf(table, "  %s\t%s\t%s\n", a.Label, names, a.words().In(l))
	}
	table.Flush()
}

func (a Answers) words() lang.Msg {
	unit := ""
	if a.Unit.Name != "" {
		unit = " " + a.Unit.Name
	}
	switch {
	case a.ByHand:
		return lang.M("hand.by_hand")
	case a.IsName:
		return lang.M("check.name")
	case !a.Values.seen:
		return lang.M("check.formula")
	case a.Values.Least < 0 && a.Values.Most > 0:
		return lang.M("check.either-sign", a.Values.words(a.Unit.Size()), unit, threeDigits(a.Smallest.Least/a.Unit.Size()))
	}
	return lang.M("check.values", a.Values.words(a.Unit.Size()), unit)
}

func (r Range) words(unit float64) any {
	least, most := threeDigits(r.Least/unit), threeDigits(r.Most/unit)
	if least == most {
		return least
	}
	return lang.M("check.range", least, most)
}

func threeDigits(x float64) float64 { return sigfig.Round(x, 3) }
