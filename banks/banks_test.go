package banks_test

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Every family is tagged and worded in both languages, and serves a small class with variants
// of their own that pass every gate and can be read back from their files.
func TestFamilies(t *testing.T) {
	var class []string
	for i := range 12 {
		class = append(class, strconv.Itoa(i))
	}
	for _, entry := range banks.List() {
		if entry.IsExam() {
			continue
		}
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			f, err := variant.ReadFamily(entry.ID, entry.Source)
			if err != nil {
				t.Fatal(err)
			}
			if heading, err := spec.ReadHeading(entry.ID, entry.Source); err != nil || heading.Title != f.Title || heading.Tags.Topic != f.Tags.Topic {
				t.Errorf("the quick heading is %+v, %v", heading, err)
			}
			if f.Title.En == "" || f.Title.Fr == "" || f.Tags.Topic == "" || len(f.Tags.Methods) == 0 || f.Tags.Level == 0 {
				t.Errorf("a title or a tag is missing: %+v", f.Heading)
			}
			dealer, err := variant.NewDealer(f, "bank", 0)
			if err != nil {
				t.Fatal(err)
			}
			variants, err := dealer.Deal(context.Background(), class)
			if err != nil {
				t.Fatal(err)
			}
			if err := dealer.Warning(); err != nil {
				t.Error(err)
			}
			for _, id := range class[:3] {
				m := variants[id].Exercise.Model
				if len(m.Questions) == 0 || (m.Text.En == "") != (m.Text.Fr == "") {
					t.Error("it has no question, or its text lacks a language")
				}
				drawn, err := variant.ReadFamily("drawn", []byte(variants[id].TOML()))
				if err == nil {
					_, err = variant.SolveFixed(drawn)
				}
				if err != nil || drawn.Varies() {
					t.Errorf("not a fixed model: %v\n%s", err, variants[id].TOML())
				}
			}
		})
	}
}

func TestOpen(t *testing.T) {
	t.Chdir(t.TempDir())
	if name, src, err := banks.Open("springs/chain"); err != nil || name != "springs/chain" || !strings.Contains(string(src), "axial") {
		t.Errorf("the bank gave %q, %v", name, err)
	}
	if err := os.Mkdir("springs", 0o755); err != nil {
		t.Fatal(err)
	}
	own := filepath.Join("springs", "chain.toml")
	if err := os.WriteFile(own, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, src, _ := banks.Open(own); string(src) != "mine" {
		t.Errorf("a file must win over the bank, got %q", src)
	}
	for asked, want := range map[string]string{
		"truss/two-bars": `did you mean "truss/two-bar"`, "two-bar": `did you mean "truss/two-bar"`,
		"lost.toml": "no such file", "springs": "is a folder",
	} {
		if _, _, err := banks.Open(asked); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Open(%q) gave %v, want %q", asked, err, want)
		}
	}
}
