package table

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/csv"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/gusset/gusset/internal/base/memo"
)

// Sheet is a table to write. A cell is a string, a float64, an int, or nil for an empty one.
type Sheet struct {
	Name    string // of a workbook's sheet
	Columns []Column
	Rows    iter.Seq[[]any] // the writer does not keep a row
}

// Column describes a column of a Sheet.
type Column struct {
	Header string
	Width  float64 // in characters; 0 for the default
	Typed  bool    // people type here, and a workbook must keep what they type as text
}

// formulaStarts are the characters at which a spreadsheet starts a formula.
const formulaStarts = "=+-@\t\r"

var signedNumber = memo.Pattern(`^[-+]\d*[.,]?\d+(?:[eE][-+]?\d+)?$`)

// shield puts an apostrophe before text that a spreadsheet would run. The readers take it off.
func shield(text string) string {
	trimmed := strings.TrimLeft(text, " \n")
	if trimmed != "" && strings.IndexByte(formulaStarts+"'", trimmed[0]) >= 0 && !signedNumber().MatchString(trimmed) {
		return "'" + trimmed
	}
	return text
}

var dateLike = memo.Pattern(`^\d+[-/]\d+$`)

// Formula returns a spelling of a mathematical formula that a spreadsheet leaves alone and that
// needs no apostrophe: "-P/k" would be run and "1/2" taken for a date, so both get parentheses.
func Formula(text string) string {
	if shield(text) != text || dateLike().MatchString(text) {
		return "(" + text + ")"
	}
	return text
}

// CSV writes s in UTF-8 with commas and decimal points. If it goes beyond ASCII it starts with a
// byte-order mark, without which Excel misreads accents.
func (s Sheet) CSV(w io.Writer) error {
	var text bytes.Buffer
	if err := s.delimited(&text); err != nil {
		return err
	}
	if utf8.RuneCount(text.Bytes()) < text.Len() {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
}

func (s Sheet) delimited(w io.Writer) error {
	out := csv.NewWriter(w)
	var record []string
	for _, c := range s.Columns {
		record = append(record, shield(c.Header))
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for cells := range s.Rows {
		clear(record)
		for i, cell := range cells {
			switch v := cell.(type) {
			case string:
				record[i] = shield(v)
			case float64:
				record[i] = strconv.FormatFloat(v, 'f', -1, 64)
			case int:
				record[i] = strconv.Itoa(v)
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// textFormat is the built-in number format "@".
const textFormat = 49

// XLSX writes a workbook. Strings go in text cells, which are never run.
func XLSX(w io.Writer, sheets ...Sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	book.SetZipWriter(func(w io.Writer) excelize.ZipWriter {
		archive := zip.NewWriter(w)
		archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
		return archive
	})
	typed, err := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return err
	}
	heading, err := book.NewStyle(&excelize.Style{
		NumFmt: textFormat,
		Font:   &excelize.Font{Bold: true},
		Fill:   excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8ECF1"}},
	})
	if err != nil {
		return err
	}
	for i, s := range sheets {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), s.Name)
		} else {
			_, err = book.NewSheet(s.Name)
		}
		if err != nil {
			return err
		}
	}
	// Detail comes last in a workbook. Its rows may still be arriving, so it is started first.
	for _, s := range slices.Backward(sheets) {
		if err := s.stream(book, heading, typed); err != nil {
			return err
		}
	}
	packed, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return repack(w, packed.Bytes())
}

// repack copies an archive with its parts in the order of their names. excelize writes streamed
// sheets in any order, and the same marks must give the same bytes.
func repack(w io.Writer, packed []byte) error {
	in, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	out := zip.NewWriter(w)
	for _, part := range slices.SortedFunc(slices.Values(in.File), func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) }) {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

func (s Sheet) stream(book *excelize.File, heading, typed int) error {
	out, err := book.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	line := make([]any, len(s.Columns))
	for i, c := range s.Columns {
		line[i] = excelize.Cell{StyleID: heading, Value: c.Header}
		if err := out.SetColWidth(i+1, i+1, max(c.Width, float64(utf8.RuneCountInString(c.Header))+3)); err != nil {
			return err
		}
		if c.Typed {
			if err := out.SetColStyle(i+1, i+1, typed); err != nil {
				return err
			}
		}
	}
	if err := out.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}); err != nil {
		return err
	}
	if err := out.SetRow("A1", line); err != nil {
		return err
	}
	number := 1
	for cells := range s.Rows {
		number++
		clear(line)
		copy(line, cells)
		for i, c := range s.Columns {
			if line[i] == "" {
				line[i] = nil
			}
			if c.Typed {
				line[i] = excelize.Cell{StyleID: typed, Value: line[i]}
			}
		}
		if err := out.SetRow("A"+strconv.Itoa(number), line); err != nil {
			return err
		}
	}
	return out.Flush()
}
