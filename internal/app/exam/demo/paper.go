package demo

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan"
)

// PaperDir is the subfolder of the demonstration that holds its paper exam.
const PaperDir = "simulated-scan"

//go:embed paper.toml
var paperText []byte

// paperHabits are those of the students whose copies are scanned.
var paperHabits = []habit{sign, carries}

// RunPaper issues a short paper exam in dir, has a simulator fill in and scan its copies, then reads
// and grades those. The title of the exam, which is on every page, says that they are simulated.
func RunPaper(ctx context.Context, dir string, o exam.Output) (*exam.Results, error) {
	if earlier, err := exam.Open(dir); err == nil && earlier.DrawnWith(seed) { // its scans may be in another language
		if err := os.RemoveAll(filepath.Join(dir, exam.ScansDir)); err != nil {
			return nil, err
		}
	}
	issued, err := issue(ctx, dir, paperText, len(paperHabits), o)
	if err != nil {
		return nil, err
	}
	var files []scan.File
	for i, s := range issued.Students {
		p, err := issued.Paper(s)
		if err != nil {
			return nil, err
		}
		texts := map[string]string{}
		for j, text := range paperHabits[i].answers(p.Boxes, issued.Rules()) {
			if isNumber(p.Boxes[j]) { // the simulator writes nothing else
				texts[p.Boxes[j].Label] = text
			}
		}
		pictures, err := scan.Simulate(ctx, issued.Exam, s, texts, uint64(i))
		if err != nil {
			return nil, err
		}
		for n, picture := range pictures {
			name := fmt.Sprintf("simulated-%s-page-%d.jpg", s.ID, n+1)
			files = append(files, scan.File{Name: name, Path: filepath.Join(dir, name)})
			if err := atomicfile.WriteFile(filepath.Join(dir, name), picture); err != nil {
				return nil, err
			}
		}
	}
	if _, err := scan.Add(ctx, issued.Exam, files, nil); err != nil {
		return nil, err
	}
	return issued.Grade(ctx, exam.Input{}, o)
}
