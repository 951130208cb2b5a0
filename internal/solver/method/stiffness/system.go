package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// addAssembly adds the element matrices, and the elastic restraints, into K.
func (s *solution) addAssembly() {
	n := len(s.dofs)
	cells := slices.Repeat([]*node{num(0)}, n*n)
	answered := s.asked.Has(quantity.ElementMatrix) // a student's element matrix may not be symmetric
	for _, e := range s.members {
		for i, row := range e.rows {
			for j, column := range e.rows {
				if row.dof == nil || column.dof == nil || j < i && !answered {
					continue
				}
				at := row.dof.index*n + column.dof.index
				cells[at] = add(cells[at], e.ke.At(i*len(e.rows)+j))
				if !answered {
					cells[column.dof.index*n+row.dof.index] = cells[at]
				}
			}
		}
	}
	for i, d := range s.dofs {
		cells[i*n+i] = add(cells[i*n+i], d.spring)
	}
	s.k = s.g.Add(stiffnessMatrix(steps.For(quantity.K.Whole()), directionsOf(s.dofs), labelsOf(s.dofs), cells))
	if !s.showsK() {
		return
	}
	s.step("assembly", 1.5, list(s.k), s.explainAssembly)
}

func (s *solution) showsK() bool {
	assembled := len(s.members) > 1 || slices.ContainsFunc(s.dofs, func(d *dof) bool { return d.spring != nil })
	return s.asked.Has(quantity.K) || len(s.dofs) <= largestShown && assembled && !s.showsBlocks()
}

// stiffnessAt returns the symbol of a term of K, or nil where no member joins the two.
func (s *solution) stiffnessAt(row, column *dof) *node {
	at := row.index*len(s.dofs) + column.index
	if s.k.Cells[at].IsZero() {
		return nil
	}
	return s.k.At(at)
}

// addReducedSystem keeps the rows and columns of the unknowns, projected on any slope.
func (s *solution) addReducedSystem() {
	s.addBoundaryConditions()
	if len(s.unknowns) == 0 {
		return
	}
	var directions []direction
	var labels []lang.Math
	var matrix, loads []*node
	settles := false
	termOfK := s.stiffnessAt
	if s.asked.Has(quantity.K) { // a student's K may have a term where the right one has none
		termOfK = func(p, q *dof) *node { return s.k.At(p.index*len(s.dofs) + q.index) }
	}
	for _, row := range s.unknowns {
		directions, labels = append(directions, row.dofs[0].direction), append(labels, steps.For(row.name).Symbol)
		for _, column := range s.unknowns {
			var terms []*node
			for _, p := range row.dofs {
				for _, q := range column.dofs {
					terms = append(terms, mul(termOfK(p, q), row.share(p), column.share(q)))
				}
			}
			matrix = append(matrix, add(terms...))
		}
		var load *node
		for _, p := range row.dofs {
			fromSettlement := mul(p.spring, p.foot)
			for _, q := range s.dofs {
				if start := q.start(); !start.IsZero() {
					fromSettlement = sub(fromSettlement, mul(s.stiffnessAt(p, q), start))
				}
			}
			settles = settles || !fromSettlement.IsZero()
			load = add(load, mul(row.share(p), add(s.f.At(p.index), fromSettlement)))
		}
		loads = append(loads, load)
	}
	s.kr = s.g.Add(stiffnessMatrix(steps.For(quantity.Kr.Whole()), directions, labels, matrix))
	s.fr = s.g.Add(forceVector(steps.For(quantity.Fr.Whole()), directions, labels, loads))

	weight := 1.0
	if !s.showsK() {
		weight = 2
	}
	s.step("reduced", weight, list(s.kr), s.explainReduced, s.boundary)
	s.step("reduced", 0.5, list(s.fr), func(v *steps.Values) []steps.Item { return s.explainReducedLoads(v, settles) }, s.boundary)
}

// addDisplacements solves the reduced system and names every displacement.
func (s *solution) addDisplacements() {
	solved := make([]*steps.Quantity, len(s.unknowns))
	if s.kr != nil {
		vector := steps.Quantity{Name: unknownsName, Symbol: `\{U_r\}`, Measure: quantity.Displacement, Labels: s.kr.Labels, Hidden: true}
		for _, u := range s.unknowns {
			vector.Dims = append(vector.Dims, motionDim(u.dofs[0].direction))
		}
		matrix, answered := slices.Clone(s.kr.Cells), s.asked.Has(quantity.Kr)
		for i, cell := range matrix {
			if answered || !cell.IsZero() {
				matrix[i] = s.kr.At(i)
			}
		}
		ur := s.g.Solve(vector, matrix, s.fr.Refs())
		for i, u := range s.unknowns {
			solved[i] = s.g.Add(steps.For(u.name).Is(ur.At(i)))
		}
		s.step("displacements", 1+float64(len(solved))/2, append(list(ur), solved...), func(v *steps.Values) []steps.Item {
			return s.explainSolution(v, solved)
		})
	}
	for _, d := range s.dofs {
		name := d.direction.Displacement().Of(s.joints[d.node].id)
		d.displacement = s.g.Find(name)
		if d.displacement != nil {
			continue
		}
		if d.held() {
			d.displacement = s.g.Add(steps.For(name).Is(add(d.imposed)))
			continue
		}
		var terms []*node
		for i, u := range s.unknowns {
			if slices.Contains(u.dofs, d) {
				terms = append(terms, mul(solved[i].Ref(), u.share(d)))
			}
		}
		d.displacement = s.g.Add(steps.For(name).Is(add(append(terms, d.start())...)))
		s.step("displacements", 0.25, list(d.displacement), nil)
	}
	for i := range s.joints {
		if j := &s.joints[i]; j.slides() && s.g.Find(quantity.Ut.Of(j.id)) == nil {
			along := add(mul(j.dofs[alongX].motion(), j.cos), mul(j.dofs[alongY].motion(), j.sin))
			s.step("displacements", 0.25, list(s.g.Add(steps.For(quantity.Ut.Of(j.id)).Is(along))), nil)
		}
	}
}
