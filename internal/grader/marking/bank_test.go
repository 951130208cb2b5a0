package marking

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
)

var generators sync.Map // by the id of their family

// draw returns seeded variants of a bank family.
func draw(t testing.TB, entry banks.Entry, count int) (all []*engine.Exercise) {
	t.Helper()
	known, ok := generators.Load(entry.ID)
	if !ok {
		family, err := spec.ReadFamily(entry.ID, entry.Source)
		if err != nil {
			t.Fatal(err)
		}
		if known, err = variant.NewGenerator(family, 0); err != nil {
			t.Fatal(err)
		}
		generators.Store(entry.ID, known)
	}
	generator := known.(*variant.Generator)
	for seed := range count {
		v, err := generator.Draw(strconv.Itoa(seed))
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, v.Exercise)
	}
	return all
}

func families() []banks.Entry { return slices.DeleteFunc(banks.List(), banks.Entry.IsExam) }

func TestEveryFamily(t *testing.T) {
	for _, entry := range families() {
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			for _, ex := range draw(t, entry, 2) {
				rightAnswersEarnAll(t, ex)
				listedMistakesAreDiagnosed(t, ex)
				ex = inNumbers(ex)
				anErrorCostsOnce(t, ex)
				slipsAreDiagnosed(t, ex)
			}
		})
	}
}

// inNumbers returns ex with the boxes that have a value, and takes numbers in all of them.
func inNumbers(ex *engine.Exercise) *engine.Exercise {
	numeric := &engine.Exercise{Model: ex.Model}
	for _, b := range ex.Boxes {
		if b.Form = model.Numeric; b.Values.Known(b.Quantity) {
			numeric.Boxes = append(numeric.Boxes, b)
		}
	}
	return numeric
}

// typed writes values in SI as bare numbers in the box's unit.
func typed(b engine.Box, values []float64, digits int) string {
	cells := make([]string, len(values))
	for i, x := range values {
		cells[i] = strconv.FormatFloat(x/b.Unit.Size(), 'g', digits, 64)
	}
	if b.Quantity.Scalar() {
		return cells[0]
	}
	return gridText(cells, b.Quantity.Cols)
}

// answerFrom returns what a student who got the values of v would type.
func answerFrom(b engine.Box, v *steps.Values, digits int) string {
	if b.Quantity.Several {
		return Key(b)
	} else if b.Quantity.Choices != nil {
		return v.Chosen(b.Quantity)[0]
	}
	return typed(b, v.Of(b.Quantity), digits)
}

func rightAnswersEarnAll(t *testing.T, ex *engine.Exercise) {
	for _, write := range []func(engine.Box) string{
		Key,
		func(b engine.Box) string { // the last line of the correction
			if b.Form == model.Symbolic && b.Values.Closed(b.Quantity) == "" || b.Quantity.Choices != nil {
				return Key(b)
			}
			return string(b.Values.Result(b.Quantity))
		},
		func(b engine.Box) string {
			if b.Form == model.Symbolic || !b.Values.Known(b.Quantity) {
				return Key(b)
			}
			return string(b.Values.MeasureIn(b.Quantity, b.Unit))
		},
	} {
		answers := make([]string, len(ex.Boxes))
		for i, b := range ex.Boxes {
			answers[i] = write(b)
		}
		for _, l := range []lang.Language{lang.English, lang.French} {
			for i, r := range Mark(ex, answers, Rules{Language: l}) {
				if r.Verdict != Correct || r.Score != 1 || !r.RightFor(ex.Boxes[i], Rules{}) {
					t.Errorf("%s = %s: %s", ex.Boxes[i].Quantity.Name, answers[i], r.Feedback)
				}
			}
		}
	}
}

func finite(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}

func largest(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }

// anErrorCostsOnce spoils each box in turn, and works out the later ones from what is written.
func anErrorCostsOnce(t *testing.T, ex *engine.Exercise) {
	for planted, spoiled := range ex.Boxes {
		key := spoiled.Values.Precise(spoiled.Quantity)
		if spoiled.Quantity.Choices != nil || largest(key) == 0 {
			continue
		}
		wrong := scaled(key, 1.23)
		if spoiled.Quantity.Measure == quantity.Count {
			wrong = []float64{key[0] + 1}
		}
		answers, given := make([]string, len(ex.Boxes)), steps.Given{}
		for i, b := range ex.Boxes {
			known := steps.Given{}
			for name, values := range given {
				if name != b.Quantity.Name {
					known[name] = values
				}
			}
			v := b.Values.With("", known)
			values := v.Of(b.Quantity)
			if i == planted {
				answers[i], given[b.Quantity.Name] = typed(b, wrong, 6), wrong
			} else if finite(values) {
				answers[i], given[b.Quantity.Name] = answerFrom(b, v, 6), values
			}
		}
		for i, r := range Mark(ex, answers, Rules{}) {
			if (r.Score == 1) == (i == planted) && answers[i] != "" {
				t.Errorf("with an error in %s, %s = %s: %s", spoiled.Quantity.Name, ex.Boxes[i].Quantity.Name, answers[i], r.Feedback)
			}
		}
	}
}

