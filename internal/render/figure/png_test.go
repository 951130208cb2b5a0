package figure

import (
	"bytes"
	"image/color"
	"image/png"
	"testing"
)

func TestPNGPaintsEachKindOfShape(t *testing.T) {
	scene := &Scene{
		Width: 100, Height: 50,
		Paths: []Path{
			{Points: []Point{{0, 5}, {40, 5}, {40, 20}}, Style: Style{Width: 4}},
			{Points: []Point{{0, 30}, {40, 30}}, Style: Style{Width: 2, Dash: 10}},
		},
		Circles: []Circle{{Centre: Point{60, 10}, Radius: 8, Style: Style{Width: 2, Filled: true, Fill: 136}}},
		Labels:  []Label{{`\mathrm{O}`, 30, Point{70, 45}}},
	}
	file, err := scene.PNG(2)
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil || picture.Bounds().Dx() != 200 {
		t.Fatalf("not a picture 200 pixels wide: %v", err)
	}
	for what, c := range map[string]struct {
		x, y int
		grey uint8
	}{
		"line": {20, 5, 0}, "join": {39, 5, 0}, "paper": {20, 15, 255}, "dash": {25, 30, 0}, "gap": {15, 30, 255},
		"fill": {60, 10, 136}, "rim": {68, 10, 0}, "letter": {72, 35, 0}, "its hole": {81, 35, 255},
	} {
		if got := color.GrayModel.Convert(picture.At(2*c.x, 2*c.y)).(color.Gray).Y; max(got, c.grey)-min(got, c.grey) > 17 { // one step of grey
			t.Errorf("%s is %d, want %d", what, got, c.grey)
		}
	}
}
