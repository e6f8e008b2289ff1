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
	"github.com/airsweep/airsweep/internal/interval"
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

const (
	// mostFolds is the number of groups of seeds that the jackknife leaves out in turn.
	mostFolds = 10
	// smallestInteraction is the least share for which a pair is listed.
	smallestInteraction = 0.005
	// mostSteps is the most values of a sampled number that are fitted one by one, and not by a curve.
	mostSteps = 8
)

// Effects splits each metric's variance among the axes, their pairs and the seeds. Every point weighs the same.
// The query's By, Method and Limit do not apply.
func (r *Results) Effects(ctx context.Context, q Query) (*Effects, error) {
	p, err := r.plan(ctx, Query{Metrics: q.Metrics, Where: q.Where, Confidence: q.Confidence})
	if err != nil {
		return nil, err
	}
	seeds := r.store.Study().Seeds
	responses := make([]response, len(p.metrics))
	for m := range responses {
		responses[m].folds = min(mostFolds, max(2, cmp.Or(seeds.Min, seeds.Count)), seeds.Count)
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
	for m, metric := range p.metrics {
		y := &responses[m]
		if len(y.points) == 0 {
			e.note("%s has no values.", metric.Name)
			continue
		}
		design, names := r.design(y.points)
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
	filtered := p.store.Study().Filtered || len(p.points) < p.store.Points()
	if points < len(p.points) {
		e.note("%s has no value at %s.", metric.Name, count(len(p.points)-points, "point"))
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
	if !design.AllPairs {
		e.note("There are too few points to estimate every pair of parameters.")
	}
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
		if f.Smooth = axis.Sampled && numeric && f.Levels > min(mostSteps, len(points)/2); f.Levels > 1 {
			factors, names = append(factors, f), append(names, axis.Name)
		}
	}
	return stats.NewDesign(len(points), factors), names
}

// A response is one metric at the points where it has values, summed within folds of seeds.
type response struct {
	folds   int
	points  []int
	means   []float64
	cells   []cell // by point, then fold
	seeds   int    // the most at any point
	caveats Caveat
}

// A cell sums the deviations of some runs from their point's mean.
type cell struct{ count, sum, squares float64 }

func (y *response) add(point int, s *sample, metric int, seedIndex func(int64) int) {
	moments := stats.Moments(s.values[metric])
	if y.caveats |= s.caveats[metric] &^ Imprecise; moments.N() < len(s.seeds) {
		y.caveats |= Undefined
	}
	if moments.N() == 0 {
		return
	}
	y.points, y.means, y.seeds = append(y.points, point), append(y.means, moments.Mean()), max(y.seeds, moments.N())
	y.cells = append(y.cells, make([]cell, y.folds)...)
	for i, x := range s.values[metric] {
		if d := x - moments.Mean(); !math.IsNaN(d) {
			c := &y.cells[len(y.cells)-y.folds+seedIndex(s.seeds[i])%y.folds]
			c.count, c.sum, c.squares = c.count+1, c.sum+d, c.squares+float64(d*d)
		}
	}
}

// split returns the variance due to each term, the rest and the seeds, with one fold left out, or none for -1.
// It reports whether that changed anything.
func (y *response) split(design *stats.Design, omit int) (parts []float64, changed bool) {
	means, within := slices.Clone(y.means), 0.0
	for i := range means {
		cells := y.cells[i*y.folds:][:y.folds]
		var all cell
		for _, c := range cells {
			all.count, all.squares = all.count+c.count, all.squares+c.squares
		}
		if omit >= 0 && cells[omit].count > 0 && cells[omit].count < all.count {
			all, changed = cell{all.count - cells[omit].count, -cells[omit].sum, all.squares - cells[omit].squares}, true
		}
		shift := all.sum / all.count
		means[i] += shift
		within += max(0, all.squares/all.count-float64(shift*shift))
	}
	parts, rest := design.Split(means)
	return append(parts, rest, within/float64(len(means))), changed
}

// shares uses a jackknife over seeds twice: for the intervals, and to take out the noise in the points' means,
// which would otherwise be credited to the parameters.
func (y *response) shares(ctx context.Context, design *stats.Design, names []string, confidence float64) ([]Share, error) {
	whole, _ := y.split(design, -1)
	total := sum(whole)
	if !(total > 0) || math.IsInf(total, 0) {
		return nil, nil
	}
	var replicates [][]float64
	for fold := 0; fold < y.folds && y.seeds > 1; fold++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if parts, changed := y.split(design, fold); changed {
			replicates = append(replicates, parts)
		}
	}
	parts := withoutNoise(whole, replicates)
	share := func(kind Source, axes []string, members ...int) Share {
		e := jackknife(parts, replicates, members, confidence)
		if e.N, e.Caveats = y.seeds, y.caveats; y.seeds == 1 {
			e.Caveats |= OneSeed
		}
		return Share{kind, axes, e}
	}

	var shares []Share
	rest := []int{len(design.Terms)}
	for t, term := range design.Terms {
		switch {
		case len(term.Factors) == 1:
			shares = append(shares, share(Parameter, []string{names[term.Factors[0]]}, t))
		case parts[t] >= smallestInteraction*total:
			shares = append(shares, share(Interaction, []string{names[term.Factors[0]], names[term.Factors[1]]}, t))
		default:
			rest = append(rest, t)
		}
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return cmp.Compare(b.Value, a.Value) })
	if other := share(Rest, nil, rest...); other.Value > 1e-12 {
		shares = append(shares, other)
	}
	if y.seeds > 1 {
		shares = append(shares, share(Seeds, nil, len(parts)-1))
	}
	return shares, nil
}

// withoutNoise moves the jackknife's estimate of each part's bias to the last part, that of the seeds.
func withoutNoise(whole []float64, replicates [][]float64) []float64 {
	parts, last, n := slices.Clone(whole), len(whole)-1, float64(len(replicates))
	for t := range parts[:last] {
		bias := 0.0
		for _, replicate := range replicates {
			bias += (replicate[t] - whole[t]) * (n - 1) / n
		}
		bias = min(max(bias, 0), whole[t])
		parts[t], parts[last] = parts[t]-bias, parts[last]+bias
	}
	return parts
}

// jackknife estimates the share that some members have of the parts.
func jackknife(parts []float64, replicates [][]float64, members []int, confidence float64) Estimate {
	share := func(parts []float64) (part float64) {
		for _, t := range members {
			part += parts[t]
		}
		return part / sum(parts)
	}
	var moments interval.Moments
	for _, replicate := range replicates {
		moments.Add(share(replicate))
	}
	value, half := share(parts), moments.HalfWidth(confidence)*float64(moments.N()-1)
	return Estimate{Value: value, Low: max(0, value-half), High: min(1, value+half)}
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
