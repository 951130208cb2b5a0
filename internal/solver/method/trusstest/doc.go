// Package trusstest holds the tests that the methods for trusses share: statics, energy and
// strength are run on the same models and held to the same results.
package trusstest
