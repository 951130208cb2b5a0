// Package demo issues and grades a sample exam, whose invented answers show what marking does.
package demo

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// The inputs that Run leaves beside the exam, as models for a teacher's own.
const (
	ExamFile    = "sample-exam.toml"
	ClassFile   = "sample-class.csv"
	AnswersFile = "sample-answers.csv"
)

//go:embed exam.toml
var examText []byte

// seed is fixed so that the demonstration is the same everywhere, and tells its folder from a real exam's.
const seed = "gusset-demonstration"

// Run issues the sample exam in dir, makes up the class's answers and grades them. It replaces an
// earlier demonstration and nothing else.
func Run(ctx context.Context, dir string, o exam.Output) (*exam.Issued, *exam.Results, error) {
	issued, err := issue(ctx, dir, examText, len(class), o)
	if err != nil {
		return nil, nil, err
	}
	answers, err := answersOf(issued.Exam)
	if err != nil {
		return nil, nil, err
	}
	if err := writeInputs(ctx, issued.Exam, answers); err != nil {
		return nil, nil, err
	}
	in, err := issued.LoadAnswers([]string{filepath.Join(dir, AnswersFile)}, table.Options{})
	if err != nil {
		return nil, nil, err
	}
	results, err := issued.Grade(ctx, in, o)
	return issued, results, err
}

// issue generates an exam for a class of sample students.
func issue(ctx context.Context, dir string, text []byte, students int, o exam.Output) (*exam.Issued, error) {
	source, err := exam.Parse(ExamFile, text, nil)
	if err != nil {
		return nil, err
	}
	order := exam.Order{Seed: seed, Update: true, Output: o}
	if earlier, err := exam.Open(dir); err == nil {
		order.Replace = earlier.DrawnWith(seed)
		if !order.Replace {
			return nil, lang.M("demo.real_exam", dir)
		}
	}
	for i := range students {
		order.Class = append(order.Class, table.Student{
			ID: fmt.Sprintf("%03d", i+1), Name: lang.M("demo.student", i+1).In(o.Language),
			Email: fmt.Sprintf("sample%d@example.org", i+1), Group: "G" + strconv.Itoa(1+2*i/students),
		})
	}
	issued, err := exam.Generate(ctx, source, dir, order)
	if err == nil { // the sample names follow the language
		issued.Notes = slices.DeleteFunc(issued.Notes, func(note lang.Msg) bool { return note.Key == "exam.renamed" })
	}
	return issued, err
}

func writeInputs(ctx context.Context, e *exam.Exam, answers exam.Answers) error {
	c, err := folder.Begin(ctx, e.Dir)
	if err != nil {
		return err
	}
	defer c.Close()
	list := table.Sheet{Columns: []table.Column{{Header: "student"}, {Header: "name"}, {Header: "email"}, {Header: "group"}}}
	list.Rows = func(yield func([]any) bool) {
		for _, s := range e.Students {
			if !yield([]any{s.ID, s.Name, s.Email, s.Group}) {
				return
			}
		}
	}
	for name, content := range map[string]func(io.Writer) error{ClassFile: list.CSV, AnswersFile: e.AnswerTable(answers).CSV} {
		if err := c.Write(name, content); err != nil {
			return err
		}
	}
	if err := c.WriteFile(ExamFile, examText); err != nil {
		return err
	}
	return c.Commit(ctx)
}

// habit is how a sample student does one exercise.
type habit int

const (
	right      habit = iota
	known            // makes a mistake of the method, such as a bar's projection for its length
	sign             // of the last answer
	unit             // slips by a power of ten
	carries          // miscalculates the first number, and goes on soundly from it
	unfinished       // leaves the second half blank
	illegible        // leaves a formula hanging
	copies           // hands in the first student's answers
)

// class gives each student's habit in each exercise; nil is an absentee.
var class = [][]habit{
	{right, right, right},
	{right, carries, right},
	{sign, known, unfinished},
	{right, right, unit},
	{illegible, right, carries},
	{known, known, unfinished},
	nil,
	{copies, copies, copies},
	{carries, sign, known},
	{unfinished, unfinished, unfinished},
	{right, unit, sign},
	{right, known, right},
}

func answersOf(e *exam.Exam) (exam.Answers, error) {
	answers := exam.Answers{}
	for i, habits := range class {
		s := e.Students[i]
		p, err := e.Paper(s)
		if err != nil {
			return nil, err
		}
		answers[s.ID] = map[string]string{}
		for exercise, h := range habits {
			boxes := slices.DeleteFunc(slices.Clone(p.Boxes), func(b exam.Box) bool { return b.Exercise != exercise })
			for j, text := range h.answers(boxes, e.Rules()) {
				answers[s.ID][boxes[j].Label] = table.Formula(text)
				if h == copies {
					answers[s.ID][boxes[j].Label] = answers[e.Students[0].ID][boxes[j].Label]
				}
			}
		}
	}
	return answers, nil
}

// isNumber reports whether a box takes one number, and one that is not zero.
func isNumber(b exam.Box) bool {
	q := b.Quantity
	return b.Kind() == quantity.NumberAnswer && b.Measured() && b.Values.Precise(q)[0] != 0
}

// number writes a value as a student does, to four digits in the unit of the box.
func number(b exam.Box, si float64) string { return strconv.FormatFloat(si/b.Unit.Size(), 'g', 4, 64) }

func (h habit) answers(boxes []exam.Box, rules marking.Rules) []string {
	texts := make([]string, len(boxes))
	var numbers []int
	for i, b := range boxes {
		texts[i] = marking.Key(b.Box)
		if isNumber(b) {
			texts[i], numbers = number(b, b.Values.Value(b.Quantity)), append(numbers, i)
		}
	}
	if len(numbers) == 0 {
		return texts
	}
	first, last := numbers[0], numbers[len(numbers)-1]
	value := func(i int) float64 { return boxes[i].Values.Value(boxes[i].Quantity) }
	// goOn gives box i a wrong value, and the later numbers what follows from it.
	goOn := func(i int, wrong []float64) {
		for _, later := range numbers {
			if b := boxes[later]; later > i && b.Values == boxes[i].Values {
				texts[later] = number(b, b.Values.With("", steps.Given{boxes[i].Quantity.Name: wrong}).Value(b.Quantity))
			}
		}
	}
	switch h {
	case known:
		if mistakes := marking.Mistakes(boxes[first].Box, rules); len(mistakes) > 0 {
			texts[first] = number(boxes[first], mistakes[0].Values[0])
			goOn(first, mistakes[0].Values)
		}
	case sign:
		texts[last] = number(boxes[last], -value(last))
	case unit:
		texts[last] = number(boxes[last], value(last)/1000)
	case carries:
		texts[first] = number(boxes[first], 1.23*value(first))
		goOn(first, []float64{1.23 * value(first)})
	case unfinished:
		clear(texts[len(texts)/2:])
	case illegible:
		texts[last] += " / ("
	}
	return texts
}
