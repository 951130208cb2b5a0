package exam

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/steps"
)

func TestTheKeyEarnsFullMarksAndAClassmatesRowDoesNot(t *testing.T) {
	for _, language := range []string{"en", "fr"} {
		e := issue(t, sample(t, setting("language = '"+language+"'")...), 30)
		key, shifted := keyOf(t, e), Answers{}
		for i, s := range e.Students {
			shifted[s.ID] = key[e.Students[(i+1)%30].ID]
		}
		wantScores(t, must(e.Mark(t.Context(), Input{Answers: key}, ""))(t), slices.Repeat([]float64{20}, 30)...)
		copied := must(e.Mark(t.Context(), Input{Answers: shifted}, ""))(t)
		if best := slices.Max(scores(copied)); best >= 16 || len(copied.Report.Copies) != 30 {
			t.Errorf("a classmate's row earns up to %v, and %d of 30 are found", best, len(copied.Report.Copies))
		}
	}
}

func TestTheKeyEarnsFullMarksThroughoutTheBank(t *testing.T) {
	for _, entry := range banks.List() {
		t.Run(entry.ID, func(t *testing.T) {
			text := entry.Source
			if !entry.IsExam() {
				text = fmt.Appendf(nil, "format = 1\ntitle = 'x'\nlanguage = 'fr'\nexercises = [{ family = %q }]", entry.ID)
			}
			e := issue(t, must(Parse(entry.ID, text, nil))(t), 2)
			wantScores(t, must(e.Mark(t.Context(), Input{Answers: keyOf(t, e)}, ""))(t), e.Total, e.Total)
		})
	}
}

// throughExcel opens a CSV file as Excel does with a list separator and a decimal mark, and saves it.
func throughExcel(t *testing.T, data []byte, separator rune, point string) []byte {
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	var rows [][]string
	if separator == ',' {
		rows = must(reader.ReadAll())(t)
	} else { // no line starts with a quote, so Excel cuts at every semicolon
		for line := range strings.Lines(string(data)) {
			rows = append(rows, strings.Split(strings.TrimSpace(line), ";"))
		}
	}
	width := len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) }))
	var out bytes.Buffer
	writer := csv.NewWriter(&out)
	if writer.UseCRLF = true; point == "," {
		writer.Comma = ';'
	}
	for _, row := range rows {
		for i, cell := range row {
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				row[i] = strings.Replace(strconv.FormatFloat(x, 'G', 10, 64), ".", point, 1)
			} else if cell != "" && strings.ContainsAny(cell[:1], "=+-@") {
				row[i] = "#NAME?"
			}
		}
		check(t, writer.Write(append(row, make([]string, width-len(row))...)))
	}
	writer.Flush()
	return out.Bytes()
}

func TestTheKeySurvivesExcel(t *testing.T) {
	e := issue(t, sample(t), 12)
	key := must(os.ReadFile(e.path(KeyFile)))(t)
	for name, data := range map[string][]byte{
		"English":          throughExcel(t, key, ',', "."),
		"French, imported": throughExcel(t, key, ',', ","),
		"French, opened":   throughExcel(t, key, ';', ","),
	} {
		in := must(e.ReadAnswers([]table.File{{Name: name, Data: data}}, table.Options{}))(t)
		wantScores(t, must(e.Mark(t.Context(), in, ""))(t), slices.Repeat([]float64{20}, 12)...)
	}
	for _, blank := range []string{AnswersCSV, AnswersXLSX} {
		if in := must(e.LoadAnswers([]string{e.path(blank)}, table.Options{}))(t); len(in.Answers)+len(in.Notes) > 0 {
			t.Errorf("%s holds %v", blank, in)
		}
	}
}

func TestWhoHandedInWhat(t *testing.T) {
	class := []table.Student{{ID: "007"}, {ID: "07"}, {ID: "08", Name: "Élève Huit"}, {ID: "09", Email: "nine@example.org"}, {ID: "10"}, {ID: "11"}}
	e := must(Generate(t.Context(), sample(t), t.TempDir(), Order{Class: class, Output: quick}))(t)
	in := must(e.ReadAnswers([]table.File{
		{Name: "a.csv", Data: []byte("student,email,1.3a,1.4a\n7,,1,\n8,,1,2\nHUIT eleve,,3,\n10,NINE@example.org,4,\n10,,,\n99,,5,\n")},
		{Name: "b.txt", Data: []byte("Code: " + e.Find("11").Code + "\nStudent: 11\n1.3a: 02-Jan")},
	}, table.Options{}))(t)
	if got, want := fmt.Sprint(in.Answers), "map[08:map[1.3a:3 1.4a:2] 09:map[1.3a:4] 11:map[1.3a:02-Jan]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	var keys []string
	for _, note := range in.Notes {
		keys = append(keys, strings.TrimPrefix(note.Key, "exam."))
	}
	if got := strings.Join(keys, " "); got != "unknown_student loose_name duplicate other_id unknown_student nobody_answered" {
		t.Errorf("notes: %v", in.Notes)
	}
	r := must(e.Mark(t.Context(), in, ""))(t).Report
	if len(r.Absent) != 3 || r.Spread.Count != 3 || !r.Review[0].Unreadable || r.Review[0].Reason.Key != "table.became-date" {
		t.Errorf("absent %v, to review %v", r.Absent, r.Review)
	}
	_, err := e.ReadAnswers([]table.File{{Name: "c.csv", Data: []byte("student,1.3a\n99,1")}}, table.Options{})
	wantKey(t, err, "exam.all_unknown")
	_, err = e.LoadAnswers([]string{e.Dir}, table.Options{})
	wantKey(t, err, "exam.folder_is_exam")
}

