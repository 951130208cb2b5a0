package answertext

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// labelWords may stand around a label, or just before it.
var labelWords = strings.Fields("the la le les l it s c est is ce sont numéro numero number no n element élément elements éléments " +
	"members member barres barre bars bar membrure rod and et or ou most stressed plus sollicitée sollicitées tension traction compression en in")

// hedge matches what makes an aside a second answer, and denial what turns an answer round.
var (
	hedge  = memo.Pattern(`(?i)\b(?:or|ou|and|et|maybe|not|pas)\b`)
	denial = memo.Pattern(`[≠¬\x{334}-\x{338}]|!=`)
)

// Labels reads a list of names, such as "bar 3" or "AB and CD". Spellings maps each way to write
// a name to that name. A blank text gives none.
func Labels(text string, spellings map[string]string) (names []string, err error) {
	text, err = prepare(text, baseLength)
	if text == "" {
		return nil, err
	}
	if name, ok := findLabel(text, spellings); ok {
		return []string{name}, nil
	}
	if sign := denial().FindString(text); sign != "" {
		return nil, lang.M("syntax.unexpected", sign)
	}
	if first, _, aside := cutAside(text); aside && !slices.Contains(labelWords, strings.ToLower(strings.TrimSpace(first))) && !hedge().MatchString(text[len(first):]) {
		text = first
	}
	// In "bar = 3" the label comes last, and in "N3 = 20 kN" first.
	sides := strings.FieldsFunc(text, func(c rune) bool { return c == '=' || c == ':' })
	for _, side := range sides {
		names, err = listLabels(side, spellings)
		if err == nil && names != nil {
			return names, nil
		}
	}
	known := slices.Compact(slices.Sorted(maps.Values(spellings)))
	return nil, lang.M("reading.label", text, lang.ListOf(known))
}

func listLabels(text string, spellings map[string]string) (names []string, err error) {
	for _, word := range strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '-' && c != '_' }) {
		name, ok := findLabel(word, spellings)
		lower := strings.ToLower(word)
		for _, prefix := range labelWords {
			if rest, cut := strings.CutPrefix(lower, prefix); cut && !ok {
				name, ok = findLabel(strings.TrimLeft(rest, "_-"), spellings)
			}
		}
		switch filler := slices.Contains(labelWords, lower); {
		case filler && spellings[word] == "":
		case !ok:
			return nil, lang.M("syntax.unexpected", word)
		case !slices.Contains(names, name):
			names = append(names, name)
		}
	}
	return names, nil
}

// findLabel looks a word up, in any case if that leaves no doubt.
func findLabel(word string, spellings map[string]string) (name string, ok bool) {
	name, ok = spellings[word]
	if ok {
		return name, true
	}
	for spelling, candidate := range spellings {
		if strings.EqualFold(spelling, word) {
			if ok && candidate != name {
				return "", false
			}
			name, ok = candidate, true
		}
	}
	return name, ok
}
