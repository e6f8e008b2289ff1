package analysis_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/sweep"
)

func summarize(t *testing.T, r *analysis.Results, q analysis.Query) *analysis.Summary {
	return must(r.Summarize(t.Context(), q))
}

func TestSummaryHasStudentIntervalsInTheStudysOrder(t *testing.T) {
	s := summarize(t, run(t, "seeds: 3\nsweep: {a: [2, 1], b: [10, 0]}"), analysis.Query{})
	if got := names(s.Axes, s.Rows); got != "2,10 2,0 1,10 1,0" || len(s.Metrics) != 2 {
		t.Fatalf("rows %s of %v", got, s.Metrics)
	}
	expect(t, s.Rows[0].Estimates[0], 14, 2*halfOf3, 3, 0)
	expect(t, s.Rows[3].Estimates[0], 2, halfOf3, 3, 0)
}

func TestIntervalsEndAtTheMetricsBounds(t *testing.T) {
	e := summarize(t, run(t, "seeds: 3"), analysis.Query{Metrics: []string{"ratio"}}).Rows[0].Estimates[0]
	if e.Low != 0 || !near(e.High, 0.02+halfOf3/100) {
		t.Errorf("got %+v", e)
	}
}

func TestPoolingAveragesWithinSeeds(t *testing.T) {
	r := run(t, "seeds: [10, 20, 30]\nsweep: {a: [1, 3], b: [10, 0], wait: [1s, 2s]}")
	s := summarize(t, r, analysis.Query{By: []string{"wait_ms", "b"}, Limit: 3})
	if got := names(s.Axes, s.Rows); got != "1s,10 1s,0 2s,10" || s.Omitted != 1 {
		t.Fatalf("rows %s, and %d more", got, s.Omitted)
	}
	expect(t, s.Rows[2].Estimates[0], 50, 20*halfOf3, 3, 0)
}

func TestPoolingUsesTheSeedsInCommon(t *testing.T) {
	r := run(t, "seeds: 4\ncases: {kind: {low: {a: 1}, high: {a: 3, b: 100, fails: 4}}}")
	s := summarize(t, r, analysis.Query{By: []string{"wait"}})
	expect(t, s.Rows[0].Estimates[0], 54, 2*halfOf3, 3, analysis.Failed|analysis.UnevenPool)
}

func TestPoolsThatAreUnlikeAreNoted(t *testing.T) {
	r := run(t, "seeds: 2\nsweep: {a: [1, 2], b: [1, 2, 3]}\nderive: {wait: a * b * 1s}")
	for where, notes := range map[string]int{"": 1, "b > 1": 1, "b >= a": 2, "a != b": 2} {
		if s := summarize(t, r, analysis.Query{By: []string{"a"}, Where: where}); len(s.Notes) != notes {
			t.Errorf("where %q: %q", where, s.Notes)
		}
	}
}

func TestCaveats(t *testing.T) {
	nan := math.NaN()
	rows := summarize(t, run(t, "seeds: 2\nsweep: {a: [-1, 0], fails: [0, 2]}"), analysis.Query{}).Rows
	expect(t, rows[0].Estimates[1], nan, nan, 0, analysis.Undefined)
	expect(t, rows[1].Estimates[0], -1, nan, 1, analysis.Failed|analysis.OneSeed)
	expect(t, rows[2].Estimates[0], 0, 0, 2, analysis.Constant)

	missing := 0
	for _, row := range summarize(t, runInto(t, t.TempDir(), "seeds: 1\nsweep: {a: [1, 2, 3, 4]}", sweep.Options{Shards: 2}), analysis.Query{}).Rows {
		if row.Estimates[0].N == 0 {
			expect(t, row.Estimates[0], nan, nan, 0, analysis.Missing)
			missing++
		}
	}
	if missing != 2 {
		t.Errorf("half of 4 points are done, yet %d are missing", missing)
	}

	rows = summarize(t, run(t, "seeds: {min: 10, max: 12, until: {score: 0.1}}\nsweep: {a: [1, 0]}"), analysis.Query{}).Rows
	if got := []analysis.Caveat{rows[0].Estimates[0].Caveats, rows[0].Estimates[1].Caveats, rows[1].Estimates[0].Caveats & analysis.Constant}; !reflect.DeepEqual(got, []analysis.Caveat{analysis.Imprecise, 0, analysis.Constant}) {
		t.Errorf("with until: %q", got)
	}
}

