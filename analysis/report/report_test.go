package report

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/plottest"
	"github.com/airsweep/airsweep/analysis/plot"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/needs"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/store"
	"github.com/airsweep/airsweep/sweep/study"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func run(tb testing.TB, text string) *analysis.Results {
	dir := tb.TempDir()
	s := must(study.Parse(tb.Context(), "s", []byte("model: sums\n"+text), nil, []engine.Model{plottest.Model{}}, study.Options{}))
	must(sweep.Run(tb.Context(), s, dir, sweep.Options{}))
	return must(analysis.Open(tb.Context(), dir))
}

func write(t *testing.T, r *analysis.Results, q analysis.Query) string {
	var page strings.Builder
	if err := Write(t.Context(), &page, r, q); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

const marked = `name: </title><b>name
seeds: 2
sweep: {a: {from: -1, to: 100, step: 1}}
cases: {<b>axis: {</script><b>label: {b: 1}, plain: {}, bad: {fails: true}}} # </pre><b>comment
`

func TestReasonsForFailureBeyondTheFirstAreCounted(t *testing.T) {
	page := write(t, run(t, "seeds: 1\nsweep: {fails: [false, true], b: [1, 2, 3, 4, 5, 6, 7]}"), analysis.Query{})
	if strings.Count(page, "out of luck") != mostFailures || !strings.Contains(page, "2 more reasons") {
		t.Error("the page does not give five reasons and count two more")
	}
}

func TestPageIsWholeAndInert(t *testing.T) {
	r := run(t, marked)
	page := write(t, r, analysis.Query{Where: "word != '<b>'"})
	for _, want := range []string{"408 runs of the sums model, at 306 points", "204 runs failed: &lt;b&gt;out of luck", "The first 200 of 306 points", "revision 1"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if found := regexp.MustCompile(`<b>|NaN|ZgotmplZ|src=|url\(|@import|href="[^#]`).FindString(page); found != "" {
		t.Errorf("the page has %q", found)
	}
	figures := must(Figures(t.Context(), r, analysis.Query{}))
	if len(figures) < 5 || len(figures) != strings.Count(page, "<svg") || !bytes.Contains(figures[0].SVG, []byte("xmlns=")) {
		t.Errorf("%d figures, but %d in the page", len(figures), strings.Count(page, "<svg"))
	}
	if again := write(t, r, analysis.Query{Where: "word != '<b>'"}); again != page {
		t.Error("a second report differs")
	}
}

func TestPagesWithLittleToShow(t *testing.T) {
	for _, c := range [][3]string{
		{"seeds: 1", "", "1 run of the sums model, at 1 point, with 1 seed"},
		{"parameters: {fails: true}", "", "10 runs failed"},
		{"sweep: {a: [1, 2]}", "a > 5", "No point meets the condition."},
	} {
		if page := write(t, run(t, c[0]), analysis.Query{Where: c[1]}); !strings.Contains(page, c[2]) || strings.Contains(page, "NaN") {
			t.Errorf("%s: the page lacks %q, or has NaN", c[0], c[2])
		}
	}
}

func TestTableInABrowser(t *testing.T) {
	allocator, release := chromedp.NewExecAllocator(t.Context(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(needs.Tool(t, "chromium", "chromium-browser", "google-chrome")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))...) // it does not start as root otherwise
	defer release()
	ctx, closeBrowser := chromedp.NewContext(allocator)
	defer closeBrowser()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(write(t, run(t, marked), analysis.Query{})), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := chromedp.Do(ctx, chromedp.Navigate("file:///"+strings.TrimPrefix(filepath.ToSlash(path), "/"))); err != nil {
		t.Fatal(err)
	}
	const sortByCost = `document.querySelectorAll("th button")[3].click()`
	for _, step := range [][2]string{
		{"", "1 to 200 of 306 points: -1 </script><b>label"},
		{sortByCost, "1 to 200 of 306 points: 0 </script><b>label"},
		{sortByCost, "1 to 200 of 306 points: 100 </script><b>label"}, // as numbers, and the undefined still last
		{`document.querySelector("#next").click()`, "201 to 306 of 306 points: 0 </script><b>label"},
		{`{ const f = document.querySelector("#filter"); f.value = "PLA -1"; f.dispatchEvent(new Event("input")) }`, "1 point: -1 plain"},
	} {
		got := must(chromedp.Run(ctx, chromedp.Evaluate[string](step[0]+`; document.querySelector("#count").textContent + ": " +
			[...document.querySelectorAll("td")].slice(0, 2).map(cell => cell.textContent).join(" ")`)))
		if got != step[1] {
			t.Errorf("after %q: got %q, want %q", step[0], got, step[1])
		}
	}
}

// BenchmarkMillionRuns does what the commands do for 50,000 points. Its baseline, "read", only streams the columns.
func BenchmarkMillionRuns(b *testing.B) {
	for _, design := range [][2]string{
		{"grid", "sweep: {a: {from: 1, to: 50, step: 1}, b: {from: 1, to: 50, step: 1}, wait: {from: 1s, to: 10s, step: 1s}, word: [x, y]}"},
		{"sample", "sweep: {word: [x, y]}\nsample: {points: 25000, ranges: {a: [0, 10], b: [0, 50], wait: [1s, 9s]}}"},
	} {
		b.Run(design[0], func(b *testing.B) {
			ctx, dir := b.Context(), run(b, "seeds: 20\nlog: runs\n"+design[1]).Store().Dir()
			measure := func(name string, do func(*analysis.Results) error) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						if err := do(must(analysis.Open(ctx, dir))); err != nil {
							b.Fatal(err)
						}
					}
					var memory runtime.MemStats
					runtime.ReadMemStats(&memory)
					b.ReportMetric(float64(memory.Sys)/1e6, "process-MB") // the most so far, the sweep included
					b.ReportMetric(1e6*float64(b.N)/b.Elapsed().Seconds(), "runs/s")
				})
			}
			measure("read", func(r *analysis.Results) error {
				return r.Store().Runs(ctx, []string{"score", "cost_mj"}, func(*store.Runs) error { return nil })
			})
			measure("plot", func(r *analysis.Results) error {
				return must(plot.Draw(ctx, r, analysis.Query{}, plot.Spec{X: "a", Series: "word"})).Write(io.Discard, plot.SVG)
			})
			measure("report", func(r *analysis.Results) error { return Write(ctx, io.Discard, r, analysis.Query{}) })
		})
	}
}
