package stiffness

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// The equivalent nodal loads that textbooks tabulate, end by end: the forces along a member, or the
// force and the moment across a beam. A point load P is at a from the first node and b from the last,
// and a spread load goes from p at the first to q at the last.
var (
	leverPoint   = readRules("P*b/L", "P*a/L")
	leverUniform = readRules("q*L/2", "q*L/2")
	leverRising  = readRules("q*L/6", "q*L/3")
	leverFalling = readRules("p*L/3", "p*L/6")
	leverLinear  = readRules("(2*p+q)*L/6", "(p+2*q)*L/6")

	beamMiddle  = readRules("P/2", "P*L/8", "P/2", "-P*L/8")
	beamPoint   = readRules("P*b^2*(L+2*a)/L^3", "P*a*b^2/L^2", "P*a^2*(L+2*b)/L^3", "-P*a^2*b/L^2")
	beamCouple  = readRules("-6*P*a*b/L^3", "P*b*(b-2*a)/L^2", "6*P*a*b/L^3", "P*a*(a-2*b)/L^2")
	beamUniform = readRules("q*L/2", "q*L^2/12", "q*L/2", "-q*L^2/12")
	beamRising  = readRules("3*q*L/20", "q*L^2/30", "7*q*L/20", "-q*L^2/20")
	beamFalling = readRules("7*p*L/20", "p*L^2/20", "3*p*L/20", "-p*L^2/30")
	beamLinear  = readRules("(7*p+3*q)*L/20", "(3*p+2*q)*L^2/60", "(3*p+7*q)*L/20", "-(2*p+3*q)*L^2/60")

	hingedFirstUniform = readRules("3*q*L/8", "0", "5*q*L/8", "-q*L^2/8")
	hingedLastUniform  = readRules("5*q*L/8", "q*L^2/8", "3*q*L/8", "0")
	hingedFirstMiddle  = readRules("5*P/16", "0", "11*P/16", "-3*P*L/16")
	hingedLastMiddle   = readRules("11*P/16", "3*P*L/16", "5*P/16", "0")

	// A three-node bar shares a uniform load as Simpson's rule does.
	threeNodeUniform = readRules("q*L/6", "2*q*L/3", "q*L/6")
)

func readRules(formulas ...string) []*node {
	rules := make([]*node, len(formulas))
	for i, f := range formulas {
		text, negative := strings.CutPrefix(f, "-")
		rule, err := algebra.Parse(text, func(name string) bool { return len(name) == 1 })
		if err != nil {
			panic(err)
		}
		rules[i] = rule
		if negative {
			rules[i] = neg(rule)
		}
	}
	return rules
}

// loadShare is one action on a member, as it is worked out on its own.
type loadShare struct {
	v     *steps.Values
	e     element          // with that action alone
	names map[string]*node // of the rules
	items []steps.Item
}

func (s *solution) explainEquivalent(v *steps.Values, e *element) (items []steps.Item) {
	local, global := e.equivalent.local, e.equivalent.global
	var shares []lang.Math
	sum := make([]*node, len(e.loadSlots))
	work := func(loads member.Loads, extension, curvature *node, explain func(*loadShare)) {
		share := &loadShare{v: v, e: *e, names: map[string]*node{"L": e.length}}
		loads.Length = e.length
		share.e.loads, share.e.freeExtension, share.e.freeCurvature = loads, extension, curvature
		explain(share)
		cells := make([]*node, len(sum))
		for i, at := range e.loadSlots {
			cells[i] = share.e.equivalentLoad(at)
			sum[i] = add(sum[i], cells[i])
		}
		items, shares = append(items, share.items...), append(shares, v.Grid(steps.Grid{Cells: cells, Dim: local.Dim}))
	}
	projected := slices.IndexFunc(v.Model.MemberLoads, func(l model.MemberLoad) bool {
		return l.Axes == model.Projected && v.Eval(s.members[l.Element].cos)*v.Eval(s.members[l.Element].sin) != 0
	})
	explains := projected >= 0 && v.Model.MemberLoads[projected].Element == e.index // the first such load, once
	for _, p := range e.loads.Points {
		work(member.Loads{Points: []member.PointLoad{p}}, nil, nil, func(share *loadShare) { share.point(p) })
	}
	for _, l := range e.loads.Spreads {
		if explains && slices.ContainsFunc(slices.Concat(l.Along, l.Across), isProjected) {
			items, explains = append(items, steps.Say("stiffness.projected", e.ID)), false
		}
		work(member.Loads{Spreads: []member.SpreadLoad{l}}, nil, nil, func(share *loadShare) { share.spread(l) })
	}
	if !e.freeExtension.IsZero() {
		work(member.Loads{}, e.freeExtension, nil, (*loadShare).strain)
	}
	if !e.freeCurvature.IsZero() {
		work(member.Loads{}, nil, e.freeCurvature, func(share *loadShare) {
			share.items = append(share.items, steps.Say("stiffness.load_gradient", e.ID, v.AmountOf(e.freeCurvature, units.Length.Pow(-1))))
		})
	}
	var added lang.Math
	if len(shares) > 1 && slices.EqualFunc(sum, v.Of(local), func(n *node, x float64) bool { return agree(v.Eval(n), x) }) {
		added = notation.Sum(shares...)
	}
	if slices.Equal(v.Of(local), v.Of(global)) {
		return append(items, matrixEquation(v, global, added))
	}
	if s.inSpace() && v.Model.MemberLoads[0].Element == e.index {
		items = append(items, steps.Say("space.turned"))
	}
	turned := "[T]^T" + v.Grid(steps.GridOf(local))
	if added != "" {
		turned = `[T]^T\left(` + added + `\right)`
	} else if !strings.HasPrefix(string(turned), `[T]^T\begin`) {
		turned = `[T]^T\left(` + v.Grid(steps.GridOf(local)) + `\right)`
	}
	return append(items, matrixEquation(v, global, "[T]^T"+local.Symbol, turned))
}

