// Package stats holds the mathematics of package analysis, on plain slices of numbers.
package stats

import (
	"cmp"
	"math"
	"slices"
)

// Holm adjusts p-values in place, so that rejecting those below α makes any false rejection no likelier than α.
// NaN stands for a test that could not be made, and does not count.
func Holm(p []float64) {
	var order []int
	for i, x := range p {
		if !math.IsNaN(x) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	largest := 0.0
	for rank, i := range order {
		largest = max(largest, min(1, float64(len(order)-rank)*p[i]))
		p[i] = largest
	}
}
