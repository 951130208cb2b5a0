package export

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"html"
	"image/png"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
)

// This file reads Moodle XML back by the rules of Moodle's importer and of its Cloze question.

type moodleArea struct {
	Text  string `xml:"text"`
	Files []struct {
		Name string `xml:"name,attr"`
		Data string `xml:",chardata"`
	} `xml:"file"`
}

type moodleQuestion struct {
	Type     string     `xml:"type,attr"`
	Category string     `xml:"category>text"`
	Name     string     `xml:"name>text"`
	Text     moodleArea `xml:"questiontext"`
	Feedback moodleArea `xml:"generalfeedback"`
	Rubric   string     `xml:"graderinfo>text"`
	Mark     float64    `xml:"defaultgrade"`
	fields   []clozeField
}

type clozeField struct {
	weight       int
	kind         string
	alternatives []clozeAlternative
}

type clozeAlternative struct {
	answer, feedback     string
	score, value, margin float64
}

var (
	fieldStart  = regexp.MustCompile(`\{([0-9]*):(NUMERICAL|NM|MULTICHOICE|MC|SHORTANSWER|SA|MW):`)
	alternative = regexp.MustCompile(`(?s)^(=|%-?[0-9]+%)?((?:&amp;#|&#|[^#])+)(?:#(.*))?$`)
	clozeNumber = `-?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?`
	numerical   = regexp.MustCompile(`^(` + clozeNumber + `):(` + clozeNumber + `)$`)
	anyTag      = regexp.MustCompile(`<[^>]*>`)
)

// shown returns the text that a browser shows for HTML.
func shown(markup string) string {
	return strings.ReplaceAll(html.UnescapeString(anyTag.ReplaceAllString(markup, "")), "\u2060", "")
}

func readMoodle(t *testing.T, content []byte) (categories []string, questions []moodleQuestion) {
	t.Helper()
	var quiz struct {
		Questions []moodleQuestion `xml:"question"`
	}
	if err := xml.Unmarshal(content, &quiz); err != nil {
		t.Fatal(err)
	}
	for _, q := range quiz.Questions {
		if q.Type == "category" {
			categories = append(categories, q.Category)
			continue
		}
		if q.Type != "cloze" && q.Type != "essay" || categories == nil || strings.Contains(q.Text.Text, "{#") {
			t.Fatalf("%s is not a sound Cloze question in a category", q.Name)
		}
		checkPictures(t, q.Text)
		checkPictures(t, q.Feedback)
		for _, at := range fieldStart.FindAllStringSubmatchIndex(q.Text.Text, -1) {
			text := q.Text.Text
			body, _, _ := strings.Cut(text[at[1]:], "}")
			q.fields = append(q.fields, readField(t, must(strconv.Atoi(text[at[2]:at[3]])), text[at[4]:at[5]], body))
		}
		questions = append(questions, q)
	}
	return categories, questions
}

