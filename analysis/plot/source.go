package plot

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
)

// A source reads results for figures. It remembers what it has read, since each reading is a pass over all runs.
type source struct {
	*analysis.Results
	query     analysis.Query
	summaries []*analysis.Summary
	effects   *analysis.Effects
}

func newSource(results *analysis.Results, q analysis.Query) *source {
	return &source{Results: results, query: analysis.Query{Where: q.Where, Confidence: cmp.Or(q.Confidence, 0.95), Method: q.Method}}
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
		return metrics
	}
	return s.Metrics()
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

// varied are the axes that have more than one value, and do not follow from others.
func (s *source) varied() []analysis.Axis {
	return slices.DeleteFunc(slices.Clone(s.Axes()), func(a analysis.Axis) bool { return a.Derived || len(a.Values) < 2 })
}

// A split divides points by their value of one parameter. Its zero value has them all in one part.
type split struct {
	analysis.Axis
	level func(point int) int
}

func (s *source) split(name string) (split, error) {
	if name == "" {
		return split{level: func(int) int { return 0 }}, nil
	}
	axis, err := s.Axis(name)
	if err != nil {
		return split{}, err
	}
	factor, err := s.Store().Factor(axis.Name)
	if err != nil {
		return split{}, err
	}
	return split{axis, factor.Level}, nil
}

// splits looks up parameters that must all differ. An empty name splits nothing.
func (s *source) splits(names ...string) ([]split, error) {
	all := make([]split, len(names))
	for i, name := range names {
		var err error
		if all[i], err = s.split(name); err != nil {
			return nil, err
		}
		if name != "" && slices.ContainsFunc(all[:i], func(other split) bool { return other.Name == all[i].Name }) {
			return nil, fault.Inputf("%s is used twice; give each part of the plot a parameter of its own", all[i].Name)
		}
	}
	return all, nil
}

// mostLevels is how many pens or panels a reader can follow.
const mostLevels = 24

// levels lists the values that some points have, in order.
func (p split) levels(points []int) []int {
	seen := make([]bool, max(len(p.Values), 1))
	for _, point := range points {
		seen[p.level(point)] = true
	}
	var levels []int
	for level, present := range seen {
		if present {
			levels = append(levels, level)
		}
	}
	return levels
}

// few is like levels, for a parameter that gets a pen or a panel for each value.
func (p split) few(points []int) ([]int, error) {
	levels := p.levels(points)
	if len(levels) > mostLevels {
		return nil, fault.Inputf("%s has %d values; the limit for a series or a facet is %d, so narrow it with a condition",
			p.Name, len(levels), mostLevels)
	}
	return levels, nil
}

func (p split) text(level int) string {
	if p.Values[level] == nil {
		return "unset"
	}
	if _, ok := p.Values[level].(float64); ok && p.Unit != "" {
		return p.Text(level) + " " + p.Unit
	}
	return p.Text(level)
}

// title is as in "nodes = 49", and empty if nothing is split.
func (p split) title(level int) string {
	if p.Name == "" {
		return ""
	}
	return p.Name + " = " + p.text(level)
}

// legend has a key for each level.
func (p split) legend(levels []int, line, mark bool) chart.Legend {
	legend := chart.Legend{Title: p.Name}
	for i, pen := range chart.Pens(len(levels)) {
		if p.Name != "" {
			legend.Keys = append(legend.Keys, chart.Key{Text: p.text(levels[i]), Pen: pen, Line: line, Mark: mark})
		}
	}
	return legend
}

func by(splits ...split) []string {
	var names []string
	for _, p := range splits {
		if p.Name != "" {
			names = append(names, p.Name)
		}
	}
	return names
}

// summarize has a row for each combination of some parameters, or for each point if none is named.
func (s *source) summarize(ctx context.Context, f *Figure, metrics []engine.Metric, names ...string) (view, error) {
	if !slices.ContainsFunc(s.varied(), func(a analysis.Axis) bool { return !slices.Contains(names, a.Name) }) || len(names) == 0 {
		names = nil
		for _, axis := range s.Axes() {
			names = append(names, axis.Name)
		}
	}
	at := slices.IndexFunc(s.summaries, func(known *analysis.Summary) bool {
		return slices.EqualFunc(known.Axes, names, func(a analysis.Axis, name string) bool { return a.Name == name }) &&
			!slices.ContainsFunc(metrics, func(m engine.Metric) bool { return !slices.Contains(namesOf(known.Metrics), m.Name) })
	})
	if at < 0 {
		q := s.query
		if q.Metrics = namesOf(metrics); len(names) != len(s.Axes()) || !s.areAxes(names) {
			q.By = names
		}
		summary, err := s.Summarize(ctx, q)
		if err != nil {
			return view{}, err
		}
		at, s.summaries = len(s.summaries), append(s.summaries, summary)
	}
	v := view{Summary: s.summaries[at]}
	for _, metric := range metrics {
		v.columns = append(v.columns, slices.Index(namesOf(v.Metrics), metric.Name))
	}
	return v, v.inspect(f)
}

func (s *source) areAxes(names []string) bool {
	return slices.EqualFunc(s.Axes(), names, func(a analysis.Axis, name string) bool { return a.Name == name })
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
	switch {
	case len(v.Rows) == 0:
		return empty("no point meets the condition")
	case !known:
		return empty("no run has a value of %s", suggest.Or(names))
	}
	return nil
}

// chosen lists the points that meet the query's condition and have runs.
func (s *source) chosen(ctx context.Context) ([]int, error) {
	var points []int
	if s.query.Where == "" {
		for point := range s.Store().Points() {
			points = append(points, point)
		}
	} else {
		v, err := s.summarize(ctx, &Figure{}, s.headlines())
		if err != nil {
			return nil, err
		}
		points = v.points()
	}
	if points = slices.DeleteFunc(points, func(point int) bool { return s.Store().Tally(point).Done == 0 }); len(points) == 0 {
		return nil, empty("no run has finished yet")
	}
	return points, nil
}

// describe names a point by its axes.
func (s *source) describe(point int) string {
	var pairs []string
	for _, axis := range s.varied() {
		if p, err := s.split(axis.Name); err == nil {
			pairs = append(pairs, p.Name+"="+p.text(p.level(point)))
		}
	}
	return strings.Join(pairs, ", ")
}

func (s *source) statistic() string {
	if s.query.Method == analysis.Median {
		return "Medians"
	}
	return "Means"
}

func (s *source) intervals() string {
	return fmt.Sprintf("%s%% confidence intervals", chart.Rounded(100*s.query.Confidence, 6))
}

// pooled is the end of a caption, naming the axes that a figure does not tell apart.
func (s *source) pooled(shown ...string) string {
	var others []string
	for _, axis := range s.varied() {
		if !slices.Contains(shown, axis.Name) {
			others = append(others, axis.Name)
		}
	}
	if len(others) == 0 {
		return ""
	}
	return " Pooled over " + and(others) + "."
}

func and(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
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
