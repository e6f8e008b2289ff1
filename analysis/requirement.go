package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/interval"
)

// A requirement judges rows by their intervals. Every row meets a nil one.
type requirement struct {
	*condition
	columns   []int // where a row has each of the condition's metrics
	low, high []expr.Value
}

func (p *plan) require(source string) (*requirement, error) {
	if source == "" {
		return nil, nil
	}
	c, err := p.compile("require", source)
	if err != nil {
		return nil, err
	}
	for _, axis := range c.axes {
		if p.mixes(axis) {
			return nil, fault.Inputf("require: %s differs among the points that a row pools; put it in --where, or add it to --by", axis.Name)
		}
	}
	return &requirement{condition: c, low: make([]expr.Value, c.variables), high: make([]expr.Value, c.variables)}, nil
}

// join lists the metrics that rows must have, with its own in the middle, and notes where those are.
func (n *requirement) join(before, after []engine.Metric) []engine.Metric {
	if n == nil {
		return include(before, after...)
	}
	metrics := include(include(before, n.metrics...), after...)
	for _, metric := range n.metrics {
		n.columns = append(n.columns, position(metrics, metric.Name))
	}
	return metrics
}

func (n *requirement) judge(row Row) expr.Verdict {
	if n == nil {
		return expr.Yes
	}
	return n.within(row, func(_ int, e Estimate) (float64, float64) {
		if e.Caveats&(OneSeed|FewSeeds) != 0 { // there is no interval of this confidence
			return math.Inf(-1), math.Inf(1)
		}
		return e.Low, e.High
	})
}

// within judges a row with each of the condition's metrics anywhere between two bounds.
func (n *requirement) within(row Row, bounds func(m int, e Estimate) (low, high float64)) expr.Verdict {
	n.place(n.low, row.Point)
	n.place(n.high, row.Point)
	for m, slot := range n.metricSlots {
		n.low[slot].Number, n.high[slot].Number = bounds(m, row.Estimates[n.columns[m]])
	}
	return n.Judge(n.low, n.high)
}

// nearest picks the rows that miss by least, and of those that miss alike the earliest.
func (n *requirement) nearest(rows []Row) []Row {
	if n == nil {
		return nil
	}
	type miss struct {
		row      Row
		distance float64
	}
	var nearest []miss
	scales, farthest := n.scales(rows), 1e9
	for _, row := range rows {
		if distance := n.distance(row, scales, farthest); distance < farthest {
			nearest = append(nearest, miss{row, distance})
			slices.SortStableFunc(nearest, func(a, b miss) int { return cmp.Compare(a.distance, b.distance) })
			if len(nearest) >= fewRows {
				nearest, farthest = nearest[:fewRows], nearest[fewRows-1].distance
			}
		}
	}
	var chosen []Row
	for _, m := range nearest {
		chosen = append(chosen, m.row)
	}
	return chosen
}

// scales are the metrics' standard deviations over the rows, which make misses in different units comparable.
func (n *requirement) scales(rows []Row) []float64 {
	scales := make([]float64, len(n.columns))
	for m, column := range n.columns {
		var moments interval.Moments
		for _, row := range rows {
			moments.Add(row.Estimates[column].Value)
		}
		if scales[m] = math.Sqrt(moments.Variance()); !(scales[m] > 0) {
			scales[m] = 1
		}
	}
	return scales
}

// distance is how many scales a row's estimates must move to meet the requirement, or farthest if it is more.
// If they meet it already, it is minus the share of their intervals that does.
func (n *requirement) distance(row Row, scales []float64, farthest float64) float64 {
	reaches := func(reach float64) bool {
		return n.within(row, func(m int, e Estimate) (float64, float64) {
			return e.Value - float64(reach*scales[m]), e.Value + float64(reach*scales[m])
		}) != expr.No
	}
	fails := func(share float64) bool {
		return n.within(row, func(_ int, e Estimate) (float64, float64) {
			return e.Value + float64(share*(e.Low-e.Value)), e.Value + float64(share*(e.High-e.Value))
		}) != expr.Yes
	}
	// Most rows are no nearer than the farthest so far, which one test shows without a search.
	switch met := reaches(0); {
	case met && (farthest >= 0 || !fails(-farthest)):
		return -threshold(1, fails)
	case !met && farthest > 0 && reaches(farthest*(1-1e-9)):
		return threshold(farthest, reaches)
	}
	return farthest
}

// threshold finds where, from 0 to most, a test turns true.
func threshold(most float64, test func(float64) bool) float64 {
	low, high := 0.0, most
	for range 64 {
		if middle := (low + high) / 2; test(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
