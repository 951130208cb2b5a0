package lti

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/lti/ltitest"
	"github.com/gusset/gusset/internal/lang"
)

var sampleKey = sync.OnceValues(NewKey)

// pair is a tool that is registered on a platform.
type pair struct {
	*testing.T
	tool     *Tool
	at       Address
	mock     *ltitest.Platform
	platform *Platform
	elapsed  atomic.Int64
}

func (p *pair) wait(d time.Duration) { p.elapsed.Add(int64(d)) }

func newPair(t *testing.T, kind ltitest.Kind) *pair {
	p := &pair{T: t}
	now := func() time.Time { return time.Unix(1_800_000_000, p.elapsed.Load()) }
	p.tool = &Tool{Key: sampleKey, Now: now, Trial: true}
	keys := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		key, _ := p.tool.Key()
		set, _ := Publish([]Key{key})
		_ = json.NewEncoder(w).Encode(set)
	}))
	t.Cleanup(keys.Close)
	p.at = Address(keys.URL)
	p.mock = ltitest.New(t, kind, now, map[string][]ltitest.User{"c": {
		{ID: "t", Name: "Sample Teacher", Role: "Instructor"},
		{ID: "a", Name: "Sample A", Email: "a@example.org", Number: "001", Role: "Learner"},
		{ID: "gone", Role: "Learner", Inactive: true},
		{ID: "parent", Role: "Mentor"},
		{ID: "b", Name: "Sample B", Role: "Learner"},
	}})
	if at := p.mock.URL; kind == ltitest.Canvas {
		key := CanvasKey(p.at, "")
		p.mock.With(func(s *ltitest.State) {
			s.Tool.Login, s.Tool.Launch, s.Tool.Keys = key["oidc_initiation_url"].(string), key["target_link_uri"].(string), key["public_jwk_url"].(string)
		})
		p.platform = &Platform{
			Issuer: p.mock.Issuer, ClientID: ltitest.ClientID, Deployments: []string{ltitest.Deployment},
			Sites: []string{at}, AuthURL: at + "/auth", TokenURL: at + "/token", KeysURL: at + "/keys",
		}
		return p
	}
	var err error
	p.platform, err = p.tool.Register(t.Context(), p.at, p.mock.Registration(), "")
	p.must(err)
	p.mock.With(func(s *ltitest.State) { s.Pending = false })
	return p
}

func onBoth(t *testing.T, test func(*pair)) {
	for _, kind := range []ltitest.Kind{ltitest.Moodle, ltitest.Canvas} {
		t.Run(string(kind), func(t *testing.T) { test(newPair(t, kind)) })
	}
}

func (p *pair) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *pair) form(address string) url.Values {
	reply, err := http.Get(address)
	p.must(err)
	defer reply.Body.Close()
	page, _ := io.ReadAll(reply.Body)
	_, fields := ltitest.Form(string(page))
	return fields
}

// posted returns what the platform posts when a user opens a link.
func (p *pair) posted(user string, link int) url.Values {
	login := p.form(p.mock.Opening("c", user, link))
	found, err := Find([]*Platform{{Issuer: p.mock.Issuer, ClientID: "another"}, p.platform}, login)
	p.must(err)
	return p.form(found.Authorize(p.at, login, "state", "nonce"))
}

func (p *pair) launch(user string, link int) (*Launch, error) {
	return p.tool.Launch(p.Context(), p.platform, p.posted(user, link), "nonce")
}

// add puts a link in the course, and returns a student's launch of it.
func (p *pair) add(l Link) *Launch {
	asked, err := p.launch("t", 0)
	p.must(err)
	token, err := p.tool.Answer(p.platform, p.at, asked.Picking, l)
	p.must(err)
	reply, err := http.PostForm(asked.Picking.Return, url.Values{"JWT": {token}})
	p.must(err)
	reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		p.Fatalf("%+v is refused", l)
	}
	var links int
	p.mock.With(func(s *ltitest.State) { links = len(s.Links) })
	launch, err := p.launch("a", links)
	p.must(err)
	return launch
}

func (p *pair) cell(link int) (c ltitest.Cell) {
	p.mock.With(func(s *ltitest.State) { c = s.Links[link-1].Cells["a"] })
	return c
}

