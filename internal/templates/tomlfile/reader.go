package tomlfile

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// maxFaults is how many faults of one file are reported at once.
const maxFaults = 8

// Reader takes typed values from a tree and collects the faults that it meets. A value that
// is absent or faulty reads as the zero of its type.
type Reader struct {
	File   string
	faults []error
	count  int
}

// Fault records a fault on the line of v.
func (r *Reader) Fault(v *Value, fault error) {
	r.count++
	if r.Full() {
		return
	}
	placed := At(r.File, v.Line, fault)
	if !slices.ContainsFunc(r.faults, func(old error) bool { return old.Error() == placed.Error() }) {
		r.faults = append(r.faults, placed)
	}
}

// Full reports that further faults will be counted but not reported.
func (r *Reader) Full() bool { return len(r.faults) == maxFaults }

// Faults returns how many faults have been met.
func (r *Reader) Faults() int { return r.count }

// Err returns the faults, one a line, or nil.
func (r *Reader) Err() error {
	if len(r.faults) == 1 {
		return r.faults[0]
	}
	return errors.Join(r.faults...)
}

// Format checks that a file states a version of its format, and none above newest.
func (r *Reader) Format(root *Value, newest int) {
	v := root.Get("format")
	if v == nil {
		r.Fault(root, lang.M("tomlfile.no-format", newest))
	} else if version, err := strconv.Atoi(v.Text); err != nil || version < 1 {
		r.Fault(v, lang.M("tomlfile.bad-format", newest))
	} else if version > newest {
		r.Fault(v, lang.M("tomlfile.newer-format", version, newest))
	}
}

func (r *Reader) is(v *Value, kind Kind, wanted string) bool {
	if v != nil && v.Kind != kind {
		r.Fault(v, lang.M(wanted, v.Key))
	}
	return v.Is(kind)
}

// Table returns the entries of a table. If known keys are given, any other is a fault.
func (r *Reader) Table(v *Value, known ...string) []*Value {
	if !r.is(v, Table, "tomlfile.want-table") {
		return nil
	}
	for _, entry := range v.Items {
		if len(known) > 0 && !slices.Contains(known, entry.Key) {
			r.Fault(entry, lang.M("tomlfile.unknown-key", entry.Key, Hint(entry.Key, known)))
		}
	}
	return v.Items
}

// Tables returns the tables of an array such as [[loads]]; a lone table counts as an array of one.
func (r *Reader) Tables(v *Value) []*Value {
	var tables []*Value
	for _, item := range v.List() {
		if r.is(item, Table, "tomlfile.want-tables") {
			tables = append(tables, item)
		}
	}
	return tables
}

// Need returns an entry that a table must have.
func (r *Reader) Need(table *Value, key string) *Value {
	v := table.Get(key)
	if v == nil && table.Is(Table) {
		r.Fault(table, lang.M("tomlfile.missing", key))
	}
	return v
}

// String returns a string, or the spelling of a number or date, without spaces around it.
func (r *Reader) String(v *Value) string {
	if v.Is(Number) || v.Is(Date) || r.is(v, String, "tomlfile.want-string") {
		return strings.TrimSpace(v.Text)
	}
	return ""
}

// Strings returns a list of strings; a lone string counts as a list of one.
func (r *Reader) Strings(v *Value) []string {
	var list []string
	for _, item := range v.List() {
		list = append(list, r.String(item))
	}
	return list
}

// OneOf returns a string that must be among words, in any letter case.
func (r *Reader) OneOf(v *Value, words ...string) string {
	before := r.count
	word := strings.ToLower(r.String(v))
	if v == nil || r.count > before || slices.Contains(words, word) {
		return word
	}
	r.Fault(v, lang.M("tomlfile.not-one-of", v.Key, v.Text, strings.Join(words, ", ")))
	return ""
}

// Bool returns a boolean.
func (r *Reader) Bool(v *Value) bool {
	return r.is(v, Bool, "tomlfile.want-bool") && v.Text == "true"
}

// Float returns a finite number, which may be in quotes.
func (r *Reader) Float(v *Value) float64 {
	if v == nil {
		return 0
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(v.Text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		r.Fault(v, lang.M("tomlfile.want-number", v.Key))
		return 0
	}
	return x
}

// Int returns a whole number from least to most.
func (r *Reader) Int(v *Value, least, most int) int {
	if v == nil {
		return 0
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(v.Text), 64)
	if err != nil || x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		r.Fault(v, lang.M("tomlfile.want-int", v.Key, least, most))
		return 0
	}
	return int(x)
}

// Percent returns a share as a fraction. It is written "2 %" or 0.02; a bare number of 1 or
// more can only be a percentage.
func (r *Reader) Percent(v *Value) float64 {
	if v == nil {
		return 0
	}
	text, percent := strings.CutSuffix(strings.TrimSpace(v.Text), "%")
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || !(x >= 0 && x <= 100) {
		r.Fault(v, lang.M("tomlfile.want-percent", v.Key))
		return 0
	}
	if percent || x >= 1 {
		return x / 100
	}
	return x
}

// Text returns wording that is one string, or a table with en and fr.
func (r *Reader) Text(v *Value) lang.Text {
	if !v.Is(Table) {
		return lang.Text{En: restoreCommands(r.String(v))}
	}
	r.Table(v, "en", "fr")
	return lang.Text{En: restoreCommands(r.String(v.Get("en"))), Fr: restoreCommands(r.String(v.Get("fr")))}
}

// restoreCommands undoes the escapes that double quotes make of TeX commands: within $...$,
// "\theta" is not a tab followed by "heta".
func restoreCommands(text string) string {
	parts := strings.Split(text, "$")
	for i := 1; i < len(parts)-1; i += 2 {
		parts[i] = escapedCommands.Replace(parts[i])
	}
	return strings.Join(parts, "$")
}

var escapedCommands = strings.NewReplacer("\b", `\b`, "\t", `\t`, "\f", `\f`, "\r", `\r`, "\x1b", `\e`, "\nu", `\nu`, "\ne", `\ne`)