func agree(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) }

// give names a datum of the load, and writes how it is found. It is nil where it is zero.
func (l *loadShare) give(symbol lang.Math, formula *node, dim units.Dim) *node {
	if l.v.Eval(formula) == 0 {
		return nil
	}
	l.items = append(l.items, equation(l.v.Write(steps.Line{Symbol: symbol, Formula: withoutAbs(l.v, formula), Dim: dim})))
	return l.v.Let(symbol, formula, dim)
}

// isProjected reports whether an intensity has the factor |c| or |s| of a load per unit of projection.
func isProjected(n *node) bool {
	return n != nil && (n.Op == algebra.OpCall && n.Name == "abs" || slices.ContainsFunc(n.Args, isProjected))
}

// withoutAbs drops the bars round a cosine or a sine that is positive.
func withoutAbs(v *steps.Values, n *node) *node {
	switch {
	case n.Op == algebra.OpCall && n.Name == "abs" && v.Eval(n.Args[0]) >= 0:
		return n.Args[0]
	case n.Op != algebra.OpMul && n.Op != algebra.OpAdd && n.Op != algebra.OpNeg:
		return n
	}
	changed := *n
	changed.Args = slices.Clone(n.Args)
	for i, a := range n.Args {
		changed.Args[i] = withoutAbs(v, a)
	}
	if slices.Equal(changed.Args, n.Args) {
		return n
	}
	return &changed
}

func (l *loadShare) point(p member.PointLoad) {
	v, e := l.v, &l.e
	l.items = append(l.items, steps.Say("stiffness.load_point", e.ID, notation.Chain("a", v.AmountOf(p.At, units.Length)), notation.Chain("b", v.AmountOf(sub(e.length, p.At), units.Length))))
	l.names["a"], l.names["b"] = v.Let("a", p.At, units.Length), v.Let("b", sub(e.length, p.At), units.Length)
	along, across, couple := l.give("p_x", p.Along, units.Force), l.give("p_y", p.Across, units.Force), l.give("m", p.Couple, units.Moment)
	alone := func(part member.PointLoad) member.Loads {
		part.At = p.At
		return member.Loads{Length: e.length, Points: []member.PointLoad{part}}
	}
	if l.names["P"] = along; along != nil {
		l.apply(alongX, alone(member.PointLoad{Along: p.Along}), leverPoint)
	}
	if l.names["P"] = across; across != nil {
		l.apply(alongY, alone(member.PointLoad{Across: p.Across}), leverPoint, beamMiddle, beamPoint, hingedFirstMiddle, hingedLastMiddle)
	}
	if l.names["P"] = couple; couple != nil {
		l.apply(alongY, alone(member.PointLoad{Couple: p.Couple}), beamCouple)
	}
}

func (l *loadShare) spread(load member.SpreadLoad) {
	v, e := l.v, &l.e
	wording := steps.Say("stiffness.load_spread", e.ID)
	if !load.From.IsZero() || !agree(v.Eval(load.To), v.Eval(e.length)) {
		wording = steps.Say("stiffness.load_partial", e.ID, v.AmountOf(load.From, units.Length), v.AmountOf(load.To, units.Length), notation.Formula(v.Graph.Abscissa()))
	}
	l.items = append(l.items, wording)
	for d, q := range []member.Poly{load.Along, load.Across} {
		if !slices.ContainsFunc(q, func(c *node) bool { return v.Eval(c) != 0 }) {
			continue
		}
		part := member.SpreadLoad{From: load.From, To: load.To, Along: q}
		if direction(d) == alongY {
			part.Along, part.Across = nil, q
		}
		symbol := "q_{" + lang.Math(direction(d).Letter())
		tables := [][]*node{leverRising, leverFalling, leverLinear, beamRising, beamFalling, beamLinear}
		switch q.Degree() {
		case 0:
			l.names["q"] = l.give(symbol+"}", q[0], units.Stiffness)
			tables = [][]*node{leverUniform, beamUniform, hingedFirstUniform, hingedLastUniform, threeNodeUniform}
		case 1:
			for i, end := range []*node{load.From, load.To} {
				named := notation.F("%s}(%s)", symbol, v.Cell(end, units.Length))
				l.items = append(l.items, equation(notation.Chain(named, v.AmountOf(q.At(end), units.Stiffness))))
				l.names["pq"[i:i+1]] = v.Let(named, q.At(end), units.Stiffness)
			}
		default:
			l.items, tables = append(l.items, equation(notation.Chain(symbol+"}", v.Polynomial(q, units.Stiffness)))), nil
		}
		l.apply(direction(d), member.Loads{Length: e.length, Spreads: []member.SpreadLoad{part}}, tables...)
	}
}

