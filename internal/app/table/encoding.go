package table

import (
	"strings"

	"golang.org/x/text/encoding"

	"github.com/gusset/gusset/internal/base/charset"
	"github.com/gusset/gusset/internal/lang"
)

// decode returns a file's text with plain newlines, and whether Windows-1252 was a guess.
func decode(f File, asked string) (text string, guessed bool, err error) {
	var named encoding.Encoding
	if asked != "" {
		named = charset.Named(asked)
		if named == nil {
			return "", false, lang.M("table.unknown-encoding", asked)
		}
	}
	d := charset.Rows(f.Data, named)
	switch {
	case strings.ContainsRune(d.Text, 0):
		return "", false, lang.M("table.not-a-table", f.Name)
	case d.ForeignLine > 0:
		return "", false, lang.M("table.encoding", f.Name, d.ForeignLine, excerpt(d.ForeignWord))
	}
	return d.Text, d.Guessed, nil
}

// excerpt shortens users' text for a message.
func excerpt(text string) string {
	const most = 60
	if runes := []rune(oneLine(text[:min(len(text), 8*most)])); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return oneLine(text[:min(len(text), 8*most)])
}
