package sim

import (
	"math"
	"math/bits"

	"github.com/airsweep/airsweep/internal/portable"
)

// A Stream is a sequence of random numbers: SplitMix64 (Steele, Lea and Flood, 2014), small enough to inline.
type Stream struct{ state uint64 }

// NewStream returns the stream for one purpose, such as "traffic", at one node. No parameter enters
// its key, so a seed gives the same draws at every point of a sweep.
func NewStream(seed int64, purpose string, node int) Stream {
	name := uint64(14695981039346656037) // FNV-1a
	for i := range len(purpose) {
		name = (name ^ uint64(purpose[i])) * 1099511628211
	}
	return Stream{mix(mix(mix(uint64(seed)+golden)^name) + uint64(node)*golden)}
}

const golden = 0x9e3779b97f4a7c15

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uint64 draws 64 random bits. It makes *Stream a math/rand/v2 Source.
func (s *Stream) Uint64() uint64 {
	s.state += golden
	return mix(s.state)
}

// Float is uniform in [0, 1).
func (s *Stream) Float() float64 { return float64(float64(s.Uint64()>>11) * 0x1p-53) }

// Uniform is uniform in [low, high).
func (s *Stream) Uniform(low, high float64) float64 { return low + float64((high-low)*s.Float()) }

// Intn is uniform in [0, n).
func (s *Stream) Intn(n int) int {
	scaled, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(scaled)
}

// Between is uniform in [low, high), or low if they are equal.
func (s *Stream) Between(low, high Time) Time {
	scaled, _ := bits.Mul64(s.Uint64(), uint64(high-low))
	return low + Time(scaled)
}

// Exponential has mean 1.
func (s *Stream) Exponential() float64 { return -portable.Log(1 - s.Float()) }

// Normal has mean 0 and standard deviation 1, by Marsaglia's polar method.
func (s *Stream) Normal() float64 {
	for {
		x, y := s.Uniform(-1, 1), s.Uniform(-1, 1)
		if r := float64(x*x) + float64(y*y); r > 0 && r < 1 {
			return float64(x * math.Sqrt(-2*portable.Log(r)/r))
		}
	}
}
