package crosscheck

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/gusset/gusset/internal/model"
)

// shuffle puts the nodes in a random file order, under their old ids.
func (d *draft) shuffle() *draft {
	places := rand.New(rand.NewPCG(1, 2)).Perm(len(d.Nodes))
	for i, n := range slices.Clone(d.Nodes) {
		d.Nodes[places[i]] = n
	}
	for _, e := range d.Elements {
		for i, n := range e.Nodes {
			e.Nodes[i] = places[n]
		}
	}
	for i := range d.Supports {
		d.Supports[i].Node = places[d.Supports[i].Node]
	}
	for i := range d.NodalLoads {
		d.NodalLoads[i].Node = places[d.NodalLoads[i].Node]
	}
	return d
}

// lattice is a cantilever truss of unit panels, with a unit load down on its last node.
// The column of panels numbered open, if any, has no diagonals.
func lattice(columns, rows, open int) *draft {
	var xy []float64
	for i := range columns * rows {
		xy = append(xy, float64(i/rows), float64(i%rows))
	}
	d := newDraft(model.Truss, xy...)
	for i := range columns * rows {
		n, column, row := i+1, i/rows, i%rows
		if column == 0 {
			d.on(n, model.Pin)
			continue
		}
		d.bar(n-rows, n)
		if row > 0 {
			d.bar(n-1, n)
		}
		if row > 0 && column != open {
			d.bar(n-rows-1, n)
		}
	}
	return d.force(columns*rows, 0, -1, 0).shuffle()
}

func TestSlenderTrussIsNoMechanism(t *testing.T) {
	r := mustSolve(t, &lattice(500, 2, 0).Model)
	values{"Rx.1": {499}, "Rx.2": {-499}, "Ry.1": {1}, "ndof": {2000}, "degree": {0}}.check(t, r, 1e-11)
	if width := r.solved.(*structure).system.width; width > 8 {
		t.Errorf("the band is %d wide", width)
	}
}

func TestLargeMechanism(t *testing.T) {
	for _, c := range []struct{ columns, rows, open int }{{500, 2, 250}, {32, 32, 30}} {
		_, err := Solve(&lattice(c.columns, c.rows, c.open).Model)
		var mechanism *MechanismError
		if want := (c.columns - c.open) * c.rows; !errors.As(err, &mechanism) || len(mechanism.Nodes) != want {
			t.Errorf("%v: got %v, want %d moving nodes", c, err, want)
		}
	}
}

// A thousand beams in a row, every other one a billion times stiffer, under an end couple.
func TestFinelyDividedCantilever(t *testing.T) {
	const n = 1000
	var xy []float64
	for i := range n + 1 {
		xy = append(xy, float64(i), 0)
	}
	d := newDraft(model.Beam, xy...).on(1, model.Fixed).force(n+1, 0, 0, 1)
	for i := 1; i <= n; i++ {
		if d.beam(i, i+1); i%2 == 0 {
			d.last().I = num(1e9 * inertia)
		}
	}
	values{"rz." + strconv.Itoa(n+1): {n / 2 * (1 + 1e-9) / ei}, "Mz.1": {-1}}.check(t, mustSolve(t, &d.shuffle().Model), 1e-10)
}

func BenchmarkSolve(b *testing.B) {
	portal := newDraft(model.Frame, 0, 0, 0, 3, 4, 5, 8, 3, 8, 0).beam(1, 2).beam(2, 3).beam(3, 4).beam(4, 5).
		on(1, model.Fixed).on(5, model.Pin).load(2, uniform(-1)).force(2, 1, 0, 0)
	for _, c := range []struct {
		name      string
		model     *draft
		mechanism bool
	}{
		{"truss of 6 nodes", lattice(3, 2, 0), false},
		{"portal frame", portal, false},
		{"2000 dofs, slender", lattice(500, 2, 0), false},
		{"2048 dofs, square", lattice(32, 32, 0), false},
		{"2048 dofs, mechanism", lattice(32, 32, 16), true},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Solve(&c.model.Model); (err != nil) != c.mechanism {
					b.Fatal(err)
				}
			}
		})
	}
}
