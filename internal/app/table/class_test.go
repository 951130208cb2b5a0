package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"

	"github.com/gusset/gusset/internal/lang"
)

func encoded(t *testing.T, enc encoding.Encoding, text string) string {
	t.Helper()
	out, err := enc.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// workbook returns a workbook whose first sheet holds rows, after edit has had its say.
func workbook(t testing.TB, edit func(*excelize.File), rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	for i, cells := range rows {
		place, _ := excelize.CoordinatesToCellName(1, i+1)
		if err := book.SetSheetRow("Sheet1", place, &cells); err != nil {
			t.Fatal(err)
		}
	}
	if edit != nil {
		edit(book)
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func formatCells(book *excelize.File, from, to, format string) {
	style, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	_ = book.SetCellStyle("Sheet1", from, to, style)
}

func keyOf(err error) string {
	msg, _ := errors.AsType[lang.Msg](err)
	return msg.Key
}

func TestEverySavingOfAClassListReadsAlike(t *testing.T) {
	want := []Student{{ID: "007", Name: "Élève Un", Group: "G1"}, {ID: "012", Name: "Zoé Deux, fille", Group: "G2"}}
	const office = "Université d'exemple;;;;\r\nListe des inscrits, 2e année;;;;\r\n;;;;\r\nN°;Matricule;Nom;Prénoms;Groupe\r\n1;007;Un;Élève;G1\r\n;;;;\r\n2;012;Deux, fille;Zoé;G2\r\nTotal : 2;;;;\r\n"
	const clean = "id,name,group\n007,Élève Un,G1\n012,\"Zoé Deux, fille\",G2\n"
	tabs := strings.ReplaceAll(office, ";", "\t")
	for name, text := range map[string]string{
		"clean":           clean,
		"mark":            "\uFEFF" + clean,
		"old Mac lines":   strings.ReplaceAll(clean, "\n", "\r"),
		"decomposed":      strings.ReplaceAll(clean, "é", "e\u0301"),
		"saved twice":     strings.NewReplacer("é", "Ã©", "É", "Ã‰", "è", "Ã¨").Replace(clean),
		"padded":          "ID , NAME , GROUP\n 007 , Élève\u00A0 Un , G1\n\u200B012, \"Zoé Deux, fille\" , G2",
		"declared":        "sep=|\nid|name|group\n=\"007\"|Élève Un|G1\n'012|Zoé Deux, fille|G2\n",
		"in one column":   "\"id,name,group\"\n\"007,Élève Un,G1\"\n\"012,\"\"Zoé Deux, fille\"\",G2\"\n",
		"header repeated": clean + clean,
		"office":          encoded(t, charmap.Windows1252, office),
		"UTF-16":          encoded(t, utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), tabs),
		"bare UTF-16":     encoded(t, utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), tabs),
		"Moodle":          "Prénom,\"Nom de famille\",\"Numéro d’identification\",Groupes\nÉlève,Un,007,G1\nZoé,\"Deux, fille\",012,G2\n",
		"unknown id name": "Dossier,Surname,First name,Group\n007,Un,Élève,G1\n012,\"Deux, fille\",Zoé,G2\n",
		"workbook": workbook(t, func(b *excelize.File) { formatCells(b, "B4", "B5", "000"); _, _ = b.NewSheet("Notes") },
			[]any{"Class list"}, nil, []any{nil, "Student\nID ", "Name", "Group"}, []any{nil, 7, "Élève Un", "G1"}, []any{nil, 12, "Zoé Deux, fille", "G2"}),
	} {
		got, _, err := ReadClass(File{"class.csv", []byte(text)}, Options{})
		for i := range got {
			got[i].Row = ""
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestWhatIdentifiesAStudent(t *testing.T) {
	for text, want := range map[string]string{
		"s1\ns2\n":                                 "s1 s2",
		"alpha\nbeta\n":                            "alpha beta",
		"student\n../x\n=1+1\nCON\n":               "../x =1+1 CON",
		"Class of 2027\n101\n102\n103\n":           "101 102 103",
		"101;Un;Élève\n102;Deux;Élève\n":           "101 102",
		"First name,Surname\nA,B\nC,D\n":           "A B C D",
		"Name,ID\nSum Li,20271\nTotal,1\n":         "20271",
		"Surname,First name\nCount,A\n":            "A Count",
		"Name,What is your student number?\nA,1\n": "1",
		"id\n17.0\n18.0\n":                         "17 18",
		"id,name\ntotal1,A\nsummer,B\n":            "total1 summer",
		"Student,ID\nSample One,5\nB,6\n":          "5 6",
		"First name,Last name,ID number,Email address\nA,B,,a@example.org\nC,D,9,c@example.org\n": "a@example.org 9",
	} {
		class, _, err := ReadClass(File{"class.csv", []byte(text)}, Options{})
		var ids []string
		for _, s := range class {
			ids = append(ids, s.ID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestAmbiguousFilesNameTheirFlag(t *testing.T) {
	twoSheets := workbook(t, func(b *excelize.File) {
		_, _ = b.NewSheet("B")
		_ = b.SetSheetCol("B", "A1", &[]any{"id", "2"})
	}, []any{"id"}, []any{"1"})
	for _, c := range []struct {
		text, flag string
		settle     Options
		want       Student
	}{
		{encoded(t, charmap.Windows1256, "id;name\n1;طالب تجريبي\n"), "--encoding", Options{Encoding: "cp1256"}, Student{ID: "1", Name: "طالب تجريبي"}},
		{encoded(t, charmap.Macintosh, "id;name\n1;Élève\n"), "--encoding", Options{Encoding: "MacRoman"}, Student{ID: "1", Name: "Élève"}},
		{encoded(t, charmap.CodePage850, "id;name\n1;Zoé\n"), "--encoding", Options{Encoding: "cp850"}, Student{ID: "1", Name: "Zoé"}},
		{twoSheets, "--sheet", Options{Sheet: "b"}, Student{ID: "2"}},
		{"Sample,A1\n", "--id-column", Options{IDColumn: "2"}, Student{ID: "A1", Name: "Sample"}},
	} {
		f := File{"class.csv", []byte(c.text)}
		if _, _, err := ReadClass(f, Options{}); err == nil || !strings.Contains(err.Error(), c.flag) || !strings.Contains(err.Error(), f.Name) {
			t.Errorf("%s: got %v", c.flag, err)
		}
		if got, _, err := ReadClass(f, c.settle); !slices.Equal(got, []Student{c.want}) {
			t.Errorf("%+v: got %q, %v", c.settle, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: maxUnpacked + 1}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	for _, c := range [][2]string{
		{"", "no-students"},
		{"id,name\n", "no-students"},
		{"id,name\n1,A\n1,B\n", "same-id"},
		{"id,name\n1,\"A\n2,B\n3,\"C\"\n", "open-quote"},
		{"id,name,group\n1,A, B,G1\n", "too-wide"},
		{"id,name\n2.02312E+11,A\n", "damaged-id"},
		{"id\n" + strings.Repeat("x", maxNameSize+1), "too-long"},
		{"\xD0\xCF\x11\xE0", "old-excel"},
		{"%PDF-1.4", "not-a-table"},
		{"PK\x03\x04 cut short", "broken-workbook"},
		{bomb.String(), "unpacks-too-large"},
		{strings.Repeat(" ", MaxFileSize+1), "too-large"},
	} {
		if _, _, err := ReadClass(File{"class.csv", []byte(c[0])}, Options{}); keyOf(err) != "table."+c[1] {
			t.Errorf("%s: got %v", c[1], err)
		}
	}
}
