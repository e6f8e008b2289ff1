// Aloha shows airsweep as a library. With arguments it is the whole command line, for a model of its own.
// Without, it runs a study and reads the results in Go.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/cmd/cli"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

const loads = `
model: aloha
seeds: 20
sweep:
  load: [0.5, 1, 2]
`

func main() {
	if len(os.Args) > 1 {
		cli.Main(aloha{})
	} else if err := sweepLoads(context.Background(), "results/aloha"); err != nil {
		log.Fatal(err)
	}
}

func sweepLoads(ctx context.Context, dir string) error {
	s, err := study.Parse(ctx, "aloha.yaml", []byte(loads), nil, []engine.Model{aloha{}}, study.Options{})
	if err != nil {
		return err
	}
	if _, err := sweep.Run(ctx, s, dir, sweep.Options{}); err != nil {
		return err
	}
	results, err := analysis.Open(ctx, dir)
	if err != nil {
		return err
	}
	summary, err := results.Summarize(ctx, analysis.Query{Confidence: 0.99})
	if err != nil {
		return err
	}
	for _, row := range summary.Rows {
		throughput := row.Estimates[0]
		fmt.Printf("load %s: %.4f to %.4f\n", summary.Axes[0].Text(row.Levels[0]), throughput.Low, throughput.High)
	}
	return nil
}
