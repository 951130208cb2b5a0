package typeset

import (
	"bytes"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/shaping"
)

// rightToLeft reports whether r is a letter or mark of Hebrew, Arabic or their neighbours.
func rightToLeft(r rune) bool {
	return r >= 0x590 && (r <= 0x8FF && !unicode.IsDigit(r) || r >= 0xFB1D && r <= 0xFDFF || r >= 0xFE70 && r <= 0xFEFC)
}

// visualOrder prepares text that may hold right-to-left words for drawing from left to right.
// Each stretch of such words, with the numbers and signs between them, is joined and reversed.
func visualOrder(s string) string {
	if !strings.ContainsFunc(s, rightToLeft) {
		return s
	}
	var out []rune
	text := []rune(s)
	for i := 0; i < len(text); {
		if !rightToLeft(text[i]) {
			out = append(out, text[i])
			i++
			continue
		}
		end := i + 1
		for j := end; j < len(text) && (rightToLeft(text[j]) || !unicode.IsLetter(text[j])); j++ {
			if rightToLeft(text[j]) || text[j] == ')' && slices.Contains(text[i:end], '(') {
				end = j + 1
			}
		}
		out = append(out, restoreNumbers(joined(text[i:end]))...)
		i = end
	}
	return string(out)
}

// restoreNumbers turns the numbers of reversed text the right way round.
func restoreNumbers(text []rune) []rune {
	for i := 0; i < len(text); i++ {
		end := i
		for end < len(text) && (unicode.IsDigit(text[end]) ||
			end > i && end+1 < len(text) && strings.ContainsRune(".,:/", text[end]) && unicode.IsDigit(text[end+1])) {
			end++
		}
		slices.Reverse(text[i:end])
		i = end
	}
	return text
}

// letterJoiner joins letters with the fallback face, whose joined forms all have a character of
// their own, so that joined text is still a string.
type letterJoiner struct {
	sync.Mutex
	shaping.HarfbuzzShaper
	face  *font.Face
	chars map[font.GID]rune
}

var sharedJoiner = sync.OnceValue(func() *letterJoiner {
	s := &letterJoiner{face: must(font.ParseTTF(bytes.NewReader(typefaces[Fallback].file))), chars: map[font.GID]rune{}}
	for r := rune(0xFFFE); r >= ' '; r-- {
		if id, ok := s.face.NominalGlyph(r); ok {
			s.chars[id] = r
		}
	}
	return s
})

// joined returns right-to-left text in its joined forms, from left to right. Vowel marks,
// which would need placing one by one, are left out, as they are in everyday writing.
func joined(text []rune) []rune {
	text = slices.DeleteFunc(slices.Clone(text), func(r rune) bool { return unicode.Is(unicode.Mn, r) })
	s := sharedJoiner()
	s.Lock()
	defer s.Unlock()
	laid := s.Shape(shaping.Input{
		Text: text, RunEnd: len(text), Direction: di.DirectionRTL,
		Face: s.face, Size: 64, Script: language.Arabic,
	})
	out := make([]rune, 0, len(laid.Glyphs))
	for _, g := range laid.Glyphs {
		r, ok := s.chars[g.GlyphID]
		if !ok {
			r = text[g.TextIndex()]
		}
		if g.Advance != 0 {
			out = append(out, r)
		}
	}
	return out
}
