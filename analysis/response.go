package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/internal/interval"
	"github.com/airsweep/airsweep/sweep/store"
)

// smallestInteraction is the least share for which a pair is listed.
const smallestInteraction = 0.005

// A response is one metric at the points where it has values, summed within folds of seeds.
type response struct {
	folds   int
	points  []int
	means   []float64
	cells   []cell // by point, then fold
	seeds   int    // the most at any point
	caveats Caveat
}

// A cell sums the deviations of some runs from their point's mean.
type cell struct{ count, sum, squares float64 }

// newResponse makes up to ten folds. Each costs a fit of every point, so a very large design gets as few as three:
// its shares are sharp in any case.
func newResponse(points int, seeds store.Seeds) response {
	folds := min(10, max(3, 300_000/max(1, points)), max(2, cmp.Or(seeds.Min, seeds.Count)), seeds.Count)
	return response{folds: folds, points: make([]int, 0, points), means: make([]float64, 0, points), cells: make([]cell, 0, points*folds)}
}

func (y *response) add(point int, s *sample, metric int, seedIndex func(int64) int) {
	moments := stats.Moments(s.values[metric])
	if y.caveats |= s.caveats[metric] &^ Imprecise; moments.N() < len(s.seeds) {
		y.caveats |= Undefined
	}
	if moments.N() == 0 {
		return
	}
	y.points, y.means, y.seeds = append(y.points, point), append(y.means, moments.Mean()), max(y.seeds, moments.N())
	y.cells = append(y.cells, make([]cell, y.folds)...)
	for i, x := range s.values[metric] {
		if d := x - moments.Mean(); !math.IsNaN(d) {
			c := &y.cells[len(y.cells)-y.folds+seedIndex(s.seeds[i])%y.folds]
			c.count, c.sum, c.squares = c.count+1, c.sum+d, c.squares+float64(d*d)
		}
	}
}

// split returns the variance due to each term, the rest and the seeds, with one fold left out, or none for -1.
// It reports whether that changed anything.
func (y *response) split(design *stats.Design, omit int) (parts []float64, changed bool) {
	means, within := slices.Clone(y.means), 0.0
	for i := range means {
		cells := y.cells[i*y.folds:][:y.folds]
		var all cell
		for _, c := range cells {
			all.count, all.squares = all.count+c.count, all.squares+c.squares
		}
		if omit >= 0 && cells[omit].count > 0 && cells[omit].count < all.count {
			all, changed = cell{all.count - cells[omit].count, -cells[omit].sum, all.squares - cells[omit].squares}, true
		}
		shift := all.sum / all.count
		means[i] += shift
		within += max(0, all.squares/all.count-float64(shift*shift))
	}
	parts, rest := design.Split(means)
	return append(parts, rest, within/float64(len(means))), changed
}

// shares uses a jackknife over seeds twice: for the intervals, and to take out the noise in the points' means,
// which would otherwise be credited to the parameters.
func (y *response) shares(ctx context.Context, design *stats.Design, names []string, confidence float64) ([]Share, error) {
	whole, _ := y.split(design, -1)
	total := sum(whole)
	if !(total > 0) || math.IsInf(total, 0) {
		return nil, nil
	}
	var replicates [][]float64
	for fold := 0; fold < y.folds && y.seeds > 1; fold++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if parts, changed := y.split(design, fold); changed {
			replicates = append(replicates, parts)
		}
	}
	parts := withoutNoise(whole, replicates)
	share := func(kind Source, axes []string, members ...int) Share {
		e := jackknife(parts, replicates, members, confidence)
		switch e.N, e.Caveats = y.seeds, y.caveats; y.seeds {
		case 1:
			e.Caveats |= OneSeed
		case 2: // leaving one out leaves no variance within points, so the replicates would agree by construction
			e.Low, e.High, e.Caveats = math.NaN(), math.NaN(), e.Caveats|FewSeeds
		}
		return Share{kind, axes, e}
	}

	var shares []Share
	rest := []int{len(design.Terms)}
	for t, term := range design.Terms {
		switch {
		case len(term.Factors) == 1:
			shares = append(shares, share(Parameter, []string{names[term.Factors[0]]}, t))
		case parts[t] >= smallestInteraction*total:
			shares = append(shares, share(Interaction, []string{names[term.Factors[0]], names[term.Factors[1]]}, t))
		default:
			rest = append(rest, t)
		}
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return cmp.Compare(b.Value, a.Value) })
	if other := share(Rest, nil, rest...); other.Value > 1e-12 {
		shares = append(shares, other)
	}
	if y.seeds > 1 {
		shares = append(shares, share(Seeds, nil, len(parts)-1))
	}
	return shares, nil
}

// withoutNoise moves the jackknife's estimate of each part's bias to the last part, that of the seeds.
func withoutNoise(whole []float64, replicates [][]float64) []float64 {
	parts, last, n := slices.Clone(whole), len(whole)-1, float64(len(replicates))
	for t := range parts[:last] {
		bias := 0.0
		for _, replicate := range replicates {
			bias += (replicate[t] - whole[t]) * (n - 1) / n
		}
		bias = min(max(bias, 0), whole[t])
		parts[t], parts[last] = parts[t]-bias, parts[last]+bias
	}
	return parts
}

// jackknife estimates the share that some members have of the parts. A share is like a squared correlation,
// whose estimates are close to normal on Fisher's scale.
func jackknife(parts []float64, replicates [][]float64, members []int, confidence float64) Estimate {
	share := func(parts []float64) (part float64) {
		for _, t := range members {
			part += parts[t]
		}
		return part / sum(parts)
	}
	toFisher := func(share float64) float64 { return math.Atanh(math.Sqrt(min(share, 1-1e-15))) }
	fromFisher := func(z float64) float64 { return math.Tanh(z) * math.Tanh(z) }
	var moments interval.Moments
	for _, replicate := range replicates {
		moments.Add(toFisher(share(replicate)))
	}
	value, half := share(parts), moments.HalfWidth(confidence)*float64(moments.N()-1)
	low, high := fromFisher(max(0, toFisher(value)-half)), fromFisher(toFisher(value)+half)
	return Estimate{Value: value, Low: min(low, value), High: max(high, value)}
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}
