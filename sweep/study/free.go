package study

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/expr"
)

// maxFree bounds the parameters that a study may invent, each of which becomes a column.
const maxFree = 1000

// A number with a leading zero or a plus is left as text, since a program would not get it as it was typed.
var (
	freeName = regexp.MustCompile(`^[\pL_][\pL\d_.-]*$`)
	integer  = regexp.MustCompile(`^-?(0|[1-9]\d*)$`)
	decimal  = regexp.MustCompile(`^-?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][+-]?\d{1,2})?$`)
	duration = regexp.MustCompile(`^-?(\d+\.?\d*|\.\d+) ?(ns|us|µs|ms|s|min|h)$`)
)

// bind tells an open model the parameters that the study invents, typed from their values.
func (l *loader) bind() {
	open, ok := l.study.Model.(engine.OpenModel)
	if !ok {
		return
	}
	dir, err := filepath.Abs(l.options.Dir)
	if err != nil {
		l.fail(place{}, "cannot find the study's folder: %v", err)
	}
	var free []engine.Param
	var derived []entry
	values := map[string][]*yaml.Node{}
	for _, section := range l.mentions() {
		for _, e := range section.entries() {
			_, declared := l.params.Field(e.name)
			_, seen := values[e.name]
			switch {
			case declared, !seen && !l.mayInvent(e, len(values)):
			case section.path == "derive":
				if !seen {
					derived, values[e.name] = append(derived, e), nil
				}
			default:
				if !seen {
					free = append(free, engine.Param{Name: e.name})
				}
				values[e.name] = append(values[e.name], examples(section, e.place)...)
			}
		}
	}
	for i := range free {
		free[i].Type = infer(values[free[i].Name])
	}
	free = l.inferDerived(free, derived)
	l.study.Model, l.study.frozen.Dir = open.Bind(dir, free), dir
	l.params = l.study.Model.Schema().Params
}

func (l *loader) mayInvent(e entry, invented int) bool {
	switch {
	case invented >= maxFree:
		l.fail(e.key, "there are too many parameters; the limit is %d", maxFree)
	case slices.Contains(reserved, e.name):
		l.fail(e.key, "every run has a column of this name; choose another")
	case !freeName.MatchString(e.name):
		l.fail(e.key, "a parameter's name is a letter followed by letters, digits, _, . or -")
	default:
		return true
	}
	l.refused[e.name] = true
	return false
}

// examples are the nodes that show what type a parameter has.
func examples(section, at place) []*yaml.Node {
	switch {
	case section.path != "sweep" && section.path != "sample.ranges":
		return []*yaml.Node{at.Node}
	case at.get("values").Node != nil:
		return examples(section, at.get("values"))
	case at.Kind == yaml.SequenceNode:
		return at.Content
	case at.Kind == yaml.ScalarNode:
		return []*yaml.Node{at.Node}
	}
	var nodes []*yaml.Node
	for _, key := range []string{"from", "to", "step"} {
		if n := at.get(key).Node; n != nil {
			nodes = append(nodes, n)
		}
	}
	if at.get("count").Node != nil && infer(nodes).Kind == engine.KindInt {
		return []*yaml.Node{{Value: "0.5"}} // there may be fractions between whole ends
	}
	return nodes
}

// infer finds the narrowest type that holds all of the values. Quotes make a value text.
func infer(nodes []*yaml.Node) *engine.Type {
	all := func(test func(string) bool) bool {
		return len(nodes) > 0 && !slices.ContainsFunc(nodes, func(n *yaml.Node) bool { return isQuoted(n) || !test(n.Value) })
	}
	fitsInt := func(text string) bool {
		_, err := strconv.Atoi(text)
		return err == nil
	}
	switch {
	case len(nodes) > 0 && nodes[0].Kind == yaml.SequenceNode:
		var items []*yaml.Node
		for _, n := range nodes {
			items = append(items, n.Content...)
		}
		return &engine.Type{Kind: engine.KindList, Elem: infer(items)}
	case all(integer.MatchString) && all(fitsInt):
		return &engine.Type{Kind: engine.KindInt}
	case all(decimal.MatchString) && !all(integer.MatchString):
		return &engine.Type{Kind: engine.KindNumber}
	case all(func(text string) bool { return text == "0" || duration.MatchString(text) }):
		return &engine.Type{Kind: engine.KindDuration, Unit: "ms"}
	case all(func(text string) bool { return text == "true" || text == "false" }):
		return engine.Bool()
	}
	return engine.Text()
}

// inferDerived types each formula once those that it uses are typed. One that never compiles is taken for
// a number, and reported later with the rest.
func (l *loader) inferDerived(free []engine.Param, derived []entry) []engine.Param {
	var vars []expr.Var
	for _, param := range slices.Concat(l.params.Fields, free) {
		vars = append(vars, variable(param))
	}
	for _, axis := range l.root.get("cases").entries() {
		v := expr.Var{Name: axis.name, Kind: expr.Text}
		for _, c := range axis.entries() {
			v.Choices = append(v.Choices, c.name)
		}
		vars = append(vars, v)
	}
	for waiting := -1; len(derived) != waiting; {
		waiting = len(derived)
		derived = slices.DeleteFunc(derived, func(e entry) bool {
			compiled, err := expr.Compile(e.Value, vars)
			if err == nil {
				param := engine.Param{Name: e.name, Type: resultType(compiled)}
				free, vars = append(free, param), append(vars, variable(param))
			}
			return err == nil
		})
	}
	for _, e := range derived {
		free = append(free, engine.Param{Name: e.name, Type: &engine.Type{Kind: engine.KindNumber}})
	}
	return free
}

func resultType(e *expr.Expr) *engine.Type {
	switch e.Kind() {
	case expr.Bool:
		return engine.Bool()
	case expr.Text:
		return engine.Text()
	}
	if _, err := e.In(""); err != nil {
		return &engine.Type{Kind: engine.KindDuration, Unit: "ms"}
	}
	return &engine.Type{Kind: engine.KindNumber}
}