func keyOf(err error) string {
	m, _ := errors.AsType[lang.Msg](err)
	return m.Key
}

func kindOf(err error) FaultKind {
	if f, ok := errors.AsType[*Fault](err); ok && !strings.HasPrefix(f.Error(), "lti.") {
		return f.Kind
	}
	return ""
}

func TestFromLinkToGradebook(t *testing.T) {
	onBoth(t, func(p *pair) {
		a := Person{"a", Learner, "Sample A", "a@example.org", "001"}
		l := p.add(Link{"Trusses", "homework/1", 20})
		if l.Person != a || l.Activity != "homework/1" || l.Course != "c" || l.Picking != nil {
			p.Errorf("launch: %+v", l)
		}
		people, err := p.tool.Members(p.Context(), p.platform, l.Services)
		want := []Person{{ID: "t", Role: Teacher, Name: "Sample Teacher"}, a, {ID: "parent"}, {ID: "b", Role: Learner, Name: "Sample B"}}
		if err != nil || !reflect.DeepEqual(people, want) {
			p.Errorf("members: %+v, %v", people, err)
		}
		columns, err := p.tool.Columns(p.Context(), p.platform, l.Services)
		if err != nil || columns[l.Column] != "homework/1" {
			p.Errorf("columns: %v, %v", columns, err)
		}

		p.must(p.tool.Send(p.Context(), p.platform, l.Column, Score{User: "a", Points: 15, Total: 20, HandedIn: p.tool.Now()}))
		if c := p.cell(1); c.Grade == nil || *c.Grade != 15 || c.Late {
			p.Errorf("cell: %+v", c)
		}
		p.wait(ScorePause)
		p.mock.With(func(s *ltitest.State) { clear(s.Tokens) }) // revoked before their time
		p.must(p.tool.Send(p.Context(), p.platform, l.Column, Score{User: "a", Total: 20, Withdrawn: true}))
		if c := p.cell(1); c.Grade != nil {
			p.Errorf("withdrawn, and still %v", *c.Grade)
		}
		p.mock.With(func(s *ltitest.State) {
			if n := s.Calls["POST /token"]; n != 4 {
				p.Errorf("%d tokens, for three scopes and one revocation", n)
			}
		})
		if p.add(Link{Title: "Practice", Activity: "practice"}).Column != "" {
			p.Error("practice has a column")
		}
	})
}

func TestOddTotalsBecomePercentages(t *testing.T) {
	p := newPair(t, ltitest.Moodle)
	for i, total := range []float64{0.5, 12.5, 120} {
		l := p.add(Link{"Exam", "exam/1", total})
		p.must(p.tool.Send(t.Context(), p.platform, l.Column, Score{User: "a", Points: total / 4, Total: total}))
		if got := *p.cell(i + 1).Grade; got != 25 {
			t.Errorf("a quarter of %v is %v %%", total, got)
		}
	}
}

func TestRefusedScoresSayWhy(t *testing.T) {
	onBoth(t, func(p *pair) {
		column := p.add(Link{"Trusses", "homework/1", 20}).Column
		expect := func(want FaultKind, column, user string) {
			p.Helper()
			if err := p.tool.Send(p.Context(), p.platform, column, Score{User: user, Points: 1, Total: 20}); kindOf(err) != want || want == "" && err != nil {
				p.Errorf("got %v, want %q", err, want)
			}
		}
		expect("", column, "a")
		expect(NotStudent, column, "t")
		expect(Gone, strings.Replace(column, "/columns/1", "/columns/9", 1), "a")
		if p.platform.Issuer == p.mock.URL { // Moodle
			p.wait(ScorePause / 2)
			expect(Stale, column, "a")
			p.mock.With(func(s *ltitest.State) { clear(s.Tokens); s.BlocksTool = true })
			expect(Blocked, column, "a")
		} else {
			p.wait(-time.Second)
			expect(Stale, column, "a")
			p.mock.With(func(s *ltitest.State) { s.Links[0].Unpublished = true })
			expect(Unpublished, column, "b")
			p.platform.ClientID = "deleted"
			expect(NoToken, column, "a")
		}
		p.mock.With(func(s *ltitest.State) { s.Down = true })
		expect(Down, column, "a")
	})
}

