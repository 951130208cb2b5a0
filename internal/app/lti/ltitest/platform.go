// Package ltitest is a learning platform on loopback, for tests. It has the habits of Moodle 4.4 or of
// Canvas, and shares no code with package lti.
package ltitest

import (
	"cmp"
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"fmt"
	"html/template"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
)

// Kind is the product that a Platform behaves as.
type Kind string

// The kinds.
const (
	Moodle Kind = "Moodle"
	Canvas Kind = "Canvas"
)

// What a Platform calls the tool, and how the names of LTI's claims start.
const (
	ClientID   = "client-1"
	Deployment = "7"
	Claim      = "https://purl.imsglobal.org/spec/lti/claim/"
)

// Claims are the content of a token.
type Claims = map[string]any

// User is a member of a course.
type User struct {
	ID, Name, Email, Number string
	Role                    string // "Learner", "Instructor" or "Mentor"
	Inactive                bool
}

// Link is an activity that was added to a course.
type Link struct {
	Course, Title, Resource string
	Custom                  map[string]any
	Total                   float64 // 0 without a column
	Unpublished             bool    // which matters on Canvas
	Cells                   map[string]Cell
}

// Cell is a student's place in a column.
type Cell struct {
	Grade *float64 // out of the column's total; nil if it is empty
	Late  bool     // Canvas was not told when the work was handed in
	stamp time.Time
}

// State is what a test may read and change, inside Platform.With.
type State struct {
	Courses map[string][]User
	Links   []*Link
	Tool    struct{ Login, Launch, Keys string } // as registered

	Pending      bool              // Moodle: the tool has registered, and is not activated yet
	BlocksTool   bool              // Moodle: its security settings forbid it to call the tool
	Down         bool              // it answers 503 to everything
	Forge        func(Claims)      // changes each launch before it is signed
	SignsWithOld bool              // it signs with a key that it has withdrawn
	Tokens       map[string]string // the scope of each token that it honours
	Calls        map[string]int    // by pattern
	Conflicts    int               // scores refused for their stamp

	key int // the index of the one that it publishes
}

// Platform is a running platform.
type Platform struct {
	URL, Issuer string
	kind        Kind
	now         func() time.Time
	mu          sync.Mutex
	state       State
}

// keys are shared by all platforms, since they are slow to make.
var keys = sync.OnceValue(func() (pair [2]*rsa.PrivateKey) {
	for i := range pair {
		pair[i], _ = rsa.GenerateKey(rand.Reader, 2048) // it fails only for a bad size
	}
	return pair
})

// New starts a platform that lasts as long as the test.
func New(t testing.TB, kind Kind, now func() time.Time, courses map[string][]User) *Platform {
	p := &Platform{kind: kind, now: now, state: State{Courses: courses, Tokens: map[string]string{}, Calls: map[string]int{}}}
	mux := http.NewServeMux()
	for pattern, h := range map[string]http.HandlerFunc{
		"GET /configuration": p.configuration, "POST /register": p.register, "GET /keys": p.publish,
		"GET /frame": p.frame, "GET /open": p.open, "GET /auth": p.authorize, "POST /picked": p.picked,
		"POST /token": p.token, "GET /courses/{course}/members": p.members, "GET /courses/{course}/columns": p.columns,
		"POST /columns/{link}/scores": p.score,
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			p.With(func(s *State) {
				if s.Calls[pattern]++; s.Down {
					http.Error(w, "<html>Maintenance</html>", http.StatusServiceUnavailable)
				} else {
					h(w, r)
				}
			})
		})
	}
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	p.URL, p.Issuer = server.URL, server.URL
	if kind == Canvas { // whose issuer is a name that is never called
		p.Issuer = "https://canvas.example"
	}
	return p
}

// With runs a function on the state, while no request is being answered.
func (p *Platform) With(f func(*State)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f(&p.state)
}

// RotateKey replaces the platform's key.
func (p *Platform) RotateKey() { p.With(func(s *State) { s.key = 1 - s.key }) }

// Registration returns what Moodle appends to a tool's address of registration.
func (p *Platform) Registration() url.Values {
	return url.Values{"openid_configuration": {p.URL + "/configuration"}, "registration_token": {"may-register"}}
}

// Opening returns the address of the page where a user opens a link of a course, counted from 1, or
// adds one if that is 0. With "frame" for "open" in it, the page shows the tool in a frame.
func (p *Platform) Opening(course, user string, link int) string {
	return p.URL + "/open?" + url.Values{"course": {course}, "user": {user}, "link": {fmt.Sprint(link)}}.Encode()
}

func send(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", cmp.Or(w.Header().Get("Content-Type"), "application/json"))
	_ = json.NewEncoder(w).Encode(value)
}

