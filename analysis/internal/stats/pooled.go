package stats

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/airsweep/airsweep/internal/interval"
)

// A Histogram counts values in bins a thousandth of their size wide, so that its memory does not grow with them.
// A bin stands for the largest value in it, and so is exact while it holds only one. The zero value is empty.
type Histogram struct {
	bins   []bin
	merged int
}

type bin struct{ top, count float64 }

// binOf keeps a number's sign, exponent and ten leading binary digits, in a form that sorts as numbers do.
func binOf(x float64) int64 {
	key := int64(math.Float64bits(math.Abs(x)) >> 42)
	if x < 0 {
		return -key
	}
	return key
}

// Add counts a value, unless it is NaN.
func (h *Histogram) Add(x float64) {
	if math.IsNaN(x) {
		return
	}
	if h.bins = append(h.bins, bin{x, 1}); len(h.bins) > 2*h.merged+1024 {
		h.merge()
	}
}

func (h *Histogram) merge() {
	slices.SortFunc(h.bins, func(a, b bin) int { return cmp.Compare(a.top, b.top) })
	merged := h.bins[:0]
	for _, b := range h.bins {
		if last := len(merged) - 1; last >= 0 && binOf(merged[last].top) == binOf(b.top) {
			merged[last] = bin{b.top, merged[last].count + b.count}
		} else {
			merged = append(merged, b)
		}
	}
	h.bins, h.merged = merged, len(merged)
}

// cumulate makes each bin count those below it too.
func cumulate(bins []bin) {
	for i := 1; i < len(bins); i++ {
		bins[i].count += bins[i-1].count
	}
}

// A Pool is the distribution of the values of several clusters together. Values within a cluster may be
// correlated, so its intervals resample whole clusters.
type Pool struct {
	clusters [][]bin // with cumulative counts
	all      []bin
	upTo     map[int][]float64 // by bin of all: each cluster's count of values up to there
}

// NewPool takes over the histograms, and leaves out the empty ones.
func NewPool(clusters []*Histogram) *Pool {
	p, all := &Pool{upTo: map[int][]float64{}}, Histogram{}
	for _, h := range clusters {
		if h.merge(); len(h.bins) == 0 {
			continue
		}
		if all.bins = append(all.bins, h.bins...); len(all.bins) > 2*all.merged {
			all.merge()
		}
		cumulate(h.bins)
		p.clusters = append(p.clusters, h.bins)
	}
	all.merge()
	cumulate(all.bins)
	p.all = all.bins
	return p
}

// Clusters is the number that have values. The other methods need at least one.
func (p *Pool) Clusters() int { return len(p.clusters) }

// Quantile is the least value that a share of all values do not exceed.
func (p *Pool) Quantile(share float64) float64 {
	return p.all[p.search(share, func(i int) float64 { return p.all[i].count })].top
}

// Share is the share of all values that do not exceed x, which must be a quantile.
func (p *Pool) Share(x float64) float64 { return p.all[p.find(x)].count / p.all[len(p.all)-1].count }

// LeastSupport is the [Pool.Support] below which an interval covers much less often than it promises.
const LeastSupport = 5

// Support is the effective number of clusters among the values on the thinner side of x, which must be a quantile.
// Resampling cannot show how a tail varies if nearly all of it comes from one or two.
func (p *Pool) Support(x float64) float64 {
	upper, totals := p.Share(x) > 0.5, p.counts(len(p.all)-1)
	at := p.find(x)
	if upper && at > 0 {
		at-- // a tail includes x itself, so it is never empty
	} else if upper {
		return float64(len(p.clusters))
	}
	var sum, squares float64
	for c, count := range p.counts(at) {
		if upper {
			count = totals[c] - count
		}
		sum, squares = sum+count, squares+float64(count*count)
	}
	return sum * sum / squares
}

// QuantileBounds returns an interval for each quantile.
func (p *Pool) QuantileBounds(shares []float64, confidence float64) [][2]float64 {
	return p.resample(len(shares), confidence, func(k int, count func(int) float64) float64 {
		return p.all[p.search(shares[k], count)].top
	})
}

// ShareBounds returns an interval for each share.
func (p *Pool) ShareBounds(xs []float64, confidence float64) [][2]float64 {
	bins := make([]int, len(xs))
	for k, x := range xs {
		bins[k] = p.find(x)
	}
	return p.resample(len(xs), confidence, func(k int, count func(int) float64) float64 {
		return count(bins[k]) / count(len(p.all)-1)
	})
}

func (p *Pool) find(x float64) int {
	return sort.Search(len(p.all)-1, func(i int) bool { return p.all[i].top >= x })
}

func (p *Pool) search(share float64, count func(bin int) float64) int {
	rank := max(1, share*count(len(p.all)-1)*(1-1e-12)) // 7% of 100 is 7, not a hair more
	return sort.Search(len(p.all)-1, func(i int) bool { return count(i) >= rank })
}

// resample bounds n statistics, each a function of the counts up to some bins. It needs two clusters or more.
func (p *Pool) resample(n int, confidence float64, statistic func(k int, count func(bin int) float64) float64) [][2]float64 {
	weights := make([]float64, len(p.clusters))
	count := func(bin int) (sum float64) {
		for c, x := range p.counts(bin) {
			sum += weights[c] * x // whole numbers, so exact however it is rounded
		}
		return sum
	}
	random, statistics := newResampler(), make([]float64, n*resamples)
	for r := range resamples {
		clear(weights)
		for range weights {
			weights[random.IntN(len(weights))]++
		}
		for k := range n {
			statistics[k*resamples+r] = statistic(k, count)
		}
	}
	// Resamples of few clusters vary too little. Reach as far into their tails as Student's interval would.
	size := float64(len(weights))
	reach := interval.StudentT(confidence, len(weights)-1) * math.Sqrt(size/(size-1))
	bounds := make([][2]float64, n)
	for k := range bounds {
		bounds[k][0], bounds[k][1] = tails(statistics[k*resamples:][:resamples], 1-2*distuv.UnitNormal.Survival(reach))
	}
	return bounds
}

func (p *Pool) counts(at int) []float64 {
	counts, known := p.upTo[at]
	if !known {
		counts = make([]float64, len(p.clusters))
		for c, bins := range p.clusters {
			if above := sort.Search(len(bins), func(i int) bool { return bins[i].top > p.all[at].top }); above > 0 {
				counts[c] = bins[above-1].count
			}
		}
		p.upTo[at] = counts
	}
	return counts
}
