// Package lti is the tool's side of LTI 1.3, by which a learning platform such as Moodle or Canvas
// signs its users in to another site, and takes marks back. It holds the protocol alone, and stores nothing.
//
// Each side signs its messages as JSON Web Tokens, and publishes its public keys for the other to fetch.
//
//	register.go   the two sides learn each other's addresses, once
//	launch.go     the browser goes from the platform to the tool and back, and returns with a signed message
//	deeplink.go   a teacher's choice goes back to the platform, as a link to put in the course
//	services.go   the tool calls the platform, for a course's members and gradebook
package lti

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/lang"
)

// Tool speaks to platforms. It is safe for concurrent use.
type Tool struct {
	Key func() (Key, error) // the one to sign with
	Now func() time.Time
	// Trial lets a platform on this computer go without TLS. Otherwise every address must be https,
	// so that none can lead the tool to a private service, which would have no certificate.
	Trial bool

	keySets sync.Map // *keySet, by address
	grants  sync.Map // grant, by grantKey
}

// Platform is a registration of the tool on a platform. Its JSON form is stored.
type Platform struct {
	Name        string   `json:"name"`
	Issuer      string   `json:"issuer"`
	ClientID    string   `json:"client_id"` // what the platform calls the tool
	Deployments []string `json:"deployments"`
	AuthURL     string   `json:"auth_url"`
	TokenURL    string   `json:"token_url"`
	KeysURL     string   `json:"keys_url"`
	Audience    string   `json:"audience,omitempty"` // of requests for a token, if it is not TokenURL
	Sites       []string `json:"sites"`              // where its users open it, which on Canvas is not the issuer
}

// Origins returns those whose pages may show the tool in a frame.
func (p *Platform) Origins() (origins []string) {
	for _, site := range p.Sites {
		origins = append(origins, Origin(site))
	}
	return origins
}

// Origin returns the scheme, host and port of an address. It is empty unless those are plain enough
// to stand in a content security policy.
func Origin(address string) string {
	const plain = "abcdefghijklmnopqrstuvwxyz0123456789.-:[]"
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "https" && u.Scheme != "http" || u.User != nil || u.Hostname() == "" {
		return ""
	}
	host := strings.ToLower(u.Host)
	if strings.Trim(host, plain) != "" {
		return ""
	}
	return u.Scheme + "://" + host
}

// Loopback reports whether an address leads each computer back to itself.
func Loopback(address string) bool {
	u, err := url.Parse(address)
	if err != nil {
		return false
	}
	ip, _ := netip.ParseAddr(u.Hostname())
	return ip.IsLoopback() || u.Hostname() == "localhost"
}

// allows reports whether the tool may call an address, or send a browser there.
func (t *Tool) allows(address string) bool {
	origin := Origin(address)
	return strings.HasPrefix(origin, "https:") || origin != "" && t.Trial && Loopback(address)
}

// Check returns what is wrong with a registration, or nil.
func (t *Tool) Check(p *Platform) error {
	if len(p.Sites) == 0 || p.Issuer == "" || p.ClientID == "" || len(p.Deployments) == 0 || slices.Contains(p.Deployments, "") {
		return lang.M("lti.incomplete")
	}
	return t.checkAddresses(p)
}

func (t *Tool) checkAddresses(p *Platform) error {
	for _, address := range append([]string{p.AuthURL, p.TokenURL, p.KeysURL}, p.Sites...) {
		if !t.allows(address) {
			return &Fault{Kind: BadAddress, Detail: excerpt(address)}
		}
	}
	return nil
}

// Fault is why a call to a platform failed. Its JSON form is stored, to be worded in the reader's language.
type Fault struct {
	Kind   FaultKind `json:"kind"`
	Status int       `json:"status,omitempty"` // of the reply, if there was one
	Detail string    `json:"detail,omitempty"`
}

// FaultKind names the wording of a Fault.
type FaultKind string