func (p *Platform) configuration(w http.ResponseWriter, _ *http.Request) {
	send(w, Claims{
		"issuer": p.Issuer, "authorization_endpoint": p.URL + "/auth", "token_endpoint": p.URL + "/token",
		"jwks_uri": p.URL + "/keys", "registration_endpoint": p.URL + "/register",
	})
}

func (p *Platform) register(w http.ResponseWriter, r *http.Request) {
	var asked struct {
		Login     string   `json:"initiate_login_uri"`
		Redirects []string `json:"redirect_uris"`
		Keys      string   `json:"jwks_uri"`
		Method    string   `json:"token_endpoint_auth_method"`
		Tool      struct {
			Domain string
			Target string `json:"target_link_uri"`
		} `json:"https://purl.imsglobal.org/spec/lti-tool-configuration"`
	}
	err := json.NewDecoder(r.Body).Decode(&asked)
	switch {
	case r.Header.Get("Authorization") != "Bearer may-register":
		http.Error(w, "missing_registration_token", http.StatusUnauthorized)
	case err != nil || len(asked.Redirects) == 0 || asked.Method != "private_key_jwt" || !strings.Contains(asked.Tool.Target, "//"+asked.Tool.Domain+"/"):
		http.Error(w, "invalid_registration", http.StatusBadRequest)
	default:
		s := &p.state
		s.Tool.Login, s.Tool.Launch, s.Tool.Keys, s.Pending = asked.Login, asked.Redirects[0], asked.Keys, true
		send(w, Claims{"client_id": ClientID, "https://purl.imsglobal.org/spec/lti-tool-configuration": Claims{"deployment_id": Deployment}})
	}
}

func webKey(index int) jose.JSONWebKey {
	return jose.JSONWebKey{Key: keys()[index], KeyID: fmt.Sprint("key-", index), Algorithm: "RS256", Use: "sig"}
}

func (p *Platform) publish(w http.ResponseWriter, _ *http.Request) {
	key := webKey(p.state.key)
	send(w, Claims{"keys": []any{Claims{"kty": "of-the-future", "kid": "other"}, key.Public()}})
}

var framing = template.Must(template.New("").Parse(`<!doctype html><title>Course</title><iframe src="{{.}}" width="1000" height="800"></iframe>`))

func (p *Platform) frame(w http.ResponseWriter, r *http.Request) {
	_ = framing.Execute(w, "/open?"+r.URL.RawQuery)
}

var posting = template.Must(template.New("").Parse(`<!doctype html><form method="post" action="{{.Action}}">
{{range $name, $value := .Fields}}<input type="hidden" name="{{$name}}" value="{{$value}}">
{{end}}</form><script>document.forms[0].submit()</script>`))

func post(w http.ResponseWriter, action string, fields map[string]string) {
	_ = posting.Execute(w, Claims{"Action": action, "Fields": fields})
}

func (p *Platform) open(w http.ResponseWriter, r *http.Request) {
	if p.state.Pending {
		http.Error(w, "the tool is not activated", http.StatusNotFound)
		return
	}
	deployment := map[Kind]string{Moodle: "lti_deployment_id", Canvas: "deployment_id"}[p.kind]
	post(w, p.state.Tool.Login, map[string]string{
		"iss": p.Issuer, "client_id": ClientID, deployment: Deployment, "target_link_uri": p.state.Tool.Launch,
		"login_hint": r.FormValue("user"), "lti_message_hint": r.URL.RawQuery,
	})
}

func (p *Platform) user(course, id string) (User, bool) {
	for _, u := range p.state.Courses[course] {
		if u.ID == id {
			return u, true
		}
	}
	return User{}, false
}

// link returns the link of a number, or nil.
func (p *Platform) link(number string) *Link {
	for i, l := range p.state.Links {
		if fmt.Sprint(i+1) == number {
			return l
		}
	}
	return nil
}

// address returns that of a service. Moodle's have a query.
func (p *Platform) address(path string) string {
	if p.kind == Moodle {
		return p.URL + path + "?type_id=" + Deployment
	}
	return p.URL + path
}

