package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// Limits on the XML of a workbook, since what excelize builds grows with them and not with its size.
const (
	maxDepth      = 1000
	maxTextSize   = 1 << 20   // between two tags
	maxStringTags = 2_000_000 // of the shared strings
	maxOtherTags  = 500_000   // of the styles and all else that is not a sheet's cells
)

// survey is what a first pass over a workbook finds.
type survey struct {
	formulas    bool
	width       int // the last column that has a cell
	rows, cells int
	stringTags  int
	otherTags   int
}

// inspectArchive checks that a ZIP file is a workbook within the limits, in constant memory.
func inspectArchive(f File) (s survey, err error) {
	archive, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		return s, lang.M("table.broken-workbook", f.Name)
	}
	var unpacked uint64
	isWorkbook := false
	for _, part := range archive.File {
		// archive/zip fails on a part that outgrows its declared size.
		unpacked += min(part.UncompressedSize64, maxUnpacked+1)
		if unpacked > maxUnpacked {
			return s, lang.M("table.unpacks-too-large", f.Name, maxUnpacked>>20)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return s, lang.M("table.other-archive", f.Name)
	}
	for _, part := range archive.File {
		if isParsed(part.Name) {
			if err := s.scan(f.Name, part); err != nil {
				return s, err
			}
		}
	}
	return s, nil
}

// isParsed tells the parts that reading cells may go through from pictures and from the data of
// queries, pivot tables and links, which can be large in an ordinary workbook.
func isParsed(part string) bool {
	isUnder := func(folder string) bool { return strings.Contains(part, folder) }
	return slices.Contains([]string{".xml", ".rels"}, strings.ToLower(path.Ext(part))) &&
		!slices.ContainsFunc([]string{"customXml/", "pivotCache/", "externalLinks/"}, isUnder)
}

func (s *survey) scan(name string, part *zip.File) error {
	r, err := part.Open()
	if err != nil {
		return lang.M("table.broken-workbook", name)
	}
	defer r.Close()
	tags := bufio.NewScanner(r)
	tags.Buffer(nil, maxTextSize)
	tags.Split(atTags)
	count, isSheet := &s.otherTags, strings.Contains(part.Name, "worksheets")
	if strings.Contains(strings.ToLower(part.Name), "sharedstrings") {
		count = &s.stringTags
	}
	for depth := 0; tags.Scan(); {
		tag, _, _ := bytes.Cut(tags.Bytes(), []byte(">"))
		switch {
		case len(tag) == 0 || tag[0] == '?' || tag[0] == '!':
			continue
		case tag[0] == '/':
			depth--
			continue
		case tag[len(tag)-1] != '/':
			depth++
		}
		if !isSheet || !s.countInSheet(tag) {
			*count++
		}
		if s.cells > maxCells || s.rows > maxRows {
			return tooManyCells(name)
		}
		if depth > maxDepth || s.stringTags > maxStringTags || s.otherTags > maxOtherTags {
			return lang.M("table.too-complex", name)
		}
	}
	if errors.Is(tags.Err(), bufio.ErrTooLong) {
		return lang.M("table.too-complex", name)
	} else if tags.Err() != nil {
		return lang.M("table.broken-workbook", name)
	}
	return nil
}

// countInSheet takes note of an opening tag, and reports whether it belongs to the grid of cells.
func (s *survey) countInSheet(tag []byte) bool {
	name, _, _ := bytes.Cut(bytes.TrimSuffix(tag, []byte("/")), []byte(" "))
	switch string(name[bytes.IndexByte(name, ':')+1:]) {
	case "row":
		s.rows++
	case "c":
		s.cells++
		_, place, _ := bytes.Cut(tag, []byte(` r="`))
		column := 0
		for i := 0; i < min(len(place), 3) && place[i] >= 'A' && place[i] <= 'Z'; i++ {
			column = 26*column + int(place[i]-'A') + 1
		}
		s.width = max(s.width, column, 1)
	case "f":
		s.formulas = true
	case "v", "is", "t":
	default:
		return false
	}
	return true
}

// atTags is a bufio.SplitFunc that cuts XML at each "<".
func atTags(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if i := bytes.IndexByte(data, '<'); i >= 0 {
		return i + 1, data[:i], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
