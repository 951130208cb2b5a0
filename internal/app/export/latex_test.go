package export

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// misfit matches what pdflatex says of a lost character, or of what sticks out by 10 points or more.
var misfit = regexp.MustCompile(`Missing character.*|Overfull \\[hv]box \(\d\d.*`)

// compiled runs pdflatex and returns the text of the PDF.
func compiled(t *testing.T, source []byte) (text, log string) {
	t.Helper()
	for _, tool := range []string{"pdflatex", "pdftotext"} {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
			t.Skip(tool, "is not installed")
		}
	}
	dir := t.TempDir()
	written(t, dir, "paper.tex", string(source))
	command := exec.Command("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output[max(0, len(output)-1200):])
	}
	words := must(exec.Command("pdftotext", filepath.Join(dir, "paper.pdf"), "-").Output())
	return strings.Join(strings.Fields(string(words)), " "), string(must(os.ReadFile(filepath.Join(dir, "paper.log"))))
}

func TestLaTeXSurvivesAnyTitleOrName(t *testing.T) {
	t.Parallel()
	var latin strings.Builder
	for r := '¡'; r < 'Ɛ'; r++ {
		latin.WriteString(string(r) + " ")
	}
	settings := "language = 'fr'\ninstitution = '\\end{document} [x] 東京'\ninstructions = '''" + latin.String() + "\n\n* α ≤ $$ \\'''\n" +
		"[site]\naddress = 'https://exam.example.org'"
	dir := issued(t, awkwardExam(t, settings), table.Student{ID: "a_1%", Name: `Nguyễn \input{x} طالب نموذجي`, Group: "]}"})
	_, r := exported(t, "latex", dir, Order{}, Options{})
	text, log := compiled(t, r.Files[0].Content)
	for _, want := range []string{`50% } ~ & ]]> <b> {1:NUMERICAL:=1} {#1} a/b \(x\) @@PLUGINFILE@@ #_^`, `\input{x}`, `\end{document}`, "a_1%", "Corrigé", "40 kN"} {
		if !strings.Contains(text, want) {
			t.Errorf("%s is not printed", want)
		}
	}
	if strings.Contains(text, "?") || strings.Contains(log, "Missing character") {
		t.Errorf("a letter is lost in %s", text)
	}
	wantNotes(t, r.Notes, "characters of “東京”")
}

func TestLaTeXCompiles(t *testing.T) {
	for _, id := range families() {
		for _, l := range []lang.Language{lang.English, lang.French} {
			if !*wholeBank && l == lang.French {
				continue
			}
			t.Run(id+"/"+string(l), func(t *testing.T) {
				t.Parallel()
				set, r := exported(t, "latex", id, Order{Seed: "1", Language: l}, Options{})
				text, log := compiled(t, r.Files[0].Content)
				if opening, _, _ := strings.Cut(set.Title, " "); !strings.Contains(text, opening) || misfit.MatchString(log) {
					t.Errorf("%q is not printed, or: %q", opening, misfit.FindAllString(log, -1))
				}
			})
		}
	}
}

func TestLaTeXSheetsHoldNoAnswer(t *testing.T) {
	_, r := exported(t, "latex", bracket, Order{}, Options{Folder: true})
	for i, name := range []string{"sheets.tex", "corrections.tex"} {
		if f := r.Files[i]; f.Name != name || strings.Contains(string(f.Content), `40\,\text{kN}`) != (i == 1) {
			t.Errorf("%s is not %s", f.Name, name)
		}
	}
}
