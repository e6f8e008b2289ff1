package sim

import (
	"math"
	"testing"
)

// The first outputs of SplitMix64 from state 0.
func TestStreamIsSplitMix64(t *testing.T) {
	var s Stream
	for _, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		if got := s.Uint64(); got != want {
			t.Fatalf("got %#x, want %#x", got, want)
		}
	}
}

func TestMoments(t *testing.T) {
	s := NewStream(7, "moments", 0)
	for name, c := range map[string]struct {
		draw           func(s *Stream) float64
		mean, variance float64
	}{
		"Float":       {(*Stream).Float, 0.5, 1.0 / 12},
		"Normal":      {(*Stream).Normal, 0, 1},
		"Exponential": {(*Stream).Exponential, 1, 1},
		"Intn":        {func(s *Stream) float64 { return float64(s.Intn(6)) }, 2.5, 35.0 / 12},
		"Between":     {func(s *Stream) float64 { return float64(s.Between(10, 14)) }, 11.5, 15.0 / 12},
	} {
		const n = 100_000
		own, sum, squares := s, 0.0, 0.0
		for range n {
			x := c.draw(&own) - c.mean
			sum, squares = sum+x, squares+x*x
		}
		if math.Abs(sum/n) > 4*math.Sqrt(c.variance/n) || math.Abs(squares/n/c.variance-1) > 0.04 {
			t.Errorf("%s: mean %v, variance %v", name, c.mean+sum/n, squares/n)
		}
	}
}

func TestNeighbouringKeysAreUncorrelated(t *testing.T) {
	const n = 20_000
	for name, other := range map[string]func(i int) Stream{
		"seed":    func(i int) Stream { return NewStream(int64(i)+1, "a", 3) },
		"purpose": func(i int) Stream { return NewStream(int64(i), "b", 3) },
		"node":    func(i int) Stream { return NewStream(int64(i), "a", 4) },
	} {
		sum := 0.0
		for i := range n {
			a, b := NewStream(int64(i), "a", 3), other(i)
			sum += (a.Float() - 0.5) * (b.Float() - 0.5) * 12
		}
		if math.Abs(sum/n) > 4/math.Sqrt(n) {
			t.Errorf("%s: correlation %v", name, sum/n)
		}
	}
}
