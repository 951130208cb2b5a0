package main

import (
	"cmp"
	"crypto/tls"
	"errors"
	"net"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gusset/gusset/internal/app/site"
	"github.com/gusset/gusset/internal/lang"
)

func (a *app) serveCommand() *cobra.Command {
	var (
		options            site.Options
		address, cert, key string
	)
	cmd := &cobra.Command{
		Use:  "serve",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			options.Dir, options.Language, options.Log = cmp.Or(strings.Join(args, ""), "."), a.language, cmd.ErrOrStderr()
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
			a.announce(cmd, server, listener.Addr().(*net.TCPAddr), options, cert != "")
			return server.Serve(cmd.Context(), listener, certificates...)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&address, "addr", "127.0.0.1:8080", "")
	flags.StringVar(&options.URL, "url", "", "")
	flags.BoolVar(&options.Proxied, "proxied", false, "")
	flags.StringVar(&cert, "cert", "", "")
	flags.StringVar(&key, "key", "", "")
	flags.BoolVar(&options.NewLink, "new-link", false, "")
	cmd.MarkFlagsRequiredTogether("cert", "key")
	return cmd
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

func (a *app) announce(cmd *cobra.Command, server *site.Server, at *net.TCPAddr, o site.Options, secure bool) {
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
}

// networkName returns an address of this machine that others on its network can type.
func networkName() string {
	addresses, _ := net.InterfaceAddrs()
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			return network.IP.String()
		}
	}
	name, _ := os.Hostname()
	return cmp.Or(name, "localhost")
}
