package trusstest

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/solver/engine"
)

// criterion is the edit that gives a model an allowable stress of 160 MPa.
func criterion(load string) []string {
	table := "[strength]\nyield = \"240 MPa\"\nsafety = 1.5\n"
	if load != "" {
		table += "load = \"" + load + "\"\n"
	}
	return []string{"[expect]", table + "[expect]"}
}

func TestStrength(t *testing.T) {
	for _, c := range []struct {
		name, model, load string
		edits             []string
		critical          []string
		want              map[string]string
	}{
		{"one section", "truss-nine-bar", "F", nil, []string{"1"}, map[string]string{
			"sigma_max": "2*sqrt(2)*F/(3*A)", "sigma_allow": "160e6", "utilisation": "2*sqrt(2)*F/(3*A*160e6)",
			"A_min": "2*sqrt(2)*F/(3*160e6)", "A_min.4": "2*F/(3*160e6)", "load_max": "3*A*160e6/(2*sqrt(2))",
		}},
		{"a thicker bar", "truss-nine-bar", "F", []string{"1 = [1, 2]", `1 = { nodes = [1, 2], A = "2*A" }`}, []string{"2", "3", "4"}, map[string]string{
			"A_min": "2*F/(3*160e6)", "load_max": "1.5*A*160e6",
		}},
		{"indeterminate", "truss-fan-five", "P", nil, []string{"3"}, map[string]string{"A_min": "P/(3*160e6)", "load_max": "3*A*160e6"}},
		{"a load that stays", "energy-cantilever", "P", []string{"[[loads]]", "[[loads]]\nnode = \"B\"\nfy = \"-10 kN\"\n[[loads]]"}, []string{"6"}, map[string]string{
			"load_max": "(A*160e6-10e3)/2",
		}},
		{"own weight", "bar-self-weight", "gamma", []string{"nodes = [1, 2]", "nodes = [2, 1]", "[[loads]]", "[[loads]]\nnode = 2\nfx = \"50 kN\"\n[[loads]]"}, []string{"1"}, map[string]string{
			"sigma_max": "50e3/A+gamma*L", "A_min": "50e3/(160e6-gamma*L)", "load_max": "(160e6-50e3/A)/L",
		}},
		{"greatest inside the bar", "bar-self-weight", "gamma", []string{`"gamma*A"`, `["-gamma*A", "gamma*A"]`}, []string{"1"}, map[string]string{
			"sigma_max": "gamma*L/4",
		}},
	} {
		m := open(t, c.model, append(c.edits, criterion(c.load)...)...)
		for _, method := range engine.Methods(m) {
			t.Run(c.name+"/"+method, func(t *testing.T) {
				asked := []string{"critical"}
				for name := range c.want {
					asked = append(asked, name)
				}
				v := run(t, m, method, asked...)
				if got := v.Chosen(v.Graph.Get("critical")); !slices.Equal(got, c.critical) {
					t.Errorf("the most stressed bars are %v, want %v", got, c.critical)
				}
				for name, want := range c.want {
					expect(t, v, name, want)
				}
				if method != "stiffness" {
					checkWording(t, v)
				}
			})
		}
	}
}

func TestStrengthRefusals(t *testing.T) {
	heavy := []string{"[[loads]]", "[[loads]]\nnode = \"B\"\nfy = \"-100 kN\"\n[[loads]]"}
	for _, c := range []struct {
		model, asked, reason string
		edits                []string
	}{
		{"truss-nine-bar", "sigma_max", "needs a [strength] table", nil},
		{"truss-nine-bar", "load_max", "needs the name of a parameter", criterion("")},
		{"truss-nine-bar", "load_max", "no stress depends on E", criterion("E")},
		{"springs-chain", "critical", "this model has none", criterion("")},
		{"truss-bars-and-spring", "A_min", "shared out differently", criterion("")},
		{"energy-cantilever", "load_max", "no value of P", append(heavy, criterion("P")...)},
	} {
		if _, err := engine.Run(open(t, c.model, c.edits...), "", []string{c.asked}); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s of %s: got %v, want %q", c.asked, c.model, err, c.reason)
		}
	}
}
