package crosscheck

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

func TestClosedForms(t *testing.T) {
	const l, p, q, a, b, k = 4.0, 7.0, 3.0, 1.0, 3.0, 50.0
	span := func() *draft { return newDraft(model.Beam, 0, 0, l, 0).beam(1, 2) }
	simple := func() *draft { return span().on(1, model.Pin).on(2, model.Roller) }
	clamped := func() *draft { return span().on(1, model.Fixed).on(2, model.Fixed) }
	rafter := func(load model.MemberLoad) *draft {
		return newDraft(model.Frame, 0, 0, 4, 3).beam(1, 2).on(1, model.Fixed).load(1, load)
	}
	rod := func() *draft { return newDraft(model.Axial, 0, 0, l, 0).bar(1, 2).on(1, model.Fixed) }
	for name, c := range map[string]struct {
		model *draft
		want  values
	}{
		"cantilever, end load": {span().on(1, model.Fixed).force(2, 0, -p, 0), values{
			"uy.2": {-p * l * l * l / (3 * ei)}, "rz.2": {-p * l * l / (2 * ei)}, "Mz.1": {p * l}, "fe.1": {p, p * l, -p, 0},
			"U": {p * p * l * l * l / (6 * ei)}, "Mmin.1": {-p * l}, "Mmax.1": {0}, "Mmax": {p * l}, "Vmax": {p},
			"Kr":   {12 * ei / (l * l * l), -6 * ei / (l * l), -6 * ei / (l * l), 4 * ei / l},
			"ndof": {4}, "nfree": {2}, "degree": {0}, "ux.2": nil, "Rx.1": nil, "Ry.2": nil}},
		"simple span, uniform": {simple().load(1, uniform(-q)), values{
			"rz.1": {-q * l * l * l / (24 * ei)}, "Mmax.1": {q * l * l / 8}, "Vmax.1": {q * l / 2}, "Mz.1": nil, "Rn.2": {q * l / 2},
			"U": {q * q * math.Pow(l, 5) / (240 * ei)}, "F": {-q * l / 2, -q * l * l / 12, -q * l / 2, q * l * l / 12}}},
		"simple span, numbered backwards": {newDraft(model.Beam, 0, 0, l, 0).beam(2, 1).on(1, model.Pin).on(2, model.Roller).load(1, uniform(-q)),
			values{"rz.1": {-q * l * l * l / (24 * ei)}, "Mmin.1": {-q * l * l / 8}, "fe.1": {-q * l / 2, 0, -q * l / 2, 0}}},
		"simple span, triangular": {simple().load(1, model.MemberLoad{Qy: linear(0, -q)}),
			values{"Ry.2": {q * l / 3}, "Mmax": {q * l * l / (9 * math.Sqrt(3))}, "rz.2": {8 * q * l * l * l / (360 * ei)}}},
		"simple span, half loaded": {simple().load(1, model.MemberLoad{Qy: linear(-q, -q), From: num(l / 2)}),
			values{"Ry.1": {q * l / 8}, "Mmax": {9 * q * l * l / 128}, "rz.1": {-7 * q * l * l * l / (384 * ei)}}},
		"simple span, couple": {simple().load(1, model.MemberLoad{At: num(a), Mz: num(p)}),
			values{"Ry.1": {p / l}, "Mmax.1": {p * a / l}, "Mmin.1": {-p * b / l}, "rz.1": {p * (3*b*b - l*l) / (6 * ei * l)}}},
		"clamped, point load": {clamped().load(1, model.MemberLoad{At: num(a), Fy: num(-p)}), values{
			"Mz.1": {p * a * b * b / (l * l)}, "Mz.2": {-p * a * a * b / (l * l)}, "Mmax.1": {2 * p * a * a * b * b / (l * l * l)},
			"U": {p * p * a * a * a * b * b * b / (6 * ei * l * l * l)}, "nfree": {0}, "degree": {2}, "Kr": {}}},
		"propped by a hinge": {span().hinged(false, true).on(1, model.Fixed).on(2, model.Fixed).load(1, uniform(-q)), values{
			"fe.1": {5 * q * l / 8, q * l * l / 8, 3 * q * l / 8, 0}, "Mmax.1": {9 * q * l * l / 128}, "rz.2": nil, "Mz.2": nil, "degree": {1},
			"ke.1": {3 * ei / 64, 3 * ei / 16, -3 * ei / 64, 0, 3 * ei / 16, 3 * ei / 4, -3 * ei / 16, 0, -3 * ei / 64, -3 * ei / 16, 3 * ei / 64, 0, 0, 0, 0, 0}}},
		"propped at its start": {span().hinged(true, false).on(1, model.Pin).on(2, model.Fixed).load(1, uniform(-q)),
			values{"fe.1": {3 * q * l / 8, 0, 5 * q * l / 8, -q * l * l / 8}}},
		"hinged at both ends": {span().hinged(true, true).on(1, model.Pin).on(2, model.Pin).load(1, uniform(-q)),
			values{"Mmax": {q * l * l / 8}, "ndof": {2}}},
		"guided end": {span().on(1, model.Fixed).held(2, model.Support{Type: model.Guided, Angle: num(math.Pi / 2)}).force(2, 0, -p, 0),
			values{"ut.2": {-p * l * l * l / (12 * ei)}, "Mz.2": {p * l / 2}, "Ry.2": {0}}},
		"settled prop": {span().on(1, model.Fixed).held(2, model.Support{Type: model.Roller, Uy: num(-a)}),
			values{"Ry.2": {-3 * ei * a / (l * l * l)}, "Fr": {-6 * ei * a / (l * l)}, "F": {0, 0, 0, 0}, "uy.2": {-a}}},
		"settled simple span": {span().on(1, model.Pin).held(2, model.Support{Type: model.Roller, Uy: num(-a)}),
			values{"rz.1": {-a / l}, "Ry.2": {0}, "U": {0}}},
		"sprung rotation": {span().held(1, model.Support{Type: model.Pin, Krz: num(k)}).force(2, 0, -p, 0), values{
			"rz.1": {-p * l / k}, "Mz.1": {p * l}, "degree": {0}, "U": {p*p*l*l*l/(6*ei) + p*p*l*l/(2*k)}}},
		"elastic prop": {span().on(1, model.Fixed).held(2, model.Support{Type: model.Elastic, Ky: num(k)}).force(2, 0, -p, 0),
			values{"uy.2": {-p / (k + 3*ei/(l*l*l))}, "Ry.2": {k * p / (k + 3*ei/(l*l*l))}, "degree": {1}}},
		"spring under a beam": {newDraft(model.Beam, 0, 0, l, 0, l, -1).beam(1, 2).spring(2, 3, k).on(1, model.Pin).on(3, model.Pin).force(2, 0, -p, 0),
			values{"N.2": {-p}, "uy.2": {-p / k}, "ke.2": {k, -k, -k, k}, "ndof": {5}}},
		"rafter, global load":    {rafter(uniform(-q)), values{"Ry.1": {5 * q}, "Mz.1": {10 * q}, "N.1": {-3 * q}, "Nmax": {3 * q}}},
		"rafter, projected load": {rafter(model.MemberLoad{Axes: model.Projected, Qx: linear(q, q), Qy: linear(-q, -q)}), values{"Rx.1": {-3 * q}, "Ry.1": {4 * q}}},
		"rafter, local load":     {rafter(model.MemberLoad{Axes: model.Local, Qy: linear(-q, -q)}), values{"Rx.1": {-3 * q}, "rz.2": {-q * 125 / (6 * ei)}, "N.1": {0}}},
		"three-hinged portal": {newDraft(model.Frame, 0, 0, 0, b, l/2, b, l, b, l, 0).beam(1, 2).beam(2, 3).hinged(false, true).beam(3, 4).beam(4, 5).
			on(1, model.Pin).on(5, model.Pin).load(2, uniform(-q)).load(3, uniform(-q)),
			values{"Rx.1": {q * l * l / (8 * b)}, "Mmin.2": {-q * l * l / 8}, "degree": {0}}},
		"inclined roller": {newDraft(model.Truss, 0, 0, l, 0).bar(1, 2).on(1, model.Pin).held(2, model.Support{Type: model.Roller, Angle: num(math.Pi / 6)}).force(2, 0, -p, 0),
			values{"Rn.2": {2 * p / math.Sqrt(3)}, "N.1": {-p / math.Sqrt(3)}, "Kr": {0.75 * ea / l}, "Fr": {-p / 2}, "ut.2": {-p * l / (1.5 * ea)}}},
		"weight of a truss bar": {newDraft(model.Truss, 0, 0, l, 0).bar(1, 2).on(1, model.Pin).on(2, model.Roller).load(1, uniform(-q)),
			values{"Ry.2": {q * l / 2}, "fe.1": {0, 0}, "Mmax": nil}},
		"bar numbered backwards": {newDraft(model.Axial, 0, 0, l, 9).bar(2, 1).on(1, model.Fixed).force(2, p, 0, 0),
			values{"N.1": {p}, "sigma.1": {p / area}, "L.1": {l}, "c.1": {-1}, "theta.1": {math.Pi}, "fe.1": {-p, p}}},
		"heated between walls": {rod().on(2, model.Fixed).load(1, model.MemberLoad{DT: num(20)}),
			values{"N.1": {-ea * 0.02}, "Rx.1": {ea * 0.02}, "F": {-ea * 0.02, ea * 0.02}, "U": {ea * 0.02 * 0.02 * l / 2}}},
		"too long but free": {rod().load(1, model.MemberLoad{Misfit: num(a)}), values{"ux.2": {a}, "N.1": {0}, "U": {0}}},
		"three-node bar": {newDraft(model.Axial, 0, 0, l/2, 0, l, 0).join(model.Bar3, 1, 2, 3).on(1, model.Fixed).load(1, model.MemberLoad{Qx: linear(q, q)}), values{
			"F": {q * l / 6, 2 * q * l / 3, q * l / 6}, "ux.2": {3 * q * l * l / (8 * ea)}, "N.1": {q * l}, "U": {q * q * l * l * l / (6 * ea)},
			"Kr": {16 * ea / (3 * l), -8 * ea / (3 * l), -8 * ea / (3 * l), 7 * ea / (3 * l)}}},
		"stiff spring on a soft one": {newDraft(model.Axial, 0, 0, 1, 0, 2, 0).spring(1, 2, 0.7).spring(2, 3, 3e9).spring(2, 3, 7e9).on(1, model.Fixed).force(3, p, 0, 0),
			values{"ux.2": {p / 0.7}, "N.2": {0.3 * p}, "N.3": {0.7 * p}, "Rx.1": {-p}}},
		"beyond Cholesky": {newDraft(model.Axial, 0, 0, 1, 0, 2, 0).spring(1, 2, 0.7).spring(2, 3, 3e17).on(1, model.Fixed).force(3, p, 0, 0),
			values{"ux.3": {p / 0.7}, "N.2": {p}}},
	} {
		t.Run(name, func(t *testing.T) {
			r := mustSolve(t, &c.model.Model)
			c.want.check(t, r, 1e-12)
			for _, name := range r.Names() {
				if cells, ok := r.Get(name); !ok || slices.ContainsFunc(cells, math.IsNaN) {
					t.Errorf("%s is listed, but is %v", name, cells)
				}
			}
		})
	}
}

