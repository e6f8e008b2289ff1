package stats

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Term is the effect of one factor, or the interaction of two. Its stepped factors divide the points into
// cells. Within each it is a constant, or a polynomial in its smooth factors.
type Term struct {
	Factors []int

	stepped, smooth []Factor
	freedom         int       // the number of coefficients that it spends
	cells           int       // combinations of the stepped factors
	counts          []float64 // of points, by cell
	degrees         [][2]int  // of each of a cell's coefficients, along each smooth factor
	highest         int
	solvers         []*mat.Cholesky // by cell; nil for one with too few points
}

// newTerm returns nil if the term has far more cells than there are points to fill them.
func newTerm(points int, factors []Factor, degree int, members ...int) *Term {
	t := &Term{Factors: members, cells: 1, freedom: 1, highest: degree + 1 - len(members)}
	for _, i := range members {
		if f := factors[i]; f.Smooth {
			t.smooth = append(t.smooth, f)
		} else {
			t.stepped, t.cells, t.freedom = append(t.stepped, f), t.cells*f.Levels, t.freedom*(f.Levels-1)
		}
	}
	if t.cells > 4*points {
		return nil
	}
	if t.count(points); len(t.smooth) == 0 {
		for _, count := range t.counts {
			if count == 0 {
				t.freedom = max(0, t.freedom-1)
			}
		}
		return t
	}
	t.highest = min(t.highest, slices.MinFunc(t.smooth, func(a, b Factor) int { return a.Levels - b.Levels }).Levels-1)
	for a := 1; a <= t.highest; a++ {
		if len(t.smooth) == 1 {
			t.degrees = append(t.degrees, [2]int{a, 0})
		}
		for b := 1; len(t.smooth) == 2 && b <= t.highest && a+b <= degree; b++ {
			t.degrees = append(t.degrees, [2]int{a, b})
		}
	}
	t.freedom *= len(t.degrees)
	t.factorize(points)
	return t
}

func (t *Term) cell(point int) int {
	cell := 0
	for i := range t.stepped {
		cell = cell*t.stepped[i].Levels + int(t.stepped[i].Level[point])
	}
	return cell
}

func (t *Term) count(points int) {
	t.counts = make([]float64, t.cells)
	for p := range points {
		t.counts[t.cell(p)]++
	}
}

// recurrence has the weights of Bonnet's formula for Legendre polynomials, which spares a division at each step.
var recurrence = func() (weights [highestDegree]float64) {
	for n := range weights {
		weights[n] = float64(n) / float64(n+1)
	}
	return weights
}()

// columns fills row with what the coefficients multiply at a point: products of Legendre polynomials, which are
// uncorrelated over evenly spread ranks.
func (t *Term) columns(point int, row []float64) {
	curves := [2][highestDegree + 1]float64{{1}, {1}}
	for k := range t.smooth {
		x := float64(2*t.smooth[k].Level[point]+1)/float64(t.smooth[k].Levels) - 1
		previous, current := 1.0, x
		curves[k][1] = x
		for n := 1; n < t.highest; n++ {
			product := float64(x * current)
			previous, current = current, product+float64(recurrence[n]*(product-previous))
			curves[k][n+1] = current
		}
	}
	for c, degrees := range t.degrees {
		row[c] = curves[0][degrees[0]] * curves[1][degrees[1]]
	}
}

func (t *Term) factorize(points int) {
	width := len(t.degrees)
	grams, row := make([]float64, t.cells*width*width), make([]float64, width)
	for p := range points {
		t.columns(p, row)
		gram := grams[t.cell(p)*width*width:]
		for a, x := range row {
			for b := a; b < width; b++ {
				gram[a*width+b] += float64(x * row[b])
			}
		}
	}
	t.solvers = make([]*mat.Cholesky, t.cells)
	for cell, count := range t.counts {
		var solver mat.Cholesky
		gram := mat.NewSymDense(width, grams[cell*width*width:][:width*width])
		if count > float64(width) && solver.Factorize(gram) && solver.Cond() < 1e9 {
			t.solvers[cell] = &solver
		}
	}
}

// refit moves what the term can explain from the residuals into its coefficients, and returns the sum of squares moved.
func (t *Term) refit(coefficients, residuals []float64) (moved float64) {
	step := make([]float64, len(coefficients))
	if len(t.degrees) == 0 {
		t.fitMeans(step, residuals)
	} else {
		t.fitCurves(step, residuals)
	}
	for i, x := range step {
		coefficients[i] += x
	}
	return t.subtract(step, residuals)
}

func (t *Term) fitMeans(means, values []float64) {
	for p, y := range values {
		means[t.cell(p)] += y
	}
	for cell := range means {
		means[cell] /= max(1, t.counts[cell])
	}
}

func (t *Term) fitCurves(coefficients, values []float64) {
	width := len(t.degrees)
	row := make([]float64, width)
	for p, y := range values {
		t.columns(p, row)
		sums := coefficients[t.cell(p)*width:][:width]
		for c, x := range row {
			sums[c] += float64(x * y)
		}
	}
	for cell, solver := range t.solvers {
		if sums := mat.NewVecDense(width, coefficients[cell*width:][:width]); solver == nil || solver.SolveVecTo(sums, sums) != nil {
			sums.Zero()
		}
	}
}

// subtract takes the term's fitted values from the residuals, and returns the sum of their squares.
func (t *Term) subtract(coefficients, residuals []float64) (squares float64) {
	row := make([]float64, len(t.degrees))
	for p := range residuals {
		var fitted float64
		if len(row) == 0 {
			fitted = coefficients[t.cell(p)]
		} else {
			t.columns(p, row)
			for c, x := range coefficients[t.cell(p)*len(row):][:len(row)] {
				fitted += float64(x * row[c])
			}
		}
		residuals[p] -= fitted
		squares += float64(fitted * fitted)
	}
	return squares
}
