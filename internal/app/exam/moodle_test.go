package exam

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/table"
)

func TestMoodleReadsCommentsAsWritten(t *testing.T) {
	for comment, want := range map[string]string{
		"N < 0 & M > 0": "N &lt; 0 &amp; M &gt; 0", "- sign of V": "&#45; sign of V", " =1+1": "&#61;1+1", "l'effort": "l'effort", "": "",
	} {
		var file strings.Builder
		marks := Marks{Student: &Student{Student: table.Student{ID: "1"}}, Score: 20, Comment: comment}
		e := &Exam{Total: 20}
		if err := e.moodleTable(&Results{Students: []Marks{marks}}).CSV(&file); err != nil || !strings.HasSuffix(file.String(), "\n1,,20,"+want+",100\n") {
			t.Errorf("%q gives %q, %v", comment, &file, err)
		}
	}
}

func TestMoodleAdviceNamesAColumnThatMatches(t *testing.T) {
	numbered, addressed := table.Student{ID: "001", Name: "A"}, table.Student{ID: "b@example.org", Email: "b@example.org"}
	for want, class := range map[string][]table.Student{
		"match students by “Email address”": {addressed},
		"match students by “ID number”":     {numbered},
		"fill in “Email address”":           {numbered, addressed},
	} {
		e := &Exam{Students: []*Student{{Student: table.Student{ID: "spare-1"}, Spare: "spare-1"}}}
		for _, s := range class {
			e.Students = append(e.Students, &Student{Student: s})
		}
		if got := e.MoodleAdvice().Error(); !strings.Contains(got, want) {
			t.Errorf("%v: %s", class, got)
		}
	}
}

func TestAnAddressIsNoIDNumber(t *testing.T) {
	var file strings.Builder
	marks := Marks{Student: &Student{Student: table.Student{ID: "b@example.org", Email: "B@example.org"}}, Score: 5}
	e := &Exam{Total: 20}
	if err := e.moodleTable(&Results{Students: []Marks{marks}}).CSV(&file); err != nil || !strings.HasSuffix(file.String(), "\n,B@example.org,5,,25\n") {
		t.Errorf("got %q, %v", &file, err)
	}
}
