package store

import (
	"reflect"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
)

// A frozen sample would still open if a released migration were edited, and then differ from new sites.
func TestEverySampleMigratesToTheSchemaOfANewSite(t *testing.T) {
	schema := func(path string) (text string) {
		s := must(Open(path))
		defer s.Close()
		if got := must(s.Course(FirstCourse)); got != (Course{ID: FirstCourse, Teacher: Owner}) {
			t.Errorf("the first course is %+v", got)
		}
		err := s.reader.QueryRow(`SELECT group_concat(m.name || '.' || c.name || ' ' || c.type, ', ' ORDER BY m.name, c.cid)
			FROM sqlite_schema m, pragma_table_info(m.name) c`).Scan(&text)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	want := schema(t.TempDir() + "/new.db")
	for i := range migrations {
		if got := schema(sample(t, i+1)); got != want {
			t.Errorf("sample %d has %s, want %s", i+1, got, want)
		}
	}
}

func TestSchema3KeepsCoursesHomeworkAndPlatforms(t *testing.T) {
	s := must(Open(sample(t, 3)))
	defer s.Close()
	const lms = "https://lms.example.org"
	at := time.Date(2030, 6, 3, 12, 0, 0, 0, time.UTC)
	h, tries := must(s.Homework("h1")), must(s.Work("h1", "007"))[0]
	mark := Mark{Course: "c2", Activity: "homework/h1", Student: "007", Points: 8, Total: 10, At: at.Local()}
	score := must(s.WaitingScores("c2"))[0]

	// The try that is open has k = 1500 kN/m and P = 3 kN, so u2 = P/k = 2 mm and u3 = 1.5 u2.
	open := tries[1]
	open.Answers["2b"], open.Language = "3", "en"
	must(must(practice.NewFamily("f", "f", []byte(h.Tasks[0].Source))).Retake(open)).Judge(open)

	for _, c := range []struct{ got, want any }{
		{must(s.Teachers()), []Teacher{{"t1", "Sample Colleague", "SAMPLELINK", "", "", true}, {"t2", "Sample Instructor", "SAMPLELINK2", "c2", "u1", false}}},
		{must(s.Courses())[1:], []Course{{"c1", "Statics", "t1", ""}, {"c2", "Dynamics", "", "sample context"}}},
		{must(s.StudentByCode("2345 6789 cdfh")), Student{table.Student{ID: "007", Name: "Sample Student", Email: "s@example.org", Group: "G1"}, "c2", "2345-6789-CDFH", "u2", false}},
		{h.Terms, Terms{"Week 1", "Work alone.", at.Add(-time.Hour), at.Add(time.Hour), "Europe/Paris", 3, 2, true, true}},
		{[]any{tries[0].Spent, tries[0].Score, tries[0].Hints, tries[0].Answers["2b"], string(tries[0].Language)}, []any{at, 0.8, map[int]int{0: 1}, "7,5", "fr"}},
		{tries[0].Outcomes[3], practice.Outcome{Box: "3", Question: 2, Verdict: marking.Wrong, Diagnosis: "sign"}},
		{[]any{open.Open(), open.Score}, []any{true, 0.4}},
		{must(s.Given("h1", tries[0])), []string{"007"}},
		{must(s.Marks("homework/h1")), []Mark{mark}},
		{must(s.Platform(must(s.Linked("c2")).Platform)), &lti.Platform{
			Name: "Sample", Issuer: lms, ClientID: "client", Deployments: []string{"1"},
			AuthURL: lms + "/auth", TokenURL: lms + "/token", KeysURL: lms + "/keys", Audience: "audience", Sites: []string{lms},
		}},
		{must(s.Invitations(at.Add(-time.Hour))), []Invitation{{"SAMPLEINVITATION", at.Local()}}},
		{must(s.Keys(at)), []lti.Key{lti.Key("not a key")}},
		{must(s.SpendNonce("n1", at.Add(-time.Hour), at)), false},
		{[]any{score.Mark, score.Column, score.Tries, *score.Fault}, []any{mark, lms + "/columns/1", 1, lti.Fault{Kind: lti.Down, Status: 503}}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
}
