package plot

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/internal/fault"
)

// A scale places a parameter's values along an axis: numbers where they belong, and anything else in order.
type scale struct {
	chart.Axis
	at map[int]float64 // by level
}

func newScale(p split, points []int) scale {
	levels := p.levels(points)
	s := scale{chart.Axis{Label: p.Label()}, make(map[int]float64, len(levels))}
	if p.Name == "" {
		s.Names = []string{"all runs"}
		return s
	}
	numeric := !slices.ContainsFunc(levels, func(level int) bool {
		_, ok := p.Number(level)
		return !ok
	})
	for i, level := range levels {
		if numeric {
			s.at[level], _ = p.Number(level)
			s.Values = append(s.Values, s.at[level])
		} else {
			s.at[level], s.Names, s.Label = float64(i), append(s.Names, p.text(level)), p.Name
		}
	}
	slices.Sort(s.Values)
	if n := len(s.Values); n > 2 && s.Values[0] > 0 {
		// Values that were spaced on a log scale have their middle near the geometric mean of their ends.
		low, middle, high := s.Values[0], (s.Values[n/2]+s.Values[(n-1)/2])/2, s.Values[n-1]
		s.Log = high >= 20*low && middle < (math.Sqrt(low*high)+(low+high)/2)/2
	}
	if p.Sampled && len(s.Values) > 12 {
		s.Values = nil
	}
	return s
}

// defaultX is the first axis that is free for it.
func (s *source) defaultX(taken ...string) string {
	for _, axis := range s.varied {
		if !slices.Contains(taken, axis.Name) && !slices.Contains(taken, axis.Column) {
			return axis.Name
		}
	}
	return ""
}

func (s *source) lines(ctx context.Context, f *Figure, spec Spec) error {
	metrics, err := s.lookUp(spec.Y)
	if err != nil {
		return err
	}
	splits, err := s.splits(cmp.Or(spec.X, s.defaultX(spec.Series, spec.Facet)), spec.Series, spec.Facet)
	if err != nil {
		return err
	}
	x, series, facet, grouping := splits[0], splits[1], splits[2], by(splits...)
	// Each sampled point has other values of the other sampled parameters too, so a line through them would be noise.
	scattered := x.Sampled && len(x.Values) > 12 && slices.ContainsFunc(s.varied, func(a analysis.Axis) bool {
		return a.Sampled && !slices.Contains(grouping, a.Name)
	})
	if scattered {
		grouping = nil
	}
	v, err := s.summarize(ctx, f, metrics, grouping...)
	if err != nil {
		return err
	}
	points := v.points()
	pens, err := series.few(points)
	if err != nil {
		return err
	}
	panels, err := facet.few(points)
	if err != nil {
		return err
	}
	along := newScale(x, points)
	if spec.LogX && (along.Names != nil || slices.Min(slices.Collect(maps.Values(along.at))) <= 0) {
		return fault.Inputf("a log scale needs numbers above zero, and %s has other values", cmp.Or(x.Name, "this axis"))
	}
	for m, metric := range metrics {
		for _, level := range panels {
			panel := chart.Panel{Title: facet.title(level), X: along.Axis, Y: chart.Axis{Label: analysis.Label(metric)}, Group: m + 1}
			lines := make([][]chart.Point, len(pens))
			for row, point := range points {
				if i, _ := slices.BinarySearch(pens, series.level(point)); facet.level(point) == level {
					lines[i] = append(lines[i], interval(along.at[x.level(point)], v.estimate(row, m)))
				}
			}
			panel.Layers = lineLayers(lines, along.Names != nil, scattered)
			f.chart.Panels = append(f.chart.Panels, panel)
		}
	}
	if len(metrics) > 1 && len(panels) > 1 {
		f.chart.Columns = len(panels)
	}
	f.chart.Legend = series.legend(pens, along.Names == nil, true)
	f.Title, f.Caption = "Against "+x.Name, s.statistic()+" with "+s.intervals()+"."+s.pooled(by(splits...)...)
	switch {
	case x.Name == "":
		f.Title = "The one point"
	case scattered:
		f.Caption = "Dots are points, whose other parameters vary too; those that overlap are drawn once. " +
			"Lines join the means of equal groups of them."
	}
	return nil
}

func lineLayers(lines [][]chart.Point, named, scattered bool) []chart.Layer {
	var behind, layers []chart.Layer
	for i, pen := range chart.Pens(len(lines)) {
		points := lines[i]
		slices.SortFunc(points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		if named { // side by side, so that their bars do not overlap
			for j := range points {
				points[j].X += (float64(i) - float64(len(lines)-1)/2) * min(0.14, 0.7/float64(len(lines)))
			}
		}
		if scattered {
			cloud := &chart.Cloud{Pen: pen, Faint: true}
			for _, p := range points {
				cloud.Add(p.X, p.Y)
			}
			behind, points = append(behind, cloud), trend(points)
		}
		layers = append(layers, chart.Series{Points: points, Pen: pen, Line: !named, Marks: true})
	}
	return append(behind, layers...)
}

// trend averages sorted points in up to twelve equal groups.
func trend(points []chart.Point) []chart.Point {
	points = slices.DeleteFunc(points, func(p chart.Point) bool { return math.IsNaN(p.Y) })
	means := make([]chart.Point, min(12, int(math.Sqrt(float64(len(points))/2))))
	for i := range means {
		group := points[i*len(points)/len(means) : (i+1)*len(points)/len(means)]
		var x, y float64
		for _, p := range group {
			x, y = x+p.X, y+p.Y
		}
		means[i] = exact(x/float64(len(group)), y/float64(len(group)))
	}
	return means
}
