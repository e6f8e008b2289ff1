package table

import (
	"strings"
	"testing"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
)

// expectStart compares the start of a table with text that begins with a line break.
func expectStart(t *testing.T, table *Table, format Format, want string) {
	t.Helper()
	if got := render(t, table, format, Style{}); !strings.HasPrefix(got, want[1:]) {
		t.Errorf("%s:\n%s\nwant it to start with:%s", format, got, want)
	}
}

func TestComparison(t *testing.T) {
	s := summary("heavy")
	table := Comparison(&analysis.Comparison{
		Baseline: "load=light", Axes: s.Axes[:1], Metrics: s.Metrics, Confidence: 0.99,
		Rows: []analysis.Contrast{{Levels: []int{1}, Differences: []analysis.Difference{
			{Estimate: around(0.25, 0.0625, 0), Base: 0.5, P: 1e-5, Verdict: analysis.Better},
			{Estimate: around(-1, 3, analysis.Unpaired), Base: 0, P: 0.5, Verdict: analysis.Unclear},
		}}},
	})
	expectStart(t, table, Text, `
  load     difference  change       p  verdict
  ─────  ────────────  ──────  ──────  ───────────────────
pdr
  heavy  +0.25 ± 0.06    +50%  <0.001  better

latency (ms)
  heavy  -1    ± 3 ¹        -   0.500  no clear difference

Each point less its twin with load=light.
Mean ± 99% confidence interval, paired over 10 seeds.
¹ the two points have different seeds`)
	if got := render(t, table, CSV, Style{}); !strings.HasSuffix(got, "\nheavy,0.25,0.1875,0.3125,10,0.00001,0.5,0.5,better,-1,-4,2,10,0.5,,0,no clear difference,latency_ms: unpaired\n") {
		t.Errorf("CSV:\n%s", got)
	}
}

func TestChoice(t *testing.T) {
	s := summary("heavy")
	row := func(level int, value float64) analysis.Row {
		return analysis.Row{Levels: []int{level}, Estimates: []analysis.Estimate{around(value, 2, 0)}}
	}
	s.Axes, s.Metrics, s.Rows = []analysis.Axis{{Name: "rank", Column: "rank", Values: []any{7, 8, 9}}}, s.Metrics[1:], []analysis.Row{row(0, 11), row(1, 12)}
	table := Choice(&analysis.Choice{
		Summary: *s, Objectives: []engine.Direction{engine.Less}, Require: "pdr > 0.9", Tied: []bool{true, true},
		Candidates: 1200, Met: 2, Possible: 1, Contenders: []analysis.Row{row(2, 5)},
	})
	expectStart(t, table, Text, `
  rank  rank  latency (ms)
  ────  ────  ────────────
met
   1       7        11 ± 2
   2 =     8        12 ± 2

might be met
           9         5 ± 2

2 of 1,200 points meet pdr > 0.9 with 95% confidence.
1 more might meet it: more seeds would tell.
Ranked by lower latency_ms. Those marked = cannot be told from the first`)
	want := "rank,latency_ms_mean,latency_ms_low,latency_ms_high,latency_ms_n,caveats,rank_,tied\n7,11,9,13,10,,1,true\n8,12,10,14,10,,2,true\n"
	if got := render(t, table, CSV, Style{}); got != want {
		t.Errorf("CSV:\n%s\nwant\n%s", got, want)
	}
}

func TestEffects(t *testing.T) {
	table := Effects(&analysis.Effects{Metrics: []engine.Metric{{Name: "pdr"}}, Confidence: 0.95, Shares: [][]analysis.Share{{
		{Kind: analysis.Interaction, Axes: []string{"a", "b"}, Estimate: around(0.25, 0.125, 0)},
		{Kind: analysis.Seeds, Estimate: around(0.0625, nan, 0)},
	}}})
	expectStart(t, table, Markdown, `
| metric | source | share (%) |  |
| :-- | :-- | --: | :-- |
| pdr | a × b | 25.0 [12.5, 37.5] | ████████ |
| pdr | seeds | 6.2 | ██ |
`)
	expectStart(t, table, CSV, `
metric,kind,source,share,share_low,share_high,share_n,caveats
pdr,interaction,a:b,0.25,0.125,0.375,10,
pdr,seeds,seeds,0.0625,,,10,
`)
}
