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
	"github.com/airsweep/airsweep/sweep/store"
)

// declared finds how to draw a plot that a model asks for, and the options that it takes.
func (s *source) declared(p engine.Plot) (drawer, string, error) {
	with := func(draw func(context.Context, *Figure, Spec, engine.Plot) error) drawer {
		return func(ctx context.Context, f *Figure, spec Spec) error {
			f.Title = p.Title
			return draw(ctx, f, spec, p)
		}
	}
	switch p.Kind {
	case engine.PlotShares:
		return with(s.shares), "x series", nil
	case engine.PlotDots:
		return with(s.dots), "x series log", nil
	case engine.PlotScatter:
		return with(s.scatter), "facet log", nil
	}
	return nil, "", empty("this version of airsweep has no plots of the kind %q", p.Kind)
}

// mostStrips is how many bars or strips of dots a figure has.
const mostStrips = 24

// strips sort points into the named rows of a figure.
type strips struct {
	chart.Axis
	points []int       // ascending
	rowOf  map[int]int // by point
	shown  []string
}

// newStrips has a row for each combination of the spec's X and Series. Without those it takes as many of the
// study's axes as there is room for.
func (s *source) newStrips(f *Figure, spec Spec) (strips, error) {
	points := s.points
	names := slices.DeleteFunc([]string{spec.X, spec.Series}, func(name string) bool { return name == "" })
	if rows := 1; len(names) == 0 {
		for _, axis := range s.byInfluence() {
			if rows*len(axis.Values) <= mostStrips || len(names) == 0 {
				names, rows = append(names, axis.Name), rows*len(axis.Values)
			}
		}
	}
	splits, err := s.splits(names...)
	if err != nil {
		return strips{}, err
	}
	order := func(a, b int) (c int) {
		for i := 0; i < len(splits) && c == 0; i++ {
			c = splits[i].level(a) - splits[i].level(b)
		}
		return c
	}
	all := slices.CompactFunc(slices.SortedFunc(slices.Values(points), order), func(a, b int) bool { return order(a, b) == 0 })
	leaders := spread(all, mostStrips)
	if len(leaders) < len(all) {
		f.note(fmt.Sprintf("This shows %d of %d rows, evenly spaced.", len(leaders), len(all)))
	}
	st := strips{Axis: chart.Axis{Label: strings.Join(by(splits...), ", ")}, rowOf: map[int]int{}, shown: by(splits...)}
	for _, leader := range leaders {
		var texts []string
		for _, p := range splits {
			texts = append(texts, p.text(p.level(leader)))
		}
		st.Names = append(st.Names, cmp.Or(strings.Join(texts, ", "), "all runs"))
	}
	for _, point := range points {
		if row, found := slices.BinarySearchFunc(leaders, point, order); found {
			st.points, st.rowOf[point] = append(st.points, point), row
		}
	}
	return st, nil
}

