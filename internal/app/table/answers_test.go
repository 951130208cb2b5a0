package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/gusset/gusset/internal/lang"
)

var labels = []string{"1.1a", "1.2a", "1.2b"}

// read words what a file holds as "who box=answer ...".
func read(name, text string, reader lang.Language) (string, error) {
	entries, _, err := ReadAnswers(File{name, []byte(text)}, labels, reader, Options{})
	var words []string
	last := ""
	for _, e := range entries {
		if who := cmp.Or(e.Who.ID, e.Who.Email); who != last {
			words, last = append(words, who), who
		}
		for _, a := range e.Answers {
			words = append(words, a.Box+"="+cmp.Or(string(Damaged(a.Text)), strings.ReplaceAll(a.Text, "\n", " ")))
		}
	}
	return strings.Join(words, " "), err
}

func TestEveryLayoutOfAnswersReadsAlike(t *testing.T) {
	const want = "a@x.org 1.1a=[1, 2; 3, 4] 1.2b=-1,5"
	for name, text := range map[string]string{
		"wide":        "student,1.1a,1.2a,1.2b\na@x.org,\"[1, 2; 3, 4]\",,\"-1,5\"\n",
		"titled":      "Final exam, group 1\n\nÉtudiant;Q1.1;1.2 A;1.2.b;Remarks\na@x.org;\"[1, 2; 3, 4]\";;-1,5;late\n",
		"tabs":        "\t1.1a\t1.2a\t1.2b\na@x.org\t[1, 2; 3, 4]\t\t-1,5",
		"long":        "Matricule\tCase\tRéponse\na@x.org\t1.1A\t[1, 2; 3, 4]\n\t1.2b\t-1,5\n",
		"Google":      "Timestamp,Email Address,Total score,[1.1a] Matrix,[1.1a] Matrix [Score],\"[1.2b] Vertical\ndisplacement \",[1.2b] Vertical [Feedback]\n2027/01/18 9:00:00,a@x.org,0 / 2,\"[1, 2; 3, 4]\",0 / 1,\"-1,5\",\n",
		"a@x.org.txt": "My answers\r\n1.1a: [1, 2;\r\n3, 4]\r\n1.2a:\r\n1.2b = -1,5\r\n",
		"named.txt":   "Student: a@x.org\n\n[1.1a] [1, 2; 3, 4]\n1.2b)\n-1,5\n",
		"two columns": "student;a@x.org\n1.1a;\"[1, 2; 3, 4]\"\n1.2b;-1,5\n",
		"a@x.org_12_assignsubmission_file_/work.txt": "1.1 [1, 2; 3, 4]\n1.2b\t-1,5",
		"Microsoft": workbook(t, nil,
			[]any{"ID", "Heure de début", "Heure de fin", "Adresse de messagerie", "Nom", "[1.1a] Matrice", "Points - [1.1a] Matrice", "Feedback - [1.1a] Matrice", "[1.2b] v"},
			[]any{1, time.Date(2027, 1, 18, 9, 0, 0, 0, time.UTC), nil, "a@x.org", "Sample", "[1, 2; 3, 4]", 0, nil, "-1,5"}),
	} {
		if got, err := read(name, text, lang.French); got != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestWhatASpreadsheetDidIsFlagged(t *testing.T) {
	book := workbook(t, func(b *excelize.File) {
		formatCells(b, "B2", "B2", "d-mmm")
		formatCells(b, "C2", "C2", "0.0")
		formatCells(b, "D2", "D2", "# ?/?")
		_ = b.SetCellFormula("Sheet1", "B3", "-P*L")
	}, []any{"student", "1.1a", "1.2a", "1.2b"}, []any{7, 46024, 0.0123456, 0.5}, []any{8, nil, "#NAME?", 1e-7})
	for text, want := range map[string]string{
		book: "7 1.1a=date 1.2a=0.0123456 1.2b=0.5 8 1.1a=formula 1.2a=formula 1.2b=0.0000001",
		"id;1.1a;1.2a;1.2b\n7;02-janv;#NOM?;01/02/2027\n8;1/2;2.10^6;1/2/3\n9;ABS;;": "7 1.1a=date 1.2a=formula 1.2b=date 8 1.1a=1/2 1.2a=2.10^6 1.2b=1/2/3 9",
		"id;1.1a;1.2a\n7;1,125;2,5\n":                                       "7 1.1a=1.125 1.2a=2,5",
		"id;1.1a;1.2a\n7;1,125;2.5\n":                                       "7 1.1a=1,125 1.2a=2.5",
		"id;1.1a;1.2a\n7;1,125;2,5\n8;1,125;2.5\n":                          "7 1.1a=1.125 1.2a=2,5 8 1.1a=1,125 1.2a=2.5",
		"id;1.1a;1.2a;1.2b\n7;1,125;2,5;4.697\n":                            "7 1.1a=1.125 1.2a=2,5 1.2b=4.697",
		"id;1.1a;1.2a\n7;1,125;\n8;1.5;2.5\n9;1,5;\n":                       "7 1.1a=1,125 8 1.1a=1.5 1.2a=2.5 9 1.1a=1,5",
		"id;box;answer\n7;1.1a;1,125\n7;1.2a;2,5\n8;1.1a;1.5\n8;1.2a;2.5\n": "7 1.1a=1.125 1.2a=2,5 8 1.1a=1.5 1.2a=2.5",
		"id,1.1a,1.2a\n7,\"1,125\",3\n":                                     "7 1.1a=1,125 1.2a=3",
	} {
		if got, err := read("answers", text, lang.English); got != want {
			t.Errorf("got %q, %v\nwant %q", got, err, want)
		}
	}
}

func TestAnswersThatCannotBePlacedAreRefused(t *testing.T) {
	for text, key := range map[string]string{
		"student,1.1a,1.2a\n7,1,5,3\n": "too-wide",
		"student,1.1a,1.1A\n7,1,2\n":   "same-box",
		"1.1a,1.2a\n1,2\n":             "which-column",
		"id,name\n7,Sample\n":          "no-header",
	} {
		if _, err := read("answers", text, lang.English); keyOf(err) != "table."+key {
			t.Errorf("%s: got %v", key, err)
		}
	}
}

func TestUsersTextStaysTextAndComesBack(t *testing.T) {
	texts := []string{"=1+1", "+P", "-P*L/(E*A)", "@x", "'=x", "-12.5", "é √2", `a "b", c`, "007", "[1\n2]"}
	s := Sheet{Name: "Answers", Columns: []Column{{Header: "student"}, {Header: "1.1a", Typed: true}, {Header: "1.2a", Typed: true}}}
	s.Rows = func(yield func([]any) bool) {
		for _, text := range texts {
			yield([]any{"s", text})
		}
	}
	var csv, xlsx bytes.Buffer
	if err := cmp.Or(s.CSV(&csv), XLSX(&xlsx, s)); err != nil {
		t.Fatal(err)
	}
	for _, start := range []string{",=", ",+", ",-P", ",@"} {
		if strings.Contains(csv.String(), start) {
			t.Errorf("a cell starts a formula with %q", start)
		}
	}
	entries, _, err := ReadAnswers(File{"a", csv.Bytes()}, labels, lang.English, Options{})
	var got []string
	for _, e := range entries {
		got = append(got, e.Answers[0].Text)
	}
	if !slices.Equal(got, texts) {
		t.Errorf("read back %q, %v", got, err)
	}
	book, err := excelize.OpenReader(&xlsx)
	if err != nil {
		t.Fatal(err)
	}
	for i, text := range texts {
		value, _ := book.GetCellValue("Answers", fmt.Sprint("B", i+2))
		formula, _ := book.GetCellFormula("Answers", fmt.Sprint("B", i+2))
		id, _ := book.GetCellStyle("Answers", fmt.Sprint("C", i+2))
		if style, _ := book.GetStyle(id); value != text || formula != "" || style.NumFmt != textFormat {
			t.Errorf("%q became %q, formula %q, beside a cell of format %d", text, value, formula, style.NumFmt)
		}
	}
	for text, want := range map[string]string{"-P/k": "(-P/k)", "1/2": "(1/2)", "-1.5e-3": "-1.5e-3", "P/2": "P/2"} {
		if got := Formula(text); got != want {
			t.Errorf("Formula(%q) = %q", text, got)
		}
	}
}

func TestAWorkbookIsReproducible(t *testing.T) {
	var sheets []Sheet
	for _, name := range []string{"A", "B", "C", "D"} {
		sheets = append(sheets, Sheet{name, []Column{{Header: name}}, slices.Values([][]any{{1.5}})})
	}
	files := map[string]bool{}
	for range 6 {
		var out bytes.Buffer
		if err := XLSX(&out, sheets...); err != nil {
			t.Fatal(err)
		}
		files[out.String()] = true
	}
	if len(files) != 1 {
		t.Errorf("the same sheets gave %d different files", len(files))
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"student,1.1a,1.2a\n007,\"1,5\",=\"x\"\n", "sep=;\nMatricule;Nom;Pr\xe9noms\n1;A;B", "id\tbox\tanswer\n1\t1.2b\t#N/A",
		"student: 1\n1.1a: [1\n2]\n", "\xff\xfei\x00d\x00\n\x001\x00", workbook(f, nil, []any{"id", "1.1a"}, []any{1, 2.5}),
	} {
		f.Add([]byte(seed), "")
	}
	f.Fuzz(func(t *testing.T, data []byte, column string) {
		file, o := File{"file", data}, Options{IDColumn: column}
		class, _, classErr := ReadClass(file, o)
		entries, _, answersErr := ReadAnswers(file, labels, lang.English, o)
		for _, err := range []error{classErr, answersErr} {
			if err != nil && !strings.HasPrefix(keyOf(err), "table.") {
				t.Errorf("unworded error %v", err)
			}
		}
		seen := map[string]bool{"": true}
		for _, s := range class {
			if seen[s.ID] {
				t.Errorf("id %q is empty or repeated", s.ID)
			}
			seen[s.ID] = true
		}
		for _, e := range entries {
			for _, a := range e.Answers {
				if !slices.Contains(labels, a.Box) || a.Text == "" {
					t.Errorf("got %+v", a)
				}
			}
		}
	})
}
