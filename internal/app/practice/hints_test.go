package practice

import (
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
)

var wholeBank = flag.Bool("whole-bank", false, "check the hints of every family")

// The key is taken as a marked copy prints it, and is looked for in all that a hint prints.
func TestHintsOfHomeworkPrintNoKey(t *testing.T) {
	families, err := Select([]string{"springs/chain", "truss/two-bar", "energy/hanging-bar", "deflection/cantilever", "dynamics/natural-period", "statics/inspection"})
	if *wholeBank {
		families, err = Bank()
	}
	if err != nil {
		t.Fatal(err)
	}
	questions, helped := 0, 0
	for _, f := range families {
		d, err := f.Draw("1")
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		for _, hints := range d.Hints() {
			questions, helped = questions+1, helped+min(len(hints), 1)
			for _, hint := range hints {
				fmt.Fprintln(&text, hint.Items())
			}
		}
		for _, b := range d.Solved() {
			sides := strings.Split(string(sheet.Key(b, lang.English)), " = ")
			for _, side := range sides[1:] {
				if len(side) <= 4 { // such as 0 or −P, which stands in many an equation
					side = sides[0] + " = " + side
				}
				if found := regexp.MustCompile(`.{0,40}[ \[{]` + regexp.QuoteMeta(side) + `[ .,\]]`).FindString(text.String()); found != "" {
					t.Errorf("%s: a hint gives box %s away: %s", f.ID, b.Label, found)
				}
			}
		}
	}
	t.Logf("%d of %d questions in %d families have a hint", helped, questions, len(families))
	if 2*helped < questions {
		t.Error("that is fewer than half")
	}
}
