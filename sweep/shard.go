package sweep

import "math/bits"

// scatter maps 0, 1, 2... evenly over 0 to n-1, with no period that an axis of a study could share.
// It is the fractional part of multiples of the golden ratio.
func scatter(i, n int) int {
	scaled, _ := bits.Mul64(uint64(i)*0x9E3779B97F4A7C15, uint64(n))
	return int(scaled)
}

// shardOf deals out runs a round at a time, so shards differ by one run at most. Each round starts with
// another shard: plain dealing would give one shard all of an axis's dearest value.
func shardOf(run, shards int) int {
	if shards == 1 {
		return 0
	}
	return (run%shards + scatter(run/shards, shards)) % shards
}

// spread picks the i'th of some numbers from 0 to all-1, one from each of as many equal stretches.
func spread(i, some, all int) int {
	from, to := i*all/some, (i+1)*all/some
	return from + scatter(i, to-from)
}
