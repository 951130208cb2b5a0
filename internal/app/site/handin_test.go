package site

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
)

func TestHandInWithoutScript(t *testing.T) {
	s := examSite(t)
	u, path, right := s.visitor(), s.paperPath("001"), s.right("001")
	typed := strings.ToLower(strings.ReplaceAll(s.exam.Find("001").Code, "-", "+"))
	u.get("/h?code="+typed).is(200).has("Sample Student A", "<svg", "<math").lacks("Sample Student B")
	u.get("/h?code=ZZZZ").is(404).has("No exam has this code")
	u.fill(path, path, map[string]string{"1.3a": `"><i>P`, "1.1a": "k [3 -2\r\n-2 2]"}).is(200).has("Cannot be read", "Read as").lacks("<i>P")
	if got := s.visitor().get(path).value("a.1.3a"); got != `"><i>P` {
		t.Errorf("another device sees %q", got)
	}

	seen := u.get(path + "/review").has("Boxes filled in: 2 of").value("digest")
	u.fill(path, path, right)
	u.post(path+"/hand-in", "digest", seen).is(409).has("have changed")
	seen = u.get(path + "/review").value("digest")
	const receipt = `id="receipt">([^<]+)`
	first := u.post(path+"/hand-in", "digest", seen).is(200).find(receipt)
	if again := u.post(path+"/hand-in", "digest", seen).is(200).find(receipt); again != first {
		t.Errorf("a second hand-in gave receipt %s after %s", again, first)
	}
	u.post(path+"/save", "a.1.3a", "late", "stamp", "9999999999999").is(409)
	if !maps.Equal(s.held("001"), right) {
		t.Errorf("held %v, want %v", s.held("001"), right)
	}

	teacher := s.teacher()
	teacher.post(s.examPath()+"/student", "student", "001", "reopen", "1").is(200).has(first)
	if second := u.handIn("001", map[string]string{"1.3a": "P"}).find(receipt); second == first {
		t.Error("other answers got the same receipt")
	}
}

func TestOlderSavesNeverWin(t *testing.T) {
	s := examSite(t)
	u, path := s.visitor(), s.paperPath("001")
	oldPage := u.get(path).value("stamp")
	save := func(text string, stamp int64) reply {
		return u.post(path+"/save", "a.1.2a", text, "t.1.2a", fmt.Sprint(noon.Add(time.Minute).UnixMilli()+stamp)).is(200)
	}
	save("one", 1)
	save("one", 3)
	save("two", 2).has(`"text":"one"`) // overtaken on the way
	save("", 4)
	save("one", 3).has(`"text":""`) // replayed after the box was cleared
	save("five", 5)
	u.post(path, "stamp", oldPage, "a.1.2a", "from an old tab", "a.1.2b", "7").is(409).has("more recently", "from an old tab")
	if want := map[string]string{"1.2a": "five", "1.2b": "7"}; !maps.Equal(s.held("001"), want) {
		t.Errorf("held %v, want %v", s.held("001"), want)
	}
	u.fill(path, path, map[string]string{"1.2a": "six"}).is(200) // the clock is behind the stamps
	if got := s.held("001")["1.2a"]; got != "six" {
		t.Errorf("a fresh page left %q", got)
	}
	u.post(path+"/save", "a.1.2a", "no stamp").is(400)
	u.post(path+"/save", "a.1.2a", strings.Repeat("1", maxAnswer+1), "stamp", "1").is(413)
	u.post(path+"/save", "junk", strings.Repeat("1", maxForm)).is(413)
}

func TestTimesAreEnforced(t *testing.T) {
	s := examSite(t)
	u, teacher, stamp := s.visitor(), s.teacher(), 0
	accepts := func(at time.Duration, want ...string) {
		t.Helper()
		s.setClock(at)
		for _, id := range []string{"001", "002", "003"} {
			stamp++
			r := u.post(s.paperPath(id)+"/save", "a.1.2a", fmt.Sprint(stamp), "stamp", fmt.Sprint(stamp))
			saved, wanted := s.held(id)["1.2a"] == fmt.Sprint(stamp), slices.Contains(want, id)
			if saved != wanted || (r.StatusCode == 200) != wanted {
				t.Errorf("%v from noon, student %s: saved %v with status %d", at, id, saved, r.StatusCode)
			}
		}
	}
	accepts(-2 * time.Hour)
	u.get(s.paperPath("001")).has("opens on 3 Jun 2030, 11:00 UTC").lacks("<svg", "springs")
	u.get(s.paperPath("001") + "/sheet.pdf").is(404)
	u.post(s.paperPath("001")+"/read", "a.1.2a", "z").is(403)
	accepts(0, "001", "002", "003")
	accepts(time.Hour, "002")
	u.get(s.paperPath("001")).has("The answers that you saved will be marked")
	u.post(s.paperPath("001")+"/hand-in", "digest", digest(s.held("001"))).is(403)
	teacher.post(s.examPath()+"/state", "do", "release").is(422) // someone is still writing
	teacher.post(s.examPath()+"/student", "student", "003", "minutes", "45").is(200).lacks("still cannot write")
	accepts(95*time.Minute, "003")
	teacher.post(s.examPath()+"/times", "closes", "2030-06-03T15:00").is(200)
	accepts(2*time.Hour, "001", "002", "003")
	teacher.post(s.examPath()+"/times", "opens", "2030-06-03T16:00", "closes", "2030-06-03T15:00").is(422)
	teacher.post(s.examPath()+"/state", "do", "close").is(200)
	teacher.post(s.examPath()+"/student", "student", "003", "minutes", "50").has("still cannot write")
	teacher.post(s.examPath()+"/times", "closes", "2030-06-03T15:30").has("stays closed")
	accepts(2 * time.Hour)
	teacher.post(s.examPath()+"/state", "do", "reopen").is(200)

	s.generate("final", sampleExam+strings.Replace(sampleTimes, "13:00", "13:45", 1), nil) // the file's times are now the later word
	u.get(s.paperPath("001"))
	accepts(2*time.Hour, "002", "003")
}

