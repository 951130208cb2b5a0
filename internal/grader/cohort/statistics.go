// Package cohort looks at a marked class as a whole: how its marks are spread, how each question
// did, and whose wrong answers are right for a classmate's variant.
//
// The deviation is that of the whole class, divided by n. A question's discrimination is Pearson's
// correlation between its score and the score on the rest of the exam. A match between a script and
// another variant is reported when the product of the chances of its independent coincidences, times
// the number of pairs that could have matched, is under 0.002; see [Copies].
package cohort

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Spread describes the marks of the students who were present.
type Spread struct {
	Count                   int
	Mean, Median, Deviation float64
	Lowest, Highest         float64
	Passed                  int     // with at least half of the total
	BinWidth                float64 // of the histogram, which starts at 0
	Bins                    []int
}

// Describe sums up marks out of total.
func Describe(marks []float64, total float64) Spread {
	s := Spread{Count: len(marks), BinWidth: binWidth(total)}
	s.Bins = make([]int, max(1, int(math.Ceil(total/s.BinWidth-1e-9))))
	if len(marks) == 0 {
		return s
	}
	sorted := slices.Sorted(slices.Values(marks))
	n := len(sorted)
	s.Mean, s.Deviation = stat.PopMeanStdDev(sorted, nil)
	s.Lowest, s.Median, s.Highest = sorted[0], (sorted[(n-1)/2]+sorted[n/2])/2, sorted[n-1]
	if s.Lowest == s.Highest {
		s.Deviation = 0
	}
	for _, mark := range sorted {
		s.Bins[max(0, min(int(mark/s.BinWidth+1e-9), len(s.Bins)-1))]++
		if mark >= total/2 {
			s.Passed++
		}
	}
	return s
}

// binWidth returns the least round width that gives at most 12 bins.
func binWidth(total float64) float64 {
	if total <= 0 {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(total/12)))
	for _, multiple := range []float64{1, 2, 5} {
		if total/(multiple*power) <= 12 {
			return multiple * power
		}
	}
	return 10 * power
}

// Attempt is how one student did on one question.
type Attempt struct {
	Share     float64 // of the question's points
	Rest      float64 // their score on all other questions
	Blank     bool
	Diagnosis string // empty for none
}

// Item is how a class did on one question.
type Item struct {
	Success float64 // the mean share of its points
	Blank   float64 // the share of students who left it
	// Discrimination is the correlation between the question and the rest of the exam. It is NaN
	// where either does not vary, or for too few students.
	Discrimination float64
	Mistakes       []Mistake // the most common first
}

// Mistake counts the answers with one diagnosis.
type Mistake struct {
	Diagnosis string
	Count     int
}

// Analyse sums up the attempts at one question.
func Analyse(attempts []Attempt) Item {
	const fewest = 5
	item := Item{Discrimination: math.NaN()}
	if len(attempts) == 0 {
		return item
	}
	shares, rests := make([]float64, len(attempts)), make([]float64, len(attempts))
	counts := map[string]int{}
	for i, a := range attempts {
		shares[i], rests[i] = a.Share, a.Rest
		if a.Blank {
			item.Blank++
		}
		if a.Diagnosis != "" {
			counts[a.Diagnosis]++
		}
	}
	item.Success, item.Blank = stat.Mean(shares, nil), item.Blank/float64(len(attempts))
	varies := func(x []float64) bool { return slices.Max(x)-slices.Min(x) > 1e-9 }
	if len(attempts) >= fewest && varies(shares) && varies(rests) {
		item.Discrimination = stat.Correlation(shares, rests, nil)
	}
	for diagnosis, count := range counts {
		item.Mistakes = append(item.Mistakes, Mistake{diagnosis, count})
	}
	slices.SortFunc(item.Mistakes, func(a, b Mistake) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(a.Diagnosis, b.Diagnosis))
	})
	return item
}
