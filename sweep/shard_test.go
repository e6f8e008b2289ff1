package sweep

import (
	"slices"
	"testing"
)

func TestShardsAreBalancedWhenCostFollowsAnAxis(t *testing.T) {
	for _, shards := range []int{2, 3, 8, 10} {
		for _, values := range []int{2, 3, 8, 10, 16} {
			for _, stride := range []int{1, 4, 10, 1000} {
				runs, costs, total := make([]int, shards), make([]int, shards), 0
				for run := range 16_001 {
					cost := 1
					if run/stride%values == 0 {
						cost = 100
					}
					shard := shardOf(run, shards)
					runs[shard], costs[shard], total = runs[shard]+1, costs[shard]+cost, total+cost
				}
				if slices.Max(runs)-slices.Min(runs) > 1 || float64(slices.Max(costs)*shards) > 1.15*float64(total) {
					t.Errorf("an axis of %d values, %d runs apart: runs %v, costs %v", values, stride, runs, costs)
				}
			}
		}
	}
}

func TestSpreadIsAscendingAndWhole(t *testing.T) {
	for i := range 100 {
		if got := spread(i, 100, 1050); spread(i, 100, 100) != i || got < i*1050/100 || got >= (i+1)*1050/100 {
			t.Errorf("number %d is %d", i, got)
		}
	}
}
