package frametest

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

var pageLimit = regexp.MustCompile(`(?m)^# pages (\d+)$`)

// Every method that applies must give the results under [expect]. A file may also state the most
// pages that its correction takes, in either language.
func TestProblemsAsTheyAreTaught(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.toml")
	if len(paths) == 0 {
		t.Fatal("there is no model")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".toml")
		t.Run(name, func(t *testing.T) {
			family, m := open(t, name)
			if report := tryout.Family(t.Context(), family, tryout.Options{}); report.Faults != nil {
				t.Errorf("the check fails: %v", report.Faults)
			}
			ex, err := engine.New(m)
			if err != nil {
				t.Fatal(err)
			}
			src, _ := os.ReadFile(path)
			limit := pageLimit.FindSubmatch(src)
			if limit == nil {
				return
			}
			most, _ := strconv.Atoi(string(limit[1]))
			for _, l := range []lang.Language{lang.English, lang.French} {
				if _, pages := sheet.Solution(sheet.Exercise{Exercise: ex}, l).Places(); pages > most {
					t.Errorf("in %s, the correction takes %d pages, and may take %d", l, pages, most)
				}
			}
		})
	}
}
