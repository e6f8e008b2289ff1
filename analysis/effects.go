package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/text"
)

// Effects say what the variance of some metrics, over all runs, is due to.
type Effects struct {
	Metrics []engine.Metric
	// Shares are by metric. Each list has the parameters and their main interactions, largest first, then the rest
	// and the seeds, and adds up to 1. It is empty for a metric that does not vary.
	Shares     [][]Share
	Confidence float64
	Notes      []string
}

// A Share is the part of a metric's variance, from 0 to 1, that has one source.
// Its interval allows for the choice of seeds, and not for the choice of points.
type Share struct {
	Kind Source
	// Axes names the parameter, or the two that interact.
	Axes []string
	Estimate
}

// A Source is a kind of cause of variance.
type Source string

// The sources. Rest is whatever differs between points but is not listed: small, or of three or more parameters.
const (
	Parameter   Source = "parameter"
	Interaction Source = "interaction"
	Rest        Source = "rest"
	Seeds       Source = "seeds"
)

// Label names the source for people, as in "nodes × relays".
func (s Share) Label() string {
	switch s.Kind {
	case Rest:
		return "other interactions"
	case Seeds:
		return "seeds"
	}
	return strings.Join(s.Axes, " × ")
}

// mostSteps is the most values of a sampled whole number that are fitted one by one, and not by a curve.
const mostSteps = 8

// Effects splits each metric's variance among the axes, their pairs and the seeds. Every point weighs the same.
// The query's By, Method and Limit do not apply.
func (r *Results) Effects(ctx context.Context, q Query) (*Effects, error) {
	p, err := r.plan(ctx, Query{Metrics: q.Metrics, Where: q.Where, Confidence: q.Confidence})
	if err != nil {
		return nil, err
	}
	responses := make([]response, len(p.metrics))
	for m := range responses {
		responses[m] = newResponse(len(p.points), r.store.Study().Seeds)
	}
	err = p.eachPoint(ctx, p.points, p.metrics, func(i int, s *sample) {
		for m := range responses {
			responses[m].add(p.points[i], s, m, r.seedIndex)
		}
	})
	if err != nil {
		return nil, err
	}
	e := &Effects{Metrics: p.metrics, Shares: make([][]Share, len(p.metrics)), Confidence: p.confidence, Notes: r.notes()}
	if len(p.points) == 0 {
		e.note(noPoints)
		return e, nil
	}
	var design *stats.Design
	var names []string
	var described []int
	for m, metric := range p.metrics {
		y := &responses[m]
		if len(y.points) == 0 {
			e.note("%s has no values.", metric.Name)
			continue
		}
		if !slices.Equal(described, y.points) {
			design, names = r.design(y.points)
			described = y.points
		}
		if e.Shares[m], err = y.shares(ctx, design, names, p.confidence); err != nil {
			return nil, err
		}
		if len(e.Shares[m]) == 0 {
			e.note("%s is the same in every run.", metric.Name)
			continue
		}
		e.noteDesign(p, design, metric, len(y.points))
	}
	return e, nil
}

func (e *Effects) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(e.Notes, note) {
		e.Notes = append(e.Notes, note)
	}
}

func (e *Effects) noteDesign(p *plan, design *stats.Design, metric engine.Metric, points int) {
	const overlap = "Parameters are then correlated, and their shares approximate."
	sampled := slices.ContainsFunc(p.axes, func(a Axis) bool { return a.Sampled })
	filtered := p.store.Study().Filtered || !p.wholeSlices()
	if points < len(p.points) {
		e.note("%s has no value at %s.", metric.Name, text.Counted(len(p.points)-points, "point"))
	}
	switch {
	case filtered && (sampled || !design.Balanced):
		e.note("`where` has unbalanced the grid. " + overlap)
	case points < len(p.points) && !design.Balanced:
		e.note("Points with no value unbalance the grid. " + overlap)
	}
	if sampled {
		e.note("Sampled parameters are fitted by smooth curves. What those miss counts among the other interactions.")
	}
	if design.Sparse {
		e.note("There are too few sampled points to tell the parameters apart; sample about 50 for each.")
	} else if !design.AllPairs {
		e.note("There are too few points to estimate every pair of parameters.")
	}
}

// wholeSlices reports whether the plan's condition does no more than drop some values of swept axes.
func (p *plan) wholeSlices() bool {
	expected := p.store.Points()
	for _, axis := range p.axes {
		if axis.Sampled || axis.Derived {
			continue
		}
		kept := map[int]bool{}
		for i := 0; i < len(p.points) && len(kept) < len(axis.Values); i++ {
			kept[axis.factor.Level(p.points[i])] = true
		}
		expected = expected / len(axis.Values) * len(kept)
	}
	return expected == len(p.points)
}

// design describes some points by the axes that vary among them, and names those.
func (r *Results) design(points []int) (*stats.Design, []string) {
	var factors []stats.Factor
	var names []string
	for _, axis := range r.axes {
		if axis.Derived {
			continue
		}
		// Number the levels that occur, in their order.
		f, ranks := stats.Factor{Level: make([]int32, len(points))}, make([]int32, len(axis.Values))
		for _, point := range points {
			ranks[axis.factor.Level(point)] = 1
		}
		for level, occurs := range ranks {
			ranks[level] = int32(f.Levels)
			f.Levels += int(occurs)
		}
		for i, point := range points {
			f.Level[i] = ranks[axis.factor.Level(point)]
		}
		_, numeric := axis.Number(0)
		_, whole := axis.Values[0].(int)
		if f.Smooth = axis.Sampled && numeric && (!whole || f.Levels > mostSteps); f.Levels > 1 {
			factors, names = append(factors, f), append(names, axis.Name)
		}
	}
	return stats.NewDesign(len(points), factors), names
}
