package quantity

import "github.com/gusset/gusset/solver/units"

// The free vibration of lumped masses. The rows of a matrix or of a mode shape are the independent
// translations of the masses, in the order of their nodes.
var (
	MassMatrix        = declare(Kind{Name: "mass_matrix", Role: Vibration, Dim: units.Mass, Layout: Matrix, Symbol: `[M]`, Title: "modes.mass_matrix", Prominence: Listed})
	FlexibilityMatrix = declare(Kind{Name: "flexibility_matrix", Role: Vibration, Dim: units.Stiffness.Pow(-1), Layout: Matrix, Symbol: `[\delta]`, Title: "modes.flexibility_matrix", Prominence: Working})
	StiffnessMatrix   = declare(Kind{Name: "stiffness_matrix", Role: Vibration, Measure: Stiffness, Layout: Matrix, Symbol: `[K]`, Title: "modes.stiffness_matrix", Prominence: Listed})

	ModeOmega     = declare(Kind{Name: "omega", Owner: Mode, Role: Vibration, Measure: AngularFrequency, Symbol: `\omega_{#}`, Title: "modes.omega", Plural: "modes.omegas", Definition: "modes.numbering"})
	ModeFrequency = declare(Kind{Name: "frequency", Owner: Mode, Role: Vibration, Measure: Frequency, Symbol: `f_{#}`, Title: "modes.frequency", Plural: "modes.frequencies", Definition: "modes.numbering", Prominence: Listed})
	ModePeriod    = declare(Kind{Name: "period", Owner: Mode, Role: Vibration, Measure: Time, Symbol: `T_{#}`, Title: "modes.period", Plural: "modes.periods", Definition: "modes.numbering"})
	ModeShape     = declare(Kind{Name: "mode", Owner: Mode, Role: Vibration, Layout: Vector, Symbol: `\{\phi_{#}\}`, Title: "modes.shape", Plural: "modes.shapes", Definition: "modes.scaling"})
)
