package site

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

const (
	invitationLife = 14 * 24 * time.Hour
	// keyOverlap is how long a replaced key is still published, for what it has just signed.
	keyOverlap = time.Hour
)

// keys returns the site's, the latest first. It makes one when the first is needed.
func (s *Server) keys() ([]lti.Key, error) {
	s.lti.keying.Lock()
	defer s.lti.keying.Unlock()
	keys, err := s.store.Keys(s.options.Now())
	if err != nil || keys != nil {
		return keys, err
	}
	if err := s.rotateKey(); err != nil {
		return nil, err
	}
	return s.store.Keys(s.options.Now())
}

func (s *Server) rotateKey() error {
	key, err := lti.NewKey()
	if err != nil {
		return err
	}
	return s.store.AddKey(key, s.options.Now().Add(keyOverlap))
}

func (s *Server) signingKey() (lti.Key, error) {
	keys, err := s.keys()
	if err != nil {
		return nil, err
	}
	return keys[0], nil
}

func (v *visit) publishKeys() error {
	keys, err := v.keys()
	if err != nil {
		return err
	}
	set, err := lti.Publish(keys)
	if err != nil {
		return err
	}
	return v.json(set)
}

var errNotInvited = refusal{http.StatusForbidden, lang.M("lti.not_invited")}

func (v *visit) invited() bool {
	invitations, _ := v.store.Invitations(v.now) // a store that cannot be read invites nobody
	return slices.ContainsFunc(invitations, func(i store.Invitation) bool { return sameSecret(i.Secret, v.r.PathValue("invitation")) })
}

// register is opened by a platform in its administrator's browser. Only a success uses the invitation up.
func (v *visit) register() error {
	if err := v.trySecret(errNotInvited, v.invited); err != nil {
		return err
	}
	origin := lti.Origin(v.r.Form.Get("openid_configuration"))
	if origin == "" { // somebody has followed the link
		return v.render("lti-notice", lang.M("lti.invitation"), v.say(lang.M("lti.paste_it")))
	}
	setPolicy(v.w.Header(), []string{origin}) // the invited platform must be able to show what went wrong
	v.lti.registering.Lock()
	defer v.lti.registering.Unlock()
	if !v.invited() {
		return errNotInvited
	}
	p, err := v.lti.tool.Register(v.r.Context(), v.ltiAddress(), v.r.Form, v.say(lang.M("lti.description")))
	if err != nil {
		return err
	}
	if err := v.store.EndInvitation(v.r.PathValue("invitation")); err != nil {
		return err
	}
	if err := v.store.SavePlatform(p); err != nil {
		return err
	}
	return v.render("lti-registered", lang.M("lti.registered"), nil)
}

// platformForm is a registration as the owner types it.
type platformForm struct {
	*lti.Platform
	ID   string // empty for a new one
	Open bool
}

// Joined writes a list in one field.
func (platformForm) Joined(words []string) string { return strings.Join(words, " ") }

func (v *visit) sentPlatform() *lti.Platform {
	words := func(field string) []string {
		return strings.FieldsFunc(v.field(field), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	}
	return &lti.Platform{
		Name: v.line("name"), Issuer: v.field("issuer"), ClientID: v.field("client"), Deployments: words("deployments"), Sites: words("sites"),
		AuthURL: v.field("auth"), TokenURL: v.field("access"), KeysURL: v.field("keys"), Audience: v.field("audience"),
	}
}

func (v *visit) platformsPage() error {
	platforms, err := v.store.Platforms()
	if err != nil {
		return err
	}
	at := v.ltiAddress()
	view := struct {
		At          lti.Address
		Public      bool
		Invitations []store.Invitation
		Forms       []platformForm
		New         platformForm
		CanvasKey   string
	}{At: at, Public: strings.HasPrefix(string(at), "https:") && !lti.Loopback(string(at)), New: platformForm{Platform: lti.HostedCanvas()}}
	if view.Invitations, err = v.store.Invitations(v.now); err != nil {
		return err
	}
	key, _ := json.MarshalIndent(lti.CanvasKey(at, v.say(lang.M("lti.description"))), "", "  ") // plain data always encodes
	view.CanvasKey = string(key)
	refill := func(f platformForm) platformForm {
		if v.field("do") == "save" && v.field("platform") == f.ID {
			f.Platform, f.Open = v.sentPlatform(), true
		}
		return f
	}
	for _, p := range platforms {
		view.Forms = append(view.Forms, refill(platformForm{Platform: p, ID: store.PlatformID(p)}))
	}
	view.New, v.here = refill(view.New), "/teacher/platforms"
	return v.render("lti-platforms", lang.M("lti.platforms"), view)
}

// savePlatform registers one by hand, or changes one. Its courses hang on its issuer and client ID,
// so those cannot change.
func (v *visit) savePlatform() error {
	p := v.sentPlatform()
	if err := v.lti.tool.Check(p); err != nil {
		return err
	}
	id := store.PlatformID(p)
	if _, err := v.store.Platform(id); err == nil && v.field("platform") == "" {
		return lang.M("lti.twice")
	} else if v.field("platform") != "" && v.field("platform") != id {
		return errBadForm
	}
	return v.store.SavePlatform(p)
}

func (v *visit) changePlatforms() (err error) {
	switch v.field("do") {
	case "invite":
		err = v.store.InvitePlatform(v.now.Add(invitationLife))
	case "cancel":
		err = v.store.EndInvitation(v.field("invitation"))
	case "remove":
		err = v.store.RemovePlatform(v.field("platform"))
	case "rotate":
		err = v.rotateKey()
		v.notify("good", lang.M("lti.rotated"))
	case "save":
		if err := v.savePlatform(); err != nil {
			v.object(err)
			return v.platformsPage()
		}
	default:
		return errBadForm
	}
	if err != nil {
		return err
	}
	return v.done("/teacher/platforms")
}
