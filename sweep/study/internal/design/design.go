// Package design places sample points in the unit cube.
//
// Each column is a pure function from a point's index to a share from 0 up to 1, so a sample of any size takes
// no memory, and any point can be had at once. gonum's samplers fill a whole matrix, and promise no fixed bits.
// Run ids depend on these numbers, so they must never change.
package design

import (
	"hash/fnv"
	"math/bits"
)

// A Column gives one coordinate of each point.
type Column func(index int) float64

// Key picks the random numbers of one column.
func Key(seed int64, name string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return draw(hash.Sum64(), uint64(seed))
}

// draw is the nth output of SplitMix64 (Steele, Lea and Flood, 2014).
func draw(key, n uint64) uint64 {
	z := key + (n+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Random draws each share on its own.
func Random(key uint64) Column {
	return func(index int) float64 { return float64(draw(key, uint64(index))>>11) / (1 << 53) }
}

// Latin puts one of so many points in each of as many equal cells. It keeps a fiftieth of a cell clear of
// the edges, so that rounding a value does not move it to the next.
func Latin(key uint64, points int) Column {
	within := Random(^key)
	return func(index int) float64 {
		offset := 0.02 + float64(0.96*within(index))
		return (float64(shuffle(key, uint64(index), uint64(points))) + offset) / float64(points)
	}
}

// shuffle permutes the numbers below n: a Feistel network, applied until its result is in range.
func shuffle(key, x, n uint64) uint64 {
	half := max(3, (bits.Len64(n-1)+1)/2)
	mask := uint64(1)<<half - 1
	for {
		left, right := x>>half, x&mask
		for round := range uint64(8) {
			left, right = right, left^draw(key, right<<3|round)&mask
		}
		if x = left<<half | right; x < n {
			return x
		}
	}
}
