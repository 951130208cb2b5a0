package site

import (
	"context"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/lang"
)

// contentPolicy is completed by setPolicy.
const contentPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; font-src 'self'; " +
	"connect-src 'self'; base-uri 'none'; "

// guard gives every reply its protective headers, refuses forms sent from other sites, and takes
// the public path off an address, whether or not a proxy already has.
func (s *Server) guard(next http.Handler, public *url.URL) (http.Handler, error) {
	origins := http.NewCrossOriginProtection()
	origins.SetDenyHandler(s.visited(func(*visit) error { return errForged }))
	for _, pattern := range fromPlatforms {
		origins.AddInsecureBypassPattern(pattern)
	}
	if public.Host != "" {
		if err := origins.AddTrustedOrigin(public.Scheme + "://" + public.Host); err != nil {
			return nil, lang.M("serve.bad_url", s.options.URL)
		}
	}
	next = origins.Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		setPolicy(h, s.framers())
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("X-Robots-Tag", "noindex, nofollow")
		h.Set("Cache-Control", "no-store")
		if rest, under := strings.CutPrefix(r.URL.Path, s.root); s.root != "" && under && (rest == "" || rest[0] == '/') {
			r = r.Clone(r.Context())
			r.URL.Path, r.URL.RawPath = "/"+strings.TrimPrefix(rest, "/"), ""
		}
		next.ServeHTTP(w, r)
	}), nil
}

var errForged = refusal{http.StatusForbidden, lang.M("site.forged")}

// client returns who is asking: their address or, in IPv6, their network.
func (v *visit) client() netip.Addr {
	peer, _ := netip.ParseAddrPort(v.r.RemoteAddr)
	address := peer.Addr()
	if forwarded := strings.Join(v.r.Header.Values("X-Forwarded-For"), ","); v.options.Proxied {
		// The proxy appends the last entry; the client may have written the others.
		if last, err := netip.ParseAddr(strings.TrimSpace(forwarded[strings.LastIndex(forwarded, ",")+1:])); err == nil {
			address = last
		}
	}
	address = address.Unmap()
	if address.Is6() {
		return netip.PrefixFrom(address.WithZone(""), 64).Masked().Addr()
	}
	return address
}

// A client may miss freeMisses secrets, and earns one more each missInterval. Beyond that, each of
// its tries, right or wrong, first waits its turn for one of a few seats and sits there a while. So
// guessing is slowed to seats/sitting tries a second, and a class behind the same address is only
// delayed.
const (
	freeMisses   = 20
	missInterval = 3 * time.Second
	seats        = 32
	seatTime     = 200 * time.Millisecond
	longestWait  = 20 * time.Second
	mostClients  = 50_000
)

// guesses limits the rate at which each client tries secrets. The zero value is ready.
type guesses struct {
	mu      sync.Mutex
	clients map[netip.Addr]*guesser
}

type guesser struct {
	forgiven time.Time // when its misses will all be forgotten
	seats    chan struct{}
}

var errGuessing = refusal{http.StatusTooManyRequests, lang.M("site.guessing")}

// try runs check for a client. Its error is miss if that fails, or errGuessing if the client has
// missed too often.
func (g *guesses) try(ctx context.Context, client netip.Addr, now time.Time, miss error, check func() bool) error {
	g.mu.Lock()
	who := g.clients[client]
	slowed := who != nil && who.forgiven.Sub(now) >= freeMisses*missInterval
	g.mu.Unlock()
	if slowed {
		select {
		case who.seats <- struct{}{}:
			time.Sleep(seatTime)
			<-who.seats
		case <-time.After(longestWait):
			return errGuessing
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if check() {
		return nil
	}
	g.miss(client, now)
	if slowed {
		return errGuessing
	}
	return miss
}

func (g *guesses) miss(client netip.Addr, now time.Time) {
	g.mu.Lock()
	defer g.mu.Unlock()
	who := g.clients[client]
	if who == nil {
		if g.clients == nil || len(g.clients) >= mostClients {
			g.clients = map[netip.Addr]*guesser{}
		}
		who = &guesser{seats: make(chan struct{}, seats)}
		g.clients[client] = who
	}
	owed := max(who.forgiven.Sub(now), 0) + missInterval
	who.forgiven = now.Add(min(owed, 2*freeMisses*missInterval))
}

// trySecret is guesses.try for this visit.
func (v *visit) trySecret(miss error, check func() bool) error {
	err := v.guesses.try(v.r.Context(), v.client(), v.now, miss, check)
	if refused, ok := err.(refusal); ok && refused.status == http.StatusTooManyRequests {
		v.w.Header().Set("Retry-After", "3")
	}
	return err
}
