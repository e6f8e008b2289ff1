package plot

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/suggest"
)

// A source reads results for figures. It remembers what it has read, since each reading is a pass over all runs.
type source struct {
	*analysis.Results
	query analysis.Query
	// points are those that meet the query's condition and have runs, in order.
	points []int
	// varied are the axes that differ between those points, and do not follow from others.
	varied []analysis.Axis

	summaries map[string]*analysis.Summary // by the parameters that tell their rows apart, or "" for points
	effects   *analysis.Effects
}

// newSource takes the summary of the query's points if the caller has it, or else nil.
func newSource(ctx context.Context, results *analysis.Results, q analysis.Query, known *analysis.Summary) (*source, error) {
	s := &source{Results: results, query: analysis.Query{Where: q.Where, Confidence: cmp.Or(q.Confidence, 0.95), Method: q.Method}}
	if known == nil && q.Where != "" {
		var err error
		if known, err = s.Summarize(ctx, s.query); err != nil {
			return nil, err
		}
	}
	if s.summaries = map[string]*analysis.Summary{"": known}; known != nil {
		s.points = view{Summary: known}.points()
	} else {
		for point := range s.Store().Points() {
			s.points = append(s.points, point)
		}
	}
	for _, axis := range s.Axes() {
		p, err := s.split(axis.Name)
		if err != nil {
			return nil, err
		}
		if !axis.Derived && len(p.levels(s.points)) > 1 {
			s.varied = append(s.varied, axis)
		}
	}
	s.points = slices.DeleteFunc(s.points, func(point int) bool { return s.Store().Tally(point).Done == 0 })
	return s, nil
}

func (s *source) isMetric(name string) bool {
	_, err := s.Metric(name)
	return err == nil
}

func (s *source) isAxis(name string) bool {
	_, err := s.Axis(name)
	return err == nil
}

// headlines are the metrics that the model puts first, or all if it has no view.
func (s *source) headlines() []engine.Metric {
	if metrics := slices.DeleteFunc(slices.Clone(s.Metrics()), func(m engine.Metric) bool { return !m.Headline }); len(metrics) > 0 {
		return directedFirst(metrics)
	}
	return directedFirst(s.Metrics())
}

// directedFirst puts the metrics of which more or less is better before mere counts, such as the frames sent.
func directedFirst(metrics []engine.Metric) []engine.Metric {
	return slices.SortedStableFunc(slices.Values(metrics), func(a, b engine.Metric) int { return min(len(b.Better), 1) - min(len(a.Better), 1) })
}

// lookUp finds metrics, and defaults to the first headline.
func (s *source) lookUp(names []string) ([]engine.Metric, error) {
	if len(names) == 0 {
		return s.headlines()[:1], nil
	}
	metrics := make([]engine.Metric, len(names))
	for i, name := range names {
		var err error
		if metrics[i], err = s.Metric(name); err != nil {
			return nil, err
		}
	}
	return metrics, nil
}

func namesOf(metrics []engine.Metric) []string {
	names := make([]string, len(metrics))
	for i, metric := range metrics {
		names[i] = metric.Name
	}
	return names
}

// summarize has a row for each combination of some parameters, or for each point if none is named.
func (s *source) summarize(ctx context.Context, f *Figure, metrics []engine.Metric, names ...string) (view, error) {
	q := s.query
	// Sampled values may repeat, so naming every axis does not make their rows the points.
	if slices.ContainsFunc(s.varied, func(a analysis.Axis) bool { return a.Sampled || !slices.Contains(names, a.Name) }) {
		q.By = names
	}
	key := strings.Join(q.By, "\x00")
	v := view{Summary: s.summaries[key]}
	if v.Summary == nil || slices.ContainsFunc(metrics, func(m engine.Metric) bool { return !slices.Contains(namesOf(v.Metrics), m.Name) }) {
		var err error
		q.Metrics = namesOf(metrics)
		if v.Summary, err = s.Summarize(ctx, q); err != nil {
			return view{}, err
		}
		s.summaries[key] = v.Summary
	}
	for _, metric := range metrics {
		v.columns = append(v.columns, slices.Index(namesOf(v.Metrics), metric.Name))
	}
	return v, v.inspect(f)
}

// A view is some metrics of a summary.
type view struct {
	*analysis.Summary
	columns []int
}

func (v view) estimate(row, metric int) analysis.Estimate {
	return v.Rows[row].Estimates[v.columns[metric]]
}

// points has the first point of each row.
func (v view) points() []int {
	points := make([]int, len(v.Rows))
	for i, row := range v.Rows {
		points[i] = row.Point
	}
	return points
}

// inspect notes the caveats of the estimates, and fails if there is none to draw.
func (v view) inspect(f *Figure) error {
	var caveats analysis.Caveat
	var names []string
	known := false
	for m, column := range v.columns {
		names = append(names, v.Metrics[column].Name)
		for row := range v.Rows {
			caveats, known = caveats|v.estimate(row, m).Caveats, known || !math.IsNaN(v.estimate(row, m).Value)
		}
	}
	f.caution(caveats)
	if !known {
		return empty("no run has a value of %s", suggest.Or(names))
	}
	return nil
}

// spread picks up to so many items, evenly, with the first and the last.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/max(most-1, 1)]
	}
	return picked
}

var nan = math.NaN()

func interval(x float64, y analysis.Estimate) chart.Point {
	return chart.Point{X: x, Y: y.Value, Low: y.Low, High: y.High, Left: nan, Right: nan}
}

func exact(x, y float64) chart.Point {
	return interval(x, analysis.Estimate{Value: y, Low: nan, High: nan})
}
