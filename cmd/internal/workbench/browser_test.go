package workbench

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/airsweep/airsweep/internal/needs"
)

// A browser is Chromium on a bench's page, driven by real clicks and keys. Any complaint on its console fails the test.
type browser struct {
	*bench
	ctx context.Context
}

// chromium is shared, since it is slow to start. Each test has its own tab, and by its port its own storage.
var chromium struct {
	ctx  context.Context
	quit func()
}

func TestMain(m *testing.M) {
	m.Run()
	if chromium.ctx != nil {
		chromium.quit()
	}
}

func startChromium(tb testing.TB) {
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(needs.Tool(tb, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // it does not start as root otherwise
	)...)
	ctx, closeAll := chromedp.NewContext(allocator)
	chromium.ctx, chromium.quit = ctx, func() { closeAll(); release() }
	must(tb, chromedp.Do(ctx, chromedp.Navigate("about:blank")))
}

func newBrowser(tb testing.TB) *browser {
	if chromium.ctx == nil {
		startChromium(tb)
	}
	b := &browser{bench: newBench(tb)}
	ctx, closeTab := chromedp.NewContext(chromium.ctx)
	b.ctx = ctx
	console, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range console {
			if err != nil {
				return
			}
			tb.Errorf("on the console: %v", message)
		}
	}()
	tb.Cleanup(func() { closeTab(); <-heard })
	b.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(b.URL()))
	b.spy()
	return b
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	must(b, chromedp.Do(b.ctx, steps...))
}

func evaluate[T any](b *browser, format string, args ...any) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
	must(b, err)
	return value
}

// spy makes the map's viewport a global, "plane", whenever it is painted, so that tests can aim at places.
func (b *browser) spy() {
	evaluate[bool](b, `import('./map/viewport.js').then(({Viewport: {prototype}}) => {
		const paint = prototype.paintNow;
		prototype.paintNow = function () { window.plane = this; paint.call(this); };
		return dispatchEvent(new Event('themechange'));
	})`)
}

func (b *browser) reload() {
	b.do(chromedp.Reload())
	b.spy()
}

// until waits for a condition in JavaScript.
func (b *browser) until(format string, args ...any) {
	b.Helper()
	condition := fmt.Sprintf(format, args...)
	if !eventually(func() bool { return evaluate[bool](b, "Boolean(%s)", condition) }) {
		b.Fatalf("never: %s\nThe page says:\n%s", condition, evaluate[string](b, "document.body.innerText"))
	}
}

// sees waits until an element holds some text.
func (b *browser) sees(selector, text string) {
	b.Helper()
	b.until("document.querySelector(%q)?.textContent.includes(%q)", selector, text)
}

func (b *browser) texts(selector string) []string {
	return evaluate[[]string](b, "[...document.querySelectorAll(%q)].map((e) => e.textContent)", selector)
}

func (b *browser) click(selector string) {
	b.Helper()
	b.until("document.querySelector(%q)?.matches(':not(:disabled)')", selector)
	at := evaluate[[2]float64](b, `(() => {
		const element = document.querySelector(%q);
		element.scrollIntoView({block: 'nearest'});
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`, selector)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// fill replaces the text in a box, and leaves it.
func (b *browser) fill(selector, text string) {
	b.Helper()
	b.click(selector)
	b.do(chromedp.KeyEvent("a", chromedp.KeyModifiers(kb.ModifierCtrl)), chromedp.KeyEvent(kb.Backspace+text+kb.Tab))
}

// drawn waits for a map of so many devices.
func (b *browser) drawn(devices int) {
	b.Helper()
	b.until("window.plane?.canvas.isConnected && plane.width > 0 && plane.canvas.dataset.devices == %d", devices)
}

// pixel is where a place on the map lies in the window.
func (b *browser) pixel(x, y float64) (px, py float64) {
	at := evaluate[[2]float64](b, "(({x, y}) => [x + plane.px(%v), y + plane.py(%v)])(plane.canvas.getBoundingClientRect())", x, y)
	return at[0], at[1]
}

func (b *browser) clickAt(x, y float64) { b.do(chromedp.MouseClickXY(b.pixel(x, y))) }

func (b *browser) drag(fromX, fromY, toX, toY float64) {
	x1, y1 := b.pixel(fromX, fromY)
	x2, y2 := b.pixel(toX, toY)
	b.do(chromedp.DragAndDropXY(x1, y1, x2, y2, 3))
}

// open writes a study, and opens it from the start page.
func (b *browser) open(name, text string, devices int) {
	b.Helper()
	b.put(name, text)
	b.reload()
	b.click(fmt.Sprintf("[data-study=%q]", name))
	b.drawn(devices)
}

// drafted waits until the study being edited holds all of some texts, and returns it.
func (b *browser) drafted(parts ...string) (text string) {
	b.Helper()
	if !eventually(func() bool {
		text = evaluate[string](b, "import('./editor/draft.js').then(({keptStudy}) => keptStudy().text)")
		return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
	}) {
		b.Fatalf("the study lacks one of %q:\n%s\n%s", parts, text, b.texts("#toast"))
	}
	return text
}

func (b *browser) save() {
	b.Helper()
	b.click("#save")
	b.sees("#saved", "Saved")
}

// replayFirstRun leads from a finished table to the replay of its first run.
func (b *browser) replayFirstRun() {
	b.Helper()
	b.click("#intervals tbody button")
	b.click("#runs .replay")
	b.until("document.querySelector('#messages') && window.plane?.width > 0 && window.plane?.canvas.isConnected")
}