func readField(t *testing.T, weight int, kind, body string) clozeField {
	t.Helper()
	f := clozeField{weight: weight, kind: kind}
	if strings.Contains(body, `\`) {
		t.Fatalf("a backslash would hide the end of %q", body)
	}
	for text := range strings.SplitSeq(body, "~") {
		parts := alternative.FindStringSubmatch(text)
		a := clozeAlternative{answer: shown(html.UnescapeString(parts[2])), feedback: shown(html.UnescapeString(parts[3])), score: 1}
		if parts[1] != "=" {
			a.score = float64(must(strconv.Atoi(strings.Trim(parts[1], "%")))) / 100
		}
		if numbers := numerical.FindStringSubmatch(a.answer); numbers != nil {
			a.answer, a.value, a.margin = numbers[1], must(strconv.ParseFloat(numbers[1], 64)), must(strconv.ParseFloat(numbers[2], 64))
		} else if kind == "NUMERICAL" {
			t.Fatalf("%q is no number", a.answer)
		}
		f.alternatives = append(f.alternatives, a)
	}
	if !slices.ContainsFunc(f.alternatives, func(a clozeAlternative) bool { return a.score == 1 }) {
		t.Fatalf("no answer to %q has full marks", body)
	}
	return f
}

func checkPictures(t *testing.T, area moodleArea) {
	t.Helper()
	rest := area.Text
	for _, f := range area.Files {
		if _, err := png.DecodeConfig(bytes.NewReader(must(base64.StdEncoding.DecodeString(f.Data)))); err != nil {
			t.Errorf("%s: %v", f.Name, err)
		}
		rest = strings.ReplaceAll(rest, `src="@@PLUGINFILE@@/`+f.Name+`"`, "")
	}
	for _, unfit := range []string{"@@PLUGINFILE@@", "<math", "<svg"} {
		if strings.Contains(rest, unfit) {
			t.Errorf("Moodle would not show a %s", unfit)
		}
	}
}

// mark returns the first alternative that a response matches.
func (f clozeField) mark(response string) clozeAlternative {
	x, err := strconv.ParseFloat(response, 64)
	for _, a := range f.alternatives {
		if f.kind == "MULTICHOICE" && a.answer == response || f.kind == "NUMERICAL" && err == nil && math.Abs(x-a.value) <= a.margin {
			return a
		}
	}
	return clozeAlternative{}
}

func TestMoodleMarksTheBracket(t *testing.T) {
	_, r := exported(t, "moodle", awkwardExam(t, "[credit]\nsign = '50 %'"), Order{Count: 2, Seed: "1"}, Options{})
	_, questions := readMoodle(t, r.Files[0].Content)
	if len(questions) != 1 || len(questions[0].fields) != 9 {
		t.Fatalf("got %d questions, the first with %d fields", len(questions), len(questions[0].fields))
	}
	fields := questions[0].fields
	// EA/a is 100000 kN/m, and Kr = EA/a [1/4 + 16/125, -12/125; -12/125, 9/125].
	for _, c := range []struct {
		field    int
		response string
		score    float64
		feedback string
	}{
		{0, "37800", 1, ""}, {1, "-9600", 1, ""}, {2, "-9.6e3", 1, ""}, {3, "7200", 1, ""}, {3, "8000", 0, ""},
		{4, "-36.87", 1, ""}, {4, "323.1", 1, ""}, {4, "143.1", 0, ""}, {4, "-0.6435", 0, "radians"},
		{5, "0", 1, ""}, {5, "0.03", 1, ""}, {5, "0.1", 0, ""},
		{6, "2", 1, ""}, {6, "1", 0, ""},
		{7, "-0.0016", 1, ""}, {7, "-1.6", 0, "power of ten"}, {7, "0", 0, ""},
		{8, "-40", 1, ""}, {8, "-40.39", 1, ""}, {8, "-40.41", 0, "close"}, {8, "40", 0.5, "sign"}, {8, "-31", 0, ""},
	} {
		if got := fields[c.field].mark(c.response); got.score != c.score || !strings.Contains(got.feedback, c.feedback) {
			t.Errorf("%s in field %d earns %g with %q", c.response, c.field, got.score, got.feedback)
		}
	}
	var weights, widths []int
	for _, f := range fields {
		if weights = append(weights, f.weight); f.kind == "NUMERICAL" {
			widths = append(widths, len(slices.MaxFunc(f.alternatives, func(a, b clozeAlternative) int { return len(a.answer) - len(b.answer) }).answer))
		}
	}
	if want := []int{3, 3, 3, 3, 4, 4, 4, 6, 10}; !slices.Equal(weights, want) || slices.Min(widths) != slices.Max(widths) {
		t.Errorf("the weights are %v, want %v; the boxes are %v wide", weights, want, widths)
	}
	// Moodle shows a weight as a box's mark, so the last question must say that it is worth 10.
	if text := shown(questions[0].Text.Text); !strings.Contains(text, "(10\u00a0points)") || !strings.Contains(text, "add up to 40") {
		t.Errorf("the points are not the weights: %s", text)
	}
	wantNotes(t, r.Notes, "turned numeric: box 1.1a (Kr)", "box 1.4a (N.1)", "carried errors")
}

func TestMoodleKeepsTextAsText(t *testing.T) {
	_, r := exported(t, "moodle", awkwardExam(t, ""), Order{Count: 1, Seed: "1"}, Options{})
	categories, questions := readMoodle(t, r.Files[0].Content)
	q := questions[0]
	levels := strings.Split(strings.ReplaceAll(categories[0], "//", "\x00"), "/")
	if len(levels) != 4 || shown(strings.ReplaceAll(levels[2], "\x00", "/")) != awkward || shown(q.Name) != awkward+", variant 001" {
		t.Errorf("the category is %q and the name %q", levels, q.Name)
	}
	if text := shown(q.Text.Text); strings.Count(text, awkward) != 2 || !strings.Contains(text, `< \text{5% \{a\}}`) || !strings.Contains(shown(q.Feedback.Text), awkward) {
		t.Errorf("the teacher's words are lost in %s", text)
	}
	if strings.Contains(html.UnescapeString(q.Text.Text), `\(x\)`) {
		t.Error("MathJax would take text for a formula")
	}
	hidden := clozeEscaper.Replace(htmlText(awkward))
	if a := readField(t, 1, "MULTICHOICE", "="+hidden+"#"+hidden).alternatives; strings.Contains(hidden, "}") || len(a) != 1 || a[0].answer != awkward || a[0].feedback != awkward {
		t.Errorf("a field reads as %+v", a)
	}
}

func TestMoodleAgreesWithTheGrader(t *testing.T) {
	for _, id := range families() {
		set, r := exported(t, "moodle", id, Order{Count: 2, Seed: "1", Language: lang.French}, Options{})
		_, questions := readMoodle(t, r.Files[0].Content)
		questions = slices.DeleteFunc(questions, func(q moodleQuestion) bool { return q.Type == "essay" })
		for i, q := range questions {
			fields := q.fields
			for _, b := range must(set.copies[i].paper()).Exercises[0].Boxes {
				if b.Quantity.Several { // its field is not among those that are read here
					continue
				} else if b.Quantity.Choices != nil {
					fields = fields[1:]
					continue
				} else if !b.Solved() || !hasValues(b) || len(b.Quantity.Cells) > maxCells {
					continue
				} else if b.Function() { // see TestFunctionsAreAskedByTheirValues
					fields = fields[fieldCount(b):]
					continue
				}
				b.Form = model.Numeric
				for _, key := range b.Values.Of(b.Quantity) {
					for _, factor := range []float64{1, 0.991, 1.009, 0.989, 1.011, -1, 2} {
						typed := strconv.FormatFloat(factor*key/b.Unit.Size(), 'e', 8, 64)
						right := factor == 1
						if b.Quantity.Scalar() {
							alone := &engine.Exercise{Model: b.Values.Model, Boxes: []engine.Box{b}}
							right = marking.Mark(alone, []string{typed}, marking.Rules{})[0].Score == 1
						} else if !right {
							continue
						}
						if got := fields[0].mark(typed).score == 1; got != right {
							t.Errorf("%s: %s = %s is right for Moodle: %t, for the grader: %t", id, b.Quantity.Name, typed, got, right)
						}
					}
					fields = fields[1:]
				}
			}
			if len(fields) > 0 || len(q.Text.Files) == 0 && strings.Contains(q.Text.Text, "NUMERICAL") || q.Feedback.Text == "" {
				t.Errorf("%s has %d fields too many, %d figures, or no correction", id, len(fields), len(q.Text.Files))
			}
		}
	}
}

func TestMoodleLeavesOutWhatHasNoValue(t *testing.T) {
	_, r := exported(t, "moodle", edited(t, `E = "200 GPa"`, `E = { unit = "GPa" }`, "form = \"numeric\"\nunit = \"m\"", ""), Order{}, Options{})
	_, questions := readMoodle(t, r.Files[0].Content)
	if fields := questions[0].fields; len(fields) != 4 || fields[3].mark("-40").score != 1 {
		t.Errorf("got %+v", fields)
	}
	wantNotes(t, r.Notes, "left out: box 1 (Kr)", "left out: box 3 (ux.2)")
}

func TestMoodleFilesAreBounded(t *testing.T) {
	const limit = 100_000
	_, r := exported(t, "moodle", "springs/chain", Order{Count: 8, Seed: "1"}, Options{MaxBytes: limit})
	total := 0
	for _, f := range r.Files {
		categories, questions := readMoodle(t, f.Content)
		if total += len(questions); len(f.Content) > limit || len(categories) != 1 {
			t.Errorf("a file has %d bytes and %d categories", len(f.Content), len(categories))
		}
	}
	if total != 8 || len(r.Files) < 2 {
		t.Errorf("%d questions in %d files", total, len(r.Files))
	}
}
