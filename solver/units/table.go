package units

import (
	"math/big"
	"strings"
	"sync"
)

// gravity is standard gravity, which defines the kilogram-force.
const gravity = "9.80665"

var (
	temperature = Dim{Temperature: 1}
	frequency   = Time.Pow(-1)
)

// A definition gives a unit's size in SI, the prefixes that it takes and its other spellings.
type definition struct {
	name, size        string
	dim               Dim
	prefixes, aliases string
}

var definitions = []definition{
	{"m", "1", Length, "n u m c d k", "ml metre metres meter meters mètre mètres"},
	{"in", "0.0254", Length, "", "inch inches"},
	{"ft", "0.3048", Length, "", "foot feet"},
	{"yd", "0.9144", Length, "", "yard yards"},
	{"N", "1", Force, "n u m da k M G", "newton newtons"},
	{"kgf", gravity, Force, "", "kp kgp"},
	{"tf", gravity + "e3", Force, "", "Tf tonf"},
	{"lbf", "4.4482216152605", Force, "", ""},
	{"kip", "4448.2216152605", Force, "", "k kips"},
	{"plf", "44482216152605/3048000000000", Stiffness, "", ""},
	{"klf", "44482216152605/3048000000", Stiffness, "", ""},
	{"psf", "44482216152605/929030400000", Stress, "", ""},
	{"ksf", "44482216152605/929030400", Stress, "", ""},
	{"pcf", "44482216152605/283168465920", Stress.Div(Length), "", ""},
	{"kcf", "44482216152605000/283168465920", Stress.Div(Length), "", ""},
	{"Pa", "1", Stress, "h k M G", "pascal pascals"},
	{"bar", "1e5", Stress, "h", "bars"},
	{"psi", "44482216152605/6451600000", Stress, "", ""},
	{"ksi", "44482216152605/6451600", Stress, "", ""},
	{"J", "1", Moment, "n u m k M", "joule joules"},
	{"W", "1", Moment.Div(Time), "k", "watt watts"},
	{"g", "0.001", Mass, "k M", "gram grams gramme grammes"},
	{"t", "1000", Mass, "", "tonne tonnes"},
	{"lb", "0.45359237", Mass, "", "lbs lbm pound pounds"},
	{"slug", "44482216152605/3048000000000", Mass, "", "slugs"},
	{"s", "1", Time, "u m", "sec second seconds seconde secondes"},
	{"min", "60", Time, "", "minute minutes"},
	{"Hz", "1", frequency, "k", "hertz"},
	{"rpm", "1/30", frequency, "", ""},
	{"K", "1", temperature, "", "kelvin kelvins"},
	{"degC", "1", temperature, "", "°C ℃ celsius"},
	{"degF", "5/9", temperature, "", "°F ℉"},
	{"rad", "1", Dim{}, "u m", "rd rads radian radians"},
	{"deg", "1/180", Dim{}, "", "° º ˚ degs degree degrees degré degrés degre degres"},
	{"gon", "1/200", Dim{}, "", "grade grades"},
	{"rev", "2", Dim{}, "", "tr tour tours"},
	{"%", "0.01", Dim{}, "", ""},
}

var prefixes = map[string]struct{ size, words string }{
	"n": {"1e-9", "nano"}, "u": {"1e-6", "micro"}, "m": {"1e-3", "milli"}, "c": {"1e-2", "centi"},
	"d": {"1e-1", "deci déci"}, "da": {"1e1", "deca déca"}, "h": {"1e2", "hecto"},
	"k": {"1e3", "kilo"}, "M": {"1e6", "mega méga"}, "G": {"1e9", "giga"},
}

// named maps every spelling of a simple unit to it.
var named = sync.OnceValue(func() map[string]Unit {
	all := map[string]Unit{}
	for _, d := range definitions {
		u := Unit{Name: d.name, Dim: d.dim, Factor: exactly(d.size), Angle: d.dim == Dim{} && d.name != "%"}
		if d.name == "deg" || d.name == "gon" || d.name == "rev" || d.name == "rpm" {
			u.PiPower = 1
		}
		aliases := strings.Fields(d.aliases)
		for _, spelling := range append(aliases, d.name) {
			all[spelling] = u
		}
		for _, p := range strings.Fields(d.prefixes) {
			scaled := u
			scaled.Name, scaled.Factor = p+d.name, new(big.Rat).Mul(u.Factor, exactly(prefixes[p].size))
			all[scaled.Name] = scaled
			if p == "u" {
				all["µ"+d.name], all["μ"+d.name] = scaled, scaled
			}
			for _, word := range strings.Fields(prefixes[p].words) {
				for _, alias := range aliases {
					all[word+alias] = scaled
				}
			}
		}
	}
	all["micron"], all["microns"] = all["um"], all["um"]
	// Wrong capitals that are common and can mean nothing else.
	for _, pair := range strings.Fields("KN:kN kn:kN Kn:kN dan:daN DaN:daN DAN:daN Mpa:MPa mpa:MPa MPA:MPa " +
		"Gpa:GPa gpa:GPa GPA:GPa KPa:kPa Kpa:kPa kpa:kPa KPA:kPa Kg:kg KG:kg Kgf:kgf KJ:kJ kj:kJ hz:Hz HZ:Hz " +
		"Kip:kip Kips:kip KIP:kip KIPS:kip Ksi:ksi KSI:ksi PSI:psi PSF:psf KSF:ksf PLF:plf KLF:klf") {
		wrong, right, _ := strings.Cut(pair, ":")
		all[wrong] = all[right]
	}
	return all
})

func exactly(number string) *big.Rat {
	r, _ := new(big.Rat).SetString(number)
	return r
}

// siNames are the SI units that engineers do not write in base units.
var siNames = map[Dim]string{
	Force:                     "N",
	Moment:                    "N*m",
	Stiffness:                 "N/m",
	Stress:                    "Pa",
	Stress.Div(Length):        "N/m^3",
	Stiffness.Mul(Time):       "N*s/m",
	Force.Mul(Time):           "N*s",
	Moment.Mul(Time):          "N*m*s",
	Moment.Div(Time):          "W",
	Stiffness.Pow(-1):         "m/N",
	Moment.Mul(Length):        "N*m^2",
	Moment.Mul(Length.Pow(2)): "N*m^3",
	Force.Pow(-1):             "1/N",
	Force.Pow(2).Mul(Length):  "N^2*m",
}
