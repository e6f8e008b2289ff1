package expr

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/airsweep/airsweep/internal/suggest"
	"github.com/airsweep/airsweep/internal/units"
)

// A checker turns a syntax tree into terms.
type checker struct {
	vars   []Var
	leaves map[string]leaf
	uses   []int
	depth  int
}

// deepest stops chains such as "a < b < c", whose operands the parser shares, from growing without bound.
const deepest = 200

func (c *checker) check(tree ast.Node) (term, error) {
	if c.depth++; c.depth > deepest || len(c.uses) > longest {
		return term{}, fmt.Errorf("the expression is too involved; the limit is %d levels", deepest)
	}
	t, err := c.checkNode(tree)
	c.depth--
	if err != nil {
		return term{}, err
	}
	if t.scale.Num().BitLen()+t.scale.Denom().BitLen() > 1000 {
		return term{}, fmt.Errorf("the unit of %s is beyond the limit", c.source(tree))
	}
	t.source = c.source(tree)
	return t, nil
}

func (c *checker) source(tree ast.Node) string { return restore(tree.String(), c.leaves) }

func (c *checker) checkAll(trees ...ast.Node) ([]term, error) {
	terms := make([]term, len(trees))
	for i, tree := range trees {
		var err error
		if terms[i], err = c.check(tree); err != nil {
			return nil, err
		}
	}
	return terms, nil
}

func (c *checker) checkNode(tree ast.Node) (term, error) {
	switch n := tree.(type) {
	case *ast.IdentifierNode:
		if q := c.leaves[n.Value].quantity; q.Value != nil {
			return literal(q.Value, measureOf(q.Unit), q.Unit == ""), nil
		}
		return c.variable(c.source(n))
	case *ast.BoolNode:
		return condition(constant(truth(n.Value))), nil
	case *ast.StringNode:
		return text(n.Value), nil
	case *ast.UnaryNode:
		return c.unary(n)
	case *ast.BinaryNode:
		return c.binary(n)
	case *ast.ConditionalNode:
		return c.conditional(n)
	case *ast.BuiltinNode:
		return c.call(n.Name, n.Arguments)
	case *ast.CallNode:
		return c.call(c.source(n.Callee), n.Arguments)
	}
	return term{}, fmt.Errorf("%s cannot be used here; use names, numbers, quoted text and operators", c.source(tree))
}

func text(value string) term {
	return term{node: &node{value: Value{Text: value}}, kind: Text, measure: measureOf(""), fixed: true}
}

// find returns a variable's index, or -1. A name as declared goes before another's with its ending changed.
func (c *checker) find(name string) int {
	if i := slices.IndexFunc(c.vars, func(v Var) bool { return v.Name == name }); i >= 0 {
		return i
	}
	return slices.IndexFunc(c.vars, func(v Var) bool {
		ending := units.Suffix(v.Unit)
		return v.Name+ending == name || v.Name == name+ending
	})
}

func (c *checker) variable(name string) (term, error) {
	i := c.find(name)
	if i < 0 {
		var names []string
		for _, v := range c.vars {
			names = append(names, v.Name)
		}
		return term{}, fmt.Errorf("nothing is called %q%s", name, suggest.Hint(name, names))
	}
	c.uses = append(c.uses, i)
	v := c.vars[i]
	t := term{node: &node{op: opVariable, slot: i}, kind: v.Kind, measure: measureOf(v.Unit), choices: v.Choices}
	t.raw = !t.isTime() || strings.HasSuffix(name, units.Suffix(v.Unit))
	return t, nil
}

func (c *checker) unary(n *ast.UnaryNode) (term, error) {
	t, err := c.check(n.Node)
	switch logical := n.Operator == "!" || n.Operator == "not"; {
	case err != nil:
		return t, err
	case logical && t.kind == Bool:
		return negation(t), nil
	case logical || !t.numeric():
		return t, fmt.Errorf("%q does not apply to %s, which is %s", n.Operator, t.source, t.describe())
	case n.Operator == "+":
		return t, nil
	case t.exact != nil:
		return literal(new(big.Rat).Neg(t.exact), t.measure, t.raw), nil
	}
	return t.then(opMultiply, literal(big.NewRat(-1, 1), t.measure, true)), nil
}

