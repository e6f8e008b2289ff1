package table

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
)

var nan = math.NaN()

func around(value, half float64, caveats analysis.Caveat) analysis.Estimate {
	return analysis.Estimate{Value: value, Low: value - half, High: value + half, N: 10, Caveats: caveats}
}

// summary has two rows, of which the second has a label.
func summary(label string) *analysis.Summary {
	return &analysis.Summary{
		Axes: []analysis.Axis{
			{Name: "load", Column: "load", Values: []any{"light", label}},
			{Name: "wait", Column: "wait_ms", Unit: "ms", Values: []any{1500 * time.Microsecond, time.Second}},
		},
		Metrics: []engine.Metric{{Name: "pdr"}, {Name: "latency_ms", Unit: "ms"}},
		Rows: []analysis.Row{
			{Levels: []int{0, 0}, Estimates: []analysis.Estimate{around(0.9375, 0.015625, 0), around(-123.25, 4.5, 0)}},
			{Levels: []int{1, 1}, Estimates: []analysis.Estimate{around(0, 0, analysis.Constant), {Value: nan, Low: nan, High: nan, Caveats: analysis.Undefined}}},
		},
		Confidence: 0.95, Method: analysis.StudentT,
	}
}

func render(t interface{ Fatal(...any) }, table *Table, format Format, style Style) string {
	var out strings.Builder
	if err := table.Write(&out, format, style); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		Text: `
load    wait            pdr  latency (ms)
─────  ─────  ─────────────  ────────────
light  1.5ms  0.938 ± 0.016      -123 ± 4
日本      1s  0     ²               - ¹

Mean ± 95% confidence interval, over 10 seeds.
¹ undefined in some or all runs`,
		CSV: `
load,wait_ms,pdr_mean,pdr_low,pdr_high,pdr_n,latency_ms_mean,latency_ms_low,latency_ms_high,latency_ms_n,caveats
light,1.5,0.9375,0.921875,0.953125,10,-123.25,-127.75,-118.75,10,
日本,1000,0,0,0,10,,,,0,pdr: constant; latency_ms: undefined
`,
		Markdown: `
| load | wait | pdr | latency (ms) |
| :-- | --: | --: | --: |
| light | 1.5ms | 0.938 ± 0.016 | -123 ± 4 |
| 日本 | 1s | 0 ² | - ¹ |

Mean`,
		LaTeX: `
\begin{tabular}{lrrr}
\hline
load & wait & pdr & latency (ms) \\
\hline
light & 1.5ms & 0.938 $\pm$ 0.016 & $-$123 $\pm$ 4 \\
日本 & 1s & 0\,$^{2}$ & $-$\,$^{1}$ \\
\hline
\end{tabular}

\noindent{\footnotesize Mean $\pm$ 95\% confidence`,
		JSON: `
[
  {"load": "light", "wait_ms": 1.5, "pdr_mean": 0.9375, "pdr_low": 0.921875,`,
	} {
		expectStart(t, Summary(summary("日本")), format, want)
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		value, half float64
		want        string
	}{
		{0.98765, 0.0043, "0.988 ± 0.004"},
		{0.98765, 0.00143, "0.9877 ± 0.0014"},
		{0.98765, 0.0097, "0.988 ± 0.010"},
		{12345.6, 234.5, "12346 ± 234"},
		{-0.001, 0.5, "0.0 ± 0.5"},
		{1234.56789, 1e-11, "1234.57 ± 0.01"},
		{3.21e-7, 4e-9, "3.21e-7 ± 0.04e-7"},
		{3.21e15, 4e13, "3.21e15 ± 0.04e15"},
		{1.0 / 3, nan, "0.3333"},
		{1200, 0, "1200"},
		{2.5e-9, 0, "2.5e-9"},
		{2.5e300, math.Inf(1), "2.5e300"},
		{nan, nan, "-"},
	} {
		if got := estimateCell(around(c.value, c.half, 0), false).String(); got != c.want {
			t.Errorf("%v ± %v is %q, want %q", c.value, c.half, got, c.want)
		}
	}
	if got := estimateCell(analysis.Estimate{Value: 12.34, Low: 12.01, High: 12.96}, true).String(); got != "12.3 [12.0, 13.0]" {
		t.Errorf("a lopsided interval is %q", got)
	}
}

func TestAnIntervalThatABoundCutsIsMarked(t *testing.T) {
	s := summary("x")
	s.Rows[0].Estimates[0] = analysis.Estimate{Value: 0.9, Low: 0, High: 1, N: 2}
	for format, want := range map[Format]string{Text: "0.9 ± 0.9†", Markdown: "0.9 ± 0.9†", LaTeX: `0.9 $\pm$ 0.9\dag{}`} {
		if got := render(t, Summary(s), format, Style{}); !strings.Contains(got, want) || !strings.Contains(got, "stops at the metric's bound") {
			t.Errorf("%s lacks %s or its note:\n%s", format, want, got)
		}
	}
	if got := estimateCell(analysis.Estimate{Value: 0.9961, Low: 0.9919, High: 1}, false).String(); got != "0.996 ± 0.004" {
		t.Errorf("a cut too small to show gives %q", got)
	}
}

