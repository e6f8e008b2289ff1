package plot

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/internal/fault"
)

// bins give a parameter's values a row or a column each, or share them out if they are many numbers.
type bins struct {
	chart.Axis
	of     map[int]int // by level
	shared bool
}

func newBins(p split, points []int) bins {
	levels := p.levels(points)
	b, n := bins{Axis: chart.Axis{Label: p.Name, Upwards: true}, of: make(map[int]int, len(levels))}, len(levels)
	number := func(level int) float64 {
		x, _ := p.Number(level)
		return x
	}
	if newScale(p, points).Names == nil {
		b.Label = p.Label()
		slices.SortFunc(levels, func(a, b int) int { return cmp.Compare(number(a), number(b)) })
		if n = min(n, 40); p.Sampled && n > 12 {
			n = max(2, min(12, int(math.Sqrt(float64(len(levels))/5))))
		}
	}
	b.shared = n < len(levels)
	for i := range n {
		group := levels[i*len(levels)/n : (i+1)*len(levels)/n]
		for _, level := range group {
			b.of[level] = i
		}
		name := p.text(group[0])
		if _, ok := p.Number(group[0]); ok && b.Label == p.Label() {
			name = chart.Rounded(number(group[0]), 6)
		}
		if len(group) > 1 {
			name = chart.Rounded(number(group[0]), 3) + "–" + chart.Rounded(number(group[len(group)-1]), 3)
		}
		b.Names = append(b.Names, name)
	}
	return b
}

// heatmap averages the estimates of points. It shows no interval, so it needs no pass over the runs of its own.
func (s *source) heatmap(ctx context.Context, f *Figure, spec Spec) error {
	metrics, err := s.lookUp(spec.Color)
	if err != nil {
		return err
	}
	if len(spec.Y) > 1 {
		return fault.Inputf("a heat map's y is one parameter; give metrics as its color")
	}
	yName := cmp.Or(append(spec.Y, "")...)
	xName := cmp.Or(spec.X, s.defaultX(yName, spec.Facet))
	if yName = cmp.Or(yName, s.defaultX(xName, spec.Facet)); xName == "" || yName == "" {
		return empty("a heat map needs two parameters that vary")
	}
	splits, err := s.splits(xName, yName, spec.Facet)
	if err != nil {
		return err
	}
	v, err := s.summarize(ctx, f, metrics)
	if err != nil {
		return err
	}
	x, y, facet, points := splits[0], splits[1], splits[2], v.points()
	panels, err := facet.few(points)
	if err != nil {
		return err
	}
	columns, rows := newBins(x, points), newBins(y, points)
	if cells := len(columns.Names) * len(rows.Names); cells > 10_000 {
		return empty("a heat map of %d cells is beyond the limit of 10,000", cells)
	}
	for m, metric := range metrics {
		ramp := chart.NewRamp(analysis.Label(metric))
		for _, level := range panels {
			sums, counts := matrix(len(rows.Names), len(columns.Names)), matrix(len(rows.Names), len(columns.Names))
			for row, point := range points {
				if value := v.estimate(row, m).Value; facet.level(point) == level && !math.IsNaN(value) {
					r, c := rows.of[y.level(point)], columns.of[x.level(point)]
					sums[r][c] += value
					counts[r][c]++
				}
			}
			for r := range sums {
				for c := range sums[r] {
					sums[r][c] /= counts[r][c] // NaN for an empty cell
					ramp.Cover(sums[r][c])
				}
			}
			f.chart.Panels = append(f.chart.Panels, chart.Panel{
				Title: facet.title(level), X: columns.Axis, Y: rows.Axis, Ramp: ramp, Layers: []chart.Layer{chart.Heat{Values: sums, Ramp: ramp}},
			})
		}
	}
	if len(metrics) > 1 && len(panels) > 1 {
		f.chart.Columns = len(panels)
	}
	f.Title, f.Caption = x.Name+" and "+y.Name, "Each cell is the average of its points, and is blank if it has none."+s.pooled(by(splits...)...)
	if columns.shared || rows.shared {
		f.Caption += " Neighbouring values share a cell."
	}
	return nil
}

func matrix(rows, columns int) [][]float64 {
	m := make([][]float64, rows)
	for r := range m {
		m[r] = make([]float64, columns)
	}
	return m
}
