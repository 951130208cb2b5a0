package sheet

import (
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Solution returns the statement and the correction of an exercise on its own, outside any exam.
func Solution(e Exercise, l lang.Language) *page.Document {
	blocks := append([]page.Block{e.Heading(l)}, Statement(e.Model, l)...)
	title := typeset.UnicodeRich(e.Model.Title.Rich(l), l)
	return &page.Document{Title: title, Footer: title, Language: l, Margin: !e.Unmarked, Blocks: append(blocks, e.Correction(l)...)}
}

// Listing writes results for a terminal of that many columns, each after the name that asks for it.
func Listing(listing *engine.Listing, l lang.Language, columns int) string {
	width := 0
	for _, r := range listing.Results {
		width = max(width, typeset.Columns(r.Name))
	}
	var b strings.Builder
	for _, r := range listing.Results {
		lines := typeset.UnicodeLines("{} = "+r.Show(), l, columns-width)
		named := false
		for _, line := range lines {
			name := ""
			if !named && strings.HasPrefix(strings.TrimSpace(line), "=") {
				name, named = r.Name, true
			}
			b.WriteString(name + strings.Repeat(" ", width-typeset.Columns(name)) + line + "\n")
		}
	}
	return b.String()
}
