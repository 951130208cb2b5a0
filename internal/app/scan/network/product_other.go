//go:build !amd64

package network

var vectorized = false

func addTileVector(c, a, b *float32, down, across, k, n int) { panic("network: no vector code") }
