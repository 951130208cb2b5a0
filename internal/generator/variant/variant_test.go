package variant

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

const twoBar = `format = 1
kind = "truss"
[params]
L = { from = 1, to = 4, step = 0.5, unit = "m" }
E = { choices = [70, 210], unit = "GPa" }
A = "400 mm^2"
P = { from = 10, to = 90, step = 5, unit = "kN" }
alpha = { choices = [30, 45, 60], unit = "deg", symbolic = false }
[nodes]
1 = [0, 0]
2 = ["L", "L*tan(alpha)"]
3 = ["2*L", 0]
[elements]
1 = [1, 2]
2 = { nodes = [3, 2], A = "2*A" }
[supports]
1 = "pin"
3 = "pin"
[[loads]]
node = 2
fy = "P"
[[questions]]
ask = ["uy.2", "N.1"]
form = "numeric"
`

func family(t testing.TB, changes ...string) *spec.Family {
	t.Helper()
	f, err := ReadFamily("f.toml", []byte(strings.NewReplacer(changes...).Replace(twoBar)))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func class(n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = "s" + strconv.Itoa(i)
	}
	return ids
}

func deal(t testing.TB, f *spec.Family, seed string, ids []string, kept ...*Variant) (map[string]*Variant, *Dealer) {
	t.Helper()
	d, err := NewDealer(f, seed, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range kept {
		d.Keep(v)
	}
	variants, err := d.Deal(context.Background(), ids)
	if err != nil {
		t.Fatal(err)
	}
	return variants, d
}

func answerIn(v *Variant, box int) float64 {
	b := v.Exercise.Boxes[box]
	return b.Values.Value(b.Quantity)
}

// alike counts the answers of one student that would be marked right for the other.
func alike(a, b *Variant) (count int) {
	for box := range a.Exercise.Boxes {
		if math.Abs(answerIn(a, box)/answerIn(b, box)-1) <= 0.01 {
			count++
		}
	}
	return count
}

func TestDealingFollowsOnlyTheSeedAndTheIds(t *testing.T) {
	ids := class(30)
	first, _ := deal(t, family(t), "secret", ids)
	slices.Reverse(ids)
	again, _ := deal(t, family(t), "secret", ids)
	other, _ := deal(t, family(t), "other", ids)
	same := 0
	for _, id := range ids {
		if first[id].TOML() != again[id].TOML() {
			t.Errorf("%s depends on the order of the class", id)
		}
		if first[id].TOML() == other[id].TOML() {
			same++
		}
	}
	if same > 2 {
		t.Errorf("%d students have the same variant under another seed", same)
	}
}

// A published seed must keep giving the same exam, so the start of its stream is pinned.
func TestStreamIsFrozen(t *testing.T) {
	pick := stream("deal", "secret", "s1")
	if got := fmt.Sprint(pick(1000), pick(1000), pick(7)); got != "123 996 6" {
		t.Errorf("the stream now starts %s", got)
	}
}

func TestAnswersDiffer(t *testing.T) {
	for size, mostAlike := range map[int]int{15: 0, 200: 1} {
		ids := class(size)
		variants, _ := deal(t, family(t), "s", ids[:size-5])
		var early []*Variant
		for _, id := range ids[:size-5] {
			early = append(early, variants[id])
		}
		late, d := deal(t, family(t), "s", ids[size-5:], early...)
		for _, id := range ids[size-5:] {
			early = append(early, late[id])
		}
		blueprints := map[string]bool{}
		for i, a := range early {
			blueprints[a.Exercise.Model.Blueprint] = true
			for _, b := range early[:i] {
				if alike(a, b) > mostAlike {
					t.Fatalf("in a class of %d, two students share %d answers", size, alike(a, b))
				}
			}
		}
		if len(blueprints) != 3 || d.Warning() != nil {
			t.Errorf("%d blueprints for three angles; %v", len(blueprints), d.Warning())
		}
	}
}

func TestNarrowFamilyIsUsedUpAndSaysSo(t *testing.T) {
	f := family(t, `{ from = 10, to = 90, step = 5, unit = "kN" }`, `"20 kN"`, `"uy.2", `, "")
	variants, d := deal(t, f, "s", class(100))
	holders := map[string]int{}
	for _, v := range variants {
		holders[v.TOML()]++
	}
	warning := lang.Explain(d.Warning(), lang.English)
	for _, want := range []string{"only 42 different variants for 100 students", "39 of 100", "widen the range of E and L, or give one to A and P"} {
		if len(holders) != 7*2*3 || !strings.Contains(warning, want) {
			t.Errorf("%d variants, with the warning %q; want %q", len(holders), warning, want)
		}
	}
}

func TestEachGateIsNamed(t *testing.T) {
	for gate, changes := range map[string][]string{
		"require":      {"[params]", "require = [\"N.1 < 0\"]\n[params]"},
		"stable":       {`3 = "pin"`, `3 = "roller"`},
		"stress":       {`"400 mm^2"`, `"4 mm^2"`},
		"displacement": {`"GPa"`, `"MPa"`},
		"conditioning": {`"2*A"`, `"1e9*A"`},
		"figure":       {"[30, 45, 60]", "[88, 89]", "[params]", "[gates]\nskip = [\"displacement\"]\n[params]"},
		"work":         {"[params]", "[gates]\nunknowns = 3\n[params]"},
		"rounding":     {`"uy.2", "N.1"`, `"gap"`, "[[questions]]", "[quantities]\ngap = \"N.1*sin(alpha) - 0.5000001*P\"\n[[questions]]", "[30, 45, 60]", "[45, 60]"},
	} {
		_, err := NewGenerator(family(t, changes...), 0)
		if err == nil || !strings.Contains(lang.Explain(err, lang.English), `the gate "`+gate+`"`) {
			t.Errorf("%s: got %v", gate, err)
		}
	}
	if _, err := NewGenerator(family(t, `"N.1"`, `"N.7"`), 0); err == nil || !strings.HasPrefix(err.Error(), "f.toml:23: ") {
		t.Errorf("an unknown quantity gave %v", err)
	}
}

func TestOnlyFairVariantsAreIssued(t *testing.T) {
	// Along bar 2 at 45°, the load leaves bar 1 with no force; a roller at 3 adds an unknown.
	f := family(t, `fy = "P"`, "force = \"P\"\nangle = { choices = [90, -45] }",
		`3 = "pin"`, `3 = { choices = ["pin", "pin", "pin", { type = "roller", kx = "E*A/L" }] }`,
		"[params]", "require = \"abs(uy.2) > 1 mm\"\n[params]")
	g, err := NewGenerator(f, 0)
	if err != nil {
		t.Fatal(err)
	}
	refused, err := g.Sample("s", 100, func(v *Variant) error {
		if math.Abs(answerIn(v, 0)) <= 1e-3 || math.Abs(answerIn(v, 1)) < 1 || v.Exercise.Model.Supports[1].Slides() {
			return fmt.Errorf("issued\n%s", v.TOML())
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, gate := range []string{"zero", "work", "require"} {
		if refused.byGate[gate].Count == 0 {
			t.Errorf("the gate %q refused nothing", gate)
		}
	}
}

func TestZeroBySymmetryIsAllowed(t *testing.T) {
	v, err := Draw(family(t, `"2*A"`, `"A"`, `"N.1"`, `"ux.2"`), "1")
	if err != nil || answerIn(v, 1) != 0 {
		t.Errorf("got %v", err)
	}
}

func TestStoredVariantComesBack(t *testing.T) {
	variants, _ := deal(t, family(t, "[params]", "[vary]\nmirror = true\nrenumber = true\n[params]"), "s", class(20))
	var r Restorer
	for id, v := range variants {
		text, _ := json.Marshal(v.Stored())
		var stored Stored
		if err := json.Unmarshal(text, &stored); err != nil {
			t.Fatal(err)
		}
		back, err := r.Restore("lock", stored)
		if err != nil {
			t.Fatal(err)
		}
		if back.TOML() != v.TOML() || answerIn(back, 0) != answerIn(v, 0) || back.Exercise.Model.Blueprint != v.Exercise.Model.Blueprint {
			t.Errorf("%s changed:\n%s\n%s", id, v.TOML(), back.TOML())
		}
		delete(stored.Values, "P")
		if _, err := r.Restore("lock", stored); err == nil {
			t.Error("a variant that lacks a value was restored")
		}
	}
}

func BenchmarkDeal(b *testing.B) {
	for _, id := range []string{"truss/two-bar", "springs/network", "narrow"} {
		for _, size := range []int{300, 3000} {
			b.Run(fmt.Sprint(id, "/", size), func(b *testing.B) {
				for b.Loop() {
					f := family(b)
					if entry, ok := banks.Get(id); ok {
						f, _ = ReadFamily(id, entry.Source)
					}
					deal(b, f, "s", class(size))
				}
			})
		}
	}
}
