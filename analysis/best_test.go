package analysis_test

import (
	"slices"
	"testing"

	"github.com/airsweep/airsweep/analysis"
)

func TestARequirementIsJudgedByTheBound(t *testing.T) {
	// The ratio is a/10 + 0.02 ± 0.025, and the delay rises with a.
	r := run(t, "seeds: 3\nsweep: {a: [7, 3, 4.7, 5, 6]}")
	c := must(r.Best(t.Context(), analysis.Query{}, analysis.Goal{Minimize: []string{"delay"}, Require: "ratio >= 50%"}))
	if names(c.Axes, c.Rows) != "6 7" || names(c.Axes, c.Contenders) != "4.7 5" || c.Met != 2 || c.Possible != 2 || c.Candidates != 5 {
		t.Errorf("%+v", c)
	}
	c = must(r.Best(t.Context(), analysis.Query{}, analysis.Goal{Require: "ratio <= 0.52 and a > 0"}))
	if names(c.Axes, c.Rows) != "3 4.7" || c.Possible != 1 {
		t.Errorf("%+v", c)
	}
}

func TestOneSeedProvesNothing(t *testing.T) {
	c := must(run(t, "seeds: 1\nsweep: {a: [-1, 1]}").Best(t.Context(), analysis.Query{}, analysis.Goal{Require: "delay < 1h"}))
	if c.Met != 0 || c.Possible != 1 || names(c.Axes, c.Nearest) != "1" {
		t.Errorf("%+v", c)
	}
}

func TestWithOneSeedTheNearestAreTheBestThatPass(t *testing.T) {
	r := run(t, "seeds: 1\nsweep: {a: [-1, 9, 8, 7, 6, 5, 4, 3, 2, 1]}")
	c := must(r.Best(t.Context(), analysis.Query{}, analysis.Goal{Minimize: []string{"delay"}, Require: "score != 1"}))
	if got := names(c.Axes, c.Nearest); got != "2 3 4 5 6" {
		t.Errorf("the nearest are %s", got)
	}
}

// The range of five values holds their median 15 times in 16, which is short of 95%.
func TestAMedianOfTooFewSeedsProvesNothing(t *testing.T) {
	for study, met := range map[string]int{"seeds: 5": 0, "seeds: 6": 1} {
		c := must(run(t, study).Best(t.Context(), analysis.Query{Method: analysis.Median}, analysis.Goal{Require: "ratio < 0.5"}))
		if c.Met != met || c.Possible != 1-met {
			t.Errorf("%s: %d met and %d might", study, c.Met, c.Possible)
		}
	}
}

func TestARequirementCannotNameAPooledParameter(t *testing.T) {
	r, goal := run(t, "seeds: 2\nsweep: {a: [1, 2], b: [1, 2]}"), analysis.Goal{Require: "b == 1"}
	_, err := r.Best(t.Context(), analysis.Query{By: []string{"a"}}, goal)
	expectRefusal(t, err, "b differs among the points")
	if c := must(r.Best(t.Context(), analysis.Query{By: []string{"b"}}, goal)); c.Met != 1 {
		t.Errorf("by b: %+v", c)
	}
}

func TestTheNearestAreShownWhenNothingQualifies(t *testing.T) {
	r := run(t, "seeds: 3\nsweep: {a: [1, 7, 2, 8, 3, 6, 4, 5]}")
	for require, want := range map[string]string{
		"ratio > 0.99": "8 7 6 5 4", "ratio > 0.81": "8 7 6 5 4", "ratio < 0.01": "1 2 3 4 5", "ratio > 0.9 and a < 3": "2 1",
	} {
		c := must(r.Best(t.Context(), analysis.Query{}, analysis.Goal{Minimize: []string{"delay"}, Require: require}))
		if got := names(c.Axes, c.Nearest); len(c.Rows) > 0 || got != want {
			t.Errorf("%s: %d rows, and the nearest are %s, want %s", require, len(c.Rows), got, want)
		}
	}
}

func TestARankingMarksTies(t *testing.T) {
	r := run(t, "parameters: {noise: 1}\nsweep: {b: [0, 10, 10.01, 5]}")
	c := must(r.Best(t.Context(), analysis.Query{Limit: 3}, analysis.Goal{Maximize: []string{"score"}}))
	if names(c.Axes, c.Rows[2:]) != "5" || !slices.Equal(c.Tied, []bool{true, true, false}) || c.Omitted != 1 {
		t.Errorf("%+v", c)
	}
}

func TestTheDefaultGoalIsTheHeadlinesFront(t *testing.T) {
	c := must(run(t, "seeds: 2\nsweep: {a: [-1, 1, 2], wait: [2s, 1s]}").Best(t.Context(), analysis.Query{}, analysis.Goal{}))
	if got := names(c.Axes, c.Rows); got != "2,1s 1,1s" || !slices.Contains(c.Notes, "Left out: 2 points with no value for an objective.") {
		t.Errorf("front %s, with notes %q", got, c.Notes)
	}
}

func TestBadGoals(t *testing.T) {
	r := run(t, "seeds: 2")
	for words, goal := range map[string]analysis.Goal{
		"did you mean score": {Maximize: []string{"scor"}},
		"both":               {Maximize: []string{"delay"}, Minimize: []string{"delay_ms"}},
		"did you mean ratio": {Require: "ratoi > 0"},
		"name one to":        {},
	} {
		_, err := r.Best(t.Context(), analysis.Query{Metrics: []string{"mix"}}, goal)
		expectRefusal(t, err, words)
	}
}
