package space

import (
	"math"
	"math/bits"
	"slices"
)

// An Index finds the points within a fixed radius of a place, in time that follows their number.
//
// It sorts points into square cells as wide as the radius. Cells are hashed, so that empty space costs nothing.
type Index struct {
	points       []Point
	radius, cell float64
	shift        int
	starts       []int32 // where each bucket begins in members
	members      []int32
}

// NewIndex indexes points, and keeps the slice. The radius may be infinite.
func NewIndex(points []Point, radius float64) *Index {
	order := bits.Len(uint(len(points))) + 1
	x := &Index{
		points: points, radius: radius, shift: 64 - order,
		// The margin keeps rounding from putting two neighbours two cells apart.
		cell:   max(radius, 0.01) * 1.001,
		starts: make([]int32, 1<<order+1), members: make([]int32, len(points)),
	}
	x.Update()
	return x
}

// Update takes in changes to the slice of points, in linear time and with no allocation.
func (x *Index) Update() {
	clear(x.starts)
	for _, p := range x.points {
		x.starts[x.bucket(x.locate(p))]++
	}
	for b := 1; b < len(x.starts); b++ {
		x.starts[b] += x.starts[b-1]
	}
	for i, p := range slices.Backward(x.points) {
		b := x.bucket(x.locate(p))
		x.starts[b]--
		x.members[x.starts[b]] = int32(i)
	}
}

func (x *Index) locate(p Point) (column, row int64) {
	return int64(math.Floor(p.X / x.cell)), int64(math.Floor(p.Y / x.cell))
}

func (x *Index) bucket(column, row int64) uint64 {
	return (uint64(column)*0x9e3779b97f4a7c15 + uint64(row)*0xc2b2ae3d27d4eb4f) >> x.shift
}

// Near appends to found, in rising order, the index of each point within the radius of p. That includes p itself.
func (x *Index) Near(found []int, p Point) []int {
	first := len(found)
	column, row := x.locate(p)
	var seen [9]uint64
	for k := range int64(len(seen)) {
		b := x.bucket(column+k%3-1, row+k/3-1)
		if seen[k] = b; slices.Contains(seen[:k], b) {
			continue
		}
		for _, i := range x.members[x.starts[b]:x.starts[b+1]] {
			if p.Distance(x.points[i]) <= x.radius {
				found = append(found, int(i))
			}
		}
	}
	slices.Sort(found[first:])
	return found
}
