package quantity

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/units"
)

// Unlisted is the kind of whatever has no row: a step of the arithmetic, a quantity that the
// teacher defines, or a name that means nothing.
var Unlisted = &Kind{}

// The motion of a node.
var (
	Ux = declare(Kind{Name: "ux", Owner: Node, Role: Translation, Measure: Displacement, Axis: AlongX, Symbol: `u_{#}`, TitleInSpace: "space.ux", Plural: "sheet.displacements", Mirrors: true})
	Uy = declare(Kind{Name: "uy", Owner: Node, Role: Translation, Measure: Displacement, Axis: AlongY, Symbol: `v_{#}`, TitleInSpace: "space.uy", Plural: "sheet.displacements", Mirrors: true})
	Uz = declare(Kind{Name: "uz", Owner: Node, Role: Translation, Measure: Displacement, Axis: AlongZ, Symbol: `w_{#}`, Title: "space.uz", Plural: "sheet.displacements", Mirrors: true})
	Ut = declare(Kind{Name: "ut", Owner: Node, Role: Translation, Measure: Displacement, Axis: AlongSlope, Symbol: `u'_{#}`, Plural: "sheet.displacements", Mirrors: true, Prominence: Listed})
	Rz = declare(Kind{Name: "rz", Owner: Node, Role: Turn, Measure: Rotation, Axis: AboutZ, Symbol: `\phi_{#}`, Plural: "sheet.rotations", Mirrors: true})
)

// What a support exerts on its node.
var (
	Rx = declare(Kind{Name: "Rx", Owner: Node, Role: Reaction, Measure: Force, Axis: AlongX, Symbol: `R_{#x}`, TitleInSpace: "space.Rx", Plural: "sheet.reactions", Mirrors: true})
	Ry = declare(Kind{Name: "Ry", Owner: Node, Role: Reaction, Measure: Force, Axis: AlongY, Symbol: `R_{#y}`, TitleInSpace: "space.Ry", Plural: "sheet.reactions", Mirrors: true})
	// ReactionZ is Rz.n. The name Rz is that of the rotation rz.n.
	ReactionZ = declare(Kind{Name: "Rz", Owner: Node, Role: Reaction, Measure: Force, Axis: AlongZ, Symbol: `R_{#z}`, Title: "space.Rz", Plural: "sheet.reactions", Mirrors: true})

	Rn = declare(Kind{Name: "Rn", Owner: Node, Role: Reaction, Measure: Force, Axis: AcrossSlope, Symbol: `R_{#n}`, Plural: "sheet.reactions", Mirrors: true})
	Mz = declare(Kind{Name: "Mz", Owner: Node, Role: Reaction, Measure: Moment, Axis: AboutZ, Symbol: `M_{#}`, Plural: "sheet.reactions", Mirrors: true})
)

// The parts of a reaction, where a rigid restraint and a spring act on one node in directions that overlap.
var (
	RigidX  = declare(Kind{Name: "Fx", Owner: Node, Measure: Force, Symbol: `F_{#,x}`})
	RigidY  = declare(Kind{Name: "Fy", Owner: Node, Measure: Force, Symbol: `F_{#,y}`})
	RigidN  = declare(Kind{Name: "Fn", Owner: Node, Measure: Force, Symbol: `F_{#,n}`})
	SpringX = declare(Kind{Name: "Fkx", Owner: Node, Measure: Force, Symbol: `F_{#,kx}`})
	SpringY = declare(Kind{Name: "Fky", Owner: Node, Measure: Force, Symbol: `F_{#,ky}`})
)

// The geometry of a member.
var (
	MemberLength = declare(Kind{Name: "L", Owner: Element, Role: Geometry, Measure: Length, Symbol: `L_{#}`, Plural: "sheet.lengths", Mirrors: true, Prominence: Working})
	MemberAngle  = declare(Kind{Name: "theta", Owner: Element, Role: Geometry, Measure: Angle, Symbol: `\theta_{#}`, Plural: "sheet.angles", States: MemberSense, Prominence: Working, Definition: "definition.angle"})
	Cosine       = declare(Kind{Name: "c", Owner: Element, Role: Geometry, Symbol: `c_{#}`, Plural: "sheet.cosines", States: MemberSense, Prominence: Working, Definition: "definition.angle"})
	Sine         = declare(Kind{Name: "s", Owner: Element, Role: Geometry, Symbol: `s_{#}`, Plural: "sheet.sines", States: MemberSense, Prominence: Working, Definition: "definition.angle"})
)

// DirectionCosines are those of a member of a space truss with x, y and z. They stand for its angle.
var DirectionCosines = [3]*Kind{directionCosine("x"), directionCosine("y"), directionCosine("z")}

func directionCosine(axis string) *Kind {
	return declare(Kind{Name: "c" + axis, Owner: Element, Role: Geometry, Symbol: lang.Math("c_{" + axis + ",#}"), Title: "space.c" + axis, Plural: "sheet.cosines", States: MemberSense, Prominence: Working})
}

