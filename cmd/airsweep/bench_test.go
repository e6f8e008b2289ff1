package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/cmd/cli"
)

// BenchmarkWholeSweep is "airsweep run" on the 49-node grid, with Parquet and the table. One worker is the
// baseline for two, and the mesh's BenchmarkGrid49 is the engine alone.
func BenchmarkWholeSweep(b *testing.B) {
	const runs, grid49 = 1000, "{nodes: 49, duration: 10s, cooldown: 0s, duplicate_filter: latest}"
	study := filepath.Join(b.TempDir(), "grid.yaml")
	if err := os.WriteFile(study, fmt.Appendf(nil, "model: mesh\nseeds: %d\nparameters: %s\n", runs, grid49), 0o666); err != nil {
		b.Fatal(err)
	}
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			for b.Loop() {
				var stderr strings.Builder
				args := []string{"run", study, "--out", b.TempDir(), "--workers", strconv.Itoa(workers)}
				if status := cli.Run(b.Context(), args, nil, io.Discard, &stderr, models()...); status != 0 {
					b.Fatal(stderr.String())
				}
			}
			b.ReportMetric(float64(runs*b.N)/b.Elapsed().Seconds(), "runs/s")
		})
	}
}
