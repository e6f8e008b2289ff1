package workbench

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/engine/mesh"
	"github.com/airsweep/airsweep/engine/mote"
	"github.com/airsweep/airsweep/engine/wifi"
)

// A bench is a workbench that serves a new folder on loopback for the length of a test.
type bench struct {
	testing.TB
	*Server
	dir string
	// stop returns when the server has.
	stop func()
}

func models() []engine.Model {
	return []engine.Model{mesh.Model(), mote.Model(), wifi.Model(), slow{}, outsider{}}
}

func newBench(tb testing.TB) *bench {
	dir := filepath.Join(tb.TempDir(), "work")
	must(tb, os.Mkdir(dir, 0o777))
	server, err := Listen("127.0.0.1:0", Options{Folder: dir, Models: models()})
	must(tb, err)
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := server.Serve(ctx); err != nil {
			tb.Error(err)
		}
	}()
	b := &bench{tb, server, dir, func() { cancel(); <-stopped }}
	tb.Cleanup(b.stop)
	return b
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// request is a GET, or a POST if it has a body.
func (b *bench) request(path string, body any) *http.Request {
	if body == nil {
		return httptest.NewRequest(http.MethodGet, b.URL()+path, nil)
	}
	data, err := json.Marshal(body)
	must(b, err)
	r := httptest.NewRequest(http.MethodPost, b.URL()+path, bytes.NewReader(data))
	r.Header.Set("Content-Type", "application/json")
	return r
}

func serve(handler http.Handler, r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	return w
}

// expect checks the status of an answer, and returns its body.
func (b *bench) expect(status int, path string, body any) string {
	b.Helper()
	w := serve(b.guard, b.request(path, body))
	if w.Code != status {
		b.Fatalf("%.80s: status %d, want %d: %.300s", path, w.Code, status, w.Body)
	}
	return w.Body.String()
}

func call[Reply any](b *bench, path string, body any) (reply Reply) {
	b.Helper()
	must(b, json.Unmarshal([]byte(b.expect(http.StatusOK, path, body)), &reply))
	return reply
}

func (b *bench) put(name, content string) {
	b.Helper()
	must(b, os.MkdirAll(filepath.Dir(filepath.Join(b.dir, name)), 0o777))
	must(b, os.WriteFile(filepath.Join(b.dir, name), []byte(content), 0o666))
}

func (b *bench) content(name string) string {
	data, _ := os.ReadFile(filepath.Join(b.dir, name)) // a missing file is empty
	return string(data)
}

func (b *bench) link(target, name string) {
	if err := os.Symlink(target, filepath.Join(b.dir, name)); err != nil {
		b.Skipf("links cannot be made here: %v", err)
	}
}

// eventually reports whether a condition comes true within a generous time.
func eventually(holds func() bool) bool {
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(10 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

func (b *bench) await(dir string, wanted func(progress) bool) (p progress) {
	b.Helper()
	if !eventually(func() bool { p = call[progress](b, "api/sweep?dir="+url.QueryEscape(dir), nil); return wanted(p) }) {
		b.Fatalf("the sweep stays at %+v", p)
	}
	return p
}

func ended(p progress) bool { return p.State != running }

// sweep runs a study, as a.yaml, to its end, and returns the folder of its results.
func (b *bench) sweep(text string) string {
	b.Helper()
	dir := call[string](b, "api/sweep", draft{Path: "a.yaml", Text: text})
	if p := b.await(dir, ended); p.State != "done" || p.Failed > 0 {
		b.Fatalf("the sweep ended as %+v", p)
	}
	return dir
}

// RunCommand is the command line.
var RunCommand func(context.Context, []string, io.Reader, io.Writer, io.Writer, ...engine.Model) int

// cli runs a command in the working folder, and returns what it prints.
func (b *bench) cli(args ...string) string {
	b.Helper()
	b.Chdir(b.dir)
	var stdout, stderr bytes.Buffer
	if status := RunCommand(b.Context(), args, nil, &stdout, &stderr, models()...); status != 0 {
		b.Fatalf("%v: status %d: %s", args, status, &stderr)
	}
	return stdout.String()
}

// slow is a model whose first seed ends at once, and whose others never do.
type slow struct{}

var slowSchema = &engine.Schema{Name: "slow", Params: engine.Record(), Metrics: []engine.Metric{{Name: "one"}}}

func (slow) Schema() *engine.Schema    { return slowSchema }
func (slow) Check(engine.Values) error { return nil }
func (slow) Prepare(engine.Values) (engine.Scenario, error) {
	return engine.RunFunc(func(ctx context.Context, seed int64, rec *engine.Recorder) error {
		if rec.Metric("one", 1); seed > 1 {
			<-ctx.Done()
		}
		return ctx.Err()
	}), nil
}

// outsider stands for the model that runs other programs.
type outsider struct{ slow }

var outsiderSchema = &engine.Schema{Name: "command", Params: engine.Record(), Metrics: slowSchema.Metrics}

func (outsider) Schema() *engine.Schema                         { return outsiderSchema }
func (o outsider) Bind(string, []engine.Param) engine.OpenModel { return o }
func (outsider) Fingerprint(engine.Values) (string, error)      { return "", nil }
