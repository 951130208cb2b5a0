package crosscheck

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// inputs are the arguments of a dependence.
type inputs [5]float64

// dependence gives an effect from its causes. No formula is ever solved by hand: a cause
// that is sought is found as a root.
type dependence struct {
	effect string
	causes []string
	sought []string // the causes in which it is monotonic, or in beta rises and falls
	of     func(x inputs) float64
}

// from builds a dependence. A cause marked with ! is never sought.
func from(effect, causes string, of func(x inputs) float64) dependence {
	d := dependence{effect: effect, of: of}
	for cause := range strings.FieldsSeq(causes) {
		name, fixed := strings.CutSuffix(cause, "!")
		d.causes = append(d.causes, name)
		if !fixed {
			d.sought = append(d.sought, name)
		}
	}
	return d
}

func product(x inputs) float64     { return x[0] * x[1] }
func quotient(x inputs) float64    { return x[0] / x[1] }
func timesSquare(x inputs) float64 { return x[0] * x[1] * x[1] }
func circular(x inputs) float64    { return 2 * math.Pi * x[0] }
func period(x inputs) float64      { return 1 / x[0] }

var freeDependences = []dependence{
	from("W", "m g", product),
	from("W", "k sag", product),
	from("k", "m omega_n", timesSquare),
	from("g", "sag omega_n", timesSquare),
	from("omega_n", "fn", circular),
	from("Tn", "fn", period),
	from("omega_d", "fd", circular),
	from("Td", "fd", period),
	from("c_cr", "m omega_n", func(x inputs) float64 { return 2 * product(x) }),
	from("c_cr", "k omega_n", func(x inputs) float64 { return 2 * quotient(x) }),
	from("k", "c_cr m", func(x inputs) float64 { return x[0] * x[0] / (4 * x[1]) }),
	from("c", "xi c_cr", product),
	from("omega_d", "omega_n xi", func(x inputs) float64 { return x[0] * math.Abs(imag(pole(x[1]))) }),
	from("s1", "omega_n! xi!", func(x inputs) float64 { return only(x[1] > 1, x[0]*real(pole(x[1]))) }),
	from("s2", "omega_n! xi!", func(x inputs) float64 { return only(x[1] > 1, x[0]/real(pole(x[1]))) }),
	from("omega_n", "s1! s2!", func(x inputs) float64 { return math.Sqrt(product(x)) }),
	from("xi", "s1! s2!", func(x inputs) float64 { return -(x[0] + x[1]) / (2 * math.Sqrt(product(x))) }),
	from("delta", "xi", func(x inputs) float64 { s := pole(x[0]); return 2 * math.Pi * math.Abs(real(s)/imag(s)) }),
	from("u2", "u1 delta cycles", func(x inputs) float64 { return x[0] * math.Exp(-x[1]*x[2]) }),
	from("duration", "cycles Td", product),
	from("u1", "u0! v0!", func(x inputs) float64 { return only(x[1] == 0, x[0]) }),
	from("C", "xi! omega_n! u0! v0!", func(x inputs) float64 { return cmplx.Abs(phasor(x[0], x[1], x[2], x[3])) }),
	from("theta", "xi! omega_n! u0! v0!", func(x inputs) float64 {
		a := phasor(x[0], x[1], x[2], x[3])
		return math.Atan2(0-imag(a), real(a))
	}),
	from("t1", "xi! omega_n u0! v0!", func(x inputs) float64 { t, _ := firstPeak(x[0], x[1], x[2], x[3]); return t }),
	from("u1", "xi! omega_n u0! v0", func(x inputs) float64 { _, u := firstPeak(x[0], x[1], x[2], x[3]); return u }),
	from("u1", "C! xi! omega_n! t1!", func(x inputs) float64 {
		s := vibrating(x[1])
		return x[0] * imag(s) * math.Exp(real(s)*x[2]*x[3])
	}),
	from("t1", "Td u0! v0!", func(x inputs) float64 { return only(x[2] == 0 && x[1] < 0, x[0]/2) }),
	from("t1", "u0! v0! xi!", func(x inputs) float64 { return only(x[1] == 0 && x[0] > 0 && x[2] < 1, 0) }),
	from("theta", "u0! v0! xi!", func(x inputs) float64 { return only(x[0] == 0 && x[2] < 1, math.Atan2(x[1], 0)) }),
	from("u_t", "xi! omega_n! u0! v0! t!", func(x inputs) float64 { u, _ := integrate(x[0], x[1], x[2], x[3], x[4]); return u }),
	from("v_t", "xi! omega_n! u0! v0! t!", func(x inputs) float64 { _, v := integrate(x[0], x[1], x[2], x[3], x[4]); return v }),
}

