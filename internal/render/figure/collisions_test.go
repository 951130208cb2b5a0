package figure

import (
	"slices"
	"testing"

	"github.com/gusset/gusset/internal/lang"
)

func keys(faults []lang.Msg) (all []string) {
	for _, fault := range faults {
		all = append(all, fault.Key[len("figure."):])
	}
	return all
}

func TestCollisionsOfLabels(t *testing.T) {
	// The letter covers about x = 50 to 56 and y = 43.5 to 50.
	letter := Label{"P", 10, Point{50, 50}}
	line := func(style Style, points ...Point) []Path { return []Path{{Points: points, Style: style}} }
	square := func(fill Grey) []Path {
		return []Path{{[]Point{{30, 30}, {70, 30}, {70, 70}, {30, 70}}, true, Style{Width: 1, Filled: true, Fill: fill}}}
	}
	ring := Circle{Point{53, 47}, 8, hairline, true}
	for name, c := range map[string]struct {
		scene Scene
		want  string
	}{
		"alone":              {Scene{}, ""},
		"on a label":         {Scene{Labels: []Label{{"Q", 10, Point{54, 53}}}}, "label_on_label"},
		"beside a label":     {Scene{Labels: []Label{{"Q", 10, Point{58, 50}}}}, ""},
		"off the edge":       {Scene{Labels: []Label{{"Q", 10, Point{97, 50}}}}, "label_outside"},
		"struck through":     {Scene{Paths: line(hairline, Point{0, 47}, Point{100, 47})}, "label_on_line"},
		"on a diagonal":      {Scene{Paths: line(hairline, Point{0, 100}, Point{100, 0})}, "label_on_line"},
		"beside a diagonal":  {Scene{Paths: line(hairline, Point{0, 90}, Point{90, 0})}, ""},
		"over a thin line":   {Scene{Paths: line(hairline, Point{0, 52}, Point{100, 52})}, ""},
		"over a thick line":  {Scene{Paths: line(Style{Width: 5}, Point{0, 52}, Point{100, 52})}, "label_on_line"},
		"in a dark shape":    {Scene{Paths: square(dark)}, "label_on_line"},
		"on a background":    {Scene{Paths: square(pale)}, ""},
		"on a joint":         {Scene{Circles: []Circle{{Centre: Point{57, 47}, Radius: 2.4, Style: whiteFilled}}}, "label_on_line"},
		"in its ring":        {Scene{Circles: []Circle{ring}}, ""},
		"its ring on a line": {Scene{Circles: []Circle{ring}, Paths: line(hairline, Point{0, 54}, Point{100, 54})}, "label_on_line"},
	} {
		s := c.scene
		s.Width, s.Height, s.Labels = 100, 100, append(s.Labels, letter)
		if got := keys(s.Collisions()); c.want == "" && got != nil || c.want != "" && !slices.Equal(got, []string{c.want}) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestCollisionsOfMembers(t *testing.T) {
	for want, nodes := range map[string]string{
		"short_member":   `3 = [10, 0.2]`,
		"sharp_angle":    `3 = [5, 0.6]`,
		"node_on_member": `3 = [5, 4], 4 = [3, 0]`,
	} {
		elements := `1 = [1, 2], 2 = [1, 3], 3 = [2, 3]`
		if want == "node_on_member" {
			elements += `, 4 = [3, 4]`
		}
		m := inline(t, want, "kind = \"truss\"\nsupports = { 1 = \"pin\", 2 = \"pin\" }\nloads = [{ node = 3, fy = \"-P\" }]\n"+
			"nodes = { 1 = [0, 0], 2 = [10, 0], "+nodes+" }\nelements = { "+elements+" }")
		if got := keys(Structure(m.Model, lang.English).Collisions()); !slices.Contains(got, want) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}
