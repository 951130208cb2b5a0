package table

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
)

func TestSmallFilesThatWouldTakeAllMemoryAreRefused(t *testing.T) {
	archive := func(part, content string) string {
		var out bytes.Buffer
		w := zip.NewWriter(&out)
		_, _ = w.Create("xl/workbook.xml")
		f, _ := w.CreateHeader(&zip.FileHeader{Name: part, Method: zip.Store})
		_, _ = io.WriteString(f, content)
		w.Close()
		return out.String()
	}
	const sheet = "xl/worksheets/sheet1.xml"
	for name, c := range map[string]struct{ file, key string }{
		"nesting": {archive(sheet, strings.Repeat("<a>", maxDepth+1)), "too-complex"},
		"text":    {archive(sheet, "<t>"+strings.Repeat("a", maxTextSize+1)+"</t>"), "too-complex"},
		"strings": {archive("xl/sharedStrings.xml", strings.Repeat("<si/>", maxStringTags+1)), "too-complex"},
		"styles":  {archive("xl/styles.xml", strings.Repeat("<xf/>", maxOtherTags+1)), "too-complex"},
		"rows":    {archive(sheet, strings.Repeat("<row/>", maxRows+1)), "too-many-cells"},
		"columns": {"id,name\n" + strings.Repeat(",", maxColumns), "too-many-cells"},
	} {
		if _, _, err := ReadClass(File{name, []byte(c.file)}, Options{}); keyOf(err) != "table."+c.key {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestEmptyRowsDownToTheEndOfASheetDoNotCount(t *testing.T) {
	text := "id,name\n007,Sample\n" + strings.Repeat(strings.Repeat(",", 999)+"\n", maxCells/1000)
	if class, _, err := ReadClass(File{"class", []byte(text)}, Options{}); len(class) != 1 {
		t.Errorf("got %v, %v", class, err)
	}
}

func TestARemarkOnEveryRowIsCountedNotRepeated(t *testing.T) {
	const repeats = mostNotes + 37
	text := "id,name\n" + strings.Repeat("007,Sample\n", 1+repeats)
	_, notes, err := ReadClass(File{"class", []byte(text)}, Options{})
	if err != nil || len(notes) != 1+mostNotes+1 {
		t.Fatalf("got %d notes, %v", len(notes), err)
	}
	if last := notes[1+mostNotes].In(lang.English); !strings.HasPrefix(last, "and 37 more warnings like: class, lines 2 and 3") {
		t.Errorf("the last note is %q", last)
	}
}

func TestAFormsLatestResponseComesLast(t *testing.T) {
	const swapped, kept = "a@x.org 1.1a=2 1.1a=1", "a@x.org 1.1a=1 1.1a=2"
	for _, c := range [][3]string{
		{"2027/01/18 1:05:00 PM GMT+1", "2027/01/18 12:55:00 PM GMT+1", swapped},
		{"2027-01-18 09:00:00", "2027-01-18 10:00:00", kept},
		{"01/02/2027 10:00", "31/01/2027 11:00", swapped},
		{"1/2/2027 10:00", "1/2/2027 9:00", swapped},
		{"2/1/2027 10:00", "1/2/2027 10:00", kept}, // either may be the later
		{"2027-01-18 09:00:00", "yesterday", kept},
	} {
		text := "Timestamp,Email Address,[1.1a] Matrix\n" + c[0] + ",a@x.org,1\n" + c[1] + ",a@x.org,2\n"
		if got, err := read("form", text, lang.English); got != c[2] {
			t.Errorf("%s, then %s: got %q, %v", c[0], c[1], got, err)
		}
	}
}

func TestRulesAndRemarksAreNotStudents(t *testing.T) {
	for _, text := range []string{
		"| Matricule | Nom |\n|---|:---:|\n| 007 | Sample |\n",
		"Matricule   Nom\n---------   ---\n007         Sample\n",
		"Matricule;Nom\n007;Sample\n;Remarque : liste provisoire\n",
	} {
		class, _, err := ReadClass(File{"class", []byte(text)}, Options{})
		if len(class) != 1 || class[0] != (Student{ID: "007", Name: "Sample"}) {
			t.Errorf("%q: got %v, %v", text, class, err)
		}
	}
}