// What a member carries.
var (
	N         = declare(Kind{Name: "N", Owner: Element, Role: MemberForce, Measure: Force, Axis: AlongMember, Symbol: `N_{#}`, Plural: "sheet.forces", States: FirstEnd, Mirrors: true})
	Sigma     = declare(Kind{Name: "sigma", Owner: Element, Role: MemberForce, Measure: Stress, Axis: AlongMember, Symbol: `\sigma_{#}`, Plural: "sheet.stresses", States: FirstEnd, Mirrors: true})
	EndForces = declare(Kind{Name: "fe", Owner: Element, Measure: Force, Layout: Vector, Symbol: `\{f_{#}\}`, Plural: "sheet.end_forces", States: MemberSense | LocalAxes, Prominence: Working, Definition: "definition.fe"})
	Extension = declare(Kind{Name: "dL", Owner: Element, Measure: Displacement, Symbol: `\Delta L_{#}`, Prominence: Working})
)

// The extremes of the internal forces, in one member and over all of them.
var (
	Mmax        = declare(Kind{Name: "Mmax", Owner: Element, Role: Extreme, Measure: Moment, Symbol: `M_{\max ,\,#}`, States: MemberSense | BendingSign, Mirrors: true, Definition: "definition.signed_moment"})
	Mmin        = declare(Kind{Name: "Mmin", Owner: Element, Role: Extreme, Measure: Moment, Symbol: `M_{\min ,\,#}`, States: MemberSense | BendingSign, Mirrors: true, Prominence: Listed, Definition: "definition.signed_moment"})
	PlaceOfMmax = declare(Kind{Name: "xMmax", Owner: Element, Role: Extreme, Measure: Length, Symbol: `x_{\max ,\,#}`, States: MemberSense, Prominence: Listed, Definition: "definition.signed_moment"})
	Vmax        = declare(Kind{Name: "Vmax", Owner: Element, Role: Extreme, Measure: Force, Symbol: `|V|_{\max ,\,#}`, Mirrors: true, Prominence: Listed})

	GreatestM = declare(Kind{Name: "Mmax", Role: Extreme, Measure: Moment, Symbol: `|M|_{\max}`, Title: "quantity.Mmax_all"})
	GreatestV = declare(Kind{Name: "Vmax", Role: Extreme, Measure: Force, Symbol: `|V|_{\max }`, Title: "quantity.Vmax_all", Prominence: Listed})
	GreatestN = declare(Kind{Name: "Nmax", Role: Extreme, Measure: Force, Symbol: `|N|_{\max}`, Prominence: Listed})
)

// The internal forces and the motion at a named point.
var (
	NAt  = declare(Kind{Name: "N", Owner: Point, Role: InternalForce, Measure: Force, Axis: AlongMember, Symbol: `N_{#}`, Title: "quantity.N_at"})
	VAt  = declare(Kind{Name: "V", Owner: Point, Role: InternalForce, Measure: Force, Symbol: `V_{#}`, Title: "quantity.V_at", States: ShearSign})
	MAt  = declare(Kind{Name: "M", Owner: Point, Role: InternalForce, Measure: Moment, Symbol: `M_{#}`, Title: "quantity.M_at", States: MemberSense | BendingSign})
	UxAt = declare(Kind{Name: "ux", Owner: Point, Role: Deflection, Measure: Displacement, Axis: AlongX, Symbol: `u_{#}`, Title: "quantity.ux_at"})
	UyAt = declare(Kind{Name: "uy", Owner: Point, Role: Deflection, Measure: Displacement, Axis: AlongY, Symbol: `v_{#}`, Title: "quantity.uy_at"})
	RzAt = declare(Kind{Name: "rz", Owner: Point, Role: Deflection, Measure: Rotation, Axis: AboutZ, Symbol: `\phi_{#}`, Title: "quantity.rz_at"})
)

// The same along a member, as functions of the distance from its first node. v is along local y.
var (
	NAlong      = declare(Kind{Name: "N(x)", Owner: Element, Role: InternalForce, Measure: Force, Layout: Function, Symbol: `N_{#}`, Title: "quantity.N_along", Prominence: Working})
	VAlong      = declare(Kind{Name: "V(x)", Owner: Element, Role: InternalForce, Measure: Force, Layout: Function, Symbol: `V_{#}`, Title: "quantity.V_along", States: ShearSign, Prominence: Working})
	MAlong      = declare(Kind{Name: "M(x)", Owner: Element, Role: InternalForce, Measure: Moment, Layout: Function, Symbol: `M_{#}`, Title: "quantity.M_along", States: MemberSense | BendingSign, Prominence: Working})
	ElasticLine = declare(Kind{Name: "v(x)", Owner: Element, Role: Deflection, Measure: Displacement, Layout: Function, Symbol: `v_{#}`, Title: "quantity.v_along", States: MemberSense | LocalAxes, Prominence: Working})
)

// The diagrams of the whole structure, by their values at the key points.
var (
	DiagramN = declare(Kind{Name: "diagram.N", Role: InternalForce, Measure: Force, Layout: Diagram, Axis: AlongMember, Symbol: `N`, Title: "quantity.N_diagram", Prominence: Working})
	DiagramV = declare(Kind{Name: "diagram.V", Role: InternalForce, Measure: Force, Layout: Diagram, Symbol: `V`, Title: "quantity.V_diagram", States: ShearSign, Prominence: Working})
	DiagramM = declare(Kind{Name: "diagram.M", Role: InternalForce, Measure: Moment, Layout: Diagram, Symbol: `M`, Title: "quantity.M_diagram", States: BendingSign, Prominence: Working})
)

