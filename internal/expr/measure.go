package expr

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/airsweep/airsweep/internal/units"
)

// powers are the exponents of base dimensions.
type powers map[string]int

// A measure is a unit: a dimension, and a multiple of that dimension's base unit.
type measure struct {
	powers powers
	scale  *big.Rat
}

var one = big.NewRat(1, 1)

// compound dimensions are written in the others, so that a speed times a time is a length.
var compound = map[string]measure{
	"pure number": {nil, one},
	"speed":       {powers{"length": 1, "time": -1}, one},
	"frequency":   {powers{"time": -1}, one},
	"data rate":   {powers{"size": 1, "time": -1}, big.NewRat(1, 8)},
	"charge":      {powers{"current": 1, "time": 1}, big.NewRat(3600, 1)},
	"energy":      {powers{"voltage": 1, "current": 1, "time": 1}, one},
}

func measureOf(unit string) measure {
	dimension, scale := units.Of(unit)
	if m, ok := compound[dimension]; ok {
		return measure{m.powers, new(big.Rat).Mul(scale, m.scale)}
	}
	if above, below, ok := strings.Cut(dimension, "/"); ok {
		if above == "1" {
			above = ""
		}
		return measureOf(above).times(measureOf(below), -1)
	}
	return measure{powers{dimension: 1}, scale}
}

// times multiplies m by other, raised to an exponent.
func (m measure) times(other measure, exponent int) measure {
	product := measure{powers{}, new(big.Rat).Set(m.scale)}
	maps.Copy(product.powers, m.powers)
	for dimension, power := range other.powers {
		if product.powers[dimension] += power * exponent; product.powers[dimension] == 0 {
			delete(product.powers, dimension)
		}
	}
	for range exponent {
		product.scale.Mul(product.scale, other.scale)
	}
	for range -exponent {
		product.scale.Quo(product.scale, other.scale)
	}
	return product
}

func (m measure) sameDimension(other measure) bool { return maps.Equal(m.powers, other.powers) }
func (m measure) is(dimension string) bool         { return len(m.powers) == 1 && m.powers[dimension] == 1 }
func (m measure) isTime() bool                     { return m.is("time") }
func (m measure) pure() bool                       { return len(m.powers) == 0 }

func (m measure) describe() string {
	var factors []string
	for _, dimension := range slices.Sorted(maps.Keys(m.powers)) {
		if power := m.powers[dimension]; power != 1 {
			dimension = fmt.Sprintf("%s^%d", dimension, power)
		}
		factors = append(factors, dimension)
	}
	name := strings.Join(factors, " * ")
	for known, other := range compound {
		if m.sameDimension(other) {
			name = known
		}
	}
	if strings.IndexAny(name, "aeiou") == 0 {
		return "an " + name
	}
	return "a " + name
}