func TestWrongLaunchesAreRefused(t *testing.T) {
	onBoth(t, func(p *pair) {
		now := p.tool.Now().Unix()
		for _, c := range []struct {
			claim string
			value any
			want  string
		}{
			{"iss", "https://other.example", "wrong_issuer"},
			{"aud", "another", "wrong_audience"},
			{"aud", []string{}, "wrong_audience"},
			{"azp", "another", "wrong_audience"},
			{ltitest.Claim + "deployment_id", "8", "wrong_deployment"},
			{ltitest.Claim + "deployment_id", nil, "wrong_deployment"},
			{"exp", now - 31, "wrong_time"},
			{"exp", nil, "wrong_time"},
			{"iat", now + 31, "wrong_time"},
			{"nbf", now + 31, "wrong_time"},
			{"nonce", "other", "wrong_nonce"},
			{"nonce", nil, "wrong_nonce"},
			{"sub", nil, "anonymous"},
			{ltitest.Claim + "context", nil, "anonymous"},
			{ltitest.Claim + "roles", "Instructor", "wrong_message"},
			{ltitest.Claim + "version", "1.1", "wrong_message"},
			{ltitest.Claim + "message_type", "LtiStartProctoring", "wrong_message"},
			{"https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings", object{"deep_link_return_url": "javascript:x"}, "wrong_message"},
		} {
			p.mock.With(func(s *ltitest.State) { s.Forge = func(claims ltitest.Claims) { claims[c.claim] = c.value } })
			if _, err := p.launch("t", 0); keyOf(err) != "lti."+c.want {
				p.Errorf("%s = %v: %v", c.claim, c.value, err)
			}
		}
		p.mock.With(func(s *ltitest.State) { s.Forge = nil })
		if _, err := p.launch("stranger", 0); keyOf(err) != "lti.denied" {
			p.Errorf("a stranger: %v", err)
		}
		student, teacher := strings.Split(p.posted("a", 0).Get("id_token"), "."), strings.Split(p.posted("t", 0).Get("id_token"), ".")
		header := func(json string) string { return base64.RawURLEncoding.EncodeToString([]byte(json)) + "." }
		for _, token := range []string{
			"", "a.b.c", student[0] + "." + teacher[1] + "." + student[2],
			header(`{"alg":"none"}`) + teacher[1] + ".", header(`{"alg":"HS256","kid":"key-0"}`) + teacher[1] + "." + teacher[2],
		} {
			if _, err := p.tool.Launch(p.Context(), p.platform, url.Values{"id_token": {token}}, "nonce"); keyOf(err) != "lti.wrong_signature" {
				p.Errorf("%.40s: %v", token, err)
			}
		}
	})
}

func TestOnlyTheCourseMakesATeacher(t *testing.T) {
	const vocabulary = "http://purl.imsglobal.org/vocab/lis/v2/"
	for roles, want := range map[string]Role{
		"membership#Instructor": Teacher, "membership/Instructor#TeachingAssistant": Teacher,
		"membership#Learner institution/person#Instructor": Learner, "membership#Instructor membership#Learner": Learner,
		"membership/Learner#Instructor": Learner, "system/person#Administrator institution/person#Administrator": Guest,
		"membership#Mentor": Guest, "membership#InstructorOfOld": Guest, "": Guest,
	} {
		var list []text
		for role := range strings.FieldsSeq(roles) {
			list = append(list, text(vocabulary+role))
		}
		if got := roleOf(list); got != want {
			t.Errorf("%s: %v", roles, got)
		}
	}
}

func TestPlatformRotatesItsKey(t *testing.T) {
	p := newPair(t, ltitest.Moodle)
	expect := func(want string, fetches int) {
		t.Helper()
		_, err := p.launch("t", 0)
		p.mock.With(func(s *ltitest.State) {
			if keyOf(err) != want || s.Calls["GET /keys"] != fetches {
				t.Errorf("%v, after %d fetches", err, s.Calls["GET /keys"])
			}
		})
	}
	expect("", 1)
	expect("", 1)
	p.wait(keysPause)
	p.mock.RotateKey()
	expect("", 2)
	p.mock.With(func(s *ltitest.State) { s.SignsWithOld = true })
	expect("lti.wrong_signature", 2)
	p.mock.RotateKey() // it now signs with the key that the tool holds, and has withdrawn that
	p.wait(keysLife)
	expect("lti.wrong_signature", 3)
}

