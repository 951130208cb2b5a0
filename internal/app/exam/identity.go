package exam

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/base/digits"
	"github.com/gusset/gusset/internal/base/memo"
)

// derive returns bytes that only the holder of the secret can work out, unrelated for each purpose.
func derive(secret string, purpose ...string) []byte {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(strings.Join(purpose, "\x00")))
	return mac.Sum(nil)
}

// codeLetters has no two signs that look alike, and no vowel that could spell a word.
const codeLetters = "23456789CDFHJKMNPRTVWX"

// newCode returns a hand-in code of 12 signs, about 53 bits, that is not taken.
func newCode(secret, id string, taken map[string]bool) string {
	for try := 0; ; try++ {
		random := derive(secret, "code", id, strconv.Itoa(try))
		var code []byte
		for i := range 12 {
			if i > 0 && i%4 == 0 {
				code = append(code, '-')
			}
			code = append(code, codeLetters[(int(random[2*i])<<8|int(random[2*i+1]))%len(codeLetters)])
		}
		if !taken[string(code)] {
			taken[string(code)] = true
			return string(code)
		}
	}
}

// RandomCode returns a code that looks like a hand-in code, and owes nothing to an exam.
func RandomCode() string { return newCode(rand.Text(), "", map[string]bool{}) }

// TidyCode returns a typed code as it is printed, whatever its case, spaces and dashes.
func TidyCode(code string) string {
	bare := strings.ToUpper(bareCode(code))
	if len(bare) != 12 {
		return bare
	}
	return bare[:4] + "-" + bare[4:8] + "-" + bare[8:]
}

// bareCode drops from a typed code what does not matter: case, spaces and dashes.
func bareCode(code string) string { return strings.Join(table.Words(code), "") }

// reservedName matches the names that Windows keeps for devices.
var reservedName = memo.Pattern(`(?i)^(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(?:\.|$)`)

// newFileName returns a name that is safe on every system and differs from those taken even where
// case and accents' spelling do not count. An ordinary id is its own name.
func newFileName(id string, taken map[string]bool) string {
	const longest = 100 // bytes
	var b strings.Builder
	for _, r := range id {
		if b.Len() >= longest {
			break
		}
		plain := unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || b.Len() > 0 && strings.ContainsRune("-.@+ ", r)
		if !plain || r == '.' && strings.HasSuffix(b.String(), ".") {
			r = '_'
		}
		b.WriteRune(r)
	}
	stem := strings.TrimRight(b.String(), ". ")
	if reservedName().MatchString(stem) {
		stem = "_" + stem
	}
	name := stem + ".pdf"
	for try := 0; try == 0 && stem != id || taken[foldName(name)]; try++ {
		sum := sha256.Sum256([]byte(strconv.Itoa(try) + id))
		name = stem + "-" + hex.EncodeToString(sum[:3]) + ".pdf"
	}
	taken[foldName(name)] = true
	return name
}

func foldName(name string) string { return cases.Fold().String(norm.NFKD.String(name)) }

// register finds students by what files and people call them. A key that several share holds nil.
type register struct {
	exact, loose, email, code map[string]*Student
	names                     map[string][]*Student // by their loose form
}

func newRegister(students []*Student) *register {
	r := &register{names: make(map[string][]*Student, len(students))}
	for _, index := range []*map[string]*Student{&r.exact, &r.loose, &r.email, &r.code} {
		*index = make(map[string]*Student, len(students))
	}
	for _, s := range students {
		add := func(index map[string]*Student, key string) {
			if other, shared := index[key]; shared && other != s {
				index[key] = nil
			} else if key != "" {
				index[key] = s
			}
		}
		add(r.exact, s.ID)
		add(r.exact, s.Spare)
		add(r.loose, looseID(s.ID))
		add(r.loose, looseID(strings.TrimSuffix(s.File, ".pdf")))
		add(r.email, strings.ToLower(s.Email))
		if key := table.NameOf(s.Name).Loose; key != "" {
			r.names[key] = append(r.names[key], s)
		}
		add(r.code, bareCode(s.Code))
	}
	return r
}

var groupedDigits = memo.Pattern(`^\d{1,3}(?:[,.']\d{3})+$`)

// looseID drops from an id what spreadsheets and typists change: case, spaces, digit groups and
// leading zeros.
func looseID(id string) string {
	id = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return -1
		case unicode.IsDigit(r):
			return rune(digits.Plain(r))
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(strings.TrimPrefix(id, "#")))
	if groupedDigits().MatchString(id) {
		id = strings.NewReplacer(",", "", ".", "", "'", "").Replace(id)
	}
	if id != "" && strings.Trim(id, "0123456789") == "" {
		return "0" + strings.TrimLeft(id, "0")
	}
	return id
}

// named returns the only student with a name, or nil. One whose name is written just so wins, then
// one who has its words in another order. Failing those the match is loose: it differs by its accents.
func (r *register) named(text string) (s *Student, loose bool) {
	name := table.NameOf(text)
	var exact, reordered, alike []*Student
	for _, s := range r.names[name.Loose] {
		switch own := table.NameOf(s.Name); {
		case own.Exact == name.Exact:
			exact = append(exact, s)
		case own.AnyOrder == name.AnyOrder:
			reordered = append(reordered, s)
		case own.MayBe(name):
			alike = append(alike, s)
		}
	}
	switch {
	case len(exact) == 1:
		return exact[0], false
	case exact == nil && len(reordered) == 1:
		return reordered[0], false
	case exact == nil && reordered == nil && len(alike) == 1:
		return alike[0], true
	}
	return nil, false
}

// find is Exam.Find, and also tells whether it went by a loose match of names.
func (r *register) find(text string) (s *Student, loose bool) {
	if s := r.exact[text]; s != nil {
		return s, false
	}
	if s, known := r.loose[looseID(text)]; known {
		return s, false
	}
	if s, known := r.email[strings.ToLower(strings.TrimSpace(text))]; known {
		return s, false
	}
	return r.named(text)
}

// Find returns the only student that text stands for, or nil: their id, even without its leading
// zeros or in another case, their e-mail address or their name. It is for the teacher's use; a
// student proves who they are with ByCode.
func (e *Exam) Find(text string) *Student {
	s, _ := e.register().find(text)
	return s
}

// ByCode returns the student with that hand-in code, typed in any case and spacing, or nil.
func (e *Exam) ByCode(code string) *Student { return e.register().code[bareCode(code)] }
