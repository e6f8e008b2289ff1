package stats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// coverage is the share of seeded trials whose interval holds the truth.
func coverage(t *testing.T, name string, trials int, truth float64, trial func(*rand.Rand) (low, high float64)) float64 {
	random, covered := rand.New(rand.NewPCG(7, 11)), 0
	for range trials {
		if low, high := trial(random); low <= truth && truth <= high {
			covered++
		}
	}
	share := float64(covered) / float64(trials)
	t.Logf("%s: %.1f%% of %d", name, 100*share, trials)
	return share
}

func draws(random *rand.Rand, n int, draw func(*rand.Rand) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = draw(random)
	}
	return values
}

func TestIntervalsOfTenSeedsCover(t *testing.T) {
	t.Parallel()
	for _, law := range []struct {
		name                   string
		draw                   func(*rand.Rand) float64
		mean, median           float64
		leastT, leastBootstrap float64
	}{
		{"normal", (*rand.Rand).NormFloat64, 0, 0, 0.935, 0.935},
		{"exponential", (*rand.Rand).ExpFloat64, 1, math.Ln2, 0.88, 0.93},
		{"log-normal", func(r *rand.Rand) float64 { return math.Exp(r.NormFloat64()) }, math.Exp(0.5), 1, 0.80, 0.88},
	} {
		student := coverage(t, law.name+", t", 1000, law.mean, func(r *rand.Rand) (low, high float64) {
			m := Moments(draws(r, 10, law.draw))
			return m.Mean() - m.HalfWidth(0.95), m.Mean() + m.HalfWidth(0.95)
		})
		bootstrap := coverage(t, law.name+", bootstrap", 1000, law.mean, func(r *rand.Rand) (low, high float64) {
			low, high, _ = BootstrapMean(draws(r, 10, law.draw), 0.95)
			return low, high
		})
		median := coverage(t, law.name+", median", 1000, law.median, func(r *rand.Rand) (low, high float64) {
			_, low, high, _ = Median(draws(r, 10, law.draw), 0.95)
			return low, high
		})
		if student < law.leastT || bootstrap < law.leastBootstrap || max(student, bootstrap) > 0.97 || median < 0.95 {
			t.Errorf("%s: t covers %v, the bootstrap %v, the median %v", law.name, student, bootstrap, median)
		}
	}
}

// clustered makes runs of 50 log-normal values, whose logarithms have a variance of 1 within a run and
// of spread² between runs.
func clustered(random *rand.Rand, runs int, spread float64) *Pool {
	clusters := make([]*Histogram, runs)
	for c := range clusters {
		clusters[c] = &Histogram{}
		offset := spread * random.NormFloat64()
		for range 50 {
			clusters[c].Add(math.Exp(offset + random.NormFloat64()))
		}
	}
	return NewPool(clusters)
}

func TestPooledIntervalsCoverCorrelatedValues(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		runs                 int
		spread, share, least float64
	}{{10, 0.3, 0.5, 0.93}, {10, 0.3, 0.95, 0.92}, {10, 1, 0.5, 0.93}, {10, 1, 0.95, 0.78}} {
		name := fmt.Sprintf("quantile %v of %d runs with a spread of %v", c.share, c.runs, c.spread)
		truth, thin := math.Exp(math.Hypot(1, c.spread)*distuv.UnitNormal.Quantile(c.share)), 0
		got := coverage(t, name, 400, truth, func(r *rand.Rand) (low, high float64) {
			pool := clustered(r, c.runs, c.spread)
			if pool.Support(pool.Quantile(c.share)) < LeastSupport {
				thin++
			}
			bounds := pool.QuantileBounds([]float64{c.share}, 0.95)
			return bounds[0][0], bounds[0][1]
		})
		if t.Logf("%d have too little support", thin); got < c.least || got > 0.985 || (thin > 300) != (got < 0.9) {
			t.Errorf("%s: covers %v, and %d have too little support", name, got, thin)
		}
	}
	if got := coverage(t, "band at the median", 400, 0.5, func(r *rand.Rand) (low, high float64) {
		bounds := clustered(r, 10, 1).ShareBounds([]float64{1}, 0.95)
		return bounds[0][0], bounds[0][1]
	}); got < 0.93 || got > 0.985 {
		t.Errorf("the band covers %v", got)
	}
}
