package site

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
)

func TestPracticeWithoutScript(t *testing.T) {
	s := newSite(t, Options{})
	notepad := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	s.put("Mes ressorts.TOML", must(notepad.String(strings.ReplaceAll(string(must(os.ReadFile("testdata/springs.toml"))), "\n", "\r\n"))))
	u := s.visitor()
	u.get("/").is(200).has("Two springs &lt;in&gt; series", "/new/truss/two-bar", "Solved: 0 of 1")
	u.get("/figure/own/mes-ressorts").is(200).has("<svg")
	first := u.get("/new/own/mes-ressorts").is(200).lacks("judged", `class="hint"`, `id="correction"`)
	path := first.Request.URL.Path
	if again := s.visitor().get(path); again.text != first.text {
		t.Error("a link shows two variants")
	}

	u.post(path, "a.3", "P").has("Wrong", "sign", "0 / 5")
	u.post(path, "hint", "1").has("Hint 1 of").lacks("Hint 2 of")
	u.get("/").has("Tried", "Try it once more")
	m := must(s.firstCourse.library.fresh().families.Get("own/mes-ressorts").Draw(path[strings.LastIndex(path, "/")+1:])).Model
	u2 := 1000 * m.Value("P") / m.Value("k")
	u.post(path, "a.1", "k[3 -2;-2 2]", "a.2a", fmt.Sprint(u2), "a.2b", fmt.Sprint(1.5*u2), "a.3", "-P").has("5 / 5", "All correct")
	u.get(path).has("5 / 5")
	u.get("/").has("Solved: 1 of 1")
	s.visitor().get("/").has("Solved: 0 of 1")
	u.post(path, "correction", "1").has(`id="correction"`)
	u.get(path + "/correction.pdf").is(200).has("%PDF")
	u.get(path+"?lang=fr").has("Vérifier", "Deux ressorts")
	u.post("/forget").has("Réussis").lacks("Effacer")

	u.post(path, "hint", "99", "shown.1", "-4", "shown.2", "1000000", "a.1", "\xff").is(200)
	for _, missing := range []string{"/p/own/none/1", "/p/truss/two-bar/a%20b", path + "/key.csv", "/new/..%2Ffinal", "/gusset.db", "/static/x"} {
		u.get(missing).is(404)
	}
}

func TestPracticeWithholdsAnExam(t *testing.T) {
	s := examSite(t)
	bank := must(practice.Bank()).Get("truss/two-bar")
	s.put("copy.toml", "# A teacher's copy.\n"+bank.Source)
	springs := string(must(os.ReadFile("testdata/springs.toml")))
	s.put("renamed.toml", strings.NewReplacer("Two springs", "Drill", "Deux ressorts", "Révision", `"Rx.1"`, `"N.1"`, "[1, 2]", "[1,2]").Replace(springs))
	s.put("other.toml", strings.NewReplacer("Two springs", "Other springs", "2*k", "3*k").Replace(springs))
	u := s.visitor()
	statuses := func(family string, want int) {
		t.Helper()
		path := "/p/" + family + "/1"
		for _, r := range []reply{u.get("/new/" + family), u.get(path), u.get(path + "/correction.pdf"), u.get(path + "/sheet.pdf"),
			u.post(path, "hint", "1"), u.post(path, "correction", "1"), u.post(path+"/read", "a.1", "1")} {
			r.is(want)
		}
	}
	statuses("truss/two-bar", 403)
	statuses("own/copy", 404)
	statuses("own/springs", 404)
	statuses("own/renamed", 404)
	statuses("own/other", 200)
	statuses("springs/chain", 200)
	u.get("/").lacks("truss/two-bar", "own/copy", "own/springs", "own/renamed")
	u.get("/figure/own/springs").is(404)

	s.setClock(-2 * time.Hour)
	statuses("truss/two-bar", 200)
	statuses("own/springs", 404)
	s.setClock(80 * time.Minute) // only extra time is left
	statuses("truss/two-bar", 403)
	s.setClock(2 * time.Hour)
	statuses("truss/two-bar", 200)

	// The springs have 63 variants, so some seed soon gives a student's.
	given, drawn := must(s.exam.Paper(s.exam.Students[0])).Exercises[0].Model, map[string]string{}
	for _, id := range []string{"own/springs", "own/renamed", "own/other"} {
		for f, seed := s.firstCourse.library.fresh().families.Get(id), 0; drawn[id] == ""; seed++ {
			if d := must(f.Draw(fmt.Sprint(seed))); d.Model.Value("P") == given.Value("P") && d.Model.Value("k") == given.Value("k") {
				drawn[id] = drillPath(d)
			}
		}
	}
	u.get(drawn["own/springs"]).is(403)
	u.get(drawn["own/renamed"]).is(403)
	u.get(drawn["own/other"]).is(200)
	s.teacher().post(s.examPath()+"/state", "do", "release").is(200)
	u.get(drawn["own/springs"]).is(200)
}

func TestAnExamsOwnFolderCanBeServed(t *testing.T) {
	made := examSite(t)
	s := newSite(t, Options{Dir: made.exam.Dir})
	s.exam = must(exam.Open(made.exam.Dir))
	s.visitor().handIn("001", s.right("001"))
	s.teacher().get(s.examPath() + "/marks").is(200).has("10 / 20")
	made.teacher().get("/teacher").has("database of another site")
}
