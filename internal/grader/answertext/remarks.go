package answertext

import (
	"regexp"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/units"
)

// Pieces of the patterns below. A word's edges are matched by hand, since \b knows no accents.
const (
	wordStart   = `(^|[\s(\[,;:])`
	wordEnd     = `($|[\s)\],;:.=])`
	preposition = `(?:in|of|at|on|for|under|dans|de|du|au|aux|à|a|en|sur|pour|sous) `
	article     = `(?:the |la |le |l')`
	side        = `(?:left|right|top|bottom|upper|lower|fixed|free|first|second|middle|central)(?:-hand)? `
	frenchSide  = ` (?:de )?(?:gauche|droite?|libre|fixe|centrale?)`
	part        = `(?:bars?|barres?|members?|membrures?|rod|[eé]l[eé]ments?|nodes?|n(?:oe|œ)uds?|joints?|supports?|appuis?|points?|sections?|springs?|ressorts?|` +
		`spans?|trav[eé]es?|beam|poutre|cable|câble|end|extr[eé]mit[eé]|tip|wall|load|charge|encastrement|hinge|rotule)`
	identifier = `(?:n° ?|no\.? ?|#)?(?:\d{1,3}(?:-\d{1,3})?|(?-i:[A-Z]{1,2}\d?))`
	subject    = `(?:force|effort|reaction|r[eé]action|stress|contrainte|displacement|d[eé]placement|moment|rotation|tension|traction|compression)`
	verb       = `(?:[=:]|(?:is|est|vaut|equals|carries|moves|has|supporte|se|subit) )`
	reason     = `(?:sym+[eé]tr(?:y|ie)|[eé]quilib(?:rium|re)|inspection|statics|(?:la )?statique|superposition|castigliano|m[eé]nabr[eé]a|ritter|hooke(?:'s law)?|` +
		`(?:the )?method of (?:joints|sections)|(?:la )?m[eé]thode des (?:n(?:oe|œ)uds|sections)|virtual work|(?:the )?boundary conditions?|(?:les )?conditions aux limites)`
)

// A remark is a run of words that says where a value holds, or why, and changes nothing in it.
// Each is taken out whole, with any number and any "left" that it holds.
type remark struct {
	pattern     func() *regexp.Regexp
	replacement string
}

func remarkOf(pattern string) remark {
	return remark{memo.Pattern(`(?i)` + wordStart + `(?:` + pattern + `)` + wordEnd), "$1$2"}
}

var remarks = []remark{
	remarkOf(`(?:by|par|from|using|due to|because of|d'apr[eè]s|par raison de|en raison de la|[àa] cause de la) (?:la )?` + reason),
	{memo.Pattern(`(?i)\((?:` + reason + `|symmetric(?:al)?|sym[eé]trique|fixed|pinned|clamped|restrained|support|appui|encastr(?:é|ée|ement)|bloquée?)\)`), ""},
	// "Bar 1 carries", "force 2 =".
	{memo.Pattern(`(?i)(^|\(|, )` + article + `?(?:` + part + `|` + subject + `) ` + identifier + ` ?(` + verb + `)`), "${1}it $2"},
	remarkOf(preposition + article + `?(?:` + side + `)?` + part + `(?:` + frenchSide + `)?(?: ` + identifier + `)?`),
	remarkOf(`(?:at|à|au) (?:the )?(?:mid-?(?:span|point)|mid span|middle|cent(?:re|er)|mi-trav[eé]e|mi-port[eé]e|milieu)`),
	remarkOf(`(?:in|for) (?:both|each) ` + part + `|(?:dans|pour) (?:chaque|les deux) ` + part),
	remarkOf(`(?:at|en) (?-i:[A-HO])`),
	remarkOf(side + `(?:` + part + `|` + subject + `)|(?:` + part + `|r[eé]action)` + frenchSide),
	{memo.Pattern(`(?i)\(` + part + ` ` + identifier + `\)`), ""},
	remarkOf(`rounded|arrondie?|(?:to )?\d ?(?:s\.? ?f\.?|sig\.? ?figs?\.?|d\.? ?p\.?|significant (?:figures|digits)|chiffres significatifs)`),
}

var (
	// position matches "at x = 3 m" and "à 3 m de A", up to the end of the clause.
	position = memo.Pattern(`(?i)(?:(?:^|[\s(,;]+)(?:(?:located|occurs|occurring|acting|situé|atteint) )?(?:(?:at|when|for|à|a|en|pour) x ?= ?|(?:at|à) )|[\s(,;]*@ ?(?:x ?= ?)?)((?:[^\s(),;:=]|,\d|\([^()]*\))+(?: (?:mm|cm|m|ft|in)\b)?)` +
		`(?: (?:from|de|du|depuis) (` + article + `?(?:` + side + `)?(?:` + part + `(?:` + frenchSide + `)?(?: ` + identifier + `)?|left|gauche|(?-i:[A-Z]))))?($|[\s),;:=])`)
	bracketedX = memo.Pattern(`( \(|[,;] ?)x ?=`)
	fromStart  = memo.Pattern(`(?i)^$|left|gauche`)
)

// withoutRemarks takes the remarks out of a text. In a box that asks for a position, "at x = 3 m"
// is no remark but the answer.
func (b *Box) withoutRemarks(text string) (string, error) {
	if b.Rows > 0 || !strings.Contains(text, "@") && !hasLongWord(text) {
		return text, nil
	}
	before := text
	if !b.Symbols.declares("x") {
		text = bracketedX().ReplaceAllString(text, "$1 at x =")
	}
	if at := position().FindStringSubmatchIndex(text); at != nil {
		place, origin := text[at[2]:at[3]], text[max(at[4], 0):max(at[5], 0)]
		rest := text[at[6]:]
		next, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
		if unit, _ := units.Parse(next); unit.Name == "" && b.isLength(place) {
			if strings.Contains(text[at[0]:at[2]], "(") {
				rest = strings.TrimPrefix(rest, ")")
			}
			if !b.Position {
				text = text[:at[0]] + " " + rest
			} else if fromStart().MatchString(origin) && strings.TrimSpace(rest) == "" {
				return place, nil
			}
		}
	}
	for _, r := range remarks {
		text = r.pattern().ReplaceAllString(text, r.replacement)
	}
	if text == before {
		return text, nil
	}
	text = strings.Trim(emptyBrackets().ReplaceAllString(text, ""), " ,;:.")
	if text == "" {
		return "", lang.M("reading.no_value")
	}
	return text, nil
}

// hasLongWord reports whether a text could hold a remark. It spares plain answers the patterns.
func hasLongWord(text string) bool {
	lower := strings.ToLower(text)
	for i := 0; i < len(lower); i++ {
		end := lettersEnd(lower, i)
		if word := lower[i:end]; len(word) > 4 || isShortRemarkWord[word] {
			return true
		}
		i = end
	}
	return false
}

var isShortRemarkWord = map[string]bool{
	"at": true, "à": true, "en": true, "x": true, "bar": true, "node": true, "rod": true, "beam": true, "span": true, "end": true, "tip": true,
	"both": true, "each": true, "wall": true, "load": true, "sf": true, "dp": true, "sig": true, "s": true, "d": true,
}

// isLength reports whether a text is a length, or a number that could be one.
func (b *Box) isLength(text string) bool {
	ruler := Box{
		Language: b.Language, Symbols: b.Symbols, Value: b.Value, Dims: []units.Dim{units.Length},
		FormulaDim: func(int) (units.Dim, bool) { return units.Length, true },
	}
	c, _, err := ruler.readCell(text, 0, nil)
	return err == nil && c.Fits
}
