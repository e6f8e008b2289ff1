package design

import "math/bits"

// SobolDimensions is how many columns a Sobol sample can have.
const SobolDimensions = len(joeKuo) + 1

// joeKuo is the start of Joe and Kuo's table new-joe-kuo-6.21201 (2008), from dimension 2. A row holds the
// inner coefficients of a primitive polynomial, then as many direction numbers as its degree.
var joeKuo = [...][]uint32{
	{0, 1}, {1, 1, 3}, {1, 1, 3, 1}, {2, 1, 1, 1}, {1, 1, 1, 3, 3}, {4, 1, 3, 5, 13},
	{2, 1, 1, 5, 5, 17}, {4, 1, 1, 5, 5, 5}, {7, 1, 1, 7, 11, 19},
	{11, 1, 1, 5, 1, 1}, {13, 1, 1, 1, 3, 11}, {14, 1, 3, 5, 5, 31},
	{1, 1, 3, 3, 9, 7, 49}, {13, 1, 1, 1, 15, 21, 21}, {16, 1, 3, 1, 13, 27, 49},
	{19, 1, 1, 1, 15, 7, 5}, {22, 1, 3, 1, 15, 13, 25}, {25, 1, 1, 5, 5, 19, 61},
	{1, 1, 3, 7, 11, 23, 15, 103}, {4, 1, 3, 7, 13, 13, 15, 69}, {7, 1, 1, 3, 13, 7, 35, 63},
	{8, 1, 3, 5, 9, 1, 25, 53}, {14, 1, 3, 1, 13, 9, 35, 107}, {19, 1, 3, 1, 5, 27, 61, 31},
	{21, 1, 1, 5, 11, 19, 41, 61}, {28, 1, 3, 5, 3, 3, 13, 69}, {31, 1, 1, 7, 13, 1, 19, 1},
	{32, 1, 3, 7, 5, 13, 19, 59}, {37, 1, 1, 3, 9, 25, 29, 41}, {41, 1, 3, 5, 13, 23, 1, 55},
	{42, 1, 3, 7, 3, 13, 59, 17},
}

// Sobol is one dimension, counted from 0, of Sobol's sequence with a random digital shift. The shift keeps
// its even spread, and keeps points off the corner and the diagonal where the plain sequence starts.
func Sobol(key uint64, dimension int) Column { return shiftedSobol(uint32(key>>32), dimension) }

func shiftedSobol(shift uint32, dimension int) Column {
	v := directions(dimension)
	return func(index int) float64 {
		x := shift
		for gray := uint32(index ^ index>>1); gray != 0; gray &= gray - 1 {
			x ^= v[bits.TrailingZeros32(gray)]
		}
		return float64(x) / (1 << 32)
	}
}

func directions(dimension int) (v [32]uint32) {
	if dimension == 0 {
		for i := range v {
			v[i] = 1 << (31 - i)
		}
		return v
	}
	coefficients, first := joeKuo[dimension-1][0], joeKuo[dimension-1][1:]
	degree := len(first)
	for i := range v {
		if i < degree {
			v[i] = first[i] << (31 - i)
			continue
		}
		v[i] = v[i-degree] ^ v[i-degree]>>degree
		for k := 1; k < degree; k++ {
			v[i] ^= (coefficients >> (degree - 1 - k) & 1) * v[i-k]
		}
	}
	return v
}
