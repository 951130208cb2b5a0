// Package frametest holds the tests that the hand methods for beams and frames share: problems of
// public courses, random structures, and what the corrections and the marking make of them.
package frametest
