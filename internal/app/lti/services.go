package lti

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/base/memo"
)

// The tool asks for no more than this: it cannot read a mark, nor make or delete a column.
const (
	scopeMembers = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
	scopeColumns = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem.readonly"
	scopeScores  = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
)

var scopes = []string{scopeMembers, scopeColumns, scopeScores}

type grantKey struct{ tokenURL, clientID, scope string }

// grant is a platform's leave to call one of its services for a while.
type grant struct {
	token string
	until time.Time
}

func (t *Tool) newGrant(ctx context.Context, p *Platform, scope string) (grant, error) {
	assertion, err := t.sign(p, cmp.Or(p.Audience, p.TokenURL), object{"sub": p.ClientID})
	if err != nil {
		return grant{}, err
	}
	form := url.Values{
		"grant_type": {"client_credentials"}, "scope": {scope},
		"client_assertion_type": {"urn:ietf:params:oauth:client-assertion-type:jwt-bearer"}, "client_assertion": {assertion},
	}
	var reply struct {
		Token   string      `json:"access_token"`
		Seconds json.Number `json:"expires_in"`
	}
	_, err = t.call(ctx, request{address: p.TokenURL, kind: "application/x-www-form-urlencoded", body: form.Encode()}, &reply)
	if f, ok := errors.AsType[*Fault](err); ok && f.Kind == Gone {
		f.Kind = Blocked
	} else if ok && f.Kind == Refused {
		f.Kind = NoToken
	} else if err == nil && reply.Token == "" {
		err = &Fault{Kind: Garbled, Status: http.StatusOK}
	}
	seconds, _ := reply.Seconds.Int64() // a token of unknown life serves once
	return grant{reply.Token, t.Now().Add(time.Duration(min(seconds, 3600))*time.Second - clockSkew)}, err
}

// serve calls a service with a token for its scope, and with a new one if the platform has revoked that.
func (t *Tool) serve(ctx context.Context, p *Platform, scope string, q request, answer any) (http.Header, error) {
	key := grantKey{p.TokenURL, p.ClientID, scope}
	if held, ok := t.grants.Load(key); ok && t.Now().Before(held.(grant).until) {
		q.bearer = held.(grant).token
		header, err := t.call(ctx, q, answer)
		if f, ok := errors.AsType[*Fault](err); !ok || f.Status != http.StatusUnauthorized {
			return header, err
		}
	}
	g, err := t.newGrant(ctx, p, scope)
	if err != nil {
		return nil, err
	}
	t.grants.Store(key, g)
	q.bearer = g.token
	return t.call(ctx, q, answer)
}

var nextLink = memo.Pattern(`<([^>]*)>[^<]*;\s*rel="?next\b`)

// pages reads every page of a list, or fails: a part of a class must not pass for the whole.
func pages[Page any](ctx context.Context, t *Tool, p *Platform, scope string, q request) (all []Page, err error) {
	const mostPages = 500
	for range mostPages {
		var page Page
		header, err := t.serve(ctx, p, scope, q, &page)
		if err != nil {
			return nil, err
		}
		all = append(all, page)
		link := nextLink().FindStringSubmatch(strings.Join(header.Values("Link"), ","))
		if link == nil {
			return all, nil
		}
		here, _ := url.Parse(q.address) // it has just been called
		next, err := here.Parse(link[1])
		if err != nil || Origin(next.String()) != Origin(q.address) || next.String() == q.address {
			break
		}
		q.address = next.String()
	}
	return nil, &Fault{Kind: Garbled, Status: http.StatusOK}
}

// membersPage is a page of a course's members.
type membersPage struct {
	Members []struct {
		names
		ID     text   `json:"user_id"`
		Number text   `json:"lis_person_sourcedid"`
		Status text   `json:"status"`
		Roles  []text `json:"roles"`
	} `json:"members"`
}

func (page membersPage) active() (people []Person) {
	for _, m := range page.Members {
		if m.ID != "" && (m.Status == "" || m.Status == "Active") {
			people = append(people, m.person(m.ID, m.Number, m.Roles))
		}
	}
	return people
}

// Members returns the active members of a course.
func (t *Tool) Members(ctx context.Context, p *Platform, of Services) (people []Person, err error) {
	all, err := pages[membersPage](ctx, t, p, scopeMembers, request{address: of.Members, kind: "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"})
	for _, page := range all {
		if page.Members == nil { // some other JSON, and not an empty course
			return nil, &Fault{Kind: Garbled, Status: http.StatusOK}
		}
		people = append(people, page.active()...)
	}
	return people, err
}

// Columns returns the activity of each of the tool's columns in a course's gradebook, by the
// column's address. LTI calls a column a line item.
func (t *Tool) Columns(ctx context.Context, p *Platform, of Services) (map[string]string, error) {
	type column struct{ ID, ResourceID text }
	all, err := pages[[]column](ctx, t, p, scopeColumns, request{address: of.Columns, kind: "application/vnd.ims.lis.v2.lineitemcontainer+json"})
	activities := map[string]string{}
	for _, page := range all {
		for _, c := range page {
			activities[string(c.ID)] = string(c.ResourceID)
		}
	}
	return activities, err
}

// Score is a student's mark, for one column.
type Score struct {
	User          string // Person.ID
	Points, Total float64
	HandedIn      time.Time // Canvas calls the work late without it
	Withdrawn     bool      // the cell is to be emptied
}

// ScorePause is the least time between two scores for one cell, since Moodle counts whole seconds.
const ScorePause = time.Second

// Send puts a score in the gradebook. It is stamped now, however long it has waited: a platform
// refuses a stamp that is older than its cell.
func (t *Tool) Send(ctx context.Context, p *Platform, column string, s Score) error {
	const layout = "2006-01-02T15:04:05.000Z07:00"
	score := object{
		"userId": s.User, "timestamp": t.Now().UTC().Format(layout), "scoreMaximum": s.Total,
		"activityProgress": "Completed", "gradingProgress": "FullyGraded", "scoreGiven": max(s.Points, 0),
	}
	if s.Withdrawn {
		score["gradingProgress"] = "Pending"
		delete(score, "scoreGiven")
	}
	if !s.HandedIn.IsZero() {
		score["submission"] = object{"submittedAt": s.HandedIn.UTC().Format(layout)}
	}
	path, query, hasQuery := strings.Cut(column, "?")
	address := strings.TrimSuffix(path, "/") + "/scores"
	if hasQuery {
		address += "?" + query
	}
	_, err := t.serve(ctx, p, scopeScores, request{address: address, kind: "application/vnd.ims.lis.v1.score+json"}.with(score), nil)
	if f, ok := errors.AsType[*Fault](err); ok && f.Kind == Refused {
		f.Kind = scoreRefusal(f)
	}
	return err
}

// scoreRefusal recognises the ways in which Moodle and Canvas refuse a score.
func scoreRefusal(f *Fault) FaultKind {
	says := func(words string) bool { return strings.Contains(strings.ToLower(f.Detail), words) }
	switch {
	case f.Status == http.StatusConflict, f.Status == http.StatusBadRequest && says("before last updated"):
		return Stale
	case f.Status == http.StatusBadRequest && says("incorrect score received"), says("not a student"):
		return NotStudent
	case f.Status == http.StatusUnprocessableEntity && says("unpublished"):
		return Unpublished
	}
	return Refused
}
