package plot

import (
	"context"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/sweep/store"
)

func (s *source) distribution(ctx context.Context, f *Figure, spec Spec) error {
	name, table := "", spec.Table
	switch {
	case len(spec.Y) > 1:
		return fault.Inputf("a distribution's y is one column or metric")
	case len(spec.Y) == 1:
		name = spec.Y[0]
	case table != "runs" && (table != "" || s.Store().Logged("packets") > 0):
		name = "latency_ms"
	default:
		name = s.headlines()[0].Name
	}
	if table == "" {
		_, err := s.column("packets", name)
		if table = "packets"; err != nil && s.isMetric(name) {
			table = "runs"
		}
	}
	if spec.Series == "" && spec.Facet == "" {
		spec.Series = defaultSeries(s.varied, 8)
	}
	splits, err := s.splits(spec.Series, spec.Facet)
	if err != nil {
		return err
	}
	points := s.points
	series, facet := splits[0], splits[1]
	levels, err := series.few(points)
	if err != nil {
		return err
	}
	panels, err := facet.few(points)
	if err != nil {
		return err
	}
	read := s.loggedCurves
	if table == "runs" {
		read = s.runCurves
	}
	metric, curves, err := read(ctx, f, curveRequest{table, name, series, facet, points})
	if err != nil {
		return err
	}
	if len(curves) == 0 {
		return empty("no row of %s has a value of %s", table, metric.Name)
	}
	for _, level := range panels {
		panel := chart.Panel{Title: facet.title(level), X: chart.Axis{Label: analysis.Label(metric)}, Y: chart.Axis{Label: "cumulative share of " + table}, Group: 1}
		for i, pen := range chart.Pens(len(levels)) {
			panel.Layers = append(panel.Layers, chart.Series{Points: curves[[2]int{levels[i], level}], Pen: pen, Line: true})
		}
		f.chart.Panels = append(f.chart.Panels, panel)
	}
	f.chart.Legend, f.Title = series.legend(levels, true, false), "Distribution of "+metric.Name+" over "+table
	f.Caption = "The share of " + table + " at or below each value, among those that have one." + f.Caption + s.pooled(by(splits...)...)
	return nil
}

// defaultSeries is the first of some axes that has few enough values.
func defaultSeries(axes []analysis.Axis, most int) string {
	if i := slices.IndexFunc(axes, func(a analysis.Axis) bool { return len(a.Values) <= most }); i >= 0 {
		return axes[i].Name
	}
	return ""
}

type curveRequest struct {
	table, column string
	series, facet split
	points        []int
}

func (r curveRequest) key(point int) [2]int {
	return [2]int{r.series.level(point), r.facet.level(point)}
}

// curves are keyed by the levels of the series and the facet.
type curves map[[2]int][]chart.Point

func (s *source) loggedCurves(ctx context.Context, f *Figure, r curveRequest) (engine.Metric, curves, error) {
	q := s.query
	if q.By = by(r.series, r.facet); len(q.By) == 0 {
		q.By = s.constant()
	}
	d, err := s.Distributions(ctx, q, r.table, r.column)
	if err != nil {
		return engine.Metric{}, nil, err
	}
	all := curves{}
	for _, row := range d.Rows {
		var line []chart.Point
		for _, p := range row.Curve {
			line = append(line, interval(p.X, p.Share))
			f.caution(p.Share.Caveats &^ analysis.FewSeeds) // the far tail always has few
		}
		if len(line) > 0 {
			all[r.key(row.Point)] = staircase(line)
		}
	}
	f.Caption = " Bands are " + s.intervals() + ", from resampling whole runs."
	return d.Metric, all, nil
}

// constant names a parameter that has one value, since to group by it is to pool every point.
func (s *source) constant() []string {
	for _, param := range s.Store().Study().Schema.Params.Fields {
		if axis, err := s.Axis(param.Name); err == nil && len(axis.Values) == 1 {
			return []string{axis.Name}
		}
	}
	return nil
}

func (s *source) runCurves(ctx context.Context, f *Figure, r curveRequest) (engine.Metric, curves, error) {
	metric, err := s.Metric(r.column)
	if err != nil {
		return metric, nil, err
	}
	if _, err := s.declaredColumn("packets", metric.Name); err == nil && s.Store().Logged("packets") == 0 {
		f.note("These are the values of whole runs. For those of single packets, run the study with log: packets.")
	}
	values := map[[2]int][]float64{}
	err = s.Store().Runs(ctx, []string{metric.Name}, func(runs *store.Runs) error {
		if _, chosen := slices.BinarySearch(r.points, runs.Point); chosen {
			values[r.key(runs.Point)] = append(values[r.key(runs.Point)], runs.Metrics[0]...)
		}
		return nil
	})
	all := curves{}
	for key, xs := range values {
		xs = slices.DeleteFunc(xs, math.IsNaN)
		slices.Sort(xs)
		var line []chart.Point
		for i, x := range xs {
			if i+1 == len(xs) || xs[i+1] != x {
				line = append(line, exact(x, float64(i+1)/float64(len(xs))))
			}
		}
		if len(line) > 0 {
			all[key] = staircase(spread(line, 1000))
		}
	}
	return metric, all, err
}

// staircase starts a curve at zero, and holds it level up to each jump. A rise too small to see as a step
// stays a slope, as the curve has only some of its values.
func staircase(line []chart.Point) []chart.Point {
	var steps []chart.Point
	before := exact(0, 0)
	for _, p := range line {
		if len(steps) == 0 || p.Y-before.Y > 0.015 {
			before.X = p.X
			steps = append(steps, before)
		}
		steps, before = append(steps, p), p
	}
	return steps
}
