package oscillator

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// addPlots closes the correction with the plots that bear on what is asked.
func (c *chain) addPlots() {
	used := c.used()
	uses := func(names string) bool {
		return slices.ContainsFunc(strings.Fields(names), func(name string) bool { return used[name] })
	}
	var plots []func(reader) steps.Figure
	switch {
	case uses("u0 v0") && c.valued("xi", "omega_n", "u0", "v0"):
		plots = append(plots, freeResponse)
	case uses("u1 u2") && c.valued("xi", "u1", "u2", "cycles"):
		plots = append(plots, decayingPeaks)
	}
	if c.valued("xi") && uses("Rd u_ratio TR phi beta_r Rd_max u_ratio_max") {
		factor := "Rd"
		if c.model.BaseDriven() && uses("u_ratio u_ratio_max u_max beta_r") {
			factor = "u_ratio"
		} else if uses("TR") && !uses("u_max Rd_max") {
			factor = "TR"
		}
		plots = append(plots, func(r reader) steps.Figure { return amplification(r, factor) })
	}
	if plots == nil {
		return
	}
	c.graph.Step(steps.Step{Title: lang.M("oscillator.plots"), Closing: true, Explain: func(v *steps.Values) (items []steps.Item) {
		for _, plot := range plots {
			items = append(items, plot(reader{v, used}))
		}
		return items
	}})
}

// reader gives a plot the values of one variant.
type reader struct {
	values *steps.Values
	used   map[string]bool // by the correction
}

// value returns a quantity, or NaN if it has no value.
func (r reader) value(name string) float64 {
	if q := r.values.Graph.Get(name); q != nil && r.values.Known(q) {
		return r.values.Value(q)
	}
	return math.NaN()
}

// mark labels a point with a quantity, if the correction has used it.
func (r reader) mark(plot *sketch.Plot, name string, x, y float64) {
	if r.used[name] && !math.IsNaN(x+y) {
		plot.Marks = append(plot.Marks, sketch.Mark{At: sketch.Point{X: x, Y: y}, Label: r.values.Graph.Get(name).Symbol})
	}
}

func sample(end float64, count int, f func(float64) float64) []sketch.Point {
	points := make([]sketch.Point, count+1)
	for i := range points {
		x := end * float64(i) / float64(count)
		points[i] = sketch.Point{X: x, Y: f(x)}
	}
	return points
}

// mostCycles bounds a plot of free vibration, past which its line would fill the frame.
const mostCycles = 30

// oscillation adds a decaying cosine of some cycles to a plot, between its envelopes.
func oscillation(plot *sketch.Plot, period, cycles, amplitude, rate, phase float64) {
	envelope := func(t float64) float64 { return amplitude * math.Exp(-rate*t) }
	end := period * cycles
	plot.Curves = append(plot.Curves, sketch.Curve{Points: sample(end, int(max(160, 24*cycles)), func(t float64) float64 {
		return envelope(t) * math.Cos(2*math.Pi*t/period-phase)
	})})
	if rate > 0 {
		plot.Curves = append(plot.Curves,
			sketch.Curve{Points: sample(end, 40, envelope), Dashed: true},
			sketch.Curve{Points: sample(end, 40, func(t float64) float64 { return -envelope(t) }), Dashed: true})
	}
}

const millimetre = 1e-3

func axis(symbol lang.Math, unit string) lang.Math {
	return symbol + `\;(` + notation.Unit(units.Must(unit)) + ")"
}

