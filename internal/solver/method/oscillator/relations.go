package oscillator

// relation gives one quantity from others, under the names of quantity.OscillatorKeys.
type relation struct {
	is   string // "name = formula"
	when string // comparisons and drives ("force", "base") that must hold, with commas between
	// turns lists the symbols that it is also solved for. Each stands once in the formula.
	turns string
	// inverse marks what is only another relation solved by hand, and so needs no checking.
	inverse bool
	say     string // the catalogue entry that introduces it
	slips   []slip
}

// slip is the formula that a known mistake puts in place of a relation's.
type slip struct{ mistake, formula string }

// The parts that several formulas share.
const (
	decay     = "exp(-xi*omega_n*t)"
	launch    = "(v0+xi*omega_n*u0)"
	detuning  = "sqrt((1-beta^2)^2+(2*xi*beta)^2)"
	peak      = "1/(2*xi*sqrt(1-xi^2))"
	peaked    = "xi > 0, 2*xi^2 < 1"
	flat      = "2*xi^2 >= 1"
	fromRest  = "u0 = 0, v0 > 0, xi < 1"
	rdCentre  = "1-2*xi^2"
	rdSpread  = "sqrt((1-2*xi^2)^2-1+1/Rd^2)"
	relSpread = "sqrt((1-2*xi^2)^2-1+1/u_ratio^2)"
	trCentre  = "1-2*xi^2*(1-1/TR^2)"
	trSpread  = "sqrt((" + trCentre + ")^2-1+1/TR^2)"
)

