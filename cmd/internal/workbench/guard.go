package workbench

import (
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
)

// mostRequestBytes leaves room for the largest study, as a string in JSON.
const mostRequestBytes = 2 * mostStudyBytes

// policy lets the page load only the workbench's own files, and lets no other page frame it.
const policy = "default-src 'self'; img-src 'self' blob:; object-src 'none'; base-uri 'none'; " +
	"form-action 'none'; frame-ancestors 'none'"

// A guard decides who may talk to the workbench.
type guard struct {
	address netip.AddrPort
	// token is asked of every request, unless it is empty.
	token string
	next  http.Handler
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", policy)
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("Cache-Control", "no-store")
	switch {
	case g.token == "" && !g.isOwnName(r.Host):
		fail(w, refuse(http.StatusMisdirectedRequest, "the workbench answers only at http://%s", g.address))
	case isFromElsewhere(r):
		fail(w, refuse(http.StatusForbidden, "requests from other sites are refused"))
	case g.token != "" && r.URL.Path == "/" && g.isToken(r.URL.Query().Get("token")):
		// The page takes the token out of the address bar.
		http.SetCookie(w, &http.Cookie{Name: g.cookie(), Value: url.QueryEscape(g.token), Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode})
		g.next.ServeHTTP(w, r)
	case g.token != "" && !g.hasToken(r):
		fail(w, refuse(http.StatusUnauthorized, "a token is needed; open the address that airsweep serve printed"))
	default:
		r.Body = http.MaxBytesReader(w, r.Body, mostRequestBytes)
		g.next.ServeHTTP(w, r)
	}
}

// isOwnName defeats a site that points its own name at this machine. Any port will do, as a tunnel changes it.
func (g guard) isOwnName(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	address, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

// isFromElsewhere reports whether another origin's page made the request. A link to the first page is let in.
func isFromElsewhere(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" && origin != "http://"+r.Host && origin != "https://"+r.Host {
		return true
	}
	site := r.Header.Get("Sec-Fetch-Site")
	isLink := r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
	return site != "" && site != "same-origin" && site != "none" && !isLink
}

// cookie is named for the port, since browsers share cookies between the ports of a host.
func (g guard) cookie() string { return "airsweep_" + strconv.Itoa(int(g.address.Port())) }

func (g guard) hasToken(r *http.Request) bool {
	cookie, err := r.Cookie(g.cookie())
	if err != nil {
		return false
	}
	token, err := url.QueryUnescape(cookie.Value)
	return err == nil && g.isToken(token)
}

func (g guard) isToken(text string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(g.token)) == 1
}
