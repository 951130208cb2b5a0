package model

// MaxNodes and MaxElements bound a model that is solved step by step.
const (
	MaxNodes    = 60
	MaxElements = 150
)

// MaxLoadDegree bounds a load that is written as a polynomial.
const MaxLoadDegree = 6
