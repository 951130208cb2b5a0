// Package digits reads the decimal digits of every script.
package digits

import "unicode"

// Plain returns the ASCII form of a decimal digit, such as 7 for the Thai ๗. Unicode lays each
// script's digits out in order from zero, in runs of ten.
func Plain(digit rune) byte {
	zero := digit
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return '0' + byte((digit-zero)%10)
}
