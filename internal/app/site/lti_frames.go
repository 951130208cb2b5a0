package site

import (
	"net/http"
	"slices"
	"strings"
)

// A platform shows the site in a frame of its own pages. There, a browser keeps no ordinary cookie of
// another site's. It may keep a partitioned one, which it sends only in frames of that same platform.
// The login finds out which is the case, and leaves framedCookie where cookies must be partitioned.
// Where it cannot keep even those, the site opens in a window of its own.
const framedCookie = "framed"

// partitioned reports whether the visit is in such a frame.
func (v *visit) partitioned() bool { return v.cookie(framedCookie) != "" }

// partition makes a cookie one that also comes with another site's forms and frames.
func partition(c *http.Cookie) *http.Cookie {
	c.SameSite, c.Secure, c.Partitioned = http.SameSiteNoneMode, true, true
	return c
}

// framers returns the origins of the registered platforms.
func (s *Server) framers() (origins []string) {
	platforms, _ := s.store.Platforms() // a store that cannot be read trusts nobody
	for _, p := range platforms {
		origins = append(origins, p.Origins()...)
	}
	slices.Sort(origins)
	return slices.Compact(origins)
}

const ancestorsRule = "frame-ancestors "

// setPolicy says whose pages may frame a reply, and where else than to the site its forms may go.
func setPolicy(h http.Header, framers []string, targets ...string) {
	if len(framers) == 0 {
		framers = []string{"'none'"}
	}
	targets = append([]string{"'self'"}, targets...)
	h.Set("Content-Security-Policy", contentPolicy+"form-action "+strings.Join(targets, " ")+"; "+ancestorsRule+strings.Join(framers, " "))
}

// keepOnlyAncestors drops the rest of a reply's policy.
func keepOnlyAncestors(h http.Header) {
	_, framers, _ := strings.Cut(h.Get("Content-Security-Policy"), ancestorsRule)
	h.Set("Content-Security-Policy", ancestorsRule+framers)
}
