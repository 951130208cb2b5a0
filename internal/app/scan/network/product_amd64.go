package network

import "golang.org/x/sys/cpu"

var vectorized = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// addTileVector is addTile in AVX2 instructions, which make training a matter of minutes.
//
//go:noescape
func addTileVector(c, a, b *float32, down, across, k, n int)
