package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
)

// A Summary has an estimate of some metrics for each point, or for each group of pooled points.
type Summary struct {
	Axes    []Axis
	Metrics []engine.Metric
	Rows    []Row
	// Omitted counts the rows beyond the query's limit.
	Omitted    int
	Confidence float64
	Method     Method
	// Notes are sentences about the whole.
	Notes []string
}

// A Row is one line of a summary.
type Row struct {
	// Point is the row's index in the store, or that of the first point pooled in it.
	Point int
	// Levels has an index into the values of each of the summary's axes.
	Levels []int
	// Estimates has one for each of its metrics.
	Estimates []Estimate
}

// Summarize estimates metrics over seeds. Rows are in the study's order, and include points that have no runs yet.
func (r *Results) Summarize(ctx context.Context, q Query) (*Summary, error) {
	p, err := r.plan(ctx, q)
	if err != nil {
		return nil, err
	}
	summary := p.newSummary()
	if err := p.eachRow(ctx, func(row int, s *sample) { summary.Rows[row] = p.summarize(row, s) }); err != nil {
		return nil, err
	}
	return summary, nil
}

func (p *plan) newSummary() *Summary {
	s := &Summary{Axes: p.columns, Metrics: p.metrics, Rows: make([]Row, len(p.first)), Omitted: p.total - len(p.first),
		Confidence: p.confidence, Method: p.method, Notes: p.notes()}
	if p.total == 0 {
		s.Notes = append(s.Notes, noPoints)
	} else if len(p.points) > len(p.first) {
		s.Notes = append(s.Notes, "Rows pool several points, within each seed.")
		if p.unlike(p.axes) {
			s.Notes = append(s.Notes, "They pool different settings of the other parameters, which may be why they differ.")
		}
	}
	return s
}

const noPoints = "No point meets the condition."

func (p *plan) summarize(row int, s *sample) Row {
	estimates := make([]Estimate, len(p.metrics))
	for m, metric := range p.metrics {
		estimates[m] = p.method.estimate(s.values[m], metric.Bounds, p.confidence)
		estimates[m].Caveats |= s.caveats[m]
	}
	return Row{p.first[row], levelsAt(p.columns, p.first[row]), estimates}
}

// Front lists the rows that no other beats on every metric at once, best first by the first that counts.
// It takes a direction for each metric, or "" for one that does not count. Rows that lack a value are left out.
func (s *Summary) Front(directions ...engine.Direction) []int {
	var rows []int
	var costs [][]float64
	for i, row := range s.Rows {
		if cost := row.costs(directions); len(cost) > 0 && !slices.ContainsFunc(cost, math.IsNaN) {
			rows, costs = append(rows, i), append(costs, cost)
		}
	}
	front := stats.Front(costs)
	for i, at := range front {
		front[i] = rows[at]
	}
	return front
}

// costs are the values that have a direction, turned so that less is better.
func (r Row) costs(directions []engine.Direction) []float64 {
	costs := make([]float64, 0, len(directions))
	for m, direction := range directions {
		switch direction {
		case engine.More:
			costs = append(costs, -r.Estimates[m].Value)
		case engine.Less:
			costs = append(costs, r.Estimates[m].Value)
		}
	}
	return costs
}
