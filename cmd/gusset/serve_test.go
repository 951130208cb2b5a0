package main

import (
	"archive/zip"
	"bufio"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/grader/marking"
)

// issueClass issues an exam of three exercises in a new folder.
func issueClass(t testing.TB, students int) *exam.Exam {
	text := "format = 1\ntitle = \"Sample exam\"\n"
	for _, family := range []string{"springs/chain", "truss/two-bar", "truss/inclined-roller"} {
		text += fmt.Sprintf("[[exercises]]\nfamily = %q\n", family)
	}
	source, err := exam.Parse("exam", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	class, _ := exam.Numbered(students)
	issued, err := exam.Generate(t.Context(), source, filepath.Join(t.TempDir(), "final"), exam.Order{Class: class, Seed: "1", Output: exam.Output{NoPDF: true}})
	if err != nil {
		t.Fatal(err)
	}
	return issued.Exam
}

// served is "gusset serve" in a process of its own, on a free loopback port.
type served struct {
	*exec.Cmd
	address, teacherLink string
}

func startServer(t testing.TB, dir string) served {
	s := served{Cmd: exec.Command("gusset", "serve", dir, "--addr", "127.0.0.1:0")} // TestMain has put it on the PATH
	s.Stderr = os.Stderr
	stdout, err := s.StdoutPipe()
	if err == nil {
		err = s.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = s.Process.Kill(), s.Wait() })
	lines := bufio.NewReader(stdout)
	for _, link := range []*string{&s.address, &s.teacherLink} {
		line, _ := lines.ReadString('\n')
		if *link = regexp.MustCompile(`http://127\.0\.0\.1:[1-9]\S*`).FindString(line); *link == "" {
			t.Fatalf("serve printed %q", line)
		}
	}
	return s
}

// sitter is a student with a connection of their own.
type sitter struct {
	client http.Client
	page   string
}

func (s served) sitter(student *exam.Student) *sitter {
	return &sitter{http.Client{Transport: &http.Transport{}, Timeout: 30 * time.Second}, s.address + "/h/" + student.Code}
}

// request gets one of the student's pages, or posts a form to it.
func (s *sitter) request(page string, form url.Values) (string, error) {
	var reply *http.Response
	var err error
	if form == nil {
		reply, err = s.client.Get(s.page + page)
	} else {
		reply, err = s.client.PostForm(s.page+page, form)
	}
	if err != nil {
		return "", err
	}
	defer reply.Body.Close()
	body, err := io.ReadAll(reply.Body)
	if err == nil && reply.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", page, reply.Status)
	}
	return string(body), err
}

func (s *sitter) save(label, text string, stamp int) error {
	body, err := s.request("/save", url.Values{"a." + label: {text}, "stamp": {strconv.Itoa(stamp)}})
	var reply struct {
		Answers map[string]struct{ Text string }
	}
	if err == nil && (json.Unmarshal([]byte(body), &reply) != nil || reply.Answers[label].Text != text) {
		err = fmt.Errorf("%s was not acknowledged: %s", label, body)
	}
	return err
}

var (
	digestField  = regexp.MustCompile(`name="digest" value="([^"]+)"`)
	receiptField = regexp.MustCompile(`id="receipt">([^<]+)`)
	answerField  = regexp.MustCompile(`name="a\.([^"]+)"(?: value="([^"]*)"|[^>]*>([^<]*))`)
)

// read is request for the one thing that a pattern finds in the reply.
func (s *sitter) read(page string, form url.Values, pattern *regexp.Regexp) (string, error) {
	body, err := s.request(page, form)
	if match := pattern.FindStringSubmatch(body); err == nil && match != nil {
		return match[1], nil
	} else if err == nil {
		err = fmt.Errorf("%s has no %s", page, pattern)
	}
	return "", err
}

