package answertext

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// folded returns a text without its accents and its subscripts.
func folded(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		}
		return c
	}, norm.NFKD.String(text))
}

var (
	wordOrNumber = memo.Pattern(`\pL+|\d+(?:[.,]\d+)?`)
	negations    = strings.Fields("not no never nor isn doesn t pas non ni or ou maybe peut")
)

// Word reads an answer in words, such as "The bar is in tension". Spellings maps each phrase to the
// choice that it means. Other words are passed over, unless they deny or hedge: the text must name
// exactly one choice. A spelling of one character counts only on its own. A blank text gives "".
func Word(text string, spellings map[string]string) (choice string, err error) {
	phrases := map[string]string{}
	for spelling, name := range spellings {
		phrases[strings.ToLower(folded(spelling))] = name
	}
	whole := strings.ToLower(folded(strings.ReplaceAll(strings.Trim(text, " .()'\"\t\r\n"), "−", "-")))
	if name, ok := phrases[whole]; ok {
		return name, nil
	}
	if prepared, err := prepare(text, baseLength); prepared == "" {
		return "", err
	}
	unread := lang.M("choice.unread")
	for words := wordOrNumber().FindAllString(whole, -1); len(words) > 0; {
		n := min(len(words), 3) // the longest phrase comes first: "not met" before "met"
		for ; n > 0; n-- {
			if phrase := strings.Join(words[:n], " "); phrases[phrase] != "" && len(phrase) > 1 {
				break
			}
		}
		name := phrases[strings.Join(words[:n], " ")]
		switch {
		case n == 0 && slices.Contains(negations, words[0]), n > 0 && choice != "" && name != choice:
			return "", unread
		case n > 0:
			choice = name
		}
		words = words[max(n, 1):]
	}
	if choice == "" || denial().MatchString(text) {
		return "", unread
	}
	return choice, nil
}

var (
	setSpelling = strings.NewReplacer(`\varphi`, "phi", `\theta`, "phi", `\phi`, "phi", "theta", "phi", "φ", "phi", "θ", "phi", "Φ", "phi",
		`\mathrm`, "", `\text`, "", `\,`, " ", `\;`, " ", `\quad`, " ", "$", "", "{", "", "}", "", "_", "", "′", "'", "’", "'")
	primeLast  = memo.Pattern(`\b([uvUV])([\pL\d]+)'`)
	spacedName = memo.Pattern(`\b([uvUV]'?|phi) (\d)`)
	noneWords  = strings.Fields("none nothing nil aucun aucune neant rien ∅")
	setWords   = strings.Fields("0 kn answer answers option options reponse reponses c'est are zero nul nuls nulles")
)

// Set reads any number of names, such as "2, 5 and 7", "u1 = v1 = 0" or "none". Spellings is as for
// Labels. Where the names are single letters they may be run together. A blank text gives nil.
func Set(text string, spellings map[string]string) ([]string, error) {
	if prepared, err := prepare(text, baseLength); prepared == "" && !slices.Contains(noneWords, strings.ToLower(strings.TrimSpace(text))) {
		return nil, err
	}
	plain := func(s string) string {
		s = setSpelling.Replace(folded(s))
		return spacedName().ReplaceAllString(primeLast().ReplaceAllString(s, "$1'$2"), "$1$2")
	}
	known := map[string]string{}
	for spelling, name := range spellings {
		known[plain(spelling)] = name
	}
	unread := lang.M("reading.label", text, lang.ListOf(slices.Compact(slices.Sorted(maps.Values(spellings)))))
	names, none := []string{}, false
	for word := range strings.FieldsFuncSeq(plain(text), func(c rune) bool {
		return !unicode.In(c, unicode.Letter, unicode.Digit) && !strings.ContainsRune("-'∅", c)
	}) {
		lower := strings.ToLower(word)
		found := namesIn(word, known)
		switch filler := slices.Contains(labelWords, lower) || slices.Contains(setWords, lower); {
		case lower == "no" && found == nil && len(names) == 0 && !strings.ContainsFunc(text, unicode.IsDigit), slices.Contains(noneWords, lower):
			none = true
		case filler && (len(found) != 1 || len(word) > 1 && known[word] == ""):
		case found == nil:
			return nil, unread
		default:
			names = append(names, found...)
		}
	}
	if none == (len(names) > 0) || denial().MatchString(text) {
		return nil, unread
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// namesIn returns the name that a word spells, perhaps after a prefix as in N3, or else those of its letters.
func namesIn(word string, known map[string]string) (names []string) {
	if name, ok := findLabel(word, known); ok {
		return []string{name}
	}
	for _, prefix := range []string{"n", "s", "bar", "barre"} {
		if rest, cut := strings.CutPrefix(strings.ToLower(word), prefix); cut {
			if name, ok := findLabel(rest, known); ok {
				return []string{name}
			}
		}
	}
	for _, c := range strings.ReplaceAll(word, "-", "") {
		name, ok := findLabel(string(c), known)
		if !ok || !unicode.IsLetter(c) {
			return nil
		}
		names = append(names, name)
	}
	return names
}

var sizePattern = memo.Pattern(`(?i)(?:^|[=:])\s*[(\[$]?\s*(\d{1,4})\s*(?:[x×✕*,;·]|by|par|\\times)\s*(\d{1,4})\s*[)\]$]?\s*\.?$`)

// Size reads the size of a matrix, such as "9×9" or "9 by 9", into its two numbers as they are written.
func Size(text string) (rows, cols string, ok bool) {
	parts := sizePattern().FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return "", "", false
	}
	return parts[1], parts[2], true
}
