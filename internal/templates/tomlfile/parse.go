package tomlfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/base/charset"
	"github.com/gusset/gusset/internal/lang"
)

// The limits of a file.
const (
	MaxSize  = 4 << 20 // in bytes
	maxDepth = 24
)

// At places a fault in a file.
func At(file string, line int, fault error) error { return lang.M("tomlfile.at", file, line, fault) }

// ReadFile returns the bytes of a file, and no more of them than Parse needs to refuse it.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		var cause *fs.PathError
		if errors.As(err, &cause) {
			err = cause.Err
		}
		return nil, lang.M("tomlfile.unreadable", path, err)
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, lang.M("tomlfile.folder", path)
	}
	return io.ReadAll(io.LimitReader(f, MaxSize+1))
}

// Decode returns the text that Parse reads: composed UTF-8 with plain line ends.
func Decode(src []byte) string { return norm.NFC.String(charset.Document(src).Text) }

// Parse reads a file into a table. The name serves in messages.
func Parse(name string, src []byte) (*Value, error) {
	if len(src) > MaxSize {
		return nil, lang.M("tomlfile.too-large", name, MaxSize>>20)
	}
	file := charset.Document(src)
	text := norm.NFC.String(file.Text)
	if strings.ContainsRune(text, 0) || strings.HasPrefix(text, `{\rtf`) {
		return nil, lang.M("tomlfile.not-text", name)
	}
	if file.ForeignLine > 0 {
		return nil, At(name, file.ForeignLine, lang.M("tomlfile.code-page"))
	}
	root, err := outline(name, text)
	if err != nil {
		return nil, err
	}
	var decoded map[string]any
	if _, err := toml.Decode(text, &decoded); err != nil {
		return nil, syntaxFault(name, text, err)
	}
	if odd := fill(root, decoded); odd != nil {
		return nil, At(name, odd.Line, lang.M("tomlfile.duplicate"))
	}
	return root, nil
}

// fill gives the scalars of an outline their decoded values. It returns the first value on
// which the two disagree, which happens where the decoder lets a key be defined again.
func fill(v *Value, decoded any) (odd *Value) {
	var child func(i int) any
	switch d := decoded.(type) {
	case map[string]any:
		if v.Kind == Table && len(d) == len(v.Items) {
			child = func(i int) any { return d[v.Items[i].Key] }
		}
	case []map[string]any:
		if v.Kind == Array && len(d) == len(v.Items) {
			child = func(i int) any { return d[i] }
		}
	case []any:
		if v.Kind == Array && len(d) == len(v.Items) {
			child = func(i int) any { return d[i] }
		}
	default:
		if v.Kind == 0 && decoded != nil {
			fillScalar(v, decoded)
			return nil
		}
	}
	if child == nil {
		return v
	}
	for i, item := range v.Items {
		if odd := fill(item, child(i)); odd != nil {
			return odd
		}
	}
	return nil
}

func fillScalar(v *Value, decoded any) {
	switch d := decoded.(type) {
	case string:
		v.Kind, v.Text = String, d
	case int64:
		v.Kind, v.Text = Number, strconv.FormatInt(d, 10)
	case float64:
		v.Kind, v.Text = Number, strings.TrimPrefix(strings.ReplaceAll(v.Text, "_", ""), "+")
	case bool:
		v.Kind = Bool
	default:
		v.Kind = Date
	}
}

// syntaxFault words a syntax error by the habit that most likely caused it.
func syntaxFault(name, text string, err error) error {
	var parse toml.ParseError
	if !errors.As(err, &parse) {
		return At(name, 1, lang.M("tomlfile.syntax", "", err))
	}
	lines := strings.Split(text, "\n")
	number := max(1, min(parse.Position.Line, len(lines)))
	if start := parse.Position.Start; start > 0 && start < len(text) {
		number = 1 + strings.Count(text[:start], "\n")
	}
	line := strings.TrimSpace(lines[number-1])
	bare := regexp.MustCompile(`"(\\.|[^"\\])*"|'[^']*'|#.*`).ReplaceAllString(line, `""`)
	has := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(bare) }
	key := "tomlfile.syntax"
	switch {
	case strings.HasPrefix(line, "```"):
		key = "tomlfile.fence"
	case strings.Contains(parse.Message, "already"):
		key = "tomlfile.duplicate"
	case strings.Contains(parse.Message, "escape"), strings.Contains(parse.Message, "hexadecimal digits after"):
		key = "tomlfile.backslash"
	case strings.ContainsAny(bare, "“”„‘’«»"), strings.ContainsAny(line, "“”") && strings.Count(line, `"`)%2 == 1:
		key = "tomlfile.curly-quotes"
	case strings.ContainsAny(bare, "\u00a0\u202f\u2009\u200b\ufeff"):
		key = "tomlfile.odd-space"
	case strings.ContainsAny(bare, "−–—"):
		key = "tomlfile.odd-minus"
	case has(`=\s*[-+]?\d+,\d`):
		key = "tomlfile.decimal-comma"
	case strings.Contains(parse.Message, "strings cannot contain newlines"):
		key = "tomlfile.unclosed"
	case has(`^[^=]*=\s*$`):
	case has(`=\s*(True|TRUE|False|FALSE|yes|no|oui|non|vrai|faux)\s*($|[,}])`):
		key = "tomlfile.true-false"
	case has(`^[^="\[]*[^\x00-\x7f][^="]*=`):
		key = "tomlfile.accented-key"
	case has(`=\s*-?[\d.]+\s*[^\d\s.,eE_\]}"]|=\s*-?[^\d\s"'\[{tf-]|=\s*(t[^r]|tr[^u]|tru[^e]|f[^a])|=.*[\[,]\s*-?[\pL][^=]*[,\]]`):
		key = "tomlfile.unquoted"
	}
	if short := []rune(line); len(short) > 80 {
		line = string(short[:80]) + "…"
	}
	return At(name, number, lang.M(key, line, parse.Message))
}
