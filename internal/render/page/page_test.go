package page

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

func render(t testing.TB, d *Document) []byte {
	t.Helper()
	pdf, err := d.PDF()
	if err != nil {
		t.Fatal(err)
	}
	return pdf
}

// extract runs poppler's pdftotext, which must have nothing to complain of.
func extract(t *testing.T, pdf []byte, options ...string) string {
	t.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil && os.Getenv("CI") == "" {
		t.Skip("pdftotext is not installed")
	}
	var complaints strings.Builder
	command := exec.Command("pdftotext", append(options, "-", "-")...)
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	text, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatal(err, complaints.String())
	}
	return string(text)
}

func pagesOf(t *testing.T, pdf []byte) []string {
	t.Helper()
	return strings.Split(strings.TrimSuffix(extract(t, pdf, "-layout"), "\f"), "\f")
}

func TestTextCanBeReadBack(t *testing.T) {
	pages := pagesOf(t, render(t, sample(lang.French)))
	for _, want := range []string{"Éléments finis", "Łukasz Nguyễn", "<b>a & b</b>", `\oops{x}`, "1,684", "α", "⇒"} {
		if !strings.Contains(pages[0], want) {
			t.Errorf("page 1 lacks %q", want)
		}
	}
	rows := 0
	for i, text := range pages {
		if !strings.Contains(text, "007 · Sample") || !strings.Contains(text, fmt.Sprintf("Page %d/%d", i+1, len(pages))) {
			t.Errorf("page %d lacks its footer", i+1)
		}
		if found := regexp.MustCompile(`row\d+`).FindAllString(text, -1); found != nil {
			if rows += len(found) - 1; found[0] != "row0" {
				t.Errorf("on page %d the table starts with %s, not with its head", i+1, found[0])
			}
		}
	}
	if rows != 70 {
		t.Errorf("%d rows of 70 are printed", rows)
	}
}

func TestEverythingFitsThePage(t *testing.T) {
	for size, paper := range map[Size][2]float64{A4: {595.28, 841.89}, Letter: {612, 792}} {
		d := sample(lang.English)
		d.Size = size
		d.Blocks = append(d.Blocks, Formula{Math: lang.Math(`\begin{Bmatrix}` + strings.Repeat(`1\\`, 90) + `\end{Bmatrix}`)})
		var found struct {
			Pages []struct {
				Width float64 `xml:"width,attr"`
				Words []struct {
					Text   string  `xml:",chardata"`
					Left   float64 `xml:"xMin,attr"`
					Right  float64 `xml:"xMax,attr"`
					Top    float64 `xml:"yMin,attr"`
					Bottom float64 `xml:"yMax,attr"`
				} `xml:"word"`
			} `xml:"body>doc>page"`
		}
		if err := xml.Unmarshal([]byte(extract(t, render(t, d), "-bbox")), &found); err != nil || len(found.Pages) < 5 {
			t.Fatalf("%d pages, %v", len(found.Pages), err)
		}
		for i, page := range found.Pages {
			if page.Width != paper[0] {
				t.Errorf("%s is %v wide", size, page.Width)
			}
			for _, w := range page.Words {
				inFooter, isMark := w.Top > paper[1]-bottomMargin+14 && w.Bottom < paper[1]-30, w.Text == "0.5"
				if w.Left < sideMargin-1 || w.Right > paper[0]-sideMargin-marksWidth+1 && !isMark ||
					w.Top < topMargin-3 || w.Bottom > paper[1]-bottomMargin+3 && !inFooter {
					t.Errorf("%s, page %d: %+v is in a margin", size, i+1, w)
				}
			}
		}
	}
}

func TestHeadingsStayWithWhatFollows(t *testing.T) {
	var d Document
	for i := range 60 {
		d.Blocks = append(d.Blocks, Heading{Level: 2, Text: rich(fmt.Sprint("head", i))}, Paragraph{Text: rich(fmt.Sprint("lead", i)), Keep: true},
			Paragraph{Text: rich(strings.Repeat("body\n", 1+i%3))})
	}
	for i, text := range pagesOf(t, render(t, &d)) {
		words := strings.Fields(text)
		if last := words[slices.Index(words, "Page")-1]; last != "body" {
			t.Errorf("page %d ends with %s", i+1, last)
		}
	}
}

func TestSameBytesEveryTime(t *testing.T) {
	files := make([][]byte, 4)
	var all sync.WaitGroup
	for i := range files {
		all.Go(func() { files[i], _ = sample(lang.French).PDF() })
	}
	all.Wait()
	render(t, sample(lang.English))
	for _, file := range files {
		if !bytes.Equal(file, render(t, sample(lang.French))) {
			t.Fatal("two renderings differ")
		}
	}
}

func TestEmptyBlocks(t *testing.T) {
	blocks := []Block{
		NewPage{}, Header{}, Heading{}, Item{}, Paragraph{}, List{Items: []lang.Rich{nil}}, Formula{}, Table{}, Table{Rows: [][]lang.Rich{nil, {nil}}},
		Figure{}, Figures{{}}, Beside{}, Answers{}, Answers{{}}, Marked{Mark: "1"}, Panel{}, Together{}, NewPage{},
	}
	if pages := pagesOf(t, render(t, &Document{Blocks: blocks})); len(pages) != 1 {
		t.Errorf("%d pages", len(pages))
	}
	if text := Text(blocks, lang.English, 0) + HTML(blocks, lang.English); strings.Contains(text, "page.") {
		t.Errorf("a message is missing in %s", text)
	}
}

