package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/airsweep/airsweep/analysis/internal/stats"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
	"github.com/airsweep/airsweep/internal/fault"
)

// A condition is an expression over a point's parameters and metrics.
type condition struct {
	*expr.Expr
	// The axes and metrics are those that it uses, and the slots are their places among its variables.
	axes                   []Axis
	metrics                []engine.Metric
	axisSlots, metricSlots []int
	variables              int
}

func (r *Results) compile(role, source string) (*condition, error) {
	vars := r.parameterVars()
	parameters := len(vars)
	for _, metric := range r.metrics {
		vars = append(vars, expr.Var{Name: metric.Name, Unit: metric.Unit})
	}
	compiled, err := expr.Condition(source, vars)
	if err != nil {
		return nil, fault.Inputf("%s: %w", role, err)
	}
	c := &condition{Expr: compiled, variables: len(vars)}
	for _, slot := range compiled.Uses() {
		if slot >= parameters {
			c.metrics, c.metricSlots = append(c.metrics, r.metrics[slot-parameters]), append(c.metricSlots, slot)
			continue
		}
		axis, err := r.Axis(vars[slot].Name)
		if err != nil {
			return nil, err
		}
		c.axes, c.axisSlots = append(c.axes, axis), append(c.axisSlots, slot)
	}
	return c, nil
}

// parameterVars declares the axes of cases, and every parameter whether it varies or not.
func (r *Results) parameterVars() []expr.Var {
	var vars []expr.Var
	for _, param := range r.store.Study().Schema.Params.Fields {
		v := expr.Var{Name: param.Name, Kind: expr.Text, Unit: param.Type.Unit, Choices: slices.Clone(param.Type.Choices)}
		switch param.Type.Kind {
		case engine.KindBool:
			v.Kind = expr.Bool
		case engine.KindInt, engine.KindNumber, engine.KindDuration:
			v.Kind = expr.Number
		case engine.KindOneOf:
			v.Kind = expr.Mixed
			for _, option := range param.Type.Options {
				v.Choices = append(v.Choices, option.Choices...)
				if option.Unit != "" {
					v.Unit = option.Unit
				}
			}
		}
		vars = append(vars, v)
	}
	for _, axis := range r.axes {
		at := slices.IndexFunc(vars, func(v expr.Var) bool { return v.Name == axis.Name })
		if at < 0 {
			at, vars = len(vars), append(vars, expr.Var{Name: axis.Name, Kind: expr.Text})
		}
		declared := len(vars[at].Choices)
		for _, value := range axis.Values {
			if text, ok := value.(string); ok && !slices.Contains(vars[at].Choices[:declared], text) {
				vars[at].Choices = append(vars[at].Choices, text)
			}
		}
	}
	return vars
}

// place fills in the values of a point's parameters.
func (c *condition) place(values []expr.Value, point int) {
	for i, slot := range c.axisSlots {
		value := expr.Value{Number: math.NaN()}
		switch v := c.axes[i].factor.Value(point).(type) {
		case string:
			value.Text = v
		case bool:
			if value.Number = 0; v {
				value.Number = 1
			}
		default:
			if number, ok := engine.Magnitude(v); ok {
				value.Number = number
			}
		}
		values[slot] = value
	}
}

// choose lists the points for which a condition holds, or all of them if it is empty.
func (r *Results) choose(ctx context.Context, where string) ([]int, error) {
	all := make([]int, r.store.Points())
	for point := range all {
		all[point] = point
	}
	if where == "" {
		return all, nil
	}
	c, err := r.compile("where", where)
	if err != nil {
		return nil, err
	}
	var chosen []int
	values := make([]expr.Value, c.variables)
	err = r.eachPoint(ctx, all, c.metrics, func(point int, s *sample) {
		c.place(values, point)
		for m, slot := range c.metricSlots {
			values[slot].Number = stats.Moments(s.values[m]).Mean()
		}
		if c.Holds(values) {
			chosen = append(chosen, point)
		}
	})
	return chosen, err
}
