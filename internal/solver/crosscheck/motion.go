package crosscheck

import (
	"math"
	"math/cmplx"
)

// pole returns the root of s² + 2ξs + 1 that lies above the real axis or, if both are on
// it, nearer to the origin. Times omega_n, it is the exponent of a free vibration.
func pole(xi float64) complex128 {
	return 1 / (complex(-xi, 0) - cmplx.Sqrt(complex((xi-1)*(xi+1), 0)))
}

// vibrating returns the pole, or NaN if the system does not oscillate.
func vibrating(xi float64) complex128 {
	if xi >= 1 {
		return cmplx.NaN()
	}
	return pole(xi)
}

// phasor returns the A for which the free vibration is the real part of A·exp(pole·omega·t).
func phasor(xi, omega, u0, v0 float64) complex128 {
	s := vibrating(xi)
	return complex(u0, (real(s)*u0-v0/omega)/imag(s))
}

// firstPeak returns the time and height of the first positive peak: where the phasor of the
// velocity, turning counter-clockwise, first points straight up.
func firstPeak(xi, omega, u0, v0 float64) (time, height float64) {
	s, a := vibrating(xi), phasor(xi, omega, u0, v0)
	turn := math.Atan2(v0/omega, imag(a*s)) + 0
	if turn < 0 {
		turn += 2 * math.Pi
	}
	return turn / imag(s) / omega, real(a * cmplx.Exp(s*complex(turn/imag(s), 0)))
}

// integrate returns the displacement and velocity at time t, whatever the damping. It takes
// one short step of the equation of motion by its Taylor series, then doubles it.
func integrate(xi, omega, u0, v0, t float64) (u, v float64) {
	_, exponent := math.Frexp(omega * t * (1 + 2*xi))
	doublings := max(exponent+1, 0)
	h := math.Ldexp(omega*t, -doublings)
	type matrix [2][2]float64
	times := func(a, b matrix) (c matrix) {
		for i := range 2 {
			for j := range 2 {
				c[i][j] = a[i][0]*b[0][j] + a[i][1]*b[1][j]
			}
		}
		return c
	}
	step := matrix{{1, 0}, {0, 1}}
	for n := 16.0; n > 0; n-- {
		step = times(matrix{{0, h / n}, {-h / n, -2 * xi * h / n}}, step)
		step[0][0]++
		step[1][1]++
	}
	for range doublings {
		step = times(step, step)
	}
	return step[0][0]*u0 + step[0][1]*v0/omega, step[1][0]*u0*omega + step[1][1]*v0
}

// impedance returns the complex force that a unit harmonic displacement takes, over k.
func impedance(beta, xi float64) complex128 { return complex((1-beta)*(1+beta), 2*xi*beta) }

// gain returns the steady amplitude under a force that grows as beta to some power: 0 for a
// constant force, 2 for a constant base displacement.
func gain(beta, xi float64, power int) float64 {
	amplitude := 1 / cmplx.Abs(impedance(beta, xi))
	for range power {
		amplitude *= beta
	}
	return amplitude
}

// The frequency ratios that stand for a static load and for an infinitely fast one.
const slowest, fastest = 1e-9, 1e9

// resonance returns the frequency ratio at which gain is greatest: where its slope turns
// negative.
func resonance(xi float64, power int) float64 {
	return bisect(slowest, fastest, func(beta float64) bool {
		// The derivative of |impedance|²/beta^(2 power) with respect to beta², but for a
		// positive factor. |impedance|² is 1 + b beta² + beta⁴.
		b, x, p := 4*xi*xi-2, beta*beta, float64(power)
		return (2-p)*x*x+(1-p)*b*x-p > 0
	})
}
