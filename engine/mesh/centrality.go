package mesh

import (
	"cmp"
	"slices"

	"github.com/airsweep/airsweep/engine/sim"
)

// A centrality scores each node of a graph.
type centrality func(neighbours [][]int) []float64

var centralities = map[string]centrality{"closeness": closeness, "betweenness": betweenness, "degree": degree}

// A search from every node would soon cost more than the run. Beyond searchBudget steps, which a grid
// reaches at about 2,000 nodes, the searches start from a sample.
const (
	searchBudget = 20_000_000
	fewestPivots = 32
)

func pivotCount(nodes, links int) int {
	return min(max(searchBudget/(nodes+links), fewestPivots), nodes)
}

// pivots are the nodes to search from. They do not depend on the seed, so that runs can share the result.
func pivots(neighbours [][]int) []int {
	n, links := len(neighbours), 0
	from := make([]int, n)
	for i, row := range neighbours {
		from[i] = i
		links += len(row)
	}
	count := pivotCount(n, links)
	if count == n {
		return from
	}
	random := sim.NewStream(0, "pivots", 0)
	for i := range count {
		k := i + random.Intn(n-i)
		from[i], from[k] = from[k], from[i]
	}
	return from[:count]
}

// search fills hops with each node's distance from one, and returns those reached, nearest first.
func search(neighbours [][]int, from int, hops, order []int) []int {
	for i := range hops {
		hops[i] = unreachable
	}
	hops[from], order = 0, append(order[:0], from)
	for k := 0; k < len(order); k++ {
		for _, j := range neighbours[order[k]] {
			if hops[j] == unreachable {
				hops[j], order = hops[order[k]]+1, append(order, j)
			}
		}
	}
	return order
}

func degree(neighbours [][]int) []float64 {
	scores := make([]float64, len(neighbours))
	for i, row := range neighbours {
		scores[i] = float64(len(row))
	}
	return scores
}

// closeness is the inverse mean distance, times the number of nodes reached so that a small island does not win.
func closeness(neighbours [][]int) []float64 {
	n := len(neighbours)
	hops, order, reached, total := make([]int, n), make([]int, 0, n), make([]int, n), make([]int, n)
	for _, pivot := range pivots(neighbours) {
		for _, i := range search(neighbours, pivot, hops, order)[1:] {
			reached[i]++
			total[i] += hops[i]
		}
	}
	scores := make([]float64, n)
	for i := range scores {
		scores[i] = ratio(reached[i]*reached[i], max(total[i], 1))
	}
	return scores
}

// betweenness is the share of shortest paths that pass through a node, by Brandes's algorithm.
func betweenness(neighbours [][]int) []float64 {
	n := len(neighbours)
	hops, order := make([]int, n), make([]int, 0, n)
	scores, paths, load := make([]float64, n), make([]float64, n), make([]float64, n)
	for _, pivot := range pivots(neighbours) {
		order = search(neighbours, pivot, hops, order)
		clear(paths)
		clear(load)
		paths[pivot] = 1
		for _, i := range order {
			paths[i] = min(paths[i], 1e300) // a long, dense corridor has more paths than a float can count
			for _, j := range neighbours[i] {
				if hops[j] == hops[i]+1 {
					paths[j] += paths[i]
				}
			}
		}
		for _, j := range slices.Backward(order[1:]) {
			for _, i := range neighbours[j] {
				if hops[i] == hops[j]-1 {
					load[i] += float64(paths[i] / paths[j] * (1 + load[j]))
				}
			}
			scores[j] += load[j]
		}
	}
	return scores
}

// highest returns up to count eligible nodes with the best scores. Of scores that differ only by
// rounding, the lower index wins.
func highest(scores []float64, eligible []bool, count int) []int {
	var nodes []int
	for i, ok := range eligible {
		if ok {
			nodes = append(nodes, i)
		}
	}
	slices.SortStableFunc(nodes, func(a, b int) int { return cmp.Compare(float32(scores[b]), float32(scores[a])) })
	return nodes[:min(count, len(nodes))]
}