func TestAddressesMustBeSafe(t *testing.T) {
	for address, want := range map[string][2]bool{ // for a public site, and on trial
		"https://moodle.example/x": {true, true}, "http://moodle.example": {}, "http://127.0.0.1:1/x": {false, true}, "http://localhost": {false, true},
		"http://localhost.example": {}, "https://a.example;script-src": {}, "https://*.example": {}, "https://me@a.example": {}, "file:///x": {}, "": {},
	} {
		if got := [2]bool{(&Tool{}).allows(address), (&Tool{Trial: true}).allows(address)}; got != want {
			t.Errorf("%s: %v", address, got)
		}
	}
	p := newPair(t, ltitest.Canvas) // whose description is not under its issuer
	if _, err := p.tool.Register(t.Context(), p.at, p.mock.Registration(), ""); keyOf(err) != "lti.foreign_issuer" {
		t.Error(err)
	}
	p.tool.Trial = false
	if _, err := p.tool.Register(t.Context(), p.at, p.mock.Registration(), ""); kindOf(err) != BadAddress {
		t.Error(err)
	}
}

func TestAListIsWholeOrFails(t *testing.T) {
	p := newPair(t, ltitest.Moodle)
	for name, serve := range map[string]http.HandlerFunc{
		"no members": func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, `{}`) },
		"a page":     func(w http.ResponseWriter, _ *http.Request) { io.WriteString(w, `<html>`) },
		"elsewhere": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Link", "<"+p.mock.URL+`/courses/c/members?type_id=7>; rel="next"`)
			io.WriteString(w, `{"members": [{"user_id": 3}]}`)
		},
	} {
		server := httptest.NewServer(serve)
		if people, err := p.tool.Members(t.Context(), p.platform, Services{Members: server.URL}); kindOf(err) != Garbled || people != nil {
			t.Errorf("%s: %v, %v", name, people, err)
		}
		server.Close()
	}
}

// FuzzMessages gives one text to everything that reads what a platform says. It calls nothing.
func FuzzMessages(f *testing.F) {
	const claim = `"` + ltitest.Claim
	f.Add(`{"iss":"i","aud":["c"],"sub":"u","nonce":"n","exp":2e9,` + claim + `version":"1.3.0",` + claim + `deployment_id":7,` + claim + `context":{"id":1},` +
		claim + `message_type":"LtiResourceLinkRequest",` + claim + `roles":["Instructor"],` + claim + `custom":{"gusset_activity":"exam/1"}}`)
	f.Add(`{"members":[{"user_id":3,"roles":["Learner"],"name":null}]}`)
	f.Add(`{"kty":"RSA","n":"AQAB","e":"AQAB"}`)
	f.Add(`https://moodle.example:8443/a?b`)
	tool := &Tool{Now: func() time.Time { return time.Unix(1_800_000_000, 0) }}
	p := &Platform{Issuer: "i", ClientID: "c", Deployments: []string{"7"}}
	f.Fuzz(func(t *testing.T, said string) {
		if l, err := tool.read(p, []byte(said), "n"); err == nil && (l.ID == "" || l.Course == "" || l.Deployment != "7") || err != nil && keyOf(err) == "" {
			t.Errorf("%+v, %v", l, err)
		}
		var page membersPage
		_ = json.Unmarshal([]byte(said), &page)
		for _, person := range page.active() {
			if person.ID == "" || strings.ContainsAny(person.Name, "\r\n") {
				t.Errorf("%+v", person)
			}
		}
		if strings.ContainsAny(Origin(said), " ;,*'\"\r\n") {
			t.Errorf("origin %q", Origin(said))
		}
		signingKeys([]json.RawMessage{json.RawMessage(said)})
		scoreRefusal(refusalOf(http.StatusBadRequest, said))
		if login, err := url.ParseQuery(said); err == nil {
			if found, err := Find([]*Platform{p}, login); (found != nil) == (err != nil) {
				t.Errorf("%v, %v", found, err)
			}
		}
	})
}
