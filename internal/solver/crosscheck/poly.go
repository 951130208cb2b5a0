package crosscheck

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/gusset/gusset/internal/model"
)

// poly is a polynomial, lowest power first. It has room for the deflection under the steepest load.
type poly [model.MaxLoadDegree + 5]float64

func (p *poly) degree() int {
	n := len(p) - 1
	for n > 0 && p[n] == 0 {
		n--
	}
	return n
}

func (p *poly) at(x float64) (y float64) {
	for i := p.degree(); i >= 0; i-- {
		y = y*x + p[i]
	}
	return y
}

func (p *poly) add(q poly, times float64) {
	for i := range p {
		p[i] += q[i] * times
	}
}

func (p poly) derivative() (slope poly) {
	for i := 1; i < len(p); i++ {
		slope[i-1] = float64(i) * p[i]
	}
	return slope
}

// primitive returns start + times·∫p, from 0.
func (p poly) primitive(start, times float64) poly {
	integral := poly{start}
	for i := 1; i < len(p); i++ {
		integral[i] = times * p[i-1] / float64(i)
	}
	return integral
}

// from returns p(origin + x), by Horner's rule over and over.
func (p poly) from(origin float64) poly {
	n := p.degree()
	for i := range n {
		for j := n - 1; j >= i; j-- {
			p[j] += origin * p[j+1]
		}
	}
	return p
}

// turns returns where p is stationary between 0 and length, in order. Between two turns of its
// slope, the slope is monotonic and has one root at most.
func (p *poly) turns(length float64) (places []float64) {
	if p.degree() < 2 {
		return nil
	}
	slope, from := p.derivative(), 0.0
	if slope.degree() == 1 {
		if x := -slope[0] / slope[1]; x > 0 && x < length {
			return []float64{x}
		}
		return nil
	}
	for _, to := range append(slope.turns(length), length) {
		if rising := slope.at(to) > 0; rising != (slope.at(from) > 0) {
			places = append(places, bisect(from, to, func(x float64) bool { return slope.at(x) > 0 == rising }))
		}
		from = to
	}
	return places
}

// squareIntegral integrates p² from 0 to length.
func (p *poly) squareIntegral(length float64) (sum float64) {
	rule := gauss[p.degree()+1]
	for i, r := range rule.points {
		y := p.at(r * length)
		sum += rule.weights[i] * y * y * length
	}
	return sum
}

// gauss holds the rules on [0, 1] by their number of points. That of n is exact up to degree 2n - 1.
var gauss = func() (rules [len(poly{}) + 1]struct{ points, weights []float64 }) {
	for n := 1; n < len(rules); n++ {
		rules[n].points, rules[n].weights = make([]float64, n), make([]float64, n)
		quad.Legendre{}.FixedLocations(rules[n].points, rules[n].weights, 0, 1)
	}
	return rules
}()

// span is the least and the greatest of some values.
type span struct{ least, greatest float64 }

var emptySpan = span{math.Inf(1), math.Inf(-1)}

func (s span) magnitude() float64 { return max(math.Abs(s.least), math.Abs(s.greatest)) }

// cover widens s to the values of p from 0 to length.
func (s *span) cover(p poly, length float64) {
	include := func(x float64) { s.least, s.greatest = min(s.least, p.at(x)), max(s.greatest, p.at(x)) }
	include(0)
	include(length)
	for _, x := range p.turns(length) {
		include(x)
	}
}
