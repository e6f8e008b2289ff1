package interval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestStudentT(t *testing.T) {
	p := 0.975
	for freedom, want := range map[int]float64{
		1:             math.Tan(math.Pi * (p - 0.5)),
		2:             (2*p - 1) / math.Sqrt(2*p*(1-p)),
		seriesFreedom: distuv.StudentsT{Sigma: 1, Nu: seriesFreedom}.Quantile(p),
		1 << 30:       math.Sqrt2 * math.Erfinv(0.95),
	} {
		if got := StudentT(0.95, freedom); math.Abs(got-want) > 1e-8 {
			t.Errorf("with %d degrees of freedom: %v, not %v", freedom, got, want)
		}
	}
}

func TestMoments(t *testing.T) {
	var m, same Moments
	if m.Add(math.NaN()); m.N() != 0 || !math.IsNaN(m.Mean()) || !math.IsNaN(m.HalfWidth(0.95)) {
		t.Errorf("an empty sample is %+v", m)
	}
	values := []float64{1e9 + 4, 1e9 + 7, 1e9 + 13, 1e9 + 16}
	for _, x := range values {
		m.Add(x)
		same.Add(0.1)
	}
	if mean, variance := stat.MeanVariance(values, nil); m.Mean() != mean || m.Variance() != variance {
		t.Errorf("got %v and %v, want %v and %v", m.Mean(), m.Variance(), mean, variance)
	}
	if same.Mean() != 0.1 || same.HalfWidth(0.95) != 0 {
		t.Errorf("equal values give %v ± %v", same.Mean(), same.HalfWidth(0.95))
	}
}

func TestStopper(t *testing.T) {
	stopsAt := func(target Target, value func(seed int) float64) int {
		s := NewStopper(5, []Target{{HalfWidth: 1}, target})
		for s.Seen() < 1000 && !s.Add([]float64{3, value(s.Seen())}) {
			continue
		}
		return s.Seen()
	}
	around := func(mean float64) func(int) float64 {
		return func(seed int) float64 { return mean + float64(seed%2*2-1) }
	}
	if n := stopsAt(Target{HalfWidth: 1}, func(int) float64 { return 1 }); n != 5 {
		t.Errorf("a constant stops at %d", n)
	}
	if n := stopsAt(Target{HalfWidth: 1}, func(int) float64 { return math.NaN() }); n != 1000 {
		t.Errorf("an undefined metric stops at %d", n)
	}
	if n := stopsAt(Target{HalfWidth: 1}, func(seed int) float64 { return []float64{math.NaN(), 1}[seed%2] }); n != 10 {
		t.Errorf("a metric that half of the runs have stops at %d", n)
	}
	// The rule is part of the store's format: this figure must never change.
	absolute, relative := stopsAt(Target{HalfWidth: 0.25}, around(0)), stopsAt(Target{HalfWidth: 0.0025, Relative: true}, around(-100))
	if absolute != 86 || relative != 86 {
		t.Errorf("stops at %d and %d", absolute, relative)
	}
}

// The distributions have the mean and standard deviation given.
var distributions = []struct {
	name            string
	mean, deviation float64
	draw            func(*rand.Rand) float64
	promised        bool
}{
	{"normal", 10, 1, func(r *rand.Rand) float64 { return 10 + r.NormFloat64() }, true},
	{"gamma, skew 1", 4, 2, func(r *rand.Rand) float64 {
		return r.ExpFloat64() + r.ExpFloat64() + r.ExpFloat64() + r.ExpFloat64()
	}, true},
	{"lognormal, skew 1.75", math.Exp(0.125), math.Sqrt(math.Exp(0.5) - math.Exp(0.25)), func(r *rand.Rand) float64 {
		return math.Exp(r.NormFloat64() / 2)
	}, false},
	{"exponential, skew 2", 1, 1, (*rand.Rand).ExpFloat64, false},
	{"lognormal, skew 6", math.Exp(0.5), math.Sqrt(math.E * (math.E - 1)), func(r *rand.Rand) float64 { return math.Exp(r.NormFloat64()) }, false},
	{"1 run in 20 differs", 0.05, math.Sqrt(0.05 * 0.95), func(r *rand.Rand) float64 { return float64(r.IntN(20) / 19) }, false},
}

// coverage is the share of stopped samples whose interval holds the mean, and their mean size.
// The target is the half-width that so many seeds would give if the deviation were known.
func coverage(distribution, fewest, trials int, seeds float64, relative bool) (share, used float64) {
	d, random := distributions[distribution], rand.New(rand.NewPCG(uint64(seeds), uint64(fewest)))
	target := Target{HalfWidth: 1.96 * d.deviation / math.Sqrt(seeds), Relative: relative}
	if relative {
		target.HalfWidth /= d.mean
	}
	for range trials {
		s := NewStopper(fewest, []Target{target})
		for s.Seen() < 100_000 && !s.Add([]float64{d.draw(random)}) {
			continue
		}
		if m := s.moments[0]; math.Abs(m.Mean()-d.mean) <= m.HalfWidth(confidence) {
			share++
		}
		used += float64(s.Seen())
	}
	return share / float64(trials), used / float64(trials)
}

func TestStoppedIntervalsCover(t *testing.T) {
	for i, d := range distributions {
		for _, seeds := range []float64{1, 10, 30} {
			if !d.promised {
				continue
			}
			if share, _ := coverage(i, 10, 10_000, seeds, seeds == 30); share < 0.93 {
				t.Errorf("%s, about %v seeds: the intervals cover %.3f", d.name, seeds, share)
			}
		}
	}
}

// BenchmarkCoverage gives the figures of docs/seeds.md. Run it with -benchtime 1x.
func BenchmarkCoverage(b *testing.B) {
	for i, d := range distributions {
		for _, fewest := range []int{10, 40} {
			b.Run(fmt.Sprintf("%s/min=%d", d.name, fewest), func(b *testing.B) {
				for _, seeds := range []float64{0.1, 1, 10, 30, 100} {
					share, used := coverage(i, fewest, 20_000, seeds, false)
					b.ReportMetric(100*share, fmt.Sprintf("%%cover@%v", seeds))
					b.ReportMetric(used, fmt.Sprintf("seeds@%v", seeds))
				}
			})
		}
	}
}
