package charset

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

func guessDocument(data []byte) Decoded {
	if !isLegacy(data) {
		return Decoded{Text: mendStrayBytes(data)}
	}
	return Decoded{Text: windows1252(data), ForeignLine: foreignLine(data)}
}

// lastLatin ends the block Latin Extended-A.
const lastLatin = 0x17F

func guessRows(data []byte) Decoded {
	var d Decoded
	var text strings.Builder
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if utf8.Valid(line) {
			text.Write(line)
			continue
		}
		western := windows1252(line)
		// A line of UTF-8 may have a few bytes pasted in. Other code pages pass for UTF-8 in places too, but seldom for Latin letters.
		if !isLegacy(line) && !bytes.ContainsFunc(line, func(r rune) bool { return r > lastLatin && r != utf8.RuneError }) {
			western = mendStrayBytes(line)
		}
		text.WriteString(western)
		if word := garbled(western); word != "" && d.ForeignLine == 0 {
			d.ForeignLine, d.ForeignWord = number, word
		}
	}
	d.Text = text.String()
	return d
}

func windows1252(data []byte) string {
	var text strings.Builder
	for _, b := range data {
		text.WriteRune(charmap.Windows1252.DecodeByte(b))
	}
	return text.String()
}

// isLegacy tells a file in a one-byte code page from UTF-8 with a few bytes of one pasted in.
func isLegacy(src []byte) bool {
	stray, wide := 0, 0
	for _, c := range string(src) {
		if c == utf8.RuneError {
			stray++
		} else if c >= utf8.RuneSelf {
			wide++
		}
	}
	return stray > wide && !utf8.Valid(src) && !bytes.HasPrefix(src, []byte(byteOrderMark))
}

// mendStrayBytes reads as Windows-1252 each byte that is not part of a UTF-8 character.
func mendStrayBytes(src []byte) string {
	var text strings.Builder
	for len(src) > 0 {
		c, size := utf8.DecodeRune(src)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(src[0])
		}
		text.WriteRune(c)
		src = src[size:]
	}
	return text.String()
}

// foreignLine returns the first line of a legacy file that cannot be Western European text, or 0.
// Other code pages write whole words with the bytes that Windows-1252 keeps for accents.
func foreignLine(src []byte) int {
	high, letters := 0, 0
	for i, b := range src {
		high, letters = high+1, letters+1
		if b < 0x80 {
			high = 0
		}
		if b < 0xc0 {
			letters = 0
		}
		if high == 6 || letters == 4 {
			return 1 + bytes.Count(src[:i], []byte("\n"))
		}
	}
	return 0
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

// Repair undoes UTF-8 that a spreadsheet opened as Windows-1252 and saved again, as in "Ã©".
func Repair(cell string) string {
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
