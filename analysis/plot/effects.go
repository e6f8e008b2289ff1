package plot

import (
	"context"
	"slices"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
)

func (s *source) readEffects(ctx context.Context, metrics []string) (err error) {
	if s.effects == nil {
		q := s.query
		q.Metrics = metrics
		s.effects, err = s.Effects(ctx, q)
	}
	return err
}

func (s *source) effectBars(ctx context.Context, f *Figure, spec Spec) error {
	metrics, err := s.lookUp(spec.Y)
	if err != nil {
		return err
	}
	if err := s.readEffects(ctx, namesOf(metrics)); err != nil {
		return err
	}
	penOf := map[analysis.Source]chart.Pen{
		analysis.Parameter: chart.Pale, analysis.Interaction: chart.Pens(4)[3], analysis.Rest: chart.Grey, analysis.Seeds: chart.Grey,
	}
	for m, shares := range s.effects.Shares {
		if len(shares) == 0 || !slices.Contains(namesOf(metrics), s.effects.Metrics[m].Name) {
			continue
		}
		panel := chart.Panel{Title: analysis.Label(s.effects.Metrics[m]), X: chart.Axis{Label: "share of the variance (%)"}, Group: 1}
		var bars chart.Bars
		for i, share := range shares {
			panel.Y.Names = append(panel.Y.Names, share.Label())
			bars = append(bars, chart.Bar{Row: i, To: 100 * share.Value, Low: 100 * share.Low, High: 100 * share.High, Pen: penOf[share.Kind]})
		}
		panel.Layers = []chart.Layer{bars}
		f.chart.Panels = append(f.chart.Panels, panel)
	}
	if len(f.chart.Panels) == 0 {
		return empty("%s does not vary", and(namesOf(metrics)))
	}
	f.note(s.effects.Notes...)
	f.chart.Columns, f.Title = 2, "Shares of variance"
	f.Caption = "How much of each metric's variance is due to each parameter, to pairs acting together (×), and to the seeds, with " + s.intervals() + "."
	return nil
}
