package store

import (
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/gusset/gusset/internal/app/lti"
)

const ltiSchema = `
CREATE TABLE lti_platforms (
	id           TEXT PRIMARY KEY,
	registration TEXT NOT NULL   -- JSON
) STRICT;

CREATE TABLE lti_invitations (
	secret  TEXT PRIMARY KEY,
	expires INTEGER NOT NULL
) STRICT;

CREATE TABLE lti_keys (          -- the site's own; the latest signs
	key     BLOB NOT NULL,
	expires INTEGER NOT NULL     -- 0 until it is replaced
) STRICT;

CREATE TABLE lti_nonces (        -- of launches that were let in
	nonce   TEXT PRIMARY KEY,
	expires INTEGER NOT NULL
) STRICT;

CREATE TABLE lti_courses (
	course   TEXT PRIMARY KEY,
	platform TEXT NOT NULL,
	members  TEXT NOT NULL,      -- the addresses of its lists
	columns  TEXT NOT NULL,
	strays   INTEGER NOT NULL    -- marks that have had no column since its columns were last listed
) STRICT;

CREATE TABLE lti_columns (
	course   TEXT NOT NULL,
	address  TEXT NOT NULL,
	activity TEXT NOT NULL,
	PRIMARY KEY (course, address)
) STRICT;

CREATE TABLE lti_scores (        -- the latest for each cell of a gradebook
	course    TEXT NOT NULL,
	address   TEXT NOT NULL,     -- of its column
	student   TEXT NOT NULL,
	points    REAL NOT NULL,
	total     REAL NOT NULL,
	at        INTEGER NOT NULL,
	withdrawn INTEGER NOT NULL,
	serial    INTEGER NOT NULL,  -- counts its changes
	waiting   INTEGER NOT NULL,
	due       INTEGER NOT NULL,  -- it is not sent before
	tries     INTEGER NOT NULL,
	fault     TEXT NOT NULL,     -- JSON: that of the last try, or null
	PRIMARY KEY (course, address, student)
) STRICT;
CREATE INDEX lti_waiting ON lti_scores (course, due) WHERE waiting;
`

// PlatformID is the same for a registration that is removed and made again, whose courses thus come back.
func PlatformID(p *lti.Platform) string { return digestOf(asJSON([]string{p.Issuer, p.ClientID})) }

// Platforms returns those that are registered, the oldest first. The caller must not change them.
func (s *Store) Platforms() ([]*lti.Platform, error) {
	return s.platforms.get(func() ([]*lti.Platform, error) {
		return list(s.reader, func(scan func(...any) error) (p *lti.Platform, err error) {
			var text []byte
			if err := scan(&text); err != nil {
				return nil, err
			}
			err = json.Unmarshal(text, &p)
			return p, err
		}, `SELECT registration FROM lti_platforms ORDER BY rowid`)
	})
}

// Platform returns the platform that has a PlatformID.
func (s *Store) Platform(id string) (*lti.Platform, error) {
	all, err := s.Platforms()
	for _, p := range all {
		if PlatformID(p) == id {
			return p, nil
		}
	}
	return first[*lti.Platform](nil, err)
}

func (s *Store) changePlatforms(query string, args ...any) error {
	err := s.writeMarks(func(tx *sql.Tx) error { // marks may have been waiting for it
		_, err := tx.Exec(query, args...)
		return err
	})
	s.platforms.forget()
	return err
}

// SavePlatform registers a platform, or changes its registration.
func (s *Store) SavePlatform(p *lti.Platform) error {
	return s.changePlatforms(`INSERT INTO lti_platforms VALUES (?1, ?2) ON CONFLICT DO UPDATE SET registration = ?2`, PlatformID(p), asJSON(p))
}

// RemovePlatform ends a registration. Its courses are kept, with their work and their waiting marks.
func (s *Store) RemovePlatform(id string) error {
	return s.changePlatforms(`DELETE FROM lti_platforms WHERE id = ?`, id)
}

// Invitation lets one platform register.
type Invitation struct {
	Secret  string
	Expires time.Time
}

// Invitations returns those that can still be used.
func (s *Store) Invitations(now time.Time) ([]Invitation, error) {
	return list(s.reader, func(scan func(...any) error) (i Invitation, err error) {
		var expires int64
		err = scan(&i.Secret, &expires)
		i.Expires = fromMillis(expires)
		return i, err
	}, `SELECT secret, expires FROM lti_invitations WHERE expires > ? ORDER BY rowid`, toMillis(now))
}

// InvitePlatform makes an invitation.
func (s *Store) InvitePlatform(expires time.Time) error {
	return s.exec(`INSERT INTO lti_invitations VALUES (?, ?)`, rand.Text(), toMillis(expires))
}

// EndInvitation makes one useless.
func (s *Store) EndInvitation(secret string) error {
	return s.exec(`DELETE FROM lti_invitations WHERE secret = ?`, secret)
}

// Keys returns the site's keys that have not expired, the latest first.
func (s *Store) Keys(now time.Time) ([]lti.Key, error) {
	return list(s.reader, func(scan func(...any) error) (k lti.Key, err error) {
		err = scan((*[]byte)(&k))
		return k, err
	}, `SELECT key FROM lti_keys WHERE expires = 0 OR expires > ? ORDER BY rowid DESC`, toMillis(now))
}

// AddKey makes a key the latest. The one that it replaces expires at the given time, and older ones at once.
func (s *Store) AddKey(k lti.Key, expires time.Time) error {
	return s.exec(`DELETE FROM lti_keys WHERE expires != 0; UPDATE lti_keys SET expires = ?2; INSERT INTO lti_keys VALUES (?1, 0)`, []byte(k), toMillis(expires))
}

// SpendNonce reports whether a nonce is used for the first time. It is remembered until it expires.
func (s *Store) SpendNonce(nonce string, now, expires time.Time) (fresh bool, err error) {
	err = s.write(func(tx *sql.Tx) error {
		if _, err := tx.Exec(`DELETE FROM lti_nonces WHERE expires < ?`, toMillis(now)); err != nil {
			return err
		}
		added, err := tx.Exec(`INSERT OR IGNORE INTO lti_nonces VALUES (?, ?)`, nonce, toMillis(expires))
		if err != nil {
			return err
		}
		rows, err := added.RowsAffected()
		fresh = rows == 1
		return err
	})
	return fresh, err
}
