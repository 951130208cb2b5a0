package answertext

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/units"
)

// Axis is the line along which words can give a value its sign.
type Axis uint8

// The axes. Tension, right, up and counter-clockwise are positive, and so is sagging unless
// the member runs from right to left.
const (
	NoAxis Axis = iota
	Axial
	Horizontal
	Vertical
	Turning
	Sagging
	Hogging
	Unsigned // the size of a bending moment, which may be called either
	anyAxis
)

// A word is replaced by its text, or gives a sign along an axis.
type word struct {
	text   string
	axis   Axis
	sense  int
	denies bool // it turns the sense of the answer round, in a way that only a person can follow
	weak   bool // it is dropped only beside another word, since it could be a product of symbols
}

var words = func() map[string]word {
	all := map[string]word{}
	for list, w := range map[string]word{
		"tension traction tensile tendu tendue tendus tens trac tr tie tirant":                {axis: Axial, sense: 1},
		"compression compressive compressed comprimé comprimée comprime comprimee comp compr": {axis: Axial, sense: -1},
		"right rightward rightwards droite →":                                                 {axis: Horizontal, sense: 1},
		"left leftward leftwards gauche ←":                                                    {axis: Horizontal, sense: -1},
		"up upward upwards haut ascendant ascendante ↑ ⬆":                                     {axis: Vertical, sense: 1},
		"down downward downwards bas descendant descendante ↓ ⬇":                              {axis: Vertical, sense: -1},
		"counterclockwise anticlockwise ccw antihoraire trigo trigonométrique direct ↺ ⟲ ↶":   {axis: Turning, sense: 1},
		"clockwise cw horaire ↻ ⟳ ↷":                                                          {axis: Turning, sense: -1},
		"sagging sag":                                                                         {axis: Sagging, sense: 1},
		"hogging hog":                                                                         {axis: Sagging, sense: -1},
		"positive positif":                                                                    {axis: anyAxis, sense: 1},
		"negative négatif négative negatif":                                                   {axis: anyAxis, sense: -1},
		"not never except pas jamais sauf non":                                                {denies: true},
		"carries moves gives measures supporte subit donne mesure":                            {text: "="},
		"displacement deflection reaction stress moment rotation energy value magnitude déplacement deplacement flèche fleche réaction contrainte énergie valeur": {},
		"vertical horizontal verticale horizontale axial axiale normal bending fléchissant shear tranchant final finale therefore finally finalement alors":       {},
		"it an by une il elle": {weak: true},
		"zero zéro nul nulle nuls nulles null nil aucun aucune unloaded isostatique isostatic determinate déterminée": {text: "0"},
		"one once": {text: "1"}, "two deux twice": {text: "2"}, "three trois": {text: "3"}, "four quatre": {text: "4"},
		"five cinq": {text: "5"}, "six": {text: "6"}, "seven sept": {text: "7"}, "eight huit": {text: "8"}, "nine neuf": {text: "9"},
		"minus moins": {text: "-"}, "plus": {text: "+"}, "times fois": {text: "·"}, "over sur per par": {text: "/"},
		"squared": {text: "^2"}, "cubed": {text: "^3"}, "root racine rac sqr": {text: "√"},
		"or ou and maybe": {text: string(orMark)}, "soit donc so thus hence is est equals vaut égale égal": {text: "="},
		"about approx approximately around roughly environ env approximativement":                                                        {},
		"answer réponse reponse result résultat resultat statically statiquement":                                                        {},
		"hyperstatique hyperstaticité hyperstatic indeterminate dof dofs ddl ddls inconnues unknowns freedom liberté amorti underdamped": {},
		"in en the to towards vers le la de du of sens dans square carrée carree":                                                        {weak: true},
		"bar barre member force effort structure système treillis truss degree degrees degré degrés ordre order":                         {weak: true},
	} {
		for _, spelling := range strings.Fields(list) {
			all[spelling] = w
		}
	}
	return all
}()

