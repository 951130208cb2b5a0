package model

// MaxNodes and MaxElements bound a model that is solved step by step.
const (
	MaxNodes    = 60
	MaxElements = 150
)
