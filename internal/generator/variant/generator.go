package variant

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

const (
	usualTolerance = 0.01

	// The pilot is a sample, the same whatever the seed, that shows what the family's usual work is.
	pilotSize  = 40
	pilotDraws = 1500
	// hopelessQuestions is how many draws, none fit, show a question to be at fault. Each is costly to word.
	hopelessQuestions = 150
	// maxDraws bounds the search for one variant of a family that is known to have some.
	maxDraws = 30_000
)

// Generator draws the variants of one family. It is safe for concurrent use.
type Generator struct {
	family    *spec.Family
	tolerance float64
	usual     *norm // nil while it is being found, and for a model with nothing to draw
	figures   memo.Cache[string, []lang.Msg]
}

// norm is what all the variants of a family have in common.
type norm struct {
	Work
	zeros int // answers that are 0 in all of them, as symmetry may have it
	// hardness is nil where no variant that has it passes the other gates.
	hardness *hardness
}

// NewGenerator prepares a family, whose answers will be marked to a tolerance (a fraction, or
// 0 for 1 %) where a question sets none. It fails, naming the gate, if no draw gets through.
func NewGenerator(f *spec.Family, tolerance float64) (*Generator, error) {
	g := &Generator{family: f, tolerance: cmp.Or(tolerance, usualTolerance)}
	g.figures.Budget, g.figures.Weigh = 20_000, func(string, []lang.Msg) int { return 1 }
	if !f.Varies() {
		_, err := SolveFixed(f)
		return g, err
	}
	var sample []*candidate
	var rejected Tally
	pick := stream("pilot")
	for range pilotDraws {
		c, err := g.draw(pick)
		if err == nil {
			err = g.screen(c)
		}
		if err == nil {
			sample = append(sample, c)
		} else if !rejected.add(err) {
			return nil, err
		}
		if len(sample) == pilotSize || len(sample) == 0 && rejected.byGate["question"].Count == hopelessQuestions {
			break
		}
	}
	if len(sample) == 0 {
		return nil, g.impossible(rejected)
	}
	g.usual = normOf(sample)
	// Equal hardness is a preference. It gives way if no draw of the pilot has it and passes the
	// other gates, so that it never makes a family impossible.
	for _, wanted := range slices.Compact([]*hardness{g.usualHardness(sample), nil}) {
		g.usual.hardness = wanted
		for _, c := range sample {
			err := g.compareWithUsual(c)
			if err == nil {
				_, err = g.admit(c)
			}
			if err == nil {
				return g, nil
			} else if !errors.As(err, new(rejection)) {
				return nil, err
			} else if wanted == nil {
				rejected.add(err)
			}
		}
	}
	if _, err := g.search(pick, pilotSize*10, &rejected); err != nil {
		return nil, err
	}
	return g, nil
}

// normOf takes the commonest size of problem, with its middle number of steps and fewest zeros.
func normOf(sample []*candidate) *norm {
	alike := map[Work][]*candidate{}
	var commonest Work
	for i, c := range sample {
		size := c.work
		size.Steps = 0
		alike[size] = append(alike[size], c)
		if i == 0 || len(alike[size]) > len(alike[commonest]) {
			commonest = size
		}
	}
	usual := &norm{Work: commonest, zeros: math.MaxInt}
	var steps []int
	for _, c := range alike[commonest] {
		steps, usual.zeros = append(steps, c.work.Steps), min(usual.zeros, len(c.zeros))
	}
	slices.Sort(steps)
	usual.Steps = steps[len(steps)/2]
	return usual
}

// Draw returns the variant for a seed.
func (g *Generator) Draw(seed string) (*Variant, error) {
	return g.search(stream("draw", seed), maxDraws, &Tally{})
}

// search draws until a variant passes every gate.
func (g *Generator) search(pick spec.Pick, draws int, rejected *Tally) (*Variant, error) {
	for range draws {
		c, err := g.draw(pick)
		if err == nil {
			err = g.screen(c)
		}
		if err == nil {
			var v *Variant
			v, err = g.admit(c)
			if err == nil {
				return v, nil
			}
		}
		if !rejected.add(err) {
			return nil, err
		}
	}
	return nil, g.impossible(*rejected)
}

// impossible words the failure of a family by the gates that stopped its draws.
func (g *Generator) impossible(rejected Tally) error {
	reasons := rejected.Reasons()
	if len(reasons) == 1 && reasons[0].Gate == "question" {
		return reasons[0].Example
	}
	faults := []error{lang.M("variant.impossible", g.family.Name, rejected.Total())}
	for _, reason := range reasons {
		faults = append(faults, lang.M("variant.stopped", reason.Gate, reason.Count, reason.Example, reason.Advice()))
	}
	return errors.Join(faults...)
}

// rejection is a gate's refusal of one draw.
type rejection struct {
	gate string
	why  error
}

func (r rejection) Error() string { return r.why.Error() }
func (r rejection) Unwrap() error { return r.why }

// Reason is the refusals of one gate.
type Reason struct {
	Gate    string
	Count   int
	Example error // the first of them
}

// Advice says what to change in the family.
func (r Reason) Advice() lang.Msg { return lang.M("variant.advice-" + r.Gate) }

// Tally counts refusals. The zero Tally is empty.
type Tally struct{ byGate map[string]Reason }

// add counts err if it is a refusal, and reports whether it is.
func (t *Tally) add(err error) bool {
	var r rejection
	if !errors.As(err, &r) {
		return false
	}
	if t.byGate == nil {
		t.byGate = map[string]Reason{}
	}
	reason := t.byGate[r.gate]
	reason.Count++
	if reason.Example == nil {
		reason.Gate, reason.Example = r.gate, r.why
	}
	t.byGate[r.gate] = reason
	return true
}

// Reasons returns the gates that refused something, the busiest first.
func (t Tally) Reasons() []Reason {
	return slices.SortedFunc(maps.Values(t.byGate), func(a, b Reason) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(a.Gate, b.Gate))
	})
}

// Total returns how many draws were refused.
func (t Tally) Total() (total int) {
	for _, reason := range t.byGate {
		total += reason.Count
	}
	return total
}

// Sample draws n variants as they come, repeats included, and counts the draws that are refused.
func (g *Generator) Sample(seed string, n int, each func(*Variant) error) (Tally, error) {
	var rejected Tally
	pick := stream("sample", seed)
	for range n {
		v, err := g.search(pick, maxDraws, &rejected)
		if err == nil {
			err = each(v)
		}
		if err != nil {
			return rejected, err
		}
	}
	return rejected, nil
}
