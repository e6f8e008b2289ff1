package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airsweep/airsweep/internal/interval"
)

// Moments sums up the values that are not NaN.
func Moments(values []float64) interval.Moments {
	var moments interval.Moments
	for _, x := range values {
		moments.Add(x)
	}
	return moments
}

// PValue is that of a two-sided t-test of whether differences have a mean of zero. It is NaN for fewer than two.
func PValue(differences []float64) float64 {
	switch m := Moments(differences); {
	case m.N() < 2:
		return math.NaN()
	case m.Mean() == 0:
		return 1
	case m.Variance() == 0:
		return 0
	default:
		// The lower tail keeps its precision far out, where one minus the upper does not.
		return 2 * distuv.StudentsT{Sigma: 1, Nu: float64(m.N() - 1)}.CDF(-math.Abs(m.Mean())/m.StandardError())
	}
}
