package stats

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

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

	points  int
	factors []Factor
	curves  [][][]float64 // by factor, degree-1 and level
}

// A Term is the effect of one factor, or the interaction of two.
type Term struct {
	Factors []int
	// Freedom is the number of coefficients that the term spends.
	Freedom int

	stepped []Factor // the factors whose levels divide the points into cells
	cells   int
	degrees [][]int // for each column of a cell's fit, the degree along each of smooth
	smooth  []int
	solvers []*mat.Cholesky // by cell; nil for one with too few points
}

const (
	highestDegree     = 8
	highestPairDegree = 6
	mostRounds        = 30
)

// NewDesign prepares the terms for factors that each have two or more levels, all of which occur.
func NewDesign(points int, factors []Factor) *Design {
	d := &Design{points: points, factors: factors, curves: make([][][]float64, len(factors)), AllPairs: true}
	d.Balanced = d.balanced()
	smooth, distinct := 0, points
	for _, f := range factors {
		if f.Smooth {
			smooth, distinct = smooth+1, min(distinct, f.Levels)
		}
	}
	// Curves get about a coefficient for every six sampled points, and their interactions as many again.
	budget := min(distinct/6, 60)
	degree, pairDegree := min(highestDegree, max(1, budget/max(1, smooth))), 2
	for pairDegree < min(degree+1, highestPairDegree) && smooth*(smooth-1)/2*(pairDegree+1)*pairDegree/2 <= budget {
		pairDegree++
	}
	spent := 1
	for i, f := range factors {
		if f.Smooth {
			d.curves[i] = legendre(f.Levels, degree)
		}
		d.Terms = append(d.Terms, d.newTerm(degree, i))
		spent += d.Terms[i].Freedom
	}
	for i := range factors {
		for j := i + 1; j < len(factors); j++ {
			limit := points
			if factors[i].Smooth || factors[j].Smooth {
				limit = points / 2
			}
			pair := d.newTerm(pairDegree, i, j)
			if pair == nil || spent+pair.Freedom > limit {
				d.AllPairs = false
				continue
			}
			d.Terms, spent = append(d.Terms, pair), spent+pair.Freedom
		}
	}
	return d
}

func (d *Design) balanced() bool {
	all := Term{cells: 1}
	for _, f := range d.factors {
		if f.Smooth {
			continue
		}
		all.stepped = append(all.stepped, f)
		if all.cells *= f.Levels; all.cells > d.points {
			return false
		}
	}
	counts := all.counts(d.points)
	return slices.Min(counts) == slices.Max(counts)
}

// legendre tabulates polynomials of degree 1 and up that are uncorrelated over evenly spread ranks.
func legendre(levels, degree int) [][]float64 {
	curves := make([][]float64, degree)
	for k := range curves {
		curves[k] = make([]float64, levels)
	}
	for level := range levels {
		x := float64(2*level+1)/float64(levels) - 1
		previous, current := 1.0, x
		for k := range curves {
			curves[k][level] = current
			n := float64(k + 1)
			previous, current = current, (float64((2*n+1)*x*current)-float64(n*previous))/(n+1)
		}
	}
	return curves
}

// newTerm returns nil if the term has far more cells than there are points to fill them.
func (d *Design) newTerm(degree int, factors ...int) *Term {
	t := &Term{Factors: factors, cells: 1, Freedom: 1}
	for _, i := range factors {
		if f := d.factors[i]; f.Smooth {
			t.smooth = append(t.smooth, i)
		} else {
			t.stepped, t.cells, t.Freedom = append(t.stepped, f), t.cells*f.Levels, t.Freedom*(f.Levels-1)
		}
	}
	if t.cells > 4*d.points {
		return nil
	}
	if len(t.smooth) == 0 {
		for _, count := range t.counts(d.points) {
			if count == 0 {
				t.Freedom = max(0, t.Freedom-1)
			}
		}
		return t
	}
	for a := 1; a <= degree; a++ {
		if len(factors) == 1 || len(t.smooth) == 1 && a < degree {
			t.degrees = append(t.degrees, []int{a})
		}
		for b := 1; len(t.smooth) == 2 && a+b <= degree; b++ {
			t.degrees = append(t.degrees, []int{a, b})
		}
	}
	t.Freedom *= len(t.degrees)
	d.factorize(t)
	return t
}

