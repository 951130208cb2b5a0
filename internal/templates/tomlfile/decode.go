package tomlfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// Decode returns a text file as composed UTF-8 with plain line ends, whether it was saved
// as UTF-8, UTF-16, UTF-32 or Windows-1252.
func Decode(src []byte) string {
	var from encoding.Encoding
	switch {
	case bytes.HasPrefix(src, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(src, []byte("\x00\x00\xfe\xff")):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(src, []byte("\xff\xfe")), len(src) > 1 && src[0] != 0 && src[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(src, []byte("\xfe\xff")), len(src) > 1 && src[0] == 0 && src[1] != 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case isLegacy(src):
		from = charmap.Windows1252
	}
	if from != nil {
		if decoded, err := from.NewDecoder().Bytes(src); err == nil {
			src = decoded
		}
	}
	text := strings.TrimRight(strings.TrimLeft(mendStrayBytes(src), "\ufeff"), "\x1a")
	return norm.NFC.String(lineEnds.Replace(text))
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
	return stray > wide && !utf8.Valid(src) && !bytes.HasPrefix(src, []byte("\ufeff"))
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
	if bytes.IndexByte(src, 0) >= 0 || !isLegacy(src) {
		return 0
	}
	high, letters := 0, 0
	for i, b := range src {
		if high, letters = high+1, letters+1; b < 0x80 {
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

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
