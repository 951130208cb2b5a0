package banks_test

import (
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
)

var classSize = flag.Int("class", 0, "deal each family to a class of this size, and want every variant to differ")

func eachFamily(t *testing.T, test func(*testing.T, *variant.Dealer)) {
	for _, entry := range slices.DeleteFunc(banks.List(), banks.Entry.IsExam) {
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			f, err := variant.ReadFamily(entry.ID, entry.Source)
			if err != nil {
				t.Fatal(err)
			}
			dealer, err := variant.NewDealer(f, "sheets", 0)
			if err != nil {
				t.Fatal(err)
			}
			test(t, dealer)
		})
	}
}

func TestALargeClass(t *testing.T) {
	if *classSize == 0 {
		t.Skip("takes a minute; run it with -class 300")
	}
	ids := make([]string, *classSize)
	for i := range ids {
		ids[i] = strconv.Itoa(i)
	}
	eachFamily(t, func(t *testing.T, dealer *variant.Dealer) {
		variants, err := dealer.Deal(t.Context(), ids)
		if err != nil {
			t.Fatal(err)
		}
		distinct := map[string]bool{}
		for _, v := range variants {
			distinct[v.TOML()] = true
		}
		if len(distinct) < len(ids) {
			t.Errorf("only %d variants", len(distinct))
		}
	})
}

// statedFormulas returns the mathematics in the words of a statement.
func statedFormulas(m *model.Model, l lang.Language) (formulas []string) {
	var lines []lang.Rich
	for _, block := range sheet.Statement(m, l) {
		switch b := block.(type) {
		case page.Paragraph:
			lines = append(lines, b.Text)
		case page.List:
			lines = append(lines, b.Items...)
		}
	}
	for _, span := range slices.Concat(lines...) {
		if span.Math {
			formulas = append(formulas, span.Text)
		}
	}
	return formulas
}

func loadSymbols(m *model.Model) (names []string) {
	var formulas []*algebra.Node
	for _, l := range m.NodalLoads {
		formulas = append(formulas, l.Fx, l.Fy, l.Mz)
	}
	for _, l := range m.MemberLoads {
		formulas = append(formulas, l.Fx, l.Fy, l.Mz, l.Qx[0], l.Qx[1], l.Qy[0], l.Qy[1], l.Misfit)
	}
	for _, s := range m.Supports {
		formulas = append(formulas, s.Ux, s.Uy, s.Rz)
	}
	for _, given := range m.Givens {
		formulas = append(formulas, given.Expr)
	}
	for _, f := range formulas {
		f.EachSymbol(func(name string) { names = append(names, name) })
	}
	return names
}

// revealedBy lists, for a count or a set, the matrices whose printed order of rows tells it.
var revealedBy = map[*quantity.Kind][]*quantity.Kind{
	quantity.Freedoms:       {quantity.K, quantity.F},
	quantity.FreeFreedoms:   {quantity.Kr, quantity.Fr},
	quantity.SizeOfK:        {quantity.K, quantity.F},
	quantity.SizeOfKr:       {quantity.Kr, quantity.Fr},
	quantity.SizeOfKWithout: {quantity.KWithout},
	quantity.Restraints:     {quantity.Kr, quantity.Fr},
}