// relations are tried in this order, among those that need equally many steps.
var relations = []relation{
	// The system.
	{is: "W = m*g", turns: "m", slips: []slip{{"weight-mass", "m"}}},
	{is: "omega_n = sqrt(k/m)", turns: "k m", slips: []slip{
		{"hertz/natural", "sqrt(k/m)/(2*pi)"}, {"inverted/natural", "sqrt(m/k)"}, {"square-root", "k/m"}}},
	{is: "sag = W/k", turns: "W k"},
	{is: "omega_n = sqrt(g/sag)", turns: "sag", slips: []slip{{"hertz/natural", "sqrt(g/sag)/(2*pi)"}}},
	{is: "fn = omega_n/(2*pi)", turns: "omega_n", slips: []slip{{"hertz/fn", "omega_n"}}},
	{is: "Tn = 2*pi/omega_n", turns: "omega_n", slips: []slip{{"hertz/Tn", "1/omega_n"}}},
	{is: "Tn = 1/fn", turns: "fn"},
	{is: "c_cr = 2*m*omega_n", turns: "m omega_n", slips: []slip{{"critical-two", "m*omega_n"}}},
	{is: "c_cr = 2*sqrt(k*m)", turns: "k m", slips: []slip{{"critical-two", "sqrt(k*m)"}}},
	{is: "c_cr = 2*k/omega_n", turns: "k omega_n", slips: []slip{{"critical-two", "k/omega_n"}}},
	{is: "xi = c/c_cr", turns: "c c_cr"},
	{is: "omega_d = omega_n*sqrt(1-xi^2)", when: "xi < 1", turns: "omega_n xi", slips: []slip{{"damped-natural", "omega_n"}}},
	{is: "fd = omega_d/(2*pi)", turns: "omega_d", slips: []slip{{"hertz/fd", "omega_d"}}},
	{is: "Td = 2*pi/omega_d", turns: "omega_d", slips: []slip{{"hertz/Td", "1/omega_d"}}},
	{is: "Td = 1/fd", turns: "fd"},

	// The decay of the peaks.
	{is: "delta = ln(u1/u2)/cycles", turns: "u1 u2 cycles", say: "decrement", slips: []slip{
		{"decimal-log", "ln(u1/u2)/(ln(10)*cycles)"}, {"cycles", "ln(u1/u2)"}}},
	{is: "xi = delta/sqrt(4*pi^2+delta^2)", say: "decrement_ratio", slips: []slip{{"light-damping", "delta/(2*pi)"}}},
	{is: "delta = 2*pi*xi/sqrt(1-xi^2)", when: "xi < 1", inverse: true, slips: []slip{{"light-damping", "2*pi*xi"}}},
	{is: "duration = cycles*Td", turns: "cycles Td", slips: []slip{{"cycles", "Td"}}},

	// Free vibration.
	{is: "C = sqrt(u0^2+(" + launch + "/omega_d)^2)", when: "u0^2+v0^2 > 0", say: "free", slips: []slip{{"no-damping/initial", "sqrt(u0^2+(v0/omega_d)^2)"}}},
	{is: "theta = atan(" + launch + "/(omega_d*u0))", when: "u0 > 0", slips: []slip{{"no-damping/initial", "atan(v0/(omega_d*u0))"}}},
	{is: "theta = pi+atan(" + launch + "/(omega_d*u0))", when: "u0 < 0, " + launch + " >= 0", say: "quadrant",
		slips: []slip{{"quadrant", "atan(" + launch + "/(omega_d*u0))"}}},
	{is: "theta = atan(" + launch + "/(omega_d*u0))-pi", when: "u0 < 0, " + launch + " < 0", say: "quadrant",
		slips: []slip{{"quadrant", "atan(" + launch + "/(omega_d*u0))"}}},
	{is: "theta = pi/2", when: fromRest, say: "sine"},
	{is: "theta = -pi/2", when: "u0 = 0, v0 < 0, xi < 1", say: "sine"},
	{is: "t1 = acos(xi)/omega_d", when: fromRest, turns: "omega_d", say: "first_peak_time", slips: []slip{{"quarter-period", "pi/(2*omega_d)"}}},
	{is: "t1 = 0", when: "v0 = 0, u0 > 0, xi < 1", say: "released"},
	{is: "t1 = pi/omega_d", when: "v0 = 0, u0 < 0", turns: "omega_d", say: "half_period"},
	{is: "t1 = (theta-asin(xi))/omega_d", when: "v0 != 0, theta > asin(xi)", say: "peak_time", slips: []slip{{"quarter-period", "theta/omega_d"}}},
	{is: "t1 = (2*pi+theta-asin(xi))/omega_d", when: "v0 != 0, theta < asin(xi)", say: "peak_time"},
	{is: "u1 = u0", when: "v0 = 0, u0 > 0", say: "released"},
	{is: "u1 = v0*exp(-xi*acos(xi)/sqrt(1-xi^2))/omega_n", when: fromRest, turns: "v0 omega_n", say: "first_peak", slips: []slip{
		{"no-damping/decay", "v0/omega_n"}, {"quarter-period", "v0*exp(-xi*pi/2)/(omega_n*sqrt(1-xi^2))"}}},
	{is: "u1 = C*sqrt(1-xi^2)*exp(-xi*omega_n*t1)", say: "peak", slips: []slip{{"no-damping/decay", "C"}}},
	{is: "u_t = " + decay + "*(u0*cos(omega_d*t)+" + launch + "/omega_d*sin(omega_d*t))", say: "underdamped", slips: []slip{
		{"no-damping/decay", "u0*cos(omega_d*t)+" + launch + "/omega_d*sin(omega_d*t)"},
		{"no-damping/initial", decay + "*(u0*cos(omega_d*t)+v0/omega_d*sin(omega_d*t))"},
		{"radians/mode", decay + "*(u0*cos(omega_d*t*pi/180)+" + launch + "/omega_d*sin(omega_d*t*pi/180))"}}},
	{is: "v_t = " + decay + "*(v0*cos(omega_d*t)-omega_n*(omega_n*u0+xi*v0)/omega_d*sin(omega_d*t))", say: "velocity", slips: []slip{
		{"radians/mode", decay + "*(v0*cos(omega_d*t*pi/180)-omega_n*(omega_n*u0+xi*v0)/omega_d*sin(omega_d*t*pi/180))"}}},
	{is: "u_t = (u0+(v0+omega_n*u0)*t)*exp(-omega_n*t)", when: "xi = 1", say: "critical"},
	{is: "v_t = (v0-omega_n*(v0+omega_n*u0)*t)*exp(-omega_n*t)", when: "xi = 1", say: "velocity"},
	{is: "s1 = -omega_n*(xi-sqrt(xi^2-1))", when: "xi > 1", say: "roots"},
	{is: "s2 = -omega_n*(xi+sqrt(xi^2-1))", when: "xi > 1"},
	{is: "omega_n = sqrt(s1*s2)"},
	{is: "xi = -(s1+s2)/(2*omega_n)"},
	{is: "u_t = ((v0-s2*u0)*exp(s1*t)-(v0-s1*u0)*exp(s2*t))/(s1-s2)", say: "overdamped"},
	{is: "v_t = (s1*(v0-s2*u0)*exp(s1*t)-s2*(v0-s1*u0)*exp(s2*t))/(s1-s2)", say: "velocity"},

	// The steady response.
	{is: "f = omega/(2*pi)", turns: "omega", slips: []slip{{"hertz/f", "omega"}}},
	{is: "T = 2*pi/omega", turns: "omega", slips: []slip{{"hertz/T", "1/omega"}}},
	{is: "T = 1/f", turns: "f"},
	{is: "beta = omega/omega_n", turns: "omega omega_n", slips: []slip{{"inverted/beta", "omega_n/omega"}}},
	{is: "Rd = 1/" + detuning, when: "xi^2+(1-beta)^2 > 0", turns: "xi", slips: []slip{
		{"no-damping", "1/abs(1-beta^2)"}, {"square-root/Rd", "1/((1-beta^2)^2+(2*xi*beta)^2)"}}},
	{is: "phi = atan(2*xi*beta/(1-beta^2))", when: "beta < 1"},
	{is: "phi = pi/2", when: "beta = 1, xi > 0", say: "quadrature"},
	{is: "phi = pi-atan(2*xi*beta/(beta^2-1))", when: "beta > 1", say: "lagging", slips: []slip{
		{"quadrant", "atan(2*xi*beta/(1-beta^2))"}, {"quadrant/positive", "atan(2*xi*beta/(beta^2-1))"}}},
	{is: "TR = Rd*sqrt(1+(2*xi*beta)^2)", turns: "Rd", slips: []slip{{"no-damping/transmitted", "Rd"}}},
	{is: "u_st = p0/k", when: "force", turns: "p0 k"},
	{is: "fT = TR*p0", when: "force", turns: "TR p0"},
	{is: "ag0 = omega^2*ug0", when: "base", turns: "ug0 omega"},
	{is: "ag_ratio = ag0/g", when: "base", turns: "ag0"},
	{is: "u_st = ag0/omega_n^2", when: "base", turns: "ag0 omega_n", say: "effective"},
	{is: "u_ratio = beta^2*Rd", when: "base", turns: "Rd beta", say: "relative", slips: []slip{{"relative-factor", "Rd"}}},
	{is: "u_max = u_ratio*ug0", when: "base", turns: "u_ratio ug0"},
	{is: "u_max = Rd*u_st", turns: "Rd u_st", slips: []slip{{"static", "u_st"}}},
	{is: "u_total = TR*ug0", when: "base", turns: "TR ug0"},
	{is: "a_total = TR*ag0", when: "base", turns: "TR ag0"},
	{is: "a_total = omega^2*u_total", when: "base", turns: "omega u_total"},
	{is: "fT = m*a_total", when: "base", turns: "m a_total"},
	{is: "Vb = k*u_max", turns: "k u_max", say: "shear", slips: []slip{{"inertia-shear", "beta^2*k*u_max"}}},
	{is: "Vb = Rd*p0", when: "force", turns: "Rd p0", slips: []slip{{"static", "p0"}}},
	{is: "Vb_ratio = Vb/W", turns: "Vb W"},
	{is: "Vb_ratio = Rd*ag_ratio", when: "base", turns: "Rd ag_ratio", say: "shear_ratio", slips: []slip{{"static", "ag_ratio"}, {"inertia-shear", "beta^2*Rd*ag_ratio"}}},

	// The damping or the frequency that gives a steady response.
	{is: "xi = (1-beta^2)*tan(phi)/(2*beta)", when: "beta != 1, cos(phi) != 0", inverse: true, say: "from_phase"},
	{is: "beta = sqrt(1+(xi*cos(phi)/sin(phi))^2)-xi*cos(phi)/sin(phi)", when: "xi > 0, sin(phi) > 0", inverse: true, say: "from_phase"},
	{is: "xi = sqrt((1-TR^2*(1-beta^2)^2)/(TR^2-1))/(2*beta)", when: "TR != 1", inverse: true, say: "from_TR"},
	{is: "beta = sqrt((TR/Rd)^2-1)/(2*xi)", when: "xi > 0", inverse: true, say: "from_TR_Rd"},
	{is: "beta = u_ratio*sqrt(2*xi^2+sqrt(4*xi^4+(TR/u_ratio)^2))/TR", inverse: true, say: "from_TR_u_ratio"},
	{is: "beta = sqrt(" + rdCentre + "+" + rdSpread + ")", when: "Rd < 1", inverse: true, say: "from_Rd"},
	{is: "beta = 1/sqrt(" + rdCentre + "+" + relSpread + ")", when: "u_ratio < 1", inverse: true, say: "from_u_ratio"},
	{is: "beta = sqrt(" + trCentre + "+" + trSpread + ")", when: "TR < 1", inverse: true, say: "from_TR"},
	{is: "beta = sqrt(2-4*xi^2)", when: "Rd = 1", inverse: true, say: "from_Rd"},
	{is: "beta = 1/sqrt(2-4*xi^2)", when: "u_ratio = 1", inverse: true, say: "from_u_ratio"},
	{is: "beta = sqrt(2)", when: "TR = 1", inverse: true, say: "from_TR"},

	// Resonance.
	{is: "beta_r = sqrt(1-2*xi^2)", when: "force, 2*xi^2 < 1", turns: "xi", say: "resonance_force", slips: []slip{{"damped-natural/resonance", "sqrt(1-xi^2)"}}},
	{is: "beta_r = 0", when: "force, " + flat, say: "flat_force"},
	{is: "beta_r = 1/sqrt(1-2*xi^2)", when: "base, 2*xi^2 < 1", turns: "xi", say: "resonance_base", slips: []slip{{"relative-factor/resonance", "sqrt(1-2*xi^2)"}}},
	{is: "omega_r = beta_r*omega_n", turns: "beta_r omega_n"},
	{is: "Rd_max = " + peak, when: peaked, say: "peak_force", slips: []slip{{"light-damping/peak", "1/(2*xi)"}}},
	{is: "Rd_max = 1", when: flat, say: "flat_force"},
	{is: "u_ratio_max = " + peak, when: "base, " + peaked, say: "peak_base", slips: []slip{{"light-damping/peak", "1/(2*xi)"}}},
	{is: "u_ratio_max = 1", when: "base, " + flat, say: "flat_base"},
	{is: "xi = sqrt((1-sqrt(1-1/Rd_max^2))/2)", inverse: true, say: "from_Rd_max", slips: []slip{{"light-damping/peak", "1/(2*Rd_max)"}}},
	{is: "xi = sqrt((1-sqrt(1-1/u_ratio_max^2))/2)", inverse: true, say: "from_u_ratio_max", slips: []slip{{"light-damping/peak", "1/(2*u_ratio_max)"}}},
	{is: "u_res = Rd_max*u_st", when: "force", turns: "Rd_max u_st"},
	{is: "u_res = u_ratio_max*ug0", when: "base", turns: "u_ratio_max ug0"},
}

