package lti

import (
	"cmp"
	"context"
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"

	"github.com/gusset/gusset/internal/lang"
)

// Find returns the platform that a request to log in comes from. The request is not signed: it only
// says where to send the browser.
func Find(platforms []*Platform, login url.Values) (*Platform, error) {
	issuer, id, deployment := login.Get("iss"), login.Get("client_id"), cmp.Or(login.Get("lti_deployment_id"), login.Get("deployment_id"))
	if issuer == "" || login.Get("login_hint") == "" {
		return nil, lang.M("lti.no_launch")
	}
	refusal := lang.M("lti.wrong_issuer", excerpt(issuer))
	for _, p := range platforms {
		switch {
		case p.Issuer != issuer:
		case id != "" && id != p.ClientID:
			refusal = lang.M("lti.wrong_audience")
		case id == "" && deployment != "" && !slices.Contains(p.Deployments, deployment):
			refusal = lang.M("lti.wrong_deployment", excerpt(deployment))
		default:
			return p, nil
		}
	}
	return nil, refusal
}

// Authorize returns where to send the browser, for the platform to say who its user is. The platform
// will post the state back as it is, beside a token that holds the nonce.
func (p *Platform) Authorize(at Address, login url.Values, state, nonce string) string {
	query := url.Values{
		"scope": {"openid"}, "response_type": {"id_token"}, "response_mode": {"form_post"}, "prompt": {"none"},
		"client_id": {p.ClientID}, "redirect_uri": {at.Launch()}, "login_hint": {login.Get("login_hint")}, "state": {state}, "nonce": {nonce},
	}
	if login.Has("lti_message_hint") {
		query.Set("lti_message_hint", login.Get("lti_message_hint"))
	}
	if strings.Contains(p.AuthURL, "?") {
		return p.AuthURL + "&" + query.Encode()
	}
	return p.AuthURL + "?" + query.Encode()
}

// Role is what somebody is in a course.
type Role int

// The roles. A guest is neither of the others: an observer, or an administrator from outside the course.
const (
	Guest Role = iota
	Learner
	Teacher
)

// roleOf heeds only the roles in the course. Canvas also lists those in the institution, where a
// student who assists in another course is an Instructor. Whoever is both here is a learner.
func roleOf(roles []text) Role {
	has := func(name text) bool {
		const membership = "http://purl.imsglobal.org/vocab/lis/v2/membership"
		return slices.ContainsFunc(roles, func(role text) bool {
			return role == name || role == membership+"#"+name || strings.HasPrefix(string(role), string(membership+"/"+name+"#"))
		})
	}
	switch {
	case has("Learner"):
		return Learner
	case has("Instructor"):
		return Teacher
	}
	return Guest
}

// Person is a member of a course. Only the ID and the role are sure to be known.
type Person struct {
	ID                  string // the platform's own, which never changes
	Role                Role
	Name, Email, Number string // Number is the institution's, such as a student number
}

// names are the fields that a launch and a list of members share.
type names struct {
	Name   text `json:"name"`
	Given  text `json:"given_name"`
	Family text `json:"family_name"`
	Email  text `json:"email"`
}

func (n names) person(id, number text, roles []text) Person {
	name := cmp.Or(excerpt(string(n.Name)), excerpt(string(n.Given+" "+n.Family)))
	return Person{string(id), roleOf(roles), name, excerpt(string(n.Email)), excerpt(string(number))}
}

// Launch is a platform's word that a member of a course has opened the tool.
type Launch struct {
	Person
	Deployment  string
	Course      string // its ID within the deployment
	CourseTitle string
	Locale      string
	Activity    string   // that of the Link which was followed; empty for a bare link to the tool
	Picking     *Picking // set if the platform asks what to add to the course
	Services    Services
	Column      string // the address of the link's column in the gradebook, if it has one
}

// Services are the addresses of a course's lists, where the platform offers them.
type Services struct{ Members, Columns string }

