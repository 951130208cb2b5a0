package cohort

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sort"
	"sync"
)

// Variant is one paper's right answers. Students who share a version share a Variant.
type Variant struct {
	Exercises []Data
	Keys      []Key // by box, in one order for the whole class
}

// Data is what tells one variant of an exercise from another.
type Data struct {
	Blueprint string
	Values    []float64 // of its parameters
}

// Key is the right answer to a box. It has no Cells where the paper has no such box, or no number
// to put in it.
type Key struct {
	Exercise  int
	Cells     []float64
	Tolerance float64
}

// Script is the wrong numbers that one student handed in.
type Script struct {
	Variant int
	Wrong   []Wrong
}

// Wrong is an answer that is not right for the student's own variant.
type Wrong struct {
	Box   int
	Cells []float64
	// Explained marks an answer that a known mistake or the student's own earlier error accounts
	// for. It is shown among the matches but carries no weight.
	Explained bool
}

// Match is a script whose wrong answers are right for another variant, beyond what chance allows.
type Match struct {
	Script, Variant int
	Boxes           []int
	// Chance estimates how many matches as strong an honest class of this size would show.
	Chance float64
}

const (
	// accepted is the greatest Chance that is reported.
	accepted = 0.002
	// A class is seen as holding priorClass more variants, of which priorShare match any number.
	// It keeps a small class from making a coincidence look impossible.
	priorClass, priorShare = 10, 0.02
	// commonShare is the share of variants above which a number points at nobody.
	commonShare = 0.25
	// finest is the relative difference below which two numbers are no more alike.
	finest = 2e-3
)

// Copies lists the scripts that match another variant, the strongest first.
//
// Each unexplained wrong number that is right for a variant counts by how rare that number is
// among the keys of the class. Numbers that one slip could have made together count once: those
// off by the same factor, and any beyond the count of data by which the two exercises differ,
// since misreading one datum gives another variant's answers throughout. The product is then
// multiplied by the number of pairs that could have matched.
func Copies(variants []Variant, scripts []Script) []Match {
	if len(variants) < 2 {
		return nil
	}
	c := class{variants: variants}
	c.sortKeys()
	var suspects []int
	for i, s := range scripts {
		if len(unexplained(s)) >= 2 {
			suspects = append(suspects, i)
		}
	}
	pairs := float64(len(suspects) * (len(variants) - 1))
	matches := make([]Match, len(suspects))
	var searching sync.WaitGroup
	for first, workers := 0, runtime.GOMAXPROCS(0); first < workers; first++ {
		searching.Go(func() {
			weights := make([]float32, len(variants))
			for k := first; k < len(suspects); k += workers {
				script, best := scripts[suspects[k]], Match{Chance: accepted}
				for _, v := range c.candidates(script, accepted/pairs, weights) {
					if boxes, p := c.evidence(script, v); p*pairs < best.Chance {
						best = Match{suspects[k], v, boxes, p * pairs}
					}
				}
				matches[k] = best
			}
		})
	}
	searching.Wait()
	matches = slices.DeleteFunc(matches, func(m Match) bool { return m.Boxes == nil })
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(a.Chance, b.Chance) })
	return matches
}

func unexplained(s Script) []Wrong {
	return slices.DeleteFunc(slices.Clone(s.Wrong), func(w Wrong) bool { return w.Explained || size(w.Cells) == 0 })
}

type class struct {
	variants []Variant
	sorted   [][]keySize // by box, the variants in order of the size of their key
}

type keySize struct {
	size    float64
	variant int
}

// size is a scalar's value, and a vector's or matrix's largest magnitude.
func size(cells []float64) float64 {
	if len(cells) == 1 {
		return cells[0]
	}
	largest := 0.0
	for _, x := range cells {
		largest = max(largest, math.Abs(x))
	}
	return largest
}

// distance is how far cells are from a key, relative to its size.
func distance(cells, key []float64) float64 {
	if len(cells) != len(key) || len(key) == 0 {
		return math.Inf(1)
	}
	worst := 0.0
	for i := range cells {
		worst = max(worst, math.Abs(cells[i]-key[i]))
	}
	return worst / math.Abs(size(key))
}

