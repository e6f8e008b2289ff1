package plot

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/airsweep/airsweep/analysis"
	"github.com/airsweep/airsweep/analysis/internal/chart"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store"
)

// mostMapSeeds bounds the runs that are read for one map.
const mostMapSeeds = 30

// mapColumns are those that a map shows unless it is told: delivery and energy, where the model logs them.
func (s *source) mapColumns() []string {
	return slices.DeleteFunc([]string{"pdr", "energy_mj"}, func(name string) bool {
		_, err := s.declaredColumn("nodes", name)
		return err != nil
	})
}

func (s *source) nodeMap(ctx context.Context, f *Figure, spec Spec) error {
	if _, err := s.column("nodes", "x_m"); err != nil {
		return err
	}
	names := spec.Color
	if len(names) == 0 {
		names = append(s.mapColumns(), "node")[:1]
	}
	points, titles, err := s.examples(ctx, f, spec.Facet, 2)
	if err != nil {
		return err
	}
	if f.Title = "The nodes"; len(points) > 1 {
		f.chart.Columns = min(len(points), 3)
	}
	f.Caption = "Each node is coloured by its own value, and is hollow if it has none."
	var special, varies bool
	for _, name := range names {
		column, err := s.column("nodes", name)
		if err != nil {
			return err
		}
		layouts, err := s.readLayouts(ctx, points, column)
		if err != nil {
			return err
		}
		ramps := make([]*chart.Ramp, len(points))
		for i, point := range points {
			ramps[i] = chart.NewRamp(columnLabel(column))
			for _, node := range layouts[point].nodes() {
				ramps[i].Cover(node.Value)
				special = special || node.Special
			}
		}
		if !chart.Unite(ramps) {
			f.Caption += " Each panel of " + column.Name + " has a scale of its own."
		}
		for i, point := range points {
			nodes, ramp := layouts[point].nodes(), ramps[i]
			if varies = varies || layouts[point].varies; len(nodes) > 0 {
				f.chart.Panels = append(f.chart.Panels, chart.Panel{
					Title: titles[i], X: chart.Axis{Label: "x (m)"}, Y: chart.Axis{Label: "y (m)"},
					Map: true, Ramp: ramp, Layers: []chart.Layer{chart.Nodes{Nodes: nodes, Ramp: ramp}},
				})
			}
		}
	}
	if len(f.chart.Panels) == 0 {
		return empty("the nodes have no positions")
	}
	if special {
		f.Caption += " Squares are sinks."
	}
	if varies {
		f.Caption += " Where places differ between seeds, this is the first seed alone."
	} else {
		f.Caption += " Values are means over up to " + strconv.Itoa(mostMapSeeds) + " seeds."
	}
	return nil
}

// examples picks points to show in full: the first for each value of a facet, or else all if they are few,
// or else some from the lowest to the highest of the first headline metric.
func (s *source) examples(ctx context.Context, f *Figure, facetName string, most int) (points []int, titles []string, err error) {
	facet, err := s.split(facetName)
	if err != nil {
		return nil, nil, err
	}
	points = s.points
	ends := []string{"", ""}
	if facetName != "" {
		levels, err := facet.few(points)
		if err != nil {
			return nil, nil, err
		}
		for i, level := range levels {
			levels[i] = points[slices.IndexFunc(points, func(point int) bool { return facet.level(point) == level })]
		}
		points = levels
	} else if len(points) > most {
		metric := s.headlines()[0]
		if v, err := s.summarize(ctx, &Figure{}, []engine.Metric{metric}); err == nil {
			points, ends = v.ranked(), []string{" (lowest " + metric.Name + ")", " (highest " + metric.Name + ")"}
		}
		points = spread(points, most)
	}
	for _, point := range points {
		titles = append(titles, s.describe(point))
	}
	if slices.ContainsFunc(titles, func(title string) bool { return len(title) > 60 }) {
		f.Key = slices.Clone(titles)
		for i, point := range points {
			titles[i] = strings.TrimSuffix("Point "+strconv.Itoa(i+1)+", "+facet.title(facet.level(point)), ", ")
		}
	}
	if last := len(titles) - 1; last > 0 {
		titles[0], titles[last] = titles[0]+ends[0], titles[last]+ends[1]
	}
	return points, titles, ctx.Err()
}

// ranked lists the points that have a value of the first metric, from the lowest.
func (v view) ranked() []int {
	var rows []int
	for row := range v.Rows {
		if !math.IsNaN(v.estimate(row, 0).Value) {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(v.estimate(a, 0).Value, v.estimate(b, 0).Value) })
	for i, row := range rows {
		rows[i] = v.Rows[row].Point
	}
	return rows
}

// A layout gathers the runs of one point.
type layout struct {
	first        []chart.Node
	sums, counts []float64
	seed         int64 // the first
	current      int64
	next         int
	// varies says that some seed has its nodes elsewhere, so that means would mix places.
	varies bool
}

func (l *layout) add(seed int64, node chart.Node) {
	if seed != l.current {
		l.current, l.next = seed, 0
	}
	i := l.next
	if l.next++; seed == l.seed {
		l.first, l.sums, l.counts = append(l.first, node), append(l.sums, 0), append(l.counts, 0)
	}
	switch {
	case i >= len(l.first) || l.first[i].X != node.X || l.first[i].Y != node.Y:
		l.varies = true
	case !math.IsNaN(node.Value):
		l.sums[i] += node.Value
		l.counts[i]++
	}
}

func (l *layout) nodes() []chart.Node {
	for i := 0; i < len(l.first) && !l.varies; i++ {
		l.first[i].Value = l.sums[i] / l.counts[i]
	}
	return l.first
}

func (s *source) readLayouts(ctx context.Context, points []int, column engine.Column) (map[int]*layout, error) {
	layouts := map[int]*layout{}
	for _, point := range points {
		layouts[point] = &layout{}
	}
	columns := []string{"x_m", "y_m", column.Name}
	if _, err := s.declaredColumn("nodes", "sink"); err == nil {
		columns = append(columns, "sink")
	}
	err := s.readRows(ctx, "nodes", columns, points, mostMapSeeds, func(rows *store.Rows, row []float64) {
		l, node := layouts[rows.Point], chart.Node{X: row[0], Y: row[1], Value: row[2], Special: len(row) > 3 && row[3] == 1}
		if len(l.first) == 0 {
			l.seed = rows.Seed
		}
		if !math.IsNaN(node.X + node.Y) {
			l.add(rows.Seed, node)
		}
	})
	return layouts, err
}

func columnLabel(c engine.Column) string {
	return analysis.Label(engine.Metric{Name: c.Name, Unit: c.Unit})
}
