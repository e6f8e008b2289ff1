package mesh_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/airsweep/airsweep/engine"
)

// grid49 is BMSim's largest reference case, under the default rules.
var grid49 = params{"nodes": 49, "duration": "10s", "cooldown": "0s", "duplicate_filter": "latest"}

// benchmark times one run, with a new seed each time, and reports the cost of an advertising event.
func benchmark(b *testing.B, p params) {
	scenario, rec := prepare(b, model, p), engine.NewRecorder(model.Schema(), engine.LogRuns, nil)
	// A sweep pays for its memory once, so the first run is left out.
	if _, err := rec.Record(context.Background(), scenario, 0); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	var seed int64
	transmissions := 0.0
	for b.Loop() {
		seed++
		result, err := rec.Record(context.Background(), scenario, seed)
		if err != nil {
			b.Fatal(err)
		}
		transmissions += result.Metric("transmissions")
	}
	if transmissions > 0 {
		b.ReportMetric(float64(b.Elapsed())/transmissions, "ns/transmission")
	}
}

func BenchmarkGrid49(b *testing.B) {
	b.Run("latest", func(b *testing.B) { benchmark(b, grid49) })
	b.Run("cache", func(b *testing.B) { benchmark(b, grid49.with(params{"duplicate_filter": "cache"})) })
	b.Run("lossy", func(b *testing.B) { benchmark(b, grid49.with(params{"prr": 0.8, "scan_window": "20ms"})) })
	b.Run("bmsim", func(b *testing.B) { benchmark(b, grid49.with(params{"preset": "bmsim"})) })
}

// BenchmarkScale grows the grid in two ways. With the same traffic in all, each relay is as busy as at 49 nodes.
// With the same traffic from each node, every buffer is full, and far more messages are in flight.
func BenchmarkScale(b *testing.B) {
	for _, nodes := range []int{49, 2500, 10_000} {
		grid := params{"nodes": nodes, "duration": "5s", "cooldown": "0s"}
		b.Run(fmt.Sprint("same_total/", nodes), func(b *testing.B) {
			benchmark(b, grid.with(params{"gen_interval": time.Second * time.Duration(nodes-1) / 48}))
		})
		b.Run(fmt.Sprint("same_each/", nodes), func(b *testing.B) { benchmark(b, grid) })
	}
}

// BenchmarkDense has 100 nodes that all hear each other.
func BenchmarkDense(b *testing.B) {
	benchmark(b, grid49.with(params{"nodes": 100, "spacing": 0.5, "gen_interval": "10s"}))
}

func BenchmarkShortRun(b *testing.B) {
	benchmark(b, grid49.with(params{"nodes": 9, "duration": "1s"}))
}

// BenchmarkUpdate has no traffic, so that it times moving the nodes and renewing their links.
func BenchmarkUpdate(b *testing.B) {
	const updates = 50
	for _, nodes := range []int{1000, 4000} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			benchmark(b, params{
				"nodes": nodes, "topology": "random", "mobility": "waypoint", "sink": 0, "sources": []int{1},
				"gen_interval": "1000h", "duration": fmt.Sprint(updates, "s"), "cooldown": "0s",
			})
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*updates*nodes), "ns/node-update")
		})
	}
}