func (t *Term) cell(point int) int {
	cell := 0
	for i := range t.stepped {
		cell = cell*t.stepped[i].Levels + int(t.stepped[i].Level[point])
	}
	return cell
}

func (t *Term) counts(points int) []float64 {
	counts := make([]float64, t.cells)
	for p := range points {
		counts[t.cell(p)]++
	}
	return counts
}

// columns fills row with the values at a point of the curves that a term fits.
func (d *Design) columns(t *Term, point int, row []float64) {
	for c, degrees := range t.degrees {
		row[c] = 1
		for k, i := range t.smooth {
			row[c] *= d.curves[i][degrees[k]-1][d.factors[i].Level[point]]
		}
	}
}

func (d *Design) factorize(t *Term) {
	width := len(t.degrees)
	grams, row := make([]float64, t.cells*width*width), make([]float64, width)
	for p := range d.points {
		d.columns(t, p, row)
		gram := grams[t.cell(p)*width*width:]
		for a, x := range row {
			for b := a; b < width; b++ {
				gram[a*width+b] += float64(x * row[b])
			}
		}
	}
	t.solvers = make([]*mat.Cholesky, t.cells)
	for cell, count := range t.counts(d.points) {
		var solver mat.Cholesky
		gram := mat.NewSymDense(width, grams[cell*width*width:][:width*width])
		if count > float64(width) && solver.Factorize(gram) && solver.Cond() < 1e9 {
			t.solvers[cell] = &solver
		}
	}
}

// refit moves what a term can explain from the residuals into its coefficients, and returns the sum of squares moved.
func (d *Design) refit(t *Term, coefficients, residuals []float64) (moved float64) {
	step := make([]float64, len(coefficients))
	if width := len(t.degrees); width == 0 {
		counts := make([]float64, t.cells)
		for p, r := range residuals {
			cell := t.cell(p)
			step[cell] += r
			counts[cell]++
		}
		for cell := range step {
			step[cell] /= max(1, counts[cell])
		}
	} else {
		row := make([]float64, width)
		for p, r := range residuals {
			d.columns(t, p, row)
			sums := step[t.cell(p)*width:]
			for c, x := range row {
				sums[c] += float64(x * r)
			}
		}
		for cell, solver := range t.solvers {
			if sums := mat.NewVecDense(width, step[cell*width:][:width]); solver == nil || solver.SolveVecTo(sums, sums) != nil {
				sums.Zero()
			}
		}
	}
	for i, x := range step {
		coefficients[i] += x
	}
	return d.subtract(t, step, residuals)
}

// subtract takes a term's fitted values from the residuals, and returns the sum of their squares.
func (d *Design) subtract(t *Term, coefficients, residuals []float64) (squares float64) {
	row := make([]float64, len(t.degrees))
	for p := range residuals {
		var fitted float64
		if len(row) == 0 {
			fitted = coefficients[t.cell(p)]
		} else {
			d.columns(t, p, row)
			for c, x := range coefficients[t.cell(p)*len(row):][:len(row)] {
				fitted += float64(x * row[c])
			}
		}
		residuals[p] -= fitted
		squares += float64(fitted * fitted)
	}
	return squares
}

// Split divides the variance of a response over the points into a part for each term, and the rest.
func (d *Design) Split(response []float64) (parts []float64, rest float64) {
	residuals := slices.Clone(response)
	total := centre(residuals)
	coefficients := make([][]float64, len(d.Terms))
	for i, t := range d.Terms {
		coefficients[i] = make([]float64, t.cells*max(1, len(t.degrees)))
	}
	orthogonal := d.Balanced && !slices.ContainsFunc(d.factors, func(f Factor) bool { return f.Smooth })
	// Single factors go first, so that a pair is credited only with what they cannot explain.
	for _, terms := range [][]*Term{d.Terms[:len(d.factors)], d.Terms} {
		for range mostRounds {
			moved := 0.0
			for i, t := range terms {
				if settled := len(terms) > len(d.factors) && i < len(d.factors) && len(t.smooth) == 0; !settled {
					moved += d.refit(t, coefficients[i], residuals)
				}
			}
			if centre(residuals); orthogonal || moved <= 1e-7*total {
				break
			}
		}
	}
	rest = centre(residuals)

	// Terms that are correlated have variances that do not add up to what they explain together, so scale them.
	sum := 0.0
	for i, t := range d.Terms {
		clear(residuals)
		d.subtract(t, coefficients[i], residuals)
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
