package expr

import (
	"fmt"
	"maps"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/airsweep/airsweep/internal/suggest"
)

var operators = map[string]op{
	"&&": opAnd, "and": opAnd, "||": opOr, "or": opOr,
	"<": opLess, ">": opLess, "<=": opAtMost, ">=": opAtMost,
	"+": opAdd, "-": opSubtract, "*": opMultiply, "/": opDivide, "%": opRemainder, "^": opPower, "**": opPower,
}

var functions = map[string]op{
	"min": opMin, "max": opMax, "abs": opAbs, "floor": opFloor, "ceil": opCeil, "round": opRound,
	"sqrt": opSqrt, "exp": opExp, "log": opLog, "log2": opLog2, "log10": opLog10,
}

func operate(symbol string, a, b term) (term, error) {
	o, ok := operators[symbol]
	if !ok {
		return term{}, fmt.Errorf("%q is not an operator here", symbol)
	}
	logical := o == opAnd || o == opOr
	for _, t := range []term{a, b} {
		if logical && t.kind != Bool || !logical && !t.numeric() {
			return term{}, fmt.Errorf("%q does not apply to %s, which is %s", symbol, t.source, t.describe())
		}
	}
	switch o {
	case opAnd, opOr:
		return condition(a.then(o, b).node), nil
	case opMultiply, opDivide:
		return multiply(o, a, b), nil
	case opPower:
		return raise(a, b)
	case opAdd, opSubtract:
		return add(o, a, b)
	}
	a, b, err := align(a, b)
	switch {
	case err != nil:
		return term{}, err
	case o == opRemainder:
		return a.then(o, b), nil
	case symbol[0] == '>':
		a, b = b, a
	}
	return condition(a.then(o, b).node), nil
}

// add knows decibels: a level moves by a gain, and two levels differ by one.
func add(o op, a, b term) (term, error) {
	levels := a.is("level") && b.is("level")
	switch {
	case a.is("level") && b.is("gain"):
		b.measure = a.measure
	case a.is("gain") && b.is("level") && o == opAdd:
		a.measure = b.measure
	}
	a, b, err := align(a, b)
	sum := a.then(o, b)
	if levels && o == opSubtract {
		sum.measure = measureOf("dB")
	}
	return sum, err
}

func multiply(o op, a, b term) term {
	exponent := 1
	if o == opDivide {
		exponent = -1
	}
	product := a.then(o, b)
	product.measure = a.times(b.measure, exponent)
	if product.pure() && !(a.pure() && b.pure() && product.raw) { // a ratio, whatever its parts were measured in
		product = product.scaledTo(one)
		product.raw = true
	}
	return product
}

func raise(base, exponent term) (term, error) {
	if !exponent.pure() {
		return term{}, fmt.Errorf("the exponent %s is %s, not a pure number", exponent.source, exponent.describe())
	}
	exponent = exponent.scaledTo(one)
	if base.pure() {
		return base.scaledTo(one).then(opPower, exponent), nil
	}
	n := exponent.value.Number
	if exponent.exact == nil || !exponent.exact.IsInt() || n < -4 || n > 4 {
		return term{}, fmt.Errorf("%s is %s, so its exponent must be a whole number from -4 to 4", base.source, base.describe())
	}
	result := base.then(opPower, exponent)
	result.measure = measureOf("").times(base.measure, int(n))
	return result, nil
}

func (c *checker) call(name string, arguments []ast.Node) (term, error) {
	o, ok := functions[name]
	if !ok {
		return term{}, fmt.Errorf("no function is called %q%s", name, suggest.Hint(name, slices.Sorted(maps.Keys(functions))))
	}
	args, err := c.checkAll(arguments...)
	if err != nil {
		return term{}, err
	}
	for _, arg := range args {
		if !arg.numeric() {
			return term{}, fmt.Errorf("%s needs numbers, but %s is %s", name, arg.source, arg.describe())
		}
	}
	switch many := o == opMin || o == opMax; {
	case many && len(args) >= 2:
		return extreme(o, args)
	case many:
		return term{}, fmt.Errorf("%s needs two numbers or more", name)
	case len(args) != 1:
		return term{}, fmt.Errorf("%s needs one number", name)
	}
	switch x := args[0]; {
	case o == opAbs, x.raw && (o == opFloor || o == opCeil || o == opRound):
		return x.then(o), nil
	case x.pure():
		result := x.scaledTo(one).then(o)
		result.raw = true
		return result, nil
	case o == opSqrt:
		return squareRoot(x)
	default:
		return term{}, fmt.Errorf("%s needs a pure number, but %s is %s; divide it by a unit", name, x.source, x.describe())
	}
}

func extreme(o op, args []term) (term, error) {
	result := args[0]
	for _, arg := range args[1:] {
		a, b, err := align(result, arg)
		if err != nil {
			return term{}, err
		}
		result = a.then(o, b)
		result.source = args[0].source
	}
	return result, nil
}

func squareRoot(x term) (term, error) {
	root := x.scaledTo(one).then(opSqrt)
	root.powers = powers{}
	for dimension, power := range x.powers {
		if power%2 != 0 {
			return term{}, fmt.Errorf("%s is %s, which has no square root; divide it by a unit", x.source, x.describe())
		}
		root.powers[dimension] = power / 2
	}
	return root, nil
}