// steadyDependences are those of a harmonic excitation whose force grows as beta to a power.
func steadyDependences(power int) []dependence {
	return []dependence{
		from("omega", "f", circular),
		from("T", "f", period),
		from("omega", "beta omega_n", product),
		from("Rd", "beta xi", func(x inputs) float64 { return gain(x[0], x[1], 0) }),
		from("phi", "beta xi", func(x inputs) float64 { return cmplx.Phase(impedance(x[0], x[1])) }),
		from("TR", "beta xi", func(x inputs) float64 { return cmplx.Abs(complex(1, 2*x[0]*x[1]) / impedance(x[0], x[1])) }),
		from("TR", "beta xi! Rd!", func(x inputs) float64 { return x[2] * cmplx.Abs(complex(1, 2*x[0]*x[1])) }),
		from("u_max", "u_st Rd", product),
		from("Vb", "k u_max", product),
		from("Vb", "Vb_ratio W", product),
		from("beta_r", "xi", func(x inputs) float64 { return resonance(x[0], power) }),
		from("omega_r", "beta_r omega_n", product),
		from("Rd_max", "xi", func(x inputs) float64 { return gain(resonance(x[0], 0), x[0], 0) }),
	}
}

var forceDependences = slices.Concat(freeDependences, steadyDependences(0), []dependence{
	from("p0", "k u_st", product),
	from("fT", "p0 TR", product),
	from("Vb", "p0 Rd", product),
	from("u_res", "u_st Rd_max", product),
})

var baseDependences = slices.Concat(freeDependences, steadyDependences(2), []dependence{
	from("ag0", "ug0 omega", timesSquare),
	from("ag0", "ag_ratio g", product),
	from("ag0", "u_st omega_n", timesSquare),
	from("u_ratio", "beta xi", func(x inputs) float64 { return gain(x[0], x[1], 2) }),
	from("u_ratio", "Rd beta", timesSquare),
	from("TR", "beta xi! u_ratio!", func(x inputs) float64 { return x[2] * cmplx.Abs(complex(1, 2*x[0]*x[1])) / (x[0] * x[0]) }),
	from("u_max", "ug0 u_ratio", product),
	from("u_total", "ug0 TR", product),
	from("a_total", "ag0 TR", product),
	from("a_total", "u_total omega", timesSquare),
	from("fT", "m a_total", product),
	from("Vb_ratio", "ag_ratio Rd", product),
	from("u_ratio_max", "xi", func(x inputs) float64 { return gain(resonance(x[0], 2), x[0], 2) }),
	from("u_res", "ug0 u_ratio_max", product),
})

// oscillator holds the quantities that follow from a model's givens. It does not judge the
// givens: what they make impossible is simply absent.
type oscillator map[string]float64

func dependencesOf(m *model.Model) []dependence {
	if m.BaseDriven() {
		return baseDependences
	}
	return forceDependences
}

func solveOscillator(m *model.Model) oscillator {
	o := make(oscillator, len(quantity.OscillatorKeys))
	o["g"] = m.Eval(m.Gravity())
	for _, given := range m.Givens {
		o[given.Name] = m.Eval(given.Expr)
	}
	pending := slices.Clone(dependencesOf(m))
	// Roots are sought only when no effect is left to work out, and assumptions come last.
	for seek := false; ; {
		known := len(o)
		pending = slices.DeleteFunc(pending, func(d dependence) bool { return o.apply(d, seek) })
		switch {
		case len(o) > known:
			seek = false
		case !seek:
			seek = true
		case !o.assume(m):
			o.dropVanishingPeak()
			return o
		}
	}
}

// dropVanishingPeak withholds the place of a peak that is just flattening out, which the
// last digits of xi would decide.
func (o oscillator) dropVanishingPeak() {
	if math.Abs(2*o["xi"]*o["xi"]-1) < 1e-6 {
		delete(o, "beta_r")
		delete(o, "omega_r")
	}
}

