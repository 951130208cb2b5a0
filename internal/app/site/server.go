// Package site is the practice and hand-in site. Pages are rendered on the server, and every form
// works without the one script, which adds the live reading, autosave and keyboard flow.
//
// An exam lives in its folder and is reached only through package exam, so the site and the
// commands agree. The site's own store holds what is handed in, and what the teacher decides about
// opening, closing and release.
package site

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"crypto/tls"
	"encoding/hex"
	"html/template"
	"io"
	"log"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// StoreFile is the name of the site's database in its folder.
const StoreFile = "gusset.db"

// Options set a site up.
type Options struct {
	// Dir is an exam's folder, or a folder of those and of family files. It is made if need be.
	Dir string
	// Language is that of visitors who have chosen none. If it is empty, their browser decides.
	Language lang.Language
	// URL is the public address, if it is not the one that is listened on. It may have a path.
	URL string
	// Proxied says that a reverse proxy stands in front, whose X-Forwarded headers are believed.
	Proxied bool
	// NewLink makes a new teacher's link, and signs out every browser that used the old one.
	NewLink bool
	// Stop, if it is set, is called by a button on the teacher's first page.
	Stop    func()
	Network func() []netip.Addr // nil for NetworkAddresses
	Log     io.Writer           // of faults; nil for none
	Now     func() time.Time    // nil for the clock
}

// Server is a site. It is an http.Handler.
type Server struct {
	options Options
	root    string // the path that every address starts with, without a final slash
	store   *store.Store
	log     *log.Logger
	handler http.Handler
	pages   map[lang.Language]*template.Template

	bank        practice.Catalogue
	firstCourse *course  // the site's own folder
	libraries   sync.Map // of every course, by its id
	patterns    []string // of every route

	link, key   string // the owner's secret, and the one that signs what the site hands out
	network     network
	guesses     guesses
	undelivered sync.Map // notices on their way to the next page, by ticket
	// workers bounds the practice pages being made at once, so that they cannot starve an exam.
	workers  chan struct{}
	figures  memo.Cache[figureKey, []byte]
	scanJobs scanJobs
	lti      ltiState
}

// New opens the site of a folder. The caller must close it.
func New(o Options) (*Server, error) {
	if o.Now == nil {
		o.Now = time.Now
	}
	if o.Network == nil {
		o.Network = NetworkAddresses
	}
	if o.Log == nil {
		o.Log = io.Discard
	}
	o.URL = strings.TrimRight(o.URL, "/")
	public, err := url.Parse(o.URL)
	if err != nil || o.URL != "" && (public.Scheme != "http" && public.Scheme != "https" || public.Host == "" || strings.ContainsAny(o.URL, "?#@%; ")) {
		return nil, lang.M("serve.bad_url", o.URL)
	}
	bank, err := practice.Bank()
	if err != nil {
		return nil, err
	}
	if err := makeFolder(o.Dir); err != nil {
		return nil, err
	}
	s := &Server{
		options: o, root: public.Path, bank: bank, log: log.New(o.Log, "gusset: ", log.LstdFlags|log.Lmsgprefix),
		workers: make(chan struct{}, max(2, runtime.GOMAXPROCS(0)/2)),
	}
	s.figures.Budget, s.figures.Weigh = 4<<20, func(_ figureKey, svg []byte) int { return len(svg) }
	s.firstCourse = s.courseOf(store.Course{ID: store.FirstCourse, Teacher: store.Owner})
	s.pages = parsePages(s.root)
	s.handler, err = s.guard(s.routes(), public)
	if err != nil {
		return nil, err
	}
	s.store, err = store.Open(filepath.Join(o.Dir, StoreFile))
	if err != nil {
		return nil, err
	}
	s.link, err = s.store.Secret("teacher", o.NewLink)
	if err == nil {
		s.key, err = s.store.Secret("signing", false)
	}
	if err != nil {
		s.store.Close()
		return nil, lang.M("serve.store_unopened", filepath.Join(o.Dir, StoreFile), err)
	}
	return s, nil
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	open := func(pattern string, h handler) {
		s.patterns = append(s.patterns, pattern)
		mux.Handle(pattern, s.visited(h))
	}
	open("/", func(*visit) error { return errNotFound })
	open("GET /static/{name...}", (*visit).asset)
	open("GET /figure/{family...}", (*visit).familyFigure)

	open("GET /{$}", (*visit).home)
	open("POST /forget", (*visit).forget)
	open("GET /new/{family...}", (*visit).newDrill)
	open("GET /p/{topic}/{name}/{seed}", drilling((*visit).drillPage))
	open("POST /p/{topic}/{name}/{seed}", drilling((*visit).drillAction))
	open("POST /p/{topic}/{name}/{seed}/read", drilling((*visit).drillReadings))
	open("GET /p/{topic}/{name}/{seed}/{file}", drilling((*visit).drillPDF))

	open("GET /solve", solving((*visit).solverPage))
	open("POST /solve", solving((*visit).act))
	open("POST /solve/view", solving((*visit).preview))
	open("GET /h", (*visit).enterCode)
	open("GET /h/{$}", (*visit).enterCode)
	open("GET /h/{code}", sitting((*visit).paperPage))
	open("POST /h/{code}", sitting((*visit).saveForm))
	open("POST /h/{code}/save", sitting((*visit).autosave))
	open("POST /h/{code}/read", sitting((*visit).paperReadings))
	open("GET /h/{code}/review", sitting((*visit).reviewPage))
	open("POST /h/{code}/hand-in", sitting((*visit).handIn))
	open("GET /h/{code}/{file}", sitting((*visit).paperPDF))

	open("GET /t/{secret}", (*visit).signIn)
	teacher := func(pattern string, h handler) { open(pattern, teaching(h)) }
	teacher("/teacher/", func(*visit) error { return errNotFound })
	teacher("GET /teacher", (*visit).dashboard)
	teacher("GET /teacher/{$}", (*visit).dashboard)
	teacher("POST /teacher/sign-out", (*visit).signOut)
	teacher("GET /teacher/stop", owning((*visit).stopPage))
	teacher("POST /teacher/stop", owning((*visit).stopPage))
	teacher("POST /teacher/network", owning((*visit).setSharing))
	teacher("GET /teacher/backup.zip", (*visit).backup)
	teacher("GET /teacher/preview/{family...}", (*visit).previewFamily)
	teacher("POST /teacher/solver", owning((*visit).setSolver))
	teacher("GET /teacher/editor", (*visit).startPage)
	teacher("GET /teacher/editor/{draft}", (*visit).editorPage)
	teacher("POST /teacher/editor/{draft}", (*visit).act)
	teacher("POST /teacher/editor/{draft}/view", (*visit).preview)
	teacher("POST /teacher/editor/{draft}/save", (*visit).saveDraft)
	teacher("POST /teacher/editor/{draft}/discard", (*visit).discardDraft)
	teacher("GET /teacher/compose", (*visit).composePage)
	teacher("POST /teacher/compose", (*visit).compose)
	teacher("POST /teacher/exams/{exam}/key/read", (*visit).keyReadings)
	for pattern, h := range map[string]examHandler{
		"GET ": (*visit).classPage, "POST /state": (*visit).setState, "POST /times": (*visit).setTimes, "POST /class": (*visit).addStudents,
		"GET /student": (*visit).studentPage, "POST /student": (*visit).setStudent, "GET /student/{file}": (*visit).studentPDF,
		"GET /key": (*visit).keyPage, "POST /key": (*visit).keyIn, "POST /import": (*visit).importAnswers,
		"GET /marks": (*visit).marksPage, "POST /override": (*visit).override, "POST /question": (*visit).adjustQuestion,
		"POST /carried": (*visit).setCarried,
		"POST /give":    (*visit).giveSpare,
		"GET /confirm":  (*visit).confirmState, "POST /late": (*visit).decideLate, "POST /rename": (*visit).renameStudent,
		"POST /archive": (*visit).archive, "GET /files": (*visit).filesPage, "GET /files/{file}": (*visit).download,
	} {
		teacher(strings.Replace(pattern, " ", " /teacher/exams/{exam}", 1), managing(h))
	}
	paperRoutes(open)
	courseRoutes(open)
	s.ltiRoutes(open)
	homeworkRoutes(open)
	return mux
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.handler.ServeHTTP(w, r) }

