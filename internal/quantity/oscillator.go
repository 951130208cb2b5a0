package quantity

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/units"
)

// OscillatorKeys lists the quantities of an oscillator, in the order of a correction. Each is a key
// of the [oscillator] table, and can be asked for wherever it follows from those that are given.
// A symbol is spelled as notation.Symbol spells a parameter that looks the same.
var OscillatorKeys = []*Kind{
	// The system.
	oscillatorKey("g", `g`, Acceleration, "m/s^2", Positive), // 9.81 m/s^2 unless given
	oscillatorKey("W", `W`, Force, "N", Positive),
	oscillatorKey("m", `m`, Mass, "kg", Positive),
	oscillatorKey("k", `k`, Stiffness, "N/m", Positive),
	oscillatorKey("sag", `\Delta_{st}`, Displacement, "m", Positive), // W/k
	oscillatorKey("omega_n", `\omega _{n}`, AngularFrequency, "rad/s", Positive),
	oscillatorKey("fn", `f_{n}`, Frequency, "Hz", Positive),
	oscillatorKey("Tn", `T_{n}`, Time, "s", Positive),
	oscillatorKey("c_cr", `c_{cr}`, Damping, "N*s/m", Positive),
	oscillatorKey("c", `c`, Damping, "N*s/m", NotNegative),
	oscillatorKey("xi", `\xi `, Other, "", NotNegative), // 0 if nothing given speaks of damping
	oscillatorKey("omega_d", `\omega _{d}`, AngularFrequency, "rad/s", Positive),
	oscillatorKey("fd", `f_{d}`, Frequency, "Hz", Positive),
	oscillatorKey("Td", `T_{d}`, Time, "s", Positive),

	// Free vibration.
	oscillatorKey("u0", `u_{0}`, Displacement, "m", AnySign),                 // 0 if only v0 is given
	oscillatorKey("v0", `v_{0}`, Velocity, "m/s", AnySign),                   // 0 if only u0 is given
	oscillatorKey("C", `C`, Displacement, "m", Positive).defined("envelope"), // u = C exp(-xi omega_n t) cos(omega_d t - theta)
	oscillatorKey("theta", `\theta `, Rotation, "rad", AnySign).defined("envelope"),
	oscillatorKey("t1", `t_{1}`, Time, "s", NotNegative).defined("peaks"),      // when u1 is reached
	oscillatorKey("u1", `u_{1}`, Displacement, "m", Positive).defined("peaks"), // the first positive peak
	oscillatorKey("u2", `u_{2}`, Displacement, "m", Positive).defined("peaks"),
	oscillatorKey("cycles", `n`, Other, "", Positive),          // from u1 to u2; 1 unless given or implied
	oscillatorKey("duration", `\Delta t`, Time, "s", Positive), // from u1 to u2
	oscillatorKey("delta", `\delta `, Other, "", NotNegative).defined("delta"),
	oscillatorKey("s1", `s_{1}`, Other, "1/s", AnySign), // the roots of an overdamped system
	oscillatorKey("s2", `s_{2}`, Other, "1/s", AnySign),
	oscillatorKey("t", `t`, Time, "s", NotNegative),
	oscillatorKey("u_t", `u(t)`, Displacement, "m", AnySign).defined("motion"),
	oscillatorKey("v_t", `\dot{u}(t)`, Velocity, "m/s", AnySign).defined("motion"),

	// Steady response to a force p0 sin(omega t), or to a base motion ug0 sin(omega t).
	oscillatorKey("p0", `p_{0}`, Force, "N", Positive),
	oscillatorKey("ug0", `u_{g0}`, Displacement, "m", Positive),
	oscillatorKey("ag0", `\ddot{u}_{g0}`, Acceleration, "m/s^2", Positive),
	oscillatorKey("ag_ratio", `\alpha_{g}`, Other, "", Positive), // ag0/g
	oscillatorKey("omega", `\omega `, AngularFrequency, "rad/s", Positive),
	oscillatorKey("f", `f`, Frequency, "Hz", Positive),
	oscillatorKey("T", `T`, Time, "s", Positive),
	oscillatorKey("beta", `\beta `, Other, "", Positive).defined("beta"),
	oscillatorKey("beta_low", `\beta _{1}`, Other, "", Positive), // where two frequencies give the response that is given
	oscillatorKey("beta_high", `\beta _{2}`, Other, "", Positive),
	oscillatorKey("u_st", `u_{st}`, Displacement, "m", Positive).defined("u_st"),
	oscillatorKey("Rd", `R_{d}`, Other, "", Positive).defined("Rd"),
	oscillatorKey("phi", `\varphi`, Angle, "rad", NotNegative).defined("phi"),
	oscillatorKey("u_ratio", `R_{r}`, Other, "", Positive).defined("u_max"),          // u_max/ug0
	oscillatorKey("u_max", `u_{\max}`, Displacement, "m", Positive).defined("u_max"), // relative to the base
	oscillatorKey("TR", `T_{R}`, Other, "", Positive).defined("TR"),
	oscillatorKey("fT", `F_{T}`, Force, "N", Positive).defined("fT"), // through spring and damper together
	oscillatorKey("u_total", `u_{tot}`, Displacement, "m", Positive).defined("total"),
	oscillatorKey("a_total", `\ddot{u}_{tot}`, Acceleration, "m/s^2", Positive).defined("total"),
	oscillatorKey("Vb", `V_{b}`, Force, "N", Positive).defined("Vb"),      // k u_max
	oscillatorKey("Vb_ratio", `C_{b}`, Other, "", Positive).defined("Vb"), // Vb/W

	// Resonance: the peak of u_max over all frequencies, at a constant p0 or ug0.
	oscillatorKey("beta_r", `\beta _{r}`, Other, "", NotNegative).defined("resonance"),
	oscillatorKey("omega_r", `\omega _{r}`, AngularFrequency, "rad/s", NotNegative).defined("resonance"),
	oscillatorKey("Rd_max", `R_{d,\max}`, Other, "", Positive),
	oscillatorKey("u_ratio_max", `R_{r,\max}`, Other, "", Positive),
	oscillatorKey("u_res", `u_{res}`, Displacement, "m", Positive).defined("resonance"),
}

func oscillatorKey(name string, symbol lang.Math, measure Measure, unit string, values Range) *Kind {
	key := Kind{Name: name, Owner: Oscillator, Measure: measure, Symbol: symbol, Title: "oscillator.name_" + name, Unit: unit, Range: values}
	if unit == "1/s" {
		key.Dim = units.Time.Pow(-1)
	}
	return declare(key)
}

// defined gives a key its entry of definition.toml.
func (k *Kind) defined(entry string) *Kind {
	k.Definition = "definition." + entry
	return k
}

// OscillatorKey returns the quantity of an oscillator that has that name, or else Unlisted.
func OscillatorKey(name string) (key *Kind, ok bool) {
	for _, key := range OscillatorKeys {
		if key.Name == name {
			return key, true
		}
	}
	return Unlisted, false
}
