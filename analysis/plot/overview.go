package plot

import (
	"cmp"
	"context"
	"errors"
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
	mostMetrics  = 6
	mostAxes     = 8
	mostHeatAxes = 4 // which make six pairs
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
	for _, spec := range s.overviewSpecs(metrics) {
		switch figure, err := s.draw(ctx, spec); {
		case err == nil:
			o.Figures = append(o.Figures, figure)
		case !errors.Is(err, errEmpty):
			return nil, err
		}
	}
	return o, nil
}

// drawable are the first metrics that have a value somewhere.
func drawable(summary *analysis.Summary) []engine.Metric {
	var metrics []engine.Metric
	for m, metric := range summary.Metrics {
		if len(metrics) < mostMetrics && slices.ContainsFunc(summary.Rows, func(r analysis.Row) bool { return r.Estimates[m].N > 0 }) {
			metrics = append(metrics, metric)
		}
	}
	return metrics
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

func (s *source) overviewSpecs(metrics []engine.Metric) []Spec {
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
	for i, x := range axes[:min(len(axes), mostHeatAxes)] {
		for _, y := range axes[i+1 : min(len(axes), mostHeatAxes)] {
			specs = append(specs, Spec{Kind: Heatmap, X: x.Name, Y: []string{y.Name}, Color: names[:min(len(names), 3)]})
		}
	}
	directed := slices.DeleteFunc(slices.Clone(metrics), func(m engine.Metric) bool { return m.Better == "" })
	if len(directed) < 2 {
		directed = metrics[:min(len(metrics), 2)]
	}
	for i := 1; i < min(len(directed), 4) && len(axes) > 0; i++ {
		specs = append(specs, Spec{Kind: Tradeoff, X: directed[i].Name, Y: []string{directed[0].Name}, Series: defaultSeries(axes, 6)})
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
