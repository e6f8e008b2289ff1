package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
)

// A Goal says what makes a point good. Its zero value asks for the trade-off among the query's metrics,
// each in its own direction.
type Goal struct {
	Maximize, Minimize []string
	// Require is a condition such as "pdr >= 0.99". It is met only if it holds throughout the intervals.
	Require string
}

// A Choice is the answer to a goal. The rows of its summary meet the requirement. For one objective they are
// a ranking; for several, the Pareto front of the estimates; for none, all of them in the study's order.
type Choice struct {
	Summary
	// Objectives are the directions of the summary's first metrics.
	Objectives []engine.Direction
	Require    string
	// Tied says, for each row of a ranking, that a paired test cannot tell it from the first.
	Tied []bool
	// Of the Candidates, Met meet the requirement, and Possible more might with further seeds.
	Candidates, Met, Possible int
	// Contenders are a few of the possible ones that would beat or join the best if they met it.
	Contenders []Row
	// Nearest, if none meets the requirement, are a few that come closest.
	Nearest []Row
}

// fewRows is the most contenders or nearest rows.
const fewRows = 5

// Best finds the points that serve a goal best. The summary has the goal's metrics first, and then the query's.
func (r *Results) Best(ctx context.Context, q Query, goal Goal) (*Choice, error) {
	limit := q.Limit
	q.Limit = 0
	p, err := r.plan(ctx, q)
	if err != nil {
		return nil, err
	}
	objectives, directions, err := p.objectives(goal)
	if err != nil {
		return nil, err
	}
	needs, err := p.require(goal.Require)
	if err != nil {
		return nil, err
	}
	p.metrics = needs.join(objectives, p.metrics)

	c := &Choice{Summary: *p.newSummary(), Objectives: directions, Require: goal.Require, Candidates: p.total}
	samples := map[int]*sample{} // by point: the objective's values, for the tests of a ranking
	err = p.eachRow(ctx, func(row int, s *sample) {
		if c.Rows[row] = p.summarize(row, s); len(directions) == 1 && needs.judge(c.Rows[row]) == expr.Yes {
			samples[c.Rows[row].Point] = s.clone(1)
		}
	})
	if err != nil {
		return nil, err
	}
	c.choose(needs)
	if len(directions) == 1 {
		c.markTies(samples)
	}
	if limit > 0 && len(c.Rows) > limit {
		c.Rows, c.Tied, c.Omitted = c.Rows[:limit], c.Tied[:min(limit, len(c.Tied))], len(c.Rows)-limit
	}
	return c, nil
}

func (p *plan) objectives(goal Goal) (metrics []engine.Metric, directions []engine.Direction, err error) {
	more, errMore := p.lookUp(goal.Maximize)
	less, errLess := p.lookUp(goal.Minimize)
	if err := cmp.Or(errMore, errLess); err != nil {
		return nil, nil, err
	}
	for _, metric := range less {
		if position(more, metric.Name) >= 0 {
			return nil, nil, fault.Inputf("%s cannot be both maximized and minimized", metric.Name)
		}
	}
	if len(more)+len(less) > 0 || goal.Require != "" {
		return slices.Concat(more, less), slices.Concat(
			slices.Repeat([]engine.Direction{engine.More}, len(more)),
			slices.Repeat([]engine.Direction{engine.Less}, len(less))), nil
	}
	for _, metric := range p.metrics {
		if metric.Better != "" {
			metrics, directions = append(metrics, metric), append(directions, metric.Better)
		}
	}
	if len(metrics) == 0 {
		return nil, nil, fault.Inputf("no metric here says whether more or less is better; name one to maximize or minimize")
	}
	return metrics, directions, nil
}

// choose narrows the rows from all of the candidates to the best of those that meet the requirement.
func (c *Choice) choose(needs *requirement) {
	verdicts := make([]expr.Verdict, len(c.Rows))
	for i, row := range c.Rows {
		switch verdicts[i] = needs.judge(row); verdicts[i] {
		case expr.Yes:
			c.Met++
		case expr.Maybe:
			c.Possible++
		}
	}
	if c.Met == 0 {
		if len(c.Objectives) == 1 {
			c.order(c.Rows) // with one seed, all whose values pass are equally near
		}
		c.Rows, c.Nearest = nil, needs.nearest(c.Rows)
		return
	}
	var possible []Row
	met, lacking := c.Rows[:0], 0 // in place: there may be a million
	for i, row := range c.Rows {
		switch undefined := slices.ContainsFunc(row.costs(c.Objectives), math.IsNaN); {
		case verdicts[i] == expr.Yes && undefined:
			lacking++
		case verdicts[i] == expr.Yes:
			met = append(met, row)
		case verdicts[i] == expr.Maybe && !undefined:
			possible = append(possible, row)
		}
	}
	if lacking > 0 {
		c.Notes = append(c.Notes, "Left out: "+text.Counted(lacking, "point")+" with no value for an objective.")
	}
	c.Rows = c.order(met)
	for _, row := range c.order(possible) {
		if len(c.Contenders) < fewRows && len(c.Objectives) > 0 && !c.beaten(row) {
			c.Contenders = append(c.Contenders, row)
		}
	}
}

// order ranks rows in place by one objective, or keeps their front for several.
func (c *Choice) order(rows []Row) []Row {
	switch len(c.Objectives) {
	case 0:
		return rows
	case 1:
		gain := -1.0
		if c.Objectives[0] == engine.More {
			gain = 1
		}
		slices.SortFunc(rows, func(a, b Row) int {
			return cmp.Or(cmp.Compare(gain*b.Estimates[0].Value, gain*a.Estimates[0].Value), a.Point-b.Point) // NaN goes last
		})
		return rows
	}
	var front []Row
	for _, i := range (&Summary{Rows: rows}).Front(c.Objectives...) {
		front = append(front, rows[i])
	}
	return front
}

// beaten reports whether one of the best is at least as good as a row in every objective.
func (c *Choice) beaten(row Row) bool {
	costs := row.costs(c.Objectives)
	for _, best := range c.Rows {
		if stats.Covers(best.costs(c.Objectives), costs) {
			return true
		}
		if len(c.Objectives) == 1 {
			break
		}
	}
	return false
}

// markTies tests each row against the first. Holm's adjustment allows for the first being the best of many.
func (c *Choice) markTies(samples map[int]*sample) {
	ps := make([]float64, len(c.Rows))
	for i, row := range c.Rows {
		if ps[i] = math.NaN(); i > 0 {
			differences, _ := samples[row.Point].pair(samples[c.Rows[0].Point], 0)
			ps[i] = stats.PValue(differences)
		}
	}
	stats.Holm(ps)
	for _, p := range ps {
		c.Tied = append(c.Tied, !(p < 1-c.Confidence))
	}
}
