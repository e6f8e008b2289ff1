package analysis_test

import (
	"testing"

	"github.com/airsweep/airsweep/analysis"
)

// Seed s logs the latencies a+1 to a+10s, a lost packet and a heartbeat.
func TestPercentilesPoolPackets(t *testing.T) {
	r := run(t, "seeds: 4\nlog: packets\nsweep: {a: [0, 100], b: [1, 2]}")
	s := must(r.Percentiles(t.Context(), analysis.Query{By: []string{"a"}, Where: "a > 0"}, "packets", "latency", 40, 99.5))
	if len(s.Rows) != 1 || s.Metrics[1].Name != "latency_p99_5_ms" {
		t.Fatalf("%+v", s)
	}
	low, high := s.Rows[0].Estimates[0], s.Rows[0].Estimates[1]
	if low.Value != 110 || low.Low != 104 || low.High != 116 || low.N != 4 || high.Value != 140 || high.Caveats != analysis.FewSeeds {
		t.Errorf("got %+v and %+v", low, high)
	}
}

// The fourth seed would bring in the low point's longest run, and nothing of the high point's.
func TestPercentilesOfPooledPointsUseTheSeedsInCommon(t *testing.T) {
	r := run(t, "seeds: 4\nlog: packets\ncases: {kind: {low: {a: 0}, high: {a: 100, fails: 4}}}")
	e := must(r.Percentiles(t.Context(), analysis.Query{By: []string{"wait"}}, "packets", "latency", 50)).Rows[0].Estimates[0]
	if want := analysis.Failed | analysis.UnevenPool | analysis.FewSeeds; e.Value != 30 || e.N != 3 || e.Caveats != want {
		t.Errorf("got %+v", e)
	}
}

func TestDistributionsAreCumulative(t *testing.T) {
	d := must(run(t, "seeds: 4\nlog: packets\nsweep: {a: [0, 100]}").Distributions(t.Context(), analysis.Query{}, "packets", "latency_ms"))
	curve, share := d.Rows[1].Curve, 0.0
	if len(curve) != 40 {
		t.Fatalf("%d values, want 40", len(curve))
	}
	for i, point := range curve {
		share += float64(4-i/10) / 100
		if point.X != float64(101+i) || !near(point.Share.Value, share) || point.Share.Low > point.Share.Value || point.Share.High < point.Share.Value {
			t.Errorf("got %+v, want %v at %d", point, share, 101+i)
		}
	}
}

func TestDistributionsNeedTheirTable(t *testing.T) {
	r := run(t, "seeds: 2")
	for words, name := range map[string][2]string{
		"log: packets": {"packets", "latency_ms"}, "did you mean packets": {"packet", "latency_ms"}, "did you mean latency_ms": {"packets", "latancy_ms"},
	} {
		_, err := r.Distributions(t.Context(), analysis.Query{}, name[0], name[1])
		expectRefusal(t, err, words)
	}
}
