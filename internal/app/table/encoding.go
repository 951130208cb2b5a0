package table

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gusset/gusset/internal/lang"
)

var newlines = [][2]string{{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\uFEFF", ""}, {"\x1A", ""}}

// decode returns a file's text with plain newlines, and whether Windows-1252 was a guess.
// A byte-order mark wins over the encoding that was asked for.
func decode(f File, asked string) (text string, guessed bool, err error) {
	enc := marked(f.Data)
	if enc == nil && asked != "" {
		if enc = encodingNamed(asked); enc == nil {
			return "", false, lang.M("table.unknown-encoding", asked)
		}
	}
	if enc == nil {
		enc = unmarkedUTF16(f.Data)
	}
	switch {
	case enc != nil && enc != utf16.UTF8:
		decoded, err := enc.NewDecoder().Bytes(f.Data)
		if err != nil {
			return "", false, lang.M("table.not-a-table", f.Name)
		}
		text = string(decoded)
	case utf8.Valid(f.Data):
		text = string(f.Data)
	case bytes.IndexByte(f.Data, 0) >= 0:
		return "", false, lang.M("table.not-a-table", f.Name)
	default:
		if text, err = decodeWestern(f); err != nil {
			return "", false, err
		}
		guessed = true
	}
	text = strings.TrimRight(text, "\x00")
	if strings.ContainsRune(text, 0) {
		return "", false, lang.M("table.not-a-table", f.Name)
	}
	for _, pair := range newlines {
		text = strings.ReplaceAll(text, pair[0], pair[1]) // which copies nothing where nothing matches
	}
	return text, guessed, nil
}

// marked returns the encoding that a byte-order mark declares, or nil.
func marked(data []byte) encoding.Encoding {
	switch head := string(data[:min(4, len(data))]); {
	case head == "\xFF\xFE\x00\x00", head == "\x00\x00\xFE\xFF":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xFF\xFE"), strings.HasPrefix(head, "\xFE\xFF"):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case strings.HasPrefix(head, "\xEF\xBB\xBF"):
		return utf16.UTF8
	}
	return nil
}

// unmarkedUTF16 recognises UTF-16 by the zero byte in each digit, separator and Latin letter.
func unmarkedUTF16(data []byte) encoding.Encoding {
	head := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/10 && zeros[0] <= zeros[1]/10:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case zeros[0] > len(head)/10 && zeros[1] <= zeros[0]/10:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

func encodingNamed(name string) encoding.Encoding {
	name = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "_", "-")
	switch strings.ReplaceAll(name, "-", "") {
	case "macroman":
		name = "macintosh"
	case "utf16":
		name = "utf-16le"
	case "cp932":
		name = "shift_jis"
	}
	for _, spelling := range []string{name, "cp" + name, strings.ReplaceAll(name, "-", "")} {
		if enc, err := htmlindex.Get(spelling); err == nil {
			return enc
		}
		if enc, err := ianaindex.IANA.Encoding(spelling); err == nil && enc != nil {
			return enc
		}
	}
	return nil
}

// decodeWestern reads as Windows-1252 the lines that are not UTF-8, since files get pasted
// together. It refuses text that plainly belongs to another code page.
func decodeWestern(f File) (string, error) {
	var text strings.Builder
	number := 0
	for line := range bytes.Lines(f.Data) {
		number++
		if utf8.Valid(line) {
			text.Write(line)
			continue
		}
		start := text.Len()
		for _, b := range line {
			text.WriteRune(charmap.Windows1252.DecodeByte(b))
		}
		if word := garbled(text.String()[start:]); word != "" {
			return "", lang.M("table.encoding", f.Name, number, excerpt(word))
		}
	}
	return text.String(), nil
}

// garbled returns the first word that no Western language spells, or "".
func garbled(line string) string {
	for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r <= ' ' || strings.ContainsRune(`,;|"`, r) }) {
		run, previous := 0, ' '
		for _, r := range word {
			if r > '\u00A0' {
				run++
			} else {
				run = 0
			}
			misplaced := unicode.IsLetter(previous) && strings.ContainsRune("‚ƒ„†‡ˆ‰‹¡¢£¤¥¦¨©¯¿", r) ||
				unicode.IsLower(previous) && strings.ContainsRune("ŽŠŒŸ", r)
			if run >= 4 || misplaced || r == utf8.RuneError || r >= 0x80 && r < 0xA0 {
				return word
			}
			previous = r
		}
	}
	return ""
}

// repair undoes UTF-8 that a spreadsheet opened as Windows-1252 and saved again, as in "Ã©".
func repair(cell string) string {
	if !strings.ContainsAny(cell, "ÂÃÅÎÏØÙâ") {
		return cell
	}
	original := make([]byte, 0, len(cell))
	for _, r := range cell {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r > 0xFF {
			return cell
		}
		if !ok {
			b = byte(r)
		}
		original = append(original, b)
	}
	if !utf8.Valid(original) {
		return cell
	}
	return string(original)
}

// excerpt shortens users' text for a message.
func excerpt(text string) string {
	const most = 60
	if runes := []rune(oneLine(text[:min(len(text), 8*most)])); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return oneLine(text[:min(len(text), 8*most)])
}
