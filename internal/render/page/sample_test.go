package page

import (
	"fmt"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
)

func rich(markup string) lang.Rich { return lang.Text{En: markup}.Rich(lang.English) }

func matrix(n int, cell func(i, j int) string) lang.Math {
	rows := make([]string, n)
	for i := range rows {
		cells := make([]string, n)
		for j := range cells {
			cells[j] = cell(i, j)
		}
		rows[i] = strings.Join(cells, "&")
	}
	return lang.Math(`\begin{bmatrix}` + strings.Join(rows, `\\`) + `\end{bmatrix}`)
}

func grid(rows, columns int, cell func(i, j int) string) Table {
	var t Table
	for i := range rows + 1 {
		var row []lang.Rich
		for j := range columns {
			row = append(row, rich(cell(i, j)))
		}
		t.Rows = append(t.Rows, row)
	}
	t.Head, t.Rows = t.Rows[0], t.Rows[1:]
	return t
}

// sample has every kind of block, and each of the things that are hard to fit on a page.
func sample(l lang.Language) *Document {
	var terms []string
	for i := 1; i <= 24; i++ {
		terms = append(terms, fmt.Sprintf(`%d\,k_{%d}L^{2}`, i+1, i))
	}
	sum := lang.Math(strings.Join(terms, "+"))
	scene := &figure.Scene{
		Width: 150, Height: 70, Language: l,
		Paths:   []figure.Path{{Points: []figure.Point{{X: 10, Y: 60}, {X: 75, Y: 10}, {X: 140, Y: 60}}, Closed: true, Style: figure.Style{Width: 1, Dash: 3}}},
		Circles: []figure.Circle{{Centre: figure.Point{X: 75, Y: 10}, Radius: 4, Style: figure.Style{Width: 1, Filled: true, Fill: 255}}},
		Labels:  []figure.Label{{Math: `1.5\sqrt{2}`, Size: 10, At: figure.Point{X: 62, Y: 50}}},
	}
	return &Document{Title: "Sample", Language: l, Footer: "007 · Sample", Margin: true, Blocks: []Block{
		Header{
			Institution: "Sample school", Title: rich("Éléments finis"), Subtitle: rich("Sample"), Details: []string{"12 June", "90 min"}, Badge: "B",
			Fields: []Field{{"Name", "محمد عبد الله (Łukasz Nguyễn) 李 😀", true}, {"Id", "007", false}, {"Group", "", false}},
			QR:     "https://example.org/h/ABCD-EFGH",
		},
		Panel{Paragraph{Text: rich("**Signs.** Tension is positive; <b>a & b</b> stay text."), Small: true}},
		Heading{1, rich("Formulas with $\\alpha$"), rich("7 points")},
		Item{"1.1", rich("Find $v_{2}=\\frac{\\sqrt{2}PL}{EA}$ and $u'_{3}$ for $\\theta=30^\\circ$, where $\\oops{x}$ is unknown and " + strings.Repeat("the text goes on ", 6) + "$" + string(sum) + "$."), rich("2 points"), rich("A note.")},
		Marked{Mark: "0.5", Blocks: []Block{
			Heading{Level: 3, Text: rich("A step")},
			Formula{Math: `v_{2}=-\frac{\left(1+2\sqrt{2}\right)PL}{2EA}=-1.684\times10^{-3}\;\mathrm{m}`, Note: rich("downward")},
			Formula{Math: `U=\sum_{i=1}^{n}\frac{N_i^2L_i}{2EA}+\int_{0}^{L}\left(\frac{\partial M}{\partial P}\right)^2\mathrm{d}x\quad\Rightarrow\quad\boxed{\xi\approx0.05}`},
			Formula{Math: `m\ddot{u}+c\dot{u}+\bar{k}\hat{u}=p_0\sin\omega t\cos(\phi-\varphi)\qquad R_d=\frac{1}{\sqrt{(1-\beta^2)^2+\left(2\xi\beta\right)^2}}\le\sqrt{\frac{k}{m}}\cdot\left|\frac{a}{b}\right|`},
			Formula{Math: `\frac{EA}{L}\begin{bmatrix}1+\frac{\sqrt{2}}{4}&-1\\-1&\sin^2\alpha\end{bmatrix}\begin{Bmatrix}u_2\\v_2\end{Bmatrix}=\begin{Bmatrix}0\\-P\\f_y\\\frac{qL^2}{12}\end{Bmatrix}\qquad\mathbf{K}^{T}=\begin{cases}x&\text{if }x\ge0\\-x&\text{otherwise}\end{cases}`},
			Formula{Math: `u=` + sum + `=\frac{` + sum + `}{2EA}=\frac{1}{` + sum + `}`},
		}},
		List{Items: []lang.Rich{rich("one"), rich(strings.Repeat("long", 60))}},
		Figures{{scene, rich("Left")}, {scene, rich("Right, with a caption that is long enough to need a second line of text")}},
		Beside{Figure{Scene: scene}, grid(2, 2, func(i, j int) string { return fmt.Sprint("data", i, j) })},
		Answers{{Label: "1.1a", Name: "u_2", Unit: `\mathrm{mm}`}, {Label: "1.1b", Name: "v_2", Unit: `\mathrm{mm}`}},
		Answers{{Label: "1.2a", Name: "N_1", Formula: true}, {Label: "1.2b", Name: "[K_r]", Formula: true, Rows: 3, Cols: 3}, {Label: "1.2c", Name: `\{F\}`, Rows: 3}},
		Answers{{Label: "1.3a", Name: "[K]", Rows: 19, Cols: 19, Unit: `\mathrm{kN/m}`}},
		Heading{Level: 2, Text: rich("Large things")},
		Formula{Math: `[K]=\frac{EA}{L}` + matrix(10, func(i, j int) string { return []string{"0", `1+\frac{\sqrt{2}}{4}`, "-1"}[(i+j)%3] })},
		Formula{Math: `[K]=10^{3}` + matrix(19, func(i, j int) string { return []string{"0", "-123.4", "0", "56.78"}[(i+j)%4] })},
		Formula{Math: `[K]=` + matrix(19, func(i, j int) string { return []string{"0", `-\frac{12EI}{L^3}+\frac{EA}{L}\cos^2\alpha`}[(i+j)%2] })},
		grid(2, 24, func(i, j int) string { return fmt.Sprintf("$-%d.%03d$", 100*i, j) }),
		grid(70, 3, func(i, j int) string { return []string{fmt.Sprint("row", i), `$\frac{PL}{2}$`, "some words"}[j] }),
		NewPage{},
		Together{Paragraph{Text: rich("The end")}},
	}}
}
