package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/base/memo"
)

// Name is a person's name, in the forms by which it is compared with another.
type Name struct {
	Exact    string // whatever the case and the punctuation
	AnyOrder string // and whatever the order of the words
	Loose    string // and without the accents that typists leave out
}

// isAccent reports whether a mark may be left out by someone who types a name: an accent of the
// Latin, Greek or Cyrillic alphabets, or a vowel point of Arabic or Hebrew. The vowel signs and
// tone marks of Devanagari or Thai are as much a part of a word as its letters.
func isAccent(r rune) bool { return r < '\u0700' && unicode.Is(unicode.Mn, r) }

var strokedLetters = strings.NewReplacer("đ", "d", "ł", "l", "ø", "o", "ı", "i", "œ", "oe", "æ", "ae")

// NameOf prepares a name for comparing.
func NameOf(text string) Name {
	text = norm.NFKD.String(cases.Fold().String(text))
	words := strings.FieldsFunc(strings.Map(func(r rune) rune {
		if invisible(r) {
			return -1
		}
		return r
	}, text), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	bare := make([]string, len(words))
	for i, word := range words {
		// In Vietnamese the tone of oa, oe and uy is written on either vowel.
		if len(word) > 3 && strings.ContainsFunc(word, isAccent) {
			words[i] = movableTone().ReplaceAllString(word, "$1$3$2")
		}
		bare[i] = strokedLetters.Replace(strings.Map(func(r rune) rune {
			if isAccent(r) {
				return -1
			}
			return r
		}, word))
	}
	exact := strings.Join(words, " ")
	slices.Sort(words)
	slices.Sort(bare)
	return Name{exact, strings.Join(words, " "), strings.Join(bare, " ")}
}

var (
	movableTone = memo.Pattern(`([ou])([\x{300}\x{301}\x{303}\x{309}\x{323}])([aey])$`)
	// vietnamese matches the marks that French, Spanish and German names do not have.
	vietnamese = memo.Pattern(`[đ\x{306}\x{309}\x{31B}\x{323}]|\pM\pM|[iouy]\x{300}|[eiuy]\x{303}|(?:^| )le\x{302}(?: |$)`)
)

// MayBe reports whether two names can be one person's. They may differ by their accents; but two
// Vietnamese names that are both written with their marks must have the same ones.
func (n Name) MayBe(other Name) bool {
	marked := n.AnyOrder != n.Loose && other.AnyOrder != other.Loose
	return n.Loose != "" && n.Loose == other.Loose &&
		(n.AnyOrder == other.AnyOrder || !marked || !vietnamese().MatchString(n.Exact+" "+other.Exact))
}

// SharesAWord reports whether two names have some word in common, whatever its accents.
func (n Name) SharesAWord(other Name) bool {
	words := strings.Fields(other.Loose)
	return slices.ContainsFunc(strings.Fields(n.Loose), func(word string) bool { return slices.Contains(words, word) })
}
