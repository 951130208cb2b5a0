package figure

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
)

var gallery = flag.String("gallery", "", "write every test figure as an SVG file in this folder")

var languages = []lang.Language{lang.English, lang.French}

// checkScene fails if a scene has a collision or does not fit a page.
func checkScene(t *testing.T, name string, s *Scene) {
	t.Helper()
	for _, fault := range s.Collisions() {
		t.Errorf("%s: %v", name, fault)
	}
	if s.Width > 470 || s.Height > 340 || s.Width < 40 || s.Height < 25 {
		t.Errorf("%s measures %v × %v pt", name, s.Width, s.Height)
	}
	save(t, name, s)
}

func save(t *testing.T, name string, s *Scene) {
	t.Helper()
	if *gallery != "" && s.Language == lang.English {
		if err := os.WriteFile(filepath.Join(*gallery, strings.ReplaceAll(name, " ", "_")+".svg"), []byte(s.SVG()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSamplesAreReadable(t *testing.T) {
	for _, s := range samples(t) {
		for _, s := range []sample{s, mirrored(s)} {
			for _, l := range languages {
				checkScene(t, s.name, Structure(s.Model, l))
			}
		}
	}
}

func TestRandomStructuresAreReadable(t *testing.T) {
	for _, s := range randomSamples(t, 60) {
		checkScene(t, s.name, Structure(s.Model, lang.English))
	}
}
