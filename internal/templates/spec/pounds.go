package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/base/customary"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// maxPoundTrials bounds the readings of a file that has parameters in pounds.
const maxPoundTrials = 128

// settlePounds returns a file in which the parameters whose pounds are forces say so. Only their
// uses tell a weight from a mass, so it takes the reading with the fewest faults: the file as it
// stands, then with every pound a force, then with more and more of them masses again.
func settlePounds(doc *value) *value {
	params := doc.Get("params")
	var weights []*value
	for _, p := range params.Entries() {
		if weight, changed := weighed(p, params); changed {
			weights = append(weights, weight)
		}
	}
	if weights == nil {
		return doc
	}
	faultsOf := func(doc *value) int { return readSettled(&tomlfile.Reader{}, doc).Faults() }
	best, fewest := doc, faultsOf(doc)
	for masses := 0; fewest > 0 && masses < maxPoundTrials && masses>>len(weights) == 0; masses++ {
		var forces []*value
		for i, weight := range weights {
			if masses>>i&1 == 0 {
				forces = append(forces, weight)
			}
		}
		trial := doc.With(params.With(forces...))
		if faults := faultsOf(trial); faults < fewest || faults == fewest && masses == 0 {
			best, fewest = trial, faults
		}
	}
	return best
}

// weighed returns an entry of params with its pounds as forces, unless lb is a parameter itself.
func weighed(v, params *value) (weight *value, changed bool) {
	if text := customary.Weighed(v.Text); text != v.Text && v.Key != "link" && params.Get("lb") == nil {
		return v.Spelled(text).Named(v.Key), true
	}
	items := v.Items
	for i, item := range v.Items {
		if weight, ok := weighed(item, params); ok {
			items, changed = slices.Clone(items), true
			items[i] = weight
		}
	}
	if !changed {
		return v, false
	}
	return v.Holding(items), true
}
