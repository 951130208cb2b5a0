package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// separators are those that are tried, the least likely to occur inside a cell first.
var separators = []string{"\t", ";", ",", "|", ":"}

// openDelimited cuts text at the given separator, or at the one that gives the best header.
func openDelimited(name, text, separator string, score judge) (*grid, error) {
	if strings.Count(text, "\n") > maxRows {
		return nil, tooManyCells(name)
	}
	if first, rest, _ := strings.Cut(text, "\n"); len(first) < 200 {
		// Excel's own way to declare the separator.
		if declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep="); ok && declared != "" {
			text = "\n" + rest
			if separator == "" {
				separator = string([]rune(declared)[0])
			}
		}
	}
	switch strings.ToLower(separator) {
	case "":
		text, separator = sniff(text, score)
	case "tab", `\t`:
		separator = "\t"
	}
	if utf8.RuneCountInString(separator) != 1 || separator == `"` || separator == "\n" {
		return nil, lang.M("table.bad-separator", separator)
	}
	rows, err := split(name, text, separator, maxRows+1)
	return &grid{rows: rows, separator: separator}, err
}

// sniff chooses the separator. It also unwraps a table that a spreadsheet opened with the wrong
// separator and saved with each line in a single cell.
func sniff(text string, score judge) (unwrapped, separator string) {
	const sniffed = 256 << 10 // bytes
	start := text[:min(len(text), sniffed)]
	separator, best := bestSeparator(start, score)
	wrapper := ""
	for _, outer := range separators[:3] {
		head, _ := split("", start, outer, headerDepth)
		if len(head) == 0 || head[0].filled() != 1 {
			continue
		}
		inner, s := bestSeparator(joined(head, outer), score)
		if s > 0 && inner != outer && (s > best || s == best && wrapper == "" && wrapped(head, inner) && strings.Contains(start, "\n\"")) {
			wrapper, separator, best = outer, inner, s
		}
	}
	if wrapper != "" {
		if rows, err := split("", text, wrapper, maxRows+1); err == nil {
			text = joined(rows, wrapper)
		}
	}
	return text, separator
}

// wrapped reports whether every row starts with a cell that holds several.
func wrapped(rows []row, inner string) bool {
	for _, r := range rows {
		if !strings.Contains(r.cells[0], inner) {
			return false
		}
	}
	return true
}

// joined writes rows back as lines, without their quotes and padding.
func joined(rows []row, separator string) string {
	var b strings.Builder
	line := 1
	for _, r := range rows {
		b.WriteString(strings.Repeat("\n", max(0, r.line-line)))
		text := strings.TrimRight(strings.Join(r.cells, separator), separator)
		b.WriteString(text)
		line = max(line, r.line) + strings.Count(text, "\n")
	}
	return b.String()
}

// bestSeparator returns the separator with the best header and that header's score. Among equals
// it takes the one that cuts the most rows.
func bestSeparator(text string, score judge) (separator string, best int) {
	best, mostCut := -1, 0
	for _, candidate := range separators {
		rows, _ := split("", text, candidate, headerDepth)
		at, s := findHeader(rows, score)
		if candidate == ":" && s <= max(best, 2) {
			continue // a colon is more often punctuation
		}
		cut := 0
		for _, r := range rows[at:] {
			if len(r.cells) > 1 && (s == 0 || len(rows[at].cells) > 1) {
				cut++
			}
		}
		if s > best || s == best && cut > mostCut {
			separator, best, mostCut = candidate, s, cut
		}
	}
	return separator, best
}

// split cuts text into at most limit rows. Unlike encoding/csv, it takes spaces around quotes
// and stray quotes inside a line, and still refuses an open quote that would swallow other rows.
// On an error it returns the rows before it.
func split(name, text, separator string, limit int) ([]row, error) {
	var rows []row
	line, total, width := 1, 0, 0
	for text != "" && len(rows) < limit {
		r := row{line, make([]string, 0, width)}
		for more := true; more; {
			cell, size, ok := field(text, separator)
			if !ok {
				return rows, lang.M("table.open-quote", name, line)
			}
			total++
			if total > maxCells || len(r.cells) == maxColumns {
				return rows, tooManyCells(name)
			}
			r.cells = append(r.cells, clean(cell))
			line += strings.Count(text[:size], "\n")
			text, more = strings.CutPrefix(text[size:], separator)
		}
		text = strings.TrimPrefix(text, "\n")
		line++
		width = min(len(r.cells), 64)
		if r.filled() > 0 && !r.isRuling() {
			rows = append(rows, r)
		} else {
			total -= len(r.cells)
		}
	}
	return rows, nil
}

// isRuling reports whether a row is a line of dashes or a fence, as in a table pasted from a chat.
func (r row) isRuling() bool {
	isText := func(cell string) bool { return cell != "" && (len(cell) < 3 || strings.Trim(cell, "-=:+| ") != "") }
	return strings.HasPrefix(r.cells[0], "```") || !slices.ContainsFunc(r.cells, isText)
}

// field reads the cell at the start of text and returns the number of bytes that it takes.
func field(text, separator string) (cell string, size int, ok bool) {
	padding := strings.ReplaceAll(" \t\u00A0", separator, "")
	if body, quoted := strings.CutPrefix(strings.TrimLeft(text, padding), `"`); quoted {
		end := closingQuote(body)
		if end < 0 {
			return "", 0, false
		}
		rest := strings.TrimLeft(body[end+1:], padding)
		if rest == "" || rest[0] == '\n' || strings.HasPrefix(rest, separator) {
			return strings.ReplaceAll(body[:end], `""`, `"`), len(text) - len(rest), true
		}
		if strings.Contains(body[:end], "\n") {
			return "", 0, false
		}
	}
	for size < len(text) && text[size] != '\n' && !strings.HasPrefix(text[size:], separator) {
		size++
	}
	return text[:size], size, true
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(body string) int {
	for i := 0; i < len(body); i++ {
		if body[i] == '"' {
			if !strings.HasPrefix(body[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
