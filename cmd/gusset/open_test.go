//go:build linux

package main

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestADoubleClickOpensTheSite(t *testing.T) {
	// A stand-in for the desktop's browser notes the addresses that it is given.
	home := t.TempDir()
	opened := filepath.Join(home, "opened")
	if err := os.WriteFile(filepath.Join(home, "xdg-open"), []byte("#!/bin/sh\necho \"$1\" >>\"$HOME/opened\"\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	start := func(environment ...string) *exec.Cmd {
		cmd := exec.CommandContext(t.Context(), "gusset") // TestMain has put it on the PATH
		cmd.Env = append(environment, "HOME="+home, "PATH="+home, "LANG=fr_FR.UTF-8", "DISPLAY=:0")
		return cmd
	}
	links := func(count int) []string {
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
			if text, _ := os.ReadFile(opened); strings.Count(string(text), "\n") == count {
				return strings.Fields(string(text))
			}
		}
		t.Fatalf("the browser was not opened %d times", count)
		return nil
	}
	if help, err := start("TERM=xterm").Output(); err != nil || !strings.Contains(string(help), "generate") {
		t.Fatalf("in a terminal: %v\n%s", err, help)
	}
	first := start()
	if err := first.Start(); err != nil {
		t.Fatal(err)
	}
	link := links(1)[0]
	if err := start().Run(); err != nil || links(2)[1] != link {
		t.Fatalf("a second double-click: %v, %v", err, links(2))
	}
	jar, _ := cookiejar.New(nil)
	client := &http.Client{Jar: jar}
	read := func(reply *http.Response, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		defer reply.Body.Close()
		text, _ := io.ReadAll(reply.Body)
		return string(text)
	}
	page := read(client.Get(link))
	token := regexp.MustCompile(`name="token" value="(\w+)"`).FindStringSubmatch(page)
	if token == nil || !strings.Contains(page, "Arrêter Gusset") || !strings.Contains(page, filepath.Join(home, "Documents", "Gusset")) {
		t.Fatalf("the first page:\n%s", page)
	}
	address, _, _ := strings.Cut(link, "/t/")
	if stopped := read(client.PostForm(address+"/teacher/stop", url.Values{"token": {token[1]}})); !strings.Contains(stopped, "est arrêté") {
		t.Fatal(stopped)
	}
	if err := first.Wait(); err != nil {
		t.Errorf("it did not stop cleanly: %v", err)
	}
}
