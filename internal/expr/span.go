package expr

import "math"

// A span holds every result that a node can give. Both ends are NaN if it is undefined.
type span struct{ low, high float64 }

var anything = span{math.Inf(-1), math.Inf(1)}

func (s span) exact() bool        { return s.low == s.high || math.IsNaN(s.low) }
func (s span) has(x float64) bool { return s.low <= x && x <= s.high }

// span is interval arithmetic.
func (n *node) span(low, high []Value) span {
	switch n.op {
	case opVariable:
		return span{low[n.slot].Number, high[n.slot].Number}
	case opConstant, opSameText:
		x := n.number(low)
		return span{x, x}
	}
	a, b := n.a.span(low, high), span{}
	if n.b != nil {
		b = n.b.span(low, high)
	}
	if n.op != opChoose {
		return n.op.applyToSpans(a, b)
	}
	switch test := n.test.span(low, high); {
	case !test.exact():
		return span{min(a.low, b.low), max(a.high, b.high)}
	case test.low == 1:
		return a
	}
	return b
}

func (o op) applyToSpans(a, b span) span {
	switch {
	case o == opAnd || o == opOr:
		// Of "maybe or undefined", the part that may be true must survive.
		return span{o.apply(a.low, b.low), o.apply(a.high, b.high)}
	case a.exact() && b.exact(), math.IsNaN(a.low), math.IsNaN(b.low):
		x := o.apply(a.low, b.low)
		return span{x, x}
	case o == opEqual:
		return span{0, opAtMost.apply(a.low, b.high) * opAtMost.apply(b.low, a.high)}
	case o == opRemainder, o == opDivide && b.has(0), o == opPower && (a.low < 0 && !b.exact() || a.has(0) && b.low < 0):
		return anything
	}
	// What is left is monotonic on each side of zero, so its extremes lie at the ends or at zero.
	s := span{math.Inf(1), math.Inf(-1)}
	for _, x := range [...]float64{a.low, a.high, max(a.low, min(0, a.high))} {
		for _, y := range [...]float64{b.low, b.high} {
			z := o.apply(x, y)
			s = span{min(s.low, z), max(s.high, z)}
		}
	}
	if math.IsNaN(s.low) {
		return anything
	}
	return s
}
