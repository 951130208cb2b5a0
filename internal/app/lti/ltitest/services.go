package ltitest

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"
)

func (p *Platform) token(w http.ResponseWriter, r *http.Request) {
	if p.state.BlocksTool {
		http.Error(w, "<!DOCTYPE html><title>Error</title>", http.StatusNotFound)
		return
	}
	var assertion struct {
		Subject string `json:"sub"`
	}
	err := p.verify(r.FormValue("client_assertion"), p.URL+"/token", &assertion)
	if err != nil || assertion.Subject != ClientID || r.FormValue("grant_type") != "client_credentials" {
		http.Error(w, `{"error": "invalid_client"}`, http.StatusBadRequest)
		return
	}
	token := rand.Text()
	p.state.Tokens[token] = r.FormValue("scope")
	if p.kind == Moodle {
		w.Header().Set("Content-Type", "text/html")
	}
	send(w, Claims{"access_token": token, "token_type": "Bearer", "expires_in": 3600})
}

// permits refuses a call whose token is not for a scope, or whose media type is not the service's.
func (p *Platform) permits(w http.ResponseWriter, r *http.Request, scope, header, kind string) bool {
	granted := p.state.Tokens[strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")]
	switch {
	case granted != "https://purl.imsglobal.org/spec/"+scope:
		http.Error(w, "Unauthorized", http.StatusUnauthorized)
	case r.Header.Get(header) != "application/vnd.ims."+kind+"+json", p.kind == Moodle && r.URL.Query().Get("type_id") != Deployment:
		http.Error(w, "No context or unsupported content type", http.StatusBadRequest)
	default:
		return true
	}
	return false
}

// members gives two a page.
func (p *Platform) members(w http.ResponseWriter, r *http.Request) {
	if !p.permits(w, r, "lti-nrps/scope/contextmembership.readonly", "Accept", "lti-nrps.v2.membershipcontainer") {
		return
	}
	users := p.state.Courses[r.PathValue("course")]
	from, _ := strconv.Atoi(r.FormValue("from"))
	to := min(from+2, len(users))
	if to < len(users) {
		w.Header().Set("Link", fmt.Sprintf(`<%[1]s>; rel="first",<%[1]s?type_id=%s&from=%d>; rel="next"`, p.URL+r.URL.Path, Deployment, to))
	}
	members := []Claims{}
	for _, u := range users[from:to] {
		role, status := u.Role, "Active"
		if p.kind == Canvas {
			role = "http://purl.imsglobal.org/vocab/lis/v2/membership#" + role
		}
		if u.Inactive {
			status = "Inactive"
		}
		members = append(members, Claims{"user_id": u.ID, "name": u.Name, "email": u.Email, "lis_person_sourcedid": u.Number, "roles": []string{role}, "status": status})
	}
	send(w, Claims{"members": members})
}

func (p *Platform) columns(w http.ResponseWriter, r *http.Request) {
	if !p.permits(w, r, "lti-ags/scope/lineitem.readonly", "Accept", "lis.v2.lineitemcontainer") {
		return
	}
	columns := []Claims{}
	for i, l := range p.state.Links {
		if l.Course == r.PathValue("course") && l.Total > 0 {
			columns = append(columns, Claims{"id": p.address(fmt.Sprint("/columns/", i+1)), "resourceId": l.Resource, "scoreMaximum": l.Total})
		}
	}
	send(w, columns)
}

func (p *Platform) score(w http.ResponseWriter, r *http.Request) {
	if !p.permits(w, r, "lti-ags/scope/score", "Content-Type", "lis.v1.score") {
		return
	}
	var score struct {
		UserID, ActivityProgress, GradingProgress string
		Timestamp                                 time.Time
		ScoreGiven                                *float64
		ScoreMaximum                              float64
		Submission                                struct{ SubmittedAt time.Time }
	}
	l := p.link(r.PathValue("link"))
	if l == nil || l.Total == 0 {
		http.NotFound(w, r)
		return
	}
	err := json.NewDecoder(r.Body).Decode(&score)
	u, _ := p.user(l.Course, score.UserID)
	held := l.Cells[u.ID].stamp
	switch {
	case err != nil || score.ActivityProgress == "" || score.ScoreMaximum == 0 || p.kind == Moodle && u.Role != "Learner":
		http.Error(w, `{"status": 400, "reason": "Incorrect score received"}`, http.StatusBadRequest)
	case u.Role != "Learner":
		http.Error(w, `{"errors":{"message":"User not found in course or is not a student"}}`, http.StatusUnprocessableEntity)
	case p.kind == Moodle && held.Unix() >= score.Timestamp.Unix():
		p.state.Conflicts++
		http.Error(w, `{"status": 409, "reason": "Refusing score with an earlier timestamp"}`, http.StatusConflict)
	case p.kind == Canvas && held.After(score.Timestamp):
		p.state.Conflicts++
		http.Error(w, `{"errors":{"message":"Provided timestamp before last updated timestamp"}}`, http.StatusBadRequest)
	case p.kind == Canvas && l.Unpublished:
		http.Error(w, `{"errors":[{"message":"cannot be changed at this time: This assignment is still unpublished"}]}`, http.StatusUnprocessableEntity)
	default:
		cell := Cell{stamp: score.Timestamp, Late: p.kind == Canvas && score.Submission.SubmittedAt.IsZero()}
		if score.ScoreGiven != nil && score.GradingProgress == "FullyGraded" { // anything else erases the grade
			cell.Grade = new(*score.ScoreGiven * l.Total / score.ScoreMaximum)
		}
		l.Cells[u.ID] = cell
	}
}

var (
	formAction  = regexp.MustCompile(`<form [^>]*action="([^"]*)"`)
	hiddenField = regexp.MustCompile(`<input type="hidden" name="([^"]*)" value="([^"]*)">`)
)

// Form reads the first form of a page, for a test that has no browser to post it.
func Form(page string) (action string, fields url.Values) {
	page, _, _ = strings.Cut(page, "</form>")
	if found := formAction.FindStringSubmatch(page); found != nil {
		action = html.UnescapeString(found[1])
	}
	fields = url.Values{}
	for _, field := range hiddenField.FindAllStringSubmatch(page, -1) {
		fields.Set(html.UnescapeString(field[1]), html.UnescapeString(field[2]))
	}
	return action, fields
}
