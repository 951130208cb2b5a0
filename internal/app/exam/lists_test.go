package exam

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// The people of these lists, and of those in testdata/lists, are invented.

func listIn(t *testing.T, name string) table.File {
	t.Helper()
	return must(table.Load(filepath.Join("testdata", "lists", name)))(t)
}

func readClass(t *testing.T, f table.File) []table.Student {
	t.Helper()
	class, _, err := table.ReadClass(f, table.Options{})
	check(t, err)
	return class
}

func textFile(text string) table.File { return table.File{Name: "list.csv", Data: []byte(text)} }

func drawFor(t *testing.T, earlier *Exam, class []table.Student) *Issued {
	t.Helper()
	return must(draw(t.Context(), sample(t, setting("versions = 1")...), earlier, Order{Class: class, Seed: "1"}))(t)
}

func idsOf(e *Exam) string {
	var ids []string
	for _, s := range e.Students {
		ids = append(ids, s.ID)
	}
	return strings.Join(ids, " ")
}

func keysOf(notes []lang.Msg) string {
	var keys []string
	for _, note := range notes {
		keys = append(keys, strings.TrimPrefix(note.Key, "exam."))
	}
	return strings.Join(keys, " ")
}

func TestTheListsOfOtherSystems(t *testing.T) {
	lines := strings.Split(strings.TrimSuffix(string(must(os.ReadFile("testdata/lists/expected.tsv"))(t)), "\n"), "\n")
	for _, line := range lines[1:] {
		f := strings.Split(line, "\t")
		e := drawFor(t, nil, readClass(t, listIn(t, f[0]))).Exam
		if want := strings.TrimSuffix(f[1], " ask"); idsOf(e) != want || !slices.ContainsFunc(e.Students, func(s *Student) bool { return strings.Contains(s.Name, f[2]) }) {
			t.Errorf("%s: ids %s, want %s and the name %s", f[0], idsOf(e), want, f[2])
		}
		if f[3] == "" {
			continue
		}
		in, _ := e.ReadAnswers([]table.File{listIn(t, f[3])}, table.Options{})
		var got []string
		for id, answers := range in.Answers {
			got = append(got, id+"="+answers["1.2a"])
		}
		if strings.Join(got, " ") != f[4] {
			t.Errorf("%s: got %v, want %q", f[3], got, f[4])
		}
	}
}

func TestWhoGetsTheAnswersOfAName(t *testing.T) {
	e := drawFor(t, nil, readClass(t, textFile("id,name\n01,राम वर्मा\n02,Lê Văn Hùng\n03,Lê Văn Hưng\n04,Trần Thị Hòa\n05,สมชาย ใจดี\n06,Anaïs Lefèvre\n"+
		"07,Mei Lin\n08,Lin Mei\n09,كمال سعيد\n10,कमल शर्मा\n11,कमला शर्मा\n12,Đỗ Nam\n99,Other\n"))).Exam
	for name, want := range map[string]string{
		"राम वर्मा": "01:", "वर्मा राम": "01:", "रीमा वर्मा": ":unknown_student", "रमा वर्मा": ":unknown_student", "कमला शर्मा": "11:", "कमल शर्मा": "10:",
		"LÊ VĂN HƯNG": "03:", "Le\u0302 Va\u0306n Hu\u0300ng": "02:", "Le Van Hung": ":unknown_student", "Lê Văn Hứng": ":unknown_student",
		"Trần Thị Hoà": "04:", "Trần Thị Hoa": ":near_name", "Trần Thị Họa": ":near_name", "Tran Thi Hoa": "04:loose_name", "Do Nam": "12:loose_name",
		"สมชาย ใจดี": "05:", "สมชาย ใจดี้": ":unknown_student", "สัมชาย ใจดี": ":unknown_student",
		"LEFÈVRE Anaïs": "06:", "Anais Lefevre": "06:loose_name", "Anais Lefévre": "06:loose_name", "anais.lefevre@example.org": "06:loose_name",
		"Mei Lin": "07:", "Lin Mei": "08:", "كَمال سعيد": "09:loose_name",
	} {
		for _, header := range []string{"name", "student"} {
			if header == "name" && strings.Contains(name, "@") {
				header = "email"
			}
			in := must(e.ReadAnswers([]table.File{textFile(header + ",1.2a\nOther,1\n" + name + ",2\n")}, table.Options{}))(t)
			delete(in.Answers, "99")
			notes := slices.DeleteFunc(in.Notes, func(note lang.Msg) bool { return note.Key == "exam.no_student" }) // Other is no address
			if got := strings.Join(slices.Collect(maps.Keys(in.Answers)), " ") + ":" + keysOf(notes); got != want {
				t.Errorf("%s %s: got %s, want %s", header, name, got, want)
			}
		}
	}
}

