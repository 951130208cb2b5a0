package steps

import (
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/units"
)

// standard holds the quantities that several methods yield. In a symbol, # is the id.
var standard = map[string]struct {
	symbol string
	kind   Kind
}{
	"ux": {`u_{#}`, Displacement}, "uy": {`v_{#}`, Displacement}, "ut": {`u'_{#}`, Displacement},
	"rz": {`\phi_{#}`, Rotation},
	"Rx": {`R_{#x}`, Force}, "Ry": {`R_{#y}`, Force}, "Rn": {`R_{#n}`, Force}, "Mz": {`M_{#}`, Moment},
	"N": {`N_{#}`, Force}, "sigma": {`\sigma_{#}`, Stress}, "fe": {`\{f_{#}\}`, Force},
	"L": {`L_{#}`, Length}, "theta": {`\theta_{#}`, Angle}, "c": {`c_{#}`, Other}, "s": {`s_{#}`, Other},
	"ke": {`[k_{#}]`, Stiffness}, "K": {`[K]`, Stiffness}, "Kr": {`[K_r]`, Stiffness},
	"F": {`\{F\}`, Force}, "Fr": {`\{F_r\}`, Force}, "feq": {`\{F_{#}^{\mathrm{eq}}\}`, Force},
	"ndof": {`n_{\mathrm{tot}}`, Count}, "nfree": {`n_{r}`, Count}, "degree": {`h`, Count},
	"U":     {`U`, Energy},
	"shape": {`[N]_{#}`, Other}, "B": {`[B]_{#}`, Other},
	"Mmax": {`M_{\max #}`, Moment}, "Mmin": {`M_{\min #}`, Moment}, "xMmax": {`x_{\max #}`, Length},
	"Vmax": {`|V|_{\max #}`, Force}, "Nmax": {`|N|_{\max}`, Force},
}

// Named returns a quantity of the standard vocabulary, such as "N.3" or "U", with its
// symbol, title and kind but no formula yet. Other names give a plain number.
func Named(name string) Quantity {
	prefix, id, indexed := strings.Cut(name, ".")
	entry, ok := standard[prefix]
	if !ok {
		return Quantity{Name: name, Symbol: notation.Symbol(name)}
	}
	q := Quantity{Name: name, Kind: entry.kind, Title: lang.M("quantity."+prefix, id)}
	mark := string(notation.ID(id))
	switch {
	case indexed && strings.Contains(entry.symbol, " #"):
		mark = `,\,` + mark
	case prefix == "Mmax":
		entry.symbol, q.Title = `|M|_{\max}`, lang.M("quantity.Mmax_all")
	case prefix == "Vmax":
		q.Title = lang.M("quantity.Vmax_all")
	}
	q.Symbol = lang.Math(strings.Replace(entry.symbol, "#", mark, 1))
	return q
}

// DimOf returns the dimension of a scalar of the standard vocabulary.
func DimOf(name string) (units.Dim, bool) {
	prefix, _, _ := strings.Cut(name, ".")
	entry, ok := standard[prefix]
	return kinds[entry.kind].dim, ok
}
