package expr

import (
	"math"

	"github.com/airsweep/airsweep/internal/portable"
)

type op int

const (
	opConstant op = iota
	opVariable
	opChoose
	opSameText
	opAnd
	opOr
	opLess
	opAtMost
	opEqual
	opAdd
	opSubtract
	opMultiply
	opDivide
	opRemainder
	opPower
	opMin
	opMax
	opAbs
	opFloor
	opCeil
	opRound
	opSqrt
	opExp
	opLog
	opLog2
	opLog10
)

// A node is one step of a checked expression. Truth is 1, 0, or NaN for unknown, as in SQL.
type node struct {
	op         op
	a, b, test *node
	value      Value
	slot       int
}

func (n *node) number(values []Value) float64 {
	switch n.op {
	case opConstant:
		return n.value.Number
	case opVariable:
		return values[n.slot].Number
	case opSameText:
		return truth(n.a.string(values) == n.b.string(values))
	case opChoose:
		return n.branch(values).number(values)
	}
	if n.b == nil {
		return n.op.apply(n.a.number(values), 0)
	}
	return n.op.apply(n.a.number(values), n.b.number(values))
}

func (n *node) string(values []Value) string {
	switch n.op {
	case opVariable:
		return values[n.slot].Text
	case opChoose:
		return n.branch(values).string(values)
	}
	return n.value.Text
}

func (n *node) branch(values []Value) *node {
	if n.test.number(values) == 1 {
		return n.a
	}
	return n.b
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// near forgives the rounding of a few operations, so that 0.1 + 0.2 equals 0.3 as it does on paper.
func near(x, y float64) bool {
	return x == y || math.Abs(x-y) < 1e-14*min(math.Abs(x), math.Abs(y))
}

// snap returns the whole number that x is near, or else x.
func snap(x float64) float64 {
	if whole := math.Round(x); near(x, whole) {
		return whole
	}
	return x
}

func (o op) apply(x, y float64) float64 {
	switch {
	case o == opAnd && (x == 0 || y == 0):
		return 0
	case o == opOr && (x == 1 || y == 1):
		return 1
	case math.IsNaN(x) || math.IsNaN(y):
		return math.NaN()
	}
	switch o {
	case opAnd, opMin:
		return min(x, y)
	case opOr, opMax:
		return max(x, y)
	case opLess:
		return truth(x < y && !near(x, y))
	case opAtMost:
		return truth(x < y || near(x, y))
	case opEqual:
		return truth(near(x, y))
	case opAdd:
		return x + y
	case opSubtract:
		return x - y
	case opMultiply:
		return float64(x * y)
	case opDivide:
		return x / y
	case opRemainder:
		if times := snap(x / y); y != 0 && times != 0 && times == math.Trunc(times) && math.Abs(times) < 1e12 {
			return 0
		}
		return math.Mod(x, y)
	case opPower:
		return power(x, y)
	}
	return o.applyFunction(x)
}

func (o op) applyFunction(x float64) float64 {
	switch o {
	case opAbs:
		return math.Abs(x)
	case opFloor:
		return math.Floor(snap(x))
	case opCeil:
		return math.Ceil(snap(x))
	case opRound:
		return math.Round(x)
	case opSqrt:
		return math.Sqrt(x)
	case opExp:
		return portable.Exp(x)
	case opLog2:
		return snap(portable.Log(x) / math.Ln2)
	case opLog10:
		return snap(portable.Log10(x))
	}
	return portable.Log(x)
}

// power multiplies out whole exponents, so that 2^10 is exact and a negative base works.
func power(x, y float64) float64 {
	switch {
	case y == math.Trunc(y) && math.Abs(y) < 1<<31:
		result := 1.0
		for n := int64(math.Abs(y)); n > 0; n, x = n/2, x*x {
			if n%2 == 1 {
				result *= x
			}
		}
		if y < 0 {
			return 1 / result
		}
		return result
	case x < 0:
		return math.NaN()
	}
	return snap(portable.Pow(x, y))
}