func (s *source) shares(ctx context.Context, f *Figure, spec Spec, p engine.Plot) error {
	metrics, err := s.lookUp(p.Metrics)
	if err != nil {
		return err
	}
	rows, err := s.newStrips(f, spec)
	if err != nil {
		return err
	}
	// Parts add up only as means, whatever the query's method.
	sums, counts, totals := matrix(len(rows.Names), len(metrics)), matrix(len(rows.Names), len(metrics)), make([]float64, len(metrics))
	err = s.Store().Runs(ctx, namesOf(metrics), func(runs *store.Runs) error {
		row, chosen := rows.rowOf[runs.Point]
		for m := 0; m < len(metrics) && chosen; m++ {
			if mean := meanOf(runs.Metrics[m]); !math.IsNaN(mean) {
				sums[row][m], counts[row][m], totals[m] = sums[row][m]+mean, counts[row][m]+1, totals[m]+mean
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	parts := largest(totals)
	if len(parts) == 0 {
		return empty("%s is zero throughout", and(namesOf(metrics)))
	}
	scale, unit := 100.0, "share (%)"
	if metrics[0].Unit != "" || metrics[0].Bounds.Max == nil {
		scale, unit = 1, analysis.Label(engine.Metric{Name: "mean for a run", Unit: metrics[0].Unit})
	}
	var bars chart.Bars
	ends := make([]float64, len(rows.Names))
	for i, pen := range chart.Pens(len(parts)) {
		key := chart.Key{Text: "others", Pen: pen}
		if len(parts[i]) == 1 {
			key.Text = metrics[parts[i][0]].Name
		}
		for row := range ends {
			size := 0.0
			for _, m := range parts[i] {
				size += scale * sums[row][m] / max(counts[row][m], 1)
			}
			if size > 0 {
				bars = append(bars, chart.Bar{Row: row, From: ends[row], To: ends[row] + size, Low: nan, High: nan, Pen: pen, Text: chart.Rounded(size, 2)})
				ends[row] += size
			}
		}
		f.chart.Legend.Keys = append(f.chart.Legend.Keys, key)
	}
	f.chart.Panels = []chart.Panel{{X: chart.Axis{Label: unit}, Y: rows.Axis, Layers: []chart.Layer{bars}}}
	f.Caption = "Means, stacked from the left in the order of the legend." + s.pooled(rows.shown...)
	return nil
}

func meanOf(values []float64) float64 {
	var sum, n float64
	for _, x := range values {
		if !math.IsNaN(x) {
			sum, n = sum+x, n+1
		}
	}
	return sum / n
}

// largest gives a part to each total above zero, in the declared order. The smallest share one if the colours run out.
func largest(totals []float64) [][]int {
	const colours = 8
	var order []int
	for m, total := range totals {
		if total > 0 {
			order = append(order, m)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	var rest [][]int
	if len(order) > colours {
		order, rest = order[:colours-1], [][]int{order[colours-1:]}
	}
	slices.Sort(order)
	return append(slices.Collect(slices.Chunk(order, 1)), rest...)
}

// The most that a figure of single rows reads: points of a strip, seeds of a point, and dots of a strip or a panel.
const (
	mostDotPoints = 20
	mostDotSeeds  = 30
	mostDots      = 200_000
)

func (s *source) dots(ctx context.Context, f *Figure, spec Spec, p engine.Plot) error {
	column, err := s.column(p.Table, p.Y)
	if err != nil {
		return err
	}
	rows, err := s.newStrips(f, spec)
	if err != nil {
		return err
	}
	members, clouds := make([][]int, len(rows.Names)), make([]chart.Cloud, len(rows.Names))
	for _, point := range rows.points {
		members[rows.rowOf[point]] = append(members[rows.rowOf[point]], point)
	}
	for row := range members {
		members[row] = spread(members[row], mostDotPoints)
	}
	err = s.readRows(ctx, p.Table, []string{column.Name}, slices.Concat(members...), mostDotSeeds, func(r *store.Rows, cells []float64) {
		if row := rows.rowOf[r.Point]; !math.IsNaN(cells[0]) && len(clouds[row].X) < mostDots {
			// Multiples of the golden ratio spread dots evenly across the strip, and the same way each time.
			_, jitter := math.Modf(0.5 + float64(len(clouds[row].X))*math.Phi)
			clouds[row].Add(cells[0], float64(row)+0.6*(jitter-0.5))
		}
	})
	if err != nil {
		return err
	}
	panel, medians := chart.Panel{X: chart.Axis{Label: columnLabel(column)}, Y: rows.Axis}, chart.Series{Pen: chart.Black, Marks: true}
	for row := range clouds {
		if xs := slices.Sorted(slices.Values(clouds[row].X)); len(xs) > 0 {
			clouds[row].Pen, panel.Layers = chart.Pale, append(panel.Layers, &clouds[row])
			medians.Points = append(medians.Points, exact((xs[len(xs)/2]+xs[(len(xs)-1)/2])/2, float64(row)))
		}
	}
	if len(medians.Points) == 0 {
		return empty("no row of %s has a value of %s", p.Table, column.Name)
	}
	panel.Layers = append(panel.Layers, medians)
	f.chart.Panels = []chart.Panel{panel}
	f.Caption = fmt.Sprintf("A dot for each row of the %s table, from up to %d seeds of up to %d points a strip. Black marks their median.%s",
		p.Table, mostDotSeeds, mostDotPoints, s.pooled(rows.shown...))
	return nil
}

func (s *source) scatter(ctx context.Context, f *Figure, spec Spec, p engine.Plot) error {
	x, err := s.column(p.Table, p.X)
	if err != nil {
		return err
	}
	y, err := s.column(p.Table, p.Y)
	if err != nil {
		return err
	}
	points, titles, err := s.examples(ctx, f, spec.Facet, 6)
	if err != nil {
		return err
	}
	clouds, seeds, drawn := make([]chart.Cloud, len(points)), map[int]int64{}, false
	err = s.readRows(ctx, p.Table, []string{x.Name, y.Name}, points, 1, func(r *store.Rows, cells []float64) {
		if _, started := seeds[r.Point]; !started {
			seeds[r.Point] = r.Seed
		}
		if cloud := &clouds[slices.Index(points, r.Point)]; r.Seed == seeds[r.Point] && !math.IsNaN(cells[0]+cells[1]) && len(cloud.X) < mostDots {
			cloud.Add(cells[0], cells[1])
			drawn = true
		}
	})
	if err != nil || !drawn {
		return cmp.Or(err, empty("no row of %s has a value of %s", p.Table, y.Name))
	}
	for i := range clouds {
		if clouds[i].Pen = chart.Pens(1)[0]; len(clouds[i].X) == mostDots {
			f.note(fmt.Sprintf("Only the first %d rows of a run are drawn.", mostDots))
		}
		f.chart.Panels = append(f.chart.Panels, chart.Panel{
			Title: titles[i], X: chart.Axis{Label: columnLabel(x)}, Y: chart.Axis{Label: columnLabel(y)}, Group: 1, Layers: []chart.Layer{&clouds[i]},
		})
	}
	f.Caption = "A dot for each row of the " + p.Table + " table, in the first run of a point."
	return nil
}
