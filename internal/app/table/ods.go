package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// odsContent returns the part that holds the cells of an OpenDocument spreadsheet, or nil if the
// file is none.
func odsContent(f File) *zip.File {
	const mediaType = "application/vnd.oasis.opendocument.spreadsheet"
	archive, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		return nil
	}
	part, err := archive.Open("mimetype")
	if err != nil {
		return nil
	}
	defer part.Close()
	declared, _ := io.ReadAll(io.LimitReader(part, int64(len(mediaType))))
	i := slices.IndexFunc(archive.File, func(part *zip.File) bool { return part.Name == "content.xml" })
	if string(declared) != mediaType || i < 0 {
		return nil
	}
	return archive.File[i]
}

// openODS reads the named sheet, or the only visible one that has a header.
func openODS(name string, content *zip.File, sheet string, score judge) (*grid, error) {
	if content.UncompressedSize64 > maxUnpacked { // archive/zip fails on a part that outgrows its declared size
		return nil, lang.M("table.unpacks-too-large", name, maxUnpacked>>20)
	}
	part, err := content.Open()
	if err != nil {
		return nil, lang.M("table.broken-workbook", name)
	}
	defer part.Close()
	r := odsReader{name: name, rows: map[string][]row{}, hiddenStyles: map[string]bool{}, hidden: map[string]bool{}}
	if err := r.read(part); err != nil {
		return nil, err
	}
	sheets, err := candidateSheets(name, r.sheets, func(sheet string) bool { return !r.hidden[sheet] }, sheet)
	if err != nil {
		return nil, err
	}
	return chooseSheet(name, sheets, func(sheet string) ([]row, error) { return r.rows[sheet], nil }, score)
}

// odsReader gathers the sheets of a content.xml. There a row or a cell stands once for a run of
// equal ones, and the empty run that ends a sheet may be a million long: so empty ones are only counted.
type odsReader struct {
	name                 string
	sheets               []string
	rows                 map[string][]row // by sheet
	hiddenStyles, hidden map[string]bool
	style                string // the one being declared

	line, column int // how many have gone by
	rowRepeats   int
	current      []string
	cell         xml.StartElement
	text         strings.Builder
	paragraphs   int // of the cell
	inParagraph  bool
	cells, bytes int // in all
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func repeats(e xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attribute(e, name))
	return min(max(n, 1), 2*maxRows)
}

func (r *odsReader) read(content io.Reader) error {
	decoder := xml.NewDecoder(content)
	depth, aside := 0, 0 // aside is the depth of the comment or drawing that is being passed over
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return lang.M("table.broken-workbook", r.name)
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			if aside == 0 && (t.Name.Local == "annotation" || strings.Contains(t.Name.Space, ":drawing:")) {
				aside = depth
			} else if aside == 0 {
				r.start(t)
			}
		case xml.EndElement:
			if aside == 0 {
				err = r.end(t.Name.Local)
			} else if aside == depth {
				aside = 0
			}
			depth--
		case xml.CharData:
			if aside == 0 && r.inParagraph {
				r.text.Write(t)
			}
		}
		if depth > maxDepth || r.text.Len() > maxTextSize || len(r.sheets) > maxColumns {
			return lang.M("table.too-complex", r.name)
		} else if err != nil {
			return err
		}
	}
}

func (r *odsReader) start(e xml.StartElement) {
	switch e.Name.Local {
	case "style":
		r.style = attribute(e, "name")
	case "table-properties":
		r.hiddenStyles[r.style] = attribute(e, "display") == "false"
	case "table":
		sheet := attribute(e, "name")
		r.sheets, r.hidden[sheet], r.line = append(r.sheets, sheet), r.hiddenStyles[attribute(e, "style-name")], 0
	case "table-row":
		r.current, r.column, r.rowRepeats = nil, 0, repeats(e, "number-rows-repeated")
	case "table-cell", "covered-table-cell":
		r.cell, r.paragraphs = e, 0
		r.text.Reset()
	case "p":
		if r.paragraphs > 0 {
			r.text.WriteByte('\n')
		}
		r.paragraphs, r.inParagraph = r.paragraphs+1, true
	case "s":
		r.text.WriteString(strings.Repeat(" ", min(repeats(e, "c"), maxNameSize)))
	case "tab":
		r.text.WriteByte('\t')
	case "line-break":
		r.text.WriteByte('\n')
	}
}

func (r *odsReader) end(element string) error {
	switch element {
	case "p":
		r.inParagraph = false
	case "table-cell", "covered-table-cell":
		text, count := clean(r.cellText()), repeats(r.cell, "number-columns-repeated")
		if text != "" && r.column+count > maxColumns {
			return tooManyCells(r.name)
		} else if text != "" {
			r.current = append(r.current, make([]string, max(r.column-len(r.current), 0))...)
			r.current = append(r.current, slices.Repeat([]string{text}, count)...)
		}
		r.column += count
	case "table-row":
		if r.current != nil && r.sheets != nil {
			return r.addRows()
		}
		r.line += r.rowRepeats
	}
	return nil
}

func (r *odsReader) addRows() error {
	r.cells += len(r.current) * r.rowRepeats
	for _, text := range r.current {
		r.bytes += len(text) * r.rowRepeats
	}
	if r.cells > maxCells || r.bytes > maxUnpacked || r.line+r.rowRepeats > maxRows {
		return tooManyCells(r.name)
	}
	sheet := r.sheets[len(r.sheets)-1]
	for range r.rowRepeats {
		r.line++
		r.rows[sheet] = append(r.rows[sheet], row{r.line, r.current})
	}
	return nil
}

// cellText gives a cell the text that it would have in an Excel workbook.
func (r *odsReader) cellText() string {
	display := r.text.String()
	if value := attribute(r.cell, "value"); value != "" && Damaged(display) != BecameFormula {
		if !onlyDigits().MatchString(display) {
			display = ""
		}
		return cellText(value, display)
	}
	if date := attribute(r.cell, "date-value"); date != "" {
		return strings.TrimSuffix(strings.Replace(date, "T", " ", 1), " 00:00:00")
	}
	return display
}
