package practice

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Blueprint is the same for two family files that describe one loaded structure, whatever their
// titles, comments, values and questions: the correction of one gives the other away.
func Blueprint(source string) string {
	file, err := tomlfile.Parse("", []byte(source))
	if err != nil {
		return source
	}
	var structure []*tomlfile.Value
	for _, key := range spec.KeyNames(func(key spec.Key) bool { return key.Structural }) {
		if section := file.Get(key); section != nil {
			structure = append(structure, section)
		}
	}
	return tomlfile.Write(file.Holding(structure))
}

// Blueprint returns that of the family's file.
func (f *Family) Blueprint() string { return f.blueprint() }

// Fingerprint is the same for two variants with one structure and the same values, whichever
// families they come from.
func Fingerprint(m *model.Model) string {
	values := map[string]float64{}
	for _, p := range m.Params {
		values[p.Name] = p.Value
	}
	sum := sha256.New()
	fmt.Fprint(sum, values)
	if m.Kind == model.Course { // its questions are all that it has
		fmt.Fprint(sum, m.Blueprint, m.Shuffle)
	}
	_ = json.NewEncoder(sum).Encode([]any{m.Kind, m.Nodes, m.Elements, m.Supports, m.NodalLoads, m.MemberLoads, m.Givens}) // plain data always encodes
	return string(sum.Sum(nil))
}