// giveaways lists the asked results that the sheet prints.
func giveaways(ex *engine.Exercise) (faults []string) {
	printed := statedFormulas(ex.Model, lang.English)
	for _, label := range figure.Structure(ex.Model, lang.English).Labels {
		printed = append(printed, string(label.Math))
	}
	tidy := strings.NewReplacer(" ", "", "{", "", "}", "").Replace
	for _, b := range ex.Boxes {
		q := b.Quantity
		tells := func(other engine.Box) bool { return slices.Contains(revealedBy[q.What.Kind], other.Quantity.What.Kind) }
		if slices.ContainsFunc(ex.Boxes, tells) {
			faults = append(faults, "the rows of a matrix tell "+q.Name)
		}
		if !b.Measured() || !q.Scalar() {
			continue
		}
		// A force may well equal a load, so a single symbol gives nothing away, unless a length is asked.
		closed := ""
		if exact, ok := b.Values.Exact(q); ok {
			symbols := 0
			exact[0].EachSymbol(func(string) { symbols++ })
			if symbols > 1 || symbols == 1 && q.What.Role == quantity.Geometry {
				closed = tidy(string(notation.Formula(exact[0])))
			}
		}
		for _, formula := range printed {
			sides := strings.Split(tidy(formula), "=")
			if len(sides) > 1 && sides[0] == tidy(string(q.Symbol)) || closed != "" && slices.Contains(sides, closed) && q.What.Role != quantity.Reaction {
				faults = append(faults, fmt.Sprintf("%s is asked, and %s is printed", q.Name, formula))
			}
		}
	}
	return faults
}

func TestSheetsNameEveryLoadAndGiveNothingAway(t *testing.T) {
	eachFamily(t, func(t *testing.T, dealer *variant.Dealer) {
		_, err := dealer.Sample("statement", 4, func(v *variant.Variant) error {
			m := v.Exercise.Model
			for _, l := range []lang.Language{lang.English, lang.French} {
				stated := strings.NewReplacer("{", "", "}", "", " ", "").Replace(strings.Join(statedFormulas(m, l), ";"))
				if strings.Contains(stated, `\sqrt\left(`) {
					t.Errorf("the statement leaves a length to be worked out: %s", stated)
				}
				for _, name := range loadSymbols(m) {
					if symbol := strings.NewReplacer("{", "", "}", "", " ", "").Replace(string(notation.Symbol(name))); !strings.Contains(stated, symbol) {
						t.Errorf("the statement in %s does not name %s", l, name)
					}
				}
			}
			// A formula in the symbols of the data holds in any units.
			for i, q := range m.Questions {
				text := page.Text(sheet.Exercise{Exercise: v.Exercise}.Unframed(i, lang.English), lang.English, 1000)
				if q.Form == model.Symbolic && strings.Contains(text, "kN") {
					t.Errorf("a symbolic question names a unit: %s", text)
				}
			}
			for _, fault := range giveaways(v.Exercise) {
				t.Error(fault)
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestAGiveawayIsSeen(t *testing.T) {
	f, err := variant.ReadFamily("told", []byte(`format = 1
kind = "oscillator"
params = { m = "2 t", h = "3 m", EI = "900 kN*m^2" }
oscillator = { m = "m", k = "48*EI/h^3" }
questions = [{ ask = ["k"] }]`))
	if err != nil {
		t.Fatal(err)
	}
	ex, err := variant.SolveFixed(f)
	if err != nil || len(giveaways(ex)) != 1 {
		t.Errorf("got %q, %v", giveaways(ex), err)
	}
}

// A student who copies a neighbour's tick, or last year's, must not be right for sure.
func TestTheAnswerToAChoiceVaries(t *testing.T) {
	const variants, most = 30, 24
	eachFamily(t, func(t *testing.T, dealer *variant.Dealer) {
		first, err := dealer.Draw("any")
		if err != nil {
			t.Fatal(err)
		}
		isChoice := func(b engine.Box) bool { return b.Quantity.Choices != nil }
		if !slices.ContainsFunc(first.Exercise.Boxes, isChoice) {
			return
		}
		counts := map[string]int{}
		_, err = dealer.Sample("choices", variants, func(v *variant.Variant) error {
			for _, b := range v.Exercise.Boxes {
				if isChoice(b) {
					counts[fmt.Sprint(b.Label, " ", b.Values.Chosen(b.Quantity))]++
				}
			}
			return nil
		})
		for answer, count := range counts {
			if count > most || err != nil {
				t.Errorf("%s for %d students of %d, %v", answer, count, variants, err)
			}
		}
	})
}