// scaled returns a numeric answer of the key times a factor.
func scaled(t testing.TB, text string, factor float64) string {
	return strconv.FormatFloat(factor*must(strconv.ParseFloat(text, 64))(t), 'g', 6, 64)
}

func TestTheExamSetsCreditAndRounding(t *testing.T) {
	for settings, want := range map[string][]float64{
		"":                                      {19, 19, 19},
		"credit = { sign = 0.3, carried = 0 }":  {19.3, 19, 18},
		"credit = { sign = 1, carried = 1 }":    {20, 19, 19},
		"tolerance = '3 %'":                     {19, 20, 19},
		"credit.sign = '30 %'\nrounding = 0.25": {19.25, 19, 19},
		"credit.sign = 0.3\nrounding = { step = 3, direction = 'up' }": {20, 20, 20},
	} {
		e := issue(t, sample(t, setting(settings)...), 3)
		a := keyOf(t, e)
		a["001"]["2.3c"] = scaled(t, a["001"]["2.3c"], -1)
		a["002"]["2.3c"] = scaled(t, a["002"]["2.3c"], 1.02)
		// The stress is the force over the area, so it carries the force's error.
		a["003"]["2.3b"], a["003"]["2.3c"] = scaled(t, a["003"]["2.3b"], 1.3), scaled(t, a["003"]["2.3c"], 1.3)
		wantScores(t, must(e.Mark(t.Context(), Input{Answers: a}, ""))(t), want...)
	}
}

func TestADecimalCommaTakenForThousandsGoesToTheTeacher(t *testing.T) {
	e := issue(t, sample(t), 2)
	e.Language = lang.English
	a := keyOf(t, e)
	stress := must(strconv.ParseFloat(a["001"]["2.3c"], 64))(t)
	a["001"]["2.3c"] = strings.Replace(strconv.FormatFloat(stress, 'f', 3, 64), ".", ",", 1)
	a["002"]["2.3c"] = scaled(t, a["002"]["2.3c"], 1000)
	review := must(e.Mark(t.Context(), Input{Answers: a}, ""))(t).Report.Review
	if len(review) != 1 || review[0].Raw != a["001"]["2.3c"] || review[0].Reason.Key != "exam.doubtful_comma" {
		t.Errorf("to review: %v", review)
	}
}

func TestWhatGradeWrites(t *testing.T) {
	class := []table.Student{{ID: "01", Name: "=1+1", Email: "one@example.org"}, {ID: "02", Name: "طالب"}, {ID: "03"}}
	e := must(Generate(t.Context(), sample(t), t.TempDir(), Order{Class: class, Output: quick}))(t)
	a := Answers{"01": keyOf(t, e.Exam)["01"], "03": {}}
	a["01"]["1.4a"] = "=cmd()"
	r := must(e.Grade(t.Context(), Input{Answers: a}, Output{Language: lang.French}))(t)

	if got := string(must(os.ReadFile(e.path(MoodleFile)))(t)); got != "ID number,Email address,Grade,Feedback,Percent\n01,one@example.org,19,,95\n02,,,,\n03,,0,,0\n" {
		t.Errorf("for Moodle: %s", got)
	}
	if got := string(must(os.ReadFile(e.path(GradesCSV)))(t)); !strings.Contains(got, "\n01,'=1+1,,19,20,review,1,1,1,1,1,0,1,") || !strings.Contains(got, "\n02,طالب,,,20,absent,,") {
		t.Errorf("grades: %s", got)
	}
	book := must(excelize.OpenFile(e.path(GradesXLSX)))(t)
	if got := fmt.Sprint(must(book.GetRows("Notes"))(t)[1:3]); got != "[[01 =1+1  19 à revoir 5 8 6] [02 طالب   absent]]" {
		t.Errorf("totals: %s", got)
	}
	if rows := must(book.GetRows("Détail"))(t); len(rows) != 41 || rows[6][2] != "=cmd()" {
		t.Errorf("detail: %d rows, with %v", len(rows), rows[6])
	}
	var text bytes.Buffer
	var decoded struct {
		Students []struct {
			Score   *float64
			Answers []map[string]any
		}
	}
	check(t, r.WriteJSON(&text))
	check(t, json.Unmarshal(text.Bytes(), &decoded))
	if s := decoded.Students; *s[0].Score != 19 || s[1].Score != nil || *s[2].Score != 0 || s[0].Answers[5]["verdict"] != "unreadable" || s[0].Answers[5]["box"] != "1.4a" {
		t.Errorf("JSON: %s", &text)
	}

	documents := func() string {
		return strings.Join(slices.DeleteFunc(slices.Sorted(maps.Keys(contents(t, e.Dir))), func(p string) bool { return !strings.HasSuffix(p, ".pdf") }), " ")
	}
	must(e.Grade(t.Context(), Input{Answers: a}, quick))(t)
	if got := documents(); got != "marked/01.pdf marked/03.pdf report.pdf" {
		t.Errorf("with the same marks: %s", got)
	}
	delete(a, "03")
	if changes := must(e.Grade(t.Context(), Input{Answers: a}, quick))(t).Changes; len(changes) != 1 || changes[0].Msg().Error() != "03: 0 → absent" || documents() != "" {
		t.Errorf("changes %v, beside %s", changes, documents())
	}
}

