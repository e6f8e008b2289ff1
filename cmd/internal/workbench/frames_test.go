package workbench

import (
	"slices"
	"testing"
)

// BenchmarkFrames measures frame times in Chromium, without a GPU, with 1,000 nodes. The baseline is an idle map.
// frame-ms is the time from one frame to the next, which cannot be less than the display's 16.7; script-ms is the
// page's own share, in which it prepares a picture.
func BenchmarkFrames(b *testing.B) {
	page := newBrowser(b)
	page.open("large.yaml", "model: mesh\nseeds: 1\nlog: runs\nparameters: {nodes: 1000, duration: 10s, gen_interval: 100s, prr: 0.9}\n", 1000)
	evaluate[bool](page, `import('./map/viewport.js').then(({Viewport: {prototype}}) => {
		const paint = prototype.paintNow;
		window.script = 0;
		prototype.paintNow = function () { const start = performance.now(); paint.call(this); script += performance.now() - start; };
		window.pointer = (type, x, y) => {
			const box = plane.canvas.getBoundingClientRect();
			plane.canvas.dispatchEvent(new PointerEvent(type, {bubbles: true, buttons: 1, clientX: box.x + plane.px(x), clientY: box.y + plane.py(y)}));
		};
		return true;
	})`)
	measure := func(name, eachFrame string) {
		b.Run(name, func(b *testing.B) {
			const frames = 120
			var times []float64
			evaluate[int](page, "script = 0")
			for b.Loop() {
				times = append(times, evaluate[[]float64](page, `(async () => {
					const times = [];
					for (let i = 0, last = await new Promise(requestAnimationFrame); i < %d; i++) {
						%s;
						const now = await new Promise(requestAnimationFrame);
						times.push(now - last);
						last = now;
					}
					return times;
				})()`, frames, eachFrame)...)
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2], "median-frame-ms")
			b.ReportMetric(times[len(times)*95/100], "p95-frame-ms")
			b.ReportMetric(evaluate[float64](page, "script")/float64(len(times)), "script-ms")
		})
	}
	measure("idle", "")
	evaluate[bool](page, "!pointer('pointerdown', 135, 135)")
	page.sees("#device", "Node 495")
	measure("drag", "pointer('pointermove', 135 + 40 * Math.cos(i / 9), 135 + 40 * Math.sin(i / 9))")
	evaluate[bool](page, "!pointer('pointerup', 140, 140)")
	page.drafted("positions:")
	page.click("#run")
	page.replayFirstRun()
	measure("replay", "if (play.title.startsWith('Play')) play.click()")
}
