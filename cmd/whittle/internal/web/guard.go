package web

import (
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// checkSender refuses what another site could have made a browser send: directly,
// which the Origin and Sec-Fetch-Site headers tell, or by pointing a name of its
// own at this server, which the Host header tells.
func checkSender(r *http.Request, ownName string) error {
	if !isOwnHost(r, ownName) {
		return errors.New("this server answers only to localhost and to the address that it listens on")
	}
	origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	followsLink := r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
	foreignOrigin := origin != "" && !strings.EqualFold(origin, "http://"+r.Host)
	foreignSite := site != "" && site != "same-origin" && site != "none"
	if foreignOrigin || foreignSite && !followsLink {
		return errors.New("this server answers only to its own page")
	}
	return nil
}

// isOwnHost allows any port, since a tunnel may change it.
func isOwnHost(r *http.Request, ownName string) bool {
	host := (&url.URL{Host: r.Host}).Hostname()
	address, err := netip.ParseAddr(host)
	if err != nil {
		return strings.EqualFold(host, "localhost") || host != "" && strings.EqualFold(host, ownName)
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return address.IsLoopback() || ok && local.AddrPort().Addr().Unmap() == address.Unmap()
}