var phrases = strings.NewReplacer("counter-clock", "counterclock", "counter clock", "counterclock", "anti-clock", "anticlock",
	"anti-horaire", "antihoraire", "anti horaire", "antihoraire", "zero-force", "zero", "Zero-force", "zero",
	"fois hyperstatique", "hyperstatique", "times indeterminate", "indeterminate", "times statically", "statically", "d'ordre", "ordre",
	"tonnes-force", "tf", "tonne-force", "tf", "kg-force", "kgf", "kg-f", "kgf", "kilo ", "kilo", "mega ", "mega", "méga ", "méga",
	"pour cent", "%", "pourcent", "%", "per cent", "%", "percent", "%", "sous-amorti", "amorti", "under-damped", "underdamped",
	"non sollicitée", "nulle", "non chargée", "nulle", "no force", "zero", "i.e.", "=", "c'est-à-dire", "=",
	"on trouve", "=", "On trouve", "=", "on obtient", "=", "On obtient", "=", "we get", "=", "We get", "=", "we find", "=", "We find", "=",
	"is equal to", "=", "est égal à", "=", "est égale à", "=", "est de ", "= ", "se déplace", "=", "c'est", "=", "C'est", "=", "it's", "=", "It's", "=",
	"I get", "=", "I got", "=", "I find", "=", "I found", "=", "I think", "=", "je trouve", "=", "Je trouve", "=", "j'ai trouvé", "=", "J'ai trouvé", "=", "on a ", "= ", "On a ", "= ",
	"tension at the bottom", "sagging", "tension at the top", "hogging", "fibre inférieure tendue", "sagging", "fibre supérieure tendue", "hogging",
	"fibres inférieures tendues", "sagging", "fibres supérieures tendues", "hogging", "pound-force", "lbf", "pounds-force", "lbf",
	"math.", "", "Math.", "", "np.", "")

// takeWords replaces the words of a text, and returns the sign that they give, if any.
func (b *Box) takeWords(text string) (rest string, sense int, err error) {
	text, sense = b.takeSenseLetter(text)
	if text == "une" {
		return "1", 0, nil
	}
	if strings.ContainsAny(text, "acfhiopI") {
		text = leadingArticle().ReplaceAllString(phrases.Replace(text), "$1$2")
	}
	found := false
	eachWord(text, func(start, end int) {
		w, ok := b.word(text, start, end)
		found = found || ok && !w.weak
	})
	if !found {
		return text, sense, nil
	}
	var out strings.Builder
	copied := 0
	eachWord(text, func(start, end int) {
		w, ok := b.word(text, start, end)
		switch {
		case !ok:
			return
		case w.denies, len(w.text) == 1 && strings.Contains("+-/", w.text) && strings.Trim(text[end:], " ()") == "":
			err = lang.M("syntax.unexpected", text[start:end])
		case w.sense == 0, w.axis == Sagging && b.Axis == Unsigned:
		case text[start:end] == "→" && strings.Trim(text[end:], " ()[].") != "" && (b.Axis != Horizontal || start > 0 && strings.ContainsAny(text[end:], "0123456789")):
			w.text = "="
		case b.senseOf(w) == 0:
			err = lang.M("reading.misplaced_word", text[start:end])
		case sense == -b.senseOf(w):
			err = lang.M("reading.rivals")
		default:
			sense = b.senseOf(w)
		}
		out.WriteString(text[copied:start] + w.text)
		copied = end
		if w.text == "" && strings.HasPrefix(text[end:], ".") && !isDigit(text, end+1) {
			copied++ // the word was abbreviated
		}
	})
	rest = out.String() + text[copied:]
	rest = equalsColon().ReplaceAllString(emptyBrackets().ReplaceAllString(rest, ""), "=")
	rest = strings.TrimRight(strings.TrimLeft(rest, " :,;"), " :,;.=-/")
	if zeroTwice().MatchString(rest) {
		rest = "0"
	}
	return rest, sense, err
}

// senseOf returns the sign that a word gives in the box, or 0 if it has no place there.
func (b *Box) senseOf(w word) int {
	switch {
	case w.axis == b.Axis, w.axis == anyAxis && b.Rows == 0:
		return w.sense
	case w.axis == Sagging && b.Axis == Hogging:
		return -w.sense
	}
	return 0
}

var (
	leadingArticle = memo.Pattern(`(^|[ =])(?:[lL]'|[aA]n? |[uU]ne? )(tensi|compress|traction|force|effort|moment|stress|contrainte|d[eé]placement|displacement|énergie|sagging|hogging|(?:up|down)ward)`)
	emptyBrackets  = memo.Pattern(`[(\[][ .,=]*[)\]]`)
	equalsColon    = memo.Pattern(`= *:`)
	zeroTwice      = memo.Pattern(`^0[ (=]+0[ )]*$`) // as "0 (barre nulle)" has become
	senseLetter    = memo.Pattern(`(?i)^[(\[] *([ct])\.? *[)\]]|[(\[] *([ct+-])\.? *[)\]]$`)
)

