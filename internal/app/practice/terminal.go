package practice

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Terminal is the drill as a dialogue of lines.
type Terminal struct {
	In       io.Reader
	Out      io.Writer
	Echo     bool // repeat each line read, for an input that is not a keyboard
	Columns  int
	Language lang.Language

	Families Catalogue
	Seed     string // of the first variant; empty for a fresh one
	Count    int    // of exercises; 0 to ask after each
	Progress Progress
	Keep     func(Attempt) // is called after each exercise that was worked on

	lines <-chan string
}

// errQuit ends the dialogue, at the learner's word or at the end of the input.
var errQuit = errors.New("quit")

// Run drills until the learner stops, the input ends or ctx is done.
func (t *Terminal) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	t.listen(ctx)
	var err error
	for n := 0; err == nil && (t.Count == 0 || n < t.Count); n++ {
		if n > 0 && t.Count == 0 {
			err = t.another(ctx)
		}
		if err == nil {
			err = t.exercise(ctx, n)
		}
	}
	if err != nil && err != errQuit {
		return err
	}
	t.standing()
	return nil
}

func (t *Terminal) listen(ctx context.Context) {
	lines := make(chan string)
	t.lines = lines
	go func() {
		defer close(lines)
		for in := bufio.NewReader(t.In); ; {
			line, err := in.ReadString('\n')
			if line == "" && err != nil {
				return
			}
			select {
			case lines <- strings.TrimSpace(strings.TrimPrefix(line, "\uFEFF")):
			case <-ctx.Done():
				return
			}
		}
	}()
}

// ask returns the next line, or errQuit.
func (t *Terminal) ask(ctx context.Context, prompt string) (string, error) {
	line, err := t.read(ctx, prompt)
	if isCommand(line, "quit") {
		return "", errQuit
	}
	return line, err
}

// read is ask for a line that may be an answer, whatever it spells.
func (t *Terminal) read(ctx context.Context, prompt string) (string, error) {
	fmt.Fprint(t.Out, prompt)
	select {
	case line, more := <-t.lines:
		if t.Echo || !more {
			fmt.Fprintln(t.Out, typeset.Clean(line))
		}
		if more {
			return line, nil
		}
	case <-ctx.Done():
		fmt.Fprintln(t.Out)
	}
	return "", errQuit
}

// isCommand reports whether a line is one of the words, in either language, for a command.
func isCommand(line, command string) bool {
	words := lang.M("practice.words_" + command)
	return slices.Contains(strings.Fields(words.In(lang.English)+" "+words.In(lang.French)), strings.ToLower(line))
}

func (t *Terminal) show(blocks ...page.Block) {
	if len(blocks) > 0 {
		fmt.Fprintf(t.Out, "\n%s\n", strings.Trim(page.Text(blocks, t.Language, t.Columns), "\n"))
	}
}

func (t *Terminal) say(m lang.Msg) {
	fmt.Fprintln(t.Out, strings.Trim(page.Text([]page.Block{t.paragraph(m)}, t.Language, t.Columns), "\n"))
}

func (t *Terminal) paragraph(m lang.Msg) page.Block { return page.Paragraph{Text: m.Rich(t.Language)} }

func (t *Terminal) another(ctx context.Context) error {
	reply, err := t.ask(ctx, "\n"+lang.M("practice.another").In(t.Language)+" ")
	if isCommand(reply, "no") {
		return errQuit
	}
	return err
}

func (t *Terminal) exercise(ctx context.Context, n int) error {
	l := t.Language
	family, why := t.Progress.Suggest(t.Families)
	seed := t.Seed
	if seed == "" {
		seed = NewSeed()
	} else if n > 0 {
		seed += "-" + strconv.Itoa(n+1)
	}
	d, err := family.Draw(seed)
	if err != nil {
		return err
	}
	if len(t.Families) > 1 {
		t.show(t.paragraph(why))
	}
	t.show(slices.Concat([]page.Block{d.Heading(l), t.paragraph(lang.M("practice.variant", family.ID, seed))},
		sheet.Statement(d.Model, l), sheet.Geometry(d.Model, l), d.Paper(l).Rules())...)
	if n == 0 {
		t.show(t.paragraph(lang.M("practice.help")))
	}
	a := d.Resume(Attempt{})
	err = t.questions(ctx, d, a)
	if a.Corrected || slices.Max(a.Hints) > 0 || strings.Join(a.Answers, "") != "" {
		outcome := Attempt{Family: a.Family, Seed: a.Seed, Score: a.Score, Corrected: a.Corrected}
		t.Progress = append(t.Progress, outcome)
		t.Keep(outcome)
	}
	return err
}