// freeResponse plots the displacement against time, far enough to show the points worked out.
func freeResponse(r reader) steps.Figure {
	xi, omega := r.value("xi"), r.value("omega_n")
	u0, v0 := r.value("u0")/millimetre, r.value("v0")/millimetre
	t, t1 := r.value("t"), r.value("t1")
	plot := sketch.Plot{XLabel: axis("t", "s"), YLabel: axis("u", "mm")}
	reach := func(least, most float64, times ...float64) float64 {
		for _, time := range times {
			if 1.15*time > least && time < most {
				least = 1.15 * time
			}
		}
		return least
	}
	var end float64
	if damped := r.value("omega_d"); damped > 0 {
		period, sine := 2*math.Pi/damped, (v0+xi*omega*u0)/damped
		t2 := t1 + r.value("cycles")*period
		end = reach(period*min(4, max(1.25, 0.6/xi)), mostCycles*period, t, t2)
		oscillation(&plot, period, end/period, math.Hypot(u0, sine), xi*omega, math.Atan2(sine, u0))
		r.mark(&plot, "u1", t1, r.value("u1")/millimetre)
		if t2 <= end {
			r.mark(&plot, "u2", t2, r.value("u2")/millimetre)
		}
	} else {
		spread := omega * max(math.Sqrt(max(xi*xi-1, 0)), 1e-6) // just past critical draws the same line
		slow, fast := -xi*omega+spread, -xi*omega-spread
		end = reach(-6/slow, math.Inf(1), t)
		plot.Curves = []sketch.Curve{{Points: sample(end, 200, func(t float64) float64 {
			return ((v0-fast*u0)*math.Exp(slow*t) - (v0-slow*u0)*math.Exp(fast*t)) / (slow - fast)
		})}}
	}
	if t <= end {
		r.mark(&plot, "u_t", t, r.value("u_t")/millimetre)
	}
	return steps.Figure{Sketch: plot, Caption: lang.M("oscillator.plot_free")}
}

// decayingPeaks plots a test of which only the peaks are known, against the count of cycles.
func decayingPeaks(r reader) steps.Figure {
	xi, u1, cycles := r.value("xi"), r.value("u1")/millimetre, r.value("cycles")
	plot := sketch.Plot{XLabel: `(t-t_1)/T_d`, YLabel: axis("u", "mm")}
	root := math.Sqrt(1 - xi*xi)
	oscillation(&plot, 1, min(max(cycles+0.75, 3), mostCycles), u1/root, 2*math.Pi*xi/root, math.Asin(xi))
	r.mark(&plot, "u1", 0, u1)
	if cycles <= mostCycles {
		r.mark(&plot, "u2", cycles, r.value("u2")/millimetre)
	}
	return steps.Figure{Sketch: plot, Caption: lang.M("oscillator.plot_free")}
}

// amplification plots Rd, u_ratio or TR against the frequency ratio, with the working point.
func amplification(r reader, factor string) steps.Figure {
	xi := r.value("xi")
	gain := func(beta float64) float64 {
		rd := 1 / math.Hypot(1-beta*beta, 2*xi*beta)
		switch factor {
		case "u_ratio":
			return rd * beta * beta
		case "TR":
			return rd * math.Hypot(1, 2*xi*beta)
		}
		return rd
	}
	key, _ := quantity.OscillatorKey(factor)
	plot := sketch.Plot{XLabel: `\beta`, YLabel: key.Symbol}
	end, ceiling := 3.0, 12.0 // an undamped peak has no top
	for _, name := range []string{"beta", "beta_low", "beta_high", "beta_r"} {
		beta := r.value(name)
		if !r.used[name] || !(beta > 0 && gain(beta) < math.Inf(1)) {
			continue
		}
		end, ceiling = max(end, 1.15*beta), max(ceiling, 1.1*gain(beta))
		label := r.values.Graph.Get(name).Symbol + " = " + notation.Number(beta)
		plot.Marks = append(plot.Marks, sketch.Mark{At: sketch.Point{X: beta, Y: gain(beta)}, Label: label})
	}
	// The points crowd round the peak, which is narrow.
	var points []sketch.Point
	const half = 70
	for i := -half; i <= half; i++ {
		s := float64(i) / half
		beta := 1 + s*math.Abs(s)*max(1, math.Copysign(end-1, s))
		points = append(points, sketch.Point{X: beta, Y: min(gain(beta), ceiling)})
	}
	plot.Curves = []sketch.Curve{{Points: points}, {Points: []sketch.Point{{Y: 1}, {X: end, Y: 1}}, Dashed: true}}
	return steps.Figure{Sketch: plot, Caption: lang.M("oscillator.plot_"+factor, notation.Number(xi))}
}