func (c *checker) binary(n *ast.BinaryNode) (term, error) {
	switch n.Operator {
	case "==":
		return c.equal(n.Left, n.Right)
	case "!=":
		t, err := c.equal(n.Left, n.Right)
		return negation(t), err
	case "in":
		return c.member(n.Left, n.Right)
	}
	terms, err := c.checkAll(n.Left, n.Right)
	if err != nil {
		return term{}, err
	}
	return operate(n.Operator, terms[0], terms[1])
}

func (c *checker) member(item, collection ast.Node) (term, error) {
	list, ok := collection.(*ast.ArrayNode)
	if !ok {
		return term{}, fmt.Errorf(`"in" needs a list in [brackets], not %s`, c.source(collection))
	}
	found := constant(0)
	for _, candidate := range list.Nodes {
		same, err := c.equal(item, candidate)
		if err != nil {
			return term{}, err
		}
		found = &node{op: opOr, a: found, b: same.node}
	}
	return condition(found), nil
}

func (c *checker) equal(left, right ast.Node) (term, error) {
	if c.isWord(left) && !c.isWord(right) {
		if t, err := c.equal(right, left); err == nil {
			return t, nil
		}
	}
	a, err := c.check(left)
	if err != nil {
		return term{}, err
	}
	b, err := c.comparand(a, right)
	if err != nil {
		return term{}, err
	}
	switch {
	case a.kind == Bool && b.kind == Bool:
		return condition(&node{op: opEqual, a: a.node, b: b.node}), nil
	case a.kind == Text && b.kind == Text, a.kind == Mixed && b.kind == Text, a.kind == Text && b.kind == Mixed:
		return sameText(a, b)
	}
	mixed := a.kind == Mixed || b.kind == Mixed
	if a, b, err = align(a, b); err != nil {
		return term{}, err
	}
	same := &node{op: opEqual, a: a.node, b: b.node}
	if mixed { // a word is known to differ from any number
		same = &node{op: opChoose, test: same, a: constant(1), b: constant(0)}
	}
	return condition(same), nil
}

// isWord reports whether tree is a name that no variable has.
func (c *checker) isWord(tree ast.Node) bool {
	name, ok := tree.(*ast.IdentifierNode)
	return ok && c.leaves[name.Value].quantity.Value == nil && c.find(c.source(name)) < 0
}

// comparand checks what a is compared with. Beside text, a choice needs no quotes, nor does a list or a
// number that serves as a label.
func (c *checker) comparand(a term, tree ast.Node) (term, error) {
	source := c.source(tree)
	_, isList := tree.(*ast.ArrayNode)
	_, isChoice := spelling(source, a.choices)
	if len(a.choices) > 0 && c.isWord(tree) || isChoice && (a.kind == Text || isList) || isList && !a.fixed && a.kind != Number {
		t := text(source)
		t.source = source
		return t, nil
	}
	return c.check(tree)
}

func sameText(a, b term) (term, error) {
	if a.fixed {
		a, b = b, a
	}
	if b.op == opConstant && len(a.choices) > 0 {
		choice, ok := spelling(b.value.Text, a.choices)
		if !ok {
			return term{}, fmt.Errorf("%s is never %q%s", a.source, b.value.Text, suggest.Hint(b.value.Text, a.choices))
		}
		b = text(choice)
	}
	return condition(&node{op: opSameText, a: a.node, b: b.node}), nil
}

// spelling finds a choice whatever its letter case.
func spelling(word string, choices []string) (string, bool) {
	if slices.Contains(choices, word) {
		return word, true
	}
	if i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, word) }); i >= 0 {
		return choices[i], true
	}
	return "", false
}

func (c *checker) conditional(n *ast.ConditionalNode) (term, error) {
	terms, err := c.checkAll(n.Cond, n.Exp1, n.Exp2)
	if err != nil {
		return term{}, err
	}
	test, a, b := terms[0], terms[1], terms[2]
	if test.kind != Bool {
		return term{}, fmt.Errorf("%s is %s, not a condition", test.source, test.describe())
	}
	kind := a.kind
	if a.numeric() || a.kind != b.kind {
		if a, b, err = align(a, b); err != nil {
			return term{}, err
		}
		kind = Number
	}
	t := a.then(opChoose, b)
	t.test, t.kind, t.fixed = test.node, kind, false
	return t, nil
}
