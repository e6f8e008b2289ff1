package interval

import "math"

// confidence is that of the intervals that a [Target] is about.
const confidence = 0.95

// A Target is the half-width that a metric's 95% interval must come down to.
type Target struct {
	Metric    string  `json:"metric"`
	HalfWidth float64 `json:"half_width"`
	// Relative makes HalfWidth a share of the mean's size: 0.05 for 5%.
	Relative bool `json:"relative,omitempty"`
}

// A Stopper follows one point's runs, in the order of their seeds, and says when they are enough.
//
// Stopping at the first narrow interval would favour samples whose spread is low by chance, and their
// intervals cover too seldom. So it asks more of a small sample.
// Which seeds of a store count depends on this rule, so it is part of the store's format.
type Stopper struct {
	targets []Target
	moments []Moments
	fewest  int
	seen    int
}

// NewStopper returns a Stopper that asks for at least fewest defined values of each target's metric.
func NewStopper(fewest int, targets []Target) *Stopper {
	return &Stopper{targets: targets, moments: make([]Moments, len(targets)), fewest: fewest}
}

// Add takes the next run's value for each target, NaN where undefined, and reports whether to stop.
func (s *Stopper) Add(values []float64) bool {
	s.seen++
	for i, x := range values {
		s.moments[i].Add(x)
	}
	for i, target := range s.targets {
		if s.moments[i].N() < s.fewest || !target.met(s.moments[i]) {
			return false
		}
	}
	return true
}

// Seen is the number of runs added.
func (s *Stopper) Seen() int { return s.seen }

func (t Target) met(m Moments) bool {
	wanted := t.HalfWidth
	if t.Relative {
		wanted *= math.Abs(m.Mean())
	}
	return m.N() >= 2 && m.HalfWidth(confidence)*caution(m.N()) <= wanted
}

// caution is how much narrower than its target the interval of n values must be: 10 times up to 19 values,
// twice at 41, and 1.1 times at 100. Few values of a skewed metric often lack its tail, and then have both
// a wrong mean and a narrow interval. The figures were chosen by simulation; see BenchmarkCoverage.
func caution(n int) float64 {
	few := 40 / float64(n)
	return min(1+float64(few*few*few)+0.5/math.Sqrt(float64(n)), 10)
}