func (c *class) sortKeys() {
	c.sorted = make([][]keySize, len(c.variants[0].Keys))
	for box := range c.sorted {
		for v, variant := range c.variants {
			if cells := variant.Keys[box].Cells; len(cells) > 0 {
				c.sorted[box] = append(c.sorted[box], keySize{size(cells), v})
			}
		}
		slices.SortStableFunc(c.sorted[box], func(a, b keySize) int { return cmp.Compare(a.size, b.size) })
	}
}

// near returns the variants whose key has the size of w, within a relative window.
func (c *class) near(w Wrong, window float64) []keySize {
	keys, x := c.sorted[w.Box], size(w.Cells)
	margin := math.Abs(x) * window / (1 - window)
	from := sort.Search(len(keys), func(i int) bool { return keys[i].size >= x-margin })
	to := sort.Search(len(keys), func(i int) bool { return keys[i].size > x+margin })
	return keys[from:max(from, to)]
}

// rarity estimates the chance that a number is, within a window, the key of a variant taken at
// random, leaving out the one that it is known to match.
func (c *class) rarity(w Wrong, window float64) float64 {
	others := max(0, len(c.near(w, window))-1)
	return max(window/2, (float64(others)+priorClass*priorShare)/float64(max(0, len(c.sorted[w.Box])-2)+priorClass))
}

// candidates returns the variants that match s well enough for its chance to be under limit, were
// all the matches exact and independent. weights is scratch space by variant, all zeros between calls.
func (c *class) candidates(s Script, limit float64, weights []float32) []int {
	var found []int
	var windows [][]keySize
	needed := float32(-math.Log(limit))
	for _, w := range unexplained(s) {
		tolerance := c.variants[s.Variant].Keys[w.Box].Tolerance
		p := c.rarity(w, min(finest, tolerance))
		if p > commonShare {
			continue
		}
		weight, keys := float32(-math.Log(p)), c.near(w, tolerance)
		windows = append(windows, keys)
		for _, key := range keys {
			before := weights[key.variant]
			weights[key.variant] += weight
			if before < needed && before+weight >= needed && key.variant != s.Variant {
				found = append(found, key.variant)
			}
		}
	}
	for _, keys := range windows {
		for _, key := range keys {
			weights[key.variant] = 0
		}
	}
	return found
}

// clue is the matches of one exercise that are off from the student's own key by one factor.
type clue struct {
	factor, chance float64
}

// evidence returns the boxes where s matches variant v, and the chance of that for one pair.
func (c *class) evidence(s Script, v int) (boxes []int, chance float64) {
	own, other := c.variants[s.Variant], c.variants[v]
	clues := make([][]clue, len(own.Exercises))
	missed := 0
	for _, w := range s.Wrong {
		key := own.Keys[w.Box]
		off := distance(w.Cells, other.Keys[w.Box].Cells)
		if !(off <= key.Tolerance) {
			if !w.Explained {
				missed++
			}
			continue
		}
		boxes = append(boxes, w.Box)
		if w.Explained {
			continue
		}
		next := clue{math.Abs(size(w.Cells) / size(key.Cells)), c.rarity(w, min(max(2*off, finest), key.Tolerance))}
		list := clues[key.Exercise]
		if i := slices.IndexFunc(list, func(old clue) bool { return math.Abs(old.factor/next.factor-1) < 2*key.Tolerance }); i >= 0 {
			list[i].chance = min(list[i].chance, next.chance)
		} else if next.chance <= commonShare {
			clues[key.Exercise] = append(list, next)
		}
	}
	chance = 1
	counted := 0
	for e, list := range clues {
		slices.SortFunc(list, func(a, b clue) int { return cmp.Compare(a.chance, b.chance) })
		for _, one := range list[:min(len(list), differences(own.Exercises[e], other.Exercises[e]))] {
			counted++
			// Any of the numbers that do not match could have been the one that did.
			chance *= one.chance * float64(counted+missed) / float64(counted)
		}
	}
	if counted < 2 {
		return nil, 1
	}
	return boxes, chance
}

// differences counts the data that a student would have to misread to turn a into b.
func differences(a, b Data) int {
	n := 0
	if a.Blueprint != b.Blueprint {
		n++
	}
	if len(a.Values) != len(b.Values) {
		return n + max(len(a.Values), len(b.Values))
	}
	for i := range a.Values {
		if a.Values[i] != b.Values[i] {
			n++
		}
	}
	return n
}
