package workbench

import (
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

const tiny = "model: mesh\nseeds: 2\nparameters: {nodes: 4, duration: 3s}\n"

func TestOnLoopbackItAnswersOnlyUnderItsOwnName(t *testing.T) {
	b := newBench(t)
	for host, want := range map[string]int{
		"127.0.0.1:8420": 200, "localhost:9000": 200, "LOCALHOST": 200, "[::1]:8420": 200,
		"elsewhere.example:8420": 421, "127.0.0.1.elsewhere.example": 421, "localhost.example": 421, "192.0.2.1": 421, "": 421,
	} {
		r := b.request("", nil)
		r.Host = host
		if got := serve(b.guard, r).Code; got != want {
			t.Errorf("host %q: status %d, want %d", host, got, want)
		}
	}
}

func TestAnyOtherAddressNeedsAToken(t *testing.T) {
	for _, address := range []string{"0.0.0.0:8420", "[::]:8420", "192.0.2.1:8420"} { // only named: nothing listens
		g := newGuard(netip.MustParseAddrPort(address), "", http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
		get := func(path string, cookies ...*http.Cookie) *httptest.ResponseRecorder {
			r := httptest.NewRequest(http.MethodGet, "http://localhost:8420"+path, nil)
			for _, cookie := range cookies {
				r.AddCookie(cookie)
			}
			return serve(g, r)
		}
		for _, path := range []string{"/", "/?token=", "/?token=wrong", "/api/catalog", "/main.js"} {
			if got := get(path, &http.Cookie{Name: g.cookie(), Value: "wrong"}).Code; got != 401 || get(path).Code != 401 {
				t.Errorf("%s%s: status %d without the token", address, path, got)
			}
		}
		cookies := get("/?token=" + g.token).Result().Cookies()
		if len(g.token) < 20 || len(cookies) != 1 || !cookies[0].HttpOnly || get("/api/catalog", cookies...).Code != 200 {
			t.Errorf("%s: token %q gives the cookies %v, which do not let a request in", address, g.token, cookies)
		}
	}
}

func TestOtherOriginsAreRefused(t *testing.T) {
	b := newBench(t)
	for _, c := range []struct {
		header, value string
		want          int
	}{
		{"Origin", "http://elsewhere.example", 403}, {"Origin", "http://127.0.0.1:1", 403}, {"Origin", "null", 403},
		{"Sec-Fetch-Site", "cross-site", 403}, {"Sec-Fetch-Site", "same-site", 403}, {"Content-Type", "text/plain", 415},
	} {
		r := b.request("api/study", studyFile{Path: "a.yaml", Text: tiny})
		r.Header.Set(c.header, c.value)
		if got := serve(b.guard, r).Code; got != c.want || b.content("a.yaml") != "" {
			t.Errorf("%s: %s: status %d, want %d and no file", c.header, c.value, got, c.want)
		}
	}
	for path, want := range map[string]int{"": 200, "api/catalog": 403} {
		link := b.request(path, nil)
		link.Header = http.Header{"Sec-Fetch-Site": {"cross-site"}, "Sec-Fetch-Dest": {"document"}}
		w := serve(b.guard, link)
		if w.Code != want || !strings.Contains(w.Header().Get("Content-Security-Policy"), "frame-ancestors 'none'") {
			t.Errorf("a link to /%s: status %d, want %d; headers %v", path, w.Code, want, w.Header())
		}
	}
}

func TestNoFileOutsideTheFolderIsReached(t *testing.T) {
	b := newBench(t)
	beyond := filepath.Dir(b.dir)
	b.put("../private.yaml", tiny)
	b.put("../private.csv", "0,0\n5,5\n")
	b.link("../private.yaml", "link.yaml")
	b.link("../missing.yaml", "dangling.yaml")
	b.link(beyond, "up")
	b.link("../private.csv", "link.csv")
	for _, name := range []string{"../private.yaml", filepath.Join(beyond, "private.yaml"), "link.yaml", "up/private.yaml", "dangling.yaml"} {
		b.expect(403, "api/study?path="+name, nil)
		b.expect(403, "api/study", studyFile{Path: name, Text: "changed", Version: version([]byte(tiny))})
	}
	for _, name := range []string{"../private.csv", filepath.Join(beyond, "private.csv"), "link.csv", "up/private.csv"} {
		d := draft{Path: "a.yaml", Text: "model: mesh\nparameters:\n  positions: " + name}
		if got := b.expect(400, "api/layout", d); !strings.Contains(got, "outside") {
			t.Errorf("%s: %s", name, got)
		}
	}
	for _, dir := range []string{"..", beyond, "up"} {
		b.expect(403, "api/summary?dir="+dir, nil)
	}
	b.link(beyond, "results")
	b.expect(403, "api/sweep", draft{Path: "a.yaml", Text: tiny})
	if entries, _ := os.ReadDir(beyond); len(entries) != 3 || b.content("../private.yaml") != tiny {
		t.Errorf("something outside has changed: %v", entries)
	}
	if c := call[catalog](b, "api/catalog", nil); len(c.Studies) > 0 {
		t.Errorf("the start page offers %v", c.Studies)
	}
}

func TestLinksInsideResultsAreRefused(t *testing.T) {
	b := newBench(t)
	dir := b.sweep("name: ../../up\n" + tiny)
	if dir != "results/up" {
		t.Fatalf("the results are in %s", dir)
	}
	b.link(filepath.Dir(b.dir), dir+"/parts/elsewhere")
	b.expect(403, "api/summary?dir="+dir, nil)
	b.expect(403, "api/sweep", draft{Path: "up.yaml", Text: tiny})
}

func TestOnlyStudiesAreOpenedAndSaved(t *testing.T) {
	b := newBench(t)
	for _, name := range []string{"notes.txt", "Makefile", ".github/workflows/ci.yml", "a/.hidden.yaml"} {
		b.put(name, "mine")
		b.expect(403, "api/study?path="+name, nil)
		b.expect(403, "api/study", studyFile{Path: name, Text: tiny, Version: version([]byte("mine"))})
	}
}

func TestLinksDoNotMakeOtherFilesStudies(t *testing.T) {
	b := newBench(t)
	b.put("Makefile", "mine")
	b.put(".tool/settings.json", "mine")
	b.link("Makefile", "make.yaml")
	b.link(".tool", "tool")
	for _, name := range []string{"make.yaml", "tool/settings.json", "tool/new/hook.yaml"} {
		b.expect(403, "api/study?path="+name, nil)
		b.expect(403, "api/study", studyFile{Path: name, Text: tiny, Version: version([]byte("mine"))})
	}
	if b.content("Makefile")+b.content(".tool/settings.json")+b.content(".tool/new/hook.yaml") != "minemine" {
		t.Error("a file was written through a link")
	}
}

func TestItNeverRunsACommand(t *testing.T) {
	b := newBench(t)
	const text = "model: command\nseeds: 1\n"
	d := draft{Path: "a.yaml", Text: text}
	b.expect(400, "api/sweep", d)
	b.expect(400, "api/layout", d)
	if v := call[review](b, "api/review", d); len(v.Problems) != 1 || !strings.Contains(v.Problems[0].Message, "never runs") {
		t.Errorf("the editor is told %+v", v.Problems)
	}
	// Results from the command line can be read, but not redone.
	parsed, err := study.Parse(t.Context(), "a.yaml", []byte(text), nil, models(), study.Options{Dir: b.dir})
	must(t, err)
	_, err = sweep.Run(t.Context(), parsed, filepath.Join(b.dir, "out"), sweep.Options{})
	must(t, err)
	run := call[runList](b, "api/runs?dir=out", nil).Runs[0]
	b.expect(403, "api/replay?dir=out&run="+run.ID.String(), nil)
}

func TestRequestsAreLimitedInSize(t *testing.T) {
	b := newBench(t)
	r := httptest.NewRequest(http.MethodPost, b.URL()+"api/review", strings.NewReader(strings.Repeat(" ", mostRequestBytes+1)))
	r.Header.Set("Content-Type", "application/json")
	if w := serve(b.guard, r); w.Code != 413 || !strings.Contains(w.Body.String(), "limit of 32 MiB") {
		t.Errorf("status %d: %s", w.Code, w.Body)
	}
	b.put("large.yaml", strings.Repeat("#", mostStudyBytes+1))
	b.expect(413, "api/study?path=large.yaml", nil)
}

func TestSweepsAtOnceAreLimited(t *testing.T) {
	b := newBench(t)
	start := func(status int, name string) { b.expect(status, "api/sweep", draft{Path: name, Text: "model: slow"}) }
	start(200, "a.yaml")
	start(409, "a.yaml")
	start(200, "b.yaml")
	start(429, "c.yaml")
	b.expect(200, "api/sweep/cancel", map[string]string{"dir": "results/a"})
	if p := b.await("results/a", ended); p.State != "cancelled" {
		t.Errorf("after cancelling: %+v", p)
	}
	start(200, "c.yaml")
}
