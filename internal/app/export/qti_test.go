package export

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// This file reads a package back by the rules of Canvas's importer.

type canvasItem struct {
	Ident    string   `xml:"ident,attr"`
	Title    string   `xml:"title,attr"`
	Metadata []string `xml:"itemmetadata>qtimetadata>qtimetadatafield>fieldentry"`
	Stem     string   `xml:"presentation>material>mattext"`
	Choices  []struct {
		Ident string `xml:"ident,attr"`
		Text  string `xml:"material>mattext"`
	} `xml:"presentation>response_lid>render_choice>response_label"`
	Conditions []struct {
		Equal string   `xml:"conditionvar>varequal"`
		Exact *float64 `xml:"conditionvar>or>varequal"`
		Upper float64  `xml:"conditionvar>or>and>varlte"`
		Lower float64  `xml:"conditionvar>or>and>vargte"`
		Score int      `xml:"setvar"`
	} `xml:"resprocessing>respcondition"`
	Feedback string `xml:"itemfeedback>flow_mat>material>mattext"`
}

type canvasPool struct {
	Pick   int          `xml:"selection_ordering>selection>selection_number"`
	Points float64      `xml:"selection_ordering>selection>selection_extension>points_per_item"`
	Items  []canvasItem `xml:"item"`
}

type canvasQuiz struct {
	Ident string       `xml:"ident,attr"`
	Title string       `xml:"title,attr"`
	Pools []canvasPool `xml:"section>section"`
}

// scores reports whether a response earns the points. A number is kept to four decimals, and
// compared with the exact value and the margin above it.
func (item canvasItem) scores(response string) bool {
	for _, choice := range item.Choices {
		if choice.Text == response {
			response = choice.Ident
		}
	}
	x, _ := strconv.ParseFloat(response, 64)
	x = math.Round(x*1e4) / 1e4
	for _, c := range item.Conditions {
		if c.Score == 100 && (c.Equal == response || c.Exact != nil && math.Abs(x-*c.Exact) <= c.Upper-*c.Exact && x >= c.Lower) {
			return true
		}
	}
	return false
}

func readQTI(t *testing.T, content []byte) canvasQuiz {
	t.Helper()
	archive := must(zip.NewReader(bytes.NewReader(content), int64(len(content))))
	var manifest struct {
		Resources []struct {
			Type string `xml:"type,attr"`
			File struct {
				Path string `xml:"href,attr"`
			} `xml:"file"`
		} `xml:"resources>resource"`
	}
	var file struct {
		Quiz canvasQuiz `xml:"assessment"`
	}
	err := xml.Unmarshal(must(fs.ReadFile(archive, "imsmanifest.xml")), &manifest)
	var listed, idents []string
	for _, r := range manifest.Resources {
		listed = append(listed, r.File.Path)
		if content := must(fs.ReadFile(archive, r.File.Path)); r.Type == "imsqti_xmlv1p2" {
			err = xml.Unmarshal(content, &file)
		}
	}
	if err != nil || file.Quiz.Pools == nil {
		t.Fatalf("no quiz: %v", err)
	}
	var settings struct {
		Results string `xml:"hide_results"`
		Answers string `xml:"show_correct_answers"`
	}
	meta := file.Quiz.Ident + "/assessment_meta.xml"
	if err := xml.Unmarshal(must(fs.ReadFile(archive, meta)), &settings); err != nil || !slices.Contains(listed, meta) || settings.Results != "always" || settings.Answers != "false" {
		t.Errorf("students would see the answers: %+v, %v", settings, err)
	}
	picture := regexp.MustCompile(`src="\$IMS-CC-FILEBASE\$/([^"]*)"`)
	for _, pool := range file.Quiz.Pools {
		for _, item := range pool.Items {
			if pool.Pick != 1 || slices.Contains(idents, item.Ident) || item.Metadata[0] == "numerical_question" && !picture.MatchString(item.Stem) || len(item.Stem) > 16<<10 || len([]rune(item.Feedback)) > 5120 {
				t.Errorf("%s is not a sound item", item.Title)
			}
			idents = append(idents, item.Ident)
			for _, match := range picture.FindAllStringSubmatch(item.Stem+item.Feedback, -1) {
				if !slices.Contains(listed, match[1]) {
					t.Errorf("%s is not in the package", match[1])
				}
			}
		}
	}
	return file.Quiz
}

