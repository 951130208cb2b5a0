// Package sigfig rounds to significant digits. It rounds in decimal, as printing does, and not by scaling with a
// power of ten, which is itself inexact: the result is the float nearest to the number that a reader sees.
package sigfig

import "strconv"

// Round returns x to a number of significant digits, one at least. An exact tie goes to the even digit.
// NaN and the infinities stay as they are, and zero loses its sign, so that it never prints as "-0".
func Round(x float64, digits int) float64 {
	if x == 0 {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', max(digits, 1)-1, 64), 64)
	return rounded
}