func (p *Platform) authorize(w http.ResponseWriter, r *http.Request) {
	s := &p.state
	hint, _ := url.ParseQuery(r.FormValue("lti_message_hint"))
	course := hint.Get("course")
	u, known := p.user(course, r.FormValue("login_hint"))
	if r.FormValue("redirect_uri") != s.Tool.Launch {
		http.Error(w, "unknown redirect_uri", http.StatusBadRequest)
		return
	}
	if !known || r.FormValue("client_id") != ClientID || r.FormValue("scope") != "openid" || r.FormValue("response_type") != "id_token" ||
		r.FormValue("response_mode") != "form_post" || r.FormValue("prompt") != "none" || r.FormValue("nonce") == "" {
		post(w, s.Tool.Launch, map[string]string{"error": "access_denied", "state": r.FormValue("state")})
		return
	}
	roles := []string{"http://purl.imsglobal.org/vocab/lis/v2/membership#" + u.Role}
	gradebook := Claims{"lineitems": p.address("/courses/" + course + "/columns")}
	claims := Claims{
		"iss": p.Issuer, "aud": ClientID, "sub": u.ID, "nonce": r.FormValue("nonce"), "iat": p.now().Unix(), "exp": p.now().Unix() + 60,
		"name": u.Name, "email": u.Email, Claim + "lis": Claims{"person_sourcedid": u.Number},
		Claim + "version": "1.3.0", Claim + "deployment_id": Deployment, Claim + "roles": roles, Claim + "custom": []string{},
		Claim + "context": Claims{"id": course, "title": "Course " + course}, Claim + "launch_presentation": Claims{"locale": "en"},
		"https://purl.imsglobal.org/spec/lti-ags/claim/endpoint":          gradebook,
		"https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice": Claims{"context_memberships_url": p.address("/courses/" + course + "/members")},
	}
	if p.kind == Moodle && !slices.ContainsFunc(s.Links, func(l *Link) bool { return l.Course == course }) { // the tool is not in use there yet
		delete(claims, "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice")
	}
	if p.kind == Canvas { // as for a student who assists in another course
		claims["azp"], claims[Claim+"roles"] = ClientID, append(roles, "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor")
	}
	if l := p.link(hint.Get("link")); l != nil {
		claims[Claim+"message_type"], claims[Claim+"resource_link"], claims[Claim+"custom"] = "LtiResourceLinkRequest", Claims{"id": hint.Get("link")}, maps.Clone(l.Custom)
		if l.Total > 0 {
			gradebook["lineitem"] = p.address("/columns/" + hint.Get("link"))
		}
	} else {
		claims[Claim+"message_type"] = "LtiDeepLinkingRequest"
		claims["https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"] = Claims{"deep_link_return_url": p.URL + "/picked", "data": course}
	}
	if s.Forge != nil {
		s.Forge(claims)
	}
	key := s.key
	if s.SignsWithOld {
		key = 1 - key
	}
	signer, _ := jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: webKey(key)}, nil)
	token, _ := jwt.Signed(signer).Claims(claims).Serialize() // if either fails, so does the test's launch
	post(w, s.Tool.Launch, map[string]string{"id_token": token, "state": r.FormValue("state")})
}

// verify reads a token of the tool's, with the keys that the tool now publishes.
func (p *Platform) verify(signed, audience string, into any) error {
	token, err := jwt.ParseSigned(signed, []jose.SignatureAlgorithm{jose.RS256})
	if err != nil {
		return err
	}
	reply, err := http.Get(p.state.Tool.Keys)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	var set jose.JSONWebKeySet
	var claims jwt.Claims
	if err := json.NewDecoder(reply.Body).Decode(&set); err != nil {
		return err
	}
	if err := token.Claims(set, &claims, into); err != nil {
		return err
	}
	return claims.ValidateWithLeeway(jwt.Expected{Issuer: ClientID, AnyAudience: jwt.Audience{audience}, Time: p.now()}, 0)
}

func (p *Platform) picked(w http.ResponseWriter, r *http.Request) {
	var answer struct {
		Type       string `json:"https://purl.imsglobal.org/spec/lti/claim/message_type"`
		Deployment string `json:"https://purl.imsglobal.org/spec/lti/claim/deployment_id"`
		Course     string `json:"https://purl.imsglobal.org/spec/lti-dl/claim/data"`
		Items      []struct {
			Title  string         `json:"title"`
			Custom map[string]any `json:"custom"`
			Column *struct {
				Total    float64 `json:"scoreMaximum"`
				Resource string  `json:"resourceId"`
			} `json:"lineItem"`
		} `json:"https://purl.imsglobal.org/spec/lti-dl/claim/content_items"`
	}
	err := p.verify(r.FormValue("JWT"), p.Issuer, &answer)
	if err != nil || answer.Type != "LtiDeepLinkingResponse" || answer.Deployment != Deployment || p.state.Courses[answer.Course] == nil {
		http.Error(w, fmt.Sprint("bad answer: ", err), http.StatusBadRequest)
		return
	}
	for _, item := range answer.Items {
		l := &Link{Course: answer.Course, Title: item.Title, Custom: item.Custom, Cells: map[string]Cell{}}
		if item.Column != nil {
			l.Total, l.Resource = item.Column.Total, item.Column.Resource
			if p.kind == Moodle && (l.Total < 1 || l.Total > 100 || l.Total != float64(int(l.Total))) {
				http.Error(w, "invalid grade value", http.StatusBadRequest)
				return
			}
		}
		p.state.Links = append(p.state.Links, l)
	}
	fmt.Fprint(w, `<!doctype html><p id="added">Added</p>`)
}