// TeacherPath returns what follows the site's address in the teacher's secret link.
func (s *Server) TeacherPath() string { return "/t/" + s.link }

// Survey words each exam that is served, and each fault in the folder.
func (s *Server) Survey() (exams, faults []lang.Msg) {
	shelf := s.firstCourse.library.fresh()
	for _, h := range shelf.exams {
		exams = append(exams, lang.M("serve.exam", h.Title(), len(h.Students), h.Dir))
	}
	return exams, shelf.faults
}

// Serve answers on a listener until ctx is done, then lets the requests under way finish. It speaks
// TLS if it is given a certificate.
func (s *Server) Serve(ctx context.Context, l net.Listener, certificates ...tls.Certificate) error {
	const grace = 4 * time.Second
	server := &http.Server{
		Handler: s, ErrorLog: s.log, MaxHeaderBytes: 32 << 10, TLSConfig: &tls.Config{Certificates: certificates},
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 30 * time.Second, WriteTimeout: time.Minute, IdleTimeout: 2 * time.Minute,
	}
	s.network.mu.Lock()
	s.network.server, s.network.secure = server, len(certificates) > 0
	s.network.at, _ = netip.ParseAddrPort(l.Addr().String())
	s.network.mu.Unlock()
	if shared, _ := s.store.Switch(sharedSwitch); shared {
		if err := s.share(true); err != nil {
			s.log.Print(lang.Explain(err, s.options.Language))
		}
	}
	var sweeping sync.WaitGroup
	sweep, stopSweeping := context.WithCancel(ctx)
	sweeping.Go(func() { s.sweepMarks(sweep) })
	sweeping.Go(func() { s.deliverScores(sweep) })
	defer sweeping.Wait()
	defer stopSweeping()
	failed := make(chan error, 1)
	go func() {
		if len(certificates) > 0 {
			failed <- server.ServeTLS(l, "", "")
		} else {
			failed <- server.Serve(l)
		}
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	waiting, stop := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer stop()
	if server.Shutdown(waiting) != nil {
		return server.Close()
	}
	return nil
}

// Close stops the reading of scans, and closes the store.
func (s *Server) Close() error {
	s.scanJobs.stop()
	return s.store.Close()
}

// sign returns a text that only this site can work out from the words.
func (s *Server) sign(words ...string) string {
	mac := hmac.New(sha256.New, []byte(s.key))
	mac.Write([]byte(strings.Join(words, "\x00")))
	return hex.EncodeToString(mac.Sum(nil)[:16])
}

// sameSecret compares in constant time.
func sameSecret(a, b string) bool { return hmac.Equal([]byte(a), []byte(b)) }
