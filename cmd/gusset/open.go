package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"html"
	"net"
	"os"
	"path/filepath"
	"strings"

	"github.com/jeandeaual/go-locale"
	"github.com/pkg/browser"
	"github.com/gusset/gusset/internal/app/site"
	"github.com/gusset/gusset/internal/lang"
	"github.com/spf13/cobra"
)

func (a *app) openCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:  "open",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			a.language = cmp.Or(a.language, systemLanguage())
			dir := strings.Join(args, "")
			if dir == "" {
				if dir, err = defaultFolder(); err != nil {
					return err
				}
			}
			claim, running, err := site.ClaimFolder(cmd.Context(), dir)
			if err != nil {
				return err
			}
			if claim == nil {
				a.say(cmd, "open.running", running)
				a.browse(cmd, running)
				return nil
			}
			defer claim.Release()
			listener, err := listen(address, cmd.Flags().Changed("addr"))
			if err != nil {
				return err
			}
			defer listener.Close()
			ctx, stop := context.WithCancel(cmd.Context())
			defer stop()
			options := site.Options{Dir: dir, Language: a.language, Log: cmd.ErrOrStderr(), Stop: stop}
			server, err := site.New(options)
			if err != nil {
				return err
			}
			defer func() { err = errors.Join(err, server.Close()) }()
			link := a.announce(cmd, server, listener.Addr().(*net.TCPAddr), options, false)
			if err := claim.Publish(link); err != nil {
				return err
			}
			go a.browse(cmd, link) // some systems return only when the browser is closed
			return server.Serve(ctx, listener)
		},
	}
	cmd.Flags().StringVar(&address, "addr", usualAddress, "")
	return cmd
}

func (a *app) browse(cmd *cobra.Command, link string) {
	browser.Stdout, browser.Stderr = nil, nil
	if err := browser.OpenURL(link); err != nil {
		a.warnAll(cmd, []lang.Msg{lang.M("open.no_browser")})
	}
}

// systemLanguage returns the first of the user's languages that Gusset speaks. It is empty if there
// is none, and the browser's language then counts.
func systemLanguage() lang.Language {
	codes, _ := locale.GetLocales()
	for _, code := range codes {
		code, _, _ = strings.Cut(code, ".") // fr.UTF-8
		if l, err := lang.Parse(code); err == nil {
			return l
		}
	}
	return ""
}

// defaultFolder returns the folder Gusset in the user's documents.
func defaultFolder() (string, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return "", lang.M("open.no_home")
	}
	documents := documentsFolder()
	if documents == "" || filepath.Clean(documents) == filepath.Clean(home) { // which means that none is set
		documents = filepath.Join(home, "Documents")
	}
	return filepath.Join(documents, "Gusset"), nil
}

// showFault opens a page that says why Gusset did not start, since a double-click leaves no terminal to read.
func showFault(fault string, l lang.Language) {
	const page = `<!doctype html><meta charset="utf-8"><title>Gusset</title><h1>%s</h1><p>%s</p>`
	browser.Stdout, browser.Stderr = nil, nil
	_ = browser.OpenReader(strings.NewReader(fmt.Sprintf(page, html.EscapeString(lang.M("open.failed").In(l)), html.EscapeString(fault))))
}
