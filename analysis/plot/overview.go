package plot

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

// An Overview is the figures that suit a study, with the summary of its points.
type Overview struct {
	Summary *analysis.Summary
	Figures []*Figure
}

// An overview stays short enough to be read.
const (
	mostMetrics   = 6
	mostAxes      = 8
	mostHeatAxes  = 4 // which make six pairs
	mostTradeoffs = 3
)

// NewOverview chooses figures for the query's metrics: their effects, each axis and pair of axes with the most
// influential first, the trade-offs, the latency's distribution, the model's own plots, and a map.
// Those with nothing to show are left out. The query's By and Limit do not apply.
func NewOverview(ctx context.Context, results *analysis.Results, q analysis.Query) (*Overview, error) {
	q.By, q.Limit = nil, 0
	summary, err := results.Summarize(ctx, q)
	if err != nil {
		return nil, err
	}
	s, err := newSource(ctx, results, q, summary)
	if err != nil {
		return nil, err
	}
	o := &Overview{Summary: summary}
	metrics := drawable(summary)
	if len(metrics) == 0 {
		return o, nil
	}
	if len(summary.Rows) > 1 {
		if err := s.readEffects(ctx, namesOf(metrics)); err != nil && !fault.IsInput(err) {
			return nil, err
		}
	}
	for _, spec := range s.overviewSpecs(summary, metrics) {
		switch figure, err := s.draw(ctx, spec); {
		case err == nil:
			o.Figures = append(o.Figures, figure)
		case !errors.Is(err, errEmpty):
			return nil, err
		}
	}
	return o, nil
}

// drawable are the first metrics that differ between points, or if none does, the first that have a value.
func drawable(summary *analysis.Summary) []engine.Metric {
	var known, varied []engine.Metric
	for m, metric := range summary.Metrics {
		first := slices.IndexFunc(summary.Rows, func(r analysis.Row) bool { return r.Estimates[m].N > 0 })
		if first < 0 {
			continue
		}
		known = append(known, metric)
		if slices.ContainsFunc(summary.Rows, func(r analysis.Row) bool {
			return r.Estimates[m].N > 0 && r.Estimates[m].Value != summary.Rows[first].Estimates[m].Value
		}) {
			varied = append(varied, metric)
		}
	}
	if len(varied) == 0 {
		varied = known
	}
	return varied[:min(len(varied), mostMetrics)]
}

// tradeoffs picks the first pairs of metrics that pull against each other, as y and x, or else just the first pair.
func tradeoffs(summary *analysis.Summary, metrics []engine.Metric) [][2]engine.Metric {
	var pairs [][2]engine.Metric
	for i, y := range metrics {
		for _, x := range metrics[i+1:] {
			if len(pairs) < mostTradeoffs && x.Better != "" && y.Better != "" && conflict(summary, x, y) {
				pairs = append(pairs, [2]engine.Metric{y, x})
			}
		}
	}
	if len(pairs) == 0 && len(metrics) > 1 {
		return [][2]engine.Metric{{metrics[0], metrics[1]}}
	}
	return pairs
}

// conflict reports whether no point is the best in both metrics.
func conflict(summary *analysis.Summary, a, b engine.Metric) bool {
	cost := func(metric engine.Metric) func(analysis.Row) float64 {
		m, sign := slices.Index(namesOf(summary.Metrics), metric.Name), 1.0
		if metric.Better == engine.More {
			sign = -1
		}
		return func(r analysis.Row) float64 { return sign * r.Estimates[m].Value }
	}
	costA, costB, leastA, leastB, both := cost(a), cost(b), math.Inf(1), math.Inf(1), true
	for _, row := range summary.Rows {
		switch x, y := costA(row), costB(row); {
		case math.IsNaN(x + y):
		case x <= leastA && y <= leastB:
			leastA, leastB, both = x, y, true
		case x < leastA || y < leastB:
			leastA, leastB, both = min(x, leastA), min(y, leastB), false
		}
	}
	return !both
}

// byInfluence sorts the varied axes by their shares of variance, if those are known.
func (s *source) byInfluence() []analysis.Axis {
	axes, influence := slices.Clone(s.varied), map[string]float64{}
	if s.effects != nil {
		for _, share := range slices.Concat(s.effects.Shares...) {
			for _, name := range share.Axes {
				influence[name] += share.Value / float64(len(share.Axes))
			}
		}
	}
	slices.SortStableFunc(axes, func(a, b analysis.Axis) int { return cmp.Compare(influence[b.Name], influence[a.Name]) })
	return axes
}

func (s *source) overviewSpecs(summary *analysis.Summary, metrics []engine.Metric) []Spec {
	var specs []Spec
	names, axes := namesOf(metrics), s.byInfluence()
	axes = axes[:min(len(axes), mostAxes)]
	if s.effects != nil {
		specs = append(specs, Spec{Kind: Effects, Y: names})
	}
	for i, axis := range axes {
		specs = append(specs, Spec{Kind: Line, X: axis.Name, Y: names, Series: defaultSeries(slices.Concat(axes[:i], axes[i+1:]), 6)})
	}
	for i := 0; i < min(len(names), 3) && len(axes) == 0; i++ {
		specs = append(specs, Spec{Kind: Distribution, Table: "runs", Y: names[i : i+1]})
	}
	foremost := directedFirst(metrics)
	for i, x := range axes[:min(len(axes), mostHeatAxes)] {
		for _, y := range axes[i+1 : min(len(axes), mostHeatAxes)] {
			specs = append(specs, Spec{Kind: Heatmap, X: x.Name, Y: []string{y.Name}, Color: namesOf(foremost[:min(len(foremost), 3)])})
		}
	}
	for _, pair := range tradeoffs(summary, foremost) {
		if len(axes) > 0 {
			specs = append(specs, Spec{Kind: Tradeoff, X: pair[1].Name, Y: []string{pair[0].Name}, Series: defaultSeries(axes, 6)})
		}
	}
	if _, err := s.column("packets", "latency_ms"); err == nil {
		specs = append(specs, Spec{Kind: Distribution, Table: "packets", Series: defaultSeries(axes, 8)})
	}
	for _, declared := range s.Store().Study().Schema.Plots {
		specs = append(specs, Spec{Kind: Kind(declared.Name)})
	}
	if _, err := s.column("nodes", "x_m"); err == nil && len(s.mapColumns()) > 0 {
		specs = append(specs, Spec{Kind: Map, Color: s.mapColumns()})
	}
	return specs
}
