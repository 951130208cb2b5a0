package memo

import (
	"regexp"
	"sync"
)

// Pattern returns a regular expression that is compiled when it is first used, so that a
// command starts without paying for those of the others.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
