package plot

import (
	"strings"
	"testing"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
)

func TestAnOverviewShowsWhatVariesAndWhatConflicts(t *testing.T) {
	summary := &analysis.Summary{Metrics: []engine.Metric{
		{Name: "sent"}, {Name: "received", Better: engine.More}, {Name: "pdr", Better: engine.More},
		{Name: "collisions", Better: engine.Less}, {Name: "energy", Better: engine.Less},
	}}
	for _, values := range [][]float64{{5, 1, 0.2, 0, 1}, {4, 4, 1, 0, 9}, {3, 3, 1, 0, 2}} {
		var row analysis.Row
		for _, x := range values {
			row.Estimates = append(row.Estimates, analysis.Estimate{Value: x, N: 2})
		}
		summary.Rows = append(summary.Rows, row)
	}
	metrics := directedFirst(drawable(summary))
	got := namesOf(metrics)
	for _, pair := range tradeoffs(summary, metrics) {
		got = append(got, pair[0].Name+"/"+pair[1].Name)
	}
	if want := "received pdr energy sent received/energy pdr/energy"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