func TestGradeAndAdjustMarkWhatARunningSiteHolds(t *testing.T) {
	e := issueClass(t, 2)
	sitter := startServer(t, filepath.Dir(e.Dir)).sitter(e.Students[0])
	for i, args := range [][]string{{"grade"}, {"adjust", "--tolerance", "2"}} {
		typed := fmt.Sprint("12345", i)
		if err := sitter.save(e.Boxes[0], typed, i+1); err != nil {
			t.Fatal(err)
		}
		out, err := exec.Command("gusset", append(args, e.Dir, "--json", "--no-pdf")...).CombinedOutput()
		if err != nil || !regexp.MustCompile(`"raw": ?"`+typed).Match(out) || strings.Contains(string(out), "both on the site") {
			t.Errorf("%s: %v\n%s", args[0], err, out)
		}
	}
}

func TestAcknowledgedAnswersSurviveSIGKILL(t *testing.T) {
	const students, rounds = 24, 4
	e := issueClass(t, students)
	type promise struct {
		answers map[string]int // the latest number that was acknowledged, by box
		sent    int
		receipt string
	}
	promises := make([]promise, students)
	server := startServer(t, e.Dir)
	link := strings.TrimPrefix(server.teacherLink, server.address)
	for round := range rounds {
		var acknowledged atomic.Int64
		var killed atomic.Bool
		var class sync.WaitGroup
		for i, student := range e.Students {
			p, s := &promises[i], server.sitter(student)
			if p.answers == nil {
				p.answers = map[string]int{}
			}
			class.Go(func() {
				var err error
				for saves := 0; err == nil && p.receipt == ""; saves++ {
					p.sent++
					label := e.Boxes[p.sent%len(e.Boxes)]
					if err = s.save(label, strconv.Itoa(p.sent), p.sent); err != nil {
						break
					}
					p.answers[label] = p.sent
					if acknowledged.Add(1) == int64(150+31*round) { // with the others' requests under way
						killed.Store(true)
						err = server.Process.Kill()
					}
					if digest := ""; err == nil && i%(rounds+1) == round && saves >= i/rounds {
						if digest, err = s.read("/review", nil, digestField); err == nil {
							p.receipt, err = s.read("/hand-in", url.Values{"digest": {digest}}, receiptField)
						}
					}
				}
				if err != nil && !killed.Load() {
					t.Error(err)
				}
			})
		}
		class.Wait()
		if !killed.Load() || server.Wait() == nil {
			t.Fatal("the server was not killed")
		}

		server = startServer(t, e.Dir)
		for i, student := range e.Students {
			p := &promises[i]
			page, err := server.sitter(student).request("", nil)
			if err != nil {
				t.Fatal(err)
			}
			held := heldAnswers(page)
			for label, want := range p.answers {
				if got, _ := strconv.Atoi(held[label]); got < want || got > p.sent {
					t.Errorf("round %d: student %s has %q in %s, where %d was acknowledged", round, student.ID, held[label], label, want)
				}
			}
			match := receiptField.FindStringSubmatch(page)
			if p.receipt != "" && (match == nil || match[1] != p.receipt) {
				t.Errorf("round %d: student %s has lost receipt %s", round, student.ID, p.receipt)
			} else if match != nil {
				p.receipt = match[1] // it may have been stored, and its reply lost
			}
		}
	}
	if !slices.ContainsFunc(promises, func(p promise) bool { return p.receipt != "" }) || !strings.HasSuffix(server.teacherLink, link) {
		t.Errorf("nobody handed in, or the teacher's link became %s", server.teacherLink)
	}

	if server.Process.Signal(os.Interrupt) != nil {
		return // Windows has no such signal
	}
	if err := server.Wait(); err != nil {
		t.Errorf("Ctrl-C ended the site with %v", err)
	}
	if files, _ := filepath.Glob(filepath.Join(e.Dir, "gusset.db*")); len(files) != 1 {
		t.Errorf("a clean stop left %v", files)
	}
}

var answerRow = regexp.MustCompile(`(?s)<span class="tag">([^<]+)</span>[^\n]*\n\s*<td><code class="lines">([^<]*)`)

// heldAnswers reads the answers off a paper or a receipt.
func heldAnswers(page string) map[string]string {
	held := map[string]string{}
	for _, match := range append(answerField.FindAllStringSubmatch(page, -1), answerRow.FindAllStringSubmatch(page, -1)...) {
		held[match[1]] = html.UnescapeString(strings.Join(match[2:], ""))
	}
	return held
}