func TestAMedianAmongTiesKeepsItsInterval(t *testing.T) {
	if got := estimateCell(around(0.5, 0, 0), true).String(); got != "0.5 [0.5, 0.5]" {
		t.Errorf("got %q", got)
	}
}

func TestRoundingStaysWellWithinTheInterval(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.Float64Range(-10, 10).Draw(t, "value") * math.Pow10(rapid.IntRange(-30, 30).Draw(t, "power"))
		half := max(1e-40, math.Abs(value)*rapid.Float64Range(1e-4, 100).Draw(t, "share"))
		c := estimateCell(around(value, half, 0), false)
		if shown, err := strconv.ParseFloat(c.whole+c.fraction, 64); err != nil || math.Abs(shown-value) > 0.26*half {
			t.Fatalf("%v ± %v is %q", value, half, c)
		}
	})
}

func TestLabelsStayText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		label := rapid.StringOfN(rapid.RuneFrom([]rune("a=+-@|\\&%$#_{}~^<>[]*`\"',\n\t\x1b\u202e")), 1, 12, -1).Draw(t, "label")
		table := Summary(summary(label))

		records, err := csv.NewReader(strings.NewReader(render(t, table, CSV, Style{}))).ReadAll()
		if err != nil || len(records) != 3 || strings.ContainsAny(records[2][0][:1], "=+-@\t") || records[2][0] != label && records[2][0] != "'"+label {
			t.Fatalf("CSV has %q: %v", records, err)
		}
		var objects []map[string]any
		if err := json.Unmarshal([]byte(render(t, table, JSON, Style{})), &objects); err != nil || objects[1]["load"] != label || objects[1]["latency_ms_mean"] != nil {
			t.Fatalf("JSON has %v: %v", objects, err)
		}
		if text := render(t, table, Text, Style{}); strings.ContainsAny(text, "\t\x1b\u202e") || strings.Count(text, "\n") != 8 {
			t.Fatalf("text is %q", text)
		}
		for format, escapes := range map[Format]string{Markdown: `\\.|&\w+;`, LaTeX: `\\text[a-z]+\{\}|\\[&%$#_{}]|\{[\[\]*]?\}`} {
			row := strings.Split(render(t, table, format, Style{}), "\n")[map[Format]int{Markdown: 3, LaTeX: 5}[format]]
			cell, _, _ := strings.Cut(strings.TrimPrefix(row, "| "), " ")
			bare := regexp.MustCompile(escapes).ReplaceAllString(cell, "")
			if strings.ContainsAny(bare, "|\\&$_~<>[]*`") || format == LaTeX && strings.ContainsAny(bare, "%#{}^") {
				t.Fatalf("%s has %q", format, cell)
			}
		}
	})
}

func TestHeadersBreakToFit(t *testing.T) {
	s := &analysis.Summary{Confidence: 0.95, Method: analysis.StudentT, Rows: []analysis.Row{{Levels: make([]int, 5)}}}
	for name, value := range map[string]any{"nodes": 100, "adv_interval": 100 * time.Millisecond, "scan_window": 30 * time.Millisecond, "relay_retransmit_count": 2, "relays": "betweenness"} {
		s.Axes = append(s.Axes, analysis.Axis{Name: name, Values: []any{value}})
	}
	s.Metrics = []engine.Metric{{Name: "pdr"}, {Name: "latency_ms", Unit: "ms"}, {Name: "energy_mj", Unit: "mJ"}}
	s.Rows[0].Estimates = []analysis.Estimate{around(0.99, 0.0012, analysis.Constant), around(1234, 1.2, 0), around(1234, 0.012, 0)}
	for line := range strings.Lines(render(t, Summary(s), Text, Style{})) {
		if width(strings.TrimSuffix(line, "\n")) > 100 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestMetricsThatDoNotFitGoInPanels(t *testing.T) {
	want := `load    wait            pdr
─────  ─────  ─────────────
light  1.5ms  0.938 ± 0.016
x         1s  0     ²

load    wait  latency (ms)
─────  ─────  ────────────
light  1.5ms      -123 ± 4
x         1s         - ¹

Mean ± 95% confidence
interval, over 10 seeds.
`
	if got := render(t, Summary(summary("x")), Text, Style{Width: 30}); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestColourChangesNoText(t *testing.T) {
	plain, coloured := render(t, Summary(summary("x")), Text, Style{}), render(t, Summary(summary("x")), Text, Style{Color: true})
	if plain == coloured || regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(coloured, "") != plain {
		t.Errorf("%q\n%q", plain, coloured)
	}
}

func TestCellsForAPage(t *testing.T) {
	table := Summary(summary("[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]"))
	got := []string{table.Headers()[3], table.Cell(1, 0), table.Cell(table.Len()-1, 2), table.Notes()[2][:10]}
	if want := "latency (ms)|[1, 2, 3, 4, 5, 6, 7, …] #2|0 ²|² the sam"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space") }

func TestAFailedWriteIsAnError(t *testing.T) {
	for _, format := range []Format{Text, CSV, Markdown, LaTeX, JSON} {
		if Summary(summary("x")).Write(fullDisk{}, format, Style{}) == nil {
			t.Errorf("%s hides the error", format)
		}
	}
}
