package export

import (
	"encoding/base64"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

// moodle writes Moodle XML: a category for each exercise, and a Cloze question for each variant.
// A hand-marked question has a category of its own, of essays.
func (j *job) moodle() error {
	pools, err := j.pools()
	if err != nil {
		return err
	}
	var variants []quizVariant
	var marks lang.List
	var categories []*element
	for _, p := range pools {
		category := j.category(p)
		for _, v := range p.variants {
			variants, categories = append(variants, v), append(categories, category)
			for box := range v.Boxes {
				j.noteTurned(v, box)
			}
		}
		marks = append(marks, math.Round(100*p.worth)/100)
	}
	questions, err := collect(j, len(variants), func(i int) (*element, error) { return j.moodleQuestion(variants[i]) })
	if err != nil {
		return err
	}

	// Each file stands on its own, and names the categories that it fills.
	quiz, size := tag("quiz"), 0
	for i, question := range questions {
		more := len(tag("quiz").with(categories[i], question).document())
		if j.MaxBytes > 0 && size > 0 && size+more > j.MaxBytes {
			j.Files, quiz, size = append(j.Files, File{Content: quiz.document()}), tag("quiz"), 0
		}
		if size == 0 || categories[i] != categories[i-1] {
			quiz.with(categories[i])
		}
		if j.MaxBytes > 0 && more > j.MaxBytes {
			j.note(lang.M("export.moodle_oversize"))
		}
		quiz, size = quiz.with(question), size+more
	}
	j.Files = append(j.Files, File{Content: quiz.document()})
	if len(j.Files) > 1 {
		j.note(lang.M("export.moodle_split", len(j.Files)))
	}
	j.note(lang.M("export.moodle_next", marks))
	j.Summary = lang.M("export.moodle_done", len(pools), len(variants))
	return nil
}

// Moodle strips what looks like a tag from a name, and shows its entities as characters.
func moodleName(name string) string { return strings.ReplaceAll(name, "<", "&lt;") }

func (j *job) category(p pool) *element {
	names := []string{j.Title, p.title}
	if j.lone { // side by side, or a random question from the exercise's category could be an essay
		names = names[1:]
	}
	path := "$course$/top"
	for _, name := range names {
		// A slash is doubled, and kept by a space from the slash that ends a level.
		name = strings.ReplaceAll(moodleName(shortened(name)), "/", "//")
		if strings.HasPrefix(name, "/") || strings.HasSuffix(name, "/") {
			name = " " + name + " "
		}
		path += "/" + name
	}
	info := htmlText(lang.M("export.moodle_category", math.Round(100*p.worth)/100).In(j.Language))
	return tag("question", "type", "category").with(
		tag("category").with(tag("text").saying(path)),
		tag("info", "format", "html").with(tag("text").showing(info)))
}

func (j *job) moodleQuestion(v quizVariant) (*element, error) {
	const folder = "@@PLUGINFILE@@/"
	text, feedback := &quizHTML{job: j, folder: folder}, &quizHTML{job: j, folder: folder}
	kind, settings := "cloze", []*element{tag("penalty").saying("0.3333333"), tag("hidden").saying("0")}
	var correction []page.Block
	if v.essay() {
		correction = unnumbered(v.Correction(j.Language))
		text.blocks(slices.Concat(j.opening(v), unnumbered(v.Question(0, j.Language)))...)
		rubric := &quizHTML{job: j}
		rubric.blocks(correction...)
		// The answer may be a drawing, so a photograph will do in place of a text.
		kind, settings = "essay", []*element{
			tag("defaultgrade").saying(decimal(v.Worth)), tag("responseformat").saying("editor"), tag("responserequired").saying("0"),
			tag("attachments").saying("1"), tag("graderinfo", "format", "html").with(tag("text").showing(rubric.String())),
		}
	} else {
		scaled, weights := weighed(v)
		text.cloze(scaled, weights)
		if math.Abs(scaled.Worth-v.Worth) > 1e-6 {
			text.blocks(page.Paragraph{Text: lang.M("export.moodle_scaled", scaled.Worth).Rich(j.Language), Small: true})
		}
		correction = scaled.Correction(j.Language)
	}
	if j.Only != Sheets {
		feedback.blocks(correction...)
	}
	question := tag("question", "type", kind).with(tag("name").with(tag("text").saying(moodleName(v.name))))
	for i, w := range []*quizHTML{text, feedback} {
		if w.err != nil {
			return nil, w.err
		}
		area := tag([]string{"questiontext", "generalfeedback"}[i], "format", "html").with(tag("text").showing(w.String()))
		for _, f := range w.files {
			area.with(tag("file", "name", f.Name, "path", "/", "encoding", "base64").saying(base64.StdEncoding.EncodeToString(f.Content)))
		}
		question.with(area)
	}
	return question.with(settings...), nil
}
