package plot

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

// mostTags is how many points of a front are numbered, and named in the key.
const mostTags = 10

// tradeoffMetrics fills in what a spec leaves out with the first headlines that have a direction.
func (s *source) tradeoffMetrics(spec Spec) ([]engine.Metric, error) {
	if len(spec.Y) > 1 {
		return nil, fault.Inputf("a trade-off's y is one metric")
	}
	candidates := s.headlines()
	pair := make([]engine.Metric, 2)
	for i, name := range []string{spec.X, cmp.Or(append(spec.Y, "")...)} {
		var err error
		if pair[i], err = s.Metric(name); name != "" && err != nil {
			return nil, err
		}
	}
	for _, i := range []int{1, 0} {
		free := slices.IndexFunc(candidates, func(m engine.Metric) bool { return m.Name != pair[1-i].Name })
		if pair[i].Name == "" && free >= 0 {
			pair[i] = candidates[free]
		}
	}
	if pair[0].Name == "" || pair[1].Name == "" || pair[0].Name == pair[1].Name {
		return nil, empty("a trade-off needs two different metrics")
	}
	return pair, nil
}

func (s *source) tradeoff(ctx context.Context, f *Figure, spec Spec) error {
	metrics, err := s.tradeoffMetrics(spec)
	if err != nil {
		return err
	}
	splits, err := s.splits(spec.Series, spec.Facet)
	if err != nil {
		return err
	}
	v, err := s.summarize(ctx, f, metrics)
	if err != nil {
		return err
	}
	series, facet, points := splits[0], splits[1], v.points()
	levels, err := series.few(points)
	if err != nil {
		return err
	}
	panels, err := facet.few(points)
	if err != nil {
		return err
	}
	pens, frontPen := chart.Pens(len(levels)), chart.Black
	if f.chart.Legend = series.legend(levels, false, true); series.Name == "" {
		pens[0], frontPen = chart.Grey, pens[0]
		f.chart.Legend.Keys = []chart.Key{{Text: "a point of the study", Pen: chart.Grey, Mark: true}}
	}
	directed := metrics[0].Better != "" && metrics[1].Better != ""
	for _, level := range panels {
		panel := chart.Panel{Title: facet.title(level), X: directedAxis(metrics[0]), Y: directedAxis(metrics[1]), Group: 1}
		panel.X.Log, panel.Y.Log = v.spansDecades(0), v.spansDecades(1)
		part := view{&analysis.Summary{Metrics: v.Metrics}, v.columns}
		for _, pen := range pens {
			panel.Layers = append(panel.Layers, &chart.Cloud{Pen: pen})
		}
		for row, point := range points {
			if i, _ := slices.BinarySearch(levels, series.level(point)); facet.level(point) == level {
				panel.Layers[i].(*chart.Cloud).Add(v.estimate(row, 0).Value, v.estimate(row, 1).Value)
				part.Rows = append(part.Rows, v.Rows[row])
			}
		}
		if directed {
			front, tags := s.front(f, part, metrics)
			panel.Layers = append(panel.Layers, chart.Series{Points: front, Pen: frontPen, Line: true, Marks: series.Name == ""})
			panel.Layers = append(panel.Layers, tags...)
		}
		f.chart.Panels = append(f.chart.Panels, panel)
	}
	f.Title, f.Caption = metrics[1].Name+" against "+metrics[0].Name, s.statistic()+", with a dot for each point, or one for those that overlap."
	if directed {
		f.chart.Legend.Keys = append(f.chart.Legend.Keys, chart.Key{Text: "Pareto front", Pen: frontPen, Line: true})
		f.Caption += " No point beats one on the front in both metrics. Numbered points have their " + s.intervals() + "."
	}
	return nil
}

// spansDecades reports whether a linear scale would squeeze most of a metric's values against its low end.
func (v view) spansDecades(metric int) bool {
	var values []float64
	for row := range v.Rows {
		if x := v.estimate(row, metric).Value; !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	slices.Sort(values)
	n := len(values)
	return n > 3 && values[0] > 0 && values[n-1] > 30*values[0] && values[n/2] < values[n-1]/6
}

func directedAxis(metric engine.Metric) chart.Axis {
	if metric.Better == "" {
		return chart.Axis{Label: analysis.Label(metric)}
	}
	return chart.Axis{Label: analysis.Label(metric) + ", " + string(metric.Better) + " is better"}
}

// front returns the line through the Pareto front, and layers that number some of its points and give their intervals.
func (s *source) front(f *Figure, v view, metrics []engine.Metric) ([]chart.Point, []chart.Layer) {
	directions := make([]engine.Direction, len(v.Metrics))
	directions[v.columns[0]], directions[v.columns[1]] = metrics[0].Better, metrics[1].Better
	rows := v.Front(directions...)
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(v.estimate(a, 0).Value, v.estimate(b, 0).Value) })
	rows = slices.CompactFunc(rows, func(a, b int) bool { return v.estimate(a, 0).Value == v.estimate(b, 0).Value })
	var line []chart.Point
	for _, row := range rows {
		line = append(line, exact(v.estimate(row, 0).Value, v.estimate(row, 1).Value))
	}
	var tags chart.Tags
	bars := chart.Series{Pen: chart.Black}
	for _, row := range spread(rows, mostTags) {
		x, number := v.estimate(row, 0), strconv.Itoa(len(f.Key)+1)
		p := interval(x.Value, v.estimate(row, 1))
		p.Left, p.Right = x.Low, x.High
		bars.Points = append(bars.Points, p)
		if name := s.describe(v.Rows[row].Point); name != "" {
			tags, f.Key = append(tags, chart.Tag{X: p.X, Y: p.Y, Text: number}), append(f.Key, name)
		}
	}
	return line, []chart.Layer{bars, tags}
}
