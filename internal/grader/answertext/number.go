package answertext

import (
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

func isDigit(text string, i int) bool {
	return i >= 0 && i < len(text) && '0' <= text[i] && text[i] <= '9'
}

func digitsEnd(text string, i int) int {
	for isDigit(text, i) {
		i++
	}
	return i
}

func isInteger(text string) bool { return text != "" && digitsEnd(text, 0) == len(text) }

func betweenDigits(text string, i int) bool { return isDigit(text, i-1) && isDigit(text, i+1) }

// isDecimalComma takes in ",5" too, where nothing that it could follow comes before.
func isDecimalComma(text string, i int) bool {
	return betweenDigits(text, i) || isDigit(text, i+1) && strings.Trim(text[:i], "+-") == ""
}

func skipSpaces(text string, i int) int {
	for i < len(text) && (text[i] == ' ' || text[i] == tight[0]) {
		i++
	}
	return i
}

// scanDigits reads the digits at text[start:] with their decimal mark and groups, and returns
// them as a plain decimal.
func scanDigits(text string, start int, l lang.Language) (decimal string, end int, err error) {
	end = digitsEnd(text, start)
	groups, marks := append(make([]string, 0, 4), text[start:end]), ""
	for end < len(text) && strings.IndexByte(".,' ", text[end]) >= 0 && isDigit(text, end+1) {
		mark, next := text[end], digitsEnd(text, end+1)
		if _, _, tens := scanTens(text, end+1); tens && end > start {
			break // 2.10^6
		}
		if mark == ' ' || mark == '\'' {
			decimals := strings.ContainsAny(marks, ".,")
			if !decimals && (next-end != 4 || len(groups[0]) > 3) || decimals && (len(groups[len(groups)-1]) != 3 || next-end > 4) {
				break
			}
		}
		groups, marks, end = append(groups, text[end+1:next]), marks+string(mark), next
	}
	if marks == "" || marks == "." {
		return text[start:end], end, nil
	}
	// The decimal mark is the last point or comma, if it is the only one of its kind.
	point := strings.LastIndexAny(marks, ".,")
	if point >= 0 && strings.Count(marks, marks[point:point+1]) > 1 {
		point = -1
	}
	if marks == "," && l != lang.French && inThrees(groups) {
		if _, after := scanPower(text, end); after == end {
			point = -1
		}
	}
	whole := groups
	if point >= 0 {
		whole = groups[:point+1]
	}
	if len(whole) > 1 && !inThrees(whole) {
		return "", end, lang.M("reading.number", text[start:end])
	}
	decimal = strings.Join(whole, "")
	if point >= 0 {
		decimal += "." + strings.Join(groups[point+1:], "")
	}
	return decimal, end, nil
}

func inThrees(groups []string) bool {
	for _, g := range groups[1:] {
		if len(g) != 3 {
			return false
		}
	}
	return groups[0] != "" && len(groups[0]) <= 3 && groups[0][0] != '0'
}

// scanPower reads the power of ten after a number, in any spelling. If there is none, end is start.
func scanPower(text string, start int) (exponent string, end int) {
	i := skipSpaces(text, start)
	if i == len(text) {
		return "", start
	}
	if exponent, end, ok := scanE(text, i); ok && (i == start || lettersEnd(text, end) == end && (text[i] == 'e' || exponent[0] == '-')) {
		return exponent, end
	}
	times := false
	for _, sign := range [...]string{"*", "·", "x", "X", ".", ","} {
		if strings.HasPrefix(text[i:], sign) {
			i, times = skipSpaces(text, i+len(sign)), sign != "." && sign != ","
			break
		}
	}
	if exponent, end, ok := scanTens(text, i); ok && i > start {
		return exponent, end
	}
	// After a sign of multiplication, 10e3 is meant as 10^3.
	if times && strings.HasPrefix(text[i:], "10") {
		if exponent, end, ok := scanE(text, i+2); ok {
			return exponent, end
		}
	}
	return "", start
}

// scanE reads e-3, E+03, e^-3 or exp-3.
func scanE(text string, i int) (exponent string, end int, ok bool) {
	if i >= len(text) || text[i]|0x20 != 'e' {
		return "", i, false
	}
	i++
	if strings.HasPrefix(text[i:], "xp-") {
		i += 2
	}
	if strings.HasPrefix(text[i:], "^-") || strings.HasPrefix(text[i:], "^(-") {
		return scanExponent(text, i+1)
	}
	if strings.HasPrefix(text[i:], " -") && isDigit(text, i+2) && lettersEnd(text, digitsEnd(text, i+2)) == digitsEnd(text, i+2) {
		i++
	}
	if strings.HasPrefix(text[i:], " ") || strings.HasPrefix(text[i:], "(") && !strings.HasPrefix(text[i:], "(-") {
		return "", i, false
	}
	return scanExponent(text, i)
}

// scanTens reads 10^-3, 10^(-3) or 10-3.
func scanTens(text string, i int) (exponent string, end int, ok bool) {
	if !strings.HasPrefix(text[i:], "10") {
		return "", i, false
	}
	if caret := skipSpaces(text, i+2); strings.HasPrefix(text[caret:], "^") {
		return scanExponent(text, skipSpaces(text, caret+1))
	}
	if strings.HasPrefix(text[i+2:], "-") && isDigit(text, i+3) {
		return scanExponent(text, i+2)
	}
	return "", i, false
}

// scanExponent reads a whole number, with any sign and brackets.
func scanExponent(text string, i int) (exponent string, end int, ok bool) {
	bracketed := strings.HasPrefix(text[i:], "(")
	if bracketed {
		i = skipSpaces(text, i+1)
	}
	if strings.HasPrefix(text[i:], "-") {
		exponent, i = "-", skipSpaces(text, i+1)
	} else if strings.HasPrefix(text[i:], "+") {
		i++
	}
	end = digitsEnd(text, i)
	exponent += text[i:end]
	if end == i || end < len(text) && (text[end] == '^' || (text[end] == '.' || text[end] == ',') && isDigit(text, end+1)) {
		return "", i, false
	}
	if bracketed {
		end = skipSpaces(text, end)
		if !strings.HasPrefix(text[end:], ")") {
			return "", i, false
		}
		end++
	}
	return exponent, end, true
}
