package typeset

import (
	"bytes"
	"encoding/xml"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"

	"github.com/gusset/gusset/internal/lang"
)

func textOf(b *Box) string {
	var text string
	for _, r := range b.Runs {
		text += r.Text
	}
	return text
}

func runOf(t *testing.T, b *Box, text string) Run {
	t.Helper()
	i := slices.IndexFunc(b.Runs, func(r Run) bool { return r.Text == text })
	if i < 0 {
		t.Fatalf("no run %q in %q", text, textOf(b))
	}
	return b.Runs[i]
}

func TestWidthsAreThoseOfTimes(t *testing.T) {
	// Adobe's metrics of Times Roman, in thousandths: H 722, e 444, l 278, o 500.
	const want = (722 + 444 + 278 + 278 + 500) / 100.0
	if got := Width("Hello", Regular, 10); math.Abs(got-want) > 0.02 || got != Text("Hello", Regular, 10).Width {
		t.Errorf("width %v, want %v", got, want)
	}
}

func TestGate(t *testing.T) {
	for text, want := range map[string]string{
		"Zoe\u0308":           "Zoë",
		"a\xffb":              "a\ufffdb",
		"😀 李":                 "\ufffd \ufffd",
		"𝛼":                   "α",
		"a\x00\u200b\u202eb":  "ab",
		"a\tb\r\nc":           "a b c",
		"\x1b[2Jred":          "[2Jred",
		"Łukasz Nguyễn Ивана": "Łukasz Nguyễn Ивана",
		// From Unicode's table of Arabic presentation forms, left to right: final dal, medial
		// meem, medial hah, initial meem; then final lam-alef after initial ain.
		"محمد":          "\ufeaa\ufee4\ufea4\ufee3",
		"مُحَمَّد":      "\ufeaa\ufee4\ufea4\ufee3",
		"G2 علا 12 د x": "G2 د 12 \ufefc\ufecb x",
		"שלום":          "םולש",
	} {
		if got := textOf(Text(text, Bold, 10)); got != want {
			t.Errorf("%+q is drawn as %+q, want %+q", text, got, want)
		}
	}
}

