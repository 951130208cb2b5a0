package table

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
)

// summary writes a class as "id=name", and then the keys of its warnings.
func summary(f File) string {
	class, notes, err := ReadClass(f, Options{})
	if err != nil {
		return keyOf(err)
	}
	var parts []string
	for _, s := range class {
		parts = append(parts, s.ID+"="+s.Name)
	}
	for _, note := range notes[1:] {
		parts = append(parts, strings.TrimPrefix(note.Key, "table."))
	}
	return strings.Join(parts, "; ")
}

func TestListsOfInventedStudents(t *testing.T) {
	for text, want := range map[string]string{
		// Row numbers.
		"ลำดับ,รหัสนักศึกษา,ชื่อ,นามสกุล\n1,6401001,สมชาย,ใจดี\n":        "6401001=สมชาย ใจดี",
		"क्र.सं.,रोल नंबर,नाम\n1,21001,राम वर्मा\n":                      "21001=राम वर्मा",
		"DANH SÁCH LỚP\nSTT;Mã SV;Họ đệm;Tên\n1;0212001;Trần Đức;Việt\n": "0212001=Trần Đức Việt",
		"Sıra,Öğrenci,Adı,Soyadı\n1,210001,Ali,Bir\n2,210002,Can,İki\n":  "210001=Ali Bir; 210002=Can İki",
		"No,NPM,Nama\n1,210001,Budi\n2,210002,Sari\n":                    "210001=Budi; 210002=Sari",
		"No,Nama\n1,Budi\n2,Sari\n":                                      "Budi=Budi; Sari=Sari",
		"No,Nama\n210001,Budi\n":                                         "210001=Budi",
		"ID,Dossier,Name\n1,A1001,Ada\n2,A1002,Bo\n":                     "A1001=Ada; A1002=Bo",
		"ID,Phone,Name\n1,0600000001,Ada\n":                              "1=Ada",
		"#,Name,Student ID\n1,Ada,1001\n":                                "1001=Ada",
		"1.,Ada,210001\n2.,Bo,210002\n":                                  "210001=Ada; 210002=Bo",
		"31,210031,Ada\n32,210032,Bo\n":                                  "210031=Ada; 210032=Bo",
		"1,Ada\n2,Bo\n":                                                  "Ada=Ada; Bo=Bo",
		"17,Ada\n42,Bo\n":                                                "17=Ada; 42=Bo",
		"1,210001,990001,Ada\n2,210002,990002,Bo\n":                      "table.which-column",
		"Numéro;Nom;Prénom;Naissance\n22600417;EXEMPLE;Léa;01/02/2005\n": "22600417=Léa EXEMPLE",
		"apoL_a01_code;apoL_a02_nom;apoL_a03_prenom\nNuméro;Nom;Prénom\n22600417;EXEMPLE;Léa\n": "22600417=Léa EXEMPLE",
		// Auto Multiple Choice.
		"# STUDENTS / 1ST YEAR\nsurname:name:id:email\nSample:Ada:001:a@example.org\n#Gone:Bo:002:b@example.org\n": "001=Ada Sample; comment; comment",
		"#nom;prenom;code\nnom;prenom;code\nExemple;Léa;101\n# 102;x;y;z\n":                                        "101=Léa Exemple; comment; comment",
		"#id,name\n101,Ada\n":       "101=Ada",
		"# class\n101\n102\n// x\n": "101=; 102=; comment; comment",
		// ILIAS, Brightspace, Canvas and Moodle.
		"Rolle/Status;Benutzername;Vorname;Nachname;Matrikelnummer\nKursadministrator;x;Ida;Chef;\nKursmitglied;ab;Ada;Muster;7001\nKurstutor;t;Tom;Hilfe;7002\n": "7001=Ada Muster; staff; staff",
		"Role/Status,Login,First Name,Last Name\nCourse Member,ada,Ada,Sample\nWaiting List,bo,Bo,Sample\n":                                                       "ada=Ada Sample; staff",
		"OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n#007,#ada,Sample,Ada,#\n#9,#demo,Student,Demo,#\n":                                     "007=Ada Sample; test-student",
		"Username,End-of-Line Indicator\n#ada,#\n": "ada=; no-names",
		"Student,ID,SIS User ID,Section\n    Points Possible,,,\n\"Sample, Ada\",5,1001,A\n\"Student, Test\",6,,A\n": "1001=Sample, Ada; skipped; test-student",
		"Matricule,Nom,Rôles\n1001,Léa,\"Étudiant, Tuteur\"\n1002,Max,Enseignant non éditeur\n1003,Zoé,\n":           "1001=Léa; 1003=Zoé; staff",
		"id,name,status\n1001,Ada,Graduate student\n1002,Bo,Teaching Assistant\n":                                    "1001=Ada; staff",
		// Names.
		"id,name\n1001,Ada\n1002,\n": "1001=Ada; 1002=; no-name",
		"id,x\n1001,12\n":            "1001=; no-names",
		"id\n1001\n":                 "1001=",
	} {
		if got := summary(File{"class.csv", []byte(text)}); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
	_, notes, _ := ReadClass(File{"c.csv", []byte("N°;Matricule;Nom;Prénom\n1;007;Un;Élève\n")}, Options{})
	if got := notes[0].Error(); got != "c.csv gives the ids (“Matricule”) and the names (“Prénom” and “Nom”)." {
		t.Error(got)
	}
}

func ods(t testing.TB, body string) File {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range [][2]string{{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"}, {"content.xml", "<office:document-content>" + body + "</office:document-content>"}} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		if err == nil {
			_, err = w.Write([]byte(part[1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return File{"class.ods", out.Bytes()}
}

const odsSheets = `<style:style style:name="ta2"><style:table-properties table:display="false"/></style:style>
<table:table table:name="Old" table:style-name="ta2"><table:table-row><table:table-cell><text:p>id</text:p></table:table-cell></table:table-row>
<table:table-row><table:table-cell><text:p>1</text:p></table:table-cell></table:table-row></table:table>
<table:table table:name="Class"><table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>
<table:table-header-rows><table:table-row><table:table-cell table:number-columns-spanned="2"><text:p>Name</text:p></table:table-cell><table:covered-table-cell/>
<table:table-cell><text:p>ID</text:p></table:table-cell></table:table-row></table:table-header-rows>
<table:table-row><table:table-cell><office:annotation><text:p>late</text:p></office:annotation><text:p>Ada<text:s text:c="2"/><text:span>Sample</text:span></text:p></table:table-cell>
<table:table-cell/><table:table-cell office:value-type="float" office:value="7"><text:p>007</text:p></table:table-cell><table:table-cell table:number-columns-repeated="16381"/></table:table-row>
<table:table-row><table:table-cell table:number-columns-repeated="2"><text:p>Bo</text:p></table:table-cell>
<table:table-cell office:value-type="float" office:value="202312000001"><text:p>2.02E+11</text:p></table:table-cell></table:table-row>
<table:table-row table:number-rows-repeated="1048571"><table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>`

func TestOpenDocumentSpreadsheets(t *testing.T) {
	for body, want := range map[string]string{
		odsSheets: "007=Ada Sample; 202312000001=Bo",
		strings.Replace(odsSheets, "false", "true", 1): "table.which-sheet",
		odsSheets[:len(odsSheets)-9]:                   "table.broken-workbook",
		`<table><table-row number-rows-repeated="999999"><table-cell number-columns-repeated="9999"><p>x</p></table-cell></table-row></table>`: "table.too-many-cells",
		strings.Repeat("<a>", 2*maxDepth): "table.too-complex",
	} {
		if got := summary(ods(t, body)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzODS checks that any content gives students with ids, or an error.
func FuzzODS(f *testing.F) {
	f.Add(odsSheets)
	f.Fuzz(func(t *testing.T, body string) {
		class, _, err := ReadClass(ods(t, body), Options{})
		if err == nil && class[0].ID == "" || err != nil && keyOf(err) == "" {
			t.Fatalf("got %v, %v", class, err)
		}
	})
}
