package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/analysis/internal/plottest"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/needs"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func run(t *testing.T, text string) *analysis.Results {
	dir := t.TempDir()
	s := must(study.Parse(t.Context(), "s", []byte("model: sums\n"+text), nil, []engine.Model{plottest.Model{}}, study.Options{}))
	must(sweep.Run(t.Context(), s, dir, sweep.Options{}))
	return must(analysis.Open(t.Context(), dir))
}

const grid = "seeds: 2\nlog: packets\nsweep: {a: [3, 1, 2], b: [0, 10], wait: [0s, 4s]}"

// coordinates writes a series as "x:y x:y".
func coordinates(layer chart.Layer) string {
	var texts []string
	for _, p := range layer.(chart.Series).Points {
		texts = append(texts, fmt.Sprintf("%.4g:%.4g", p.X, p.Y))
	}
	return strings.Join(texts, " ")
}

func expect(t *testing.T, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestFiguresHoldTheRightNumbers(t *testing.T) {
	r := run(t, grid)
	draw := func(spec Spec) *Figure { return must(Draw(t.Context(), r, analysis.Query{}, spec)) }

	t.Run("line", func(t *testing.T) {
		f := draw(Spec{X: "a", Y: []string{"score", "cost"}, Series: "b_m"})
		score, cost := f.chart.Panels[0], f.chart.Panels[1]
		expect(t, coordinates(score.Layers[1]), "1:12.5 2:13.5 3:14.5")
		expect(t, coordinates(cost.Layers[0]), "1:3 2:6 3:11")
		expect(t, cost.Y.Label+"|"+f.chart.Legend.Keys[1].Text+"|"+f.Caption, "cost (mJ)|10 m|Means with 95% confidence intervals. Pooled over wait.")
		// Two seeds, 1 apart: Student's t with one degree of freedom is tan(0.475 pi).
		if p := score.Layers[0].(chart.Series).Points[0]; math.Abs(p.High-p.Y-math.Tan(0.475*math.Pi)/2) > 1e-6 {
			t.Errorf("the interval is %v to %v", p.Low, p.High)
		}
	})
	t.Run("facets under a condition", func(t *testing.T) {
		f := must(Draw(t.Context(), r, analysis.Query{Where: "a < 3"}, Spec{X: "wait", Y: []string{"cost"}, Facet: "a"}))
		expect(t, len(f.chart.Panels), "2")
		expect(t, f.chart.Panels[1].Title+"|"+f.chart.Panels[1].X.Label+"|"+coordinates(f.chart.Panels[1].Layers[0]), "a = 2|wait (ms)|0:4 4000:8")
	})
	t.Run("heat map", func(t *testing.T) {
		p := draw(Spec{X: "a", Y: []string{"b"}}).chart.Panels[0]
		expect(t, fmt.Sprint(p.X.Names, p.Y.Names, p.Layers[0].(chart.Heat).Values), "[1 2 3] [0 10] [[2.5 3.5 4.5] [12.5 13.5 14.5]]")
	})
	t.Run("trade-off", func(t *testing.T) {
		f := draw(Spec{X: "cost"})
		expect(t, coordinates(f.chart.Panels[0].Layers[1]), "1:12.5 4:13.5 9:14.5")
		expect(t, f.Key[2], "a=3, b=10 m, wait=0s")
	})
	t.Run("distributions", func(t *testing.T) {
		packets := draw(Spec{Kind: Distribution, Series: "b"}).chart.Panels[0]
		expect(t, coordinates(packets.Layers[1]), "11:0 11:0.25 12:0.25 12:0.5 13:0.5 13:0.75 14:0.75 14:1")
		runs := draw(Spec{Kind: Distribution, Y: []string{"score"}, Facet: "b"}).chart.Panels[0]
		expect(t, coordinates(runs.Layers[0]), "2:0 2:0.1667 3:0.1667 3:0.5 4:0.5 4:0.8333 5:0.8333 5:1")
	})
	t.Run("effects", func(t *testing.T) {
		p := draw(Spec{Kind: Effects}).chart.Panels[0]
		if bar := p.Layers[0].(chart.Bars)[0]; p.Y.Names[bar.Row] != "b" || bar.To < 95 || bar.To > 98 { // 25 of about 26
			t.Errorf("the first bar is %+v, among %v", bar, p.Y.Names)
		}
	})
	t.Run("map", func(t *testing.T) {
		f := draw(Spec{Kind: Map})
		expect(t, f.chart.Panels[0].Title, "a=1, b=0 m, wait=0s (lowest score)")
		expect(t, fmt.Sprintf("%.3v", f.chart.Panels[0].Layers[0].(chart.Nodes).Nodes[:2]), "[{0 0 0.015 true} {10 0 0.115 false}]")
	})
	t.Run("shares", func(t *testing.T) {
		f := draw(Spec{Kind: "parts", X: "b"})
		expect(t, fmt.Sprint(f.chart.Legend.Keys[0].Text, len(f.chart.Legend.Keys), f.chart.Panels[0].Y.Names), "early2 [0 m 10 m]")
		last := f.chart.Panels[0].Layers[0].(chart.Bars)[3]
		expect(t, fmt.Sprintf("%d %.4g %.4g", last.Row, last.From, last.To), "1 10 40")
	})
	t.Run("dots", func(t *testing.T) {
		layers := draw(Spec{Kind: "spread", X: "b"}).chart.Panels[0].Layers
		expect(t, fmt.Sprint(len(layers[0].(*chart.Cloud).X), " ", coordinates(layers[2])), "48 0.165:0 0.165:1")
	})
	t.Run("scatter", func(t *testing.T) {
		expect(t, draw(Spec{Kind: "course", Facet: "b"}).chart.Panels[1].Layers[0].(*chart.Cloud).Y, "[11 12 13 14]")
	})
}

func TestCaptionNamesOnlyWhatIsPooled(t *testing.T) {
	f := must(Draw(t.Context(), run(t, grid), analysis.Query{Where: "a == 1"}, Spec{}))
	expect(t, f.Title+". "+f.Caption, "Against b. Means with 95% confidence intervals. Pooled over wait.")
}

func TestRepeatedSampledValuesArePooled(t *testing.T) {
	f := must(Draw(t.Context(), run(t, "seeds: 1\nsample: {points: 9, ranges: {a: {values: [1, 2]}}}"), analysis.Query{}, Spec{}))
	expect(t, coordinates(f.chart.Panels[0].Layers[0]), "1:2 2:3")
}

func TestMapDoesNotAverageDifferentPlaces(t *testing.T) {
	f := must(Draw(t.Context(), run(t, "seeds: [5, 9]\nparameters: {drifts: true}"), analysis.Query{}, Spec{Kind: Map}))
	expect(t, f.chart.Panels[0].Layers[0].(chart.Nodes).Nodes[0], "{0 5 0.05 true}")
	if !strings.Contains(f.Caption, "first seed") {
		t.Errorf("the caption is %q", f.Caption)
	}
}

func TestMistakesAreBadInput(t *testing.T) {
	r := run(t, "seeds: 1\nlog: runs\nsweep: {a: {from: -30, to: -1, step: 1}, word: [x, y]}")
	for want, spec := range map[string]Spec{
		"did you mean score?":           {Y: []string{"scroe"}},
		"did you mean wait":             {X: "wiat"},
		"did you mean heatmap?":         {Kind: "heatmp"},
		"a is used twice":               {X: "a", Series: "a"},
		"a has 30 values; the limit":    {X: "word", Facet: "a"},
		"a map plot has no x":           {Kind: Map, X: "a"},
		"put `log: nodes` in the study": {Kind: Map},
		"no run has a value of cost_mj": {Y: []string{"cost"}},
		"needs numbers above zero":      {LogX: true},
		"two different metrics":         {X: "score", Y: []string{"score"}},
		"from 4 cm to 60 cm":            {Width: 1e9},
	} {
		if _, err := Draw(t.Context(), r, analysis.Query{}, spec); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// texts parses an SVG as strict XML, and returns the text that it shows.
func texts(t *testing.T, f *Figure) []string {
	t.Helper()
	var svg bytes.Buffer
	if err := f.Write(&svg, SVG); err != nil || bytes.Contains(svg.Bytes(), []byte("NaN")) || bytes.Contains(svg.Bytes(), []byte("Inf")) {
		t.Fatalf("%s: it has NaN or Inf, or fails with %v", f.Title, err)
	}
	var all []string
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatalf("%s: %v", f.Title, err)
		}
		if text, ok := token.(xml.CharData); ok {
			all = append(all, string(text))
		}
	}
}

func TestOverviewsOfAwkwardStudies(t *testing.T) {
	for text, want := range map[string]string{
		grid:                        "effects line line line heatmap heatmap heatmap tradeoff distribution parts spread course map",
		"seeds: 1\nlog: runs":       "distribution distribution parts",
		"parameters: {fails: true}": "",
		"seeds: 2\nlog: runs\nsweep: {a: [-1e300, 0, 1e-300, 1e300]}":               "line parts",
		"seeds: 1\nlog: runs\nsweep: {a: [-1, 1], fails: [no, yes]}":                "line line heatmap parts",
		"seeds: 2\nlog: runs\ncases: {c: {unset: {}, set: {word: x}}}":              "line tradeoff parts",
		"seeds: 2\nlog: runs\nsample: {points: 40, ranges: {a: [0, 1], b: [1, 2]}}": "line line heatmap tradeoff parts",
	} {
		var kinds []string
		for _, f := range must(NewOverview(t.Context(), run(t, text), analysis.Query{})).Figures {
			if texts(t, f); f.Kind != Effects || text == grid {
				kinds = append(kinds, string(f.Kind))
			}
		}
		if got := strings.Join(kinds, " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	r := run(t, `seeds: 2`+"\n"+`sweep: {a: [1, 2], word: ["</text><script>", "$\\frac{&}$", "bell\a\nline", "café × 2", "Δt", ""]}`)
	f := must(Draw(t.Context(), r, analysis.Query{}, Spec{Series: "word", Width: 288, Height: 216}))
	shown := texts(t, f)
	for _, want := range []string{"</text><script>", `$\frac{&}$`, "bell line", "café × 2", "Δt"} {
		if !slices.Contains(shown, want) {
			t.Errorf("the SVG lacks %q", want)
		}
	}
	var image, document bytes.Buffer
	if err := errors.Join(f.Write(&image, PNG), f.Write(&document, PDF)); err != nil {
		t.Fatal(err)
	}
	expect(t, must(png.Decode(&image)).Bounds().Size(), "(1200,900)")
	extract := exec.CommandContext(t.Context(), needs.Tool(t, "pdftotext"), "-", "-")
	extract.Stdin = &document
	if text := string(must(extract.Output())); !strings.Contains(text, "café × 2") {
		t.Errorf("the PDF reads %q", text)
	}
}
