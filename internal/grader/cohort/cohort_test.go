package cohort

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/gusset/gusset/internal/base/sigfig"
)

func TestDescribe(t *testing.T) {
	// The textbook sample whose mean is 5 and whose deviation is 2.
	s := Describe([]float64{2, 4, 4, 4, 5, 5, 7, 9}, 10)
	if s.Mean != 5 || s.Deviation != 2 || s.Median != 4.5 || s.Lowest != 2 || s.Highest != 9 || s.Passed != 4 {
		t.Errorf("got %+v", s)
	}
	if want := []int{0, 0, 1, 0, 3, 2, 0, 1, 0, 1}; s.BinWidth != 1 || !slices.Equal(s.Bins, want) {
		t.Errorf("bins of %v: %v", s.BinWidth, s.Bins)
	}
	if s := Describe([]float64{20}, 20); s.BinWidth != 2 || s.Bins[9] != 1 || s.Deviation != 0 {
		t.Errorf("full marks: %+v", s)
	}
}

func TestAnalyse(t *testing.T) {
	// Deviations (-½,-½,-½,½,½,½) and (-3,-2,-1,1,2,3): r = 6/√(1.5·28).
	item := Analyse([]Attempt{{0, 1, true, ""}, {0, 2, false, "sign"}, {0, 3, false, "sign"}, {1, 5, false, "half"}, {1, 6, false, ""}, {1, 7, false, ""}})
	if item.Success != 0.5 || item.Blank != 1.0/6 || math.Abs(item.Discrimination-6/math.Sqrt(42)) > 1e-12 {
		t.Errorf("got %+v", item)
	}
	if !slices.Equal(item.Mistakes, []Mistake{{"sign", 2}, {"half", 1}}) {
		t.Errorf("mistakes %v", item.Mistakes)
	}
	if item := Analyse(slices.Repeat([]Attempt{{Share: 1, Rest: 3}}, 9)); !math.IsNaN(item.Discrimination) {
		t.Errorf("a question that everyone gets discriminates by %v", item.Discrimination)
	}
}

// drawData draws a load, a length, a stiffness and an angle on coarse grids, where slips such as
// a factor of 2 land on classmates' answers all the time.
func drawData(r *rand.Rand) []float64 {
	return []float64{10 + 5*float64(r.IntN(17)), 1 + 0.5*float64(r.IntN(7)), 100 * float64(1+r.IntN(8)), float64(30+15*r.IntN(3)) * math.Pi / 180}
}

func answersTo(d []float64) []float64 {
	p, l, k, a := d[0], d[1], d[2], d[3]
	return []float64{p / 2 / math.Sin(a), p / 2 / math.Tan(a), p * l / k / math.Pow(math.Sin(a), 2), p * p * l / k}
}

func threeDigits(x float64) float64 {
	x = sigfig.Round(x, 3)
	return x
}

// simulate makes a class whose slips are never explained, the hardest case. The last students copy
// two or three exercises from the first ones.
func simulate(seed uint64, honest, copiers int) (variants []Variant, scripts []Script) {
	const exercises, boxes = 3, 4
	r := rand.New(rand.NewPCG(seed, 1))
	for s := range honest + copiers {
		var v Variant
		script := Script{Variant: s}
		for e := range exercises {
			data := drawData(r)
			key := answersTo(data)
			v.Exercises = append(v.Exercises, Data{Values: data})
			given := slices.Clone(key)
			switch slip := r.Float64(); {
			case s >= honest && (e > 0 || s%2 == 0):
				given = answersTo(variants[s-honest].Exercises[e].Values)
			case slip < 0.15: // one datum misread
				misread := slices.Clone(data)
				i := r.IntN(len(data))
				misread[i] = drawData(r)[i]
				given = answersTo(misread)
			case slip < 0.45: // a factor, carried to the end
				factor := []float64{2, 0.5, math.Sqrt2, -1, 10, 1.5}[r.IntN(6)]
				for b := r.IntN(boxes); b < boxes; b++ {
					given[b] *= factor
				}
			case slip < 0.6: // lost
				for b := range given {
					given[b] *= math.Exp(r.NormFloat64() / 2)
				}
			}
			for b := range boxes {
				v.Keys = append(v.Keys, Key{e, key[b : b+1], 0.01})
				if math.Abs(given[b]/key[b]-1) > 0.01 {
					script.Wrong = append(script.Wrong, Wrong{Box: e*boxes + b, Cells: []float64{threeDigits(given[b])}})
				}
			}
		}
		variants, scripts = append(variants, v), append(scripts, script)
	}
	return variants, scripts
}

func TestCopiersAndNobodyElse(t *testing.T) {
	for _, honest := range []int{12, 300} {
		partial := 0
		for seed := range uint64(50) {
			whole := 0
			for _, m := range Copies(simulate(seed, honest, 5)) {
				if m.Variant != m.Script-honest {
					t.Errorf("class of %d, seed %d: %+v is honest, or copied from someone else", honest, seed, m)
				}
				whole, partial = whole+1-m.Script%2, partial+m.Script%2
			}
			if whole != 3 {
				t.Errorf("class of %d, seed %d: found %d of the 3 who copied everything", honest, seed, whole)
			}
		}
		// Two exercises copied from a variant that is nearly one's own can look like slips.
		if partial < 90 {
			t.Errorf("class of %d: found %d of the 100 who copied two exercises", honest, partial)
		}
	}
}

func TestExplainedAnswersAreNoEvidence(t *testing.T) {
	variants, scripts := simulate(1, 50, 1)
	if len(Copies(variants, scripts)) != 1 {
		t.Fatal("the copier is not found")
	}
	for i := range scripts[50].Wrong {
		scripts[50].Wrong[i].Explained = true
	}
	if matches := Copies(variants, scripts); len(matches) > 0 {
		t.Errorf("got %v", matches)
	}
}

func BenchmarkCopies(b *testing.B) {
	for _, n := range []int{3000, 30000} {
		variants, scripts := simulate(1, n, 5)
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				Copies(variants, scripts)
			}
		})
	}
}
