package analysis_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/analysis"
)

var mix = analysis.Query{Metrics: []string{"mix"}}

// expectShares takes variances, which it turns into shares.
func expectShares(t *testing.T, e *analysis.Effects, want map[string]float64, tolerance float64) {
	t.Helper()
	total, sum := 0.0, 0.0
	for _, variance := range want {
		total += variance
	}
	for _, share := range e.Shares[0] {
		if sum += share.Value; !(math.Abs(share.Value-want[share.Label()]/total) <= tolerance) {
			t.Errorf("%s has %.4f, want %.4f", share.Label(), share.Value, want[share.Label()]/total)
		}
	}
	if !near(sum, 1) {
		t.Errorf("the shares add up to %v", sum)
	}
}

// The metric is 3a + 2b + ab + noise.
func TestEffectsRecoverAKnownFunction(t *testing.T) {
	const grid = "sweep: {a: [-1, 1], b: [-1, 1], wait: [1s, 2s]}\n"
	e := must(run(t, grid+"seeds: 1").Effects(t.Context(), mix))
	if expectShares(t, e, map[string]float64{"a": 9, "b": 4, "a × b": 1}, 1e-9); e.Shares[0][0].Caveats != analysis.OneSeed {
		t.Errorf("with one seed: %+v", e.Shares[0][0])
	}
	e = must(run(t, grid+"seeds: 1000\nparameters: {noise: 2}").Effects(t.Context(), mix))
	expectShares(t, e, map[string]float64{"a": 9, "b": 4, "a × b": 1, "seeds": 4}, 0.02)

	e = must(run(t, "seeds: 2\nsample: {method: latin, points: 300, ranges: {a: [-3, 3], b: [-3, 3]}}").Effects(t.Context(), mix))
	expectShares(t, e, map[string]float64{"a": 27, "b": 12, "a × b": 9}, 0.03)
}

// With two seeds, half of the noise shows in the points' means.
func TestNoiseIsNotCreditedToParameters(t *testing.T) {
	r := run(t, "seeds: 2\nlog: runs\nparameters: {noise: 1}\nsweep: {a: {from: 0, to: 0.001, count: 2000}}")
	expectShares(t, must(r.Effects(t.Context(), mix)), map[string]float64{"seeds": 1}, 0.06)
}

func TestTwoSeedsGiveSharesNoInterval(t *testing.T) {
	for _, share := range must(run(t, "seeds: 2\nparameters: {noise: 2}\nsweep: {a: [-1, 1]}").Effects(t.Context(), mix)).Shares[0] {
		if !math.IsNaN(share.Low) || !math.IsNaN(share.High) || share.Caveats != analysis.FewSeeds {
			t.Errorf("%+v", share)
		}
	}
}

func TestShareIntervalsCover(t *testing.T) {
	// Each value of b is a separate trial, in which a explains 9 parts in 13.
	const trials = 400
	r := run(t, fmt.Sprintf("log: runs\nparameters: {noise: 2}\nsweep: {b: {from: 1e-9, to: %de-9, step: 1e-9}, a: [-1, 1]}", trials))
	covered := 0
	for trial := 1; trial <= trials; trial++ {
		e := must(r.Effects(t.Context(), analysis.Query{Metrics: mix.Metrics, Where: fmt.Sprintf("abs(b * 1e9 - %d) < 0.5", trial)}))
		if share := e.Shares[0][0]; share.Low <= 9.0/13 && 9.0/13 <= share.High {
			covered++
		}
	}
	if t.Logf("%d of %d", covered, trials); covered < trials*92/100 {
		t.Error("too few")
	}
}

func TestOnlyAConditionThatCutsASampleUnbalancesIt(t *testing.T) {
	r := run(t, "seeds: 1\nsweep: {wait: [1s, 2s, 3s]}\nsample: {method: latin, points: 40, ranges: {a: [0, 1], b: [0, 1]}}")
	for where, want := range map[string]bool{"wait > 1s": false, "a > b": true} {
		notes := must(r.Effects(t.Context(), analysis.Query{Metrics: mix.Metrics, Where: where})).Notes
		if strings.Contains(strings.Join(notes, " "), "unbalanced") != want {
			t.Errorf("%s: %q", where, notes)
		}
	}
}

func TestEffectsSayWhatTheyCannotShow(t *testing.T) {
	const grid = "seeds: 2\nsweep: {a: [-1, 1, 2], b: [1, 2]}\n"
	for _, c := range []struct {
		study string
		query analysis.Query
		note  string
	}{
		{grid + "where: b >= a", mix, "`where` has unbalanced the grid"},
		{grid, analysis.Query{Where: "b >= a"}, "`where` has unbalanced the grid"},
		{grid, analysis.Query{Metrics: mix.Metrics, Where: "a > 0"}, ""},
		{grid, analysis.Query{Where: "a > 5"}, "No point"},
		{grid, analysis.Query{Metrics: []string{"delay"}}, "delay_ms has no value at 2 points"},
		{"sample: {method: latin, points: 5, ranges: {a: [0, 1], b: [0, 1]}}", mix, "too few sampled points"},
		{"sweep: {wait: [1s, 2s]}", mix, "mix is the same in every run"},
	} {
		notes := strings.Join(must(run(t, c.study).Effects(t.Context(), c.query)).Notes, " ")
		if !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%q with %+v: notes %q, want %q", c.study, c.query, notes, c.note)
		}
	}
}