func TestEverySymbolHasAGlyph(t *testing.T) {
	for _, s := range symbols {
		if got := textOf(Measure(lang.Math(`\`+s.command), 10, lang.English)); s.command != "int" && got != string(s.char) {
			t.Errorf(`\%s is drawn as %q`, s.command, got)
		}
	}
}

func TestPlacement(t *testing.T) {
	b := Measure(`\frac{P}{2}+x_i^3`, 10, lang.English)
	bar := b.Rules[0]
	if p, two := runOf(t, b, "P"), runOf(t, b, "2"); p.Y >= bar.Y || two.Y-6.7 <= bar.Y || p.Face != Italic || two.Face != Regular {
		t.Errorf("numerator %+v, bar %+v, denominator %+v", p, bar, two)
	}
	if x, i, three := runOf(t, b, "x"), runOf(t, b, "i"), runOf(t, b, "3"); x.Y != 0 || i.Y <= 0 || three.Y >= 0 || i.Size >= x.Size {
		t.Errorf("base %+v, subscript %+v, superscript %+v", x, i, three)
	}
	width := func(m lang.Math) float64 { return Measure(m, 18, lang.English).Width }
	for _, c := range []struct {
		spaced, tight lang.Math
		want          float64
	}{{`1-2`, `1{-}2`, 8}, {`1=2`, `1{=}2`, 10}, {`(-2)`, `({-}2)`, 0}, {`1=-2`, `1={-}2`, 0}, {`\sin2`, `{\sin}2`, 3}} {
		if got := width(c.spaced) - width(c.tight); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s has %v eighteenths of space, want %v", c.spaced, got, c.want)
		}
	}
}

func TestRowsOfMatricesLineUp(t *testing.T) {
	b := Measure(`\begin{bmatrix}1&\frac{a}{b}\\2&0\\3&0\end{bmatrix}\begin{matrix}u\\v\\w\end{matrix}`, 10, lang.English)
	for number, name := range map[string]string{"1": "u", "2": "v", "3": "w"} {
		if got, want := runOf(t, b, name).Y, runOf(t, b, number).Y; math.Abs(got-want) > 1e-9 {
			t.Errorf("%s is at %v, its row at %v", name, got, want)
		}
	}
}

func TestDisplayBreaksBeforeItShrinks(t *testing.T) {
	sum := lang.Math(strings.Repeat("a_1b^2+", 60) + "c")
	for _, m := range []lang.Math{"x=" + sum, `x=\frac{` + sum + `}{2}`, `\frac{1}{` + sum + `}`, `\sqrt{` + sum + `}`, `\left(` + sum + `\right)^2`} {
		lines, terms := Display(m, 10, lang.English, 300), 0
		for _, line := range lines {
			terms += strings.Count(textOf(line), "a")
			if line.Width > 300 || runOf(t, line, "a").Size != 10 {
				t.Errorf("%.12s: a line is %v wide, at size %v", m, line.Width, runOf(t, line, "a").Size)
			}
		}
		if terms != 60 {
			t.Errorf("%.12s: %d terms of 60 are left", m, terms)
		}
	}
}

func TestWideMatricesKeepTheirType(t *testing.T) {
	for _, n := range []int{10, 19, 40} {
		row := strings.Repeat("-123.4&", n-1) + "-123.4"
		m := `K=\begin{bmatrix}` + strings.Repeat(row+`\\`, n) + `\end{bmatrix}`
		cells := 0
		for _, line := range Display(lang.Math(m), 10, lang.English, 450) {
			cells += strings.Count(textOf(line), "123.4")
			if size := slices.MaxFunc(line.Runs, func(a, b Run) int { return strings.Count(a.Text, "123") - strings.Count(b.Text, "123") }).Size; line.Width > 450.001 || size < 9.99 {
				t.Errorf("order %d: %v wide at size %v", n, line.Width, size)
			}
		}
		if cells != n*n {
			t.Errorf("order %d: %d cells", n, cells)
		}
	}
}

func TestRowNamesStayBesideAWideMatrix(t *testing.T) {
	const order = 12
	row := strings.Repeat("-1.4&", order-1) + "-1.4"
	m := `[K]=10^3\begin{bmatrix}` + strings.Repeat(row+`\\`, order) + `\end{bmatrix}\;\text{(kN, m)}\;\begin{matrix}` + strings.Repeat(`u_1\\`, order) + `\end{matrix}`
	for width := 250.0; width < 450; width += 10 {
		lines := Display(lang.Math(m), 10, lang.English, width)
		if last := textOf(lines[len(lines)-1]); strings.Count(last, "u") != order || !strings.Contains(last, "1.4") {
			t.Errorf("in %v points, the last line is %q", width, last)
		}
	}
}

func TestUnicode(t *testing.T) {
	for m, want := range map[lang.Math]string{
		`\frac{\sqrt{2}PL}{EA}`:            "√2·PL/(EA)",
		`-\frac{a+b}{2c}`:                  "-(a + b)/(2c)",
		`\frac{1}{2}kx^2`:                  "(1/2)·kx²",
		`\frac{\frac{a}{b}}{c}`:            "(a/b)/c",
		`\frac{a}{\frac{b}{c}}`:            "a/(b/c)",
		`\sqrt{a^2+h^2}`:                   "√(a² + h²)",
		`1.5\times10^{-3}\,\mathrm{m}`:     "1.5 × 10⁻³ m",
		`k_{12}L\sin\alpha`:                "k₁₂L·sin α",
		`R_{1y}L=u'_2`:                     "R_1y·L = u′₂",
		`\theta=30^\circ`:                  "θ = 30°",
		`R_{b0y}`:                          "R_b0y",
		`e^{-\xi t}`:                       "e^(-ξt)",
		`\ddot{u}\le\text{50\% of it}`:     "ü ≤ 50% of it",
		`\input{/etc/x}+\nope`:             `\input{/etc/x} + \nope`,
		`\begin{Bmatrix}1\\2\end{Bmatrix}`: "{1; 2}",
	} {
		if got := Unicode(m, lang.English); got != want {
			t.Errorf("%s is written %q, want %q", m, got, want)
		}
	}
	if got := Unicode(`1.5,\,\text{1.2a}`, lang.French); got != "1,5, 1.2a" {
		t.Errorf("in French: %q", got)
	}
	got := UnicodeLines(`K=k\begin{bmatrix}1&-1\\-10&1\end{bmatrix}`, lang.English, 80)
	if want := []string{"K = k ⎡   1  -1 ⎤", "      ⎣ -10   1 ⎦"}; !slices.Equal(got, want) {
		t.Errorf("matrix:\n%s", strings.Join(got, "\n"))
	}
}

func TestMarkup(t *testing.T) {
	const m = `x_1^2<\frac{1.5}{\sqrt{\alpha}}\text{<b>}`
	want := `<math><msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup><mo>&lt;</mo>` +
		`<mfrac><mn>1,5</mn><msqrt><mi>α</mi></msqrt></mfrac><mtext>&lt;b&gt;</mtext></math>`
	if got := MathML(m, lang.French); got != want {
		t.Errorf("MathML: %s", got)
	}
	if got := LaTeX(m, lang.French); got != `x_{1}^{2} < \frac{1{,}5}{\sqrt{\alpha}}\text{{<}b{>}}` {
		t.Errorf("LaTeX: %s", got)
	}
	if got := LaTeX(`\input{x}%`, lang.English); got != `\text{\textbackslash{}input\{x\}}\%` {
		t.Errorf("LaTeX of an unknown command: %s", got)
	}
}

// awkward is what teachers may type between dollars, sound or not.
var awkward = []string{
	``, `}`, `{`, `\`, `^`, `_^`, `x^^2`, `x^2^3`, `x'^2_1'`, `x^2'`, `30^\circ^2`, `\frac`, `\frac12`, `\sqrt[3]{x}`, `\sqrt[`, `\left(`, `\right)`,
	`\left\{x\right.`, `\left\langle x\right\|`, `a&b\\c`, `\begin{bmatrix}`, `\begin{bmatrix}1&2\\{}[3]\\*\end{matrix}`, `\begin{document}`, `\end{document}`,
	`\begin{cases}1&2&3\end{cases}`, `\left(\begin{matrix}a\right)&b\end{matrix}`, `\text{a{b}\}$ é ~^\ \alpha}`, `\mathbf{K\alpha2}`, `\mathrm{kN\cdot m}^2`,
	`#$%~"@`, `\def\x{\x}\x`, `\hat{}\vec{u}\bar{AB}`, `\boxed{\sum_{i=1}^n\int_0^L}`, `\,^2`, `\operatorname{a_b}`, "\xff😀محمد", `é≤√²°′`, `\dot{\dot{x}^2}^2`,
	strings.Repeat("{", 500), strings.Repeat(`\frac{1}`, 30), strings.Repeat(`\sqrt`, 100),
}

func FuzzFormula(f *testing.F) {
	for _, source := range awkward {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		m := lang.Math(source)
		for _, b := range append(Display(m, 10, lang.French, 100), Pieces(m, 10, lang.French, 100)[0].Box) {
			if !(b.Width <= 100.001) || math.IsNaN(b.Height+b.Depth) {
				t.Errorf("a line is %v wide, %v high", b.Width, b.Height)
			}
			for _, run := range b.Runs {
				for _, r := range run.Text {
					if _, used := run.Face.Advance(r); !used {
						t.Errorf("%s has no %+q", run.Face.Name(), r)
					}
				}
			}
		}
		if text := Unicode(m, lang.French) + strings.Join(UnicodeLines(m, lang.French, 30), "") + LaTeX(m, lang.French); !utf8.ValidString(text) {
			t.Errorf("invalid text %q", text)
		}
		for decoder := xml.NewDecoder(strings.NewReader(DisplayMathML(m, lang.French))); ; {
			if _, err := decoder.Token(); err == io.EOF {
				break
			} else if err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestHugeFormulasAreCutShort(t *testing.T) {
	for _, source := range []string{strings.Repeat("x+", maxSource), `\begin{matrix}` + strings.Repeat("&", 5000) + strings.Repeat(`\\`, 5000)} {
		if got := Unicode(lang.Math(source), lang.English); !strings.HasSuffix(got, "…") {
			t.Errorf("%.20s gives %d bytes and no ellipsis", source, len(got))
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil && os.Getenv("CI") == "" {
		t.Skip("pdflatex is not installed")
	}
	sources := slices.Clone(awkward)
	for _, s := range symbols {
		sources = append(sources, `a\`+s.command+` b`, `\text{`+string(s.char)+`}`)
	}
	document := `\documentclass{article}\usepackage[T1]{fontenc}\usepackage{amsmath,amssymb}\begin{document}` + "\n"
	for _, source := range sources {
		document += LaTeXText(source) + `\(` + LaTeX(lang.Math(source), lang.French) + `\)` + "\n\n"
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "all.tex"), []byte(document+`\end{document}`), 0o600); err != nil {
		t.Fatal(err)
	}
	compile := exec.Command("pdflatex", "-draftmode", "-halt-on-error", "-no-shell-escape", "all.tex")
	compile.Dir = dir
	if log, err := compile.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, log[max(0, bytes.IndexByte(log, '!')):])
	}
}

func TestSubsetKeepsOutlines(t *testing.T) {
	chars := []rune("ABgÉéα")
	for face := Regular; face <= Fallback; face++ {
		var outlines [2][]sfnt.Segment
		var advances [2]int
		for i, file := range [][]byte{typefaces[face].file, face.Subset(chars)} {
			parsed, err := sfnt.Parse(file)
			if err != nil {
				t.Fatal(face.Name(), err)
			}
			for _, r := range chars {
				id, _ := parsed.GlyphIndex(nil, r)
				segments, err := parsed.LoadGlyph(nil, id, unitsPerEm, nil)
				if err != nil || id == 0 {
					t.Fatalf("%s, %c: glyph %d, %v", face.Name(), r, id, err)
				}
				advance, _ := parsed.GlyphAdvance(nil, id, unitsPerEm, font.HintingNone)
				outlines[i], advances[i] = append(outlines[i], segments...), advances[i]+int(advance)
			}
		}
		if !slices.Equal(outlines[0], outlines[1]) || advances[0] != advances[1] {
			t.Errorf("%s: the subset differs from the font", face.Name())
		}
	}
}