// slipsAreDiagnosed makes each known mistake, in each box alone and then all through.
func slipsAreDiagnosed(t *testing.T, ex *engine.Exercise) {
	var mistakes []string
	for _, b := range ex.Boxes {
		mistakes = append(mistakes, b.Values.Graph.Mistakes()...)
	}
	slices.Sort(mistakes)
	for _, mistake := range slices.Compact(mistakes) {
		want := steps.Diagnosis(mistake)
		if !slices.Contains(Diagnoses(), want) {
			t.Errorf("%s is not a listed diagnosis", want)
		}
		throughout, named := make([]string, len(ex.Boxes)), false
		for i, b := range ex.Boxes {
			slipped := b.Values.With(mistake, nil)
			values := slipped.Of(b.Quantity)
			if b.Quantity.Choices != nil || !finite(values) || largest(values) < 1e-6*b.Values.Scale(b.Quantity, 0) {
				continue
			}
			alone := make([]string, len(ex.Boxes))
			alone[i] = typed(b, values, 5)
			r := Mark(ex, alone, Rules{})[i]
			if named = named || r.Diagnosis == want; named || r.Verdict == Correct {
				throughout[i] = alone[i]
			}
			if r.Diagnosis != want && !sameAnswer(b, values, r) {
				t.Errorf("%s in %s = %s: got %q, %s", mistake, b.Quantity.Name, alone[i], r.Diagnosis, r.Feedback)
			}
		}
		var lost []string
		for i, r := range Mark(ex, throughout, Rules{}) {
			if r.Score < 1 && throughout[i] != "" {
				lost = append(lost, ex.Boxes[i].Quantity.Name)
			}
		}
		if len(lost) > 1 {
			t.Errorf("%s costs %v", mistake, lost)
		}
	}
}

// sameAnswer reports whether values cannot be told from what the result took them for.
func sameAnswer(b engine.Box, values []float64, r Result) bool {
	q := b.Quantity
	var rivals [][]float64
	switch {
	case r.Verdict == Correct:
		rivals = append(rivals, b.Values.Of(q))
	case r.Diagnosis == sign:
		flipped := slices.Clone(b.Values.Of(q)) // in a matrix, only some cells may be
		for i := range flipped {
			flipped[i] = math.Copysign(flipped[i], values[i])
		}
		rivals = append(rivals, flipped)
	}
	for _, other := range b.Values.Graph.Mistakes() {
		if steps.Diagnosis(other) == r.Diagnosis {
			rivals = append(rivals, b.Values.With(other, nil).Of(q))
		}
	}
	return slices.ContainsFunc(rivals, func(rival []float64) bool {
		return slices.EqualFunc(values, rival, func(x, y float64) bool {
			gap := math.Abs(x - y)
			if q.Measure == quantity.Angle {
				gap = math.Abs(math.Remainder(gap, 2*math.Pi))
			}
			return gap <= 0.0201*math.Abs(y) || gap < 1e-3*b.Values.Scale(q, 0)
		})
	})
}

func listedMistakesAreDiagnosed(t *testing.T, ex *engine.Exercise) {
	for i, b := range ex.Boxes {
		for _, m := range Mistakes(b, Rules{}) {
			answers := make([]string, len(ex.Boxes))
			answers[i] = m.Text
			if r := Mark(ex, answers, Rules{})[i]; m.Text != "" && (r.Diagnosis != m.Diagnosis || r.Score == 1) {
				t.Errorf("%s = %s is listed as %s: %s", b.Quantity.Name, m.Text, m.Diagnosis, r.Feedback)
			}
		}
	}
}

// BenchmarkClass marks 60,000 answers, a third of them wrong, spread over the bank. Each paper is
// on a freshly posed exercise, as it is when an exam is graded.
func BenchmarkClass(b *testing.B) {
	type script struct {
		model   *model.Model
		answers []string
	}
	var scripts []script
	random := rand.New(rand.NewPCG(6, 6))
	for _, entry := range families() {
		for _, ex := range draw(b, entry, 3) {
			s := script{model: ex.Model}
			for _, box := range ex.Boxes {
				answer, wrong := Key(box), random.IntN(3) == 0
				factor := 1.1 + random.Float64()
				switch q := box.Quantity; {
				case q.Choices != nil && wrong:
					answer = q.Choices[random.IntN(len(q.Choices))]
				case q.Choices != nil:
				case box.Form != model.Symbolic && box.Values.Known(q) && !wrong:
					answer = strings.ReplaceAll(typed(box, box.Values.Precise(q), 3), ".", ",")
				case wrong:
					answer = fmt.Sprintf("%.2f*%s", factor, answer)
				}
				s.answers = append(s.answers, answer)
			}
			scripts = append(scripts, s)
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		for i, marked := 0, 0; marked < 60000; i++ {
			s := scripts[i%len(scripts)]
			ex, err := engine.Pose(s.model)
			if err != nil {
				b.Fatal(err)
			}
			marked += len(Mark(ex, s.answers, Rules{Language: lang.French}))
		}
	}
}
