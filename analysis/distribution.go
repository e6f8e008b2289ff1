package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
	"github.com/airsweep/airsweep/sweep/store"
)

// Distributions are those of one column of a logged table, such as the packets' latency, over all seeds.
// Where packets have a type, only those of type "data" count.
type Distributions struct {
	Axes []Axis
	// Metric has the column's name and unit.
	Metric     engine.Metric
	Rows       []Distribution
	Confidence float64
	Notes      []string
}

// A Distribution is that of one point, or of one group of pooled points.
type Distribution struct {
	Point int
	// Levels has an index into the values of each axis.
	Levels []int
	// Curve is the cumulative distribution at up to about a hundred values, ascending. It is empty if there are none.
	Curve []CurvePoint
}

// A CurvePoint gives the share of the values that do not exceed X. Nulls, such as lost packets, do not count.
type CurvePoint struct {
	X     float64
	Share Estimate
}

// Distributions pools a column's values over seeds, with bands that resample whole runs.
// The query's Metrics and Method do not apply.
func (r *Results) Distributions(ctx context.Context, q Query, table, column string) (*Distributions, error) {
	p, declared, err := r.planPools(ctx, q, table, column)
	if err != nil {
		return nil, err
	}
	d := &Distributions{Axes: p.columns, Metric: engine.Metric{Name: declared.Name, Unit: declared.Unit, Help: declared.Help},
		Rows: make([]Distribution, len(p.first)), Confidence: p.confidence, Notes: r.notes()}
	err = p.eachPool(ctx, table, declared, func(row int, pool *stats.Pool, caveats Caveat) {
		d.Rows[row] = Distribution{p.first[row], levelsAt(p.columns, p.first[row]), curve(pool, caveats, p.confidence)}
	})
	if err != nil {
		return nil, err
	}
	return d, nil
}

func curve(pool *stats.Pool, caveats Caveat, confidence float64) []CurvePoint {
	if pool.Clusters() == 0 {
		return nil
	}
	var xs []float64
	for permille := 0; permille <= 1000; permille++ {
		if permille%10 == 0 || permille > 990 {
			xs = append(xs, pool.Quantile(float64(permille)/1000))
		}
	}
	xs = slices.Compact(xs)
	points := make([]CurvePoint, len(xs))
	for i, share := range pooledEstimates(pool, caveats, xs, confidence, pool.Share, pool.ShareBounds) {
		share.Caveats |= thinness(pool, xs[i])
		points[i] = CurvePoint{xs[i], share}
	}
	return points
}

// Percentiles pools a column's values over seeds, with intervals that resample whole runs. The summary's metrics
// are named as in "latency_p95_ms". The query's Metrics and Method do not apply.
func (r *Results) Percentiles(ctx context.Context, q Query, table, column string, percents ...float64) (*Summary, error) {
	p, declared, err := r.planPools(ctx, q, table, column)
	if err != nil {
		return nil, err
	}
	p.metrics, p.method = nil, Pooled
	var shares []float64
	for _, percent := range percents {
		if !(percent > 0 && percent < 100) {
			return nil, fault.Inputf("a percentile of %v is not between 0 and 100", percent)
		}
		name := stem(declared.Name, declared.Unit) + "_p" + strings.ReplaceAll(engine.Format(percent), ".", "_")
		if !slices.Contains(shares, percent/100) {
			p.metrics = append(p.metrics, engine.Metric{Name: name + units.Suffix(declared.Unit), Unit: declared.Unit})
			shares = append(shares, percent/100)
		}
	}
	summary := p.newSummary()
	err = p.eachPool(ctx, table, declared, func(row int, pool *stats.Pool, caveats Caveat) {
		estimates := pooledEstimates(pool, caveats, shares, p.confidence, pool.Quantile, pool.QuantileBounds)
		for i, e := range estimates {
			estimates[i].Caveats |= thinness(pool, e.Value)
		}
		summary.Rows[row] = Row{p.first[row], levelsAt(p.columns, p.first[row]), estimates}
	})
	if err != nil {
		return nil, err
	}
	return summary, nil
}

func thinness(pool *stats.Pool, x float64) Caveat {
	if pool.Clusters() > 1 && pool.Support(x) < stats.LeastSupport {
		return FewSeeds
	}
	return 0
}

// pooledEstimates applies a statistic of a pool to each of some arguments.
func pooledEstimates(pool *stats.Pool, caveats Caveat, arguments []float64, confidence float64,
	statistic func(float64) float64, bounds func([]float64, float64) [][2]float64) []Estimate {
	n := pool.Clusters()
	intervals := slices.Repeat([][2]float64{{math.NaN(), math.NaN()}}, len(arguments))
	if n > 1 {
		intervals = bounds(arguments, confidence)
	}
	if n == 1 {
		caveats |= OneSeed
	}
	estimates := make([]Estimate, len(arguments))
	for i, argument := range arguments {
		estimates[i] = Estimate{math.NaN(), intervals[i][0], intervals[i][1], n, caveats}
		if n > 0 {
			estimates[i].Value = statistic(argument)
		}
	}
	return estimates
}

