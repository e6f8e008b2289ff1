package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
)

// A formula computes a parameter from others.
type formula struct {
	at     place
	param  engine.Param
	result *engine.Type // the parameter's type, or the option of it that the expression gives
	*expr.Expr
}

// variable shows a parameter to expressions. Lists, records and files count as their text.
func variable(param engine.Param) expr.Var {
	v := expr.Var{Name: param.Name, Kind: expr.Text, Choices: slices.Clone(param.Type.Choices)}
	for _, option := range param.Type.Options {
		v.Choices = append(v.Choices, option.Choices...)
	}
	switch q := quantityType(param.Type); {
	case param.Type.Kind == engine.KindBool:
		v.Kind = expr.Bool
	case q == param.Type:
		v.Kind, v.Unit = expr.Number, q.Unit
	case q != nil:
		v.Kind, v.Unit = expr.Mixed, q.Unit
	}
	return v
}

func operand(value any) expr.Value {
	if x, ok := engine.Magnitude(value); ok {
		return expr.Value{Number: x}
	}
	switch value {
	case true:
		return expr.Value{Number: 1, Text: "true"}
	case false:
		return expr.Value{Text: "false"}
	}
	return expr.Value{Number: math.NaN(), Text: engine.Format(value)}
}

// remember notes a value that expressions may compare a parameter with.
func (l *loader) remember(name string, value any) {
	_, isNumber := engine.Magnitude(value)
	if !isNumber && (l.root.get("where").Node != nil || l.root.get("derive").Node != nil) {
		l.words[name] = append(l.words[name], engine.Format(value))
	}
}

// declareVariables lists the parameters, in their order, and then the axes of cases.
func (l *loader) declareVariables() {
	g := &l.study.grid
	for _, param := range l.params.Fields {
		v := variable(param)
		if len(l.words[param.Name]) > 0 && param.Default != nil {
			l.remember(param.Name, param.Default) // the value in a case that does not set it
		}
		v.Choices = slices.Compact(slices.Sorted(slices.Values(append(v.Choices, l.words[param.Name]...))))
		g.vars = append(g.vars, v)
	}
	for _, f := range g.factors {
		if f.cases != nil {
			g.vars = append(g.vars, expr.Var{Name: f.name, Kind: expr.Text, Choices: f.labels})
		}
	}
	g.operands.New = func() any { return new(make([]expr.Value, len(g.vars))) }
}

// fill gives an expression the variables that it uses.
func (g *grid) fill(operands []expr.Value, e *expr.Expr, cell int, values engine.Values) {
	for _, i := range e.Uses() {
		if name := g.vars[i].Name; i < len(values.Type().Fields) {
			operands[i] = operand(values.Get(name))
		} else {
			f := g.factors[slices.IndexFunc(g.factors, func(f *factor) bool { return f.name == name })]
			operands[i] = operand(f.labels[f.level(cell)])
		}
	}
}

func (l *loader) readFormulas(entries []entry) {
	g := &l.study.grid
	l.declareVariables()
	for _, e := range entries {
		param, ok := l.claim(e)
		if !ok {
			continue
		}
		if _, ok := l.decode(e.place, engine.Expression()); !ok {
			continue
		}
		f := formula{at: e.place, param: param}
		if err := f.compile(g.vars); err != nil {
			l.fail(e.place, "%v", err)
			continue
		}
		g.formulas, l.study.Axes = append(g.formulas, f), append(l.study.Axes, Axis{param.Name, Derived, []string{param.Name}})
	}
	for i := range g.formulas {
		l.schedule(i, nil)
	}
}

func (f *formula) compile(vars []expr.Var) error {
	var err error
	if f.Expr, err = expr.Compile(f.at.Value, vars); err != nil {
		return err
	}
	f.result = f.param.Type
	switch want, q := variable(f.param).Kind, quantityType(f.param.Type); {
	case f.Kind() == want && want != expr.Number && want != expr.Mixed, f.Kind() == expr.Text && want == expr.Mixed:
	case q != nil && q.Kind == engine.KindDuration:
		f.result = q
		f.Expr, err = f.In("ns")
	case q != nil:
		f.result = q
		f.Expr, err = f.In(q.Unit)
	default:
		err = fmt.Errorf("the result is %s; expected %s", f.Kind(), f.param.Type)
	}
	return err
}

// schedule puts a formula in order after those that it uses. waiting are the ones that led to it.
func (l *loader) schedule(i int, waiting []string) {
	g := &l.study.grid
	f := g.formulas[i]
	if slices.Contains(g.order, i) {
		return
	}
	if start := slices.Index(waiting, f.param.Name); start >= 0 {
		l.fail(f.at, "the formulas go round in a circle: %s needs %s", strings.Join(waiting[start:], " needs "), f.param.Name)
		return
	}
	for _, used := range f.Uses() {
		if j := slices.IndexFunc(g.formulas, func(f formula) bool { return f.param.Name == g.vars[used].Name }); j >= 0 {
			l.schedule(j, append(waiting, f.param.Name))
		}
	}
	g.order = append(g.order, i)
}

// derive keeps a value that is out of range, along with the error, so that where can still rule it out.
func (g *grid) derive(cell int, values engine.Values) (engine.Values, error) {
	var first error
	operands := g.operands.Get().(*[]expr.Value)
	defer g.operands.Put(operands)
	for _, i := range g.order {
		f := &g.formulas[i]
		g.fill(*operands, f.Expr, cell, values)
		raw := f.evaluate(*operands)
		value, err := f.result.Coerce(raw)
		if x, ok := raw.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
			err = fmt.Errorf("it gives %v; look for a division by zero, or a parameter that is not set", x)
		} else if ok && f.result.Kind == engine.KindInt && x != math.Trunc(x) {
			err = fmt.Errorf("%v is not a whole number; use round(), floor() or ceil()", x)
		}
		if err != nil {
			value, first = raw, cmp.Or(first, engine.Invalid(f.param.Name, "%v", err))
		}
		values = values.With(f.param.Name, value)
	}
	return values, first
}

func (f *formula) evaluate(operands []expr.Value) any {
	switch f.Kind() {
	case expr.Bool:
		return f.Holds(operands)
	case expr.Text:
		return f.Text(operands)
	}
	x := f.Number(operands)
	switch {
	case f.result.Kind == engine.KindDuration && math.Abs(x) < math.MaxInt64:
		return time.Duration(math.Round(x))
	case x == math.Trunc(x):
		return x
	}
	return significant(x, 15) // so that 3 * 0.1 is the same point as 0.3
}