func TestAHeadlineThatNoRunDefinesIsShownOnlyOnRequest(t *testing.T) {
	r := run(t, "parameters: {a: -1}")
	if usual, asked := summarize(t, r, analysis.Query{}), summarize(t, r, analysis.Query{Metrics: []string{"score", "delay"}}); len(usual.Metrics) != 1 || len(asked.Metrics) != 2 {
		t.Errorf("by default %v, and on request %v", usual.Metrics, asked.Metrics)
	}
}

func TestOtherMethods(t *testing.T) {
	r := run(t, "seeds: [1, 2, 3, 4, 5, 6, 7, 8, 30, 100]\nparameters: {a: 1}")
	median := summarize(t, r, analysis.Query{Method: analysis.Median}).Rows[0].Estimates[0]
	if want := (analysis.Estimate{Value: 5.5, Low: 2, High: 30, N: 10}); median != want {
		t.Errorf("median %+v, want %+v", median, want)
	}
	first, again := summarize(t, r, analysis.Query{Method: analysis.Bootstrap}), summarize(t, r, analysis.Query{Method: analysis.Bootstrap})
	if e := first.Rows[0].Estimates[0]; !near(e.Value, 16.6) || e.High-e.Value < 2*(e.Value-e.Low) || e != again.Rows[0].Estimates[0] {
		t.Errorf("the bootstrap gives %+v, and then %+v", e, again.Rows[0].Estimates[0])
	}
}

func TestWhere(t *testing.T) {
	r := run(t, "seeds: 3\nsweep: {wait: [20ms, 1s], relays: [all, [2, 1]]}\ncases: {load: {light: {a: 1}, heavy: {a: 5}}}")
	for where, want := range map[string]int{
		"wait > 0.5s": 4, "wait_ms == 20 and relays == all": 2, `load == "heavy"`: 4, "a == 1 and b == 0": 4,
		`relays == "[1, 2]"`: 4, "score > 9 and delay < 1s": 2, "a > 5": 0,
	} {
		if got := summarize(t, r, analysis.Query{Where: where}).Rows; len(got) != want {
			t.Errorf("%s keeps %d rows, want %d", where, len(got), want)
		}
	}
}

func TestBadQueries(t *testing.T) {
	r := run(t, "seeds: 2")
	for words, q := range map[string]analysis.Query{
		"did you mean score": {Metrics: []string{"scroe"}},
		"did you mean noise": {By: []string{"noize"}},
		"did you mean wait":  {Where: "wiat > 1s"},
		"not a condition":    {Where: "a + 1"},
		"between 0 and 1":    {Confidence: 95},
		"at most 99.9%":      {Confidence: 0.9999, Method: analysis.Bootstrap},
		"not a method":       {Method: analysis.Pooled},
	} {
		_, err := r.Summarize(t.Context(), q)
		expectRefusal(t, err, words)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Summarize(ctx, analysis.Query{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled query gives %v", err)
	}
}

func TestTheOrderOfStorageChangesNoBit(t *testing.T) {
	const text = "seeds: 7\nparameters: {noise: 0.37}\nsweep: {a: [0.1, 0.7, 1.3], b: [0.3, 1.9]}"
	whole, dir := run(t, text), t.TempDir()
	var sharded *analysis.Results
	for _, shard := range []int{2, 0, 1} {
		sharded = runInto(t, dir, text, sweep.Options{Shard: shard, Shards: 3})
	}
	for _, q := range []analysis.Query{{}, {By: []string{"b"}}, {Method: analysis.Bootstrap}} {
		if a, b := summarize(t, whole, q).Rows, summarize(t, sharded, q).Rows; !reflect.DeepEqual(a, b) {
			t.Errorf("%+v:\n%v\n%v", q, a, b)
		}
	}
}
