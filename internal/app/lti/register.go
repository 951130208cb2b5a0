package lti

import (
	"cmp"
	"context"
	"net/url"
	"strings"

	"github.com/gusset/gusset/internal/lang"
)

// Address is where the site is reached, without a final slash. Platforms keep the addresses under
// it, which therefore never change.
type Address string

// Login is where a platform starts a launch.
func (a Address) Login() string { return string(a) + "/lti/login" }

// Launch is where a platform posts its token, and what every link leads to.
func (a Address) Launch() string { return string(a) + "/lti/launch" }

// Keys is where the tool's public keys are.
func (a Address) Keys() string { return string(a) + "/lti/keys" }

func (a Address) icon() string { return string(a) + "/static/icon.svg" }

func (a Address) host() string {
	_, host, _ := strings.Cut(Origin(string(a)), "://")
	return host
}

const toolName = "Gusset"

// Register makes the tool known to the platform whose administrator has opened the tool's address
// of registration. The query of that request says where the platform describes itself, and holds
// its permission.
func (t *Tool) Register(ctx context.Context, at Address, query url.Values, description string) (*Platform, error) {
	var described struct {
		Issuer   string `json:"issuer"`
		Auth     string `json:"authorization_endpoint"`
		Token    string `json:"token_endpoint"`
		Keys     string `json:"jwks_uri"`
		Register string `json:"registration_endpoint"`
		Audience string `json:"authorization_server"`
	}
	source, permission := query.Get("openid_configuration"), query.Get("registration_token")
	if _, err := t.call(ctx, request{address: source, kind: "application/json"}, &described); err != nil {
		return nil, err
	}
	// Otherwise an invited platform could pass itself off as another.
	if Origin(described.Issuer) != Origin(source) || !strings.HasPrefix(source, strings.TrimSuffix(described.Issuer, "/")+"/") {
		return nil, lang.M("lti.foreign_issuer", excerpt(described.Issuer))
	}
	p := &Platform{
		Name: Address(described.Issuer).host(), Issuer: described.Issuer, Sites: []string{described.Issuer},
		AuthURL: described.Auth, TokenURL: described.Token, KeysURL: described.Keys, Audience: described.Audience,
	}
	if err := t.checkAddresses(p); err != nil { // before the platform is left with a tool that cannot work
		return nil, err
	}
	var granted struct {
		ClientID text `json:"client_id"`
		Beside   text `json:"deployment_id"`
		Tool     struct {
			Deployment text `json:"deployment_id"`
		} `json:"https://purl.imsglobal.org/spec/lti-tool-configuration"`
	}
	_, err := t.call(ctx, request{address: described.Register, bearer: permission, kind: "application/json"}.with(object{
		"application_type": "web", "client_name": toolName, "logo_uri": at.icon(),
		"response_types": []string{"id_token"}, "grant_types": []string{"implicit", "client_credentials"},
		"initiate_login_uri": at.Login(), "redirect_uris": []string{at.Launch()}, "jwks_uri": at.Keys(),
		"token_endpoint_auth_method": "private_key_jwt", "scope": strings.Join(scopes, " "),
		"https://purl.imsglobal.org/spec/lti-tool-configuration": object{
			"domain": at.host(), "target_link_uri": at.Launch(), "description": description,
			"claims":   []string{"iss", "sub", "name", "given_name", "family_name", "email"},
			"messages": []object{{"type": "LtiDeepLinkingRequest", "target_link_uri": at.Launch(), "label": toolName}},
		},
	}), &granted)
	if err != nil {
		return nil, err
	}
	p.ClientID, p.Deployments = string(granted.ClientID), []string{string(cmp.Or(granted.Tool.Deployment, granted.Beside))}
	return p, t.Check(p)
}

// CanvasKey returns the settings that an administrator of Canvas pastes, as JSON, to make a developer key.
func CanvasKey(at Address, description string) map[string]any {
	var placements []object
	for _, place := range []string{"assignment_selection", "link_selection"} {
		placements = append(placements, object{"placement": place, "message_type": "LtiDeepLinkingRequest", "target_link_uri": at.Launch()})
	}
	return object{
		"title": toolName, "description": description, "scopes": scopes,
		"oidc_initiation_url": at.Login(), "target_link_uri": at.Launch(), "public_jwk_url": at.Keys(),
		"extensions": []object{{
			"platform": "canvas.instructure.com", "domain": at.host(), "privacy_level": "public",
			"settings": object{"text": toolName, "icon_url": at.icon(), "selection_width": 900, "selection_height": 700, "placements": placements},
		}},
	}
}

// HostedCanvas returns what is the same for every Canvas that Instructure hosts.
func HostedCanvas() *Platform {
	const services = "https://sso.canvaslms.com"
	return &Platform{
		Name: "Canvas", Issuer: "https://canvas.instructure.com",
		AuthURL: services + "/api/lti/authorize_redirect", TokenURL: services + "/login/oauth2/token", KeysURL: services + "/api/lti/security/jwks",
	}
}
