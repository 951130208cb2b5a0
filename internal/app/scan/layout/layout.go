// Package layout is layout.json, which says where things are printed on the sheets of a paper exam.
// Lengths are in millimetres from the top left corner of the page, and pages count from 1.
package layout

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base32"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// File is the name of the layout in an exam's folder, and Format its version.
const (
	File   = "layout.json"
	Format = 1
)

// Layout describes every paper of an exam, by the id of its student.
type Layout struct {
	Format   int               `json:"format"`
	Students map[string][]Box  `json:"students"`
	Pages    map[string][]Page `json:"pages"`
}

// Rect is x, y, width and height.
type Rect [4]float64

// Centre returns the middle of r.
func (r Rect) Centre() (x, y float64) { return r[0] + r[2]/2, r[1] + r[3]/2 }

// Grow returns r with a margin on every side. A negative margin shrinks it.
func (r Rect) Grow(margin float64) Rect {
	return Rect{r[0] - margin, r[1] - margin, r[2] + 2*margin, r[3] + 2*margin}
}

// Union returns the smallest rectangle that holds r and all the others. It ignores empty ones.
func (r Rect) Union(others ...Rect) Rect {
	for _, o := range others {
		if r == (Rect{}) {
			r = o
		} else if o != (Rect{}) {
			x, y := min(r[0], o[0]), min(r[1], o[1])
			r = Rect{x, y, max(r[0]+r[2], o[0]+o[2]) - x, max(r[1]+r[3], o[1]+o[3]) - y}
		}
	}
	return r
}

// Box is a place to write in.
type Box struct {
	Box  string `json:"box"` // its label, such as "1.2a"
	Page int    `json:"page"`
	Rect Rect   `json:"rect"`
	// Cells are those of a number, from left to right. Each takes a minus sign, a digit or a decimal mark.
	Cells    []Rect `json:"cells,omitempty"`
	Exponent []Rect `json:"exponent,omitempty"` // the cells of its power of ten
	Spare    Rect   `json:"spare,omitzero"`     // where to write the number again after striking it out
	Clear    []Rect `json:"clear,omitempty"`    // the parts of a ruled Rect on which nothing is printed
}

// Bounds returns all the room that a box takes.
func (b Box) Bounds() Rect { return b.Rect.Union(b.Cells...).Union(b.Exponent...).Union(b.Spare) }

// Page holds what tells a printed page from every other, and shows how it lies in a picture.
type Page struct {
	Token string     `json:"token"`
	Size  [2]float64 `json:"size"`  // width and height
	Codes []Rect     `json:"codes"` // upright QR codes of CodeText, without their white border
	Marks []Rect     `json:"marks"` // black squares
}

const (
	codePrefix  = "GS"
	tokenLength = 12 // characters of 5 bits; with the prefix and the index they fill a QR code of version 1
)

// Token names one page of one printing of one student's paper. The fingerprint stands for what is
// printed on that paper. Without the exam's secret, a token tells nothing and cannot be made up.
func Token(secret, student string, page int, fingerprint []byte) string {
	mac := hmac.New(sha256.New, []byte(secret))
	fmt.Fprintf(mac, "page %q %d %x", student, page, fingerprint)
	return base32.StdEncoding.EncodeToString(mac.Sum(nil))[:tokenLength]
}

// CodeText returns what the code at Page.Codes[index] holds.
func CodeText(token string, index int) string { return codePrefix + token + strconv.Itoa(index) }

// ParseCode is the inverse of CodeText.
func ParseCode(text string) (token string, index int, ok bool) {
	rest, ours := strings.CutPrefix(text, codePrefix)
	if !ours || len(rest) != tokenLength+1 {
		return "", 0, false
	}
	index, err := strconv.Atoi(rest[tokenLength:])
	return rest[:tokenLength], index, err == nil
}

// Load reads the layout in an exam's folder. If there is none, its error is fs.ErrNotExist.
func Load(dir string) (*Layout, error) {
	path := filepath.Join(dir, File)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, lang.M("table.unopened", path, err)
	}
	l := &Layout{}
	err = json.Unmarshal(data, l)
	if l.Format > Format {
		return nil, lang.M("scan.newer", path)
	}
	if err == nil {
		err = l.check()
	}
	if err != nil {
		return nil, lang.M("scan.damaged", path, err)
	}
	return l, nil
}

// check makes sure that every box lies on a page of a sensible size.
func (l *Layout) check() error {
	const largest = 600 // mm, the long side of A2
	if l.Format < 1 {
		return lang.M("exam.bad_field", "format")
	}
	for _, pages := range l.Pages {
		for _, p := range pages {
			if min(p.Size[0], p.Size[1]) < 50 || max(p.Size[0], p.Size[1]) > largest || !p.holds(p.Codes) || !p.holds(p.Marks) {
				return lang.M("exam.bad_field", "pages")
			}
		}
	}
	for id, boxes := range l.Students {
		for _, b := range boxes {
			p, exists := l.Page(id, b.Page)
			if !exists || !p.holds(b.Cells) || !p.holds(b.Exponent) || !p.holds([]Rect{b.Rect, b.Bounds()}) {
				return lang.M("exam.bad_field", "students")
			}
		}
	}
	return nil
}

func (p Page) holds(rects []Rect) bool {
	return !slices.ContainsFunc(rects, func(r Rect) bool {
		return min(r[0], r[1]) < 0 || min(r[2], r[3]) <= 0 || r[0]+r[2] > p.Size[0] || r[1]+r[3] > p.Size[1]
	})
}

// Page returns a page of a student's paper.
func (l *Layout) Page(student string, page int) (Page, bool) {
	if pages := l.Pages[student]; page >= 1 && page <= len(pages) {
		return pages[page-1], true
	}
	return Page{}, false
}

// Boxes returns the boxes on a page of a student's paper.
func (l *Layout) Boxes(student string, page int) []Box {
	return slices.DeleteFunc(slices.Clone(l.Students[student]), func(b Box) bool { return b.Page != page })
}
