package lti

import (
	"context"
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"slices"
	"sync"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/go-jose/go-jose/v4/jwt"
)

// Key is a private RSA key of the tool, in the form of PKCS #1.
type Key []byte

// NewKey makes a key.
func NewKey() (Key, error) {
	private, err := rsa.GenerateKey(rand.Reader, 2048)
	if err != nil {
		return nil, err
	}
	return x509.MarshalPKCS1PrivateKey(private), nil
}

// web returns the key as a JSON Web Key, which is named after its own digest.
func (k Key) web() (jose.JSONWebKey, error) {
	private, err := x509.ParsePKCS1PrivateKey(k)
	if err != nil {
		return jose.JSONWebKey{}, err
	}
	web := jose.JSONWebKey{Key: private, Algorithm: string(jose.RS256), Use: "sig"}
	digest, err := web.Thumbprint(crypto.SHA256)
	web.KeyID = base64.RawURLEncoding.EncodeToString(digest)
	return web, err
}

// Publish returns the public halves of some keys, to be served as JSON.
func Publish(keys []Key) (jose.JSONWebKeySet, error) {
	var set jose.JSONWebKeySet
	for _, k := range keys {
		web, err := k.web()
		if err != nil {
			return set, err
		}
		set.Keys = append(set.Keys, web.Public())
	}
	return set, nil
}

// sign makes a token of the tool's for one audience. It is dated a little back, since Moodle
// refuses one that comes from the future by its own clock.
func (t *Tool) sign(p *Platform, audience string, claims object) (string, error) {
	key, err := t.Key()
	if err != nil {
		return "", err
	}
	web, err := key.web()
	if err != nil {
		return "", err
	}
	signer, err := jose.NewSigner(jose.SigningKey{Algorithm: jose.RS256, Key: web}, (&jose.SignerOptions{}).WithType("JWT"))
	if err != nil {
		return "", err
	}
	now := t.Now()
	return jwt.Signed(signer).Claims(claims).Claims(object{
		"iss": p.ClientID, "aud": audience, "jti": rand.Text(), "iat": now.Add(-clockSkew).Unix(), "exp": now.Add(5 * time.Minute).Unix(),
	}).Serialize()
}

// clockSkew is how far a platform's clock may be from the tool's.
const clockSkew = 30 * time.Second

// A platform's keys are fetched again after keysLife, so that one which it has withdrawn stops
// working. An unknown key has them fetched sooner, but not twice within keysPause, since anybody can
// send a token that names one.
const (
	keysLife  = time.Hour
	keysPause = 5 * time.Second
)

// keySet is what a platform last published.
type keySet struct {
	mu             sync.Mutex
	keys           []jose.JSONWebKey
	fetched, tried time.Time
	fault          error // of the last try
}

// verify reads a token into claims if one of the platform's keys has signed it.
func (t *Tool) verify(ctx context.Context, p *Platform, token *jwt.JSONWebToken, claims any) (signed bool, err error) {
	entry, _ := t.keySets.LoadOrStore(p.KeysURL, &keySet{})
	set, id := entry.(*keySet), token.Headers[0].KeyID
	signedBy := func(keys []jose.JSONWebKey) bool {
		return slices.ContainsFunc(keys, func(k jose.JSONWebKey) bool {
			return (id == "" || k.KeyID == id) && token.Claims(k.Key, claims) == nil
		})
	}
	set.mu.Lock()
	defer set.mu.Unlock()
	if t.Now().Sub(set.fetched) < keysLife && signedBy(set.keys) {
		return true, nil
	}
	if t.Now().Sub(set.tried).Abs() >= keysPause {
		var published struct{ Keys []json.RawMessage }
		// A visitor who leaves must not spoil the fetch for those who wait behind them.
		_, set.fault = t.call(context.WithoutCancel(ctx), request{address: p.KeysURL, kind: "application/json"}, &published)
		set.tried = t.Now()
		if set.fault == nil {
			set.keys, set.fetched = signingKeys(published.Keys), set.tried
			return signedBy(set.keys), nil
		}
	}
	return false, set.fault
}

// signingKeys keeps the RSA keys of a set. One of a kind that is not known does not spoil the others.
func signingKeys(published []json.RawMessage) (keys []jose.JSONWebKey) {
	for _, entry := range published {
		var k jose.JSONWebKey
		if k.UnmarshalJSON(entry) != nil || k.Use == "enc" {
			continue
		}
		if _, isRSA := k.Key.(*rsa.PublicKey); isRSA {
			keys = append(keys, k)
		}
	}
	return keys
}
