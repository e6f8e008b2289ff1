package analysis

import (
	"math"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
)

// An Estimate is a figure with its confidence interval. Whatever is undefined is NaN.
type Estimate struct {
	Value, Low, High float64
	// N is the number of seeds behind it.
	N       int
	Caveats Caveat
}

func undefinedEstimate() Estimate {
	return Estimate{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
}

// A Method is a way to estimate a metric from its value for each seed.
type Method string

// The methods.
const (
	// StudentT gives the mean, with a Student-t interval.
	StudentT Method = "t"
	// Bootstrap gives the mean, with a seeded, studentised bootstrap interval, which suits skewed metrics.
	Bootstrap Method = "bootstrap"
	// Median gives the median, with an interval that holds for any distribution.
	Median Method = "median"
	// Pooled marks the result of [Results.Percentiles]. A query cannot ask for it.
	Pooled Method = "pooled"
)

// estimate sums up a metric's value for each seed, of which some may be NaN.
func (m Method) estimate(values []float64, bounds engine.Bounds, confidence float64) Estimate {
	moments := stats.Moments(values)
	e := undefinedEstimate()
	e.Value, e.N = moments.Mean(), moments.N()
	if e.N < len(values) {
		e.Caveats |= Undefined
	}
	if e.N < 2 {
		if e.N == 1 {
			e.Caveats |= OneSeed
		}
		return e
	}
	half := moments.HalfWidth(confidence)
	e.Low, e.High = e.Value-half, e.Value+half
	switch {
	case half == 0:
		e.Caveats |= Constant
	case m == Bootstrap:
		if low, high, ok := stats.BootstrapMean(defined(values), confidence); ok {
			e.Low, e.High = low, high
		} else {
			e.Caveats |= NoBootstrap
		}
	case m == Median:
		var enough bool
		if e.Value, e.Low, e.High, enough = stats.Median(defined(values), confidence); !enough {
			e.Caveats |= FewSeeds
		}
	}
	e.Low, e.High = min(e.Value, bounds.Clip(e.Low)), max(e.Value, bounds.Clip(e.High))
	return e
}

func defined(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }

// A Caveat is a set of reasons not to trust an estimate.
type Caveat uint16

// The caveats.
const (
	Missing Caveat = 1 << iota
	Failed
	Imprecise
	Undefined
	OneSeed
	Constant
	FewSeeds
	NoBootstrap
	Unpaired
	UnevenPool
)

var caveats = []struct{ name, note string }{
	{"missing", "some runs are not done yet; `airsweep run` finishes them"},
	{"failed", "some runs failed and are left out; `airsweep status` says why"},
	{"max_seeds", "reached the most seeds allowed before the precision asked for"},
	{"undefined", "undefined in some or all runs, which are left out"},
	{"one_seed", "one seed gives no interval"},
	{"constant", "the same for every seed, so its precision is unknown: rarer outcomes may have been missed"},
	{"few_seeds", "rests on too few seeds for this confidence, so any interval is likely too narrow"},
	{"no_bootstrap", "too few distinct values for a bootstrap; this is a Student-t interval"},
	{"unpaired", "the two points have different seeds; only those in common are used"},
	{"uneven_pool", "the pooled points have different seeds; only those in common are used, if there are any"},
}

// Notes explains each caveat in the set.
func (c Caveat) Notes() []string {
	var notes []string
	for i, caveat := range caveats {
		if c&(1<<i) != 0 {
			notes = append(notes, caveat.note)
		}
	}
	return notes
}

// String names the caveats for a program to read, as in "missing one_seed".
func (c Caveat) String() string {
	var names []string
	for i, caveat := range caveats {
		if c&(1<<i) != 0 {
			names = append(names, caveat.name)
		}
	}
	return strings.Join(names, " ")
}
