package quantity

// The properties of a cross-section. y is upward in the plane of the structure, and z across it.
var (
	AreaOf    = declare(Kind{Name: "A", Owner: Section, Role: Property, Measure: SectionArea, Symbol: `A_{#}`, Title: "section.A"})
	CentroidY = declare(Kind{Name: "yG", Owner: Section, Role: Property, Measure: SectionSize, Symbol: `y_{G,#}`, Title: "section.yG"})
	CentroidZ = declare(Kind{Name: "zG", Owner: Section, Role: Property, Measure: SectionSize, Symbol: `z_{G,#}`, Title: "section.zG", Prominence: Listed})
	// Inertia is about the horizontal axis through the centroid, and InertiaY about the vertical one.
	Inertia        = declare(Kind{Name: "I", Owner: Section, Role: Property, Measure: SecondMoment, Symbol: `I_{#}`, Title: "section.I"})
	InertiaY       = declare(Kind{Name: "Iy", Owner: Section, Role: Property, Measure: SecondMoment, Symbol: `I_{y,#}`, Title: "section.Iy", Prominence: Listed})
	ProductInertia = declare(Kind{Name: "Iyz", Owner: Section, Role: Property, Measure: SecondMoment, Symbol: `I_{yz,#}`, Title: "section.Iyz", Prominence: Working, Definition: "section.define_Iyz"})
	LeastInertia   = declare(Kind{Name: "I_min", Owner: Section, Role: Property, Measure: SecondMoment, Symbol: `I_{\min,#}`, Title: "section.I_min", Prominence: Listed})
	Gyration       = declare(Kind{Name: "i_min", Owner: Section, Role: Property, Measure: SectionSize, Symbol: `i_{\min,#}`, Title: "section.i_min", Prominence: Listed})
	Modulus        = declare(Kind{Name: "W", Owner: Section, Role: Property, Measure: SectionModulus, Symbol: `W_{#}`, Title: "section.W", Definition: "section.define_W"})
	FirstMoment    = declare(Kind{Name: "Q", Owner: Section, Role: Property, Measure: SectionModulus, Symbol: `Q_{#}`, Title: "section.Q", Prominence: Working})
)

// The stresses in a section.
var (
	SigmaTop    = declare(Kind{Name: "sigma_top", Owner: Point, Role: SectionStress, Measure: Stress, Axis: AlongMember, Symbol: `\sigma_{\mathrm{sup},#}`, Title: "section.sigma_top", Definition: "section.define_sigma"})
	SigmaBottom = declare(Kind{Name: "sigma_bottom", Owner: Point, Role: SectionStress, Measure: Stress, Axis: AlongMember, Symbol: `\sigma_{\mathrm{inf},#}`, Title: "section.sigma_bottom", Definition: "section.define_sigma"})
	Tau         = declare(Kind{Name: "tau", Owner: Point, Role: SectionStress, Measure: Stress, Symbol: `\tau_{#}`, Title: "section.tau", Definition: "section.define_tau"})
	TauMax      = declare(Kind{Name: "tau_max", Role: SectionStress, Measure: Stress, Symbol: `\tau_{\max}`, Title: "section.tau_max", Definition: "section.define_tau", Prominence: Listed})
)

// What the strength check adds for a material that is not as strong in tension as in compression,
// and for sizing a section.
var (
	GreatestTension     = declare(Kind{Name: "sigma_t", Role: Strength, Measure: Stress, Symbol: `\sigma_{t}`, Title: "strength.sigma_t", OnRequest: true})
	GreatestCompression = declare(Kind{Name: "sigma_c", Role: Strength, Measure: Stress, Symbol: `\sigma_{c}`, Title: "strength.sigma_c", Definition: "strength.define_sigma_c", OnRequest: true})
	AllowedTension      = declare(Kind{Name: "sigma_allow_t", Role: Strength, Measure: Stress, Symbol: `\sigma_{t,\mathrm{adm}}`, Title: "strength.sigma_allow_t"})
	AllowedCompression  = declare(Kind{Name: "sigma_allow_c", Role: Strength, Measure: Stress, Symbol: `\sigma_{c,\mathrm{adm}}`, Title: "strength.sigma_allow_c", Definition: "strength.define_sigma_c"})
	LeastModulus        = declare(Kind{Name: "W_min", Role: Strength, Measure: SectionModulus, Symbol: `W_{\min}`, Title: "strength.W_min", OnRequest: true})
	LeastSize           = declare(Kind{Name: "size_min", Role: Strength, Measure: SectionSize, Title: "strength.size_min", OnRequest: true})
)

// Euler buckling, about the weaker axis: of one member, then of the first of them to buckle.
var (
	EffectiveLength  = declare(Kind{Name: "Le", Owner: Element, Role: Buckling, Measure: Length, Symbol: `L_{e,#}`, Title: "buckling.Le", OnRequest: true})
	Slenderness      = declare(Kind{Name: "slenderness", Owner: Element, Role: Buckling, Symbol: `\lambda_{#}`, Title: "buckling.slenderness", Definition: "buckling.define_slenderness", OnRequest: true})
	CriticalLoad     = declare(Kind{Name: "Ncr", Owner: Element, Role: Buckling, Measure: Force, Symbol: `N_{\mathrm{cr},#}`, Title: "buckling.Ncr", Plural: "buckling.Ncr_many", Definition: "buckling.define_Ncr", OnRequest: true})
	CriticalStress   = declare(Kind{Name: "sigma_cr", Owner: Element, Role: Buckling, Measure: Stress, Symbol: `\sigma_{\mathrm{cr},#}`, Title: "buckling.sigma_cr", Definition: "buckling.define_Ncr", OnRequest: true})
	SquashLoad       = declare(Kind{Name: "Npl", Owner: Element, Role: Buckling, Measure: Force, Symbol: `N_{\mathrm{pl},#}`, Title: "buckling.Npl", Definition: "buckling.define_Npl", OnRequest: true})
	LimitSlenderness = declare(Kind{Name: "slenderness_limit", Owner: Element, Role: Buckling, Symbol: `\lambda_{\lim,#}`, Title: "buckling.slenderness_limit", OnRequest: true})
	Governs          = declare(Kind{Name: "governs", Owner: Element, Role: Buckling, Layout: Choice, Title: "buckling.governs", OnRequest: true})
	AllowedLoad      = declare(Kind{Name: "N_allow", Owner: Element, Role: Buckling, Measure: Force, Symbol: `N_{\mathrm{adm},#}`, Title: "buckling.N_allow", Definition: "buckling.define_N_allow", OnRequest: true})

	BucklesFirst   = declare(Kind{Name: "buckles_first", Role: Buckling, Layout: Choice, Symbol: `e_{\mathrm{cr}}`, Title: "buckling.buckles_first", OnRequest: true})
	BucklingFactor = declare(Kind{Name: "buckling_factor", Role: Buckling, Symbol: `\alpha_{\mathrm{cr}}`, Title: "buckling.factor", Definition: "buckling.define_factor", OnRequest: true})
)

// OfSection reports whether a measure is that of a cross-section, which has a unit of length of its own.
func (m Measure) OfSection() bool {
	return m == SectionSize || m == SectionArea || m == SectionModulus || m == SecondMoment
}