// The kinds of fault. The first four concern a whole platform, and the others one request.
const (
	Unreachable FaultKind = "unreachable"
	Down        FaultKind = "down"
	NoToken     FaultKind = "no_token"
	Blocked     FaultKind = "blocked" // Moodle may not fetch the tool's keys

	BadAddress  FaultKind = "bad_address"
	Garbled     FaultKind = "garbled"
	Refused     FaultKind = "refused"
	Gone        FaultKind = "gone"
	Stale       FaultKind = "stale" // the gradebook holds something newer
	NotStudent  FaultKind = "not_student"
	Unpublished FaultKind = "unpublished"
)

// General reports whether any other call to the platform would now fail in the same way.
func (f *Fault) General() bool {
	return f.Kind == Unreachable || f.Kind == Down || f.Kind == NoToken || f.Kind == Blocked
}

// Msg words the fault.
func (f *Fault) Msg() lang.Msg { return lang.M("lti.fault_"+string(f.Kind), f.Status, f.Detail) }
func (f *Fault) Error() string { return f.Msg().Error() }

// excerpt makes a platform's text fit to be stored and shown.
func excerpt(text string) string {
	const longest = 200
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return string(letters)
}

// client follows no redirect, which could take a token elsewhere.
var client = &http.Client{
	Timeout:       20 * time.Second,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// request is a call to a platform: a POST if it has a body, else a GET.
type request struct {
	address, bearer string
	kind            string // the media type of the body, or else of the reply
	body            string
}

// call makes a request, and reads the reply into answer unless that is nil. It reads JSON whatever
// the reply's label, since Moodle labels some as HTML. Its error is a *Fault.
func (t *Tool) call(ctx context.Context, q request, answer any) (http.Header, error) {
	const largest = 16 << 20
	method, header := http.MethodGet, http.Header{"Accept": {q.kind}}
	if q.body != "" {
		method, header = http.MethodPost, http.Header{"Content-Type": {q.kind}, "Accept": {"application/json"}}
	}
	if q.bearer != "" {
		header.Set("Authorization", "Bearer "+q.bearer)
	}
	r, err := http.NewRequestWithContext(ctx, method, q.address, strings.NewReader(q.body))
	if err != nil || !t.allows(q.address) {
		return nil, &Fault{Kind: BadAddress, Detail: excerpt(q.address)}
	}
	r.Header = header
	var body []byte
	reply, err := client.Do(r)
	if err == nil {
		defer reply.Body.Close()
		body, err = io.ReadAll(io.LimitReader(reply.Body, largest))
	}
	if withAddress, ok := errors.AsType[*url.Error](err); ok {
		err = withAddress.Err
	}
	switch {
	case err != nil:
		return nil, &Fault{Kind: Unreachable, Detail: excerpt(err.Error())}
	case reply.StatusCode/100 != 2:
		return nil, refusalOf(reply.StatusCode, string(body))
	case answer != nil && json.Unmarshal(body, answer) != nil:
		return nil, &Fault{Kind: Garbled, Status: reply.StatusCode}
	}
	return reply.Header, nil
}

func refusalOf(status int, body string) *Fault {
	f := &Fault{Refused, status, excerpt(body)}
	if f.Detail == "" || strings.HasPrefix(f.Detail, "<") { // a whole page says nothing in its first lines
		f.Detail = http.StatusText(status)
	}
	switch {
	case status >= 500 || status == http.StatusTooManyRequests:
		f.Kind = Down
	case status == http.StatusNotFound || status == http.StatusGone:
		f.Kind = Gone
	}
	return f
}

// text is a string that a platform may write as a number. Any other value reads as empty.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	var number json.Number
	if json.Unmarshal(data, (*string)(t)) != nil && json.Unmarshal(data, &number) == nil {
		*t = text(number)
	}
	return nil
}

// object is the JSON of a message that is sent.
type object = map[string]any

func (q request) with(value object) request {
	body, _ := json.Marshal(value) // strings and finite numbers always encode
	q.body = string(body)
	return q
}
