package site

import (
	"cmp"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

// sharedSwitch is on if a site that listens on this computer alone is also to answer on its network.
const sharedSwitch = "shared"

// network is where a running site can be reached.
type network struct {
	mu     sync.Mutex
	server *http.Server // nil until Serve
	at     netip.AddrPort
	secure bool
	shared []net.Listener
}

// NetworkAddresses returns the IPv4 addresses that others on this computer's networks can type.
func NetworkAddresses() (found []netip.Addr) {
	addresses, _ := net.InterfaceAddrs() // with none, there is nothing to offer
	for _, address := range addresses {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil && prefix.Addr().Is4() && prefix.Addr().IsGlobalUnicast() {
			found = append(found, prefix.Addr())
		}
	}
	return found
}

// reach says how students can get to the site.
type reach struct {
	// Addresses are those to give them. There is none if only this computer can reach the site.
	Addresses []string
	Local     bool // they hold on this network only, and for as long as this computer keeps them
	Shareable bool // the teacher can open the site to the network, or close it again
}

// Address returns the first of the addresses, or "".
func (r reach) Address() string { return cmp.Or(r.Addresses...) }

func (v *visit) reach() (r reach) {
	n := &v.network
	n.mu.Lock()
	defer n.mu.Unlock()
	add := func(host netip.Addr) {
		address := url.URL{Scheme: "http", Host: netip.AddrPortFrom(host, n.at.Port()).String()}
		if n.secure {
			address.Scheme = "https"
		}
		r.Addresses, r.Local = append(r.Addresses, address.String()), true
	}
	switch host := n.at.Addr(); {
	case !spec.OnlyThisComputer(v.address()):
		r.Addresses = []string{v.address()}
	case v.options.Proxied || !host.IsValid():
	case host.IsUnspecified():
		for _, own := range v.options.Network() {
			add(own)
		}
	case !host.IsLoopback():
		add(host)
	}
	for _, l := range n.shared {
		if r.Local || r.Addresses == nil {
			add(l.Addr().(*net.TCPAddr).AddrPort().Addr().Unmap())
		}
	}
	r.Shareable = v.shareable()
	return r
}

// shareable reports whether the site runs on this computer alone, with nothing in front of it.
func (s *Server) shareable() bool {
	return s.network.at.Addr().IsLoopback() && !s.network.secure && s.options.URL == "" && !s.options.Proxied
}

// share starts or stops answering on the computer's networks, at the site's own port.
func (s *Server) share(on bool) error {
	n := &s.network
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, l := range n.shared {
		l.Close()
	}
	n.shared = nil
	if !on || !s.shareable() {
		return nil
	}
	var fault error = lang.M("network.none")
	for _, own := range s.options.Network() {
		address := netip.AddrPortFrom(own, n.at.Port()).String()
		l, err := net.Listen("tcp", address)
		if err != nil {
			fault = lang.M("network.cannot_listen", address, errors.Unwrap(err))
			continue
		}
		n.shared = append(n.shared, l)
		go n.server.Serve(l) // it ends when the listener or the server is closed
	}
	if n.shared == nil {
		return fault
	}
	return nil
}

// setSharing opens the site to the network or closes it, now and at later starts.
func (v *visit) setSharing() error {
	on := v.field("share") == "on"
	if err := v.share(on); err != nil {
		v.object(err)
		return v.dashboard()
	}
	if err := v.store.SetSwitch(sharedSwitch, on); err != nil {
		return err
	}
	return v.done("/teacher")
}
