package stats

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// resamples keeps the noise of a bootstrap's bounds to a few percent of the interval's width.
const resamples = 1999

// MostConfidence is that of the interval from the lowest resample to the highest.
const MostConfidence = 1 - 2.0/(resamples+1)

// newResampler is seeded alike every time, so that an interval depends on its own values and on nothing else.
func newResampler() *rand.Rand { return rand.New(rand.NewPCG(0x61697273, 0x77656570)) }

// tails returns the bounds of the central share of a bootstrap's statistics, which it sorts.
func tails(statistics []float64, share float64) (low, high float64) {
	slices.Sort(statistics)
	rank := max(0, int((1-share)/2*float64(len(statistics)+1)+1e-9)-1)
	return statistics[rank], statistics[len(statistics)-1-rank]
}

// BootstrapMean is a studentised bootstrap interval for the mean of two or more values, which follows their skew.
// It reports false if too many resamples are constant to give one, as when the values are few or mostly equal.
func BootstrapMean(values []float64, confidence float64) (low, high float64, ok bool) {
	n := float64(len(values))
	moments := Moments(values)
	mean := moments.Mean()
	random, pivots := newResampler(), make([]float64, resamples)
	for i := range pivots {
		var sum, squares float64
		for range values {
			d := values[random.IntN(len(values))] - mean
			sum += d
			squares += float64(d * d)
		}
		if spread := squares - sum*sum/n; spread > 1e-12*squares {
			pivots[i] = sum / n / math.Sqrt(spread/(n-1))
		} else if sum != 0 {
			pivots[i] = math.Copysign(math.Inf(1), sum)
		}
	}
	below, above := tails(pivots, confidence)
	if math.IsInf(below, 0) || math.IsInf(above, 0) {
		return 0, 0, false
	}
	deviation := math.Sqrt(moments.Variance())
	return mean - float64(above*deviation), mean - float64(below*deviation), true
}

// Median returns the median of values, which it sorts, and an interval between two of them that assumes nothing
// about their distribution. With too few values for the confidence, it gives their whole range and reports false.
func Median(values []float64, confidence float64) (median, low, high float64, ok bool) {
	slices.Sort(values)
	n := len(values)
	median = values[(n-1)/2] + (values[n/2]-values[(n-1)/2])/2

	// The k-th smallest value lies above the true median if fewer than k values lie below it.
	below, k := distuv.Binomial{N: float64(n), P: 0.5}, 0
	for step := n / 2; step > 0; {
		if 2*below.CDF(float64(k+step-1)) <= 1-confidence {
			k += step
		} else {
			step /= 2
		}
	}
	return median, values[max(k, 1)-1], values[n-max(k, 1)], k > 0
}