func TestNothingTellsAVerdictBeforeRelease(t *testing.T) {
	s := examSite(t)
	u, teacher, path, right := s.visitor(), s.teacher(), s.paperPath("001"), s.right("001")
	read := func(text string) string { return u.post(path+"/read", "a.1.2a", text).is(200).text }
	if got, other := read(right["1.2a"]), read("7.777"); strings.ReplaceAll(got, right["1.2a"], "7.777") != other || !strings.Contains(other, "7.777") {
		t.Errorf("a right answer reads %s and a wrong one %s", got, other)
	}
	// Two values in a chain are read alike on both sides of the size at which they count as zero.
	showsFormula := map[bool]bool{}
	for power := 0; power > -9; power-- {
		n := int(math.Pow10(-power))
		showsFormula[strings.Contains(read(fmt.Sprintf("70/%d = P/(%d k)", 3*n, 3*n)), "P")] = true
	}
	if len(showsFormula) != 1 {
		t.Error("the reading depends on the size of the key")
	}

	receipt := u.handIn("001", right)
	teacher.post(s.examPath()+"/state", "do", "close").is(200)
	teacher.get(s.examPath() + "/files/grades.csv").is(200)
	for _, r := range []reply{receipt, u.get(path), u.get(path + "/review")} {
		r.lacks("correct", "wrong", "Expected", "/ 20")
	}
	for _, file := range []string{"correction.pdf", "marked.pdf", "key.csv", "..%2Fkey.csv"} {
		u.get(path + "/" + file).is(404)
	}
	u.get(path + "/sheet.pdf").is(200).has("%PDF")

	teacher.post(s.examPath()+"/state", "do", "release").is(200)
	u.get(path).has("10 / 20", "correct")
	u.get(path + "/marked.pdf").is(200).has("%PDF")
	u.get(path + "/correction.pdf").is(200).has("%PDF")
	u.get(s.paperPath("002")).has("No paper of yours").lacks("/ 20")
	u.get(s.paperPath("002") + "/correction.pdf").is(404)
	teacher.post(s.examPath()+"/state", "do", "withdraw").is(200)
	u.get(path).lacks("/ 20")
}

func TestTheFolderIsFollowed(t *testing.T) {
	s := examSite(t)
	u := s.visitor()
	u.handIn("001", s.right("001"))
	s.generate("final", sampleExam+sampleTimes, []table.Student{{ID: "late"}})
	u.post(s.paperPath("late")+"/save", "a.1.2a", "1", "stamp", "1").is(200)

	dir := filepath.Join(s.options.Dir, "renamed")
	check(t, os.Rename(s.exam.Dir, dir))
	u.get(s.paperPath("001")).has("Your paper is handed in")

	check(t, os.WriteFile(filepath.Join(dir, exam.LockFile), []byte("{"), 0o644))
	s.put("broken.toml", "format = 1\nkind = \"trus\"\n[[questions]]\n")
	s.teacher().get("/teacher").is(200).has("is damaged", "broken.toml")
	u.get(s.paperPath("late")).is(200).lacks("damaged")
}

func TestExamsWithOneSeedStayApart(t *testing.T) {
	s := examSite(t)
	first, u, path := s.exam, s.visitor(), s.paperPath("001")
	s.generate("resit", strings.Replace(sampleExam, "truss/two-bar", "springs.toml", 1), sampleClass)
	u.get(path).is(300).has(first.ID(), s.exam.ID())
	u.post(path+"/save?exam="+first.ID(), "a.1.2a", "1", "stamp", "1").is(200)
	if len(s.held("001")) != 0 {
		t.Errorf("the other exam got %v", s.held("001"))
	}
}

// Two pages with no script send all their boxes, and the one that was loaded last is sent last.
func TestAnOpenFormOverwritesNothingSavedSince(t *testing.T) {
	s := examSite(t)
	for id, path := range map[string]string{"001": s.paperPath("001"), "002": s.examPath() + "/key?student=002"} {
		u := s.teacher()
		first := u.get(path).value("stamp")
		s.offset.Add(int64(time.Minute))
		second := u.get(path).value("stamp")
		s.offset.Add(int64(time.Minute))
		u.post(path, "stamp", first, "a.1.2a", "1", "a.1.2b", "").is(200)
		u.post(path, "stamp", second, "a.1.2a", "", "a.1.2b", "2").is(409).has("1.2a had been saved more recently").lacks("1.2b had been")
		if want := map[string]string{"1.2a": "1", "1.2b": "2"}; !maps.Equal(s.held(id), want) {
			t.Errorf("%s holds %v, want %v", path, s.held(id), want)
		}
	}
}