// phases hold in every quadrant. They are never printed, and serve to mark a student whose own values
// put an angle in another quadrant than the key's.
var phases = []relation{
	{is: "phi = atan2(2*xi*beta, 1-beta^2)"},
	{is: "theta = atan2(" + launch + ", omega_d*u0)"},
}

// assumptions are made one at a time, when nothing more follows from the givens.
var assumptions = []relation{
	{is: "xi = 0", when: "undamped", say: "assume_xi"},
	{is: "u0 = 0", when: "v0 != 0", say: "assume_u0"},
	{is: "v0 = 0", when: "u0 != 0", say: "assume_v0"},
	{is: "cycles = 1", when: "u1 > 0", say: "assume_cycles"},
	{is: "cycles = 1", when: "u2 > 0", say: "assume_cycles"},
}

// bands give the two frequency ratios, one each side of the peak, of a response that
// settles no single one.
var bands = []relation{
	{is: "beta_low = sqrt(" + rdCentre + "-" + rdSpread + ")", when: "Rd > 1", say: "band_Rd"},
	{is: "beta_high = sqrt(" + rdCentre + "+" + rdSpread + ")", when: "Rd > 1"},
	{is: "beta_low = 1/sqrt(" + rdCentre + "+" + relSpread + ")", when: "u_ratio > 1", say: "band_u_ratio"},
	{is: "beta_high = 1/sqrt(" + rdCentre + "-" + relSpread + ")", when: "u_ratio > 1"},
	{is: "beta_low = sqrt(" + trCentre + "-" + trSpread + ")", when: "TR > 1", say: "band_TR"},
	{is: "beta_high = sqrt(" + trCentre + "+" + trSpread + ")", when: "TR > 1"},
}

// obstacle is a state of the system in which some quantities do not exist.
type obstacle struct {
	when    string
	names   string
	message string
}

var obstacles = []obstacle{
	{"xi >= 1", "omega_d fd Td C theta t1 u1 u2 cycles duration delta", "no_oscillation"},
	{"xi <= 1", "s1 s2", "no_real_roots"},
	{"xi = 0, beta = 1", "Rd phi u_ratio u_max TR fT u_total a_total Vb Vb_ratio", "unbounded"},
	{"xi = 0", "Rd_max u_ratio_max u_res", "unbounded"},
	{"base, " + flat, "beta_r omega_r", "no_peak"},
}

// contradictions are data that no oscillator has, with a better message than the general one.
var contradictions = []obstacle{
	{when: "u2 > u1", message: "growing"},
	{when: "omega_d > omega_n", message: "faster"},
	{when: "Rd_max < 1", message: "low_peak"},
	{when: "u_ratio_max < 1", message: "low_peak"},
}
