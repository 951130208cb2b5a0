// Package charset tells the encoding of a user's text file, and returns its text with plain line ends.
//
// The first of these that applies settles it:
//
//  1. a byte-order mark;
//  2. the encoding that the user has named;
//  3. zeros in every other byte, which is UTF-16;
//  4. valid UTF-8;
//  5. Windows-1252, the only guess. Since any bytes can be read that way, text that would not look
//     Western European is reported instead.
//
// [Document] and [Rows] differ only in the last step. A document is guessed as a whole and may hold any
// symbol. A table is guessed line by line, since tables get pasted together, and strictly, since a
// misread name would be printed on a student's paper.
package charset

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decoded is a file's text. That of a file which is not text holds a zero character.
type Decoded struct {
	Text    string
	Guessed bool // some of it was read as Windows-1252
	// ForeignLine is the first line, from 1, that belongs to some other code page, or 0.
	// Rows also gives the word that shows it, as it was misread.
	ForeignLine int
	ForeignWord string
}

// Document decodes a file that was written in an editor.
func Document(data []byte) Decoded {
	d := decode(data, nil, guessDocument)
	d.Text = strings.TrimRight(strings.TrimLeft(d.Text, byteOrderMark), endOfFile)
	return d
}

// Rows decodes a table, in the named encoding if that is not nil. It drops padding, and the marks that
// files bring along when they are joined.
func Rows(data []byte, named encoding.Encoding) Decoded {
	d := decode(data, named, guessRows)
	d.Text = strings.TrimRight(d.Text, "\x00")
	d.Text = strings.ReplaceAll(strings.ReplaceAll(d.Text, byteOrderMark, ""), endOfFile, "")
	return d
}

const (
	byteOrderMark = "\uFEFF"
	endOfFile     = "\x1A" // as DOS wrote it
)

func decode(data []byte, named encoding.Encoding, guess func([]byte) Decoded) Decoded {
	if enc := cmp.Or(marked(data), named, unmarkedUTF16(data)); enc != nil && enc != unicode.UTF8 {
		if converted, err := enc.NewDecoder().Bytes(data); err == nil {
			data = converted
		}
	}
	var d Decoded
	if utf8.Valid(data) {
		d.Text = string(data)
	} else {
		d = guess(data)
		d.Guessed = true
	}
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		d.Text = strings.ReplaceAll(d.Text, lineEnd, "\n") // which copies nothing where nothing matches
	}
	return d
}

// marked returns the encoding that a byte-order mark declares, or nil.
func marked(data []byte) encoding.Encoding {
	switch head := string(data[:min(4, len(data))]); {
	case head == "\xFF\xFE\x00\x00", head == "\x00\x00\xFE\xFF":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xFF\xFE"), strings.HasPrefix(head, "\xFE\xFF"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(head, "\xEF\xBB\xBF"):
		return unicode.UTF8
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
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/10 && zeros[1] <= zeros[0]/10:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Named returns the encoding of a name as people spell it, such as "latin1" or "CP850", or nil.
func Named(name string) encoding.Encoding {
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
