package sweep_test

import (
	"context"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/store"
)

var mostRuns = flag.Int("runs", 1_000_000, "the size of the largest sweep in benchmarks")

// idle does next to nothing, but is as wide as a real model: 60 parameters, and 24 metrics of which half are noise.
type idle struct{ schema *engine.Schema }

func newIdle() idle {
	schema, params := &engine.Schema{Name: "idle", Revision: 1}, []engine.Param{}
	for i := range 20 {
		params = append(params,
			engine.Param{Name: fmt.Sprint("count", i), Type: engine.Int(0, 1e9), Default: i},
			engine.Param{Name: fmt.Sprint("gap", i), Type: engine.Duration(0, time.Hour), Default: "20ms"},
			engine.Param{Name: fmt.Sprint("mode", i), Type: engine.Choice("plain", "fancy"), Default: "plain"})
	}
	for i := range 24 {
		schema.Metrics = append(schema.Metrics, engine.Metric{Name: fmt.Sprint("metric", i)})
	}
	schema.Params = engine.Record(params...)
	return idle{schema}
}

func (m idle) Schema() *engine.Schema  { return m.schema }
func (idle) Check(engine.Values) error { return nil }

func (m idle) Prepare(v engine.Values) (engine.Scenario, error) {
	point := uint64(v.Int("count0"))<<32 | uint64(v.Int("count1"))
	return engine.RunFunc(func(_ context.Context, seed int64, rec *engine.Recorder) error {
		random := rand.NewPCG(uint64(seed), point)
		for i, metric := range m.schema.Metrics {
			rec.Metric(metric.Name, float64(random.Uint64()>>(i%2*60))/7)
		}
		return nil
	}), nil
}

// measure reports an action's rate, and the most memory that the process held meanwhile.
func measure(b *testing.B, runs int, action func()) {
	debug.FreeOSMemory()
	stop, peak := make(chan struct{}), make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for most := uint64(0); ; {
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-stop:
				peak <- most
				return
			case <-time.After(5 * time.Millisecond):
			}
		}
	}()
	for b.Loop() {
		action()
	}
	close(stop)
	b.ReportMetric(float64(<-peak)/1e6, "peak-MB")
	b.ReportMetric(float64(runs*b.N)/b.Elapsed().Seconds(), "runs/s")
}

func bytesIn(dir string) (total int64) {
	_ = filepath.Walk(dir, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			total += info.Size()
		}
		return err
	})
	return total
}

// BenchmarkScale takes sweeps of several shapes through the pool and the store, and then uses what they stored.
func BenchmarkScale(b *testing.B) {
	for _, shape := range [][2]int{{*mostRuns / 10, 100}, {*mostRuns, 100}, {*mostRuns, 1}, {*mostRuns, *mostRuns}} {
		runs, seeds := shape[0], shape[1]
		b.Run(fmt.Sprintf("runs=%d/seeds=%d", runs, seeds), func(b *testing.B) {
			across := min(runs/seeds, 100)
			s := parse(newIdle(), fmt.Sprintf("seeds: %d\nsweep: {count0: {from: 1, to: %d, step: 1}, count1: {from: 1, to: %d, step: 1}}",
				seeds, runs/seeds/across, across))
			root, dir := b.TempDir(), ""
			b.Run("run", func(b *testing.B) {
				measure(b, runs, func() {
					dir = filepath.Join(root, fmt.Sprint(rand.Int()))
					must(sweep.Run(b.Context(), s, dir, sweep.Options{}))
				})
				b.ReportMetric(float64(bytesIn(dir))/float64(runs), "disk-B/run")
			})
			if dir == "" {
				b.Skip("the other benchmarks need what run stores")
			}
			b.Run("resume", func(b *testing.B) {
				measure(b, runs, func() { must(sweep.Run(b.Context(), s, dir, sweep.Options{})) })
			})
			b.Run("status", func(b *testing.B) { measure(b, runs, func() { must(store.Inspect(dir)) }) })
			b.Run("read", func(b *testing.B) {
				measure(b, runs, func() {
					four := []string{"metric0", "metric1", "metric2", "metric3"}
					if err := must(store.Open(dir)).Runs(b.Context(), four, func(*store.Runs) error { return nil }); err != nil {
						b.Fatal(err)
					}
				})
			})
		})
	}
}

// BenchmarkBareLoop is the baseline of BenchmarkScale: the same runs on one processor, with no pool and no store.
func BenchmarkBareLoop(b *testing.B) {
	model := newIdle()
	scenario, recorder := must(model.Prepare(model.schema.Params.Defaults())), engine.NewRecorder(model.schema, engine.LogRuns, nil)
	measure(b, 1, func() { runtime.KeepAlive(must(recorder.Record(b.Context(), scenario, 1))) })
}

// BenchmarkDryRun plans 100 million runs, each of its own point.
func BenchmarkDryRun(b *testing.B) {
	s := parse(newIdle(), "seeds: 1\nsweep: {count0: {from: 1, to: 10000, step: 1}, count1: {from: 1, to: 10000, step: 1}}")
	measure(b, s.Runs(), func() { must(sweep.Estimate(b.Context(), s, b.TempDir(), sweep.Options{})) })
}
