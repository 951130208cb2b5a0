package marking

import (
	"bufio"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

var models = map[string]*model.Model{}

// open reads a reference case, or a model of this package's own.
func open(t testing.TB, name string) *model.Model {
	t.Helper()
	if models[name] == nil {
		src, err := os.ReadFile(filepath.Join("testdata", name+".toml"))
		if err != nil {
			src, err = os.ReadFile(filepath.Join("..", "..", "..", "testdata", "cases", name+".toml"))
		}
		if err != nil {
			t.Fatal(err)
		}
		family, err := spec.ReadFamily(name, src)
		if err != nil {
			t.Fatal(err)
		}
		if models[name], err = family.Fixed(nil); err != nil {
			t.Fatal(err)
		}
	}
	return models[name]
}

// ask makes an exercise of "quantity=answer" pairs.
func ask(t testing.TB, name string, pairs ...string) (*engine.Exercise, []string) {
	t.Helper()
	quantities, answers := make([]string, len(pairs)), make([]string, len(pairs))
	for i, pair := range pairs {
		quantities[i], answers[i], _ = strings.Cut(pair, "=")
	}
	ex, err := Ask(open(t, name), quantities)
	if err != nil {
		t.Fatal(err)
	}
	return ex, answers
}

func lines(t testing.TB, path string) (all []string) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	for scanner := bufio.NewScanner(file); scanner.Scan(); {
		all = append(all, scanner.Text())
	}
	return all
}

// tripped reports whether the reader met a bug of its own.
func tripped(r Result) bool {
	return r.Verdict == Unreadable && strings.Contains(r.Remark.Error(), "fault in Gusset")
}

// check marks the pairs, and compares the last result. An empty diagnosis takes any, and "none" none.
func check(t *testing.T, name string, l lang.Language, pairs []string, verdict, diagnosis string) {
	t.Helper()
	ex, answers := ask(t, name, pairs...)
	r := Mark(ex, answers, Rules{Language: l})[len(pairs)-1]
	if slices.Contains(strings.Split(strings.Replace(verdict, "nothing", "wrong|unreadable", 1), "|"), string(r.Verdict)) {
		verdict = string(r.Verdict)
	}
	if tripped(r) || string(r.Verdict) != verdict || diagnosis != "" && r.Diagnosis != strings.TrimPrefix(diagnosis, "none") {
		t.Errorf("%s %s %q: want %s %s, got %s %s: %s", name, l, pairs, verdict, diagnosis, r.Verdict, r.Diagnosis, r.Feedback)
	}
}

func TestReferenceAnswers(t *testing.T) {
	for _, line := range slices.Concat(lines(t, "../../../testdata/cases/answers.tsv")[1:], lines(t, "testdata/misread.tsv")[1:]) {
		f := strings.Split(line, "\t")
		var pairs []string
		if f[2] != "" {
			pairs = strings.Split(f[2], " | ")
		}
		check(t, f[0], lang.Language(f[1]), append(pairs, f[3]+"="+f[4]), f[5], f[6])
	}
}

// A spelling is one line of a file in the format that testdata/spellings.txt describes.
type spelling struct {
	model, quantity, verdict, diagnosis, text string
	languages, earlier                        []string
}

func spellings(t testing.TB) (all []spelling) {
	var s spelling
	for _, line := range slices.Concat(lines(t, "testdata/spellings.txt"), lines(t, "testdata/typed.txt"), lines(t, "testdata/judged.txt"), lines(t, "testdata/meant.txt")) {
		heading, isHeading := strings.CutPrefix(line, "@ ")
		switch {
		case isHeading:
			parts := strings.Split(heading, " | ")
			f := append(strings.Fields(parts[0]), "")
			s = spelling{f[0], f[2], f[3], f[4], "", strings.Split(f[1], ","), parts[1:]}
		case line != "" && !strings.HasPrefix(line, "# "):
			if s.text = line; line[0] == '"' {
				var err error
				if s.text, err = strconv.Unquote(line); err != nil {
					t.Fatal(line, err)
				}
			}
			all = append(all, s)
		}
	}
	return all
}

func TestSpellings(t *testing.T) {
	for _, s := range spellings(t) {
		for _, l := range s.languages {
			check(t, s.model, lang.Language(l), append(s.earlier[:len(s.earlier):len(s.earlier)], s.quantity+"="+s.text), s.verdict, s.diagnosis)
		}
	}
}

// Answers cut and spliced from the spellings must never break the reader, nor be marked right
// with another value.
func TestSplicedAnswers(t *testing.T) {
	all := spellings(t)
	random := rand.New(rand.NewPCG(7, 7))
	ex, _ := ask(t, twoBar, "Kr=", "Fr=", "N.1=", "uy.2=")
	part := func() string {
		text := []rune(all[random.IntN(len(all))].text)
		from := random.IntN(len(text)) * random.IntN(2)
		return string(text[from : len(text)-random.IntN(len(text)-from)*random.IntN(2)])
	}
	for range 3000 {
		text := part() + part()
		results := Mark(ex, slices.Repeat([]string{text}, len(ex.Boxes)), Rules{})
		if slices.ContainsFunc(results, tripped) {
			t.Errorf("%q trips the reader", text)
		}
		if r := results[3]; r.Verdict == Correct && !strings.Contains(r.Remark.Key, "rounded") && math.Abs(r.Reading.Values[0]/1.68359e-3-1) > 0.0101 {
			t.Errorf("%q: %s", text, r.Feedback)
		}
	}
}
