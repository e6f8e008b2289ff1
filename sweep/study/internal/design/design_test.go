package design

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestLatinFillsEveryCell(t *testing.T) {
	for _, n := range []int{1, 2, 3, 17, 64, 65, 1000} {
		column, filled := Latin(Key(1, "x"), n), map[int]bool{}
		for i := range n {
			filled[int(column(i)*float64(n))] = true
		}
		if len(filled) != n || filled[n] {
			t.Errorf("%d points fill %d cells", n, len(filled))
		}
	}
}

func TestColumnsAreUncorrelated(t *testing.T) {
	const n = 2000
	for seed := range int64(20) {
		var x, y []float64
		a, b := Latin(Key(seed, "a"), n), Latin(Key(seed, "b"), n)
		for i := range n {
			x, y = append(x, a(i)), append(y, b(i))
		}
		if r := stat.Correlation(x, y, nil); math.Abs(r) > 4/math.Sqrt(n) {
			t.Errorf("seed %d: correlation %v", seed, r)
		}
	}
}

// The well-known start of the sequence in three dimensions.
func TestSobolStart(t *testing.T) {
	for dimension, eighths := range [][]float64{{0, 4, 6, 2, 3, 7, 5, 1}, {0, 4, 2, 6, 3, 7, 1, 5}, {0, 4, 2, 6, 5, 1, 7, 3}} {
		for i, want := range eighths {
			if got := shiftedSobol(0, dimension)(i); got != want/8 {
				t.Errorf("dimension %d, point %d: %v, not %v", dimension, i, got, want/8)
			}
		}
	}
}

// Property A, which Joe and Kuo's numbers have: the first 2^d points put one in each half-cube of d dimensions.
func TestSobolFillsEveryHalfCube(t *testing.T) {
	for d := 1; d <= SobolDimensions; d++ {
		// That holds if the leading bits of the first d direction numbers are independent over GF(2).
		var basis []uint32
		for dimension := range d {
			var row uint32
			for i, v := range directions(dimension) {
				if i < d {
					row |= v >> 31 << i
				}
			}
			for _, b := range basis {
				row = min(row, row^b)
			}
			if basis = append(basis, row); row == 0 {
				t.Fatalf("property A fails in %d dimensions", d)
			}
		}
	}
}
