package table

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// lostFormula starts the text of a cell whose formula gave no value.
const lostFormula = "#FORMULA "

// maxFormulaCells bounds the sheets whose formulas are looked up, which loads them whole, with
// the empty cells between the others.
const maxFormulaCells = 1_000_000

// openWorkbook reads the named sheet, or the only visible one that has a header.
func openWorkbook(f File, sheet string, score judge) (g *grid, err error) {
	defer func() {
		if recover() != nil { // excelize trusts the indexes that a file holds
			g, err = nil, lang.M("table.broken-workbook", f.Name)
		}
	}()
	found, err := inspectArchive(f)
	if err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(f.Data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, lang.M("table.broken-workbook", f.Name)
	}
	defer book.Close()

	isVisible := func(sheet string) bool { visible, _ := book.GetSheetVisible(sheet); return visible }
	sheets, err := candidateSheets(f.Name, book.GetSheetList(), isVisible, sheet)
	if err != nil {
		return nil, err
	}
	reader := sheetReader{name: f.Name, book: book, found: found}
	return chooseSheet(f.Name, sheets, reader.read, score)
}

// chooseSheet returns the only sheet that has a header, or else the first that has anything.
func chooseSheet(file string, sheets []string, read func(sheet string) ([]row, error), score judge) (*grid, error) {
	g := &grid{}
	var headed []string
	for _, name := range sheets {
		rows, err := read(name)
		if err != nil {
			return nil, err
		}
		if at, s := findHeader(rows, score); s > 0 && at < len(rows)-1 {
			headed = append(headed, name)
			g.rows = rows
		} else if len(g.rows) == 0 {
			g.rows = rows
		}
	}
	if len(headed) > 1 {
		return nil, lang.M("table.which-sheet", file, lang.ListOf(headed))
	}
	return g, nil
}

func candidateSheets(name string, all []string, isVisible func(sheet string) bool, asked string) ([]string, error) {
	var chosen []string
	for _, sheet := range all {
		if asked == "" && isVisible(sheet) || strings.EqualFold(sheet, asked) {
			chosen = append(chosen, sheet)
		}
	}
	if n, err := strconv.Atoi(asked); len(chosen) == 0 && err == nil && n >= 1 && n <= len(all) {
		chosen = all[n-1 : n]
	}
	if len(chosen) == 0 && asked != "" {
		return nil, lang.M("table.no-such-sheet", name, asked, lang.ListOf(all))
	}
	return chosen, nil
}

// sheetReader reads the sheets of a workbook under one limit on their size.
type sheetReader struct {
	name        string
	book        *excelize.File
	found       survey
	rows, cells int
}

// read walks a sheet twice in step, for each cell's stored value and for its display.
func (s *sheetReader) read(sheet string) ([]row, error) {
	stored, err := s.book.Rows(sheet)
	if err != nil {
		return nil, lang.M("table.broken-workbook", s.name)
	}
	defer stored.Close()
	shown, err := s.book.Rows(sheet)
	if err != nil {
		return nil, lang.M("table.broken-workbook", s.name)
	}
	defer shown.Close()

	var rows []row
	line := 0
	for stored.Next() && shown.Next() {
		line++
		values, err1 := stored.Columns(excelize.Options{RawCellValue: true})
		displays, err2 := shown.Columns()
		if err1 != nil || err2 != nil {
			return nil, lang.M("table.broken-workbook", s.name)
		}
		s.rows++
		s.cells += len(values)
		if s.cells > maxCells || s.rows > maxRows {
			return nil, tooManyCells(s.name)
		}
		r := row{line, values}
		for i, value := range values {
			r.cells[i] = clean(cellText(value, row{cells: displays}.cell(i)))
		}
		if r.filled() > 0 {
			rows = append(rows, r)
		}
	}
	if stored.Error() != nil {
		return nil, lang.M("table.broken-workbook", s.name)
	}
	if s.found.formulas && line*s.found.width <= maxFormulaCells {
		s.recoverFormulas(sheet, rows)
	}
	return rows, nil
}

// recoverFormulas shows what was typed in the cells whose formula failed or was never computed.
func (s *sheetReader) recoverFormulas(sheet string, rows []row) {
	for _, r := range rows {
		for i, text := range r.cells {
			if text != "" && Damaged(text) != BecameFormula {
				continue
			}
			place, _ := excelize.CoordinatesToCellName(i+1, r.line)
			formula, _ := s.book.GetCellFormula(sheet, place)
			if kind, _ := s.book.GetCellType(sheet, place); formula != "" && (text != "" || kind != excelize.CellTypeFormula || !strings.ContainsAny(formula, `"!`)) {
				r.cells[i] = lostFormula + "=" + strings.TrimPrefix(formula, "=")
			}
		}
	}
}

var (
	shownAsDate = memo.Pattern(`\d[-/.]\d+[-/.]\d|\d:\d\d|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|年|月`)
	dayAndMonth = memo.Pattern(`^\d\d?[-/]\d+$`)
	onlyDigits  = memo.Pattern(`^\d+$`)
)

// cellText chooses between a cell's stored value and its display. A number keeps the digits that
// its display rounds away, and the leading zeros that its display adds.
func cellText(value, display string) string {
	if value == display {
		return value
	}
	x, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil:
		return value
	case display == "TRUE" || display == "FALSE":
		return display
	case shownAsDate().MatchString(display) || x > 366 && dayAndMonth().MatchString(display):
		date, err := excelize.ExcelDateToTime(x, false)
		if err != nil {
			return display
		}
		return strings.TrimSuffix(date.Format("2006-01-02 15:04:05"), " 00:00:00")
	case onlyDigits().MatchString(display) && strings.TrimLeft(display, "0") == value:
		return display
	case x == float64(int64(x)) && x < 1e15 && x > -1e15:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}

const months = `(?:jan|f[eé][bv]|mar|a[pv]r|ma[iy]|jui?n|jui?l|a[ou][ugû]|sep|oct|nov|d[eé]c)[a-zéû]{0,6}\.?`

var (
	formulaError = memo.Pattern(`^(?:#[A-ZÉ/0_ ]{3,14}[!?]|#N/[AD]|#{3,}|Err ?: ?\d{3})$`)
	writtenDate  = memo.Pattern(`(?i)^(?:` +
		`(?:(?:19|20)\d\d[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d|\d\d/\d\d/\d\d)(?:[ T]\d\d?:\d\d.*)?|` +
		`\d\d?[- /]` + months + `(?:[- /]\d{2,4})?|` + months + `[- ]\d{1,4}(?:, \d{4})?|` +
		`\d\d?:\d\d:\d\d(?: [AP]M)?)$`)
)

// Damaged tells from an answer's text whether a spreadsheet has replaced it; "" says not.
func Damaged(text string) Damage {
	switch {
	case len(text) < 3:
		return ""
	case (text[0] == '#' || text[0] == 'E') && (formulaError().MatchString(text) || strings.HasPrefix(text, lostFormula)):
		return BecameFormula
	case len(text) < 40 && strings.ContainsAny(text[1:], "-/.: ") && writtenDate().MatchString(text):
		return BecameDate
	}
	return ""
}
