package network

// A tile of a matrix product is small enough to stay in the processor's registers while it is summed.
const tileRows, tileColumns = 4, 16

// matrix views numbers as a matrix whose entry (i, j) is at[i*down+j*across]. Rows may overlap.
type matrix struct {
	at           []float32
	down, across int
}

// addProduct adds a·b to c, where a is m×k and b is k×n. The rows of b and c are n contiguous
// numbers. Both m and n must be whole numbers of tiles.
func addProduct(c []float32, a matrix, b []float32, m, k, n int) {
	_, _, _ = c[m*n-1], a.at[(m-1)*a.down+(k-1)*a.across], b[k*n-1] // the vector code checks no bounds
	for i := 0; i < m; i += tileRows {
		for j := 0; j < n; j += tileColumns {
			if vectorized {
				addTileVector(&c[i*n+j], &a.at[i*a.down], &b[j], a.down, a.across, k, n)
			} else {
				addTile(c[i*n+j:], matrix{a.at[i*a.down:], a.down, a.across}, b[j:], k, n)
			}
		}
	}
}

func addTile(c []float32, a matrix, b []float32, k, n int) {
	for j := 0; j < tileColumns; j += 2 {
		var s00, s01, s10, s11, s20, s21, s30, s31 float32
		for p := range k {
			b0, b1, q := b[p*n+j], b[p*n+j+1], p*a.across
			a0, a1, a2, a3 := a.at[q], a.at[q+a.down], a.at[q+2*a.down], a.at[q+3*a.down]
			s00, s01, s10, s11 = s00+a0*b0, s01+a0*b1, s10+a1*b0, s11+a1*b1
			s20, s21, s30, s31 = s20+a2*b0, s21+a2*b1, s30+a3*b0, s31+a3*b1
		}
		for i, s := range [tileRows][2]float32{{s00, s01}, {s10, s11}, {s20, s21}, {s30, s31}} {
			c[i*n+j] += s[0]
			c[i*n+j+1] += s[1]
		}
	}
}
