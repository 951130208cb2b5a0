package tomlfile

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
)

// Rewrite is Write for a document that was parsed from src and then changed. It keeps the comments of
// src: each stands above the entry that was on its line or after it.
func Rewrite(src string, root *Value, inline ...string) string {
	var lines []int // of the entries that are written on lines of their own
	write(root, inline, func(v *Value) string {
		lines = append(lines, v.Line)
		return ""
	})
	slices.Sort(lines)
	above, last := map[int]string{}, ""
	for _, found := range stringsAndComments().FindAllStringIndex(src, -1) {
		if src[found[0]] != '#' {
			continue
		}
		comment := strings.TrimSpace(src[found[0]:found[1]]) + "\n"
		if i, _ := slices.BinarySearch(lines, 1+strings.Count(src[:found[0]], "\n")); i < len(lines) {
			above[lines[i]] += comment
		} else {
			last += comment
		}
	}
	return write(root, inline, func(v *Value) string {
		comments := above[v.Line]
		delete(above, v.Line)
		return comments
	}) + last
}

// stringsAndComments matches both, so that a # in a string is not taken for a comment.
var stringsAndComments = memo.Pattern(`(?s)"""(?:\\.|.)*?"{3,5}|'''.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*`)