// BenchmarkClassHandsIn has 500 students open their papers, each save an answer and have it read
// every two seconds for 20 seconds, then all review and hand in within four seconds. It fails on any
// error, and reports the latency of each kind of request. Run it with -benchtime 1x.
func BenchmarkClassHandsIn(b *testing.B) {
	const (
		students = 500
		saves    = 10
		interval = 2 * time.Second
		arrival  = 10 * time.Second
	)
	var mu sync.Mutex
	latencies, faults := map[string][]time.Duration{}, 0
	timed := func(kind string, request func() error) {
		start := time.Now()
		err := request()
		took := time.Since(start)
		mu.Lock()
		defer mu.Unlock()
		latencies[kind], latencies["all"] = append(latencies[kind], took), append(latencies["all"], took)
		if err != nil {
			if faults++; faults <= 5 {
				b.Error(err)
			}
		}
	}
	for b.Loop() {
		e := issueClass(b, students)
		server, random := startServer(b, e.Dir), rand.New(rand.NewPCG(1, 2))
		keys := make([][][2]string, students)
		for i, student := range e.Students {
			paper, err := e.Paper(student)
			if err != nil {
				b.Fatal(err)
			}
			for _, box := range paper.Boxes {
				keys[i] = append(keys[i], [2]string{box.Label, marking.Key(box.Box)})
			}
		}
		var class sync.WaitGroup
		start := time.Now()
		for i, student := range e.Students {
			s, phase := server.sitter(student), random.Float64()
			at := func(from, spread time.Duration) {
				time.Sleep(time.Until(start.Add(from + time.Duration(phase*float64(spread)))))
			}
			class.Go(func() {
				at(0, arrival)
				timed("open", func() error { _, err := s.read("", nil, answerField); return err })
				for n := range saves {
					at(arrival+time.Duration(n)*interval, interval)
					key := keys[i][n%len(keys[i])]
					timed("read", func() error { _, err := s.request("/read", url.Values{"a." + key[0]: {key[1]}}); return err })
					timed("save", func() error { return s.save(key[0], key[1], n+1) })
				}
				var digest string
				at(arrival+saves*interval, interval)
				timed("review", func() (err error) { digest, err = s.read("/review", nil, digestField); return err })
				at(arrival+(saves+1)*interval, interval)
				timed("hand-in", func() error { _, err := s.read("/hand-in", url.Values{"digest": {digest}}, receiptField); return err })
			})
		}
		class.Wait()
	}
	for kind, all := range latencies {
		slices.Sort(all)
		b.ReportMetric(all[len(all)*99/100].Seconds()*1000, kind+"-p99-ms")
	}
	b.ReportMetric(latencies["all"][len(latencies["all"])/2].Seconds()*1000, "all-p50-ms")
	b.ReportMetric(float64(len(latencies["all"])), "requests")
	b.ReportMetric(float64(faults), "errors")
	b.ReportMetric(0, "ns/op")
}

func TestServeBacksUpARunningSite(t *testing.T) {
	e, archive := issueClass(t, 2), filepath.Join(t.TempDir(), "site.zip")
	backUp := func(want string) {
		t.Helper()
		if out, _ := exec.Command("gusset", "serve", filepath.Dir(e.Dir), "--backup", archive).CombinedOutput(); !strings.Contains(string(out), want) {
			t.Fatalf("want %q in: %s", want, out)
		}
	}
	backUp("no site has been served")
	if err := startServer(t, filepath.Dir(e.Dir)).sitter(e.Students[0]).save(e.Boxes[0], "123456", 1); err != nil {
		t.Fatal(err)
	}
	backUp("Wrote")
	backUp("already exists")
	files, err := zip.OpenReader(archive)
	if err != nil {
		t.Fatal(err)
	}
	defer files.Close()
	restored := t.TempDir()
	if err := os.CopyFS(restored, files); err != nil {
		t.Fatal(err)
	}
	if page, err := startServer(t, restored).sitter(e.Students[0]).request("", nil); err != nil || !strings.Contains(page, "123456") {
		t.Errorf("the restored site lacks the answer: %v", err)
	}
}
