package quantity

import (
	"cmp"
	"sync"

	"github.com/gusset/gusset/solver/units"
)

// Measure says which values are alike. It is finer than a dimension: a displacement and a length
// are both in metres, but differ in their usual unit and in how small a value must be to count as zero.
type Measure uint8

// The measures.
const (
	Other Measure = iota // a pure number, or a dimension that is stated apart
	Count                // a whole number, marked with no tolerance
	Length
	Displacement
	Angle // shown in degrees
	Rotation
	Force
	Moment
	Stress
	Stiffness
	Energy
	Area
	Time
	Frequency        // in Hz
	AngularFrequency // in rad/s
	Velocity
	Acceleration
	Mass
	Damping
	SectionSize
	SectionArea
	SectionModulus // or a first moment of area
	SecondMoment
)

var measures = [...]struct {
	dim   units.Dim
	usual string
	si    string // where the dimension alone would name another unit
}{
	Length:           {dim: units.Length, usual: "m"},
	Displacement:     {dim: units.Length, usual: "mm"},
	Angle:            {usual: "deg", si: "rad"},
	Rotation:         {usual: "rad", si: "rad"},
	Force:            {dim: units.Force, usual: "kN"},
	Moment:           {dim: units.Moment, usual: "kN*m"},
	Stress:           {dim: units.Stress, usual: "MPa"},
	Stiffness:        {dim: units.Stiffness, usual: "kN/m"},
	Energy:           {dim: units.Moment, usual: "J", si: "J"},
	Area:             {dim: units.Length.Pow(2), usual: "mm^2"},
	Time:             {dim: units.Time, usual: "s"},
	Frequency:        {dim: units.Time.Pow(-1), usual: "Hz", si: "Hz"},
	AngularFrequency: {dim: units.Time.Pow(-1), usual: "rad/s", si: "rad/s"},
	Velocity:         {dim: units.Length.Div(units.Time), usual: "m/s"},
	Acceleration:     {dim: units.Length.Div(units.Time.Pow(2)), usual: "m/s^2"},
	Mass:             {dim: units.Mass, usual: "kg"},
	Damping:          {dim: units.Mass.Div(units.Time), usual: "N*s/m"},
	SectionSize:      {dim: units.Length, usual: "mm"},
	SectionArea:      {dim: units.Length.Pow(2), usual: "mm^2"},
	SectionModulus:   {dim: units.Length.Pow(3), usual: "mm^3"},
	SecondMoment:     {dim: units.Length.Pow(4), usual: "mm^4"},
}

var usualUnits = sync.OnceValue(func() (usual [len(measures)]units.Unit) {
	for m, entry := range measures {
		if entry.usual != "" {
			usual[m] = units.Must(entry.usual)
		}
	}
	return usual
})

// Dim returns the dimension of the measure.
func (m Measure) Dim() units.Dim { return measures[m].dim }

// Usual returns the unit that engineers give such a value in.
func (m Measure) Usual() units.Unit { return usualUnits()[m] }

// SI names the SI unit of a value of this measure and of the given dimension.
func (m Measure) SI(dim units.Dim) string {
	if dim != m.Dim() {
		return units.SI(dim).Name
	}
	return cmp.Or(measures[m].si, units.SI(dim).Name)
}

// MeasureOf returns the first of the measures that have a dimension, or Other.
func MeasureOf(dim units.Dim, among ...Measure) Measure {
	for _, m := range among {
		if m.Dim() == dim {
			return m
		}
	}
	return Other
}