func (o oscillator) has(name string) bool {
	_, known := o[name]
	return known
}

// assume makes the first of the usual assumptions that is still open.
func (o oscillator) assume(m *model.Model) bool {
	switch {
	case !o.has("xi") && !m.Damped():
		o["xi"] = 0
	case !o.has("u0") && o["v0"] != 0:
		o["u0"] = 0
	case !o.has("v0") && o["u0"] != 0:
		o["v0"] = 0
	case !o.has("cycles") && (o.has("u1") || o.has("u2")):
		o["cycles"] = 1
	default:
		return false
	}
	return true
}

// apply finds the one quantity of a dependence that is unknown. It reports whether the
// dependence has nothing more to give.
func (o oscillator) apply(d dependence, seek bool) (spent bool) {
	var x inputs
	unknown := absent
	for i, cause := range d.causes {
		value, known := o[cause]
		if !known && unknown != absent {
			return false
		}
		if !known {
			unknown = i
		}
		x[i] = value
	}
	effect, known := o[d.effect]
	switch {
	case unknown == absent && !known:
		o.set(d.effect, d.of(x))
	case unknown == absent:
	case !known || !seek || !slices.Contains(d.sought, d.causes[unknown]):
		return false
	default:
		o.seek(d.causes[unknown], effect, func(value float64) float64 {
			x[unknown] = value
			return d.of(x)
		})
	}
	return true
}

// seek finds the value of a cause that has the given effect.
func (o oscillator) seek(cause string, effect float64, f func(float64) float64) {
	const least, most = 1e-30, 1e30
	switch {
	case cause == "beta":
		o.seekBeta(effect, f)
	case (cause == "xi" || cause == "delta") && math.Abs(f(0)-effect) <= 1e-15*effect && f(0.5) != f(0):
		o[cause] = 0
	default:
		o.set(cause, crossing(f, effect, least, most))
	}
}

// seekBeta looks on each side of the peak, and settles beta only if one side has a root.
func (o oscillator) seekBeta(effect float64, f func(float64) float64) {
	top := summit(f, 1e-3, 1e3)
	low, high := crossing(f, effect, slowest, top), crossing(f, effect, top, fastest)
	switch {
	case math.IsNaN(low):
		o.set("beta", high)
	case math.IsNaN(high):
		o.set("beta", low)
	case !o.has("beta_low"):
		o["beta_low"], o["beta_high"] = low, high
	}
}

func (o oscillator) set(name string, value float64) {
	if key, _ := quantity.OscillatorKey(name); key.Range.Holds(value) && !math.IsInf(value, 0) {
		o[name] = value
	}
}

func (o oscillator) get(name string) []float64 {
	if !o.has(name) {
		return nil
	}
	return scalar(o[name])
}

// expect returns a key's value or, where this solver withholds it because a root is too flat to
// place, tests the claim: put into each dependence that has it, it must give the right effect.
func (o oscillator) expect(name string, c *Checker) Value {
	if o.has(name) {
		return number(o[name], 0)
	}
	valueOf := func(key string) float64 {
		if x, known := o[key]; known {
			return x
		}
		if key == "beta" && (name == "beta_low" || name == "beta_high") {
			key = name
		}
		return c.claim(key)
	}
	role := name
	if name == "beta_low" || name == "beta_high" {
		role = "beta"
	}
	var verdict Value
	for _, d := range dependencesOf(c.model) {
		if d.effect != role && !slices.Contains(d.causes, role) {
			continue
		}
		var x inputs
		complete := true
		for i, cause := range d.causes {
			x[i] = valueOf(cause)
			complete = complete && !math.IsNaN(x[i])
		}
		effect := valueOf(d.effect)
		if !complete || math.IsNaN(effect) {
			continue
		}
		right, slack := d.of(x), 1e-7*math.Abs(effect)+1e-15
		if d.effect == "beta_r" { // a vanishing peak is near 0 or near infinity
			right, effect, slack = min(right, 1/right), min(effect, 1/effect), 1e-7
		}
		if math.Abs(right-effect) > slack {
			return number(math.NaN(), 0)
		}
		if !math.IsNaN(right) {
			verdict = number(c.claim(name), 0)
		}
	}
	return verdict
}

func (o oscillator) names() []string    { return slices.Sorted(maps.Keys(o)) }
func (o oscillator) condition() float64 { return 1 }
