// Package sectiontest tests sections, stresses, sizing and buckling through whole files: reading,
// solving, correcting and marking.
package sectiontest
