package register

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/boombuler/barcode/qr"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
)

var page = layout.Page{
	Token: "ABCDEFGH2345", Size: [2]float64{210, 297},
	Codes: []layout.Rect{{188, 8, 14, 14}, {8, 275, 14, 14}, {188, 275, 14, 14}},
	Marks: []layout.Rect{{8, 30, 4, 4}, {8, 148.5, 4, 4}, {198, 148.5, 4, 4}},
}

// probes are squares that registering does not use, and that must come back to their places.
var probes = []layout.Rect{{50, 60, 4, 4}, {150, 200, 4, 4}}

// printed returns the page with only some of its codes.
func printed(t *testing.T, codes ...int) raster.Sheet {
	const scale = 6
	sheet := raster.Sheet{Gray: raster.New(210*scale, 297*scale, 255), Scale: scale}
	fill := func(r layout.Rect, c color.Color) {
		at := func(mm float64) int { return int(math.Round(mm * scale)) }
		draw.Draw(sheet.Gray, image.Rect(at(r[0]), at(r[1]), at(r[0]+r[2]), at(r[1]+r[3])), image.NewUniform(c), image.Point{}, draw.Src)
	}
	for _, r := range append(probes, page.Marks...) {
		fill(r, color.Black)
	}
	for _, i := range codes {
		code, err := qr.Encode(layout.CodeText(page.Token, i), qr.Q, qr.AlphaNumeric)
		if err != nil {
			t.Fatal(err)
		}
		r, module := page.Codes[i], page.Codes[i][2]/modules
		for m := range modules * modules {
			fill(layout.Rect{r[0] + module*float64(m%modules), r[1] + module*float64(m/modules), module, module}, code.At(m%modules, m/modules))
		}
	}
	return sheet
}

func TestPagesComeBackToScale(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	scan := func(s raster.Sheet, dpi, angle float64, sensor simulate.Sensor) *image.Gray {
		return simulate.Scanner{Sensor: sensor, DPI: dpi, Paper: [2]float64{215.9, 279.4}, Scaling: 0.9, Angle: angle}.Scan(s, random)
	}
	// askew shows the page from the side and from below, at some angle in a square frame.
	askew := func(s raster.Sheet, angle float64) *image.Gray {
		sin, cos := math.Sincos(angle)
		return raster.Warp(s.Gray, 2400, 2400, 70, func(x, y float64) (float64, float64) {
			x, y = cos*(x-1200)+sin*(y-1200), cos*(y-1200)-sin*(x-1200)
			depth := 1 + x/5000 + y/3500
			return 630 + 1.25*x/depth, 891 + 1.25*y/depth
		})
	}
	whole := printed(t, 0, 1, 2)
	for name, g := range map[string]*image.Gray{
		"100 dpi":           scan(whole, 100, math.Pi, simulate.Sensor{Blur: 0.5, Noise: 5}),
		"blurred":           scan(whole, 150, 0.03, simulate.Sensor{Blur: 1.6, Noise: 8}),
		"too dark":          scan(whole, 150, math.Pi/2, simulate.Sensor{Blur: 1, Threshold: 205}),
		"too light":         scan(whole, 150, -0.02, simulate.Sensor{Blur: 0.9, Threshold: 70}),
		"speckled":          scan(whole, 200, 0, simulate.Sensor{Blur: 0.5, Noise: 70, Threshold: 128}),
		"one code":          scan(printed(t, 0), 150, 0.02, simulate.Sensor{Blur: 0.6}),
		"askew":             askew(whole, math.Pi/4),
		"askew, two codes":  askew(printed(t, 1, 2), 2),
		"askew, two others": askew(printed(t, 0, 1), 0.2),
	} {
		picture := Look(g)
		sheet, ok := picture.Register(page, picture.Token())
		if !ok || picture.Token() != page.Token {
			t.Errorf("%s: not registered, with the codes %v", name, picture.Codes)
			continue
		}
		for _, r := range probes {
			want := complex(r.Centre()) * Scale
			if found := squares(sheet.Gray, want, 10*Scale, 4*Scale); len(found) != 1 || length(found[0]-want) > 0.5*Scale {
				t.Errorf("%s: the square of %v is at %v", name, want, found)
			}
		}
	}
}

func TestNoiseHoldsNoCode(t *testing.T) {
	g := simulate.Sensor{Noise: 200}.Record(raster.New(900, 1200, 128), rand.New(rand.NewPCG(2, 2)))
	if picture := Look(raster.Blur(g, 1.2)); picture.Token() != "" || picture.Blank() {
		t.Errorf("got %v, blank: %v", picture.Codes, picture.Blank())
	}
}