// apply works out the nodal loads of one component of the load, by the first of the tables that gives
// them all. If none does, it states the integral that they come from.
func (l *loadShare) apply(d direction, loads member.Loads, tables ...[]*node) {
	alone := l.e
	alone.loads = loads
	var cells []int
	for i, at := range alone.loadSlots {
		if min(at.direction, alongY) == d {
			cells = append(cells, i)
		}
	}
	named := func(rule *node) *node {
		return rule.Replace(func(name string) *node { return add(l.names[name]) })
	}
	for _, table := range tables {
		if !slices.EqualFunc(table, cells, func(rule *node, cell int) bool {
			return agree(l.v.ValueOf(named(rule)), l.v.Eval(alone.equivalentLoad(alone.loadSlots[cell])))
		}) {
			continue
		}
		// Ends that take the same load, or its opposite, share a line.
		local := alone.equivalent.local
		for i, rule := range table {
			if rule.IsZero() || slices.ContainsFunc(table[:i], func(r *node) bool { return r.String() == rule.String() || neg(r).String() == rule.String() }) {
				continue
			}
			symbol := local.Labels[cells[i]]
			for j, other := range table[i+1:] {
				if other.String() == rule.String() {
					symbol += " = " + local.Labels[cells[i+1+j]]
				} else if other.String() == neg(rule).String() {
					symbol += " = -" + local.Labels[cells[i+1+j]]
				}
			}
			l.items = append(l.items, equation(l.v.Write(steps.Line{Symbol: symbol, Formula: named(rule), Dim: local.Dim(cells[i])})))
		}
		return
	}
	if len(cells) > 0 {
		l.items = append(l.items, steps.Say("stiffness.rule_work"))
	}
}

func (l *loadShare) strain() {
	e, local := &l.e, l.e.equivalent.local
	l.items = append(l.items, steps.Say("stiffness.load_strain", e.ID))
	extension := l.give(`\delta_0`, e.freeExtension, units.Length)
	if e.axial != nil && extension != nil {
		last := slices.Index(e.loadSlots, slot{end: len(e.Nodes) - 1, direction: alongX})
		symbol := local.Labels[last] + " = -" + local.Labels[0]
		l.items = append(l.items, equation(l.v.Write(steps.Line{Symbol: symbol, Formula: mul(e.axial.Ref(), extension), Dim: units.Force})))
	}
}

// forceSymbol names the force or the couple on a node, with a mark above it.
func forceSymbol(force, couple lang.Math, node string, d direction, mark lang.Math) lang.Math {
	if d == aboutZ {
		return notation.Sub(couple, node) + mark
	}
	return notation.F("%s_{%s%s}%s", force, notation.ID(node), d.Letter(), mark)
}

// explainLoads writes a load vector with the share of each load in each row, and then their sum.
// In symbols, shares that do not merge are their own sum.
func (s *solution) explainLoads(v *steps.Values, q *steps.Quantity) steps.Item {
	rows, several := make([]lang.Math, len(q.Cells)), false
	for i, cell := range q.Cells {
		var shares []lang.Math
		for _, term := range termsOf(v.Unfold(cell, s.f)) {
			if v.Eval(term) != 0 {
				shares = append(shares, v.Cell(term, q.Dim(i)))
			}
		}
		rows[i], several = cmp.Or(notation.Sum(shares...), "0"), several || len(shares) > max(1, v.Terms(q.At(i)))
	}
	if !several {
		return matrixEquation(v, q)
	}
	return matrixEquation(v, q, notation.Vector(rows...))
}

// termsOf multiplies a formula out as far as the sums at its top, and returns the terms.
func termsOf(n *node) (terms []*node) {
	switch {
	case n.IsZero():
	case n.Op == algebra.OpAdd:
		for _, a := range n.Args {
			terms = append(terms, termsOf(a)...)
		}
	case n.Op == algebra.OpNeg:
		for _, t := range termsOf(n.Args[0]) {
			terms = append(terms, neg(t))
		}
	case n.Op == algebra.OpMul && len(n.Args) == 2 && n.Args[1].Op == algebra.OpAdd:
		for _, t := range termsOf(n.Args[1]) {
			terms = append(terms, mul(n.Args[0], t))
		}
	default:
		terms = append(terms, n)
	}
	return terms
}