// Counts.
var (
	Freedoms     = declare(Kind{Name: "ndof", Role: Counting, Measure: Count, Symbol: `n_{\mathrm{tot}}`, Prominence: Listed, Definition: "definition.ndof"})
	FreeFreedoms = declare(Kind{Name: "nfree", Role: Counting, Measure: Count, Symbol: `n_{r}`, Prominence: Listed, Definition: "definition.nfree"})
	Degree       = declare(Kind{Name: "degree", Role: Counting, Measure: Count, Symbol: `h`, Prominence: Listed, Definition: "definition.degree"})
)

// The matrices and vectors of the stiffness method. Where their cells differ in dimension, the
// measure is that of a force along a translation.
var (
	ShapeFunctions  = declare(Kind{Name: "shape", Owner: Element, Layout: Vector, Symbol: `[N]_{#}`, States: Origin})
	StrainMatrix    = declare(Kind{Name: "B", Owner: Element, Dim: units.Length.Pow(-1), Layout: Vector, Symbol: `[B]_{#}`, States: Origin, Definition: "definition.B"})
	ElementMatrix   = declare(Kind{Name: "ke", Owner: Element, Role: System, Measure: Stiffness, Layout: Matrix, Symbol: `[k_{#}]`, Plural: "sheet.matrices", Prominence: Working})
	EquivalentLoads = declare(Kind{Name: "feq", Owner: Element, Role: System, Measure: Force, Layout: Vector, Symbol: `\{F_{#}^{\mathrm{eq}}\}`, Plural: "sheet.equivalent_loads", Prominence: Working, Definition: "definition.feq"})
	K               = declare(Kind{Name: "K", Role: System, Measure: Stiffness, Layout: Matrix, Symbol: `[K]`, Prominence: Working, Definition: "definition.K"})
	F               = declare(Kind{Name: "F", Role: System, Measure: Force, Layout: Vector, Symbol: `\{F\}`, Prominence: Working})
	Kr              = declare(Kind{Name: "Kr", Role: System, Measure: Stiffness, Layout: Matrix, Symbol: `[K_r]`, Prominence: Listed})
	Fr              = declare(Kind{Name: "Fr", Role: System, Measure: Force, Layout: Vector, Symbol: `\{F_r\}`, States: Settlements, Prominence: Listed})
)

// The quantities of the energy methods. The symbols and titles of the last five say which load or
// redundant they are for, so the method completes them.
var (
	U            = declare(Kind{Name: "U", Measure: Energy, Symbol: `U`})
	MemberEnergy = declare(Kind{Name: "U", Owner: Element, Measure: Energy, Symbol: `U_{#}`, Title: "quantity.U_of", Prominence: Working})

	UnderUnitLoad  = declare(Kind{Name: "S", Owner: LoadState, Symbol: `S_{#}`, Title: "statics.under", Prominence: Working})                 // S.uy.3.5
	UnderLoads     = declare(Kind{Name: "S", Owner: LoadState, Measure: Force, Symbol: `S_{#}`, Title: "statics.under", Prominence: Working}) // S0.5, in the released structure
	UnderRedundant = declare(Kind{Name: "S", Owner: LoadState, Symbol: `S_{#}`, Title: "statics.under", Prominence: Working})                 // S1.5, for X₁ = 1
	// Gap is delta.j.0, which the loads open at redundant j, or the flexibility delta.j.k.
	Gap            = declare(Kind{Name: "delta", Owner: Redundant, Measure: Displacement, Symbol: `\delta_{#}`, Title: "energy.gap", Prominence: Working})
	RedundantForce = declare(Kind{Name: "X", Owner: Redundant, Measure: Force, Symbol: `X_{#}`, Title: "energy.redundant"})
)

// The strength check. LoadMax has the dimension of the parameter that the file names.
var (
	Critical     = declare(Kind{Name: "critical", Role: Strength, Layout: Choice, Symbol: `e_{\max}`, Definition: "definition.critical"})
	SigmaMax     = declare(Kind{Name: "sigma_max", Role: Strength, Measure: Stress, Symbol: `\sigma_{\max}`})
	SigmaAllowed = declare(Kind{Name: "sigma_allow", Role: Strength, Measure: Stress, Symbol: `\sigma_{\mathrm{adm}}`})
	Utilisation  = declare(Kind{Name: "utilisation", Role: Strength, Symbol: `\eta`})
	LeastArea    = declare(Kind{Name: "A_min", Role: Strength, Measure: Area, Symbol: `A_{\min}`})
	LeastAreaOf  = declare(Kind{Name: "A_min", Owner: Element, Role: Strength, Measure: Area, Symbol: `A_{\min,\,#}`, Title: "quantity.A_min_bar", Prominence: Working})
	LoadMax      = declare(Kind{Name: "load_max", Role: Strength})
)