func TestWhichColumnOfAnAnswerTableIsTheStudent(t *testing.T) {
	e := drawFor(t, nil, readClass(t, textFile("id,name,email\n001,Ada Sample,ada@example.org\n002,Bo Sample,bo@example.org\n"))).Exam
	for text, notes := range map[string]string{
		"1.2a,name,student\n7,Bo Sample,002\n": "",
		"1.2a,name\n7,Bo Sample\n":             "",
		"ID,Dossier,1.2a\n1,002,7\n":           "",
		"#,Name,1.2a\n1,Bo Sample,7\n":         "",
		"OrgDefinedId,1.2a\n#002,7\n":          "",
		"student,1.2a\n# late,1\n002,7\n":      "table.comment",
		"student,name,1.2a\n002,Cy Other,7\n":  "stranger_name",
		"Id,Start time,Completion time,Email,Name,Email2,[1.2a] u\n1,1/18/27 9:00,1/18/27 9:10,anonymous,anonymous,bo@example.org,7\n": "",
		"ID;Heure de début;Heure de fin;Adresse de messagerie;Nom;Matricule;[1.2a] u\n" +
			"1;18/01/2027 09:00;18/01/2027 10:00;anonyme;;002;7\n2;18/01/2027 09:30;18/01/2027 09:40;anonyme;;002;5\n": "duplicate",
	} {
		in, err := e.ReadAnswers([]table.File{textFile(text)}, table.Options{})
		if err != nil || len(in.Answers) != 1 || in.Answers["002"]["1.2a"] != "7" || keysOf(in.Notes) != notes {
			t.Errorf("%q: got %v, %v, %v", text, in.Answers, in.Notes, err)
		}
	}
}

// The earlier classes are what the first release made of each list.
func TestAnIssuedExamKeepsItsStudentsAndTheirIDs(t *testing.T) {
	viet := []table.Student{{ID: "1", Name: "Nguyễn Thị Hường"}, {ID: "2", Name: "Trần Đức Việt"}}
	for i, c := range []struct {
		earlier []table.Student
		list    table.File
		want    string
	}{
		{viet, listIn(t, "viet.csv"), "1 2"},
		{viet, listIn(t, "viet-late.csv"), "1 2 0212099"},
		{viet, textFile("STT,MSSV,Họ và tên\n1,0212099,Phạm Văn An\n2,0212001,Nguyễn Thị Hường\n3,0212002,Trần Đức Việt\n"), "1 2 0212099"},
		{readClass(t, listIn(t, "viet.csv")), listIn(t, "viet-late.csv"), "0212001 0212002 0212099"},
		{classOf("1", "2"), textFile("No,NPM,Nama\n1,210001,Budi\n2,210002,Sari\n"), "1 2"},
		{classOf("1", "2"), textFile("No,NPM,Nama\n1,210009,Dewi\n"), "1 2 210009"},
		{classOf("#akeller", "#mlin", "#ohaddad"), listIn(t, "brightspace.csv"), "#akeller #mlin #ohaddad"},
		{classOf("a@example.org"), textFile("Matrikelnummer,E-Mail\n123456,a@example.org\n"), "a@example.org"},
		{[]table.Student{{ID: "1001", Name: "Jean Exemple"}}, textFile("id,name\n1002,Jean Exemple\n"), "1001 1002"},
	} {
		before := drawFor(t, nil, c.earlier).Exam
		after := drawFor(t, before, readClass(t, c.list)).Exam
		if idsOf(after) != c.want {
			t.Errorf("%d: ids %s, want %s", i, idsOf(after), c.want)
		}
		for _, s := range before.Students {
			if now := after.Find(s.ID); now.Code != s.Code || s.Name != "" && now.Name != s.Name {
				t.Errorf("%d: %v became %v", i, s, now)
			}
		}
	}
	_, err := draw(t.Context(), sample(t, setting("versions = 1")...), drawFor(t, nil, viet).Exam, Order{Class: readClass(t, textFile("ID,Name\n1,Phạm Văn An\n"))})
	wantKey(t, err, "exam.id_taken")
}
