package stats

import "slices"

// A Factor is one input of a design.
type Factor struct {
	// Level gives each point's value as a number from 0 to Levels-1.
	Level  []int32
	Levels int
	// Smooth says that the levels are ranks along a continuous range, over which the effect is a curve.
	Smooth bool
}

// A Design splits the variance of a response among factors and pairs of them.
//
// Each term is fitted by least squares to what the others leave, over and over until nothing changes. On a full
// grid the terms are orthogonal, one round is enough, and the result is the classical analysis of variance.
type Design struct {
	// Terms are the single factors, and then such pairs as there are points enough to estimate.
	Terms []*Term
	// Balanced says that every combination of the factors that are not smooth occurs equally often.
	Balanced bool
	// AllPairs says that no pair was left out.
	AllPairs bool
	// Sparse says that the smooth factors have so few levels that they resemble one another by chance.
	Sparse bool

	points, factors int
	orthogonal      bool
}

const (
	highestDegree     = 8
	highestPairDegree = 6
	mostRounds        = 30
	// settled is the share of the variance that a round may move and still be the last.
	settled = 1e-5
)

// NewDesign prepares the terms for factors that each have two or more levels, all of which occur.
func NewDesign(points int, factors []Factor) *Design {
	d := &Design{points: points, factors: len(factors), AllPairs: true, Balanced: balanced(points, factors)}
	d.orthogonal = d.Balanced && !slices.ContainsFunc(factors, func(f Factor) bool { return f.Smooth })
	smooth, distinct := 0, 0
	for _, f := range factors {
		if f.Smooth {
			smooth, distinct = smooth+1, max(distinct, f.Levels)
		}
	}
	d.Sparse = distinct < 10*smooth
	degree, pairDegree := degrees(smooth, distinct)
	spent := 1
	for i := range factors {
		d.Terms = append(d.Terms, newTerm(points, factors, degree, i))
		spent += d.Terms[i].freedom
	}
	for i := range factors {
		for j := i + 1; j < len(factors); j++ {
			limit := points
			if factors[i].Smooth || factors[j].Smooth {
				limit = points / 2 // curves through nearly every point would explain anything
			}
			pair := newTerm(points, factors, pairDegree, i, j)
			if pair == nil || spent+pair.freedom > limit {
				d.AllPairs = false
				continue
			}
			d.Terms, spent = append(d.Terms, pair), spent+pair.freedom
		}
	}
	return d
}

// degrees gives the curves about a coefficient for every six sampled points, and their pairs as many again.
func degrees(smooth, distinct int) (single, pair int) {
	budget := min(distinct/6, 60)
	single, pair = min(highestDegree, max(1, budget/max(1, smooth))), 2
	for pair < min(single+1, highestPairDegree) && smooth*(smooth-1)/2*(pair+1)*pair/2 <= budget {
		pair++
	}
	return single, pair
}

func balanced(points int, factors []Factor) bool {
	all := Term{cells: 1}
	for _, f := range factors {
		if f.Smooth {
			continue
		}
		all.stepped = append(all.stepped, f)
		if all.cells *= f.Levels; all.cells > points {
			return false
		}
	}
	all.count(points)
	return slices.Min(all.counts) == slices.Max(all.counts)
}

// Split divides the variance of a response over the points into a part for each term, and the rest.
func (d *Design) Split(response []float64) (parts []float64, rest float64) {
	residuals := slices.Clone(response)
	total := centre(residuals)
	coefficients := make([][]float64, len(d.Terms))
	for i, t := range d.Terms {
		coefficients[i] = make([]float64, t.cells*max(1, len(t.degrees)))
	}
	// Single factors go first, so that a pair is credited only with what they cannot explain.
	// Curves go on being fitted beside the pairs, which in a sample resemble them by chance.
	for _, withPairs := range []bool{false, true} {
		for range mostRounds {
			moved := 0.0
			for i, t := range d.Terms {
				if single := i < d.factors; single != withPairs || single && len(t.smooth) > 0 {
					moved += t.refit(coefficients[i], residuals)
				}
			}
			if rest = centre(residuals); d.orthogonal || moved <= settled*total {
				break
			}
		}
	}

	// Correlated terms have variances that do not add up to what they explain together, so scale them.
	sum := 0.0
	for i, t := range d.Terms {
		clear(residuals)
		t.subtract(coefficients[i], residuals)
		parts = append(parts, centre(residuals))
		sum += parts[i]
	}
	for i := range parts {
		if sum > 0 {
			parts[i] *= max(0, total-rest) / sum / float64(d.points)
		}
	}
	return parts, rest / float64(d.points)
}

// centre subtracts the values' mean from them, and returns the sum of their squares.
func centre(values []float64) (squares float64) {
	sum := 0.0
	for _, x := range values {
		sum += x - values[0] // so that equal values leave exactly nothing
	}
	mean := values[0] + sum/float64(len(values))
	for i := range values {
		values[i] -= mean
		squares += float64(values[i] * values[i])
	}
	return squares
}
