package quantity

// What a course asks about the stiffness method, short of solving anything.
var (
	// Restraints is the set of the displacements that the supports impose: the boundary conditions.
	Restraints = declare(Kind{Name: "bc", Role: Counting, Layout: Set, Definition: "definition.bc", OnRequest: true})
	// LocalMatrix and Rotation have the rows of ElementMatrix, so that k = Tᵀ·k'·T and u' = T·u.
	LocalMatrix    = declare(Kind{Name: "kl", Owner: Element, Role: System, Measure: Stiffness, Layout: Matrix, Symbol: `[k'_{#}]`, States: MemberSense | LocalAxes, OnRequest: true})
	RotationMatrix = declare(Kind{Name: "T", Owner: Element, Role: System, Layout: Matrix, Symbol: `[T_{#}]`, States: MemberSense | LocalAxes, Definition: "definition.T", OnRequest: true})
	KWithout       = declare(Kind{Name: "K_without", Owner: Element, Role: System, Measure: Stiffness, Layout: Matrix, Symbol: `[K]_{-#}`, Definition: "definition.without", OnRequest: true})

	SizeOfK        = declare(Kind{Name: "size_K", Role: Counting, Measure: Count, Layout: Size, Symbol: `\mathrm{dim}\,[K]`, Definition: "definition.ndof", OnRequest: true})
	SizeOfKr       = declare(Kind{Name: "size_Kr", Role: Counting, Measure: Count, Layout: Size, Symbol: `\mathrm{dim}\,[K_r]`, OnRequest: true})
	SizeOfKWithout = declare(Kind{Name: "size_K_without", Owner: Element, Role: Counting, Measure: Count, Layout: Size, Symbol: `\mathrm{dim}\,[K]_{-#}`, Definition: "definition.without", OnRequest: true})
)

// What is answered in words, or by picking bars out.
var (
	Stability = declare(Kind{Name: "stability", Role: Counting, Layout: Choice, Definition: "definition.stability", OnRequest: true})
	ZeroBars  = declare(Kind{Name: "zero_bars", Role: MemberForce, Layout: Set, OnRequest: true})
	State     = declare(Kind{Name: "state", Owner: Element, Role: MemberForce, Measure: Force, Layout: Choice, Symbol: `\mathrm{sgn}\,N_{#}`, Plural: "choice.states", States: FirstEnd, OnRequest: true})
	Criterion = declare(Kind{Name: "criterion", Role: Strength, Layout: Choice, OnRequest: true})

	// Stated is the answer to a course question, by the letters of its options.
	Stated = declare(Kind{Name: "question", Owner: Question, Layout: Choice, Unchecked: "the family states it: it is no result of mechanics"})
)

// OfLayout reports whether the kind follows from the members and the supports without solving the
// structure, so that a mechanism has it too.
func (k *Kind) OfLayout() bool {
	return k.Role == Geometry || k.Role == Counting && k != Degree || k.Role == System && k.Layout == Matrix
}
