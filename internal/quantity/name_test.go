package quantity

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
)

func TestNamesAreParsedAndRenamed(t *testing.T) {
	node, element := func(id string) string { return "n" + id }, func(id string) string { return "e" + id }
	for _, c := range []struct {
		text, renamed string
		kind          *Kind
	}{
		{"uy.2", "uy.n2", Uy},
		{"N.AB", "N.eAB", N},
		{"U", "U", U},
		{"U.3", "U.e3", MemberEnergy},
		{"Mmax", "Mmax", GreatestM},
		{"Fkx.4", "Fkx.n4", SpringX},
		{"delta.1.0", "delta.1.0", Gap},
		{"X.2", "X.2", RedundantForce},
		{"S.uy.3.5", "S.uy.n3.e5", UnderUnitLoad},
		{"S.ut.3.Ry.1", "S.ut.n3.Ry.n1", UnderUnitLoad},
		{"S0.5", "S0.e5", UnderLoads},
		{"S12.Rx.A", "S12.Rx.nA", UnderRedundant},
		{"M@D", "M@nD", MAt},
		{"N@2", "N@n2", NAt},
		{"M(x).2", "M(x).e2", MAlong},
		{"v(x).AB.12", "v(x).eAB.12", ElasticLine},
		{"diagram.V", "diagram.V", DiagramV},
		{"diagram.M.3", "diagram.M.3", DiagramM},
		{"diagram.M.03", "diagram.M.03", Unlisted},
		{"diagram.U", "diagram.U", Unlisted},
		{"omega.2", "omega.2", ModeOmega},
		{"max.M", "max.M", Effects[3].MaxAnywhere},
		{"min.M@D", "min.M@nD", Effects[3].Min},
		{"max.Ry.A", "max.Ry.nA", Effects[0].Max},
		{"influence.Ry.1", "influence.Ry.n1", Effects[0].Influence},
		{"influence.Ry.1.2", "influence.Ry.n1.2", Effects[0].Influence},
		{"influence.V@D.3", "influence.V@nD.3", Effects[2].Influence},
		{"max.Ry", "max.Ry", Unlisted},
		{"Ry@D", "Ry@D", Unlisted},
		{"S0@5", "S0@5", Unlisted},
		{"uy", "uy", Unlisted},
		{"K.1", "K.1", Unlisted},
		{"S.N.3.5", "S.N.3.5", Unlisted},
		{"S.uy.3", "S.uy.3", Unlisted},
		{"Span.2", "Span.2", Unlisted},
		{"", "", Unlisted},
	} {
		name := Parse(c.text)
		if renamed := name.Renamed(node, element).String(); name.Kind != c.kind || name.String() != c.text || renamed != c.renamed {
			t.Errorf("%q is read as %q of kind %q, and renamed %q", c.text, name, name.Kind.Name, renamed)
		}
	}
}

func TestEveryKindIsWorded(t *testing.T) {
	for _, k := range Kinds() {
		if k.Owner == LoadState || k.Owner == Redundant {
			continue // the method words these, since it knows the loads
		}
		for _, key := range []string{k.Title, k.Plural} {
			for _, l := range []lang.Language{lang.English, lang.French} {
				if text := lang.M(key, "1").In(l); key != "" && (text == key || strings.Contains(text, "%")) {
					t.Errorf("%s in %s: %q", k.Name, l, text)
				}
			}
		}
	}
}
