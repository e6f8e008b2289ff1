package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/sweep/store"
)

// A sample has a value of each metric for each seed.
type sample struct {
	seeds   []int64     // ascending
	values  [][]float64 // by metric, then seed; NaN is undefined
	caveats []Caveat    // by metric
}

func newSample(metrics int) *sample {
	return &sample{values: make([][]float64, metrics), caveats: make([]Caveat, metrics)}
}

func (s *sample) reset() {
	s.seeds = s.seeds[:0]
	for m := range s.values {
		s.values[m], s.caveats[m] = s.values[m][:0], 0
	}
}

// clone copies the first few metrics.
func (s *sample) clone(metrics int) *sample {
	c := &sample{slices.Clone(s.seeds), make([][]float64, metrics), slices.Clone(s.caveats[:metrics])}
	for m := range c.values {
		c.values[m] = slices.Clone(s.values[m])
	}
	return c
}

// pair returns a metric's differences from a baseline for the seeds that both have, NaN where either is undefined,
// and the baseline's values for the same seeds.
func (s *sample) pair(baseline *sample, metric int) (differences, bases []float64) {
	differences, bases = make([]float64, 0, len(s.seeds)), make([]float64, 0, len(s.seeds))
	for i, j := 0, 0; i < len(s.seeds) && j < len(baseline.seeds); {
		switch {
		case s.seeds[i] < baseline.seeds[j]:
			i++
		case s.seeds[i] > baseline.seeds[j]:
			j++
		default:
			base := baseline.values[metric][j]
			difference := s.values[metric][i] - base
			if differences = append(differences, difference); !math.IsNaN(difference) {
				bases = append(bases, base)
			}
			i, j = i+1, j+1
		}
	}
	return differences, bases
}

var errEnough = errors.New("the remaining runs are not wanted")

// eachPoint visits some points in ascending order, by their index in points, whether they have runs or not.
// The sample is valid only during the call.
func (r *Results) eachPoint(ctx context.Context, points []int, metrics []engine.Metric, visit func(i int, s *sample)) error {
	targeted := make([]bool, len(metrics))
	for m, metric := range metrics {
		targeted[m] = r.targeted(metric)
	}
	s, next, anyTargeted := newSample(len(metrics)), 0, slices.Contains(targeted, true)
	finishBefore := func(point int) {
		for ; next < len(points) && points[next] < point && ctx.Err() == nil; next++ {
			tally := r.store.Tally(points[next])
			for m := range s.caveats {
				// The mark goes on the metrics that it is about, or on all if none of those is shown.
				if s.caveats[m] = shortfall(tally); tally.AtMax > 0 && (targeted[m] || !anyTargeted) {
					s.caveats[m] |= Imprecise
				}
			}
			visit(next, s)
			s.reset()
		}
	}
	if len(metrics) > 0 {
		err := r.store.Runs(ctx, metricNames(metrics), func(runs *store.Runs) error {
			if finishBefore(runs.Point); next == len(points) {
				return errEnough
			}
			if points[next] == runs.Point {
				s.seeds = append(s.seeds, runs.Seeds...)
				for m := range s.values {
					s.values[m] = append(s.values[m], runs.Metrics[m]...)
				}
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			return err
		}
	}
	finishBefore(math.MaxInt)
	return ctx.Err()
}

func shortfall(tally store.Tally) (c Caveat) {
	if tally.Missing > 0 {
		c |= Missing
	}
	if tally.Failed > 0 {
		c |= Failed
	}
	return c
}

// eachRow visits every row of the plan once, in no set order. The sample is valid only during the call.
func (p *plan) eachRow(ctx context.Context, visit func(row int, s *sample)) error {
	if p.rowOf == nil {
		return p.eachPoint(ctx, p.points, p.metrics, visit)
	}
	pools, averages := make([]*pool, len(p.first)), newSample(len(p.metrics))
	return p.eachPoint(ctx, p.points, p.metrics, func(i int, s *sample) {
		row := p.rowOf[i]
		if pools[row] == nil {
			pools[row] = &pool{caveats: make([]Caveat, len(p.metrics))}
		}
		if pools[row].add(s, p.seedIndex); p.points[i] == p.last[row] {
			pools[row].average(averages)
			pools[row] = nil
			visit(row, averages)
		}
	})
}

// seedIndex is a seed's place among those of the study.
func (r *Results) seedIndex(seed int64) int {
	if list := r.store.Study().Seeds.List; list != nil {
		at, _ := slices.BinarySearch(list, seed)
		return at
	}
	return int(seed - 1)
}

// A pool averages several points within each seed, since runs that share a seed are correlated.
type pool struct {
	points  int // those with any runs
	seeds   []pooledSeed
	totals  []total // by seed, then metric
	caveats []Caveat
}

type pooledSeed struct {
	seed   int64
	points int
}

type total struct{ sum, count float64 }

func (p *pool) add(s *sample, seedIndex func(int64) int) {
	metrics := len(p.caveats)
	for m := range metrics {
		p.caveats[m] |= s.caveats[m]
	}
	if len(s.seeds) == 0 {
		return
	}
	p.points++
	if more := seedIndex(s.seeds[len(s.seeds)-1]) + 1 - len(p.seeds); more > 0 {
		p.seeds, p.totals = append(p.seeds, make([]pooledSeed, more)...), append(p.totals, make([]total, more*metrics)...)
	}
	for i, seed := range s.seeds {
		at := seedIndex(seed)
		p.seeds[at] = pooledSeed{seed, p.seeds[at].points + 1}
		for m := range metrics {
			if x, t := s.values[m][i], &p.totals[at*metrics+m]; math.IsNaN(x) {
				p.caveats[m] |= Undefined
			} else {
				t.sum, t.count = t.sum+x, t.count+1
			}
		}
	}
}

// average uses only the seeds that every point has, if there are any: the others would tilt the mean toward
// the points that have more seeds.
func (p *pool) average(s *sample) {
	s.reset()
	var uneven Caveat
	anyComplete := slices.ContainsFunc(p.seeds, func(seed pooledSeed) bool { return seed.points == p.points })
	for at, seed := range p.seeds {
		if seed.points > 0 && seed.points < p.points {
			uneven = UnevenPool
		}
		if seed.points == 0 || seed.points < p.points && anyComplete {
			continue
		}
		s.seeds = append(s.seeds, seed.seed)
		for m, t := range p.totals[at*len(s.values):][:len(s.values)] {
			s.values[m] = append(s.values[m], t.sum/t.count)
		}
	}
	for m := range s.caveats {
		s.caveats[m] = p.caveats[m] | uneven
	}
}