func numbered(name string, pages int) *Document {
	d := &Document{Title: name + " (\\) \r", Footer: name}
	for range pages {
		d.Blocks = append(d.Blocks, Paragraph{Text: rich("**" + name + "** $x$")}, NewPage{})
	}
	return d
}

func TestBinderStartsEachOnAFreshLeaf(t *testing.T) {
	var bound bytes.Buffer
	binder := NewBinder(&bound, "all")
	for i, name := range []string{"first", "Łsecond", "third", "fourth"} {
		if err := binder.Add(render(t, numbered(name, []int{1, 2, 3, 1}[i])), name); err != nil {
			t.Fatal(err)
		}
	}
	if err := binder.Close(); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, text := range pagesOf(t, bound.Bytes()) {
		got = append(got, append(strings.Fields(text), "blank")[0])
	}
	if want := []string{"first", "blank", "Łsecond", "Łsecond", "third", "third", "third", "blank", "fourth"}; !slices.Equal(got, want) {
		t.Errorf("pages %q, want %q", got, want)
	}
	// Three faces, two of them with a further block for Ł.
	if fonts := bytes.Count(bound.Bytes(), []byte("/Length1")); fonts != 5 {
		t.Errorf("%d font files, want 5", fonts)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestBinderReportsFaults(t *testing.T) {
	pdf := render(t, numbered("a", 1))
	for _, damaged := range [][]byte{nil, []byte("text"), pdf[:len(pdf)/2], pdf[10:], pdf[:len(pdf)-8]} {
		if err := NewBinder(io.Discard, "").Add(damaged, "007"); err == nil || !strings.Contains(err.Error(), "007") {
			t.Errorf("a damaged file of %d bytes gives %v", len(damaged), err)
		}
	}
	if NewBinder(io.Discard, "").Close() == nil {
		t.Error("an empty file was bound")
	}
	binder := NewBinder(fullDisk{}, "")
	if err := errors.Join(binder.Add(pdf, "a"), binder.Close()); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a full disk gives %v", err)
	}
}

func FuzzBinder(f *testing.F) {
	pdf := render(f, numbered("a", 2))
	f.Add(uint16(300), []byte("9"))
	f.Fuzz(func(t *testing.T, fromEnd uint16, patch []byte) {
		damaged := bytes.Clone(pdf)
		copy(damaged[max(0, len(pdf)-int(fromEnd)):], patch)
		if binder := NewBinder(io.Discard, ""); binder.Add(damaged, "a") == nil && binder.Close() != nil {
			t.Error("a file was taken but could not be bound")
		}
	})
}

func TestCommonCharactersHaveOneCodeEach(t *testing.T) {
	chars := commonChars()
	if len(chars) > 256-firstCode || len(slices.Compact(slices.Clone(chars))) != len(chars) {
		t.Errorf("%d characters, or one twice", len(chars))
	}
}

func TestHTMLIsWellFormedAndInert(t *testing.T) {
	const markup = `"><script>`
	text := lang.Plain(markup)
	blocks := append(sample(lang.French).Blocks,
		Header{Institution: markup, Title: text, Badge: markup, QR: markup, Details: []string{markup}, Fields: []Field{{Label: markup, Value: markup}}},
		Item{markup, text, text, text}, Formula{Label: markup, Math: markup, Note: text}, Answers{{Label: markup, Name: markup}}, Marked{Mark: markup},
		Table{Caption: text, Head: []lang.Rich{text}})
	decoder := xml.NewDecoder(strings.NewReader(HTML(blocks, lang.French)))
	seen := map[string]bool{}
	for {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if start, ok := token.(xml.StartElement); ok {
			seen[start.Name.Local] = true
			for _, a := range start.Attr {
				seen[a.Name.Local] = true
				if a.Name.Local == "class" && start.Name.Local != "svg" && !strings.Contains(Stylesheet, "."+a.Value) {
					t.Errorf("the class %s has no style", a.Value)
				}
			}
		}
	}
	if seen["script"] || seen["style"] || !seen["mfrac"] || !seen["svg"] || !seen["thead"] {
		t.Errorf("elements and attributes: %v", seen)
	}
}

func TestText(t *testing.T) {
	got := Text([]Block{
		Item{Label: "1", Text: rich("Find the force $N_2$ in the second bar of the truss."), Aside: rich("2 points")},
		Marked{Mark: "1 pt", Blocks: []Block{Heading{Level: 3, Text: rich("Forces")}, Formula{Math: `N_2=\frac{P}{2}`, Note: rich("tension")}}},
		Marked{Mark: "", Blocks: []Block{Heading{Level: 3, Text: rich("Only a figure")}, Figures{}}},
		Table{Head: []lang.Rich{rich("Bar"), rich("$N$")}, Rows: [][]lang.Rich{{rich("1"), rich("$-1.5$")}}, Align: []Align{Left, Right}},
		Panel{Paragraph{Text: rich("done\x1b")}},
	}, lang.French, 40)
	const want = `1. Find the force N₂ in the second bar
   of the truss. (2 points)

Forces                            [1 pt]
──────
    N₂ = P/2   (tension)

  Bar     N
  ───  ────
  1    -1,5

┃ done
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	sum := lang.Math(strings.Repeat("k_1L+", 40) + "1")
	for line := range strings.Lines(Text([]Block{Formula{Math: `u=\frac{` + sum + `}{2}=` + sum}}, lang.English, 60)) {
		if typeset.Columns(line) > 61 {
			t.Errorf("too wide: %s", line)
		}
	}
}
