package stats

import (
	"cmp"
	"slices"
)

// Front returns the indices of the costs that no other beats, in lexicographic order of cost. One cost beats
// another if it is nowhere higher and somewhere lower, so equal costs stand or fall together.
func Front(costs [][]float64) []int {
	order := make([]int, len(costs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(slices.Compare(costs[a], costs[b]), a-b) })

	// In this order a cost can only be beaten by an earlier one, and the first coordinate needs no test.
	var front []int
	var rivals [][]float64
	for _, i := range order {
		if len(front) > 0 && slices.Equal(costs[front[len(front)-1]], costs[i]) {
			front = append(front, i)
			continue
		}
		rest := costs[i][1:]
		if at := slices.IndexFunc(rivals, func(rival []float64) bool { return Covers(rival, rest) }); at >= 0 {
			rivals[at], rivals[at/2] = rivals[at/2], rivals[at] // a strong rival is tried sooner next time
			continue
		}
		front = append(front, i)
		rivals = append(slices.DeleteFunc(rivals, func(rival []float64) bool { return Covers(rest, rival) }), rest)
	}
	return front
}

// Covers reports whether a is nowhere higher than b.
func Covers(a, b []float64) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}
