package analysis_test

import (
	"math"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/analysis"
)

func TestComparePairsBySeed(t *testing.T) {
	r := run(t, "seeds: 3\nsweep: {a: [2, 1], b: [0, 10]}\nderive: {wait: a * 1s}")
	c := must(r.Compare(t.Context(), analysis.Query{}, "a=1.0"))
	if len(c.Rows) != 2 || c.Rows[1].Point != 1 || c.Rows[1].Twin != 3 || c.Baseline != "a=1" {
		t.Fatalf("%+v", c)
	}
	score, delay := c.Rows[1].Differences[0], c.Rows[1].Differences[1]
	expect(t, score.Estimate, 2, halfOf3, 3, 0)
	if p := 2 * (1 - math.Sqrt(12.0/14)); !near(score.P, p) || !near(score.Relative(), 2.0/12) || score.Verdict != analysis.Unclear {
		t.Errorf("score: %+v, want p = %v", score, p)
	}
	if expect(t, delay.Estimate, 1001, 0, 3, analysis.Constant); delay.Verdict != analysis.Worse {
		t.Errorf("a longer delay is %s", delay.Verdict)
	}
}

func TestVerdictsFollowTheMetricsDirection(t *testing.T) {
	c := must(run(t, "sweep: {a: [1, 2, 3]}").Compare(t.Context(), analysis.Query{Metrics: []string{"score", "delay", "mix"}}, "a=2"))
	var got []string
	for _, row := range c.Rows {
		for _, d := range row.Differences {
			got = append(got, string(d.Verdict))
		}
	}
	if want := "worse better lower better worse higher"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestCompareUsesTheSeedsInCommon(t *testing.T) {
	r := run(t, "seeds: 4\ncases: {kind: {old: {a: 1, fails: 1}, new: {a: 2}}}")
	for _, baseline := range []string{"kind=old", "a=1"} {
		d := must(r.Compare(t.Context(), analysis.Query{}, baseline)).Rows[0].Differences[0]
		if expect(t, d.Estimate, 3, halfOf3, 3, analysis.Failed|analysis.Unpaired); d.Base != 3 {
			t.Errorf("the baseline's mean is %v", d.Base)
		}
	}
}

func TestBaselines(t *testing.T) {
	r := run(t, "seeds: 2\nsweep: {wait: [20ms, 1s], relays: [all, [1, 2]], a: [1, 2]}\nwhere: a == 1 or wait > 20ms")
	for baseline, rows := range map[string]int{
		"wait=0.02s": 2, "wait_ms=20": 2, "wait = 20 ms": 2, "relays=ALL": 3, "relays=[2,1]": 3, "relays=all;a=1": 4,
	} {
		if c := must(r.Compare(t.Context(), analysis.Query{}, strings.Split(baseline, ";")...)); len(c.Rows) != rows {
			t.Errorf("%s gives %d rows, want %d", baseline, len(c.Rows), rows)
		}
	}
	if c := must(r.Compare(t.Context(), analysis.Query{Where: "wait == 1s"}, "wait=20ms")); len(c.Rows) != 2 || !strings.Contains(c.Notes[0], "2 points with no twin") {
		t.Errorf("with the twins outside the condition: %+v", c)
	}
	for baseline, words := range map[string]string{
		"relays=al": "did you mean all", "relay=all": "did you mean relays", "wait": "try wait=20ms", "b=0": "does not vary", "a=3": "never",
	} {
		_, err := r.Compare(t.Context(), analysis.Query{}, baseline)
		expectRefusal(t, err, words)
	}
}

func TestRepeatedSamplesShareATwin(t *testing.T) {
	r := run(t, "seeds: 2\nsweep: {a: [1, 2]}\nsample: {method: random, points: 6, ranges: {fails: [10, 11]}}")
	if c := must(r.Compare(t.Context(), analysis.Query{}, "a=1")); len(c.Rows) != r.Store().Points()/2 {
		t.Errorf("%d rows for %d points", len(c.Rows), r.Store().Points())
	}
	_, err := run(t, "cases: {kind: {x: {a: 1}, y: {a: 1, b: 1}, z: {a: 2}}}").Compare(t.Context(), analysis.Query{}, "a=1")
	expectRefusal(t, err, "several cases have a=1")
}

// Each of 2,000 pairs of points has a known difference, and noise that the pair does not share.
func TestPairedIntervalsCover(t *testing.T) {
	r := run(t, "log: runs\nparameters: {noise: 1}\nsweep: {b: {from: 0, to: 1999, step: 1}, a: [0, 0.5]}")
	covered := 0
	for _, row := range must(r.Compare(t.Context(), analysis.Query{Metrics: []string{"mix"}}, "a=0")).Rows {
		if d, truth := row.Differences[0], 1.5+0.5*float64(row.Levels[0]); d.Low <= truth && truth <= d.High {
			covered++
		}
	}
	if t.Logf("%d of 2000", covered); covered < 1870 || covered > 1930 {
		t.Error("not about 95%")
	}
}
