package main

import (
	"cmp"
	"crypto/tls"
	"errors"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/site"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

const usualAddress = "127.0.0.1:8080"

func (a *app) serveCommand() *cobra.Command {
	var (
		options            site.Options
		address, cert, key string
		backup             string
	)
	cmd := &cobra.Command{
		Use:  "serve",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			options.Dir, options.Language, options.Log = cmp.Or(strings.Join(args, ""), "."), a.language, cmd.ErrOrStderr()
			if backup != "" {
				return a.backUp(cmd, options, backup)
			}
			var certificates []tls.Certificate
			if cert != "" {
				pair, err := tls.LoadX509KeyPair(cert, key)
				if err != nil {
					return lang.M("serve.bad_certificate", cert, key, err)
				}
				certificates = append(certificates, pair)
			}
			listener, err := listen(address, cmd.Flags().Changed("addr"))
			if err != nil {
				return err
			}
			defer listener.Close()
			server, err := site.New(options)
			if err != nil {
				return err
			}
			defer func() { err = errors.Join(err, server.Close()) }()
			link := a.announce(cmd, server, listener.Addr().(*net.TCPAddr), options, cert != "")
			// "gusset open" finds this site, unless another one serves the folder already.
			if claim, _, _ := site.ClaimFolder(cmd.Context(), options.Dir); claim != nil {
				defer claim.Release()
				if err := claim.Publish(link); err != nil {
					return err
				}
			}
			return server.Serve(cmd.Context(), listener, certificates...)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&address, "addr", usualAddress, "")
	flags.StringVar(&options.URL, "url", "", "")
	flags.BoolVar(&options.Proxied, "proxied", false, "")
	flags.StringVar(&cert, "cert", "", "")
	flags.StringVar(&key, "key", "", "")
	flags.BoolVar(&options.NewLink, "new-link", false, "")
	flags.StringVar(&backup, "backup", "", "")
	cmd.MarkFlagsRequiredTogether("cert", "key")
	cmd.MarkFlagsMutuallyExclusive("backup", "new-link")
	return cmd
}

// backUp writes the archive of a whole site in a new file, which only its owner can read.
func (a *app) backUp(cmd *cobra.Command, o site.Options, path string) error {
	if _, err := os.Stat(filepath.Join(o.Dir, site.StoreFile)); err != nil {
		return lang.M("serve.no_site", o.Dir, site.StoreFile)
	}
	server, err := site.New(o)
	if err != nil {
		return err
	}
	defer server.Close()
	f, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, os.ErrExist) {
		return lang.M("serve.backup_exists", path)
	} else if err != nil {
		return lang.M("folder.unwritable", path, errors.Unwrap(err))
	}
	if err := errors.Join(server.Backup(cmd.Context(), f), f.Sync(), f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	a.say(cmd, "serve.backed_up", path)
	return nil
}

// listen opens an address. If the default one is taken, any free port will do.
func listen(address string, chosen bool) (net.Listener, error) {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return nil, usageError{lang.M("serve.bad_address", address)}
	}
	listener, err := net.Listen("tcp", address)
	if err != nil && !chosen {
		listener, err = net.Listen("tcp", net.JoinHostPort(host, "0"))
	}
	if err != nil {
		return nil, lang.M("serve.cannot_listen", address, cmp.Or(errors.Unwrap(err), err))
	}
	return listener, nil
}

// announce says where the site is, and returns the teacher's link.
func (a *app) announce(cmd *cobra.Command, server *site.Server, at *net.TCPAddr, o site.Options, secure bool) string {
	scheme, host := "http://", at.IP.String()
	if secure {
		scheme = "https://"
	}
	if at.IP.IsUnspecified() {
		host = networkName()
	}
	local := scheme + net.JoinHostPort(host, strconv.Itoa(at.Port))
	public := cmp.Or(strings.TrimRight(o.URL, "/"), local)
	exams, faults := server.Survey()
	a.say(cmd, "serve.site", public)
	a.say(cmd, "serve.teacher", public+server.TeacherPath())
	if spec.OnlyThisComputer(public) {
		a.say(cmd, "network.only_here")
	}
	if public != local {
		a.say(cmd, "serve.listening", local)
	}
	for _, line := range exams {
		a.say(cmd, "exam.text", line)
	}
	a.say(cmd, "serve.keep_secret", inFolder(o.Dir, site.StoreFile))
	if !at.IP.IsLoopback() && !secure && !o.Proxied {
		faults = append(faults, lang.M("serve.no_tls"))
	}
	a.warnAll(cmd, faults)
	return public + server.TeacherPath()
}

// networkName returns an address of this machine that others on its network can type.
func networkName() string {
	if addresses := site.NetworkAddresses(); addresses != nil {
		return addresses[0].String()
	}
	name, _ := os.Hostname()
	return cmp.Or(name, "localhost")
}
