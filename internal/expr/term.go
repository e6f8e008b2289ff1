package expr

import (
	"fmt"
	"math/big"
)

// A term is a node with its type. Numbers stay in their own units until they meet others.
type term struct {
	*node
	measure
	kind   Kind
	source string
	// raw says that a bare number can stand beside it, because its unit is plain to the reader:
	// "latency_ms < 50" and "range < 30", but not "latency < 50".
	raw bool
	// exact is a literal's value, which changes its unit without rounding.
	exact   *big.Rat
	fixed   bool // it reads no variable
	choices []string
}

func constant(x float64) *node { return &node{value: Value{Number: x}} }

func literal(exact *big.Rat, m measure, raw bool) term {
	x, _ := exact.Float64()
	return term{node: constant(x), measure: m, raw: raw, exact: exact, fixed: true}
}

func condition(n *node) term { return term{node: n, kind: Bool, measure: measureOf("")} }

func negation(t term) term { return condition(&node{op: opSubtract, a: constant(1), b: t.node}) }

func (t term) numeric() bool { return t.kind == Number || t.kind == Mixed }
func (t term) isZero() bool  { return t.exact != nil && t.exact.Sign() == 0 && t.pure() }
func (t term) bare() bool    { return t.fixed && t.raw && t.pure() }

func (t term) describe() string {
	if t.numeric() {
		return t.measure.describe()
	}
	return t.kind.String()
}

// then applies an operation that keeps t's unit.
func (t term) then(o op, others ...term) term {
	result := term{node: &node{op: o, a: t.node}, measure: t.measure, raw: t.raw, fixed: t.fixed}
	for _, other := range others {
		result.b, result.raw, result.fixed = other.node, t.raw && other.raw, t.fixed && other.fixed
	}
	return result
}

// scaledTo converts t to another unit of its dimension.
func (t term) scaledTo(scale *big.Rat) term {
	ratio := new(big.Rat).Quo(t.scale, scale)
	if ratio.Cmp(one) == 0 {
		return t
	}
	m := measure{t.powers, scale}
	if t.exact != nil {
		return literal(ratio.Mul(ratio, t.exact), m, false)
	}
	above, _ := ratio.Num().Float64()
	below, _ := ratio.Denom().Float64()
	product := &node{op: opMultiply, a: t.node, b: constant(above)}
	return term{node: &node{op: opDivide, a: product, b: constant(below)}, measure: m, fixed: t.fixed}
}

// align brings two numbers into one unit.
func align(a, b term) (term, term, error) {
	switch {
	case !a.numeric() || !b.numeric():
	case b.isZero(), b.bare() && a.raw:
		b.measure = a.measure
		return a, b, nil
	case a.isZero(), a.bare() && b.raw:
		a.measure = b.measure
		return a, b, nil
	case a.sameDimension(b.measure) && a.fixed:
		return a.scaledTo(b.scale), b, nil
	case a.sameDimension(b.measure):
		return a, b.scaledTo(a.scale), nil
	case a.isTime() && b.bare():
		return a, b, fmt.Errorf("%[1]s has no unit, but %[2]s is a time; write %[1]sms or %[1]ss", b.source, a.source)
	case b.isTime() && a.bare():
		_, _, err := align(b, a)
		return a, b, err
	}
	return a, b, mismatch(a, b)
}

func mismatch(a, b term) error {
	return fmt.Errorf("%s is %s, but %s is %s", a.source, a.describe(), b.source, b.describe())
}
