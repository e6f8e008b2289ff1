// Package interval has the Student-t interval of a mean, and the rule that stops a point's seeds once its
// intervals are narrow enough. The sweep and its readers share them, so both stop at the same seed.
package interval

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"
)

// Moments sums up a sample by Welford's method. The zero value is an empty sample.
// The last bits depend on the order of the values, so add them in the order of their seeds.
type Moments struct {
	n             int
	mean, squares float64
}

// Add takes one more value, unless it is NaN.
func (m *Moments) Add(x float64) {
	if math.IsNaN(x) {
		return
	}
	m.n++
	step := x - m.mean
	m.mean += step / float64(m.n)
	m.squares += float64(step * (x - m.mean))
}

// N is the number of values.
func (m Moments) N() int { return m.n }

// Mean is NaN for an empty sample.
func (m Moments) Mean() float64 {
	if m.n == 0 {
		return math.NaN()
	}
	return m.mean
}

// Variance is the unbiased estimate. It is NaN for fewer than two values, and exactly 0 if all are equal.
func (m Moments) Variance() float64 {
	if m.n < 2 {
		return math.NaN()
	}
	return m.squares / float64(m.n-1)
}

// StandardError is that of the mean. It is NaN for fewer than two values.
func (m Moments) StandardError() float64 { return math.Sqrt(m.Variance() / float64(m.n)) }

// HalfWidth is that of the Student-t interval at a confidence such as 0.95. It is NaN for fewer than two values.
func (m Moments) HalfWidth(confidence float64) float64 {
	if m.n < 2 {
		return math.NaN()
	}
	return StudentT(confidence, m.n-1) * m.StandardError()
}

type quantileKey struct {
	confidence float64
	freedom    int
}

// quantiles spares a search that takes microseconds, and that a table would repeat for each cell.
var quantiles sync.Map

// From this many degrees of freedom on, the series in StudentT is as exact as the search.
const seriesFreedom = 2000

// StudentT is the two-sided critical value: StudentT(0.95, 9) is 2.262.
func StudentT(confidence float64, freedom int) float64 {
	p := (1 + confidence) / 2
	if freedom >= seriesFreedom {
		return expansion(distuv.UnitNormal.Quantile(p), float64(freedom))
	}
	key := quantileKey{confidence, freedom}
	t, known := quantiles.Load(key)
	if !known {
		t = distuv.StudentsT{Sigma: 1, Nu: float64(freedom)}.Quantile(p)
		quantiles.Store(key, t)
	}
	return t.(float64)
}

// expansion is the Cornish-Fisher series for Student's quantile, given the normal quantile z.
func expansion(z, freedom float64) float64 {
	s := z * z
	g1 := (s + 1) / 4
	g2 := ((5*s+16)*s + 3) / 96
	g3 := (((3*s+19)*s+17)*s - 15) / 384
	g4 := ((((79*s+776)*s+1482)*s-1920)*s - 945) / 92160
	return z * (1 + (g1+(g2+(g3+g4/freedom)/freedom)/freedom)/freedom)
}