func TestCanvasMarksEveryBoxOfTheBracket(t *testing.T) {
	_, r := exported(t, "qti", awkwardExam(t, "total = 20"), Order{Count: 1, Seed: "1"}, Options{Boxes: []string{AllBoxes}})
	quiz := readQTI(t, r.Files[0].Content)
	for i, c := range []struct {
		kind, prompt string
		points       float64
		right, wrong []string
	}{
		{"numerical", "row 2, column 2", 6, []string{"7200"}, []string{"37800"}},
		{"numerical", "", 2, []string{"-36.87", "323.13"}, []string{"36.87"}},
		{"numerical", "", 2, []string{"0", "-0.03"}, []string{"0.1"}},
		{"multiple_choice", "", 2, []string{"2"}, []string{"1"}},
		{"numerical", `10^{ - 3}\,\text{m}`, 3, []string{"-1.6"}, []string{"-0.0016", "1.6"}},
		{"numerical", "kN", 5, []string{"-40", "-39.61", "-40.39"}, []string{"40", "-40.41", "-39.59"}},
	} {
		item := quiz.Pools[i].Items[0]
		stem := strings.ReplaceAll(shown(item.Stem), " ", "")
		if item.Metadata[0] != c.kind+"_question" || quiz.Pools[i].Points != c.points || !strings.Contains(stem, strings.ReplaceAll(c.prompt, " ", "")) {
			t.Errorf("pool %d is a %v for %g points: %s", i, item.Metadata, quiz.Pools[i].Points, shown(item.Stem))
		}
		for _, response := range slices.Concat(c.right, c.wrong) {
			if item.scores(response) != slices.Contains(c.right, response) {
				t.Errorf("pool %d misjudges %s", i, response)
			}
		}
		if quiz.Title != awkward || !strings.HasPrefix(item.Title, awkward) || !strings.Contains(shown(item.Stem), awkward) {
			t.Errorf("the teacher's words are lost in %q or %q", quiz.Title, item.Title)
		}
	}
	wantNotes(t, r.Notes, "all entries of box 1.1a", "another variant for each box", "known mistakes")
}

func TestCanvasHasAPoolForEachExercise(t *testing.T) {
	source := written(t, t.TempDir(), "exam.toml", `format = 1
title = "Test"
exercises = [{ family = "springs/chain", points = 8 }, { pool = ["truss/two-bar", "dynamics/natural-period"], points = 12 }]`)
	_, r := exported(t, "qti", source, Order{Count: 4, Seed: "1"}, Options{})
	pools := readQTI(t, r.Files[0].Content).Pools
	if len(pools) != 2 || pools[0].Points != 8 || pools[1].Points != 12 || len(pools[0].Items) != 4 || len(pools[1].Items) != 4 {
		t.Errorf("got %d pools, the first of %d items for %g points", len(pools), len(pools[0].Items), pools[0].Points)
	}
	wantNotes(t, r.Notes, "left out: all boxes of")
	for _, id := range families() {
		_, r := exported(t, "qti", id, Order{Count: 1, Seed: "1"}, Options{Boxes: []string{AllBoxes}})
		readQTI(t, r.Files[0].Content)
	}
}

func TestCanvasTakesEitherOfTwoTiedBars(t *testing.T) {
	tied := edited(t, "2 = [3, 2]", `2 = { nodes = [3, 2], A = "5*A/4" }`)
	_, r := exported(t, "qti", tied, Order{}, Options{Boxes: []string{"2c"}})
	if item := readQTI(t, r.Files[0].Content).Pools[0].Items[0]; !item.scores("1") || !item.scores("2") || item.scores("3") {
		t.Errorf("got %+v", item.Conditions)
	}
}
