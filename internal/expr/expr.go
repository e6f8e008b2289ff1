// Package expr compiles formulas that know units, such as "nodes * 40ms" or "pdr >= 99% && latency < 50ms".
//
// The grammar is that of expr-lang/expr, with quantities added. Names, types and dimensions are checked once,
// by [Compile]. Evaluation allocates nothing, cannot fail, and gives the same bits on every processor.
package expr

import (
	"fmt"
	"math"
	"slices"
)

// A Kind is the type of a variable or of a result.
type Kind int

// The kinds.
const (
	Number Kind = iota
	Text
	Bool  // held as the number 1 or 0
	Mixed // a number at some points and text at others
)

func (k Kind) String() string {
	return [...]string{"a number", "text", "true or false", "a number or text"}[k]
}

// A Var is a name that an expression may use.
type Var struct {
	// Name is found with or without its unit's ending: "latency" or "latency_ms".
	Name string
	Kind Kind
	// Unit is the one that its values are given in.
	Unit string
	// Choices, if known, are all the texts it can hold. They need no quotes, and a misspelt one is an error.
	Choices []string
}

// A Value is what a variable holds. Its Number is NaN if it is undefined, or is the text of a Mixed variable.
type Value struct {
	Number float64
	Text   string
}

// An Expr is a compiled expression, safe for concurrent use. The values that it is given are in the order
// of the variables that it was compiled with; only those that it [Expr.Uses] need be filled in.
type Expr struct {
	root term
	uses []int
}

// Compile checks an expression of any kind.
func Compile(source string, vars []Var) (*Expr, error) {
	tree, leaves, err := parse(source)
	if err != nil {
		return nil, err
	}
	c := checker{vars: vars, leaves: leaves}
	root, err := c.check(tree)
	if err != nil {
		return nil, err
	}
	slices.Sort(c.uses)
	return &Expr{root, slices.Compact(c.uses)}, nil
}

// Condition checks an expression that must be true or false.
func Condition(source string, vars []Var) (*Expr, error) {
	e, err := Compile(source, vars)
	if err == nil && e.Kind() != Bool {
		return nil, fmt.Errorf("%q is %s, not a condition; compare it with something", source, e.root.describe())
	}
	return e, err
}

// Kind is that of the result.
func (e *Expr) Kind() Kind { return e.root.kind }

// Uses lists the indexes of the variables that the expression reads, in order.
func (e *Expr) Uses() []int { return e.uses }

// In returns the expression with its result in a unit. A pure number is taken to be in that unit already,
// unless that is a time.
func (e *Expr) In(unit string) (*Expr, error) {
	root, want := e.root, measureOf(unit)
	switch {
	case !root.numeric():
		return nil, fmt.Errorf("the result is %s, not a number", root.describe())
	case root.pure() && root.raw && !want.isTime(), root.isZero():
	case root.sameDimension(want):
		root = root.scaledTo(want.scale)
	case root.pure() && want.isTime():
		return nil, fmt.Errorf("the result has no unit; multiply it by one, such as 1ms")
	default:
		return nil, fmt.Errorf("the result is %s, not %s", root.describe(), want.describe())
	}
	root.measure = want
	return &Expr{root, e.uses}, nil
}

// Holds reports whether a condition is true. One that depends on an undefined value is not.
func (e *Expr) Holds(values []Value) bool { return e.root.number(values) == 1 }

// Number is the result, or NaN if it is undefined. Call [Expr.In] first to choose its unit.
func (e *Expr) Number(values []Value) float64 { return e.root.number(values) }

// Text is the result of an expression of kind Text.
func (e *Expr) Text(values []Value) string { return e.root.string(values) }

// A Verdict says whether a condition holds for values that are known only within bounds.
type Verdict int

// The verdicts.
const (
	No    Verdict = iota // nowhere within the bounds, or a value is undefined
	Maybe                // it depends on where within them the values lie
	Yes                  // everywhere within them
)

// Judge tries a condition on every value from low to high, which may be infinite. Texts are taken from low.
// Yes and No are certain; Maybe can be too cautious where a variable appears twice.
func (e *Expr) Judge(low, high []Value) Verdict {
	switch s := e.root.span(low, high); {
	case s.low == 1:
		return Yes
	case s.high == 0 || math.IsNaN(s.high):
		return No
	}
	return Maybe
}