// shortCapitals are the words of two letters that are read in capitals too; the others would be symbols.
var shortCapitals = []string{"CW", "UP", "Up", "OR", "OU", "Tr", "Le", "La"}

// word looks up text[start:end], unless that is made of the exercise's symbols.
func (b *Box) word(text string, start, end int) (word, bool) {
	spelling := text[start:end]
	if len(spelling) < 2 {
		return word{}, false
	}
	w, ok := words[spelling]
	if !ok && len(spelling) > 2 || slices.Contains(shortCapitals, spelling) {
		w, ok = words[strings.ToLower(spelling)]
	}
	if !ok || start > 0 && text[start-1] == '_' || spelling == "tr" && b.Axis != Axial { // elsewhere it is a turn
		return word{}, false
	}
	if w.weak && (start > 0 && !strings.Contains(" (", text[start-1:start]) || end < len(text) && !strings.Contains(" )", text[end:end+1])) {
		return word{}, false
	}
	if w.weak && b.measuresIn(spelling, text[:start]) {
		return word{}, false
	}
	_, symbols := b.Symbols.split(spelling, 0, false)
	return w, !symbols || w.text == "√"
}

var poundOrKipLast = memo.Pattern(`(?i)[\d ](?:lbf?s?|kips?|k) $`)

// measuresIn reports whether a word such as "in", "bar" or "degrees" is the unit of the value before it.
func (b *Box) measuresIn(spelling, before string) bool {
	unit, err := units.Parse(strings.ToLower(spelling))
	if err != nil {
		return false
	}
	afterNumber := isDigit(before, len(strings.TrimRight(before, " )"))-1)
	if unit.Name == "in" && b.Dims[0] == units.Moment {
		return afterNumber || poundOrKipLast().MatchString(before)
	}
	return afterNumber && unit.Dim == b.Dims[0] && (!unit.Angle || b.Angle || b.Unit.Angle)
}

// eachWord visits the runs of letters, and the arrows.
func eachWord(text string, visit func(start, end int)) {
	for i := 0; i < len(text); {
		end := lettersEnd(text, i)
		if end == i {
			c, size := utf8.DecodeRuneInString(text[i:])
			end += size
			if c < '←' {
				i = end
				continue
			}
		}
		visit(i, end)
		i = end
	}
}

func lettersEnd(text string, i int) int {
	for i < len(text) {
		c, size := utf8.DecodeRuneInString(text[i:])
		if !unicode.IsLetter(c) {
			break
		}
		i += size
	}
	return i
}

// takeSenseLetter takes the T or C that may come after an axial force, or before it.
func (b *Box) takeSenseLetter(text string) (rest string, sense int) {
	if b.Axis != Axial || len(text) < 2 || !strings.ContainsAny(text, "CTct)]") {
		return text, 0
	}
	var letter string
	end := len(text) - 1
	if at := senseLetter().FindStringSubmatchIndex(text); at != nil {
		letter, rest = text[max(at[2], at[4]):max(at[3], at[5])], text[:at[0]]+text[at[1]:]
	} else if text[1] == ' ' && isDigit(text, 2) && strings.Contains("CT", text[:1]) && !b.Symbols.declares(text[:1]) {
		letter, rest = text[:1], text[2:]
	} else if apart := text[end-1] == ' ' || text[end-1] == ',' || isDigit(text, end-1); apart && !b.Symbols.declares(text[end:]) {
		letter, rest = text[end:], text[:end]
	}
	rest = strings.Trim(rest, " ,;")
	if rest == "" || strings.ContainsAny(rest[len(rest)-1:], "*/^_") {
		return text, 0
	}
	switch letter {
	case "C", "c", "-":
		return rest, -1
	case "T", "t":
		// After a bare number, t is the tonne; so is T, where the data are in tonnes.
		bare := !strings.ContainsFunc(rest[strings.LastIndex(rest, "=")+1:], unicode.IsLetter)
		if bracketed := nesting(text[end]) != 0; bare && (letter == "t" && (!bracketed || b.Symbols.tonnes) || !bracketed && b.Symbols.tonnes) {
			return text, 0
		}
		return rest, 1
	case "+":
		return rest, 1
	}
	return text, 0
}