// slipped returns the answers of an honest class, where about that share of the boxes is wrong:
// known mistakes, factors and miscalculations, which the student then carries on from.
func slipped(t testing.TB, e *Exam, share float64, seed uint64) Answers {
	r := rand.New(rand.NewPCG(seed, 0))
	answers := keyOf(t, e)
	for _, s := range e.Students {
		given := map[*steps.Values]steps.Given{}
		for _, b := range must(e.Paper(s))(t).Boxes {
			slip := r.Float64() < share
			if b.Form == model.Symbolic {
				if slip {
					answers[s.ID][b.Label] = strings.Replace(answers[s.ID][b.Label], "[", "[2*", 1) + []string{"", "/2"}[r.IntN(2)]
				}
				continue
			}
			x := b.Values.Value(b.Quantity)
			if given[b.Values] == nil {
				given[b.Values] = steps.Given{}
			} else if seed%2 == 0 {
				x = b.Values.With("", maps.Clone(given[b.Values])).Value(b.Quantity)
			}
			if slip {
				if x *= []float64{-1, 2, 0.5, 1000, 1.414, 1.03, 0.3 + 2*r.Float64(), 0.3 + 2*r.Float64()}[r.IntN(8)]; r.IntN(4) == 0 {
					x = marking.Mistakes(b.Box, e.Rules())[0].Values[0]
				}
				given[b.Values][b.Quantity.Name] = []float64{x}
			}
			answers[s.ID][b.Label] = strconv.FormatFloat(x/b.Unit.Size(), 'g', 4, 64)
		}
	}
	return answers
}

func TestCopiersAreListedAndNobodyElse(t *testing.T) {
	for seed := range uint64(4) {
		e := must(Generate(t.Context(), sample(t), t.TempDir(), Order{Class: must(Numbered(305))(t), Seed: fmt.Sprint(seed), Output: quick}))(t)
		answers, key := slipped(t, e.Exam, 0.2, seed), keyOf(t, e.Exam)
		want := map[string]string{}
		for i := range 5 {
			copier, source := e.Students[60*i].ID, e.Students[60*i+7].ID
			want[copier] = source
			for label, text := range key[source] {
				if i == 0 { // slips and all
					text = answers[source][label]
				}
				if i != 1 || label[0] != '2' { // one does an exercise alone
					answers[copier][label] = text
				}
			}
		}
		got := map[string]string{}
		for _, c := range must(e.Mark(t.Context(), Input{Answers: answers}, ""))(t).Report.Copies {
			got[c.Student.ID] = c.Source.ID
		}
		if !maps.Equal(got, want) {
			t.Errorf("seed %d: listed %v, want %v", seed, got, want)
		}
	}
}

func TestCopyingAnotherVersion(t *testing.T) {
	e := issue(t, sample(t, setting("versions = 4")...), 20)
	answers := keyOf(t, e)
	copier := e.Students[0]
	source := e.Students[slices.IndexFunc(e.Students, func(s *Student) bool { return s.Version != copier.Version })]
	answers[copier.ID] = answers[source.ID]
	if copies := must(e.Mark(t.Context(), Input{Answers: answers}, ""))(t).Report.Copies; len(copies) != 1 || copies[0].Student.ID != copier.ID || copies[0].Version != source.Version {
		t.Errorf("listed %v", copies)
	}
}

func TestTheMarkedCopyExplainsEachMark(t *testing.T) {
	e := issue(t, sample(t), 1)
	a := keyOf(t, e)["001"]
	a["1.4a"], a["2.3b"], a["2.3c"], a["3.2a"] = "", scaled(t, a["2.3b"], 1.3), scaled(t, a["2.3c"], 1.3), "#NAME?"
	check(t, e.Adjust(t.Context(), func(all *Adjustments) { all.SetOverride(Override{"001", "1.4a", new(0.5), nil, "See $me$"}) }))
	marks, document, err := e.MarkOne(e.Students[0], a, "")
	check(t, err)
	text := strings.Join(strings.Fields(page.Text(document.Blocks, lang.English, 200)), " ")
	for _, want := range []string{"17.5 / 20", "5.5 / 6", "no answer", "set by the teacher", "See $me$", "You wrote “" + a["2.3b"] + "”, read as", "in 2.3b", "took it for a formula"} {
		if marks.Score != 17.5 || !strings.Contains(text, want) {
			t.Errorf("scored %v, with no %q in: %s", marks.Score, want, text)
		}
	}
}