func (r *Results) planPools(ctx context.Context, q Query, table, column string) (*plan, engine.Column, error) {
	study := r.store.Study()
	var tables, columns []string
	for _, declared := range study.Schema.Tables {
		if tables = append(tables, declared.Name); declared.Name != table {
			continue
		}
		for _, c := range declared.Columns {
			if c.Kind != engine.KindNumber && c.Kind != engine.KindInt {
				continue
			}
			if columns = append(columns, c.Name); c.Name != column && stem(c.Name, c.Unit) != column {
				continue
			}
			if r.store.Logged(table) == 0 {
				return nil, c, fault.Inputf("the %s table was not logged; put `log: %s` in the study and run it again", table, declared.Level)
			}
			q.Metrics, q.Method = []string{"all"}, Bootstrap // naming metrics spares the search for defaults
			p, err := r.plan(ctx, q)
			return p, c, err
		}
		return nil, engine.Column{}, fault.Inputf("the %s table has no number %q%s", table, column, suggest.Hint(column, columns))
	}
	return nil, engine.Column{}, fault.Inputf("the model %s has no %s table%s", study.Schema.Name, table, suggest.Hint(table, tables))
}

// eachPool visits every row of the plan once, in no set order, with a column's values clustered by seed.
func (p *plan) eachPool(ctx context.Context, table string, column engine.Column, visit func(row int, pool *stats.Pool, caveats Caveat)) error {
	seeds, caveats, err := p.seedsOfRows(ctx)
	if err != nil {
		return err
	}
	open, next := map[int]map[int64]*stats.Histogram{}, 0
	finishBefore := func(point int) {
		for ; next < len(p.points) && p.points[next] < point && ctx.Err() == nil; next++ {
			row := p.row(next)
			if p.points[next] != p.last[row] {
				continue
			}
			var clusters []*stats.Histogram
			for _, seed := range seeds[row] {
				clusters = append(clusters, cmp.Or(open[row][seed], &stats.Histogram{}))
			}
			pool := stats.NewPool(clusters)
			if pool.Clusters() < len(clusters) {
				caveats[row] |= Undefined
			}
			delete(open, row)
			visit(row, pool, caveats[row])
		}
	}
	chosen := func(point int, _ int64) bool {
		_, found := slices.BinarySearch(p.points, point)
		return found
	}
	err = p.store.Rows(ctx, table, p.withType(table, column.Name), chosen, func(rows *store.Rows) error {
		finishBefore(rows.Point)
		row := p.row(next)
		if open[row] == nil {
			open[row] = map[int64]*stats.Histogram{}
		}
		if open[row][rows.Seed] == nil {
			open[row][rows.Seed] = &stats.Histogram{}
		}
		addRows(open[row][rows.Seed], rows, column.Kind)
		return ctx.Err()
	})
	if err != nil {
		return fmt.Errorf("reading the %s table: %w", table, err)
	}
	finishBefore(math.MaxInt)
	return ctx.Err()
}

// seedsOfRows lists the seeds that count in each row, as they do for a metric, and what is amiss with its runs.
func (p *plan) seedsOfRows(ctx context.Context) ([][]int64, []Caveat, error) {
	seeds, caveats, probe := make([][]int64, len(p.first)), make([]Caveat, len(p.first)), *p
	probe.metrics = p.Metrics()[:min(1, len(p.Metrics()))]
	err := probe.eachRow(ctx, func(row int, s *sample) {
		seeds[row] = slices.Clone(s.seeds)
		for _, c := range s.caveats {
			caveats[row] = c & (Missing | Failed | UnevenPool)
		}
	})
	return seeds, caveats, err
}

// withType adds the column that tells data from a protocol's own packets, if the table has one.
func (r *Results) withType(table, column string) []string {
	for _, declared := range r.store.Study().Schema.Tables {
		for _, c := range declared.Columns {
			if declared.Name == table && table == "packets" && c.Name == "type" && c.Kind == engine.KindText {
				return []string{column, c.Name}
			}
		}
	}
	return []string{column}
}

func addRows(h *stats.Histogram, rows *store.Rows, kind engine.Kind) {
	cells := &rows.Columns[0]
	for i, valid := range cells.Valid[:rows.Len] {
		switch {
		case !valid || len(rows.Columns) > 1 && rows.Columns[1].Texts[i] != "data":
		case kind == engine.KindInt:
			h.Add(float64(cells.Ints[i]))
		default:
			h.Add(cells.Numbers[i])
		}
	}
}
