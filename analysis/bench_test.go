package analysis_test

import (
	"io"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/table"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/store"
)

// BenchmarkMillionRuns does what each command does, from opening the store to the last line of text.
// Its baseline, "read", only streams the same columns.
func BenchmarkMillionRuns(b *testing.B) {
	const common = "log: runs\nparameters: {noise: 1}\n"
	const relays = "relays: [all, none, [1], [2]]"
	for _, design := range []struct{ name, text string }{
		{"grid", "seeds: 10\nsweep: {a: {from: 0, to: 10, count: 50}, b: {from: 0, to: 49, step: 1}, wait: {from: 1s, to: 10s, step: 1s}, " + relays + "}"},
		{"points", "seeds: 1\nsweep: {a: {from: 0, to: 10, count: 500}, b: {from: 0, to: 49, step: 1}, wait: {from: 1s, to: 10s, step: 1s}, " + relays + "}"},
		{"sample", "seeds: 10\nsweep: {" + relays + "}\nsample: {method: latin, points: 25000, ranges: {a: [0, 10], b: [0, 50], wait: [1s, 9s]}}"},
	} {
		b.Run(design.name, func(b *testing.B) {
			dir := b.TempDir()
			runInto(b, dir, common+design.text, sweep.Options{})
			for _, command := range commands(b) {
				b.Run(command.name, func(b *testing.B) {
					defer reportPeakHeap(b)()
					for b.Loop() {
						if err := command.do(must(analysis.Open(b.Context(), dir))).Write(io.Discard, table.Text, table.Style{}); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(1e6*float64(b.N)/b.Elapsed().Seconds(), "runs/s")
				})
			}
		})
	}
}

type command struct {
	name string
	do   func(*analysis.Results) *table.Table
}

func commands(b *testing.B) []command {
	ctx, q := b.Context(), analysis.Query{Metrics: []string{"score", "delay_ms", "ratio"}}
	best := func(goal analysis.Goal) func(*analysis.Results) *table.Table {
		return func(r *analysis.Results) *table.Table { return table.Choice(must(r.Best(ctx, q, goal))) }
	}
	return []command{
		{"read", func(r *analysis.Results) *table.Table {
			return must(&table.Table{}, r.Store().Runs(ctx, q.Metrics, func(*store.Runs) error { return nil }))
		}},
		{"table", func(r *analysis.Results) *table.Table { return table.Summary(must(r.Summarize(ctx, q))) }},
		{"by", func(r *analysis.Results) *table.Table {
			return table.Summary(must(r.Summarize(ctx, analysis.Query{Metrics: q.Metrics, By: []string{"relays"}})))
		}},
		{"compare", func(r *analysis.Results) *table.Table { return table.Comparison(must(r.Compare(ctx, q, "relays=all"))) }},
		{"rank", best(analysis.Goal{Minimize: []string{"delay"}, Require: "ratio > 0.5"})},
		{"front", best(analysis.Goal{})},
		{"effects", func(r *analysis.Results) *table.Table { return table.Effects(must(r.Effects(ctx, q))) }},
	}
}

// reportPeakHeap watches the heap, garbage included, until the function that it returns is called.
func reportPeakHeap(b *testing.B) (stop func()) {
	runtime.GC()
	done, peak := make(chan struct{}), make(chan uint64)
	go func() {
		heap, most := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for tick := time.Tick(5 * time.Millisecond); ; {
			select {
			case <-tick:
				metrics.Read(heap)
				most = max(most, heap[0].Value.Uint64())
			case <-done:
				peak <- most
				return
			}
		}
	}()
	return func() {
		close(done)
		b.ReportMetric(float64(<-peak)/1e6, "peak-MB")
	}
}
