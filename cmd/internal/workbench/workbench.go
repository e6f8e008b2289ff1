// Package workbench is the server behind "airsweep serve": it edits, runs and replays the studies of one
// folder for a page in the browser.
//
// It knows no model by name. Forms come from a model's schema, the map from its layout, and replays from
// its trace. The page holds the text of the study being edited; the server holds sweeps and traces.
package workbench

import (
	"context"
	"crypto/rand"
	"embed"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

//go:embed static
var static embed.FS

// Options say what a workbench works on.
type Options struct {
	// Folder is the working folder. No file outside it is read or written.
	Folder string
	Models []engine.Model
	// Token is asked of every browser. Unless the address is loopback, an empty one is replaced by a random one.
	Token string
	// Version is airsweep's, to be stored with results.
	Version string
}

// A Server is a workbench that has its address.
type Server struct {
	listener net.Listener
	guard    guard
	folder   *folder
	// models leave out those that run other programs, whose names are in barred.
	models  []engine.Model
	barred  []string
	sweeps  *sweeps
	replays replays
	// turns has a place for each request that may be computing.
	turns chan struct{}
}

const (
	mostAtOnce    = 4
	shortestToken = 12
)

// Listen opens the folder and the address. The caller must go on to call Serve, which closes them.
func Listen(address string, options Options) (*Server, error) {
	if options.Token != "" && len(options.Token) < shortestToken {
		return nil, fault.Inputf("the token is easy to guess; give at least %d characters", shortestToken)
	}
	folder, err := openFolder(options.Folder)
	if err != nil {
		return nil, fault.Input(err)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, errors.Join(err, folder.root.Close())
	}
	s := &Server{listener: listener, folder: folder, sweeps: newSweeps(options.Version), turns: make(chan struct{}, mostAtOnce)}
	s.replays.making = make(chan struct{}, 1)
	for _, model := range options.Models {
		if _, runsPrograms := model.(engine.OpenModel); runsPrograms {
			s.barred = append(s.barred, model.Schema().Name)
		} else {
			s.models = append(s.models, model)
		}
	}
	s.guard = newGuard(listener.Addr().(*net.TCPAddr).AddrPort(), options.Token, s.routes())
	return s, nil
}

func newGuard(address netip.AddrPort, token string, next http.Handler) guard {
	address = netip.AddrPortFrom(address.Addr().Unmap(), address.Port())
	if token == "" && !address.Addr().IsLoopback() {
		token = rand.Text()
	}
	return guard{address, token, next}
}

// URL is the first page's address, with the token if one is needed.
func (s *Server) URL() string {
	address := s.guard.address
	if address.Addr().IsUnspecified() {
		address = netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), address.Port())
	}
	page := url.URL{Scheme: "http", Host: address.String(), Path: "/"}
	if s.guard.token != "" {
		page.RawQuery = url.Values{"token": {s.guard.token}}.Encode()
	}
	return page.String()
}

// Serve answers until ctx ends. It then stops the sweeps, and waits while they save their finished runs.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler:           s.guard,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // Serve tells of any trouble
	err := server.Serve(s.listener)
	if errors.Is(err, http.ErrServerClosed) {
		err = nil
	}
	s.sweeps.stop()
	return errors.Join(err, s.folder.root.Close())
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	pages, _ := fs.Sub(static, "static") // the name is valid
	mux.Handle("GET /", withOwnTypes(http.FileServerFS(pages)))
	mux.Handle("GET /api/folder", answer(func(*http.Request) (string, error) { return s.folder.path, nil }))
	mux.Handle("GET /api/form", answer(s.form))
	mux.Handle("GET /api/sweep", answer(s.progress))
	mux.Handle("POST /api/sweep/cancel", accept(s.cancel))
	for pattern, handler := range map[string]http.HandlerFunc{
		"GET /api/catalog":         answer(s.catalog),
		"GET /api/study":           answer(s.open),
		"POST /api/study":          accept(s.save),
		"POST /api/review":         accept(s.review),
		"POST /api/layout":         accept(s.layout),
		"POST /api/sweep":          accept(s.run),
		"GET /api/summary":         answer(s.summary),
		"GET /api/table.csv":       s.csv,
		"GET /api/runs":            answer(s.runs),
		"GET /api/figures":         answer(s.figures),
		"GET /api/replay":          ofReplay(s, overview),
		"GET /api/replay/window":   ofReplay(s, window),
		"GET /api/replay/node":     ofReplay(s, history),
		"GET /api/replay/message":  ofReplay(s, journey),
		"GET /api/replay/messages": ofReplay(s, fates),
	} {
		mux.Handle(pattern, s.inTurn(handler))
	}
	return mux
}

// inTurn makes a request wait while too many others are computing.
func (s *Server) inTurn(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
			next(w, r)
		case <-r.Context().Done():
		}
	}
}

// allow refuses a model that would let a page run programs on this machine.
func (s *Server) allow(model string) error {
	if slices.ContainsFunc(s.barred, func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(model)) }) {
		return refuse(http.StatusForbidden, "the workbench never runs model: %s, which starts other programs; use airsweep run", model)
	}
	return nil
}

// withOwnTypes names the type of scripts itself, since Windows' registry may have a wrong one, which browsers refuse.
func withOwnTypes(next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".js") {
			w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
		}
		next.ServeHTTP(w, r)
	}
}