func TestMechanisms(t *testing.T) {
	for name, c := range map[string]struct {
		model *draft
		nodes string
	}{
		"pin, hinge and roller": {newDraft(model.Beam, 0, 0, 2, 0, 5, 0).beam(1, 2).hinged(false, true).beam(2, 3).on(1, model.Pin).on(3, model.Roller), "2"},
		"bars in line":          {newDraft(model.Truss, 0, 0, 0.1, 0.7, 0.3, 2.1).bar(1, 2).bar(2, 3).on(1, model.Pin).on(3, model.Pin), "2"},
		"unbraced square":       {newDraft(model.Truss, 0, 0, 1, 0, 1, 1, 0, 1).bar(1, 2).bar(2, 3).bar(3, 4).bar(4, 1).on(1, model.Pin).on(2, model.Pin), "3 4"},
		"parallel rollers":      {newDraft(model.Frame, 0, 0, 1, 0, 2, 0).beam(1, 2).beam(2, 3).on(1, model.Roller).on(2, model.Roller).on(3, model.Roller), "1 2 3"},
		"roller across its bar": {newDraft(model.Truss, 0, 0, 1, 1).bar(1, 2).on(1, model.Pin).held(2, model.Support{Type: model.Roller, Angle: num(0.75 * math.Pi)}), "2"},
		"loose node":            {newDraft(model.Axial, 0, 0, 1, 0, 2, 0).bar(1, 2).on(1, model.Fixed), "3"},
	} {
		_, err := Solve(&c.model.Model)
		var mechanism *MechanismError
		if !errors.As(err, &mechanism) || strings.Join(mechanism.Nodes, " ") != c.nodes {
			t.Errorf("%s: got %v, want a mechanism in %s", name, err, c.nodes)
		} else if !strings.Contains(err.Error(), "mechanism") || !strings.Contains(lang.Explain(err, lang.French), "mécanisme") {
			t.Errorf("%s: worded as %q", name, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	bar := func() *draft {
		return newDraft(model.Frame, 0, 0, 1, 0).bar(1, 2).on(1, model.Pin).on(2, model.Roller)
	}
	for want, d := range map[string]*draft{
		"couple acts on node 2":    bar().force(2, 0, 0, 1),
		"element 1 lies outside":   bar().load(1, model.MemberLoad{At: num(1.5), Fx: num(1)}),
		"stiffness of element 2":   bar().spring(1, 2, -1),
		"element 2 has no length":  bar().bar(2, 2),
		"middle node of element 1": newDraft(model.Axial, 0, 0, 3, 0, 2, 0).join(model.Bar3, 1, 2, 3),
		"not a finite number":      bar().force(2, math.MaxFloat64, 0, 0).force(2, math.MaxFloat64, 0, 0),
	} {
		if _, err := Solve(&d.Model); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Scaled to a unit diagonal, two springs in series give [1 -r; -r 1] with r² = k2/(k1+k2).
func TestCondition(t *testing.T) {
	for _, k2 := range []float64{1, 1e6} {
		d := newDraft(model.Axial, 0, 0, 1, 0, 2, 0).spring(1, 2, 1).spring(2, 3, k2).on(1, model.Fixed)
		r := math.Sqrt(k2 / (1 + k2))
		if got, want := mustSolve(t, &d.Model).Condition(), (1+r)/(1-r); math.Abs(got/want-1) > 1e-6 {
			t.Errorf("k2 = %g: condition %g, want %g", k2, got, want)
		}
	}
}
