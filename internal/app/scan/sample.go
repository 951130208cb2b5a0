package scan

import (
	"context"
	"math/rand/v2"
	"path/filepath"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan/decode"
	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
)

// Simulate returns a student's sheet as JPEG pages, filled in by a made-up hand and put through a
// made-up scanner. The texts are by box: see simulate.Writer.Fill.
func Simulate(ctx context.Context, e *exam.Exam, student *exam.Student, texts map[string]string, seed uint64) ([][]byte, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	writer := simulate.NewWriter(nil, random)
	writer.Pen, writer.Darkness, writer.Size, writer.Stray, writer.Distort = 0.4, 0.9, 0.62, 0.04, 0.4
	var pages [][]byte
	err := fillIn(ctx, e, student, writer, texts, func(sheet raster.Sheet, size [2]float64) {
		scanner := simulate.Scanner{Sensor: simulate.Sensor{Blur: 0.5, Noise: 2}, DPI: 200, Paper: size, Scaling: 0.98, Angle: 0.008 * random.NormFloat64()}
		pages = append(pages, encode(scanner.Scan(sheet, random)))
	})
	return pages, err
}

// fillIn passes each page of a student's sheet to use, once the writer has filled it in.
func fillIn(ctx context.Context, e *exam.Exam, student *exam.Student, writer *simulate.Writer, texts map[string]string, use func(sheet raster.Sheet, size [2]float64)) error {
	p, err := open(e)
	if err != nil {
		return err
	}
	path := filepath.Join(e.Dir, exam.SheetsDir, student.File)
	f, err := decode.Open(path, path)
	if err != nil {
		return err
	}
	defer f.Close()
	for i, printed := range p.Layout.Pages[student.ID] {
		g, err := f.Load(i + 1)()
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		sheet := raster.Sheet{Gray: g, Scale: float64(g.Rect.Dy()) / printed.Size[1]}
		for _, b := range p.Layout.Boxes(student.ID, i+1) {
			writer.Fill(sheet, b, texts[b.Box])
		}
		use(sheet, printed.Size)
	}
	return nil
}
