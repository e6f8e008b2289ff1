package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }

func TestHolmStepsDown(t *testing.T) {
	p := []float64{0.01, 0.04, math.NaN(), 0.03, 0.005, 0.9}
	Holm(p)
	// Sorted, they are multiplied by 5, 4, 3, 2 and 1, and none may fall below the one before.
	for i, want := range map[int]float64{4: 0.025, 0: 0.04, 3: 0.09, 1: 0.09, 5: 0.9} {
		if !near(p[i], want, 1e-12) {
			t.Errorf("p[%d] = %v, want %v", i, p[i], want)
		}
	}
	if !math.IsNaN(p[2]) {
		t.Errorf("a test that was not made has p = %v", p[2])
	}
}

func TestPValueMatchesClosedForms(t *testing.T) {
	// With one degree of freedom Student's law is Cauchy's; with two, p = 1 - t/sqrt(2 + t²).
	for _, c := range []struct {
		differences []float64
		want        float64
	}{
		{[]float64{1, 3}, 1 - 2*math.Atan(2)/math.Pi},
		{[]float64{-1, -2, math.NaN(), -3}, 1 - math.Sqrt(12.0/14)},
		{[]float64{0, 0, 0}, 1},
		{[]float64{2, 2, 2}, 0},
	} {
		if p := PValue(c.differences); !near(p, c.want, 1e-12) {
			t.Errorf("PValue(%v) = %v, want %v", c.differences, p, c.want)
		}
	}
	if p := PValue([]float64{1}); !math.IsNaN(p) {
		t.Errorf("one difference gives p = %v", p)
	}
}

func TestFrontEqualsNaiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		width, coordinate := rapid.IntRange(1, 4).Draw(t, "objectives"), rapid.SampledFrom([]float64{-1, 0, 1, 2, 3})
		costs := rapid.SliceOfN(rapid.SliceOfN(coordinate, width, width), 0, 60).Draw(t, "costs")
		var want []int
		for i, cost := range costs {
			if !slices.ContainsFunc(costs, func(other []float64) bool { return Covers(other, cost) && !slices.Equal(other, cost) }) {
				want = append(want, i)
			}
		}
		if got := slices.Sorted(slices.Values(Front(costs))); !slices.Equal(got, want) {
			t.Fatalf("front %v, want %v", got, want)
		}
	})
}

func TestMedianTakesTheRanksOfTheSignTest(t *testing.T) {
	// The k-th value bounds the interval if 2·P(Binomial(n, ½) < k) is at most 5%: for n = 10, 2·11/1024.
	for n, k := range map[int]int{2: 0, 5: 0, 6: 1, 10: 2, 20: 6, 100: 40} {
		values := make([]float64, n)
		for i := range values {
			values[i] = float64(n - i)
		}
		median, low, high, ok := Median(values, 0.95)
		if median != float64(n+1)/2 || low != float64(max(k, 1)) || high != float64(n+1-max(k, 1)) || ok != (k > 0) {
			t.Errorf("1 to %d: %v [%v, %v] %v, want rank %d", n, median, low, high, ok, k)
		}
	}
}

func TestBootstrapRefusesMostlyEqualValues(t *testing.T) {
	if low, high, ok := BootstrapMean([]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 0.9}, 0.95); ok {
		t.Errorf("got [%v, %v]", low, high)
	}
}

func TestPoolIsWithinAThousandthOfSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var all []float64
	clusters := []*Histogram{{}, {}, {}, {}}
	for i := range 20000 {
		all = append(all, math.Exp(random.NormFloat64())-0.5)
		clusters[i%3].Add(all[i])
	}
	clusters[3].Add(math.NaN())
	slices.Sort(all)
	pool := NewPool(clusters)
	if pool.Clusters() != 3 {
		t.Errorf("%d clusters, want 3", pool.Clusters())
	}
	for _, rank := range []int{1, 1400, 10000, 19000, 19800, 20000} {
		got, want := pool.Quantile(float64(rank)/20000), all[rank-1]
		if got < want || got-want > math.Abs(want)/1000 {
			t.Errorf("value of rank %d is %v, want %v", rank, got, want)
		}
		if at, found := slices.BinarySearch(all, got); !found || pool.Share(got) != float64(at+1)/20000 {
			t.Errorf("share up to %v is %v, want %d of 20000", got, pool.Share(got), at+1)
		}
	}
}