// message is the content of a launch's token.
type message struct {
	jwt.Claims
	names
	Nonce      string `json:"nonce"`
	Party      string `json:"azp"`
	Version    string `json:"https://purl.imsglobal.org/spec/lti/claim/version"`
	Type       string `json:"https://purl.imsglobal.org/spec/lti/claim/message_type"`
	Deployment text   `json:"https://purl.imsglobal.org/spec/lti/claim/deployment_id"`
	Roles      []text `json:"https://purl.imsglobal.org/spec/lti/claim/roles"`

	Context      struct{ ID, Label, Title text }    `json:"https://purl.imsglobal.org/spec/lti/claim/context"`
	Presentation struct{ Locale text }              `json:"https://purl.imsglobal.org/spec/lti/claim/launch_presentation"`
	Custom       json.RawMessage                    `json:"https://purl.imsglobal.org/spec/lti/claim/custom"`
	Gradebook    struct{ LineItem, LineItems text } `json:"https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"`
	Records      struct {
		Number text `json:"person_sourcedid"`
	} `json:"https://purl.imsglobal.org/spec/lti/claim/lis"`
	Members struct {
		Address text `json:"context_memberships_url"`
	} `json:"https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"`
	Picking struct {
		Return text            `json:"deep_link_return_url"`
		Data   json.RawMessage `json:"data"`
	} `json:"https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"`
}

// Launch checks the token that a platform has posted, in answer to Authorize with that nonce. The
// caller sees to it that a nonce serves once, and in the browser that it was made for.
func (t *Tool) Launch(ctx context.Context, p *Platform, posted url.Values, nonce string) (*Launch, error) {
	if posted.Has("error") {
		return nil, lang.M("lti.denied", excerpt(posted.Get("error")+" "+posted.Get("error_description")))
	}
	token, err := jwt.ParseSigned(posted.Get("id_token"), []jose.SignatureAlgorithm{jose.RS256})
	if err != nil {
		return nil, lang.M("lti.wrong_signature")
	}
	var payload json.RawMessage
	if signed, err := t.verify(ctx, p, token, &payload); err != nil {
		return nil, lang.M("lti.no_keys", err)
	} else if !signed {
		return nil, lang.M("lti.wrong_signature")
	}
	return t.read(p, payload, nonce)
}

// read checks the content of a token whose signature is good.
func (t *Tool) read(p *Platform, payload []byte, nonce string) (*Launch, error) {
	const linkRequest, pickingRequest = "LtiResourceLinkRequest", "LtiDeepLinkingRequest"
	var m message
	unreadable, now := json.Unmarshal(payload, &m), t.Now()
	switch {
	case unreadable != nil:
		return nil, lang.M("lti.wrong_message")
	case m.Issuer != p.Issuer:
		return nil, lang.M("lti.wrong_issuer", excerpt(m.Issuer))
	case !m.Audience.Contains(p.ClientID), m.Party != p.ClientID && (m.Party != "" || len(m.Audience) > 1):
		return nil, lang.M("lti.wrong_audience")
	case !slices.Contains(p.Deployments, string(m.Deployment)):
		return nil, lang.M("lti.wrong_deployment", excerpt(string(m.Deployment)))
	case m.Expiry == nil, now.Add(-clockSkew).After(m.Expiry.Time()), now.Add(clockSkew).Before(m.IssuedAt.Time()), now.Add(clockSkew).Before(m.NotBefore.Time()):
		return nil, lang.M("lti.wrong_time")
	case nonce == "" || m.Nonce != nonce:
		return nil, lang.M("lti.wrong_nonce")
	case m.Version != version, m.Type != linkRequest && m.Type != pickingRequest, m.Type == pickingRequest && !t.allows(string(m.Picking.Return)):
		return nil, lang.M("lti.wrong_message")
	case m.Subject == "" || m.Context.ID == "":
		return nil, lang.M("lti.anonymous")
	}
	var custom map[string]text
	_ = json.Unmarshal(m.Custom, &custom) // PHP writes an empty one as a list
	l := &Launch{
		Person: m.person(text(m.Subject), m.Records.Number, m.Roles), Deployment: string(m.Deployment),
		Course: string(m.Context.ID), CourseTitle: excerpt(string(cmp.Or(m.Context.Title, m.Context.Label, m.Context.ID))),
		Locale: string(m.Presentation.Locale), Services: Services{string(m.Members.Address), string(m.Gradebook.LineItems)},
	}
	if m.Type == pickingRequest {
		l.Picking = &Picking{l.Deployment, string(m.Picking.Return), m.Picking.Data}
	} else {
		l.Activity, l.Column = string(custom[activityParameter]), string(m.Gradebook.LineItem)
	}
	return l, nil
}
