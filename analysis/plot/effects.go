package plot

import (
	"cmp"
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
	rows := sources(s.effects)
	for m, shares := range s.effects.Shares {
		if len(shares) == 0 {
			continue
		}
		var bars chart.Bars
		for _, share := range shares {
			f.caution(share.Caveats)
			row := slices.Index(rows, share.Label())
			bars = append(bars, chart.Bar{Row: row, To: 100 * share.Value, Low: 100 * share.Low, High: 100 * share.High, Pen: penOf[share.Kind]})
		}
		f.chart.Panels = append(f.chart.Panels, chart.Panel{
			Title: analysis.Label(s.effects.Metrics[m]), X: chart.Axis{Label: "share of the variance (%)"}, Y: chart.Axis{Names: rows},
			Group: 1, Layers: []chart.Layer{bars},
		})
	}
	if len(f.chart.Panels) == 0 {
		return empty("%s does not vary", and(namesOf(metrics)))
	}
	f.note(s.effects.Notes...)
	f.chart.SharedNames, f.Title = true, "Shares of variance"
	f.Caption = "How much of each metric's variance is due to each parameter, to pairs acting together (×), and to the seeds, with " + s.intervals() + "."
	return nil
}

// sources lists the labels of every metric's shares: parameters, then pairs, then the rest, each largest first.
func sources(effects *analysis.Effects) []string {
	kinds := []analysis.Source{analysis.Parameter, analysis.Interaction, analysis.Rest, analysis.Seeds}
	var labels []string
	kind, total := map[string]int{}, map[string]float64{}
	for _, share := range slices.Concat(effects.Shares...) {
		label := share.Label()
		if !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
		kind[label], total[label] = slices.Index(kinds, share.Kind), total[label]+share.Value
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Or(kind[a]-kind[b], cmp.Compare(total[b], total[a])) })
	return labels
}