// questions goes through the boxes, then gives the score and offers the correction.
func (t *Terminal) questions(ctx context.Context, d *Drill, a *Attempt) error {
	for i := 0; i < len(d.Boxes) && !a.Corrected; i++ {
		if q := d.Boxes[i].Question; i == 0 || q != d.Boxes[i-1].Question {
			t.show(d.Question(q, t.Language)...)
		}
		if d.Model.Questions[d.Boxes[i].Question].Hand != nil {
			t.say(lang.M("hand.in_practice"))
		} else if err := t.box(ctx, d, a, i); err != nil {
			return err
		}
	}
	_, points := d.Check(a, t.Language)
	t.show(t.paragraph(lang.M("practice.score", math.Round(100*points)/100, d.Points())))
	if !a.Corrected {
		reply, err := t.ask(ctx, lang.M("practice.offer_correction").In(t.Language)+" ")
		a.Corrected = isCommand(reply, "yes") || isCommand(reply, "correction")
		if !a.Corrected {
			return err
		}
	}
	t.show(d.Correction(t.Language)...)
	return nil
}

// box asks for one answer until it earns its points or the learner moves on.
func (t *Terminal) box(ctx context.Context, d *Drill, a *Attempt, i int) error {
	l, b := t.Language, d.Boxes[i]
	form := d.Answer(b)
	prompt := form.Label + "  " + typeset.Unicode(form.Name, l)
	if form.Unit != "" {
		prompt += " (" + strings.TrimSpace(typeset.Unicode(form.Unit, l)) + ")"
	}
	if form.Rows > 0 {
		t.say(lang.M("practice.matrix_help", form.Rows, max(form.Cols, 1)))
	}
	for {
		line, err := t.read(ctx, prompt+" = ")
		// A symbol of the exercise, such as the load q, is an answer rather than a command's initial.
		command := line
		if slices.ContainsFunc(d.Model.Params, func(p model.Param) bool { return p.Name == line }) || b.Quantity.Choices != nil && isAnswer(b, line, l) {
			command = ""
		}
		switch {
		case err != nil || line == "" || isCommand(command, "skip"):
			return err
		case isCommand(command, "quit"):
			return errQuit
		case isCommand(command, "correction"):
			a.Corrected = true
			return nil
		case isCommand(command, "hint"):
			t.hint(d, a, b.Question)
		case isCommand(command, "pdf"):
			t.writeSheet(d)
		case isCommand(command, "help"):
			t.say(lang.M("practice.help"))
		default:
			a.Answers[i] = line
			results, _ := d.Check(a, l)
			t.say(results[i].Feedback)
			if v := results[i].Verdict; v == marking.Correct || v == marking.Carried {
				return nil
			}
			t.say(lang.M("practice.try_again"))
		}
	}
}

// isAnswer reports whether a line can be read in a box.
func isAnswer(b engine.Box, line string, l lang.Language) bool {
	_, err := marking.Read(b, line, l)
	return err == nil
}

func (t *Terminal) hint(d *Drill, a *Attempt, question int) {
	step := a.Hints[question]
	if step == d.Steps(question) {
		t.say(lang.M("practice.no_more_hints"))
		return
	}
	a.Hints[question]++
	t.show(append([]page.Block{t.paragraph(lang.M("practice.hint", step+1, d.Steps(question)))}, d.Hint(question, step, t.Language)...)...)
	fmt.Fprintln(t.Out)
}

// writeSheet gives the learner the figure, which a terminal cannot show.
func (t *Terminal) writeSheet(d *Drill) {
	const name = "gusset-practice.pdf"
	pdf, err := d.Paper(t.Language).Sheet().PDF()
	if err == nil {
		err = atomicfile.WriteFile(name, pdf)
	}
	if err != nil {
		t.say(lang.M("exam.text", err))
		return
	}
	t.say(lang.M("practice.written", name))
}

// standing shows the progress in each topic that has been tried.
func (t *Terminal) standing() {
	var lines []lang.Rich
	for _, topic := range t.Families.Topics() {
		if slices.ContainsFunc(topic.Families, t.Progress.Tried) {
			lines = append(lines, lang.M("practice.standing", topic.Name(t.Language), t.Progress.SolvedIn(topic), len(topic.Families)).Rich(t.Language))
		}
	}
	if lines != nil {
		t.show(page.List{Items: lines})
	}
}
